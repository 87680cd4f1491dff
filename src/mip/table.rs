//! A table as rows: a 0/1 column for each allowed tuple, or a row for each forbidden one.
//!
//! The former is the convex hull of the table.

use std::collections::BTreeMap;

use super::{Linearizer, combined, not};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::{Expr, View};
use crate::model::Table;

impl Linearizer<'_> {
    pub(super) fn table(
        &mut self,
        table: &Table,
        args: &[View],
        positive: bool,
        unless: &Expr,
    ) -> Result<()> {
        let csp = self.csp;
        let mut tuples = csp.live_tuples(table, args);
        if table.supports != positive {
            return tuples.try_for_each(|tuple| {
                let mut escapes = unless.clone();
                for (&arg, &cell) in args.iter().zip(tuple) {
                    if let Some(value) = table.value(cell) {
                        escapes.push(1, &not(&self.equals(arg, value)));
                    }
                }
                self.add_row(not(&escapes), false)
            });
        }
        let is_required = unless.constant() == Some(0);
        let mut chosen = unless.clone();
        let mut supports = vec![BTreeMap::<Int, Expr>::new(); args.len()];
        for tuple in tuples {
            let flag = self.flag();
            chosen.push(1, &flag);
            for (column, &cell) in supports.iter_mut().zip(tuple) {
                if let Some(value) = table.value(cell) {
                    column.entry(value).or_default().push(1, &flag);
                }
            }
        }
        self.add_row(not(&chosen), is_required)?;
        for (&arg, column) in args.iter().zip(supports) {
            for (value, flags) in column {
                let excess = combined([(1, &flags), (-1, &self.equals(arg, value))]);
                self.add_row(excess, is_required && !table.short)?;
            }
        }
        Ok(())
    }
}
