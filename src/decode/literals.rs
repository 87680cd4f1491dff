//! From a SAT or MaxSAT solver's literals to the variables' values.

use std::collections::BTreeSet;

use super::columns::Columns;
use super::explain::{excerpt, maxsat_hint, missing, other_flags, other_problem};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::Int;
use crate::ground::{Lit, Program, Readout};
use crate::model::{Mark, Model};

/// All that decoding needs to know of a formula.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// The number of solver variables.
    pub(crate) variables: u32,
    /// Variables that carry a declared one but occur in no clause, in increasing order.
    /// A solver may leave them out, and they then count as false.
    pub(crate) unconstrained: Vec<u32>,
    /// One for each declared variable.
    pub(crate) readouts: Vec<Readout>,
    /// As in the program.
    pub(crate) mark: Vec<Lit>,
    /// Only a linear program has them.
    pub(crate) columns: Option<Columns>,
}

impl Layout {
    pub(crate) fn new(program: &Program, readouts: &[Readout]) -> Self {
        let mut occurs = vec![false; program.variables as usize + 1];
        for literal in &program.clauses {
            occurs[literal.unsigned_abs() as usize] = true;
        }
        for (lit, _) in program.sums.iter().flat_map(|sum| &sum.terms) {
            occurs[lit.variable() as usize] = true;
        }
        let weights = readouts.iter().flat_map(|readout| &readout.weights);
        let carriers = weights.map(|weight| weight.0.variable());
        let unconstrained = BTreeSet::from_iter(carriers.filter(|&v| !occurs[v as usize]));
        Self {
            variables: program.variables,
            unconstrained: unconstrained.into_iter().collect(),
            readouts: readouts.to_vec(),
            mark: program.mark.clone(),
            columns: None,
        }
    }

    pub(crate) fn values(&self, model: &Model, assignment: &Assignment) -> Result<Vec<Int>> {
        let is_denied = |&lit: &Lit| assignment.get(lit.variable()) == Some(lit.dimacs() < 0);
        let is_released = |mark: Mark| {
            let spelled = self.mark.iter().map(|lit| assignment.get(lit.variable()));
            spelled.eq(mark.bits().map(Some))
        };
        if self.mark.iter().any(is_denied) && !model.objective_mark().is_some_and(is_released) {
            return Err(other_problem(model));
        }
        let pairs = model.variables.iter().zip(&self.readouts);
        pairs
            .map(|(variable, readout)| {
                let mut value = readout.offset;
                for &(lit, weight) in &readout.weights {
                    let free = || self.unconstrained.binary_search(&lit.variable()).is_ok();
                    if assignment.get(lit.variable()).is_none() && !free() {
                        return Err(missing(variable));
                    } else if assignment.holds(lit) {
                        // Only an edited map can overflow, and the check refuses what comes of it.
                        value = value.saturating_add(weight);
                    }
                }
                Ok(value)
            })
            .collect()
    }
}

/// Truth values by variable number.
#[derive(Debug, Default)]
pub(crate) struct Assignment(Vec<Option<bool>>);

impl Assignment {
    /// From the value of each variable, in order.
    #[cfg(feature = "cadical")]
    pub(crate) fn total(values: impl Iterator<Item = bool>) -> Self {
        Self([None].into_iter().chain(values.map(Some)).collect())
    }

    /// A variable that was left out counts as false.
    pub(crate) fn holds(&self, lit: Lit) -> bool {
        self.get(lit.variable()).unwrap_or(false) == (lit.dimacs() > 0)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Reads literals up to and including a `0`, and says whether there was one.
    pub(crate) fn read_literals<'a>(
        &mut self,
        words: impl Iterator<Item = &'a str>,
        variables: u32,
    ) -> Result<bool> {
        for word in words {
            let literal: i64 = word.parse().map_err(|_| {
                let message = format!("expected a literal, found `{}`", excerpt(word));
                match is_bit_string(word) {
                    true => maxsat_hint(&message),
                    false if word.trim_start_matches('-').starts_with('x') => Diagnostic::new(
                        message,
                    )
                    .hint("`cspdecode` reads a pseudo-Boolean solver's answer with `--format opb`"),
                    false => Diagnostic::new(message),
                }
            })?;
            if literal == 0 {
                return Ok(true);
            }
            self.set(literal.unsigned_abs(), literal > 0, variables)?;
        }
        Ok(false)
    }

    /// Reads a MaxSAT solver's model: a string of 0 and 1, or literals.
    pub(crate) fn read_maxsat(&mut self, line: &str, variables: u32) -> Result<()> {
        if is_bit_string(line) && variables > 0 {
            let mut bits = line.bytes().zip(1..);
            bits.try_for_each(|(bit, variable)| self.set(variable, bit == b'1', variables))
        } else {
            self.read_literals(line.split_whitespace(), variables)
                .map(drop)
        }
    }

    /// Whether the line's first literal is over a variable that has a value already.
    pub(super) fn is_repeated_by(&self, line: &str) -> bool {
        let first = line.split_whitespace().next();
        let literal = first.and_then(|word| word.parse::<i32>().ok());
        literal.is_some_and(|literal| self.get(literal.unsigned_abs()).is_some())
    }

    fn get(&self, variable: u32) -> Option<bool> {
        self.0.get(variable as usize).copied().flatten()
    }

    fn set(&mut self, variable: u64, value: bool, variables: u32) -> Result<()> {
        if variable > variables.into() {
            let message =
                format!("the model has variable {variable}, but the formula has only {variables}");
            return Err(other_flags(Diagnostic::new(message)));
        }
        let index = variable as usize;
        if self.0.len() <= index {
            self.0.resize(index + 1, None);
        }
        if self.0[index].replace(value) == Some(!value) {
            let message = format!("the model makes variable {variable} both true and false");
            return Err(Diagnostic::new(message));
        }
        Ok(())
    }
}

pub(super) fn is_bit_string(text: &str) -> bool {
    text.bytes().all(|byte| byte == b'0' || byte == b'1')
}
