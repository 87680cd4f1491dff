//! What editors, word processors and web pages do to a problem's text.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::base::diagnostic::{Diagnostic, Span};

/// The line ends other than CR and LF, each with a line feed padded to its length.
const LINE_ENDS: [(char, &str); 4] = [
    ('\u{b}', "\n"),
    ('\u{85}', " \n"),
    ('\u{2028}', "  \n"),
    ('\u{2029}', "  \n"),
];

pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// The text with a line feed for every line end, and everything else at its old offset.
pub(super) fn with_line_feeds(text: &str) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(text);
    // With no early exit, this is one vectorised pass.
    let unusual = |found, &byte: &u8| found | (byte == 0xb) | !byte.is_ascii();
    if text.as_bytes().iter().fold(false, unusual) {
        for (end, feed) in LINE_ENDS {
            if text.contains(end) {
                text = text.replace(end, feed).into();
            }
        }
    }
    text
}

pub(super) fn is_fence(line: &str) -> bool {
    line.starts_with("```") || line.starts_with("~~~")
}

/// The error for the first line that opens or closes a block of code in Markdown.
pub(super) fn find_fence(text: &str) -> Option<Diagnostic> {
    let mut lines = text.lines().map(|line| line.trim_matches(is_blank));
    let line = lines.find(|line| is_fence(line))?;
    let start = line.as_ptr().addr() - text.as_ptr().addr();
    Some(fence(Span::new(start, start + line.len())))
}

pub(super) fn fence(span: Span) -> Diagnostic {
    Diagnostic::at(span, "this is a Markdown fence, and no part of a problem")
        .hint("keep only the lines between the fences")
}

/// Where the first code starts that sets a terminal's colours.
pub(super) fn colour_code(text: &str) -> Option<usize> {
    let is_colour = |&start: &usize| {
        let rest = text[start + 2..].trim_start_matches(|c| matches!(c, '0'..='9' | ';'));
        rest.starts_with('m')
    };
    text.match_indices("\x1b[")
        .map(|found| found.0)
        .find(is_colour)
}

/// Names the cause of an error on a line that was saved with a terminal's colours.
pub(super) fn find_colours(text: &str, error: &Diagnostic) -> Option<Diagnostic> {
    let (before, _) = text.split_at_checked(error.labels.first()?.0.start)?;
    let line = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let start = line
        + text[line..]
            .split(['\n', '\r'])
            .next()
            .and_then(colour_code)?;
    let message = "this is a terminal's colour code, and no part of a problem";
    let error = Diagnostic::at(Span::new(start, start + 2), message);
    Some(error.hint("save the text again without colours"))
}

pub(super) fn is_dash(c: char) -> bool {
    matches!(
        c,
        '-' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' | '\u{ff0d}'
    )
}

/// A hint for a word with a character that cannot be seen, or that passes for an ASCII one.
pub(super) fn lookalike(word: &str) -> Option<String> {
    word.chars().filter(|c| !c.is_ascii()).find_map(|c| {
        let code = u32::from(c);
        let plain = match c {
            _ if is_dash(c) => "-".into(),
            '\u{ff01}'..='\u{ff5e}' | '\u{2025}' | '\u{2026}' => String::from_iter(c.nfkc()),
            '\u{ad}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'
            | '\u{feff}' => {
                return Some(format!(
                    "it holds the invisible character U+{code:04X}; delete that"
                ));
            }
            _ => return None,
        };
        Some(format!("`{c}` (U+{code:04X}) is not the ASCII `{plain}`"))
    })
}

/// A hint for a name that is `other` in another Unicode normal form.
pub(super) fn normal_form(name: &str, other: &str) -> Option<String> {
    if name == other || name.is_ascii() && other.is_ascii() || !name.nfkc().eq(other.nfkc()) {
        return None;
    }
    let spelt = |name: &str| {
        let shown = |c: char| match c.is_ascii() {
            true => c.to_string(),
            false => format!("<U+{:04X}>", u32::from(c)),
        };
        String::from_iter(name.chars().map(shown))
    };
    let (here, there) = (spelt(name), spelt(other));
    Some(format!(
        "`{other}` is declared in another Unicode normal form: {there} there, but {here} here"
    ))
}
