//! The messages that several readers of answers give.

use std::borrow::Cow;

use crate::base::diagnostic::Diagnostic;
use crate::model::{Model, Variable};

/// For a well-formed model that does not fit the problem.
pub(super) fn other_flags(fault: Diagnostic) -> Diagnostic {
    fault
        .hint("the answer may be another problem's, or the flags may differ from the translation's")
}

/// For a model with the mark of another problem.
pub(super) fn other_problem(model: &Model) -> Diagnostic {
    let fault = Diagnostic::new(match model.sense() {
        Some(_) => "the answer was found for another problem, or before this one was changed",
        None => "the answer was found for an objective, but this problem has none",
    });
    fault.hint(
        "name the problem that was translated, and give `--max-csp` to both commands or to neither",
    )
}

pub(super) fn maxsat_hint(message: &str) -> Diagnostic {
    Diagnostic::new(message).hint("`cspdecode` reads a MaxSAT solver's answer with `--format wcnf`")
}

pub(super) fn missing(variable: &Variable) -> Diagnostic {
    let message = format!("the model is missing a value for `{}`", variable.name);
    Diagnostic::new(message).label(variable.span, "declared here")
}

/// The start of a piece of a solver's output, fit for a message.
pub(crate) fn excerpt(text: &str) -> Cow<'_, str> {
    const MAX_CHARACTERS: usize = 200;
    if text.len() <= MAX_CHARACTERS && !text.contains(char::is_control) {
        return text.into();
    }
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(MAX_CHARACTERS).collect();
    (start
        + if characters.next().is_some() {
            "..."
        } else {
            ""
        })
    .into()
}
