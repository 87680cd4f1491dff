//! `cspdecode`: each kind of answer, each style of output, and what it must refuse.

use serde_json::{Value, json};

use crate::support::command::{golden, run};
use crate::support::maxsat::Rc2;
use crate::support::scratch::Scratch;

/// One solution, which presolve does not find.
const PAIR: &str = "(bool b)\n(int X -2 6)\n(int y -2 6)\n(iff b (< X y))\n\
    (or (= (+ X y) 3) (= (+ X y) 99))\n\
    (or (and b (= (* X y) -10)) (and (not b) (< (* X y) 2) (> (* X y) 0)))\n";
const ANSWER: &str = "s SATISFIABLE\na b\ttrue\na X\t-2\na y\t5\na\n";

const BEST: &str =
    "(int x -4 4) (int y 0 3) (<= (+ x y) 2) (!= x 2) (objective maximize (- (* 2 x) y 7))";
const BEST_END: &str = "o -5\na x\t1\na y\t0\na\ns OPTIMUM FOUND\n";

fn scratch() -> Scratch {
    Scratch::with(&[
        ("in.csp", PAIR),
        ("best.csp", BEST),
        ("free.csp", "(int x 1 3)\n(bool b)\n(!= x 2)"),
    ])
}

#[test]
fn every_solvers_answer_is_read() {
    let scratch = scratch();
    for pipeline in [
        "csp2cnf in.csp | cadical",
        "csp2cnf in.csp | picosat",
        "csp2cnf in.csp | clasp",
        "csp2cnf in.csp | clasp --outf=2",
        "csp2cnf in.csp -o cnf; minisat cnf result > /dev/null; cat result",
        "csp2cnf in.csp -o cnf; minisat cnf result > /dev/null; tail -n 1 result",
        "csp2cnf in.csp | cadical | sed 's/$/\\r/'",
        "csp2cnf in.csp | cadical | tr '\\n' '\\r'",
        "csp2cnf in.csp | cadical | gzip",
        "csp2cnf in.csp | cadical | iconv -t UTF-16",
        "csp2asp --format aspif in.csp | clasp 0",
        "csp2asp --format lparse in.csp | clingo --mode=clasp 0 -V0",
        "csp2asp --encoding dedicated in.csp | clingo 0 --outf=1",
        "csp2asp --encoding sat-inspired in.csp | clingo 0 --outf=2",
    ] {
        let line = format!("{{ {pipeline}; }} | cspdecode in.csp");
        assert_eq!(scratch.run(&line).success(), ANSWER, "{line}");
    }
    assert!(!scratch.run("csp2cnf in.csp").success().contains("p cnf 0"));
    let line = "csp2cnf in.csp | cadical > answer; cspdecode - answer < in.csp";
    assert_eq!(scratch.run(line).success(), ANSWER);
}

#[test]
fn any_number_of_models_is_read() {
    let scratch = scratch();
    for solver in ["clasp 0", "picosat --all"] {
        let line = format!(
            "csp2cnf --models exact free.csp | {solver} | cspdecode --models exact free.csp"
        );
        let answer = scratch.run(&line).success();
        assert_eq!(answer.matches("s ").count(), 1);
        assert_eq!(answer.matches("\na\n").count(), 4, "{answer}");
    }
}

#[test]
fn a_status_without_a_model_is_passed_on() {
    let scratch = scratch();
    for (said, printed) in [
        ("s UNSATISFIABLE", "UNSATISFIABLE"),
        ("UNSAT", "UNSATISFIABLE"),
        ("UNSATISFIABLE", "UNSATISFIABLE"),
        ("s UNKNOWN", "UNKNOWN"),
        ("INDET", "UNKNOWN"),
    ] {
        let answer = scratch
            .run(&format!("echo {said} | cspdecode in.csp"))
            .success();
        assert_eq!(answer, format!("s {printed}\n"));
    }
}

