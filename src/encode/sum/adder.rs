//! Sums as binary adders: the smallest encoding, and the one that propagates least.
//!
//! The size is linear in the digits of the weights (Warners, 1998; Eén and Sörensson, 2006).
//! Negative terms move to the other side, so that no number has a sign.

use std::collections::VecDeque;

use super::addend::Sum;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::Relation;
use crate::encode::Encoder;
use crate::encode::digits::{Digits, width};
use crate::ground::Lit;

/// About how many clauses it takes: twenty for each digit of each addend and of its weight.
pub(in crate::encode) fn cost(sum: &Sum) -> Int {
    let digits = sum.extents().into_iter().map(|extent| {
        width(extent.span() / extent.step) as Int * Int::from(extent.step.count_ones())
    });
    20 * digits.sum::<Int>()
}

impl Encoder<'_> {
    /// Compares the total weight of the true literals with the bound.
    pub(in crate::encode) fn compare_binary(
        &mut self,
        unless: Lit,
        terms: &[(Lit, Int)],
        relation: Relation,
        bound: Int,
    ) -> Result<()> {
        self.reserve(
            terms
                .iter()
                .map(|term| Int::from(term.1.abs().count_ones()))
                .sum::<Int>()
                * 30,
        )?;
        let constant = terms
            .iter()
            .filter(|term| term.0 == Lit::TRUE)
            .map(|term| term.1)
            .sum::<Int>()
            - bound;
        let [mut left, mut right] = [1, -1].map(|sign| {
            let side: Vec<_> = terms
                .iter()
                .map(|&(lit, weight)| (lit, sign * weight))
                .filter(|term| term.1 > 0 && !term.0.is_constant())
                .collect();
            self.add_up(&side, (sign * constant).max(0)).bits
        });
        let places = left.len().max(right.len());
        left.resize(places, Lit::FALSE);
        right.resize(places, Lit::FALSE);
        let pairs = left.into_iter().zip(right);
        match relation {
            Relation::Eq => pairs.for_each(|(a, b)| self.equivalent(unless, a, b)),
            Relation::Ne => {
                let differences: Vec<Lit> = pairs
                    .map(|(a, b)| self.xor([a, b]))
                    .chain([unless])
                    .collect();
                self.program.add_clause(&differences);
            }
            Relation::Le => {
                let at_most = pairs.fold(Lit::TRUE, |lower, (a, b)| self.majority([!a, b, lower]));
                self.emit([unless, at_most]);
            }
        }
        Ok(())
    }

    /// The constant plus the weights of the true literals; none is negative.
    pub(in crate::encode) fn add_up(&mut self, terms: &[(Lit, Int)], constant: Int) -> Digits {
        let places = width(terms.iter().map(|term| term.1).sum::<Int>() + constant);
        let mut bits = Vec::with_capacity(places);
        let mut carries = Vec::new();
        for place in 0..places {
            let set = terms
                .iter()
                .copied()
                .chain([(Lit::TRUE, constant)])
                .filter(|term| term.1 >> place & 1 == 1);
            let mut column: VecDeque<Lit> = set
                .map(|term| term.0)
                .chain(carries.drain(..))
                .filter(|&lit| lit != Lit::FALSE)
                .collect();
            while column.len() > 1 {
                let inputs = [(); 3].map(|()| column.pop_front().unwrap_or(Lit::FALSE));
                let (digit, carry) = self.full_adder(inputs);
                column.push_back(digit);
                carries.push(carry);
            }
            bits.push(column.pop_front().unwrap_or(Lit::FALSE));
        }
        // The total fits, so nothing is carried out of the last place.
        carries.into_iter().for_each(|carry| self.emit([!carry]));
        Digits { offset: 0, bits }
    }

    fn full_adder(&mut self, inputs: [Lit; 3]) -> (Lit, Lit) {
        let before = self.program.variables;
        let digit = self.xor(inputs);
        let carry = self.majority(inputs);
        if self.program.variables == before + 2 {
            // Implied, but they let the outputs propagate back to the inputs.
            for input in inputs {
                self.emit([!digit, !carry, input]);
                self.emit([digit, carry, !input]);
            }
        }
        (digit, carry)
    }
}
