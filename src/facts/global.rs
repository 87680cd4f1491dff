//! Tables and alldifferent, whose arguments in the facts are whole variables.

use std::sync::Arc;

use indexmap::IndexMap;

use super::atom::{self, Atom, Cnf};
use super::lower::Lowering;
use super::numbers::MAX_NUMBER;
use super::past_32_bits;
use super::split::Split;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Folded, IntVar, Literal, Relation, View};
use crate::model::{Table, TableId};
use crate::tuning::MAX_SHOWN_VALUES;

impl Lowering {
    /// Whether no variable of the facts can equal the view.
    fn wide(&self, view: View) -> bool {
        let (low, high) = self.csp.bounds(view);
        self.digits.contains_key(&view.var)
            || self.csp.domain(view.var).size() > MAX_SHOWN_VALUES
            || high.max(-low) > MAX_NUMBER
    }

    fn whole(&mut self, view: View) -> Result<IntVar> {
        match self.csp.fixed(view) {
            Some(value) if view != view.var.into() => self.sum(Vec::new(), value),
            _ => self.sum(vec![(view.scale, view.var)], view.offset),
        }
    }

    pub(super) fn all_different(&mut self, args: &[View], positive: bool) -> Result<Cnf> {
        if !args.iter().any(|&arg| self.wide(arg)) {
            let args = args
                .iter()
                .map(|&arg| self.whole(arg))
                .collect::<Result<_>>()?;
            return Ok(atom::unit(Atom::AllDifferent { args, positive }));
        }
        self.expect((args.len() as u64).pow(2))?;
        let relation = if positive { Relation::Ne } else { Relation::Eq };
        let pairs = args.iter().enumerate().flat_map(|(index, &a)| {
            args[..index]
                .iter()
                .map(move |&b| Literal::compare(b, relation, a))
        });
        if positive {
            self.all(pairs)
        } else {
            self.any(pairs)
        }
    }

    pub(super) fn table(&mut self, id: TableId, args: &[View], positive: bool) -> Result<Cnf> {
        let table = Arc::clone(&self.csp.tables[id.index()]);
        if table.short && table.cells.contains(&Table::ANY) {
            return self.short_table(id, args, positive == table.supports);
        }
        if let Some((id, args)) = self.shifted(id, args) {
            return self.table(id, &args, positive);
        }
        let mut vars = Vec::with_capacity(args.len());
        for (column, &arg) in args.iter().enumerate() {
            vars.push(if self.wide(arg) {
                self.listed(
                    arg,
                    Domain::from_values(table.tuples().map(|t| t[column].into())),
                )?
            } else {
                self.whole(arg)?
            });
        }
        Ok(atom::unit(Atom::Table {
            table: id,
            args: vars,
            positive,
        }))
    }

    /// The table and its arguments less their bases, if a variable has been shifted.
    fn shifted(&mut self, id: TableId, args: &[View]) -> Option<(TableId, Vec<View>)> {
        let shift = |&arg: &View| match self.digits.get(&arg.var) {
            Some(digits) if digits.split == Split::Shifted => {
                let (var, offset) = (digits.places[0].1, 0);
                (View { var, offset, ..arg }, arg.apply(self.offset(arg.var)))
            }
            _ => (arg, 0),
        };
        let (near, bases): (Vec<View>, Vec<Int>) = args.iter().map(shift).unzip();
        if near == args {
            return None;
        }
        let csp = &mut self.csp;
        let tables = self.made.shifted_tables.entry((id, bases));
        let id = *tables.or_insert_with_key(|(_, bases)| {
            let table = Arc::clone(&csp.tables[id.index()]);
            let less_bases = |tuple: &[i64]| {
                let cells = tuple.iter().zip(bases);
                let cells = cells.map(|(&cell, base)| i64::try_from(Int::from(cell) - base).ok());
                cells.collect::<Option<Vec<i64>>>()
            };
            let cells = table.tuples().filter_map(less_bases).flatten().collect();
            csp.add_table(table.arity, table.supports, cells)
        });
        Some((id, near))
    }

    /// A helper that equals the view if that is in a table's column, and else is a value that is not.
    fn listed(&mut self, view: View, column: Domain) -> Result<IntVar> {
        let other = column.complement().next_from(0).unwrap_or(0);
        let (low, high) = self.csp.bounds(view);
        let column = column.intersection(&Domain::range(low, high));
        let helper = self
            .csp
            .add_helper(column.union(&Domain::single(other)), self.origin);
        for value in column.values().map(Domain::single) {
            let sides = [
                Literal::member(view, &value),
                Literal::Member(helper, value),
            ];
            for [from, to] in [[0, 1], [1, 0]] {
                self.require([
                    Folded::Open(sides[from].clone().negated()),
                    Folded::Open(sides[to].clone()),
                ])?;
            }
        }
        Ok(helper)
    }

    /// Some tuple of a table with wildcards matches the arguments, or with `matched` false, none.
    fn short_table(&mut self, id: TableId, args: &[View], matched: bool) -> Result<Cnf> {
        let parts = self.patterns(id).into_iter().map(|(columns, table)| {
            if columns.is_empty() {
                return Folded::Settled(matched);
            }
            let args = columns.iter().map(|&column| args[column]).collect();
            Folded::Open(Literal::Table {
                table,
                args,
                positive: matched,
            })
        });
        if matched {
            self.any(parts)
        } else {
            self.all(parts)
        }
    }

    /// One table of supports for each set of columns that some tuple fills.
    fn patterns(&mut self, id: TableId) -> Vec<(Vec<usize>, TableId)> {
        if let Some(known) = self.made.patterns.get(&id) {
            return known.clone();
        }
        let mut cells = IndexMap::<Vec<usize>, Vec<i64>>::new();
        for tuple in self.csp.table(id).tuples() {
            let columns = (0..tuple.len()).filter(|&column| tuple[column] != Table::ANY);
            let filled = tuple.iter().filter(|&&cell| cell != Table::ANY);
            cells.entry(columns.collect()).or_default().extend(filled);
        }
        let mut patterns = Vec::new();
        for (columns, cells) in cells {
            let table = self.supports(columns.len().max(1), cells);
            patterns.push((columns, table));
        }
        self.made.patterns.insert(id, patterns.clone());
        patterns
    }

    /// The unary table of these values.
    pub(super) fn value_set(&mut self, values: Domain) -> Result<TableId> {
        if let Some(&known) = self.made.value_sets.get(&values) {
            return Ok(known);
        }
        let cells = values
            .values()
            .map(i64::try_from)
            .collect::<std::result::Result<_, _>>();
        let cells = cells.map_err(|_| past_32_bits(self.csp.span(self.origin), "a value here"))?;
        let table = self.supports(1, cells);
        self.made.value_sets.insert(values, table);
        Ok(table)
    }

    fn supports(&mut self, arity: usize, cells: Vec<i64>) -> TableId {
        let table = Table {
            name: None,
            arity,
            supports: true,
            short: false,
            cells,
        };
        self.csp.tables.push(Arc::new(table));
        TableId::new(self.csp.tables.len() - 1)
    }
}
