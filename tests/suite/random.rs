//! Random problems through every route, against brute force.
//!
//! `NEOTAME_RANDOM_COUNT` sets how many problems each test takes, and `NEOTAME_RANDOM_SEED` the
//! seed of the first.

use std::fmt::Debug;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};

use neotame::{Encoding, Format, IntEncoding, Models};

use crate::support::generate::{self, Goal};
use crate::support::maxsat::Rc2;
use crate::support::mip::{MipSolver, MipSolvers};
use crate::support::oracle::Oracle;
use crate::support::route::{Case, Route};

const SAMPLE: u64 = 40;

/// A long run goes on after a failure, up to this many.
const MAX_FAILURES: usize = 5;

const FEASIBILITY: [Goal; 1] = [Goal::Satisfy];
const OPTIMISATION: [Goal; 5] = [
    Goal::Objective,
    Goal::Weighted,
    Goal::Objective,
    Goal::MaxCsp,
    Goal::Objective,
];

const INT_ENCODINGS: [IntEncoding; 3] = [IntEncoding::Auto, IntEncoding::Order, IntEncoding::Log];

pub const PIGEON_HOLES: [&str; 3] = [
    "nt_pigeons=none",
    "nt_pigeons=counters",
    "nt_pigeons=aggregates",
];

/// Unless a first seed is set, each test takes its own problems.
fn seeds(test: &str) -> Range<u64> {
    let own = || {
        test.bytes()
            .fold(0, |sum, byte| (sum * 31 + u64::from(byte)) % 1_000_003)
    };
    let setting = |name| {
        std::env::var(name)
            .ok()
            .map(|value| value.parse().expect(name))
    };
    let first = setting("NEOTAME_RANDOM_SEED").unwrap_or_else(own);
    first..first + setting("NEOTAME_RANDOM_COUNT").unwrap_or(SAMPLE)
}

/// Checks each problem on each route, and reports the failures with their problems shrunk.
fn agree<R: Debug>(
    goals: &[Goal],
    routes: &[R],
    mut check: impl FnMut(&mut Case, &R) -> Result<(), String>,
) {
    let mut failures = Vec::new();
    for seed in seeds(&format!("{routes:?}")) {
        let goal = goals[seed as usize % goals.len()];
        let mut attempt = |text: &str, routes: &[R]| {
            let mut reached = 0;
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
                let mut case = Case::new(text, goal == Goal::MaxCsp)?;
                let mut next = |route| check(&mut case, route).map(|()| reached += 1);
                routes.iter().try_for_each(&mut next)
            }));
            outcome
                .unwrap_or_else(|_| Err("a panic".into()))
                .map_err(|error| (reached, error))
        };
        let text = generate::problem(seed, goal);
        let Err((index, mut error)) = attempt(&text, routes) else {
            continue;
        };
        let small = generate::shrink(&text, |smaller| {
            let has_goal = goal != Goal::MaxCsp || Oracle::new(smaller).has_constraints();
            has_goal
                && attempt(smaller, &routes[index..=index])
                    .map_err(|e| error = e.1)
                    .is_err()
        });
        failures.push(format!(
            "seed {seed}, {goal:?}, {:?}\n{small}{error}",
            routes[index]
        ));
        if failures.len() == MAX_FAILURES {
            break;
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n\n"));
}

fn enumerate(routes: &[Route]) {
    agree(&FEASIBILITY, routes, |case, route| case.enumerates(route));
}

fn optimise(routes: &[Route]) {
    agree(&OPTIMISATION, routes, |case, route| case.optimises(route));
}

/// With and without presolve, in both `--models` modes.
fn variants(format: Format, int_encoding: IntEncoding) -> Vec<Route> {
    let route = Route::new(format).int_encoding(int_encoding);
    let modes = [Models::Exact, Models::Projected].map(|models| route.clone().models(models));
    modes
        .into_iter()
        .flat_map(|route| [route.clone(), route.presolve(false)])
        .collect()
}

fn every_variant(format: Format) -> Vec<Route> {
    INT_ENCODINGS
        .into_iter()
        .flat_map(|encoding| variants(format, encoding))
        .collect()
}

#[test]
fn most_problems_are_satisfiable_and_constrained() {
    let is_interesting = |&seed: &u64| {
        let oracle = Oracle::new(&generate::problem(seed, Goal::Satisfy));
        (1..oracle.domains().map(<[_]>::len).product()).contains(&oracle.solutions().len())
    };
    let interesting = (0..200).filter(is_interesting).count();
    assert!((150..200).contains(&interesting), "{interesting} of 200");
}

#[test]
fn cnf_projected() {
    enumerate(&[Route::new(Format::Cnf)]);
}

#[test]
fn cnf_exact() {
    enumerate(&[Route::new(Format::Cnf).models(Models::Exact)]);
}

#[test]
fn cnf_of_an_optimisation_problem_has_all_feasible_solutions() {
    let routes = [Route::new(Format::Cnf)];
    agree(&[Goal::Objective], &routes, |case, route| {
        case.enumerates(route)
    });
}

#[test]
fn aspif() {
    enumerate(&[Route::new(Format::Aspif)]);
}

#[test]
fn aspif_variants() {
    enumerate(&every_variant(Format::Aspif));
}

#[test]
fn lparse() {
    enumerate(&[Route::new(Format::Lparse)]);
}

