//! From the problem as written to the normal form.
//!
//! A term becomes a linear expression, with a condition under which it is defined, and a formula
//! becomes a prop. A global constraint stays whole, over the expressions of its operands.

mod bounds;
mod divisibility;
mod formula;
mod interval;
mod residue;
mod saturate;
mod tabulate;
mod term;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::base::options::{Limits, Models};
use crate::base::passes::Passes;
use crate::csp::{self, Body, Builder, Csp, Expr, Folded, IntVar, Literal, Prop, Relation};
use crate::model::{ConstraintId, Model, Origin, Sense, Term, TermId, VarId};
use crate::presolve::{self, Keep};
use bounds::Bounds;
use divisibility::Progression;
use tabulate::Tabulator;
use term::Value;

#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub(crate) models: Models,
    /// Whether some formulas become tables: the one step of presolve that needs them as written.
    pub(crate) tabulate: bool,
    pub(crate) passes: &'a Passes,
    pub(crate) limits: &'a Limits,
}

pub(crate) fn normalize(model: &Model, settings: Settings) -> Result<Csp> {
    let declared = || {
        Vec::from_iter(
            model
                .variables
                .iter()
                .map(|variable| variable.domain.clone()),
        )
    };
    let refusal = match Normalizer::run(model, declared(), settings, false) {
        Ok(csp) => return Ok(csp),
        Err(refusal) => refusal,
    };
    // The other constraints may narrow the domains until the refused ones fit.
    let rest = presolve::narrow(
        Normalizer::run(model, declared(), settings, true)?,
        Keep::All,
        settings.passes,
    );
    let narrowed = (rest.declared.iter().zip(&model.variables))
        .map(|(&view, variable)| rest.values(view).intersection(&variable.domain));
    match Vec::from_iter(narrowed) {
        domains if domains == declared() => Err(refusal),
        domains => Normalizer::run(model, domains, settings, false),
    }
}

/// What presolve leaves of the declared variables' domains, among the solutions whose objective
/// value is better than `best` if that is given. `None` if it finds that there are none.
pub(crate) fn narrowed(model: &Model, best: Option<Int>, limits: &Limits) -> Option<Vec<Domain>> {
    let domains = Vec::from_iter(model.variables.iter().map(|v| v.domain.clone()));
    let settings = Settings {
        models: Models::Projected,
        tabulate: false,
        passes: &Passes::default(),
        limits,
    };
    let run = |relaxed| Normalizer::run(model, domains.clone(), settings, relaxed);
    let Ok(mut csp) = run(false).or_else(|_| run(true)) else {
        return Some(domains);
    };
    if let Some((objective, best)) = csp.objective.as_ref().zip(best) {
        let cost = objective.cost();
        let least = if objective.sense == Sense::Maximize {
            -best
        } else {
            best
        };
        match Literal::linear(
            cost.addends.into_vec(),
            Relation::Le,
            least - 1 - cost.offset,
        ) {
            Folded::Open(better) => csp.constraints.push(csp::Constraint {
                body: Body::Clause(vec![better]),
                origin: Origin::Objective,
            }),
            Folded::Settled(holds) => holds.then_some(())?,
        }
    }
    let csp = presolve::narrow(csp, Keep::All, settings.passes);
    let is_empty = |constraint: &csp::Constraint| matches!(&constraint.body, Body::Clause(literals) if literals.is_empty());
    let left = csp
        .declared
        .iter()
        .zip(&domains)
        .map(|(&view, domain)| csp.values(view).intersection(domain));
    (!csp.constraints.iter().any(is_empty)).then(|| left.collect())
}

struct Normalizer<'m> {
    model: &'m Model,
    build: Builder,
    bounds: Bounds,
    tabulator: Tabulator,
    formulas: Vec<Option<Prop>>,
    required: Vec<bool>,
    terms: Vec<Option<Box<Value>>>,
    /// By the term and its cap.
    saturated: FxHashMap<(TermId, Int), Value>,
    /// What the remainders that must hold have said of a dividend so far.
    progressions: FxHashMap<TermId, Progression>,
}

