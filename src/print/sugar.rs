//! Sugar's `s`, `o` and `a` lines.

use std::io::{self, Write};

use super::names::word;
use super::record::{Ending, Record};
use super::selection::Selection;
use crate::base::domain::Int;
use crate::decode::{Solution, Status, Value};
use crate::model::{Model, VarId};

pub(super) fn values(solution: &Solution, selection: &Selection) -> String {
    let mut text = String::new();
    for (name, value) in selection.values(solution) {
        text.extend(["a ", &word(name), "\t", &value.to_string(), "\n"]);
    }
    text + "a"
}

/// As with Sugar's `-competition`.
pub(super) fn values_on_one_line(solution: &Solution, selection: &Selection) -> String {
    let mut text = String::from("v");
    text.extend(
        selection
            .values(solution)
            .map(|(_, value)| format!(" {value}")),
    );
    text
}

pub(super) fn solution(out: &mut impl Write, record: &Record, first: bool) -> io::Result<()> {
    if first {
        writeln!(out, "s {}", Status::Satisfiable)?;
    }
    record.write_objectives(out)?;
    writeln!(out, "{}", record.values)
}

pub(super) fn end(out: &mut impl Write, ending: &Ending) -> io::Result<()> {
    if let Some(failure) = ending.failure {
        writeln!(out, "c ERROR {}", failure.message)?;
    }
    if ending.status != Status::Satisfiable {
        writeln!(out, "s {}", ending.status)?;
    }
    Ok(())
}

/// The answer to cspuz's `#` line: the values that all solutions share, if there is a solution.
pub(crate) fn backbone(model: &Model, values: Option<&[(VarId, Int)]>) -> String {
    let mut text = String::from(if values.is_some() { "sat\n" } else { "unsat\n" });
    for &(var, number) in values.unwrap_or_default() {
        let (name, value) = Value::named(model, var, number);
        text.extend([name, " ", &value.to_string(), "\n"]);
    }
    text
}
