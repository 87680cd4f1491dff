//! Puts a solver's models together from its lines, with no knowledge of the problem.

use super::columns::{not_a_solution_file, wrong_format};
use super::explain::maxsat_hint;
use super::items::Item;
use super::literals::{Assignment, is_bit_string};
use super::solution::Status;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::options::Format;

/// One of a solver's models.
#[derive(Debug)]
pub(crate) enum Witness {
    Literals(Assignment),
    /// An answer set.
    Atoms(String),
    /// The solver says that there is one, and shows none.
    Unshown,
}

/// Takes one answer, an item at a time, and adds each model to a list once it is whole.
pub(crate) struct Witnesses {
    format: Format,
    /// The literals of the model being read.
    partial: Assignment,
    /// The solver's last word.
    pub(crate) verdict: Option<Status>,
    /// Whether it has been through all of its models, if it says.
    pub(crate) exhausted: Option<bool>,
    /// The models that were read, and those that the solver says it has found.
    pub(crate) count: u64,
    pub(super) reported: Option<u64>,
    claims_solution: bool,
    has_literals: bool,
}

impl Witnesses {
    pub(crate) fn new(format: Format) -> Self {
        Self {
            format,
            partial: Assignment::default(),
            verdict: None,
            exhausted: None,
            count: 0,
            reported: None,
            claims_solution: false,
            has_literals: false,
        }
    }

    /// Only literals need the number of the formula's variables.
    pub(crate) fn feed(
        &mut self,
        item: Item,
        variables: Option<u32>,
        found: &mut Vec<Witness>,
    ) -> Result<()> {
        match item {
            Item::Columns(_) => return Err(wrong_format()),
            _ if self.is_mip() => return Err(not_a_solution_file()),
            Item::Verdict(status) => {
                self.claims_solution |= matches!(status, Status::Satisfiable | Status::Optimum);
                self.verdict = Some(status);
            }
            Item::Summary { models, exhausted } => {
                (self.reported, self.exhausted) = (models, Some(exhausted));
            }
            Item::Atoms(line) => {
                self.count += 1;
                found.push(Witness::Atoms(line));
            }
            Item::Literals(line) => {
                let variables = variables
                    .ok_or_else(|| Diagnostic::new("expected an answer set, found literals"))?;
                self.has_literals = true;
                self.read_line(&line, variables, found)?;
            }
        }
        if self.has_literals && self.verdict == Some(Status::Optimum) && self.format == Format::Cnf
        {
            return Err(maxsat_hint(
                "the answer claims an optimum, which plain CNF does not have",
            ));
        }
        Ok(())
    }

    /// What the solver claims in all.
    pub(crate) fn finish(&mut self, found: &mut Vec<Witness>) -> Result<Status> {
        if !self.partial.is_empty() {
            if !matches!(self.format, Format::WcnfLegacy | Format::Opb) {
                return Err(maxsat_hint(
                    "the model is cut off: its literals do not end in `0`",
                ));
            }
            found.push(self.complete());
        }
        if self.claims_solution && self.count == 0 {
            self.count = 1;
            found.push(Witness::Unshown);
        }
        match (self.count, self.verdict) {
            (1.., Some(Status::Optimum)) => Ok(Status::Optimum),
            // A SAT solver that enumerates ends with "unsatisfiable".
            (1.., _) => Ok(Status::Satisfiable),
            (0, Some(status)) => Ok(status),
            (0, None) if self.is_mip() => Err(not_a_solution_file()),
            (0, None) => Err(Diagnostic::new(
                "the answer is empty: it has neither a status nor a model",
            )
            .hint("it should be what a solver printed")),
        }
    }

    /// Solvers of OPB and the older WCNF may spread a model over lines, and need not end it in `0`.
    fn read_line(&mut self, line: &str, variables: u32, found: &mut Vec<Witness>) -> Result<()> {
        let (legacy, opb) = (
            self.format == Format::WcnfLegacy,
            self.format == Format::Opb,
        );
        let numbers = opb.then(|| line.replace('x', ""));
        let line = numbers.as_deref().unwrap_or(line);
        if (legacy || opb) && self.partial.is_repeated_by(line) {
            found.push(self.complete());
        }
        if self.format == Format::Wcnf || legacy && self.partial.is_empty() && is_bit_string(line) {
            self.partial.read_maxsat(line, variables)?;
            found.push(self.complete());
            return Ok(());
        }
        let mut words = line.split_whitespace();
        while self.partial.read_literals(&mut words, variables)? {
            found.push(self.complete());
        }
        Ok(())
    }

    fn is_mip(&self) -> bool {
        matches!(self.format, Format::Lp | Format::Mps)
    }

    fn complete(&mut self) -> Witness {
        self.count += 1;
        Witness::Literals(std::mem::take(&mut self.partial))
    }
}
