//! The definitions of non-linear terms, as rows.

use super::{Linearizer, Meaning, combined, not};
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Expr, Function, Literal, View};

impl Linearizer<'_> {
    pub(super) fn definition(&mut self, result: View, function: &Function) -> Result<()> {
        match function {
            Function::Indicator(Literal::Member(var, values)) => {
                let holds = self.member(*var, values);
                self.define(result, &holds)
            }
            Function::Product(a, b) => {
                let product = self.product(*a, *b)?;
                self.define(result, &product)
            }
            Function::Element { index, items } => self.element(result, *index, items),
            _ => {
                let mut clauses = self.csp.decompose(result, function).into_iter().flatten();
                clauses.try_for_each(|clause| self.clause(&clause, Expr::default()))
            }
        }
    }

    fn define(&mut self, result: View, value: &Expr) -> Result<()> {
        self.add_row(combined([(1, &result.into()), (-1, value)]), true)
    }

    /// The result lies between the weighted sums of the items' bounds, which is all that it takes if
    /// the items are constants. Any other item equals the result if it is chosen.
    fn element(&mut self, result: View, index: View, items: &[View]) -> Result<()> {
        let csp = self.csp;
        let mut least = Expr::default();
        let mut most = Expr::default();
        for (value, item) in csp.choices(index, items) {
            let is_chosen = self.member(index.var, &Domain::single(value));
            let (low, high) = csp.bounds(item);
            least.push(low, &is_chosen);
            most.push(high, &is_chosen);
            if low < high {
                let difference = combined([(1, &result.into()), (-1, &item.into())]);
                self.zero(difference, &not(&is_chosen))?;
            }
        }
        if least == most {
            return self.define(result, &least);
        }
        self.add_row(combined([(1, &least), (-1, &result.into())]), false)?;
        self.add_row(combined([(1, &result.into()), (-1, &most)]), false)
    }

    /// A square is a weighted sum of value columns, if there are any. Otherwise the factor with the
    /// smaller range is written in binary, and each digit multiplies the other factor.
    fn product(&mut self, a: View, b: View) -> Result<Expr> {
        let csp = self.csp;
        let width = |view: &View| csp.domain(view.var).max() - csp.domain(view.var).min();
        let (small, other) = if width(&a) <= width(&b) {
            (a, b)
        } else {
            (b, a)
        };
        let domain = csp.domain(small.var);
        let mut product = Expr::default();
        if a.var == b.var && self.is_by_value(a.var) {
            for value in domain.values() {
                let holds = self.member(a.var, &Domain::single(value));
                product.push(a.apply(value) * b.apply(value), &holds);
            }
            return Ok(product);
        }
        let digits = if domain.size() <= 2 {
            let top = self.member(small.var, &Domain::at_least(domain.min() + 1));
            vec![(width(&small), top)]
        } else {
            let places = 0..=width(&small).ilog2();
            let digits = Vec::from_iter(places.map(|place| (1 << place, self.flag())));
            let mut number = Expr::from(domain.min());
            (digits.iter()).for_each(|(weight, digit)| number.push(*weight, digit));
            self.define(small.var.into(), &number)?;
            digits
        };
        product.push(small.apply(domain.min()), &other.into());
        for (weight, digit) in digits {
            let part = self.switched(&digit, other)?;
            product.push(small.scale, &combined([(weight, &part)]));
        }
        Ok(product)
    }

    /// The view's value if the flag is 1, and otherwise 0 (McCormick, 1976).
    fn switched(&mut self, flag: &Expr, view: View) -> Result<Expr> {
        let (low, high) = self.csp.bounds(view);
        let part = Expr::from(self.column(low.min(0), high.max(0), Meaning::Helper));
        let rest = combined([(1, &view.into()), (-1, &part)]);
        for (value, is_on) in [(&part, flag.clone()), (&rest, not(flag))] {
            let ends: [(Int, Int); 2] = [(1, high), (-1, low)];
            for (sign, end) in ends {
                self.add_row(combined([(sign, value), (-sign * end, &is_on)]), false)?;
            }
        }
        Ok(part)
    }
}
