//! `cspsolve` with real solvers, and as a stand-in for the `sugar` command.

use std::collections::BTreeSet;

use crate::support::command::run;
use crate::support::scratch::Scratch;

const SOLVERS: [&str; 5] = ["cadical", "minisat", "picosat", "clasp", "clingo"];

const ONE: &str = "(int i0 1 2)\n(bool b1)\n(&& b1 (> i0 1))";
const ANSWER: &str = "s SATISFIABLE\na i0\t2\na b1\ttrue\na\n";

fn solve(solver: &str, flags: &[&str], problem: &str) -> String {
    run(
        "cspsolve",
        &[&["--solver", solver], flags].concat(),
        problem,
    )
    .success()
}

fn objectives(answer: &str) -> Vec<i128> {
    let values = answer.lines().filter_map(|line| line.strip_prefix("o "));
    values.map(|value| value.parse().unwrap()).collect()
}

/// How many solutions there are. None may come twice.
fn count(answer: &str) -> usize {
    let body = answer.strip_prefix("s SATISFIABLE\n").unwrap();
    let solutions: Vec<_> = body.split_terminator("\na\n").collect();
    assert_eq!(
        BTreeSet::from_iter(&solutions).len(),
        solutions.len(),
        "{answer}"
    );
    solutions.len()
}

#[test]
fn every_solver_gives_sugars_answer() {
    assert_eq!(run("cspsolve", &["/dev/stdin"], ONE).success(), ANSWER);
    let pigeons = "(int a 1 2) (int b 1 2) (int c 1 2) (!= a b) (!= b c) (!= a c)";
    for solver in SOLVERS {
        assert_eq!(
            run("cspsolve", &["-solver", solver, "/dev/stdin"], ONE).success(),
            ANSWER
        );
        assert_eq!(
            solve(solver, &["--no-presolve"], pigeons),
            "s UNSATISFIABLE\n"
        );
        assert_eq!(solve(solver, &["--all"], pigeons), "s UNSATISFIABLE\n");
        assert_eq!(solve(solver, &["--all"], "(< 1 2)"), "s SATISFIABLE\na\n");
    }
}

#[test]
fn each_solution_is_better_and_the_last_is_optimal() {
    let base = "(int x -20 20) (int y -20 20) (<= (+ (* 3 x) (* 2 y)) 11) (>= (- x y) -9) (!= x y)";
    for (goal, optimum, sign) in [
        ("(objective maximize (+ (* 2 x) (* 4 y) 1))", 27, -1),
        (
            "(objective minimize (+ (* 1000 x) (* 1000 y) -3))",
            -39003,
            1,
        ),
        ("(objective minimize 5)", 5, 1),
        (
            "(weighted 4 (> x 10)) (weighted 3 (> y 5)) (weighted 2 (> (+ x y) 0))",
            4,
            1,
        ),
    ] {
        for solver in SOLVERS {
            let answer = solve(solver, &[], &format!("{base} {goal}"));
            let values = objectives(&answer);
            assert!(
                values.is_sorted_by(|a, b| sign * a > sign * b),
                "{solver}: {answer}"
            );
            assert_eq!(values.last(), Some(&optimum), "{solver}: {goal}");
            assert!(
                answer.starts_with("s SATISFIABLE\n") && answer.ends_with("a\ns OPTIMUM FOUND\n")
            );
        }
    }
}

#[test]
fn a_very_wide_objective_takes_few_calls() {
    let problem = "(int x 0 4000000000000) (int y 0 4000000000000) \
        (or (> x 3000000000001) (> y 3500000000000)) (objective minimize (+ x y))";
    let run = run("cspsolve", &["-v", "--solver", "cadical"], problem);
    assert!(run.stderr.matches("c running").count() < 130);
    assert_eq!(objectives(&run.success()).last(), Some(&3_000_000_000_002));
}

