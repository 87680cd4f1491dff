//! Which variables a neighbourhood keeps or frees, and which only follow from those.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::variables::Kind;
use super::{Assignment, Constructor};
use crate::csp::{Body, IntVar, Literal, Relation};
use crate::search::partial::{Partial, as_sum};
use crate::tuning::{FOLLOWING_SHARE, MAX_LINKING_SCOPE, PROPAGATION_STEPS};

/// Variables of which a neighbourhood frees some, or a move changes some.
#[derive(Default)]
pub(in crate::search) struct Pool {
    pub(in crate::search) members: Vec<IntVar>,
    /// Runs of them that were declared alike.
    pub(in crate::search) families: Vec<Range<usize>>,
    /// The position of each among the members.
    pub(in crate::search) places: FxHashMap<IntVar, usize>,
}

impl Pool {
    pub(in crate::search) fn family_of(&self, place: usize) -> Range<usize> {
        self.families[self.families.partition_point(|family| family.end <= place)].clone()
    }

    fn add(&mut self, family: &[IntVar]) {
        let start = self.members.len();
        self.places.extend(family.iter().copied().zip(start..));
        self.members.extend(family);
        self.families
            .extend((!family.is_empty()).then_some(start..self.members.len()));
    }
}

pub(in crate::search) struct Decisions {
    /// The declared variables that the earlier ones do not settle.
    pub(in crate::search) all: Pool,
    /// Those of them that are choices.
    pub(in crate::search) choices: Pool,
    /// The times of a schedule.
    pub(in crate::search) times: Pool,
    /// For each constraint, the variables that must be freed once one of its own is.
    followers: Vec<Vec<IntVar>>,
    /// For each constraint, its variables, unless they are too many to belong together.
    pub(in crate::search) scopes: Vec<Vec<IntVar>>,
}

impl Decisions {
    /// Fixes one family after another as the solution has it, and sees what that leaves open.
    pub(in crate::search) fn new(constructor: &mut Constructor, solution: &Assignment) -> Self {
        constructor.reset();
        let variables = constructor.variables;
        let partial = &mut constructor.partial;
        let csp = partial.problem;
        let is_variable =
            Vec::from_iter((0..csp.variables.len()).map(|at| partial.is_open(at.into())));
        let [mut all, mut choices, mut times] = [(); 3].map(|()| Pool::default());
        for family in &variables.families {
            // A cost such as a makespan is not fixed by the rest, only pushed up to its value.
            let is_pushed = |&var: &IntVar| {
                let (price, domain) = (partial.price(var), partial.domain(var));
                let cheap_end = if price > 0 {
                    domain.min()
                } else {
                    domain.max()
                };
                price != 0 && solution.value(var) == cheap_end
            };
            let open = Vec::from_iter(
                family
                    .members
                    .iter()
                    .copied()
                    .filter(|&var| partial.is_open(var)),
            );
            let is_touched = family
                .members
                .iter()
                .any(|&var| partial.domain(var) != csp.domain(var));
            let unsettled = open.iter().filter(|var| !is_pushed(var)).count();
            if !is_touched
                || unsettled as f64 > (1.0 - FOLLOWING_SHARE) * family.members.len() as f64
            {
                all.add(&open);
                choices.add(if family.kind < Kind::Quantity {
                    &open
                } else {
                    &[]
                });
            }
            // The solution satisfies every constraint, so neither step fails.
            let fixed = open
                .iter()
                .try_for_each(|&var| partial.fix(var, solution.value(var)));
            let _ = fixed.and_then(|()| partial.propagate(PROPAGATION_STEPS));
        }
        times.add(&Vec::from_iter(variables.times.iter().map(|time| time.0)));
        let mut decisions = Self {
            all,
            choices,
            times,
            followers: Vec::new(),
            scopes: Vec::new(),
        };
        for (index, constraint) in csp.constraints.iter().enumerate() {
            let mut scope = Vec::new();
            (constraint.body)
                .for_each_var(|var| scope.extend(is_variable[var.index()].then_some(var)));
            let follows = |var: &IntVar| {
                !decisions.all.places.contains_key(var)
                    && definition(partial, *var).is_none_or(|own| own == index)
            };
            let followers = scope.iter().copied().filter(follows).collect();
            decisions.followers.push(followers);
            decisions.scopes.push(if scope.len() <= MAX_LINKING_SCOPE {
                scope
            } else {
                Vec::new()
            });
        }
        decisions
    }

    /// The decisions that are no choices.
    pub(in crate::search) fn quantities(&self) -> impl Iterator<Item = IntVar> {
        let all = self.all.members.iter().copied();
        all.filter(|var| !self.choices.places.contains_key(var))
    }

    /// Gives the variables their whole domains again, and with them all that follow from them. Those that
    /// are open already count only if `widens`. Gives all that it has released.
    pub(in crate::search) fn release(
        &self,
        mut freed: Vec<IntVar>,
        partial: &mut Partial,
        widens: bool,
    ) -> Vec<IntVar> {
        let mut released = FxHashSet::from_iter(freed.iter().copied());
        let mut seen = FxHashSet::default();
        let mut done = 0;
        while let Some(&var) = freed.get(done) {
            done += 1;
            partial.release(var);
            for &index in partial.constraints_on(var) {
                if !self.followers[index].is_empty() && seen.insert(index) {
                    let followers = self.followers[index].iter().copied();
                    let followers =
                        followers.filter(|&follower| widens || !partial.is_open(follower));
                    freed.extend(followers.filter(|&follower| released.insert(follower)));
                }
            }
        }
        freed
    }

    /// The choices that belong to these times: those in a small constraint with one of them, or with
    /// a variable between the two.
    pub(in crate::search) fn choices_of(
        &self,
        times: &[IntVar],
        partial: &Partial,
    ) -> FxHashSet<IntVar> {
        let neighbours = |vars: &[IntVar]| {
            let constraints = vars.iter().flat_map(|&var| partial.constraints_on(var));
            let scopes = constraints.map(|&index| &self.scopes[index]);
            let small = scopes.filter(|scope| scope.len() * scope.len() <= MAX_LINKING_SCOPE);
            Vec::from_iter(small.flatten().copied())
        };
        if self.choices.members.is_empty() {
            return FxHashSet::default();
        }
        let near = neighbours(times);
        let mut between = Vec::from_iter(
            near.iter()
                .copied()
                .filter(|var| !self.all.places.contains_key(var)),
        );
        between.sort_unstable();
        between.dedup();
        let found = near.into_iter().chain(neighbours(&between));
        found
            .filter(|var| self.choices.places.contains_key(var))
            .collect()
    }
}

/// The definition, the table or the equation that has worked out the variable from others.
fn definition(partial: &Partial, var: IntVar) -> Option<usize> {
    let index = partial.cause(var).filter(|_| !partial.is_open(var))?;
    let defines = match &partial.problem.constraints[index].body {
        Body::Definition(result, _) => result.var == var,
        Body::Clause(literals) if matches!(literals[..], [Literal::Table { .. }]) => true,
        body => as_sum(body).is_some_and(|linear| linear.relation == Relation::Eq),
    };
    defines.then_some(index)
}
