//! Every threshold by which an encoding or a step is chosen, with its reason.

mod commands;
mod encoder;
mod facts;
mod mip;
mod normal_form;
mod presolve;
mod reading;
#[cfg(feature = "search")]
mod search;

pub(crate) use commands::*;
pub(crate) use encoder::*;
pub(crate) use facts::*;
pub(crate) use mip::*;
pub(crate) use normal_form::*;
pub(crate) use presolve::*;
pub(crate) use reading::*;
#[cfg(feature = "search")]
pub(crate) use search::*;
