//! A cumulative resource: a sum at each time, or at each task's origin if the times are too many.
//!
//! Unit propagation on the former is time-table reasoning (Schutt, Feydy, Stuckey and Wallace, 2009).
//! Tasks that are too high to run together get a disjunction, and if all are, nothing else.

use std::ops::Range;

use super::narrowing::Narrowing;
use super::rules::Rules;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::base::options::{Encoding, Family};
use crate::csp::{Builder, Expr, Prop};
use crate::model::Comparison;
use crate::model::global::{Condition, Cumulative};
use crate::tuning::{MAX_DISJUNCTION_CLAUSES, MAX_TIMES, TIMES_PER_ORIGIN};

/// A task whose origin and end are views.
struct Placed {
    origin: Expr,
    end: Expr,
    height: Expr,
    /// Whether it runs at some time, whatever its duration.
    is_sure: bool,
}

impl Rules for Cumulative<Expr> {
    /// By the time table: the parts that tasks cover wherever they start.
    fn narrow(&self, narrowing: &mut Narrowing) {
        let mut changes = Vec::new();
        let mut tasks = Vec::new();
        for task in &self.tasks {
            let ((earliest, latest), (shortest, longest)) = (
                narrowing.bounds(&task.origin),
                narrowing.bounds(&task.duration),
            );
            let (first_end, last_end) = narrowing.bounds(&task.end);
            narrowing.restrict(
                &task.end,
                &Domain::range(earliest + shortest, latest + longest),
            );
            narrowing.restrict(
                &task.origin,
                &Domain::range(first_end - longest, last_end - shortest),
            );
            let height = narrowing.bounds(&task.height).0;
            if !(0..=i64::MAX.into()).contains(&height) {
                return;
            }
            let covered = latest..earliest + shortest;
            if !covered.is_empty() {
                changes.extend([(covered.start, height), (covered.end, -height)]);
            }
            if shortest > 0 {
                tasks.push((task, shortest, height, covered));
            }
        }
        changes.sort_unstable();
        let mut load = 0;
        let mut profile = Vec::new();
        for pair in changes.windows(2) {
            load += pair[0].1;
            if pair[0].0 < pair[1].0 {
                profile.push((pair[0].0..pair[1].0, load));
            }
        }
        let heights = tasks.iter().map(|task| task.2);
        let peak = profile.iter().map(|part| part.1).chain(heights).max();
        let limit = narrowing
            .meet(&Domain::at_least(peak.unwrap_or(0)), &self.condition)
            .max();
        if !narrowing.affords(tasks.len().saturating_mul(profile.len()) / 4) {
            return;
        }
        for (task, shortest, height, covered) in tasks {
            narrowing.restrict(&task.height, &Domain::at_most(limit));
            let full = profile
                .iter()
                .filter(|(times, load)| load + height > limit && !covered.contains(&times.start));
            let clashing = full.map(|(times, _)| (times.start - shortest + 1, times.end - 1));
            narrowing.exclude(&task.origin, &Domain::from_ranges(clashing));
        }
    }

    fn require_beside(&self, build: &mut Builder) -> Result<()> {
        let idle = build.meets(&0.into(), &self.condition)?;
        build.assert(idle);
        for task in &self.tasks {
            let finish = build.combine([(1, &task.origin), (1, &task.duration)])?;
            let ends = build.compare(Comparison::Eq, &finish, &task.end)?;
            build.assert(ends);
        }
        Ok(())
    }

    fn lower(&self, build: &mut Builder) -> Result<Prop> {
        let condition = match &self.condition {
            Condition::Compare(op, limit) => Condition::Compare(*op, build.shortened(limit)),
            other => other.clone(),
        };
        let mut parts = vec![build.meets(&0.into(), &condition)?];
        let mut placed = Vec::new();
        for task in &self.tasks {
            let finish = build.combine([(1, &task.origin), (1, &task.duration)])?;
            parts.push(build.compare(Comparison::Eq, &finish, &task.end)?);
            if build.bounds(&task.duration).1 > 0 && task.height.constant() != Some(0) {
                let shorter = finish.addends.len() <= task.end.addends.len();
                placed.push(Placed {
                    origin: build.shortened(&task.origin),
                    end: build.shortened(if shorter { &finish } else { &task.end }),
                    height: task.height.clone(),
                    is_sure: build.bounds(&task.duration).0 > 0,
                });
            }
        }
        let is_limit = matches!(
            condition,
            Condition::Compare(Comparison::Le | Comparison::Lt, _)
        );
        let (clashes, all_clash) = clashes(&placed, &condition, build);
        let times = placed
            .iter()
            .map(|task| build.values(&task.origin).size())
            .max();
        let clauses = 2 * clashes.len() as Int * times.unwrap_or(0).min(MAX_TIMES);
        let forced = build.csp.policy.forced(Family::Cumulative, build.origin);
        let is_disjunctive = all_clash && forced.is_none();
        if is_disjunctive || clauses <= MAX_DISJUNCTION_CLAUSES {
            build.reserve(clashes.len())?;
            for (a, b) in clashes {
                let orders = [
                    build.compare(Comparison::Le, &a.end, &b.origin)?,
                    build.compare(Comparison::Le, &b.end, &a.origin)?,
                ];
                parts.push(build.or(orders));
            }
        }
        if is_disjunctive {
            build.decomposes_as(Encoding::Disjunctive);
            for task in &placed {
                parts.push(build.meets(&task.height, &condition)?);
            }
            return Ok(build.and(parts));
        }
        for (time, tasks) in checkpoints(&placed, is_limit, forced, build)? {
            let mut load = Expr::default();
            for task in tasks {
                let ends = [
                    build.compare(Comparison::Le, &task.origin, &time)?,
                    build.compare(Comparison::Lt, &time, &task.end)?,
                ];
                let running = build.and(ends);
                load.push(1, &build.choose(running, &task.height, &0.into())?);
            }
            parts.push(build.meets(&build.checked(load)?, &condition)?);
        }
        Ok(build.and(parts))
    }
}

