//! The stages that every back end shares, in their order.

use std::sync::Arc;

use super::stages::{Stage, Stages};
use super::translation::Requested;
use crate::base::diagnostic::Result;
use crate::base::options::{Format, Limits, Models};
use crate::base::passes::{Pass, Passes, Without};
use crate::csp::{Csp, Guarded};
use crate::model::Model;
use crate::model::global::Global;
use crate::presolve::Keep;
use crate::{globals, normalize, presolve};

#[derive(Clone, Copy)]
pub(crate) struct Pipeline<'a> {
    pub(crate) model: &'a Model,
    pub(crate) format: Format,
    pub(crate) models: Models,
    pub(crate) presolve: bool,
    pub(crate) without: Without,
    pub(crate) keep: Keep,
    /// The global constraints that the caller takes whole, beside those that the back end does.
    pub(crate) leaves_whole: fn(&Csp, &Guarded) -> bool,
    /// Whether the back end may write recursive rules.
    pub(crate) recursive: bool,
    pub(crate) requested: Requested<'a>,
    pub(crate) limits: &'a Limits,
}

impl Pipeline<'_> {
    pub(crate) fn passes(&self, stages: &Stages) -> Passes {
        Passes {
            without: self.without,
            log: Some(Arc::clone(&stages.passes)),
        }
    }

    /// Global constraints narrow the domains before they are lowered, and their parts are presolved.
    pub(crate) fn run(&self, stages: &mut Stages) -> Result<Csp> {
        let Self {
            model,
            format,
            models,
            limits,
            ..
        } = *self;
        let passes = &self.passes(stages);
        let settings = normalize::Settings {
            models,
            tabulate: self.presolve && passes.is_on(Pass::Tabulation),
            passes,
            limits,
        };
        let mut csp = stages.run(Stage::Normalize, || normalize::normalize(model, settings))?;
        csp.policy = self.requested.policy(model)?.into();
        match format {
            Format::Facts | Format::Aspif | Format::Lparse => {}
            // A search takes the objectives one after another.
            Format::Cnf => csp.tie_breakers.clear(),
            _ => csp.scale_objectives()?,
        }
        if csp.globals().next().is_some() {
            if self.presolve {
                csp = stages.run(Stage::Presolve, || presolve::narrow(csp, Keep::All, passes));
            }
            let keeps = |csp: &Csp, guarded: &Guarded| {
                let is_circuit = matches!(guarded.global, Global::Circuit(_));
                (self.recursive || is_circuit && format != Format::Facts) && csp.is_graph(guarded)
                    || (self.leaves_whole)(csp, guarded)
            };
            csp = stages.run(Stage::Normalize, || {
                globals::lower(csp, keeps, models, limits)
            })?;
        }
        if self.presolve {
            csp = stages.run(Stage::Presolve, || {
                presolve::presolve(csp, self.keep, passes)
            });
            // A file's answer sets show each value by an atom, and a shown total must tell solutions apart.
            let has_atoms = matches!(format, Format::Facts | Format::Aspif | Format::Lparse);
            let is_all_shown = model.shown().count() == model.variables.len();
            if self.keep == Keep::Best || !has_atoms && is_all_shown {
                stages.run(Stage::Presolve, || presolve::defer_totals(&mut csp, passes));
            }
        }
        Ok(csp)
    }
}
