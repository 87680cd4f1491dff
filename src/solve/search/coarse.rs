//! Seeks solutions on a grid: each wide variable takes only the multiples of a step.
//!
//! A schedule in seconds has digits and a check for each pair of tasks. In hours it has few
//! thresholds, and what solves it solves the problem too. A refutation proves nothing.

use super::board::Board;
use super::subproblem::{Steps, presolving};
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int, ceil_div, floor_div};
use crate::csp::Csp;
use crate::encode::Live;
use crate::model::Model;
use crate::presolve;
use crate::solve::sat::{Budget, Profile};
use crate::solve::session::{Reply, Session};
use crate::solve::task::{Method, Search};
use crate::tuning::{FIRST_GRID, GRID_GAIN, GRID_SIZES, MIN_GRID_STEP, Tuning};

pub(super) struct Coarse {
    /// About how many values a wide variable keeps in the next attempt.
    values: Int,
    /// A variable is wide if it has more than this many times as many.
    least_step: Int,
    /// Of the formula for the whole problem.
    usual_literals: u64,
}

impl Coarse {
    pub(super) fn new(usual_literals: u64) -> Self {
        Self {
            values: FIRST_GRID,
            least_step: MIN_GRID_STEP,
            usual_literals,
        }
    }

    /// Each attempt has a finer grid. Gives the effort spent, or `None` if no grid is left to try.
    pub(super) fn attempt(&mut self, board: &Board, effort: u64) -> Result<Option<u64>> {
        let (search, before) = (board.search, board.best().map(|best| best.cost));
        let within =
            before.map(|cost| presolve::narrow_by(search.csp, board.within(cost).flatten()));
        let domains = self.grid(search.model, within.as_ref().unwrap_or(search.csp));
        // The grid may take a constraint past a limit that the problem itself is within.
        let Some(Ok(csp)) = &domains
            .zip(search.renormalize)
            .map(|(domains, anew)| anew(&domains))
        else {
            return Ok(None);
        };
        let mut spent = presolving(search.csp);
        if csp.contradiction().is_none() {
            let most = GRID_SIZES[usize::from(before.is_some())] * self.usual_literals as f64;
            let Some(formula) = Live::within(csp, &search.settings, Tuning::default(), most as u64)
            else {
                return Ok(None);
            };
            search.log(format_args!("trying a grid of {} values", self.values));
            let profile = Profile {
                seed: search.seed,
                repeated: search.model.sense().is_some(),
                ..Profile::default()
            };
            let mut session = Session::new(Search { csp, ..search }, formula, profile, board.stop);
            descend(&mut session, board, effort)?;
            spent += session.effort();
        }
        // A far better solution leaves narrower domains, in which as many values are a finer grid.
        let is_narrower = before.zip(board.best()).is_some_and(|(before, best)| {
            before - best.cost > (before - board.floor()) / GRID_GAIN
        });
        if !is_narrower {
            self.values *= 2;
        }
        Ok(Some(spent))
    }

    /// Domains in which the wide variables have about `self.values` values, if there are any.
    fn grid(&self, model: &Model, csp: &Csp) -> Option<Vec<Domain>> {
        // What follows from other variables must be free to.
        let (mut settled, mut is_coarser) = (csp.results(), false);
        let pairs = csp.declared.iter().zip(&model.variables).enumerate();
        let domains = pairs.map(|(index, (&view, variable))| {
            let own = csp.values(view);
            let is_wide = own.size() > self.values * self.least_step && !csp.is_deferred(index);
            if !is_wide || !settled.insert(view.var) {
                return variable.domain.clone();
            }
            is_coarser = true;
            // Powers of two share their multiples, and so a resource is checked at few times.
            let step = ceil_div(own.max() - own.min(), self.values).cast_unsigned();
            let step = step.next_power_of_two().cast_signed();
            let multiples = ceil_div(own.min(), step)..=floor_div(own.max(), step);
            let next = multiples.filter_map(|multiple| own.next_from(multiple * step));
            Domain::from_values(next).intersection(&variable.domain)
        });
        let domains = domains.collect();
        is_coarser.then_some(domains)
    }
}

fn descend<'p>(session: &mut Session<'_, 'p>, board: &Board<'_, 'p>, effort: u64) -> Result<()> {
    let (effort, method) = (effort.max(session.loading), Method::Descent);
    if board.best().is_none()
        && let Reply::Model(solution) = session.ask(&[], Budget::effort(effort))?
    {
        board.offer(solution, method);
    }
    if let Some(best) = board.best().filter(|_| !board.stop.is_raised()) {
        session.live.cut_off(best.cost - board.grain)?;
        let steps = Steps {
            best: best.cost,
            step: (best.cost - board.floor()) / board.grain / GRID_GAIN,
            end: session.effort() + effort,
            extension: effort / 2,
            method,
        };
        steps.take(session, board)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::super::{State, continued};
    use super::*;
    use crate::solve::Engine;
    use crate::solve::tests::{mixed, searches_reach_it, seeds, with_command};

    #[test]
    fn a_search_that_begins_on_grids_reaches_the_optimum() {
        let fruitful = AtomicUsize::new(0);
        with_command("minisat", |call| {
            let (engine, methods) = (Engine::Command(call), &[Method::Descent]);
            searches_reach_it(
                engine,
                methods,
                (mixed, seeds(60)),
                |search, first, stop| {
                    let board = Board::new(search, &first.1.cost(), State::new(), stop);
                    let mut coarse = Coarse {
                        values: 2,
                        least_step: 1,
                        usual_literals: 1 << 30,
                    };
                    while !stop.is_raised() && coarse.attempt(&board, 1 << 30)?.is_some() {}
                    fruitful.fetch_add(board.best().is_some().into(), Ordering::Relaxed);
                    continued(search, first, board.into_state(), stop)
                },
            );
        });
        let fruitful = fruitful.into_inner();
        assert!(fruitful >= 15, "{fruitful}");
    }
}
