//! A partial assignment: a problem's constraints, indexed by variable, over a store of domains.
//!
//! Fixing a variable, propagating that and undoing it each cost only what they touch. So a search
//! can build or change a solution of a problem whose formula would be far too large to write.

mod circuit;
mod place;
mod propagate;
mod residual;
mod resource;

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::domain::{Domain, Int};
use crate::csp::{Body, Csp, Expr, IntVar, Linear, Literal, Relation, View};
use crate::store::{Mark, Outcome, Store};
pub(super) use place::End;
use propagate::{Trigger, trigger};
pub(super) use residual::Residual;
pub(super) use resource::{Resource, stays_whole};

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
