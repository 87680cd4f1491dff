//! The model under construction, which every reader adds to through this and nothing else.
//!
//! It keeps the warnings and the expansion budget, and has shorthands for common expressions.
//! It knows no syntax: a reader settles names, types and arities.

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::mistakes::MAX_SHOWN;
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::base::domain::{Domain, Int};
use crate::base::options::Limits;
use crate::model::array::Array;
use crate::model::flattened::Flattened;
use crate::model::global::Global;
use crate::model::{
    Automaton, AutomatonId, Comparison, Constraint, Formula, FormulaId, Kind, Model, Objective,
    Role, Table, TableId, Term, TermId, VarId, Variable,
};

/// A model and its warnings, or the errors.
pub(super) type Parsed = std::result::Result<(Model, Vec<Diagnostic>), Vec<Diagnostic>>;

pub(crate) struct Builder {
    model: Model,
    warnings: Vec<Diagnostic>,
    pub(super) limits: Limits,
    expanded: u64,
    /// The tables that may be shared, by their hashes.
    tables: FxHashMap<u64, TableId>,
}

impl Builder {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self {
            model: Model::default(),
            warnings: Vec::new(),
            limits: *limits,
            expanded: 0,
            tables: FxHashMap::default(),
        }
    }

    pub(super) fn model(&self) -> &Model {
        &self.model
    }

    pub(crate) fn into_model(self) -> Model {
        self.model
    }

    /// A model with an error in it is never given out.
    pub(super) fn finish(self, errors: Vec<Diagnostic>) -> Parsed {
        match errors.is_empty() {
            true => Ok((self.model, self.warnings)),
            false => Err(errors),
        }
    }

    /// Keeps each warning once, and one more than are shown.
    pub(super) fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.len() <= MAX_SHOWN && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub(super) fn spent(&self) -> u64 {
        self.expanded
    }

    /// Accounts for expressions that the file does not spell out, before they are made.
    pub(super) fn spend(&mut self, count: impl TryInto<u64>, span: Span) -> Result<()> {
        let count = count.try_into().unwrap_or(u64::MAX);
        self.expanded = self.expanded.saturating_add(count);
        if !self.is_exhausted() {
            return Ok(());
        }
        let limit = self.limits.max_expansion;
        let message = format!("the problem expands to more than {limit} expressions here");
        Err(Diagnostic::at(span, message).hint("raise the limit with --max-expansion"))
    }

    pub(super) fn spend_product(&mut self, a: usize, b: usize, span: Span) -> Result<()> {
        self.spend(a.saturating_mul(b), span)
    }

    /// No limit allows more than the model's ids can number.
    pub(super) fn is_exhausted(&self) -> bool {
        self.expanded > self.limits.max_expansion.min(u32::MAX.into())
    }

    /// The variable has yet to be made a term or, if it is Boolean, a formula.
    pub(crate) fn declare(
        &mut self,
        name: String,
        kind: Kind,
        domain: Domain,
        span: Span,
    ) -> VarId {
        self.model.add_variable(Variable {
            role: Role::Shown,
            name,
            kind,
            domain,
            span,
        })
    }

    /// Takes note of the cells of arrays that occur nowhere.
    pub(super) fn set_holes(&mut self, names: BTreeSet<String>) {
        self.model.holes = names;
    }

    /// Keeps a variable out of answers.
    pub(super) fn hide(&mut self, variable: VarId) {
        self.model.variables[variable.index()].role = Role::Declared;
    }

    pub(super) fn flattened(&mut self, flattened: Flattened) {
        self.model.flattened = Some(flattened);
    }

    /// Makes an array of the variables that were declared last, one for each cell that is no hole.
    pub(super) fn array<T>(&mut self, name: &str, dimensions: usize, cells: &[Option<T>]) {
        let end = self.model.variables.len();
        self.model.arrays.push(Array {
            name: name.into(),
            dimensions,
            variables: end - cells.iter().flatten().count()..end,
            filled: cells.iter().map(Option::is_some).collect(),
        });
    }

    /// The value of a new symbol.
    pub(super) fn symbol(&mut self, name: &str) -> i64 {
        self.model.symbols.push(name.into());
        self.model.symbols.len() as i64 - 1
    }

    pub(super) fn table(&mut self, mut table: Table) -> TableId {
        table.cells.shrink_to_fit();
        self.model.add_table(table)
    }

    /// A table with no name, stored and encoded as one with all that equal it.
    pub(crate) fn shared_table(&mut self, table: Table) -> TableId {
        fn key(table: &Table) -> (usize, bool, bool, &[i64]) {
            (table.arity, table.supports, table.short, &table.cells)
        }
        let hash = FxBuildHasher.hash_one(key(&table));
        if let Some(&id) = self.tables.get(&hash)
            && key(&self.model.tables[id.index()]) == key(&table)
        {
            return id;
        }
        let id = self.table(table);
        self.tables.insert(hash, id);
        id
    }

    pub(crate) fn automaton(&mut self, automaton: Automaton) -> AutomatonId {
        self.model.add_automaton(automaton)
    }

    pub(super) fn require(&mut self, formula: FormulaId, span: Span) {
        self.constrain(formula, None, span);
    }

    /// With a weight, the constraint is soft.
    pub(crate) fn constrain(&mut self, formula: FormulaId, weight: Option<i64>, span: Span) {
        self.model.constraints.push(Constraint {
            formula,
            weight,
            span,
        });
    }

    /// Names the constraints from this position on that have no name yet.
    pub(crate) fn name_constraints(&mut self, first: usize, name: &str) {
        let (names, name) = (&mut self.model.names, Arc::from(name));
        names.resize(self.model.constraints.len(), None);
        for own in &mut names[first..] {
            own.get_or_insert_with(|| Arc::clone(&name));
        }
    }

    /// An objective after the first breaks ties.
    pub(crate) fn optimise(&mut self, objective: Objective) {
        match self.model.objective {
            Some(_) => self.model.tie_breakers.push(objective),
            None => self.model.objective = Some(objective),
        }
    }

    /// The answer is to be the values that these variables have in every solution.
    pub(super) fn ask_about(&mut self, keys: Vec<VarId>) {
        self.model.keys = Some(keys);
    }

    /// The domain of a term that is a variable.
    pub(super) fn domain(&self, term: TermId) -> Option<&Domain> {
        match *self.model.term(term) {
            Term::Variable(id) => Some(&self.model.variables[id.index()].domain),
            _ => None,
        }
    }

    pub(super) fn fixed(&self, term: TermId) -> Option<Int> {
        match *self.model.term(term) {
            Term::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn term(&mut self, term: Term) -> TermId {
        self.model.add_term(term)
    }

    pub(crate) fn formula(&mut self, formula: Formula) -> FormulaId {
        self.model.add_formula(formula)
    }

    pub(super) fn global(&mut self, global: impl Into<Global<TermId>>) -> FormulaId {
        self.formula(global.into().into())
    }

    pub(crate) fn constant(&mut self, value: impl Into<Int>) -> TermId {
        self.model.constant(value)
    }

    pub(super) fn sum(&mut self, addends: impl IntoIterator<Item = (i64, TermId)>) -> TermId {
        self.term(Term::Sum(addends.into_iter().collect()))
    }

    /// `term - offset`.
    pub(super) fn shift(&mut self, term: TermId, offset: i64) -> TermId {
        if offset == 0 {
            return term;
        }
        let offset = self.constant(offset);
        self.sum([(1, term), (-1, offset)])
    }

    /// `coefficient * term` as an addend of a sum.
    pub(super) fn addend(&mut self, coefficient: TermId, term: TermId) -> (i64, TermId) {
        match self.fixed(coefficient).map(i64::try_from) {
            Some(Ok(coefficient)) => (coefficient, term),
            _ => (1, self.term(Term::Product(coefficient, term))),
        }
    }

    /// 1 where the formula holds, else 0.
    pub(crate) fn indicator(&mut self, formula: FormulaId) -> TermId {
        let (one, zero) = (self.constant(1), self.constant(0));
        self.term(Term::If(formula, one, zero))
    }

    pub(super) fn compare(&mut self, comparison: Comparison, a: TermId, b: TermId) -> FormulaId {
        self.formula(Formula::Compare(comparison, a, b))
    }

    pub(super) fn member(&mut self, term: TermId, set: Domain) -> FormulaId {
        self.formula(Formula::Member(term, Box::new(set)))
    }

    pub(crate) fn not(&mut self, formula: FormulaId) -> FormulaId {
        self.formula(Formula::Not(formula))
    }

    pub(super) fn and(&mut self, parts: Vec<FormulaId>) -> FormulaId {
        match parts[..] {
            [only] => only,
            _ => self.formula(Formula::And(parts.into())),
        }
    }

    pub(super) fn or(&mut self, parts: Vec<FormulaId>) -> FormulaId {
        match parts[..] {
            [only] => only,
            _ => self.formula(Formula::Or(parts.into())),
        }
    }

    pub(super) fn implies(&mut self, premise: FormulaId, conclusion: FormulaId) -> FormulaId {
        let otherwise = self.not(premise);
        self.or(vec![otherwise, conclusion])
    }

    /// That the terms are defined, unless they are all variables and constants.
    pub(super) fn defined(&mut self, terms: &[TermId]) -> Option<FormulaId> {
        let mut parts = Vec::new();
        for &term in terms {
            if !matches!(self.model.term(term), Term::Variable(_) | Term::Constant(_)) {
                parts.push(self.compare(Comparison::Eq, term, term));
            }
        }
        (!parts.is_empty()).then(|| self.and(parts))
    }

    /// The formula, but false where one of the terms is undefined.
    pub(super) fn if_defined(&mut self, terms: &[TermId], formula: FormulaId) -> FormulaId {
        let defined = self.defined(terms);
        defined.map_or(formula, |defined| self.and(vec![defined, formula]))
    }

    /// Joins at least one operand by an associative operation, in a tree of least depth.
    pub(super) fn balanced<T: Copy>(
        &mut self,
        operands: &[T],
        join: fn(&mut Self, T, T) -> T,
    ) -> T {
        if let [only] = operands {
            return *only;
        }
        let (left, right) = operands.split_at(operands.len() / 2);
        let (left, right) = (self.balanced(left, join), self.balanced(right, join));
        join(self, left, right)
    }

    pub(super) fn product(&mut self, factors: &[TermId]) -> TermId {
        self.balanced(factors, |build, a, b| build.term(Term::Product(a, b)))
    }
}
