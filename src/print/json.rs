//! One JSON object, with a line for each solution.
//!
//! Solutions are printed as they come, so each is serialised on its own, and so is the object's end.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use super::record::Ending;
use super::selection::Selection;
use crate::base::domain::Int;
use crate::decode::{Solution, Status, Value};

const OPENING: &str = "{\"solutions\":[";

/// Variables and their values, as an object that keeps their order.
#[derive(Default)]
pub(crate) struct Values(Vec<(String, Scalar)>);

#[derive(Serialize)]
#[serde(untagged)]
enum Scalar {
    Bool(bool),
    Int(Int),
    Symbol(String),
}

impl<'a> FromIterator<(&'a str, Value<'a>)> for Values {
    fn from_iter<I: IntoIterator<Item = (&'a str, Value<'a>)>>(values: I) -> Self {
        let scalar = |value| match value {
            Value::Bool(truth) => Scalar::Bool(truth),
            Value::Int(number) => Scalar::Int(number),
            Value::Symbol(symbol) => Scalar::Symbol(symbol.into()),
        };
        let own = |(name, value): (&str, _)| (name.to_owned(), scalar(value));
        Self(values.into_iter().map(own).collect())
    }
}

impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

/// A constraint, as the source has it.
#[derive(Serialize)]
pub(crate) struct Citation {
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) weight: Option<Int>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) values: Option<Values>,
}

/// What `--explain` adds to a solution, or to an answer that has none.
#[derive(Default, Serialize)]
pub(crate) struct Reasons {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) broken: Option<Vec<Citation>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) conflict: Option<Vec<Citation>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) fixed: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) minimal: Option<bool>,
}

pub(super) fn values(solution: &Solution, selection: &Selection, reasons: &Reasons) -> String {
    #[derive(Serialize)]
    struct Line<'a> {
        #[serde(skip_serializing_if = "Option::is_none")]
        objective: Option<Int>,
        #[serde(skip_serializing_if = "Option::is_none")]
        objectives: Option<&'a [Int]>,
        values: Values,
        #[serde(flatten)]
        reasons: &'a Reasons,
    }
    to_string(&Line {
        objective: solution.objective(),
        objectives: Some(solution.objectives()).filter(|all| all.len() > 1),
        values: selection.values(solution).collect(),
        reasons,
    })
}

pub(super) fn solution(out: &mut impl Write, line: &str, first: bool) -> io::Result<()> {
    write!(out, "{}\n{line}", if first { OPENING } else { "," })
}

pub(super) fn end(
    out: &mut impl Write,
    ending: &Ending,
    has_solution: bool,
    reasons: &Reasons,
) -> io::Result<()> {
    #[derive(Serialize)]
    struct End<'a> {
        #[serde(serialize_with = "words")]
        status: Status,
        #[serde(skip_serializing_if = "Option::is_none")]
        bound: Option<Int>,
        #[serde(flatten)]
        reasons: &'a Reasons,
        complete: bool,
    }
    fn words<S: Serializer>(status: &Status, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(status)
    }
    let end = End {
        status: ending.status,
        bound: ending.bound,
        reasons,
        complete: ending.complete,
    };
    write!(out, "{}],", if has_solution { "\n" } else { OPENING })?;
    let format = OneLine { is_open: true };
    end.serialize(&mut serde_json::Serializer::with_formatter(
        &mut *out, format,
    ))?;
    writeln!(out)
}

/// JSON in which nothing can be taken for a line end.
pub(crate) fn to_string(value: &(impl Serialize + ?Sized)) -> String {
    let mut bytes = Vec::new();
    let mut serializer = serde_json::Serializer::with_formatter(&mut bytes, OneLine::default());
    (value.serialize(&mut serializer)).expect("all keys are strings");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// Escapes Unicode's other spaces and controls too.
#[derive(Default)]
struct OneLine {
    /// Whether the first object's brace has been written already.
    is_open: bool,
}

impl Formatter for OneLine {
    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        match std::mem::take(&mut self.is_open) {
            true => Ok(()),
            false => out.write_all(b"{"),
        }
    }

    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        let is_escaped = |c: char| c != ' ' && (c.is_whitespace() || c.is_control());
        let mut start = 0;
        for (at, c) in fragment.char_indices().filter(|pair| is_escaped(pair.1)) {
            write!(out, "{}\\u{:04x}", &fragment[start..at], u32::from(c))?;
            start = at + c.len_utf8();
        }
        out.write_all(&fragment.as_bytes()[start..])
    }
}
