//! FlatZinc files in each form, by each route, and with mistakes.

use neotame::{Format, Problem, ReadOptions, TranslateOptions};

use super::instance::Pool;
use super::meanings::{BOOLEANS, COUNTING, INDEXED, INTEGERS, PACKING, SEQUENCES};
use super::{listed, solve};
use crate::saved_files::COMPRESSORS;
use crate::support::command::{golden, random_count, run};
use crate::support::scratch::Scratch;

const BEST: &str = "\
on = true;
same = 2;
grid = array2d(0..1, 5..6, [2, 1, 7, 2]);
none = array1d(1..0, []);
----------
==========
";

fn sample(name: &str) -> String {
    std::fs::read_to_string(golden("flatzinc").join(name)).unwrap()
}

#[test]
fn text_and_json_give_the_same_answer() {
    for name in ["sample.fzn", "sample.json"] {
        assert_eq!(solve(&[], &sample(name)), BEST, "{name}");
        assert_eq!(
            solve(&["--from", "flatzinc"], &sample(name)),
            BEST,
            "{name}"
        );
    }
}

#[test]
fn a_saved_file_reads_as_a_clean_one() {
    for clean in [sample("sample.fzn"), sample("sample.json")] {
        let utf16 = format!("\u{feff}{clean}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        let texts = [
            clean.replace('\n', "\r\n"),
            clean.replace('\n', "\r"),
            format!("\u{feff}{clean}"),
            clean.replace(' ', "\t"),
            clean.replace('\n', " \n\n"),
            clean.trim_end().into(),
        ];
        let compressed = COMPRESSORS.map(|compress| compress(clean.as_bytes()));
        let expected = run("csp2asp", &[], &clean).success();
        for saved in texts
            .map(String::into_bytes)
            .into_iter()
            .chain(compressed)
            .chain([utf16])
        {
            assert_eq!(run("csp2asp", &[], saved).success(), expected);
        }
    }
    assert_eq!(
        solve(&[], &sample("sample.fzn").replace(' ', "\u{a0}")),
        BEST
    );
}

#[test]
fn every_route_gives_the_answer() {
    let scratch = Scratch::with(&[("in.fzn", &sample("sample.fzn"))]);
    let decode = "cspdecode --best --output flatzinc in.fzn";
    for line in [
        "cspsolve --best --output flatzinc in.fzn".to_owned(),
        "fzn-neotame --sat-solver clasp in.fzn".to_owned(),
        format!("csp2asp --format aspif in.fzn | clasp | {decode}"),
        format!("csp2asp --encoding dedicated in.fzn | clingo | {decode}"),
        format!("csp2cnf --format wcnf-legacy in.fzn | clasp | {decode} --format wcnf-legacy"),
    ] {
        assert_eq!(scratch.run(&line).success(), BEST, "{line}");
    }
    let sugar = scratch.run("cspsolve --best in.fzn").success();
    assert!(
        sugar.contains("a grid[1][5]\t7\n") && !sugar.contains("hidden"),
        "{sugar}"
    );
}

#[test]
fn each_assignment_of_the_output_comes_once() {
    let text = "var 1..2: x :: output_var; var 1..5: y; constraint int_lt(x,y); solve satisfy;";
    for solver in ["cadical", "clasp"] {
        assert_eq!(
            listed(&solve(&["-a", "--sat-solver", solver], text)),
            ["x = 1;", "x = 2;"]
        );
        assert_eq!(
            listed(&solve(
                &["-a", "--sat-solver", solver],
                &text.replace(":: output_var", "")
            )),
            [""]
        );
    }
}

#[test]
fn arrays_may_be_declared_without_their_items() {
    let text = "array [1..2] of var 1..2: a :: output_array([1..2]); constraint int_lt(a[2], a[1]); solve satisfy;";
    assert_eq!(
        listed(&solve(&["-a"], text)),
        ["a = array1d(1..2, [2, 1]);"]
    );
}

#[test]
fn a_domain_holds_of_a_given_value() {
    for text in [
        "var 1..2: x = 3;",
        "var 3..4: y; array [1..1] of var 1..2: a = [y];",
        "var 2..1: x;",
    ] {
        assert_eq!(
            solve(&[], &format!("{text} solve satisfy;")),
            "=====UNSATISFIABLE=====\n"
        );
    }
}

