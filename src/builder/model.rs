//! A problem under construction: its variables, constraints and objectives.

use std::fmt;
use std::io::Write;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::formula::Formula;
use super::node::{Expr, Variable};
use super::parts::Parts;
use super::term::Term;
use crate::api::error::Error;
use crate::api::problem::Problem;
use crate::api::stack;
use crate::base::diagnostic::Diagnostic;
use crate::base::domain::Domain;
use crate::base::options::Limits;
use crate::decode::Solution;
use crate::model::{Kind, Sense};

/// A problem under construction. [`Self::problem`] gives it as it stands, to translate or solve.
///
/// A variable or a constraint whose name is empty has none. Messages show such a constraint itself,
/// and call such a variable `_0`, `_1` and so on.
pub struct Model {
    /// Sizes past which translating is refused.
    pub limits: Limits,
    /// No other model has the same.
    pub(super) number: u64,
    pub(super) variables: IndexMap<String, (Kind, Domain), FxBuildHasher>,
    pub(super) constraints: Vec<Constraint>,
    /// The one that matters most comes first.
    pub(super) objectives: Vec<(Sense, Term)>,
}

pub(super) struct Constraint {
    pub(super) formula: Formula,
    pub(super) weight: Option<i64>,
    pub(super) name: Box<str>,
}

impl Default for Model {
    fn default() -> Self {
        Self::new()
    }
}

impl Model {
    /// One with no variable and no constraint.
    pub fn new() -> Self {
        static MODELS: AtomicU64 = AtomicU64::new(1);
        Self {
            limits: Limits::default(),
            number: MODELS.fetch_add(1, Ordering::Relaxed),
            variables: IndexMap::default(),
            constraints: Vec::new(),
            objectives: Vec::new(),
        }
    }

    /// Declares an integer variable.
    ///
    /// # Errors
    ///
    /// If the range is empty, or another variable has the name.
    pub fn int(&mut self, range: RangeInclusive<i64>, name: &str) -> Result<Term, Error> {
        let (low, high) = range.into_inner();
        self.declare(Kind::Int, Domain::range(low.into(), high.into()), name)
            .map(Term)
    }

    /// Declares an integer variable that takes one of these values.
    ///
    /// # Errors
    ///
    /// If there is none, or another variable has the name.
    pub fn int_in(
        &mut self,
        values: impl IntoIterator<Item = i64>,
        name: &str,
    ) -> Result<Term, Error> {
        let domain = Domain::from_values(values.into_iter().map(Into::into));
        self.declare(Kind::Int, domain, name).map(Term)
    }

    /// Declares a Boolean variable.
    ///
    /// # Errors
    ///
    /// If another variable has the name.
    pub fn bool(&mut self, name: &str) -> Result<Formula, Error> {
        self.declare(Kind::Bool, Domain::range(0, 1), name)
            .map(Formula)
    }

    fn declare(&mut self, kind: Kind, domain: Domain, name: &str) -> Result<Expr, Error> {
        let (index, mut own) = (self.variables.len(), name.to_owned());
        if name.is_empty() {
            own = format!("_{index}");
            while self.variables.contains_key(&own) {
                own.push('_');
            }
        } else if self.variables.contains_key(name) {
            let message = format!("the model has a variable `{name}` already");
            return Err(Error::unplaced(
                Diagnostic::new(message).hint("give each its own name, or none"),
            ));
        }
        if domain.is_empty() {
            let fault = Diagnostic::new(format!("`{own}` has no value to take"));
            return Err(Error::unplaced(
                fault.hint("a range has its least value first"),
            ));
        }
        let variable = Variable {
            index,
            name: own.clone(),
            least: domain.min() as i64,
        };
        self.variables.insert(own, (kind, domain));
        Ok(Expr::variable(variable, self.number))
    }

    /// Requires that the formula holds.
    ///
    /// # Errors
    ///
    /// If it has a mistake, or a variable of another model.
    pub fn add(&mut self, formula: impl Into<Formula>) -> Result<(), Error> {
        self.constrain(formula.into(), None, "")
    }

    /// As [`Self::add`], with a name that messages and conflicts show.
    ///
    /// # Errors
    ///
    /// Those of [`Self::add`].
    pub fn add_named(&mut self, formula: impl Into<Formula>, name: &str) -> Result<(), Error> {
        self.constrain(formula.into(), None, name)
    }

    /// Adds a soft constraint, which costs its weight if it does not hold.
    ///
    /// The total cost is minimised. If there is an objective, the cost worsens that instead.
    ///
    /// # Errors
    ///
    /// Those of [`Self::add`], and a negative weight.
    pub fn add_soft(
        &mut self,
        formula: impl Into<Formula>,
        weight: i64,
        name: &str,
    ) -> Result<(), Error> {
        let formula = match weight {
            0.. => formula.into(),
            _ => Formula(Expr::mistake(format!("its weight of {weight} is negative"))),
        };
        self.constrain(formula, Some(weight), name)
    }

