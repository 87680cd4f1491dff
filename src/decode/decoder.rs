//! From a solver's models to checked solutions.

use super::atoms::AtomReader;
use super::explain::other_flags;
use super::items::Item;
use super::literals::Layout;
use super::solution::{Coverage, Solution, Status};
use super::witness::{Witness, Witnesses};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::options::Format;
use crate::model::Model;

/// Reads the variables' values off a model, and checks them against the problem.
pub(crate) struct Checker<'p> {
    model: &'p Model,
    atoms: Option<AtomReader<'p>>,
}

impl<'p> Checker<'p> {
    pub(crate) fn new(model: &'p Model) -> Self {
        Self { model, atoms: None }
    }

    /// Only literals need the layout.
    pub(crate) fn solution(
        &mut self,
        witness: &Witness,
        layout: Option<&Layout>,
    ) -> Result<Solution<'p>> {
        let model = self.model;
        let values = match (witness, layout) {
            (Witness::Atoms(line), _) => {
                let atoms = self.atoms.get_or_insert_with(|| AtomReader::new(model));
                atoms.values(line)?
            }
            (Witness::Literals(assignment), Some(layout)) => {
                layout.values(model, assignment).map_err(other_flags)?
            }
            _ if model.variables.is_empty() => Vec::new(),
            _ => {
                let message = "the answer says that there is a solution, but shows no model";
                return Err(Diagnostic::new(message).hint(
                    "minisat writes its model to a file: `minisat in.cnf answer.txt`; \
                     other solvers may have been told to be quiet",
                ));
            }
        };
        Solution::checked(model, values).map_err(other_flags)
    }

    /// What a solver's claim means for the problem, which may have nothing to optimise.
    pub(crate) fn status(&self, claim: Status) -> Status {
        match claim {
            Status::Optimum if self.model.sense().is_none() => Status::Satisfiable,
            _ => claim,
        }
    }
}

/// Takes one answer, an item at a time, and adds each solution to a list once it is whole.
pub(crate) struct Decoder<'p> {
    witnesses: Witnesses,
    checker: Checker<'p>,
}

impl<'p> Decoder<'p> {
    pub(crate) fn new(model: &'p Model, format: Format) -> Self {
        Self {
            witnesses: Witnesses::new(format),
            checker: Checker::new(model),
        }
    }

    /// Only literals and columns need the layout.
    pub(crate) fn feed(
        &mut self,
        item: Item,
        layout: Option<&Layout>,
        solutions: &mut Vec<Solution<'p>>,
    ) -> Result<()> {
        if let (Item::Columns(file), Some(layout)) = (&item, layout) {
            let solution = file.solution(self.checker.model, layout)?;
            let is_well_scaled = layout.columns.iter().all(|own| own.well_scaled);
            // A file's "optimal" holds within a gap that it does not state.
            self.witnesses.verdict = Some(match file.claim {
                _ if solution.is_some() => Status::Satisfiable,
                Status::Unsatisfiable if is_well_scaled => Status::Unsatisfiable,
                _ => Status::Unknown,
            });
            solutions.extend(solution);
            return Ok(());
        }
        let (variables, mut found) = (layout.map(|layout| layout.variables), Vec::new());
        self.witnesses.feed(item, variables, &mut found)?;
        self.check(&found, layout, solutions)
    }

    /// What the whole answer establishes.
    pub(crate) fn finish(
        &mut self,
        layout: Option<&Layout>,
        solutions: &mut Vec<Solution<'p>>,
    ) -> Result<Status> {
        let mut found = Vec::new();
        let claim = self.witnesses.finish(&mut found)?;
        self.check(&found, layout, solutions)?;
        Ok(self.checker.status(claim))
    }

    /// Of an answer that has ended with `status`.
    pub(crate) fn coverage(&self, status: Status) -> Coverage {
        let Witnesses {
            verdict,
            exhausted,
            count,
            reported,
            ..
        } = self.witnesses;
        let optimising = self.checker.model.sense().is_some();
        let lacks_models = reported.is_some_and(|reported| reported > count);
        match (status, verdict, exhausted) {
            (Status::Unknown, ..) => Coverage::Open,
            // A summary shows that the solver has ended, even in a style that has no verdict.
            (Status::Satisfiable, None, None) | (Status::Satisfiable, Some(Status::Unknown), _) => {
                Coverage::CutShort
            }
            (Status::Satisfiable, _, Some(true)) if lacks_models => Coverage::CutShort,
            (Status::Satisfiable, _, Some(false)) if (count > 1 || lacks_models) && !optimising => {
                Coverage::CutShort
            }
            (_, _, Some(false)) => Coverage::Open,
            (Status::Satisfiable, Some(Status::Satisfiable), None) if count > 1 || optimising => {
                Coverage::Open
            }
            _ => Coverage::Complete,
        }
    }

    fn check(
        &mut self,
        found: &[Witness],
        layout: Option<&Layout>,
        solutions: &mut Vec<Solution<'p>>,
    ) -> Result<()> {
        for witness in found {
            solutions.push(self.checker.solution(witness, layout)?);
        }
        Ok(())
    }
}
