//! Mistakes and limits: status 1, nothing on standard output, and the message as a user sees it.

use std::fs;

use crate::saved_files::{COMPRESSORS, gzip};
use crate::support::command::{self, command, golden};
use crate::support::solver::run_command;

fn snapshot(name: &str, text: &str) {
    insta::with_settings!({
        snapshot_path => "../../golden/errors",
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name, text);
    });
}

#[track_caller]
fn message(flags: &[&str], input: impl AsRef<[u8]>) -> String {
    command::run("csp2cnf", flags, input).failure()
}

/// `p0` compares its argument, and each later predicate has `body` with `P` for the one before.
fn chain(length: usize, body: &str) -> String {
    let link = |i| {
        format!(
            "(predicate (p{i} a) {})\n",
            body.replace('P', &format!("p{}", i - 1))
        )
    };
    let links: String = (1..=length).map(link).collect();
    format!("(int x 0 9)\n(predicate (p0 a) (> a 0))\n{links}(p{length} x)\n")
}

#[test]
fn each_faulty_file_gets_its_message() {
    let mut checked = 0;
    for entry in fs::read_dir(golden("errors")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let Some((name, "csp" | "mzn" | "fzn" | "cnf" | "lp")) = file.split_once('.') else {
            continue;
        };
        let run = run_command(
            command("csp2cnf").current_dir(golden("errors")).arg(&file),
            b"",
        );
        snapshot(name, &run.failure());
        checked += 1;
    }
    assert!(checked > 20);
}

#[test]
fn every_command_gives_the_same_message() {
    let path = "golden/errors/misspelt-name.csp";
    for name in ["csp2asp", "cspdecode", "cspsolve"] {
        assert_eq!(
            command::run(name, &[path], "s UNKNOWN\n").failure(),
            message(&[path], "")
        );
    }
}

#[test]
fn five_million_nested_nots() {
    let text = format!(
        "(bool p)\n{}p{}",
        "(not ".repeat(5_000_000),
        ")".repeat(5_000_000)
    );
    snapshot("nested-nots", &message(&[], text));
}

#[test]
fn predicates_that_double_fifty_times() {
    snapshot(
        "doubling-predicates",
        &message(&[], chain(50, "(and (P (+ a 1)) (P (* a 2)))")),
    );
}

#[test]
fn calls_that_repeat_their_arguments_are_shared() {
    let text = chain(50, "(or (P (+ a 0)) (P (+ a 0)))") + "(< x 2)";
    assert_eq!(
        command::run("cspsolve", &[], text).success(),
        "s SATISFIABLE\na x\t1\na\n"
    );
}

#[test]
fn nesting_counts_what_predicates_add() {
    let text = chain(30, "(not (P a))");
    snapshot(
        "nested-predicates",
        &message(&["--max-nesting", "50"], &text),
    );
    command::run("csp2cnf", &["--max-nesting", "62"], &text).success();
}

#[test]
fn nesting_counts_what_is_shared() {
    let negations = format!("{}a{}", "(- ".repeat(20), ")".repeat(20));
    let text = format!("(int x 0 9) (predicate (p a) {negations}) (predicate (q a) (+ a (p a)))");
    let refusal = message(&["--max-nesting", "50"], text + "(> (q (q (q x))) 0)");
    assert!(refusal.contains("--max-nesting"), "{refusal}");
}

#[test]
fn expansion_counts_all_calls_together() {
    let calls: String = (0..30).map(|i| format!("(p {i})\n")).collect();
    let text = format!("(int x 0 99)\n(predicate (p a) (!= x a))\n{calls}");
    snapshot("many-calls", &message(&["--max-expansion", "100"], &text));
    command::run("csp2cnf", &["--max-expansion", "120"], &text).success();
}

