//! Terms and formulas, and what each means.
//!
//! A term with an undefined operand is undefined, except in the branch that an `If` does not
//! choose. A formula with an undefined term as an operand is false.

use indexmap::IndexSet;

use super::comparison::Comparison;
use super::global::Global;
use super::ids::{FormulaId, TableId, TermId, VarId};
use crate::base::domain::{Domain, Int};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Constant(Int),
    /// An integer or symbolic variable.
    Variable(VarId),
    /// Pairs of a coefficient and a term.
    Sum(Box<[(i64, TermId)]>),
    Product(TermId, TermId),
    /// Undefined when the divisor is 0.
    Quotient(Rounding, TermId, TermId),
    Remainder(Rounding, TermId, TermId),
    /// Undefined when the exponent is negative; 0 to the 0 is 1.
    Power(TermId, TermId),
    Abs(TermId),
    /// Of at least one term.
    Min(Box<[TermId]>),
    Max(Box<[TermId]>),
    If(FormulaId, TermId, TermId),
    /// The item at `index`, counted from 0. Undefined when there is none.
    Element {
        index: TermId,
        items: Box<[TermId]>,
    },
    /// How many different values outside `except` the items take.
    Distinct {
        items: Box<[TermId]>,
        except: Box<[i64]>,
    },
}

impl Term {
    /// Visits its operands, but not the terms within the test of an `If`.
    pub(crate) fn for_each_subterm(&self, mut visit: impl FnMut(TermId)) {
        match *self {
            Self::Constant(_) | Self::Variable(_) => {}
            Self::Sum(ref addends) => addends.iter().for_each(|addend| visit(addend.1)),
            Self::Abs(a) => visit(a),
            Self::Product(a, b)
            | Self::Quotient(_, a, b)
            | Self::Remainder(_, a, b)
            | Self::Power(a, b)
            | Self::If(_, a, b) => [a, b].into_iter().for_each(visit),
            Self::Min(ref items) | Self::Max(ref items) | Self::Distinct { ref items, .. } => {
                items.iter().copied().for_each(visit);
            }
            Self::Element { index, ref items } => {
                items.iter().copied().chain([index]).for_each(visit)
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rounding {
    /// The remainder is never negative.
    Euclidean,
    /// The remainder has the dividend's sign.
    TowardZero,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Formula {
    Constant(bool),
    /// A Boolean variable.
    Variable(VarId),
    Not(FormulaId),
    And(Box<[FormulaId]>),
    Or(Box<[FormulaId]>),
    Iff(FormulaId, FormulaId),
    Compare(Comparison, TermId, TermId),
    Member(TermId, Box<Domain>),
    /// As many arguments as the table has columns.
    Table(TableId, Box<[TermId]>),
    Global(Box<Global<TermId>>),
}

impl<G: Into<Global<TermId>>> From<G> for Formula {
    fn from(global: G) -> Self {
        Self::Global(Box::new(global.into()))
    }
}

/// A finite automaton, deterministic or not, or a decision diagram. States count from 0.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub(crate) states: usize,
    pub(crate) start: usize,
    pub(crate) accepting: Vec<usize>,
    /// In a model: in order, and each once.
    pub(crate) transitions: Vec<Transition>,
}

impl Automaton {
    /// From states that have any numbers, and transitions `(from, value, to)`.
    pub(crate) fn labelled(
        start: i64,
        accepting: impl IntoIterator<Item = i64>,
        transitions: impl IntoIterator<Item = (i64, i64, i64)>,
    ) -> Self {
        let mut states = IndexSet::new();
        let mut state = |label| states.insert_full(label).0;
        let start = state(start);
        let accepting = Vec::from_iter(accepting.into_iter().map(&mut state));
        let transition = |(from, value, to)| Transition {
            from: state(from),
            value,
            to: state(to),
        };
        let transitions = Vec::from_iter(transitions.into_iter().map(transition));
        Self {
            states: states.len(),
            start,
            accepting,
            transitions,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Transition {
    pub(crate) from: usize,
    pub(crate) value: i64,
    pub(crate) to: usize,
}
