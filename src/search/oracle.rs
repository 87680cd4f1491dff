//! The one way to step a bound on the cost, whatever the solver and whatever part of the problem it has.

use super::engine::Budget;
use super::session::{Reply, Session};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::tuning::{COMMAND_KEPT_STEPS, EASY_SHARE, KEPT_STEPS};

/// The problem, or a part of it, with what is known of its least cost.
pub(super) trait Target {
    /// Only solutions that cost less than this are wanted. `None` if any is.
    fn upper_bound(&self) -> Option<Int>;

    fn lower_bound(&self) -> Int;

    /// Any two costs differ by a multiple of this.
    fn unit(&self) -> Int;

    /// Takes the values of the declared variables in a solver's model, and gives their cost.
    fn offer(&mut self, values: Vec<Int>) -> Result<Int>;

    /// No wanted solution costs less than this, which is [`Int::MAX`] if there is none.
    fn raise(&mut self, lower_bound: Int);

    /// Whether nothing is left to ask, or the search has been stopped.
    fn is_over(&self) -> bool;

    /// The greatest cost that is wanted.
    fn cutoff(&self) -> Option<Int> {
        self.upper_bound().map(|cost| cost - self.unit())
    }

    /// No solution is within the bound.
    fn refute(&mut self, bound: Option<Int>) {
        self.raise(bound.map_or(Int::MAX, |bound| bound + self.unit()));
    }
}

/// A solver that has been given a target's problem.
pub(super) trait Oracle {
    /// The work so far, in ticks.
    fn effort(&self) -> u64;

    /// Whether it keeps what it has learnt from one question to the next.
    fn is_incremental(&self) -> bool;

    /// Seeks solutions that cost at most `bound`, for about this much effort. What it finds or
    /// refutes goes to the target.
    fn ask(
        &mut self,
        bound: Option<Int>,
        effort: Option<u64>,
        target: &mut dyn Target,
    ) -> Result<()>;
}

impl Session<'_, '_> {
    /// [`Oracle::ask`], with assumptions that keep the cost within the bound.
    pub(super) fn ask_within(
        &mut self,
        bound: Option<Int>,
        is_implied: bool,
        effort: Option<u64>,
        target: &mut dyn Target,
    ) -> Result<()> {
        let assumed = bound.filter(|_| !is_implied);
        let within = assumed
            .map(|bound| self.live.cost_at_most(bound))
            .transpose()?;
        let budget = effort.map_or(Budget::default(), Budget::effort);
        match self.ask(within.as_slice(), budget)? {
            Reply::Model(values) => {
                if target.offer(values)? > bound.unwrap_or(Int::MAX) {
                    return Err(self.wrong("ignores the bound on the objective"));
                }
            }
            Reply::Core(core) if core.is_empty() => target.raise(Int::MAX),
            Reply::Core(_) => target.refute(bound),
            Reply::Unknown => {}
        }
        Ok(())
    }
}

/// Asks for a better solution than the best, in steps that grow while answers come easily and
/// shrink when a budget runs out.
pub(super) struct Stepper {
    /// In units of cost. It is never more than half of the gap.
    step: Int,
}

impl Stepper {
    /// Begins at half of the gap.
    pub(super) const BISECTING: Self = Self { step: Int::MAX };

    /// Begins just below the best cost.
    pub(super) const CAUTIOUS: Self = Self { step: 1 };

    /// Works for about this much effort, or until it has a first solution.
    pub(super) fn run(
        &mut self,
        oracle: &mut dyn Oracle,
        target: &mut dyn Target,
        effort: u64,
    ) -> Result<()> {
        let end = oracle.effort().saturating_add(effort);
        let [refuted, undecided] = match oracle.is_incremental() {
            true => KEPT_STEPS,
            false => COMMAND_KEPT_STEPS,
        };
        while oracle.effort() < end && !target.is_over() {
            let before = oracle.effort();
            let left = end - before;
            let Some(best) = target.upper_bound() else {
                return oracle.ask(None, (end < u64::MAX).then_some(left), target);
            };
            let unit = target.unit();
            let gap = (best - target.lower_bound()) / unit;
            self.step = self.step.min(gap / 2).max(1);
            let bound = best - self.step * unit;
            let budget = if self.step > 1 {
                left.min(effort / 2)
            } else {
                left
            };
            oracle.ask(Some(bound), Some(budget), target)?;
            let reached = target.upper_bound().filter(|&cost| cost <= bound);
            self.step = if let Some(cost) = reached {
                let is_easy = oracle.effort() - before < effort / EASY_SHARE;
                (best - cost) / unit * if is_easy || self.step == 1 { 2 } else { 1 }
            } else if target.lower_bound() > bound {
                self.step * refuted.0 / refuted.1
            } else if self.step > 1 {
                self.step * undecided.0 / undecided.1
            } else {
                break;
            };
        }
        Ok(())
    }
}