#[test]
fn enumeration_gives_each_solution_once() {
    // 132 solutions: enough for a SAT solver's search to be split. `free` is in no clause.
    let problem = "(int x 0 10) (int y 0 10) (<= (+ x y) 10) (bool free)";
    for solver in SOLVERS {
        assert_eq!(count(&solve(solver, &["--all"], problem)), 132, "{solver}");
        assert_eq!(count(&solve(solver, &["--solutions", "3"], problem)), 3);
        let costly = "(int x 1 4) (weighted 2 (> x 1))";
        let mut costs = objectives(&solve(solver, &["--solutions", "9"], costly));
        costs.sort_unstable();
        assert_eq!(costs, [0, 0, 0, 2]);
    }
    assert_eq!(
        count(&solve(
            "clasp",
            &["--all", "--models", "projected"],
            problem
        )),
        132
    );
}

#[test]
fn sugars_flags_are_taken() {
    let scratch = Scratch::with(&[
        ("in.csp", ONE),
        ("max.csp", "(int x 1 3) (= x 1) (> x 1) (= x 3)"),
    ]);
    let ignored = "-jar x.jar -java java -jopt1 -Xmx1g -jopt2 '-Xss4m -max' -weighted";
    let quiet = scratch.run(&format!("cspsolve {ignored} in.csp"));
    assert_eq!((&*quiet.stdout, &*quiet.stderr), (ANSWER, ""));
    for (flags, said) in [
        ("-o no_hints", "warning"),
        ("-option decomp_alldiff,split=2", "warning"),
        ("-v", "c translated"),
        ("-vv -solver cadical", "CaDiCaL"),
    ] {
        let run = scratch.run(&format!("cspsolve {flags} in.csp"));
        assert!(run.stderr.contains(said), "{flags}: {}", run.stderr);
        assert_eq!(run.success(), ANSWER);
    }
    let answer = scratch.run("cspsolve -max -competition max.csp").success();
    assert!(answer.ends_with("o 1\nv 3\ns OPTIMUM FOUND\n"), "{answer}");
    assert_eq!(scratch.list("."), ["in.csp", "max.csp", "tmp"]);
    assert!(scratch.list("tmp").is_empty());
}

#[test]
fn sugars_flags_may_be_abbreviated() {
    let scratch = Scratch::with(&[("in.csp", ONE)]);
    for flags in [
        "-timelimit 600 -memlimit 500 -debug 0",
        "-timelimit 0 -memlimit 0",
        "-time 600 -mem=500 -w --sol minisat -SOLVER cadical",
        "-output sugar -timeout 600",
    ] {
        let run = scratch.run(&format!("cspsolve {flags} in.csp"));
        assert_eq!((&*run.stdout, &*run.stderr), (ANSWER, ""), "{flags}");
    }
    for flags in ["-verb", "-very", "-debug 1", "-d 2"] {
        let run = scratch.run(&format!("cspsolve {flags} -solver cadical -comp in.csp"));
        assert!(run.stderr.contains("c running"), "{flags}");
        assert_eq!(run.success(), "s SATISFIABLE\nv 2 true\n");
    }
    assert_eq!(scratch.run("cspsolve -no -k -tm p in.csp").success(), "");
    assert_eq!(scratch.list("."), ["in.csp", "p.cnf", "p.map", "tmp"]);
    let unread = "mkfifo pipe; cspsolve -timelimit 1 0<> pipe";
    assert_eq!(scratch.run(unread).success(), "s UNKNOWN\n");
}

#[test]
fn out_with_the_name_of_a_style_gets_a_warning() {
    let scratch = Scratch::with(&[("in.csp", ONE)]);
    for (name, warns) in [("json", true), ("xcsp3", true), ("answer.json", false)] {
        let run = scratch.run(&format!("cspsolve --solver cadical --out {name} in.csp"));
        assert_eq!(run.stderr.contains(&format!("`--output {name}`")), warns);
        assert_eq!(run.success(), ANSWER);
        assert!(scratch.read(name).contains("s SATISFIABLE"));
    }
}