impl<'m> Normalizer<'m> {
    /// With `relaxed`, the objective and the constraints that are refused are left out.
    fn run(
        model: &'m Model,
        mut domains: Vec<Domain>,
        settings: Settings,
        relaxed: bool,
    ) -> Result<Csp> {
        let grows = |term: &Term| {
            matches!(
                term,
                Term::Product(..) | Term::Power(..) | Term::Quotient(..) | Term::Remainder(..)
            )
        };
        let bounds = match model.terms().any(grows) {
            true => Bounds::new(model, &mut domains),
            false => Ok(Bounds::default()),
        };
        let mut build = declare(model, domains, settings);
        let bounds = match bounds {
            Ok(bounds) => bounds,
            Err(impossible) => {
                build.origin = Origin::Constraint(impossible);
                build.assert(Prop::FALSE);
                return Ok(build.csp);
            }
        };
        let mut normalizer = Self {
            model,
            build,
            bounds,
            tabulator: Tabulator::new(model, settings.tabulate, settings.passes.clone()),
            formulas: vec![None; model.formula_count()],
            required: vec![false; model.formula_count()],
            terms: vec![None; model.term_count()],
            saturated: FxHashMap::default(),
            progressions: FxHashMap::default(),
        };
        let mut costs = Expr::default();
        for id in (0..model.constraints.len()).map(ConstraintId::new) {
            let added = normalizer.constraint(id, &mut costs);
            added.or_else(|refusal| relaxed.then_some(()).ok_or(refusal))?;
            normalizer.build.define_pending();
        }
        if let Some(sense) = model.sense().filter(|_| !relaxed) {
            normalizer.optimize(sense, costs)?;
        }
        Ok(normalizer.build.csp)
    }

    fn constraint(&mut self, id: ConstraintId, costs: &mut Expr) -> Result<()> {
        self.build.origin = Origin::Constraint(id);
        let constraint = self.model.constraints[id.index()];
        let Some(weight) = constraint.weight else {
            return self.require(constraint.formula);
        };
        let holds = self.formula(constraint.formula)?;
        costs.push(weight.into(), &self.build.indicator(!holds));
        Ok(())
    }

    /// Without an objective, the costs of the soft constraints are minimised.
    fn optimize(&mut self, sense: Sense, costs: Expr) -> Result<()> {
        self.build.origin = Origin::Objective;
        let mut objectives = Vec::new();
        for stated in self.model.objectives() {
            let value = self.value(|this, own| this.operand(stated.term, own))?;
            self.build.assert(value.defined);
            objectives.push(self.objective(stated.sense, value.expr));
        }
        if objectives.is_empty() {
            objectives.push(self.objective(sense, self.build.checked(costs)?));
        }
        self.build.csp.tie_breakers = objectives.split_off(1);
        self.build.csp.objective = objectives.pop();
        Ok(())
    }

    fn objective(&mut self, sense: Sense, Expr { addends, offset }: Expr) -> csp::Objective {
        for &(coefficient, var) in &addends {
            self.build
                .need(var, (coefficient > 0) == (sense == Sense::Maximize));
        }
        self.build.define_pending();
        let addends = addends.into_vec();
        csp::Objective {
            sense,
            addends,
            offset,
        }
    }
}

/// A declared variable has the same number in the model and in the normal form.
fn declare(model: &Model, domains: Vec<Domain>, settings: Settings) -> Builder {
    let csp = Csp {
        tables: model.tables.clone(),
        automata: model.automata.clone(),
        spans: Arc::new(model.spans()),
        ..Csp::default()
    };
    let mut build = Builder::new(csp, settings.models, settings.limits);
    for (index, mut domain) in domains.into_iter().enumerate() {
        build.origin = Origin::Variable(VarId::new(index));
        if domain.is_empty() {
            domain = Domain::single(0);
            build.add(Body::Clause(Vec::new()));
        }
        let (role, origin) = (model.variables[index].role, build.origin);
        build.csp.variables.push(csp::Variable {
            domain,
            role,
            origin,
        });
        build.csp.declared.push(IntVar::new(index).into());
    }
    build
}
