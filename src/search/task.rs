//! What a search is to do, and who hears of it.

use std::fmt;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::engine::Engine;
use super::stop::Stop;
use crate::api::stages::Stages;
use crate::base::domain::Int;
use crate::base::options::{Format, Limits};
use crate::base::passes::{Pass, Passes};
use crate::csp::Csp;
use crate::decode::Solution;
use crate::encode::{self, Encoded};
use crate::model::{Model, VarId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Goal {
    /// One solution or, with an objective, better and better ones.
    #[default]
    Best,
    /// This many different solutions, or all, whatever their objective values.
    Enumerate(Option<u64>),
}

/// What statistics and messages tell of.
#[derive(Clone, Copy)]
pub(crate) enum Event<'a> {
    /// A search begins, with this normal form if that is the whole problem's.
    Normalized(Option<&'a Csp>, &'a Stages),
    /// The whole problem has been encoded in this format, which took this long.
    Encoded(Format, &'a Csp, &'a Encoded, Duration),
    /// A solver is asked.
    Call,
    /// The method has found a better solution.
    Found(Pass),
    /// The method has raised the lower bound.
    Proved(Pass),
}

/// Any thread of the search may call it, one at a time. `Break` ends the search.
pub(crate) trait Listener<'p>: Sync {
    fn solution(&self, solution: &Solution<'p>) -> ControlFlow<()>;

    /// No solution has a [cost](Solution::cost) below this.
    fn bound(&self, lower_bound: Int) -> ControlFlow<()>;

    /// Threads may call this one at the same time.
    fn event(&self, _: Event) {}
}

/// One search of one model.
#[derive(Clone, Copy)]
pub(super) struct Search<'a, 'p> {
    pub(super) model: &'p Model,
    pub(super) settings: encode::Settings,
    pub(super) limits: &'a Limits,
    pub(super) engine: Engine<'a>,
    pub(super) passes: &'a Passes,
    /// Without it, every question is about the first formula, as it is.
    pub(super) presolves: bool,
    pub(super) threads: usize,
    pub(super) seed: u64,
    /// Values to begin from. They need not be a solution, nor part of one.
    pub(super) start: &'a [(VarId, Int)],
    /// The effort without a new solution after which the search gives up.
    pub(super) patience: Option<u64>,
    pub(super) listener: &'a dyn Listener<'p>,
    pub(super) stop: &'a Arc<Stop>,
    /// Whether each step goes to standard error.
    pub(super) verbose: bool,
}

impl Search<'_, '_> {
    pub(super) fn log(&self, message: fmt::Arguments) {
        if self.verbose {
            let _ = writeln!(io::stderr(), "c {message}");
        }
    }

    /// The passes for a part of the problem, whose time counts as that of the method which asks.
    pub(super) fn inner_passes(&self) -> Passes {
        Passes {
            without: self.passes.without,
            log: None,
        }
    }
}
