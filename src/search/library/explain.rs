//! The library's way to ask why a problem has no solution.

use std::fmt;
use std::ops::ControlFlow;

use super::{SolveOptions, Values};
use crate::api::citation::Citation;
use crate::api::error::Error;
use crate::api::problem::Problem;
use crate::api::stages::Stages;
use crate::base::domain::Int;
use crate::decode::{Solution, Status, Value};
use crate::search::conflict::{Blame, Clash};
use crate::search::task::{Goal, Listener};

/// Whether a problem has a solution, and if not, why.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Explanation<'p> {
    /// There is a solution, and so nothing to explain.
    Satisfiable,
    /// There is none.
    Conflict(Conflict<'p>),
    /// The search was stopped before it knew.
    Unknown,
}

/// Constraints and fixed values that cannot hold together. It displays with one on each line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conflict<'p> {
    /// In the order of the problem. The declaration of a variable with no value counts as one.
    pub constraints: Vec<Citation<'p>>,
    /// Those of [`SolveOptions::fix`] that take part.
    pub values: Vec<(&'p str, Value<'p>)>,
    /// Whether each is known to be needed. It is false if the search was stopped before that.
    pub minimal: bool,
}

impl Problem {
    /// Finds a minimal set of constraints that have no solution, as `cspsolve --explain` does.
    ///
    /// # Errors
    ///
    /// Those of [`Self::solve`].
    pub fn explain(&self, options: &SolveOptions) -> Result<Explanation<'_>, Error> {
        self.blame(options, Blame::ConstraintsAndValues)
    }

    /// Finds a minimal set of the fixed values that the whole problem does not allow. That is
    /// quicker than [`Self::explain`], and names no constraint.
    ///
    /// # Errors
    ///
    /// Those of [`Self::solve`].
    pub fn explain_values(&self, options: &SolveOptions) -> Result<Explanation<'_>, Error> {
        self.blame(options, Blame::Values)
    }

    fn blame(&self, options: &SolveOptions, blame: Blame) -> Result<Explanation<'_>, Error> {
        let options = SolveOptions {
            start: Values::default(),
            distinct: None,
            ..options.clone()
        };
        self.request(&options, Goal::Enumerate(Some(1)), |solving, fixed| {
            match solving.run(&Deaf, &mut Stages::default())? {
                Status::Unsatisfiable => {}
                Status::Unknown => return Ok(Explanation::Unknown),
                _ => return Ok(Explanation::Satisfiable),
            }
            let mut smallest = None;
            solving.explain(fixed, blame, &Deaf, &mut |clash| smallest = Some(clash))?;
            let conflict = smallest.map(|clash| self.conflict(&clash, blame));
            Ok(conflict.map_or(Explanation::Unknown, Explanation::Conflict))
        })
    }

    fn conflict(&self, clash: &Clash, blame: Blame) -> Conflict<'_> {
        let items = clash.items.iter().filter(|_| blame != Blame::Values);
        let mut constraints =
            Vec::from_iter(items.map(|item| self.cite(item.span(&clash.model), Some(item))));
        let mut variables = self.model.variables.iter();
        let empty = variables.find(|variable| variable.domain.is_empty());
        constraints.extend(empty.map(|variable| self.cite(variable.span, None)));
        constraints.sort_by_key(|citation| citation.span.start);
        let named = |&(var, number)| Value::named(&self.model, var, number);
        Conflict {
            constraints,
            values: clash.values.iter().map(named).collect(),
            minimal: clash.minimal,
        }
    }
}

impl fmt::Display for Conflict<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for citation in &self.constraints {
            writeln!(formatter, "{}", citation.text)?;
        }
        for (name, value) in &self.values {
            writeln!(formatter, "{name} == {value}")?;
        }
        Ok(())
    }
}

struct Deaf;

impl Listener<'_> for Deaf {
    fn solution(&self, _: &Solution) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn bound(&self, _: Int) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}
