//! `cspsolve` with stand-in solvers that fail, hang or lie.

use std::process::{Child, Stdio};

use crate::support::scratch::{Scratch, signal, wait_until};

const PROBLEM: &str =
    "(int x 0 50) (int y 0 50)\n(= (+ (* 3 x) (* 2 y)) 101)\n(objective minimize (* x y))";

/// Hangs, with a child of its own, once it has noted both process ids.
const HANG: &str = "sleep 600 & echo $$ $! > ids.new; mv ids.new ids; wait";

/// A solver that answers its first call truly, and then does something else.
fn after_one_answer(then: &str) -> String {
    format!("if [ ! -e first ]; then cadical \"$1\" > first; cat first; exit 10; fi; {then}")
}

fn scratch(name: &str, body: &str) -> Scratch {
    let scratch = Scratch::with(&[("in.csp", PROBLEM)]);
    scratch.script(name, body);
    scratch
}

#[track_caller]
fn assert_nothing_is_left(scratch: &Scratch) {
    assert_eq!(scratch.list("tmp"), [""; 0]);
    if scratch.path("ids").exists() {
        assert_ended(scratch);
    }
}

/// A process that has ended but waits to be reaped counts as ended.
#[track_caller]
fn assert_ended(scratch: &Scratch) {
    for id in scratch.read("ids").split_whitespace() {
        let state = || std::fs::read_to_string(format!("/proc/{id}/stat")).unwrap_or_default();
        wait_until(|| state().is_empty() || state().contains(") Z "));
    }
}

fn start(scratch: &Scratch, flags: &str) -> Child {
    let mut command = scratch.command(&format!("exec cspsolve {flags} in.csp"));
    let child = command.stdout(Stdio::piped()).spawn().unwrap();
    wait_until(|| scratch.path("ids").exists());
    child
}

#[test]
fn a_faulty_solver_is_named() {
    let all_false =
        "echo s SATISFIABLE; echo v $(seq -f -%g $(awk '/^p cnf/ {print $3}' \"$1\")) 0";
    for (body, said) in [
        ("echo out of memory >&2; exit 3", "it said: out of memory"),
        ("kill -SEGV $$", "SIGSEGV"),
        ("kill -KILL $$", "SIGKILL"),
        ("echo s UNSATISFIABLE; kill -KILL $$", "SIGKILL"),
        ("echo s UNSATISFIABLE; exit 1", "exit status 1"),
        ("echo s UNSATISFIABLE; exit 10", "contradicts"),
        ("exit 20", "empty"),
        ("echo lorem ipsum; printf '\\377\\0\\n'", "empty"),
        ("echo s SATISFIABLE; exit 10", "no model"),
        ("echo s SATISFIABLE; echo v 1 2; exit 10", "cut off"),
        ("echo s SATISFIABLE; echo v 0; exit 10", "missing"),
        (&format!("echo v what 0; {HANG}"), "`what`"),
        (all_false, "in.csp:2:1"),
        ("cadical \"$1\"; echo s UNSATISFIABLE", "denied"),
    ] {
        let scratch = scratch("faulty", body);
        let line = "cspsolve --no-presolve --int-encoding order --solver ./faulty in.csp";
        scratch.fails(line, &["the solver `./faulty`", said]);
        assert_nothing_is_left(&scratch);
    }
}

#[test]
fn other_dialects_are_not_trusted_either() {
    for (name, body, said) in [
        ("minisat", "echo UNSAT > \"$2\"; kill -ABRT $$", "SIGABRT"),
        ("minisat", "exit 20", "empty"),
        ("clasp", "echo UNKNOWN; exit 65", "exit status 65"),
        (
            "clasp",
            "echo Answer: 1; echo 'value(x,1) value(y,1)'; exit 10",
            "in.csp:2:1",
        ),
    ] {
        let line = format!("cspsolve --solver ./{name} in.csp");
        scratch(name, body).fails(&line, &[&format!("`./{name}`"), said]);
    }
}

#[test]
fn a_solver_that_cannot_start_is_named() {
    let scratch = Scratch::with(&[("in.csp", PROBLEM), ("plain", "")]);
    for solver in ["absent", "./plain", "\"open"] {
        scratch.fails(&format!("cspsolve --solver '{solver}' in.csp"), &[solver]);
    }
}

#[test]
fn a_fault_after_a_solution_proves_nothing() {
    for (flags, then, said) in [
        ("", "kill -SEGV $$", "SIGSEGV"),
        ("", "cat first; exit 10", "ignores the bound"),
        ("--all", "cat first; exit 10", "repeats"),
    ] {
        let scratch = scratch("faulty", &after_one_answer(then));
        let run = scratch.run(&format!(
            "cspsolve --no-presolve {flags} --solver ./faulty in.csp"
        ));
        assert_eq!(run.status, Some(1), "{then}");
        assert!(
            run.stderr.contains("`./faulty`") && run.stderr.contains(said),
            "{}",
            run.stderr
        );
        let (solutions, error) = run.stdout.split_once("c ERROR ").unwrap();
        assert!(solutions.starts_with("s SATISFIABLE\n") && solutions.ends_with("\na\n"));
        let (error, rest) = error.split_once('\n').unwrap();
        assert!(error.contains(said));
        assert_eq!(
            rest,
            if flags == "--all" {
                "c INCOMPLETE\n"
            } else {
                ""
            }
        );
        assert_nothing_is_left(&scratch);
    }
}

