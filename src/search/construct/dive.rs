//! A dive: decides one variable after another, and propagates each, until there is a solution or a
//! dead end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::{Assignment, Constructor};
use crate::base::domain::{Domain, Int};
use crate::csp::{Expr, IntVar};
use crate::search::partial::End;
use crate::search::stop::Stop;
use crate::store::{Mark, Outcome};
use crate::tuning::{COMPARED_CHOICES, PROPAGATION_STEPS, TRIED_VALUES};

/// Which variable a dive takes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::search) enum Order {
    /// Choices as they were declared, or along the route that a circuit has so far. Times by how
    /// soon they are due.
    Static,
    /// The choice with the fewest values, and the time that can be earliest.
    Dynamic,
}

/// How a dive decides.
pub(in crate::search) struct Dive<'a> {
    pub(in crate::search) order: Order,
    /// Whether a choice takes its greatest value, unless its values have costs of their own.
    pub(in crate::search) starts_high: bool,
    /// The steps of each propagation, after which it only checks forward.
    pub(in crate::search) steps: usize,
    /// The chance that a choice takes a random value, and not its cheapest.
    pub(in crate::search) noise: f64,
    /// Values to take first, where propagation accepts them.
    pub(in crate::search) start: &'a [(IntVar, Int)],
    /// How often each variable has been a dead end. Those are decided sooner in the next dive.
    pub(in crate::search) failures: &'a mut FxHashMap<IntVar, u32>,
    pub(in crate::search) rng: &'a mut Rng,
    /// The constructor's effort at which to give up.
    pub(in crate::search) end: u64,
    pub(in crate::search) stop: &'a Stop,
}

impl Dive<'_> {
    fn is_over(&self, effort: u64) -> bool {
        effort > self.end || self.stop.is_raised()
    }
}

impl Constructor<'_> {
    /// After a dead end, it gives a mark for each decision before that.
    pub(in crate::search) fn dive(&mut self, dive: &mut Dive) -> Result<Assignment, Vec<Mark>> {
        self.reset();
        let mut marks = Vec::new();
        for &(var, value) in dive.start {
            self.try_value(var, value, dive.steps);
        }
        let decided = self.decide_choices(dive, &mut marks);
        let placed = decided.and_then(|()| match dive.order {
            Order::Static => self.place_by_deadline(),
            Order::Dynamic => self.place_without_delay(dive),
        });
        placed.and_then(|()| self.finish()).map_err(|_| marks)
    }

    /// Says whether propagation accepts the value. If not, nothing has changed.
    pub(in crate::search) fn try_value(&mut self, var: IntVar, value: Int, steps: usize) -> bool {
        let mark = self.partial.mark();
        let fixed = self.partial.fix(var, value);
        let is_accepted = fixed.and_then(|()| self.partial.propagate(steps)).is_ok();
        if !is_accepted {
            self.partial.undo(mark);
        }
        is_accepted
    }

    fn decide_choices(&mut self, dive: &mut Dive, marks: &mut Vec<Mark>) -> Outcome {
        let variables = self.variables;
        let circuits = variables.circuits.iter();
        let places = circuits.flat_map(|nodes| {
            nodes
                .iter()
                .filter_map(Expr::view)
                .map(move |own| (own.var, (own, nodes)))
        });
        let places = FxHashMap::from_iter(places);
        for family in variables.choices() {
            // The next comes last. The dearest go first, since they get their cheap values.
            let mut open = Vec::from_iter(family.members.iter().rev().copied());
            open.sort_by_key(|var| (dive.failures.get(var), self.partial.price(*var).abs()));
            while let Some(var) = self.next_choice(&mut open, dive) {
                marks.push(self.partial.mark());
                self.decide(var, dive)
                    .inspect_err(|_| *dive.failures.entry(var).or_default() += 1)?;
                if let Some((view, nodes)) =
                    places.get(&var).filter(|_| dive.order == Order::Static)
                {
                    let node = view.apply(self.partial.domain(var).min()) as usize;
                    open.extend(nodes[node].view().map(|next| next.var));
                }
            }
            dive.starts_high = false;
        }
        Ok(())
    }

    fn next_choice(&mut self, open: &mut Vec<IntVar>, dive: &Dive) -> Option<IntVar> {
        while open.pop_if(|var| !self.partial.is_open(*var)).is_some() {}
        let last = *open.last()?;
        if dive.order == Order::Static || self.partial.domain(last).size() == 2 {
            return Some(last);
        }
        let candidates = open.iter().rev().take(COMPARED_CHOICES);
        self.partial.effort += candidates.len() as u64 / 2;
        let freedom = |var: &IntVar| {
            let failures = dive.failures.get(var).copied().unwrap_or(0);
            self.partial.domain(*var).size() / Int::from(1 + failures)
        };
        candidates
            .copied()
            .filter(|&var| self.partial.is_open(var))
            .min_by_key(freedom)
    }

    /// A value that fails is ruled out, and the next is tried.
    fn decide(&mut self, var: IntVar, dive: &mut Dive) -> Outcome {
        for _ in 0..TRIED_VALUES {
            let domain = self.partial.domain(var);
            let listed = self.variables.cheapest.get(&var).into_iter().flatten();
            let value = match listed.copied().find(|&value| domain.contains(value)) {
                _ if dive.rng.f64() < dive.noise => random(domain, dive.rng),
                Some(cheapest) => cheapest,
                None if self.partial.cheap_end(var) == End::Low && !dive.starts_high => {
                    domain.min()
                }
                None => domain.max(),
            };
            if dive.is_over(self.partial.effort) {
                break;
            } else if self.try_value(var, value, dive.steps) {
                return Ok(());
            }
            self.partial
                .restrict(var, &Domain::single(value).complement())?;
            self.partial.propagate(dive.steps)?;
        }
        self.partial.restrict(var, &Domain::default())
    }

    /// Serial schedule generation, with the latest start as the priority (Kolisch, 1996).
    fn place_by_deadline(&mut self) -> Outcome {
        let all = (0..self.partial.problem.variables.len()).map(IntVar::new);
        let keys = Vec::from_iter(all.map(|var| self.partial.domain(var).max()));
        self.place_early(&keys, |_| true)
    }

    /// Parallel schedule generation: of the tasks that can start first, the one that is due first.
    fn place_without_delay(&mut self, dive: &Dive) -> Outcome {
        let window = |domain: &Domain, var| Reverse((domain.min(), domain.max(), var));
        let times = self.variables.times.iter();
        let mut waiting =
            BinaryHeap::from_iter(times.map(|time| window(self.partial.domain(time.0), time.0)));
        while let Some(Reverse((earliest, _, var))) = waiting.pop() {
            let fit = self.partial.nearest_fit(var, End::Low);
            let fit = fit.filter(|_| !dive.is_over(self.partial.effort));
            match fit {
                None => return self.partial.restrict(var, &Domain::default()),
                Some(fit) if fit > earliest => {
                    self.partial.restrict(var, &Domain::at_least(fit))?;
                    waiting.push(window(self.partial.domain(var), var));
                }
                Some(fit) => self.partial.fix(var, fit)?,
            }
            self.partial.propagate(PROPAGATION_STEPS)?;
        }
        Ok(())
    }
}

fn random(domain: &Domain, rng: &mut Rng) -> Int {
    let mut place = rng.i128(0..domain.size());
    let found = domain.ranges().iter().find_map(|&(low, high)| {
        let value = low + place;
        place -= high - low + 1;
        (value <= high).then_some(value)
    });
    found.unwrap_or(domain.min())
}
