//! `--encode`, `--list-encodings` and `--annotate`, and what `--stats` says of them.

mod annotated;
mod annotations;
mod problems;
mod propagation;
mod solutions;

use std::collections::BTreeSet;

use neotame::TranslateOptions;
use serde_json::Value;

use crate::support::command::run;

/// Each `family=name` of one family.
fn choices(family: &str) -> Vec<String> {
    let all = TranslateOptions::choices().map(|choice| choice.0);
    let own = Vec::from_iter(all.filter(|choice| choice.starts_with(&format!("{family}="))));
    assert!(own.len() >= 2, "{family}");
    own
}

/// The formula, and the `encodings` of its statistics.
fn translate(command: &str, flags: &[&str], problem: &str) -> (String, Value) {
    let run = run(command, &[flags, &["--stats"]].concat(), problem);
    let stats: Value = serde_json::from_str(&run.stderr).expect(&run.stderr);
    (run.success(), stats["encodings"].clone())
}

fn names(encodings: &Value, family: &str) -> Vec<String> {
    let all = encodings.as_object().unwrap().keys().cloned();
    all.filter(|name| name.starts_with(family)).collect()
}

const TWO_SUMS: &str = "(int a 0 5) (int b 0 5) (int c 0 5) (int d 0 5)
    (<= (+ a (* 2 b) (* 3 c) (* 5 d)) 30)
    ; a comment
    (>= (+ (* 7 a) b
           (* 2 c) (* 3 d)) 20)";

#[test]
fn every_command_lists_the_choices() {
    for command in ["csp2cnf", "csp2asp", "cspsolve", "cspdecode"] {
        let list = run(command, &["--list-encodings"], "").success();
        let rows = Vec::from_iter(list.lines().map(|line| line.split_once('\t').unwrap()));
        assert_eq!(rows.len(), 25);
        assert_eq!(rows[1].0, "sum=totalizer");
        assert!(rows.iter().all(|row| row.1.split("; ").count() == 3));
    }
}

#[test]
fn each_choice_gives_its_own_formula_and_is_named() {
    for (family, problem) in problems::EXAMPLES {
        for (command, format) in [
            ("csp2cnf", "cnf"),
            ("csp2cnf", "wcnf"),
            ("csp2cnf", "opb"),
            ("csp2asp", "aspif"),
            ("csp2asp", "lparse"),
        ] {
            let mut formulas = BTreeSet::new();
            for choice in choices(family) {
                let flags = ["--format", format, "--encode", &choice];
                let (formula, encodings) = translate(command, &flags, problem);
                assert_eq!(names(&encodings, family), [choice.as_str()], "{format}");
                assert!(encodings[&choice]["constraints"].as_u64() > Some(0));
                assert!(encodings[&choice]["clauses"].as_u64() > Some(0), "{choice}");
                assert!(formulas.insert(formula), "{choice} as {format}");
            }
        }
    }
}

#[test]
fn the_statistics_count_helpers_and_clauses() {
    let problem = "(int a 0 1) (int b 0 1) (int c 0 1) (int d 0 1) (<= (+ a b c d) 1)";
    for (choice, variables, clauses) in [
        ("at-most-one=pairwise", 0, 6),
        ("at-most-one=sequential", 2, 7),
    ] {
        let expected = serde_json::json!({
            choice: {"constraints": 1, "variables": variables, "clauses": clauses}
        });
        assert_eq!(
            translate("csp2cnf", &["--encode", choice], problem).1,
            expected
        );
    }
}

#[test]
fn a_choice_for_a_line_goes_before_that_for_its_family() {
    let used = |flags: &[&str]| {
        let flags = Vec::from_iter(flags.iter().flat_map(|&choice| ["--encode", choice]));
        names(&translate("csp2cnf", &flags, TWO_SUMS).1, "sum")
    };
    assert_eq!(
        used(&["sum=adder@2", "sum=order"]),
        ["sum=adder", "sum=order"]
    );
    assert_eq!(
        used(&["sum=adder@2", "sum=order@5"]),
        ["sum=adder", "sum=order"]
    );
    assert_eq!(used(&["sum=order", "sum=adder"]), ["sum=adder"]);
    assert_eq!(
        used(&["sum=order@4", "sum=adder@4", "sum=adder@2"]),
        ["sum=adder"]
    );
    assert_eq!(used(&["sum=adder", "sum=auto"]), used(&[]));
    assert_eq!(used(&["sum=adder", "sum=auto@2"]).len(), 2);
}

#[test]
fn a_mistaken_choice_is_explained() {
    for (choice, status, message) in [
        ("totalizer", 2, "expected FAMILY=NAME"),
        ("amo=product", 2, "the families are sum, at-most-one, "),
        (
            "sum=native",
            2,
            "its encodings are auto, order, totalizer, ",
        ),
        ("sum=bdd@0", 2, "`0` is not the number of a line"),
        ("sum=bdd@3", 1, "line 3, but"),
        ("sum=bdd@99", 1, "has no constraint there"),
    ] {
        for command in ["csp2cnf", "cspsolve"] {
            let run = run(command, &["--encode", choice], TWO_SUMS);
            assert_eq!(run.status, Some(status), "{choice}");
            assert!(run.stderr.contains(message), "{}", run.stderr);
        }
    }
    let error = TranslateOptions::default().choose("sum=tree").unwrap_err();
    assert!(error.to_string().contains("`sum` has no encoding `tree`"));
}

