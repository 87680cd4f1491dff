//! Solves what is left of the problem under some literals, with a solver of its own.
//!
//! Presolve and the encoder see the small problem that it is, so its sums get the encodings that
//! propagate, and the solver spends nothing on the rest.

use super::board::Board;
use super::cutoff::cheap_sides;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::{Csp, Folded, Literal, open_conjuncts};
use crate::decode::Solution;
use crate::encode::Live;
use crate::presolve;
use crate::solve::sat::{Budget, Profile};
use crate::solve::session::{Reply, Session};
use crate::solve::task::{Method, Search};
use crate::tuning::{
    COMMAND_FACTOR, MAX_OVERSIZE, NEIGHBOURHOOD_EFFORT, TICKS_PER_CONSTRAINT, TICKS_PER_LITERAL,
    Tuning,
};

pub(super) struct Subproblem {
    pub(super) literals: Vec<Folded>,
    /// Only solutions that cost at most this are wanted.
    pub(super) bound: Int,
    /// What the solver may spend on it, loading included, unless that is oversized.
    pub(super) effort: u64,
    /// Whether the cost's literals are decided toward their cheap side.
    pub(super) leans: bool,
    pub(super) seed: u64,
    /// Who gets the credit.
    pub(super) method: Method,
}

pub(super) struct Outcome<'p> {
    pub(super) best: Option<Solution<'p>>,
    /// Whether it has none better.
    pub(super) is_solved: bool,
    /// Whether loading it took more than half of the effort.
    pub(super) is_oversized: bool,
    pub(super) effort: u64,
}

/// What a subproblem gets at first.
pub(super) fn usual_effort(board: &Board) -> u64 {
    match board.search.engine.is_incremental() {
        true => NEIGHBOURHOOD_EFFORT as u64,
        false => (NEIGHBOURHOOD_EFFORT * COMMAND_FACTOR) as u64,
    }
}

/// The effort to presolve the problem once more.
pub(super) fn presolving(csp: &Csp) -> u64 {
    (csp.constraints.len() + csp.variables.len()) as u64 * TICKS_PER_CONSTRAINT
}

/// The problem within these literals, and the effort that its presolve took.
pub(super) fn narrowed(csp: &Csp, literals: impl IntoIterator<Item = Literal>) -> (Csp, u64) {
    let (narrowed, steps) = presolve::narrow_counting(csp, literals);
    // The steps count little for a table, of which each tuple may be live.
    let cells: usize = csp.tables.iter().map(|table| table.cells.len()).sum();
    (narrowed, presolving(csp) / 2 + (steps + cells) as u64)
}

impl Subproblem {
    /// Each solution goes to the board too.
    pub(super) fn solve<'p>(self, board: &Board<'_, 'p>) -> Result<Outcome<'p>> {
        let whole = board.search.csp;
        let mut outcome = Outcome {
            best: None,
            is_solved: true,
            is_oversized: false,
            effort: presolving(whole),
        };
        let literals = self.literals.into_iter().chain(board.within(self.bound));
        let Some(literals) = open_conjuncts(literals) else {
            return Ok(outcome);
        };
        let csp = &presolve::narrow_by(whole, literals);
        if csp.contradiction().is_some() {
            return Ok(outcome);
        }
        let most = self.effort * MAX_OVERSIZE / TICKS_PER_LITERAL;
        let Some(first) = Live::within(csp, &board.search.settings, Tuning::brief(), most) else {
            // Encoding takes about a tick for each literal.
            outcome.effort += most;
            (outcome.is_solved, outcome.is_oversized) = (false, true);
            return Ok(outcome);
        };
        let profile = Profile {
            seed: self.seed,
            repeated: true,
            brief: true,
            hopeful: false,
        };
        let mut session = Session::new(
            Search {
                csp,
                ..board.search
            },
            first,
            profile,
            board.stop,
        );
        if self.leans && board.search.engine.is_incremental() {
            let cheap = cheap_sides(&mut session, board)?;
            session.set_phases(cheap, true)?;
        }
        outcome.is_oversized = session.effort() > self.effort / 2;
        // A search that is shorter than its loading would hardly get through the formula once.
        let least = session.effort() + session.loading.max(self.effort / 2);
        let steps = Steps {
            best: self.bound + board.grain,
            step: 1,
            end: self.effort.max(least),
            extension: self.effort / 2,
            method: self.method,
        };
        (outcome.best, outcome.is_solved) = steps.take(&mut session, board)?;
        outcome.effort += session.effort();
        Ok(outcome)
    }
}

/// A descent on a part of the problem, whose refutations say nothing of the whole.
pub(super) struct Steps {
    /// The formula has no solution that costs this much.
    pub(super) best: Int,
    /// The first step, in grains of cost. They grow while they succeed.
    pub(super) step: Int,
    /// The session's effort at which to stop.
    pub(super) end: u64,
    /// What is left at least, after each solution that is the best so far.
    pub(super) extension: u64,
    pub(super) method: Method,
}

impl Steps {
    /// Gives the last solution, and whether the part has none better. Each goes to the board too.
    pub(super) fn take<'p>(
        self,
        session: &mut Session<'_, 'p>,
        board: &Board<'_, 'p>,
    ) -> Result<(Option<Solution<'p>>, bool)> {
        let Self {
            mut best,
            mut step,
            mut end,
            ..
        } = self;
        let (mut last, mut floor) = (None, board.floor());
        while let Some(left) = session.left_until(end).filter(|_| floor < best) {
            step = step.min((best - floor) / board.grain / 2).max(1);
            let bound = best - step * board.grain;
            let within = (bound < self.best - board.grain)
                .then(|| session.live.cost_at_most(bound))
                .transpose()?;
            match session.ask(
                within.as_slice(),
                Budget::effort(if step > 1 { left / 3 } else { left }),
            )? {
                Reply::Model(solution) => {
                    let cost = session.cost_within(&solution, bound)?;
                    (best, step) = (cost, 2 * (best - cost) / board.grain);
                    last = Some(solution.clone());
                    if board.offer(solution, self.method) {
                        end = end.max(session.effort() + self.extension);
                    }
                }
                Reply::Core(_) => floor = bound + board.grain,
                Reply::Unknown if step > 1 => step /= 4,
                Reply::Unknown => break,
            }
        }
        Ok((last, floor >= best))
    }
}
