//! The search for one solution, or the best: methods take turns on a thread by what pays, and
//! further threads run others side by side.

mod board;
mod coarse;
mod cores;
mod cutoff;
mod decisions;
mod descent;
mod gains;
mod neighbourhoods;
mod orders;
mod review;
mod samples;
mod splits;
mod subproblem;
mod turns;
mod worker;

use std::sync::Arc;
use std::thread;

use super::stop::Stop;
use super::task::{Method, Search};
use crate::base::diagnostic::Result;
use crate::decode::Status;
use crate::encode::{Encoded, Live};
use crate::tuning::{SOLO_EFFORT, SOLO_TIME, Tuning};
use board::{Board, State};
pub(super) use review::narrower;
use turns::{Role, Turns};

pub(super) fn best<'a>(
    search: Search<'a, '_>,
    first: (Encoded, Live<'a>),
    stop: &'a Arc<Stop>,
) -> Result<Status> {
    continued(search, first, State::new(), stop)
}

fn continued<'a, 'p>(
    search: Search<'a, 'p>,
    first: (Encoded, Live<'a>),
    state: State<'p>,
    stop: &'a Arc<Stop>,
) -> Result<Status> {
    let mut state = on_encoding(search, first, state, stop);
    stop.resume();
    while let Some((domains, renormalize)) = state
        .narrower
        .take()
        .zip(search.renormalize)
        .filter(|_| !stop.is_raised())
    {
        search.log(format_args!(
            "encoding again, within the best solution's cost"
        ));
        let csp = &renormalize(&domains)?;
        let first = Live::new(csp, &search.settings, Tuning::default())?;
        state = on_encoding(Search { csp, ..search }, first, state, stop);
        stop.resume();
    }
    state.outcome()
}

/// Until the search is over, or is to go on with another encoding.
fn on_encoding<'a, 'p>(
    search: Search<'a, 'p>,
    first: (Encoded, Live<'a>),
    state: State<'p>,
    stop: &'a Arc<Stop>,
) -> State<'p> {
    let board = Board::new(search, &first.1.cost(), state, stop);
    let threads = if search.engine.keeps_answer() {
        1
    } else {
        search.threads
    };
    thread::scope(|scope| {
        // Whatever ends this thread's work, the others must end too.
        let _guard = stop.pause_on_drop();
        let mut own = Turns::new(&board, &roles(search, 0, 1), 0, Some(first));
        let is_linked = search.engine.is_incremental();
        if is_linked {
            own.run(SOLO_EFFORT);
        }
        let board = &board;
        let start = |index| {
            let work = move || {
                let _guard = stop.pause_on_drop();
                if is_linked || !stop.is_raised_within(SOLO_TIME) {
                    Turns::new(board, &roles(search, index, threads), index, None).run(u64::MAX);
                }
            };
            let builder = thread::Builder::new().stack_size(search.stack_bytes);
            !stop.is_raised() && builder.spawn_scoped(scope, work).is_ok()
        };
        let started = 1 + (1..threads).take_while(|&index| start(index)).count();
        if is_linked && started == threads {
            own.keep(&roles(search, 0, threads));
        }
        own.run(u64::MAX);
    });
    board.into_state()
}

/// What takes turns on one of several threads.
fn roles(search: Search, index: usize, threads: usize) -> Vec<Role> {
    let methods = methods(search, index, threads);
    // With more threads, one of the others has the lean encoding.
    let is_lacking = threads == 1 || (index, threads) == (0, 2) && search.model.sense().is_some();
    let has_lean = is_lacking
        && search.renormalize.is_some()
        && search.engine.is_incremental()
        && methods.contains(&Method::Descent);
    // A start is a better place to begin than a grid or a sample.
    let has_attempts = index == 0 && search.renormalize.is_some() && search.start.is_empty();
    let mut roles = Vec::from_iter(has_attempts.then_some(Role::Coarse));
    roles.extend(methods.into_iter().map(Role::Usual));
    roles.extend(has_lean.then_some(Role::Lean));
    roles.extend(has_attempts.then_some(Role::Samples));
    roles
}

fn methods(search: Search, index: usize, threads: usize) -> Vec<Method> {
    use Method::{Cores, Descent, Neighbourhoods, Splits};
    let wanted: &[Method] = match (index, threads) {
        _ if search.model.sense().is_none() => {
            return vec![Descent];
        }
        (_, 1) => &Method::ALL,
        (0, 2) => &[Descent, Neighbourhoods],
        (1, 2) => &[Cores, Neighbourhoods, Splits],
        (0, _) => &[Descent],
        (1, _) => &[Cores, Splits],
        _ if index.is_multiple_of(2) => &[Neighbourhoods],
        _ => &[Descent],
    };
    let usable = |&method| match method {
        // A command names no core.
        Cores if !search.engine.is_incremental() => Descent,
        Neighbourhoods | Splits if search.renormalize.is_none() => Descent,
        _ => method,
    };
    let mut methods = Vec::from_iter(
        wanted
            .iter()
            .map(usable)
            .filter(|method| search.methods.contains(method)),
    );
    methods.sort_unstable();
    methods.dedup();
    if methods.is_empty() {
        search.methods.to_vec()
    } else {
        methods
    }
}
