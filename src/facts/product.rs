//! Products, which the fact format lacks: by cases when small, by long multiplication when not.

use super::atom::Addends;
use super::lower::Lowering;
use super::past_32_bits;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int, MAX_MAGNITUDE};
use crate::csp::{Csp, Folded, Function, IntVar, Literal, Relation, View};
use crate::tuning::{FEW_FACTORS, MAX_CASE_RULES, MAX_PRODUCT_PAIRS};

/// Clauses that say `result = a * b` with no new variable, if there are few enough.
pub(super) fn cases(csp: &Csp, result: View, a: View, b: View) -> Option<Vec<Vec<Literal>>> {
    let size = |view: View| csp.domain(view.var).size();
    let (a, b) = if size(a) <= size(b) { (a, b) } else { (b, a) };
    let values = |view: View| csp.domain(view.var).values();
    let unless = |view: View, value| {
        Folded::Open(Literal::Member(
            view.var,
            Domain::single(value).complement(),
        ))
    };
    let gives = |product| Folded::Open(Literal::member(result, &Domain::single(product)));
    let pairs = size(a).saturating_mul(size(b));
    let mut clauses: Vec<Vec<Folded>> = Vec::new();
    if a.var == b.var && size(a) <= MAX_CASE_RULES.isqrt() * FEW_FACTORS {
        clauses.extend(values(a).map(|x| vec![unless(a, x), gives(a.apply(x) * b.apply(x))]));
    } else if pairs <= MAX_PRODUCT_PAIRS {
        for factor in [a, b] {
            clauses.extend(
                factor
                    .invert(0)
                    .map(|zero| vec![unless(factor, zero), gives(0)]),
            );
        }
        for (x, y) in values(a).flat_map(|x| values(b).map(move |y| (x, y))) {
            let product = a.apply(x) * b.apply(y);
            if product != 0 {
                clauses.push(vec![unless(a, x), unless(b, y), gives(product)]);
            }
        }
    } else if pairs <= MAX_CASE_RULES || size(a) <= FEW_FACTORS {
        for x in values(a) {
            let factor = a.apply(x);
            let (scale, offset) = (scaled(factor, b.scale)?, scaled(factor, b.offset)?);
            let addends = vec![(scale, b.var), (-result.scale, result.var)];
            let equation = Literal::linear(addends, Relation::Eq, result.offset - offset);
            clauses.push(vec![unless(a, x), equation]);
        }
    } else {
        return None;
    }
    Some(
        clauses
            .into_iter()
            .filter_map(|clause| csp.open_literals(clause))
            .collect(),
    )
}

fn scaled(a: Int, b: Int) -> Option<Int> {
    a.checked_mul(b)
        .filter(|product| product.unsigned_abs() <= MAX_MAGNITUDE.unsigned_abs())
}

impl Lowering {
    /// Requires `result = a * b`, as a sum of the products of their binary digits.
    pub(super) fn multiply(&mut self, result: View, a: View, b: View) -> Result<()> {
        let reach = |view: View| {
            let (low, high) = self.csp.sum_bounds(&[(view.scale, view.var)]);
            low.abs().max(high.abs()).max(view.scale.abs()) + view.offset.abs()
        };
        if scaled(reach(a), reach(b)).is_none() {
            return Err(past_32_bits(self.csp.span(self.origin), "this product"));
        }
        let mut addends: Addends = vec![
            (a.scale * b.offset, a.var),
            (b.scale * a.offset, b.var),
            (-result.scale, result.var),
        ];
        addends.retain(|addend| addend.0 != 0);
        let (left, right) = (self.bits(a.var)?, self.bits(b.var)?);
        for &(v, x) in &left {
            for &(w, y) in &right {
                let weight = a.scale * v * b.scale * w;
                addends.push(match [x, y].map(|digit| self.csp.domain(digit).fixed()) {
                    [Some(base), _] => (weight * base, y),
                    [_, Some(base)] => (weight * base, x),
                    _ => (weight, self.digit_product(x, y)?),
                });
            }
        }
        let bound = result.offset - a.offset * b.offset;
        let clauses = self.by_columns(&addends, Relation::Eq, bound)?;
        self.add(clauses)
    }

    fn digit_product(&mut self, x: IntVar, y: IntVar) -> Result<IntVar> {
        let key = (x.min(y), x.max(y));
        if let Some(&known) = self.made.products.get(&key) {
            return Ok(known);
        }
        let product = self.helper(self.csp.range(&Function::Product(x.into(), y.into())))?;
        self.made.products.insert(key, product);
        let clauses = cases(&self.csp, product.into(), x.into(), y.into());
        for clause in clauses.expect("two binary digits have at most four pairs of values") {
            self.require(clause.into_iter().map(Folded::Open))?;
        }
        Ok(product)
    }
}
