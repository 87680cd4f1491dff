//! The non-linear operations on expressions.

use super::{Builder, Conditions, Prop};
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int, MAX_MAGNITUDE, floor_div};
use crate::csp::{Expr, Function, View};
use crate::model::{Comparison, Rounding};

impl Builder {
    pub(crate) fn product(&mut self, a: &Expr, b: &Expr) -> Result<Expr> {
        match (a.constant(), b.constant()) {
            (Some(factor), _) => return self.combine([(factor, b)]),
            (_, Some(factor)) => return self.combine([(factor, a)]),
            _ => {}
        }
        let (a, b) = (self.name(a), self.name(b));
        let reach = |view: View| {
            view.scale.abs() * self.csp.domain(view.var).magnitude() + view.offset.abs()
        };
        if reach(a).max(1).saturating_mul(reach(b).max(1)) > MAX_MAGNITUDE {
            return Err(self.overflow());
        }
        // Plain factors keep the product's domain dense, and let its multiples share it.
        let plain = |view: View| {
            if view.offset == 0 {
                (view.scale, view.var.into())
            } else {
                (1, view)
            }
        };
        let ((a_scale, a), (b_scale, b)) = (plain(a), plain(b));
        let product = if self.csp.bounds(a) == (0, 1) && self.csp.bounds(b) == (0, 1) {
            let ones = [self.equals(a, 1), self.equals(b, 1)];
            let both = self.and(ones);
            self.indicator(both)
        } else {
            self.define(Function::Product(a.min(b), a.max(b)))
        };
        self.combine([(a_scale.saturating_mul(b_scale), &product)])
    }

    /// The product where its magnitude is at most `cap`, and elsewhere a number of its sign past `cap`.
    pub(crate) fn capped_product(&mut self, a: &Expr, b: &Expr, cap: Int) -> Result<Expr> {
        let reach = |build: &Self, factor| {
            let (low, high) = build.bounds(factor);
            low.abs().max(high.abs())
        };
        if reach(self, a).saturating_mul(reach(self, b)) <= MAX_MAGNITUDE {
            return self.product(a, b);
        }
        // Within the cap, the smaller factor is at most the cap's square root.
        let sizes = [self.abs(a), self.abs(b)];
        let is_smaller = self.compare(Comparison::Le, &sizes[0], &sizes[1])?;
        let smaller = self.choose(is_smaller, a, b)?;
        let larger = self.choose(is_smaller, b, a)?;
        let smaller = self.clamp(&smaller, cap.isqrt() + 1);
        self.product(&smaller, &larger)
    }

    pub(crate) fn abs(&mut self, a: &Expr) -> Expr {
        match self.bounds(a) {
            (0.., _) => a.clone(),
            (_, ..=0) => a.negated(),
            _ => {
                let view = self.name(a);
                self.define(Function::Abs(view.max(view.negated())))
            }
        }
    }

    pub(crate) fn max(&mut self, items: &[Expr]) -> Expr {
        let Some(highest) = items.iter().max_by_key(|item| self.bounds(item)) else {
            return Expr::default();
        };
        let floor = self.bounds(highest).0;
        let rivals: Vec<&Expr> = items
            .iter()
            .filter(|&item| item != highest && self.bounds(item).1 > floor)
            .collect();
        if rivals.is_empty() {
            return highest.clone();
        }
        let mut views: Vec<View> = rivals
            .into_iter()
            .chain([highest])
            .map(|item| self.name(item))
            .collect();
        views.sort_unstable();
        views.dedup();
        self.define(Function::Max(views))
    }

    pub(crate) fn min(&mut self, items: &[Expr]) -> Expr {
        let negated = Vec::from_iter(items.iter().map(Expr::negated));
        self.max(&negated).negated()
    }

    /// The nearest number whose magnitude is at most `limit`.
    pub(crate) fn clamp(&mut self, a: &Expr, limit: Int) -> Expr {
        let lowered = self.min(&[a.clone(), limit.into()]);
        self.max(&[lowered, (-limit).into()])
    }

    /// Requires the number to be one of the values, and gives it with no other.
    pub(crate) fn confine(&mut self, a: &Expr, values: &Domain) -> Result<Expr> {
        let values = self.values(a).intersection(values);
        let confined = match values.size() {
            0 | 1 => values.min().into(),
            _ => self.helper(values.clone()).into(),
        };
        let same = self.compare(Comparison::Eq, &confined, a)?;
        self.assert(if values.is_empty() { Prop::FALSE } else { same });
        Ok(confined)
    }

    /// The quotient and the remainder. Where the divisor is 0, they are those of a division by 1.
    pub(crate) fn divide(
        &mut self,
        rounding: Rounding,
        a: Expr,
        b: Expr,
        conditions: &mut Conditions,
    ) -> Result<(Expr, Expr)> {
        let nonzero = self.compare(Comparison::Ne, &b, &0.into())?;
        conditions.push(nonzero);
        let rounding = if self.bounds(&a).0 >= 0 {
            Rounding::Euclidean
        } else {
            rounding
        };
        let key = (rounding, a, b);
        if let Some(known) = self.divisions.get(&key) {
            return Ok(known.clone());
        }
        let divisor = self.choose(nonzero, &key.2, &1.into())?;
        let result = self.divide_by_nonzero(rounding, &key.1, &divisor)?;
        self.divisions.insert(key, result.clone());
        Ok(result)
    }

    fn divide_by_nonzero(
        &mut self,
        rounding: Rounding,
        a: &Expr,
        b: &Expr,
    ) -> Result<(Expr, Expr)> {
        let ((a_low, a_high), (b_low, b_high)) = (self.bounds(a), self.bounds(b));
        let exact = |a: Int, b: Int| match rounding {
            Rounding::Euclidean => floor_div(a, b.abs()) * b.signum(),
            Rounding::TowardZero => a / b,
        };
        // The quotient is monotone in each operand while the divisor keeps its sign.
        let divisors = [b_low, b_high, -1, 1]
            .into_iter()
            .filter(|&b| b != 0 && (b_low..=b_high).contains(&b));
        let corners = divisors.flat_map(|b| [exact(a_low, b), exact(a_high, b)]);
        let quotients = Domain::from_values(corners);
        let quotient = match quotients.fixed() {
            Some(value) => Expr::from(value),
            None => self
                .helper(Domain::range(quotients.min(), quotients.max()))
                .into(),
        };
        // The true multiple is less than a divisor away from the dividend.
        let most = b_low.abs().max(b_high.abs()) - 1;
        let multiple = self.capped_product(b, &quotient, a_low.abs().max(a_high.abs()) + most)?;
        let difference = self.combine([(1, a), (-1, &multiple)])?;
        if quotient.constant().is_some() {
            return Ok((quotient, difference));
        }
        let remainder = Expr::from(self.helper(match rounding {
            Rounding::Euclidean if a_low < 0 => Domain::range(0, most),
            _ => Domain::range(a_low.clamp(-most, 0), a_high.clamp(0, most)),
        }));
        let size = self.abs(b);
        for (op, left, right) in [
            (Comparison::Eq, &remainder, &difference),
            (Comparison::Lt, &remainder, &size),
            (Comparison::Lt, &remainder.negated(), &size),
        ] {
            let holds = self.compare(op, left, right)?;
            self.assert(holds);
        }
        if rounding == Rounding::TowardZero {
            for side in [Domain::at_least(0), Domain::at_most(0)] {
                let (dividend, follows) = (self.member(a, &side)?, self.member(&remainder, &side)?);
                self.assert_any([!dividend, follows]);
            }
        }
        Ok((quotient, remainder))
    }
}
