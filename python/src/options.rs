//! From keyword arguments to the library's options.

use std::num::NonZeroUsize;
use std::time::Duration;

use neotame::{
    Comparisons, Encoding, Format, IntEncoding, Limits, Models, SolveOptions, TranslateOptions,
    Value, Values,
};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arguments::{self, Argument};
use crate::raise;

/// Each `FAMILY=NAME` that can be chosen, with its summary.
#[pyfunction]
pub fn encodings() -> Vec<(String, &'static str)> {
    TranslateOptions::choices().collect()
}

fn choice<T: Copy>(what: &str, word: Argument, choices: &[(&str, T)]) -> PyResult<T> {
    let word = word.str()?.to_string();
    let found = choices.iter().find(|choice| choice.0 == word);
    found.map(|choice| choice.1).ok_or_else(|| {
        let words = Vec::from_iter(choices.iter().map(|choice| choice.0)).join(", ");
        PyValueError::new_err(format!(
            "`{word}` is no choice for `{what}`, which takes {words}"
        ))
    })
}

fn unknown(name: &str) -> PyErr {
    PyTypeError::new_err(format!("there is no option `{name}`"))
}

/// Gives `set` each option that is not `None`.
fn for_each(
    given: &Bound<PyDict>,
    mut set: impl FnMut(&str, Argument) -> PyResult<()>,
) -> PyResult<()> {
    for item in given.items() {
        let (name, value): (String, Bound<PyAny>) = item.extract()?;
        if !value.is_none() {
            set(&name, &value)?;
        }
    }
    Ok(())
}

pub fn format(word: Argument) -> PyResult<Format> {
    let formats = [
        ("cnf", Format::Cnf),
        ("wcnf", Format::Wcnf),
        ("wcnf-legacy", Format::WcnfLegacy),
        ("opb", Format::Opb),
        ("lp", Format::Lp),
        ("mps", Format::Mps),
        ("aspif", Format::Aspif),
        ("lparse", Format::Lparse),
        ("facts", Format::Facts),
    ];
    choice("format", word, &formats)
}

pub fn limits(given: &Bound<PyDict>) -> PyResult<Limits> {
    let mut limits = Limits::default();
    for_each(given, |name, value| {
        match name {
            "max_nesting" => limits.max_nesting = value.extract()?,
            "max_expansion" => limits.max_expansion = value.extract()?,
            "max_input" => limits.max_input = value.extract()?,
            "max_output" => limits.max_output = value.extract()?,
            _ => return Err(unknown(name)),
        }
        Ok(())
    })?;
    Ok(limits)
}

pub fn translation(given: &Bound<PyDict>) -> PyResult<TranslateOptions> {
    let mut options = TranslateOptions::default();
    for_each(given, |name, value| {
        set_for_translation(&mut options, name, value)
    })?;
    Ok(options)
}

fn set_for_translation(
    options: &mut TranslateOptions,
    name: &str,
    value: Argument,
) -> PyResult<()> {
    match name {
        "encode" => arguments::leaves(value, &mut |choice| {
            options.choose(&choice.extract::<String>()?).map_err(raise)
        })?,
        "int_encoding" => {
            let encodings = [
                ("auto", IntEncoding::Auto),
                ("order", IntEncoding::Order),
                ("log", IntEncoding::Log),
                ("direct", IntEncoding::Direct),
            ];
            options.int_encoding = choice(name, value, &encodings)?;
        }
        "models" => {
            let models = [("exact", Models::Exact), ("projected", Models::Projected)];
            options.models = Some(choice(name, value, &models)?);
        }
        "encoding" => {
            let encodings = [
                ("dedicated", Encoding::Dedicated),
                ("sat-inspired", Encoding::SatInspired),
            ];
            options.encoding = Some(choice(name, value, &encodings)?);
        }
        "comparisons" => {
            let comparisons = [("le", Comparisons::Le), ("native", Comparisons::Native)];
            options.comparisons = choice(name, value, &comparisons)?;
        }
        "without" => {
            let passes = value.extract::<String>()?.parse();
            options.without = passes
                .map_err(|cause: neotame::UnknownPass| PyValueError::new_err(cause.to_string()))?;
        }
        "presolve" => options.presolve = value.extract()?,
        "annotate" => options.annotate = value.extract()?,
        "opb_2024" => options.opb_2024 = value.extract()?,
        _ => return Err(unknown(name)),
    }
    Ok(())
}

pub fn search(given: &Bound<PyDict>) -> PyResult<SolveOptions> {
    let mut options = SolveOptions::default();
    for_each(given, |name, value| {
        match name {
            "all" => options.all = value.extract()?,
            "distinct" => options.distinct = value.extract()?,
            "start" => options.start = values(value)?,
            "fix" => options.fix = values(value)?,
            "timeout" => options.timeout = Duration::try_from_secs_f64(value.extract()?).ok(),
            "gap" => {
                options.gap = Some(
                    value
                        .extract::<String>()?
                        .parse()
                        .map_err(PyValueError::new_err)?,
                )
            }
            "threads" => {
                let threads = usize::try_from(arguments::integer(value)?)
                    .ok()
                    .and_then(NonZeroUsize::new);
                options.threads =
                    Some(threads.ok_or_else(|| PyValueError::new_err("`threads` is at least 1"))?);
            }
            "seed" => options.seed = arguments::integer(value)?.cast_unsigned(),
            _ => set_for_translation(&mut options.translate, name, value)?,
        }
        Ok(())
    })?;
    Ok(options)
}

fn values(by_name: Argument) -> PyResult<Values> {
    let mut values = Values::default();
    for_each(by_name.cast()?, |name, value| {
        match value.extract::<String>() {
            Ok(symbol) => values.set(name, Value::Symbol(&symbol)),
            Err(_) => values.set(name, arguments::integer(value)?),
        }
        Ok(())
    })?;
    Ok(values)
}
