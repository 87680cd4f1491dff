//! The sum of two numbers in the order encoding: the node of every tree and counter.
//!
//! It is cut to the window in which the outcome is still open, and is shared by all sums that need
//! the same one. It has a clause for each pair of values, in each direction needed.

use rustc_hash::FxHashMap;

use super::directions::Directions;
use crate::base::domain::Int;
use crate::encode::Encoder;
use crate::encode::notes::{Meaning, Part};
use crate::encode::unary::{Identity, Unary};
use crate::ground::Lit;

/// A subsum stands for the sum of its addends, raised to the first end and lowered to the second.
pub(super) type Window = (Int, Int);

struct Subsum {
    total: Unary,
    done: Directions,
    /// Keeps the identities in the key from being used again.
    _addends: [Unary; 2],
}

#[derive(Default)]
pub(in crate::encode) struct Sums(FxHashMap<(Identity, Identity, Window), Subsum>);

impl Encoder<'_> {
    pub(super) fn merge(
        &mut self,
        a: Unary,
        b: Unary,
        window: Window,
        directions: Directions,
    ) -> Unary {
        // A sum and its negation share their subsums.
        if a.is_negated() {
            let mirrored = Directions {
                up: directions.down,
                down: directions.up,
            };
            return self
                .merge(a.scaled(-1), b.scaled(-1), (-window.1, -window.0), mirrored)
                .scaled(-1);
        }
        let directions = if self.exact {
            Directions::BOTH
        } else {
            directions
        };
        let key = (a.identity(), b.identity(), window);
        let mut subsum = self.sums.0.remove(&key).unwrap_or_else(|| {
            let total = self.fresh_unary(sums_within(&a, &b, window), || {
                vec![Part::of(&a), Part::of(&b)]
            });
            Subsum {
                total,
                done: Directions::default(),
                _addends: [a.clone(), b.clone()],
            }
        });
        let total = subsum.total.clone();
        if directions.up && !std::mem::replace(&mut subsum.done.up, true) {
            self.carry_up(&a, &b, &total);
        }
        if directions.down && !std::mem::replace(&mut subsum.done.down, true) {
            self.carry_up(&a.scaled(-1), &b.scaled(-1), &total.scaled(-1));
        }
        self.sums.0.insert(key, subsum);
        total
    }

    /// A new number with these values, which is to be the sum of the parts.
    pub(super) fn fresh_unary(
        &mut self,
        values: Vec<Int>,
        parts: impl FnOnce() -> Vec<Part>,
    ) -> Unary {
        let quantity = self.name_subsum(parts);
        let above = values
            .windows(2)
            .map(|pair| !self.fresh(|| Meaning::AtMost(quantity, pair[0])));
        let ladder = [Lit::TRUE].into_iter().chain(above).collect();
        let unary = Unary::new(values.into(), ladder).named(quantity);
        self.keep_monotone(&unary);
        unary
    }

    /// Thresholds that `a` and `b` reach imply the one that their sum reaches.
    fn carry_up(&mut self, a: &Unary, b: &Unary, total: &Unary) {
        let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        for i in 0..a.len() {
            let x = a.value(i);
            let x_lit = a.at_least(i);
            let mut reached = 0;
            for j in b.rank_above(total.min() - x)..b.len() {
                let value = x + b.value(j);
                reached += 1;
                if reached + 1 < total.len() && total.value(reached) < value {
                    reached = total.rank_above(value) - 1;
                }
                self.emit([
                    !x_lit,
                    !b.at_least(j),
                    total.at_least(reached.min(total.len() - 1)),
                ]);
                if value >= total.max() {
                    break;
                }
            }
            if x + b.min() >= total.max() {
                break;
            }
        }
    }
}

/// The values of `a + b`, raised and lowered to the window, in increasing order.
fn sums_within(a: &Unary, b: &Unary, (low, high): Window) -> Vec<Int> {
    let mut values = vec![
        (a.min() + b.min()).clamp(low, high),
        (a.max() + b.max()).clamp(low, high),
    ];
    let low = values[0];
    let high = values[1];
    let inner = (0..a.len()).map(|i| a.value(i)).flat_map(|x| {
        (b.rank_above(low - x)..b.rank_above(high - 1 - x)).map(move |j| x + b.value(j))
    });
    if high - low < (a.len() * b.len()) as Int {
        let mut occurs = vec![false; (high - low) as usize];
        inner.for_each(|value| occurs[(value - low) as usize] = true);
        values.extend(
            (low..high)
                .zip(occurs)
                .filter_map(|(value, occurs)| occurs.then_some(value)),
        );
    } else {
        values.extend(inner);
    }
    values.sort();
    values.dedup();
    values
}
