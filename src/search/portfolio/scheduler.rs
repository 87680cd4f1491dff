//! Gives the methods of one thread their turns. A method's share follows what it has brought.
//!
//! Work is counted as effort, not as time, so that a run with the linked solvers can be repeated.

use std::time::{Duration, Instant};

use super::shared::Shared;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::Int;
use crate::base::passes::Pass;
use crate::search::Engine;
use crate::tuning::{FIRST_TURN, GOOD_GAIN, PATIENCE_AFTER_REFUSAL, TURNS_PER_DOUBLING};

/// One way to find solutions or bounds. It works against the shared incumbent and lower bound.
pub(in crate::search) trait Method {
    fn pass(&self) -> Pass;

    fn shares(&self) -> Shares;

    /// The effort that its next turn must be worth, since it first has to load a formula or the like.
    /// `None` while it has nothing to do.
    fn set_up(&self) -> Option<u64>;

    /// Whether what it has not finished by the end of a turn is lost.
    fn forgets(&self) -> bool {
        false
    }

    /// Whether its share goes on shrinking while its turns bring nothing.
    fn fades(&self) -> bool {
        false
    }

    /// Works for about this much effort. It is [`u64::MAX`] if nothing else waits.
    fn turn(&mut self, effort: u64) -> Result<Turn>;
}

/// A method's share of a thread: until there is a solution, when its turns bring nothing, and when each does.
pub(in crate::search) type Shares = [f64; 3];

pub(in crate::search) enum Turn {
    Took(u64),
    /// Also with the share of the gap that it has closed by its own reckoning, which proves nothing yet.
    #[cfg(feature = "highs")]
    Advanced(u64, f64),
    /// It has nothing more to try.
    Last(u64),
    /// Its formula is past a limit. The other methods may do without it.
    Refused(Diagnostic),
}

struct Entry<'s> {
    method: Box<dyn Method + 's>,
    /// Its effort so far, each turn's divided by the share that it then had.
    clock: f64,
    /// From 0 to 1: how its last turns went.
    success: f64,
    /// Its turns for a better solution since the last that paid, if it fades.
    failures: u32,
}

impl Entry<'_> {
    fn share(&self, has_solution: bool, success: f64) -> f64 {
        match (self.method.shares(), has_solution) {
            ([_, idle, paying], true) => {
                let idle = idle / f64::from(1 + self.failures);
                idle + (paying - idle) * success
            }
            ([first, ..], false) => first,
        }
    }
}

pub(super) struct Scheduler<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    entries: Vec<Entry<'s>>,
    thread: usize,
    effort: u64,
    /// The effort at which the incumbent last changed, and its cost.
    last_change: (u64, Option<Int>),
    refusal: Option<Diagnostic>,
}

impl<'s, 'a, 'p> Scheduler<'s, 'a, 'p> {
    pub(super) fn new(
        shared: &'s Shared<'a, 'p>,
        thread: usize,
        methods: Vec<Box<dyn Method + 's>>,
    ) -> Self {
        let entry = |method| Entry {
            method,
            clock: 0.0,
            success: 0.5,
            failures: 0,
        };
        Self {
            shared,
            entries: methods.into_iter().map(entry).collect(),
            thread,
            effort: 0,
            last_change: (0, None),
            refusal: None,
        }
    }

    /// Leaves the other methods to other threads.
    pub(super) fn keep(&mut self, passes: &[Pass]) {
        (self.entries).retain(|entry| passes.contains(&entry.method.pass()));
    }

    /// Until the search is over, nothing is left to try, or the effort has reached `end`.
    pub(super) fn run(&mut self, end: u64) {
        let (shared, stop) = (self.shared, self.shared.search.stop);
        while !stop.is_raised() && self.effort < end {
            match self.next().filter(|_| !self.is_stalled()) {
                Some(index) => self
                    .turn(index, end)
                    .unwrap_or_else(|fault| shared.fail(fault)),
                // It waits for another thread's first solution.
                None if self.thread > 0 && !self.entries.is_empty() => {
                    stop.is_raised_within(Duration::from_millis(10));
                }
                None if self.thread > 0 => return,
                None => {
                    return self
                        .refusal
                        .take()
                        .into_iter()
                        .for_each(|own| shared.fail(own));
                }
            }
            if self.thread == 0 {
                shared.review();
            }
        }
    }

