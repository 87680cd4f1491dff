//! One solver with a live encoder: asks under assumptions, and gives checked solutions.

use std::sync::Arc;

use super::guidance::{self, Guidance};
use super::sat::{Budget, Profile, SatSolver, Verdict};
use super::stop::Stop;
use super::task::{Search, Step};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::Int;
use crate::decode::{Checker, Layout, Solution};
use crate::encode::{Encoded, Live};
use crate::ground::Lit;
use crate::tuning::{TICKS_PER_EXPRESSION, TICKS_PER_LITERAL};

pub(super) enum Reply<'p> {
    Model(Solution<'p>),
    /// These of the assumptions cannot hold together.
    Core(Vec<Lit>),
    /// The budget is spent, or the search is over.
    Unknown,
}

pub(super) struct Session<'a, 'p> {
    pub(super) search: Search<'a, 'p>,
    pub(super) live: Live<'a>,
    /// The effort to give the solver the first formula.
    pub(super) loading: u64,
    solver: Box<dyn SatSolver + 'a>,
    layout: Layout,
    stop: &'a Stop,
    checks: u64,
    guidance: Option<Guidance>,
}

pub(super) fn loading(formula: &Encoded) -> u64 {
    formula.program.size() * TICKS_PER_LITERAL
}

impl<'a, 'p> Session<'a, 'p> {
    pub(super) fn new(
        search: Search<'a, 'p>,
        (encoded, live): (Encoded, Live<'a>),
        profile: Profile,
        stop: &'a Arc<Stop>,
    ) -> Self {
        Self {
            loading: loading(&encoded),
            layout: Layout::new(&encoded.program, &encoded.readouts),
            solver: search.engine.start(encoded.program, profile, stop),
            search,
            live,
            stop,
            checks: 0,
            guidance: None,
        }
    }

    /// The solver, with all the clauses so far.
    pub(super) fn solver(&mut self) -> Result<&mut dyn SatSolver> {
        self.solver.add(&self.live.take_clauses()?);
        Ok(&mut *self.solver)
    }

    pub(super) fn effort(&self) -> u64 {
        let model = self.search.model;
        let expressions = (model.term_count() + model.formula_count()) as u64;
        self.solver.effort() + self.checks * expressions * TICKS_PER_EXPRESSION
    }

    /// What is left until the effort reaches `end`, unless that is nothing or the search is over.
    pub(super) fn left_until(&self, end: u64) -> Option<u64> {
        let left = end.checked_sub(self.effort());
        left.filter(|&left| left > 0 && !self.stop.is_raised())
    }

    /// A solver that gives up ends the search.
    pub(super) fn ask(&mut self, assumptions: &[Lit], budget: Budget) -> Result<Reply<'p>> {
        if assumptions.contains(&Lit::FALSE) {
            return Ok(Reply::Core(vec![Lit::FALSE]));
        } else if self.stop.is_raised() {
            return Ok(Reply::Unknown);
        }
        self.search.listener.step(Step::Call);
        let open = Vec::from_iter(assumptions.iter().copied().filter(|&lit| lit != Lit::TRUE));
        Ok(match self.solve(&open, budget)? {
            Verdict::Model(witness) => {
                self.checks += 1;
                let solution =
                    Checker::new(self.search.model).solution(&witness, Some(&self.layout));
                let solution = solution.map_err(|cause| self.search.engine.blame(cause))?;
                Reply::Model(solution)
            }
            Verdict::Core(core) => Reply::Core(core),
            Verdict::Unknown => Reply::Unknown,
            Verdict::GaveUp => {
                self.stop.raise();
                Reply::Unknown
            }
        })
    }

    fn solve(&mut self, assumptions: &[Lit], budget: Budget) -> Result<Verdict> {
        let start = self.solver()?.effort();
        let Some(guidance) = &mut self.guidance else {
            return self.solver.solve(assumptions, budget);
        };
        let end = budget
            .effort
            .map_or(u64::MAX, |own| own.saturating_add(start));
        loop {
            let now = self.solver.effort();
            let (is_guided, left) = guidance.turn(now);
            self.solver.set_guided(is_guided);
            match self
                .solver
                .solve(assumptions, Budget::effort(left.min(end - now)))?
            {
                Verdict::Unknown if self.solver.effort() < end && !self.stop.is_raised() => {}
                verdict => return Ok(verdict),
            }
        }
    }

    /// Lets the search annotations, if there are any, have turns in the calls from now on, which
    /// count no conflicts. There has been no call yet.
    pub(super) fn guide(&mut self) -> Result<()> {
        if !self.search.engine.is_incremental() {
            return Ok(());
        }
        let stages = guidance::stages(self.search, &mut self.live);
        if !stages.is_empty() {
            self.solver()?.guide(&stages);
            self.guidance = Some(Guidance::new(self.solver.effort(), self.loading));
        }
        Ok(())
    }

    /// Ends that for good.
    pub(super) fn release(&mut self) {
        if self.guidance.take().is_some() {
            self.solver.release();
        }
    }

    /// Adds literals that all hold just when the declared variable has this value.
    pub(super) fn spell(&mut self, variable: usize, value: Int, lits: &mut Vec<Lit>) -> Result<()> {
        let view = self.search.csp.declared[variable];
        lits.extend(self.live.spell(view, value)?);
        Ok(())
    }

    pub(super) fn set_phases(
        &mut self,
        lits: impl IntoIterator<Item = Lit>,
        forced: bool,
    ) -> Result<()> {
        let solver = self.solver()?;
        let open = lits.into_iter().filter(|lit| !lit.is_constant());
        open.for_each(|lit| solver.set_phase(lit, forced));
        Ok(())
    }

    /// The solution's cost, which the solver was told to keep within `bound`.
    pub(super) fn cost_within(&self, solution: &Solution, bound: Int) -> Result<Int> {
        let cost = solution.cost().filter(|&cost| cost <= bound);
        cost.ok_or_else(|| self.wrong("ignores the bound on the objective"))
    }

    /// `what` completes "the model ...".
    pub(super) fn wrong(&self, what: &str) -> Diagnostic {
        self.search
            .engine
            .blame(Diagnostic::new(format!("the model {what}")))
    }
}
