//! Every threshold by which an encoding or a step is chosen, with its reason.

mod commands;
mod encoder;
mod facts;
mod normal_form;
mod presolve;
mod reading;
mod search;

pub(crate) use commands::*;
pub(crate) use encoder::*;
pub(crate) use facts::*;
pub(crate) use normal_form::*;
pub(crate) use presolve::*;
pub(crate) use reading::*;
pub(crate) use search::*;
