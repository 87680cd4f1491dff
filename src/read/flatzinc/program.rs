//! A FlatZinc file with its names resolved and its types checked.

use index_vec::IndexVec;

use super::predicate::Constraint;
use super::value::{FlatVar, Value};
use crate::base::diagnostic::Span;
use crate::base::domain::Domain;
use crate::model::Sense;
use crate::model::flattened::Branching;

pub(super) struct Variable<'a> {
    pub(super) name: &'a str,
    /// In an array that is declared without its items.
    pub(super) index: Option<usize>,
    pub(super) is_bool: bool,
    /// All 64-bit integers unless it `has_bounds`.
    pub(super) domain: Domain,
    pub(super) has_bounds: bool,
    pub(super) span: Span,
}

/// A variable or an array that solutions show.
pub(super) struct Output<'a> {
    pub(super) name: &'a str,
    pub(super) value: Value,
    /// Of an array, the first and last index in each dimension.
    pub(super) index_sets: Vec<(i64, i64)>,
    pub(super) span: Span,
}

#[derive(Default)]
pub(super) struct Program<'a> {
    pub(super) variables: IndexVec<FlatVar, Variable<'a>>,
    pub(super) outputs: Vec<Output<'a>>,
    pub(super) constraints: Vec<Constraint>,
    /// The declarations whose constants lie outside their domains.
    pub(super) impossible: Vec<Span>,
    pub(super) objective: Option<(Sense, Value, Span)>,
    /// What `warm_start` annotations suggest.
    pub(super) start: Vec<(FlatVar, i64)>,
    pub(super) branchings: Vec<Branching<FlatVar>>,
}

/// The domain of a `var int`.
pub(super) fn any_integer() -> Domain {
    Domain::range(i64::MIN.into(), i64::MAX.into())
}

impl Program<'_> {
    /// How often the constraints and the objective name each variable.
    pub(super) fn uses(&self) -> IndexVec<FlatVar, usize> {
        let mut uses = IndexVec::<FlatVar, _>::from_vec(vec![0; self.variables.len()]);
        let arguments = self
            .constraints
            .iter()
            .flat_map(|constraint| &constraint.arguments);
        let objective = self.objective.iter().map(|objective| &objective.1);
        for variable in arguments.chain(objective).flat_map(Value::variables) {
            uses[variable] += 1;
        }
        uses
    }

    /// The variables that an answer or a warm start needs.
    pub(super) fn kept(&self) -> impl Iterator<Item = FlatVar> {
        let shown = self
            .outputs
            .iter()
            .flat_map(|output| output.value.variables());
        shown.chain(self.start.iter().map(|start| start.0))
    }

    /// Of an integer or a Boolean.
    pub(super) fn values(&self, value: &Value) -> Domain {
        match value.variable() {
            Some(variable) => self.variables[variable].domain.clone(),
            None => Domain::single(value.number().into()),
        }
    }

    /// Confines an integer.
    pub(super) fn restrict(&mut self, value: &Value, values: &Domain, span: Span) {
        match value
            .variable()
            .map(|variable| &mut self.variables[variable])
        {
            Some(variable) => {
                (variable.domain, variable.has_bounds) =
                    (variable.domain.intersection(values), true)
            }
            None if values.contains(value.number().into()) => {}
            None => self.impossible.push(span),
        }
    }
}
