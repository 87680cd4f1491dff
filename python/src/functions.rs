//! The builder's functions, by name. `neotame/functions.py` has their signatures.

use neotame::builder as make;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arguments::{
    Argument, each, formula, formulas, integer, integers, pairs, term, terms, tuple, unless_none,
};
use crate::term::{wrap_formula, wrap_term};

fn unknown(name: &str) -> PyErr {
    PyValueError::new_err(format!("there is no such function `{name}`"))
}

#[pyfunction]
#[pyo3(signature = (name, *arguments))]
pub fn term_of(name: &str, arguments: &Bound<PyTuple>) -> PyResult<Py<PyAny>> {
    let made = match (name, &Vec::from_iter(arguments)[..]) {
        ("sum", [items]) => make::sum(terms(items)?),
        ("weighted_sum", [weights, items]) => make::weighted_sum(terms(weights)?, terms(items)?),
        ("min", [items]) => make::min(terms(items)?),
        ("max", [items]) => make::max(terms(items)?),
        ("quot", [a, b]) => term(a)? / term(b)?,
        ("rem", [a, b]) => term(a)? % term(b)?,
        ("if_then_else", [test, a, b]) => make::if_then_else(formula(test)?, term(a)?, term(b)?),
        ("element", [items, index]) => make::element(each(items, term)?, term(index)?),
        ("count", [items, value]) => make::count(terms(items)?, term(value)?),
        ("count_distinct", [items, excepted]) => {
            make::count_distinct(terms(items)?, integers(excepted)?)
        }
        _ => return Err(unknown(name)),
    };
    wrap_term(arguments.py(), made)
}

#[pyfunction]
#[pyo3(signature = (name, *arguments))]
pub fn formula_of(name: &str, arguments: &Bound<PyTuple>) -> PyResult<Py<PyAny>> {
    let rows = |rows| each(rows, terms);
    let tuples = |rows| each(rows, |row| each(row, |cell| unless_none(cell, integer)));
    let made = match (name, &Vec::from_iter(arguments)[..]) {
        ("all", [parts]) => make::all(formulas(parts)?),
        ("any", [parts]) => make::any(formulas(parts)?),
        ("all_different", [items, excepted]) => match integers(excepted)? {
            excepted if excepted.is_empty() => make::all_different(terms(items)?),
            excepted => make::all_different_except(terms(items)?, excepted),
        },
        ("all_different_lists", [lists]) => make::all_different_lists(rows(lists)?),
        ("all_equal", [items, excepted]) => make::all_equal(terms(items)?, integers(excepted)?),
        ("increasing", [items, strict]) => make::increasing(terms(items)?, strict.is_truthy()?),
        ("lex_increasing", [lists, strict]) => {
            make::lex_increasing(rows(lists)?, strict.is_truthy()?)
        }
        ("table", [items, allowed]) => make::table(terms(items)?, tuples(allowed)?),
        ("forbidden", [items, barred]) => make::forbidden(terms(items)?, tuples(barred)?),
        ("regular", [items, transitions, start, accepting]) => {
            let transition =
                |own: Argument| tuple::<3>(own, "`(state, value, state)`").map(Into::into);
            let transitions = each(transitions, transition)?;
            make::regular(
                terms(items)?,
                transitions,
                integer(start)?,
                integers(accepting)?,
            )
        }
        ("cardinality", [items, values, counts]) => {
            make::cardinality(terms(items)?, terms(values)?, terms(counts)?)
        }
        ("precedence", [items, values]) => make::precedence(terms(items)?, integers(values)?),
        ("arg_min", [items, index]) => make::arg_min(terms(items)?, term(index)?),
        ("arg_max", [items, index]) => make::arg_max(terms(items)?, term(index)?),
        ("inverse", [forward, backward]) => make::inverse(terms(forward)?, terms(backward)?),
        ("circuit", [successors]) => make::circuit(terms(successors)?),
        ("subcircuit", [successors]) => make::subcircuit(terms(successors)?),
        ("cumulative", [starts, durations, demands, capacity]) => make::cumulative(
            terms(starts)?,
            terms(durations)?,
            terms(demands)?,
            term(capacity)?,
        ),
        ("no_overlap", [starts, durations]) => make::no_overlap(terms(starts)?, terms(durations)?),
        ("no_overlap_boxes", [corners, sizes]) => {
            make::no_overlap_boxes(rows(corners)?, rows(sizes)?)
        }
        ("bin_packing", [bins, sizes, limits]) => {
            make::bin_packing(terms(bins)?, terms(sizes)?, terms(limits)?)
        }
        ("bin_loads", [bins, sizes, loads]) => {
            make::bin_loads(terms(bins)?, terms(sizes)?, terms(loads)?)
        }
        ("knapsack", [copies, weights, capacity, profits, profit]) => make::knapsack(
            terms(copies)?,
            terms(weights)?,
            term(capacity)?,
            terms(profits)?,
            term(profit)?,
        ),
        ("connected", [active, edges]) => make::connected(formulas(active)?, pairs(edges)?),
        ("regions", [sizes, edges, borders]) => {
            let sizes = each(sizes, |size| unless_none(size, term))?;
            make::regions(sizes, pairs(edges)?, formulas(borders)?)
        }
        ("reachable", [root, active, arcs, present]) => make::reachable(
            term(root)?,
            formulas(active)?,
            pairs(arcs)?,
            formulas(present)?,
        ),
        ("acyclic", [arcs, present]) => make::acyclic(pairs(arcs)?, formulas(present)?),
        ("flow", [arcs, flows, balances]) => {
            make::flow(pairs(arcs)?, terms(flows)?, terms(balances)?)
        }
        _ => return Err(unknown(name)),
    };
    wrap_formula(arguments.py(), made)
}
