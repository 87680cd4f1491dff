//! Terms and formulas.

/// Rounds in which bounds pass up and down the terms. Presolve follows longer chains.
pub(crate) const BOUND_ROUNDS: usize = 8;

/// A term of a greater magnitude is worked out only as far as its comparison needs. Below this the
/// helpers that cut its operands would cost more than they save.
pub(crate) const MAX_EXACT_TERM: i128 = 1 << 64;

/// The same for a term with a power, whose helpers are as many as its exponents.
pub(crate) const MAX_EXACT_POWER: i128 = 1 << 16;

/// A power of a base with fewer values than this is looked up, and not multiplied out.
pub(crate) const MAX_LISTED_BASES: i128 = 4096;

/// A conjunction is spread over a clause of at most this many other literals; in a longer
/// clause, a helper is smaller than the copies.
pub(crate) const MAX_COPIED_LITERALS: usize = 3;

/// A sum is tested against this many ranges one by one; for more, it gets a name.
pub(crate) const MAX_TESTED_RANGES: usize = 3;

/// A named sum's domain keeps its gaps while that takes at most this many pairs of ranges a step.
pub(crate) const MAX_RANGE_PAIRS: usize = 1024;

// Tabulation.

/// Steps of evaluation for one formula.
pub(crate) const STEPS_PER_FORMULA: i128 = 5_000_000;

/// Steps of evaluation for all formulas together, which take about a tenth of a second.
pub(crate) const TABULATION_STEPS: i128 = 20_000_000;

/// A longer formula is given up, so that trying each formula of a problem takes linear time.
pub(crate) const MAX_SCRIPT_STEPS: usize = 200;

/// A table is kept if it lists at most this many pairs for each value. A denser one outgrows the helpers.
pub(crate) const PAIRS_PER_VALUE: usize = 8;

/// A function of one variable is listed for at most this many values, which each get a literal.
pub(crate) const MAX_LISTED_RESULTS: i128 = 8192;

// Global constraints.

/// Tasks too high to run together are also kept apart pair by pair, while that takes at most this
/// many clauses for a resource. Their order is then a literal to learn from.
pub(crate) const MAX_DISJUNCTION_CLAUSES: i128 = 100_000;

/// Items are told apart pair by pair, and not value by value, if one has more values than this,
/// which makes it a binary number, unless the pairs are more than the values.
pub(crate) const MAX_COUNTED_VALUES: i128 = 4096;

/// Likewise if they have more than this many values for each pair of them.
pub(crate) const VALUES_PER_PAIR: i128 = 16;

/// A check of a resource at an origin compares variables where one at a time tests them, which costs
/// about a clause for each time. So times win until origins are so wide as to be binary numbers.
pub(crate) const MAX_TIMES: i128 = 2048;

// Variables without bounds.

/// With more values than this, the range comes from the 64 bits of a variable or of its square, and
/// not from the problem.
pub(crate) const OPEN_DOMAIN_SIZE: i128 = 1 << 30;

/// How far from 0 each trial lets such a variable go. The bits double, so the trials together cost
/// about as much as the last.
pub(crate) const TRIAL_RADII: [i128; 4] = [1 << 4, 1 << 8, 1 << 16, 1 << 32];

// FlatZinc's items.

/// A longer item is mostly a list, whose pattern of digits is unlikely to come again.
pub(crate) const MAX_PATTERN_BYTES: usize = 1024;

/// With this many patterns all are forgotten, which bounds their memory.
pub(crate) const MAX_PATTERNS: usize = 1 << 14;

/// Connectivity is by vertex elimination while that takes this many gates for each edge, which
/// covers the grids of puzzles. In denser graphs, distances are smaller.
pub(crate) const MAX_PATHS_PER_EDGE: u64 = 200;
