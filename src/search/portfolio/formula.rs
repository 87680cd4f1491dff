//! The whole problem as a solver gets it, which is made only when a method needs it.
//!
//! A schedule's horizon is often ten times its optimum. Within the incumbent's cost its variables
//! have far fewer values and its resources far fewer checks. So each time that the gap has halved,
//! the domains are narrowed, and if that halves them too, the formula is made anew.

use std::sync::{Mutex, OnceLock};
use std::time::Instant;

use super::shared::{Shared, lock};
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::base::passes::Pass;
use crate::csp::{Body, Constraint, Csp, Literal, Relation, open_conjuncts};
use crate::model::Origin;
use crate::model::global::Global;
use crate::presolve::{self, Keep};
use crate::search::partial::Resource;
use crate::search::task::Search;
use crate::tuning::{RESOURCE_LITERALS, TICKS_PER_LITERAL, WEIGHED_DOMAIN};
use crate::{encode, globals};

/// Each halves the domains, of which only so many values count.
const MAX_FORMULAS: usize = 16;

pub(in crate::search) struct Formula {
    /// For the variables of the base, if they are narrower than its own.
    domains: Option<Vec<Domain>>,
    /// The values of the declared variables.
    weight: Int,
    /// About how many literals it has.
    pub(in crate::search) literals: u64,
    /// `None` if it is the base as it is.
    lowered: OnceLock<Result<Option<Csp>>>,
}

/// Methods borrow their formulas, so the earlier ones stay.
pub(super) struct Formulas {
    all: [OnceLock<Formula>; MAX_FORMULAS],
    /// The gap at which the domains were last narrowed.
    reviewed: Mutex<Int>,
}

impl Formulas {
    pub(super) fn new(base: &Csp, search: &Search) -> Self {
        let all = [const { OnceLock::new() }; MAX_FORMULAS];
        all[0].get_or_init(|| Formula::new(base, None, search));
        Self {
            all,
            reviewed: Mutex::new(Int::MAX),
        }
    }
}

impl Formula {
    fn new(csp: &Csp, domains: Option<Vec<Domain>>, search: &Search) -> Self {
        Self {
            domains,
            weight: weight(csp),
            literals: encode::estimate(csp, &search.settings).saturating_add(resources_size(csp)),
            lowered: OnceLock::new(),
        }
    }

    /// About the effort to give it to a solver.
    pub(in crate::search) fn loading(&self) -> u64 {
        self.literals.saturating_mul(TICKS_PER_LITERAL)
    }
}

fn weight(csp: &Csp) -> Int {
    let views = csp
        .declared
        .iter()
        .filter(|view| !csp.deferred.contains_key(&view.var));
    views
        .map(|view| csp.domain(view.var).size().min(WEIGHED_DOMAIN) - 1)
        .sum()
}

impl Shared<'_, '_> {
    /// The latest.
    pub(in crate::search) fn formula(&self) -> &Formula {
        let made = self.formulas.all.iter().map_while(OnceLock::get);
        made.last().expect("the first is made at the start")
    }

    /// The formula's problem, with no global constraint that the encoder does not take.
    pub(in crate::search) fn lowered<'s>(&'s self, formula: &'s Formula) -> Result<&'s Csp> {
        let lower = || {
            let has_resources = resources_size(self.base) > 0;
            if formula.domains.is_none() && !has_resources {
                return Ok(None);
            }
            let passes = self.search.passes;
            let mut csp = self.base.clone();
            for (variable, domain) in csp
                .variables
                .iter_mut()
                .zip(formula.domains.iter().flatten())
            {
                variable.domain.clone_from(domain);
            }
            if has_resources {
                csp = lower_resources(csp, &self.search)?;
            }
            csp = presolve::presolve(csp, Keep::Best, passes);
            presolve::defer_totals(&mut csp, passes);
            if csp.contradiction().is_none() {
                self.raise_by_domains(&csp);
            }
            Ok(Some(csp))
        };
        let lowered = formula.lowered.get_or_init(lower).as_ref();
        Ok(lowered.map_err(Clone::clone)?.as_ref().unwrap_or(self.base))
    }

