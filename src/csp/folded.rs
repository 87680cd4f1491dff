//! A statement after the constants in it have been worked out, which may settle it.

use super::literal::Literal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Folded<T = Literal> {
    /// It depends on some variable.
    Open(T),
    /// It is true, or false, whatever the variables are.
    Settled(bool),
}

impl<T> Folded<T> {
    pub(crate) fn open(self) -> Option<T> {
        match self {
            Self::Open(statement) => Some(statement),
            Self::Settled(_) => None,
        }
    }

    /// Folds an open statement further.
    pub(crate) fn and_then(self, fold: impl FnOnce(T) -> Self) -> Self {
        match self {
            Self::Open(statement) => fold(statement),
            settled => settled,
        }
    }
}

impl Folded {
    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Open(literal) => Self::Open(literal.negated()),
            Self::Settled(truth) => Self::Settled(!truth),
        }
    }
}

/// The open ones of literals that must all hold, or `None` if one is false.
pub(crate) fn open_conjuncts(literals: impl Iterator<Item = Folded>) -> Option<Vec<Literal>> {
    let open = literals.filter(|literal| *literal != Folded::Settled(true));
    open.map(Folded::open).collect()
}
