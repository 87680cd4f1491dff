//! The domains of a problem's variables, kept apart from its constraints.
//!
//! A constraint narrows the domains without being changed itself, and a trail takes the changes
//! back. So trying something costs only what it touches, however large the problem is. Presolve
//! and the search both work on a store.

mod clause;
mod definition;
mod table;

use std::sync::OnceLock;

use crate::base::domain::Domain;
use crate::csp::{Body, Constraint, Csp, Guarded, IntVar, View};
use crate::globals::{self, Narrowing};
use crate::model::Origin;

/// There is no solution within the domains, as the constraint from here showed.
pub(crate) struct Contradiction(pub(crate) Origin);

pub(crate) type Outcome<T = ()> = Result<T, Contradiction>;

/// A point to which changes can be undone.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

/// A variable's domain before a change.
pub(crate) struct Change {
    pub(crate) var: IntVar,
    before: Domain,
}

pub(crate) struct Store {
    /// The variables with their domains, and the tables. It has no constraints.
    pub(crate) csp: Csp,
    /// The variables whose domains have changed, for the owner to take and act on.
    pub(crate) changed: Vec<IntVar>,
    /// Work that costs more than reading a constraint is left out once these are spent.
    pub(crate) steps_left: usize,
    /// The work that tables have taken, for the owner to take and count.
    pub(crate) cells_read: usize,
    /// For each column of each table, if [indexes](Self::index_tables) are wanted.
    indexes: Vec<Vec<OnceLock<table::Index>>>,
    /// Of the constraint at work.
    pub(crate) origin: Origin,
    /// There is none until the first mark, since nothing before that is ever undone.
    trail: Option<Vec<Change>>,
}

impl Store {
    /// Also gives the problem's constraints, which the caller keeps.
    pub(crate) fn new(mut csp: Csp) -> (Self, Vec<Constraint>) {
        let constraints = std::mem::take(&mut csp.constraints);
        let store = Self {
            csp,
            changed: Vec::new(),
            steps_left: 0,
            cells_read: 0,
            indexes: Vec::new(),
            origin: Origin::default(),
            trail: None,
        };
        (store, constraints)
    }

    pub(crate) fn spend(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    pub(crate) fn mark(&mut self) -> Mark {
        Mark(self.trail.get_or_insert_default().len())
    }

    pub(crate) fn undo(&mut self, mark: Mark) {
        let trail = self.trail.get_or_insert_default();
        for Change { var, before } in trail.drain(mark.0..).rev() {
            self.csp.variables[var.index()].domain = before;
            self.changed.push(var);
        }
    }

    /// Makes the changes so far final. Every mark is void after that.
    pub(crate) fn commit(&mut self) {
        self.trail = None;
    }

    /// Gives the variable this domain, which may be wider than the one that it has.
    pub(crate) fn set(&mut self, var: IntVar, domain: Domain) {
        let before = std::mem::replace(&mut self.csp.variables[var.index()].domain, domain);
        if let Some(trail) = &mut self.trail {
            trail.push(Change { var, before });
        }
        self.changed.push(var);
    }

    /// Keeps only those of the view's values that are among these.
    pub(crate) fn restrict(&mut self, view: impl Into<View>, values: &Domain) -> Outcome {
        let View { var, scale, offset } = view.into();
        let domain = self.csp.domain(var);
        let values = match (scale, offset) {
            (1, 0) => values,
            _ => &values.preimage(scale, offset),
        };
        if domain.is_subset(values) {
            return Ok(());
        }
        let narrowed = domain.intersection(values);
        if narrowed.is_empty() {
            return self.fail();
        }
        self.spend(narrowed.ranges().len() / 8);
        self.set(var, narrowed);
        Ok(())
    }

    pub(crate) fn fail<T>(&self) -> Outcome<T> {
        Err(Contradiction(self.origin))
    }

    /// Narrows the domains by one constraint. Once all its variables are fixed, a clause or a
    /// definition that does not hold is always a contradiction; a global constraint need not be.
    pub(crate) fn enforce(&mut self, constraint: &Constraint) -> Outcome {
        self.origin = constraint.origin;
        match &constraint.body {
            Body::Clause(literals) => self.enforce_clause(literals),
            Body::Definition(result, function) => self.enforce_definition(*result, function),
            Body::Global(guarded) => self.narrow_by_global(guarded),
        }
    }

    pub(crate) fn narrow_by_global(&mut self, guarded: &Guarded) -> Outcome {
        let Some(global) = guarded.required() else {
            return Ok(());
        };
        let mut narrowing = Narrowing::new(&self.csp, self.steps_left);
        globals::narrow(global, &mut narrowing);
        self.steps_left = narrowing.steps_left;
        let found = narrowing.found.ok_or(Contradiction(self.origin))?;
        found
            .into_iter()
            .try_for_each(|(view, values)| self.restrict(view, &values))
    }
}
