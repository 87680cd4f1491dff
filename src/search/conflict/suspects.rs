//! Finds the constraints to blame for a contradiction without a SAT solver, where that is easy.
//!
//! Constraints share helpers in the normal form, so those that are blamed may not clash by themselves.
//! The caller tests that.

use rustc_hash::FxHashSet;

use crate::csp::Csp;
use crate::model::Origin;
use crate::store::Store;
use crate::tuning::STEPS_PER_OCCURRENCE;

/// The constraints that lead propagation to a contradiction, if it meets one within some rounds.
pub(super) fn by_propagation(csp: &Csp) -> Option<Vec<Origin>> {
    let (mut store, constraints) = Store::new(csp.clone());
    // Each narrowed variable, with the constraint that narrowed it.
    let mut history = Vec::new();
    let rounds = (0..STEPS_PER_OCCURRENCE).flat_map(|_| &constraints);
    let failed = rounds.into_iter().find(|&constraint| {
        let outcome = store.enforce(constraint);
        history.extend(store.changed.drain(..).map(|var| (var, constraint)));
        outcome.is_err()
    })?;
    let mut blamed = vec![failed.origin];
    let mut involved = FxHashSet::default();
    failed.body.for_each_var(|var| involved.extend([var]));
    for (var, constraint) in history.into_iter().rev() {
        if involved.contains(&var) {
            blamed.push(constraint.origin);
            constraint.body.for_each_var(|var| involved.extend([var]));
        }
    }
    Some(blamed)
}

/// The constraints whose rows add up to a contradiction. That there is one is certain.
#[cfg(feature = "highs")]
pub(super) fn by_relaxation(csp: &Csp) -> Option<Vec<Origin>> {
    use crate::search::engine::highs::{Ending, Highs};
    use crate::search::relaxation::refuted_rows;
    use crate::search::stop::Stop;

    let program = crate::mip::translate(csp, crate::tuning::MAX_MIP_SIZE).ok()?;
    let mut highs = Highs::new(&program, |_| false)?;
    highs.set(c"presolve", "off");
    highs.set(c"simplex_iteration_limit", 100 + program.rows.len());
    (highs.run(&mut &Stop::default()) == Ending::Infeasible).then_some(())?;
    let rows = refuted_rows(&program, &highs.dual_ray()?)?;
    Some(
        rows.into_iter()
            .map(|row| program.rows[row].origin)
            .collect(),
    )
}

#[cfg(not(feature = "highs"))]
pub(super) fn by_relaxation(_: &Csp) -> Option<Vec<Origin>> {
    None
}
