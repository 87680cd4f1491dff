//! Slips of typing and pasting give the clean file's result, or a message that names the cause.

use neotame::{Problem, ReadOptions};

use crate::support::command::run;

fn read(text: &str) -> Result<Problem, String> {
    Problem::read("typed", text.as_bytes(), &ReadOptions::default()).map_err(|e| e.to_string())
}

#[track_caller]
fn refused(text: &str, cause: &str) {
    let message = read(text).err().unwrap_or_else(|| panic!("read {text}"));
    assert!(message.contains(cause), "{message}");
}

fn translated(text: &str) -> String {
    run("csp2asp", &[], text).success()
}

fn xcsp3(variables: &str, constraints: &str) -> String {
    format!(
        "<instance format='XCSP3' type='CSP'><variables><array id='x' size='[3]'>0..20</array>
         {variables}</variables><constraints>{constraints}</constraints></instance>"
    )
}

fn xcsp3_domain(domain: &str) -> String {
    xcsp3(&format!("<var id='y'>{domain}</var>"), "")
}

fn xcsp2(domain: &str, name: &str, constraints: &str) -> String {
    format!(
        "<instance><presentation/><domains><domain name='D'>{domain}</domain></domains>
         <variables><variable name='{name}' domain='D'/><variable name='y' domain='D'/></variables>
         <constraints>{constraints}</constraints></instance>"
    )
}

#[test]
fn a_range_with_a_dash() {
    for range in ["9-17", "9–17", "9 - 17", "9 – 17", "1 9-17 20"] {
        refused(&xcsp3_domain(range), "`9..17`");
        for constraint in [
            format!("<extension><list>x[0]</list><supports>{range}</supports></extension>"),
            format!("<allDifferent><list>x[]</list><except>{range}</except></allDifferent>"),
        ] {
            refused(&xcsp3("", &constraint), "`9..17`");
        }
    }
    refused(&xcsp3_domain("9-17"), "`9-17`");
    refused(&xcsp3_domain("-9--7"), "`-9..-7`");
    refused(&xcsp3("", "<allEqual>x[0-2]</allEqual>"), "`0..2`");
    refused(&xcsp2("9-17", "x", ""), "`9..17`");
    refused(&xcsp2("9–17", "x", ""), "`9..17`");
    assert_eq!(
        translated(&xcsp3_domain("9 -17\t+3")),
        translated(&xcsp3_domain("-17 3 9"))
    );
}

#[test]
fn items_with_no_space_between_them() {
    const CAUSE: &str = "no space between them";
    for domain in ["1+2", "1..5-7", "1..2+4..5"] {
        refused(&xcsp3_domain(domain), CAUSE);
    }
    for list in [
        "x[0]-1 x[1]",
        "x[0]+1 x[1]",
        "x[0]x[1]",
        "x[0]2",
        "abs(x[0])x[1]",
        "0x2-1",
    ] {
        let constraint = format!("<allDifferent>{list}</allDifferent>");
        refused(&xcsp3("", &constraint), CAUSE);
    }
    for constraint in [
        "<group><allEqual>%0%1</allEqual><args>x[0] x[1]</args></group>",
        "<group><allEqual>%0-1</allEqual><args>x[0]</args></group>",
        "<group><allEqual>%...</allEqual><args>x[0]-1</args></group>",
        "<extension><list>x[0]</list><conflicts>(1)2</conflicts></extension>",
    ] {
        refused(&xcsp3("", constraint), CAUSE);
    }
    let array = "<array id='y' size='[2]'><domain for='y[0]y[1]'>0</domain></array>";
    refused(&xcsp3(array, ""), CAUSE);
    refused(
        "<instance><presentation/><predicates><predicate name='P'><parameters>int a</parameters>
         <expression><postfix>a-1 eq</postfix></expression></predicate></predicates></instance>",
        CAUSE,
    );
}

#[test]
fn every_line_end_ends_a_comment() {
    let clean = "; a plan\n(int x 1 3) ; why\n(> x 1)\n";
    for end in ["\u{2028}", "\u{2029}", "\u{85}", "\u{b}"] {
        let saved = clean.replace('\n', end);
        assert_eq!(translated(&saved), translated(clean));
        let long = format!(";{}{saved}", " ".repeat(40_000));
        assert_eq!(translated(&long), translated(clean));
        refused(&format!("{saved}(> é 1)"), "`é` is not a declared");
    }
}

#[test]
fn characters_that_pass_for_ascii() {
    for (minus, code) in [("−", "U+2212"), ("–", "U+2013"), ("－", "U+FF0D")] {
        for constraint in [
            format!("<intension>gt(x[0],{minus}1)</intension>"),
            format!("<sum><list>x[]</list><condition>(ge,{minus}1)</condition></sum>"),
            format!("<extension><list>x[]</list><supports>(0,{minus}1,0)</supports></extension>"),
        ] {
            refused(&xcsp3("", &constraint), code);
        }
        refused(&xcsp3_domain(&format!("1 {minus}3..3")), code);
        refused(&xcsp2(&format!("{minus}3..3"), "x", ""), code);
        let sum = format!(
            "<constraint reference='global:weightedSum'>
             <parameters>[{{{minus}2 x}}] le 4</parameters></constraint>"
        );
        refused(&xcsp2("1", "x", &sum), code);
    }
    refused(&xcsp3_domain("1\u{200b}..3"), "U+200B");
    refused(&xcsp3_domain("1…3"), "U+2026");
    refused(&xcsp3("", "<intension>eq(x[0]，1)</intension>"), "U+FF0C");
}

