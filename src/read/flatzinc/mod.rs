//! FlatZinc, as text or as JSON.
//!
//! Either form gives the items of `syntax`. `resolve` makes a `program` of them, `matrices` and
//! `plan` undo its flattening, and `assemble` adds the result to the model.

mod assemble;
mod automata;
mod builtins;
mod function;
mod globals;
mod graphs;
mod json;
mod matrices;
mod operands;
mod plan;
mod predicate;
mod program;
mod resolve;
mod syntax;
mod text;
mod tokens;
mod value;

use super::builder::{Builder, Parsed};
use super::typing::is_blank;
use super::{foreign, typing};
use crate::base::diagnostic::Result;
use crate::base::options::Limits;
use resolve::Resolver;

/// Whether the text starts as FlatZinc does. Some MiniZinc does too.
pub(super) fn is_likely(text: &str) -> bool {
    const FIRST_WORDS: [&str; 9] = [
        "array",
        "bool",
        "constraint",
        "float",
        "int",
        "predicate",
        "set",
        "solve",
        "var",
    ];
    let start = text::skip_blanks(text);
    if let Some(object) = start.strip_prefix('{') {
        return object.trim_start().starts_with("\"variables\"")
            || object.contains("\"constraints\"");
    }
    let word = start
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .next();
    word.is_some_and(|word| FIRST_WORDS.contains(&word) && !start[word.len()..].starts_with('('))
}

/// A file that a compiler wrote has one cause for all its errors, so the first ends the reading.
pub(super) fn parse(text: &str, limits: &Limits) -> Parsed {
    let mut build = Builder::new(limits);
    let error = read(text, &mut build).err();
    build.finish(Vec::from_iter(error))
}

fn read(text: &str, build: &mut Builder) -> Result<()> {
    let mut resolver = Resolver::new(text, build);
    if text.trim_start_matches(is_blank).starts_with('{') {
        json::read(text, |item| resolver.add(item))?;
    } else {
        let other_kind = |error| {
            typing::find_fence(text)
                .or_else(|| foreign::recognise(text))
                .unwrap_or(error)
        };
        text::read(text, other_kind, |item| resolver.add(item))?;
    }
    let mut program = resolver.finish()?;
    matrices::tabulate(&mut program);
    assemble::assemble(&program, build)
}
