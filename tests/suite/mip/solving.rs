//! `cspsolve --solver highs` and `--solver cbc`.

use fastrand::Rng;

use super::{BEST_KNAPSACK, KNAPSACK, NO_SUBSET, scratch};

const SOLVERS: [&str; 2] = ["./highs", "cbc"];

#[test]
fn their_claims_count_with_small_numbers() {
    // With this constant, every solution is within HiGHS's usual gap.
    let shifted = KNAPSACK.replace("maximize n", "maximize (+ n 7000000000)");
    let scratch = scratch(&[
        ("in.csp", KNAPSACK),
        ("far.csp", &shifted),
        ("no.csp", NO_SUBSET),
    ]);
    for solver in SOLVERS {
        let solve = |rest| scratch.run(&format!("cspsolve --solver {solver} {rest}"));
        let best = format!("{BEST_KNAPSACK}s OPTIMUM FOUND\n");
        assert!(solve("in.csp").success().ends_with(&best));
        let best = best.replace("o 20", "o 7000000020");
        assert!(solve("far.csp").success().ends_with(&best));
        assert_eq!(solve("--no-presolve no.csp").success(), "s UNSATISFIABLE\n");
        let explained = solve("--explain no.csp");
        assert!(explained.stderr.contains("no.csp:2"), "{explained:?}");
        assert_eq!(scratch.list("tmp"), [""; 0]);
    }
}

#[test]
fn their_claims_do_not_count_with_large_numbers() {
    let large = KNAPSACK
        .replace("31 a", "31000001 a")
        .replace("107", "31000099");
    let none = NO_SUBSET
        .replace("13 a", "13000001 a")
        .replace("57", "13000058");
    let scratch = scratch(&[("in.csp", &large), ("no.csp", &none)]);
    for solver in SOLVERS {
        for (problem, ending) in [("in.csp", "a n\t22\na\n"), ("no.csp", "s UNKNOWN\n")] {
            let run = scratch.run(&format!(
                "cspsolve --no-presolve --solver {solver} {problem}"
            ));
            assert!(run.stderr.contains("tolerances"), "{run:?}");
            assert!(run.stdout.ends_with(ending), "{run:?}");
        }
    }
}

/// A market split problem, which has solutions at once, and no proof for years.
fn endless() -> String {
    let mut rng = Rng::with_seed(1);
    let mut text = String::from_iter((0..70).map(|at| format!("(int x{at} 0 1)")));
    for row in 0..8 {
        let terms = (0..70).map(|at| format!(" (* {} x{at})", rng.u8(..100)));
        let sum = String::from_iter(terms);
        text += &format!("(int s{row} 0 1700) (= (+ s{row}{sum}) 1700)\n");
    }
    text + "(objective minimize (+ s0 s1 s2 s3 s4 s5 s6 s7))"
}

#[test]
fn a_solution_survives_a_signal() {
    let scratch = scratch(&[("in.csp", &endless())]);
    for solver in SOLVERS {
        let line = format!(
            "cspsolve --solver {solver} --timeout 120 in.csp > out & job=$!
            until grep -qs '^[sc] ' out; do sleep 0.05; done; kill $job; wait $job"
        );
        assert_eq!(scratch.run(&line).status, Some(143));
        let answer = scratch.read("out");
        assert!(answer.starts_with("s SATISFIABLE\no ") && answer.ends_with("\na\n"));
        assert_eq!(scratch.list("tmp"), [""; 0]);
        std::fs::remove_file(scratch.path("out")).unwrap();
    }
}

#[test]
fn cbc_is_told_to_stop_before_the_time_out() {
    let scratch = scratch(&[("in.csp", &endless())]);
    scratch.script(
        "cbc",
        "echo \"$@\" >> calls; case $* in *seconds*) exit 3; esac; exec cbc \"$@\"",
    );
    let run = scratch.run("cspsolve --solver ./cbc --timeout 1000 in.csp");
    assert!(run.stdout.starts_with("s SATISFIABLE\no "), "{run:?}");
    assert!(run.stderr.contains("exit status 3"), "{run:?}");
    let calls = scratch.read("calls");
    let seconds = calls
        .split(' ')
        .skip_while(|&word| word != "seconds")
        .nth(1);
    assert!((500.0..1000.0).contains(&seconds.unwrap().parse::<f64>().unwrap()));
}

#[test]
fn a_claim_against_the_solvers_own_solution_does_not_count() {
    let scratch = scratch(&[("in.csp", KNAPSACK)]);
    let denial = "printf '# Columns 1\\nb 1\\n'; printf 'Model status\\nInfeasible\\n' > \"$5\"";
    scratch.script("highs", denial);
    let answer = scratch.run("cspsolve --solver ./highs in.csp").success();
    assert!(answer.starts_with("s SATISFIABLE\no 11\n") && answer.ends_with("\na\n"));
}

#[test]
fn what_they_cannot_do_gets_a_message() {
    let scratch = scratch(&[
        ("in.csp", KNAPSACK),
        ("keys.csp", "(bool p) (bool q) (or p q)\n#p\n"),
    ]);
    for (flags, cause) in [
        ("--all in.csp", "one best solution"),
        ("--solutions 2 in.csp", "one best solution"),
        ("keys.csp", "one best solution"),
        ("-sat kept.cnf in.csp", "csp2mip"),
    ] {
        scratch.fails(&format!("cspsolve --solver cbc {flags}"), &[cause]);
    }
    scratch.fails("cspsolve --solver 'cbc %s solve' in.csp", &["%s"]);
    scratch.script("cbc", "echo no licence");
    scratch.fails(
        "cspsolve --solver ./cbc in.csp",
        &["no solution file", "no licence"],
    );
}
