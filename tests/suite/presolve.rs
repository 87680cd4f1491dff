//! Presolve keeps every solution, and makes the deductions that it is there for.

use fastrand::Rng;
use neotame::{Format, Models};

use crate::support::command::{random_count, run, solve_to_json};
use crate::support::route::{Case, Route};
use crate::support::shapes;

fn keeps_solutions(shape: fn(&mut Rng) -> String) {
    let count = random_count(40);
    for seed in 0..count {
        let text = shape(&mut Rng::with_seed(seed));
        let mut case = Case::new(&text, false).unwrap();
        let models = [Models::Exact, Models::Projected][seed as usize % 2];
        assert_eq!(
            case.enumerates(&Route::new(Format::Cnf).models(models)),
            Ok(()),
            "{text}"
        );
    }
}

#[test]
fn cliques_and_hall_sets_keep_every_solution() {
    keeps_solutions(shapes::differences);
}

#[test]
fn surrogates_and_pigeon_counts_keep_every_solution() {
    keeps_solutions(shapes::assignment);
}

#[test]
fn parities_keep_every_solution() {
    keeps_solutions(shapes::parities);
}

#[test]
fn propagation_keeps_every_solution() {
    for shape in [shapes::sums, shapes::functions, shapes::tables] {
        keeps_solutions(shape);
    }
}

#[test]
fn common_and_deferred_totals_keep_every_solution() {
    keeps_solutions(shapes::totals);
}

#[test]
fn an_enumeration_tells_apart_totals_of_helpers() {
    // z is the remainder plus a multiple of x that no declared variable names.
    let problem = "(int x 0 4) (int y 0 3) (int z 1 3) (= (mod z x) y)";
    for flags in [&["--all"][..], &["--all", "--solver", "minisat"]] {
        let answer = solve_to_json(flags, problem);
        assert_eq!(answer["solutions"].as_array().unwrap().len(), 12);
    }
}

#[test]
fn tabulation_keeps_every_solution() {
    keeps_solutions(shapes::pairs);
}

#[test]
fn a_knights_move_is_a_table() {
    let problem = "(int a 0 24) (int b 0 24)
                   (= (* (abs (- (div a 5) (div b 5))) (abs (- (mod a 5) (mod b 5)))) 2)";
    let tuples = |flags| {
        run("csp2asp", flags, problem)
            .success()
            .matches("tuple(")
            .count()
    };
    // There are 96 moves on the board, and a fact for each end.
    assert_eq!(tuples(&[]), 2 * 96);
    assert_eq!(tuples(&["--no-presolve"]), 0);
}

fn header(problem: &str) -> String {
    let cnf = run("csp2cnf", &[], problem).success();
    cnf.lines().next().unwrap().to_owned()
}

const REFUTED: &str = "p cnf 0 1";

#[test]
fn a_clique_with_too_few_colours_is_refuted() {
    let mut problem: String = (0..12).map(|i| format!("(int v{i} 1 11)")).collect();
    problem.extend((0..12).flat_map(|i| (0..i).map(move |j| format!("(!= v{i} v{j})"))));
    assert_eq!(header(&problem), REFUTED);
}

#[test]
fn edge_finding_keeps_every_solution() {
    keeps_solutions(shapes::tasks);
}

/// Tasks of durations 1 to 20 on one machine, which all end by `end`.
fn machine(end: &str) -> String {
    let task = |i| format!("(int s{i} 0 300) (<= (+ s{i} {i}) {end})");
    let apart = |i, j| format!("(or (<= (+ s{i} {i}) s{j}) (<= (+ s{j} {j}) s{i}))");
    let pairs = (1..=20).flat_map(|i| (1..i).map(move |j| apart(i, j)));
    (1..=20).map(task).chain(pairs).collect()
}

#[test]
fn an_overloaded_machine_is_refuted() {
    assert_eq!(header(&machine("209")), REFUTED);
    assert_ne!(header(&machine("210")), REFUTED);
}

