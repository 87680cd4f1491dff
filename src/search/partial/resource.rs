//! A cumulative resource, or a machine, as the load of the tasks whose origins are fixed.
//!
//! It does not narrow the other tasks, which would take time for each of them after every step. It
//! only says where one of them fits when that is to be placed.

use super::End;
use crate::base::domain::{Domain, Int};
use crate::csp::{Body, Csp, Expr, Guarded, IntVar, View};
use crate::model::Comparison;
use crate::model::global::{Condition, Global};
use crate::store::{Outcome, Store};

pub(in crate::search) struct Task {
    pub(in crate::search) origin: Expr,
    pub(in crate::search) duration: Expr,
    height: Expr,
    /// The start, the end and the height that the profile counts for it.
    counted: Option<(Int, Int, Int)>,
}

pub(in crate::search) struct Resource {
    pub(in crate::search) tasks: Vec<Task>,
    limit: Expr,
    /// Each time at which the load changes, with the load from then on. Before the first it is 0.
    profile: Vec<(Int, Int)>,
    /// The greatest load, unless it has to be worked out again.
    peak: Option<Int>,
}

/// Whether the search takes the constraint as a resource. Two tasks on a machine are better off as a clause.
pub(in crate::search) fn stays_whole(csp: &Csp, guarded: &Guarded) -> bool {
    let is_pair = matches!(&guarded.global, Global::NoOverlap(own) if own.boxes.len() <= 2);
    !is_pair && is_resource(csp, guarded)
}

/// Whether the constraint must hold, and only limits the total height of the tasks that run together.
fn is_resource(csp: &Csp, guarded: &Guarded) -> bool {
    let is_small = |expr: &Expr, least: Int| {
        let (low, high) = csp.expr_bounds(expr);
        least <= low && high <= i64::MAX.into()
    };
    match guarded.required() {
        Some(Global::Cumulative(cumulative)) => {
            let is_limit = matches!(
                cumulative.condition,
                Condition::Compare(Comparison::Le | Comparison::Lt, _)
            );
            is_limit && cumulative.tasks.iter().all(|task| is_small(&task.height, 0))
        }
        Some(Global::NoOverlap(no_overlap)) => no_overlap.boxes.iter().all(|extents| {
            matches!(&extents[..], [only] if is_small(&only.length, (!no_overlap.zero_ignored).into()))
        }),
        _ => false,
    }
}

impl Resource {
    /// That a task's origin and duration add up to its end is left to another constraint.
    pub(in crate::search) fn of(csp: &Csp, body: &Body) -> Option<Self> {
        let Body::Global(guarded) = body else {
            return None;
        };
        let task = |origin: &Expr, duration: &Expr, height: &Expr| Task {
            origin: origin.clone(),
            duration: duration.clone(),
            height: height.clone(),
            counted: None,
        };
        let (tasks, limit) = match &guarded.global {
            _ if !is_resource(csp, guarded) => return None,
            Global::Cumulative(cumulative) => {
                let Condition::Compare(comparison, limit) = &cumulative.condition else {
                    return None;
                };
                let mut limit = limit.clone();
                limit.offset -= Int::from(*comparison == Comparison::Lt);
                let tasks = cumulative.tasks.iter();
                let tasks = tasks.map(|own| task(&own.origin, &own.duration, &own.height));
                (tasks.collect(), limit)
            }
            Global::NoOverlap(no_overlap) => {
                let extents = no_overlap.boxes.iter().flatten();
                let tasks = extents.map(|own| task(&own.origin, &own.length, &1.into()));
                (tasks.collect(), 1.into())
            }
            _ => return None,
        };
        let mut resource = Self {
            tasks,
            limit,
            profile: Vec::new(),
            peak: Some(0),
        };
        for position in 0..resource.tasks.len() {
            resource.update(csp, position);
        }
        Some(resource)
    }

    /// Each task's position, with each of its variables.
    pub(super) fn variables(&self) -> impl Iterator<Item = (usize, IntVar)> {
        self.tasks.iter().enumerate().flat_map(|(position, task)| {
            let exprs = [&task.origin, &task.duration, &task.height].into_iter();
            exprs.flat_map(move |expr| expr.addends.iter().map(move |addend| (position, addend.1)))
        })
    }

    /// Counts the task as the domains now have it. Gives the effort that this took.
    pub(super) fn update(&mut self, domains: &Csp, position: usize) -> u64 {
        let task = &mut self.tasks[position];
        let (start, latest) = domains.expr_bounds(&task.origin);
        let certain = (start == latest).then(|| {
            let end = start + domains.expr_bounds(&task.duration).0;
            (start, end, domains.expr_bounds(&task.height).0)
        });
        let certain = certain.filter(|&(start, end, height)| start < end && height > 0);
        let before = std::mem::replace(&mut task.counted, certain);
        if before == certain {
            return 1;
        }
        if let Some((start, end, height)) = before {
            self.add(start, end, -height);
            self.peak = None;
        }
        if let Some((start, end, height)) = certain {
            self.add(start, end, height);
        }
        4 + self.profile.len() as u64 / 64
    }

