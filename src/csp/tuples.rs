//! The tuples of a table that its arguments can still match.

use super::{Csp, View};
use crate::base::domain::Int;
use crate::model::Table;

/// Which values an argument can take.
enum Column {
    /// One flag for each value from the least, where that is quicker to fill than the table is to read.
    Flags(Int, Vec<bool>),
    Asked(View),
}

impl Csp {
    /// The tuples of which each cell is a value that its argument can take.
    pub(crate) fn live_tuples<'a>(
        &'a self,
        table: &'a Table,
        args: &[View],
    ) -> impl Iterator<Item = &'a [i64]> + use<'a> {
        self.live_among(table, args, table.tuples())
    }

    /// The same, of just some of the table's tuples.
    pub(crate) fn live_among<'a, I: ExactSizeIterator<Item = &'a [i64]>>(
        &'a self,
        table: &'a Table,
        args: &[View],
        tuples: I,
    ) -> impl Iterator<Item = &'a [i64]> + use<'a, I> {
        let column = |&arg: &View| {
            let (low, high) = self.bounds(arg);
            if high - low >= tuples.len() as Int {
                return Column::Asked(arg);
            }
            let mut flags = vec![false; (high - low + 1) as usize];
            self.domain(arg.var)
                .values()
                .for_each(|value| flags[(arg.apply(value) - low) as usize] = true);
            Column::Flags(low, flags)
        };
        let columns: Vec<Column> = args.iter().map(column).collect();
        let possible = move |(&cell, column): (&i64, &Column)| {
            table.value(cell).is_none_or(|value| match column {
                Column::Flags(low, flags) => {
                    usize::try_from(value - low).is_ok_and(|index| flags.get(index) == Some(&true))
                }
                Column::Asked(arg) => arg
                    .invert(value)
                    .is_some_and(|value| self.domain(arg.var).contains(value)),
            })
        };
        tuples.filter(move |tuple| tuple.iter().zip(&columns).all(possible))
    }
}
