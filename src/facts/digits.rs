//! Wide variables as digits, each of them a small variable in the order encoding.
//!
//! With two digits of about √d values each, a difference of two variables grounds to O(√d) rules
//! where it took d (the compact order encoding of Tanjo, Tamura and Banbara). With binary digits,
//! sums are added up column by column in `carry`.

use super::atom::{self, Addends, Atom, Cnf};
use super::lower::Lowering;
use super::numbers::{self, MAX_NUMBER};
use super::split::{Digits, Split};
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int, floor_div};
use crate::csp::{Folded, IntVar, Literal, Relation};
use crate::tuning::{MAX_DIGIT_CASES, MAX_LISTED_VALUES, MAX_SHOWN_VALUES};

impl Lowering {
    /// A new variable, split into digits if it is too wide to ground, or too large.
    pub(super) fn helper(&mut self, domain: Domain) -> Result<IntVar> {
        let is_large = domain.magnitude() > MAX_NUMBER;
        let is_wide = domain.size() > MAX_SHOWN_VALUES;
        let split = Split::to_fit(&domain).filter(|_| is_large);
        let var = self.csp.add_helper(domain, self.origin);
        if let Some(split) = split.or(is_wide.then_some(Split::Bits)) {
            self.split(var, split, is_large)?;
        }
        Ok(var)
    }

    /// From now on, the variable's digits stand for it. With `shifts`, a base brings them near 0.
    pub(super) fn split(&mut self, var: IntVar, split: Split, shifts: bool) -> Result<()> {
        let domain = self.csp.domain(var).clone();
        let base = numbers::base(&domain).filter(|_| shifts);
        let offset = base.map_or(0, |(weight, count)| weight * count);
        let places = self.places(&domain.image(1, -offset), split);
        let mut fixed = |count| self.csp.add_helper(Domain::single(count), self.origin);
        let base = base.map(|(weight, count)| (weight, fixed(count)));
        self.digits.insert(
            var,
            Digits {
                split,
                places,
                base,
            },
        );
        if split == Split::Shifted {
            return Ok(());
        } else if domain.size() <= MAX_LISTED_VALUES {
            // A gap takes a clause for each pair of digits, and a value only one for each digit.
            let values = domain.values().map(Domain::single);
            return self.require(values.map(|value| Folded::Open(Literal::Member(var, value))));
        }
        for clauses in [
            self.at_most(1, var, domain.max()),
            self.at_most(-1, var, -domain.min()),
        ] {
            self.add(clauses)?;
        }
        for pair in domain.ranges().windows(2) {
            let below = self.at_most(1, var, pair[0].1);
            self.add(atom::distribute(below, &self.at_most(-1, var, -pair[1].0)))?;
        }
        Ok(())
    }

    /// New digits that can spell each value of the domain in one way.
    pub(super) fn places(&mut self, domain: &Domain, split: Split) -> Addends {
        if split == Split::Shifted {
            return vec![(1, self.csp.add_helper(domain.clone(), self.origin))];
        }
        let top = |weight| {
            (
                floor_div(domain.min(), weight),
                floor_div(domain.max(), weight),
            )
        };
        let mut places = Addends::new();
        let mut weight = 1;
        loop {
            let (low, high) = top(weight);
            let radix = match split {
                Split::Bits if high - low > 1 => 2,
                Split::Halves(radix) if places.is_empty() => radix,
                _ => {
                    places.push((
                        weight,
                        self.csp.add_helper(Domain::range(low, high), self.origin),
                    ));
                    return places;
                }
            };
            places.push((
                weight,
                self.csp
                    .add_helper(Domain::range(0, radix - 1), self.origin),
            ));
            weight *= radix;
        }
    }

    /// The same sum, with digits in place of the variables that have them.
    pub(super) fn expanded(&self, addends: &[(Int, IntVar)]) -> Addends {
        let mut expanded = Addends::with_capacity(addends.len());
        for &(coefficient, var) in addends {
            match self.digits.get(&var) {
                Some(digits) => {
                    expanded.extend(digits.addends().map(|(w, d)| (coefficient * w, d)));
                }
                None => expanded.push((coefficient, var)),
            }
        }
        expanded
    }

    /// What the base of a variable with digits adds to them.
    pub(super) fn offset(&self, var: IntVar) -> Int {
        self.csp.sum_bounds(self.digits[&var].base.as_slice()).0
    }

    /// Each digit of the variable, highest first, with its value when the variable is `value`.
    pub(super) fn spelled(&self, var: IntVar, mut value: Int) -> Vec<(IntVar, Int)> {
        value -= self.offset(var);
        let places = self.digits[&var].places.iter().copied().rev();
        let digit = |(weight, digit)| {
            let count = floor_div(value, weight);
            value -= count * weight;
            (digit, count)
        };
        places.map(digit).collect()
    }

    /// `sign * var <= bound`, where the sign is 1 or -1. Digits are compared lexicographically.
    pub(super) fn at_most(&self, sign: Int, var: IntVar, bound: Int) -> Cnf {
        if !self.digits.contains_key(&var) {
            return match self.csp.sum_bounds(&[(sign, var)]) {
                (low, high) if bound < low || high <= bound => atom::constant(high <= bound),
                _ => atom::unit(Atom::compare(&[(sign, var)], Relation::Le, bound)),
            };
        }
        let mut clauses = Cnf::new();
        let mut settled = atom::constant(false);
        for (digit, count) in self.spelled(var, sign * bound) {
            let within = self.at_most(sign, digit, sign * count);
            clauses.extend(atom::distribute(within, &settled));
            settled = atom::distribute(settled, &self.at_most(sign, digit, sign * count - 1));
        }
        clauses
    }

    /// `sum <= bound` over variables of two digits, as one clause for each value of the high
    /// digits' sum that leaves the outcome to the low ones.
    pub(super) fn by_halves(
        &mut self,
        addends: &[(Int, IntVar)],
        radix: Int,
        bound: Int,
    ) -> Result<Cnf> {
        let digits = self.expanded(addends);
        let (mut high, low): (Addends, Addends) = digits.iter().partition(|a| a.0 % radix == 0);
        high.iter_mut().for_each(|addend| addend.0 /= radix);
        let (least, greatest) = self.csp.sum_bounds(&low);
        let (first, last) = (
            floor_div(bound - greatest, radix),
            floor_div(bound - least, radix),
        );
        if last - first >= MAX_DIGIT_CASES {
            return self.any([Literal::linear(digits, Relation::Le, bound)]);
        }
        let mut clauses = Cnf::new();
        for case in first..=last {
            clauses.extend(self.any([
                Literal::linear(high.clone(), Relation::Le, case),
                Literal::linear(low.clone(), Relation::Le, bound - radix * (case + 1)),
            ])?);
        }
        Ok(clauses)
    }
}
