//! Raises the objective's bound by trial: a value that propagation and edge finding refute is no optimum.
//!
//! A solver cannot add up a machine's load, so it would try every order of the tasks instead.

use super::machines::Machine;
use super::{Outcome, Presolver};
use crate::base::domain::{Domain, Int};
use crate::csp::View;

impl Presolver<'_> {
    pub(super) fn shave_objective(&mut self, machines: &[Machine]) -> Outcome {
        let objective = self.store.csp.objective.as_ref();
        let cost = objective.and_then(|objective| objective.cost().view());
        // A constraint that waits may mention variables that are gone.
        let Some(cost) = cost.filter(|_| !machines.is_empty() && self.queue.is_empty()) else {
            return Ok(());
        };
        let cost = self.resolve(cost);
        let (mut low, mut high) = self.store.csp.bounds(cost);
        while low < high && self.store.steps_left > 0 {
            let middle = low + (high - low) / 2;
            let mark = self.store.mark();
            match self.try_bound(cost, middle, machines) {
                Ok(()) => high = middle,
                Err(_) => low = middle + 1,
            }
            self.store.undo(mark);
            self.store.changed.clear();
            while self.next_waiting().is_some() {}
        }
        self.store.commit();
        self.restrict(cost, &Domain::at_least(low))
    }

    /// Narrows the domains, and leaves the constraints as they are.
    fn try_bound(&mut self, cost: View, bound: Int, machines: &[Machine]) -> Outcome {
        self.restrict(cost, &Domain::at_most(bound))?;
        while self.store.steps_left > 0 && !self.queue.is_empty() {
            while self.store.steps_left > 0
                && let Some(index) = self.next_waiting()
            {
                if let Some(constraint) = &self.constraints[index] {
                    constraint.body.for_each_var(|_| self.store.spend(1));
                    self.store.enforce(constraint)?;
                }
                self.wake_changed();
            }
            machines
                .iter()
                .try_for_each(|machine| self.find_edges(machine))?;
        }
        Ok(())
    }
}
