//! The problem as written: typed terms and formulas in an arena, shared where equal.
//!
//! Every reader builds this, and solutions are checked against it.

pub(crate) mod array;
mod comparison;
mod eval;
mod expression;
pub(crate) mod flattened;
pub(crate) mod global;
mod ids;
pub(crate) mod item;
mod mark;
mod operands;
mod origin;
mod scope;
mod table;

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

pub(crate) use comparison::Comparison;
pub(crate) use expression::{Automaton, Formula, Rounding, Term, Transition};
pub(crate) use ids::{AutomatonId, ConstraintId, FormulaId, TableId, TermId, VarId};
pub(crate) use mark::Mark;
pub(crate) use operands::Operands;
pub(crate) use origin::{Origin, Spans};
pub(crate) use table::{Cells, Table};

use crate::base::diagnostic::Span;
use crate::base::domain::{Domain, Int};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Its domain is 0 for false and 1 for true.
    Bool,
    Int,
    /// Its values are positions in [`Model::symbols`].
    Symbolic,
}

/// What an answer does with a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It is printed, and tells solutions apart.
    Shown,
    /// It has a value that is checked, but neither printed nor enumerated.
    Declared,
    /// It is in the normal form only.
    Helper,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) role: Role,
    pub(crate) name: String,
    pub(crate) kind: Kind,
    /// May be empty, and the problem is then unsatisfiable.
    pub(crate) domain: Domain,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Constraint {
    pub(crate) formula: FormulaId,
    /// What it costs when false, if it is soft.
    pub(crate) weight: Option<i64>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    Minimize,
    Maximize,
}

impl Sense {
    /// From a value of the objective to a cost, of which less is better, and back.
    pub(crate) fn signed(self, value: Int) -> Int {
        if self == Self::Maximize {
            -value
        } else {
            value
        }
    }
}

/// An assignment that leaves the term undefined is no solution.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Objective {
    pub(crate) sense: Sense,
    pub(crate) term: TermId,
    pub(crate) span: Span,
}

/// It has an objective or soft constraints, never both.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub(crate) variables: Vec<Variable>,
    pub(crate) arrays: Vec<array::Array>,
    /// The names of XCSP3's cells that have a domain but occur nowhere, and so are no variables.
    pub(crate) holes: BTreeSet<String>,
    /// Of a problem in FlatZinc.
    pub(crate) flattened: Option<flattened::Flattened>,
    pub(crate) symbols: Vec<String>,
    pub(crate) tables: Vec<Arc<Table>>,
    pub(crate) automata: Vec<Arc<Automaton>>,
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) objective: Option<Objective>,
    /// Further objectives, each of which decides where all before it are equal.
    pub(crate) tie_breakers: Vec<Objective>,
    /// The variables whose values in every solution the input asks for, if it does.
    pub(crate) keys: Option<Vec<VarId>>,
    /// What the input calls its constraints, as far as the last that it names.
    pub(crate) names: Vec<Option<Arc<str>>>,
    /// The number of the builder's model that it was made from.
    pub(crate) builder: Option<u64>,
    terms: IndexSet<Term, FxBuildHasher>,
    formulas: IndexSet<Formula, FxBuildHasher>,
    lookups: eval::Lookups,
}

impl Model {
    pub(crate) fn add_variable(&mut self, variable: Variable) -> VarId {
        self.variables.push(variable);
        VarId::new(self.variables.len() - 1)
    }

    pub(crate) fn add_table(&mut self, table: Table) -> TableId {
        self.tables.push(Arc::new(table));
        TableId::new(self.tables.len() - 1)
    }

    pub(crate) fn add_automaton(&mut self, mut automaton: Automaton) -> AutomatonId {
        automaton.transitions.sort_unstable();
        automaton.transitions.dedup();
        self.automata.push(Arc::new(automaton));
        AutomatonId::new(self.automata.len() - 1)
    }

