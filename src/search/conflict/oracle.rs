//! Decides whether some of a problem's constraints have a solution, in two ways.
//!
//! With a selector for each constraint, one solver answers many questions and names cores. A subset
//! that is translated by itself gets all of presolve, and needs no more than a command.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::api::pipeline::Pipeline;
use crate::api::stages::Stages;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::base::passes::Passes;
use crate::csp::Csp;
use crate::encode::{self, Live};
use crate::ground::Lit;
use crate::model::{Constraint, Formula, Kind, Model, Role, Variable};
use crate::search::engine::{Budget, Engine, Profile};
use crate::search::session::{Reply, Session};
use crate::search::stop::Stop;
use crate::search::task::{Listener, Search};
use crate::tuning::Tuning;

/// What it takes to ask about a model.
#[derive(Clone, Copy)]
pub(crate) struct Inquiry<'a> {
    pub(crate) pipeline: Pipeline<'a>,
    pub(crate) passes: &'a Passes,
    pub(crate) settings: encode::Settings,
    pub(crate) engine: Engine<'a>,
    pub(crate) seed: u64,
    /// It hears of calls, and of no solution.
    pub(crate) listener: &'a dyn for<'p> Listener<'p>,
    pub(crate) stop: &'a Arc<Stop>,
}

pub(super) enum Outcome {
    /// With a value for each variable.
    Solved(Vec<Int>),
    /// With the members that suffice, in order, if they are known.
    Refuted(Option<Vec<usize>>),
    /// The budget is spent, or the solver has given up.
    Unknown,
}

impl<'a> Inquiry<'a> {
    /// The model's normal form, unless that is refused.
    pub(super) fn normalize(&self, model: &Model, presolve: bool) -> Option<Csp> {
        let pipeline = Pipeline {
            model,
            presolve: presolve && self.pipeline.presolve,
            ..self.pipeline
        };
        pipeline.run(&mut Stages::default()).ok()
    }

    /// `None` if the model is too large to encode.
    pub(super) fn open(
        &self,
        model: &'a Model,
        csp: &'a Csp,
        repeated: bool,
    ) -> Option<Session<'a, 'a>> {
        let search = Search {
            model,
            settings: self.settings,
            limits: self.pipeline.limits,
            engine: self.engine,
            passes: self.passes,
            presolves: false,
            threads: 1,
            seed: self.seed,
            start: &[],
            patience: None,
            listener: self.listener,
            stop: self.stop,
            verbose: false,
        };
        let profile = Profile {
            seed: self.seed,
            repeated,
            ..Profile::default()
        };
        let first = Live::new(csp, &self.settings, Tuning::default()).ok()?;
        Some(Session::new(search, csp, first, profile))
    }
}

/// Makes `copy` the model with just these constraints. Variables outside them get one value.
pub(super) fn restrict(copy: &mut Model, whole: &Model, constraints: Vec<Constraint>) {
    for (own, variable) in copy.variables.iter_mut().zip(&whole.variables) {
        own.domain = match variable.domain.is_empty() {
            true => variable.domain.clone(),
            false => Domain::single(variable.domain.min()),
        };
    }
    for var in whole.scope(constraints.iter().map(|constraint| constraint.formula)) {
        copy.variables[var.index()].domain = whole.variables[var.index()].domain.clone();
    }
    copy.constraints = constraints;
}

/// Makes each of the last `count` constraints depend on a new variable, in their order.
pub(super) fn add_selectors(model: &mut Model, count: usize) {
    for index in model.constraints.len() - count..model.constraints.len() {
        let Constraint { formula, span, .. } = model.constraints[index];
        let selector = model.add_variable(Variable {
            role: Role::Shown,
            name: String::new(),
            kind: Kind::Bool,
            domain: Domain::range(0, 1),
            span,
        });
        let selected = model.add_formula(Formula::Variable(selector));
        let dropped = model.add_formula(Formula::Not(selected));
        model.constraints[index].formula =
            model.add_formula(Formula::Or([dropped, formula].into()));
    }
}

/// A solver with a selector for each of some members.
pub(super) struct Selectors<'a> {
    session: Session<'a, 'a>,
    lits: FxHashMap<usize, Lit>,
}

impl<'a> Selectors<'a> {
    /// The model's last variables select these members.
    pub(super) fn new(mut session: Session<'a, 'a>, members: &[usize]) -> Result<Self> {
        let first = session.search.model.variables.len() - members.len();
        let mut lits = FxHashMap::default();
        for (variable, &member) in (first..).zip(members) {
            let mut spelt = Vec::new();
            session.spell(variable, 1, &mut spelt)?;
            lits.insert(member, spelt.pop().unwrap_or(Lit::TRUE));
        }
        let solver = session.solver()?;
        let open = members.iter().map(|member| lits[member]);
        open.filter(|lit| !lit.is_constant())
            .for_each(|lit| solver.freeze(lit));
        Ok(Self { session, lits })
    }

    /// Makes the member part of every later question.
    pub(super) fn require(&mut self, member: usize) {
        self.session.live.add_clause([self.lits[&member]]);
    }

    pub(super) fn ask(&mut self, members: &[usize], budget: Budget) -> Result<Outcome> {
        let assumptions = Vec::from_iter(members.iter().map(|member| self.lits[member]));
        Ok(match self.session.ask(&assumptions, budget)? {
            Reply::Model(values) => Outcome::Solved(self.session.checked(values)?.numbers),
            Reply::Core(core) => {
                let owners = FxHashMap::from_iter(assumptions.into_iter().zip(members));
                let mut core = Vec::from_iter(core.iter().map(|lit| *owners[lit]));
                core.sort_unstable();
                core.dedup();
                Outcome::Refuted(Some(core))
            }
            Reply::Unknown => Outcome::Unknown,
        })
    }
}

/// Asks about the session's whole model.
pub(super) fn ask_plainly(session: &mut Session, budget: Budget) -> Result<Outcome> {
    Ok(match session.ask(&[], budget)? {
        Reply::Model(values) => Outcome::Solved(session.checked(values)?.numbers),
        Reply::Core(_) => Outcome::Refuted(None),
        Reply::Unknown => Outcome::Unknown,
    })
}
