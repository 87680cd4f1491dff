//! The global constraints: how each narrows domains, and how it is lowered to clauses and sums.
//!
//! Each has a file, in which its struct from `model::global` implements [`Rules`].

mod all_different;
mod all_equal;
mod argument;
mod bin_packing;
mod cardinality;
mod channel;
mod circuit;
mod compared_lists;
mod connected;
mod count;
mod cumulative;
mod directed;
mod division;
mod element;
mod flow;
mod knapsack;
mod lex;
mod matrix_element;
mod n_values;
mod narrowing;
mod no_overlap;
mod occurrences;
mod ordered;
mod precedence;
mod reachability;
mod regular;
mod rules;

use rustc_hash::FxHashMap;

use crate::base::diagnostic::Result;
use crate::base::options::{Limits, Models};
use crate::csp::{Body, Builder, Csp, Expr, Folded, Guarded, Prop};
use crate::model::global::Global;
pub(crate) use n_values::distinct;
pub(crate) use narrowing::Narrowing;
use rules::Rules;

fn rules(global: &Global<Expr>) -> &dyn Rules {
    match global {
        Global::AllDifferent(global) => global,
        Global::AllEqual(global) => global,
        Global::Argument(global) => global,
        Global::AscendingPrecedence(global) => global,
        Global::BinLoads(global) => global,
        Global::BinPacking(global) => global,
        Global::Cardinality(global) => global,
        Global::Channel(global) => global,
        Global::ChannelValue(global) => global,
        Global::Circuit(global) => global,
        Global::ComparedLists(global) => global,
        Global::Connected(global) => global,
        Global::Count(global) => global,
        Global::Cumulative(global) => global,
        Global::Division(global) => global,
        Global::Acyclic(global) => global,
        Global::Reachable(global) => global,
        Global::Element(global) => global,
        Global::Flow(global) => global,
        Global::Knapsack(global) => global,
        Global::Lex(global) => global,
        Global::MatrixElement(global) => global,
        Global::NValues(global) => global,
        Global::NoOverlap(global) => global,
        Global::Ordered(global) => global,
        Global::Precedence(global) => global,
        Global::Regular(global) => global,
    }
}

/// The constraint as a prop: whole, unless its parts are in the normal form already.
pub(crate) fn state(global: Global<Expr>, build: &mut Builder) -> Result<Prop> {
    match rules(&global) {
        rules if rules.is_primitive() => rules.lower(build),
        _ => Ok(build.global(global)),
    }
}

/// Notes the values that no solution of the constraint has.
pub(crate) fn narrow(global: &Global<Expr>, narrowing: &mut Narrowing) {
    rules(global).narrow(narrowing);
}

/// Replaces each global constraint by its parts, but for those that the back end `keeps`.
pub(crate) fn lower(
    mut csp: Csp,
    keeps: impl Fn(&Csp, &Guarded) -> bool,
    models: Models,
    limits: &Limits,
) -> Result<Csp> {
    let constraints = std::mem::take(&mut csp.constraints);
    let mut build = Builder::new(csp, models, limits);
    let mut lowered = FxHashMap::default();
    for constraint in constraints {
        build.origin = constraint.origin;
        let guarded = match constraint.body {
            Body::Global(guarded) if keeps(&build.csp, &guarded) => {
                rules(&guarded.global).require_beside(&mut build)?;
                build.define_pending();
                build.add(Body::Global(guarded));
                continue;
            }
            Body::Global(guarded) => *guarded,
            other => {
                build.add(other);
                continue;
            }
        };
        if let Some(global) = guarded.required() {
            rules(global).require(&mut build)?;
        } else {
            let holds = match lowered.get(&guarded.global) {
                Some(&known) => known,
                None => rules(&guarded.global).lower(&mut build)?,
            };
            lowered.insert(guarded.global, holds);
            let mut cases = vec![holds.signed(guarded.positive)];
            cases.extend(
                guarded
                    .unless
                    .into_iter()
                    .map(|l| build.atom(Folded::Open(l))),
            );
            let any = build.or(cases);
            build.assert(any);
        }
        build.define_pending();
    }
    Ok(build.csp)
}
