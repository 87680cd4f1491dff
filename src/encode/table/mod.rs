//! Tables, over the value literals of the values that they mention.
//!
//! - Supports: for each prefix, a clause of the values that may follow it; no helpers. With two
//!   columns that propagates fully (Gent, 2002).
//! - Conflicts: a clause for each forbidden tuple (Walsh, 2000).
//! - Tuples: a literal for each allowed tuple, which may leave columns open (Bacchus, 2007).
//! - A decision diagram.

mod diagram;
mod rows;

use std::cell::LazyCell;
use std::collections::BTreeMap;

use super::Encoder;
use super::choose::{Chosen, Subject, TableShape};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::options::{Encoding, Family};
use crate::csp::View;
use crate::ground::Lit;
use crate::model::Table;
use diagram::reduced_layers;
use rows::{Row, sorted_rows};

impl Encoder<'_> {
    pub(super) fn table(
        &mut self,
        mut unless: Lit,
        table: &Table,
        args: &[View],
        positive: bool,
    ) -> Result<()> {
        let supports = table.supports == positive;
        let columns: Vec<View> = args
            .iter()
            .copied()
            .filter(|arg| self.size(arg.var) > 1)
            .collect();
        let (mut cells, count) = self.matching_literals(table, args)?;
        if columns.is_empty() || count == 0 {
            self.emit([unless, Lit::constant(supports == (count > 0))]);
            return Ok(());
        }
        self.reserve(cells.len() as Int)?;
        let is_forced = self.csp.policy.forced(Family::Table, self.origin).is_some();
        if supports && !is_forced && cells.contains(&Lit::TRUE) {
            (unless, cells) = self.without_few_stars(unless, &cells, &columns)?;
        }
        let rows = sorted_rows(&cells, columns.len());
        let layers = LazyCell::new(|| reduced_layers(&rows));
        let shape = TableShape {
            columns: &columns,
            supports,
            rows: rows.len() as Int,
            is_short: cells.contains(&Lit::TRUE),
            edges: &|| layers.iter().flatten().map(Vec::len).sum::<usize>() as Int,
        };
        let chosen = self.plan.choose(Subject::Table(shape), self.origin);
        self.written_as(chosen, |encoder| match chosen.encoding {
            Encoding::Mdd if supports && !shape.is_short => {
                encoder.diagram(unless, &layers);
                Ok(())
            }
            _ => encoder.table_as(chosen, unless, &rows, &columns, supports),
        })
    }

    /// Short tuples are spelled out if that adds little. Or if they are few, the whole tuples are a
    /// table that holds unless a short one matches. Gives the new guard and cells.
    fn without_few_stars(
        &mut self,
        unless: Lit,
        cells: &[Lit],
        columns: &[View],
    ) -> Result<(Lit, Vec<Lit>)> {
        let rows = sorted_rows(cells, columns.len());
        let (short, whole): (Vec<Row>, Vec<Row>) =
            rows.iter().partition(|row| row.contains(&Lit::TRUE));
        let tuning = &self.plan.tuning;
        if self.matched(&rows, columns) <= tuning.spelled_tuples * rows.len() as Int {
            Ok((unless, self.spelled_out(&rows, columns)?))
        } else if whole.len() >= tuning.whole_tuples * short.len() {
            let matches = Vec::from_iter(short.iter().map(|row| self.and(row.iter().copied())));
            Ok((self.or(matches.into_iter().chain([unless])), whole.concat()))
        } else {
            Ok((unless, rows.concat()))
        }
    }

    /// First turns the rows into those that the encoding needs.
    fn table_as(
        &mut self,
        chosen: Chosen,
        unless: Lit,
        rows: &[Row],
        columns: &[View],
        supports: bool,
    ) -> Result<()> {
        let arity = columns.len();
        let is_short = || rows.iter().any(|row| row.contains(&Lit::TRUE));
        match chosen.encoding {
            Encoding::Conflicts if supports => {
                let cells = self.complement(rows, columns)?;
                self.conflicts(unless, &sorted_rows(&cells, arity));
            }
            Encoding::Conflicts => self.conflicts(unless, rows),
            _ if !supports => {
                let cells = self.complement(rows, columns)?;
                let cells = self.spelled_out(&sorted_rows(&cells, arity), columns)?;
                self.table_as(chosen, unless, &sorted_rows(&cells, arity), columns, true)?;
            }
            _ if rows.is_empty() => self.emit([unless]),
            Encoding::Tuples => self.tuple_literals(unless, rows),
            _ if is_short() => {
                let cells = self.spelled_out(rows, columns)?;
                self.table_as(chosen, unless, &sorted_rows(&cells, arity), columns, true)?;
            }
            Encoding::Mdd => self.diagram(unless, &reduced_layers(rows)),
            _ => {
                let sizes = Vec::from_iter(columns.iter().map(|column| self.size(column.var)));
                self.rotations(unless, rows, &sizes, chosen.implied);
            }
        }
        Ok(())
    }

    /// Tuples of value literals, one after another, over columns with these numbers of values.
    pub(super) fn listed_tuples(
        &mut self,
        unless: Lit,
        cells: &[Lit],
        sizes: &[Int],
        supports: bool,
    ) {
        let rows = sorted_rows(cells, sizes.len());
        if supports {
            let all = self.plan.table_cells <= self.plan.tuning.table_budget;
            self.rotations(unless, &rows, sizes, all)
        } else {
            self.conflicts(unless, &rows)
        }
    }

    fn conflicts(&mut self, unless: Lit, rows: &[Row]) {
        for row in rows {
            self.program
                .add_clause_of(row.iter().map(|&lit| !lit).chain([unless]));
        }
    }

    /// Prefix clauses, with each column last in turn if `all`. Otherwise only the largest column is,
    /// which takes the fewest clauses.
    fn rotations(&mut self, unless: Lit, rows: &[Row], sizes: &[Int], all: bool) {
        let largest = (0..sizes.len()).max_by_key(|&column| sizes[column]);
        for last in (0..sizes.len())
            .rev()
            .filter(|&last| all || Some(last) == largest)
        {
            let turn = last + 1;
            let cells: Vec<Lit> = rows
                .iter()
                .flat_map(|row| row[turn..].iter().chain(&row[..turn]).copied())
                .collect();
            self.prefixes(
                &mut vec![unless],
                &sorted_rows(&cells, sizes.len()),
                &[&sizes[turn..], &sizes[..turn]].concat(),
            );
        }
    }

    /// `clause` has the guard, and the negated cells in which all the rows agree.
    fn prefixes(&mut self, clause: &mut Vec<Lit>, rows: &[Row], sizes: &[Int]) {
        let column = clause.len() - 1;
        let branches = rows.chunk_by(|a, b| a[column] == b[column]);
        if (branches.clone().count() as Int) < sizes[column] {
            self.program.add_clause_of(
                clause
                    .iter()
                    .copied()
                    .chain(branches.clone().map(|rows| rows[0][column])),
            );
        }
        if column + 1 < sizes.len() {
            for rows in branches {
                clause.push(!rows[0][column]);
                self.prefixes(clause, rows, sizes);
                clause.pop();
            }
        }
    }

    fn tuple_literals(&mut self, unless: Lit, rows: &[Row]) {
        let matches: Vec<Lit> = rows
            .iter()
            .map(|row| self.and(row.iter().copied()))
            .collect();
        self.program
            .add_clause_of(matches.iter().copied().chain([unless]));
        for column in 0..rows[0].len() {
            if rows.iter().all(|row| row[column] != Lit::TRUE) {
                self.supported(
                    unless,
                    rows.iter()
                        .map(|row| row[column])
                        .zip(matches.iter().copied()),
                );
            }
        }
    }

    /// Each first literal of the pairs implies one of its second ones.
    fn supported(&mut self, unless: Lit, pairs: impl Iterator<Item = (Lit, Lit)>) {
        let mut supports = BTreeMap::<Lit, Vec<Lit>>::new();
        pairs.for_each(|(lit, support)| supports.entry(lit).or_default().push(support));
        for (lit, supports) in supports {
            if !supports.contains(&lit) {
                self.program
                    .add_clause_of(supports.into_iter().chain([!lit, unless]));
            }
        }
    }
}
