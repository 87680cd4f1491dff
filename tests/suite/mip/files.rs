//! The text of LP and MPS files, their names, and what a failure leaves.

use neotame::Format;

use super::{BEST_KNAPSACK, KNAPSACK, round_trips, scratch};
use crate::support::command::{golden, run};
use crate::support::mip::{MipSolver, MipSolvers};

#[test]
fn snapshots() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(golden("mip"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();
    for (name, path) in [
        ("clauses", "ground/clauses.csp"),
        ("objective", "ground/objective.csp"),
        ("soft", "ground/soft.csp"),
        ("digits", "mip/digits.csp"),
        ("tour", "mip/tour.xml"),
    ] {
        let text = std::fs::read(golden(path)).unwrap();
        for format in ["lp", "mps"] {
            let output = run("csp2mip", &["--format", format], &text).success();
            insta::assert_snapshot!(format!("{name}.{format}"), output);
        }
    }
}

#[test]
fn the_solvers_report_the_objectives_own_value() {
    let negated = KNAPSACK.replace("maximize n", "minimize (- n)");
    for (problem, format, value) in [
        (KNAPSACK, "lp", "20"),
        (KNAPSACK, "mps", "-20"),
        (&negated, "lp", "-20"),
        (&negated, "mps", "-20"),
    ] {
        let scratch = scratch(&[("in.csp", problem)]);
        let line = format!(
            "csp2mip --format {format} in.csp -o in.{format}; cbc in.{format} solve solution cbc.txt
            ./highs in.{format} --solution_file highs.txt"
        );
        scratch.run(&line).success();
        let (cbc, highs) = (scratch.read("cbc.txt"), scratch.read("highs.txt"));
        assert!(cbc.contains(&format!("value {value}.0")), "{cbc}");
        assert!(highs.contains(&format!("Objective {value}\n")), "{highs}");
    }
    for answer in round_trips(&scratch(&[("in.csp", KNAPSACK)]), "") {
        assert_eq!(answer, format!("s SATISFIABLE\n{BEST_KNAPSACK}"));
    }
}

#[test]
fn every_name_comes_back() {
    let long = "y".repeat(300);
    let names = format!(
        "plain e e1 E2x ee inf inflow Infinity nan nano st s.t. ST. subject to such that min Max \
         end End _end bounds bound general gen binary bin free semi sos integer int_ RHS BOUND \
         NAME OBJSENSE MARKER ENDATA ROWS RANGES objective_ r1_line1 problem x[1] x[1][2] x[1,2] \
         a-b a+b a_b a*b a/b a:b a<b a=b a\\b a^b a#1 aux#1 one#1 p@1 a_b~36 3rd .5x $x *x größe \
         grüße 変数 {long}1 {long}2"
    );
    let names = Vec::from_iter(names.split(' '));
    let variables = names.iter().map(|name| {
        let name = name.replace('<', "&lt;");
        format!("<variable name='{name}' domain='d'/>")
    });
    let problem = format!(
        "<instance><presentation format='XCSP 2.1'/><domains><domain name='d'>-1..{}</domain>
        </domains><variables>{}</variables><constraints><constraint name='c' scope='{}'
        reference='global:allDifferent'/></constraints></instance>",
        names.len(),
        String::from_iter(variables),
        names.join(" ").replace('<', "&lt;"),
    );
    let scratch = scratch(&[("in.csp", &problem)]);
    for answer in round_trips(&scratch, "") {
        assert_eq!(answer.lines().count(), names.len() + 2, "{answer}");
    }
    let file = scratch.read("in.lp");
    assert!(file.lines().all(|line| line.len() < 255));
    for column in ["plain@_1", "_e1@0", "x(1)@0", "x(1,2)@0", "a_b@0", "_End@3"] {
        assert!(file.contains(&format!(" {column} ")), "{column}");
    }
}

#[test]
fn a_program_with_nothing_in_it_is_still_read() {
    for (problem, expected) in [
        ("(= 1 1)", "s SATISFIABLE\na\n"),
        ("(int x 1 2) (> x 2)", "s UNSATISFIABLE\n"),
        (
            "(int x 4 4) (objective maximize x)",
            "s SATISFIABLE\no 4\na x\t4\na\n",
        ),
        (
            "(int x -9 -4) (objective maximize x)",
            "s SATISFIABLE\no -4\na x\t-4\na\n",
        ),
    ] {
        for answer in round_trips(&scratch(&[("in.csp", problem)]), "") {
            assert_eq!(answer, expected, "{problem}");
        }
    }
}

#[test]
fn a_failure_makes_the_solvers_fail_wherever_the_output_is_cut() {
    let scratch = scratch(&[("in.csp", KNAPSACK), ("typo.csp", "(int x 1 3) (> y 1)")]);
    let mut solvers = MipSolvers::start();
    for (name, format) in [("lp", Format::Lp), ("mps", Format::Mps)] {
        let run = |arguments| scratch.run(&format!("csp2mip --format {name} {arguments}"));
        let failures = [
            "typo.csp",
            "absent.csp",
            "--max-output 99 in.csp",
            "--no-such-flag in.csp",
        ];
        let mut outputs = Vec::from(failures.map(|arguments| {
            let run = run(arguments);
            assert!(matches!(run.status, Some(1 | 2)), "{arguments}");
            run.stdout
        }));
        let whole = run("in.csp").success();
        let line = outputs[0].clone();
        let last_line = whole.trim_end().rfind('\n').unwrap();
        let ends = (0..=last_line).rev().step_by(11);
        outputs.extend(ends.map(|end| format!("{}\n{line}", &whole[..end])));
        for output in &outputs {
            for solver in [MipSolver::Highs, MipSolver::Cbc] {
                assert_eq!(solvers.solve(solver, format, output), "", "{output}");
            }
        }
    }
    scratch.fails("csp2mip typo.csp -o out.lp --map map", &["`y`"]);
    assert_eq!(scratch.list("."), ["highs", "in.csp", "tmp", "typo.csp"]);
}

#[test]
fn statistics_count_the_rows() {
    let stats = run("csp2mip", &["--stats"], KNAPSACK).stderr;
    let stats: serde_json::Value = serde_json::from_str(&stats).unwrap();
    let output = &stats["output"];
    assert_eq!(stats["format"], "lp");
    assert_eq!(
        [&output["columns"], &output["rows"], &output["literals"]],
        [5, 1, 4]
    );
    assert_eq!(output["well_scaled"], true);
}