#[test]
fn minisat_may_leave_out_variables_that_no_clause_has() {
    let line = "csp2cnf free.csp -o cnf; minisat cnf result > /dev/null; cspdecode free.csp result";
    assert!(scratch().run(line).success().ends_with("a\n"));
}

#[test]
fn the_objective_is_the_problems_own_on_every_route() {
    let scratch = scratch();
    for pipeline in [
        "--format aspif best.csp | clasp",
        "--encoding dedicated best.csp | clingo",
    ] {
        let answer = scratch
            .run(&format!("csp2asp {pipeline} | cspdecode best.csp"))
            .success();
        assert!(
            answer.starts_with("s SATISFIABLE\no ") && answer.ends_with(BEST_END),
            "{answer}"
        );
    }

    let wcnf = scratch
        .run("csp2cnf --format wcnf best.csp --map map")
        .success();
    let answer = Rc2::start().solve(&wcnf);
    let model = answer
        .lines()
        .find_map(|line| line.strip_prefix("v "))
        .unwrap();
    let truths: Vec<bool> = match model.contains([' ', '-']) {
        true => model
            .split(' ')
            .map(|literal| !literal.starts_with('-'))
            .collect(),
        false => model.chars().map(|bit| bit == '1').collect(),
    };
    let bits = truths.iter().map(|&truth| u8::from(truth).to_string());
    let literals = truths
        .iter()
        .zip(1..)
        .map(|(&t, v)| format!("{} ", if t { v } else { -v }));
    for model in [bits.collect::<String>(), literals.collect()] {
        let line = format!("printf 'o 9\\ns OPTIMUM FOUND\\nv {model}\\n' | cspdecode best.csp");
        for flags in ["--format wcnf", "--map map"] {
            let answer = scratch.run(&format!("{line} {flags}")).success();
            assert_eq!(answer, format!("s SATISFIABLE\n{BEST_END}"));
        }
        let message = scratch.run(&line).failure();
        assert!(message.contains("flags may differ") || message.contains("--format wcnf"));
    }
}

#[test]
fn the_older_wcnf_has_an_exact_header_and_its_answers_are_read() {
    let scratch = scratch();
    let flags = "--format wcnf-legacy --no-presolve";
    let wcnf = scratch
        .run(&format!("csp2cnf {flags} best.csp --map map | tee wcnf"))
        .success();
    let header = Vec::from_iter(wcnf.lines().next().unwrap().split(' '));
    let clauses = wcnf.lines().skip(1).filter(|line| !line.starts_with('c'));
    let weights = clauses.map(|line| line.split(' ').next().unwrap().parse::<u64>().unwrap());
    let top: u64 = header[4].parse().unwrap();
    assert_eq!(header[..2], ["p", "wcnf"]);
    assert_eq!(header[3], weights.clone().count().to_string());
    assert_eq!(
        weights.filter(|&weight| weight != top).sum::<u64>() + 1,
        top
    );

    std::fs::write(scratch.path("rc2"), Rc2::start().solve(&wcnf)).unwrap();
    for answer in [
        "cat rc2",
        "clasp wcnf",
        "clasp --outf=2 wcnf",
        "clasp wcnf | sed '/^v/ s/ 0$//; /^v/ s/ -/\\nv -/g' | grep -v '^v$'",
    ] {
        for flags in [flags, "--map map"] {
            let line = format!("{answer} | cspdecode {flags} best.csp");
            assert!(scratch.run(&line).success().ends_with(BEST_END), "{line}");
        }
    }
}

#[test]
fn digits_are_added_up() {
    let scratch = Scratch::with(&[("in.csp", "(int x -9000000 9000000) (< x 0)")]);
    let line =
        "echo 'digit(x,1,-9000000) digit(x,4,1) digit(x,2,0)\nSATISFIABLE' | cspdecode in.csp";
    assert_eq!(
        scratch.run(line).success(),
        "s SATISFIABLE\na x\t-8999996\na\n"
    );
}

