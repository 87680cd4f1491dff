//! The search: decides what to ask which stock solver next.
//!
//! It learns no clause and branches on nothing itself. It builds and tidies solutions by
//! propagation, and everything else is a question to a solver about a translated problem.

mod backbone;
mod conflict;
mod construct;
mod engine;
mod enumerate;
mod guidance;
#[cfg(feature = "cadical")]
pub(crate) mod library;
mod methods;
mod oracle;
mod partial;
mod portfolio;
mod relaxation;
mod relay;
mod session;
mod solving;
mod standing;
mod stop;
mod stopper;
mod subproblem;
mod task;
#[cfg(test)]
mod tests;
mod widening;

pub(crate) use backbone::Backbone;
pub(crate) use conflict::{Blame, Clash};
pub(crate) use engine::{Call, Dialect, Engine, Solver, Workspace};
pub(crate) use solving::Solving;
pub use standing::Gap;
pub(crate) use standing::{Conclusion, Standing};
pub use stopper::Stopper;
pub(crate) use task::{Event, Goal, Listener};
