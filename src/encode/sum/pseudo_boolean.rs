//! A sum as one of OPB's own constraints, which a solver can add up with others.

use std::collections::BTreeMap;

use super::addend::{Source, Sum};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::{Linear, Relation};
use crate::encode::Encoder;
use crate::ground::{Lit, WeightedSum};

/// Many solvers count in 31 bits. Digits can double a sum's range, and a guard doubles it again.
pub(in crate::encode) const MAX_RANGE: Int = 1 << 28;

/// The same sum as a constant and positive weights, on literals of different variables.
pub(in crate::encode) fn positive_terms(
    terms: impl IntoIterator<Item = (Lit, Int)>,
) -> (Int, Vec<(Lit, Int)>) {
    let (mut constant, mut by_variable) = (0, BTreeMap::<Lit, Int>::new());
    for (lit, weight) in terms {
        let positive = lit.dimacs() > 0;
        constant += if positive { 0 } else { weight };
        *by_variable.entry(lit.signed(positive)).or_default() +=
            if positive { weight } else { -weight };
    }
    constant += by_variable.remove(&Lit::TRUE).unwrap_or(0);
    constant += by_variable
        .values()
        .map(|&weight| weight.min(0))
        .sum::<Int>();
    let weighty = by_variable.into_iter().filter(|term| term.1 != 0);
    let terms = weighty.map(|(lit, weight)| (lit.signed(weight > 0), weight.abs()));
    (constant, terms.collect())
}

impl Encoder<'_> {
    pub(super) fn pseudo_boolean(&mut self, unless: Lit, linear: &Linear) -> Result<()> {
        let Linear {
            ref addends,
            relation,
            bound,
        } = *linear;
        let sum = self.plan.gather(addends);
        let terms = self.terms(&sum, self.plan.tuning.unary_term)?;
        match relation {
            Relation::Le => self.terms_at_most(unless, &terms, 1, bound),
            Relation::Eq => self.terms_equal(unless, &terms, bound),
            Relation::Ne => {
                let (is_off, above) = self.sides(unless, linear);
                self.terms_at_most(is_off, &terms, 1, bound - 1);
                self.terms_at_most(!above, &terms, -1, -bound - 1);
            }
        }
        Ok(())
    }

    /// The sum as weights on literals: one for each step of an addend with at most this many
    /// values, and otherwise for each digit.
    pub(super) fn terms(&mut self, sum: &Sum, most: Int) -> Result<Vec<(Lit, Int)>> {
        let mut terms = vec![(Lit::TRUE, sum.constant)];
        for addend in &sum.addends {
            match addend.source {
                Source::Multiple(coefficient, var) if addend.wide || addend.extent.size > most => {
                    let digits = self.digits(var);
                    terms.push((Lit::TRUE, coefficient * digits.offset));
                    terms.extend(digits.weights().map(|(bit, w)| (bit, coefficient * w)));
                }
                _ => {
                    let unary = self.addend_unary(addend, super::Directions::BOTH)?;
                    terms.push((Lit::TRUE, unary.min()));
                    terms.extend(unary.steps());
                }
            }
        }
        Ok(terms)
    }

    /// `sign` times the sum is at most `bound`. The guard weighs enough to meet that by itself.
    pub(in crate::encode) fn terms_at_most(
        &mut self,
        unless: Lit,
        terms: &[(Lit, Int)],
        sign: Int,
        bound: Int,
    ) {
        let negated = terms.iter().map(|&(lit, weight)| (lit, -sign * weight));
        let (least, mut terms) = positive_terms(negated);
        let needed = -bound - least;
        if needed > terms.iter().map(|term| term.1).sum() {
            self.emit([unless]);
        } else if needed > 0 {
            terms.push((unless, needed));
            let (constant, terms) = positive_terms(terms);
            self.weighted_sum(&terms, false, needed - constant);
        }
    }

    fn terms_equal(&mut self, unless: Lit, terms: &[(Lit, Int)], value: Int) {
        if unless == Lit::FALSE {
            let (least, terms) = positive_terms(terms.iter().copied());
            return self.weighted_sum(&terms, true, value - least);
        }
        self.terms_at_most(unless, terms, 1, value);
        self.terms_at_most(unless, terms, -1, -value);
    }

    fn weighted_sum(&mut self, terms: &[(Lit, Int)], is_equation: bool, bound: Int) {
        let total: Int = terms.iter().map(|term| term.1).sum();
        if bound > total || is_equation && bound < 0 {
            self.emit([]);
        } else if total > 0 && (is_equation || bound > 0) {
            let narrow = |number: Int| i32::try_from(number).expect("the range has been checked");
            self.program.add_sum(WeightedSum {
                terms: terms.iter().map(|&(lit, w)| (lit, narrow(w))).collect(),
                is_equation,
                bound: narrow(bound),
            });
        }
    }
}
