//! Alldifferent. Without exceptions it is a literal of the normal form, which each back
//! end encodes. With them, each other value occurs at most once.

use super::narrowing::Narrowing;
use super::occurrences::{by_pair, by_value, exceptions};
use super::rules::Rules;
use crate::base::diagnostic::Result;
use crate::base::domain::Domain;
use crate::csp::{Builder, Expr, Folded, Literal, Prop};
use crate::model::Comparison;
use crate::model::global::AllDifferent;

impl Rules for AllDifferent<Expr> {
    fn is_primitive(&self) -> bool {
        self.except.is_empty()
    }

    fn narrow(&self, narrowing: &mut Narrowing) {
        let taken = Domain::from_values(self.items.iter().filter_map(Expr::constant));
        let taken = taken.difference(&exceptions(&self.except));
        if !taken.is_empty() && narrowing.affords(self.items.len() * taken.ranges().len() / 8) {
            for item in self.items.iter().filter(|item| item.constant().is_none()) {
                narrowing.exclude(item, &taken);
            }
        }
    }

    fn lower(&self, build: &mut Builder) -> Result<Prop> {
        let args = build.names(&self.items);
        let except = exceptions(&self.except);
        if !build.csp.union(args.iter().copied()).intersects(&except) {
            let positive = true;
            return Ok(build.atom(Folded::Open(Literal::AllDifferent { args, positive })));
        }
        let mut parts = Vec::new();
        if let Some(values) = by_value(&args, &except, build)? {
            for occurrences in values.into_iter().filter(|list| list.len() > 1) {
                let count = build.tally(occurrences.into_iter().map(|each| each.1))?;
                parts.push(build.compare(Comparison::Le, &count, &1.into())?);
            }
        } else {
            for (counted, first) in by_pair(&args, &except, build)? {
                parts.push(build.implies(counted, first));
            }
        }
        Ok(build.and(parts))
    }
}
