//! Constraints as the person who wrote them counts them.

use std::ops::Range;

use super::{Constraint, FormulaId, Model};
use crate::base::diagnostic::Span;
use crate::base::domain::Int;

/// What is one constraint in the source: some of the model's, which share a place.
#[derive(Clone)]
pub(crate) struct Item(pub(crate) Range<usize>);

impl Item {
    /// Those among the model's first `count` constraints.
    pub(crate) fn all(model: &Model, count: usize) -> Vec<Self> {
        let same = |a: &Constraint, b: &Constraint| {
            a.span == b.span && a.weight.is_some() == b.weight.is_some()
        };
        let mut end = 0;
        let item = |run: &[Constraint]| {
            end += run.len();
            Self(end - run.len()..end)
        };
        model.constraints[..count]
            .chunk_by(same)
            .map(item)
            .collect()
    }

    pub(crate) fn span(&self, model: &Model) -> Span {
        model.constraints[self.0.start].span
    }

    pub(crate) fn formulas(&self, model: &Model) -> impl Iterator<Item = FormulaId> {
        model.constraints[self.0.clone()]
            .iter()
            .map(|own| own.formula)
    }
}

/// An item, with its weight if it is soft and broken.
pub(crate) type Charged = (Item, Option<Int>);

/// The items that the values break. `counts` says which constraints can be judged.
pub(crate) fn broken(
    model: &Model,
    values: &[Int],
    counts: impl Fn(&Constraint) -> bool,
) -> Vec<Charged> {
    let truths =
        Vec::from_iter(model.truths(values, model.constraints.iter().map(|own| own.formula)));
    let charge = |item: Item| {
        let parts = item.0.clone().filter(|&index| truths[index] == Some(false));
        let parts = parts
            .map(|index| &model.constraints[index])
            .filter(|own| counts(own));
        let weights = parts.map(|own| own.weight.map(Int::from));
        let weight = weights.reduce(|a, b| Some(a? + b?))?;
        Some((item, weight))
    };
    let items = Item::all(model, model.constraints.len());
    items.into_iter().filter_map(charge).collect()
}
