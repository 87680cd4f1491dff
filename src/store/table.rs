//! How a table narrows the domains.
//!
//! A search asks about one table thousands of times, mostly with an argument fixed. An index then
//! leads to the few tuples that have its value.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Outcome, Store};
use crate::base::domain::{Domain, Int};
use crate::csp::View;
use crate::model::{Table, TableId};
use crate::tuning::CELLS_PER_STEP;

/// For one column, the positions of the tuples with each value. Those with a wildcard are under `None`.
pub(super) type Index = FxHashMap<Option<Int>, Vec<usize>>;

fn index(table: &Table, column: usize) -> Index {
    let mut index = Index::default();
    for (position, tuple) in table.tuples().enumerate() {
        index
            .entry(table.value(tuple[column]))
            .or_default()
            .push(position);
    }
    index
}

impl Store {
    /// Has each column indexed once it is needed. The tables must not change after that.
    #[cfg(feature = "search")]
    pub(crate) fn index_tables(&mut self) {
        let tables = self.csp.tables.iter();
        self.indexes = tables
            .map(|table| vec![OnceLock::new(); table.arity])
            .collect();
    }

    /// How many tuples have to be looked at, and those of them that the arguments can still match.
    pub(super) fn live_tuples(
        &self,
        id: TableId,
        args: &[View],
    ) -> (usize, impl Iterator<Item = &[i64]>) {
        let table = self.csp.table(id);
        let indexes = self.indexes.get(id.index()).into_iter().flatten();
        let listed = indexes
            .zip(args)
            .enumerate()
            .filter_map(|(column, (own, &arg))| {
                let value = self.csp.fixed(arg)?;
                let own = OnceLock::get_or_init(own, || index(table, column));
                Some([Some(value), None].map(|key| own.get(&key).map_or(&[][..], Vec::as_slice)))
            });
        let fewest = listed.min_by_key(|[own, any]| own.len() + any.len());
        let count = fewest.map_or(table.tuples().len(), |[own, any]| own.len() + any.len());
        let tuples = (0..count).map(move |at| {
            let position = fewest.map_or(at, |[own, any]| {
                *own.get(at).unwrap_or_else(|| &any[at - own.len()])
            });
            &table.cells[position * table.arity..][..table.arity]
        });
        (count, self.csp.live_among(table, args, tuples))
    }

    /// Removes the values that no tuple has. Says whether the table now holds whatever the values are.
    pub(crate) fn narrow_by_table(
        &mut self,
        id: TableId,
        args: &[View],
        positive: bool,
    ) -> Outcome<bool> {
        let table = self.csp.table(id);
        let (count, tuples) = self.live_tuples(id, args);
        let cells = count * args.len();
        if table.supports != positive {
            let holds = { tuples }.next().is_none();
            self.note_reading(cells);
            return Ok(holds);
        }
        // `None` for an argument that is fixed, or that a tuple leaves open.
        let is_open = |&arg: &View| self.csp.fixed(arg).is_none();
        let mut supported =
            Vec::from_iter(args.iter().map(|arg| is_open(arg).then(FxHashSet::default)));
        let mut live = 0;
        for tuple in tuples {
            live += 1;
            for (values, &cell) in supported.iter_mut().zip(tuple) {
                match (values.as_mut(), table.value(cell)) {
                    (Some(values), Some(_)) => drop(values.insert(cell)),
                    _ => *values = None,
                }
            }
        }
        self.note_reading(cells);
        self.cells_read += live * args.len() * 3;
        if live == 0 {
            return self.fail();
        }
        for (&arg, values) in args.iter().zip(supported) {
            if let Some(values) = values {
                self.restrict(arg, &Domain::from_values(values.into_iter().map(Int::from)))?;
            }
        }
        Ok(false)
    }

    fn note_reading(&mut self, cells: usize) {
        self.cells_read += cells;
        self.spend(cells / CELLS_PER_STEP);
    }
}
