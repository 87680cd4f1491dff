//! The one way to solve a small part of a problem: presolve it, translate it for a solver of its
//! own, and step the bound.
//!
//! Presolve and the encoder see only the small problem that it is, so its sums get the encodings
//! that propagate, and the solver spends nothing on the rest.

use super::construct::Assignment;
use super::engine::Profile;
use super::oracle::{Oracle, Stepper, Target};
use super::partial::Residual;
use super::portfolio::{Shared, lower_resources, resources_size};
use super::session::Session;
use super::stop::Stop;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::passes::Passes;
use crate::csp::{Csp, Expr, Folded, Literal, Relation};
use crate::encode::Live;
use crate::presolve::{self, Keep};
use crate::tuning::{MAX_OVERSIZE, TICKS_PER_CONSTRAINT, TICKS_PER_LITERAL, Tuning};

/// What a subproblem is translated for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BackEnd {
    Sat,
    #[cfg(feature = "highs")]
    Mip,
}

impl BackEnd {
    /// How much larger its subproblems are than those of a SAT solver, which starts far sooner.
    pub(super) fn scale(self) -> u64 {
        match self {
            Self::Sat => 1,
            #[cfg(feature = "highs")]
            Self::Mip => crate::tuning::MIP_FACTOR,
        }
    }
}

pub(super) struct Subproblem {
    pub(super) residual: Residual,
    /// Only solutions that cost at most this are wanted. With `None`, any one will do.
    pub(super) bound: Option<Int>,
    /// What the solver may spend on it, loading included.
    pub(super) effort: u64,
    pub(super) back_end: BackEnd,
    pub(super) seed: u64,
}

pub(super) struct Outcome {
    /// The best solution found, as an assignment of the whole problem.
    pub(super) best: Option<Assignment>,
    /// Whether it is proved that the part has none better.
    pub(super) is_proved: bool,
    /// Whether the solver came to an end, on a problem that was quick to load.
    pub(super) was_easy: bool,
    pub(super) effort: u64,
}

/// What is known of a subproblem's solutions.
struct Part<'a> {
    stop: &'a Stop,
    cost: Expr,
    unit: Int,
    upper_bound: Option<Int>,
    lower_bound: Int,
    best: Option<Assignment>,
}

impl Target for Part<'_> {
    fn upper_bound(&self) -> Option<Int> {
        self.upper_bound
    }

    fn lower_bound(&self) -> Int {
        self.lower_bound
    }

    fn unit(&self) -> Int {
        self.unit
    }

    fn offer(&mut self, values: Vec<Int>) -> Result<Int> {
        let mut found = Assignment { values, cost: 0 };
        let cost = found.sum(&self.cost);
        if self.upper_bound.is_none_or(|best| cost < best) {
            found.cost = cost;
            self.upper_bound = Some(cost);
            self.best = Some(found);
        }
        Ok(cost)
    }

    fn raise(&mut self, lower_bound: Int) {
        self.lower_bound = self.lower_bound.max(lower_bound);
    }

    fn is_over(&self) -> bool {
        self.is_closed() || self.stop.is_raised()
    }
}

impl Part<'_> {
    fn is_closed(&self) -> bool {
        self.lower_bound >= self.upper_bound.unwrap_or(Int::MAX)
    }
}

/// A session whose formula has the first bound among its constraints.
struct Bounded<'a, 'p> {
    session: Session<'a, 'p>,
    first_bound: Option<Int>,
}

impl Oracle for Bounded<'_, '_> {
    fn effort(&self) -> u64 {
        self.session.effort()
    }

    fn is_incremental(&self) -> bool {
        self.session.search.engine.is_incremental()
    }

    fn ask(
        &mut self,
        bound: Option<Int>,
        effort: Option<u64>,
        target: &mut dyn Target,
    ) -> Result<()> {
        (self.session).ask_within(bound, bound == self.first_bound, effort, target)
    }
}

impl Subproblem {
    /// `fixed` gives the values of the whole problem's variables that are not in the residual.
    pub(super) fn solve(
        self,
        shared: &Shared,
        fixed: impl FnOnce() -> Vec<Int>,
    ) -> Result<Outcome> {
        let Residual { mut csp, variables } = self.residual;
        let cost = csp.inlined_cost();
        let written = csp.objective.as_ref().map(|objective| objective.cost());
        let mut part = Part {
            stop: shared.search.stop,
            cost: written.unwrap_or_default(),
            unit: shared.unit,
            upper_bound: self.bound.map(|bound| bound + shared.unit),
            lower_bound: shared.lower_bound().max(csp.expr_bounds(&cost).0),
            best: None,
        };
        let mut work = Work {
            effort: presolving(&csp),
            allowed: self.effort,
            seed: self.seed,
            was_easy: true,
        };
        let within = self
            .bound
            .map(|bound| Literal::linear(cost.addends.to_vec(), Relation::Le, bound - cost.offset));
        match within {
            Some(Folded::Settled(false)) => part.raise(Int::MAX),
            // A MIP solver does better with a cutoff than with a row for the cost.
            Some(Folded::Open(literal))
                if self.back_end == BackEnd::Sat || cost.addends.len() == 1 =>
            {
                csp.require([literal]);
            }
            _ => {}
        }
        if let Some(csp) = &work.presolved(csp, shared, &mut part) {
            match self.back_end {
                BackEnd::Sat => work.ask_sat(csp, shared, &mut part)?,
                #[cfg(feature = "highs")]
                BackEnd::Mip => work.ask_mip(csp, shared, &mut part)?,
            }
        }
        let is_proved = part.is_closed();
        let best = part.best.map(|found| {
            let mut values = fixed();
            for (var, value) in variables.into_iter().zip(found.values) {
                values[var.index()] = value;
            }
            Assignment { values, ..found }
        });
        Ok(Outcome {
            best,
            is_proved,
            was_easy: work.was_easy,
            effort: work.effort,
        })
    }
}

