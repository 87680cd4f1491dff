//! Terms get their bounds before their size, and no cost follows the width of a domain.

use std::fs;

use fastrand::Rng;
use neotame::Format;

use crate::support::command::{golden, random_count, run, solve_to_json};
use crate::support::route::{Case, Route};
use crate::support::shapes;

/// `answer` is `sat`, `unsat`, `solutions=N` or `optimum=N`.
#[track_caller]
fn has_answer(problem: &str, answer: &str) {
    let flags: &[&str] = if answer.starts_with("solutions") {
        &["--all"]
    } else {
        &[]
    };
    let found = solve_to_json(flags, problem);
    let solutions = found["solutions"].as_array().unwrap();
    let found = match found["status"].as_str().unwrap() {
        "OPTIMUM FOUND" => format!("optimum={}", solutions[solutions.len() - 1]["objective"]),
        "SATISFIABLE" if flags.is_empty() => "sat".to_owned(),
        "SATISFIABLE" => format!("solutions={}", solutions.len()),
        "UNSATISFIABLE" => "unsat".to_owned(),
        other => other.to_owned(),
    };
    assert_eq!(found, answer, "{problem}");
}

#[test]
fn reported_problems_have_their_answers() {
    let answers = fs::read_to_string(golden("reported/answers.tsv")).unwrap();
    for (file, answer) in answers
        .lines()
        .skip(1)
        .filter_map(|line| line.split_once('\t'))
    {
        has_answer(
            &fs::read_to_string(golden("reported").join(file)).unwrap(),
            answer,
        );
    }
}

#[test]
fn saturated_terms_agree_with_brute_force() {
    for seed in 0..random_count(60) {
        let text = shapes::powers(&mut Rng::with_seed(seed));
        let route = Route::new(Format::Aspif).presolve(seed % 2 == 0);
        assert_eq!(
            Case::new(&text, false).unwrap().enumerates(&route),
            Ok(()),
            "{text}"
        );
    }
}

#[test]
fn wide_arithmetic_is_solved() {
    let wide = "(int x 0 1000000) (int y 0 1000000)";
    let factors: String = (0..12)
        .map(|index| format!("(int f{index} 0 1000000) "))
        .collect();
    let product = "(* f0 f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 f11)";
    let cases = [
        (
            format!("{wide} (<= (pow x y) 1000) (> y 1) (objective maximize x)"),
            "optimum=31",
        ),
        (
            format!("{wide} (not (> (pow x y) 1000)) (> x 1) (objective maximize y)"),
            "optimum=9",
        ),
        (
            format!("{wide} (or (= (pow x y) 4096) (= (+ x y) -1))"),
            "solutions=6",
        ),
        (
            format!("{wide} (> (pow x y) 1000) (objective minimize (+ x y))"),
            "optimum=9",
        ),
        (
            format!("{wide} (= x 1000000) (= y 999999) (< (pow (- x) y) -5)"),
            "solutions=1",
        ),
        (
            format!("{wide} (relation r 2 (supports (3 4) (2 6))) (r x y) (> (pow x y) (pow y x))"),
            "solutions=2",
        ),
        (format!("{factors} (= {product} 7)"), "solutions=12"),
        (
            format!("{factors} (<= {product} 6) (> {product} 0) (objective maximize (+ f0 f1))"),
            "optimum=7",
        ),
        (
            "(int x 1 1000000000) (= (mod (* x x x) 7) 3)".to_owned(),
            "unsat",
        ),
        (
            "(int x 1 1000000000) (= (mod (+ (pow x 2) x) 2) 1)".to_owned(),
            "unsat",
        ),
        (
            "(int x -900 900) (int y 1 9) (= (mod (abs x) x) y)".to_owned(),
            "unsat",
        ),
    ];
    for (problem, answer) in cases {
        has_answer(&problem, answer);
    }
}

#[test]
fn a_bounded_power_has_small_helpers() {
    let facts = run(
        "csp2asp",
        &[],
        "(int x 0 9999) (int y 0 9999) (<= (pow x y) 1000)",
    )
    .success()
    .to_owned();
    let helpers = facts.lines().filter(|line| line.starts_with("var(int,nt_"));
    let ends = helpers.map(|line| {
        line.trim_end_matches(")).")
            .rsplit(',')
            .next()
            .unwrap()
            .parse::<i32>()
    });
    assert!(
        ends.flatten()
            .max()
            .is_some_and(|greatest| greatest <= 1024),
        "{facts}"
    );
}

#[test]
fn a_wide_number_divides_itself() {
    for (formula, answer) in [
        ("(!= (div x x) 1)", "unsat"),
        ("(!= (mod (abs x) x) 0)", "unsat"),
        ("(and (> x -4) (= (div (abs x) x) -1))", "solutions=3"),
        (
            "(and (< (abs x) 3) (not (= (div x (neg x)) -1)))",
            "solutions=1",
        ),
    ] {
        has_answer(
            &format!("(int x -1000000000000 1000000000000) {formula}"),
            answer,
        );
    }
}

/// Moduli with common factors, signs, and both roundings: FlatZinc's is toward zero.
#[test]
fn remainders_of_a_wide_number_agree_with_brute_force() {
    for seed in 0..random_count(60) {
        let mut rng = Rng::with_seed(seed);
        let is_flatzinc = seed % 2 == 0;
        let remainder = |x: i64, modulus| {
            if is_flatzinc {
                x % modulus
            } else {
                x.rem_euclid(modulus)
            }
        };
        let values = rng.i64(-20_000..0)..=rng.i64(9_000..20_000);
        let planted = rng.i64(values.clone());
        let mut facts = Vec::new();
        for _ in 0..rng.usize(2..=4) {
            let modulus = rng.i64(8..60) * if rng.bool() { 1 } else { -1 };
            let left = if rng.u8(..8) == 0 {
                rng.i64(-20..20)
            } else {
                remainder(planted, modulus)
            };
            facts.push((modulus, left));
        }
        let (low, high) = (values.start(), values.end());
        let text = if is_flatzinc {
            let items = facts
                .iter()
                .map(|(m, r)| format!("constraint int_mod(x,{m},{r});"));
            format!(
                "var {low}..{high}: x :: output_var; {} solve satisfy;",
                String::from_iter(items)
            )
        } else {
            let items = facts.iter().map(|(m, r)| format!("(= (mod x {m}) {r})"));
            format!("(int x {low} {high}) {}", String::from_iter(items))
        };
        match values
            .filter(|&x| facts.iter().all(|&(m, r)| remainder(x, m) == r))
            .count()
        {
            0 => has_answer(&text, "unsat"),
            count => has_answer(&text, &format!("solutions={count}")),
        }
    }
}