#[test]
fn the_input_limit_applies_after_decompression() {
    let text = "(bool b)".to_owned() + &" ".repeat(9992);
    let limit = ["--max-input", "9999"];
    snapshot(
        "large-input",
        &(message(&limit, &text) + &message(&limit, gzip(text.as_bytes()))),
    );
    command::run("csp2cnf", &["--max-input", "10000"], gzip(text.as_bytes())).success();
}

#[test]
fn a_compressed_file_that_is_cut_off_anywhere() {
    let text = fs::read(golden("corners/paper-example.csp")).unwrap();
    let mut messages = String::new();
    for compress in COMPRESSORS {
        let whole = compress(&text);
        let cut = message(&[], &whole[..whole.len() / 2]);
        for length in [14, whole.len() - 4, whole.len() - 1] {
            assert_eq!(message(&[], &whole[..length]), cut, "{length} bytes");
        }
        messages += &cut;
    }
    snapshot("cut-off-compressed", &messages);
}

#[test]
fn bytes_that_are_no_problem_text() {
    let mut damaged = gzip(b"(int x 1 3)");
    let checksum = damaged.len() - 8;
    damaged[checksum] ^= 1;
    let inputs: [&[u8]; 6] = [
        &damaged,
        b"PK\x03\x04\x14\0\0\0",
        b"\x7fELF\x02\x01\x01\0\0\0",
        b"\xff\xfe(\0o\0r\0)",
        b"<?xml version='1.0' encoding='klingon'?><instance/>",
        b"(bool p)\n(or \x1b[2Jp)",
    ];
    snapshot(
        "not-text",
        &inputs.map(|input| message(&[], input)).concat(),
    );
}

#[test]
fn files_of_other_kinds_are_named() {
    for (text, kind) in [
        ("n = 3;\nd = [1, 2, 3];\n", "MiniZinc data"),
        ("* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1;\n", "OPB"),
        ("Maximize\n x + y\nSubject To\n x + y <= 3\nEnd\n", "LP"),
        ("version git-lfs/spec/v1\nsize 12\n", "Git LFS"),
    ] {
        let message = message(&[], text);
        assert!(message.lines().next().unwrap().contains(kind), "{message}");
    }
}

#[test]
fn a_long_line_is_shown_in_part() {
    let filler = "(> é 0) ".repeat(5000);
    let text = format!(
        "(int é 1 3) {filler}(int é 1 2) {filler}(> {} 0)",
        "y".repeat(5000)
    );
    snapshot("long-line", &message(&[], text));
}

#[test]
fn errors_stop_at_a_cap_and_a_name_is_reported_once() {
    let text: String = (0..1000).map(|i| format!("(< x{i} x0)\n")).collect();
    let message = message(&[], text);
    assert_eq!(message.matches("error:").count(), 20);
    assert_eq!(message.matches("`x0` is not").count(), 1);
    assert!(
        message
            .trim_end()
            .ends_with("only the first 20 errors are shown"),
        "{message}"
    );
}

#[test]
fn a_mistake_late_in_a_large_file_has_its_line() {
    let text = format!(
        "(bool p)\n{}(or p q)\n",
        "(or p (not p)) ; a (remark\n".repeat(20_000)
    );
    assert!(message(&[], text).contains(":20002:7"));
}

#[test]
fn an_input_with_nothing_in_it() {
    for text in [
        "",
        "; a remark\n",
        "<instance format='XCSP3'><variables/></instance>",
    ] {
        assert!(message(&[], text).contains("has no variable and no constraint"));
    }
}

#[test]
fn warnings_leave_the_status_at_0() {
    let texts = [
        "(int x 3 1)\n",
        "(bool true)\n(or true)\n",
        "(int max 1 3) (int y 1 3)\n(alldifferent (max y 2))\n",
    ];
    let warnings = texts.map(|text| {
        let run = command::run("csp2cnf", &[], text);
        assert_eq!(run.status, Some(0));
        run.stderr
    });
    snapshot("warnings", &warnings.concat());
}
