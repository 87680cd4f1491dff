//! Expressions that are true or false, and their operators.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::node::{Expr, Function};

/// What is true or false: a Boolean variable, a comparison or a global constraint.
///
/// `&`, `|`, `^` and `!` join any of them.
#[derive(Clone)]
pub struct Formula(pub(super) Expr);

impl Formula {
    pub(super) fn new(function: Function, operands: impl IntoIterator<Item = Expr>) -> Self {
        Self(Expr::new(function, operands))
    }

    /// The name, if this is a variable.
    pub fn name(&self) -> Option<&str> {
        self.0.as_variable().map(|variable| &*variable.name)
    }

    /// That the conclusion holds, or this does not.
    #[must_use]
    pub fn implies(&self, conclusion: impl Into<Self>) -> Self {
        Self::new(Function::Implies, [self.0.clone(), conclusion.into().0])
    }

    /// That both hold, or neither.
    #[must_use]
    pub fn iff(&self, other: impl Into<Self>) -> Self {
        Self::new(Function::Iff, [self.0.clone(), other.into().0])
    }
}

impl From<bool> for Formula {
    fn from(truth: bool) -> Self {
        Self::new(Function::Truth(truth), [])
    }
}

impl From<&Self> for Formula {
    fn from(formula: &Self) -> Self {
        formula.clone()
    }
}

macro_rules! logic {
    ($($operand:ty),*) => {$(
        logic!(@ $operand, BitAnd bitand And, BitOr bitor Or, BitXor bitxor Xor);

        impl Not for $operand {
            type Output = Formula;

            fn not(self) -> Formula {
                Formula::new(Function::Not, [Formula::from(self).0])
            }
        }
    )*};
    (@ $operand:ty, $($operator:ident $method:ident $function:ident),*) => {$(
        impl<T: Into<Formula>> $operator<T> for $operand {
            type Output = Formula;

            fn $method(self, right: T) -> Formula {
                Formula::new(Function::$function, [Formula::from(self).0, right.into().0])
            }
        }
    )*};
}

logic!(Formula, &Formula);

/// In infix notation, cut short if it is long.
impl fmt::Display for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