#[test]
fn a_name_in_another_normal_form() {
    for (one, other) in [("é", "e\u{301}"), ("が", "か\u{3099}"), ("µ", "μ")] {
        for (declared, used) in [(one, other), (other, one)] {
            let scope = format!("<constraint scope='{used} y' reference='global:allDifferent'/>");
            for text in [
                format!("(int {declared} 1 3) (> {used} 1)"),
                format!("(domain {declared} 1 3) (int x {used})"),
                format!("(predicate ({declared}) true) ({used})"),
                xcsp2("1", declared, &scope),
                xcsp3(
                    &format!("<var id='{declared}'>1</var>"),
                    &format!("<intension>eq({used},1)</intension>"),
                ),
            ] {
                refused(&text, "another Unicode normal form");
            }
        }
    }
}

#[test]
fn a_markdown_fence() {
    for problem in ["(int x 1 3)", &xcsp3("", ""), &xcsp2("1", "x", "")] {
        for (before, after) in [
            ("```\n", "\n```\n"),
            ("Try this:\n\n```xml\n", "\n```\nGood luck!"),
            ("~~~\n", "\n~~~"),
            ("", "\n```"),
        ] {
            refused(&[before, problem, after].concat(), "Markdown fence");
        }
    }
    refused("`(int x 1 3)`", "Markdown");
    assert!(read(&xcsp3("<!--\n```\n-->", "")).is_ok());
}

#[test]
fn a_terminals_colours() {
    let flatzinc = "var 1..3: x;\nsolve satisfy;";
    for (problem, word) in [
        ("(int x 1 3)", "int"),
        ("; a plan\n(int x 1 3)", "(int x 1 3)"),
        (&xcsp3("", ""), "<instance"),
        (&xcsp3("", ""), "0..20"),
        (flatzinc, "var"),
        (flatzinc, "solve"),
    ] {
        let coloured = problem.replace(word, &format!("\x1b[1;31m{word}\x1b[0m"));
        refused(&coloured, "colour code");
    }
    refused("; \x1b[1mbold\x1b[0m\n(> x 1)", "`x` is not a declared");
}

#[test]
fn slips_in_flatzincs_json() {
    let file = |bound: &str| {
        format!(
            r#"{{"variables": {{"a": {{"type": "int", "domain": [[{bound}, 5]]}}}},
            "constraints": [], "output": [], "solve": {{"method": "satisfy"}}}}"#
        )
    };
    assert!(read(&file("1")).is_ok());
    for bound in ["1.0", "\"1\""] {
        refused(&file(bound), "`a` is an integer, but a bound");
    }
    refused(&format!("// a plan\n{}", file("1")), "not even a comment");
}

/// Files with `@` where something may be left over.
fn edited_files() -> [String; 4] {
    let (first, second) = (
        "<intension>lt(x[0],x[1])</intension>",
        "<allEqual>x[1] x[2]</allEqual>",
    );
    let group = "<group><intension>ne(%0,1)</intension><args>x[0]</args>@<args>x[1]</args></group>";
    let different = "<constraint scope='x y' reference='global:allDifferent'/>";
    [
        xcsp3("", &format!("{first}@{second}")),
        xcsp3("@<var id='y'>1</var>", first),
        xcsp3("", group),
        xcsp2("1..2", "x", &format!("{different}@{different}")),
    ]
}

#[test]
fn a_leftover_between_constraints_is_a_warning() {
    for file in edited_files() {
        let clean = translated(&file.replace('@', ""));
        for leftover in [
            "x",
            "-->",
            ">",
            "/>",
            "no more (for now)-->",
            "=== rows ===",
        ] {
            let text = file.replace('@', &format!("\n{leftover}\n"));
            assert_eq!(translated(&text), clean);
            let warnings = read(&text).unwrap().warnings().join("\n");
            let line = 2 + file[..file.find('@').unwrap()].matches('\n').count();
            assert!(warnings.contains("is ignored"), "{warnings}");
            assert!(warnings.contains(&format!("typed:{line}:1")), "{warnings}");
        }
    }
    let sum = "<sum>@<list>x[]</list>@<condition>(le,9)</condition></sum>";
    assert_eq!(
        translated(&xcsp3("", &sum.replace('@', "-->"))),
        translated(&xcsp3("", &sum.replace('@', "")))
    );
    refused(&xcsp3("", &sum.replace('@', "1 2 3")), "unexpected text");
}

#[test]
fn a_leftover_that_could_be_a_constraint_is_an_error() {
    for file in edited_files() {
        for leftover in [
            "constraint scope='x y' reference='R'/>",
            "&lt;allEqual&gt; x y &lt;/allEqual&gt;",
            "allEqual x y /allEqual",
            "eq(y,1)",
            "x[2]",
            "y != 2",
        ] {
            refused(&file.replace('@', leftover), "broken tag");
        }
    }
}

#[test]
fn names_with_white_space_or_control_characters() {
    let padding = " ".repeat(2000);
    refused(&xcsp2("1", "a&#13;b", ""), "U+000D");
    refused(&(padding + &xcsp2("1", "a\0b", "")), "U+0000");
    for (written, json) in [("a b", "\"a b\":1"), ("a&#10;b", "\"a\\nb\":1")] {
        let text = xcsp2("1", written, "");
        let warnings = read(&text).unwrap().warnings().join("\n");
        assert!(warnings.contains("white space"), "{warnings}");
        let answer = run("cspsolve", &["--output", "json"], text).success();
        assert!(answer.contains(json), "{answer}");
    }
}
