//! Solves the equations modulo 2, by Gaussian elimination. That takes a SAT solver exponential time.
//!
//! The unknowns are whether each variable is odd.

use std::collections::BTreeMap;

use super::{Contradiction, Outcome, Presolver};
use crate::base::domain::{Domain, Int};
use crate::csp::{Body, IntVar, Literal, Relation, View, merge_addends};
use crate::tuning::PARITY_STEPS;

/// The sum of the variables, which are in increasing order, is odd or even.
#[derive(PartialEq, Eq)]
struct Parity {
    vars: Vec<IntVar>,
    is_odd: bool,
}

impl Parity {
    fn add(&mut self, other: &Self, steps: &mut usize) {
        *steps += self.vars.len() + other.vars.len();
        self.vars.extend(&other.vars);
        self.vars.sort();
        let runs = self.vars.chunk_by(IntVar::eq);
        self.vars = Vec::from_iter(runs.filter(|run| run.len() == 1).map(|run| run[0]));
        self.is_odd ^= other.is_odd;
    }
}

impl Presolver<'_> {
    pub(super) fn solve_parities(&mut self) -> Outcome {
        // A constraint that waits may mention variables that are gone.
        if !self.queue.is_empty() {
            return Ok(());
        }
        // By their last variables, which are mostly totals that no other row has.
        let (mut rows, mut steps) = (BTreeMap::<IntVar, (Parity, _)>::new(), 0);
        let constraints = self.constraints.iter().flatten();
        for (mut row, origin) in
            constraints.filter_map(|c| Some((self.implied(&c.body)?, c.origin)))
        {
            steps += row.vars.len();
            while let Some((other, _)) = row.vars.last().and_then(|last| rows.get(last)) {
                row.add(other, &mut steps);
                if steps > PARITY_STEPS {
                    return Ok(());
                }
            }
            match row.vars.last() {
                Some(&last) => drop(rows.insert(last, (row, origin))),
                None if row.is_odd => return Err(Contradiction(origin)),
                None => {}
            }
        }
        let mut solved = BTreeMap::<IntVar, Parity>::new();
        for (last, (mut row, origin)) in rows {
            for other in row.vars.clone().iter().filter_map(|var| solved.get(var)) {
                row.add(other, &mut steps);
                if steps > PARITY_STEPS {
                    return Ok(());
                }
            }
            let domain = self.store.csp.domain(last);
            // A wider domain would only get holes.
            if row.vars.len() == 1 && domain.size() == 2 {
                let fitting = domain.values().filter(|&value| is_odd(value) == row.is_odd);
                self.store.origin = origin;
                self.restrict(last, &Domain::from_values(fitting))?;
            }
            solved.insert(last, row);
        }
        Ok(())
    }

    /// What each literal of a clause says.
    fn implied(&self, body: &Body) -> Option<Parity> {
        let Body::Clause(literals) = body else {
            return None;
        };
        let mut all = literals.iter().map(|literal| self.parity(literal));
        let first = all.next()??;
        all.all(|other| other.as_ref() == Some(&first))
            .then_some(first)
    }

    fn parity(&self, literal: &Literal) -> Option<Parity> {
        let of_views = |views: &[View], total: bool| {
            let addends = views.iter().map(|view| (view.scale, view.var));
            let offsets = views.iter().filter(|view| is_odd(view.offset)).count();
            self.sum_is(addends.collect(), total ^ (offsets % 2 == 1))
        };
        match literal {
            Literal::Linear(linear) if linear.relation == Relation::Eq => {
                Some(self.sum_is(linear.addends.clone(), is_odd(linear.bound)))
            }
            // A permutation has each value once.
            Literal::AllDifferent {
                args,
                positive: true,
            } => {
                let values = self.store.csp.union(args.iter().copied());
                (values.size() == args.len() as Int)
                    .then(|| of_views(args, has_odd_sum(values.values())))
            }
            Literal::Table {
                table,
                args,
                positive,
            } => {
                let table = self.store.csp.table(*table);
                if table.short || table.supports != *positive {
                    return None;
                }
                let tuples = table.cells.chunks(table.arity.max(1));
                let mut sums = tuples.map(|tuple| has_odd_sum(tuple.iter().map(|&c| c.into())));
                let first = sums.next()?;
                sums.all(|sum| sum == first).then(|| of_views(args, first))
            }
            _ => None,
        }
    }

    /// Leaves out the addends that are always odd, or always even.
    fn sum_is(&self, mut addends: Vec<(Int, IntVar)>, total: bool) -> Parity {
        addends.iter_mut().for_each(|addend| addend.0 &= 1);
        merge_addends(&mut addends);
        let mut parity = Parity {
            vars: Vec::new(),
            is_odd: total,
        };
        for (_, var) in addends.into_iter().filter(|addend| is_odd(addend.0)) {
            let domain = self.store.csp.domain(var);
            let first = is_odd(domain.min());
            if domain.values().all(|value| is_odd(value) == first) {
                parity.is_odd ^= first;
            } else {
                parity.vars.push(var);
            }
        }
        parity
    }
}

fn is_odd(value: Int) -> bool {
    value & 1 == 1
}

fn has_odd_sum(values: impl Iterator<Item = Int>) -> bool {
    values.fold(false, |odd, value| odd ^ is_odd(value))
}
