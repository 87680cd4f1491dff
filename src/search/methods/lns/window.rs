//! The neighbourhoods of a schedule, in which the tasks that are not freed keep their order but not
//! their times.

use rustc_hash::FxHashSet;

use super::Walk;
use super::kinds::Kind;
use crate::base::domain::{Domain, Int};
use crate::csp::IntVar;
use crate::search::partial::Residual;
use crate::search::subproblem::Outcome;
use crate::tuning::PROPAGATION_STEPS;

impl Walk<'_, '_, '_> {
    /// Places the tasks before the window as early as they fit, and those after it as late as they
    /// can be if one addend of the cost falls by `stride` and no other rises. The residual has only
    /// the window's tasks, with all the room that the others leave. `None` if propagation refutes it.
    pub(super) fn justify_around(&mut self, window: &[IntVar], stride: Int) -> Option<Residual> {
        let current = &self.current;
        let times = window.iter().map(|&var| current.value(var));
        let (first, last) = (times.clone().min()?, times.max()?);
        let freed = FxHashSet::from_iter(window.iter().copied());
        let choices = self.decisions.choices_of(window, &self.partial);
        let constructor = &mut self.constructor;
        constructor.reset();
        let partial = &mut constructor.partial;
        for &var in self
            .decisions
            .choices
            .members
            .iter()
            .filter(|var| !choices.contains(var))
        {
            partial.fix(var, current.value(var)).ok()?;
        }
        let addends = &self.shared.cost.addends;
        let room = |&(price, var): &(Int, IntVar)| {
            (price * current.value(var) - self.shared.base.sum_bounds(&[(price, var)]).0)
                / price.abs()
        };
        let paid = Vec::from_iter(addends.iter().filter(|addend| room(addend) > 0));
        let lowered = self.rng.choice(paid)?;
        for addend @ &(price, var) in addends {
            let fall = if addend == lowered {
                stride.min(room(addend))
            } else {
                0
            };
            let values = match price {
                1.. => Domain::at_most(current.value(var) - fall),
                _ => Domain::at_least(current.value(var) + fall),
            };
            partial.restrict(var, &values).ok()?;
        }
        partial.propagate(PROPAGATION_STEPS).ok()?;
        let is_early = |var: IntVar| current.value(var) <= first;
        let is_kept = |var: IntVar| !freed.contains(&var);
        constructor
            .place_early(&current.values, |var| is_kept(var) && is_early(var))
            .ok()?;
        constructor
            .place_late(current, |var| is_kept(var) && !is_early(var))
            .ok()?;

        // Within the window, one addend may rise if others fall by more.
        let partial = &mut constructor.partial;
        if addends.len() > 1 {
            let mut loose = window.to_vec();
            loose.extend(choices);
            self.decisions.release(loose, partial, true);
        }
        let margin = (last - first) / 4 + 1;
        let near = Domain::range(first - margin - stride, last + margin);
        window
            .iter()
            .try_for_each(|&var| partial.restrict(var, &near))
            .ok()?;
        partial.propagate(PROPAGATION_STEPS).ok()?;
        Some(partial.residual())
    }

    /// Moves a few tasks up in the order, and schedules all anew. It counts as easy if that is no worse.
    pub(super) fn reorder(&mut self, kind: Kind) -> Outcome {
        let times = &self.decisions.times.members;
        let count = self
            .rng
            .usize(1..=(kind.size.ceil() as usize).min(times.len()));
        let moves = Vec::from_iter((0..count).map(|_| {
            let [var, other] = [(); 2].map(|()| times[self.rng.usize(..times.len())]);
            let distance = (self.current.value(var) - self.current.value(other)).abs();
            (var, 1 + (distance as f64 * self.rng.f64().powi(2)) as Int)
        }));
        let keys = self.constructor.advanced(&self.current, &moves);
        let placed = self.constructor.left_justified(&self.current, &keys);
        let found = placed.map(|placed| self.constructor.justified_twice(placed));
        let best = found.filter(|found| found.cost <= self.current.cost);
        Outcome {
            was_easy: best.is_some() && count < times.len() / 4,
            best,
            is_proved: false,
            effort: 0,
        }
    }
}
