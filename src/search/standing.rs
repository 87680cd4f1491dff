//! How far a search has come, and what that establishes.
//!
//! The library and the commands both take an outcome's status from here, however the search ends.

use std::str::FromStr;

use crate::base::domain::Int;
use crate::decode::{Coverage, Status};
use crate::model::{Model, Sense};

use super::task::Goal;

/// A cost is an objective value with the sign that makes less better.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Standing {
    pub(crate) goal: Goal,
    /// `None` unless better and better solutions are sought.
    pub(crate) sense: Option<Sense>,
    /// Whether there are further objectives, of which nothing here tells.
    has_tie_breakers: bool,
    pub(crate) solutions: u64,
    /// The least cost so far.
    pub(crate) cost: Option<Int>,
    /// No solution costs less.
    lower_bound: Option<Int>,
}

/// What a search has established.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conclusion {
    /// It is `Unknown` only if there is no solution so far.
    pub(crate) status: Status,
    pub(crate) coverage: Coverage,
}

impl Standing {
    pub(crate) fn new(model: &Model, goal: Goal) -> Self {
        Self {
            goal,
            sense: model.sense().filter(|_| goal == Goal::Best),
            has_tie_breakers: !model.tie_breakers.is_empty(),
            ..Self::default()
        }
    }

    pub(crate) fn raise(&mut self, lower_bound: Int) {
        self.lower_bound = self.lower_bound.max(Some(lower_bound));
    }

    /// `status` is the search's own, or `Unknown` if it was cut short.
    pub(crate) fn conclude(&mut self, mut status: Status) -> Conclusion {
        if self.distance() == Some(0) && !self.has_tie_breakers {
            status = Status::Optimum;
        } else if status == Status::Optimum {
            self.lower_bound = self.cost;
        } else if status == Status::Unsatisfiable {
            self.lower_bound = None;
        }
        let coverage = match (status, self.goal) {
            (Status::Unknown | Status::Satisfiable, _) if self.sense.is_some() => Coverage::Open,
            (Status::Optimum, _) => Coverage::Complete,
            (_, Goal::Enumerate(Some(count))) if self.solutions >= count => Coverage::Open,
            (Status::Unknown, Goal::Enumerate(_)) => Coverage::CutShort,
            (Status::Unknown, _) if self.solutions == 0 => Coverage::Open,
            _ => Coverage::Complete,
        };
        if status == Status::Unknown && self.solutions > 0 {
            status = Status::Satisfiable;
        }
        Conclusion { status, coverage }
    }

    pub(crate) fn best(&self) -> Option<Int> {
        self.value(self.cost?)
    }

    pub(crate) fn bound(&self) -> Option<Int> {
        self.value(self.lower_bound?.min(self.cost.unwrap_or(Int::MAX)))
    }

    pub(crate) fn distance(&self) -> Option<u128> {
        Some(self.best()?.abs_diff(self.bound()?))
    }

    /// The distance as a share of the best value, or of 1 if that is 0.
    pub(crate) fn percent(&self) -> Option<f64> {
        Some(100.0 * self.distance()? as f64 / self.best()?.unsigned_abs().max(1) as f64)
    }

    /// A search that has closed the gap is left to end by itself.
    pub(crate) fn is_within(&self, gap: Gap) -> bool {
        let open = self.distance().filter(|&distance| distance > 0);
        open.is_some_and(|distance| match gap {
            Gap::Absolute(most) => distance <= most,
            Gap::Percent(most) => self.percent() <= Some(most),
        })
    }

    fn value(&self, cost: Int) -> Option<Int> {
        Some(match self.sense? {
            Sense::Minimize => cost,
            Sense::Maximize => cost.saturating_neg(),
        })
    }
}

/// How far from the proven bound a solution may be, for the search to stop.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Gap {
    /// At most this far.
    Absolute(u128),
    /// At most this many hundredths of the solution's value.
    Percent(f64),
}

impl FromStr for Gap {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let gap = match text.trim().strip_suffix('%') {
            Some(share) => {
                let share = share.trim().parse::<f64>().ok();
                share.filter(|&share| share >= 0.0).map(Self::Percent)
            }
            None => text.trim().parse().ok().map(Self::Absolute),
        };
        gap.ok_or("expected a share such as 1% or 0.5%, or a whole number")
    }
}
