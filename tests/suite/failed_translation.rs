//! Whatever makes a translator fail, the solver that reads its output fails too.

use std::io::{Read, Write};
use std::process::Stdio;

use crate::support::scratch::{Scratch, signal};
use crate::support::solver;

/// Each format's translator, and the solvers that read it.
const ROUTES: [(&str, &[&str]); 8] = [
    (
        "csp2cnf",
        &["minisat", "picosat", "cryptominisat5", "cadical", "clasp"],
    ),
    ("csp2cnf --format wcnf", &["rc2.py"]),
    ("csp2cnf --format wcnf-legacy", &["clasp"]),
    ("csp2cnf --format opb", &["clasp"]),
    ("csp2asp", &["clingo"]),
    ("csp2asp --encoding dedicated", &["clingo"]),
    (
        "csp2asp --format aspif",
        &["clasp", "clingo", "clingo --mode=clasp"],
    ),
    ("csp2asp --format lparse", &["clasp", "clingo --mode=clasp"]),
];

fn scratch() -> Scratch {
    // In every format, it is larger than a pipe's buffer.
    let large = (0..4000).map(|i| format!("(int x{i} 0 9) (int y{i} 0 9) (< x{i} y{i})\n"));
    Scratch::with(&[
        ("typo.csp", "(int x 1 3) (> y 1)"),
        ("empty.csp", "; nothing\n"),
        ("in.csp", "(int x 1 3) (int y 1 3) (< x y)"),
        ("large.csp", &String::from_iter(large)),
    ])
}

/// picosat exits with 0 after an error, so its words count too.
#[track_caller]
fn assert_refused(scratch: &Scratch, solvers: &[&str], output: &[u8], case: &str) {
    for name in solvers {
        // RC2 takes only a file, and knows the format by its name.
        let line = match *name {
            "rc2.py" => "cat > tmp/in.wcnf; timeout 60 rc2.py tmp/in.wcnf".to_owned(),
            _ => format!("timeout 60 {name}"),
        };
        let run = solver::run_command(&mut scratch.command(&line), output);
        let is_error = match run.status {
            Some(0) => *name == "picosat" && run.stdout.starts_with("<stdin>:"),
            status => matches!(status, Some(1 | 3 | 65 | 128 | 255)),
        };
        let claims = ["SATISFIABLE", "OPTIMUM"]
            .iter()
            .any(|word| run.stdout.contains(word));
        assert!(is_error && !claims, "{case} | {name}: {run:?}");
    }
}

#[test]
fn a_failure_before_the_output() {
    let scratch = scratch();
    for (translator, solvers) in ROUTES {
        for (arguments, status) in [
            ("typo.csp", 1),
            ("empty.csp", 1),
            ("absent.csp", 1),
            ("--max-output 9 in.csp", 1),
            ("--no-such-flag in.csp", 2),
            ("--map - in.csp", 2),
        ] {
            let line = format!("{translator} {arguments}");
            let run = scratch.run(&line);
            assert_eq!(run.status, Some(status), "{line}");
            assert_refused(&scratch, solvers, run.stdout.as_bytes(), &line);
        }
    }
}

#[test]
fn a_signal_while_reading() {
    let scratch = scratch();
    for (translator, solvers) in ROUTES {
        for number in [libc::SIGTERM, libc::SIGKILL] {
            let mut command = scratch.command(&format!("exec {translator}"));
            command.stdin(Stdio::piped()).stdout(Stdio::piped());
            let mut child = command.spawn().unwrap();
            // Once it takes more than a pipe holds, it is past opening its output.
            let mut stdin = child.stdin.take().unwrap();
            stdin.write_all(&vec![b'\n'; 1 << 21]).unwrap();
            signal(&child, number);
            let output = child.wait_with_output().unwrap();
            assert!(!output.status.success());
            assert_refused(&scratch, solvers, &output.stdout, translator);
        }
    }
}

