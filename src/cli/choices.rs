//! How flags spell the library's enums. Deriving this would tie the public types to clap.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::base::options::{IntEncoding, Models};
use crate::facts::{Comparisons, Encoding};
use crate::read::Language;

/// Each value, its name and its help.
type Choices<T> = &'static [(T, &'static str, &'static str)];

pub(super) const LANGUAGES: Choices<Language> = &[
    (Language::Sugar, "sugar", "Sugar's s-expressions"),
    (Language::Xcsp2, "xcsp2", "XCSP 2.1 or 2.0"),
    (Language::Xcsp3, "xcsp3", "XCSP3-core"),
    (Language::FlatZinc, "flatzinc", "FlatZinc, as text or JSON"),
];

pub(super) const MODELS: Choices<Models> = &[
    (Models::Exact, "exact", "One model for each solution"),
    (
        Models::Projected,
        "projected",
        "One for each solution once helper variables are ignored; the output is smaller",
    ),
];

pub(super) const INT_ENCODINGS: Choices<IntEncoding> = &[
    (
        IntEncoding::Auto,
        "auto",
        "Chosen for each variable and each constraint",
    ),
    (IntEncoding::Order, "order", "The order encoding throughout"),
    (IntEncoding::Log, "log", "Binary digits throughout"),
    (
        IntEncoding::Direct,
        "direct",
        "A literal for each value, throughout",
    ),
];

pub(super) const ENCODINGS: Choices<Encoding> = &[
    (
        Encoding::Dedicated,
        "dedicated",
        "Analyses each sum while grounding, and uses the solver's aggregates",
    ),
    (
        Encoding::SatInspired,
        "sat-inspired",
        "The clauses of the classic order encoding",
    ),
];

pub(super) const COMPARISONS: Choices<Comparisons> = &[
    (Comparisons::Le, "le", "Only `le`"),
    (Comparisons::Native, "native", "`le`, `ge`, `eq` and `ne`"),
];

pub(super) fn one_of<T: Copy + Send + Sync>(
    choices: Choices<T>,
) -> impl TypedValueParser<Value = T> {
    let listed = choices
        .iter()
        .map(|&(_, name, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(listed).map(|name| {
        let choice = choices.iter().find(|choice| choice.1 == name);
        choice.expect("clap passes only a listed name").0
    })
}
