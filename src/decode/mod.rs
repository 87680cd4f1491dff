//! From a solver's answer to solutions, each checked against the problem as written.
//!
//! Lines become [`Item`]s, items become [`Witness`]es, and witnesses become [`Solution`]s. Nothing
//! here knows how constraints were encoded.

mod atoms;
mod columns;
mod decoder;
mod explain;
mod given;
mod items;
mod literals;
mod map;
mod solution;
mod witness;

pub(crate) use columns::{SolutionFile, highs_count};
pub(crate) use decoder::{Checker, Decoder};
pub(crate) use explain::excerpt;
pub(crate) use given::Given;
pub(crate) use items::{Item, Items};
#[cfg(feature = "cadical")]
pub(crate) use literals::Assignment;
pub(crate) use literals::Layout;
pub(crate) use map::{Flags, FormatName, Map};
pub(crate) use solution::{Costs, Coverage};
pub use solution::{Solution, Status, Value};
pub(crate) use witness::{Witness, Witnesses};
