//! A partial assignment: a problem's constraints, indexed by variable, over a store of domains.
//!
//! Fixing a variable, propagating that and undoing it each cost only what they touch. So a search
//! can build or change a solution of a problem whose formula would be far too large to write.

mod circuit;
mod residual;
mod resource;

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::domain::{Domain, Int};
use crate::csp::{Body, Csp, Expr, Function, IntVar, Linear, Literal, Relation, View};
use crate::model::global::Global;
use crate::store::{Mark, Outcome, Store};
use crate::tuning::{MAX_LINKING_SCOPE, PROPAGATION_STEPS};
pub(super) use residual::Residual;
pub(super) use resource::{Resource, stays_whole};

/// An end of a domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Low,
    High,
}

/// The bounds of a sum, kept up to date as its variables change.
#[derive(Clone, Copy, Default)]
struct Activity {
    low: Int,
    high: Int,
    /// No addend varies by more than this.
    widest: Int,
}

/// What is kept about a constraint between its visits.
enum Memory {
    None,
    Sum(Activity),
    Resource(Box<Resource>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Trigger {
    Always,
    /// The constraint only indicates whether the variable has this value, and the indicator may no
    /// longer agree. A variable may have hundreds of those, and most changes concern one.
    Value(Int, IntVar),
    /// The variable is an item of an element, and the index can still have this value.
    Item(Int, IntVar),
    /// The variable is an item of a long maximum, and the last of those is fixed.
    LastItem,
}

/// Where a variable occurs.
#[derive(Clone, Default)]
struct Occurrences {
    constraints: Vec<usize>,
    /// For each of those, when a change of the variable makes it worth a visit.
    triggers: Vec<Trigger>,
    /// Those that are sums, each with the variable's coefficient.
    sums: Vec<(usize, Int)>,
    /// Those that are resources, each with the position of a task that has the variable.
    tasks: Vec<(usize, usize)>,
    /// Its coefficient in the cost.
    price: Int,
}

pub(super) struct Partial<'c> {
    pub(super) problem: &'c Csp,
    /// The work so far, in ticks.
    pub(super) effort: u64,
    store: Store,
    occurrences: Vec<Occurrences>,
    memories: Vec<Memory>,
    /// What a visit of each constraint costs.
    sizes: Vec<usize>,
    /// For each long maximum, how many of its items are open.
    open_items: Vec<usize>,
    queue: VecDeque<usize>,
    queued: Vec<bool>,
    /// Each variable's bounds, as the activities have them.
    counted: Vec<(Int, Int)>,
    /// The variables that are not fixed.
    open: IndexSet<IntVar, FxBuildHasher>,
    /// For each fixed variable, the constraint that fixed it, if one did.
    causes: Vec<Option<usize>>,
    least_cost: Int,
}

/// The constraint as a sum, if it is one inequality or equation.
pub(super) fn as_sum(body: &Body) -> Option<&Linear> {
    match body {
        Body::Clause(literals) => match &literals[..] {
            [Literal::Linear(linear)] if linear.relation != Relation::Ne => Some(linear),
            _ => None,
        },
        _ => None,
    }
}

impl<'c> Partial<'c> {
    /// The problem's only global constraints are [resources](Resource) and circuits that must hold.
    pub(super) fn new(problem: &'c Csp, cost: &Expr) -> Self {
        let mut occurrences = vec![Occurrences::default(); problem.variables.len()];
        let mut memories = Vec::new();
        let mut sizes = Vec::new();
        for (index, constraint) in problem.constraints.iter().enumerate() {
            let mut size = 2;
            constraint.body.for_each_var(|var| {
                let own = &mut occurrences[var.index()];
                if own.constraints.last() != Some(&index) {
                    own.constraints.push(index);
                    own.triggers.push(trigger(&constraint.body, var));
                }
                size += 1;
            });
            let memory = if let Some(linear) = as_sum(&constraint.body) {
                for &(coefficient, var) in &linear.addends {
                    occurrences[var.index()].sums.push((index, coefficient));
                }
                Memory::Sum(Activity::default())
            } else if let Some(resource) = Resource::of(problem, &constraint.body) {
                for (task, var) in resource.variables() {
                    occurrences[var.index()].tasks.push((index, task));
                }
                size = 2;
                Memory::Resource(resource.into())
            } else {
                Memory::None
            };
            memories.push(memory);
            sizes.push(size);
        }
        for &(price, var) in &cost.addends {
            occurrences[var.index()].price = price;
        }
        let domains = Csp {
            variables: problem.variables.clone(),
            tables: problem.tables.clone(),
            ..Csp::default()
        };
        let mut partial = Self {
            problem,
            effort: 4 * sizes.iter().sum::<usize>() as u64,
            store: Store::new(domains).0,
            occurrences,
            memories,
            queue: VecDeque::new(),
            queued: vec![false; sizes.len()],
            open_items: vec![0; sizes.len()],
            sizes,
            counted: vec![(0, 0); problem.variables.len()],
            open: IndexSet::default(),
            causes: vec![None; problem.variables.len()],
            least_cost: cost.offset,
        };
        partial.store.index_tables();
        partial.take_in_variables();
        partial
    }

