//! The solution files of MIP solvers, as `cspdecode` reads them.

use super::{BEST_KNAPSACK, KNAPSACK, NO_SUBSET, round_trips, scratch};
use crate::support::scratch::Scratch;
use crate::support::solver::Run;

/// With a map and without, which must agree. `ONE` stands for the column that is fixed at 1.
fn decode(scratch: &Scratch, file: &str) -> Run {
    let program = scratch.run("csp2mip in.csp --map map").success();
    let one = program.split(' ').find(|word| word.starts_with("one#"));
    let file = file.replace("ONE", one.unwrap().lines().next().unwrap());
    std::fs::write(scratch.path("answer"), file).unwrap();
    let run = scratch.run("cspdecode --format lp in.csp answer");
    let mapped = scratch.run("cspdecode --map map in.csp < answer");
    assert_eq!((&run.stdout, &run.stderr), (&mapped.stdout, &mapped.stderr));
    run
}

const SOLVED: [&str; 9] = [
    "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 20\n# Columns 5\n\
     a -0\nb 0.9999999\nc 1\nd 2e-12\nONE 1\n# Rows 1\nr1_line2 106\n",
    "Model status\nTime limit reached\n\n# Primal solution values\nFeasible\nObjective 20\n\
     Objective_bound 21\nMIP_rel_gap 0.05\n\
     # Columns -3\nb 1 1\nc 1 2\nONE 1 4\n",
    "Optimal - objective value 20.00000000\n      1 b   1   8\n      2 c   1   9\n 4 ONE 1 3\n",
    "Stopped on time - objective value 20.0\n 0 r1_line2 106 0\n 1 b 1 8\n** 2 c 1.000001 9\n 4 ONE 1 3\n",
    "solution status: optimal solution found\nobjective value:   20\nb   1 \t(obj:8)\nc   1 \t(obj:9)\n\
     ONE   1 \t(obj:3)\n",
    "objective value:   20\nb   1 \t(obj:8)\nc   1 \t(obj:9)\nONE   1 \t(obj:3)\n",
    "# Solution for model objective\n# Objective value = 20\na 0\nb 1\nc 1\nd 0\nONE 1\n",
    "# Objective value = 2.0000000000000000e+01\na -0\nb 1\nc 9.9999999e-01\nd 0\nONE 1\n",
    "# Objective value = 20\nb 1\nc 1\n",
];

#[test]
fn each_solvers_file_gives_a_solution_and_no_optimum() {
    let scratch = scratch(&[("in.csp", KNAPSACK)]);
    for file in SOLVED {
        let saved = format!("\u{feff}\r\n{}", file.replace('\n', "\r\n"));
        for file in [file, &saved] {
            let answer = decode(&scratch, file).success();
            assert_eq!(answer, format!("s SATISFIABLE\n{BEST_KNAPSACK}"), "{file}");
        }
    }
}

#[test]
fn values_that_are_no_solution_are_passed_over() {
    let scratch = scratch(&[("in.csp", KNAPSACK)]);
    for file in [
        "Model status\nTime limit reached\n\n# Primal solution values\nNone\n",
        "Model status\nUnknown\n\n# Primal solution values\nInfeasible\nObjective 0\n# Columns 1\na 7\n",
        "Stopped on time (no integer solution - continuous used) - objective value 21\n 0 a 0.5 5\n",
        "Stopped on iterations - objective value 1e+50\n 0 a 7 5\n",
        "solution status: time limit reached\nno solution available\n",
        "no solution available\n",
    ] {
        assert_eq!(decode(&scratch, file).success(), "s UNKNOWN\n", "{file}");
    }
}

#[test]
fn infeasible_counts_only_with_small_numbers() {
    let small = scratch(&[("in.csp", NO_SUBSET)]);
    assert_eq!(
        round_trips(&small, "--no-presolve"),
        ["s UNSATISFIABLE\n"; 4]
    );
    let large = scratch(&[(
        "in.csp",
        &KNAPSACK
            .replace("31 a", "31000001 a")
            .replace("107", "31000099"),
    )]);
    for file in [
        "Model status\nInfeasible\n\n# Primal solution values\nNone\n",
        "Integer infeasible - objective value 17.75\n 0 ONE 1 0\n",
        "solution status: infeasible\nno solution available\n",
    ] {
        assert_eq!(decode(&small, file).success(), "s UNSATISFIABLE\n");
        let run = decode(&large, file);
        assert!(run.stderr.contains("tolerances"), "{}", run.stderr);
        assert_eq!(run.success(), "s UNKNOWN\n");
    }
}

#[test]
fn a_faulty_file_is_an_error() {
    let scratch = scratch(&[("in.csp", KNAPSACK)]);
    for (file, cause) in [
        ("", "not a solution file"),
        (
            "Running HiGHS 1.15.1\nSolving report\n",
            "not a solution file",
        ),
        ("s SATISFIABLE\nv 1 2 0\n", "not a solution file"),
        ("Model status\nEmpty\n", "translation may have failed"),
        (&SOLVED[0][..80], "cut off"),
        ("# Objective value = 1\na one\n", "`a one`"),
        ("# Objective value = 1\nz 1\n", "no column `z`"),
        ("# Objective value = 1\nb 1\none#1 1\n", "another problem"),
        (
            "Infeasible - objective value 0\n 0 one#1 1 0\n",
            "another problem",
        ),
        ("# Objective value = 1\na 1\nb 1\nc 1\nONE 1\n", "in.csp:2"),
        ("# Objective value = 1\na 1e300\nONE 1\n", "in.csp:1"),
        ("# Objective value = 1\na nan\nONE 1\n", "`a nan`"),
    ] {
        std::fs::write(scratch.path("answer"), file).unwrap();
        let run = match file.contains("ONE") {
            true => decode(&scratch, file),
            false => scratch.run("cspdecode --format lp in.csp answer"),
        };
        let message = run.failure();
        assert!(message.contains(cause), "{file}\n{message}");
    }
    std::fs::write(scratch.path("answer"), SOLVED[8]).unwrap();
    scratch.fails("cspdecode in.csp answer", &["--format lp"]);
}
