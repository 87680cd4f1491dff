//! Presolve.

/// A total's equation is taken out if that leaves at most this many inequalities on its sum.
pub(crate) const MAX_TESTS_OF_TOTAL: usize = 2;

/// A product's values are listed one by one up to this many pairs; past it, their hull is used.
pub(crate) const MAX_LISTED_PRODUCTS: i128 = 4096;

/// Steps allowed for each variable that a constraint mentions, and beyond those. Ordinary problems
/// need a few passes; `x < y, y < x` over wide domains would need billions.
pub(crate) const STEPS_PER_OCCURRENCE: usize = 30;
pub(crate) const SPARE_STEPS: usize = 2_000_000;

/// A smaller clique, unless it needs all its values, says no more than its pairs.
pub(crate) const MIN_CLIQUE: usize = 5;

/// A factor of a fixed product is tried value by value if it has at most this many.
pub(crate) const MAX_TRIED_FACTORS: i128 = 1 << 16;

/// Most tuples fail on an early cell, and a cell is quick to test.
pub(crate) const CELLS_PER_STEP: usize = 32;

/// Rounds of updates; the weights hardly move after these.
pub(crate) const SURROGATE_ROUNDS: usize = 300;

/// The total is rounded down until its room is about this, which keeps its encoding small.
pub(crate) const SURROGATE_ROOM: i128 = 100;

/// The total is kept if its room, as a share of its range, is this far below the rows' mean.
pub(crate) const SURROGATE_TIGHTENING: f64 = 0.6;

/// Scaling a set spreads it into single values. Past this many, the hull is used instead.
pub(crate) const MAX_SPREAD: i128 = 4096;

/// Sorting a table costs about as much as this many scans.
pub(crate) const SCANS_BEFORE_INDEX: usize = 32;

/// Entries that the elimination modulo 2 may visit, which takes about a hundredth of a second.
pub(crate) const PARITY_STEPS: usize = 2_000_000;
