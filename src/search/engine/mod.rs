//! The stock solvers, and how each is called.

#[cfg(feature = "cadical")]
mod cadical;
mod call;
mod clasp;
mod command;
#[cfg(feature = "cadical")]
mod guide;
#[cfg(feature = "highs")]
pub(super) mod highs;
#[cfg(feature = "highs")]
pub(super) mod mip;
mod rerun;
mod sat;
mod workspace;

use std::sync::Arc;

use crate::base::diagnostic::Diagnostic;
use crate::ground::Program;
use crate::search::stop::Stop;
pub(crate) use call::Call;
pub(super) use clasp::{Clasp, ClaspOracle, Strategy};
pub(crate) use command::{Dialect, Solver};
pub(super) use sat::{Budget, Profile, SatSolver, Stage, Verdict};
pub(crate) use workspace::Workspace;

/// Which solver a search runs.
#[derive(Clone, Copy)]
pub(crate) enum Engine<'a> {
    /// The linked CaDiCaL.
    #[cfg(feature = "cadical")]
    Linked,
    /// A command that reads CNF.
    Command(Call<'a>),
    /// clasp, on ground programs. It reads CNF too, where that is what a method needs.
    Clasp(Call<'a>),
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
            Self::Linked => Box::new(cadical::Linked::new(formula, profile, stop)),
            Self::Command(call) | Self::Clasp(call) => {
                Box::new(rerun::Rerun::new(call, formula, stop))
            }
        }
    }

    fn call(self) -> Option<Call<'a>> {
        match self {
            #[cfg(feature = "cadical")]
            Self::Linked => None,
            Self::Command(call) | Self::Clasp(call) => Some(call),
        }
    }

    /// Whether it keeps what it has learnt from call to call, and names the assumptions that fail.
    pub(super) fn is_incremental(self) -> bool {
        self.call().is_none()
    }

    /// Whether the solver's last answer is kept, and so must be one to the first formula.
    pub(super) fn keeps_answer(self) -> bool {
        self.call().is_some_and(|call| call.transcript.is_some())
    }

    /// Lays a wrong model at the solver's door.
    pub(super) fn blame(self, cause: Diagnostic) -> Diagnostic {
        match self.call() {
            Some(call) => call.solver.blame(cause),
            None => Diagnostic {
                message: format!("the linked solver gave a bad answer: {}", cause.message),
                hints: Vec::new(),
                ..cause
            },
        }
    }
}
