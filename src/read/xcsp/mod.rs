//! The readers of XCSP 2.1 and XCSP3, and the choice between them.

mod apply;
mod explain;
mod function;
mod input;
mod item;
mod leftover;
mod tag;
mod template;
mod text;
mod v2;
mod v3;
mod xml;

use super::builder::{Builder, Parsed};
use super::language::Language;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::options::Limits;
use explain::already_reported;
use input::Input;
use xml::Xml;

/// The model and the warnings, or the errors.
pub(crate) fn parse(text: &str, from: Option<Language>, limits: &Limits) -> Parsed {
    // That a cell of an array is a hole shows only at the end, so a file with holes is read twice.
    let parsed = parse_with(text, from, Builder::new(limits))?;
    if parsed.0.holes.is_empty() {
        return Ok(parsed);
    }
    let mut build = Builder::new(limits);
    build.set_holes({ parsed }.0.holes);
    parse_with(text, from, build)
}

fn parse_with(text: &str, from: Option<Language>, build: Builder) -> Parsed {
    let mut input = Input {
        xml: Xml::new(text, build.limits.max_nesting),
        build,
        errors: Vec::new(),
    };
    if let Err(error) = read(&mut input, from.or_else(|| detect(text))) {
        input.errors.push(error);
    }
    input.errors.retain(|error| *error != already_reported());
    for warning in input.xml.warnings {
        input.build.warn(warning);
    }
    input.build.finish(input.errors)
}

/// The format that the first two tags suggest, if any.
fn detect(text: &str) -> Option<Language> {
    let mut xml = Xml::new(text, usize::MAX);
    let root = xml.root().ok()?;
    let first = xml.child(&root).ok().flatten().map(|tag| tag.name);
    let stated = root.value("format").is_some_and(|name| name == "XCSP3");
    match first {
        Some("presentation" | "domains") => Some(Language::Xcsp2),
        _ if stated => Some(Language::Xcsp3),
        Some("variables") => Some(Language::Xcsp3),
        _ => None,
    }
}

fn read(input: &mut Input, language: Option<Language>) -> Result<()> {
    let root = input.xml.root()?;
    if root.name != "instance" {
        let message = format!("the root element is `<{}>`, not `<instance>`", root.name);
        return Err(Diagnostic::at(root.name_span(), message));
    }
    if let Some(span) = input.xml.doctype() {
        let message = "the document type declaration is ignored";
        let warning = Diagnostic::at(span, message).hint("no DTD is ever loaded or applied");
        input.build.warn(warning);
    }
    match language {
        Some(Language::Xcsp2) => v2::read(input, &root)?,
        _ => v3::read(input, &root)?,
    }
    input.xml.finish()
}
