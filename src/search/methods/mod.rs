//! The methods of the portfolio. Each is a small type behind the trait `Method`.

mod annealing;
mod clasp;
mod cores;
mod descent;
mod dives;
#[cfg(feature = "highs")]
mod linear;
mod lns;
mod whole;

pub(super) use annealing::Annealing;
pub(super) use clasp::ByClasp;
pub(super) use cores::Cores;
pub(super) use descent::Descent;
pub(super) use dives::Dives;
#[cfg(feature = "highs")]
pub(super) use linear::{Relax, WholeMip};
pub(super) use lns::Lns;
pub(super) use whole::Encoding;
