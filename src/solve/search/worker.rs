//! A method at work, and one turn of it.

use super::board::Board;
use super::coarse::Coarse;
use super::neighbourhoods::Neighbourhoods;
use super::samples::Samples;
use super::splits::Splits;
use crate::base::diagnostic::Result;
use crate::solve::session::Session;
use crate::tuning::{FIRST_TURN, SAMPLES_PER_TURN};

/// A method with a solver of its own.
pub(super) trait Strategy<'p> {
    /// Works until the session's effort reaches `end`, or a little longer. It is [`u64::MAX`] if
    /// nothing else waits for a turn. Says whether it found a better solution.
    fn turn(
        &mut self,
        session: &mut Session<'_, 'p>,
        board: &Board<'_, 'p>,
        end: u64,
    ) -> Result<bool>;
}

/// What a method has built, from its first turn on.
pub(super) enum Work<'a, 'p> {
    OnWhole(Box<dyn Strategy<'p> + 'a>, Box<Session<'a, 'p>>),
    Neighbourhoods(Box<Neighbourhoods<'p>>),
    Splits(Box<Splits>),
    Coarse(Coarse),
    Samples(Samples),
}

impl<'p> Work<'_, 'p> {
    /// Gives the effort spent and whether it lowered the cost, or `None` if it has nothing left to try.
    pub(super) fn turn(
        &mut self,
        board: &Board<'_, 'p>,
        length: u64,
        is_endless: bool,
    ) -> Result<Option<(u64, bool)>> {
        let repeat = |step: &mut dyn FnMut() -> Result<(u64, bool)>| {
            let (mut spent, mut improved) = (0, false);
            while spent < length && !board.stop.is_raised() {
                let (effort, found) = step()?;
                (spent, improved) = (spent + effort + 1, improved || found);
            }
            Ok(Some((spent, improved)))
        };
        match self {
            Self::OnWhole(strategy, session) => {
                let before = session.effort();
                let end = match is_endless {
                    true => u64::MAX,
                    false => before + length.max(session.loading),
                };
                let improved = strategy.turn(session, board, end)?;
                Ok(Some((session.effort() - before, improved)))
            }
            Self::Neighbourhoods(search) => repeat(&mut || search.step(board)),
            Self::Splits(splits) => repeat(&mut || splits.step(board)),
            Self::Coarse(coarse) => Ok(coarse.attempt(board, length)?.zip(Some(false))),
            Self::Samples(samples) => {
                let effort = FIRST_TURN.max(length / SAMPLES_PER_TURN);
                Ok(samples.attempt(board, effort)?.zip(Some(false)))
            }
        }
    }
}