    /// Whether the search is to give up, since no solution has come for long.
    fn is_stalled(&self) -> bool {
        let since = self.last_change.0;
        let after_refusal = self
            .refusal
            .as_ref()
            .map(|_| PATIENCE_AFTER_REFUSAL.max(since));
        let patience = self.shared.search.patience.or(after_refusal);
        self.thread == 0 && patience.is_some_and(|patience| self.effort - since > patience)
    }

    /// The method whose clock is furthest behind, counting what it must set up.
    fn next(&self) -> Option<usize> {
        let has_solution = self.shared.upper_bound().is_some();
        let due = self
            .entries
            .iter()
            .enumerate()
            .filter_map(|(index, entry)| {
                let wait = entry.method.set_up()? as f64 / entry.share(has_solution, 0.0);
                Some((entry.clock + wait, index))
            });
        due.min_by(|a, b| a.0.total_cmp(&b.0)).map(|due| due.1)
    }

    fn turn(&mut self, index: usize, end: u64) -> Result<()> {
        let shared = self.shared;
        let had_solution = shared.upper_bound().is_some();
        let length = self.length(index, had_solution, end);
        let entry = &mut self.entries[index];
        let pass = entry.method.pass();
        let (finds, lower_bound) = (shared.finds(pass), shared.lower_bound());
        let start = Instant::now();
        let turn = entry.method.turn(length);
        shared.search.passes.charge(pass, start);
        let gain = match shared.upper_bound() {
            _ if shared.finds(pass) > finds => 1.0,
            Some(best) if best > lower_bound => {
                (shared.lower_bound() - lower_bound) as f64 / (best - lower_bound) as f64
            }
            _ => 0.0,
        };
        let (spent, gain, is_last) = match turn? {
            Turn::Took(spent) => (spent, gain, false),
            #[cfg(feature = "highs")]
            Turn::Advanced(spent, own) => (spent, gain.max(own), false),
            Turn::Last(spent) => (spent, gain, true),
            Turn::Refused(refusal) => {
                self.refusal.get_or_insert(refusal);
                (0, gain, true)
            }
        };
        entry.success = (entry.success + (gain / GOOD_GAIN).min(1.0)) / 2.0;
        let has_failed = had_solution && gain == 0.0 && entry.method.fades();
        entry.failures = if has_failed { entry.failures + 1 } else { 0 };
        entry.clock += spent.max(1) as f64 / entry.share(had_solution, entry.success);
        self.effort += spent.max(1);
        if is_last {
            self.entries.remove(index);
        }
        let upper_bound = shared.upper_bound();
        if upper_bound != self.last_change.1 {
            if self.last_change.1.is_none() {
                // The work for a first solution counts against nobody.
                self.entries.iter_mut().for_each(|entry| entry.clock = 0.0);
            }
            self.last_change = (self.effort, upper_bound);
        }
        Ok(())
    }

    /// Turns grow with the effort so far. One that is cut off loses more if the method forgets, or if
    /// it is for the first solution.
    fn length(&self, index: usize, has_solution: bool, end: u64) -> u64 {
        let search = self.shared.search;
        let method = &self.entries[index].method;
        let is_alone = self.entries.len() == 1 && search.model.sense().is_none() && end == u64::MAX;
        // A command that is cut off before the first solution has done nothing at all.
        let is_one_call = method.forgets() && method.pass() == Pass::Descent && !has_solution;
        match search.patience {
            Some(patience) if is_one_call => patience,
            None if is_alone || is_one_call && !matches!(search.engine, Engine::Clasp(_)) => {
                u64::MAX
            }
            _ if !has_solution || method.forgets() => self.effort.max(FIRST_TURN),
            _ => (self.effort / TURNS_PER_DOUBLING).max(FIRST_TURN),
        }
    }
}
