//! The tuples of a table as rows of value literals, and the ways to rewrite them.

use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::View;
use crate::encode::Encoder;
use crate::ground::Lit;
use crate::model::Table;

/// A tuple as the literals that match it. A cell that always matches is the true literal.
pub(super) type Row<'a> = &'a [Lit];

/// A row is copied and sorted before it is written, which takes the memory of this many literals
/// for each cell.
const COPIES: Int = 8;

pub(super) fn sorted_rows(cells: &[Lit], arity: usize) -> Vec<Row<'_>> {
    let mut rows: Vec<Row> = cells.chunks_exact(arity).collect();
    rows.sort_unstable();
    rows.dedup();
    rows
}

impl Encoder<'_> {
    /// The tuples that the arguments can match, without the fixed columns, and their number.
    pub(super) fn matching_literals(
        &mut self,
        table: &Table,
        args: &[View],
    ) -> Result<(Vec<Lit>, usize)> {
        let csp = self.csp;
        let varies: Vec<bool> = args.iter().map(|arg| self.size(arg.var) > 1).collect();
        let mut cells = Vec::new();
        let mut count = 0;
        for tuple in csp.live_tuples(table, args) {
            count += 1;
            for column in (0..args.len()).filter(|&column| varies[column]) {
                cells.push(match table.value(tuple[column]) {
                    Some(value) => self.view_equals(args[column], value)?,
                    None => Lit::TRUE,
                });
            }
        }
        Ok((cells, count))
    }

    /// How many whole tuples the rows match, each counted for each row that matches it.
    pub(super) fn matched(&self, rows: &[Row], columns: &[View]) -> Int {
        let each = rows.iter().map(|row| {
            let open = row.iter().zip(columns).filter(|cell| *cell.0 == Lit::TRUE);
            let sizes = open.map(|(_, column)| self.size(column.var));
            sizes.fold(1, Int::saturating_mul)
        });
        each.fold(0, Int::saturating_add)
    }

    /// The cells of the whole tuples that the rows match.
    pub(super) fn spelled_out(&mut self, rows: &[Row], columns: &[View]) -> Result<Vec<Lit>> {
        let arity = columns.len();
        let tuples = self.matched(rows, columns);
        self.reserve(tuples.saturating_mul(COPIES * arity as Int))?;
        let mut cells = rows.concat();
        for (index, column) in columns.iter().enumerate() {
            if rows.iter().any(|row| row[index] == Lit::TRUE) {
                let values = self.value_literals(column.var)?.lits;
                cells = filled(&cells, arity, index, &values);
            }
        }
        Ok(cells)
    }

    /// The cells of rows that match just what these do not. Each ends where it leaves them all.
    pub(super) fn complement(&mut self, rows: &[Row], columns: &[View]) -> Result<Vec<Lit>> {
        let mut values = Vec::new();
        for column in columns {
            values.push(self.value_literals(column.var)?.lits);
        }
        let mut cells = Vec::new();
        // Each prefix that is yet to be followed, with the rows that match it.
        let mut open = vec![(Vec::new(), rows.to_vec())];
        while let Some((prefix, mut rows)) = open.pop() {
            let column = prefix.len();
            let extended = |lit: Lit| prefix.iter().copied().chain([lit]);
            rows.sort_by_key(|row| row[column]);
            let (fixed, any) = rows.split_at(rows.partition_point(|row| row[column] != Lit::TRUE));
            let cases = match fixed {
                [] => &[Lit::TRUE],
                _ => &values[column][..],
            };
            for &lit in cases {
                let own = &fixed[fixed.partition_point(|row| row[column] < lit)..];
                let own = &own[..own.partition_point(|row| row[column] == lit)];
                if own.is_empty() && any.is_empty() {
                    let rest = std::iter::repeat(Lit::TRUE);
                    cells.extend(extended(lit).chain(rest).take(columns.len()));
                } else if column + 1 < columns.len() {
                    open.push((extended(lit).collect(), [own, any].concat()));
                }
            }
            self.reserve(COPIES * cells.len() as Int)?;
        }
        Ok(cells)
    }
}

/// The rows, with one for each of the values in place of one that leaves this column open.
fn filled(cells: &[Lit], arity: usize, column: usize, values: &[Lit]) -> Vec<Lit> {
    let mut filled = Vec::new();
    for row in cells.chunks_exact(arity) {
        let cases = match row[column] {
            Lit::TRUE => values,
            _ => &row[column..=column],
        };
        for value in cases {
            filled.extend(
                row[..column]
                    .iter()
                    .chain([value])
                    .chain(&row[column + 1..]),
            );
        }
    }
    filled
}
