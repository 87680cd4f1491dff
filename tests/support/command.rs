//! Runs the commands, and finds the files that tests read.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::solver::{self, Run};

/// One of the commands, to be run in the package's folder.
pub fn command(name: &str) -> Command {
    let mut command = Command::new(match name {
        "csp2asp" => env!("CARGO_BIN_EXE_csp2asp"),
        "csp2cnf" => env!("CARGO_BIN_EXE_csp2cnf"),
        "csp2mip" => env!("CARGO_BIN_EXE_csp2mip"),
        "cspdecode" => env!("CARGO_BIN_EXE_cspdecode"),
        "cspsolve" => env!("CARGO_BIN_EXE_cspsolve"),
        "fzn-neotame" => env!("CARGO_BIN_EXE_fzn-neotame"),
        _ => panic!("no command is named {name}"),
    });
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

/// Runs a command to its end, with `input` on standard input.
pub fn run(name: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    solver::run_command(command(name).args(arguments), input.as_ref())
}

/// A path under `golden/`.
pub fn golden(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("golden")
        .join(path)
}

/// Flags that choose the default solver, which may be the linked one, and then each kind of command.
pub const SOLVERS: [&[&str]; 3] = [&[], &["--solver", "minisat"], &["--solver", "clasp"]];

/// What `cspsolve --output json` prints.
#[track_caller]
pub fn solve_to_json(flags: &[&str], problem: &str) -> serde_json::Value {
    let run = run(
        "cspsolve",
        &[&["--output", "json"], flags].concat(),
        problem,
    );
    assert_eq!(run.status, Some(0), "{flags:?}\n{problem}\n{}", run.stderr);
    serde_json::from_str(&run.stdout).unwrap()
}

/// How many random problems a test takes: `NEOTAME_RANDOM_COUNT`, or else its own sample.
pub fn random_count(sample: u64) -> u64 {
    std::env::var("NEOTAME_RANDOM_COUNT").map_or(sample, |count| count.parse().unwrap())
}
