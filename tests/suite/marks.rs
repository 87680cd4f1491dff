//! An optimum that was found for one problem is never claimed for another.

use crate::support::scratch::Scratch;

const BASE: &str = "(int x 0 5) (int y 0 5) (<= 3 (+ x y)) (!= x y)";

/// Each translates `a.csp` and solves it, and has the flags for `cspdecode`.
const ROUTES: [(&str, &str); 7] = [
    ("csp2asp $F --format aspif a.csp | clasp", ""),
    ("csp2asp $F --format aspif a.csp | clasp -V0", ""),
    ("csp2asp $F --format lparse a.csp | clasp --outf=2", ""),
    ("csp2asp $F --encoding dedicated a.csp | clingo", ""),
    (
        "(csp2asp $F a.csp; csp2asp --print-encoding sat-inspired) | clingo",
        "",
    ),
    (
        "csp2cnf $F --format wcnf-legacy a.csp | clasp",
        "--format wcnf-legacy",
    ),
    ("csp2cnf $F --format opb a.csp | clasp", "--format opb"),
];

fn with(a: &str, b: &str) -> Scratch {
    Scratch::with(&[
        ("a.csp", &format!("{BASE} {a}")),
        ("b.csp", &format!("{BASE} {b}")),
    ])
}

#[test]
fn an_answer_to_another_problem_is_refused() {
    for (a, b) in [
        ("(objective minimize x)", "(objective maximize x)"),
        ("(objective minimize x)", "(objective minimize y)"),
        ("(objective minimize x)", "(!= y 1) (objective minimize x)"),
        ("(> x 1) (objective minimize x)", "(objective minimize x)"),
        (
            "(int z 1 3) (objective minimize z)",
            "(int z 0 3) (objective minimize z)",
        ),
        (
            "(objective minimize (+ x y))",
            "(objective minimize (+ x (* 2 y)))",
        ),
        (
            "(objective (minimize x) (minimize y))",
            "(objective (minimize x) (maximize y))",
        ),
    ] {
        let scratch = with(a, b);
        for (solve, flags) in ROUTES {
            let line = format!("{solve} > answer; cspdecode {flags} b.csp answer");
            // A model of literals may be found not to fit before its mark is reached.
            scratch.fails(&line, &["another"]);
        }
        let line = format!("{} | cspdecode b.csp", ROUTES[0].0);
        scratch.fails(&line, &["another problem"]);
    }
}

#[test]
fn max_csp_on_one_side_claims_no_optimum() {
    let scratch = with("", "");
    for (solve, flags) in ROUTES {
        let line = format!("F=--max-csp; {solve} > answer; cspdecode {flags} a.csp answer");
        scratch.fails(&line, &["error"]);
        assert!(
            scratch
                .run(&format!("cspdecode {flags} --max-csp a.csp answer"))
                .success()
                .ends_with("s OPTIMUM FOUND\n")
        );
        let line = format!("{solve} > answer; cspdecode {flags} --max-csp a.csp answer");
        assert!(!scratch.run(&line).stdout.contains("OPTIMUM"), "{line}");
    }
    let line = format!("F=--max-csp; {} | cspdecode a.csp", ROUTES[0].0);
    scratch.fails(&line, &["has none", "--max-csp"]);
}

#[test]
fn layout_and_comments_do_not_count_and_an_answer_needs_no_mark() {
    let scratch = with(
        "(objective minimize (+ x y))",
        "; least\r\n(objective  minimize (add x\n y))",
    );
    for (solve, flags) in ROUTES {
        let line = format!("{solve} > answer; cspdecode {flags} b.csp answer");
        assert!(
            scratch.run(&line).success().ends_with("s OPTIMUM FOUND\n"),
            "{line}"
        );
    }
    let line = "printf 'value(x,0) value(y,3)\\nOPTIMUM FOUND\\n' | cspdecode a.csp";
    assert!(scratch.run(line).success().ends_with("s OPTIMUM FOUND\n"));
}

#[test]
fn a_map_keeps_the_mark() {
    let scratch = with("(objective minimize x)", "(objective maximize x)");
    let line = "csp2cnf --format opb b.csp --map map > /dev/null; csp2cnf --format opb a.csp | clasp > answer;
        cspdecode --map map b.csp answer";
    scratch.fails(line, &["another problem"]);
}

/// Stored programs carry these numbers.
#[test]
fn marks_never_change() {
    let objective = "(objective maximize (if (< x 2) (abs (div x 2)) (* (min x y) (- x))))";
    let scratch = with(
        objective,
        "(alldifferent x y 3) (relation r 1 (supports (1))) (or (r x) (not (r y)))",
    );
    let line = "csp2asp --format aspif a.csp | grep -o 'nt_pro.*)'; csp2asp --max-csp b.csp | grep -o 'nt_pro.*)'";
    assert_eq!(
        scratch.run(line).success(),
        "nt_problem(799832875)\nnt_problem(1170380735)\n"
    );
    // Those of release 0f01f5b.
    for (number, arguments) in [(1828247170, "a.csp"), (1146738224, "--max-csp b.csp")] {
        let line = |number| {
            format!("echo 'value(x,1) value(y,4) nt_objective({number})' | cspdecode {arguments}")
        };
        scratch.run(&line(number)).success();
        scratch.fails(&line(number + 1), &["another problem"]);
    }
}
