//! Why a problem has no solution: shrinks its constraints, and then the values that are fixed.

use std::sync::Arc;

use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::model::item::Item;
use crate::model::{Constraint, Formula, Model, VarId};
use crate::search::solving::Solving;
use crate::search::task::Listener;

/// Constraints and fixed values that have no solution together.
pub(crate) struct Clash {
    /// The one that the items are of.
    pub(crate) model: Arc<Model>,
    pub(crate) items: Vec<Item>,
    pub(crate) values: Vec<(VarId, Int)>,
    pub(crate) minimal: bool,
}

/// What a conflict is to be narrowed down to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Blame {
    ConstraintsAndValues,
    /// All constraints stay.
    #[cfg(feature = "cadical")]
    Values,
}

impl Solving<'_, '_> {
    /// The problem has no solution, and its last constraints are those that fix `values`.
    /// `tell` gets all of it first, and then each smaller conflict.
    pub(crate) fn explain(
        &self,
        values: &[(VarId, Int)],
        blame: Blame,
        listener: &dyn for<'m> Listener<'m>,
        tell: &mut dyn FnMut(Clash),
    ) -> Result<()> {
        let mut model = self.problem.as_declared();
        let fixes = model
            .constraints
            .split_off(model.constraints.len() - values.len());
        model.drop_objectives();
        let mut items = Item::all(&model, model.constraints.len());
        items.retain(|item| model.constraints[item.0.start].weight.is_none());
        let members = Vec::from_iter(items.iter().map(|item| as_one(item, &mut model)));

        let model = Arc::new(model);
        let mut tell = |kept: &[usize], fixed: &[usize], minimal| {
            let mut values = pick(values, fixed);
            values.sort_unstable();
            tell(Clash {
                model: Arc::clone(&model),
                items: pick(&items, kept),
                values,
                minimal,
            });
        };
        let mut kept = Vec::from_iter(0..members.len());
        let mut fixed = Vec::from_iter(0..values.len());
        tell(&kept, &fixed, false);
        let minimal = self.inquire(listener, |inquiry| -> Result<bool> {
            let first = blame != Blame::ConstraintsAndValues
                || inquiry.shrink(&model, (&fixes, &members), &mut |smaller| {
                    kept = smaller;
                    tell(&kept, &fixed, false);
                })?;
            let second =
                inquiry.shrink(&model, (&pick(&members, &kept), &fixes), &mut |smaller| {
                    fixed = smaller;
                    tell(&kept, &fixed, false);
                })?;
            Ok(first && second)
        })?;
        tell(&kept, &fixed, minimal);
        Ok(())
    }
}

fn as_one(item: &Item, model: &mut Model) -> Constraint {
    let mut constraint = model.constraints[item.0.start];
    if item.0.len() > 1 {
        let all = Formula::And(item.formulas(model).collect());
        constraint.formula = model.add_formula(all);
    }
    constraint
}

fn pick<T: Clone>(all: &[T], positions: &[usize]) -> Vec<T> {
    positions.iter().map(|&index| all[index].clone()).collect()
}
