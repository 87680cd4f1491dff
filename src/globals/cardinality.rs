//! Global cardinality: a count for each value, and the total of those counts.

use std::collections::BTreeMap;
use std::slice;

use rustc_hash::FxHashSet;

use super::count::{count, narrow_count};
use super::narrowing::Narrowing;
use super::rules::Rules;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Builder, Expr, Prop};
use crate::model::Comparison;
use crate::model::global::{Cardinality, Condition};

impl Cardinality<Expr> {
    /// The condition of being one of the values.
    fn listed(&self) -> Condition<Expr> {
        let varying = self
            .values
            .iter()
            .filter(|value| value.constant().is_none());
        Condition::Among {
            inside: true,
            constants: Domain::from_values(self.values.iter().filter_map(Expr::constant)),
            others: varying.cloned().collect(),
        }
    }

    /// That the items total the values times their counts, if some count is an item too. Its two
    /// occurrences then merge, which bounds the counts of large values.
    fn balance(&self, counts: &BTreeMap<Int, &Expr>, build: &mut Builder) -> Result<Option<Prop>> {
        let items = FxHashSet::from_iter(&self.items);
        let is_item = |count: &&Expr| count.constant().is_none() && items.contains(count);
        if !counts.values().any(is_item) {
            return Ok(None);
        }
        let mut difference = Expr::default();
        self.items.iter().for_each(|item| difference.push(-1, item));
        for (&value, count) in counts {
            difference.push(value, count);
        }
        let difference = build.checked(difference)?;
        build
            .compare(Comparison::Eq, &difference, &0.into())
            .map(Some)
    }
}

impl Rules for Cardinality<Expr> {
    fn narrow(&self, narrowing: &mut Narrowing) {
        if self.closed {
            let allowed = narrowing.allowed(&self.listed());
            for item in &self.items {
                narrowing.restrict(item, &allowed);
            }
        }
        if narrowing.affords(self.items.len().saturating_mul(self.values.len())) {
            for (value, occurs) in self.values.iter().zip(&self.occurs) {
                if let Some(value) = value.constant() {
                    narrow_count(&self.items, &Domain::single(value), occurs, narrowing);
                }
            }
        }
    }

    fn lower(&self, build: &mut Builder) -> Result<Prop> {
        build.reserve(self.items.len().saturating_mul(self.values.len()))?;
        let items = Vec::from_iter(self.items.iter().map(|item| build.shortened(item)));
        let mut parts = Vec::new();
        for (value, occurs) in self.values.iter().zip(&self.occurs) {
            let occurrences = count(&items, slice::from_ref(value), build)?;
            parts.push(build.meets(&occurrences, occurs)?);
        }
        let listed = self.listed();
        for item in items.iter().filter(|_| self.closed) {
            parts.push(build.meets(item, &listed)?);
        }
        Ok(build.and(parts))
    }

    /// Adds what clauses cannot derive quickly: the counts of different values total at most the
    /// number of items, or just that if no other value can occur.
    fn require(&self, build: &mut Builder) -> Result<()> {
        let holds = self.lower(build)?;
        build.assert(holds);
        let mut counts = BTreeMap::new();
        for (value, occurs) in self.values.iter().zip(&self.occurs) {
            if let (Some(value), Condition::Compare(Comparison::Eq, count)) =
                (value.constant(), occurs)
            {
                counts.insert(value, count);
            }
        }
        let mut total = Expr::default();
        counts.values().for_each(|count| total.push(1, count));
        let counted = Domain::from_values(counts.keys().copied());
        let closed = self
            .items
            .iter()
            .all(|item| build.values(item).is_subset(&counted));
        let op = if closed {
            Comparison::Eq
        } else {
            Comparison::Le
        };
        let implied = build.compare(
            op,
            &build.checked(total)?,
            &(self.items.len() as Int).into(),
        )?;
        build.assert(implied);
        // The sum is only implied, so it is left out if it overflows.
        if closed && let Ok(Some(balanced)) = self.balance(&counts, build) {
            build.assert(balanced);
        }
        Ok(())
    }
}
