//! Brings a definition up to date, and turns it into clauses once it is that simple.

use super::{Outcome, Presolver};
use crate::base::domain::Domain;
use crate::csp::{Body, Folded, Function, Literal, Relation, View};

impl Presolver<'_> {
    /// What is left of the definition; `None` if it has become clauses.
    pub(super) fn definition(
        &mut self,
        result: View,
        mut function: Function,
    ) -> Outcome<Option<Body>> {
        let result = self.resolve(result);
        match &mut function {
            Function::Indicator(literal) => match self.simplify(literal.clone()) {
                Folded::Open(simpler) => *literal = simpler,
                Folded::Settled(truth) => {
                    return Ok(self.replace([Folded::Open(Literal::member(
                        result,
                        &Domain::single(truth.into()),
                    ))]));
                }
            },
            Function::Product(a, b) => (*a, *b) = (self.resolve(*a), self.resolve(*b)),
            Function::Abs(a) => *a = self.resolve(*a),
            Function::Max(items) => self.resolve_all(items),
            Function::Element { index, items } => {
                *index = self.resolve(*index);
                self.resolve_all(items);
            }
        }
        if self.store.steps_left > 0 {
            self.store.narrow_function(result, &function)?;
            if let Function::Max(items) = &mut function {
                let least = self.store.csp.bounds(result).0;
                let reaches = |item: &View| self.store.csp.bounds(*item).1 >= least;
                if items.iter().any(reaches) {
                    items.retain(reaches);
                }
            }
        }
        let equals = |other| [Literal::compare(result, Relation::Eq, other)];
        let fixed = |view| self.store.csp.fixed(view);
        Ok(match function {
            Function::Product(a, b) if fixed(a).or(fixed(b)).is_some() => {
                let (factor, other) =
                    fixed(a).map_or((fixed(b).unwrap_or(0), a), |factor| (factor, b));
                self.replace([Literal::multiple(result, factor, other)])
            }
            Function::Abs(a) if self.store.csp.bounds(a).0 >= 0 => self.replace(equals(a)),
            Function::Abs(a) if self.store.csp.bounds(a).1 <= 0 => {
                self.replace(equals(a.negated()))
            }
            Function::Max(ref items) if items.len() == 1 => self.replace(equals(items[0])),
            Function::Element { index, .. } if fixed(index).is_some() => {
                self.decompose(result, function)
            }
            _ if fixed(result).is_some() => self.decompose(result, function),
            _ => Some(Body::Definition(result, Box::new(function))),
        })
    }

    fn replace(&mut self, clause: [Folded; 1]) -> Option<Body> {
        if let Some(literals) = self.store.csp.open_literals(clause) {
            self.add_clause(literals);
        }
        None
    }

    fn decompose(&mut self, result: View, function: Function) -> Option<Body> {
        let Some(clauses) = self.store.csp.decompose(result, &function) else {
            return Some(Body::Definition(result, Box::new(function)));
        };
        clauses
            .into_iter()
            .for_each(|clause| self.add_clause(clause));
        None
    }
}
