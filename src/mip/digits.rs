//! Splits large numbers into digits, so that a solver that works in floating point can be given them.
//!
//! A solver takes 0.000001 for the integer 0, and a coefficient of millions makes a whole unit of
//! that. So a row with such coefficients becomes a row for each decimal digit group, and integer
//! carries join them, as in written addition. The solutions stay the same.

use num_integer::Integer;

use super::{Column, Meaning, Mip, Row};
use crate::base::domain::Int;
use crate::csp::{Expr, IntVar};
use crate::model::Origin;
use crate::tuning::{DIGIT_BASE, MAX_WRITTEN_COEFFICIENT, MAX_WRITTEN_VALUE};

impl Mip {
    /// The least and the greatest value of a sum of columns.
    pub(super) fn range(&self, addends: &[(Int, IntVar)]) -> (Int, Int) {
        addends.iter().fold((0, 0), |(low, high), &(factor, at)| {
            let column = &self.columns[at.index()];
            let ends = (factor * column.low, factor * column.high);
            (low + ends.0.min(ends.1), high + ends.0.max(ends.1))
        })
    }

    /// Replaces each column that has large values by the digits of its distance from its lower bound.
    /// Gives, for each new column, the position of the old one, and the digit's weight if it is one.
    pub(super) fn split_columns(&mut self) -> Vec<(usize, Option<Int>)> {
        let (mut sources, mut values, mut tops) = (Vec::new(), Vec::new(), Vec::new());
        for (position, column) in std::mem::take(&mut self.columns).into_iter().enumerate() {
            if column.low.abs().max(column.high.abs()) <= MAX_WRITTEN_VALUE {
                values.push(Expr::from(IntVar::new(self.columns.len())));
                self.columns.push(column);
                sources.push((position, None));
                continue;
            }
            let width = column.high - column.low;
            let mut value = Expr::from(column.low);
            let weights = std::iter::successors(Some(1), |weight| DIGIT_BASE.checked_mul(*weight));
            for weight in weights.take_while(|&weight| weight <= width) {
                let high = (width / weight).min(DIGIT_BASE - 1);
                let digit = self.add_column(0, high, column.origin);
                value.addends.push((weight, digit));
                sources.push((position, Some(weight)));
            }
            if self.range(&value.addends).1 > width {
                tops.push(Row {
                    addends: value.addends.to_vec(),
                    is_equation: false,
                    bound: width,
                    origin: column.origin,
                });
            }
            values.push(value);
        }
        let replaced = |addends: &[(Int, IntVar)], offset: Int| {
            let mut total = Expr::from(offset);
            for &(coefficient, column) in addends {
                total.push(coefficient, &values[column.index()]);
            }
            total
        };
        for row in &mut self.rows {
            let Expr { addends, offset } = replaced(&row.addends, -row.bound);
            (row.addends, row.bound) = (addends.into_vec(), -offset);
        }
        for sum in self.readouts.iter_mut().chain([&mut self.cost]) {
            *sum = replaced(&sum.addends, sum.offset);
        }
        self.rows.extend(tops);
        sources
    }

    /// Adds a column for each carry.
    pub(super) fn split_rows(&mut self) {
        let exceeds = |row: &Row, most| row.addends.iter().any(|addend| addend.0.abs() > most);
        for mut row in std::mem::take(&mut self.rows) {
            if exceeds(&row, MAX_WRITTEN_COEFFICIENT) {
                while exceeds(&row, DIGIT_BASE) {
                    row = self.split_off_last_digit(row);
                }
            }
            // Past these, the size of the bound makes no difference.
            let (low, high) = self.range(&row.addends);
            row.bound = row.bound.clamp(low - 1, high + 1);
            self.rows.push(row);
        }
    }

    /// Adds the row of the last digits, and gives that of the others.
    fn split_off_last_digit(&mut self, row: Row) -> Row {
        let part = |digits: fn(Int) -> Int| {
            let addends = row.addends.iter().map(|own| (digits(own.0), own.1));
            Row {
                addends: addends.filter(|addend| addend.0 != 0).collect(),
                bound: digits(row.bound),
                ..row
            }
        };
        let mut last = part(|number| number % DIGIT_BASE);
        let mut rest = part(|number| number / DIGIT_BASE);
        let (low, high) = self.range(&last.addends);
        let [low, high] =
            [low, high].map(|end| Integer::div_ceil(&(end - last.bound), &DIGIT_BASE));
        if low == high {
            (last.bound, rest.bound) = (last.bound + low * DIGIT_BASE, rest.bound - low);
        } else {
            let carry = self.add_column(low, high, row.origin);
            last.addends.push((-DIGIT_BASE, carry));
            rest.addends.push((1, carry));
        }
        // With a fixed carry, an inequality over the last digits always holds.
        if low < high || row.is_equation && (last.bound != 0 || !last.addends.is_empty()) {
            self.rows.push(last);
        }
        rest
    }

    pub(super) fn add_column(&mut self, low: Int, high: Int, origin: Origin) -> IntVar {
        self.columns.push(Column {
            low,
            high,
            meaning: Meaning::Helper,
            origin,
        });
        IntVar::new(self.columns.len() - 1)
    }
}
