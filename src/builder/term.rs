//! Integer expressions, and their operators.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};
use std::{fmt, iter};

use super::formula::Formula;
use super::functions::if_then_else;
use super::node::{Expr, Function};
use crate::base::domain::Domain;
use crate::model::Comparison;

/// An integer expression. Numbers and formulas convert to one, a formula as 1 or 0.
///
/// `+`, `-`, `*`, `/` and `%` mean what they do for Rust's integers, but never overflow.
#[derive(Clone)]
pub struct Term(pub(super) Expr);

impl Term {
    pub(super) fn new(function: Function, operands: impl IntoIterator<Item = Expr>) -> Self {
        Self(Expr::new(function, operands))
    }

    fn with(&self, function: Function, other: impl Into<Self>) -> Self {
        Self::new(function, [self.0.clone(), other.into().0])
    }

    /// The name, if this is a variable.
    pub fn name(&self) -> Option<&str> {
        self.0.as_variable().map(|variable| &*variable.name)
    }

    /// The magnitude.
    #[must_use]
    pub fn abs(&self) -> Self {
        Self::new(Function::Abs, [self.0.clone()])
    }

    /// The power. 0 to the 0 is 1.
    #[must_use]
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        self.with(Function::Pow, exponent)
    }

    /// The quotient, rounded down.
    #[must_use]
    pub fn div_floor(&self, divisor: impl Into<Self>) -> Self {
        let divisor = divisor.into();
        divisor.by_sign(self.with(Function::Div, &divisor), || {
            (-self).with(Function::Div, -&divisor)
        })
    }

    /// What [`Self::div_floor`] leaves, which has the divisor's sign.
    #[must_use]
    pub fn mod_floor(&self, divisor: impl Into<Self>) -> Self {
        let divisor = divisor.into();
        divisor.by_sign(self.with(Function::Mod, &divisor), || {
            -(-self).with(Function::Mod, -&divisor)
        })
    }

    fn by_sign(&self, unless_negative: Self, if_negative: impl FnOnce() -> Self) -> Self {
        match self.0 {
            Expr::Number(0..) => unless_negative,
            Expr::Number(_) => if_negative(),
            _ if self.0.as_variable().is_some_and(|own| own.least >= 0) => unless_negative,
            _ => if_then_else(self.ge(0), unless_negative, if_negative()),
        }
    }

    /// That the value is one of these.
    pub fn is_in(&self, values: impl IntoIterator<Item = i64>) -> Formula {
        let values = Domain::from_values(values.into_iter().map(Into::into));
        let range = |&(low, high)| match [low, high].map(|end| Expr::Number(end as i64)) {
            [only, _] if low == high => only,
            ends => Expr::list(ends),
        };
        let ranges = Expr::list(values.ranges().iter().map(range));
        Formula::new(Function::Member, [self.0.clone(), ranges])
    }
}

macro_rules! comparisons {
    ($($name:ident $comparison:ident $symbol:literal),*) => {
        impl Term {
            $(#[doc = concat!("The formula `self ", $symbol, " other`.")]
            #[allow(clippy::should_implement_trait, reason = "the traits give a `bool`")]
            pub fn $name(&self, other: impl Into<Self>) -> Formula {
                Formula(self.with(Function::Compare(Comparison::$comparison), other).0)
            })*
        }
    };
}

comparisons!(eq Eq "==", ne Ne "!=", le Le "<=", lt Lt "<", ge Ge ">=", gt Gt ">");

impl From<i64> for Term {
    fn from(number: i64) -> Self {
        Self(Expr::Number(number))
    }
}

impl From<Formula> for Term {
    fn from(formula: Formula) -> Self {
        match formula.0.function() {
            Some(&Function::Truth(truth)) => i64::from(truth).into(),
            _ => if_then_else(formula, 1, 0),
        }
    }
}

impl From<&i64> for Term {
    fn from(number: &i64) -> Self {
        (*number).into()
    }
}

impl From<&Self> for Term {
    fn from(term: &Self) -> Self {
        term.clone()
    }
}

impl From<&Formula> for Term {
    fn from(formula: &Formula) -> Self {
        formula.clone().into()
    }
}

fn negated(term: Term) -> Term {
    match term.0 {
        Expr::Number(number) if number != i64::MIN => (-number).into(),
        expr => Term::new(Function::Neg, [expr]),
    }
}

/// Each operator for terms and formulas, owned or borrowed, and with a number on its left.
macro_rules! arithmetic {
    ($($operand:ty),*) => {$(
        arithmetic!(@ $operand, Add add, Add, |right| right);
        arithmetic!(@ $operand, Sub sub, Add, negated);
        arithmetic!(@ $operand, Mul mul, Mul, |right| right);
        arithmetic!(@ $operand, Div div, Quot, |right| right);
        arithmetic!(@ $operand, Rem rem, Rem, |right| right);

        impl Neg for $operand {
            type Output = Term;

            fn neg(self) -> Term {
                negated(self.into())
            }
        }
    )*};
    (@ $operand:ty, $operator:ident $method:ident, $function:ident, $prepare:expr) => {
        impl<T: Into<Term>> $operator<T> for $operand {
            type Output = Term;

            fn $method(self, right: T) -> Term {
                let prepare: fn(Term) -> Term = $prepare;
                Term::new(Function::$function, [Term::from(self).0, prepare(right.into()).0])
            }
        }

        impl $operator<$operand> for i64 {
            type Output = Term;

            fn $method(self, right: $operand) -> Term {
                Term::from(self).$method(right)
            }
        }
    };
}

arithmetic!(Term, &Term, Formula, &Formula);

impl<T: Into<Self>> iter::Sum<T> for Term {
    fn sum<I: Iterator<Item = T>>(items: I) -> Self {
        super::functions::sum(items)
    }
}

/// In infix notation, cut short if it is long.
impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
