//! The facts.

/// A sum is split by the value of its high digits into at most this many cases.
pub(crate) const MAX_DIGIT_CASES: i128 = 4;

/// Up to this many pairs of factors, each pair gets a clause of its own.
pub(crate) const MAX_PRODUCT_PAIRS: i128 = 16;

/// Each value of the smaller factor gets an equation if that grounds to about this many rules.
pub(crate) const MAX_CASE_RULES: i128 = 20_000;

/// A factor with at most this many values is split into cases however wide the other is.
pub(crate) const FEW_FACTORS: i128 = 4;

/// A set of at most this many values becomes a unary table, where bounds cannot say it in a clause.
pub(crate) const MAX_LISTED_VALUES: i128 = 64;

/// It also has at most this many values for each bound that it spares. Bounds propagate better.
pub(crate) const VALUES_PER_BOUND: i128 = 2;

/// Variables of at most this many values are compared for equality value by value. Wider ones
/// are better served by bounds.
pub(crate) const MAX_EQUATED_VALUES: i128 = 16;

/// A variable with at most this many values gains nothing from digits.
pub(crate) const NARROW_IN_FACTS: i128 = 256;

/// Differences of wide variables are left whole while their values add up to at most this many,
/// which takes about ten seconds to ground. Whole variables propagate better.
pub(crate) const WHOLE_RULES: i128 = 3_000_000;

/// In a sum that is no difference, two variables with more values than this are taken bit by bit.
/// Narrower ones solve faster as the solver's own weighted sum.
pub(crate) const WEIGHED_VALUES: i128 = 4096;

/// A disjunction of conjunctions is multiplied out up to this many clauses. Past that, a
/// conjunction gets a Boolean, whose definition costs its clauses and those of its negation.
pub(crate) const MAX_DISTRIBUTED: usize = 9;
