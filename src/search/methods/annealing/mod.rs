//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983): a few variables get given values, and
//! propagation works out the rest.
//!
//! Such a move takes microseconds where a solver takes milliseconds. So a poor first solution gets most
//! of the way by moves that are no worse. Once those are used up, each turn starts from the incumbent,
//! takes worse moves too, and cools down until it takes none.

mod moves;
mod walk;

use fastrand::Rng;

use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::passes::Pass;
use crate::search::construct::Assignment;
use crate::search::portfolio::{Method, Shared, Shares, Turn};
use crate::search::subproblem::presolving;
use crate::tuning::{ANNEALING_SHARES, EXPLORATION, MOVES_EFFORT};
use walk::{Kind, Walk};

pub(in crate::search) struct Annealing<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    rng: Rng,
    /// Made once there is a solution.
    walk: Option<Walk<'s, 'a, 'p>>,
    /// Each with what it has lately taken off the cost for its effort.
    kinds: Vec<(Kind, f64)>,
    /// Whether moves that are no worse may still find better solutions.
    descends: bool,
    /// A turn's first temperature, as a multiple of what the cheaper worse moves add to the cost.
    heat: f64,
}

impl<'s, 'a, 'p> Annealing<'s, 'a, 'p> {
    pub(in crate::search) fn new(shared: &'s Shared<'a, 'p>, thread: usize) -> Self {
        Self {
            shared,
            rng: shared.rng(thread),
            walk: None,
            kinds: Vec::new(),
            descends: true,
            heat: 1.0,
        }
    }

    /// Takes about this much effort. Gives the share of it after which the cost was last the least so far.
    fn cool(&mut self, walk: &mut Walk, effort: u64) -> Result<f64> {
        let shared = self.shared;
        let mut rises = Vec::from_iter(walk.rises.iter().copied().filter(|_| !self.descends));
        rises.sort_unstable();
        let hottest = self.heat * rises.get(rises.len() / 10).map_or(0.0, |&rise| rise as f64);
        let (start, mut offered) = (walk.partial.effort, walk.partial.effort);
        let (mut least, mut last_gain) = (walk.current.cost, 0.0);
        let mut left: Option<Assignment> = None;
        loop {
            let progress = (walk.partial.effort - start) as f64 / effort as f64;
            let is_over = progress >= 1.0 || shared.search.stop.is_raised();
            if is_over || walk.partial.effort > offered + MOVES_EFFORT + 10 * shared.checking() {
                let left = left.take().filter(|left| left.cost < walk.current.cost);
                let best = left.as_ref().unwrap_or(&walk.current);
                walk.partial.effort += shared.improve(best, Pass::Annealing)?;
                offered = walk.partial.effort;
            }
            if is_over {
                return Ok(last_gain);
            }
            let index = self.next_kind();
            let (kind, rate) = &mut self.kinds[index];
            let temperature = hottest * (1.0 - progress).powi(2);
            let (before, mut falls) = (walk.partial.effort, 0);
            while walk.partial.effort < before + MOVES_EFFORT {
                walk.step(
                    *kind,
                    temperature,
                    before + MOVES_EFFORT,
                    |current, cost: Int| {
                        falls += (current.cost - cost).max(0);
                        if cost < least {
                            (least, last_gain) = (cost, progress);
                        } else if cost > least && current.cost == least && last_gain > 0.0 {
                            left = Some(current.clone());
                        }
                    },
                );
            }
            *rate += (falls as f64 / (walk.partial.effort - before) as f64 - *rate) / 8.0;
        }
    }

    /// At random, with better odds for those that pay.
    fn next_kind(&mut self) -> usize {
        let total: f64 = self.kinds.iter().map(|kind| kind.1).sum();
        let mut place = self.rng.f64() * total;
        let drawn = self.kinds.iter().position(|kind| {
            place -= kind.1;
            place < 0.0
        });
        let drawn = drawn.filter(|_| self.rng.f64() > EXPLORATION);
        drawn.unwrap_or_else(|| self.rng.usize(..self.kinds.len()))
    }
}

impl Method for Annealing<'_, '_, '_> {
    fn pass(&self) -> Pass {
        Pass::Annealing
    }

    fn shares(&self) -> Shares {
        ANNEALING_SHARES
    }

    fn fades(&self) -> bool {
        true
    }

    fn set_up(&self) -> Option<u64> {
        self.shared.upper_bound().map(|_| 0)
    }

    fn turn(&mut self, effort: u64) -> Result<Turn> {
        let shared = self.shared;
        let Some(incumbent) = shared.incumbent() else {
            return Ok(Turn::Took(effort));
        };
        let mut spent = 0;
        let mut walk = self.walk.take().unwrap_or_else(|| {
            spent = presolving(shared.base);
            let walk = Walk::new(shared, &incumbent, self.rng.fork());
            self.kinds.extend(walk.kinds().map(|kind| (kind, 0.0)));
            walk
        });
        if self.kinds.is_empty() {
            return Ok(Turn::Last(spent));
        } else if incumbent.cost < walk.current.cost {
            walk.go_to(&incumbent);
        }
        let before = walk.partial.effort;
        let last_gain = self.cool(&mut walk, effort)?;
        spent += walk.partial.effort - before;
        let has_paid = shared.upper_bound() < Some(incumbent.cost);
        if self.descends {
            self.descends = last_gain > 0.5;
        } else if !has_paid {
            // It has cooled too fast to get back, or has never left.
            self.heat *= if walk.current.cost > incumbent.cost {
                0.5
            } else {
                2.0
            };
        }
        self.walk = Some(walk);
        Ok(Turn::Took(spent))
    }
}
