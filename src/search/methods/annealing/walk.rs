//! Goes from solution to solution by moves. Propagation works out what follows from each.

use std::collections::VecDeque;

use fastrand::Rng;

use super::moves::{Draw, Move};
use crate::base::domain::{Domain, Int};
use crate::csp::IntVar;
use crate::search::construct::{Assignment, Decisions};
use crate::search::partial::{End, Partial};
use crate::search::portfolio::Shared;
use crate::store::Outcome;
use crate::tuning::{PROPAGATION_STEPS, SAMPLED_RISES, TICKS_PER_CONSTRAINT};

#[derive(Clone, Copy, Debug)]
pub(super) struct Kind {
    pub(super) moves: Move,
    /// Whether it moves only choices, and every quantity follows.
    pub(super) is_floating: bool,
}

pub(super) struct Walk<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    decisions: &'s Decisions,
    /// It holds the current solution between moves.
    pub(super) partial: Partial<'a>,
    pub(super) current: Assignment,
    pub(super) rng: Rng,
    /// What the last moves to worse solutions would have added to the cost.
    pub(super) rises: VecDeque<Int>,
}

impl<'s, 'a, 'p> Walk<'s, 'a, 'p> {
    pub(super) fn new(shared: &'s Shared<'a, 'p>, solution: &Assignment, rng: Rng) -> Self {
        let mut partial = Partial::new(shared.base, shared.cost);
        partial.load(&solution.values);
        Self {
            shared,
            decisions: shared.decisions(solution),
            partial,
            current: solution.clone(),
            rng,
            rises: VecDeque::new(),
        }
    }

    /// The kinds of move that the problem has the variables for.
    pub(super) fn kinds(&self) -> impl Iterator<Item = Kind> {
        let [all, choices] =
            [&self.decisions.all, &self.decisions.choices].map(|own| own.members.len());
        let has_circuit = !self.shared.variables().circuits.is_empty();
        let moves = [Move::Exchange, Move::Nudge].into_iter();
        let moves = moves.chain(has_circuit.then_some(Move::Reroute));
        let kinds =
            moves.flat_map(|moves| [true, false].map(|is_floating| Kind { moves, is_floating }));
        kinds.filter(move |kind| match kind.is_floating {
            true => choices > 0 && choices < all,
            false => all > 0,
        })
    }

    pub(super) fn go_to(&mut self, solution: &Assignment) {
        self.partial.load(&solution.values);
        self.current = solution.clone();
    }

    /// Tries moves until one adds no more to the cost than the temperature allows, or the effort has
    /// reached `end`. Before it takes the move, it shows `leaves` the solution and the new cost.
    pub(super) fn step(
        &mut self,
        kind: Kind,
        temperature: f64,
        end: u64,
        leaves: impl FnOnce(&Assignment, Int),
    ) {
        let whole = self.partial.mark();
        let mut freed = Vec::new();
        if kind.is_floating {
            let quantities = self.decisions.quantities().collect();
            freed = self.decisions.release(quantities, &mut self.partial, false);
            // The solution is still among the values, so this does not fail.
            let _ = self.partial.evaluate();
        }
        let floating = self.partial.mark();
        let moved = loop {
            let rise = -temperature * (1.0 - self.rng.f64()).ln();
            match self.try_move(kind, self.current.cost.saturating_add(rise as Int)) {
                Some(moved) => break moved,
                None if self.partial.effort >= end => return self.partial.undo(whole),
                None => self.partial.undo(floating),
            }
        };
        leaves(&self.current, self.partial.least_cost());
        for var in freed.into_iter().chain(moved) {
            self.current.values[var.index()] = self.partial.domain(var).min();
        }
        self.current.cost = self.partial.least_cost();
        self.partial.commit();
    }

    /// The variables that may have changed, if the result is another solution, of at most this cost.
    fn try_move(&mut self, kind: Kind, most: Int) -> Option<Vec<IntVar>> {
        self.partial.effort += TICKS_PER_CONSTRAINT;
        let draw = Draw {
            csp: self.shared.base,
            variables: self.shared.variables(),
            pool: match kind.is_floating {
                true => &self.decisions.choices,
                false => &self.decisions.all,
            },
            from: &self.current,
            rng: &mut self.rng,
        };
        let changes = draw.of(kind.moves)?;
        let changed = changes.iter().map(|change| change.0).collect();
        let freed = self.decisions.release(changed, &mut self.partial, false);
        self.apply(kind.moves, &changes).ok()?;
        if self.partial.least_cost() <= most {
            self.settle_the_rest().ok()?;
        }
        let cost = self.partial.least_cost();
        if cost > self.current.cost {
            self.rises.truncate(SAMPLED_RISES);
            self.rises.push_front(cost - self.current.cost);
        }
        let differs =
            |&(var, _): &(IntVar, Int)| self.partial.domain(var).min() != self.current.value(var);
        (cost <= most && changes.iter().any(differs)).then_some(freed)
    }

    /// A variable that is nudged goes on to the next value at which it fits.
    fn apply(&mut self, moves: Move, changes: &[(IntVar, Int)]) -> Outcome {
        let partial = &mut self.partial;
        for &(var, value) in changes {
            if moves == Move::Nudge {
                let (side, end) = match self.rng.bool() {
                    true => (Domain::at_least(value), End::Low),
                    false => (Domain::at_most(value), End::High),
                };
                partial.restrict(var, &side)?;
                partial.place(var, end, 0)?;
            } else {
                partial.fix(var, value)?;
            }
        }
        partial.evaluate()
    }

    /// The times go first, in their old order, and then the costs, from the dearest.
    fn settle_the_rest(&mut self) -> Outcome {
        let partial = &mut self.partial;
        partial.propagate_open(PROPAGATION_STEPS)?;
        let mut open = Vec::from_iter(partial.open());
        open.sort_by_key(|var| match self.decisions.times.places.contains_key(var) {
            true => (0, self.current.value(*var), *var),
            false => (1, -partial.price(*var).abs(), *var),
        });
        open.into_iter().try_for_each(|var| partial.settle(var))
    }
}
