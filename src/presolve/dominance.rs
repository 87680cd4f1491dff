//! Fixes each variable at an end of its domain if no constraint, nor the objective, wants it elsewhere.
//!
//! It keeps a best solution and loses others, so it serves only a search for one.

use super::{Outcome, Presolver};
use crate::base::domain::Domain;
use crate::csp::{Body, IntVar, Literal, Relation};

impl Presolver<'_> {
    pub(super) fn fix_dominated(&mut self) -> Outcome {
        // A constraint that waits may mention variables that are gone.
        if !self.queue.is_empty() {
            return Ok(());
        }
        self.substitute_in_results();
        // Whether something may gain from a lower value, and from a higher one.
        let mut pulls = vec![[false; 2]; self.store.csp.variables.len()];
        for (c, var) in self.store.csp.inlined_cost().addends {
            pulls[var.index()][usize::from(c < 0)] = true;
        }
        for constraint in self.constraints.iter().flatten() {
            let Body::Clause(literals) = &constraint.body else {
                constraint
                    .body
                    .for_each_var(|var| pulls[var.index()] = [true; 2]);
                continue;
            };
            for literal in literals {
                match literal {
                    Literal::Member(var, values) => {
                        let domain = self.store.csp.domain(*var);
                        let (inside, outside) =
                            (domain.intersection(values), domain.difference(values));
                        let pull = &mut pulls[var.index()];
                        pull[0] |= inside.min() < outside.max();
                        pull[1] |= inside.max() > outside.min();
                    }
                    Literal::Linear(linear) if linear.relation == Relation::Le => {
                        let addends = linear.addends.iter();
                        addends.for_each(|&(c, var)| pulls[var.index()][usize::from(c < 0)] = true);
                    }
                    _ => literal.for_each_var(|var| pulls[var.index()] = [true; 2]),
                }
            }
        }
        for (var, pull) in (0..).map(IntVar::new).zip(pulls) {
            let domain = self.store.csp.domain(var);
            match pull {
                [true, false] => self.restrict(var, &Domain::single(domain.min()))?,
                [false, true] => self.restrict(var, &Domain::single(domain.max()))?,
                _ => {}
            }
        }
        Ok(())
    }
}
