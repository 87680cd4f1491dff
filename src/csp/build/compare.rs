//! Comparisons and membership tests, as props.

use super::{Builder, Prop};
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Expr, Folded, Literal, Relation, View};
use crate::model::Comparison;
use crate::model::global::Condition;
use crate::tuning::MAX_TESTED_RANGES;

impl Builder {
    /// The product of `x` and `y` stands in this relation to 0.
    pub(crate) fn sign_of_product(&mut self, op: Comparison, x: &Expr, y: &Expr) -> Result<Prop> {
        use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
        let (cases, positive) = match op {
            Eq | Ne => ([(Ne, Ne); 2], op == Ne),
            Gt | Le => ([(Gt, Gt), (Lt, Lt)], op == Gt),
            Lt | Ge => ([(Gt, Lt), (Lt, Gt)], op == Lt),
        };
        let mut any = Vec::new();
        for (x_sign, y_sign) in cases {
            let both = [
                self.compare(x_sign, x, &0.into())?,
                self.compare(y_sign, y, &0.into())?,
            ];
            any.push(self.and(both));
        }
        Ok(self.or(any).signed(positive))
    }

    pub(crate) fn compare(&mut self, op: Comparison, a: &Expr, b: &Expr) -> Result<Prop> {
        let (relation, sign, slack) = match op {
            Comparison::Eq => (Relation::Eq, 1, 0),
            Comparison::Ne => (Relation::Ne, 1, 0),
            Comparison::Le => (Relation::Le, 1, 0),
            Comparison::Lt => (Relation::Le, 1, -1),
            Comparison::Ge => (Relation::Le, -1, 0),
            Comparison::Gt => (Relation::Le, -1, -1),
        };
        let Expr { addends, offset } = self.combine([(sign, a), (-sign, b)])?;
        Ok(self.atom(Literal::linear(
            addends.into_vec(),
            relation,
            slack - offset,
        )))
    }

    pub(crate) fn equals(&mut self, view: View, value: Int) -> Prop {
        self.atom(Folded::Open(Literal::member(view, &Domain::single(value))))
    }

    pub(crate) fn member(&mut self, expr: &Expr, values: &Domain) -> Result<Prop> {
        if let Some(value) = expr.constant() {
            return Ok(Prop::TRUE.signed(values.contains(value)));
        }
        let (low, high) = self.bounds(expr);
        let hull = Domain::range(low, high);
        let (inside, outside) = (hull.intersection(values), hull.difference(values));
        let positive = inside.ranges().len() <= outside.ranges().len();
        let fewer = if positive { inside } else { outside };
        if expr.addends.len() == 1 || fewer.ranges().len() > MAX_TESTED_RANGES {
            let view = self.name(expr);
            return Ok(self.atom(Folded::Open(Literal::member(view, values))));
        }
        let mut cases = Vec::new();
        for &(first, last) in fewer.ranges() {
            cases.push(if first == last {
                self.compare(Comparison::Eq, expr, &first.into())?
            } else {
                let ends = [
                    self.compare(Comparison::Ge, expr, &first.into())?,
                    self.compare(Comparison::Le, expr, &last.into())?,
                ];
                self.and(ends)
            });
        }
        Ok(self.or(cases).signed(positive))
    }

    pub(crate) fn meets(&mut self, number: &Expr, condition: &Condition<Expr>) -> Result<Prop> {
        match condition {
            Condition::Compare(op, operand) => self.compare(*op, number, operand),
            Condition::Among {
                inside,
                constants,
                others,
            } => {
                self.reserve(others.len())?;
                let mut cases = vec![self.member(number, constants)?];
                for other in others {
                    cases.push(self.compare(Comparison::Eq, number, other)?);
                }
                Ok(self.or(cases).signed(*inside))
            }
        }
    }

    /// The number is a position in a list of this length.
    pub(crate) fn is_position(&mut self, number: &Expr, length: usize) -> Result<Prop> {
        self.member(number, &Domain::positions(length))
    }

    /// Two sums differ. Such sides tend to recur, and two named ones cost far less than one long sum.
    pub(crate) fn differ(&mut self, a: &Expr, b: &Expr) -> Result<Prop> {
        if a.addends.len() > 1 && b.addends.len() > 1 && a.addends != b.addends {
            let (a, b) = (self.name(a), self.name(b));
            return Ok(self.atom(Literal::compare(a, Relation::Ne, b)));
        }
        self.compare(Comparison::Ne, a, b)
    }
}
