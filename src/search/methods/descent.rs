//! Descent: asks a SAT solver that has the whole formula for better and better solutions.
//!
//! It also finds a first solution: near the start if one is given, or along the search annotations.
//! Every other turn has the objective's literals on their cheap side (Nadel, 2019).

use super::whole::{Encoding, Loaded, loading, loading_of};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::passes::Pass;
use crate::ground::Lit;
use crate::search::engine::Budget;
use crate::search::oracle::{Oracle, Stepper, Target};
use crate::search::portfolio::{Method, Shared, Shares, Turn, Whole};
use crate::search::session::{Reply, Session};
use crate::tuning::{
    COMPACT_SHARES, DESCENT_SHARES, FIRST_TURN, HUGE_FORMULA, LINEAR_HANDICAP, START_ATTEMPTS,
    START_CONFLICTS,
};

pub(in crate::search) struct Descent<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    encoding: Encoding,
    solver: Option<Solver<'s, 'a, 'p>>,
    stepper: Stepper,
}

struct Solver<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    loaded: Loaded<'s, 'p>,
    turns: u64,
    /// The literals whose phases are set.
    hints: Vec<Lit>,
    /// How far above the relaxation's bound the cutoff was when the relaxation was last added.
    room: Option<Int>,
}

impl<'s, 'a, 'p> Descent<'s, 'a, 'p> {
    pub(in crate::search) fn new(shared: &'s Shared<'a, 'p>, encoding: Encoding) -> Self {
        Self {
            shared,
            encoding,
            solver: None,
            stepper: Stepper::BISECTING,
        }
    }
}

impl Method for Descent<'_, '_, '_> {
    fn pass(&self) -> Pass {
        match self.encoding {
            Encoding::Variant(_) => Pass::Descent,
            Encoding::Compact => Pass::Compact,
        }
    }

    fn shares(&self) -> Shares {
        let shares = match self.encoding {
            Encoding::Variant(_) => DESCENT_SHARES,
            Encoding::Compact => COMPACT_SHARES,
        };
        shares.map(|share| {
            share
                * if self.shared.suits_mip() {
                    LINEAR_HANDICAP
                } else {
                    1.0
                }
        })
    }

    /// On a large problem the compact encoding goes first, and on a small one it waits.
    fn set_up(&self) -> Option<u64> {
        let loading = loading(self.shared);
        Some(match (&self.solver, self.encoding) {
            (Some(solver), _) if solver.loaded.is_current(self.shared) => 0,
            (_, Encoding::Variant(_)) => 3 * loading,
            _ if loading > 3 * FIRST_TURN => {
                loading_of(self.shared, self.shared.formula().literals / 4)
            }
            _ => 2 * FIRST_TURN,
        })
    }

    /// The compact encoding gives way to the usual one, unless that is huge.
    fn fades(&self) -> bool {
        self.encoding == Encoding::Compact && self.shared.formula().literals < HUGE_FORMULA
    }

    fn forgets(&self) -> bool {
        !self.shared.search.engine.is_incremental()
    }

    fn turn(&mut self, effort: u64) -> Result<Turn> {
        let shared = self.shared;
        let mut target = Whole::new(shared, self.pass());
        self.solver
            .take_if(|solver| !solver.loaded.is_current(shared));
        let before = self.solver.as_ref().map_or(0, Oracle::effort);
        let solver = match &mut self.solver {
            Some(solver) => solver,
            None => match Loaded::new(shared, self.encoding) {
                Ok(Some(loaded)) => self.solver.insert(Solver {
                    shared,
                    loaded,
                    turns: 0,
                    hints: Vec::new(),
                    room: None,
                }),
                Ok(None) => return Ok(Turn::Last(0)),
                Err(refusal) => return Ok(Turn::Refused(refusal)),
            },
        };
        solver.begin_turn(&mut target)?;
        let effort = effort.max(solver.loaded.session.loading);
        self.stepper.run(solver, &mut target, effort)?;
        Ok(Turn::Took(solver.effort() - before + target.effort))
    }
}

impl Solver<'_, '_, '_> {
    fn begin_turn(&mut self, target: &mut Whole) -> Result<()> {
        let session = &mut self.loaded.session;
        self.turns += 1;
        session.set_phases(self.hints.drain(..), false)?;
        if self.turns == 1 && target.upper_bound().is_none() {
            match session.search.start.is_empty() {
                true => session.guide()?,
                false => self.hints = try_start(session, target)?,
            }
        }
        Ok(())
    }

    /// Rules out for good the solutions that cost more than this, on the cost and on its relaxation.
    fn cut_off(&mut self, cutoff: Int) -> Result<()> {
        let session = &mut self.loaded.session;
        session.release();
        let relaxation = self.shared.relaxation.get();
        if self.turns % 2 == 1 && self.hints.is_empty() && session.search.engine.is_incremental() {
            let cost = relaxation.map_or_else(|| session.live.cost(), |own| own.reduced_costs());
            self.hints = session.cheap_sides(cost)?;
            session.set_phases(self.hints.iter().copied(), true)?;
        }
        session.live.cut_off(cutoff)?;
        let Some(relaxation) = relaxation else {
            return Ok(());
        };
        let room = cutoff - relaxation.lower_bound();
        if self
            .room
            .is_some_and(|last| room >= last || room > last / 2)
        {
            return Ok(());
        }
        self.room = Some(room);
        let implied = relaxation.if_tight(self.shared.base, cutoff);
        implied.map_or(Ok(()), |implied| session.live.require(implied))
    }
}

impl Oracle for Solver<'_, '_, '_> {
    fn effort(&self) -> u64 {
        self.loaded.session.effort()
    }

    fn is_incremental(&self) -> bool {
        self.shared.search.engine.is_incremental()
    }

    fn ask(
        &mut self,
        bound: Option<Int>,
        effort: Option<u64>,
        target: &mut dyn Target,
    ) -> Result<()> {
        // Another thread may have lowered the cutoff below the bound meanwhile.
        if let Some(cutoff) = target.cutoff().max(bound).filter(|_| bound.is_some()) {
            self.cut_off(cutoff)?;
        }
        self.loaded.session.ask_within(bound, false, effort, target)
    }
}

/// Asks for the start, and gives up those of its values that clash. Gives the literals whose phases it has set.
fn try_start(session: &mut Session, target: &mut Whole) -> Result<Vec<Lit>> {
    let mut wanted = session.spell_start()?;
    let hints = wanted.clone();
    session.set_phases(wanted.iter().copied(), true)?;
    for _ in 0..START_ATTEMPTS {
        if wanted.is_empty() || target.upper_bound().is_some() {
            break;
        }
        match session.ask(&wanted, Budget::conflicts(START_CONFLICTS))? {
            Reply::Model(values) => drop(target.offer(values)?),
            Reply::Core(core) if !core.is_empty() => wanted.retain(|lit| !core.contains(lit)),
            _ => break,
        }
    }
    Ok(hints)
}