    /// The problem with only the solutions that cost at most this, or at least a best one of them.
    pub(in crate::search) fn narrowed(&self, csp: &Csp, bound: Int) -> Csp {
        let cost = csp.inlined_cost();
        let exact = Literal::linear(cost.addends.into_vec(), Relation::Le, bound - cost.offset);
        let relaxation = self.relaxation.get();
        let relaxed = relaxation.and_then(|relaxation| relaxation.if_tight(self.base, bound));
        let mut csp = csp.clone();
        match open_conjuncts(relaxed.into_iter().chain([exact])) {
            Some(literals) => csp.require(literals),
            None => csp.constraints.push(Constraint {
                body: Body::Clause(Vec::new()),
                origin: Origin::Objective,
            }),
        }
        match self.search.presolves {
            true => presolve::narrow(csp, Keep::Best, &self.search.inner_passes()),
            false => csp,
        }
    }

    /// Adds a formula if the gap has halved, and with it the domains.
    pub(super) fn review(&self) {
        let search = &self.search;
        let is_wanted = search.presolves && search.passes.is_on(Pass::Narrowing);
        let Some(best) = self
            .upper_bound()
            .filter(|_| is_wanted && !search.stop.is_raised())
        else {
            return;
        };
        let mut reviewed = lock(&self.formulas.reviewed);
        let gap = best - self.lower_bound();
        if gap > *reviewed / 2 {
            return;
        }
        *reviewed = gap;
        let start = Instant::now();
        let narrowed = self.narrowed(self.base, best - self.unit);
        if narrowed.contradiction().is_some() {
            self.raise(Int::MAX, Pass::Narrowing);
        } else if 2 * weight(&narrowed) < self.formula().weight
            && let Some(slot) = self.formulas.all.iter().find(|slot| slot.get().is_none())
        {
            search.log(format_args!("the incumbent has halved the domains"));
            search.passes.fire(Pass::Narrowing);
            let domains = narrowed.variables.iter().map(|own| own.domain.clone());
            slot.get_or_init(|| Formula::new(&narrowed, Some(domains.collect()), search));
        }
        search.passes.charge(Pass::Narrowing, start);
    }
}

/// Replaces the resources by their parts. The graphs that the encoder takes whole stay as they are.
pub(in crate::search) fn lower_resources(mut csp: Csp, search: &Search) -> Result<Csp> {
    let is_graph = |body: &Body| matches!(body, Body::Global(own) if matches!(own.global, Global::Circuit(_) | Global::Connected(_)));
    let graphs = Vec::from_iter(csp.constraints.extract_if(.., |own| is_graph(&own.body)));
    let mut csp = globals::lower(csp, |_, _| false, search.settings.models, search.limits)?;
    csp.constraints.extend(graphs);
    Ok(csp)
}

/// About how many literals the problem's resources will take. It is 0 only if there are none.
pub(in crate::search) fn resources_size(csp: &Csp) -> u64 {
    let size = |body: &Body| {
        let Body::Global(guarded) = body else {
            return None;
        };
        let tasks = Resource::of(csp, body)?.tasks;
        let (for_each_time, for_each_pair) = RESOURCE_LITERALS;
        let others = tasks.len() as Int;
        let each = tasks.iter().map(|task| {
            let (earliest, latest) = csp.expr_bounds(&task.origin);
            let times = (latest - earliest).min(i64::MAX.into());
            match guarded.global {
                Global::NoOverlap(_) => others * times.min(for_each_pair / 4) * 2,
                _ => (times * for_each_time).min(others * for_each_pair),
            }
        });
        Some(1 + each.sum::<Int>() as u64)
    };
    csp.constraints
        .iter()
        .filter_map(|own| size(&own.body))
        .sum()
}
