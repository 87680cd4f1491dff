//! A number in the order encoding: a variable, a multiple of one, or a subsum.

use std::sync::Arc;

use super::notes::Quantity;
use crate::base::domain::Int;
use crate::ground::Lit;

/// Its values are ranked from 0, the least.
#[derive(Clone)]
pub(super) struct Unary {
    values: Arc<[Int]>,
    /// For each value, "the number is at least that"; the first is the true literal.
    ladder: Arc<[Lit]>,
    scale: Int,
    /// What it is a multiple of, for an annotated formula.
    quantity: Option<Quantity>,
}

/// Equal for two numbers that share their literals, while those are alive.
pub(super) type Identity = (*const Lit, Int);

impl Unary {
    pub(super) fn new(values: Arc<[Int]>, ladder: Arc<[Lit]>) -> Self {
        Self {
            values,
            ladder,
            scale: 1,
            quantity: None,
        }
    }

    pub(super) fn named(self, quantity: Quantity) -> Self {
        Self {
            quantity: Some(quantity),
            ..self
        }
    }

    pub(super) fn quantity(&self) -> Option<(Int, Quantity)> {
        Some((self.scale, self.quantity?))
    }

    pub(super) fn constant(value: Int) -> Self {
        Self::new([value].into(), [Lit::TRUE].into())
    }

    pub(super) fn scaled(&self, factor: Int) -> Self {
        Self {
            scale: self.scale * factor,
            ..self.clone()
        }
    }

    /// A non-decreasing function of the number, which needs no new literals.
    pub(super) fn mapped(&self, function: impl Fn(Int) -> Int) -> Self {
        let mut pairs: Vec<(Int, Lit)> = (0..self.len())
            .map(|rank| (function(self.value(rank)), self.at_least(rank)))
            .collect();
        pairs.dedup_by_key(|pair| pair.0);
        Self::new(
            pairs.iter().map(|pair| pair.0).collect(),
            pairs.iter().map(|pair| pair.1).collect(),
        )
    }

    pub(super) fn is_negated(&self) -> bool {
        self.scale < 0
    }

    pub(super) fn identity(&self) -> Identity {
        (self.ladder.as_ptr(), self.scale)
    }

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    #[inline(always)]
    pub(super) fn value(&self, rank: usize) -> Int {
        match self.scale {
            1 => self.values[rank],
            -1 => -self.values[self.len() - 1 - rank],
            2.. => self.values[rank] * self.scale,
            _ => self.values[self.len() - 1 - rank] * self.scale,
        }
    }

    /// "The number is at least its value of this rank"; false one past the last.
    #[inline(always)]
    pub(super) fn at_least(&self, rank: usize) -> Lit {
        let lit = |rank| self.ladder.get(rank).copied().unwrap_or(Lit::FALSE);
        if self.scale > 0 {
            lit(rank)
        } else {
            !lit(self.len() - rank)
        }
    }

    pub(super) fn min(&self) -> Int {
        self.value(0)
    }

    pub(super) fn max(&self) -> Int {
        self.value(self.len() - 1)
    }

    /// The rank of the least value above `bound`, or one past the last.
    pub(super) fn rank_above(&self, bound: Int) -> usize {
        match self.scale {
            1 => self.values.partition_point(|&value| value <= bound),
            2.. => self
                .values
                .partition_point(|value| value * self.scale <= bound),
            _ => {
                self.len()
                    - self
                        .values
                        .partition_point(|value| value * self.scale > bound)
            }
        }
    }

    /// Each order literal, with how much it adds to the least value.
    pub(super) fn steps(&self) -> impl Iterator<Item = (Lit, Int)> + '_ {
        (1..self.len()).map(|rank| (self.at_least(rank), self.value(rank) - self.value(rank - 1)))
    }
}
