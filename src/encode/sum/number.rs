//! A sum whose bound comes later, and its addends as costs on literals.

use super::addend::{Source, Sum};
use super::directions::Directions;
use super::radix::{self, Watchdog};
use super::tree;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::{Expr, Relation};
use crate::encode::Encoder;
use crate::encode::digits::Digits;
use crate::encode::unary::Unary;
use crate::ground::{Cost, Lit};

/// It is no less than the sum, and can equal it.
pub(in crate::encode) enum Number {
    Unary(Unary),
    Radix(Watchdog),
    /// With a coarse number that is no more than the sum.
    Binary(Digits, Option<Unary>),
}

impl Number {
    /// Clauses that keep it within the bound.
    pub(in crate::encode) fn at_most(&self, bound: Int) -> Vec<Vec<Lit>> {
        match self {
            Self::Unary(unary) => vec![vec![!unary.at_least(unary.rank_above(bound))]],
            Self::Radix(watchdog) => watchdog.at_most(bound).map(|lit| vec![lit]).collect(),
            Self::Binary(digits, coarse) => {
                let rough = coarse
                    .iter()
                    .map(|coarse| vec![!coarse.at_least(coarse.rank_above(bound))]);
                rough.chain(digits.exclude(bound + 1, Int::MAX)).collect()
            }
        }
    }

    /// Those of them that also hold under every lower bound.
    pub(in crate::encode) fn cut_off(&self, bound: Int) -> Vec<Vec<Lit>> {
        match self {
            Self::Radix(watchdog) => watchdog
                .at_most(bound)
                .last()
                .map(|top| vec![top])
                .into_iter()
                .collect(),
            _ => self.at_most(bound),
        }
    }
}

impl Encoder<'_> {
    fn whole_sum(&self, expr: &Expr) -> Sum {
        let mut sum = self.plan.gather(&expr.addends);
        sum.constant += expr.offset;
        sum
    }

    /// The sum as a tree, if that is small enough for the bounds up to `most`.
    pub(in crate::encode) fn unary_number(
        &mut self,
        expr: &Expr,
        most: Int,
    ) -> Result<Option<Number>> {
        let sum = self.whole_sum(expr);
        let cost = tree::capped_cost(&sum, most);
        if sum.has_wide_addend() || cost > self.plan.tuning.unary_objective {
            return Ok(None);
        }
        self.reserve_clauses(cost)?;
        Ok(Some(Number::Unary(self.capped_tree(&sum, most)?)))
    }

    /// The sum in digits, for the bounds up to `most`.
    pub(in crate::encode) fn positional_number(
        &mut self,
        expr: &Expr,
        most: Int,
    ) -> Result<Number> {
        let sum = self.whole_sum(expr);
        if let Some(radix) = radix::within(
            &sum,
            Relation::Le,
            self.exact,
            self.plan.tuning.radix_objective,
        ) {
            return self.watchdog(&sum, most, radix).map(Number::Radix);
        }
        let mut terms = self.binary_terms(&sum);
        let mut offset = 0;
        for (lit, weight) in &mut terms {
            if *weight < 0 || *lit == Lit::TRUE {
                offset += *weight;
                (*lit, *weight) = (!*lit, -*weight);
            }
        }
        terms.retain(|term| term.0 != Lit::FALSE);
        let bits = self.add_up(&terms, 0).bits;
        let size = self.plan.tuning.coarse_objective;
        Ok(Number::Binary(
            Digits { offset, bits },
            self.coarse(&sum, 1, most, size)?,
        ))
    }

    /// The sum is at most the constant plus the costs, and equals that in some model of each solution.
    pub(in crate::encode) fn as_costs(&mut self, expr: &Expr) -> Result<(Int, Vec<Cost>)> {
        let sum = self.whole_sum(expr);
        let mut least = sum.constant;
        let mut costs = Vec::new();
        for addend in &sum.addends {
            if let (&Source::Multiple(coefficient, var), true) = (&addend.source, addend.wide) {
                let digits = self.digits(var);
                least += coefficient * digits.offset;
                for (bit, weight) in digits.weights().filter(|digit| digit.0 != Lit::FALSE) {
                    least += (coefficient * weight).min(0);
                    costs.push(vec![(
                        bit.signed(coefficient > 0),
                        coefficient.abs() * weight,
                    )]);
                }
            } else {
                let unary = self.addend_unary(addend, Directions::UP)?;
                least += unary.min();
                costs.push(unary.steps().collect());
            }
        }
        Ok((least, costs))
    }
}
