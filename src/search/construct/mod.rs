//! Builds solutions, and tidies those of a solver, by propagation alone.
//!
//! It never searches: a variable takes the first value that propagation accepts, and a dead end is
//! given up. For a schedule that is serial schedule generation, for a packing first fit, and for a
//! route the nearest neighbour.

mod decisions;
mod dive;
mod schedule;
mod variables;

use std::cmp::Reverse;

use super::partial::Partial;
use crate::base::domain::{Domain, Int};
use crate::csp::{Csp, Expr, IntVar};
use crate::store::{Mark, Outcome};
use crate::tuning::PROPAGATION_STEPS;
pub(super) use decisions::{Decisions, Pool};
pub(super) use dive::{Dive, Order};
pub(super) use variables::Variables;

/// A value for each variable of the normal form, helpers included, that satisfies its constraints.
#[derive(Clone)]
pub(super) struct Assignment {
    pub(super) values: Vec<Int>,
    pub(super) cost: Int,
}

impl Assignment {
    pub(super) fn value(&self, var: IntVar) -> Int {
        self.values[var.index()]
    }

    pub(super) fn sum(&self, expr: &Expr) -> Int {
        let addends = expr.addends.iter();
        expr.offset + addends.map(|&(c, var)| c * self.value(var)).sum::<Int>()
    }

    /// The values of the declared variables.
    pub(super) fn declared(&self, csp: &Csp) -> Vec<Int> {
        let mut whole = self.clone();
        for (total, sum) in csp.deferred.iter().rev() {
            whole.values[total.index()] = whole.sum(sum);
        }
        let views = csp.declared.iter();
        views
            .map(|view| view.apply(whole.value(view.var)))
            .collect()
    }
}

pub(super) struct Constructor<'c> {
    pub(super) partial: Partial<'c>,
    pub(super) variables: &'c Variables,
    cost: &'c Expr,
    /// Every variable that is not fixed from the start. The cost's come first, from the dearest.
    rest: Vec<IntVar>,
    root: Mark,
}

impl<'c> Constructor<'c> {
    pub(super) fn new(csp: &'c Csp, cost: &'c Expr, variables: &'c Variables) -> Self {
        let mut partial = Partial::new(csp, cost);
        let all = (0..csp.variables.len()).map(IntVar::new);
        let mut rest = Vec::from_iter(all.filter(|&var| partial.is_open(var)));
        rest.sort_by_key(|&var| Reverse(partial.price(var).abs()));
        Self {
            root: partial.mark(),
            partial,
            variables,
            cost,
            rest,
        }
    }

    /// Goes back to the problem's own domains.
    pub(super) fn reset(&mut self) {
        self.partial.undo(self.root);
    }

    /// Settles each open variable.
    fn finish(&mut self) -> Outcome<Assignment> {
        (self.rest.iter()).try_for_each(|&var| self.partial.settle(var))?;
        self.partial.effort += self.rest.len() as u64 / 4;
        Ok(Assignment {
            values: self.partial.values(),
            cost: self.partial.least_cost(),
        })
    }

    /// Adds the helpers' values to those of the declared variables.
    pub(super) fn complete(&mut self, declared: &[Int]) -> Option<Assignment> {
        self.reset();
        let csp = self.partial.problem;
        for (view, &value) in csp.declared.iter().zip(declared) {
            if !csp.deferred.contains_key(&view.var) {
                self.partial.restrict(*view, &Domain::single(value)).ok()?;
            }
        }
        self.partial.propagate(PROPAGATION_STEPS).ok()?;
        self.finish().ok()
    }

    /// The variable costs no more than with this value.
    fn cap(&mut self, var: IntVar, value: Int) -> Outcome {
        let values = match self.partial.price(var) {
            0 => Domain::single(value),
            1.. => Domain::at_most(value),
            _ => Domain::at_least(value),
        };
        self.partial.restrict(var, &values)
    }

    /// Starts afresh with the solution's choices, except that one with a price may get cheaper.
    fn keep_choices(&mut self, solution: &Assignment) -> Outcome {
        self.reset();
        for &var in self.variables.choices().flat_map(|family| &family.members) {
            self.cap(var, solution.value(var))?;
        }
        self.partial.propagate(PROPAGATION_STEPS)
    }

    /// The solution with its choices kept and its integers at their cheap ends, unless that is worse.
    pub(super) fn tidy(&mut self, solution: Assignment) -> Assignment {
        let tidied = self.left_justified(&solution, &solution.values);
        tidied
            .filter(|tidied| tidied.cost <= solution.cost)
            .unwrap_or(solution)
    }
}
