//! The crate without its features: it reads, translates and decodes, and the caller runs the solver.

use std::io::Write;
use std::process::{Command, Stdio};

use neotame::{Format, Problem, ReadOptions, Status, TranslateOptions, Value};

fn answer(solver: &str, formula: &[u8]) -> String {
    let mut command = Command::new(solver);
    let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = spawned.unwrap_or_else(|cause| panic!("{solver} is needed: {cause}"));
    child.stdin.take().unwrap().write_all(formula).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
}

#[test]
fn a_problem_goes_to_a_solver_and_back() {
    let text = include_str!("../examples/coins.csp");
    let problem = Problem::read("coins.csp", text.as_bytes(), &ReadOptions::default()).unwrap();
    for (format, solver) in [(Format::Cnf, "cadical"), (Format::Aspif, "clasp")] {
        let translation = problem
            .translate(format, &TranslateOptions::default())
            .unwrap();
        let mut formula = Vec::new();
        translation.write(&mut formula).unwrap();
        let decoded = translation.decode(&answer(solver, &formula)).unwrap();
        assert_eq!(decoded.status, Status::Satisfiable);
        assert_eq!(decoded.solutions[0].get("dimes"), Some(Value::Int(6)));
    }
}
