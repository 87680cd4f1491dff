//! Seeks a first solution among samples: some variables take random values that presolve does not
//! refute, and a solver gets the rest.
//!
//! A large problem with many solutions is slow only for its size. A refutation proves nothing.

use fastrand::Rng;

use super::board::Board;
use super::subproblem::narrowed;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Csp, Literal};
use crate::encode::Live;
use crate::solve::sat::{Budget, Profile};
use crate::solve::session::{Reply, Session};
use crate::solve::task::{Method, Search};
use crate::tuning::{self, Tuning};

pub(super) struct Samples {
    rng: Rng,
    /// Positions among the declared variables, of those that do not follow from others.
    variables: Vec<usize>,
    /// The share of them that is left to the solver.
    share: f64,
}

impl Samples {
    pub(super) fn new(search: Search) -> Self {
        let (csp, results) = (search.csp, search.csp.results());
        let is_free = |&index: &usize| {
            let view = csp.declared[index];
            csp.fixed(view).is_none() && !csp.is_deferred(index) && !results.contains(&view.var)
        };
        Self {
            rng: Rng::with_seed(search.seed),
            variables: (0..csp.declared.len()).filter(is_free).collect(),
            share: tuning::FIRST_SAMPLE_SHARE,
        }
    }

    /// Gives the effort spent, or `None` once samples have proved too tight or too hard.
    pub(super) fn attempt(&mut self, board: &Board, effort: u64) -> Result<Option<u64>> {
        if !tuning::SAMPLE_SHARES.contains(&self.share) {
            return Ok(None);
        }
        let search = board.search;
        let (csp, spent) = &self.draw(board, effort * tuning::DRAWING_FACTOR);
        let Some(formula) = Live::within(csp, &search.settings, Tuning::brief(), effort) else {
            self.share /= tuning::SAMPLE_GROWTH;
            return Ok(Some(spent + effort));
        };
        search.log(format_args!("trying a random sample"));
        let profile = Profile {
            brief: true,
            ..Profile::default()
        };
        let mut session = Session::new(Search { csp, ..search }, formula, profile, board.stop);
        let budget = Budget::effort(effort.max(session.loading));
        match session.ask(&[], budget)? {
            Reply::Model(solution) => drop(board.offer(solution, Method::Descent)),
            Reply::Core(_) => {
                self.share = (self.share * tuning::SAMPLE_GROWTH).min((1.0 + self.share) / 2.0);
            }
            Reply::Unknown => self.share /= tuning::SAMPLE_GROWTH.sqrt(),
        }
        Ok(Some(spent + session.effort()))
    }

    /// The problem with some variables fixed, and the effort that this took. They are fixed in
    /// batches, which grow until one is refuted.
    fn draw(&mut self, board: &Board, effort: u64) -> (Csp, u64) {
        let (mut csp, mut open) = (board.search.csp.clone(), self.variables.clone());
        let kept = (self.share * open.len() as f64) as usize;
        let (mut batch, mut spent) = (open.len().isqrt(), 0);
        while open.len() > kept && spent < effort && !board.stop.is_raised() {
            self.rng.shuffle(&mut open);
            batch = batch.clamp(1, open.len() - kept);
            let literals = Vec::from_iter(open[..batch].iter().map(|&index| {
                let var = csp.declared[index].var;
                Literal::Member(var, Domain::single(random(csp.domain(var), &mut self.rng)))
            }));
            let (next, more) = narrowed(&csp, literals);
            spent += more;
            if next.contradiction().is_none() {
                (csp, batch) = (next, batch + batch.div_ceil(2));
                open.retain(|&index| csp.fixed(csp.declared[index]).is_none());
            } else if batch > 1 {
                batch /= 2;
            } else {
                open.swap_remove(0);
            }
        }
        (csp, spent)
    }
}

fn random(domain: &Domain, rng: &mut Rng) -> Int {
    let mut place = rng.i128(0..domain.size());
    let found = domain.ranges().iter().find_map(|&(low, high)| {
        let value = low + place;
        place -= high - low + 1;
        (value <= high).then_some(value)
    });
    found.unwrap_or(domain.min())
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::super::{State, continued};
    use super::*;
    use crate::solve::tests::{mixed, searches_reach_it, seeds, with_any_engine};

    #[test]
    fn a_search_that_begins_on_samples_reaches_the_optimum() {
        let fruitful = AtomicUsize::new(0);
        with_any_engine(|engine| {
            searches_reach_it(
                engine,
                &[Method::Descent],
                (mixed, seeds(60)),
                |search, first, stop| {
                    let board = Board::new(search, &first.1.cost(), State::new(), stop);
                    let mut samples = Samples::new(search);
                    while board.best().is_none() && samples.attempt(&board, 1 << 30)?.is_some() {}
                    fruitful.fetch_add(board.best().is_some().into(), Ordering::Relaxed);
                    continued(search, first, board.into_state(), stop)
                },
            );
        });
        let fruitful = fruitful.into_inner();
        assert!(fruitful >= 25, "{fruitful}");
    }
}
