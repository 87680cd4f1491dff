//! Boolean gates, defined in both directions, with constants folded and equal gates shared.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Encoder;
use super::notes::Meaning;
use crate::ground::Lit;

type Inputs = SmallVec<[Lit; 4]>;

#[derive(Default)]
pub(super) struct Gates {
    and: FxHashMap<Inputs, Lit>,
    xor: FxHashMap<Inputs, Lit>,
    majority: FxHashMap<[Lit; 3], Lit>,
}

impl Encoder<'_> {
    pub(super) fn and(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        let mut inputs: Inputs = inputs.into_iter().filter(|&lit| lit != Lit::TRUE).collect();
        inputs.sort_unstable_by_key(|lit| (lit.variable(), *lit));
        inputs.dedup();
        match inputs[..] {
            [] => return Lit::TRUE,
            [only] => return only,
            [.., Lit::FALSE] => return Lit::FALSE,
            _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => return Lit::FALSE,
            _ => {}
        }
        if let Some(&output) = self.gates.and.get(&inputs) {
            return output;
        }
        let output = self.fresh(|| Meaning::Gate("and", inputs.to_vec()));
        inputs.iter().for_each(|&input| self.emit([!output, input]));
        self.program
            .add_clause_of(inputs.iter().map(|&input| !input).chain([output]));
        self.gates.and.insert(inputs, output);
        output
    }

    pub(super) fn or(&mut self, inputs: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(inputs.into_iter().map(|input| !input))
    }

    /// The parity of a few inputs.
    pub(super) fn xor<const N: usize>(&mut self, given: [Lit; N]) -> Lit {
        let mut inputs = Inputs::new();
        let mut flipped = false;
        for lit in given {
            flipped ^= lit.dimacs() < 0;
            let plain = lit.signed(lit.dimacs() > 0);
            match inputs.binary_search(&plain) {
                _ if plain == Lit::TRUE => flipped = !flipped,
                Ok(twin) => drop(inputs.remove(twin)),
                Err(place) => inputs.insert(place, plain),
            }
        }
        let output = match (&inputs[..], self.gates.xor.get(&inputs)) {
            ([], _) => Lit::FALSE,
            (&[output], _) | (_, Some(&output)) => output,
            _ => {
                let output = self.fresh(|| Meaning::Gate("xor", inputs.to_vec()));
                for case in 0_u32..1 << inputs.len() {
                    let other = inputs
                        .iter()
                        .enumerate()
                        .map(|(i, input)| input.signed(case >> i & 1 == 0));
                    self.program
                        .add_clause_of(other.chain([output.signed(case.count_ones() % 2 == 1)]));
                }
                self.gates.xor.insert(inputs, output);
                output
            }
        };
        output.signed(!flipped)
    }

    /// True when at least two of the inputs are.
    pub(super) fn majority(&mut self, mut inputs: [Lit; 3]) -> Lit {
        inputs.sort_unstable_by_key(|lit| lit.variable());
        let [a, b, c] = inputs;
        match c {
            Lit::TRUE => return self.or([a, b]),
            Lit::FALSE => return self.and([a, b]),
            _ if a == b || b == c => return b,
            _ if a == !b => return c,
            _ if b == !c => return a,
            _ => {}
        }
        if let Some(&output) = self.gates.majority.get(&inputs) {
            return output;
        }
        let output = self.fresh(|| Meaning::Gate("majority", inputs.to_vec()));
        for (x, y) in [(a, b), (a, c), (b, c)] {
            self.emit([!x, !y, output]);
            self.emit([x, y, !output]);
        }
        self.gates.majority.insert(inputs, output);
        output
    }

    pub(super) fn equivalent(&mut self, unless: Lit, a: Lit, b: Lit) {
        if a != b {
            self.emit([unless, !a, b]);
            self.emit([unless, a, !b]);
        }
    }
}