#[test]
fn bad_answers_are_refused() {
    let scratch = scratch();
    for (answer, words) in [
        ("", &["empty"][..]),
        ("c only a comment\nSegmentation fault", &["empty"]),
        ("SATISFIABLE", &["no model", "minisat"]),
        (
            "value(x,2) value(b,true)",
            &["free.csp:3:1", "flags may differ"],
        ),
        ("value(x,7) value(b,true)", &["free.csp:1:"]),
        ("value(x,1)", &["missing", "`b`"]),
        ("value(x,1) value(x,3) value(b,true)", &["second value"]),
        ("value(x,1) value(b,1)", &["wrong kind"]),
        (
            "value(x,1) value(b,true) value(z,1)",
            &["value(z,1)", "no variable"],
        ),
        ("value(b,true) value(x,1", &["malformed"]),
        (
            "Answer: 1\nerror(undeclared,constraint(1,z))",
            &["error(undeclared,constraint(1,z))"],
        ),
        ("s SATISFIABLE\nv 1", &["cut off"]),
        ("s SATISFIABLE\nv 1 -1 0", &["both true and false"]),
        ("s SATISFIABLE\nv 1 two 0", &["`two`"]),
        (
            "s SATISFIABLE\nv 1 99999999999 0",
            &["variable 99999999999"],
        ),
        ("{\"Call\": 3}", &["JSON"]),
    ] {
        scratch.fails(&format!("printf '{answer}' | cspdecode free.csp"), words);
    }
    let unsolved = "echo v 0 | cspdecode --no-presolve in.csp";
    scratch.fails(unsolved, &["missing a value"]);
}

#[test]
fn a_hint_comes_only_where_it_applies() {
    let scratch = scratch();
    for (answer, hint) in [
        ("echo 'error(arity,var)'", None),
        ("echo 'value(b,true) value(x,1'", None),
        ("echo 'value(x,1) value(x,3)'", None),
        ("echo v 1 -1 0", None),
        ("echo v two 0", None),
        ("echo 'value(x,1)'", Some("another problem's")),
        ("echo 'value(z,1)'", Some("another problem's")),
        ("echo 'value(x,2) value(b,true)'", Some("the translation's")),
        ("echo v 99 0", Some("the translation's")),
        ("echo v 101010101010101010101010", Some("`--format wcnf`")),
        ("csp2asp free.csp | clingo", Some("without `--encoding`")),
        ("csp2cnf free.csp", Some("what a solver printed")),
    ] {
        let line = format!("{answer} | cspdecode free.csp");
        let message = scratch.run(&line).failure();
        let hints = Vec::from_iter(message.lines().filter(|line| line.contains("= help:")));
        assert_eq!(hints.len(), hint.iter().len(), "{message}");
        assert!(hint.is_none_or(|end| hints[0].ends_with(end)), "{message}");
    }
}

#[test]
fn a_map_carries_the_flags_even_within_a_pipeline() {
    let scratch = scratch();
    for flags in [
        "--int-encoding log --no-presolve",
        "--int-encoding order --models exact",
    ] {
        let line = format!(
            "rm -f map; csp2cnf {flags} --map map in.csp | cadical | cspdecode --map map in.csp"
        );
        assert_eq!(scratch.run(&line).success(), ANSWER);
    }
    let line =
        "csp2asp --max-csp --format aspif --map map in.csp | clasp | cspdecode --map map in.csp";
    assert!(
        scratch
            .run(line)
            .success()
            .ends_with("o 0\na b\ttrue\na X\t-2\na y\t5\na\ns OPTIMUM FOUND\n")
    );
}

