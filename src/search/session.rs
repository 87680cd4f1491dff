//! One SAT solver with a live encoder, which is asked again and again under assumptions.

use super::engine::{Budget, Profile, SatSolver, Verdict};
use super::guidance::{self, Guidance};
use super::task::{Event, Search};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::Int;
use crate::csp::{Csp, Expr};
use crate::decode::{Checker, Layout, Solution, Witness};
use crate::encode::{Encoded, Live};
use crate::ground::Lit;
use crate::tuning::TICKS_PER_LITERAL;

pub(super) enum Reply {
    /// The values of the formula's declared variables.
    Model(Vec<Int>),
    /// These of the assumptions cannot hold together.
    Core(Vec<Lit>),
    /// The budget is spent, or the search is over.
    Unknown,
}

pub(super) struct Session<'a, 'p> {
    pub(super) search: Search<'a, 'p>,
    pub(super) csp: &'a Csp,
    pub(super) live: Live<'a>,
    /// The effort to give the solver the first formula.
    pub(super) loading: u64,
    /// Whether its declared variables are those of the search's model, and not those of a part.
    is_whole: bool,
    solver: Box<dyn SatSolver + 'a>,
    layout: Layout,
    guidance: Option<Guidance>,
}

impl<'a, 'p> Session<'a, 'p> {
    pub(super) fn new(
        search: Search<'a, 'p>,
        csp: &'a Csp,
        (encoded, live): (Encoded, Live<'a>),
        profile: Profile,
    ) -> Self {
        Self {
            loading: encoded.program.size() * TICKS_PER_LITERAL,
            is_whole: !profile.brief,
            layout: Layout::new(&encoded.program, &encoded.readouts),
            solver: search.engine.start(encoded.program, profile, search.stop),
            search,
            csp,
            live,
            guidance: None,
        }
    }

    /// The solver, with all the clauses so far.
    pub(super) fn solver(&mut self) -> Result<&mut dyn SatSolver> {
        self.solver.add(&self.live.take_clauses()?);
        Ok(&mut *self.solver)
    }

    pub(super) fn effort(&self) -> u64 {
        self.solver.effort()
    }

    /// What is left until the effort reaches `end`, unless that is nothing or the search is over.
    pub(super) fn left_until(&self, end: u64) -> Option<u64> {
        let left = end.checked_sub(self.effort());
        left.filter(|&left| left > 0 && !self.search.stop.is_raised())
    }

    /// A solver that gives up ends the search.
    pub(super) fn ask(&mut self, assumptions: &[Lit], budget: Budget) -> Result<Reply> {
        if assumptions.contains(&Lit::FALSE) {
            return Ok(Reply::Core(vec![Lit::FALSE]));
        } else if self.search.stop.is_raised() {
            return Ok(Reply::Unknown);
        }
        self.search.listener.event(Event::Call);
        let open = Vec::from_iter(assumptions.iter().copied().filter(|&lit| lit != Lit::TRUE));
        Ok(match self.solve(&open, budget)? {
            Verdict::Model(witness) => Reply::Model(self.values(&witness)?),
            Verdict::Core(core) => Reply::Core(core),
            Verdict::Unknown => Reply::Unknown,
            Verdict::GaveUp => {
                self.search.stop.raise();
                Reply::Unknown
            }
        })
    }

    fn values(&self, witness: &Witness) -> Result<Vec<Int>> {
        let Witness::Literals(assignment) = witness else {
            let solution = Checker::new(self.search.model).solution(witness, Some(&self.layout));
            let solution = solution.map_err(|cause| self.search.engine.blame(cause))?;
            return match self.is_whole {
                true => Ok(solution.numbers),
                false => Err(self.wrong("is not shown")),
            };
        };
        if self.is_whole {
            let values = self.layout.values(self.search.model, assignment);
            return values.map_err(|cause| self.search.engine.blame(cause));
        }
        let values = self.layout.readouts.iter().map(|readout| {
            let weights = readout.weights.iter();
            let held = weights.filter(|weight| assignment.holds(weight.0));
            readout.offset + held.map(|weight| weight.1).sum::<Int>()
        });
        Ok(values.collect())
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
                Verdict::Unknown if self.solver.effort() < end && !self.search.stop.is_raised() => {
                }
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
        let stages = guidance::stages(self.search.model, self.csp, &mut self.live);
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
        let view = self.csp.declared[variable];
        lits.extend(self.live.spell(view, value)?);
        Ok(())
    }

    /// The literals of the start's values, but for those that presolve has ruled out.
    pub(super) fn spell_start(&mut self) -> Result<Vec<Lit>> {
        let mut lits = Vec::new();
        for &(var, value) in self.search.start {
            if !self.csp.is_deferred(var.index()) {
                self.spell(var.index(), value, &mut lits)?;
            }
        }
        lits.retain(|&lit| lit != Lit::FALSE);
        Ok(lits)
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

    /// The literals that take each addend of the sum to its cheap side.
    pub(super) fn cheap_sides(&mut self, mut sum: Expr) -> Result<Vec<Lit>> {
        // Presolve may have dropped or replaced some of the variables.
        sum.addends
            .retain(|addend| self.live.has_literals(addend.1));
        let steps = self.live.as_costs(&sum)?.1.into_iter().flatten();
        Ok(steps.map(|step| !step.0).collect())
    }

    /// The values as a solution of the problem as written. The solver is to blame if they are none.
    pub(super) fn checked(&self, values: Vec<Int>) -> Result<Solution<'p>> {
        let solution = Solution::checked(self.search.model, values);
        solution.map_err(|cause| self.search.engine.blame(cause))
    }

    /// `what` completes "the model ...".
    pub(super) fn wrong(&self, what: &str) -> Diagnostic {
        self.search
            .engine
            .blame(Diagnostic::new(format!("the model {what}")))
    }
}