#[test]
fn a_signal_while_writing() {
    let scratch = scratch();
    for (translator, solvers) in ROUTES {
        let mut command = scratch.command(&format!("exec {translator} large.csp"));
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let (mut stdout, mut output) = (child.stdout.take().unwrap(), vec![0; 100]);
        stdout.read_exact(&mut output).unwrap();
        signal(&child, libc::SIGTERM);
        stdout.read_to_end(&mut output).unwrap();
        // The translator may get to its end before it notices the signal.
        if child.wait().unwrap().success() {
            assert_eq!(
                output,
                scratch
                    .run(&format!("{translator} large.csp"))
                    .stdout
                    .as_bytes()
            );
        } else {
            assert_refused(&scratch, solvers, &output, translator);
        }
    }
}

#[test]
fn a_failure_while_writing() {
    let scratch = scratch();
    for (translator, solvers) in ROUTES {
        let line = format!("ulimit -f 8; {translator} large.csp > out");
        scratch.fails(&line, &["cannot write"]);
        assert_refused(&scratch, solvers, scratch.read("out").as_bytes(), &line);
    }
}

/// A signal may cut the output anywhere but in the header, which is written in one piece.
#[test]
fn the_last_line_spoils_a_formula_wherever_it_is_cut() {
    let scratch = scratch();
    let whole = scratch.run("csp2cnf in.csp").success();
    let spoiled = scratch.run("csp2cnf --map /dev/full in.csp").stdout;
    let line = spoiled.strip_prefix('p').unwrap();
    for end in [1]
        .into_iter()
        .chain(whole.find('\n').unwrap() + 1..=whole.len())
    {
        let output = format!("{}{line}", &whole[..end]);
        assert_refused(&scratch, ROUTES[0].1, output.as_bytes(), &output);
    }
}

#[test]
fn a_stream_that_is_named_is_spoiled_and_nothing_else_is() {
    let scratch = scratch();
    let line = "mkfifo pipe; csp2cnf absent.csp -o pipe > rest & cat pipe; wait";
    assert_eq!(scratch.run(line).stdout, "error: translation failed\n");
    assert_eq!(scratch.read("rest"), "");
    let problem = scratch.read("in.csp");
    for line in [
        "csp2cnf --no-such-flag in.csp",
        "csp2cnf --no-such-flag < in.csp",
    ] {
        assert_eq!(scratch.run(&format!("{line} >> in.csp")).status, Some(2));
        assert_eq!(scratch.read("in.csp"), problem);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_end_of_memory_is_an_ordinary_failure() {
    let scratch = scratch();
    let vast = "echo '(int x 0 9000000) (int y 0 9000000) (< x y)'";
    let small = "ulimit -v 150000; csp2cnf in.csp | cadical | cspdecode in.csp";
    assert!(scratch.run(small).success().starts_with("s SATISFIABLE"));
    let before = scratch.list(".");
    for command in ["csp2cnf", "csp2asp --format aspif"] {
        let line =
            format!("ulimit -v 150000; {vast} | {command} --int-encoding order --max-output 9T");
        scratch.fails(&line, &["memory"]);
        scratch.fails(&format!("{line} -o new --map map"), &["memory"]);
        assert_eq!(scratch.list("."), before);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_tight_cap_gives_an_answer_or_a_plain_error() {
    let scratch = scratch();
    for megabytes in (80..=200).step_by(10) {
        let run = scratch.run(&format!("ulimit -v {megabytes}000; cspsolve in.csp"));
        assert!(!run.stderr.contains("panicked"), "{}", run.stderr);
        assert!(
            run.status == Some(0) || run.status == Some(1) && megabytes < 200,
            "{run:?}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn many_threads_fit_under_a_cap() {
    // A Golomb ruler of 11 marks outlasts the work that is done before the threads start.
    let names = Vec::from_iter((0..11).map(|i| format!("x{i}")));
    let mut problem = String::from_iter(names.iter().map(|name| format!("(int {name} 0 200)")));
    let mut distances = Vec::new();
    for (index, name) in names.iter().enumerate().skip(1) {
        problem += &format!("(< {} {name})", names[index - 1]);
        distances.extend(
            names[..index]
                .iter()
                .map(|other| format!("(- {name} {other})")),
        );
    }
    problem += &format!(
        "(alldifferent {}) (objective minimize x10)",
        distances.join(" ")
    );
    let scratch = Scratch::with(&[("ruler.csp", &problem)]);
    let run = scratch.run("ulimit -v 4000000; cspsolve --threads 12 --timeout 4 ruler.csp");
    assert!(!run.success().contains("ERROR"));
}
