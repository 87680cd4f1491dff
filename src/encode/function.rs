//! Definitions: indicators, products, absolute values, maxima and elements.
//!
//! A small product is split into cases by its smaller side. A large one is a binary multiplier,
//! quadratic in the digits (Zhou and Kjellerstrand, 2017).

use std::collections::BTreeMap;

use super::Encoder;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Body, Folded, Function, Literal, Relation, View};
use crate::ground::Lit;

impl Encoder<'_> {
    /// Lets an indicator share the literal that it indicates, if it has none yet.
    pub(super) fn alias(&mut self, body: &Body) -> Result<bool> {
        let Body::Definition(result, function) = body else {
            return Ok(false);
        };
        let Function::Indicator(Literal::Member(var, values)) = &**function else {
            return Ok(false);
        };
        if *var == result.var
            || self.csp.bounds(*result) != (0, 1)
            || self.integers.boolean(result.var).is_some()
        {
            return Ok(false);
        }
        let mut any = Vec::new();
        self.member(*var, values, &mut any)?;
        let lit = self.or(any);
        if !lit.is_constant() {
            *self.integers.boolean(result.var) = Some(lit.signed(result.scale > 0));
        }
        Ok(!lit.is_constant())
    }

    pub(super) fn definition(&mut self, result: View, function: &Function) -> Result<()> {
        let by_value = self.plan.usage(result.var).by_value;
        match *function {
            Function::Product(a, b) => return self.product(result, a, b),
            Function::Abs(a) if by_value && !self.is_wide(a.var) => {
                self.tabulate(result, a, |value| a.apply(value).abs())?;
                if !self.plan.usage(result.var).by_order {
                    return Ok(());
                }
            }
            Function::Max(ref items)
                if !items
                    .iter()
                    .chain([&result])
                    .any(|item| self.is_wide(item.var)) =>
            {
                return self.max(result, items);
            }
            Function::Element { index, ref items } => {
                self.element_supports(result, index, items)?
            }
            _ => {}
        }
        for clause in self.csp.decompose(result, function).unwrap_or_default() {
            self.clause(Lit::FALSE, &clause)?;
        }
        Ok(())
    }

    /// A function of one listed variable, value by value. It propagates fully.
    fn tabulate(
        &mut self,
        result: View,
        argument: View,
        function: impl Fn(Int) -> Int,
    ) -> Result<()> {
        let mut sources = BTreeMap::<Int, Vec<Lit>>::new();
        for (value, lit) in self.one_hot(argument.var)?.iter() {
            sources.entry(function(value)).or_default().push(lit);
        }
        for (&value, lits) in &sources {
            let image = self.view_equals(result, value)?;
            lits.iter().for_each(|&lit| self.emit([!lit, image]));
            self.program
                .add_clause_of(lits.iter().copied().chain([!image]));
        }
        Ok(())
    }

    /// The result reaches a threshold just when some item does.
    fn max(&mut self, result: View, items: &[View]) -> Result<()> {
        for &item in items {
            self.folded_clause(Lit::FALSE, [Literal::compare(item, Relation::Le, result)])?;
        }
        let unary = self.unary(result.var)?.scaled(result.scale);
        self.reserve(unary.len() as Int * items.len() as Int)?;
        for rank in 0..unary.len() {
            let mut clause = vec![!unary.at_least(rank)];
            for &item in items {
                clause.push(self.view_at_least(item, unary.value(rank) + result.offset)?);
            }
            self.program.add_clause(&clause);
        }
        Ok(())
    }

    /// Where the items are constants, a value of the result needs an index that gives it.
    fn element_supports(&mut self, result: View, index: View, items: &[View]) -> Result<()> {
        let csp = self.csp;
        let constants: Option<BTreeMap<Int, Int>> = csp
            .choices(index, items)
            .map(|(at, item)| Some((at, csp.fixed(item)?)))
            .collect();
        let mut sources = BTreeMap::<Int, Vec<Lit>>::new();
        for (at, value) in constants.into_iter().flatten() {
            sources
                .entry(value)
                .or_default()
                .push(self.equals(index.var, at)?);
        }
        for (value, lits) in sources {
            let image = self.view_equals(result, value)?;
            self.program.add_clause_of(lits.into_iter().chain([!image]));
        }
        Ok(())
    }

    fn product(&mut self, result: View, a: View, b: View) -> Result<()> {
        let (a, b) = if self.size(a.var) <= self.size(b.var) {
            (a, b)
        } else {
            (b, a)
        };
        let few = self.size(a.var);
        let many = self.size(b.var);
        let listed = ![a, b, result].iter().any(|view| self.is_wide(view.var));
        if a.var == b.var
            && !self.is_wide(a.var)
            && few <= self.plan.tuning.short_sum.isqrt().saturating_mul(4)
        {
            return self.tabulate(result, a, |value| a.apply(value) * b.apply(value));
        }
        if few > 2 && !(listed && few.saturating_mul(many) <= self.plan.tuning.short_sum / 2) {
            return self.multiply(result, a, b);
        }
        self.reserve(if listed {
            few.saturating_mul(many).saturating_mul(8)
        } else {
            0
        })?;
        for value in self.csp.domain(a.var).values() {
            let other = Folded::Open(Literal::Member(a.var, Domain::single(value).complement()));
            self.folded_clause(
                Lit::FALSE,
                [other, Literal::multiple(result, a.apply(value), b)],
            )?;
        }
        Ok(())
    }

    fn multiply(&mut self, result: View, a: View, b: View) -> Result<()> {
        let mut spread = |view: View| {
            let digits = self.digits(view.var);
            let weights = digits
                .weights()
                .filter(|digit| digit.0 != Lit::FALSE)
                .map(|(bit, weight)| (bit, weight * view.scale));
            weights
                .chain([(Lit::TRUE, view.apply(digits.offset))])
                .collect::<Vec<_>>()
        };
        let left = spread(a);
        let right = spread(b);
        let mut terms = spread(result.negated());
        for &(x, x_weight) in &left {
            for &(y, y_weight) in &right {
                terms.push((self.and([x, y]), x_weight * y_weight));
            }
        }
        self.compare_binary(Lit::FALSE, &terms, Relation::Eq, 0)
    }
}
