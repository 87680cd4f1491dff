//! Chooses the encoding of a linear constraint.
//!
//! A short sum is written out. A longer one gets the format's own constraint if it has one, or else
//! a tree or a diagram, a mixed radix, or adders: whichever is the first to be small enough.

use super::Chosen;
use crate::base::domain::Int;
use crate::base::options::{Encoding, IntEncoding};
use crate::csp::{Linear, Relation};
use crate::encode::Target;
use crate::encode::plan::Plan;
use crate::encode::sum::{Sum, adder, diagram, native, pseudo_boolean, radix, sorter, tree};
use crate::tuning::MAX_COARSE_ADDENDS;

/// Whether it compares two variables, as `x ≤ y + 3` does. That is no sum to a user, and its
/// clauses follow from how the two are represented.
pub(in crate::encode) fn is_comparison(linear: &Linear) -> bool {
    matches!(linear.addends[..], [(1, _), (-1, _)] | [(-1, _), (1, _)])
}

impl Plan<'_> {
    pub(super) fn for_sum(&self, linear: &Linear, forced: Option<Encoding>) -> Chosen {
        if let Some(encoding) = forced {
            return self.forced_sum(linear, encoding);
        }
        let is_listed = !linear.addends.iter().any(|addend| self.is_wide(addend.1));
        // Two listed variables propagate as well by clauses.
        if self.settings.target == Target::Opb && (linear.addends.len() > 2 || !is_listed) {
            let (low, high) = self.csp.sum_bounds(&linear.addends);
            if high - low <= pseudo_boolean::MAX_RANGE {
                return self.native_sum(linear);
            }
        }
        let short = is_listed.then(|| self.short_sum(linear)).flatten();
        short.unwrap_or_else(|| self.long_sum(linear))
    }

    fn native_sum(&self, linear: &Linear) -> Chosen {
        let sizes = linear.addends.iter().map(|addend| self.size(addend.1));
        let terms = sizes.map(|size| size.min(self.tuning.unary_term));
        Chosen::new(Encoding::NativeSum, 2 * terms.sum::<Int>())
    }

    /// The implied clauses are those of the same equation over value literals.
    fn short_sum(&self, linear: &Linear) -> Option<Chosen> {
        let size = |index: usize| self.size(linear.addends[index].1);
        let cases = match linear.addends.len() {
            2 => size(0).min(size(1)),
            3 => {
                let mut sizes = [0, 1, 2].map(size);
                sizes.sort_unstable();
                Some(sizes[0].saturating_mul(sizes[1]))
                    .filter(|&cases| cases <= self.tuning.short_sum)?
            }
            _ => return None,
        };
        let is_pair = linear.addends.len() == 2;
        if linear.relation == Relation::Le {
            return Some(match self.settings.int_encoding {
                IntEncoding::Direct if is_pair => {
                    Chosen::new(Encoding::DirectSum, size(0).saturating_mul(size(1)))
                }
                _ => Chosen::of_clauses(Encoding::Order, cases),
            });
        }
        let varied = || {
            let vars = linear.addends.iter().map(|addend| addend.1);
            vars.filter(|&var| self.size(var) > 2)
                .map(|var| self.usage(var))
        };
        let valued = varied().filter(|usage| usage.by_value).count();
        let ordered = varied().filter(|usage| usage.by_order).count();
        let by_order = match linear.relation {
            Relation::Ne => valued < varied().count(),
            _ => ordered >= 2 || valued <= ordered,
        };
        let is_equation = linear.relation == Relation::Eq;
        let twofold =
            is_equation && ordered >= 2 && valued >= 2 && (is_pair || cases <= self.tuning.twofold);
        let encoding = match by_order {
            true => Encoding::Order,
            false => Encoding::DirectSum,
        };
        let copies = 1 + Int::from(is_equation) + Int::from(twofold);
        Some(Chosen::of_clauses(encoding, cases.saturating_mul(copies)).with_implied(twofold))
    }

    /// The implied clauses of adders are the same constraint on blocks of values, or in coarse units.
    fn long_sum(&self, linear: &Linear) -> Chosen {
        let Linear {
            relation, bound, ..
        } = *linear;
        let tuning = &self.tuning;
        let sum = self.gather(&linear.addends);
        if self.settings.target == Target::Asp && native::suits(&sum, relation, tuning) {
            return self.native_sum(linear);
        }
        let radix = radix::within(&sum, relation, self.exact(), tuning.radix_sum);
        if !sum.has_wide_addend() {
            let tree = tree::cost(&sum, relation, bound, self.exact());
            if relation == Relation::Le && !sum.is_count() {
                let diagram = diagram::cost(&sum, bound, self.exact());
                if diagram <= tuning.unary_sum && diagram < tree {
                    return Chosen::of_clauses(Encoding::Bdd, diagram);
                }
            }
            let rival = radix.map_or(Int::MAX, |radix| radix.cost.saturating_mul(4));
            if tree <= tuning.unary_sum.min(tuning.small_tree.max(rival)) {
                return Chosen::of_clauses(Encoding::Totalizer, tree);
            }
        }
        if let Some(radix) = radix {
            return Chosen::of_clauses(Encoding::MixedRadix, radix.cost);
        }
        let implied = tuning.block_digits > 0
            && relation != Relation::Ne
            && linear.addends.len() <= MAX_COARSE_ADDENDS;
        let coarse = match linear.addends.len() {
            _ if !implied => 0,
            2 => 1 << tuning.block_digits,
            _ => tuning.coarse_sum.max(0),
        };
        let clauses = adder::cost(&sum).saturating_add(coarse);
        Chosen::of_clauses(Encoding::Adder, clauses).with_implied(implied)
    }

    fn forced_sum(&self, linear: &Linear, encoding: Encoding) -> Chosen {
        let Linear {
            relation, bound, ..
        } = *linear;
        let whole = self.gather(&linear.addends);
        if encoding == Encoding::Adder {
            return Chosen::of_clauses(encoding, adder::cost(&whole));
        }
        let sum = whole.in_digits(self.csp);
        let halves = 1 + Int::from(relation != Relation::Le);
        let exact = self.exact();
        let clauses = match encoding {
            Encoding::Order => tree::split_cost(&sum),
            Encoding::Totalizer => tree::cost(&sum, relation, bound, exact),
            Encoding::SequentialCounter => tree::chain_cost(&sum, relation, bound, exact),
            Encoding::Bdd => diagram::cost(&sum, bound, exact).saturating_mul(halves),
            Encoding::MixedRadix => self.radix_for(&sum, relation).cost,
            _ => sorter::cost(&sum).saturating_mul(halves),
        };
        Chosen::of_clauses(encoding, clauses)
    }

    /// The radix with the fewest columns that is within the limit, or else the smallest of all.
    pub(in crate::encode) fn radix_for(&self, sum: &Sum, relation: Relation) -> radix::Radix {
        radix::within(sum, relation, self.exact(), self.tuning.radix_sum)
            .unwrap_or_else(|| radix::smallest(sum, relation, self.exact()))
    }
}
