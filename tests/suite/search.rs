//! `cspsolve`'s search as a user sees it: threads, enumeration and statistics.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::command::{SOLVERS, run, solve_to_json};
use crate::support::oracle;
use crate::support::scratch::Scratch;

/// A knapsack with two limits, which takes each method some turns.
fn knapsack(items: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut sum = || String::from_iter((0..items).map(|i| format!(" (* {} x{i})", rng.u8(10..60))));
    let declarations = String::from_iter((0..items).map(|i| format!("(int x{i} 0 1)\n")));
    let (a, b, gain, limit) = (sum(), sum(), sum(), 15 * items);
    format!(
        "{declarations}(<= (+{a}) {limit})\n(<= (+{b}) {limit})\n(objective maximize (+{gain}))"
    )
}

#[test]
#[cfg(feature = "cadical")]
fn one_thread_prints_the_same_every_time() {
    for seed in ["0", "7"] {
        let solve = || {
            run(
                "cspsolve",
                &["--threads", "1", "--seed", seed],
                knapsack(30),
            )
            .success()
        };
        let first = solve();
        assert!(first.ends_with("s OPTIMUM FOUND\n") && first.contains("\no "));
        assert_eq!(first, solve());
    }
}

#[test]
#[cfg(feature = "cadical")]
fn a_small_problem_prints_the_same_with_any_number_of_threads() {
    for name in [
        "jobshop.csp",
        "meeting.csp",
        "queens.csp",
        "sudoku.csp",
        "colouring.xml",
    ] {
        let path = format!("examples/{name}");
        let solve = |threads| run("cspsolve", &["--threads", threads, &path], "").success();
        let alone = solve("1");
        assert_eq!([solve("2"), solve("5")], [&*alone; 2], "{name}");
    }
}

/// The answer, and the statistics of a search on one thread.
fn with_statistics(flags: &[&str], problem: &str) -> (String, Value) {
    let run = run(
        "cspsolve",
        &[&["--stats", "--threads", "1"], flags].concat(),
        problem,
    );
    let stats = serde_json::from_str(&run.stderr[run.stderr.find('{').unwrap()..]).unwrap();
    (run.success(), stats)
}

#[test]
#[cfg(feature = "cadical")]
fn a_large_formula_begins_with_the_compact_encoding() {
    let declared = String::from_iter((0..400).map(|i| format!("(int x{i} 0 2000)")));
    let near = (0..400).map(|i| format!("(<= x{i} (+ x{} 900))", (7 * i + 1) % 400));
    let near = String::from_iter(near);
    let problem = format!("{declared}{near}(< x1 x0) (objective maximize (- x1 x0))");
    let (answer, stats) = with_statistics(&["--without", "dives,mip,relaxation"], &problem);
    assert!(
        stats["passes"]["compact"]["fired"].as_u64() > Some(0),
        "{stats}"
    );
    assert!(answer.contains("o -1\n") && answer.ends_with("s OPTIMUM FOUND\n"));
}

/// Tasks on one resource, with so long a horizon that the formula has millions of literals.
fn long_schedule() -> String {
    let declared = String::from_iter((0..90).map(|i| format!("(int s{i} 0 900000)")));
    let task = |i| format!("(s{i} {} nil {})", 1000 + 97 * i, 1 + 7 * i % 40);
    let tasks = String::from_iter((0..90).map(task));
    format!("{declared}(cumulative ({tasks}) 100)")
}

#[test]
fn a_long_schedule_needs_no_formula_even_past_a_limit() {
    for flags in [&[][..], &["--max-expansion", "2000", "--max-output", "1M"]] {
        let (answer, stats) = with_statistics(flags, &long_schedule());
        assert!(answer.starts_with("s SATISFIABLE\n"));
        assert_eq!(stats["passes"]["dives"]["fired"], 1);
        assert_eq!(stats["output"]["literals"], 0);
    }
    let flags = ["--without", "dives", "--max-expansion", "2000"];
    let refused = run("cspsolve", &flags, long_schedule());
    assert!(refused.status == Some(1) && refused.stderr.contains("--max-expansion"));
}

#[test]
fn one_solution_may_begin_from_a_start() {
    let large = long_schedule() + "(objective minimize s7)";
    for (problem, value) in [
        ("(int s7 0 9) (objective minimize s7)", 5),
        (&large, 777_777),
    ] {
        let scratch = Scratch::with(&[("in.csp", problem), ("start", &format!("s7 {value}"))]);
        let answer = scratch.run("cspsolve --solutions 1 --start start --show s7 in.csp");
        assert_eq!(
            answer.success(),
            format!("s SATISFIABLE\no {value}\na s7\t{value}\na\n")
        );
    }
}

#[test]
#[cfg(feature = "cadical")]
fn seeds_give_different_solutions_and_each_always_the_same() {
    let problem = "(int a 1 9) (int b 1 9) (int c 1 9) (int d 1 9) (alldifferent a b c d)";
    let solve = |seed: u8| run("cspsolve", &["--seed", &seed.to_string()], problem).success();
    let answers = Vec::from_iter((1..=6).map(solve));
    assert!(BTreeSet::from_iter(&answers).len() >= 4, "{answers:?}");
    assert_eq!(answers, Vec::from_iter((1..=6).map(solve)));
}

#[test]
fn a_count_has_no_solutions_in_it() {
    for solver in SOLVERS {
        for (bound, counted) in [
            (7, "s SATISFIABLE\nd FOUND SOLUTIONS 10\n"),
            (3, "s UNSATISFIABLE\nd FOUND SOLUTIONS 0\n"),
        ] {
            let problem = format!("(int x 2 5) (int y 2 5) (<= (+ x y) {bound})");
            let answer = run("cspsolve", &[&["--count"], solver].concat(), problem);
            assert_eq!(answer.success(), counted);
        }
    }
}

