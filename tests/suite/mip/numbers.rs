//! Numbers that floating point cannot be trusted with, and formulations that `random.rs` does not reach.

use fastrand::Rng;
use neotame::{Format, ReadOptions};

use super::{round_trips, scratch};
use crate::support::command::random_count;
use crate::support::mip::{MipSolver, MipSolvers};
use crate::support::oracle::Solution;
use crate::support::route::{Case, Route};
use crate::support::xcsp::assignments;

fn on_every_route(case: &Case, solvers: &mut MipSolvers, text: &str) {
    for (format, presolve) in [(Format::Lp, true), (Format::Mps, false)] {
        let route = Route::new(format).presolve(presolve);
        for solver in [MipSolver::Highs, MipSolver::Cbc] {
            if let Err(error) = case.optimises_with_mip(&route, solver, solvers) {
                panic!("{text}\n{solver:?}, {format:?}: {error}");
            }
        }
    }
}

/// The capacity is that of some choice of items, or 1 short of it.
#[test]
fn a_near_tie_among_large_weights_is_decided_exactly() {
    let mut solvers = MipSolvers::start();
    for seed in 0..random_count(12) {
        let mut rng = Rng::with_seed(seed);
        let most = 10_i64.pow(rng.u32(7..=15));
        let weights = Vec::from_iter((0..7).map(|_| rng.i64(most / 9..most)));
        let chosen = weights.iter().filter(|_| rng.bool()).sum::<i64>();
        let sum = |weights: &[i64]| {
            let terms = weights.iter().zip(0..);
            String::from_iter(terms.map(|(weight, at)| format!(" (* {weight} x{at})")))
        };
        let values = Vec::from_iter(weights.iter().map(|weight| weight * 99 / most));
        let (relation, bound) = [("<=", chosen), ("<=", chosen - 1), ("=", chosen)][rng.usize(..3)];
        let text = format!(
            "{} ({relation} (+{}) {bound}) (objective maximize (+{}))",
            String::from_iter((0..7).map(|at| format!("(int x{at} 0 1)"))),
            sum(&weights),
            sum(&values),
        );
        on_every_route(&Case::new(&text, false).unwrap(), &mut solvers, &text);
    }
}

#[test]
fn a_wide_value_comes_back_to_the_last_digit() {
    let problem = "(int x -9000000000000000000 9000000000000000000) (int k 0 9)
        (= x (- (* 700000000000000003 k) 1234567891)) (> x 2000000000000000000)
        (objective minimize k)";
    for answer in round_trips(&scratch(&[("in.csp", problem)]), "--no-presolve") {
        assert!(answer.contains("a x\t2099999998765432118\n"), "{answer}");
    }
}

#[test]
fn an_objective_past_a_double_is_refused_with_its_place() {
    let wide = "(int x 0 4000000000) (int y 0 4000000000) (< x (* 2 y))\n";
    let scratch = scratch(&[
        (
            "one.csp",
            &format!("{wide}(objective maximize (+ (* 9000000 x) y))"),
        ),
        (
            "far.csp",
            "(int x 1 5) (objective minimize (+ x 90000000000000000))",
        ),
    ]);
    scratch.fails("csp2mip one.csp -o out.lp", &["2^53", "one.csp:2"]);
    let program = scratch.run("csp2mip far.csp").success();
    assert!(program.contains("left out") && !program.contains("9000"));
}

#[test]
fn several_objectives_are_weighted_into_one() {
    let problem = |most: &str| {
        format!(
            "<instance format='XCSP3' type='COP'><variables><array id='x' size='[3]'>0..{most}</array>
            </variables><constraints><sum><list>x[]</list><coeffs>2 3 4</coeffs>
            <condition>(ge,25)</condition></sum></constraints><objectives combination='lexico'>
            <minimize>x[2]</minimize><maximize>x[0]</maximize><minimize>x[1]</minimize>
            </objectives></instance>"
        )
    };
    let scratch = scratch(&[("in.csp", &problem("9")), ("wide.xml", &problem("9999999"))]);
    for answer in round_trips(&scratch, "") {
        assert!(answer.contains("\no 0 9 3\n"), "{answer}");
    }
    scratch.fails("csp2mip wide.xml -o out.lp", &["2^53", "wide.xml:"]);
}

/// A node that is its own successor is left out, so some of these have no node that must be visited.
#[test]
fn circuits_agree_with_brute_force() {
    let mut solvers = MipSolvers::start();
    for seed in 0..random_count(12) {
        let mut rng = Rng::with_seed(seed);
        let nodes = rng.i64(3..=6);
        let loops = rng.u8(..3);
        let variables = Vec::from_iter((0..nodes).map(|node| {
            let mut is_arc = |to: &i64| match *to == node {
                true => rng.u8(..2) < loops,
                false => *to == (node + 1) % nodes || rng.u8(..4) > 0,
            };
            (
                format!("x{node}"),
                Vec::from_iter((0..nodes).filter(&mut is_arc)),
            )
        }));
        let weights = Vec::from_iter((0..nodes).map(|_| rng.i64(-9..=9)));
        let tours = assignments(&variables)
            .into_iter()
            .filter(|next| is_one_cycle(next));
        let expected = std::collections::BTreeMap::from_iter(tours.map(|next| {
            let named = variables.iter().zip(&next);
            let solution: Solution = named
                .map(|(own, to)| (own.0.clone(), to.to_string()))
                .collect();
            let cost: i64 = next
                .iter()
                .zip(&weights)
                .map(|(to, weight)| to * weight)
                .sum();
            (solution, i128::from(cost))
        }));
        let words =
            |numbers: &[i64]| String::from_iter(numbers.iter().map(|own| format!("{own} ")));
        let declared =
            (variables.iter()).map(|(name, to)| format!("<var id='{name}'>{}</var>", words(to)));
        let list = String::from_iter(variables.iter().map(|own| format!("{} ", own.0)));
        let text = format!(
            "<instance format='XCSP3' type='COP'><variables>{}</variables><constraints>
            <circuit>{list}</circuit></constraints><objectives><minimize type='sum'>
            <list>{list}</list><coeffs>{}</coeffs></minimize></objectives></instance>",
            String::from_iter(declared),
            words(&weights),
        );
        let optimum = expected.values().min().copied();
        let case = Case::known(&text, &ReadOptions::default(), expected, optimum).unwrap();
        on_every_route(&case, &mut solvers, &text);
    }
}

fn is_one_cycle(next: &[i64]) -> bool {
    let visited = Vec::from_iter((0..next.len()).filter(|&node| next[node] as usize != node));
    visited.first().is_some_and(|&start| {
        let walk = std::iter::successors(Some(start), |&node| Some(next[node] as usize));
        let mut steps = walk.skip(1).take(next.len());
        steps.position(|node| node == start) == Some(visited.len() - 1)
    })
}
