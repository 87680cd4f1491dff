//! Functions over lists of terms and of formulas.

use super::formula::Formula;
use super::node::{Expr, Function};
use super::term::Term;

/// Any collection or iterator of terms, formulas or numbers.
pub trait Terms: IntoIterator<Item: Into<Term>> + Sized {}

impl<I: IntoIterator<Item: Into<Term>>> Terms for I {}

/// Any collection or iterator of formulas or truth values.
pub trait Formulas: IntoIterator<Item: Into<Formula>> + Sized {}

impl<I: IntoIterator<Item: Into<Formula>>> Formulas for I {}

pub(super) fn terms(items: impl Terms) -> Vec<Term> {
    items.into_iter().map(Into::into).collect()
}

pub(super) fn exprs(items: impl Terms) -> impl Iterator<Item = Expr> {
    items.into_iter().map(|item| item.into().0)
}

pub(super) fn flags(items: impl Formulas) -> impl Iterator<Item = Expr> {
    items.into_iter().map(|item| item.into().0)
}

pub(super) fn list(items: impl Terms) -> Expr {
    Expr::list(exprs(items))
}

/// The expression, unless the lists that `function` was given differ in length.
pub(super) fn of_one_length(
    function: &str,
    lengths: &[(&str, usize)],
    make: impl FnOnce() -> Expr,
) -> Expr {
    match lengths.windows(2).find(|pair| pair[0].1 != pair[1].1) {
        Some(&[(first, wanted), (second, found)]) => Expr::mistake(format!(
            "`{function}` has {wanted} {first}, but {found} {second}"
        )),
        _ => make(),
    }
}

/// That each part holds, and each of the terms is defined.
pub(super) fn all_if_defined<'a>(
    parts: impl IntoIterator<Item = Formula>,
    terms: impl IntoIterator<Item = &'a Term>,
) -> Formula {
    let partial = terms.into_iter().filter(|term| term.0.is_partial());
    all(parts.into_iter().chain(partial.map(|term| term.eq(term))))
}

/// The total, which is 0 if there is no item.
pub fn sum(items: impl Terms) -> Term {
    Term::new(Function::Add, exprs(items))
}

/// The total of each item times its weight.
pub fn weighted_sum(weights: impl Terms, items: impl Terms) -> Term {
    let (weights, items) = (terms(weights), terms(items));
    let lengths = [("weights", weights.len()), ("items", items.len())];
    Term(of_one_length("weighted_sum", &lengths, || {
        sum(weights
            .into_iter()
            .zip(items)
            .map(|(weight, item)| weight * item))
        .0
    }))
}

/// The least of at least one item.
pub fn min(items: impl Terms) -> Term {
    extreme("min", Function::Min, terms(items))
}

/// The greatest of at least one item.
pub fn max(items: impl Terms) -> Term {
    extreme("max", Function::Max, terms(items))
}

fn extreme(name: &str, function: Function, items: Vec<Term>) -> Term {
    match items.is_empty() {
        true => Term(Expr::mistake(format!("`{name}` has no item"))),
        false => Term::new(function, exprs(items)),
    }
}

/// One term where the test holds, and the other where it does not.
pub fn if_then_else(
    test: impl Into<Formula>,
    then: impl Into<Term>,
    otherwise: impl Into<Term>,
) -> Term {
    Term::new(
        Function::If,
        [test.into().0, then.into().0, otherwise.into().0],
    )
}

/// The item at the index. It is undefined where there is none.
pub fn element(items: impl Terms, index: impl Into<Term>) -> Term {
    Term::new(Function::Element, [index.into().0, list(items)])
}

/// How many of the items equal the value.
pub fn count(items: impl Terms, value: impl Into<Term>) -> Term {
    let (items, value) = (terms(items), value.into());
    // The count is undefined where an operand is.
    let partial = items
        .iter()
        .chain([&value])
        .filter(|own| own.0.is_partial());
    let hits = items.iter().map(|item| Term::from(item.eq(&value)));
    sum(hits.chain(partial.map(|own| Term::from(0) * own)))
}

/// How many different values the items take, beside those excepted.
pub fn count_distinct(items: impl Terms, excepted: impl IntoIterator<Item = i64>) -> Term {
    Term::new(Function::CountDistinct, [list(items), list(excepted)])
}

/// That each of the formulas holds.
pub fn all(formulas: impl Formulas) -> Formula {
    Formula::new(Function::And, flags(formulas))
}

/// That at least one of the formulas holds.
pub fn any(formulas: impl Formulas) -> Formula {
    Formula::new(Function::Or, flags(formulas))
}
