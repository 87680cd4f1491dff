//! An inequality as sorting networks: one for each binary digit of the weights, with every second
//! output as a carry into the next (Eén and Sörensson, 2006).
//!
//! With equal weights that is one network, and bounds propagate fully. Outputs past the bound are
//! left out (Asín, Nieuwenhuis, Oliveras and Rodríguez-Carbonell, 2011). A sequence is sorted when
//! its true literals come first, as the order literals of an addend are already.

use super::addend::Sum;
use super::directions::Directions;
use crate::base::diagnostic::Result;
use crate::base::domain::{Int, gcd};
use crate::encode::Encoder;
use crate::encode::digits::width;
use crate::encode::notes::Meaning;
use crate::ground::Lit;

/// About how many clauses it takes.
pub(in crate::encode) fn cost(sum: &Sum) -> Int {
    let extents = sum.extents();
    let unit = extents.iter().fold(0, |unit, own| gcd(unit, own.step));
    let inputs = extents.iter().map(|own| {
        let digits = (own.step / unit.max(1)).count_ones();
        (own.size - 1).saturating_mul(digits.into())
    });
    let inputs = inputs.fold(0, Int::saturating_add);
    inputs.saturating_mul((width(inputs) * width(extents.len() as Int)) as Int)
}

impl Encoder<'_> {
    pub(super) fn sorting_network(&mut self, unless: Lit, sum: &Sum, bound: Int) -> Result<()> {
        let (low, high) = sum.bounds();
        if !(low..high).contains(&bound) {
            self.emit([unless, Lit::constant(bound >= high)]);
            return Ok(());
        }
        let mut addends = Vec::new();
        for addend in &sum.addends {
            let unary = self.addend_unary(addend, Directions::UP)?;
            addends.push(Vec::from_iter(unary.steps()));
        }
        let weights = || addends.iter().flatten().map(|step| step.1);
        let unit = weights().fold(0, gcd);
        let top = width(weights().max().unwrap_or(unit) / unit) - 1;
        let room = (bound - low) / unit;
        // With the tare, the first total that is too large is a round number.
        let tare = !room & ((1 << top) - 1);
        let excess = room + tare + 1;
        let mut sorted = Vec::new();
        for place in 0..=top {
            let most = usize::try_from(excess >> place).unwrap_or(usize::MAX);
            let runs = addends.iter().map(|steps| {
                let set = steps
                    .iter()
                    .filter(|step| (step.1 / unit) >> place & 1 == 1);
                Vec::from_iter(set.map(|step| step.0))
            });
            let runs = Vec::from_iter(runs.filter(|run| !run.is_empty()));
            let own = self.sort(&runs, most);
            sorted = self.merge_sorted(&own, &every_second(&sorted, 1), most);
            if tare >> place & 1 == 1 {
                sorted.insert(0, Lit::TRUE);
            }
            self.reserve(0)?;
        }
        let position = usize::try_from((excess >> top) - 1).ok();
        if let Some(&too_much) = position.and_then(|position| sorted.get(position)) {
            self.emit([unless, !too_much]);
        }
        Ok(())
    }

    /// The first `most` of the literals of sorted runs, in order.
    fn sort(&mut self, runs: &[Vec<Lit>], most: usize) -> Vec<Lit> {
        if runs.len() < 2 {
            return runs.concat();
        }
        let (left, right) = runs.split_at(runs.len() / 2);
        let left = self.sort(left, most);
        let right = self.sort(right, most);
        self.merge_sorted(&left, &right, most)
    }

    /// Batcher's odd-even merge, up to `most` outputs.
    fn merge_sorted(&mut self, a: &[Lit], b: &[Lit], most: usize) -> Vec<Lit> {
        let a = &a[..a.len().min(most)];
        let b = &b[..b.len().min(most)];
        let mut merged = Vec::new();
        match (a, b) {
            ([], only) | (only, []) => merged.extend(only),
            (&[a], &[b]) => self.comparator([a, b], &mut merged, most),
            _ => {
                let odd = self.merge_sorted(&every_second(a, 0), &every_second(b, 0), most / 2 + 1);
                let even = self.merge_sorted(&every_second(a, 1), &every_second(b, 1), most / 2);
                merged.push(odd[0]);
                for index in 0..odd.len().max(even.len()) {
                    match (even.get(index), odd.get(index + 1)) {
                        _ if merged.len() >= most => break,
                        (Some(&a), Some(&b)) => self.comparator([a, b], &mut merged, most),
                        (a, b) => merged.extend(a.or(b)),
                    }
                }
            }
        }
        merged
    }

    /// Appends the greater input, and the lesser one if there is room.
    fn comparator(&mut self, inputs: [Lit; 2], outputs: &mut Vec<Lit>, most: usize) {
        let is_gate = self.exact || inputs.iter().any(|input| input.is_constant());
        outputs.push(match is_gate {
            true => self.or(inputs),
            false => self.implied_by(inputs.into_iter()),
        });
        if outputs.len() < most && is_gate {
            outputs.push(self.and(inputs));
        } else if outputs.len() < most {
            let both = self.fresh(|| Meaning::Gate("and", inputs.into()));
            self.emit([!inputs[0], !inputs[1], both]);
            outputs.push(both);
        }
    }
}

fn every_second(lits: &[Lit], first: usize) -> Vec<Lit> {
    lits.iter().copied().skip(first).step_by(2).collect()
}
