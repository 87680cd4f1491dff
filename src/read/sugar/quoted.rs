//! Names in quotes, such as `"x[0]"`, for those that are no symbols.
//!
//! A name has one spelling, so that spellings can be compared in its place.

use std::borrow::Cow;
use std::fmt::Write;

use super::token::{PUNCTUATION, is_integer};

/// How a file writes a variable's name.
pub(crate) fn spelling(name: &str) -> Cow<'_, str> {
    let is_visible =
        |c: char| !(c.is_whitespace() || c.is_control() || matches!(c, '\u{FEFF}' | '\u{FFFD}'));
    let fits = |c: char| match c.is_ascii() {
        true => c.is_ascii_alphanumeric() || PUNCTUATION.contains(c),
        false => is_visible(c),
    };
    let is_reserved = ["", "*", "true", "false", "nil"].contains(&name) || is_integer(name);
    if !is_reserved && name.chars().all(fits) {
        return name.into();
    }
    let mut text = String::from('"');
    for c in name.chars() {
        if c == ' ' || is_visible(c) && !"();\"\\".contains(c) {
            text.push(c);
        } else {
            let _ = write!(text, "\\u{:04x}", u32::from(c));
        }
    }
    (text + "\"").into()
}

/// The name that a symbol spells.
pub(super) fn name(symbol: &str) -> String {
    let unquoted = symbol
        .starts_with('"')
        .then(|| serde_json::from_str(symbol));
    unquoted
        .and_then(Result::ok)
        .unwrap_or_else(|| symbol.into())
}
