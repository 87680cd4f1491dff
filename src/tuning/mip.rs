//! Integer linear programs.

/// An argument of an alldifferent or a table, or an index, has a 0/1 column for each of up to this
/// many values. A wider one is compared by big-M rows.
pub(crate) const MAX_VALUE_COLUMNS: i128 = 4096;

/// The same for a variable that is only tested for some value, or squared.
pub(crate) const FEW_VALUE_COLUMNS: i128 = 128;

/// A MIP solver's word that there is no solution, or no better one, counts only if no coefficient is
/// larger than this, and no row and no cost can total more than that. Its tolerances are about 10^-6.
pub(crate) const MAX_TRUSTED_COEFFICIENT: i128 = 100_000;
pub(crate) const MAX_TRUSTED_SUM: i128 = 100_000_000;

/// A file has no larger coefficient. Times the solvers' tolerance for integers, it is half a unit.
pub(crate) const MAX_WRITTEN_COEFFICIENT: i128 = 500_000;

/// No column of a variable has a larger value, since CBC prints only eight digits.
pub(crate) const MAX_WRITTEN_VALUE: i128 = 99_999_999;

/// Numbers past those two are split into digits of this base, a power of ten so that they can be read.
pub(crate) const DIGIT_BASE: i128 = 10_000;

/// CBC's time limit, as a share of the time that is left. It looks at its clock only now and then.
pub(crate) const CBC_SHARE_OF_TIME: f64 = 0.8;
