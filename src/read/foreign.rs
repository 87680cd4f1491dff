//! Recognises files of other kinds, so that the message names the kind and not a stray character.

use super::typing::{colour_code, is_blank};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::tuning::FOREIGN_LINES;

const MINIZINC: &str = "MiniZinc";
const JSON: &str = "JSON";

/// The error for a text that is plainly in a language that is not read.
pub(super) fn recognise(text: &str) -> Option<Diagnostic> {
    let mut lines = text
        .lines()
        .map(|line| line.trim_matches(is_blank))
        .filter(|line| !is_comment(line))
        .take(FOREIGN_LINES)
        .peekable();
    let (line, kind) = match *lines.peek()? {
        first if first.starts_with('(') => (first, lisp_kind(first)?),
        _ => lines
            .take_while(|line| !line.starts_with('('))
            .find_map(|line| Some((line, kind_of(line)?)))?,
    };
    let flat_marks = [
        ":: output_",
        "::output_",
        "var_is_introduced",
        "constraint int_",
    ];
    let is_flat = kind == MINIZINC && flat_marks.iter().any(|mark| text.contains(mark));
    // Colours hide the words that the kinds are told by.
    if is_flat || colour_code(text).is_some() {
        return None;
    }
    let start = line.as_ptr().addr() - text.as_ptr().addr();
    let span = Span::new(start, start + line.len());
    let error = Diagnostic::at(span, format!("this looks like {kind}, which is not read"));
    Some(error.hint(match kind {
        MINIZINC => "solve it with `minizinc --solver neotame`, or add `-c` to get FlatZinc",
        JSON => "only FlatZinc's JSON is read, and not even a comment may come before its `{`",
        _ => "problems are read in Sugar's language, XCSP 2.1, XCSP3 and FlatZinc",
    }))
}

/// In any of the languages.
fn is_comment(line: &str) -> bool {
    matches!(line, "" | "c") || line.starts_with([';', '%']) || line.starts_with("c ")
}

fn starts_with_any(line: &str, prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| line.starts_with(prefix))
}

fn lisp_kind(line: &str) -> Option<&'static str> {
    starts_with_any(
        line,
        &["(set-logic", "(set-info", "(set-option", "(declare-"],
    )
    .then_some("SMT-LIB")
}

fn kind_of(line: &str) -> Option<&'static str> {
    let words: Vec<&str> = line.split_whitespace().take(FOREIGN_LINES).collect();
    let numbers = |words: &[&str]| words.iter().all(|word| word.parse::<i64>().is_ok());
    let zinc_items = [
        "var ",
        "array ",
        "array[",
        "constraint ",
        "solve ",
        "include \"",
        "int:",
        "int :",
        "set of ",
        "par ",
        "enum ",
        "float:",
        "bool:",
        "predicate ",
    ];
    let code = line.split('%').next().unwrap_or(line).trim_end();
    let fact = code.starts_with(|c: char| c.is_ascii_lowercase()) && code.ends_with(").");
    match words[..] {
        ["p", "cnf", ..] => Some("DIMACS CNF"),
        ["p", "wcnf", ..] => Some("DIMACS WCNF"),
        ["h", .., "0"] => Some("DIMACS WCNF"),
        ["p", "edge" | "col", ..] => Some("a DIMACS graph"),
        ["*", "#variable=", ..] => Some("a pseudo-Boolean problem (OPB)"),
        ["Subject", "To" | "to"] => Some("a linear program (LP)"),
        ["version", address] if address.contains("git-lfs") => Some("a Git LFS pointer"),
        ["asp", "1", ..] => Some("a ground ASP program (aspif)"),
        [
            "s",
            "SATISFIABLE" | "UNSATISFIABLE" | "UNKNOWN" | "OPTIMUM",
            ..,
        ]
        | ["clingo" | "clasp", "version", ..] => Some("a solver's answer"),
        [_, _, _, ..] if numbers(&words) => Some("DIMACS clauses or a ground ASP program (lparse)"),
        _ if starts_with_any(line, &zinc_items) => Some(MINIZINC),
        [_, "=", ..] if code.ends_with(';') => Some("MiniZinc data"),
        _ if fact => Some("ASP facts"),
        _ if line.contains(":-") || starts_with_any(line, &["#const ", "#show", "#include \""]) => {
            Some("an ASP program")
        }
        _ if line.starts_with("{\\rtf") => Some("rich text (RTF)"),
        _ if line == "{" || line.starts_with("{\"") => Some(JSON),
        _ if starts_with_any(line, &["from pycsp3 ", "import "]) => Some("a Python program"),
        _ => None,
    }
}