#[test]
fn a_solver_may_give_up() {
    let line = "cspsolve --no-presolve --solver ./weary in.csp";
    assert_eq!(
        scratch("weary", "echo s UNKNOWN").run(line).success(),
        "s UNKNOWN\n"
    );
    let answer = scratch("weary", &after_one_answer("echo s UNKNOWN"))
        .run(line)
        .success();
    assert!(answer.starts_with("s SATISFIABLE\n") && answer.ends_with("\na\n"));
}

#[test]
fn a_solver_that_reaches_its_own_limit_has_not_failed() {
    for body in [
        "echo c UNKNOWN",
        "echo s INDETERMINATE; exit 15",
        "ulimit -c 0; kill -XCPU $$",
    ] {
        let line = "cspsolve --no-presolve --solver ./weary in.csp";
        assert_eq!(scratch("weary", body).run(line).success(), "s UNKNOWN\n");
        let answer = scratch("weary", &after_one_answer(body))
            .run(line)
            .success();
        assert!(answer.starts_with("s SATISFIABLE\n") && answer.ends_with("\na\n"));
    }
    let names = Vec::from_iter((0..12).map(|pigeon| format!("p{pigeon}")));
    let pigeons = String::from_iter(names.iter().enumerate().map(|(position, name)| {
        let apart = names[..position]
            .iter()
            .map(|other| format!("(!= {name} {other})"));
        format!("(int {name} 1 11) {}", String::from_iter(apart))
    }));
    let scratch = Scratch::with(&[("in.csp", &pigeons)]);
    scratch.script("minisat", "echo INDET > \"$2\"");
    for solver in [
        "cadical -c 1",
        "picosat -l 1",
        "clasp --solve-limit=1",
        "./minisat",
        "timeout 0.01 sh -c \"sleep 600\"",
    ] {
        let line = format!("cspsolve --no-presolve --solver '{solver}' in.csp");
        assert_eq!(scratch.run(&line).success(), "s UNKNOWN\n", "{solver}");
    }
}

#[test]
fn what_a_solver_leaves_running_is_ended() {
    let scratch = scratch("untidy", "sleep 600 & echo $! > ids; echo s UNSATISFIABLE");
    assert_eq!(
        scratch.run("cspsolve --solver ./untidy in.csp").success(),
        "s UNSATISFIABLE\n"
    );
    assert_nothing_is_left(&scratch);
}

#[test]
fn a_time_out_is_no_error() {
    let scratch = scratch("slow", &format!("trap '' TERM INT; {HANG}"));
    let answer = scratch
        .run("cspsolve --timeout 0.5 --solver ./slow in.csp")
        .success();
    assert_eq!(answer, "s UNKNOWN\n");
    assert_nothing_is_left(&scratch);
    let unread = "mkfifo pipe; cspsolve --timeout 0.1 --output json 0<> pipe";
    assert_eq!(
        scratch.run(unread).success(),
        "{\"solutions\":[],\"status\":\"UNKNOWN\",\"complete\":false}\n"
    );
}

#[test]
fn a_time_out_keeps_the_best_so_far() {
    let scratch = scratch(
        "clasp",
        &format!("echo Answer: 1; echo 'value(x,3) value(y,46)'; {HANG}"),
    );
    // However slow the machine, some time-out is long enough for the first answer.
    let answers = (0..8).map(|power| {
        let flags = format!("--timeout {} --output xcsp3 --output-file best", 1 << power);
        scratch
            .run(&format!(
                "cspsolve {flags} --solver ./clasp in.csp && cat best"
            ))
            .success()
    });
    let best = { answers }.find(|answer| answer != "s UNKNOWN\n").unwrap();
    assert!(
        best.starts_with("<instantiation type=\"solution\" cost=\"138\">"),
        "{best}"
    );
    assert_nothing_is_left(&scratch);
}

#[test]
fn a_signal_stops_the_solver_and_keeps_the_best_so_far() {
    for (number, status) in [
        (libc::SIGINT, 130),
        (libc::SIGTERM, 143),
        (libc::SIGXCPU, 152),
    ] {
        for (body, start_of_answer) in [
            (HANG, "s UNKNOWN\n"),
            (&after_one_answer(HANG), "s SATISFIABLE\no "),
        ] {
            let scratch = scratch("slow", body);
            let child = start(&scratch, "--no-presolve --solver ./slow");
            signal(&child, number);
            let output = child.wait_with_output().unwrap();
            let answer = String::from_utf8(output.stdout).unwrap();
            assert_eq!(output.status.code(), Some(status));
            assert!(
                answer.starts_with(start_of_answer) && !answer.contains("OPTIMUM"),
                "{answer}"
            );
            assert_nothing_is_left(&scratch);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_solver_does_not_outlive_a_killed_cspsolve() {
    let scratch = scratch("slow", "echo $$ > ids.new; mv ids.new ids; exec sleep 600");
    let mut child = start(&scratch, "--solver ./slow");
    child.kill().unwrap();
    child.wait().unwrap();
    assert_ended(&scratch);
}
