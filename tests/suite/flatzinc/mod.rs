//! FlatZinc, `fzn-neotame`, and the solver library under MiniZinc itself.

mod brute_force;
mod command;
mod definitions;
mod files;
mod graphs;
mod instance;
mod library;
mod meanings;
mod release;
mod unbounded;

use crate::support::command::run;

const SEPARATOR: &str = "----------\n";

/// After `fzn-neotame --install .`. MiniZinc would prefer the user's own installation.
const MINIZINC: &str = "env HOME=. MZN_SOLVER_PATH=. minizinc --solver neotame";

/// What `fzn-neotame` prints.
#[track_caller]
fn solve(flags: &[&str], text: &str) -> String {
    let run = run("fzn-neotame", flags, text);
    assert_eq!(run.status, Some(0), "{text}\n{}", run.stderr);
    run.stdout
}

/// The solutions of a complete enumeration, sorted, each on a line.
#[track_caller]
fn listed(output: &str) -> Vec<String> {
    let mut parts = Vec::from_iter(output.split(SEPARATOR).map(|part| part.replace('\n', "")));
    let end = if parts.len() == 1 {
        "=====UNSATISFIABLE====="
    } else {
        "=========="
    };
    assert_eq!(parts.pop().unwrap(), end);
    parts.sort();
    parts
}