#[test]
fn an_unknown_pass_gets_the_list() {
    let refused = run("cspsolve", &["--without", "cores,magic"], "(bool b)");
    assert_eq!(refused.status, Some(2));
    for said in ["`magic`", "cliques", "neighbourhoods"] {
        assert!(refused.stderr.contains(said), "{}", refused.stderr);
    }
}

#[test]
fn a_solver_that_dies_on_another_thread_loses_no_solution() {
    let scratch = Scratch::with(&[("in.csp", &knapsack(12))]);
    // The first thread's second call hangs, so the one that dies is another's.
    scratch.script(
        "mortal",
        "mkdir first 2> /dev/null && exec cadical \"$1\"
         mkdir second 2> /dev/null && exec sleep 600
         until grep -q objective answer; do sleep 0.01; done; kill -KILL $$",
    );
    let run = scratch.run(
        "cspsolve --threads 3 --solver ./mortal --without annealing --output json in.csp > answer",
    );
    assert!(
        run.status == Some(1) && run.stderr.contains("SIGKILL"),
        "{}",
        run.stderr
    );
    let answer: Value = serde_json::from_str(&scratch.read("answer")).unwrap();
    assert_eq!(answer["solutions"].as_array().unwrap().len(), 1);
    assert_eq!(
        (&answer["status"], &answer["complete"]),
        (&json!("SATISFIABLE"), &json!(false))
    );
    assert!(scratch.list("tmp").is_empty());
}

/// The answer has each assignment of the shown variables that brute force has, once.
#[track_caller]
fn assert_enumerates(flags: &[&str], problem: &str, shown: &[&str]) -> usize {
    let project = |solution: oracle::Solution| {
        Vec::from_iter(shown.iter().map(|&name| solution[name].clone()))
    };
    let expected = BTreeSet::from_iter(oracle::solutions(problem).into_iter().map(project));
    let answer = solve_to_json(
        &[&["--all", "--show", &shown.join(",")], flags].concat(),
        problem,
    );
    let values = |solution: &Value| {
        Vec::from_iter(
            shown
                .iter()
                .map(|&name| solution["values"][name].to_string()),
        )
    };
    let mut found = Vec::from_iter(answer["solutions"].as_array().unwrap().iter().map(values));
    found.sort();
    assert_eq!(
        (found, &answer["complete"]),
        (Vec::from_iter(expected.clone()), &json!(true)),
        "{flags:?}"
    );
    expected.len()
}

#[test]
fn each_assignment_of_the_shown_variables_comes_once() {
    let problem = "(int x 0 6) (int y 0 4) (int z 0 3) (int total 0 20) (bool b) (bool free)
        (= total (+ x y z)) (iff b (> (* x y) 5)) (or (!= x 3) (< (+ y z) 0))";
    let others: [&[&str]; 3] = [
        &["--solver", "clasp", "-sat", "/dev/null"],
        &["--no-presolve"],
        &["--int-encoding", "log", "--models", "exact"],
    ];
    for flags in SOLVERS.into_iter().chain(others) {
        for shown in [&["x"][..], &["total"], &["b", "z", "free"]] {
            assert_enumerates(flags, problem, shown);
        }
    }
}

#[test]
fn thousands_of_solutions_are_those_of_brute_force() {
    let problem = "(int x 0 14) (int y -7 7) (int z (0 2 (5 17))) (bool b)
        (imp b (!= (mod (+ x z) 3) 1)) (< (+ x y) (* 2 z))";
    assert!(assert_enumerates(&[], problem, &["x", "y", "z", "b"]) > 4000);
}

#[test]
fn statistics_tell_of_the_translation_and_the_search() {
    for solver in SOLVERS {
        let run = run("cspsolve", &[&["--stats"], solver].concat(), knapsack(8));
        let stats: Value = serde_json::from_str(&run.stderr).unwrap();
        let (search, answer) = (&stats["search"], run.success());
        let values = Vec::from_iter(answer.lines().filter_map(|line| line.strip_prefix("o ")));
        assert_eq!(stats["input"]["variables"], 8);
        assert!(stats["output"]["bytes"].as_u64() > Some(0) && search["calls"].as_u64() > Some(0));
        assert_eq!(search["solutions"], values.len());
        assert_eq!(
            [search["best"].to_string(), search["bound"].to_string()],
            [values[values.len() - 1]; 2]
        );
        let methods = search["methods"].as_object().unwrap().values();
        let found: u64 = methods
            .map(|method| method["solutions"].as_u64().unwrap())
            .sum();
        assert_eq!(found, values.len() as u64);
    }
}

#[test]
fn a_run_that_is_cut_short_has_statistics() {
    let scratch = Scratch::with(&[("in.csp", &knapsack(12))]);
    let body =
        "mkdir first 2> /dev/null && exec cadical \"$1\"; kill -INT $(cat id); exec sleep 600";
    scratch.script("slow", body);
    let run = scratch.run(
        "echo $$ > id; exec cspsolve --stats --threads 1 --solver ./slow --output json in.csp",
    );
    let [answer, stats] =
        [&run.stdout, &run.stderr].map(|text| serde_json::from_str::<Value>(text).unwrap());
    assert_eq!(run.status, Some(130));
    assert_eq!(stats["search"]["best"], answer["solutions"][0]["objective"]);
    assert_eq!(stats["search"]["bound"], answer["bound"]);
    let unread = scratch.run("mkfifo pipe; cspsolve --stats --timeout 0.01 0<> pipe");
    assert_eq!(
        serde_json::from_str::<Value>(&unread.stderr).unwrap()["search"]["calls"],
        0
    );
}
