//! The ways to choose the variables that a neighbourhood frees, so that they belong together.

use std::ops::Range;

use fastrand::Rng;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::base::domain::Int;
use crate::csp::{Expr, IntVar};
use crate::search::construct::{Assignment, Decisions, Pool};
use crate::search::partial::Partial;
use crate::search::portfolio::Shared;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Scattered,
    /// The same stretches of each array.
    Slice,
    /// They share constraints.
    Linked,
    /// They share constraints with a costly addend.
    Costly,
    /// Their values are near each other, as in a window of time.
    Window,
    /// They take a few of the values, as the items in a few bins do.
    Classes,
    /// One has a value that would be cheap for another, as neighbouring stops of routes do.
    Rivals,
    /// The linear relaxation has them elsewhere, or is least sure of them.
    Doubtful,
}

/// One choice of variables.
pub(super) struct Draw<'d> {
    pub(super) pool: &'d Pool,
    pub(super) decisions: &'d Decisions,
    pub(super) solution: &'d Assignment,
    pub(super) partial: &'d Partial<'d>,
    pub(super) rng: &'d mut Rng,
    /// About how many to free. It is less than the pool's size.
    pub(super) count: usize,
    pub(super) freed: IndexSet<IntVar, FxBuildHasher>,
}

impl Draw<'_> {
    pub(super) fn of(mut self, shape: Shape, shared: &Shared) -> Vec<IntVar> {
        let total = self.pool.members.len();
        match shape {
            Shape::Scattered => {
                while self.freed.len() < self.count {
                    let place = self.rng.usize(..total);
                    self.free(place);
                }
            }
            Shape::Slice => {
                let pieces = self.rng.usize(1..=4);
                (0..pieces).for_each(|_| self.free_stretch(self.count.div_ceil(pieces)));
            }
            Shape::Linked => self.spread(|draw| draw.pool.members[draw.rng.usize(..total)]),
            Shape::Costly => self.spread(|draw| draw.costly_addend(shared)),
            Shape::Window | Shape::Classes => self.free_by_value(shape),
            Shape::Rivals => self.free_rivals(shared),
            Shape::Doubtful => self.free_doubtful(shared),
        }
        self.freed.into_iter().collect()
    }

    fn free(&mut self, place: usize) {
        self.freed.insert(self.pool.members[place]);
    }

    /// A family, with odds by its size.
    fn family(&mut self) -> Range<usize> {
        self.pool
            .family_of(self.rng.usize(..self.pool.members.len()))
    }

    /// `count` is a share of all the variables, which is taken of each family.
    fn free_stretch(&mut self, count: usize) {
        let pool = self.pool;
        let total = pool.members.len();
        let start = self.rng.usize(..total);
        let whole = std::slice::from_ref(&(0..total)).to_vec();
        for family in if pool.families.len() > count {
            &whole
        } else {
            &pool.families
        } {
            let first = start * family.len() / total;
            for step in 0..(count * family.len()).div_ceil(total) {
                self.free(family.start + (first + step) % family.len());
            }
        }
    }

    /// The dearest of a few.
    fn costly_addend(&mut self, shared: &Shared) -> IntVar {
        let paid = |&(price, var): &(Int, IntVar)| {
            price * self.solution.value(var) - shared.base.sum_bounds(&[(price, var)]).0
        };
        let few = std::iter::from_fn(|| self.rng.choice(&shared.cost.addends).copied());
        let dearest = few.take(8).max_by_key(paid);
        dearest.map_or(self.pool.members[0], |addend| addend.1)
    }

    /// Walks from variable to variable along constraints, and takes a new seed when it is stuck.
    fn spread(&mut self, mut seed: impl FnMut(&mut Self) -> IntVar) {
        let mut reached = Vec::<IntVar>::new();
        let mut seen = FxHashSet::default();
        let mut idle = usize::MAX;
        for _ in 0..200 * self.count {
            let next = if idle < 8 + 2 * reached.len().min(50) {
                let from = reached[self.rng.usize(..reached.len())];
                let index = self.rng.choice(self.partial.constraints_on(from));
                index.and_then(|&index| self.rng.choice(&self.decisions.scopes[index]).copied())
            } else {
                idle = 0;
                Some(seed(self))
            };
            let Some(var) = next.filter(|&var| seen.insert(var)) else {
                idle += 1;
                continue;
            };
            reached.push(var);
            idle = 0;
            if self.pool.places.contains_key(&var)
                && self.freed.insert(var)
                && self.freed.len() >= self.count
            {
                return;
            }
        }
    }

    /// Within one family. What is declared for the same things goes along, and of the rest a random share.
    fn free_by_value(&mut self, shape: Shape) {
        let pool = self.pool;
        let family = self.family();
        let value = |place: usize| self.solution.value(pool.members[place]);
        let pivot = value(self.rng.usize(family.clone()));
        let salt = self.rng.u64(..);
        let mut places = Vec::from_iter(family.clone().map(|place| {
            let key = match shape {
                Shape::Window => value(place).abs_diff(pivot),
                _ => Rng::with_seed(value(place) as u64 ^ salt).u64(..).into(),
            };
            (key, self.rng.u32(..), place - family.start)
        }));
        let share = |family: &Range<usize>| self.count * family.len() / pool.members.len();
        let count = share(&family).min(places.len() - 1);
        places.select_nth_unstable(count);
        let (like, unlike): (Vec<_>, Vec<_>) = pool
            .families
            .iter()
            .partition(|other| other.len() == family.len());
        let random = Vec::from_iter(unlike.into_iter().map(|other| (other, share(other))));
        for other in like
            .into_iter()
            .filter(|&other| *other == family || family.len() > 2)
        {
            (places[..=count].iter()).for_each(|place| self.free(other.start + place.2));
        }
        for (other, count) in random {
            (0..count).for_each(|_| {
                let place = self.rng.usize(other.clone());
                self.free(place);
            });
        }
    }

    /// Frees a variable, then the one that holds a value which it would like, and so on. In a circuit
    /// a node can move only if the arcs into it and out of it are both free.
    fn free_rivals(&mut self, shared: &Shared) {
        let variables = shared.variables();
        let pool = self.pool;
        let family = &pool.members[self.family()];
        let mut holders = FxHashMap::<Int, Vec<IntVar>>::default();
        for &var in family {
            holders
                .entry(self.solution.value(var))
                .or_default()
                .push(var);
        }
        let mut entering = FxHashMap::default();
        for nodes in &variables.circuits {
            for view in nodes.iter().filter_map(Expr::view) {
                let next = nodes[view.apply(self.solution.value(view.var)) as usize].view();
                entering.extend(next.map(|next| (next.var, view.var)));
            }
        }
        self.freed.insert(family[self.rng.usize(..family.len())]);
        for _ in 0..20 * self.count {
            if self.freed.len() >= self.count {
                break;
            }
            let var = self.freed[self.rng.usize(..self.freed.len())];
            let values = variables.cheapest.get(&var).map_or(&[][..], Vec::as_slice);
            let rank = (self.rng.f64().powi(3) * values.len().min(2 * self.count) as f64) as usize;
            let wanted = values.get(rank).and_then(|value| holders.get(value));
            let rival = match wanted.and_then(|rivals| self.rng.choice(rivals)) {
                Some(&rival) => rival,
                None => family[self.rng.usize(..family.len())],
            };
            let before = entering
                .get(&var)
                .filter(|own| pool.places.contains_key(own));
            self.freed.extend(before.into_iter().chain([&rival]));
        }
    }

    /// Those that are not where the relaxation has them come first (Danna, Rothberg and Le Pape, 2005).
    fn free_doubtful(&mut self, shared: &Shared) {
        let Some(relaxation) = shared.relaxation.get() else {
            return;
        };
        let mut sureness = vec![0.0; self.pool.members.len()];
        for (weight, var) in relaxation.reduced_costs().addends {
            if let Some(&place) = self.pool.places.get(&var) {
                sureness[place] = weight.abs() as f64;
            }
        }
        let usual = 1.0 + sureness.iter().sum::<f64>() / sureness.len() as f64;
        let blur = usual * self.rng.f64().powi(4) / 4.0;
        let discount = self.rng.f64().powi(2);
        let mut keys = Vec::from_iter(
            sureness
                .iter()
                .map(|own| (own + blur) * (self.rng.f64() + 0.1)),
        );
        for &(var, value) in &relaxation.point {
            let differs = (value - self.solution.value(var) as f64).abs() > 0.01;
            if let Some(&place) = self.pool.places.get(&var).filter(|_| differs) {
                keys[place] *= discount;
            }
        }
        let mut places = Vec::from_iter(keys.into_iter().map(f64::to_bits).zip(0..));
        places.select_nth_unstable(self.count);
        (places[..self.count].iter()).for_each(|place| self.free(place.1));
    }
}