#[test]
fn a_map_fits_one_problem_however_it_is_saved() {
    let scratch = scratch();
    scratch
        .run("csp2cnf in.csp --map map | cadical > answer; echo UNSAT > refuted")
        .success();
    let saved = "sed 's/^/  /; s/$/\\r/' in.csp | gzip | cspdecode --map map - answer";
    assert_eq!(scratch.run(saved).success(), ANSWER);
    for (line, word) in [
        (
            "sed s/99/98/ in.csp | cspdecode --map map - answer",
            "another problem",
        ),
        ("cspdecode --map map free.csp refuted", "another problem"),
        (
            "cspdecode --map map --max-csp in.csp answer",
            "without `--max-csp`",
        ),
        ("cspdecode --map absent in.csp answer", "`absent`"),
        (
            "cspdecode --map <(head -c 50 map) in.csp answer",
            "not a map",
        ),
        (
            "cspdecode --map <(sed 's/\"version\":1/\"version\":7/' map) in.csp answer",
            "version 7",
        ),
        (
            "cspdecode --map <(sed 's/\"X\"/\"Z\"/' map) in.csp answer",
            "damaged",
        ),
    ] {
        scratch.fails(line, &[word]);
    }
}

/// No release's encoder numbers its variables as this map does.
#[test]
fn a_stored_version_1_map_still_decodes() {
    let [map, problem] = ["map/version-1.json", "map/version-1.csp"].map(golden);
    let arguments = ["--map", map.to_str().unwrap(), problem.to_str().unwrap()];
    let answer = run("cspdecode", &arguments, "s SATISFIABLE\nv -1 2 3 -4 -5 0\n").success();
    assert_eq!(
        answer,
        "s SATISFIABLE\na x\t8\na b\ttrue\na free\tfalse\na\n"
    );
}

#[test]
fn json_is_one_document_with_names_as_text() {
    let problem = "(int é<&> 0 1) (bool 1b) (objective minimize (- é<&>))";
    let scratch = Scratch::with(&[("in.csp", problem)]);
    let decoded = |answer: &str, style: &str| {
        let line = format!("printf '{answer}' | cspdecode --output {style} in.csp");
        scratch.run(&line).success()
    };
    let parsed = |answer| serde_json::from_str::<Value>(&decoded(answer, "json")).unwrap();
    let improving = "value(\"é<&>\",0) value(\"1b\",true)\nvalue(\"é<&>\",1) value(\"1b\",false)\nOPTIMUM FOUND";
    let solutions = json!([
        {"objective": 0, "values": {"é<&>": 0, "1b": true}},
        {"objective": -1, "values": {"é<&>": 1, "1b": false}},
    ]);
    assert_eq!(
        parsed(improving),
        json!({"status": "OPTIMUM FOUND", "solutions": solutions, "complete": true})
    );
    assert_eq!(
        parsed("UNSAT"),
        json!({"status": "UNSATISFIABLE", "solutions": [], "complete": true})
    );

    let best = "<instantiation type=\"optimum\" cost=\"-1\">\n  <list> é&lt;&amp;&gt; 1b </list>\n  \
        <values> 1 0 </values>\n</instantiation>\n";
    assert_eq!(decoded(improving, "xcsp3"), best);
    assert_eq!(decoded("UNSAT", "xcsp3"), "s UNSATISFIABLE\n");
}

#[test]
fn xcsp3_has_symbols_and_cells_but_no_holes() {
    let problem = r#"<instance format="XCSP3" type="CSP"><variables>
        <var id="c" type="symbolic"> Red green </var>
        <array id="x" size="[2][2]"><domain for="x[0][1] x[1][0]"> 4 </domain></array>
        </variables><constraints><intension> ne(c,green) </intension>
        <allEqual> x[][] </allEqual></constraints></instance>"#;
    let scratch = Scratch::with(&[("in.xml", problem)]);
    for pipeline in [
        "csp2cnf in.xml | cadical",
        "csp2asp --format aspif in.xml | clasp",
    ] {
        let answer = scratch
            .run(&format!("{pipeline} | cspdecode --output xcsp3 in.xml"))
            .success();
        assert!(answer.contains("<list> c x[0][1] x[1][0] </list>\n  <values> Red 4 4 </values>"));
    }
}
