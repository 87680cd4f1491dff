//! One small writer for each format but facts.

mod aspif;
mod blocks;
mod dimacs;
mod lp;
mod lparse;
mod mps;
mod names;
mod opb;
mod text;

pub(crate) use aspif::aspif;
pub(crate) use dimacs::{dimacs, variables_with_spare, wcnf, wcnf_legacy};
pub(crate) use lp::lp;
pub(crate) use lparse::lparse;
pub(crate) use mps::mps;
pub(crate) use names::Names;
pub(crate) use opb::{opb, opb_2024};
