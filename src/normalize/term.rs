//! Terms as linear expressions.

use std::collections::BTreeMap;

use super::Normalizer;
use crate::base::diagnostic::Result;
use crate::base::domain::{INFINITY, MAX_MAGNITUDE};
use crate::csp::{Conditions, Expr, IntVar, Prop, add_product};
use crate::globals;
use crate::model::{FormulaId, Term, TermId};

/// Where the term is undefined, `expr` still has some value that the declared variables decide.
#[derive(Clone, Debug)]
pub(super) struct Value {
    pub(super) expr: Expr,
    pub(super) defined: Prop,
}

impl Value {
    /// The expression. Its condition joins the others.
    pub(super) fn joining(&self, conditions: &mut Conditions) -> Expr {
        conditions.extend((self.defined != Prop::TRUE).then_some(self.defined));
        self.expr.clone()
    }
}

impl Normalizer<'_> {
    /// What `make` gives, with the conditions that it adds.
    pub(super) fn value(
        &mut self,
        make: impl FnOnce(&mut Self, &mut Conditions) -> Result<Expr>,
    ) -> Result<Value> {
        let mut conditions = Conditions::new();
        let expr = make(self, &mut conditions)?;
        let defined = self.build.and(conditions);
        Ok(Value { expr, defined })
    }

    /// The term's expression. Its condition joins the others.
    pub(super) fn operand(&mut self, id: TermId, conditions: &mut Conditions) -> Result<Expr> {
        match *self.model.term(id) {
            Term::Constant(value) => return self.build.checked(value.into()),
            Term::Variable(var) => {
                let var = IntVar::new(var.index());
                return Ok(self
                    .build
                    .csp
                    .domain(var)
                    .fixed()
                    .map_or(var.into(), Expr::from));
            }
            Term::Sum(_) => return self.sum(id, conditions),
            _ => {}
        }
        let value = match self.terms[id.index()].take() {
            Some(value) => value,
            None => Box::new(self.value(|this, own| this.bounded_function(id, own))?),
        };
        Ok(self.terms[id.index()].insert(value).joining(conditions))
    }

    /// A large term that the constraints keep smaller is worked out only that far.
    fn bounded_function(&mut self, id: TermId, conditions: &mut Conditions) -> Result<Expr> {
        let loose = self.bounds.loose_range(id, self.model.term(id));
        let (loose, range) = (
            loose.map_or(0, |range| range.magnitude()),
            self.bounds.range(id),
        );
        if range.magnitude() >= loose.min(MAX_MAGNITUDE) || !self.is_large(id, loose) {
            return self.function(id, conditions);
        }
        let expr = self.saturated_function(id, range.magnitude(), conditions)?;
        self.build.confine(&expr, &range.domain())
    }

    pub(super) fn operands(
        &mut self,
        ids: &[TermId],
        conditions: &mut Conditions,
    ) -> Result<Vec<Expr>> {
        self.build.reserve(ids.len())?;
        ids.iter().map(|&id| self.operand(id, conditions)).collect()
    }

    /// Flattens nested sums from the outside in, so that a shared one is visited once.
    fn sum(&mut self, id: TermId, conditions: &mut Conditions) -> Result<Expr> {
        let model = self.model;
        let mut total = Expr::default();
        let mut nested = BTreeMap::new();
        let mut next = Some((id, 1));
        while let Some((id, factor)) = next {
            let Term::Sum(addends) = model.term(id) else {
                break;
            };
            self.build.reserve(addends.len())?;
            for &(coefficient, addend) in addends {
                if let Term::Sum(_) = model.term(addend) {
                    let weight = nested.entry(addend).or_insert(0);
                    *weight = add_product(*weight, factor, coefficient.into());
                } else {
                    total.push(
                        add_product(0, factor, coefficient.into()),
                        &self.operand(addend, conditions)?,
                    );
                }
            }
            next = nested.pop_last();
        }
        self.build.checked(total)
    }

    pub(super) fn function(&mut self, id: TermId, conditions: &mut Conditions) -> Result<Expr> {
        let term = self.model.term(id);
        if let Term::Quotient(..) | Term::Remainder(..) | Term::Power(..) = term
            && let Some(listed) = self
                .tabulator
                .term(self.model, id, &mut self.build, conditions)
        {
            return listed;
        }
        if let Some(exact) = self.division_by_itself(term, conditions)? {
            return Ok(exact);
        }
        match term {
            Term::Constant(_) | Term::Variable(_) | Term::Sum(_) => self.operand(id, conditions),
            &Term::Product(a, b) => {
                let (a, b) = self.pair(a, b, conditions)?;
                self.build.product(&a, &b)
            }
            &Term::Quotient(rounding, a, b) => {
                let (a, b) = self.pair(a, b, conditions)?;
                Ok(self.build.divide(rounding, a, b, conditions)?.0)
            }
            &Term::Remainder(rounding, a, b) => {
                let b = self.operand(b, conditions)?;
                let (rounding, a) = self.dividend(rounding, a, &b, conditions)?;
                Ok(self.build.divide(rounding, a, b, conditions)?.1)
            }
            &Term::Power(a, b) => {
                let (a, b) = self.pair(a, b, conditions)?;
                self.build.power(&a, &b, INFINITY, conditions)
            }
            &Term::Abs(a) => self.operand(a, conditions).map(|a| self.build.abs(&a)),
            Term::Max(items) => self
                .operands(items, conditions)
                .map(|items| self.build.max(&items)),
            Term::Min(items) => self
                .operands(items, conditions)
                .map(|items| self.build.min(&items)),
            &Term::If(test, a, b) => self.branch(test, [a, b], conditions, Self::operand),
            Term::Element { index, items } => {
                let index = self.operand(*index, conditions)?;
                let items = self.operands(items, conditions)?;
                self.build.element(&index, &items, conditions)
            }
            Term::Distinct { items, except } => {
                let items = self.operands(items, conditions)?;
                globals::distinct(&items, except, &mut self.build)
            }
        }
    }

    /// The branch that the test chooses, as `make` gives it. Only that one need be defined.
    pub(super) fn branch(
        &mut self,
        test: FormulaId,
        [a, b]: [TermId; 2],
        conditions: &mut Conditions,
        make: impl Fn(&mut Self, TermId, &mut Conditions) -> Result<Expr>,
    ) -> Result<Expr> {
        let test = self.formula(test)?;
        let a = self.value(|this, own| make(this, a, own))?;
        let b = self.value(|this, own| make(this, b, own))?;
        conditions.extend([
            self.build.or([!test, a.defined]),
            self.build.or([test, b.defined]),
        ]);
        self.build.choose(test, &a.expr, &b.expr)
    }

    pub(super) fn pair(
        &mut self,
        a: TermId,
        b: TermId,
        conditions: &mut Conditions,
    ) -> Result<(Expr, Expr)> {
        Ok((self.operand(a, conditions)?, self.operand(b, conditions)?))
    }
}
