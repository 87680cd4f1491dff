//! Makes a problem smaller, and keeps every solution.
//!
//! Constraints narrow the domains and are simplified by them until nothing changes or the work
//! limit is reached. That limit counts steps, never time, so the result is always the same.

mod cliques;
mod common;
mod definition;
mod dominance;
mod global;
mod hall;
mod machines;
mod matching;
mod multipliers;
mod parity;
mod pigeons;
mod propagate;
mod regions;
mod relaxation;
mod rows;
mod shave;
mod substitute;
mod surrogate;
mod table;
mod totals;

use std::collections::VecDeque;

use crate::base::domain::Domain;
use crate::csp::{Body, Constraint, Csp, IntVar, Literal, View};
use crate::model::Origin;
use crate::tuning::{SPARE_STEPS, STEPS_PER_OCCURRENCE};
use machines::Machine;
pub(crate) use relaxation::{Relaxation, within};
pub(crate) use totals::defer_totals;

/// The problem has no solution, as the constraint here showed.
struct Contradiction(Origin);

type Outcome<T = ()> = Result<T, Contradiction>;

/// With `one_solution`, it keeps only some solutions, a best one among them.
pub(crate) fn presolve(csp: Csp, one_solution: bool) -> Csp {
    let mut presolver = Presolver::new(csp);
    let outcome = presolver.run(one_solution);
    presolver.finish(outcome)
}

/// Only narrows domains and simplifies, for a problem that is to get more constraints.
pub(crate) fn narrow(csp: Csp) -> Csp {
    let mut presolver = Presolver::new(csp);
    let machines = presolver.find_machines();
    let outcome = presolver
        .settle(&machines)
        .and_then(|()| presolver.limit_regions())
        .and_then(|()| presolver.settle(&machines));
    presolver.finish(outcome)
}

/// Narrows a copy in which these literals hold too. It keeps only some solutions, a best one among them.
pub(crate) fn narrow_by(csp: &Csp, literals: impl IntoIterator<Item = Literal>) -> Csp {
    narrow_counting(csp, literals).0
}

/// The same, with the steps that it took.
pub(crate) fn narrow_counting(
    csp: &Csp,
    literals: impl IntoIterator<Item = Literal>,
) -> (Csp, usize) {
    let mut presolver = Presolver::new(csp.with_units(literals));
    let allowed = presolver.steps_left;
    let machines = presolver.find_machines();
    let outcome = presolver
        .settle(&machines)
        .and_then(|()| presolver.fix_dominated(&machines));
    let steps = allowed - presolver.steps_left;
    (presolver.finish(outcome), steps)
}

#[derive(Clone)]
struct Presolver {
    /// Its constraints are in `constraints` meanwhile.
    csp: Csp,
    /// `None` once entailed or replaced.
    constraints: Vec<Option<Constraint>>,
    /// The constraints that mention each variable.
    watchers: Vec<Vec<usize>>,
    queue: VecDeque<usize>,
    queued: Vec<bool>,
    /// What each substituted variable equals.
    replacements: Vec<Option<View>>,
    may_substitute: bool,
    steps_left: usize,
    origin: Origin,
}

impl Presolver {
    fn new(mut csp: Csp) -> Self {
        let may_substitute = substitute::has_room(&csp);
        let constraints = std::mem::take(&mut csp.constraints);
        let mut presolver = Self {
            constraints: Vec::with_capacity(constraints.len()),
            watchers: vec![Vec::new(); csp.variables.len()],
            queue: VecDeque::new(),
            queued: Vec::new(),
            replacements: vec![None; csp.variables.len()],
            may_substitute,
            steps_left: SPARE_STEPS,
            origin: Origin::default(),
            csp,
        };
        constraints
            .into_iter()
            .for_each(|constraint| presolver.add(constraint));
        let occurrences: usize = presolver.watchers.iter().map(Vec::len).sum();
        let cells: usize = presolver
            .csp
            .tables
            .iter()
            .map(|table| table.cells.len())
            .sum();
        presolver.steps_left += STEPS_PER_OCCURRENCE * occurrences + cells;
        presolver
    }

    fn run(&mut self, one_solution: bool) -> Outcome {
        // Propagation drops the disjunctions that it decides.
        let machines = self.find_machines();
        self.settle(&machines)?;
        self.merge_common_sums();
        self.settle(&machines)?;
        self.solve_parities()?;
        if !self.queue.is_empty() {
            self.settle(&machines)?;
        }
        if one_solution {
            self.fix_dominated(&machines)?;
        }
        self.gather_cliques();
        self.add_surrogate();
        self.settle(&machines)?;
        self.count_pigeons()?;
        self.shave_objective(&machines)
    }

    /// Hall sets and machines cost more than the rest, so they wait until the rest has nothing to add.
    fn settle(&mut self, machines: &[Machine]) -> Outcome {
        loop {
            while self.steps_left > 0
                && let Some(index) = self.queue.pop_front()
            {
                self.queued[index] = false;
                self.visit(index)?;
            }
            self.remove_hall_values()?;
            machines
                .iter()
                .try_for_each(|machine| self.find_edges(machine))?;
            if self.queue.is_empty() || self.steps_left == 0 {
                return Ok(());
            }
        }
    }

    fn visit(&mut self, index: usize) -> Outcome {
        let Some(Constraint { body, origin }) = self.constraints[index].take() else {
            return Ok(());
        };
        self.origin = origin;
        let mut steps = 0;
        body.for_each_var(|_| steps += 1);
        self.spend(steps);
        let body = match body {
            Body::Clause(literals) => self.clause(literals)?.map(Body::Clause),
            Body::Definition(result, function) => self.definition(result, *function)?,
            Body::Global(guarded) => self.global(guarded)?,
        };
        self.constraints[index] = body.map(|body| Constraint { body, origin });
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
    }

    fn add_clause(&mut self, literals: Vec<Literal>) {
        self.add(Constraint {
            body: Body::Clause(literals),
            origin: self.origin,
        });
    }

    fn spend(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    fn wake(&mut self, var: IntVar) {
        self.spend(self.watchers[var.index()].len() / 8);
        for &index in &self.watchers[var.index()] {
            if !std::mem::replace(&mut self.queued[index], true) {
                self.queue.push_back(index);
            }
        }
    }

    /// Keeps only those of the view's values that are among these.
    fn restrict(&mut self, view: impl Into<View>, values: &Domain) -> Outcome {
        let View { var, scale, offset } = view.into();
        let domain = self.csp.domain(var);
        let narrowed = match (scale, offset) {
            (1, 0) => domain.intersection(values),
            _ => domain.intersection(&values.preimage(scale, offset)),
        };
        if narrowed.is_empty() {
            return Err(Contradiction(self.origin));
        }
        if narrowed != *domain {
            self.spend(narrowed.ranges().len() / 8);
            self.csp.variables[var.index()].domain = narrowed;
            self.wake(var);
        }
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
        self.steps_left = 0;
        let outcome = outcome.and_then(|()| {
            while let Some(index) = self.queue.pop_front() {
                self.queued[index] = false;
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
            for variable in &mut self.csp.variables {
                variable.domain = Domain::single(variable.domain.min());
            }
        }
        self.substitute_in_results();
        self.csp.constraints = self.constraints.into_iter().flatten().collect();
        self.csp
    }
}
