//! From bytes to a [`Model`]: decompress, decode, tell the language, and read it.

mod builder;
mod decode;
mod decompress;
mod flatzinc;
mod foreign;
mod language;
mod mistakes;
mod source;
mod sugar;
mod suggest;
mod typing;
mod xcsp;

use std::io;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::options::Limits;
use builder::Parsed;

pub(crate) use builder::Builder;
pub use language::Language;
pub(crate) use mistakes::{MAX_SHOWN, too_deep};
pub(crate) use source::Source;
pub(crate) use sugar::spelling;

/// Reads all of `input`, whatever its compression and text encoding. `name` is for messages.
pub(crate) fn load(name: &str, input: impl io::Read, limits: &Limits) -> Result<Source> {
    let bytes = decompress::read(name, input, limits.max_input)?;
    Ok(Source::new(name, decode::text(name, &bytes)?))
}

/// Reads a problem in the language `from`, or in the one that its content shows.
pub(crate) fn parse(source: &Source, from: Option<Language>, limits: &Limits) -> Parsed {
    let text = source.text();
    let parsed = match from {
        Some(Language::Sugar) => parse_sugar(text, false, limits),
        Some(Language::FlatZinc) => flatzinc::parse(text, limits),
        None if flatzinc::is_likely(text) => flatzinc::parse(text, limits),
        None if !is_xml(text) => parse_sugar(text, true, limits),
        _ => xcsp::parse(text, from, limits),
    };
    let (model, warnings) = parsed.map_err(|errors| {
        let colours = errors
            .first()
            .and_then(|first| typing::find_colours(text, first));
        colours.map_or(errors, |colours| vec![colours])
    })?;
    // A failed download or generator leaves such a file, and every solver calls it satisfiable.
    // MiniZinc leaves a lone `solve` item when flattening has solved the model.
    let is_empty = model.variables.is_empty() && model.arrays.is_empty();
    if is_empty && model.constraints.is_empty() && model.flattened.is_none() {
        let message = format!("{} has no variable and no constraint", source.name());
        return Err(vec![Diagnostic::new(message)]);
    }
    Ok((model, warnings))
}

/// If the language is `guessed`, the text may well be in one that is not read.
fn parse_sugar(text: &str, guessed: bool, limits: &Limits) -> Parsed {
    let text = typing::with_line_feeds(text);
    let parsed = match guessed.then(|| foreign::recognise(&text)).flatten() {
        Some(error) => Err(vec![error]),
        None => sugar::parse(&text, limits),
    };
    parsed.map_err(|errors| typing::find_fence(&text).map_or(errors, |fence| vec![fence]))
}

fn is_xml(text: &str) -> bool {
    text.trim_start_matches(typing::is_blank).starts_with('<')
}