#[test]
fn a_machines_load_proves_an_optimum() {
    let problem = format!(
        "(int end 0 300) (objective minimize end) {}",
        machine("end")
    );
    let answer = run("cspsolve", &["--solver", "cadical"], problem).success();
    assert!(
        answer.contains("o 210\n") && answer.contains("s OPTIMUM FOUND"),
        "{answer}"
    );
}

#[test]
fn a_task_that_fits_only_last_is_put_there() {
    let problem = "(int a 0 4) (int b 0 4) (int c 0 9)";
    let apart = ["a b", "a c", "b c"]
        .map(|pair| format!("(apart {pair})"))
        .concat();
    let predicate = "(predicate (apart x y) (or (<= (+ x 3) y) (<= (+ y 3) x)))";
    let facts = run("csp2asp", &[], format!("{problem}{predicate}{apart}")).success();
    assert!(facts.contains("var(int,c,range(6,9))"), "{facts}");
}

#[test]
fn a_hall_set_takes_its_values_from_the_others() {
    let problem = "(int a 1 2) (int b 1 2) (int c 1 3) (int d 1 9) (alldifferent a b c d) (or (= d 3) (< c 3))";
    assert_eq!(header(problem), REFUTED);
}

#[test]
fn more_pigeons_than_holes_are_refuted() {
    let cells = |pairs: Vec<(u8, u8)>| {
        pairs
            .iter()
            .map(|(p, h)| format!(" x{p}_{h}"))
            .collect::<String>()
    };
    let mut problem: String = (0..30)
        .map(|i| format!("(int x{}_{} 0 1)", i / 5, i % 5))
        .collect();
    problem
        .extend((0..6).map(|p| format!("(>= (+{}) 1)", cells((0..5).map(|h| (p, h)).collect()))));
    problem
        .extend((0..5).map(|h| format!("(<= (+{}) 1)", cells((0..6).map(|p| (p, h)).collect()))));
    assert_eq!(header(&problem), REFUTED);
}

#[test]
fn equations_that_conflict_modulo_two_are_refuted() {
    let halves = "(int a 1 6) (int b 1 6) (int c 1 6) (int d 1 6) (int e 1 6) (int f 1 6)
        (alldifferent a b c d e f) (= (+ a b c) (+ d e f))";
    assert_eq!(header(halves), REFUTED);

    // Each edge of a ring with chords is at two vertices, so an odd number of them cannot be odd.
    let mut graph: String = (0..18).map(|i| format!("(int e{i} 0 1)")).collect();
    for vertex in 0..9 {
        let (before, across) = ((vertex + 8) % 9, 9 + (vertex + 6) % 9);
        let degree = format!("(+ e{vertex} e{before} e{} e{across})", 9 + vertex);
        graph += &format!("(or (= {degree} 1) (= {degree} 3))");
    }
    assert_eq!(header(&graph), REFUTED);
}

#[test]
fn knapsacks_that_conflict_only_together_are_refuted() {
    let sum = |weight: fn(i64) -> i64| {
        (0..20)
            .map(|i| format!("({} x{i})", weight(i)))
            .collect::<String>()
    };
    let mut problem: String = (0..20).map(|i| format!("(int x{i} 0 1)")).collect();
    problem += &format!(
        "(wsum ({}) le 300) (wsum ({}) ge 400)",
        sum(|i| 20 + i),
        sum(|i| 21 + i - i % 3)
    );
    assert_eq!(header(&problem), REFUTED);
}

#[test]
fn an_equation_of_two_variables_leaves_one() {
    assert_eq!(
        header("(int x 0 1) (int y 0 99) (= y (+ (* 7 x) 3))"),
        "p cnf 1 0"
    );
}

#[test]
fn a_cycle_over_wide_domains_is_left_to_the_solver() {
    let problem = "(int x 0 1000000000000) (int y 0 1000000000000) (< x y) (< y x)";
    assert_eq!(run("cspsolve", &[], problem).success(), "s UNSATISFIABLE\n");
}
