//! The files of values that `--start`, `--fix` and `--check` read.

use serde_json::{Value, json};

use crate::support::scratch::Scratch;

const SUGAR: &str =
    "(int x 0 9)\n(int y -9 9)\n(bool b)\n(= (+ x y) 3)\n(iff b (> x 5))\n(objective minimize y)\n";

const ARRAYS: &str = "<instance format='XCSP3' type='CSP'><variables>
<array id='m' size='[2][2]'><domain for='m[0][1] m[1][]'>0..3</domain></array>
<var id='c' type='symbolic'>red green</var></variables>
<constraints><allDifferent>m[][]</allDifferent></constraints></instance>";

const NAMES: &str = "<instance><presentation format='XCSP 2.1'/>
<domains><domain name='d'>0..3</domain></domains><variables>
<variable name='my var' domain='d'/><variable name='a' domain='d'/><variable name='&lt;v&gt;' domain='d'/>
</variables></instance>";

const FLATZINC: &str = "var 1..3: p;\nvar 1..3: q;\nvar bool: b :: output_var;
array [1..2] of var int: x :: output_array([1..1, 0..1]) = [p, q];
constraint int_lt(p, q);\nsolve satisfy;";

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|error| panic!("{error}: {text}"))
}

#[test]
fn the_last_solution_is_read_from_every_style() {
    for problem in [SUGAR, ARRAYS, NAMES, FLATZINC] {
        let scratch = Scratch::with(&[("in", problem)]);
        let solve = "cspsolve --solver clasp --solutions 3 in";
        let expected = parse(&scratch.run(&format!("{solve} --output json")).success());
        let styles = [
            "sugar",
            "json",
            "xcsp3",
            "competition",
            "flatzinc",
            "-competition",
        ];
        for style in styles {
            let flag = if style.starts_with('-') {
                ""
            } else {
                "--output"
            };
            scratch
                .run(&format!("{solve} {flag} {style} > answer"))
                .success();
            let fixed = scratch
                .run("cspsolve --all --output json --fix answer in")
                .success();
            assert_eq!(
                parse(&fixed)["solutions"],
                json!([expected["solutions"][2]]),
                "{style}\n{problem}"
            );
        }
    }
}

#[test]
fn values_may_be_typed_by_hand_and_in_part() {
    for (problem, values, count) in [
        (SUGAR, "x 7", 1),
        (SUGAR, "\u{feff}; mine\r\nb = TRUE\r\n\r\n", 4),
        (SUGAR, "b=0;\ny = -1,", 1),
        (SUGAR, "a b\ttrue", 4),
        (SUGAR, "{\"b\": false, \"x\": null}", 6),
        (SUGAR, "x 10", 0),
        (NAMES, "a 1\nmy var = 2", 4),
        (
            ARRAYS,
            "<instantiation><list>m[1][] c</list><values>0 * red</values></instantiation>",
            6,
        ),
        (
            ARRAYS,
            "v <instantiation>\nv <list> m[][]\nv </list>\nv <values>*x3\nv 2 </values>",
            12,
        ),
    ] {
        let scratch = Scratch::with(&[("in", problem), ("values", values)]);
        let answer = parse(
            &scratch
                .run("cspsolve --all --output json --fix values in")
                .success(),
        );
        assert_eq!(
            answer["solutions"].as_array().unwrap().len(),
            count,
            "{values}"
        );
    }
}

#[test]
fn a_mistake_in_the_values_is_shown_where_it_is() {
    for (values, said) in [
        ("x 1\nz 2", ["no variable `z`", "values:2:1"]),
        ("{\"x\": 1,\n \"z\": 2}", ["no variable `z`", "values:2:2"]),
        ("b 2", ["`true` or `false`", "values:1:1"]),
        ("x 1.5", ["an integer", "`1.5`"]),
        ("x 1\nx 2", ["another value", "values:2:1"]),
        ("x", ["a name and a value", "values:1:1"]),
        ("s SATISFIABLE\nv 1 2", ["2 values for 3", "values:2:1"]),
        ("s UNSATISFIABLE\n", ["no values", "values:1:1"]),
        ("", ["no values", "values"]),
        ("{\"solutions\":[", ["not JSON", "values:1:1"]),
        (
            "<instantiation><list>x</list>",
            ["`<values>`", "values:1:1"],
        ),
    ] {
        let scratch = Scratch::with(&[("in", SUGAR), ("values", values)]);
        scratch.fails("cspdecode --check values in", &said);
        scratch.fails("cspsolve --output json --fix values in", &said);
    }
    let scratch = Scratch::with(&[("in", SUGAR), ("values", "x 1")]);
    scratch.fails(
        "cspsolve --fix values --output json --output-file values in",
        &["the input"],
    );
    assert_eq!(scratch.run("cspsolve --start - < in").status, Some(2));
}

#[test]
fn a_search_begins_at_its_start_and_goes_on_to_the_optimum() {
    for solver in ["", "--solver minisat"] {
        for (values, first) in [
            ("x 2\ny 1\nb false", Some(1)),
            ("x 7\ngone 1", Some(-4)),
            ("x 7\ny 7\nb 0", None),
            ("x 99", None),
        ] {
            let scratch = Scratch::with(&[("in", SUGAR), ("values", values)]);
            let run = scratch.run(&format!(
                "cspsolve {solver} --threads 1 --output json --start values in"
            ));
            assert_eq!(
                run.stderr.contains("no variable `gone`"),
                values.contains("gone")
            );
            let answer = parse(&run.success());
            let solutions = answer["solutions"].as_array().unwrap();
            assert!(
                first.is_none_or(|first| solutions[0]["objective"] == first),
                "{values}: {answer}"
            );
            assert_eq!(solutions.last().unwrap()["objective"], -6);
        }
    }
}

#[test]
fn a_check_lists_every_broken_constraint() {
    let bounds = String::from_iter((0..40).map(|bound| format!("(<= x {bound})\n")));
    let problem = format!("(int x 0 50)\n(int y 0 5)\n{bounds}(< x y)\n(weighted 3 (> y 4))");
    let scratch = Scratch::with(&[("in", &problem)]);
    for (values, status, broken, outside, missing) in [
        ("x 0\ny 5", 0, 0, json!({}), 0),
        ("x 0\ny 1", 0, 1, json!({}), 0),
        ("x 0", 1, 0, json!({}), 1),
        ("x 30", 1, 30, json!({}), 1),
        ("x 50\ny 0", 1, 42, json!({}), 0),
        ("x 0\ny 6", 1, 0, json!({"y": 6}), 0),
    ] {
        let run = scratch.run(&format!(
            "echo '{values}' | cspdecode --output json --check - in"
        ));
        let report = parse(&run.stdout);
        assert_eq!(run.status, Some(status), "{values}");
        assert_eq!(run.stderr.matches("the values break this").count(), broken);
        assert_eq!(report["broken"].as_array().unwrap().len(), broken);
        assert_eq!(
            (&report["outside"], &report["missing"]),
            (&outside, &json!(missing))
        );
    }
    let run = scratch.run("echo 'x 1' | cspdecode --output json --check - in");
    assert!(
        run.stderr
            .contains("this cannot be checked: `y` has no value")
    );
    let entry = json!({"line": 3, "column": 1, "text": "(<= x 0)", "values": {"x": 1}});
    assert_eq!(parse(&run.stdout)["broken"], json!([entry]));
}