#[test]
fn lparse_projected_without_presolve() {
    enumerate(&[Route::new(Format::Lparse)
        .models(Models::Projected)
        .presolve(false)]);
}

#[test]
fn int_encoding_auto() {
    enumerate(&variants(Format::Cnf, IntEncoding::Auto));
}

#[test]
fn int_encoding_order() {
    enumerate(&variants(Format::Cnf, IntEncoding::Order));
}

#[test]
fn int_encoding_log() {
    enumerate(&variants(Format::Cnf, IntEncoding::Log));
}

/// One problem in three has nothing to optimise.
fn solve_as_mip(solver: MipSolver) {
    let goals = [&OPTIMISATION[..4], &FEASIBILITY, &FEASIBILITY].concat();
    let routes = [Format::Lp, Format::Mps].map(Route::new);
    let routes = [routes.clone(), routes.map(|route| route.presolve(false))].concat();
    let mut solvers = MipSolvers::start();
    agree(&goals, &routes, |case, route| {
        case.optimises_with_mip(route, solver, &mut solvers)
    });
}

#[test]
fn mip_with_highs() {
    solve_as_mip(MipSolver::Highs);
}

#[test]
fn mip_with_cbc() {
    solve_as_mip(MipSolver::Cbc);
}

#[test]
fn cspsolve_with_cbc() {
    agree(&OPTIMISATION, &["cbc"], |case, solver| {
        case.optimises_with_mip_command(solver)
    });
}

/// Makes a module of tests for a first-order encoding.
macro_rules! first_order {
    ($name:ident, $encoding:expr) => {
        mod $name {
            use super::*;

            #[test]
            fn default() {
                enumerate(&[Route::first_order($encoding)]);
            }

            #[test]
            fn pigeon_holes() {
                enumerate(
                    &PIGEON_HOLES.map(|setting| Route::first_order($encoding).constant(setting)),
                );
            }

            #[test]
            fn native_comparisons() {
                enumerate(&[Route::first_order($encoding).native()]);
            }

            #[test]
            fn variants() {
                let route = Route::first_order($encoding).presolve(false);
                enumerate(&[route.clone(), route.native().models(Models::Projected)]);
            }

            #[test]
            fn optimum() {
                optimise(&[Route::first_order($encoding)]);
            }
        }
    };
}

first_order!(dedicated, Encoding::Dedicated);
first_order!(sat_inspired, Encoding::SatInspired);

#[test]
fn optimum_aspif() {
    optimise(&[Route::new(Format::Aspif)]);
}

#[test]
fn optimum_aspif_variants() {
    optimise(&every_variant(Format::Aspif));
}

#[test]
fn optimum_lparse() {
    optimise(&[Route::new(Format::Lparse)]);
}

#[test]
fn optimum_wcnf() {
    let mut rc2 = Rc2::start();
    agree(&OPTIMISATION, &[Route::new(Format::Wcnf)], |case, route| {
        case.optimises_with_rc2(route, &mut rc2)
    });
}

#[test]
fn optimum_wcnf_variants() {
    let mut rc2 = Rc2::start();
    let routes = every_variant(Format::Wcnf);
    agree(&OPTIMISATION, &routes, |case, route| {
        case.optimises_with_rc2(route, &mut rc2)
    });
}

#[test]
fn optimum_wcnf_legacy() {
    let mut rc2 = Rc2::start();
    let routes = [Route::new(Format::WcnfLegacy)];
    agree(&OPTIMISATION, &routes, |case, route| {
        case.optimises_with_rc2(route, &mut rc2)?;
        case.optimises_with_clasp(route)
    });
}

#[test]
fn enumeration_opb() {
    enumerate(&[Route::new(Format::Opb).models(Models::Exact)]);
}

#[test]
fn enumeration_opb_variants() {
    enumerate(&INT_ENCODINGS.map(|own| {
        Route::new(Format::Opb)
            .int_encoding(own)
            .models(Models::Exact)
    }));
}

#[test]
fn optimum_opb() {
    agree(&OPTIMISATION, &[Route::new(Format::Opb)], |case, route| {
        case.optimises_with_clasp(route)
    });
}

#[test]
fn optimum_opb_variants() {
    agree(&OPTIMISATION, &every_variant(Format::Opb), |case, route| {
        case.optimises_with_clasp(route)
    });
}

fn cspsolve(flags: &[&[&str]]) {
    agree(&OPTIMISATION, flags, |case, flags| {
        case.optimises_with_cspsolve(flags)
    });
}

#[test]
fn enumeration_cspsolve() {
    let flags: [&[&str]; 2] = [&[], &["--no-presolve"]];
    agree(&FEASIBILITY, &flags, |case, flags| {
        case.enumerates_with_cspsolve(flags)
    });
}

#[test]
fn optimum_cspsolve_cadical() {
    cspsolve(&[&["--solver", "cadical"]]);
}

#[test]
fn optimum_cspsolve_minisat() {
    cspsolve(&[&["--solver", "minisat"]]);
}

#[test]
fn optimum_cspsolve_variants() {
    cspsolve(&[
        &["--solver", "cadical", "--int-encoding", "log"],
        &[
            "--solver",
            "cadical",
            "--int-encoding",
            "order",
            "--no-presolve",
        ],
        &["--solver", "clasp"],
    ]);
}
