//! `--explain` for a problem with no solution: shrinks its constraints, and then the fixed values.

use std::sync::Arc;

use super::explanation::{Item, Subject};
use super::supervisor::Supervisor;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::model::{Constraint, Formula, Model, VarId};
use crate::search::Solving;

/// The problem's last constraints are those that fix `values`. The supervisor always has the
/// smallest conflict so far.
pub(super) fn explain(
    solving: &Solving,
    values: &[(VarId, Int)],
    supervisor: &Supervisor,
) -> Result<()> {
    let (problem, mut model) = (solving.problem, solving.problem.as_declared());
    let fixes = model
        .constraints
        .split_off(model.constraints.len() - values.len());
    model.drop_objectives();
    let mut items = Item::all(&model, model.constraints.len());
    items.retain(|item| model.constraints[item.0.start].weight.is_none());
    let members = Vec::from_iter(items.iter().map(|item| as_one(item, &mut model)));

    let model = Arc::new(model);
    let tell = |kept: &[usize], fixed: &[usize], minimal| {
        let (source, model) = (Arc::clone(&problem.source), Arc::clone(&model));
        let (items, mut values) = (pick(&items, kept), pick(values, fixed));
        supervisor.refute(Box::new(move || {
            values.sort_unstable();
            let (source, model) = (&*source, &*model);
            Subject { source, model }.conflict(&items, &values, minimal)
        }));
    };
    let (mut kept, mut fixed) = (
        Vec::from_iter(0..items.len()),
        Vec::from_iter(0..values.len()),
    );
    tell(&kept, &fixed, false);
    let minimal = solving.inquire(supervisor, |inquiry| -> Result<bool> {
        let first = inquiry.shrink(&model, (&fixes, &members), &mut |smaller| {
            kept = smaller;
            tell(&kept, &fixed, false);
        })?;
        let second = inquiry.shrink(&model, (&pick(&members, &kept), &fixes), &mut |smaller| {
            fixed = smaller;
            tell(&kept, &fixed, false);
        })?;
        Ok(first && second)
    })?;
    tell(&kept, &fixed, minimal);
    Ok(())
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