    /// A variable that presolve has replaced, or that a sum stands in for, counts as fixed.
    fn take_in_variables(&mut self) {
        let problem = self.problem;
        let is_used = |own: &Occurrences| !own.constraints.is_empty() || own.price != 0;
        let mut matters = Vec::from_iter(self.occurrences.iter().map(is_used));
        let addends = problem.deferred.values().flat_map(|sum| &sum.addends);
        let declared = problem.declared.iter().map(|view| view.var);
        for var in declared.chain(addends.map(|addend| addend.1)) {
            matters[var.index()] |= !problem.deferred.contains_key(&var);
        }
        for (var, matters) in (0..).map(IntVar::new).zip(matters) {
            match matters {
                true => self.store.changed.push(var),
                false => self.assign(var, problem.domain(var).min()),
            }
        }
        self.absorb(false, None);
    }

    pub(super) fn domain(&self, var: IntVar) -> &Domain {
        self.store.csp.domain(var)
    }

    pub(super) fn is_open(&self, var: IntVar) -> bool {
        self.domain(var).fixed().is_none()
    }

    /// Each variable's least value.
    pub(super) fn values(&self) -> Vec<Int> {
        Vec::from_iter(self.counted.iter().map(|bounds| bounds.0))
    }

    /// The cost, if every variable is fixed.
    pub(super) fn least_cost(&self) -> Int {
        self.least_cost
    }

    /// The variable's coefficient in the cost.
    pub(super) fn price(&self, var: IntVar) -> Int {
        self.occurrences[var.index()].price
    }

    /// The end of the variable's domain that costs less.
    pub(super) fn cheap_end(&self, var: IntVar) -> End {
        match self.price(var) {
            0.. => End::Low,
            _ => End::High,
        }
    }

    pub(super) fn open(&self) -> impl Iterator<Item = IntVar> {
        self.open.iter().copied()
    }

    /// The positions of the constraints that mention the variable.
    pub(super) fn constraints_on(&self, var: IntVar) -> &[usize] {
        &self.occurrences[var.index()].constraints
    }

    /// The position of the constraint whose propagation has fixed the variable.
    pub(super) fn cause(&self, var: IntVar) -> Option<usize> {
        self.causes[var.index()]
    }

    /// Everything must have been propagated.
    pub(super) fn mark(&mut self) -> Mark {
        self.store.mark()
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        for index in self.queue.drain(..) {
            self.queued[index] = false;
        }
        self.store.undo(mark);
        self.absorb(false, None);
    }

    /// Makes the changes so far final. Every mark is void after that.
    pub(super) fn commit(&mut self) {
        self.store.commit();
    }

    /// Takes a whole solution in place of the domains, for good.
    pub(super) fn load(&mut self, values: &[Int]) {
        self.store.commit();
        for (var, &value) in (0..).map(IntVar::new).zip(values) {
            if self.counted[var.index()] != (value, value) {
                self.assign(var, value);
            }
        }
        self.effort += values.len() as u64 / 8;
        self.absorb(false, None);
    }

    fn assign(&mut self, var: IntVar, value: Int) {
        self.store.set(var, Domain::single(value));
    }

    /// Gives the variable all the values that it has in the problem again.
    pub(super) fn release(&mut self, var: IntVar) {
        let domain = self.problem.domain(var);
        self.effort += 4 + domain.ranges().len() as u64 / 4;
        self.store.set(var, domain.clone());
    }

    pub(super) fn restrict(&mut self, view: impl Into<View>, values: &Domain) -> Outcome {
        self.store.restrict(view, values)
    }

    pub(super) fn fix(&mut self, var: IntVar, value: Int) -> Outcome {
        self.restrict(var, &Domain::single(value))
    }

