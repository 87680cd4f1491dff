//! Descent: asks for a better solution than the best, in steps that grow while they come easily.
//!
//! It also finds the first solution: near the start if one is given, or along the search annotations.
//! Every other turn has the objective's literals on their cheap side (Nadel, 2019).

use super::board::Board;
use super::cutoff::{Cutoff, cheap_sides};
use super::worker::Strategy;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::ground::Lit;
use crate::solve::sat::Budget;
use crate::solve::session::{Reply, Session};
use crate::solve::task::Method;
use crate::tuning::{COMMAND_KEPT_STEPS, EASY_SHARE, KEPT_STEPS, START_ATTEMPTS, START_CONFLICTS};

#[derive(Default)]
pub(super) struct Descent {
    turns: u64,
    /// In grains of cost.
    step: Int,
    cutoff: Cutoff,
    /// The literals whose phases are set.
    hints: Vec<Lit>,
}

impl<'p> Strategy<'p> for Descent {
    fn turn(
        &mut self,
        session: &mut Session<'_, 'p>,
        board: &Board<'_, 'p>,
        end: u64,
    ) -> Result<bool> {
        self.turns += 1;
        session.set_phases(self.hints.drain(..), false)?;
        if self.turns == 1 {
            self.step = Int::MAX;
            if !board.search.start.is_empty() {
                self.begin(session, board)?;
            } else if board.best().is_none() {
                session.guide()?;
            }
        }
        let (whole, mut improved) = (end.saturating_sub(session.effort()), false);
        let [refuted, undecided] = match board.search.engine.is_incremental() {
            true => KEPT_STEPS,
            false => COMMAND_KEPT_STEPS,
        };
        while let Some(left) = session.left_until(end) {
            let best = board.best().map(|best| best.cost);
            let leans = best.is_some() && self.turns % 2 == 1;
            if leans && self.hints.is_empty() && board.search.engine.is_incremental() {
                self.hints = cheap_sides(session, board)?;
                session.set_phases(self.hints.iter().copied(), true)?;
            }
            let Some(best) = best else {
                // Each method gets a turn at the first solution before any works on.
                return find_first(session, board, (end < u64::MAX).then_some(left));
            };
            session.release();
            self.cutoff.apply(best - board.grain, session, board)?;
            let open = (best - board.floor()) / board.grain;
            self.step = self.step.min(open / 2).max(1);
            let bound = best - self.step * board.grain;
            let (within, before) = (session.live.cost_at_most(bound)?, session.effort());
            let budget = if self.step > 1 {
                left.min(whole / 2)
            } else {
                left
            };
            match session.ask(&[within], Budget::effort(budget))? {
                Reply::Model(solution) => {
                    let gain = (best - session.cost_within(&solution, bound)?) / board.grain;
                    improved |= board.offer(solution, Method::Descent);
                    let is_easy = session.effort() - before < whole / EASY_SHARE;
                    self.step = if is_easy || self.step == 1 {
                        2 * gain
                    } else {
                        gain
                    };
                }
                Reply::Core(core) if core.is_empty() => board.close(Method::Descent),
                Reply::Core(_) => {
                    board.raise(bound + board.grain, Method::Descent);
                    self.step = self.step * refuted.0 / refuted.1;
                }
                Reply::Unknown => self.step = self.step * undecided.0 / undecided.1,
            }
        }
        Ok(improved)
    }
}

impl Descent {
    /// Tries the start, and gives up those of its values that clash.
    fn begin<'p>(&mut self, session: &mut Session<'_, 'p>, board: &Board<'_, 'p>) -> Result<()> {
        let (search, mut wanted) = (board.search, Vec::new());
        for &(var, value) in search.start.iter().filter(|_| board.best().is_none()) {
            if !search.csp.is_deferred(var.index()) {
                session.spell(var.index(), value, &mut wanted)?;
            }
        }
        wanted.retain(|&lit| lit != Lit::FALSE);
        self.hints = wanted.clone();
        session.set_phases(wanted.iter().copied(), true)?;
        for _ in 0..START_ATTEMPTS {
            if wanted.is_empty() || board.best().is_some() {
                break;
            }
            match session.ask(&wanted, Budget::conflicts(START_CONFLICTS))? {
                Reply::Model(solution) => drop(board.offer(solution, Method::Descent)),
                Reply::Core(core) if !core.is_empty() => wanted.retain(|lit| !core.contains(lit)),
                _ => break,
            }
        }
        Ok(())
    }
}

/// Asks for any solution, and says whether it got the best so far.
pub(super) fn find_first<'p>(
    session: &mut Session<'_, 'p>,
    board: &Board<'_, 'p>,
    effort: Option<u64>,
) -> Result<bool> {
    let method = Method::Descent;
    // A command would lose all its work at the end of a budget.
    let effort = effort.filter(|_| board.search.engine.is_incremental());
    match session.ask(
        &[],
        Budget {
            effort,
            conflicts: None,
        },
    )? {
        Reply::Model(solution) => return Ok(board.offer(solution, method)),
        Reply::Core(_) => board.close(method),
        Reply::Unknown => {}
    }
    Ok(false)
}
