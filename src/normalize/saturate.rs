//! Terms that grow far past what they are compared with, worked out only up to a cap.
//!
//! A *saturated* term equals the true one while that has a magnitude of at most the cap, and is
//! otherwise some number of the same sign past the cap. Products, powers and extrema of saturated
//! operands are saturated, and so are sums whose large addends agree in sign.

use super::Normalizer;
use crate::base::diagnostic::Result;
use crate::base::domain::{Int, MAX_MAGNITUDE};
use crate::csp::{Conditions, Expr};
use crate::model::{Term, TermId};
use crate::tuning::{MAX_EXACT_POWER, MAX_EXACT_TERM};

impl Normalizer<'_> {
    /// Whether the term, which has values of this magnitude, is too large to work out for nothing.
    pub(super) fn is_large(&self, id: TermId, magnitude: Int) -> bool {
        magnitude > MAX_EXACT_TERM || (magnitude > MAX_EXACT_POWER && self.bounds.has_power(id))
    }

    pub(super) fn may_saturate(&self, id: TermId) -> bool {
        self.is_large(id, self.bounds.range(id).magnitude())
    }

    pub(super) fn saturated(
        &mut self,
        id: TermId,
        cap: Int,
        conditions: &mut Conditions,
    ) -> Result<Expr> {
        if !self.may_saturate(id)
            || self.bounds.range(id).magnitude() <= cap
            || cap >= MAX_MAGNITUDE
        {
            return self.operand(id, conditions);
        }
        if !self.saturated.contains_key(&(id, cap)) {
            let value = self.value(|this, own| this.saturated_function(id, cap, own))?;
            self.saturated.insert((id, cap), value);
        }
        Ok(self.saturated[&(id, cap)].joining(conditions))
    }

    pub(super) fn saturated_function(
        &mut self,
        id: TermId,
        cap: Int,
        conditions: &mut Conditions,
    ) -> Result<Expr> {
        let mut each = |this: &mut Self, items: &[TermId]| -> Result<Vec<Expr>> {
            items
                .iter()
                .map(|&item| this.saturated(item, cap, conditions))
                .collect()
        };
        match *self.model.term(id) {
            Term::Sum(ref addends) => self.saturated_sum(addends, cap, conditions),
            Term::Product(a, b) => {
                let factors = each(self, &[a, b])?;
                let [a, b] = [0, 1].map(|at| self.build.clamp(&factors[at], cap + 1));
                self.build.capped_product(&a, &b, cap)
            }
            Term::Power(a, b) => {
                let base = self.saturated(a, cap.max(1), conditions)?;
                // Past the digits of the cap, only the exponent's parity can matter.
                let exponent = match self.build.bounds(&base).0 {
                    0.. => self.saturated(b, Int::BITS.into(), conditions)?,
                    _ => self.operand(b, conditions)?,
                };
                self.build.power(&base, &exponent, cap, conditions)
            }
            Term::Abs(a) => each(self, &[a]).map(|a| self.build.abs(&a[0])),
            Term::Min(ref items) => each(self, items).map(|items| self.build.min(&items)),
            Term::Max(ref items) => each(self, items).map(|items| self.build.max(&items)),
            Term::If(test, a, b) => self.branch(test, [a, b], conditions, |this, branch, own| {
                this.saturated(branch, cap, own)
            }),
            _ => self.function(id, conditions),
        }
    }

    pub(super) fn saturated_sum(
        &mut self,
        addends: &[(i64, TermId)],
        cap: Int,
        conditions: &mut Conditions,
    ) -> Result<Expr> {
        self.build.reserve(addends.len())?;
        let range = |&(c, term): &(i64, TermId)| self.bounds.range(term).scaled(c);
        let (mut large, mut small): (Vec<_>, Vec<_>) = addends
            .iter()
            .copied()
            .partition(|addend| self.may_saturate(addend.1));
        if !large.iter().all(|addend| range(addend).low >= 0)
            && !large.iter().all(|addend| range(addend).high <= 0)
        {
            // They could cancel, so all but the largest are worked out in full.
            large.sort_by_key(|addend| -range(addend).magnitude());
            small.extend(large.drain(1..));
        }
        let mut total = Expr::default();
        for (coefficient, term) in small {
            total.push(coefficient.into(), &self.operand(term, conditions)?);
        }
        let mut total = self.build.checked(total)?;
        let (low, high) = self.build.bounds(&total);
        let cap = cap + low.abs().max(high.abs());
        for (coefficient, term) in large {
            total.push(coefficient.into(), &self.saturated(term, cap, conditions)?);
        }
        self.build.checked(total)
    }
}
