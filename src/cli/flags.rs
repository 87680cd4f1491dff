//! The flags that several commands share.

use std::path::PathBuf;

use clap::{ArgAction, ArgMatches, Args, ValueEnum};

use super::choices::{INT_ENCODINGS, LANGUAGES, MODELS, one_of};
use super::messages::warn;
use crate::api::problem::ReadOptions;
use crate::api::translation::TranslateOptions;
use crate::base::options::{IntEncoding, Limits, Models, Request};
use crate::base::passes::Without;
use crate::model::Model;
use crate::print::{Selection, Style};
use crate::read::Language;

const LIST_FLAG: &str = "list-encodings";

#[derive(Debug, Args)]
pub(super) struct ProblemFlags {
    /// Sugar, XCSP or FlatZinc, plain or compressed; standard input if `-` or left out
    #[arg(value_name = "PROBLEM", index = 1)]
    pub(super) problem: Option<PathBuf>,

    /// The problem's language [default: the content decides]
    #[arg(long, value_name = "LANGUAGE", value_parser = one_of(LANGUAGES))]
    from: Option<Language>,

    /// Make every constraint soft, with weight 1
    #[arg(long)]
    pub(super) max_csp: bool,

    /// How deep expressions may nest
    #[arg(long, value_name = "LEVELS", help_heading = "Limits",
        default_value_t = Limits::default().max_nesting)]
    max_nesting: usize,

    /// How many expressions predicates and templates may expand to
    #[arg(long, value_name = "COUNT", help_heading = "Limits",
        default_value_t = Limits::default().max_expansion)]
    max_expansion: u64,

    /// How large the input may be, decompressed; takes K, M, G and T
    #[arg(long, value_name = "BYTES", help_heading = "Limits", value_parser = bytes,
        default_value_t = Limits::default().max_input)]
    max_input: u64,

    /// How large the translation may be; takes K, M, G and T
    #[arg(long, value_name = "BYTES", help_heading = "Limits", value_parser = bytes,
        default_value_t = Limits::default().max_output)]
    max_output: u64,
}

impl ProblemFlags {
    pub(super) fn options(&self) -> ReadOptions {
        ReadOptions {
            language: self.from,
            max_csp: self.max_csp,
            limits: Limits {
                max_nesting: self.max_nesting,
                max_expansion: self.max_expansion,
                max_input: self.max_input,
                max_output: self.max_output,
            },
        }
    }
}

#[derive(Debug, Args)]
pub(super) struct EncodingFlags {
    /// How models relate to solutions [default: exact for ASP, projected for CNF]
    #[arg(long, value_name = "KIND", value_parser = one_of(MODELS))]
    models: Option<Models>,

    /// How ground formats represent integers [default: auto]
    #[arg(long, value_name = "NAME", value_parser = one_of(INT_ENCODINGS))]
    pub(super) int_encoding: Option<IntEncoding>,

    /// Force an encoding, as in sum=totalizer, or in sum=bdd@12 for one line; may be repeated
    #[arg(long, value_name = "FAMILY=NAME")]
    pub(super) encode: Vec<Request>,

    /// Print what --encode can choose, and read no problem
    #[arg(long = LIST_FLAG, id = LIST_FLAG, exclusive = true)]
    _list_encodings: bool,

    /// Normalise only; do not simplify
    #[arg(long)]
    no_presolve: bool,

    /// Turn off these presolve steps and search methods; an unknown name gets the list
    #[arg(long, value_name = "NAME,NAME", action = ArgAction::Append, value_delimiter = ',')]
    without: Vec<Without>,
}

impl EncodingFlags {
    pub(super) fn options(&self) -> TranslateOptions {
        let mut options = TranslateOptions {
            models: self.models,
            int_encoding: self.int_encoding.unwrap_or_default(),
            presolve: !self.no_presolve,
            without: self.without.iter().copied().collect(),
            ..TranslateOptions::default()
        };
        self.encode
            .iter()
            .for_each(|&own| options.requests.add(own));
        options
    }

    /// What `--list-encodings` prints, if it is given.
    pub(super) fn listing(matches: &ArgMatches) -> Option<String> {
        let line = |(choice, summary)| format!("{choice}\t{summary}\n");
        matches!(matches.try_get_one(LIST_FLAG), Ok(Some(true)))
            .then(|| TranslateOptions::choices().map(line).collect())
    }
}

#[derive(Debug, Args)]
pub(super) struct AnswerFlags {
    /// How to print the answer
    #[arg(long, value_name = "STYLE", default_value = "sugar")]
    pub(super) output: AnswerStyle,

    /// Print only the last and best solution, at the end
    #[arg(long)]
    pub(super) best: bool,

    /// Print only the variables that match, as in 'x*,cost'
    #[arg(long, value_name = "PATTERNS", value_delimiter = ',')]
    pub(super) show: Vec<String>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum AnswerStyle {
    /// Sugar's `s`, `o` and `a` lines
    Sugar,
    /// One JSON object
    Json,
    /// An <instantiation> for the XCSP3 solution checker
    Xcsp3,
    /// The lines of the XCSP3 competition, which PyCSP3 reads too
    Competition,
    /// The output of a MiniZinc solver
    Flatzinc,
}

impl From<AnswerStyle> for Style {
    fn from(style: AnswerStyle) -> Self {
        match style {
            AnswerStyle::Sugar => Self::Sugar,
            AnswerStyle::Json => Self::Json,
            AnswerStyle::Xcsp3 => Self::Xcsp3,
            AnswerStyle::Competition => Self::Competition,
            AnswerStyle::Flatzinc => Self::FlatZinc,
        }
    }
}

/// Reads `4096`, `4K`, `4kB` or `4KiB`. Each unit is 1024 times the one before.
fn bytes(text: &str) -> Result<u64, String> {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = text[..text.len() - unit.len()].parse::<u64>().ok();
    let unit = unit.trim().to_ascii_uppercase();
    let prefix = unit.trim_end_matches("IB").trim_end_matches('B');
    let power = ["", "K", "M", "G", "T"].iter().position(|&p| p == prefix);
    let size = || number?.checked_mul(1 << (10 * power?));
    size().ok_or_else(|| "expected a number of bytes, such as 5000, 64M or 8G".to_owned())
}

impl AnswerFlags {
    /// Applies `--show`.
    pub(super) fn select(&self, model: &mut Model) {
        for pattern in Selection::narrow(model, &self.show) {
            warn(format!("`--show {pattern}` matches no variable"));
        }
    }
}
