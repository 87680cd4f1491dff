//! Machines: sets of tasks of which no two overlap, as `x + p ≤ y or y + q ≤ x` says of a pair.
//!
//! Their durations add up, which a solver cannot see from the pairs but by trying every order.
//! Overloads and bounds are found by edge finding (Carlier and Pinson, 1990).

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::{Contradiction, Outcome, Presolver};
use crate::base::domain::{Domain, Int};
use crate::csp::{Body, Constraint, IntVar, Linear, Literal, Relation, View};
use crate::model::Origin;
use crate::model::global::{Extent, Global};

/// An origin and a positive duration, which fits 64 bits so that totals cannot overflow.
type Task = (IntVar, Int);

pub(super) struct Machine {
    tasks: Vec<Task>,
    origin: Origin,
}

/// The task that the literal puts first, and the origin that follows it.
fn precedence(literal: &Literal) -> Option<(Task, IntVar)> {
    let Literal::Linear(Linear {
        addends,
        relation: Relation::Le,
        bound,
    }) = literal
    else {
        return None;
    };
    let ([(1, first), (-1, second)] | [(-1, second), (1, first)]) = addends[..] else {
        return None;
    };
    (1..=i64::MAX.into())
        .contains(&-bound)
        .then_some(((first, -bound), second))
}

fn disjunction(body: &Body) -> Option<(Task, Task)> {
    let Body::Clause(literals) = body else {
        return None;
    };
    let [one, other] = &literals[..] else {
        return None;
    };
    let ((a, after_a), (b, after_b)) = (precedence(one)?, precedence(other)?);
    ((a.0, b.0) == (after_b, after_a)).then_some((a, b))
}

/// The tasks of a `noOverlap` on one line, as far as they have constant lengths.
fn stated_machine(constraint: &Constraint) -> Option<Machine> {
    let Body::Global(guarded) = &constraint.body else {
        return None;
    };
    let Global::NoOverlap(no_overlap) = guarded.required()? else {
        return None;
    };
    let tasks = no_overlap.boxes.iter().filter_map(|extents| {
        let [Extent { origin, length }] = &extents[..] else {
            return None;
        };
        let origin = origin.view().filter(|view| *view == view.var.into())?;
        let length = length.constant()?;
        (1..=i64::MAX.into())
            .contains(&length)
            .then_some((origin.var, length))
    });
    let tasks = Vec::from_iter(tasks);
    let origin = constraint.origin;
    (tasks.len() > 2).then_some(Machine { tasks, origin })
}

/// A task with the times between which it must lie.
struct Window {
    origin: View,
    duration: Int,
    release: Int,
    deadline: Int,
}

impl Presolver<'_> {
    /// Covers the disjunctions by maximal cliques, greedily.
    pub(super) fn find_machines(&mut self) -> Vec<Machine> {
        let constraints = self.constraints.iter().flatten();
        let pairs: Vec<_> = constraints
            .filter_map(|c| Some((disjunction(&c.body)?, c.origin)))
            .collect();
        let mut rivals = BTreeMap::<Task, BTreeSet<Task>>::new();
        for &((a, b), _) in &pairs {
            rivals.entry(a).or_default().insert(b);
            rivals.entry(b).or_default().insert(a);
        }
        // Half of the steps stay for the rest.
        let (allowed, mut steps) = (self.store.steps_left / 2, 0);
        let (mut machines, mut covered) = (Vec::new(), FxHashSet::default());
        for ((a, b), origin) in pairs {
            if steps > allowed || covered.contains(&(a, b)) {
                continue;
            }
            let mut tasks = vec![a, b];
            steps += rivals[&a].len();
            for &task in rivals[&a].intersection(&rivals[&b]) {
                steps += tasks.len();
                if tasks[2..]
                    .iter()
                    .all(|member| rivals[&task].contains(member))
                {
                    tasks.push(task);
                }
            }
            if tasks.len() > 2 {
                covered.extend(
                    tasks
                        .iter()
                        .flat_map(|&a| tasks.iter().map(move |&b| (a, b))),
                );
                machines.push(Machine { tasks, origin });
            }
        }
        self.store.spend(steps.min(allowed));
        machines.extend(self.constraints.iter().flatten().filter_map(stated_machine));
        machines
    }

    pub(super) fn find_edges(&mut self, machine: &Machine) -> Outcome {
        let work = machine.tasks.len().pow(2);
        if work > self.store.steps_left {
            return Ok(());
        }
        self.store.spend(work);
        self.store.origin = machine.origin;
        for backward in [false, true] {
            let windows = machine.tasks.iter().map(|&(var, duration)| {
                let mut origin = self.resolve(var.into());
                if backward {
                    origin = origin.negated();
                    origin.offset -= duration;
                }
                let (release, latest) = self.store.csp.bounds(origin);
                Window {
                    origin,
                    duration,
                    release,
                    deadline: latest + duration,
                }
            });
            let mut windows: Vec<Window> = windows.collect();
            windows.sort_by_key(|window| window.release);
            for window in &windows {
                self.postpone_past(window.deadline, &windows)?;
            }
        }
        Ok(())
    }

    /// A task that cannot be done by the deadline beside those that are due by then comes after them all.
    fn postpone_past(&mut self, deadline: Int, windows: &[Window]) -> Outcome {
        let due = || windows.iter().filter(|window| window.deadline <= deadline);
        let done = due().fold(Int::MIN, |time, task| {
            time.max(task.release) + task.duration
        });
        if done > deadline {
            return Err(Contradiction(self.store.origin));
        }
        let (mut time, mut remaining) = (Int::MIN, due().map(|task| task.duration).sum::<Int>());
        for task in windows {
            let end = time.max(task.release) + task.duration;
            if task.deadline <= deadline {
                (time, remaining) = (end, remaining - task.duration);
            } else if end + remaining > deadline && task.release < done {
                self.restrict(task.origin, &Domain::at_least(done))?;
            }
        }
        Ok(())
    }
}
