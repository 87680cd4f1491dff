//! Linear constraints: hands each to the emitter of the encoding that is chosen for it.
//!
//! Each emitter's file also has the estimate of its size, which the choice goes by.

mod addend;
pub(super) mod adder;
mod blocks;
mod coarse;
pub(super) mod diagram;
mod directions;
mod groups;
pub(super) mod native;
mod number;
pub(super) mod pseudo_boolean;
pub(super) mod radix;
mod short;
pub(super) mod sorter;
mod subsum;
pub(super) mod tree;

use super::choose::{Chosen, Subject, is_comparison};
use super::notes::Meaning;
use super::{Encoder, Target};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::options::Encoding;
use crate::csp::{Choice, Linear, Literal, Relation};
use crate::ground::Lit;

pub(super) use addend::Sum;
use directions::Directions;
pub(super) use groups::Groups;
pub(super) use number::Number;
pub(super) use pseudo_boolean::positive_terms;
pub(super) use subsum::Sums;

impl Encoder<'_> {
    pub(super) fn linear(&mut self, unless: Lit, linear: &Linear) -> Result<()> {
        if let Some(choice) = Choice::of(self.csp, linear) {
            return self.count_of_one(unless, linear, choice);
        }
        let chosen = self.plan.choose(Subject::Sum(linear), self.origin);
        if is_comparison(linear) {
            self.reserve(chosen.literals)?;
            return self.linear_as(chosen, unless, linear);
        }
        self.written_as(chosen, |encoder| encoder.linear_as(chosen, unless, linear))
    }

    /// A sum of Booleans that is just a clause, or says "at most one" or "exactly one".
    fn count_of_one(&mut self, unless: Lit, linear: &Linear, choice: Choice) -> Result<()> {
        let lits: Vec<Lit> = choice
            .members(linear)
            .map(|(var, high)| self.boolean(var).signed(high))
            .collect();
        if choice.at_least_one {
            self.program
                .add_clause_of(lits.iter().copied().chain([unless]));
        }
        if choice.at_most_one {
            self.at_most_one(unless, &lits)?;
        }
        Ok(())
    }

    fn linear_as(&mut self, chosen: Chosen, unless: Lit, linear: &Linear) -> Result<()> {
        let Linear {
            ref addends,
            relation,
            bound,
        } = *linear;
        let is_short = addends.len() <= 3 && !addends.iter().any(|own| self.is_wide(own.1));
        match (chosen.encoding, relation) {
            (Encoding::Order | Encoding::DirectSum, _) if is_short => {
                return self.short_sum(chosen, unless, linear);
            }
            (Encoding::NativeSum, _) if self.settings.target == Target::Opb => {
                return self.pseudo_boolean(unless, linear);
            }
            (Encoding::Bdd | Encoding::SortingNetwork, Relation::Eq | Relation::Ne)
            | (Encoding::MixedRadix, Relation::Ne) => {
                return self.as_inequalities(chosen, unless, linear);
            }
            _ => {}
        }
        let sum = self.plan.gather(addends);
        match chosen.encoding {
            Encoding::NativeSum => return self.weight_rules(unless, &sum, relation, bound),
            Encoding::Adder => return self.adders(unless, linear, &sum, chosen.implied),
            _ => {}
        }
        let sum = sum.in_digits(self.csp);
        match chosen.encoding {
            Encoding::Order => self.split_in_three(unless, &sum, relation, bound),
            Encoding::SequentialCounter => self.chain(unless, &sum, relation, bound),
            Encoding::Bdd => self.sum_diagram(unless, &sum, bound),
            Encoding::MixedRadix => self.radix(unless, &sum, relation, bound),
            Encoding::SortingNetwork => self.sorting_network(unless, &sum, bound),
            _ => self.tree(unless, &sum, relation, bound),
        }
    }

    /// An equation as two inequalities, and its negation as one of two.
    fn as_inequalities(&mut self, chosen: Chosen, unless: Lit, linear: &Linear) -> Result<()> {
        let at_most = |bound| Linear {
            addends: linear.addends.clone(),
            relation: Relation::Le,
            bound,
        };
        let below = at_most(linear.bound - 1);
        let above = at_most(linear.bound).negated();
        if linear.relation == Relation::Eq {
            self.linear_as(chosen, unless, &above.negated())?;
            return self.linear_as(chosen, unless, &below.negated());
        }
        let (is_off, is_above) = self.sides(unless, linear);
        self.linear_as(chosen, is_off, &below)?;
        self.linear_as(chosen, !is_above, &above)
    }

    /// For a sum that differs from its bound: a literal unless which it is below, and one under which
    /// it is above.
    fn sides(&mut self, unless: Lit, linear: &Linear) -> (Lit, Lit) {
        let above = self.fresh(|| {
            let at_most = Linear {
                relation: Relation::Le,
                ..linear.clone()
            };
            Meaning::Implies(Literal::Linear(at_most.negated()))
        });
        let is_off = self.or([unless, above]);
        self.emit([!unless, !above]);
        (is_off, above)
    }

    fn adders(&mut self, unless: Lit, linear: &Linear, sum: &Sum, implied: bool) -> Result<()> {
        if implied && linear.addends.len() == 2 {
            self.on_blocks(unless, linear);
        } else if implied {
            let signs: &[Int] = match linear.relation {
                Relation::Le => &[1],
                _ => &[1, -1],
            };
            let copies = signs.len() as Int * (1 + Int::from(self.exact));
            let size = self.plan.tuning.coarse_sum / copies;
            for &sign in signs {
                let most = sign * linear.bound;
                if let Some(coarse) = self.coarse(sum, sign, most, size)? {
                    self.emit([unless, !coarse.at_least(coarse.rank_above(most))]);
                }
            }
        }
        let terms = self.binary_terms(sum);
        self.compare_binary(unless, &terms, linear.relation, linear.bound)
    }
}
