//! The flags of `fzn-neotame`, what it claims, and how MiniZinc starts and stops it.

use std::fs;

use super::{MINIZINC, SEPARATOR, listed, solve};
use crate::support::command::run;
use crate::support::scratch::{Scratch, signal, wait_until};

const THREE: &str = "var 1..3: x :: output_var;\n";

fn count(output: &str) -> (usize, bool) {
    (
        output.matches(SEPARATOR).count(),
        output.contains("==========\n"),
    )
}

#[test]
fn the_flags_say_which_solutions_are_printed() {
    let any = format!("{THREE}solve satisfy;");
    for (flags, expected) in [
        (&["-f", "-p", "2", "-r", "-7", "-t", "0"][..], (1, false)),
        (&["-i"], (1, false)),
        (&["-n", "2"], (2, false)),
        (&["-n", "4"], (3, true)),
        (&["-n", "0"], (3, true)),
        (&["-a"], (3, true)),
    ] {
        assert_eq!(count(&solve(flags, &any)), expected, "{flags:?}");
    }
    let best = format!("{THREE}solve maximize x;");
    assert_eq!(solve(&[], &best), "x = 3;\n----------\n==========\n");
    for flags in [&["-a"][..], &["-i"], &["-n", "1"]] {
        assert!(
            solve(flags, &best).ends_with("x = 3;\n----------\n==========\n"),
            "{flags:?}"
        );
    }
    let statistics = solve(&["-s"], &best);
    assert!(
        statistics.contains("%%%mzn-stat: objective=3\n")
            && statistics.ends_with("%%%mzn-stat-end\n")
    );
}

#[test]
fn a_warm_start_comes_first_and_changes_no_answer() {
    let text = |value: i32| {
        format!(
            "var 1..9: x :: output_var; var 1..9: y; constraint int_ne(x,y);
            solve :: seq_search([warm_start_array([warm_start([x],[{value}])]), int_search([x],input_order,indomain_max,complete)]) minimize x;"
        )
    };
    for value in [4, 6, 50] {
        let output = solve(&["-i", "--sat-solver", "cadical"], &text(value));
        assert!(
            value > 9 || output.starts_with(&format!("x = {value};")),
            "{output}"
        );
        assert!(
            output.ends_with("x = 1;\n----------\n==========\n"),
            "{output}"
        );
    }
}

#[test]
#[cfg(feature = "cadical")]
fn the_first_solution_follows_the_search_annotations() {
    let different = "constraint fzn_all_different_int([x,y]);";
    let apart = "var bool: b; constraint int_lin_le_reif([1,-1],[x,y],-5,b);
        var bool: c; constraint int_lin_le_reif([-1,1],[x,y],-5,c); constraint bool_clause([b,c],[]);";
    for (x, y, constraint, search, first) in [
        (
            "1..9",
            "1..5",
            different,
            "[x,y],input_order,indomain_min",
            [1, 2],
        ),
        (
            "1..9",
            "1..5",
            different,
            "[y,x],input_order,indomain_min",
            [2, 1],
        ),
        (
            "1..9",
            "1..5",
            different,
            "[x,y],first_fail,indomain_min",
            [2, 1],
        ),
        (
            "1..9",
            "4..9",
            different,
            "[x,y],input_order,indomain_max",
            [9, 8],
        ),
        (
            "3..40",
            "1..40",
            apart,
            "[x,y],input_order,indomain_min",
            [3, 8],
        ),
        (
            "3..40",
            "1..40",
            apart,
            "[x,y],smallest,indomain_min",
            [6, 1],
        ),
        (
            "3..38",
            "1..40",
            apart,
            "[x,y],largest,indomain_max",
            [35, 40],
        ),
        (
            "3..90000",
            "1..90000",
            apart,
            "[x,y],input_order,indomain_max",
            [90000, 89995],
        ),
    ] {
        let text = format!(
            "var {x}: x :: output_var; var {y}: y :: output_var; {constraint}
            solve :: seq_search([int_search({search},complete)]) satisfy;"
        );
        let expected = format!("x = {};\ny = {};\n{SEPARATOR}", first[0], first[1]);
        assert_eq!(solve(&[], &text), expected, "{search}");
        assert!(
            solve(&["-n", "2"], &text).starts_with(&expected),
            "{search}"
        );
    }
}

