//! The search for one solution, or the best: a portfolio of methods that share an incumbent and a
//! lower bound. They take turns on a thread by what pays, and further threads run others side by side.

mod formula;
mod linearity;
mod scheduler;
mod shared;

use std::cell::OnceCell;
use std::sync::OnceLock;
use std::thread;

use super::engine::{Engine, Strategy};
use super::methods::{self, Encoding};
use super::task::Search;
use crate::api::stack;
use crate::base::diagnostic::Result;
use crate::base::passes::Pass;
use crate::csp::Csp;
use crate::decode::Status;
use crate::tuning::{SOLO_EFFORT, SOLO_TIME};
pub(super) use formula::{Formula, lower_resources, resources_size};
use scheduler::Scheduler;
pub(super) use scheduler::{Method, Shares, Turn};
pub(super) use shared::{Shared, Whole};

/// `base` is the normal form, in which resources may still be whole. `Unknown` after a solution
/// means that the search was cut short.
pub(super) fn best(search: Search, base: &Csp) -> Result<Status> {
    let cost = base.inlined_cost();
    let variables = OnceLock::new();
    let shared = Shared::new(search, base, &cost, &variables);
    let stop = search.stop;
    let is_alone = search.engine.keeps_answer() || matches!(search.engine, Engine::Clasp(_));
    let threads = if is_alone { 1 } else { search.threads };
    thread::scope(|scope| {
        // Whatever ends this thread's work, the others must end too.
        let _guard = stop.raise_on_drop();
        let shared = &shared;
        let mut own = Scheduler::new(shared, 0, portfolio(shared, 0, 1));
        let is_linked = search.engine.is_incremental();
        if is_linked {
            own.run(SOLO_EFFORT);
        }
        let stack_bytes = OnceCell::new();
        let start = |index| {
            let work = move || {
                if is_linked || !stop.is_raised_within(SOLO_TIME) {
                    Scheduler::new(shared, index, portfolio(shared, index, threads)).run(u64::MAX);
                }
            };
            let builder = thread::Builder::new()
                .stack_size(*stack_bytes.get_or_init(|| stack::for_model(search.model)));
            !stop.is_raised() && builder.spawn_scoped(scope, work).is_ok()
        };
        let started = 1 + (1..threads).take_while(|&index| start(index)).count();
        if is_linked && started == threads {
            own.keep(&passes(shared, 0, threads));
        }
        own.run(u64::MAX);
    });
    shared.outcome()
}

/// The methods that take turns on one of several threads.
fn portfolio<'s>(shared: &'s Shared, index: usize, threads: usize) -> Vec<Box<dyn Method + 's>> {
    let method = |pass| -> Option<Box<dyn Method + 's>> {
        Some(match (pass, shared.search.engine) {
            (Pass::Descent, Engine::Clasp(call)) => {
                Box::new(methods::ByClasp::new(shared, call, Strategy::Descent))
            }
            (Pass::Cores, Engine::Clasp(call)) => {
                Box::new(methods::ByClasp::new(shared, call, Strategy::Cores))
            }
            (Pass::Descent, _) => Box::new(methods::Descent::new(shared, Encoding::Variant(index))),
            (Pass::Compact, _) => Box::new(methods::Descent::new(shared, Encoding::Compact)),
            (Pass::Cores, _) => Box::new(methods::Cores::new(shared)),
            (Pass::Dives, _) => Box::new(methods::Dives::new(shared)),
            (Pass::Annealing, _) => Box::new(methods::Annealing::new(shared, index)),
            (Pass::Neighbourhoods, _) => Box::new(methods::Lns::new(shared, index)),
            #[cfg(feature = "highs")]
            (Pass::Relaxation, _) => Box::new(methods::Relax::new(shared)),
            #[cfg(feature = "highs")]
            (Pass::Mip, _) => Box::new(methods::WholeMip::new(shared)),
            _ => return None,
        })
    };
    passes(shared, index, threads)
        .into_iter()
        .filter_map(method)
        .collect()
}

fn passes(shared: &Shared, index: usize, threads: usize) -> Vec<Pass> {
    use Pass::{Annealing, Compact, Cores, Descent, Dives, Mip, Neighbourhoods, Relaxation};
    let search = shared.search;
    let optimises = search.model.sense().is_some();
    let wanted: &[Pass] = match (index, threads) {
        (_, 1) => &[
            Descent,
            Dives,
            Mip,
            Relaxation,
            Annealing,
            Neighbourhoods,
            Cores,
            Compact,
        ],
        (0, _) if !optimises => &[Descent, Dives, Mip],
        _ if !optimises => &[Descent],
        (0, 2) => &[Descent, Dives, Mip, Relaxation, Neighbourhoods, Compact],
        (1, 2) => &[Cores, Annealing, Neighbourhoods],
        (0, _) => &[Descent, Dives, Mip, Relaxation],
        (1, _) => &[Cores],
        _ if index.is_multiple_of(2) => &[Annealing, Neighbourhoods],
        _ => &[Descent],
    };
    let is_linked = search.engine.is_incremental();
    let is_clasp = matches!(search.engine, Engine::Clasp(_));
    let is_refuted = shared.base.contradiction().is_some();
    let is_usable = |&pass: &Pass| match pass {
        _ if is_refuted => pass == Descent,
        _ if !search.passes.is_on(pass) => false,
        Descent => true,
        // A command names no core.
        Cores => optimises && (is_linked || is_clasp),
        _ if !search.presolves => false,
        Relaxation => optimises,
        Neighbourhoods | Annealing => optimises && !is_clasp,
        Dives => !is_clasp,
        _ => is_linked,
    };
    let mut passes = Vec::from_iter(wanted.iter().copied().filter(is_usable));
    // The first solution needs a solver, and a command leaves a thread with nothing else to do.
    if index > 0 && !is_linked && wanted.contains(&Cores) && search.passes.is_on(Descent) {
        passes.push(Descent);
    }
    passes
}
