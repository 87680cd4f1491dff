//! Each choice gives the solutions that brute force finds.

use neotame::{Format, IntEncoding, Models, Problem, ReadOptions};

use super::{choices, problems};
use crate::support::command::random_count;
use crate::support::route::{Case, Route};

/// Most problems go to CNF with the usual integers. The others cross the choice with another flag.
fn route(seed: u64) -> Route {
    let cnf = Route::new(Format::Cnf);
    let route = match seed % 7 {
        0 => cnf.int_encoding(IntEncoding::Log),
        1 => cnf.int_encoding(IntEncoding::Direct),
        2 => Route::new(Format::Aspif),
        _ => cnf,
    };
    route.presolve(seed.is_multiple_of(3))
}

fn agrees(family: &str) {
    let count = random_count(42);
    let mut followed = 0;
    for seed in 0..count {
        let (text, solutions) = problems::random(family, seed);
        let expected = solutions.into_iter().map(|solution| (solution, 0));
        let reading = ReadOptions::default();
        let mut case = Case::known(&text, &reading, expected.collect(), None).expect(&text);
        let problem = Problem::read("case", text.as_bytes(), &reading).unwrap();
        for choice in choices(family) {
            let mut route = route(seed);
            route.options.choose(&choice).unwrap();
            for models in [Models::Exact, Models::Projected] {
                if let Err(fault) = case.enumerates(&route.clone().models(models)) {
                    panic!("seed {seed}, {choice}, {models:?}: {fault}\n{text}");
                }
            }
            let translation = problem.translate(route.format, &route.options).unwrap();
            followed += u64::from(translation.warnings().is_empty());
        }
    }
    assert!(
        2 * followed >= count * choices(family).len() as u64,
        "{followed}"
    );
}

#[test]
fn sums() {
    agrees("sum");
}

#[test]
fn at_most_one() {
    agrees("at-most-one");
}

#[test]
fn alldifferent() {
    agrees("alldifferent");
}

#[test]
fn tables() {
    agrees("table");
}

#[test]
fn cumulative() {
    agrees("cumulative");
}

#[test]
fn circuits() {
    agrees("circuit");
}

#[test]
fn the_direct_encoding_of_integers() {
    use crate::support::generate::{Goal, problem};
    for seed in 0..random_count(60) {
        let text = problem(seed, Goal::Satisfy);
        let mut case = Case::new(&text, false).unwrap();
        for models in [Models::Exact, Models::Projected] {
            let format = [Format::Cnf, Format::Cnf, Format::Aspif][seed as usize % 3];
            let route = Route::new(format).int_encoding(IntEncoding::Direct);
            if let Err(fault) = case.enumerates(&route.models(models).presolve(seed % 2 == 0)) {
                panic!("seed {seed}, {models:?}: {fault}\n{text}");
            }
        }
    }
}
