//! Chooses the variable to split on, by what its earlier splits have brought (Bénichou and others, 1971).

use rustc_hash::FxHashMap;

use crate::base::domain::{Domain, Int};
use crate::csp::{Csp, IntVar};
use crate::tuning::{FIRST_GAINS, LEAST_GAIN, WHOLE_TOLERANCE};

/// One side of a split.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) var: IntVar,
    is_up: bool,
    /// The greatest value of the lower side.
    below: Int,
    /// From the relaxation's value.
    distance: f64,
}

impl Side {
    pub(super) fn values(self) -> Domain {
        match self.is_up {
            true => Domain::at_least(self.below + 1),
            false => Domain::at_most(self.below),
        }
    }
}

/// The floor's rises for each unit of distance: their total, and how many they are.
#[derive(Default)]
pub(super) struct Gains {
    each: FxHashMap<(IntVar, bool), (f64, f64)>,
    all: (f64, f64),
}

impl Gains {
    pub(super) fn note(&mut self, side: Side, rise: Int) {
        let own = self.each.entry((side.var, side.is_up)).or_default();
        for total in [own, &mut self.all] {
            *total = (total.0 + rise as f64 / side.distance, total.1 + 1.0);
        }
    }

    /// Of the variables that the point has between two values, the one whose sides both promise most.
    pub(super) fn choose(&self, csp: &Csp, point: &[(IntVar, f64)]) -> Option<[Side; 2]> {
        let splits = point.iter().filter_map(|&(var, value)| {
            let (domain, below) = (csp.domain(var), value.floor() as Int);
            let part = value - value.floor();
            let sides = [(false, part), (true, 1.0 - part)].map(|(is_up, distance)| Side {
                var,
                is_up,
                below,
                distance,
            });
            let is_inside = domain.min() <= below && below < domain.max();
            (is_inside && part.min(1.0 - part) > WHOLE_TOLERANCE).then_some(sides)
        });
        let usual = (self.all.0 + 1.0) / (self.all.1 + 1.0);
        let promise = |side: &Side| {
            let first = usual * FIRST_GAINS[usize::from(csp.domain(side.var).size() > 2)];
            let known = self.each.get(&(side.var, side.is_up));
            (known.map_or(first, |own| own.0 / own.1) * side.distance).max(usual * LEAST_GAIN)
        };
        let score = |sides: &[Side; 2]| sides.iter().map(promise).product::<f64>();
        splits.max_by(|a, b| score(a).total_cmp(&score(b)))
    }
}
