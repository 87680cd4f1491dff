//! The competition's style, `--best`, `--show`, and names that could break a style.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::scratch::{Scratch, signal};

const HOLES: &str = r#"<instance format="XCSP3" type="COP"><variables>
    <var id="cost"> 0..9 </var>
    <array id="x" size="[2]"> 1..3 </array>
    <array id="h" size="[2][2]"><domain for="h[0][1] h[1][0]"> 4 </domain></array>
    </variables><constraints>
    <intension> lt(x[0],x[1]) </intension> <intension> eq(cost,add(x[0],x[1])) </intension>
    <allEqual> h[][] </allEqual>
    </constraints><objectives><maximize> cost </maximize></objectives></instance>"#;

const OPTIMUM: &str = "o 5\ns OPTIMUM FOUND\nv <instantiation type=\"optimum\" cost=\"5\"> \
    <list> cost x[] h[][] </list> <values> 5 2 3 * 4 4 * </values> </instantiation>\n";

fn scratch() -> Scratch {
    Scratch::with(&[("in.xml", HOLES)])
}

#[test]
fn the_competitions_style_has_one_status_and_whole_arrays() {
    let scratch = scratch();
    for line in [
        "cspsolve",
        "csp2asp --format aspif in.xml | clasp | cspdecode",
    ] {
        let answer = scratch
            .run(&format!("{line} --output competition in.xml"))
            .success();
        let before = answer.strip_suffix(OPTIMUM).expect(&answer);
        assert!(before.lines().all(|line| line.starts_with("o ")));
    }
    let all = scratch
        .run("cspsolve --all --output competition in.xml")
        .success();
    assert_eq!(
        all.lines()
            .filter(|line| line.starts_with("v <inst"))
            .count(),
        3
    );
    assert!(
        all.ends_with(">\ns SATISFIABLE\nd FOUND SOLUTIONS 3\n"),
        "{all}"
    );
}

#[test]
fn a_refused_form_is_unsupported_and_a_mistake_is_not() {
    for (from, to, status) in [
        ("<constraints>", "<constraints><stretch/>", "UNSUPPORTED"),
        ("id=\"cost\"", "id=\"cost\" type=\"real\"", "UNSUPPORTED"),
        ("lt(x[0]", "lt(y", "UNKNOWN"),
    ] {
        let scratch = Scratch::with(&[("in.xml", &HOLES.replace(from, to))]);
        for command in ["cspsolve", "cspdecode"] {
            let run = scratch.run(&format!("{command} --output competition in.xml"));
            let (error, rest) = run.stdout.split_once('\n').unwrap();
            assert!(error.starts_with("c ERROR ") && run.stderr.contains("in.xml:"));
            assert_eq!((run.status, rest), (Some(1), &*format!("s {status}\n")));
        }
    }
}

#[test]
fn sigxcpu_gets_the_best_solution_at_once() {
    use std::io::{BufRead, BufReader};
    let scratch = scratch();
    let atoms =
        r#"value(cost,3) value("x[0]",1) value("x[1]",2) value("h[0][1]",4) value("h[1][0]",4)"#;
    scratch.script("clasp", &format!("echo '{atoms}'; exec sleep 600"));
    scratch.run("mkfifo pipe").success();
    for line in [
        "exec cspsolve --solver ./clasp".to_owned(),
        format!("exec 0<> pipe; echo '{atoms}' > pipe; exec cspdecode"),
    ] {
        let mut command = scratch.command(&format!("{line} --output competition in.xml"));
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap())
            .lines()
            .map(Result::unwrap);
        assert_eq!(lines.next().unwrap(), "o 3");
        signal(&child, libc::SIGXCPU);
        let mut lines = lines.filter(|line| line != "c bound 5");
        assert_eq!(lines.next().unwrap(), "s SATISFIABLE");
        assert!(
            lines
                .next()
                .unwrap()
                .contains("<values> 3 1 2 * 4 4 * </values>")
        );
        assert_eq!(child.wait().unwrap().code(), Some(128 + libc::SIGXCPU));
    }
}