    fn add(&mut self, start: Int, end: Int, height: Int) {
        let [first, last] = [start, end].map(|time| {
            let at = self.profile.partition_point(|step| step.0 < time);
            if self.profile.get(at).is_none_or(|step| step.0 > time) {
                self.profile.insert(at, (time, self.load_before(at)));
            }
            at
        });
        for step in &mut self.profile[first..last] {
            step.1 += height;
            self.peak = self.peak.map(|peak| peak.max(step.1));
        }
        for at in [last, first] {
            if self.profile[at].1 == self.load_before(at) {
                self.profile.remove(at);
            }
        }
    }

    fn load_before(&self, at: usize) -> Int {
        at.checked_sub(1).map_or(0, |before| self.profile[before].1)
    }

    /// The limit is at least the greatest load.
    pub(super) fn enforce(&mut self, store: &mut Store) -> Outcome {
        let loads = self.profile.iter().map(|step| step.1);
        let peak = *self.peak.get_or_insert_with(|| loads.max().unwrap_or(0));
        match self.limit.view() {
            Some(limit) => store.restrict(limit, &Domain::at_least(peak)),
            None if store.csp.expr_bounds(&self.limit).1 < peak => store.fail(),
            None => Ok(()),
        }
    }

    /// The nearest value to this one, away from `end`, at which the task fits. The value stays as it is
    /// unless the task's origin is that variable plus a constant.
    pub(super) fn fit(
        &self,
        domains: &Csp,
        position: usize,
        (var, value): (IntVar, Int),
        end: End,
        effort: &mut u64,
    ) -> Option<Int> {
        let task = &self.tasks[position];
        let duration = domains.expr_bounds(&task.duration).0;
        let height = domains.expr_bounds(&task.height).0;
        if task.origin.addends[..] != [(1, var)] || duration <= 0 || height == 0 {
            return Some(value);
        }
        let room = Some(domains.expr_bounds(&self.limit).1 - height).filter(|&room| room >= 0)?;
        let mut start = value + task.origin.offset;
        let mut steps = 0;
        match end {
            End::Low => {
                let first = self.profile.partition_point(|step| step.0 <= start);
                for pair in self.profile[first.saturating_sub(1)..].windows(2) {
                    steps += 1;
                    if pair[0].0 >= start + duration {
                        break;
                    } else if pair[0].1 > room {
                        start = pair[1].0;
                    }
                }
            }
            End::High => {
                let last = self
                    .profile
                    .partition_point(|step| step.0 < start + duration);
                for pair in self.profile[..self.profile.len().min(last + 1)]
                    .windows(2)
                    .rev()
                {
                    steps += 1;
                    if pair[1].0 <= start {
                        break;
                    } else if pair[0].1 > room {
                        start = pair[0].0 - duration;
                    }
                }
            }
        }
        *effort += 2 + steps / 16;
        Some(start - task.origin.offset)
    }

    /// On a machine whose tasks have known durations, the fixed tasks only rule out some origins of
    /// the others. Gives those origins for each task that is not fixed, or `None` on any other resource.
    pub(super) fn clashes(&self, domains: &Csp) -> Option<Vec<Option<(View, Domain)>>> {
        (self.limit.constant() == Some(1)).then_some(())?;
        let clashes = self.tasks.iter().map(|task| {
            let (duration, longest) = domains.expr_bounds(&task.duration);
            let (earliest, latest) = domains.expr_bounds(&task.origin);
            (duration == longest && task.height.constant() == Some(1)).then_some(())?;
            if earliest == latest || duration <= 0 {
                return Some(None);
            }
            let first = self.profile.partition_point(|step| step.0 <= earliest);
            let steps = self.profile[first.saturating_sub(1)..].windows(2);
            let near = steps.take_while(|pair| pair[0].0 < latest + duration);
            let busy = near.filter(|pair| pair[0].1 > 0);
            let origins = busy.map(|pair| (pair[0].0 - duration + 1, pair[1].0 - 1));
            Some(Some((task.origin.view()?, Domain::from_ranges(origins))))
        });
        clashes.collect()
    }

    /// For each task, whether it may meet one that is not settled. The others cannot matter any more.
    pub(super) fn unsettled(&self, domains: &Csp) -> Vec<bool> {
        let spans = Vec::from_iter(self.tasks.iter().map(|task| {
            let [origin, duration, height] =
                [&task.origin, &task.duration, &task.height].map(|expr| domains.expr_bounds(expr));
            let is_open = origin.0 < origin.1 || duration.0 < duration.1 || height.0 < height.1;
            let end = origin.1 + if height.1 > 0 { duration.1 } else { 0 };
            (is_open, origin.0, end - 1)
        }));
        let open = spans.iter().filter(|span| span.0);
        let times = Domain::from_ranges(open.map(|span| (span.1, span.2)));
        let meets =
            |&(_, first, last): &(bool, Int, Int)| times.intersects(&Domain::range(first, last));
        spans.iter().map(meets).collect()
    }
}
