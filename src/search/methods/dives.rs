//! Dives for a first solution, before any large formula exists.
//!
//! The first ones take the cheapest values. Later ones decide sooner what has been a dead end, take
//! some values at random, and leave what they cannot finish to a solver.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::whole::loading;
use crate::base::diagnostic::Result;
use crate::base::passes::Pass;
use crate::csp::IntVar;
use crate::search::construct::{Constructor, Dive, Order};
use crate::search::portfolio::{Method, Shared, Shares, Turn};
use crate::search::subproblem::{BackEnd, Subproblem};
use crate::store::Mark;
use crate::tuning::{DIVE_SHARES, FIRST_TURN, MAX_DIVES, PROPAGATION_STEPS};

/// The dives that take no random value: in order from each end, and by the fewest values.
const PLAIN_DIVES: u32 = 3;

pub(in crate::search) struct Dives<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    constructor: Option<Constructor<'a>>,
    attempts: u32,
    failures: FxHashMap<IntVar, u32>,
    rng: Rng,
    spent: u64,
}

impl<'s, 'a, 'p> Dives<'s, 'a, 'p> {
    pub(in crate::search) fn new(shared: &'s Shared<'a, 'p>) -> Self {
        Self {
            shared,
            constructor: None,
            attempts: 0,
            failures: FxHashMap::default(),
            rng: Rng::with_seed(shared.search.seed),
            spent: 0,
        }
    }

    /// Once there is a solution, only the plain dives are compared.
    fn is_over(&self) -> bool {
        let is_solved = self.shared.upper_bound().is_some();
        // HiGHS has better means for a problem that suits it.
        let most = if is_solved || self.shared.suits_mip() {
            PLAIN_DIVES
        } else {
            MAX_DIVES
        };
        self.attempts >= most || self.spent > 4 * self.shared.formula().loading() + FIRST_TURN
    }

    /// Gives the effort that it took.
    fn attempt(&mut self) -> Result<u64> {
        let shared = self.shared;
        let before = self
            .constructor
            .as_ref()
            .map_or(0, |own| own.partial.effort);
        let constructor = self.constructor.get_or_insert_with(|| shared.constructor());
        let start = shared.search.start.iter().filter_map(|&(var, value)| {
            let view = shared.base.declared[var.index()];
            Some((view.var, view.invert(value)?))
        });
        let allowed = match shared.upper_bound() {
            Some(_) => 8 * FIRST_TURN,
            None => shared.formula().loading().max(FIRST_TURN),
        };
        let choices: usize = shared
            .variables()
            .choices()
            .map(|family| family.members.len())
            .sum();
        if self.attempts == 1 {
            // What failed at one end says nothing of the other, and would upset the order.
            self.failures.clear();
        }
        let is_plain = self.attempts < PLAIN_DIVES && shared.search.seed == 0;
        let mut dive = Dive {
            order: [Order::Static, Order::Dynamic][self.attempts as usize / 2 % 2],
            starts_high: self.attempts % 2 == 1,
            steps: (allowed as usize / (1 + choices)).min(PROPAGATION_STEPS),
            noise: if is_plain {
                0.0
            } else {
                self.rng.f64().powi(4)
            },
            start: &Vec::from_iter(start.filter(|_| self.attempts < MAX_DIVES / 2)),
            failures: &mut self.failures,
            rng: &mut self.rng,
            stop: shared.search.stop,
            end: constructor.partial.effort.saturating_add(2 * allowed),
        };
        let outcome = constructor.dive(&mut dive);
        // Without choices, the end that they start from does not matter.
        self.attempts += if choices == 0 { 2 } else { 1 };
        let mut effort = 0;
        match outcome {
            Ok(solution) => {
                // The first solution is the start as it was given.
                let solution = match shared.search.start.is_empty() {
                    true => constructor.justified_twice(solution),
                    false => solution,
                };
                let checked = shared.offer(solution, Pass::Dives);
                debug_assert!(checked.is_ok(), "{checked:?}");
                effort += shared.checking();
            }
            Err(marks) if self.attempts > PLAIN_DIVES && shared.upper_bound().is_none() => {
                effort += hand_over(shared, constructor, &marks, &mut self.rng)?;
            }
            Err(_) => {}
        }
        Ok(effort + constructor.partial.effort - before)
    }
}

/// Takes back the last decisions before a dead end, and asks a solver about the rest.
fn hand_over(
    shared: &Shared,
    constructor: &mut Constructor,
    marks: &[Mark],
    rng: &mut Rng,
) -> Result<u64> {
    let undone = (marks.len() as f64 * rng.f64().powi(2) / 2.0) as usize;
    let Some(&mark) = marks.iter().rev().nth(undone) else {
        return Ok(0);
    };
    let partial = &mut constructor.partial;
    partial.undo(mark);
    let subproblem = Subproblem {
        residual: partial.residual(),
        bound: None,
        effort: FIRST_TURN,
        back_end: BackEnd::Sat,
        seed: rng.u64(..),
    };
    let outcome = subproblem.solve(shared, || partial.values())?;
    if let Some(solution) = outcome.best {
        let checked = shared.offer(constructor.tidy(solution), Pass::Dives);
        checked.map_err(|cause| shared.search.engine.blame(cause))?;
    }
    Ok(outcome.effort)
}

impl Method for Dives<'_, '_, '_> {
    fn pass(&self) -> Pass {
        Pass::Dives
    }

    fn shares(&self) -> Shares {
        // Each dead end makes the next dive less likely to succeed.
        DIVE_SHARES.map(|share| share * 4.0 / f64::from(4 + self.attempts))
    }

    /// A small formula goes to the solver first.
    fn set_up(&self) -> Option<u64> {
        Some(if loading(self.shared) == 0 {
            FIRST_TURN / 2
        } else {
            0
        })
    }

    fn turn(&mut self, effort: u64) -> Result<Turn> {
        let before = self.spent;
        // Both ends are tried before any other method sets itself up, which may take seconds.
        while !self.is_over()
            && (self.spent - before < effort || self.attempts == 1)
            && !self.shared.search.stop.is_raised()
        {
            self.spent += 1 + self.attempt()?;
        }
        Ok(match self.is_over() {
            true => Turn::Last(self.spent - before),
            false => Turn::Took(self.spent - before),
        })
    }
}
