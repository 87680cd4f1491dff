//! Says what is wrong with a word, whatever its place.

use super::token::{PUNCTUATION, is_integer};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::read::mistakes::too_large;
use crate::read::typing::lookalike;

const COMMENTS: &str = "a comment starts with `;`";

pub(super) fn not_an_integer(atom: &str, span: Span) -> Diagnostic {
    if is_integer(atom) {
        return too_large(span);
    }
    let error = Diagnostic::at(span, format!("expected an integer, found `{atom}`"));
    with_hint(error, typing_hint(atom))
}

/// For a word with a character that no symbol has.
pub(super) fn stray(text: &str, word: Span) -> Diagnostic {
    let is_stray = |c: char| match c {
        char::REPLACEMENT_CHARACTER => true,
        _ => c.is_ascii() && !c.is_ascii_alphanumeric() && !PUNCTUATION.contains(c),
    };
    let mut characters = text[word.start..word.end].char_indices();
    let (at, c) = characters.find(|&(_, c)| is_stray(c)).unwrap_or_default();
    let span = Span::new(word.start + at, word.start + at + c.len_utf8());
    let hint = match c {
        char::REPLACEMENT_CHARACTER => {
            return Diagnostic::at(span, "this text is not valid UTF-8")
                .hint("save the file as UTF-8; other encodings are safe in comments only");
        }
        ',' => "items are separated by spaces, and numbers have no separators".into(),
        '`' => "remove Markdown's backquotes".into(),
        '#' => COMMENTS.into(),
        '"' | '\'' => "quotes are only for names that need them, such as `\"x[0]\"`".into(),
        '[' | ']' | '{' | '}' => {
            "lists are written in `( )`, and an array's names like `x_1`".into()
        }
        _ => format!("a name is made of letters, digits and any of {PUNCTUATION}"),
    };
    let shown = if c.is_control() {
        format!("U+{:04X}", u32::from(c))
    } else {
        format!("`{c}`")
    };
    Diagnostic::at(span, format!("unexpected character {shown}")).hint(hint)
}

pub(super) fn with_hint(error: Diagnostic, hint: Option<String>) -> Diagnostic {
    hint.into_iter().fold(error, Diagnostic::hint)
}

pub(super) fn is_number(symbol: &str) -> bool {
    symbol.contains(|c: char| c.is_ascii_digit()) && symbol.parse::<f64>().is_ok()
}

/// For a symbol that looks like something else: a number, a comment, or a formula in infix.
pub(super) fn typing_hint(symbol: &str) -> Option<String> {
    if let Some(digits) = symbol.strip_prefix('+').filter(|digits| is_integer(digits)) {
        return Some(format!("write `{digits}`, without the sign"));
    }
    if is_number(symbol) {
        return Some(
            "all numbers are integers, written in plain digits; scale fractions up".into(),
        );
    }
    if symbol.starts_with('%') || symbol.starts_with("//") || symbol.starts_with("/*") {
        return Some(COMMENTS.into());
    }
    lookalike(symbol)
}