#[test]
fn kept_files_decode_to_the_same_answer() {
    let scratch = Scratch::with(&[("in.csp", ONE)]);
    for (flags, names) in [
        (
            "-keep -tmp tmp/p -solver minisat",
            ["tmp/p.cnf", "tmp/p.map", "tmp/p.out"],
        ),
        ("-sat a -map b -out c -solver clasp", ["a", "b", "c"]),
    ] {
        let [cnf, map, out] = names;
        assert_eq!(
            scratch.run(&format!("cspsolve {flags} in.csp")).success(),
            ANSWER
        );
        assert_eq!(scratch.read(cnf), scratch.run("csp2cnf in.csp").success());
        assert_eq!(
            scratch
                .run(&format!("cspdecode --map {map} in.csp {out}"))
                .success(),
            ANSWER
        );
    }
    assert_eq!(scratch.list("tmp"), ["p.cnf", "p.map", "p.out"]);
    assert_eq!(
        scratch
            .run("cspsolve -n -solver absent -sat only in.csp")
            .success(),
        ""
    );
    assert_eq!(scratch.read("only"), scratch.read("a"));
}

#[test]
fn the_best_solver_on_path_is_chosen() {
    let scratch = Scratch::with(&[("in.csp", ONE)]);
    let mut line = "solve=$(command -v cspsolve); PATH=$PWD $solve in.csp".to_owned();
    if cfg!(feature = "cadical") {
        assert_eq!(scratch.run(&line).success(), ANSWER);
        line += " -out kept";
    }
    let line = &line;
    scratch.fails(line, &["no solver", "install", "cadical"]);
    scratch.script("picosat", "exit 3");
    scratch.fails(line, &["`picosat`"]);
    scratch.script("kissat", "exit 3");
    scratch.fails(line, &["`kissat`"]);
}

#[test]
fn names_and_arguments_stay_text() {
    let scratch = Scratch::with(&[("$(touch hit); a.csp", ONE)]);
    scratch.script(
        "my solver",
        "printf '%s\\n' \"$1\" > first; shift $(($# - 1)); exec cadical \"$1\"",
    );
    for solver in ["'./my solver'", r#"'"./my solver" "$(touch hit) *"'"#] {
        let line =
            format!("cspsolve --solver {solver} -tmp 'tmp/; touch hit' '$(touch hit); a.csp'");
        assert_eq!(scratch.run(&line).success(), ANSWER);
    }
    assert_eq!(scratch.read("first"), "$(touch hit) *\n");
    assert!(!scratch.path("hit").exists() && scratch.list("tmp").is_empty());
}

#[test]
fn sugars_solver_conventions_hold() {
    let scratch = Scratch::with(&[("in.csp", ONE)]);
    scratch.script("glueminisat", "exec minisat \"$@\"");
    scratch.script("cryptominisat5", "test $# = 1 && exec cadical \"$1\"");
    scratch.script("odd", "exec minisat \"${2#--in=}\" \"$1\"");
    for solver in [
        "minisat %s %o",
        "cadical %s -q",
        "./odd %o --in=%s",
        "nice minisat",
        "env A=1 nice -n 1 clingo",
        "./glueminisat",
        "nice ./cryptominisat5",
    ] {
        let line = format!("cspsolve --no-presolve -solver '{solver}' in.csp");
        assert_eq!(scratch.run(&line).success(), ANSWER, "{solver}");
    }
}

#[test]
fn clasps_own_count_of_models_gives_way() {
    for solver in [
        "clasp 0",
        "clingo 2",
        "clasp -n 1 --opt-mode=opt",
        "clasp -n1 -t 1",
        "clingo --models=0",
        "nice -n 1 clasp --time-limit 900 --stats 0",
    ] {
        assert_eq!(count(&solve(solver, &["--all"], "(int x 1 5)")), 5);
        assert_eq!(
            count(&solve(solver, &["--solutions", "3"], "(int x 1 5)")),
            3
        );
        assert_eq!(count(&solve(solver, &[], "(int x 1 5)")), 1);
    }
}

#[test]
fn glucose_is_called_with_a_result_file() {
    let scratch = Scratch::with(&[("in.csp", ONE)]);
    let body =
        "minisat \"$1\" full > /dev/null; tail -n 1 full > \"$2\"; echo s SATISFIABLE; exit 10";
    scratch.script("glucose-4.1", body);
    let line = "cspsolve --no-presolve --solver ./glucose-4.1 in.csp";
    assert_eq!(scratch.run(line).success(), ANSWER);
}