/// The effort to presolve a problem.
pub(super) fn presolving(csp: &Csp) -> u64 {
    let mut occurrences = csp.variables.len() as u64;
    let bodies = csp.constraints.iter().map(|constraint| &constraint.body);
    bodies.for_each(|body| body.for_each_var(|_| occurrences += 1));
    let cells: usize = csp.tables.iter().map(|table| table.cells.len()).sum();
    (csp.constraints.len() as u64 + occurrences / 4) * TICKS_PER_CONSTRAINT + cells as u64
}

/// The account of one subproblem.
struct Work {
    effort: u64,
    allowed: u64,
    seed: u64,
    was_easy: bool,
}

impl Work {
    /// The most literals that are worth loading.
    fn max_literals(&self) -> u64 {
        self.allowed * MAX_OVERSIZE / TICKS_PER_LITERAL
    }

    fn narrowed(&mut self, csp: Csp, passes: &Passes) -> Csp {
        let (narrowed, steps) = presolve::narrow_counting(csp, Keep::Best, passes);
        self.effort += 2 * steps as u64;
        narrowed
    }

    /// `None` if that settles it, or shows it to be too large.
    fn presolved(&mut self, csp: Csp, shared: &Shared, part: &mut Part) -> Option<Csp> {
        if part.is_closed() {
            return None;
        }
        let passes = &shared.search.inner_passes();
        let mut csp = self.narrowed(csp, passes);
        let size = resources_size(&csp);
        if size > 0 {
            let is_affordable = size <= self.max_literals();
            let lowered = is_affordable.then(|| lower_resources(csp, &shared.search).ok());
            let lowered = lowered.flatten();
            self.was_easy = lowered.is_some();
            self.effort += 2 * presolving(lowered.as_ref()?);
            csp = self.narrowed(lowered?, passes);
        }
        if csp.contradiction().is_some() {
            part.raise(Int::MAX);
            return None;
        }
        presolve::defer_totals(&mut csp, passes);
        Some(csp)
    }

    fn ask_sat(&mut self, csp: &Csp, shared: &Shared, part: &mut Part) -> Result<()> {
        let search = shared.search;
        let most = self.max_literals();
        let Some(formula) = Live::within(csp, &search.settings, Tuning::brief(), most) else {
            // Encoding takes about a tick for each literal.
            self.effort += most;
            self.was_easy = false;
            return Ok(());
        };
        let profile = Profile {
            seed: self.seed,
            repeated: true,
            brief: true,
            seeks_models: false,
        };
        let mut session = Session::new(search, csp, formula, profile);
        // Most subproblems, but not all, have the cost's literals decided toward their cheap side.
        if !self.seed.is_multiple_of(4) && search.engine.is_incremental() {
            let cheap = session.cheap_sides(session.live.cost())?;
            session.set_phases(cheap, true)?;
        }
        let is_small = session.loading <= self.allowed / 2;
        // A search that is shorter than its loading would hardly get through the formula once.
        let effort = (self.allowed.saturating_sub(session.loading)).max(session.loading);
        let first_bound = part.cutoff();
        let mut oracle = Bounded {
            session,
            first_bound,
        };
        let mut stepper = Stepper::CAUTIOUS;
        stepper.run(&mut oracle, part, effort)?;
        if part.best.is_some() && first_bound.is_some() {
            stepper.run(&mut oracle, part, effort / 2)?;
        }
        self.was_easy = is_small && part.is_closed();
        self.effort += oracle.effort() + oracle.session.loading / TICKS_PER_LITERAL;
        Ok(())
    }

    #[cfg(feature = "highs")]
    fn ask_mip(&mut self, csp: &Csp, shared: &Shared, part: &mut Part) -> Result<()> {
        use super::engine::mip::{MipSolver, Rates};

        let program = crate::mip::translate(csp, Rates::size_for(self.allowed)).ok();
        let Some(mut solver) = program.map(|program| MipSolver::new(program, self.seed, true))
        else {
            self.was_easy = false;
            return Ok(());
        };
        shared.search.listener.event(super::Event::Call);
        solver.work(self.allowed, part, None)?;
        self.was_easy = solver.is_done() && solver.effort() <= self.allowed;
        self.effort += solver.effort();
        Ok(())
    }
}
