//! Makes a variable's literals describe one value of its domain, and the same one in each kind.
//!
//! Every tie is linear in the values, but for that of value literals to digits, and propagates
//! both ways.

use std::sync::Arc;

use super::Encoder;
use super::digits::{Digits, width};
use super::integer::{Integer, Primary, Slots, Tied};
use super::one_hot::OneHot;
use super::unary::Unary;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::options::IntEncoding;
use crate::csp::IntVar;
use crate::ground::Lit;

impl Encoder<'_> {
    /// Ties what is new since the last time.
    pub(super) fn tie_representations(&mut self, var: IntVar) -> Result<()> {
        if self.settings.int_encoding == IntEncoding::Direct && self.integers.get(var).is_some() {
            self.one_hot(var)?;
        }
        let Some(integer) = self.integers.get(var).filter(|_| self.size(var) > 2) else {
            return Ok(());
        };
        let primary = self.primary(var, integer);
        let before = integer.tied.filter(|tied| tied.primary == primary);
        match primary {
            Primary::Order => self.tie_to_order(var, before)?,
            Primary::Values => self.tie_to_values(var, before)?,
            Primary::Digits => self.tie_to_digits(var, before),
        }
        let integer = self.integers.touch(var);
        integer.tied = Some(Tied {
            primary,
            variables: self.program.variables,
            digits: integer.digits.is_some(),
        });
        Ok(())
    }

    fn primary(&self, var: IntVar, integer: &Integer) -> Primary {
        let size = self.size(var);
        let inner =
            |slots: &Slots, skip| slots.iter().skip(skip).rev().skip(1).flatten().count() as Int;
        let thresholds = inner(&integer.at_least, 2);
        let values = inner(&integer.equal, 1);
        let has_digits = integer.digits.is_some();
        // Digits alone serve where the tests are so few that their gates are smaller than a list.
        let gates = (thresholds + values + 1) * 2 * width(size) as Int;
        let few_tests = gates < size && (has_digits || size > self.plan.tuning.narrow);
        let by_digits = few_tests || (has_digits && integer.values.is_empty());
        match integer.tied.map(|tied| tied.primary) {
            _ if self.settings.int_encoding == IntEncoding::Order || integer.ladder.is_some() => {
                Primary::Order
            }
            Some(Primary::Digits) => Primary::Digits,
            None if self.is_wide(var) || (integer.one_hot.is_none() && by_digits) => {
                Primary::Digits
            }
            _ if thresholds == 0 && 2 * (values + 1) >= size => Primary::Values,
            _ => Primary::Order,
        }
    }

    fn tie_to_order(&mut self, var: IntVar, before: Option<Tied>) -> Result<()> {
        let unary = self.unary(var)?;
        if before.is_none() {
            self.keep_monotone(&unary);
        }
        let equal = self.integers.touch(var).equal.clone();
        let mut any_new = before.is_none();
        for (rank, lit) in equal.iter().enumerate().take(unary.len() - 1).skip(1) {
            if let Some(lit) = lit.filter(|&lit| is_new(lit, before)) {
                let here = unary.at_least(rank);
                let above = unary.at_least(rank + 1);
                self.emit([!lit, here]);
                self.emit([!lit, !above]);
                self.emit([lit, !here, above]);
                any_new = true;
            }
        }
        if any_new && equal.iter().all(Option::is_some) {
            self.program.add_clause_of(equal.into_iter().flatten());
        }
        if let Some(digits) = self.new_digits(var, before) {
            self.order_gives_digits(&unary, &digits);
            self.keep_in_domain(var, &digits);
        }
        Ok(())
    }

    fn new_digits(&mut self, var: IntVar, before: Option<Tied>) -> Option<Arc<Digits>> {
        let digits = self.integers.touch(var).digits.clone();
        digits.filter(|_| before.is_none_or(|tied| !tied.digits))
    }

    pub(super) fn keep_monotone(&mut self, unary: &Unary) {
        for rank in 2..unary.len() {
            self.emit([!unary.at_least(rank), unary.at_least(rank - 1)]);
        }
    }

    /// Each digit is constant over runs of values.
    fn order_gives_digits(&mut self, unary: &Unary, digits: &Digits) {
        for (bit, weight) in digits.weights() {
            let is_set = |rank| (unary.value(rank) - digits.offset) & weight != 0;
            let mut start = 0;
            for end in 1..=unary.len() {
                if end == unary.len() || is_set(end) != is_set(start) {
                    self.emit([
                        !unary.at_least(start),
                        unary.at_least(end),
                        bit.signed(is_set(start)),
                    ]);
                    start = end;
                }
            }
        }
    }

    fn tie_to_values(&mut self, var: IntVar, before: Option<Tied>) -> Result<()> {
        let one_hot = self.one_hot(var)?;
        if before.is_none() {
            self.program.add_clause(&one_hot.lits);
        }
        match self.new_digits(var, before) {
            Some(digits) => self.values_give_digits(&one_hot, &digits),
            None if before.is_none() => self.at_most_one(Lit::FALSE, &one_hot.lits)?,
            None => {}
        }
        Ok(())
    }

    /// Two values would spell different digits, so at most one holds.
    fn values_give_digits(&mut self, one_hot: &OneHot, digits: &Digits) {
        for (value, lit) in one_hot.iter() {
            digits
                .spell(value)
                .for_each(|digit| self.emit([!lit, digit]));
            self.program
                .add_clause_of(digits.spell(value).map(|digit| !digit).chain([lit]));
        }
        for (bit, weight) in digits.weights() {
            for set in [false, true] {
                let supports = one_hot
                    .iter()
                    .filter(|(value, _)| ((value - digits.offset) & weight != 0) == set);
                self.program
                    .add_clause_of(supports.map(|support| support.1).chain([bit.signed(!set)]));
            }
        }
    }

    fn tie_to_digits(&mut self, var: IntVar, before: Option<Tied>) {
        let digits = self.digits(var);
        if before.is_none() {
            self.keep_in_domain(var, &digits);
        }
        let integer = self.integers.touch(var);
        let values = integer.values.clone();
        let at_least = integer.at_least.clone();
        let equal = integer.equal.clone();
        let mut below = Lit::TRUE;
        for (rank, &value) in values.iter().enumerate() {
            if let Some(lit) = at_least[rank].filter(|&lit| rank > 0 && is_new(lit, before)) {
                let gate = self.digits_at_least(&digits, value);
                self.equivalent(Lit::FALSE, lit, gate);
                self.emit([!lit, below]);
                below = lit;
            }
            if let Some(lit) = equal[rank].filter(|&lit| is_new(lit, before)) {
                let gate = self.digits_equal(&digits, value);
                self.equivalent(Lit::FALSE, lit, gate);
            }
        }
    }

    fn keep_in_domain(&mut self, var: IntVar, digits: &Digits) {
        for &(low, high) in self.csp.domain(var).complement().ranges() {
            digits
                .exclude(low, high)
                .iter()
                .for_each(|clause| self.program.add_clause(clause));
        }
    }
}

fn is_new(lit: Lit, before: Option<Tied>) -> bool {
    before.is_none_or(|tied| lit.variable() > tied.variables)
}