#[test]
fn presolve_bounds_a_variable_where_it_can() {
    let text = "var int: x :: output_var; var int: y; constraint int_times(x,x,y); constraint int_le(y,1); solve satisfy;";
    let found = run("fzn-neotame", &["-a"], text);
    assert_eq!(found.stderr, "");
    assert_eq!(listed(&found.stdout), ["x = -1;", "x = 0;", "x = 1;"]);
    let far = "var int: x :: output_var; constraint int_eq(x,5000000000000); solve satisfy;";
    assert_eq!(listed(&solve(&["-a"], far)), ["x = 5000000000000;"]);
    let none = "var int: x; constraint int_le(x,1); constraint int_le(2,x); solve satisfy;";
    assert_eq!(solve(&[], none), "=====UNSATISFIABLE=====\n");
}

#[test]
fn an_optimum_that_bounds_the_variables_is_proved() {
    let text = "var int: x :: output_var; var int: y; var int: cost;
        constraint int_le(0,x); constraint int_le(0,y); constraint int_lin_le([-2,-3],[x,y],-13);
        constraint int_lin_eq([3,4,-1],[x,y,cost],0); solve minimize cost;";
    assert_eq!(solve(&[], text), "x = 2;\n----------\n==========\n");
}

/// A model whose first solution is the best, and a solver that then never proves it.
fn stalling() -> Scratch {
    let model = "var 1..9: x; var 1..9: y; constraint x != y;
        solve :: warm_start([x, y], [1, 2]) minimize x + y;";
    let scratch = Scratch::with(&[("in.mzn", model)]);
    scratch.script(
        "stall",
        "if mkdir first 2>/dev/null; then exec cadical \"$@\"; fi; touch stalled; exec sleep 600",
    );
    scratch.run("fzn-neotame --install .").success();
    scratch
}

const STALLED: &str = "--sat-solver ./stall in.mzn";

#[test]
fn minizinc_prints_the_best_solution_when_interrupted() {
    let scratch = stalling();
    let mut child = scratch
        .command(&format!("exec {MINIZINC} {STALLED} > out 2> errors"))
        .spawn()
        .unwrap();
    wait_until(|| scratch.path("stalled").exists());
    signal(&child, libc::SIGINT);
    child.wait().unwrap();
    assert_eq!(
        scratch.read("out"),
        "x = 1;\ny = 2;\n----------\n",
        "{}",
        scratch.read("errors")
    );
}

#[test]
fn the_time_limit_ends_the_search() {
    let output = stalling()
        .run(&format!("{MINIZINC} {STALLED} --solver-time-limit 1500"))
        .success();
    // On a very slow machine, even the first solution is too late.
    assert!(
        ["x = 1;\ny = 2;\n----------\n", "=====UNKNOWN=====\n"].contains(&&*output),
        "{output}"
    );
}

#[test]
fn installing_registers_the_solver_and_replaces_only_its_own_files() {
    let model = "var set of 1..3: s; constraint card(s) = 2 /\\ not (2 in s); solve satisfy;";
    let scratch = Scratch::with(&[("in.mzn", model)]);
    let install = "export MZN_SOLVER_PATH= HOME=\"$PWD/my home\"; fzn-neotame --install";
    scratch.run(install).success();
    let library = scratch.path("my home/.minizinc/solvers/neotame-library");
    fs::copy(library.join("fzn_nvalue.mzn"), library.join("older.mzn")).unwrap();
    fs::write(library.join("mine.mzn"), "% mine").unwrap();
    let output = scratch
        .run(&format!("{install} && minizinc --solver neotame -a in.mzn"))
        .success();
    assert_eq!(listed(&output), ["s = {1,3};"]);
    assert!(library.join("mine.mzn").exists() && !library.join("older.mzn").exists());
}
