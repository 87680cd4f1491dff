//! Integers as binary digits, and their tests against constants.
//!
//! A test is linear in the number of digits, and propagates once the higher digits are known.

use std::sync::Arc;

use super::Encoder;
use crate::base::domain::{Domain, Int};
use crate::csp::IntVar;
use crate::ground::Lit;

/// The offset plus a binary number, least significant digit first.
pub(super) struct Digits {
    pub(super) offset: Int,
    pub(super) bits: Vec<Lit>,
}

impl Digits {
    /// Each digit with its weight.
    pub(super) fn weights(&self) -> impl Iterator<Item = (Lit, Int)> + '_ {
        self.bits
            .iter()
            .enumerate()
            .map(|(place, &bit)| (bit, 1 << place))
    }

    /// The literals that spell a value that the digits can hold.
    pub(super) fn spell(&self, value: Int) -> impl Iterator<Item = Lit> + '_ {
        self.weights()
            .map(move |(bit, weight)| bit.signed((value - self.offset) & weight != 0))
    }

    /// Clauses that forbid the values `low..=high`: one for each block of a common prefix.
    pub(super) fn exclude(&self, low: Int, high: Int) -> Vec<Vec<Lit>> {
        let top = Int::MAX >> (Int::BITS as usize - 1 - self.bits.len());
        let mut low = low.saturating_sub(self.offset).max(0);
        let high = high.saturating_sub(self.offset).min(top);
        let mut clauses = Vec::new();
        while low <= high {
            let free = low.trailing_zeros().min((high - low + 1).ilog2()) as usize;
            // At an end of the range, the digits that already point that way need no mention.
            let needed = |lit: &(usize, Lit)| high < top || low >> lit.0 & 1 == 1;
            let prefix = self
                .spell(low + self.offset)
                .enumerate()
                .skip(free)
                .filter(needed);
            clauses.push(prefix.map(|(_, lit)| !lit).collect());
            low += 1 << free;
        }
        clauses
    }
}

/// How many binary digits a number needs.
pub(super) fn width(number: Int) -> usize {
    (Int::BITS - number.leading_zeros()) as usize
}

/// The offset and the number of digits of a variable with more than two values.
pub(super) fn layout(domain: &Domain) -> (Int, usize) {
    let low = domain.min();
    let high = domain.max();
    // Without an offset, equal variables have equal digits and products have no extra terms.
    let is_plain = low > 0 && low <= high - low && width(high) == width(high - low);
    let offset = if is_plain { 0 } else { low };
    (offset, width(high - offset))
}

impl Encoder<'_> {
    pub(super) fn digits(&mut self, var: IntVar) -> Arc<Digits> {
        if let Some(digits) = &self.integers.touch(var).digits {
            return digits.clone();
        }
        let domain = self.csp.domain(var);
        let low = domain.min();
        let high = domain.max();
        let digits = if domain.size() == 2 {
            let bit = self.boolean(var);
            let place = |place| {
                if (high - low) >> place & 1 == 1 {
                    bit
                } else {
                    Lit::FALSE
                }
            };
            Digits {
                offset: low,
                bits: (0..width(high - low)).map(place).collect(),
            }
        } else {
            let (offset, places) = layout(domain);
            Digits {
                offset,
                bits: (0..places).map(|_| self.rising(var)).collect(),
            }
        };
        self.integers
            .touch(var)
            .digits
            .insert(Arc::new(digits))
            .clone()
    }

    /// For a value that the digits can hold.
    pub(super) fn digits_at_least(&mut self, digits: &Digits, value: Int) -> Lit {
        digits.weights().fold(Lit::TRUE, |lower, (bit, weight)| {
            match (value - digits.offset) & weight {
                0 => self.or([bit, lower]),
                _ => self.and([bit, lower]),
            }
        })
    }

    pub(super) fn digits_equal(&mut self, digits: &Digits, value: Int) -> Lit {
        self.and(digits.spell(value))
    }
}
