//! Prints solutions as they come, and the status, in each style.

mod competition;
mod flatzinc;
pub(crate) mod json;
mod names;
mod printer;
mod record;
mod selection;
mod sugar;
mod xcsp3;

pub(crate) use printer::{Mode, Printer, Style};
pub(crate) use record::{Ending, Failure};
pub(crate) use selection::Selection;
pub(crate) use sugar::backbone;
