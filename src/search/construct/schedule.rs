//! Places the times of a solution one after another, each as early or as late as it fits.
//!
//! Taken in the order that they have in a solution, no task has to move the wrong way. Pushing all
//! to the right and then to the left again often shortens a schedule (Valls, Ballestín and
//! Quintanilla, 2005).

use std::cmp::Reverse;

use super::{Assignment, Constructor};
use crate::base::domain::{Domain, Int};
use crate::csp::IntVar;
use crate::search::partial::End;
use crate::store::Outcome;
use crate::tuning::PROPAGATION_STEPS;

impl Constructor<'_> {
    /// Places the wanted times from the first to the last, by their keys. It takes no more than
    /// forward checking if the keys respect the precedences.
    pub(in crate::search) fn place_early(
        &mut self,
        keys: &[Int],
        is_wanted: impl Fn(IntVar) -> bool,
    ) -> Outcome {
        let times = self.variables.times.iter().map(|time| time.0);
        let mut order = Vec::from_iter(times.filter(|&var| is_wanted(var)));
        order.sort_by_key(|var| keys[var.index()]);
        order
            .into_iter()
            .try_for_each(|var| self.partial.place(var, self.partial.cheap_end(var), 0))
    }

    /// Places the wanted times from the last to the first, by where their tasks end in the solution.
    pub(in crate::search) fn place_late(
        &mut self,
        solution: &Assignment,
        is_wanted: impl Fn(IntVar) -> bool,
    ) -> Outcome {
        let times = self.variables.times.iter().filter(|time| is_wanted(time.0));
        let mut order = Vec::from_iter(times.map(|(var, duration)| {
            let start = solution.value(*var);
            (Reverse((start + solution.sum(duration), start)), *var)
        }));
        order.sort_unstable();
        order
            .into_iter()
            .try_for_each(|time| self.partial.place(time.1, End::High, 0))
    }

    /// A solution with the choices of this one, and the times placed early in the order of the keys.
    pub(in crate::search) fn left_justified(
        &mut self,
        solution: &Assignment,
        keys: &[Int],
    ) -> Option<Assignment> {
        self.keep_choices(solution).ok()?;
        self.place_early(keys, |_| true).ok()?;
        self.finish().ok()
    }

    /// The solution with its times as late as they can be at no more cost. Only they have new values.
    fn right_justified(&mut self, solution: &Assignment) -> Option<Assignment> {
        self.keep_choices(solution).ok()?;
        for &(_, var) in &self.cost.addends {
            self.partial.fix(var, solution.value(var)).ok()?;
        }
        self.partial.propagate(0).ok()?;
        self.place_late(solution, |_| true).ok()?;
        Some(Assignment {
            values: self.partial.values(),
            cost: solution.cost,
        })
    }

    /// The solution pushed to the right and to the left again, unless that is worse.
    pub(in crate::search) fn justified_twice(&mut self, solution: Assignment) -> Assignment {
        let late = self.right_justified(&solution);
        let early = late.and_then(|late| self.left_justified(&solution, &late.values));
        early
            .filter(|early| early.cost <= solution.cost)
            .unwrap_or(solution)
    }

    /// Keys in the order of the solution's times, but for some that come earlier by the given amounts,
    /// and take along what must precede them.
    pub(in crate::search) fn advanced(
        &mut self,
        solution: &Assignment,
        moves: &[(IntVar, Int)],
    ) -> Vec<Int> {
        self.reset();
        let times = self.variables.times.iter().map(|time| (time.0, 0));
        for (var, amount) in times.chain(moves.iter().copied()) {
            // A time that had one value left would count as placed, and could clash with another.
            let least = self.partial.domain(var).min() + 1;
            let latest = (solution.value(var) - amount).max(least);
            let _ = self.partial.restrict(var, &Domain::at_most(latest));
        }
        let _ = self.partial.propagate(PROPAGATION_STEPS);
        let mut keys = solution.values.clone();
        for &(var, _) in &self.variables.times {
            keys[var.index()] = self.partial.domain(var).max();
        }
        keys
    }
}
