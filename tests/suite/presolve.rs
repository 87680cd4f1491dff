//! Presolve keeps every solution, and makes the deductions that it is there for.

use fastrand::Rng;
use neotame::{Format, Models};
use serde_json::Value;

use crate::support::command::{random_count, run, solve_to_json};
use crate::support::route::{Case, Route};
use crate::support::shapes;

/// Whether the pass changes the problem on its way to CNF.
fn fires(pass: &str, problem: &str) -> bool {
    let said = run("csp2cnf", &["--stats"], problem).stderr;
    let stats = said
        .find("{\n")
        .map(|start| serde_json::from_str::<Value>(&said[start..]).unwrap());
    stats.is_some_and(|stats| stats["passes"][pass]["fired"].as_u64() > Some(0))
}

/// Each of the passes must fire on some of the problems. The sample grows until that is so.
fn keeps_solutions(shape: fn(&mut Rng) -> String, passes: &[&str]) {
    let mut idle = passes.to_vec();
    let count = random_count(40);
    for seed in 0..10 * count {
        if seed >= count && idle.is_empty() {
            break;
        }
        let text = shape(&mut Rng::with_seed(seed));
        let mut case = Case::new(&text, false).unwrap();
        let models = [Models::Exact, Models::Projected][seed as usize % 2];
        let route = Route::new(Format::Cnf).models(models);
        assert_eq!(case.enumerates(&route), Ok(()), "{text}");
        idle.retain(|pass| !fires(pass, &text));
    }
    assert_eq!(idle, [""; 0]);
}

#[test]
fn cliques_keep_every_solution() {
    keeps_solutions(shapes::differences, &["cliques"]);
}

#[test]
fn surrogates_keep_every_solution() {
    keeps_solutions(shapes::assignment, &["surrogate"]);
}

#[test]
fn parities_keep_every_solution() {
    keeps_solutions(shapes::parities, &["parities"]);
}

#[test]
fn propagation_keeps_every_solution() {
    for shape in [shapes::sums, shapes::functions, shapes::tables] {
        keeps_solutions(shape, &[]);
    }
}

#[test]
fn deferred_totals_keep_every_solution() {
    keeps_solutions(shapes::totals, &["totals"]);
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
    keeps_solutions(shapes::pairs, &["tabulation"]);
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
    assert!(fires("tabulation", problem));
    // There are 96 moves on the board, and a fact for each end.
    assert_eq!(tuples(&[]), 2 * 96);
    assert_eq!(tuples(&["--without", "tabulation"]), 0);
}

fn header(problem: &str) -> String {
    let cnf = run("csp2cnf", &[], problem).success();
    cnf.lines().next().unwrap().to_owned()
}

const REFUTED: &str = "p cnf 0 1";

/// The pass refutes the problem, and the others do not without it.
#[track_caller]
fn assert_refutes(pass: &str, problem: &str) {
    assert!(fires(pass, problem));
    assert_eq!(header(problem), REFUTED);
    let without = run("csp2cnf", &["--without", pass], problem).success();
    assert!(!without.starts_with(REFUTED), "{without}");
}

#[test]
fn a_clique_with_too_few_colours_is_refuted() {
    let mut problem: String = (0..12).map(|i| format!("(int v{i} 1 11)")).collect();
    problem.extend((0..12).flat_map(|i| (0..i).map(move |j| format!("(!= v{i} v{j})"))));
    assert_refutes("cliques", &problem);
}

#[test]
fn edge_finding_keeps_every_solution() {
    keeps_solutions(shapes::tasks, &["edge-finding"]);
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
    assert_refutes("edge-finding", &machine("209"));
    assert_ne!(header(&machine("210")), REFUTED);
}

#[test]
fn a_machines_load_proves_an_optimum() {
    let problem = format!(
        "(int end 0 300) (objective minimize end) {}",
        machine("end")
    );
    assert!(fires("shaving", &problem));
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
    let problem = format!("{problem}{predicate}{apart}");
    assert!(fires("edge-finding", &problem));
    let facts = run("csp2asp", &[], problem).success();
    assert!(facts.contains("var(int,c,range(6,9))"), "{facts}");
}

#[test]
fn equations_that_conflict_modulo_two_are_refuted() {
    let halves = "(int a 1 6) (int b 1 6) (int c 1 6) (int d 1 6) (int e 1 6) (int f 1 6)
        (alldifferent a b c d e f) (= (+ a b c) (+ d e f))";
    assert_refutes("parities", halves);

    // Each edge of a ring with chords is at two vertices, so an odd number of them cannot be odd.
    let mut graph: String = (0..18).map(|i| format!("(int e{i} 0 1)")).collect();
    for vertex in 0..9 {
        let (before, across) = ((vertex + 8) % 9, 9 + (vertex + 6) % 9);
        let degree = format!("(+ e{vertex} e{before} e{} e{across})", 9 + vertex);
        graph += &format!("(or (= {degree} 1) (= {degree} 3))");
    }
    assert_refutes("parities", &graph);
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
    assert_refutes("surrogate", &problem);
}

#[test]
fn an_equation_of_two_variables_leaves_one() {
    let problem = "(int x 0 1) (int y 0 99) (= y (+ (* 7 x) 3))";
    assert!(fires("substitution", problem));
    assert_eq!(header(problem), "p cnf 1 0");
}

#[test]
fn a_cycle_over_wide_domains_is_left_to_the_solver() {
    let problem = "(int x 0 1000000000000) (int y 0 1000000000000) (< x y) (< y x)";
    assert_eq!(run("cspsolve", &[], problem).success(), "s UNSATISFIABLE\n");
}

#[test]
fn a_variable_that_nothing_wants_higher_is_fixed_for_a_search() {
    let problem =
        "(int x 0 9) (int y 0 9) (int z 0 9) (<= (+ x y z) 12) (!= x z) (objective maximize x)";
    let run = run("cspsolve", &["--stats"], problem);
    let stats: Value = serde_json::from_str(&run.stderr).unwrap();
    assert!(stats["passes"]["dominance"]["fired"].as_u64() > Some(0));
    assert!(run.success().contains("o 9\na x\t9\na y\t0\n"));
}
