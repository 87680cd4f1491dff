//! Large-neighbourhood search: keeps most of the incumbent, and spends a little on the rest (Shaw, 1998).
//!
//! It never needs the whole formula. A neighbourhood frees some variables in a partial assignment, and
//! only the residual is translated, so its cost follows the constraints on those, and not the rest.

mod kinds;
mod shapes;
mod window;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::base::passes::Pass;
use crate::csp::{IntVar, Literal};
use crate::search::construct::{Assignment, Constructor, Decisions};
use crate::search::partial::{Partial, Residual};
use crate::search::portfolio::{Method, Shared, Shares, Turn};
use crate::search::subproblem::{BackEnd, Outcome, Subproblem, presolving};
use crate::tuning::{
    COMMAND_FACTOR, FAILURES_PER_GROWTH, NEIGHBOURHOOD_EFFORT, NEIGHBOURHOOD_SHARES, PATIENCE,
    PROPAGATION_STEPS,
};
use kinds::{Kind, Kinds, Rest};
use shapes::Draw;

pub(in crate::search) struct Lns<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    thread: usize,
    /// Made once there is a solution.
    walk: Option<Walk<'s, 'a, 'p>>,
    /// The cost of an incumbent whose helpers could not be worked out.
    unusable: Option<Int>,
}

/// Goes from solution to solution, none worse than the last.
struct Walk<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    rng: Rng,
    decisions: &'s Decisions,
    kinds: Kinds,
    current: Assignment,
    /// It holds the current solution between neighbourhoods.
    partial: Partial<'a>,
    /// For what starts from the problem's own domains.
    constructor: Constructor<'a>,
    /// Calls of a solver since the last better solution.
    failures: u64,
    /// The effort since then.
    idle: u64,
}

impl<'s, 'a, 'p> Lns<'s, 'a, 'p> {
    pub(in crate::search) fn new(shared: &'s Shared<'a, 'p>, thread: usize) -> Self {
        Self {
            shared,
            thread,
            walk: None,
            unusable: None,
        }
    }
}

impl Method for Lns<'_, '_, '_> {
    fn pass(&self) -> Pass {
        Pass::Neighbourhoods
    }

    fn shares(&self) -> Shares {
        NEIGHBOURHOOD_SHARES
    }

    fn set_up(&self) -> Option<u64> {
        let best = self.shared.upper_bound();
        (best.is_some() && best != self.unusable).then_some(0)
    }

    fn turn(&mut self, effort: u64) -> Result<Turn> {
        let shared = self.shared;
        let mut spent = 0;
        if self.walk.is_none() {
            spent = presolving(shared.base);
            self.walk = shared
                .incumbent()
                .map(|best| Walk::new(shared, &best, shared.rng(self.thread)));
        }
        let Some(walk) = &mut self.walk else {
            self.unusable = shared.upper_bound();
            return Ok(Turn::Took(spent));
        };
        while spent < effort && !shared.search.stop.is_raised() {
            spent += 1 + walk.step()?;
        }
        Ok(Turn::Took(spent))
    }
}

impl<'s, 'a, 'p> Walk<'s, 'a, 'p> {
    fn new(shared: &'s Shared<'a, 'p>, solution: &Assignment, rng: Rng) -> Self {
        let decisions = shared.decisions(solution);
        let mut partial = Partial::new(shared.base, shared.cost);
        partial.load(&solution.values);
        Self {
            shared,
            rng,
            kinds: Kinds::new(shared, decisions),
            decisions,
            current: solution.clone(),
            partial,
            constructor: shared.constructor(),
            failures: 0,
            idle: 0,
        }
    }

    fn propagating(&self) -> u64 {
        self.partial.effort + self.constructor.partial.effort
    }

    fn adopt(&mut self, solution: Assignment) {
        if solution.cost < self.current.cost {
            self.failures = 0;
            self.idle = 0;
        }
        self.partial.load(&solution.values);
        self.current = solution;
    }

    /// Tries one neighbourhood, and gives the effort that it took.
    fn step(&mut self) -> Result<u64> {
        let shared = self.shared;
        if shared
            .upper_bound()
            .is_some_and(|best| best < self.current.cost)
            && let Some(best) = shared
                .incumbent()
                .filter(|best| best.cost < self.current.cost)
        {
            self.adopt(Assignment::clone(&best));
        }
        let index = self.kinds.next(shared.relaxation.get().is_some());
        let kind = self.kinds.0[index];
        let before = (self.current.cost, self.propagating());
        // Another solution of the same cost has other neighbours.
        let is_sideways = kind.back_end == BackEnd::Sat
            && kind.rest != Rest::Relaxed
            && self.failures > PATIENCE
            && self.rng.u8(..3) == 0;
        let mut outcome = match kind.rest {
            Rest::Reordered => self.reorder(kind),
            _ => self.solve(index, is_sideways)?,
        };
        if let Some(mut found) = outcome.best.take() {
            if kind.rest != Rest::Reordered && shared.variables().is_schedule {
                let tidied = self.constructor.tidy(found);
                found = self.constructor.justified_twice(tidied);
            }
            outcome.effort += shared.improve(&found, Pass::Neighbourhoods)?;
            self.adopt(found);
        }
        let gain = before.0 - self.current.cost;
        let effort = outcome.effort + self.propagating() - before.1;
        self.idle += if gain == 0 { effort } else { 0 };
        let says_nothing = is_sideways && kind.rest != Rest::Reordered && outcome.was_easy;
        self.kinds.note(
            index,
            gain,
            effort,
            (!says_nothing).then_some(outcome.was_easy),
        );
        Ok(effort)
    }

