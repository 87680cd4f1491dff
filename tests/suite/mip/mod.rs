//! `csp2mip`, and the way back from MIP solvers. `random.rs` compares them with brute force.

mod answers;
mod files;
mod numbers;
mod solving;

use crate::support::mip::HIGHS_SCRIPT;
use crate::support::scratch::Scratch;

const KNAPSACK: &str = "(int a 0 1) (int b 0 1) (int c 0 1) (int d 0 1) (int n 0 1000)
    (<= (+ (* 31 a) (* 47 b) (* 59 c) (* 23 d)) 107) (= n (+ (* 5 a) (* 8 b) (* 9 c) (* 2 d) 3))
    (objective maximize n)";

const BEST_KNAPSACK: &str = "o 20\na a\t0\na b\t1\na c\t1\na d\t0\na n\t20\na\n";

/// It has no solution, which takes more than presolve to see.
const NO_SUBSET: &str = "(int a 0 1) (int b 0 1) (int c 0 1) (int d 0 1) (int e 0 1) (int f 0 1)
    (= (+ (* 13 a) (* 17 b) (* 19 c) (* 23 d) (* 29 e) (* 31 f)) 57)";

/// It has these files, and the command `./highs`.
fn scratch(files: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::with(files);
    scratch.script("highs", &format!("exec python3 '{HIGHS_SCRIPT}' \"$@\""));
    scratch
}

/// What `cspdecode` prints for `in.csp`, after each solver on each format.
fn round_trips(scratch: &Scratch, flags: &str) -> Vec<String> {
    let mut answers = Vec::new();
    for format in ["lp", "mps"] {
        for solver in [
            "./highs $file --solution_file answer",
            "cbc $file solve solution answer",
        ] {
            let line = format!(
                "file=in.{format}; rm -f answer; csp2mip {flags} --format {format} in.csp -o $file &&
                {solver} > log && cspdecode {flags} --format {format} in.csp answer"
            );
            answers.push(scratch.run(&line).success());
        }
    }
    answers
}
