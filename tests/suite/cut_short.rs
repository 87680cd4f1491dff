//! A run that ends early keeps its best solution, and never passes for a complete one.

use serde_json::{Value, json};

use crate::support::scratch::Scratch;

const COSTLY: &str =
    "(int x 10 50) (int y 0 50) (>= (+ x y) 30) (objective minimize (+ (* 2 x) y))";

/// It gives two solutions of [`COSTLY`], and then does something else.
fn after_two_answers(then: &str) -> Scratch {
    let scratch = Scratch::with(&[("in.csp", COSTLY), ("best", "older")]);
    let answers = "echo 'value(x,40) value(y,0)'; echo 'value(x,30) value(y,1)'";
    scratch.script("clasp", &format!("{answers}; {then}"));
    scratch
}

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|error| panic!("{error}: {text}"))
}

#[track_caller]
fn assert_the_best_is_kept(scratch: &Scratch, command: &str, said: &str) {
    for (flags, whole) in [
        ("--output sugar", "o 61\na x\t30\na y\t1\na\nc ERROR "),
        (
            "--best",
            "s SATISFIABLE\no 61\na x\t30\na y\t1\na\nc ERROR ",
        ),
        ("-competition", "o 61\nv 30 1\nc ERROR "),
        (
            "--output json",
            "{\"x\":30,\"y\":1}}\n],\"status\":\"SATISFIABLE\",\"bound\":20,\"complete\":false}\n",
        ),
        (
            "--output xcsp3",
            "<values> 30 1 </values>\n</instantiation>\n",
        ),
        (
            "--output competition",
            "s SATISFIABLE\nv <instantiation type=\"solution\" cost=\"61\">",
        ),
    ] {
        let line = format!("{command} --solver ./clasp {flags} in.csp");
        let run = scratch.run(&line);
        assert_eq!(run.status, Some(1), "{line}: {}", run.stderr);
        assert!(run.stdout.contains(whole), "{line}: {}", run.stdout);
        assert!(run.stderr.contains(said), "{line}: {}", run.stderr);
        assert_eq!(
            scratch.run(&format!("{line} --output-file best")).status,
            Some(1)
        );
        assert_eq!(scratch.read("best"), run.stdout);
        assert_eq!(scratch.list("."), ["best", "clasp", "in.csp", "tmp"]);
        assert!(scratch.list("tmp").is_empty());
    }
}

#[test]
fn the_best_solution_outlives_the_solver() {
    assert_the_best_is_kept(&after_two_answers("kill -KILL $$"), "cspsolve", "SIGKILL");
}

#[test]
#[cfg(target_os = "linux")]
fn the_best_solution_outlives_the_memory() {
    // A line without an end fills any memory.
    let scratch = after_two_answers("exec cat /dev/zero");
    for command in [
        "ulimit -v 150000; cspsolve --max-nesting 100",
        "cspsolve -memlimit 40",
    ] {
        assert_the_best_is_kept(&scratch, command, "memory");
    }
}

#[test]
fn a_failure_does_not_pass_for_a_solution() {
    let scratch = Scratch::with(&[("in.csp", "(bool b)"), ("bad.csp", "\n(> UNSATISFIABLE 1)")]);
    for (line, said) in [
        ("cspsolve /dev/stdin < bad.csp", "line 2: "),
        ("cspsolve absent.csp", "absent.csp"),
        ("cspsolve --solver absent in.csp", "`absent`"),
        ("cspsolve --solver false in.csp", "exit status 1"),
        ("cspsolve --output-file new bad.csp", "line 2: "),
    ] {
        let run = scratch.run(line);
        let (error, rest) = run.stdout.split_once('\n').unwrap();
        assert!(
            error.starts_with("c ERROR ") && error.contains(said),
            "{error}"
        );
        assert!(!error.contains("UNSATISFIABLE") && run.stderr.starts_with("error"));
        assert_eq!((run.status, rest), (Some(1), "s UNKNOWN\n"));
    }
    for command in [
        "cspsolve --output json",
        "cspsolve --output xcsp3",
        "cspdecode",
    ] {
        let run = scratch.run(&format!("{command} bad.csp"));
        assert_eq!((run.status, &*run.stdout), (Some(1), ""), "{command}");
    }
    assert_eq!(scratch.run("cspsolve in.csp >> in.csp").status, Some(1));
    assert_eq!(scratch.read("in.csp"), "(bool b)");
}

