//! The public types, and the order of the stages.

pub(crate) mod answer;
pub(crate) mod citation;
pub(crate) mod diagnostic;
pub(crate) mod error;
pub(crate) mod pipeline;
pub(crate) mod problem;
pub(crate) mod report;
pub(crate) mod stack;
pub(crate) mod stages;
pub(crate) mod translation;
mod unbounded;
