//! The items of a FlatZinc file, in either of its forms. A slice of the text stands for its span.

use crate::base::diagnostic::Span;
use crate::base::domain::Domain;
use crate::model::Sense;

#[derive(Debug, PartialEq)]
pub(super) struct Expr<'a> {
    /// Empty where JSON does not tell the place.
    pub(super) text: &'a str,
    pub(super) shape: Shape<'a>,
}

#[derive(Debug, PartialEq)]
pub(super) enum Shape<'a> {
    Bool(bool),
    Int(i64),
    /// One, or a set of them.
    Float,
    /// What it says, without quotes.
    String(Box<str>),
    Range(i64, i64),
    Set(Box<Domain>),
    Name,
    /// `name[position]`
    Access(&'a str, i64),
    Array(Vec<Expr<'a>>),
    Call(&'a str, Vec<Expr<'a>>),
}

impl<'a> Expr<'a> {
    pub(super) fn is_named(&self, name: &str) -> bool {
        self.shape == Shape::Name && self.text == name
    }

    pub(super) fn arguments_of(&self, name: &str) -> Option<&[Expr<'a>]> {
        match &self.shape {
            Shape::Call(own, arguments) if *own == name => Some(arguments),
            _ => None,
        }
    }
}

#[derive(Debug, PartialEq)]
pub(super) enum Base {
    Bool,
    Int(Option<Domain>),
    Float,
    Set,
}

impl Base {
    /// The type whose values a literal lists.
    pub(super) fn within(shape: Shape) -> Option<Self> {
        match shape {
            Shape::Range(low, high) => {
                Some(Self::Int(Some(Domain::range(low.into(), high.into()))))
            }
            Shape::Set(values) => Some(Self::Int(Some(*values))),
            Shape::Float => Some(Self::Float),
            _ => None,
        }
    }
}

#[derive(Debug, PartialEq)]
pub(super) struct Declaration<'a> {
    pub(super) name: &'a str,
    /// Of an array.
    pub(super) length: Option<usize>,
    pub(super) is_var: bool,
    /// JSON gives none for an array.
    pub(super) base: Option<Base>,
    pub(super) annotations: Vec<Expr<'a>>,
    pub(super) value: Option<Expr<'a>>,
}

#[derive(Debug, PartialEq)]
pub(super) enum Item<'a> {
    Declaration(Declaration<'a>),
    Constraint {
        /// From its name to its last argument, or in JSON the name alone.
        text: &'a str,
        name: &'a str,
        arguments: Vec<Expr<'a>>,
        annotations: Vec<Expr<'a>>,
    },
    Solve {
        text: &'a str,
        objective: Option<(Sense, Expr<'a>)>,
        annotations: Vec<Expr<'a>>,
    },
}

/// Where `part`, which is a slice of `text`, lies.
pub(super) fn span_of(text: &str, part: &str) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    Span::new(start, start + part.len())
}
