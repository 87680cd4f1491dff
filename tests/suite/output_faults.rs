//! Files appear whole or not at all, whatever goes wrong on the way.

use std::process::Stdio;

use crate::support::scratch::{Scratch, signal};

/// Its CNF is larger than any pipe's buffer.
const LARGE: &str = "(int x 0 60000) (int y 0 60000) (< x y)";
const SMALL: &str = "(int x 1 3) (bool b) (or b (= x 2))";

fn scratch() -> Scratch {
    Scratch::with(&[
        ("bad.csp", "(int x"),
        ("in.csp", SMALL),
        ("large.csp", LARGE),
        ("old", "older"),
    ])
}

#[track_caller]
fn assert_untouched(scratch: &Scratch) {
    assert_eq!(
        scratch.list("."),
        ["bad.csp", "in.csp", "large.csp", "old", "tmp"]
    );
    assert_eq!(
        (&*scratch.read("old"), &*scratch.read("in.csp")),
        ("older", SMALL)
    );
}

#[test]
fn a_file_has_what_standard_output_would() {
    let scratch = scratch();
    for (command, flag) in [
        ("csp2cnf in.csp", "-o"),
        ("csp2asp in.csp", "-o"),
        ("csp2asp --print-encoding dedicated", "-o"),
        ("csp2cnf in.csp | cadical | cspdecode in.csp", "-o"),
        ("cspsolve in.csp", "--output-file"),
    ] {
        assert_eq!(scratch.run(&format!("{command} {flag} old")).success(), "");
        assert_eq!(scratch.read("old"), scratch.run(command).success());
    }
}

#[test]
fn a_failure_leaves_older_files_and_makes_no_new_one() {
    let scratch = scratch();
    for line in [
        "csp2cnf bad.csp -o old --map new",
        "csp2asp --format aspif bad.csp -o new --map old",
        "csp2cnf in.csp -o old --map absent/map",
        "csp2cnf in.csp -o absent/out --map old",
        "csp2cnf in.csp -o old --max-output 5",
        "cspdecode in.csp -o old",
        "cspsolve bad.csp --output-file old -sat new",
    ] {
        scratch.fails(line, &["error"]);
        assert_untouched(&scratch);
    }
}

#[test]
fn a_full_disk_is_an_error() {
    let scratch = scratch();
    let limited = "ulimit -f 4; csp2cnf --int-encoding order large.csp -o old";
    scratch.fails(limited, &["cannot write `old`"]);
    if cfg!(target_os = "linux") {
        for line in [
            "csp2cnf in.csp -o /dev/full --map old",
            "csp2cnf in.csp -o old --map /dev/full",
            "csp2asp in.csp > /dev/full",
            "csp2asp --help > /dev/full",
            "cspsolve --version > /dev/full",
            "echo s UNKNOWN | cspdecode in.csp > /dev/full",
            "cspsolve in.csp > /dev/full",
        ] {
            scratch.fails(line, &["cannot write", "No space left"]);
        }
    }
    assert_untouched(&scratch);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let scratch = scratch();
    for command in [
        "csp2cnf --int-encoding order",
        "cspsolve --all --solver clasp",
    ] {
        let run = scratch.run(&format!("set -o pipefail; {command} large.csp | head -n 1"));
        assert_eq!((run.status, &*run.stderr), (Some(0), ""));
    }
    assert!(scratch.list("tmp").is_empty());
}

#[test]
fn writing_over_the_input_is_refused_under_any_name() {
    let scratch = scratch();
    scratch
        .run("ln -s ../in.csp tmp/soft && ln in.csp tmp/hard")
        .success();
    for line in [
        "csp2cnf in.csp -o in.csp",
        "csp2cnf in.csp -o tmp/soft",
        "csp2asp in.csp -o tmp/hard",
        "csp2cnf in.csp --map ./in.csp",
        "csp2cnf -o in.csp < in.csp",
        "csp2cnf in.csp >> in.csp",
        "csp2cnf in.csp -o new --map tmp/../new",
        "cspdecode in.csp old -o old",
        "cspsolve in.csp --output-file in.csp",
        "cspsolve in.csp -sat in.csp",
        "cspsolve in.csp -out in.csp",
    ] {
        scratch.fails(line, &["refusing to write over"]);
        assert_untouched(&scratch);
    }
}

#[test]
fn no_output_replaces_a_problem() {
    let xml = "<instance format='XCSP3'><variables><var id='x'>1</var></variables></instance>";
    let json = r#"{"variables":{},"constraints":[],"solve":{"method":"satisfy"}}"#;
    let scratch = Scratch::with(&[
        ("in.csp", SMALL),
        ("a.csp", SMALL),
        ("a.FZN", "solve satisfy;"),
        ("a.xml", xml),
        ("a.json", json),
        ("typo.json", &json[..40]),
    ]);
    scratch
        .run("gzip -k a.csp a.xml a.json && ln -s a.csp link")
        .success();
    for name in [
        "a.csp",
        "a.FZN",
        "a.xml",
        "a.json",
        "typo.json",
        "a.csp.gz",
        "a.xml.gz",
        "a.json.gz",
        "link",
    ] {
        let before = std::fs::read(scratch.path(name)).unwrap();
        for line in [
            "csp2cnf in.csp -o",
            "csp2cnf < /dev/null -o",
            "csp2asp --print-encoding dedicated -o",
            "csp2cnf in.csp --map",
            "cspdecode in.csp -o",
            "cspsolve in.csp -sat",
            "cspsolve in.csp -out",
            "cspsolve in.csp --output-file",
        ] {
            scratch.fails(&format!("{line} {name}"), &["it is a problem file"]);
            assert_eq!(std::fs::read(scratch.path(name)).unwrap(), before);
        }
    }
    let line = "csp2cnf in.csp --map map.json && cspsolve in.csp --output xcsp3 --output-file answer.xml \
        && cspsolve in.csp --output json --output-file answer.json";
    scratch.run(&format!("{line} && {line}")).success();
}

#[test]
fn devices_pipes_and_links_stay_what_they_are() {
    let scratch = scratch();
    let cnf = scratch.run("csp2cnf in.csp").success();
    for line in [
        "csp2cnf in.csp -o /dev/null --map /dev/null && test -c /dev/null && csp2cnf in.csp -o -",
        "mkfifo pipe && { csp2cnf in.csp -o pipe & cat pipe; } && test -p pipe",
        "ln -s old link && csp2cnf in.csp -o link && test -L link && cat old",
        "echo first > log && csp2cnf in.csp -o /dev/stdout >> log && tail -n +2 log",
    ] {
        assert_eq!(scratch.run(line).success(), cnf, "{line}");
    }
}

#[test]
fn permissions_are_those_of_the_older_file_or_the_umask() {
    let line =
        "umask 027; chmod 604 old; csp2cnf in.csp -o old --map new; ls -l new old | cut -c-10";
    assert_eq!(scratch().run(line).success(), "-rw-r-----\n-rw----r--\n");
}

#[test]
fn a_signal_leaves_no_unfinished_file() {
    let scratch = scratch();
    let mut command = scratch.command("exec csp2cnf -o old --map new");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    // Once it takes more than a pipe holds, it is past opening its outputs.
    let mut stdin = child.stdin.take().unwrap();
    std::io::Write::write_all(&mut stdin, &vec![b'\n'; 1 << 21]).unwrap();
    signal(&child, libc::SIGKILL);
    assert!(!child.wait().unwrap().success());
    assert_untouched(&scratch);
}
