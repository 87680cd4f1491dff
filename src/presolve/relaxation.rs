//! A Lagrangian bound on the cost: the cost plus multiples of the linear constraints.
//!
//! Clause learning cannot add inequalities. This sum is never above the cost, and its least value
//! is about that of the linear relaxation, so a bound on the cost leaves it little room.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::multipliers::{Limits, Row, multipliers};
use super::rows::connected;
use crate::base::domain::{Domain, Int, MAX_MAGNITUDE, ceil_div};
use crate::csp::{Csp, Expr, Folded, IntVar, Linear, Literal, Relation, merge_addends};
use crate::tuning::{
    IDLE_SHARE, MAX_IDLE_RESTARTS, MAX_RESTARTS, RELAXATION_STEPS, RELAXED_ROOM, RELAXED_SHARE,
    STEPS_PER_RESTART,
};

/// The multipliers are whole multiples of one over this.
const SCALE: Int = 1 << 24;

pub(crate) struct Relaxation {
    /// At most [`SCALE`] times the cost, in every solution.
    pub(crate) sum: Expr,
    /// The sum's least value.
    least: Int,
    /// About where the relaxation has each variable.
    pub(crate) point: Vec<(IntVar, f64)>,
    /// The entries that were visited.
    pub(crate) steps: usize,
}

impl Relaxation {
    /// `None` if the constraints do not raise the bound.
    pub(crate) fn new(csp: &Csp, cost: &Expr) -> Option<Self> {
        let relaxation = Self::toward(csp, cost, MAX_MAGNITUDE, MAX_RESTARTS)?;
        (relaxation.floor() > csp.expr_bounds(cost).0).then_some(relaxation)
    }

    /// The work ends early once the floor is above the bound. `None` if nothing leads to the cost,
    /// or the numbers are too large.
    pub(crate) fn toward(csp: &Csp, cost: &Expr, bound: Int, restarts: usize) -> Option<Self> {
        let constraints = connected(csp, cost);
        if constraints.is_empty() {
            return None;
        }
        let mut vars = IndexSet::<IntVar, FxBuildHasher>::default();
        let all = constraints.iter().flat_map(|linear| &linear.addends);
        vars.extend(
            cost.addends
                .iter()
                .chain(all.clone())
                .map(|addend| addend.1),
        );
        let steps = STEPS_PER_RESTART * (all.count() + vars.len());
        let entry = |&(coefficient, var): &(Int, IntVar)| {
            let domain = csp.domain(var);
            (
                vars.get_index_of(&var).unwrap_or(0),
                (coefficient * (domain.max() - domain.min())) as f64,
            )
        };
        let row = |linear: &Linear| {
            let at_least = linear
                .addends
                .iter()
                .map(|&(c, var)| c * csp.domain(var).min());
            Row {
                entries: linear.addends.iter().map(entry).collect(),
                bound: (linear.bound - at_least.sum::<Int>()) as f64,
                is_equation: linear.relation == Relation::Eq,
            }
        };
        let mut costs = vec![0.0; vars.len()];
        cost.addends
            .iter()
            .map(entry)
            .for_each(|(at, own)| costs[at] = own);
        let at_least = cost
            .addends
            .iter()
            .map(|&(c, var)| c * csp.domain(var).min());
        let restarts = restarts.min(RELAXATION_STEPS / steps);
        let limits = Limits {
            restarts,
            patience: (RELAXATION_STEPS / IDLE_SHARE / steps).clamp(1, MAX_IDLE_RESTARTS),
            enough: (bound - cost.offset - at_least.sum::<Int>()) as f64,
        };
        let estimate = multipliers(&costs, &Vec::from_iter(constraints.iter().map(row)), limits);

        let mut sum = Expr::default();
        sum.push(SCALE, cost);
        for (linear, factor) in constraints.iter().zip(estimate.duals) {
            let factor = (factor * SCALE as f64) as Int;
            if factor > 0 || (factor < 0 && linear.relation == Relation::Eq) {
                let (addends, offset) = (linear.addends[..].into(), -linear.bound);
                sum.push(factor, &Expr { addends, offset });
            }
        }
        if csp.reach(&sum.addends, sum.offset) > MAX_MAGNITUDE {
            return None;
        }
        let mut addends = sum.addends.into_vec();
        merge_addends(&mut addends);
        sum.addends = addends.into();
        let value = |(var, part): (IntVar, f64)| {
            let (low, high) = csp.bounds(var.into());
            (var, low as f64 + part * (high - low) as f64)
        };
        Some(Self {
            least: csp.expr_bounds(&sum).0,
            sum,
            point: vars.into_iter().zip(estimate.primals).map(value).collect(),
            steps: steps * estimate.restarts,
        })
    }

    /// No solution costs less.
    pub(crate) fn floor(&self) -> Int {
        ceil_div(self.least, SCALE)
    }

    /// What holds in the solutions that cost at most this, with small weights, if it says much.
    pub(crate) fn if_tight(&self, csp: &Csp, cost: Int) -> Option<Folded> {
        let room = self.room(cost);
        if room < 0 {
            return Some(Err(false));
        }
        let unit = (room / RELAXED_ROOM).max(1);
        let weigh =
            |&(c, var): &(Int, IntVar)| (c.signum() * (c.abs() / unit).min(room / unit + 1), var);
        let addends = Vec::from_iter(self.sum.addends.iter().map(weigh));
        let (low, high) = csp.sum_bounds(&addends);
        (room / unit * RELAXED_SHARE <= high - low)
            .then(|| Literal::linear(addends, Relation::Le, low + room / unit))
    }

    /// The narrower bounds of the variables in the solutions that cost at most this, which is not
    /// below the floor.
    pub(crate) fn bounds(&self, csp: &Csp, cost: Int) -> impl Iterator<Item = (IntVar, Domain)> {
        let room = self.room(cost);
        self.sum.addends.iter().filter_map(move |&(c, var)| {
            let ((low, high), reach) = (csp.bounds(var.into()), room / c.abs());
            (reach < high - low).then(|| match c {
                1.. => (var, Domain::at_most(low + reach)),
                _ => (var, Domain::at_least(high - reach)),
            })
        })
    }

    fn room(&self, cost: Int) -> Int {
        let scaled = cost.saturating_mul(SCALE);
        scaled.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE) - self.least
    }
}

/// What holds in each solution whose cost is at most the bound, and in no other.
pub(crate) fn within(
    csp: &Csp,
    cost: &Expr,
    relaxation: Option<&Relaxation>,
    bound: Int,
) -> impl Iterator<Item = Folded> + use<> {
    let exact = Literal::linear(cost.addends.to_vec(), Relation::Le, bound - cost.offset);
    let relaxed = relaxation.and_then(|relaxation| relaxation.if_tight(csp, bound));
    relaxed.into_iter().chain([exact])
}
