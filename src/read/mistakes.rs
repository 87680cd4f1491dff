//! The messages for mistakes that can be made in every language.

use crate::base::diagnostic::{Diagnostic, Span};

/// How many errors or warnings a run shows. A reader may stop once it has more.
pub(crate) const MAX_SHOWN: usize = 20;

pub(super) fn redeclared(name: &str, span: Span, first: Span) -> Diagnostic {
    Diagnostic::new(format!("`{name}` is declared twice"))
        .label(span, "declared again here")
        .label(first, "first declared here")
}

pub(crate) fn too_deep(span: Span, limit: usize) -> Diagnostic {
    let message = format!("this nests deeper than the limit of {limit} levels");
    Diagnostic::at(span, message).hint("raise the limit with --max-nesting")
}

pub(super) fn too_large(span: Span) -> Diagnostic {
    let range = format!("integers range from {} to {}", i64::MIN, i64::MAX);
    Diagnostic::at(span, "this number does not fit in 64 bits").hint(range)
}

pub(super) fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}
