//! Makes a problem smaller, and keeps every solution.
//!
//! Constraints narrow the domains in a [`Store`], and are rewritten as those shrink, until nothing
//! changes or the work limit is reached. That limit counts steps, never time, so the result is
//! always the same. Between those rounds come the passes that look at many constraints together.

mod cliques;
mod definition;
mod dominance;
mod global;
mod machines;
mod parity;
mod propagate;
mod shave;
mod substitute;
mod surrogate;
mod table;
mod totals;

use std::collections::VecDeque;
use std::time::Instant;

use crate::base::domain::Domain;
use crate::base::passes::{Pass, Passes};
use crate::csp::{Body, Constraint, Csp, IntVar, Literal, View};
use crate::model::Origin;
use crate::store::{Contradiction, Outcome, Store};
use crate::tuning::{SPARE_STEPS, STEPS_PER_OCCURRENCE};
use machines::Machine;
pub(crate) use totals::defer_totals;

/// Which solutions presolve keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    All,
    /// At least one of the best.
    Best,
}

/// Runs every pass.
pub(crate) fn presolve(csp: Csp, keep: Keep, passes: &Passes) -> Csp {
    let mut presolver = Presolver::new(csp, passes);
    let outcome = presolver.run(keep);
    presolver.finish(outcome)
}

/// Only narrows domains and simplifies. With [`Keep::All`], the problem may get more constraints later.
pub(crate) fn narrow(csp: Csp, keep: Keep, passes: &Passes) -> Csp {
    narrow_counting(csp, keep, passes).0
}

/// The same, with the steps that it took.
pub(crate) fn narrow_counting(csp: Csp, keep: Keep, passes: &Passes) -> (Csp, usize) {
    let mut presolver = Presolver::new(csp, passes);
    let allowed = presolver.store.steps_left;
    let outcome = presolver.narrow(keep);
    let steps = allowed - presolver.store.steps_left;
    (presolver.finish(outcome), steps)
}

struct Presolver<'p> {
    store: Store,
    /// `None` once entailed or replaced.
    constraints: Vec<Option<Constraint>>,
    /// The constraints that mention each variable.
    watchers: Vec<Vec<usize>>,
    queue: VecDeque<usize>,
    queued: Vec<bool>,
    /// What each substituted variable equals.
    replacements: Vec<Option<View>>,
    may_substitute: bool,
    passes: &'p Passes,
    /// Counts the narrowed domains and the added constraints, which shows whether a pass has fired.
    changes: usize,
}

impl<'p> Presolver<'p> {
    fn new(csp: Csp, passes: &'p Passes) -> Self {
        let may_substitute = passes.is_on(Pass::Substitution) && substitute::has_room(&csp);
        let variables = csp.variables.len();
        let (store, constraints) = Store::new(csp);
        let mut presolver = Self {
            store,
            constraints: Vec::with_capacity(constraints.len()),
            watchers: vec![Vec::new(); variables],
            queue: VecDeque::new(),
            queued: Vec::new(),
            replacements: vec![None; variables],
            may_substitute,
            passes,
            changes: 0,
        };
        constraints
            .into_iter()
            .for_each(|constraint| presolver.add(constraint));
        let occurrences: usize = presolver.watchers.iter().map(Vec::len).sum();
        let tables = presolver.store.csp.tables.iter();
        let cells: usize = tables.map(|table| table.cells.len()).sum();
        presolver.store.steps_left = SPARE_STEPS + STEPS_PER_OCCURRENCE * occurrences + cells;
        presolver
    }

    fn narrow(&mut self, keep: Keep) -> Outcome {
        let machines = self.machines();
        self.settle(&machines)?;
        if keep == Keep::Best {
            self.pass_and_settle(Pass::Dominance, &machines, Self::fix_dominated)?;
        }
        Ok(())
    }

    fn run(&mut self, keep: Keep) -> Outcome {
        let machines = &self.machines();
        self.settle(machines)?;
        self.pass_and_settle(Pass::Parities, machines, Self::solve_parities)?;
        if keep == Keep::Best {
            self.pass_and_settle(Pass::Dominance, machines, Self::fix_dominated)?;
        }
        self.pass_and_settle(Pass::Cliques, machines, Self::gather_cliques)?;
        self.pass_and_settle(Pass::Surrogate, machines, Self::add_surrogate)?;
        self.pass_and_settle(Pass::Shaving, machines, |presolver| {
            presolver.shave_objective(machines)
        })
    }

    /// They must be found first, since propagation drops the disjunctions that it decides.
    fn machines(&mut self) -> Vec<Machine> {
        match self.passes.is_on(Pass::EdgeFinding) {
            true => self.find_machines(),
            false => Vec::new(),
        }
    }