    /// Visits the constraints whose variables have changed, until none changes any more.
    ///
    /// After `steps`, only a variable that becomes fixed has its constraints visited, which is forward
    /// checking. Either way, a constraint whose variables are all fixed has been checked.
    pub(super) fn propagate(&mut self, steps: usize) -> Outcome {
        self.visit_due(steps, |_, _| true)
    }

    /// Forward checking that leaves a definition or a clause until just one of its variables is open.
    pub(super) fn evaluate(&mut self) -> Outcome {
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
    pub(super) fn propagate_open(&mut self, steps: usize) -> Outcome {
        (0..self.open.len()).for_each(|at| self.wake(self.open[at]));
        self.propagate(steps)
    }

    /// Gives an open variable its cheap end, or failing that, its other one.
    pub(super) fn settle(&mut self, var: IntVar) -> Outcome {
        if !self.is_open(var) {
            return Ok(());
        }
        let (end, mark) = (self.cheap_end(var), self.mark());
        self.place(var, end, PROPAGATION_STEPS).or_else(|_| {
            self.undo(mark);
            let other = if end == End::Low { End::High } else { End::Low };
            self.place(var, other, PROPAGATION_STEPS)
        })
    }

    /// Fixes the variable at the value nearest to an end for which its resources have room.
    pub(super) fn place(&mut self, var: IntVar, end: End, steps: usize) -> Outcome {
        self.wake(var);
        self.propagate(steps)?;
        match self.nearest_fit(var, end) {
            Some(value) => self.fix(var, value)?,
            None => return self.store.fail(),
        }
        self.propagate(steps)
    }

    /// The value nearest to an end at which each task that starts at the variable fits beside the fixed ones.
    pub(super) fn nearest_fit(&mut self, var: IntVar, end: End) -> Option<Int> {
        let domain = self.store.csp.domain(var);
        let mut value = match end {
            End::Low => domain.min(),
            End::High => domain.max(),
        };
        if domain.fixed().is_some() {
            return Some(value);
        }
        loop {
            let before = value;
            for &(index, task) in &self.occurrences[var.index()].tasks {
                if let Memory::Resource(resource) = &self.memories[index] {
                    let start = (var, value);
                    value = resource.fit(&self.store.csp, task, start, end, &mut self.effort)?;
                }
            }
            value = match end {
                End::Low => domain.next_from(value)?,
                End::High => domain.last_until(value)?,
            };
            if value == before {
                return Some(value);
            }
        }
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

    fn wake(&mut self, var: IntVar) {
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

    /// Brings all that follows from the domains up to date with the store's changes.
    fn absorb(&mut self, wakes: bool, cause: Option<usize>) {
        let mut changed = std::mem::take(&mut self.store.changed);
        for var in changed.drain(..) {
            let domain = self.store.csp.domain(var);
            let (low, high) = (domain.min(), domain.max());
            let before = std::mem::replace(&mut self.counted[var.index()], (low, high));
            let moves = |coefficient: Int| match coefficient {
                1.. => (
                    coefficient * (low - before.0),
                    coefficient * (high - before.1),
                ),
                _ => (
                    coefficient * (high - before.1),
                    coefficient * (low - before.0),
                ),
            };
            let occurrences = &self.occurrences[var.index()];
            self.effort += 4 + occurrences.sums.len() as u64 / 4;
            self.least_cost += moves(occurrences.price).0;
            for &(index, coefficient) in &occurrences.sums {
                if let Memory::Sum(activity) = &mut self.memories[index] {
                    let (low_move, high_move) = moves(coefficient);
                    activity.low += low_move;
                    activity.high += high_move;
                    activity.widest = activity.widest.max(coefficient.abs() * (high - low));
                }
            }
            for &(index, task) in &occurrences.tasks {
                if let Memory::Resource(resource) = &mut self.memories[index] {
                    self.effort += resource.update(&self.store.csp, task);
                }
            }
            if (low == high) != (before.0 == before.1) {
                let pairs = occurrences.constraints.iter().zip(&occurrences.triggers);
                for (&index, _) in pairs.filter(|pair| *pair.1 == Trigger::LastItem) {
                    let count = &mut self.open_items[index];
                    *count = if low == high { *count - 1 } else { *count + 1 };
                }
                if low == high {
                    self.open.swap_remove(&var);
                    self.causes[var.index()] = cause;
                } else {
                    self.open.insert(var);
                }
            }
            if wakes && (low == high || self.store.steps_left > 0) {
                self.wake(var);
            }
        }
        self.store.changed = changed;
    }
}

fn trigger(body: &Body, var: IntVar) -> Trigger {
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
