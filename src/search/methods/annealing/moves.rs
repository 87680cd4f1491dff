//! Draws a move: new values for a few variables, which may or may not lead to a solution.

use fastrand::Rng;

use crate::base::domain::{Domain, Int};
use crate::csp::{Csp, IntVar, View};
use crate::search::construct::{Assignment, Pool, Variables};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// One variable takes another value, mostly a near one.
    Nudge,
    /// Two stretches of an array change places, or one is reversed or rotated.
    Exchange,
    /// The same along a circuit, so as to use a cheap arc: 2-opt, or-opt and cross-exchange.
    Reroute,
}

pub(super) struct Draw<'a> {
    pub(super) csp: &'a Csp,
    pub(super) variables: &'a Variables,
    pub(super) pool: &'a Pool,
    pub(super) from: &'a Assignment,
    pub(super) rng: &'a mut Rng,
}

impl Draw<'_> {
    /// The variables that change, with their new values. `None` if there is none, or a domain lacks a value.
    pub(super) fn of(mut self, kind: Move) -> Option<Vec<(IntVar, Int)>> {
        let place = self.rng.usize(..self.pool.members.len());
        let mut changes = match kind {
            Move::Nudge => {
                let var = self.pool.members[place];
                vec![(var, self.near(var)?)]
            }
            Move::Exchange => self.exchanged(&self.pool.members[self.pool.family_of(place)])?,
            Move::Reroute => self.rerouted()?,
        };
        changes.retain(|&(var, value)| self.from.value(var) != value);
        let is_possible = |&(var, value): &(IntVar, Int)| self.csp.domain(var).contains(value);
        (!changes.is_empty() && changes.iter().all(is_possible)).then_some(changes)
    }

    /// A length from 1 to `most`. The short ones are the likeliest.
    fn stretch(&mut self, most: usize) -> usize {
        (((most + 1) as f64).powf(self.rng.f64().powi(2)) as usize).clamp(1, most)
    }

    /// A value on either side of the variable's, if there is one at the distance that is drawn.
    fn near(&mut self, var: IntVar) -> Option<Int> {
        let (domain, value): (&Domain, _) = (self.csp.domain(var), self.from.value(var));
        let distance = ((domain.max() - domain.min() + 1) as f64).powf(self.rng.f64()) as Int;
        let above = domain.next_from(value + distance);
        let below = domain.last_until(value - distance);
        match self.rng.bool() {
            true => above.or(below),
            false => below.or(above),
        }
    }

    fn exchanged(&mut self, family: &[IntVar]) -> Option<Vec<(IntVar, Int)>> {
        (family.len() > 1).then_some(())?;
        let way = self.rng.u8(..6);
        let distance = match way {
            0..3 => self.rng.usize(1..family.len()),
            _ => self.stretch(family.len() - 1),
        };
        let first = self.rng.usize(..family.len() - distance);
        let second = first + distance;
        let value = |at: usize| self.from.value(family[at]);
        if way < 4 {
            let length = match way {
                0 | 1 => 1,
                _ => self.stretch(distance.min(family.len() - second)),
            };
            let pairs = (first..).zip(second..).take(length);
            let both = pairs.flat_map(|(a, b)| [(family[a], value(b)), (family[b], value(a))]);
            return Some(both.collect());
        }
        let mut values = Vec::from_iter((first..=second).map(value));
        match (way, self.rng.bool()) {
            (4, _) => values.reverse(),
            (_, true) => values.rotate_left(1),
            (_, false) => values.rotate_right(1),
        }
        Some(family[first..].iter().copied().zip(values).collect())
    }

    /// New successors, with which a node goes on to one of its cheapest.
    fn rerouted(&mut self) -> Option<Vec<(IntVar, Int)>> {
        let (variables, from) = (self.variables, self.from);
        let successors = self.rng.choice(&variables.circuits)?;
        let next = |&node: &usize| from.sum(&successors[node]) as usize;
        let first = self.rng.choice(0..successors.len())?;
        let onward = |node: &usize| Some(next(node)).filter(|&node| node != first);
        let mut tour = Vec::from_iter(std::iter::successors(Some(first), onward));

        let view @ View { var, .. } = successors[first].view()?;
        let target = match variables.cheapest.get(&var) {
            Some(values) => values[(self.rng.f64().powi(4) * values.len() as f64) as usize],
            None => self.near(var)?,
        };
        let target = view.apply(target) as usize;
        let at = tour.iter().position(|&node| node == target);
        let at = at.filter(|&at| at > 1)?;
        match self.rng.u8(..4) {
            0 => tour[1..=at].reverse(),
            way => {
                let brought = self.stretch(tour.len() - at);
                let sent = if way == 1 { 0 } else { self.stretch(at - 1) };
                tour[1..at + brought].rotate_right(brought);
                tour[1 + brought..at + brought].rotate_left(sent);
            }
        }
        let arcs = tour.iter().zip(tour.iter().cycle().skip(1));
        let new = arcs.filter(|arc| next(arc.0) != *arc.1);
        new.map(|(&node, &following)| {
            let view = successors[node].view()?;
            Some((view.var, view.invert(following as Int)?))
        })
        .collect()
    }
}