#[test]
fn pycsp3_reads_the_competitions_style() {
    for (scenario, answer) in [
        (
            "optimum",
            json!({"status": "OPTIMUM", "bound": 21, "values": [2, 3, 4]}),
        ),
        (
            "enumeration",
            json!({"status": "SAT", "count": 6, "values": [1, 1, 1, 2, 2, 3]}),
        ),
        ("unsatisfiable", json!({"status": "UNSAT"})),
        (
            "holes",
            json!({"status": "SAT", "values": [[null, 1, 2], [3, 4, null]]}),
        ),
    ] {
        let scratch = Scratch::with(&[("client.py", include_str!("../support/pycsp3_client.py"))]);
        scratch
            .run(&format!("SCENARIO={scenario} python3 client.py"))
            .success();
        let found: Value = serde_json::from_str(&scratch.read("answer.json")).unwrap();
        assert_eq!(found, answer);
    }
}

#[test]
fn best_and_show_print_less() {
    let scratch = scratch();
    for command in [
        "cspsolve",
        "csp2asp --format aspif in.xml | clasp | cspdecode",
    ] {
        for (patterns, shown) in [
            ("x*,cost", "a cost\t5\na x[0]\t2\na x[1]\t3\n"),
            ("x", "a x[0]\t2\na x[1]\t3\n"),
            ("h[1][], c?st", "a cost\t5\na h[1][0]\t4\n"),
        ] {
            let run = scratch.run(&format!("{command} --best --show '{patterns}' in.xml"));
            assert_eq!(run.stderr, "");
            assert_eq!(
                run.success(),
                format!("s SATISFIABLE\no 5\n{shown}a\ns OPTIMUM FOUND\n")
            );
        }
    }
    for (style, shown) in [
        ("json", r#""values":{"x[1]":3,"h[0][1]":4,"h[1][0]":4}"#),
        ("xcsp3", "<list> x[1] h[0][1] h[1][0] </list>"),
        (
            "competition",
            "<list> x[1] h[][] </list> <values> 3 * 4 4 * </values>",
        ),
    ] {
        let run = scratch.run(&format!(
            "cspsolve --output {style} --show 'x[1],h,z' in.xml"
        ));
        assert!(run.stderr.contains("`--show z` matches no variable"));
        assert!(run.success().contains(shown), "{style}");
    }
}

#[test]
fn a_name_forges_no_line() {
    for (written, name, quoted) in [
        ("a b", "a b", r#""a b""#),
        (
            "a&#10;s UNSATISFIABLE",
            "a\ns UNSATISFIABLE",
            r#""a\ns UNSATISFIABLE""#,
        ),
        ("a&#9;7", "a\t7", r#""a\t7""#),
        (
            "a&#x2028;b&#x85;c",
            "a\u{2028}b\u{85}c",
            r#""a\u2028b\u0085c""#,
        ),
    ] {
        let problem = format!(
            r#"<instance><presentation format="XCSP 2.1"/>
            <domains><domain name="D">1</domain></domains>
            <variables><variable name="{written}" domain="D"/></variables><constraints/></instance>"#
        );
        let scratch = Scratch::with(&[("in.xml", &problem)]);
        let solve = |flags: &str| scratch.run(&format!("cspsolve {flags} in.xml")).success();
        for solver in ["--solver cadical", "--solver clasp"] {
            assert_eq!(solve(solver), format!("s SATISFIABLE\na {quoted}\t1\na\n"));
        }
        let list = format!(
            "<list> {} </list>",
            quoted.replace('"', "&quot;").replace(' ', "\\u0020")
        );
        assert!(solve("--output xcsp3").contains(&list));
        assert!(solve("--output competition").contains(&list));
        let json = solve("--output json");
        let parsed: Value = serde_json::from_str(&json).unwrap();
        assert!(json.contains(quoted) && parsed["solutions"][0]["values"][name] == 1);
    }
}
