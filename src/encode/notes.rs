//! What each variable of a formula means, and where each clause came from.
//!
//! The encoder knows neither the names of the problem's variables nor its lines, and it renumbers
//! its own variables at the end. So notes are data, and `comments` puts them into words.

use super::Encoder;
use super::numbering::Numbering;
use super::unary::Unary;
use crate::base::domain::Int;
use crate::base::options::Encoding;
use crate::csp::{IntVar, Literal};
use crate::ground::Lit;
use crate::model::Origin;

/// A number that literals can be about.
#[derive(Clone, Copy)]
pub(super) enum Quantity {
    Variable(IntVar),
    /// A position in [`Notes::subsums`].
    Subsum(u32),
}

/// One addend of a subsum.
pub(super) enum Part {
    Multiple(Int, Quantity),
    /// The weight, if the literal holds.
    Weight(Int, Lit),
    /// A digit or a carry.
    Unnamed,
}

/// What a literal says. Only the encoder's own kinds of literal are here.
pub(super) enum Meaning {
    AtMost(Quantity, Int),
    AtLeast(Quantity, Int),
    Equals(IntVar, Int),
    /// A binary digit, by its place, of the variable less an offset.
    Digit(IntVar, usize, Int),
    Gate(&'static str, Vec<Lit>),
    /// It implies a literal of the normal form.
    Implies(Literal),
    Phrase(String),
}

impl Meaning {
    pub(super) fn phrase(text: impl Into<String>) -> Self {
        Self::Phrase(text.into())
    }
}

/// Clauses that follow each other, and have one origin and one encoding.
pub(super) struct Run {
    /// Where it ends in the program's clauses.
    pub(super) end: usize,
    pub(super) origin: Origin,
    /// The outermost first.
    pub(super) encodings: Vec<Encoding>,
}

#[derive(Default)]
pub(crate) struct Notes {
    /// Of several for one variable, the last is shown.
    pub(super) meanings: Vec<(Lit, Meaning)>,
    pub(super) subsums: Vec<Vec<Part>>,
    pub(super) runs: Vec<Run>,
    /// From the variables in these notes to those of the formula.
    pub(super) numbering: Numbering,
}

impl Part {
    pub(super) fn of(unary: &Unary) -> Self {
        let multiple = |(scale, quantity)| Self::Multiple(scale, quantity);
        unary.quantity().map_or(Self::Unnamed, multiple)
    }
}

impl Encoder<'_> {
    /// A name for the sum of the parts.
    pub(super) fn name_subsum(&mut self, parts: impl FnOnce() -> Vec<Part>) -> Quantity {
        Quantity::Subsum(self.ledger.notes.as_mut().map_or(0, |notes| {
            notes.subsums.push(parts());
            notes.subsums.len() as u32 - 1
        }))
    }

    /// The notes, with the literals of the integers, which are known only now.
    pub(super) fn take_notes(&mut self, numbering: &Numbering) -> Option<Box<Notes>> {
        self.settle();
        let mut notes = self.ledger.notes.take()?;
        notes.numbering = numbering.clone();
        // An indicator may share the literal that it indicates. Declared variables come first in the
        // problem, and so last here.
        for var in (0..self.csp.variables.len()).rev().map(IntVar::new) {
            self.note_integer(var, &mut notes.meanings);
        }
        Some(notes)
    }

    fn note_integer(&mut self, var: IntVar, meanings: &mut Vec<(Lit, Meaning)>) {
        let domain = self.csp.domain(var);
        if let Some(lit) = *self.integers.boolean(var) {
            return meanings.push(match lit.dimacs() {
                1.. => (lit, Meaning::Equals(var, domain.max())),
                _ => (!lit, Meaning::Equals(var, domain.min())),
            });
        }
        let Some(integer) = self.integers.get(var) else {
            return;
        };
        if let Some(digits) = &integer.digits {
            let digit = |(place, &bit)| (bit, Meaning::Digit(var, place, digits.offset));
            meanings.extend(digits.bits.iter().enumerate().map(digit));
        }
        let values = &integer.values;
        let quantity = Quantity::Variable(var);
        let equal = (integer.equal.iter().zip(&**values))
            .filter_map(|(&lit, &value)| Some((lit?, Meaning::Equals(var, value))));
        let order = (1..values.len()).filter_map(|rank| {
            let lit = integer.at_least[rank]?;
            Some(match lit.dimacs() {
                1.. => (lit, Meaning::AtLeast(quantity, values[rank])),
                _ => (!lit, Meaning::AtMost(quantity, values[rank - 1])),
            })
        });
        // The ends of the domain have one literal of both kinds.
        if integer.one_hot.is_some() {
            meanings.extend(order.chain(equal));
        } else {
            meanings.extend(equal.chain(order));
        }
    }
}
