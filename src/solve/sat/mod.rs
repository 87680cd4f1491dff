//! Stock SAT solvers behind one trait, which is shaped like IPASIR.

#[cfg(feature = "cadical")]
mod guide;
#[cfg(feature = "cadical")]
mod linked;
mod rerun;
mod solver;

use std::sync::Arc;

use super::call::Call;
use super::stop::Stop;
use crate::base::diagnostic::Diagnostic;
use crate::ground::Program;
pub(super) use solver::{Budget, Profile, SatSolver, Stage, Verdict};

/// Which solver a search runs.
#[derive(Clone, Copy)]
pub(crate) enum Engine<'a> {
    #[cfg(feature = "cadical")]
    Linked,
    Command(Call<'a>),
}

impl<'a> Engine<'a> {
    /// A solver that has the first formula.
    pub(super) fn start(
        self,
        formula: Program,
        #[cfg_attr(not(feature = "cadical"), expect(unused_variables))] profile: Profile,
        stop: &'a Arc<Stop>,
    ) -> Box<dyn SatSolver + 'a> {
        match self {
            #[cfg(feature = "cadical")]
            Self::Linked => Box::new(linked::Linked::new(formula, profile, stop)),
            Self::Command(call) => Box::new(rerun::Rerun::new(call, formula, stop)),
        }
    }

    /// Whether it keeps what it has learnt from call to call, and names the assumptions that fail.
    pub(super) fn is_incremental(self) -> bool {
        !matches!(self, Self::Command(_))
    }

    /// Whether the solver's last answer is kept, and so must be one to the first formula.
    pub(crate) fn keeps_answer(self) -> bool {
        matches!(self, Self::Command(call) if call.transcript.is_some())
    }

    /// Lays a wrong model at the solver's door.
    pub(super) fn blame(self, cause: Diagnostic) -> Diagnostic {
        match self {
            #[cfg(feature = "cadical")]
            Self::Linked => Diagnostic {
                message: format!("the linked solver gave a bad answer: {}", cause.message),
                hints: Vec::new(),
                ..cause
            },
            Self::Command(call) => call.solver.blame(cause),
        }
    }
}
