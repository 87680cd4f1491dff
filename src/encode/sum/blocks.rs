//! Implied clauses for an inequality of two wide variables: the order encoding of their top digits.
//!
//! An adder passes on no bound until most digits are known. These clauses pass it on at once,
//! rounded to a block of values, and there is about one for each block.

use crate::base::domain::Int;
use crate::csp::{IntVar, Linear, Relation};
use crate::encode::Encoder;
use crate::encode::unary::Unary;
use crate::ground::Lit;

impl Encoder<'_> {
    pub(super) fn on_blocks(&mut self, unless: Lit, linear: &Linear) {
        if let (&[a, b], Relation::Le) = (&linear.addends[..], linear.relation)
            && self.is_wide(a.1)
            && self.is_wide(b.1)
            && self.plan.tuning.block_digits > 0
        {
            let addends = [a, b].map(|(scale, var)| self.least_in_block(scale, var));
            self.on_order(unless, &addends, Relation::Le, linear.bound);
        }
    }

    /// The least value of the multiple in the block that the variable is in.
    pub(super) fn least_in_block(&mut self, scale: Int, var: IntVar) -> Unary {
        let digits = self.digits(var);
        let domain = self.csp.domain(var);
        let size: Int = 1
            << digits
                .bits
                .len()
                .saturating_sub(self.plan.tuning.block_digits);
        let [first, last] = [domain.min(), domain.max()].map(|end| (end - digits.offset) / size);
        let starts = (first..=last).map(|block| digits.offset + block * size);
        let values = starts.clone().map(|start| match scale {
            1.. => start.max(domain.min()),
            _ => (start + size - 1).min(domain.max()),
        });
        if let Some(ladder) = self.integers.touch(var).blocks.clone() {
            return Unary::new(values.collect(), ladder).scaled(scale);
        }
        let tests = starts
            .skip(1)
            .map(|start| self.digits_at_least(&digits, start));
        let ladder = [Lit::TRUE].into_iter().chain(tests).collect();
        let ladder = self.integers.touch(var).blocks.insert(ladder).clone();
        let unary = Unary::new(values.collect(), ladder);
        self.keep_monotone(&unary);
        unary.scaled(scale)
    }
}
