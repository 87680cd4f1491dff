//! The model's search annotations lead the solver's decisions, by turns with its own.

use super::engine::Stage;
use crate::csp::Csp;
use crate::encode::Live;
use crate::model::flattened::{Branching, Pick};
use crate::model::{Model, VarId};
use crate::tuning::{COMPARED_CHOICES, FIRST_TURN, FREE_TURNS};

/// Whose turn it is. Each round is twice as long as the last.
pub(super) struct Guidance {
    is_guided: bool,
    length: u64,
    /// The effort at which the turn ends.
    end: u64,
}

impl Guidance {
    pub(super) fn new(effort: u64, loading: u64) -> Self {
        // Annotations that lead to a solution mostly do so sooner than the formula is loaded.
        let length = FIRST_TURN + loading;
        Self {
            is_guided: true,
            length,
            end: effort + length,
        }
    }

    /// Whether the turn at this effort is a guided one, and how much is left of it.
    pub(super) fn turn(&mut self, effort: u64) -> (bool, u64) {
        if effort >= self.end {
            self.is_guided = !self.is_guided;
            if self.is_guided {
                self.length *= 2;
            }
            self.end = effort + self.length * if self.is_guided { 1 } else { FREE_TURNS };
        }
        (self.is_guided, self.end - effort)
    }
}

pub(super) fn stages(model: &Model, csp: &Csp, live: &mut Live) -> Vec<Stage> {
    let mut stages = Vec::<Stage>::new();
    for branching in model.flattened.iter().flat_map(|own| &own.branchings) {
        let mut stage = stage(branching, csp, live);
        match (stages.last_mut().map(Vec::as_mut_slice), &mut stage[..]) {
            (Some([earlier]), [only]) => earlier.append(only),
            _ => stages.push(stage),
        }
    }
    stages
}

fn stage(branching: &Branching<VarId>, csp: &Csp, live: &mut Live) -> Stage {
    let lowering = |id: &VarId| {
        let view = csp.declared[id.index()];
        live.lowering(if branching.starts_high {
            view.negated()
        } else {
            view
        })
    };
    let mut lists = Vec::from_iter(branching.variables.iter().map(lowering));
    if branching.pick != Pick::FewestValues || lists.len() > COMPARED_CHOICES {
        lists = vec![lists.concat()];
    }
    if branching.pick == Pick::Extreme {
        lists[0].sort_by_key(|own| own.0);
    }
    let lits = |list: Vec<(_, _)>| list.into_iter().map(|own| own.1).collect();
    lists.into_iter().map(lits).collect()
}