    pub(crate) fn add_term(&mut self, term: Term) -> TermId {
        TermId::new(self.terms.insert_full(term).0)
    }

    pub(crate) fn add_formula(&mut self, formula: Formula) -> FormulaId {
        FormulaId::new(self.formulas.insert_full(formula).0)
    }

    pub(crate) fn constant(&mut self, value: impl Into<Int>) -> TermId {
        self.add_term(Term::Constant(value.into()))
    }

    pub(crate) fn term(&self, id: TermId) -> &Term {
        &self.terms[id.index()]
    }

    pub(crate) fn formula(&self, id: FormulaId) -> &Formula {
        &self.formulas[id.index()]
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter()
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms.len()
    }

    pub(crate) fn formula_count(&self) -> usize {
        self.formulas.len()
    }

    pub(crate) fn shown(&self) -> impl Iterator<Item = VarId> {
        let all = (0..self.variables.len()).map(VarId::new);
        all.filter(|var| self.variables[var.index()].role == Role::Shown)
    }

    /// The variables that are declared without bounds.
    pub(crate) fn unbounded(&self) -> &[VarId] {
        self.flattened.as_ref().map_or(&[], |own| &own.unbounded)
    }

    pub(crate) fn name_of(&self, constraint: usize) -> Option<&str> {
        self.names.get(constraint)?.as_deref()
    }

    /// The one that matters most comes first.
    pub(crate) fn objectives(&self) -> impl Iterator<Item = Objective> {
        self.objective.iter().chain(&self.tie_breakers).copied()
    }

    /// Adds a constraint, at the variable's declaration, that gives it this value.
    pub(crate) fn fix(&mut self, var: VarId, value: Int) {
        let Variable { kind, span, .. } = self.variables[var.index()];
        if kind != Kind::Bool {
            let (term, value) = (self.add_term(Term::Variable(var)), self.constant(value));
            return self.require(Formula::Compare(Comparison::Eq, term, value), span);
        }
        let sides = [Formula::Variable(var), Formula::Constant(value != 0)];
        let [own, truth] = sides.map(|side| self.add_formula(side));
        self.require(Formula::Iff(own, truth), span);
    }

    /// Holds the objective at this value, and makes the first tie-breaker the objective.
    pub(crate) fn settle_objective(&mut self, value: Int) {
        let next = (!self.tie_breakers.is_empty()).then(|| self.tie_breakers.remove(0));
        if let Some(Objective { term, span, .. }) = std::mem::replace(&mut self.objective, next) {
            let value = self.constant(value);
            self.require(Formula::Compare(Comparison::Eq, term, value), span);
        }
    }

    /// Replaces each objective by the constraint that it is defined.
    pub(crate) fn drop_objectives(&mut self) {
        for Objective { term, span, .. } in Vec::from_iter(self.objectives()) {
            self.require(Formula::Compare(Comparison::Eq, term, term), span);
        }
        (self.objective, self.tie_breakers) = (None, Vec::new());
    }

    fn require(&mut self, formula: Formula, span: Span) {
        let (formula, weight) = (self.add_formula(formula), None);
        self.constraints.push(Constraint {
            formula,
            weight,
            span,
        });
    }

    pub(crate) fn spans(&self) -> Spans {
        let soft = self.constraints.iter().find(|c| c.weight.is_some());
        let objective = self.objective.map(|objective| objective.span);
        Spans {
            variables: self.variables.iter().map(|v| v.span).collect(),
            constraints: self.constraints.iter().map(|c| c.span).collect(),
            objective: objective.or(soft.map(|c| c.span)).unwrap_or_default(),
        }
    }

    /// The direction of optimisation, if there is an objective or a soft constraint.
    pub(crate) fn sense(&self) -> Option<Sense> {
        let soft = || self.constraints.iter().any(|c| c.weight.is_some());
        let stated = self.objective.map(|objective| objective.sense);
        stated.or_else(|| soft().then_some(Sense::Minimize))
    }
}
