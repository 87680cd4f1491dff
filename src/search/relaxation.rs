//! What the linear relaxation says of the cost, worked out in integers.
//!
//! An LP solver's duals are floating-point numbers, and may be wrong. But the cost plus any multiples
//! of the rows, with the right signs, is never above the cost. So the duals are rounded, that sum is
//! taken exactly, and its least value is a true lower bound (Neumaier and Shcherbina, 2004).
//! A bound on the cost then leaves the sum little room, which clause learning could never find out.

#![cfg_attr(
    not(feature = "highs"),
    expect(dead_code, reason = "only the linked HiGHS makes one")
)]

use crate::base::domain::{Int, MAX_MAGNITUDE, ceil_div};
use crate::csp::{Csp, Expr, Folded, IntVar, Literal, Relation, add_product};
use crate::mip::{Meaning, Mip};
use crate::tuning::{RELAXED_ROOM, RELAXED_SHARE};

/// The duals are rounded to whole multiples of one over this.
const SCALE: Int = 1 << 32;

pub(super) struct Relaxation {
    /// For each variable of the normal form, its reduced cost times [`SCALE`].
    reduced_costs: Vec<(Int, IntVar)>,
    /// [`SCALE`] times the lower bound.
    least: Int,
    /// Where the relaxation has each of those variables.
    pub(super) point: Vec<(IntVar, f64)>,
}

impl Relaxation {
    /// `duals` has a multiplier for each row, which is negative where an inequality binds.
    /// `None` if the numbers are too large.
    pub(super) fn new(program: &Mip, cost: &Expr, duals: &[f64], point: &[f64]) -> Option<Self> {
        let mut reduced = vec![0; program.columns.len()];
        let mut least = add_product(0, SCALE, cost.offset);
        for &(coefficient, column) in &cost.addends {
            reduced[column.index()] = add_product(0, SCALE, coefficient);
        }
        for (row, dual) in program.rows.iter().zip(duals) {
            let factor = (-dual * SCALE as f64).round() as Int;
            if factor > 0 || (factor < 0 && row.is_equation) {
                least = add_product(least, factor, -row.bound);
                for &(coefficient, column) in &row.addends {
                    let own = &mut reduced[column.index()];
                    *own = add_product(*own, factor, coefficient);
                }
            }
        }
        let mut relaxation = Self {
            reduced_costs: Vec::new(),
            least,
            point: Vec::new(),
        };
        for ((column, reduced), &value) in program.columns.iter().zip(reduced).zip(point) {
            let cheap_end = if reduced > 0 { column.low } else { column.high };
            relaxation.least = add_product(relaxation.least, reduced, cheap_end);
            if let Meaning::Integer(var) = column.meaning {
                relaxation.point.push((var, value));
                (relaxation.reduced_costs).extend((reduced != 0).then_some((reduced, var)));
            }
        }
        (relaxation.least.abs() <= MAX_MAGNITUDE).then_some(relaxation)
    }

    /// No solution costs less.
    pub(super) fn lower_bound(&self) -> Int {
        ceil_div(self.least, SCALE)
    }

    /// A sum that rises wherever a variable leaves the end at which the relaxation has it.
    pub(super) fn reduced_costs(&self) -> Expr {
        Expr {
            addends: self.reduced_costs[..].into(),
            offset: 0,
        }
    }

    /// What holds in the solutions that cost at most this, with small weights, if it says much.
    pub(super) fn if_tight(&self, csp: &Csp, cost: Int) -> Option<Folded> {
        let scaled = cost.saturating_mul(SCALE);
        let room = scaled.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE) - self.least;
        if room < 0 {
            return Some(Folded::Settled(false));
        }
        let unit = (room / RELAXED_ROOM).max(1);
        let weigh =
            |&(c, var): &(Int, IntVar)| (c.signum() * (c.abs() / unit).min(room / unit + 1), var);
        let addends = Vec::from_iter(self.reduced_costs.iter().map(weigh));
        let (low, high) = csp.sum_bounds(&addends);
        let is_tight = scaled <= MAX_MAGNITUDE && room / unit * RELAXED_SHARE <= high - low;
        is_tight.then(|| Literal::linear(addends, Relation::Le, low + room / unit))
    }
}

/// The rows that a ray of duals shows to have no solution together, if it does so exactly (Farkas).
pub(super) fn refuted_rows(program: &Mip, ray: &[f64]) -> Option<Vec<usize>> {
    let greatest = ray.iter().fold(0.0, |most: f64, dual| most.max(dual.abs()));
    let duals = Vec::from_iter(ray.iter().map(|dual| dual / greatest));
    let point = vec![0.0; program.columns.len()];
    let relaxation = Relaxation::new(program, &0.into(), &duals, &point)?;
    let is_used = |&row: &usize| (duals[row] * SCALE as f64).round() != 0.0;
    (relaxation.least > 0).then(|| (0..duals.len()).filter(is_used).collect())
}
