//! What a search asks of a SAT solver.

use crate::base::diagnostic::Result;
use crate::decode::Witness;
use crate::ground::{Lit, Program};

/// How much one call may do. By default there is no limit.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::search) struct Budget {
    /// In the units of [`SatSolver::effort`].
    pub(in crate::search) effort: Option<u64>,
    pub(in crate::search) conflicts: Option<u64>,
}

impl Budget {
    pub(in crate::search) fn effort(effort: u64) -> Self {
        Self {
            effort: Some(effort),
            conflicts: None,
        }
    }

    pub(in crate::search) fn conflicts(conflicts: u64) -> Self {
        Self {
            effort: None,
            conflicts: Some(conflicts),
        }
    }
}

/// What a solver will be used for.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(
    not(feature = "cadical"),
    expect(dead_code, reason = "a command takes no options")
)]
pub(in crate::search) struct Profile {
    /// Any other than 0 changes the order of its decisions.
    pub(in crate::search) seed: u64,
    /// It is called again and again.
    pub(in crate::search) repeated: bool,
    /// It is used for a moment only.
    pub(in crate::search) brief: bool,
    /// It is to find models, and need not be good at refuting.
    pub(in crate::search) seeks_models: bool,
}

/// Lists of literals to decide. The next is the first open one of the list with the fewest.
pub(in crate::search) type Stage = Vec<Vec<Lit>>;

pub(in crate::search) enum Verdict {
    Model(Witness),
    /// These of the assumptions cannot hold together.
    Core(Vec<Lit>),
    /// The budget is spent, or the search has been stopped.
    Unknown,
    /// It stopped at a limit of its own.
    GaveUp,
}

pub(in crate::search) trait SatSolver {
    /// Adds the program's clauses.
    fn add(&mut self, more: &Program);

    /// No assumption is a constant.
    fn solve(&mut self, assumptions: &[Lit], budget: Budget) -> Result<Verdict>;

    /// The work so far, in ticks of about one access to memory. A linked solver counts them, so
    /// that a run can be repeated; for a command they are time.
    fn effort(&self) -> u64;

    /// Has the literal's variable decided that way, or with `forced` false, as the solver likes again.
    fn set_phase(&mut self, _lit: Lit, _forced: bool) {}

    /// Has these decided before any other, stage after stage. It must come before the first call.
    fn guide(&mut self, _stages: &[Stage]) {}

    /// Resumes or pauses that.
    fn set_guided(&mut self, _is_guided: bool) {}

    /// Ends it for good.
    fn release(&mut self) {}

    /// Keeps the literal's variable in the formula, for later assumptions and clauses.
    fn freeze(&mut self, _lit: Lit) {}
}
