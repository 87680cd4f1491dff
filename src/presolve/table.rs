//! A table over one variable becomes a set of its values, and one of two pairs becomes an equation.

use super::Presolver;
use crate::base::domain::{Domain, Int};
use crate::csp::{Folded, Literal, Relation, View};
use crate::model::TableId;
use crate::tuning::CELLS_PER_STEP;

impl Presolver<'_> {
    pub(super) fn simplify_table(
        &mut self,
        id: TableId,
        args: Vec<View>,
        positive: bool,
    ) -> Folded {
        let mut varying = args
            .iter()
            .enumerate()
            .filter(|(_, arg)| self.store.csp.fixed(**arg).is_none());
        let (first, None) = (varying.next(), varying.next()) else {
            if let Some(equation) = self.pairing(id, &args) {
                return if positive {
                    equation
                } else {
                    equation.negated()
                };
            }
            return Folded::Open(Literal::Table {
                table: id,
                args,
                positive,
            });
        };
        self.store
            .spend(self.store.csp.table(id).cells.len() / CELLS_PER_STEP);
        let table = self.store.csp.table(id);
        let column = first.map_or(0, |first| first.0);
        let everything = Domain::default().complement();
        let cell = |tuple: &[i64]| {
            table
                .value(tuple[column])
                .map_or(everything.ranges()[0], |value| (value, value))
        };
        let listed = Domain::from_ranges(self.store.csp.live_tuples(table, &args).map(cell));
        let literal = Literal::member(args[column], &listed);
        self.store.csp.settle(if table.supports == positive {
            literal
        } else {
            literal.negated()
        })
    }

    /// A table that pairs off the two values of two variables, as an equation.
    fn pairing(&self, id: TableId, args: &[View]) -> Option<Folded> {
        let table = self.store.csp.table(id);
        let is_small = |arg: &View| {
            self.store.csp.domain(arg.var).size() == 2
                && self.store.csp.reach(&[(arg.scale, arg.var)], arg.offset) <= i32::MAX.into()
        };
        let (&[a, b], &[a0, b0, a1, b1]) = (args, &table.cells[..]) else {
            return None;
        };
        let both_live =
            table.supports && !table.short && self.store.csp.live_tuples(table, args).count() == 2;
        (both_live && a0 != a1 && b0 != b1 && args.iter().all(is_small)).then(|| {
            let (run, rise) = (Int::from(a1 - a0), Int::from(b1 - b0));
            let bound = rise * (Int::from(a0) - a.offset) - run * (Int::from(b0) - b.offset);
            Literal::linear(
                vec![(rise * a.scale, a.var), (-run * b.scale, b.var)],
                Relation::Eq,
                bound,
            )
        })
    }
}
