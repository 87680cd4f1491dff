//! The linear work, which stock HiGHS does: the relaxation's bound, and branch and bound on the whole problem.

use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::passes::Pass;
use crate::mip::{self, Mip};
use crate::search::engine::highs::{Ending, Highs, Progress, Watcher};
use crate::search::engine::mip::{MipSolver, Rates};
use crate::search::oracle::Target;
use crate::search::portfolio::{Method, Shared, Shares, Turn, Whole};
use crate::search::relaxation::{Relaxation, refuted_rows};
use crate::search::stop::Stop;
use crate::search::task::Event;
use crate::tuning::{FIRST_TURN, GOOD_GAIN, MAX_MIP_SIZE, MIP_SHARES, RELAXATION_SHARES};

impl Watcher for &Stop {
    fn goes_on(&mut self, _: Option<Progress>) -> bool {
        !self.is_raised()
    }
}

/// The base as a program, unless that is too large to be of use.
fn program(shared: &Shared) -> Option<Mip> {
    mip::translate(shared.base, MAX_MIP_SIZE).ok()
}

/// Solves the linear relaxation by the dual simplex method, whose duals give a bound after every turn.
pub(in crate::search) struct Relax<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    solver: Option<(Mip, Highs)>,
    spent: u64,
}

impl<'s, 'a, 'p> Relax<'s, 'a, 'p> {
    pub(in crate::search) fn new(shared: &'s Shared<'a, 'p>) -> Self {
        Self {
            shared,
            solver: None,
            spent: 0,
        }
    }
}

impl Method for Relax<'_, '_, '_> {
    fn pass(&self) -> Pass {
        Pass::Relaxation
    }

    fn shares(&self) -> Shares {
        RELAXATION_SHARES[usize::from(self.shared.suits_mip())]
    }

    fn set_up(&self) -> Option<u64> {
        let set_up = if self.solver.is_some() {
            0
        } else {
            self.shared.linearity.size * 4 + 1
        };
        let may_pay = self.shared.cost.addends.len() > 1 || self.shared.linearity.is_linear();
        (may_pay && self.shared.upper_bound().is_some()).then_some(set_up)
    }

    fn turn(&mut self, effort: u64) -> Result<Turn> {
        let shared = self.shared;
        let mut spent = 0;
        if self.solver.is_none() {
            spent = shared.linearity.size * 4;
            self.solver = program(shared).and_then(|program| {
                let mut highs = Highs::new(&program, |_| false)?;
                // A presolved program has no duals until it is solved.
                highs.set(c"presolve", "off");
                Some((program, highs))
            });
        }
        let Some((program, highs)) = &mut self.solver else {
            return Ok(Turn::Last(spent));
        };
        let rate = Rates::of(program).iteration;
        highs.set(
            c"simplex_iteration_limit",
            (effort / rate).clamp(100, i32::MAX as u64),
        );
        let ending = highs.run(&mut &**shared.search.stop);
        spent += highs.iterations() * rate + program.size();
        self.spent += spent;
        if ending != Ending::Paused {
            shared.relaxing.get_or_init(|| self.spent);
        }
        let mut target = Whole::new(shared, Pass::Relaxation);
        if ending == Ending::Infeasible {
            if highs
                .dual_ray()
                .and_then(|ray| refuted_rows(program, &ray))
                .is_some()
            {
                target.raise(Int::MAX);
            }
            return Ok(Turn::Last(spent));
        }
        let (point, duals) = highs.solution();
        let relaxation = Relaxation::new(program, &program.cost, &duals, &point);
        let bound = relaxation.as_ref().map(Relaxation::lower_bound);
        bound.into_iter().for_each(|bound| target.raise(bound));
        if ending == Ending::Paused {
            return Ok(Turn::Took(spent));
        }
        // The program has all the constraints only if it has no resources.
        if let Some((values, _)) = program
            .rounded(&point)
            .filter(|_| shared.linearity.is_exact)
        {
            target.offer(values)?;
        }
        let trivial = shared.base.expr_bounds(shared.cost).0;
        if let Some(relaxation) =
            relaxation.filter(|own| own.lower_bound() > trivial || shared.suits_mip())
        {
            shared.relaxation.get_or_init(|| relaxation);
        }
        Ok(Turn::Last(spent + target.effort))
    }
}

/// HiGHS's branch and bound on the whole problem. It is told of the other methods' solutions.
pub(in crate::search) struct WholeMip<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    solver: Option<MipSolver>,
}

impl<'s, 'a, 'p> WholeMip<'s, 'a, 'p> {
    pub(in crate::search) fn new(shared: &'s Shared<'a, 'p>) -> Self {
        Self {
            shared,
            solver: None,
        }
    }
}

impl WholeMip<'_, '_, '_> {
    /// Whether the relaxation leaves little of the gap that the domains alone do.
    fn is_near(&self) -> bool {
        let shared = self.shared;
        let trivial = shared.base.expr_bounds(shared.cost).0;
        let both = shared.upper_bound().zip(shared.relaxation.get());
        both.is_some_and(|(best, relaxation)| {
            let gap = (best - relaxation.lower_bound()) as f64;
            shared.linearity.is_linear() && gap < GOOD_GAIN * (best - trivial) as f64
        })
    }
}

impl Method for WholeMip<'_, '_, '_> {
    fn pass(&self) -> Pass {
        Pass::Mip
    }

    fn shares(&self) -> Shares {
        MIP_SHARES[usize::from(self.shared.suits_mip() || self.is_near())]
    }

    /// A problem that is not mostly linear gets a turn only if its relaxation has proved to be of use,
    /// or no SAT solver has the whole of it.
    fn set_up(&self) -> Option<u64> {
        let linearity = &self.shared.linearity;
        let is_promising = linearity.is_linear()
            || self.shared.relaxation.get().is_some()
            || !self.shared.search.passes.is_on(Pass::Descent);
        let is_past_root = (self.solver.as_ref()).is_some_and(|own| own.estimate.is_finite());
        let passes = self.shared.search.passes;
        let set_up = match &self.solver {
            _ if is_past_root => 0,
            // HiGHS cannot be paused while it solves the relaxation, so that must be known to end.
            _ if self.shared.upper_bound().is_some() && passes.is_on(Pass::Relaxation) => {
                *self.shared.relaxing.get()? + linearity.size * 20
            }
            Some(_) => 0,
            None if self.shared.suits_mip() => 1,
            None => linearity.size * 20 + FIRST_TURN,
        };
        (linearity.is_exact && is_promising).then_some(set_up)
    }

    fn turn(&mut self, effort: u64) -> Result<Turn> {
        let shared = self.shared;
        if self.solver.is_none() {
            self.solver = program(shared).map(|own| MipSolver::new(own, shared.search.seed, false));
            shared.search.listener.event(Event::Call);
        }
        let Some(solver) = &mut self.solver else {
            return Ok(Turn::Last(0));
        };
        let before = solver.effort();
        let estimate = solver.estimate.max(shared.lower_bound() as f64);
        let mut target = Whole::new(shared, Pass::Mip);
        solver.work(effort, &mut target, shared.incumbent().as_deref())?;
        let spent = solver.effort().saturating_sub(before) + target.effort;
        if solver.is_done() {
            return Ok(Turn::Last(spent));
        }
        let gap = shared
            .upper_bound()
            .map_or(f64::INFINITY, |best| best as f64 - estimate);
        Ok(Turn::Advanced(
            spent,
            (solver.estimate - estimate).max(0.0) / gap.max(1.0),
        ))
    }
}
