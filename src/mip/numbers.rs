//! Where a program meets floating point: rounding a solver's columns, and whether its claims count.

use super::Mip;
use crate::base::domain::Int;
use crate::csp::IntVar;
use crate::tuning::{MAX_TRUSTED_COEFFICIENT, MAX_TRUSTED_SUM};

impl Mip {
    /// Whether its numbers are so small that a solver's tolerances do not decide what it claims:
    /// that there is no solution, or no better one.
    pub(crate) fn is_well_scaled(&self) -> bool {
        let is_small = |addends: &[(Int, IntVar)]| {
            let reach = addends.iter().map(|&(coefficient, column)| {
                let column = &self.columns[column.index()];
                coefficient.abs() * column.low.abs().max(column.high.abs())
            });
            addends
                .iter()
                .all(|addend| addend.0.abs() <= MAX_TRUSTED_COEFFICIENT)
                && reach.sum::<Int>() <= MAX_TRUSTED_SUM
        };
        is_small(&self.cost.addends) && self.rows.iter().all(|row| is_small(&row.addends))
    }

    /// The values of the declared variables and the cost, if the nearest integers to a solver's
    /// columns satisfy the program exactly.
    #[cfg(feature = "highs")]
    pub(crate) fn rounded(&self, columns: &[f64]) -> Option<(Vec<Int>, Int)> {
        let values = Vec::from_iter(columns.iter().map(|value| value.round() as Int));
        let mut pairs = self.columns.iter().zip(&values);
        let is_within = pairs.all(|(column, value)| (column.low..=column.high).contains(value));
        let total = |addends: &[(Int, IntVar)]| -> Int {
            addends
                .iter()
                .map(|&(c, column)| c * values[column.index()])
                .sum()
        };
        let holds = is_within
            && values.len() == self.columns.len()
            && self.rows.iter().all(|row| {
                let total = total(&row.addends);
                total == row.bound || total < row.bound && !row.is_equation
            });
        holds.then(|| {
            let readouts = self.readouts.iter();
            let declared = readouts.map(|readout| readout.offset + total(&readout.addends));
            (
                declared.collect(),
                self.cost.offset + total(&self.cost.addends),
            )
        })
    }
}