/// Each predicate's call, and both samples, with some words replaced by awkward ones.
#[test]
fn damaged_files_are_translated_or_refused() {
    const WORDS: [&str; 14] = [
        "",
        "0",
        "-1",
        "7",
        "9223372036854775807",
        "-9223372036854775808",
        "x",
        "p",
        "h",
        "int",
        "[]",
        "{}",
        "1..0",
        "é",
    ];
    let count = random_count(1500);
    let cases = Vec::from_iter(
        [INTEGERS, BOOLEANS, COUNTING, PACKING, SEQUENCES, INDEXED]
            .into_iter()
            .flatten(),
    );
    let mut options = ReadOptions::default();
    (
        options.limits.max_nesting,
        options.limits.max_expansion,
        options.limits.max_output,
    ) = (100, 20_000, 200_000);
    let mut translated = 0;
    for seed in 0..count {
        let (mut pool, case) = (Pool::new(1, seed), cases[seed as usize % cases.len()]);
        let arguments = pool.arguments(case.letters, 0, seed as usize % 4);
        let arguments = Vec::from_iter(arguments.iter().map(|argument| argument.spelt())).join(",");
        let declarations = pool.declarations("::output_var");
        let text = match seed % 10 {
            0 => sample("sample.fzn"),
            1 => sample("sample.json"),
            _ => format!(
                "{declarations}var int: h; constraint {}({arguments})::defines_var(h); solve minimize h;",
                case.name
            ),
        };
        let mut words = Vec::from_iter(
            text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_' && c != '-')
                .map(String::from),
        );
        let open =
            Vec::from_iter((0..words.len()).filter(|&at| words[at].len() == 2 || seed % 10 < 2));
        for _ in 0..pool.rng.usize(1..=3) {
            let word = &mut words[*pool.rng.choice(&open).unwrap()];
            *word = format!("{}{}", pool.rng.choice(WORDS).unwrap(), word.pop().unwrap());
        }
        let text = words.concat();
        let attempt = || {
            let problem = Problem::read("damaged", text.as_bytes(), &options)?;
            problem
                .translate(Format::Aspif, &TranslateOptions::default())
                .map(drop)
        };
        match std::panic::catch_unwind(attempt).unwrap_or_else(|_| panic!("{text}")) {
            Ok(()) => translated += 1,
            Err(error) => assert!(error.to_string().starts_with("error"), "{text}"),
        }
    }
    assert!(translated > count / 10 && translated < count);
}

#[test]
fn mistakes_are_named_in_place() {
    let nested = format!(
        "var bool: b :: output_var :: {}1{};",
        "f(".repeat(100),
        ")".repeat(100)
    );
    let texts = [
        "var 0.0..1.5: f :: output_var;",
        "var 1..3: x; constraint int_le(x,0.5);",
        "var 1..3: x; constraint int2float(x,1.0);",
        "var set of 1..3: s :: output_var;",
        "var 1..3: x; constraint gecode_precede([x],1,2);",
        "var 1..3: x; constraint int_lin_lq([1],[x],2);",
        "var 1..3: x; constraint int_le(x);",
        "var 1..3: x; constraint bool_not(x,true);",
        "var 1..3: width; constraint int_le(widht,2);",
        "var 1..3: x; var bool: x;",
        "var 1..3: x; constraint int_lin_le([1,2],[x],2); solve satisfy;",
        "array [1..2] of int: a = [1];",
        "var 1..3: x; array [1..1] of var int: a :: output_array([1..2]) = [x];",
        "var 1..3: x :: output_var constraint int_le(x,2);",
        "var 1..3: x; constraint int_le(x,\u{2212}2);",
        "var 1..3: x; constraint int_le(x,99999999999999999999);",
        "var 1..3: x; constraint int_le(x,",
        "var 1..3: x; constraint int_le(x,2);",
        "solve satisfy; solve satisfy;",
        "var 1..3: x; constraint neotame_regular([x],1,1..2,[1,2],1,{1}); solve satisfy;",
        r#"{"variables": {"x": {"type": "int"}}, "constraints": [{"id": "int_le", "args": ["y", 1]}], "solve": {"method": "satisfy"}}"#,
        r#"{"variables": {"x": {"type": "real"}}}"#,
        &nested,
    ];
    let mut messages = String::from_iter(texts.map(|text| run("fzn-neotame", &[], text).failure()));
    messages += &run("csp2cnf", &["--max-csp"], "var bool: b; solve satisfy;").failure();
    insta::with_settings!({snapshot_path => golden("flatzinc"), prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!("mistakes", messages);
    });
}

/// An item's pattern ends at the first semicolon, which may lie in a comment or a string.
#[test]
fn a_file_may_have_semicolons_anywhere() {
    let mut text = String::from("var 0..200: x :: output_var;\n");
    for value in 0..127 {
        text +=
            &format!("% a;b\nconstraint /* ; */ int_ne ( x , {value} , ) :: note(\";\\\";\") ;");
    }
    text += "constraint int_le(x,1111); constraint int_le(x,0x7F);";
    let found = solve(&["-a"], &format!("{text} solve satisfy; % the end;"));
    assert_eq!(listed(&found), ["x = 127;"]);
    let deep = format!("{text} solve :: {} satisfy;", "[".repeat(5_000_000));
    assert!(
        run("fzn-neotame", &[], deep)
            .failure()
            .contains("nests deeper")
    );
}
