//! Keeps a user's name from breaking a line, or a list, of the answer.

use std::borrow::Cow;

use super::json;

/// The name itself if it is one plain word, and otherwise a JSON string.
pub(super) fn word(name: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| c.is_whitespace() || c.is_control();
    let plain = !name.is_empty() && !name.starts_with('"') && !name.contains(is_unsafe);
    match plain {
        true => name.into(),
        false => json::to_string(name).into(),
    }
}
