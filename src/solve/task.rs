//! What a search is to do, and who hears of it.

use std::fmt;
use std::io::{self, Write};
use std::ops::ControlFlow;

use super::sat::Engine;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::Csp;
use crate::decode::Solution;
use crate::encode;
use crate::model::{Model, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// One solution or, with an objective, better and better ones.
    Best,
    /// This many different solutions, or all, whatever their objective values.
    Enumerate(Option<u64>),
}

/// A way to optimise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Method {
    Descent,
    Cores,
    Neighbourhoods,
    Splits,
}

impl Method {
    pub(crate) const ALL: [Self; 4] = [
        Self::Descent,
        Self::Cores,
        Self::Neighbourhoods,
        Self::Splits,
    ];
}

/// What statistics count.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    /// Of a solver.
    Call,
    /// A better solution.
    Found(Method),
    /// A higher bound.
    Proved(Method),
}

/// Any thread of the search may call it, one at a time. `Break` ends the search.
pub(crate) trait Listener<'p>: Sync {
    fn solution(&self, solution: &Solution<'p>) -> ControlFlow<()>;

    /// No solution has a [cost](Solution::cost) below `floor`.
    fn bound(&self, floor: Int) -> ControlFlow<()>;

    /// Threads may call this one at the same time.
    fn step(&self, _: Step) {}
}

/// Gives the normal form within narrower domains of the declared variables.
pub(crate) type Renormalize<'a> = &'a (dyn Fn(&[Domain]) -> Result<Csp> + Sync);

#[derive(Clone, Copy)]
pub(crate) struct Search<'a, 'p> {
    pub(crate) model: &'p Model,
    pub(crate) csp: &'a Csp,
    /// Without it the search presolves nothing, and asks only about the first formula.
    pub(crate) renormalize: Option<Renormalize<'a>>,
    pub(crate) settings: encode::Settings,
    pub(crate) engine: Engine<'a>,
    pub(crate) goal: Goal,
    pub(crate) methods: &'a [Method],
    pub(crate) threads: usize,
    /// Of each further thread, which has to check solutions.
    pub(crate) stack_bytes: usize,
    pub(crate) seed: u64,
    /// Values to begin from. They need not be a solution, nor part of one.
    pub(crate) start: &'a [(VarId, Int)],
    pub(crate) listener: &'a dyn Listener<'p>,
    /// Whether each step goes to standard error.
    pub(crate) verbose: bool,
}

impl Search<'_, '_> {
    pub(crate) fn log(&self, message: fmt::Arguments) {
        if self.verbose {
            let _ = writeln!(io::stderr(), "c {message}");
        }
    }
}
