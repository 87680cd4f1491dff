//! Decides what to ask a stock solver next. It propagates nothing and learns no clause itself.

mod backbone;
mod call;
mod clasp;
mod command;
mod conflict;
mod enumerate;
mod guidance;
mod sat;
mod search;
mod session;
mod stop;
mod task;
#[cfg(test)]
mod tests;
mod workspace;

use std::sync::Arc;

pub(crate) use backbone::Backbone;
pub(crate) use call::Call;
pub(crate) use clasp::{Clasp, Translator};
pub(crate) use command::{Dialect, Solver};
pub(crate) use conflict::Inquiry;
pub(crate) use sat::Engine;
pub(crate) use stop::Stop;
pub(crate) use task::{Goal, Listener, Method, Renormalize, Search, Step};
pub(crate) use workspace::Workspace;

use crate::base::diagnostic::Result;
use crate::decode::Status;
use crate::encode::{Encoded, Live};
use crate::model::VarId;
use sat::Profile;
use session::Session;

impl<'a, 'p> Search<'a, 'p> {
    /// Begins with the first formula and its encoder, and goes on until `stop` is raised at the
    /// latest. `Unknown` after a solution means that the search was cut short.
    pub(crate) fn run(self, first: (Encoded, Live<'a>), stop: &'a Arc<Stop>) -> Result<Status> {
        let Goal::Enumerate(most) = self.goal else {
            return search::best(self, first, stop);
        };
        enumerate::enumerate(self.session(first, stop), most)
    }

    /// Finds the values that these variables have in every solution.
    pub(crate) fn backbone(
        self,
        first: (Encoded, Live<'a>),
        stop: &'a Arc<Stop>,
        keys: &[VarId],
    ) -> Result<Backbone> {
        backbone::backbone(self.session(first, stop), keys)
    }

    fn session(self, first: (Encoded, Live<'a>), stop: &'a Arc<Stop>) -> Session<'a, 'p> {
        let profile = Profile {
            seed: self.seed,
            repeated: true,
            ..Profile::default()
        };
        Session::new(self, first, profile, stop)
    }
}
