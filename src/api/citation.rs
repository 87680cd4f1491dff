//! A constraint as the person who wrote it knows it.

use std::ops::Range;

use super::error::Error;
use super::problem::Problem;
use crate::base::diagnostic::Span;
use crate::decode::Solution;
use crate::model::item::{self, Item};

/// One of a problem's constraints.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Citation<'p> {
    /// What the problem calls it, if anything.
    pub name: Option<&'p str>,
    /// How it is written.
    pub text: &'p str,
    /// The line where it starts, counted from 1.
    pub line: usize,
    /// Its bytes in [`Problem::text`].
    pub span: Range<usize>,
}

impl Problem {
    /// The soft constraints that one of this problem's solutions breaks, each with its cost.
    ///
    /// A [built](crate::builder) problem with an objective has none, since they are part of that:
    /// ask [`Model::broken`](crate::builder::Model::broken).
    ///
    /// # Errors
    ///
    /// If there is no room for a stack.
    pub fn broken(&self, solution: &Solution) -> Result<Vec<(Citation<'_>, i128)>, Error> {
        let model = solution.model;
        let find = || Ok(item::broken(model, &solution.numbers, |_| true));
        let broken = super::stack::with_room(&self.limits, find)?;
        let cite =
            |(item, cost): item::Charged| Some((self.cite(item.span(model), Some(&item)), cost?));
        Ok(broken.into_iter().filter_map(cite).collect())
    }

    pub(crate) fn cite(&self, span: Span, item: Option<&Item>) -> Citation<'_> {
        Citation {
            name: item.and_then(|item| self.model.name_of(item.0.start)),
            text: self.text().get(span.start..span.end).unwrap_or_default(),
            line: self.source.line_of(span.start),
            span: span.start..span.end,
        }
    }
}
