//! From what Python programs pass to what the builder takes, with a message for each usual mistake.

use std::fmt::Display;

use neotame::builder;
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{
    PyBytes, PyFloat, PyInt, PyIterator, PyMapping, PyRange, PyRangeMethods, PyString,
};

use crate::term::Term;

pub type Argument<'a, 'py> = &'a Bound<'py, PyAny>;

/// Lists within lists are opened this deep, so that one that holds itself is an error.
const MAX_LEVELS: usize = 32;

fn expected(what: &str, found: Argument) -> PyErr {
    let text = found
        .repr()
        .map(|text| text.to_string())
        .unwrap_or_default();
    let text = String::from_iter(text.chars().take(60));
    let hint = match found {
        _ if found.is_instance_of::<PyFloat>() => {
            ": all numbers are integers, so scale and round it"
        }
        _ if found.cast::<PyMapping>().is_ok() => ": pass its `values()`",
        _ => "",
    };
    PyTypeError::new_err(format!("expected {what}, found `{text}`{hint}"))
}

pub fn no_formula(number: &impl Display) -> PyErr {
    PyTypeError::new_err(format!(
        "expected a formula, found the number `{number}`.\n\
         Compare it with something, and put a comparison in brackets beside `&`, `|` and `~`: `(x < 3) | (y == 1)`."
    ))
}

pub fn integer(object: Argument) -> PyResult<i64> {
    let truth = |_| object.extract::<bool>().map(i64::from);
    object
        .extract()
        .or_else(truth)
        .map_err(|_| match object.is_instance_of::<PyInt>() {
            true => PyOverflowError::new_err("an integer of a model must fit in 64 bits"),
            false => expected("an integer", object),
        })
}

pub fn term(object: Argument) -> PyResult<builder::Term> {
    match object.cast::<Term>() {
        Ok(term) => Ok(term.get().term()),
        Err(_) => integer(object).map(Into::into),
    }
}

pub fn formula(object: Argument) -> PyResult<builder::Formula> {
    if let Ok(term) = object.cast::<Term>() {
        return term.get().formula();
    }
    let truth = object.extract::<bool>().map(Into::into);
    truth.map_err(|_| match object.extract::<i64>() {
        Ok(number) => no_formula(&number),
        Err(_) => expected("a formula", object),
    })
}

/// The least and the greatest value of a `range` in steps of 1, which may be too long to list.
pub fn range(object: Argument) -> PyResult<Option<(i64, i64)>> {
    Ok(match object.cast::<PyRange>() {
        Ok(range) if range.step()? == 1 && range.start()? < range.stop()? => {
            Some((range.start()? as i64, range.stop()? as i64 - 1))
        }
        _ => None,
    })
}

/// Nothing for a lone value, nor for text or a dictionary, whose items are never what is meant.
fn items<'py>(object: Argument<'_, 'py>) -> PyResult<Option<Bound<'py, PyIterator>>> {
    let is_lone = object.is_instance_of::<Term>()
        || object.is_instance_of::<PyInt>()
        || object.is_instance_of::<PyString>()
        || object.is_instance_of::<PyBytes>()
        || !object.hasattr(pyo3::intern!(object.py(), "__iter__"))?
        || object.cast::<PyMapping>().is_ok();
    (!is_lone).then(|| object.try_iter()).transpose()
}

/// Converts each item of a list, a generator or an array.
pub fn each<T>(object: Argument, convert: impl Fn(Argument) -> PyResult<T>) -> PyResult<Vec<T>> {
    let items = items(object)?.ok_or_else(|| expected("a list", object))?;
    items.map(|item| convert(&item?)).collect()
}

/// Gives `visit` the object if it is a lone value, and otherwise all that it holds at any depth.
pub fn leaves(object: Argument, visit: &mut dyn FnMut(Argument) -> PyResult<()>) -> PyResult<()> {
    let Some(outermost) = items(object)? else {
        return visit(object);
    };
    let mut open = vec![outermost];
    while let Some(innermost) = open.last_mut() {
        let Some(item) = innermost.next().transpose()? else {
            open.pop();
            continue;
        };
        match items(&item)? {
            Some(inner) if open.len() < MAX_LEVELS => open.push(inner),
            _ => visit(&item)?,
        }
    }
    Ok(())
}

fn flat<T>(object: Argument, convert: fn(Argument) -> PyResult<T>) -> PyResult<Vec<T>> {
    let mut all = Vec::new();
    leaves(object, &mut |leaf| convert(leaf).map(|item| all.push(item)))?;
    Ok(all)
}

pub fn terms(object: Argument) -> PyResult<Vec<builder::Term>> {
    flat(object, term)
}

pub fn formulas(object: Argument) -> PyResult<Vec<builder::Formula>> {
    flat(object, formula)
}

pub fn integers(object: Argument) -> PyResult<Vec<i64>> {
    flat(object, integer)
}

pub fn tuple<const N: usize>(object: Argument, what: &str) -> PyResult<[i64; N]> {
    integers(object)?
        .try_into()
        .map_err(|_| expected(what, object))
}

pub fn pairs(object: Argument) -> PyResult<Vec<(usize, usize)>> {
    const WHAT: &str = "two vertices, which count from 0";
    each(object, |pair| {
        match tuple(pair, WHAT)?.map(usize::try_from) {
            [Ok(from), Ok(to)] => Ok((from, to)),
            _ => Err(expected(WHAT, pair)),
        }
    })
}

pub fn unless_none<T>(
    object: Argument,
    convert: fn(Argument) -> PyResult<T>,
) -> PyResult<Option<T>> {
    (!object.is_none()).then(|| convert(object)).transpose()
}
