//! Stock CaDiCaL, in this process.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use cadical_sys::{CaDiCal, Status, Terminator};
use fastrand::Rng;

use super::guide::Guide;
use super::sat::{Budget, Profile, SatSolver, Stage, Verdict};
use crate::base::diagnostic::Result;
use crate::decode::{Assignment, Witness};
use crate::ground::{Lit, Program};
use crate::search::stop::Stop;
use crate::tuning::{FEW_CONFLICTS, TICKS_PER_CALL, TICKS_PER_LITERAL};

pub(super) struct Linked {
    solver: CaDiCal,
    /// Those of the first formula, which a model gives.
    variables: u32,
    /// The work that CaDiCaL does not count.
    overhead: u64,
    is_guided: Rc<Cell<bool>>,
    /// Gives the first call its random phases, if there is a seed.
    scatter: Option<Rng>,
    /// Whether the search has set phases of its own, which random ones must not replace.
    has_phases: bool,
}

struct Stopper(Arc<Stop>);

impl Terminator for Stopper {
    fn terminated(&mut self) -> bool {
        self.0.is_raised()
    }
}

impl Linked {
    pub(super) fn new(formula: Program, profile: Profile, stop: &Arc<Stop>) -> Self {
        let mut solver = CaDiCal::new();
        let Profile {
            seed,
            repeated,
            brief,
            seeks_models,
        } = profile;
        let options = [
            ("seed", (seed % 2_000_000_000) as i32, true),
            ("shuffle", 1, seed != 0),
            ("shufflerandom", 1, seed != 0),
            // Each call would try the lucky phases again, and ignore those that it was given.
            ("lucky", 0, repeated || seed != 0),
            ("inprocessing", 0, brief),
            ("walk", 0, brief),
            ("stabilizeonly", 1, seeks_models),
        ];
        for (name, value, _) in options.into_iter().filter(|option| option.2) {
            solver.set(name, value);
        }
        solver.connect_terminator(Stopper(Arc::clone(stop)));
        let mut linked = Self {
            solver,
            variables: formula.variables,
            overhead: 0,
            is_guided: Rc::default(),
            scatter: (seed != 0 && !brief).then(|| Rng::with_seed(seed)),
            has_phases: false,
        };
        linked.add(&formula);
        linked
    }

    /// CaDiCaL's own seed shows only after many conflicts. So that an easy problem gets different
    /// solutions for different seeds, the first few conflicts have random phases.
    fn solve_scattered(&mut self, mut rng: Rng, assumptions: &[Lit]) -> Result<Verdict> {
        let variables = 1..=self.variables.cast_signed();
        for variable in variables.clone() {
            self.solver
                .phase(if rng.bool() { variable } else { -variable });
        }
        let verdict = self.solve(assumptions, Budget::conflicts(FEW_CONFLICTS));
        variables.for_each(|variable| self.solver.unphase(variable));
        verdict
    }
}

impl SatSolver for Linked {
    fn add(&mut self, more: &Program) {
        if self.solver.vars() < more.variables.cast_signed() {
            self.solver.resize(more.variables.cast_signed());
        }
        more.clauses.iter().for_each(|&lit| self.solver.add(lit));
        self.overhead += more.clauses.len() as u64 * TICKS_PER_LITERAL;
    }

    fn solve(&mut self, assumptions: &[Lit], budget: Budget) -> Result<Verdict> {
        if let Some(rng) = self.scatter.take().filter(|_| !self.has_phases) {
            match self.solve_scattered(rng, assumptions)? {
                Verdict::Unknown => {}
                verdict => return Ok(verdict),
            }
        }
        let solver = &mut self.solver;
        assumptions
            .iter()
            .for_each(|lit| solver.assume(lit.dimacs()));
        for (name, limit) in [("ticks", budget.effort), ("conflicts", budget.conflicts)] {
            if let Some(limit) = limit {
                solver.limit(name, limit.try_into().unwrap_or(i32::MAX));
            }
        }
        self.overhead += TICKS_PER_CALL + assumptions.len() as u64 + u64::from(self.variables) / 8;
        Ok(match solver.solve() {
            Status::SATISFIABLE => {
                self.overhead += u64::from(self.variables) * TICKS_PER_LITERAL;
                let values =
                    (1..=self.variables.cast_signed()).map(|variable| solver.val(variable) > 0);
                Verdict::Model(Witness::Literals(Assignment::total(values)))
            }
            Status::UNSATISFIABLE => {
                let all = assumptions.iter().copied();
                Verdict::Core(all.filter(|lit| solver.failed(lit.dimacs())).collect())
            }
            Status::UNKNOWN => Verdict::Unknown,
        })
    }

    fn effort(&self) -> u64 {
        self.solver.get_statistic_value("ticks").unsigned_abs() + self.overhead
    }

    fn set_phase(&mut self, lit: Lit, forced: bool) {
        self.has_phases = true;
        match forced {
            true => self.solver.phase(lit.dimacs()),
            false => self.solver.unphase(lit.dimacs()),
        }
    }

    fn guide(&mut self, stages: &[Stage]) {
        let guide = Guide::new(
            stages,
            self.solver.vars().unsigned_abs() as usize,
            Rc::clone(&self.is_guided),
        );
        let variables = guide.variables();
        self.solver.connect_external_propagator(guide);
        variables
            .into_iter()
            .for_each(|variable| self.solver.add_observed_var(variable));
    }

    fn set_guided(&mut self, is_guided: bool) {
        self.is_guided.set(is_guided);
    }

    fn release(&mut self) {
        self.solver.disconnect_external_propagator();
    }

    fn freeze(&mut self, lit: Lit) {
        self.solver.freeze(lit.dimacs());
    }
}
