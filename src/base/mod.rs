//! What every stage uses, and what knows no stage.

pub(crate) mod asp_term;
pub(crate) mod diagnostic;
pub(crate) mod domain;
pub(crate) mod meter;
pub(crate) mod options;
pub(crate) mod passes;
