//! How a definition narrows its result by its operands, and its operands by its result.

use super::{Outcome, Store};
use crate::base::domain::{Domain, Int, ceil_div, floor_div};
use crate::csp::{Function, Literal, View};
use crate::tuning::MAX_TRIED_FACTORS;

impl Store {
    /// Beyond [`Self::narrow_function`], it treats the cases that presolve rewrites as clauses.
    pub(super) fn enforce_definition(&mut self, result: View, function: &Function) -> Outcome {
        match function {
            Function::Indicator(literal) => match (self.truth(literal), self.csp.fixed(result)) {
                (Some(truth), _) => self.restrict(result, &Domain::single(truth.into())),
                (None, Some(1)) => self.enforce_literal(literal),
                (None, Some(0)) => self.enforce_literal(&Literal::negated(literal.clone())),
                (None, _) => self.restrict(result, &Domain::range(0, 1)),
            },
            Function::Element { index, items } => {
                let position = self.csp.fixed(*index);
                match position.and_then(|at| items.get(usize::try_from(at).ok()?)) {
                    Some(&item) => {
                        self.restrict(result, &self.csp.values(item))?;
                        self.restrict(item, &self.csp.values(result))
                    }
                    None => self.bound_element(result, *index, items),
                }
            }
            _ => self.narrow_function(result, function),
        }
    }

    /// By the items' bounds, which is far quicker than by their values.
    fn bound_element(&mut self, result: View, index: View, items: &[View]) -> Outcome {
        let values = self.csp.values(result);
        let mut hull = (Int::MAX, Int::MIN);
        let mut lost = Vec::new();
        for (value, item) in self.csp.choices(index, items) {
            let (low, high) = self.csp.bounds(item);
            match values.next_from(low).filter(|&least| least <= high) {
                Some(least) => hull = (hull.0.min(least), hull.1.max(high)),
                None => lost.push(value),
            }
        }
        if !lost.is_empty() {
            self.restrict(index.var, &Domain::from_values(lost).complement())?;
        }
        self.restrict(result, &Domain::range(hull.0, hull.1))
    }

    pub(crate) fn narrow_function(&mut self, result: View, function: &Function) -> Outcome {
        let range = self.csp.range(function);
        self.spend(range.ranges().len());
        self.restrict(result, &range)?;
        let values = self.csp.values(result);
        match function {
            Function::Indicator(_) => Ok(()),
            &Function::Product(a, b) => self
                .narrow_factor(&values, a, b)
                .and_then(|()| self.narrow_factor(&values, b, a)),
            Function::Abs(a) => self.restrict(*a, &values.union(&values.preimage(-1, 0))),
            Function::Max(items) => items
                .iter()
                .try_for_each(|&item| self.restrict(item, &Domain::at_most(values.max()))),
            Function::Element { index, items } => {
                let choices = self.csp.choices(*index, items);
                let possible =
                    choices.filter(|choice| values.intersects(&self.csp.values(choice.1)));
                self.restrict(
                    index.var,
                    &Domain::from_values(possible.map(|choice| choice.0)),
                )
            }
        }
    }

    fn narrow_factor(&mut self, products: &Domain, factor: View, other: View) -> Outcome {
        let (low, high) = self.csp.bounds(other);
        if low > 0 || high < 0 {
            let quotients = |round: fn(Int, Int) -> Int| {
                let corners = [products.min(), products.max()]
                    .map(|product| [round(product, low), round(product, high)]);
                Domain::from_values(corners.into_iter().flatten())
            };
            self.restrict(
                factor,
                &Domain::range(quotients(ceil_div).min(), quotients(floor_div).max()),
            )?;
        }
        let domain = self.csp.domain(factor.var);
        if let Some(product) = products
            .fixed()
            .filter(|&product| product != 0 && domain.size() <= MAX_TRIED_FACTORS)
        {
            let cofactors = self.csp.values(other);
            let divides = |factor: Int| {
                factor != 0 && product % factor == 0 && cofactors.contains(product / factor)
            };
            let divisors = Domain::from_values(
                domain
                    .values()
                    .filter(|&value| divides(factor.apply(value))),
            );
            self.spend(domain.size() as usize);
            self.restrict(factor.var, &divisors)?;
        }
        Ok(())
    }
}
