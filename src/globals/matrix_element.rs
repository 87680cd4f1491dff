//! Element in a matrix: clauses against constants, a table for a matrix of constants, and
//! otherwise an element of the rows' elements.

use super::element::points_at;
use super::rules::Rules;
use crate::base::diagnostic::Result;
use crate::csp::{Builder, Conditions, Expr, Folded, Literal, Prop};
use crate::model::Comparison;
use crate::model::global::{Condition, MatrixElement, Rank};

impl MatrixElement<Expr> {
    /// Each row, column and value of a matrix of constants.
    fn cells(&self) -> Option<Vec<i64>> {
        let mut cells = Vec::new();
        for (i, row) in (0..).zip(&self.rows) {
            for (j, cell) in (0..).zip(row) {
                cells.extend([i, j, cell.constant()?.try_into().ok()?]);
            }
        }
        Some(cells)
    }
}

impl Rules for MatrixElement<Expr> {
    fn is_primitive(&self) -> bool {
        true
    }

    fn lower(&self, build: &mut Builder) -> Result<Prop> {
        let constant = match &self.condition {
            Condition::Compare(_, operand) => operand.constant().is_some(),
            Condition::Among { others, .. } => others.is_empty(),
        };
        if constant {
            let mut fits = Vec::new();
            for row in &self.rows {
                let cells = row.iter().map(|cell| build.meets(cell, &self.condition));
                let cells = cells.collect::<Result<Vec<_>>>()?;
                fits.push(points_at(&self.column, &cells, Rank::Any, build)?);
            }
            return points_at(&self.row, &fits, Rank::Any, build);
        }
        if let Condition::Compare(Comparison::Eq, value) = &self.condition
            && let Some(cells) = self.cells()
        {
            let table = Literal::Table {
                table: build.supports(3, cells),
                args: [&self.row, &self.column, value]
                    .map(|arg| build.name(arg))
                    .into(),
                positive: true,
            };
            return Ok(build.atom(Folded::Open(table)));
        }
        let mut parts = Conditions::new();
        let chosen = self
            .rows
            .iter()
            .map(|row| build.element(&self.column, row, &mut parts));
        let chosen = chosen.collect::<Result<Vec<_>>>()?;
        let cell = build.element(&self.row, &chosen, &mut parts)?;
        parts.push(build.meets(&cell, &self.condition)?);
        Ok(build.and(parts))
    }
}
