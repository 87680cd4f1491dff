//! Divisions that a little number theory settles, where a SAT solver would have to try each value.

use num_integer::Integer;

use super::Normalizer;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int, ceil_div, floor_div};
use crate::csp::{Conditions, Expr, Prop};
use crate::model::{Comparison, Formula, FormulaId, Rounding, Term, TermId};
use crate::tuning::MAX_LISTED_RESULTS;

/// A term equals `first + step * count`.
pub(super) struct Progression {
    first: Int,
    step: Int,
    count: Expr,
}

/// A dividend leaves this remainder by this modulus, which is positive.
struct Congruence {
    rounding: Rounding,
    dividend: TermId,
    modulus: Int,
    remainder: Int,
}

impl Normalizer<'_> {
    /// A quotient or remainder whose operands are the same but for their signs, as in `|x| mod x`.
    pub(super) fn division_by_itself(
        &mut self,
        term: &Term,
        conditions: &mut Conditions,
    ) -> Result<Option<Expr>> {
        let (&Term::Quotient(_, a, b) | &Term::Remainder(_, a, b)) = term else {
            return Ok(None);
        };
        if self.unsigned(a) != self.unsigned(b) {
            return Ok(None);
        }
        let (a, b) = self.pair(a, b, conditions)?;
        conditions.push(self.build.compare(Comparison::Ne, &b, &0.into())?);
        if let Term::Remainder(..) = term {
            return Ok(Some(0.into()));
        }
        let same = self.build.compare(Comparison::Eq, &a, &b)?;
        self.build.choose(same, &1.into(), &(-1).into()).map(Some)
    }

    /// The term without the negations and absolute values around it.
    fn unsigned(&self, mut id: TermId) -> TermId {
        loop {
            id = match self.model.term(id) {
                &Term::Abs(inner) => inner,
                Term::Sum(addends) if matches!(addends[..], [(1 | -1, _)]) => addends[0].1,
                _ => return id,
            };
        }
    }

    /// Requires the formula if it fixes a wide term's remainder by a constant, and says whether it does.
    ///
    /// Each such formula thins out one progression for the term, by the Chinese remainder theorem.
    pub(super) fn require_remainder(&mut self, id: FormulaId) -> Result<bool> {
        let Some(congruence) = self.congruence(id) else {
            return Ok(false);
        };
        let Congruence {
            dividend,
            modulus,
            remainder,
            ..
        } = congruence;
        // A narrow term is better listed, and a remainder of a product is taken of its factors.
        let range = self.bounds.range(dividend);
        if range.high - range.low < MAX_LISTED_RESULTS || !self.is_linear(dividend) {
            return Ok(false);
        }
        let value = self.value(|this, own| this.operand(dividend, own))?;
        let signs = match (congruence.rounding, remainder) {
            _ if remainder.abs() >= modulus => Domain::default(),
            (Rounding::Euclidean, ..0) => Domain::default(),
            (Rounding::Euclidean, 0..) | (_, 0) => Domain::default().complement(),
            (Rounding::TowardZero, ..0) => Domain::at_most(0),
            (Rounding::TowardZero, 1..) => Domain::at_least(0),
        };
        let has_sign = self.build.member(&value.expr, &signs)?;
        self.build.assert(has_sign);
        let known = self.progressions.remove(&dividend).unwrap_or(Progression {
            first: 0,
            step: 1,
            count: value.expr,
        });
        match self.thinned(known, modulus, remainder)? {
            Some(thinner) => drop(self.progressions.insert(dividend, thinner)),
            None => self.build.assert(Prop::FALSE),
        }
        Ok(true)
    }

    fn congruence(&self, id: FormulaId) -> Option<Congruence> {
        let constant = |id| match *self.model.term(id) {
            Term::Constant(value) if i64::try_from(value).is_ok() => Some(value),
            _ => None,
        };
        let (term, remainder) = match self.model.formula(id) {
            &Formula::Compare(Comparison::Eq, a, b) => {
                (constant(b).map(|value| (a, value))).or(constant(a).map(|value| (b, value)))?
            }
            Formula::Member(term, values) => (*term, values.fixed()?),
            _ => return None,
        };
        let Term::Remainder(rounding, dividend, divisor) = *self.model.term(term) else {
            return None;
        };
        Some(Congruence {
            rounding,
            dividend,
            modulus: constant(divisor).filter(|&divisor| divisor != 0)?.abs(),
            remainder,
        })
    }

    /// Whether it is a variable, or a sum of variables and constants. Such a term is always defined.
    fn is_linear(&self, id: TermId) -> bool {
        let is_leaf = |id| matches!(self.model.term(id), Term::Variable(_) | Term::Constant(_));
        match self.model.term(id) {
            Term::Sum(addends) => addends.iter().all(|addend| is_leaf(addend.1)),
            _ => is_leaf(id),
        }
    }

    /// Confines the count to the members that are congruent to `remainder`, if there are any.
    fn thinned(
        &mut self,
        known: Progression,
        modulus: Int,
        remainder: Int,
    ) -> Result<Option<Progression>> {
        // Solves `step * count ≡ gap` for `count ≡ least` modulo `period`.
        let gap = (remainder - known.first).rem_euclid(modulus);
        let bezout = known.step.rem_euclid(modulus).extended_gcd(&modulus);
        if gap % bezout.gcd != 0 {
            return Ok(None);
        }
        let period = modulus / bezout.gcd;
        let least = (gap / bezout.gcd * bezout.x).rem_euclid(period);
        let (low, high) = self.build.bounds(&known.count);
        let (low, high) = (
            ceil_div(low - least, period),
            floor_div(high - least, period),
        );
        if low > high {
            return Ok(None);
        }
        // Counting from the first member keeps `first` among the term's values.
        let least = least + period * low;
        let (count, period) = match high - low {
            0 => (Expr::default(), 0),
            last => (self.build.helper(Domain::range(0, last)).into(), period),
        };
        let member = self.build.combine([(period, &count), (1, &least.into())])?;
        let same = self.build.compare(Comparison::Eq, &known.count, &member)?;
        self.build.assert(same);
        Ok(Some(Progression {
            first: known.first + known.step * least,
            step: known.step * period,
            count,
        }))
    }
}