/// The pairs of tasks that are too high to run together, and whether those are all the pairs.
fn clashes<'t>(
    tasks: &'t [Placed],
    condition: &Condition<Expr>,
    build: &Builder,
) -> (Vec<(&'t Placed, &'t Placed)>, bool) {
    let height = |task: &Placed| build.bounds(&task.height).0;
    let limit = match condition {
        _ if tasks.iter().any(|task| height(task) < 0) => return (Vec::new(), false),
        Condition::Compare(Comparison::Le, limit) => build.bounds(limit).1,
        Condition::Compare(Comparison::Lt, limit) => build.bounds(limit).1 - 1,
        _ => return (Vec::new(), false),
    };
    let mut sure = Vec::from_iter(tasks.iter().filter(|task| task.is_sure));
    sure.sort_by_key(|task| -height(task));
    let pairs = sure.iter().enumerate().flat_map(|(index, &a)| {
        let later = sure[index + 1..].iter();
        later
            .take_while(move |b| height(a) + height(b) > limit)
            .map(move |&b| (a, b))
    });
    let pairs = Vec::from_iter(
        pairs.take(
            build
                .room()
                .saturating_add(1)
                .try_into()
                .unwrap_or(usize::MAX),
        ),
    );
    let all =
        sure.len() == tasks.len() && pairs.len() == tasks.len() * tasks.len().saturating_sub(1) / 2;
    (pairs, all)
}

/// Times that include every one at which the load can change, or under a limit, rise. Each comes with
/// the tasks that may be running then.
fn checkpoints<'t>(
    tasks: &'t [Placed],
    is_limit: bool,
    forced: Option<Encoding>,
    build: &mut Builder,
) -> Result<Vec<(Expr, Vec<&'t Placed>)>> {
    let matters = |task: &&Placed| !is_limit || build.bounds(&task.height).0 < 0;
    let ends = tasks.iter().filter(matters).map(|task| &task.end);
    let events = Vec::from_iter(tasks.iter().map(|task| &task.origin).chain(ends));
    let each = Vec::from_iter(events.iter().map(|event| build.values(event)));
    let times = Domain::from_ranges(each.iter().flat_map(Domain::ranges).copied());
    let window = |task: &Placed| build.bounds(&task.origin).0..build.bounds(&task.end).1;
    let windows = Vec::from_iter(tasks.iter().map(window));
    let encoding =
        forced.unwrap_or_else(|| choose(tasks, times.size(), events.len() as Int, build));
    build.decomposes_as(encoding);
    let mut checkpoints = Vec::new();
    if encoding == Encoding::ByTask {
        for (event, values) in events.into_iter().zip(each) {
            let is_near = |own: &Range<Int>| own.start <= values.max() && values.min() < own.end;
            let near = tasks.iter().zip(&windows).filter(|pair| is_near(pair.1));
            let near = Vec::from_iter(near.map(|pair| pair.0));
            build.reserve(near.len())?;
            checkpoints.push((event.clone(), near));
        }
        return Ok(checkpoints);
    }
    build.reserve(times.size())?;
    let times = Vec::from_iter(times.values());
    let position = |time: Int| times.partition_point(|&own| own < time);
    let positions = |window: &Range<Int>| position(window.start)..position(window.end);
    build.reserve(
        windows
            .iter()
            .map(|own| positions(own).len())
            .sum::<usize>(),
    )?;
    checkpoints.extend(times.iter().map(|&time| (time.into(), Vec::new())));
    for (task, window) in tasks.iter().zip(&windows) {
        positions(window).for_each(|position| checkpoints[position].1.push(task));
    }
    Ok(checkpoints)
}

/// Times propagate better. They are taken unless they are many, and many more than the `events`.
fn choose(tasks: &[Placed], times: Int, events: Int, build: &Builder) -> Encoding {
    // A varying height is copied for each check, at a clause for each of its values.
    let heights = tasks
        .iter()
        .map(|task| build.values(&task.height).size().min(MAX_TIMES));
    let copy = heights.sum::<Int>() / tasks.len().max(1) as Int;
    let are_few = times <= MAX_TIMES.max(TIMES_PER_ORIGIN * events);
    match are_few && times * copy <= events * (times + copy) {
        true => Encoding::ByTime,
        false => Encoding::ByTask,
    }
}
