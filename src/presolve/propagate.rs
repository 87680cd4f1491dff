//! Simplifies clauses, and narrows domains by those that are one literal.

use super::{Contradiction, Outcome, Presolver};
use crate::base::domain::Int;
use crate::csp::{Folded, Literal, View};

impl Presolver<'_> {
    /// What is left of the clause; `None` if the domains now say it all.
    pub(super) fn clause(&mut self, literals: Vec<Literal>) -> Outcome<Option<Vec<Literal>>> {
        let Some(mut open) = self.open_literals(literals) else {
            return Ok(None);
        };
        // Neighbouring tests of one variable are one test.
        open.dedup_by(|next, last| match (next, last) {
            (Literal::Member(a, more), Literal::Member(b, values))
                if a == b && values.ranges().len() < 64 =>
            {
                *values = values.union(more);
                true
            }
            (next, last) => next == last,
        });
        match &mut open[..] {
            [] => Err(Contradiction(self.store.origin)),
            [unit] if self.store.steps_left > 0 => Ok((!self.propagate(unit)?).then_some(open)),
            _ => Ok(Some(open)),
        }
    }

    /// The undecided literals, or `None` if one is true.
    pub(super) fn open_literals(&mut self, literals: Vec<Literal>) -> Option<Vec<Literal>> {
        let mut satisfied = false;
        let open = literals.into_iter().filter_map(|literal| {
            let simpler = self.simplify(literal);
            satisfied |= matches!(simpler, Folded::Settled(true));
            simpler.open()
        });
        let open = open.collect();
        (!satisfied).then_some(open)
    }

    pub(super) fn simplify(&mut self, literal: Literal) -> Folded {
        let literal = self.substituted(literal);
        let literal = literal.and_then(|literal| self.store.csp.settle(literal));
        literal.and_then(|literal| match literal {
            Literal::Table {
                table,
                args,
                positive,
            } => self.simplify_table(table, args, positive),
            Literal::AllDifferent { args, positive } => {
                let mut sorted: Vec<Result<Int, View>> = args
                    .iter()
                    .map(|&arg| self.store.csp.fixed(arg).ok_or(arg))
                    .collect();
                sorted.sort_unstable();
                if sorted.windows(2).any(|pair| pair[0] == pair[1]) {
                    Folded::Settled(!positive)
                } else if sorted.iter().all(Result::is_ok) {
                    Folded::Settled(positive)
                } else {
                    Folded::Open(Literal::AllDifferent { args, positive })
                }
            }
            other => Folded::Open(other),
        })
    }

    /// Returns whether the literal is no longer needed.
    fn propagate(&mut self, literal: &mut Literal) -> Outcome<bool> {
        match literal {
            Literal::Member(var, values) => self.restrict(*var, values).map(|()| true),
            Literal::Linear(linear) => {
                self.store.narrow_sum(linear)?;
                self.wake_changed();
                self.substitute(linear)
            }
            Literal::Table {
                table,
                args,
                positive,
            } => self.store.narrow_by_table(*table, args, *positive),
            Literal::AllDifferent {
                args,
                positive: true,
            } => {
                let before = args.clone();
                args.retain(|&arg| self.store.csp.fixed(arg).is_none());
                self.store.remove_taken_values(&before)?;
                Ok(args.len() < 2)
            }
            Literal::AllDifferent { .. } => Ok(false),
        }
    }
}
