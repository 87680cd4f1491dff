//! Solutions that have passed the check, and what is known about a problem.

use std::fmt;

use smallvec::SmallVec;

use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::model::{Kind, Model, Sense, VarId};

/// The objectives' values, each with the sign that makes less better. They compare in order.
pub(crate) type Costs = SmallVec<[Int; 4]>;

/// What a solver's answer establishes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// There is a solution.
    Satisfiable,
    /// There is none.
    Unsatisfiable,
    /// No solution is better than the best one found.
    Optimum,
    /// The solver gave up or was stopped.
    Unknown,
}

/// The words of the solver competitions, such as `OPTIMUM FOUND`.
impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Satisfiable => "SATISFIABLE",
            Self::Unsatisfiable => "UNSATISFIABLE",
            Self::Optimum => "OPTIMUM FOUND",
            Self::Unknown => "UNKNOWN",
        })
    }
}

/// Whether an answer leaves anything to be found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coverage {
    Complete,
    /// There may be more solutions, or better ones, as the user can tell.
    Open,
    /// The same, but the answer could pass for a complete one.
    CutShort,
}

/// The value of a declared variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value<'p> {
    /// Of a Boolean variable.
    Bool(bool),
    /// Of an integer variable.
    Int(i128),
    /// Of one of XCSP3's symbolic variables.
    Symbol(&'p str),
}

impl<'p> Value<'p> {
    /// The variable's name, and what the number means for it.
    pub(crate) fn named(model: &'p Model, var: VarId, number: Int) -> (&'p str, Self) {
        let variable = &model.variables[var.index()];
        let value = match variable.kind {
            Kind::Bool => Self::Bool(number != 0),
            Kind::Int => Self::Int(number),
            Kind::Symbolic => Self::Symbol(&model.symbols[number as usize]),
        };
        (&variable.name, value)
    }
}

impl From<bool> for Value<'_> {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<i64> for Value<'_> {
    fn from(number: i64) -> Self {
        Self::Int(number.into())
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(formatter),
            Self::Int(value) => value.fmt(formatter),
            Self::Symbol(value) => value.fmt(formatter),
        }
    }
}

/// A value for each declared variable, checked against the problem as written.
#[derive(Clone)]
pub struct Solution<'p> {
    pub(crate) model: &'p Model,
    pub(crate) numbers: Vec<Int>,
    objectives: Vec<Int>,
}

impl<'p> Solution<'p> {
    /// The variables' names and values, in the order of declaration.
    pub fn values(&self) -> impl Iterator<Item = (&'p str, Value<'p>)> {
        let (model, numbers) = (self.model, self.numbers.iter().enumerate());
        numbers.map(move |(index, &number)| Value::named(model, VarId::new(index), number))
    }

    /// The value of the variable with this name. It searches: for many, use [`Self::values`].
    pub fn get(&self, name: &str) -> Option<Value<'p>> {
        self.values().find(|pair| pair.0 == name).map(|pair| pair.1)
    }

    /// The values as numbers, in the order of declaration. A truth value is 0 or 1.
    pub fn numbers(&self) -> &[i128] {
        &self.numbers
    }

    /// The objective's value, or the total weight of the violated soft constraints.
    pub fn objective(&self) -> Option<i128> {
        self.objectives.first().copied()
    }

    /// That value, and then those of the further objectives of a lexicographic problem.
    pub fn objectives(&self) -> &[i128] {
        &self.objectives
    }

    /// The only way to make a new one. An error names the violated constraint.
    pub(crate) fn checked(model: &'p Model, numbers: Vec<Int>) -> Result<Self> {
        let objectives = model.check(&numbers)?;
        Ok(Self {
            model,
            numbers,
            objectives,
        })
    }

    /// The same solution, of a model that differs only in having fewer hard constraints.
    #[cfg(feature = "cadical")]
    pub(crate) fn of<'m>(&self, model: &'m Model) -> Solution<'m> {
        Solution {
            model,
            numbers: self.numbers.clone(),
            objectives: self.objectives.clone(),
        }
    }

    /// The objective's value, with the sign that makes less better.
    pub(crate) fn cost(&self) -> Option<Int> {
        let maximize = matches!(self.model.objective, Some(o) if o.sense == Sense::Maximize);
        self.objective()
            .map(|value| if maximize { -value } else { value })
    }

    pub(crate) fn costs(&self) -> Costs {
        let further = self
            .model
            .tie_breakers
            .iter()
            .zip(self.objectives.iter().skip(1));
        let further = further.map(|(objective, &value)| objective.sense.signed(value));
        self.cost().into_iter().chain(further).collect()
    }
}

impl fmt::Debug for Solution<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.values()).finish()
    }
}
