//! A number in the direct encoding: a literal for each of its values.

use std::sync::Arc;

use crate::base::domain::Int;
use crate::ground::Lit;

/// A literal for each value, of which exactly one holds.
#[derive(Clone)]
pub(super) struct OneHot {
    pub(super) values: Arc<[Int]>,
    pub(super) lits: Arc<[Lit]>,
}

impl OneHot {
    pub(super) fn iter(&self) -> impl Iterator<Item = (Int, Lit)> + Clone + '_ {
        self.values.iter().copied().zip(self.lits.iter().copied())
    }

    /// The literal for "`scale` times the number is `value`".
    #[inline]
    pub(super) fn scaled_equals(&self, scale: Int, value: Int) -> Lit {
        let value = match scale {
            1 => value,
            -1 => -value,
            _ if value % scale == 0 => value / scale,
            _ => return Lit::FALSE,
        };
        rank_of(&self.values, value).map_or(Lit::FALSE, |rank| self.lits[rank])
    }
}

/// The position of a value in an increasing list; found at once where the list has no gaps.
#[inline]
pub(super) fn rank_of(values: &[Int], value: Int) -> Option<usize> {
    let guess = usize::try_from(value - values.first()?).ok()?;
    match values.get(guess) {
        Some(&found) if found == value => Some(guess),
        _ if value > values[values.len() - 1] => None,
        _ => values.binary_search(&value).ok(),
    }
}
