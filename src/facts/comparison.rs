//! Comparisons of a variable or a sum with constants, as the literals that ground least.

use super::Comparisons;
use super::atom::{self, Atom, Cnf};
use super::lower::{Lowering, MAX_ADDENDS};
use super::numbers::fits;
use super::split::Split;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Folded, IntVar, Linear, Literal, Relation};
use crate::tuning::{MAX_EQUATED_VALUES, MAX_LISTED_VALUES, VALUES_PER_BOUND};

impl Lowering {
    fn native(&self) -> bool {
        self.settings.comparisons == Comparisons::Native
    }

    /// The variable takes one of the values.
    pub(super) fn member(&mut self, var: IntVar, values: &Domain) -> Result<Cnf> {
        if let Some(digits) = self
            .digits
            .get(&var)
            .filter(|own| own.split == Split::Shifted)
        {
            return self.member(digits.places[0].1, &values.preimage(1, self.offset(var)));
        }
        let domain = self.csp.domain(var);
        let (inside, outside) = (domain.intersection(values), domain.difference(values));
        if self.digits.contains_key(&var) {
            for (side, equal) in [(&inside, true), (&outside, false)] {
                let Some(value) = side.fixed() else { continue };
                let digits = self.spelled(var, value).into_iter();
                let matches =
                    digits.map(|(digit, count)| Literal::Member(digit, Domain::single(count)));
                return match equal {
                    true => self.all(matches.map(Folded::Open)),
                    false => self.any(matches.map(|literal| Folded::Open(literal.negated()))),
                };
            }
        } else if self.native() && domain.size() > 2 {
            let stated = [
                (values.fixed(), Relation::Eq),
                (values.complement().fixed(), Relation::Ne),
            ];
            if let Some((Some(value), relation)) = stated.into_iter().find(|s| s.0.is_some()) {
                return Ok(atom::unit(Atom::compare(&[(1, var)], relation, value)));
            }
        }
        let mut clauses = self.at_most(-1, var, -inside.min());
        clauses.extend(self.at_most(1, var, inside.max()));
        if outside.intersects(&Domain::range(inside.min(), inside.max())) {
            for pair in inside.ranges().windows(2) {
                if outside
                    .next_from(pair[0].1)
                    .is_some_and(|value| value < pair[1].0)
                {
                    let below = self.at_most(1, var, pair[0].1);
                    clauses.extend(atom::distribute(below, &self.at_most(-1, var, -pair[1].0)));
                }
            }
        }
        let positive = inside.size() <= outside.size();
        let listed = if positive { inside } else { outside };
        let bounds = clauses.iter().map(Vec::len).sum::<usize>() as Int;
        if bounds > 1
            && self.settings.presolved
            && listed.size() <= MAX_LISTED_VALUES.min(VALUES_PER_BOUND * bounds)
            && !self.digits.contains_key(&var)
        {
            let table = self.value_set(listed)?;
            return Ok(atom::unit(Atom::Table {
                table,
                args: vec![var],
                positive,
            }));
        }
        Ok(clauses)
    }

    pub(super) fn linear(&mut self, linear: &Linear) -> Result<Cnf> {
        let &Linear {
            ref addends,
            relation,
            bound,
        } = linear;
        let mut radix = None;
        for digits in addends
            .iter()
            .filter_map(|addend| self.digits.get(&addend.1))
        {
            match digits.split {
                Split::Bits => return self.by_columns(addends, relation, bound),
                Split::Halves(lower) => radix = Some(lower),
                Split::Shifted => {
                    return self.any([Literal::linear(self.expanded(addends), relation, bound)]);
                }
            }
        }
        if !self.is_in_columns && radix.is_none() && !fits(&self.csp, addends, bound) {
            return self.by_columns(addends, relation, bound);
        }
        if addends.len() > MAX_ADDENDS {
            let short = self.shortened(addends)?;
            return self.any([Literal::linear(short, relation, bound)]);
        }
        if radix.is_none() && (relation == Relation::Le || self.native()) {
            return Ok(atom::unit(Atom::compare(addends, relation, bound)));
        }
        if self.settings.presolved
            && relation != Relation::Le
            && let Some(clauses) = self.by_values(linear)?
        {
            return Ok(clauses);
        }
        let sides = |slack: Int| {
            [(addends.clone(), bound), (atom::negated(addends), -bound)]
                .map(|(addends, bound)| Literal::linear(addends, Relation::Le, bound + slack))
        };
        match (relation, radix) {
            (Relation::Le, Some(radix)) => self.by_halves(addends, radix, bound),
            (Relation::Ne, _) => self.any(sides(-1)),
            _ => self.all(sides(0)),
        }
    }

    /// An equation or its negation as an alldifferent of two variables, where that is cheaper.
    fn by_values(&mut self, linear: &Linear) -> Result<Option<Cnf>> {
        let size = |var| self.csp.domain(var).size();
        let whole = |var| !self.digits.contains_key(&var);
        let positive = linear.relation == Relation::Ne;
        let args = match (&linear.addends[..], linear.bound) {
            (&[(1, x), (-1, y)], 0) if whole(x) && whole(y) => {
                if !positive && size(x).max(size(y)) > MAX_EQUATED_VALUES {
                    return Ok(None);
                }
                vec![x, y]
            }
            // Two differences, or sums of two: each is named once for all that it must differ from.
            (
                &[
                    (a @ (1 | -1), w),
                    (b @ (1 | -1), x),
                    (c @ (1 | -1), y),
                    (d @ (1 | -1), z),
                ],
                0,
            ) if positive
                && [w, x, y, z]
                    .iter()
                    .all(|&v| size(v) <= crate::tuning::NARROW_IN_FACTS) =>
            {
                let left = self.sum(vec![(a, w), (b, x)], 0)?;
                let right = self.sum(vec![(-c, y), (-d, z)], 0)?;
                return self
                    .any([Literal::compare(left.into(), Relation::Ne, right.into())])
                    .map(Some);
            }
            _ => return Ok(None),
        };
        Ok(Some(atom::unit(Atom::AllDifferent { args, positive })))
    }
}
