//! The MIP solvers: CBC as a command, and HiGHS in one Python process for any number of programs.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use neotame::Format;

use super::scratch::Scratch;
use super::solver;

pub const HIGHS_SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/support/highs.py");

const MISSING: &str = "HiGHS is needed: `python3 -m pip install highspy`";

#[derive(Clone, Copy, Debug)]
pub enum MipSolver {
    Highs,
    Cbc,
}

pub struct MipSolvers {
    highs: Child,
    replies: BufReader<ChildStdout>,
    scratch: Scratch,
}

impl MipSolvers {
    pub fn start() -> Self {
        let mut command = Command::new("python3");
        command.arg(HIGHS_SCRIPT);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut highs = command.spawn().expect(MISSING);
        Self {
            replies: BufReader::new(highs.stdout.take().unwrap()),
            highs,
            scratch: Scratch::with(&[("options", "mip_rel_gap = 0\nthreads = 1\n")]),
        }
    }

    /// The solution file, for a gap of zero. It is empty if the solver wrote none.
    pub fn solve(&mut self, solver: MipSolver, format: Format, program: &str) -> String {
        let name = match format {
            Format::Lp => "in.lp",
            _ => "in.mps",
        };
        let path = |name| self.scratch.path(name).to_str().unwrap().to_owned();
        let [input, options, answer] = [name, "options", "answer"].map(path);
        fs::write(&input, program).unwrap();
        fs::write(&answer, "").unwrap();
        match solver {
            MipSolver::Highs => {
                let words = [
                    &input,
                    "--options_file",
                    &options,
                    "--solution_file",
                    &answer,
                ];
                let stdin = self.highs.stdin.as_mut().unwrap();
                writeln!(stdin, "{}", words.join("\t")).expect(MISSING);
                let mut reply = String::new();
                while !reply.ends_with("done\n") {
                    assert!(self.replies.read_line(&mut reply).unwrap() > 0, "{MISSING}");
                }
            }
            MipSolver::Cbc => {
                solver::run("cbc", &[&input, "solve", "solution", &answer], "");
            }
        }
        self.scratch.read("answer")
    }
}

impl Drop for MipSolvers {
    fn drop(&mut self) {
        drop(self.highs.stdin.take());
        drop(self.highs.wait());
    }
}
