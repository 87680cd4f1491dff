//! A first try along the model's search annotations. Modellers often know a greedy way to a solution.

use super::board::Board;
use crate::base::diagnostic::Result;
use crate::model::VarId;
use crate::model::flattened::{Branching, Pick};
use crate::solve::sat::{Budget, Stage};
use crate::solve::session::{Reply, Session};
use crate::solve::task::Method;
use crate::tuning::{FIRST_TURN, GUIDED_LOADINGS, MAX_COMPARED_LISTS};

/// The solver has had no call yet. Says whether it found the best solution so far.
pub(super) fn follow<'p>(session: &mut Session<'_, 'p>, board: &Board<'_, 'p>) -> Result<bool> {
    let search = board.search;
    let branchings = search
        .model
        .flattened
        .iter()
        .flat_map(|own| &own.branchings);
    if !search.engine.is_incremental() || branchings.clone().next().is_none() {
        return Ok(false);
    }
    let mut stages = Vec::<Stage>::new();
    for branching in branchings {
        let mut stage = stage(branching, session);
        match (stages.last_mut().map(Vec::as_mut_slice), &mut stage[..]) {
            (Some([earlier]), [only]) => earlier.append(only),
            _ => stages.push(stage),
        }
    }
    let budget = Budget::effort(FIRST_TURN + GUIDED_LOADINGS * session.loading);
    session.solver()?.guide(&stages);
    let reply = session.ask(&[], budget)?;
    session.solver()?.release();
    Ok(match reply {
        Reply::Model(solution) => board.offer(solution, Method::Descent),
        _ => false,
    })
}

fn stage(branching: &Branching<VarId>, session: &mut Session) -> Stage {
    let lowering = |id: &VarId| {
        let view = session.search.csp.declared[id.index()];
        session.live.lowering(if branching.starts_high {
            view.negated()
        } else {
            view
        })
    };
    let mut lists = Vec::from_iter(branching.variables.iter().map(lowering));
    if branching.pick != Pick::FewestValues || lists.len() > MAX_COMPARED_LISTS {
        lists = vec![lists.concat()];
    }
    if branching.pick == Pick::Extreme {
        lists[0].sort_by_key(|own| own.0);
    }
    let lits = |list: Vec<(_, _)>| list.into_iter().map(|own| own.1).collect();
    lists.into_iter().map(lits).collect()
}
