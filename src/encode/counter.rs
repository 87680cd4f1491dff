//! A totalizer that grows on demand: it counts only as far as it is asked to.
//!
//! Counting n literals up to k takes O(nk) clauses, and unit propagation finds each bound that the
//! true ones reach (Martins, Joshi, Manquinho and Lynce, 2014).

use crate::ground::{Lit, Program};

pub(crate) struct Counter {
    inputs: usize,
    /// Each is implied by one more true input than the one before it.
    outputs: Vec<Lit>,
    halves: Option<Box<[Counter; 2]>>,
}

impl Counter {
    pub(super) fn new(lits: &[Lit]) -> Self {
        let (left, right) = lits.split_at(lits.len() / 2);
        let is_leaf = lits.len() <= 1;
        Self {
            inputs: lits.len(),
            outputs: if is_leaf { lits.to_vec() } else { Vec::new() },
            halves: (!is_leaf).then(|| Box::new([Self::new(left), Self::new(right)])),
        }
    }

    /// A literal that holds if at least `count` inputs do.
    pub(super) fn reaches(&mut self, count: usize, program: &mut Program) -> Lit {
        if count == 0 || count > self.inputs {
            return Lit::constant(count == 0);
        }
        while let Some([left, right]) = self
            .halves
            .as_deref_mut()
            .filter(|_| self.outputs.len() < count)
        {
            let next = self.outputs.len() + 1;
            let output = !program.new_variable();
            for own in next.saturating_sub(right.inputs)..=next.min(left.inputs) {
                let both = [
                    left.reaches(own, program),
                    right.reaches(next - own, program),
                ];
                program.add_clause(&[!both[0], !both[1], output]);
            }
            self.outputs.push(output);
        }
        self.outputs[count - 1]
    }
}