    fn constrain(
        &mut self,
        formula: Formula,
        weight: Option<i64>,
        name: &str,
    ) -> Result<(), Error> {
        let subject = || match name {
            "" => format!("constraint {}", self.constraints.len() + 1),
            _ => format!("the constraint `{name}`"),
        };
        admit(&formula.0, Some(self.number), subject)?;
        self.constraints.push(Constraint {
            formula,
            weight,
            name: name.into(),
        });
        Ok(())
    }

    /// Asks for the least value of the term, in place of any earlier objectives.
    ///
    /// # Errors
    ///
    /// If it has a mistake, or a variable of another model.
    pub fn minimize(&mut self, term: impl Into<Term>) -> Result<(), Error> {
        self.optimise(0, Sense::Minimize, term.into())
    }

    /// Asks for the greatest value of the term, in place of any earlier objectives.
    ///
    /// # Errors
    ///
    /// Those of [`Self::minimize`].
    pub fn maximize(&mut self, term: impl Into<Term>) -> Result<(), Error> {
        self.optimise(0, Sense::Maximize, term.into())
    }

    /// Among the solutions that are best by the objectives so far, asks for the least value of the term.
    ///
    /// # Errors
    ///
    /// Those of [`Self::minimize`].
    pub fn then_minimize(&mut self, term: impl Into<Term>) -> Result<(), Error> {
        self.optimise(self.objectives.len(), Sense::Minimize, term.into())
    }

    /// Among the solutions that are best by the objectives so far, asks for the greatest value of the term.
    ///
    /// # Errors
    ///
    /// Those of [`Self::minimize`].
    pub fn then_maximize(&mut self, term: impl Into<Term>) -> Result<(), Error> {
        self.optimise(self.objectives.len(), Sense::Maximize, term.into())
    }

    fn optimise(&mut self, kept: usize, sense: Sense, term: Term) -> Result<(), Error> {
        admit(&term.0, Some(self.number), || "the objective".into())?;
        self.objectives.truncate(kept);
        self.objectives.push((sense, term));
        Ok(())
    }

    /// Whether the term or formula has no mistake, and no variable of another model.
    pub fn owns(&self, term: impl Into<Term>) -> bool {
        admit(&term.into().0, Some(self.number), String::new).is_ok()
    }

    /// The soft constraints that a solution breaks: the name of each, or else its text, and its weight.
    ///
    /// # Errors
    ///
    /// Those of [`Solution::value`].
    pub fn broken(&self, solution: &Solution) -> Result<Vec<(String, i64)>, Error> {
        let mut broken = Vec::new();
        for Constraint {
            formula,
            weight,
            name,
        } in &self.constraints
        {
            if let Some(weight) = *weight
                && solution.value(formula)? == 0
            {
                broken.push((
                    if name.is_empty() {
                        formula.to_string()
                    } else {
                        name.to_string()
                    },
                    weight,
                ));
            }
        }
        Ok(broken)
    }

    /// The problem as it stands. Its text, which messages cite, has a line for each part.
    ///
    /// # Errors
    ///
    /// If an expression nests deeper than the limit.
    pub fn problem(&self) -> Result<Problem, Error> {
        stack::with_room(&self.limits, || Parts::new(self).problem())
    }

    /// Writes the problem in Sugar's language, which the commands and [`Problem::read`] take.
    /// A constraint's name becomes a comment beside it.
    ///
    /// # Errors
    ///
    /// Those of [`Self::problem`], which come before the first byte, and those of `output`.
    pub fn save(&self, mut output: impl Write) -> Result<(), Error> {
        let text = stack::with_room(&self.limits, || {
            let parts = Parts::new(self);
            parts.problem().map(|_| parts.text())
        })?;
        let written = output
            .write_all(text.as_bytes())
            .and_then(|()| output.flush());
        written.map_err(|cause| Error::io("save the model", &cause))
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Model")
            .field("variables", &self.variables.len())
            .field("constraints", &self.constraints.len())
            .finish_non_exhaustive()
    }
}

/// Refuses an expression with a mistake, or with variables of a model other than `owner`.
pub(super) fn admit(
    expr: &Expr,
    owner: Option<u64>,
    subject: impl Fn() -> String,
) -> Result<(), Error> {
    let message = match expr.as_mistake() {
        Some(mistake) => format!("in {}, {mistake}", subject()),
        None if expr.owner() == 0 || Some(expr.owner()) == owner => return Ok(()),
        None => format!("in {}, `{expr}` belongs to another model", subject()),
    };
    Err(Error::unplaced(Diagnostic::new(message)))
}
