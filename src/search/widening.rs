//! Tries small values first for the variables that have no bounds.
//!
//! A product of 64-bit numbers is hard for a SAT solver even where zeros would do. So a search
//! goes in rounds. Each *trial* keeps such variables near 0, in a wider range than the trial
//! before, and the last round assumes nothing. What a trial proves holds for the problem only if
//! presolve shows that every better solution lies within the trial's ranges too.

use std::borrow::Cow;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use crate::api::problem::Problem;
use crate::base::domain::{Domain, Int};
use crate::decode::{Solution, Status};
use crate::model::{Model, VarId};
use crate::normalize::narrowed;
use crate::tuning::{OPEN_DOMAIN_SIZE, TRIAL_RADII};

/// A model to solve. Its variables are those of the problem.
pub(crate) struct Round<'p> {
    pub(crate) model: Cow<'p, Model>,
    /// Whether it may lack solutions that matter. A bound on its cost is then none for the problem.
    pub(crate) is_trial: bool,
    /// The best solution so far, if there is one. It is a solution of this model too.
    pub(crate) start: Vec<(VarId, Int)>,
}

/// The rounds of one search, and the solutions that they have given.
pub(crate) struct Widening<'p> {
    problem: &'p Problem,
    enumerates: bool,
    state: Mutex<State<'p>>,
}

struct State<'p> {
    radii: &'static [Int],
    /// For each variable without bounds, where the solutions that are still wanted have it.
    wanted: Vec<Domain>,
    best: Option<Solution<'p>>,
    /// The shown values of each solution of an enumeration.
    listed: FxHashSet<Box<[Int]>>,
}

impl<'p> Widening<'p> {
    /// `None` if every variable has a usable range, so that one search of the problem will do.
    pub(crate) fn new(problem: &'p Problem, enumerates: bool) -> Option<Self> {
        let wanted = ranges(&problem.model);
        wanted.iter().any(is_open).then(|| Self {
            problem,
            enumerates,
            state: Mutex::new(State {
                radii: &TRIAL_RADII,
                wanted,
                best: None,
                listed: FxHashSet::default(),
            }),
        })
    }

    pub(crate) fn next_round(&self) -> Round<'p> {
        let (whole, mut state) = (&self.problem.model, self.state());
        let is_trial = !state.radii.is_empty() && state.wanted.iter().any(is_open);
        let radius = state.radii.split_off_first().filter(|_| is_trial);
        let best = state.best.as_ref().map_or(&[][..], |best| &best.numbers);
        let mut model = Cow::Borrowed(whole);
        for (id, wanted) in whole.unbounded().iter().zip(&state.wanted) {
            let mut domain = match radius {
                Some(&radius) if is_open(wanted) => near_zero(wanted, radius),
                _ => wanted.clone(),
            };
            if let Some(&value) = best.get(id.index()) {
                domain = domain.union(&Domain::single(value));
            }
            if domain != whole.variables[id.index()].domain {
                model.to_mut().variables[id.index()].domain = domain;
            }
        }
        Round {
            model,
            is_trial,
            start: (0..).map(VarId::new).zip(best.iter().copied()).collect(),
        }
    }

    /// A round's solution as one of the problem, unless one as good, or the same, has been given.
    pub(crate) fn admit(&self, solution: &Solution) -> Option<Solution<'p>> {
        let model = &self.problem.model;
        let own = Solution::checked(model, solution.numbers.clone()).ok()?;
        let mut state = self.state();
        if self.enumerates {
            let shown = model.shown().map(|var| own.numbers[var.index()]);
            return state.listed.insert(shown.collect()).then_some(own);
        }
        let is_better = (state.best.as_ref()).is_none_or(|best| own.cost() < best.cost());
        is_better.then(|| state.best.insert(own).clone())
    }

    /// What a round's status says of the problem, or `None` if another round is needed.
    ///
    /// A trial may be given up at any time, with the status `Unknown`. The caller provides the stack.
    pub(crate) fn conclude(&self, round: &Round, status: Status) -> Option<Status> {
        if !round.is_trial {
            return Some(status);
        }
        let (whole, mut state) = (&self.problem.model, self.state());
        let Some(best) = state.best.as_ref()?.objective() else {
            return Some(Status::Satisfiable);
        };
        let Some(better) = narrowed(whole, Some(best), &self.problem.limits) else {
            return Some(Status::Optimum);
        };
        let unbounded = whole.unbounded().iter();
        state.wanted = unbounded.map(|id| better[id.index()].clone()).collect();
        let is_searched = (state.wanted.iter().zip(ranges(&round.model)))
            .all(|(wanted, searched)| wanted.is_subset(&searched));
        (status == Status::Optimum && is_searched).then_some(status)
    }

    fn state(&self) -> MutexGuard<'_, State<'p>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The domains of the variables that were declared without bounds.
fn ranges(model: &Model) -> Vec<Domain> {
    let domain = |id: &VarId| model.variables[id.index()].domain.clone();
    model.unbounded().iter().map(domain).collect()
}

fn is_open(domain: &Domain) -> bool {
    domain.size() > OPEN_DOMAIN_SIZE
}

/// On each side of 0, the values within `radius` of the one that is nearest to it.
fn near_zero(domain: &Domain, radius: Int) -> Domain {
    let above = domain.intersection(&Domain::at_least(0));
    let below = domain.intersection(&Domain::at_most(0));
    let above = above.intersection(&Domain::at_most(above.min() + radius));
    above.union(&below.intersection(&Domain::at_least(below.max() - radius)))
}