#[test]
fn a_choice_that_is_not_followed_gets_a_warning() {
    let warning = |choice, problem| run("csp2cnf", &["--encode", choice], problem).stderr;
    assert!(warning("table=mdd", TWO_SUMS).contains("`table=mdd` applies to no constraint"));
    assert!(warning("sum=bdd@1", TWO_SUMS).contains("`sum=bdd@1` applies to no constraint"));
    let optional =
        "<instance format='XCSP3' type='CSP'><variables><array id='x' size='[4]'>0..3</array>
        </variables><constraints><or><circuit>x[]</circuit><intension>eq(x[0],x[1])</intension></or>
        </constraints></instance>";
    assert!(warning("circuit=distances", optional).contains("so this gets circuit=walk"));
}

#[test]
fn a_choice_that_is_too_large_is_refused_and_not_replaced() {
    let wide = "(int x 0 1000000000) (int y 0 1000000000) (int z 0 1000000000)";
    for (choice, constraint) in [
        ("sum=order", "(= (+ (* 3 x) (* 5 y)) (* 7 z))"),
        ("alldifferent=values", "(alldifferent x y z)"),
        ("table=mdd", "(relation r 2 (conflicts (1 2))) (r x y)"),
        (
            "cumulative=time",
            "(cumulative ((x 9 nil 1) (y 9 nil 1) (z 9 nil 1)) 2)",
        ),
    ] {
        let problem = format!("{wide}\n{constraint}");
        run("csp2cnf", &[], &problem).success();
        let error = run("csp2cnf", &["--encode", choice], &problem).failure();
        assert!(
            error.contains("past the limit") && error.contains(":2:"),
            "{error}"
        );
    }
}

#[test]
fn cspsolve_follows_a_choice() {
    let (_, problem) = problems::EXAMPLES[0];
    let all = |flags: &[&str]| {
        let run = run(
            "cspsolve",
            &[flags, &["--all", "--stats"]].concat(),
            problem,
        );
        let stats: Value = serde_json::from_str(&run.stderr).unwrap();
        (
            run.success().lines().count(),
            names(&stats["encodings"], "sum"),
        )
    };
    let expected = (all(&[]).0, vec!["sum=sorting-network".to_owned()]);
    assert_eq!(all(&["--encode", "sum=sorting-network"]), expected);
}

#[test]
fn each_choice_counts_the_same_solutions() {
    for (family, _) in problems::EXAMPLES {
        for (choice, seed) in choices(family).iter().zip(1..) {
            let (problem, solutions) = problems::random(family, seed);
            let status = match solutions.len() {
                0 => "UNSATISFIABLE",
                _ => "SATISFIABLE",
            };
            assert_eq!(
                run("cspsolve", &["--count", "--encode", choice], &problem).success(),
                format!("s {status}\nd FOUND SOLUTIONS {}\n", solutions.len()),
                "{choice}\n{problem}"
            );
        }
    }
    let none = run("cspsolve", &["--count"], "(int x 1 3) (> x 3)").success();
    assert_eq!(none, "s UNSATISFIABLE\nd FOUND SOLUTIONS 0\n");
}

#[test]
fn a_cumulative_of_many_tasks_stays_with_times() {
    // Each task has a narrow window, so that the formula is small whatever the horizon.
    let used = |gap: usize| {
        let task = |index: usize| format!("(x{index} 3 nil 1)");
        let origin =
            |index: usize| format!("(int x{index} {0} {1})", index * gap, index * gap + 19);
        let origins = String::from_iter((0..300).map(origin));
        let tasks = String::from_iter((0..300).map(task));
        let problem = format!("{origins} (cumulative ({tasks}) 2)");
        names(&translate("csp2cnf", &[], &problem).1, "cumulative")
    };
    assert_eq!(used(7), ["cumulative=time"]);
    assert_eq!(used(9), ["cumulative=task"]);
}

#[test]
fn the_direct_encoding_has_a_literal_for_each_value() {
    let flags = ["--int-encoding", "direct", "--annotate"];
    let formula = run("csp2cnf", &flags, "(int x 1 4) (int y 1 4) (<= x y)").success();
    let meanings = formula
        .lines()
        .filter_map(|line| line.strip_prefix("c var "));
    let meanings = BTreeSet::from_iter(meanings.map(|line| line.split_once(' ').unwrap().1.into()));
    let values = |name| (1..=4).map(move |value| format!("{name} = {value}"));
    assert_eq!(
        meanings,
        BTreeSet::<String>::from_iter(values("x").chain(values("y")))
    );
}
