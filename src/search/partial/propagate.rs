//! Which constraints a change makes due, and their visits.

use super::{Memory, Partial, as_sum, circuit};
use crate::base::domain::Int;
use crate::csp::{Body, Function, IntVar, Literal, Relation};
use crate::model::global::Global;
use crate::store::Outcome;
use crate::tuning::MAX_LINKING_SCOPE;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trigger {
    Always,
    /// The constraint only indicates whether the variable has this value, and the indicator may no
    /// longer agree. A variable may have hundreds of those, and most changes concern one.
    Value(Int, IntVar),
    /// The variable is an item of an element, and the index can still have this value.
    Item(Int, IntVar),
    /// The variable is an item of a long maximum, and the last of those is fixed.
    LastItem,
}

pub(super) fn trigger(body: &Body, var: IntVar) -> Trigger {
    match body {
        Body::Definition(result, function) if result.var != var => match &**function {
            Function::Indicator(Literal::Member(_, values)) if *result == result.var.into() => {
                let value = values.fixed();
                value.map_or(Trigger::Always, |value| Trigger::Value(value, result.var))
            }
            Function::Element { index, items }
                if index.var != var && items.len() <= MAX_LINKING_SCOPE =>
            {
                let mut places = (0..).zip(items).filter(|pair| pair.1.var == var);
                let only = places.next().filter(|_| places.next().is_none());
                let value = only.and_then(|pair| index.invert(pair.0));
                value.map_or(Trigger::Always, |value| Trigger::Item(value, index.var))
            }
            Function::Max(items) if items.len() > MAX_LINKING_SCOPE => Trigger::LastItem,
            _ => Trigger::Always,
        },
        _ => Trigger::Always,
    }
}

impl Partial<'_> {
    /// Visits the constraints whose variables have changed, until none changes any more.
    ///
    /// After `steps`, only a variable that becomes fixed has its constraints visited, which is forward
    /// checking. Either way, a constraint whose variables are all fixed has been checked.
    pub(in crate::search) fn propagate(&mut self, steps: usize) -> Outcome {
        self.visit_due(steps, |_, _| true)
    }

    /// Forward checking that leaves a definition or a clause until just one of its variables is open.
    pub(in crate::search) fn evaluate(&mut self) -> Outcome {
        self.visit_due(0, |partial, body| {
            let mut open = 0;
            let can_wait = match body {
                Body::Clause(_) => as_sum(body).is_none(),
                // An element needs only one of its items, and the others do not wake it.
                Body::Definition(_, function) => !matches!(**function, Function::Element { .. }),
                Body::Global(_) => false,
            };
            if can_wait {
                body.for_each_var(|var| open += usize::from(partial.is_open(var)));
            }
            open < 2
        })
    }

    fn visit_due(&mut self, steps: usize, is_worth: impl Fn(&Self, &Body) -> bool) -> Outcome {
        self.store.steps_left = steps;
        self.absorb(true, None);
        while let Some(index) = self.queue.pop_front() {
            self.queued[index] = false;
            if !is_worth(self, &self.problem.constraints[index].body) {
                self.effort += 1 + self.sizes[index] as u64 / 8;
                continue;
            }
            let visited = self.visit(index);
            let reading = std::mem::take(&mut self.store.cells_read) / 8;
            self.effort += reading as u64;
            self.store.spend(reading);
            visited?;
            self.absorb(true, Some(index));
        }
        Ok(())
    }

    /// As [`Self::propagate`], but it first visits every constraint that has an open variable.
    pub(in crate::search) fn propagate_open(&mut self, steps: usize) -> Outcome {
        (0..self.open.len()).for_each(|at| self.wake(self.open[at]));
        self.propagate(steps)
    }

    fn visit(&mut self, index: usize) -> Outcome {
        let constraint = &self.problem.constraints[index];
        self.store.origin = constraint.origin;
        self.store.spend(1);
        self.effort += 1;
        if let (Memory::Sum(activity), Some(linear)) =
            (&self.memories[index], as_sum(&constraint.body))
            && activity.widest <= linear.bound - activity.low
            && (linear.relation == Relation::Le || activity.widest <= activity.high - linear.bound)
        {
            return Ok(());
        }
        self.store.spend(self.sizes[index]);
        self.effort += self.sizes[index] as u64;
        match (&mut self.memories[index], &constraint.body) {
            (Memory::Resource(resource), _) => resource.enforce(&mut self.store),
            (Memory::Sum(activity), body) => {
                self.store.enforce(constraint)?;
                let addends = as_sum(body).into_iter().flat_map(|linear| &linear.addends);
                let widths = addends.map(|&(c, var)| {
                    let domain = self.store.csp.domain(var);
                    c.abs() * (domain.max() - domain.min())
                });
                activity.widest = widths.max().unwrap_or(0);
                Ok(())
            }
            (_, Body::Global(guarded)) => match &guarded.global {
                Global::Circuit(circuit) => circuit::forbid_subtours(circuit, &mut self.store),
                _ => unreachable!("the other global constraints are lowered"),
            },
            _ => self.store.enforce(constraint),
        }
    }

    pub(super) fn wake(&mut self, var: IntVar) {
        let occurrences = &self.occurrences[var.index()];
        let domain = self.store.csp.domain(var);
        let is_open = domain.fixed().is_none();
        self.effort += occurrences.constraints.len() as u64 / 4;
        for (&index, trigger) in occurrences.constraints.iter().zip(&occurrences.triggers) {
            let is_due = match *trigger {
                Trigger::Always => true,
                Trigger::Value(value, indicator) => {
                    !is_open
                        || self.counted[indicator.index()] != (0, domain.contains(value).into())
                }
                Trigger::Item(value, index) => self.store.csp.domain(index).contains(value),
                Trigger::LastItem => self.open_items[index] == 0,
            };
            if is_due && !std::mem::replace(&mut self.queued[index], true) {
                self.queue.push_back(index);
            }
        }
    }
}
