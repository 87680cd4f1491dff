//! The output that MiniZinc expects of a solver.

use std::io::{self, Write};
use std::time::Duration;

use super::names::word;
use super::record::{Ending, Record};
use super::selection::Selection;
use crate::base::domain::Int;
use crate::decode::{Solution, Status, Value};

/// The single variables, and then the arrays whose cells are all shown.
pub(super) fn values(solution: &Solution, selection: &Selection) -> String {
    let values = Vec::from_iter(solution.values());
    let mut is_single = Vec::from_iter((0..values.len()).map(|position| selection.has(position)));
    let mut arrays = String::new();
    for array in solution
        .model
        .flattened
        .iter()
        .flat_map(|flattened| &flattened.arrays)
    {
        let is_single = &mut is_single[array.variables.clone()];
        if is_single.contains(&false) {
            continue;
        }
        is_single.fill(false);
        let sets = String::from_iter(
            array
                .index_sets
                .iter()
                .map(|(low, high)| format!("{low}..{high}, ")),
        );
        let cells = Vec::from_iter(
            values[array.variables.clone()]
                .iter()
                .map(|cell| literal(cell.1)),
        );
        let (name, dimensions) = (word(&array.name), array.index_sets.len());
        arrays += &format!(
            "{name} = array{dimensions}d({sets}[{}]);\n",
            cells.join(", ")
        );
    }
    let singles = values.iter().zip(is_single).filter(|pair| pair.1);
    String::from_iter(
        singles.map(|((name, value), _)| format!("{} = {};\n", word(name), literal(*value))),
    ) + &arrays
}

/// MiniZinc reads a number before its sign, and so cannot read the least one as it stands.
fn literal(value: Value) -> String {
    match value {
        Value::Int(number) if number == i64::MIN.into() => format!("{}-1", number + 1),
        _ => value.to_string(),
    }
}

pub(super) fn solution(out: &mut impl Write, record: &Record) -> io::Result<()> {
    writeln!(out, "{}----------", record.values)
}

/// With `listed`, a complete answer has all the solutions, and not just the one that was asked for.
pub(super) fn end(out: &mut impl Write, ending: &Ending, listed: bool) -> io::Result<()> {
    match ending.status {
        Status::Unsatisfiable => writeln!(out, "=====UNSATISFIABLE====="),
        Status::Unknown => writeln!(out, "=====UNKNOWN====="),
        Status::Satisfiable if !(listed && ending.complete) => Ok(()),
        Status::Satisfiable | Status::Optimum => writeln!(out, "=========="),
    }
}

pub(super) fn statistics(
    out: &mut impl Write,
    ending: &Ending,
    solutions: u64,
    best: Option<Int>,
    time: Duration,
) -> io::Result<()> {
    let bound = ending
        .bound
        .or(best.filter(|_| ending.status == Status::Optimum));
    for (name, value) in [
        ("nSolutions", Some(solutions.into())),
        ("objective", best),
        ("objectiveBound", bound),
    ] {
        if let Some(value) = value {
            writeln!(out, "%%%mzn-stat: {name}={value}")?;
        }
    }
    writeln!(out, "%%%mzn-stat: solveTime={:.3}", time.as_secs_f64())?;
    writeln!(out, "%%%mzn-stat-end")
}
