//! How the declared variables are read from a model, and what an answer set shows of them.

use rustc_hash::FxHashMap;

use super::{Encoder, Target};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::options::IntEncoding;
use crate::csp::{IntVar, View};
use crate::ground::{Lit, Readout, Shown, Shows};
use crate::model::Role;
use crate::tuning::MAX_SHOWN_VALUES;

impl Encoder<'_> {
    /// Reads a variable whose representations are tied.
    pub(super) fn readout(&mut self, view: View) -> Result<Readout> {
        let var = view.var;
        if let Some(sum) = self.csp.deferred.get(&var) {
            let mut total = Readout {
                offset: view.apply(sum.offset),
                weights: Vec::new(),
            };
            for &(coefficient, var) in &sum.addends {
                let part = self.readout(View {
                    var,
                    scale: view.scale * coefficient,
                    offset: 0,
                })?;
                total.offset += part.offset;
                total.weights.extend(part.weights);
            }
            return Ok(total);
        }
        let domain = self.csp.domain(var);
        let low = domain.min();
        let is_direct = self.settings.int_encoding == IntEncoding::Direct;
        let (offset, weights): (Int, Vec<(Lit, Int)>) = match self.integers.get(var) {
            _ if domain.size() == 1 => (low, Vec::new()),
            _ if domain.size() == 2 => (low, vec![(self.boolean(var), domain.max() - low)]),
            Some(integer) if integer.ladder.is_some() && !is_direct => {
                (low, self.unary(var)?.steps().collect())
            }
            Some(integer) if integer.one_hot.is_some() => (
                low,
                self.one_hot(var)?
                    .iter()
                    .map(|(value, lit)| (lit, value - low))
                    .collect(),
            ),
            _ => {
                let digits = self.digits(var);
                (digits.offset, digits.weights().collect())
            }
        };
        let mut readout = Readout {
            offset: view.apply(offset),
            weights,
        };
        readout
            .weights
            .iter_mut()
            .for_each(|weight| weight.1 *= view.scale);
        Ok(readout)
    }

    pub(super) fn show_declared(&mut self) -> Result<Vec<Readout>> {
        let csp = self.csp;
        let readouts = csp
            .declared
            .iter()
            .map(|&view| self.readout(view))
            .collect::<Result<Vec<_>>>()?;
        let mut carries = vec![false; self.program.variables as usize + 1];
        let shown = (readouts.iter().zip(&csp.variables)).filter(|pair| pair.1.role == Role::Shown);
        for &(lit, _) in shown.flat_map(|pair| &pair.0.weights) {
            carries[lit.variable() as usize] = true;
        }
        self.program.projection = (1..=self.program.variables)
            .filter(|&v| carries[v as usize])
            .collect();
        if self.settings.target == Target::Asp {
            self.reserve_shows()?;
            for (position, (&view, readout)) in csp.declared.iter().zip(&readouts).enumerate() {
                self.charged(csp.variables[position].origin, |encoder| {
                    encoder.show(position, view, readout)
                })?;
            }
        }
        Ok(readouts)
    }

    fn reserve_shows(&mut self) -> Result<()> {
        let mut atoms = 0;
        for (view, variable) in self.csp.declared.iter().zip(&self.csp.variables) {
            let size = self.size(view.var);
            if self.settings.shows_values && size <= MAX_SHOWN_VALUES {
                (self.origin, atoms) = (variable.origin, atoms + size);
                self.reserve(atoms * Shows::SIZE as Int)?;
            }
        }
        Ok(())
    }

    fn show(&mut self, position: usize, view: View, readout: &Readout) -> Result<()> {
        let var = view.var;
        let shown = |value| Shown::Value(view.apply(value));
        if self.csp.deferred.contains_key(&var) {
            let parts = readout
                .weights
                .iter()
                .copied()
                .chain([(Lit::TRUE, readout.offset)]);
            for ((lit, weight), index) in parts.zip(0..) {
                self.program
                    .shows
                    .add(position, Shown::Part { weight, index }, &[lit]);
            }
        } else if self.size(var) == 2 {
            let domain = self.csp.domain(var);
            let top = self.boolean(var);
            self.program
                .shows
                .add(position, shown(domain.min()), &[!top]);
            self.program
                .shows
                .add(position, shown(domain.max()), &[top]);
        } else if self.integers.touch(var).one_hot.is_some() {
            for (value, lit) in self.one_hot(var)?.iter() {
                self.program.shows.add(position, shown(value), &[lit]);
            }
        } else if self.has_ladder(var) {
            let unary = self.unary(var)?;
            for rank in 0..unary.len() {
                self.program.shows.add(
                    position,
                    shown(unary.value(rank)),
                    &[unary.at_least(rank), !unary.at_least(rank + 1)],
                );
            }
        } else if self.settings.shows_values && self.size(var) <= MAX_SHOWN_VALUES {
            self.show_spelled(position, view);
        } else {
            self.show_digits(position, readout);
        }
        Ok(())
    }

    fn has_ladder(&mut self, var: IntVar) -> bool {
        self.size(var) == 1 || self.integers.touch(var).ladder.is_some()
    }

    /// Shows each value under two gates, one for each half of its digits.
    fn show_spelled(&mut self, position: usize, view: View) {
        let digits = self.digits(view.var);
        let half = digits.bits.len() / 2;
        let mut lows = FxHashMap::default();
        let mut highs = FxHashMap::default();
        for value in self.csp.domain(view.var).values() {
            let number = value - digits.offset;
            let low = *lows
                .entry(number & ((1 << half) - 1))
                .or_insert_with(|| self.and(digits.spell(value).take(half)));
            let high = *highs
                .entry(number >> half)
                .or_insert_with(|| self.and(digits.spell(value).skip(half)));
            self.program
                .shows
                .add(position, Shown::Value(view.apply(value)), &[low, high]);
        }
    }

    fn show_digits(&mut self, position: usize, readout: &Readout) {
        for &(bit, weight) in &readout.weights {
            self.program
                .shows
                .add(position, Shown::Digit { weight, digit: 0 }, &[!bit]);
            self.program
                .shows
                .add(position, Shown::Digit { weight, digit: 1 }, &[bit]);
        }
        if readout.offset != 0 {
            // An answer set is a set, so the offset's atom must differ from each digit's.
            let taken = readout
                .weights
                .iter()
                .any(|&(_, weight)| weight == readout.offset);
            let digit = if taken { -1 } else { 1 };
            self.program.shows.add(
                position,
                Shown::Digit {
                    weight: readout.offset * digit,
                    digit,
                },
                &[],
            );
        }
    }
}
