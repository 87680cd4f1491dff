//! What every style is given to print.

use std::io::{self, Write};

use crate::base::domain::Int;
use crate::decode::{Costs, Status};

/// A solution whose values are text already, so that printing it takes no memory.
pub(crate) struct Record {
    pub(super) cost: Costs,
    pub(super) objective: Option<Int>,
    /// The values of the further objectives.
    pub(super) further: Vec<Int>,
    pub(super) values: String,
}

impl Record {
    /// An `o` line, if there is an objective.
    pub(super) fn write_objectives(&self, out: &mut impl Write) -> io::Result<()> {
        let Some(first) = self.objective else {
            return Ok(());
        };
        write!(out, "o {first}")?;
        (self.further.iter()).try_for_each(|value| write!(out, " {value}"))?;
        writeln!(out)
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ending<'a> {
    /// `Unknown` after a solution stands for `Satisfiable`.
    pub(crate) status: Status,
    /// Whether nothing is left to be found.
    pub(crate) complete: bool,
    /// Whether the solutions printed could be taken for all that there are, and are not known to be.
    pub(crate) cut_short: bool,
    /// No solution has a better objective value.
    pub(crate) bound: Option<Int>,
    pub(crate) failure: Option<Failure<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Failure<'a> {
    /// One line.
    pub(crate) message: &'a str,
    /// Whether the problem has a form that is refused.
    pub(crate) unsupported: bool,
}