#[test]
fn an_enumeration_says_whether_it_is_complete() {
    let scratch = Scratch::with(&[
        ("in.csp", "(int x 1 9)"),
        (
            "vast.csp",
            "(int x 1 60) (int y 1 60) (int z 1 60) (int w 1 60) (int v 1 60)",
        ),
    ]);
    scratch.script(
        "weary",
        "test -e once && exec echo c UNKNOWN; touch once; exec cadical \"$1\"",
    );
    let clasp = "csp2asp --format aspif in.csp | clasp";
    let decode = "cspdecode --models exact in.csp";
    for (line, complete, warns) in [
        (
            "cspsolve --all --solver clasp in.csp".to_owned(),
            true,
            false,
        ),
        ("cspsolve --all --solver cadical in.csp".into(), true, false),
        ("cspsolve --solutions 20 in.csp".into(), true, false),
        ("cspsolve --solutions 2 in.csp".into(), false, false),
        (
            "cspsolve --solutions 2 --solver cadical in.csp".into(),
            false,
            false,
        ),
        ("cspsolve --all --solver ./weary in.csp".into(), false, true),
        (format!("{clasp} 0 | {decode}"), true, false),
        (format!("{clasp} 0 --outf=2 | {decode}"), true, false),
        (format!("{clasp} 1 | {decode}"), false, false),
        (format!("{clasp} 3 | {decode}"), false, true),
        (format!("{clasp} 3 --outf=2 | {decode}"), false, true),
        (format!("{clasp} 0 | head | {decode}"), false, true),
        (
            format!("csp2cnf --models exact in.csp | picosat --all | {decode}"),
            true,
            false,
        ),
    ] {
        let run = scratch.run(&format!("{line} --output json"));
        assert_eq!(run.stderr.contains("cut short"), warns, "{line}");
        let answer = run.success();
        assert!(
            answer.ends_with(&format!(",\"complete\":{complete}}}\n")),
            "{line}"
        );
        assert_eq!(
            parse(&answer)["solutions"].as_array().unwrap().len() == 9,
            complete
        );
    }
    // However slow the machine, some time-out is long enough for the first answer.
    let runs = (0..10).map(|power| {
        let seconds = 0.25 * f64::from(1 << power);
        scratch.run(&format!(
            "cspsolve --all --timeout {seconds} vast.csp | tail -n 2"
        ))
    });
    let run = { runs }
        .find(|run| run.stdout == "a\nc INCOMPLETE\n")
        .unwrap();
    assert!(run.stderr.contains("cut short"));
}

#[test]
fn a_search_that_gives_up_reports_its_bound() {
    for (objective, bound) in [("minimize (+ x y)", 10), ("maximize (- 7 x y)", -3)] {
        let problem = format!("(int x 10 50) (int y 0 50) (>= (+ x y) 30) (objective {objective})");
        let scratch = Scratch::with(&[("in.csp", &problem)]);
        scratch.script(
            "weary",
            "test -e once && exec echo c UNKNOWN; touch once; exec cadical \"$1\"",
        );
        let run = |style: &str| {
            scratch.run(&format!(
                "rm -f once; cspsolve --no-presolve --solver ./weary --output {style} in.csp"
            ))
        };
        let answer = parse(&run("json").success());
        assert_eq!(
            (&answer["bound"], &answer["complete"]),
            (&json!(bound), &json!(false))
        );
        let line = format!("c bound {bound}\n");
        assert!(run("competition").success().contains(&line));
        let sugar = run("sugar");
        assert!(sugar.stderr == line && sugar.stdout.ends_with("\na\n"));
        let finished = parse(&scratch.run("cspsolve --output json in.csp").success());
        assert_eq!(
            (finished.get("bound"), &finished["complete"]),
            (None, &json!(true))
        );
    }
}

#[test]
fn a_gap_stops_the_search_once_it_is_proven() {
    for (objective, optimum) in [("minimize (+ x y)", 3000), ("maximize (- 0 x y)", -3000)] {
        let problem =
            format!("(int x 0 5000) (int y 0 5000) (>= (+ x y) 3000) (objective {objective})");
        let scratch = Scratch::with(&[("in.csp", &problem)]);
        let solve = |gap: &str| {
            let flags = "--no-presolve --int-encoding log --solver cadical --best --output json";
            parse(
                &scratch
                    .run(&format!("cspsolve {flags} --gap {gap} in.csp"))
                    .success(),
            )
        };
        for gap in ["400", "10%"] {
            let answer = solve(gap);
            let best = answer["solutions"][0]["objective"].as_i64().unwrap();
            let bound = answer["bound"].as_i64().unwrap();
            let most = if gap == "400" { 400 } else { best.abs() / 10 };
            assert!((best.min(bound)..=best.max(bound)).contains(&optimum));
            assert!((best - bound).abs() <= most && answer["status"] == "SATISFIABLE");
        }
        assert_eq!(solve("0")["status"], "OPTIMUM FOUND");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_a_live_line_that_is_erased_at_the_end() {
    let scratch = Scratch::with(&[("in.csp", COSTLY)]);
    let wait =
        "for _ in $(seq 1200); do grep -q gap screen && break; sleep 0.1; done; echo c UNKNOWN";
    scratch.script(
        "weary",
        &format!("if test -e once; then {wait}; else touch once; cadical \"$1\"; fi"),
    );
    let command = "cspsolve --no-presolve --solver ./weary in.csp > answer";
    let screen = scratch
        .run(&format!("TERM=xterm script -qfc '{command}' screen"))
        .success();
    let answer = scratch.read("answer");
    let best = answer
        .lines()
        .find_map(|line| line.strip_prefix("o "))
        .unwrap();
    assert!(
        screen.contains(&format!(" s  best {best}  bound 20  gap ")),
        "{screen:?}"
    );
    assert!(screen.ends_with("\r\x1b[Kc bound 20\r\n"), "{screen:?}");
}