    /// Runs the pass unless it is turned off, and says whether it changed anything.
    fn pass(&mut self, pass: Pass, work: impl FnOnce(&mut Self) -> Outcome) -> Outcome<bool> {
        if !self.passes.is_on(pass) {
            return Ok(false);
        }
        let start = Instant::now();
        let before = self.changes;
        let outcome = work(self).map(|()| self.changes > before);
        if !matches!(outcome, Ok(false)) {
            self.passes.fire(pass);
        }
        self.passes.charge(pass, start);
        outcome
    }

    fn pass_and_settle(
        &mut self,
        pass: Pass,
        machines: &[Machine],
        work: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        match self.pass(pass, work)? {
            true => self.settle(machines),
            false => Ok(()),
        }
    }

    /// Machines cost more than the rest, so they wait until the rest has nothing to add.
    fn settle(&mut self, machines: &[Machine]) -> Outcome {
        loop {
            while self.store.steps_left > 0
                && let Some(index) = self.next_waiting()
            {
                self.visit(index)?;
            }
            self.pass(Pass::EdgeFinding, |presolver| {
                (machines.iter()).try_for_each(|machine| presolver.find_edges(machine))
            })?;
            if self.queue.is_empty() || self.store.steps_left == 0 {
                return Ok(());
            }
        }
    }

    fn next_waiting(&mut self) -> Option<usize> {
        let index = self.queue.pop_front()?;
        self.queued[index] = false;
        Some(index)
    }

    fn visit(&mut self, index: usize) -> Outcome {
        let Some(Constraint { body, origin }) = self.constraints[index].take() else {
            return Ok(());
        };
        self.store.origin = origin;
        let mut steps = 0;
        body.for_each_var(|_| steps += 1);
        self.store.spend(steps);
        let body = match body {
            Body::Clause(literals) => self.clause(literals)?.map(Body::Clause),
            Body::Definition(result, function) => self.definition(result, *function)?,
            Body::Global(guarded) => self.global(guarded)?,
        };
        self.constraints[index] = body.map(|body| Constraint { body, origin });
        self.wake_changed();
        Ok(())
    }

    fn add(&mut self, constraint: Constraint) {
        let index = self.constraints.len();
        constraint
            .body
            .for_each_var(|var| self.watchers[var.index()].push(index));
        self.constraints.push(Some(constraint));
        self.queue.push_back(index);
        self.queued.push(true);
        self.changes += 1;
    }

    fn add_clause(&mut self, literals: Vec<Literal>) {
        self.add(Constraint {
            body: Body::Clause(literals),
            origin: self.store.origin,
        });
    }

    fn wake(&mut self, var: IntVar) {
        self.store.spend(self.watchers[var.index()].len() / 8);
        for &index in &self.watchers[var.index()] {
            if !std::mem::replace(&mut self.queued[index], true) {
                self.queue.push_back(index);
            }
        }
    }

    fn wake_changed(&mut self) {
        self.changes += self.store.changed.len();
        for at in 0..self.store.changed.len() {
            self.wake(self.store.changed[at]);
        }
        self.store.changed.clear();
    }

    /// Keeps only those of the view's values that are among these.
    fn restrict(&mut self, view: impl Into<View>, values: &Domain) -> Outcome {
        self.store.restrict(view, values)?;
        self.wake_changed();
        Ok(())
    }

    /// The constraints that are one literal.
    fn units(&self) -> impl Iterator<Item = (usize, &Literal, Origin)> {
        self.constraints
            .iter()
            .enumerate()
            .filter_map(|(index, constraint)| match constraint {
                Some(Constraint {
                    body: Body::Clause(literals),
                    origin,
                }) if literals.len() == 1 => Some((index, &literals[0], *origin)),
                _ => None,
            })
    }

    fn finish(mut self, outcome: Outcome) -> Csp {
        // Without steps left, a visit only rewrites: it brings the rest up to date.
        self.store.steps_left = 0;
        let outcome = outcome.and_then(|()| {
            while let Some(index) = self.next_waiting() {
                self.visit(index)?;
            }
            Ok(())
        });
        if let Err(Contradiction(origin)) = outcome {
            self.constraints = vec![Some(Constraint {
                body: Body::Clause(Vec::new()),
                origin,
            })];
            self.replacements.fill(None);
            for variable in &mut self.store.csp.variables {
                variable.domain = Domain::single(variable.domain.min());
            }
        }
        self.substitute_in_results();
        self.store.csp.constraints = self.constraints.into_iter().flatten().collect();
        self.store.csp
    }
}
