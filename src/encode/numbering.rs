//! Gives the value literals the highest numbers.
//!
//! CaDiCaL and Kissat begin by setting the highest variables true. On a value literal that
//! assigns a value, as a constraint solver would; on a helper it is an arbitrary restriction.

use super::{Encoded, Encoder, Target};
use crate::csp::IntVar;
use crate::ground::Lit;
use crate::tuning::MAX_IN_SEQUENCE;

/// The new number of each variable. Those past the end keep theirs.
#[derive(Clone, Default)]
pub(super) struct Numbering(Vec<i32>);

impl Numbering {
    pub(super) fn inverse(&self) -> Self {
        let mut inverse = vec![0; self.0.len()];
        for (&number, variable) in self.0.iter().zip(0..) {
            inverse[number as usize] = variable;
        }
        Self(inverse)
    }

    pub(super) fn apply(&self, lit: Lit) -> Lit {
        let renumbered = self.0.get(lit.variable() as usize);
        renumbered.map_or(lit, |&number| {
            Lit::from_dimacs(number * lit.dimacs().signum())
        })
    }
}

impl Encoder<'_> {
    pub(super) fn numbering(&self) -> Numbering {
        let integers =
            (0..self.csp.variables.len()).filter_map(|index| self.integers.get(IntVar::new(index)));
        let one_hots = integers.filter_map(|integer| integer.one_hot.as_deref());
        let mut lits = one_hots
            .flatten()
            .filter(|lit| !lit.is_constant())
            .peekable();
        if matches!(self.settings.target, Target::Asp | Target::Opb) || lits.peek().is_none() {
            return Numbering(Vec::new());
        }
        let mut is_value = vec![false; self.program.variables as usize + 1];
        lits.for_each(|lit| is_value[lit.variable() as usize] = true);
        let (mut values, others): (Vec<usize>, Vec<usize>) =
            (0..is_value.len()).partition(|&variable| is_value[variable]);
        if values.len() > MAX_IN_SEQUENCE {
            values.sort_by_cached_key(|&variable| scramble(variable as u64));
        }
        let mut numbers = vec![0; is_value.len()];
        for (variable, number) in others.into_iter().chain(values).zip(0..) {
            numbers[variable] = number;
        }
        Numbering(numbers)
    }
}

/// A fixed permutation that keeps no neighbours together.
fn scramble(number: u64) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    number
        .wrapping_mul(GOLDEN_RATIO)
        .rotate_left(23)
        .wrapping_mul(GOLDEN_RATIO)
}

impl Encoded {
    /// For a program without rules or shown atoms.
    pub(super) fn renumber(&mut self, numbering: &Numbering) {
        let program = &mut self.program;
        if numbering.0.is_empty() {
            return;
        }
        for lit in &mut program.clauses {
            *lit = numbering.0[lit.unsigned_abs() as usize] * lit.signum();
        }
        for variable in &mut program.projection {
            *variable = numbering.0[*variable as usize].cast_unsigned();
        }
        program.projection.sort();
        let costly = program
            .minimize
            .iter_mut()
            .flatten()
            .map(|cost| &mut cost.0);
        let read = self
            .readouts
            .iter_mut()
            .flat_map(|readout| &mut readout.weights)
            .map(|weight| &mut weight.0);
        costly
            .chain(read)
            .for_each(|lit| *lit = numbering.apply(*lit));
    }
}
