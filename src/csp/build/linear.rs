//! Checked sums of linear expressions, and names for them.

use super::Builder;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int, MAX_MAGNITUDE};
use crate::csp::{
    Body, Expr, Function, IntVar, Literal, Relation, View, extract_factor, merge_addends,
};

impl Builder {
    pub(crate) fn checked(&self, mut expr: Expr) -> Result<Expr> {
        if self.csp.reach(&expr.addends, expr.offset) > MAX_MAGNITUDE {
            return Err(self.overflow());
        }
        if expr.addends.len() > 1 {
            let mut addends = expr.addends.into_vec();
            merge_addends(&mut addends);
            expr.addends = addends.into();
        }
        expr.addends.retain(|addend| addend.0 != 0);
        Ok(expr)
    }

    /// The sum of these multiples.
    pub(crate) fn combine<const N: usize>(&self, parts: [(Int, &Expr); N]) -> Result<Expr> {
        let mut sum = Expr::default();
        for (factor, part) in parts {
            sum.push(factor, part);
        }
        self.checked(sum)
    }

    /// The total of the products of these pairs.
    pub(crate) fn weighted(&mut self, items: &[Expr], weights: &[Expr]) -> Result<Expr> {
        let mut total = Expr::default();
        for (item, weight) in items.iter().zip(weights) {
            total.push(1, &self.product(weight, item)?);
        }
        self.checked(total)
    }

    pub(crate) fn bounds(&self, expr: &Expr) -> (Int, Int) {
        self.csp.expr_bounds(expr)
    }

    pub(crate) fn values(&self, expr: &Expr) -> Domain {
        self.csp.expr_values(expr)
    }

    pub(crate) fn names(&mut self, exprs: &[Expr]) -> Vec<View> {
        exprs.iter().map(|expr| self.name(expr)).collect()
    }

    /// The expression with at most one addend.
    pub(crate) fn shortened(&mut self, expr: &Expr) -> Expr {
        if expr.addends.len() > 1 {
            self.name(expr).into()
        } else {
            expr.clone()
        }
    }

    /// The expression as a view. Sums that differ by a factor or a constant share one helper.
    pub(crate) fn name(&mut self, expr: &Expr) -> View {
        let offset = expr.offset;
        match expr.addends[..] {
            [] => {
                let fixed = || self.csp.add_helper(Domain::single(offset), self.origin);
                View::from(*self.constants.entry(offset).or_insert_with(fixed))
            }
            [(scale, var)] => View { var, scale, offset },
            [(first, _), ..] => {
                let mut addends = expr.addends.to_vec();
                addends
                    .iter_mut()
                    .for_each(|addend| addend.0 *= first.signum());
                let scale = extract_factor(&mut addends) * first.signum();
                View {
                    var: self.name_sum(addends),
                    scale,
                    offset,
                }
            }
        }
    }

    fn name_sum(&mut self, mut addends: Vec<(Int, IntVar)>) -> IntVar {
        if let Some(&var) = self.sums.get(&addends) {
            return var;
        }
        let var = self.helper(self.values(&Expr {
            addends: addends[..].into(),
            offset: 0,
        }));
        self.sums.insert(addends.clone(), var);
        addends.push((-1, var));
        self.add_clause(
            Literal::linear(addends, Relation::Eq, 0)
                .open()
                .into_iter()
                .collect(),
        );
        var
    }

    /// A helper that equals the function.
    pub(crate) fn define(&mut self, function: Function) -> Expr {
        if let Some(&var) = self.functions.get(&function) {
            return var.into();
        }
        let range = self.csp.range(&function);
        if let Some(value) = range.fixed() {
            return value.into();
        }
        let var = self.helper(range);
        function.for_each_var(|operand| self.need_both(operand));
        self.functions.insert(function.clone(), var);
        self.add(Body::Definition(var.into(), Box::new(function)));
        var.into()
    }
}