    /// The variables that a neighbourhood of this kind frees; `None` if those are all.
    fn draw(&mut self, kind: Kind) -> Option<Vec<IntVar>> {
        let pool = match kind.rest {
            Rest::Fixed | Rest::Relaxed => &self.decisions.all,
            Rest::Floating => &self.decisions.choices,
            Rest::Justified | Rest::Reordered => &self.decisions.times,
        };
        let count = kind.size.ceil() as usize;
        self.partial.effort += 10 * count.min(pool.members.len()) as u64;
        let draw = Draw {
            pool,
            decisions: self.decisions,
            solution: &self.current,
            partial: &self.partial,
            rng: &mut self.rng,
            count,
            freed: Default::default(),
        };
        (count < pool.members.len()).then(|| draw.of(kind.shape, self.shared))
    }

    fn solve(&mut self, index: usize, is_sideways: bool) -> Result<Outcome> {
        let shared = self.shared;
        let kind = self.kinds.0[index];
        let freed = self.draw(kind);
        let is_whole = freed.is_none();
        let is_sideways = is_sideways && !is_whole;
        let best = shared.upper_bound().unwrap_or(self.current.cost);
        let bound = match is_whole {
            true => best - shared.unit,
            false => self.current.cost - if is_sideways { 0 } else { shared.unit },
        };
        let changed = freed.iter().flatten().copied().collect::<Vec<_>>();
        let changed = self.rng.choice(changed).filter(|_| is_sideways);
        let mark = self.partial.mark();
        let is_local = !is_whole && matches!(kind.rest, Rest::Fixed | Rest::Floating);
        let residual = match freed {
            None => {
                self.kinds.0[index].size = kind.size.min(
                    self.decisions
                        .all
                        .members
                        .len()
                        .max(self.decisions.times.members.len()) as f64,
                );
                self.constructor.reset();
                Some(self.constructor.partial.residual())
            }
            Some(window) if kind.rest == Rest::Justified => {
                let stride = if is_sideways {
                    0
                } else {
                    self.rng.i128(kind.stride / 2..=kind.stride).max(1)
                };
                self.justify_around(&window, stride)
            }
            Some(freed) if kind.rest == Rest::Relaxed => self.round_around(&freed),
            Some(freed) => self.release(freed, kind.rest, bound),
        };
        self.failures += 1;
        let mut outcome = Outcome {
            best: None,
            is_proved: true,
            was_easy: true,
            effort: 0,
        };
        if let Some(mut residual) = residual {
            let differs = changed.and_then(|var| {
                let others = Domain::single(self.current.value(var)).complement();
                Some(Literal::Member(residual.find(var)?, others))
            });
            residual.csp.require(differs);
            let subproblem = Subproblem {
                residual,
                bound: Some(bound),
                effort: self.allowance(kind),
                back_end: kind.back_end,
                seed: self.rng.u64(..),
            };
            outcome = subproblem.solve(shared, || match is_local {
                true => self.partial.values(),
                false => self.constructor.partial.values(),
            })?;
        }
        self.partial.undo(mark);
        if is_whole && outcome.is_proved {
            let least = outcome.best.as_ref().map_or(best, |found| found.cost);
            shared.raise(least, Pass::Neighbourhoods);
        }
        if !is_sideways {
            let stride = &mut self.kinds.0[index].stride;
            *stride = match outcome.best {
                Some(_) => stride.saturating_mul(2).min(best - shared.lower_bound()),
                None => *stride / 2,
            }
            .max(1);
        }
        Ok(outcome)
    }

    /// What a solver may spend. It grows while nothing better is found, and so do the neighbourhoods.
    fn allowance(&self, kind: Kind) -> u64 {
        let factor = match self.shared.search.engine.is_incremental() {
            true => kind.back_end.scale(),
            false => COMMAND_FACTOR,
        };
        factor * NEIGHBOURHOOD_EFFORT + self.idle / FAILURES_PER_GROWTH
    }

    /// The residual in which the other decisions have their whole values in the relaxation (Berthold, 2014).
    fn round_around(&mut self, freed: &[IntVar]) -> Option<Residual> {
        let freed = FxHashSet::from_iter(freed);
        let is_kept = |var| self.decisions.all.places.contains_key(var) && !freed.contains(var);
        self.constructor.reset();
        for (var, value) in &self.shared.relaxation.get()?.point {
            if is_kept(var) && (value - value.round()).abs() < 1e-6 {
                self.constructor
                    .try_value(*var, value.round() as Int, PROPAGATION_STEPS);
            }
        }
        Some(self.constructor.partial.residual())
    }

    /// The residual of the current solution without these variables. `None` if propagation refutes it.
    fn release(&mut self, mut freed: Vec<IntVar>, rest: Rest, bound: Int) -> Option<Residual> {
        if rest == Rest::Floating {
            freed.extend(self.decisions.quantities());
        }
        let partial = &mut self.partial;
        self.decisions.release(freed, partial, true);
        let within = match self.shared.cost.view() {
            Some(cost) => partial.restrict(cost, &Domain::at_most(bound)),
            None => Ok(()),
        };
        let is_open = within
            .and_then(|()| partial.propagate(PROPAGATION_STEPS))
            .is_ok();
        (is_open && partial.least_cost() <= bound).then(|| partial.residual())
    }
}
