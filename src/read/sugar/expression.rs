//! Terms and formulas.

use super::cursor::{Expr, Form};
use super::explain::{A_FORMULA, A_TERM};
use super::failure::Outcome;
use super::keyword::{Connective, Function, Keyword};
use super::reader::Reader;
use super::spaces::{Callable, Value};
use super::syntax::NodeKind;
use crate::model::{Formula, FormulaId, Rounding, Term, TermId};

impl<'a> Reader<'a> {
    pub(super) fn term(&mut self, expr: Expr) -> Outcome<TermId> {
        if let Some(argument) = self.argument_for(expr) {
            return self.read_argument(argument, Self::term);
        }
        match self.node(expr).kind {
            NodeKind::Integer(value) => Ok(self.build.constant(value)),
            NodeKind::Symbol => match self.names.variables.meaning(self.text_of(expr))? {
                Some(Value::Int(term)) => Ok(term),
                _ => self
                    .misplaced_name(expr, A_TERM)
                    .map(|()| self.build.constant(0)),
            },
            _ => self.nested(expr, Self::compound_term),
        }
    }

    pub(super) fn formula(&mut self, expr: Expr) -> Outcome<FormulaId> {
        if let Some(argument) = self.argument_for(expr) {
            return self.read_argument(argument, Self::formula);
        }
        let truth = match self.node(expr).kind {
            NodeKind::Integer(value) => value > 0,
            NodeKind::Symbol if self.is_literal(expr, "true") => true,
            NodeKind::Symbol if self.is_literal(expr, "false") => false,
            NodeKind::Symbol => match self.names.variables.meaning(self.text_of(expr))? {
                Some(Value::Bool(formula)) => return Ok(formula),
                _ => self.misplaced_name(expr, A_FORMULA).map(|()| true)?,
            },
            _ => return self.nested(expr, Self::compound_formula),
        };
        Ok(self.build.formula(Formula::Constant(truth)))
    }

    fn compound_term(&mut self, expr: Expr) -> Outcome<TermId> {
        let form = self
            .as_form(expr)
            .ok_or_else(|| self.headless(expr, A_TERM))?;
        if let Some(Keyword::Function(function)) = self.keyword(&form) {
            let term = self.function(function, &form)?;
            return Ok(self.build.term(term));
        }
        match self.names.callables.meaning(form.name)? {
            Some(Callable::Predicate(predicate)) => self.call(predicate, &form, Self::term),
            None => match self.keyword(&form) {
                Some(Keyword::ExtraFunction(function)) => {
                    let term = self.extra_function(function, &form)?;
                    Ok(self.build.term(term))
                }
                _ => Err(self.misplaced_form(&form, A_TERM)),
            },
            _ => Err(self.misplaced_form(&form, A_TERM)),
        }
    }

    fn compound_formula(&mut self, expr: Expr) -> Outcome<FormulaId> {
        let form = self
            .as_form(expr)
            .ok_or_else(|| self.headless(expr, A_FORMULA))?;
        let formula = match self.names.callables.meaning(form.name)? {
            Some(Callable::Predicate(id)) => return self.call(id, &form, Self::formula),
            Some(Callable::Relation(table)) => self.apply_relation(table, &form),
            None => match self.keyword(&form) {
                Some(Keyword::Connective(connective)) => self.connective(connective, &form),
                Some(Keyword::Compare(comparison)) => self
                    .operands(&form, Self::term)
                    .map(|(left, right)| Formula::Compare(comparison, left, right)),
                Some(Keyword::Global(global)) => self.global(global, &form),
                Some(Keyword::ExtraGlobal(global)) => self.extra_global(global, &form),
                _ => Err(self.misplaced_form(&form, A_FORMULA)),
            },
        }?;
        Ok(self.build.formula(formula))
    }

    fn operands<T>(
        &mut self,
        form: &Form,
        read: impl Fn(&mut Self, Expr) -> Outcome<T>,
    ) -> Outcome<(T, T)> {
        let [left, right] = self.arguments(form)?;
        Ok((read(self, left)?, read(self, right)?))
    }

    fn function(&mut self, function: Function, form: &Form) -> Outcome<Term> {
        let mut binary = |make: fn(TermId, TermId) -> Term| {
            self.operands(form, Self::term).map(|(a, b)| make(a, b))
        };
        match function {
            Function::Div => binary(|a, b| Term::Quotient(Rounding::Euclidean, a, b)),
            Function::Mod => binary(|a, b| Term::Remainder(Rounding::Euclidean, a, b)),
            Function::Pow => binary(Term::Power),
            Function::Add => self.each(form.arguments, Self::addend).map(Term::Sum),
            Function::Sub => self.difference(form),
            Function::Neg => self
                .arguments::<1>(form)
                .and_then(|_| self.difference(form)),
            Function::Abs => self
                .arguments(form)
                .and_then(|[a]| self.term(a))
                .map(Term::Abs),
            Function::Mul => self.some_terms(form).map(|factors| self.product(&factors)),
            Function::Min => self.some_terms(form).map(Term::Min),
            Function::Max => self.some_terms(form).map(Term::Max),
            Function::If => self.conditional(form),
        }
    }

    fn addend(&mut self, expr: Expr) -> Outcome<(i64, TermId)> {
        Ok((1, self.term(expr)?))
    }

    fn some_terms(&mut self, form: &Form) -> Outcome<Box<[TermId]>> {
        self.subject(form, "at least 1")?;
        self.each(form.arguments, Self::term)
    }

    /// A lone argument is negated.
    fn difference(&mut self, form: &Form) -> Outcome<Term> {
        self.subject(form, "at least 1")?;
        let mut addends = self.each(form.arguments, Self::addend)?;
        let kept = usize::from(addends.len() > 1);
        addends[kept..].iter_mut().for_each(|addend| addend.0 = -1);
        Ok(Term::Sum(addends))
    }

    /// A balanced tree, so that many factors do not make the model deep.
    fn product(&mut self, factors: &[TermId]) -> Term {
        if let [factor] = *factors {
            return Term::Sum([(1, factor)].into());
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        Term::Product(self.build.product(left), self.build.product(right))
    }

    fn conditional(&mut self, form: &Form) -> Outcome<Term> {
        let [test, then, otherwise] = self.arguments(form)?;
        Ok(Term::If(
            self.formula(test)?,
            self.term(then)?,
            self.term(otherwise)?,
        ))
    }

    fn connective(&mut self, connective: Connective, form: &Form) -> Outcome<Formula> {
        match connective {
            Connective::Not => {
                let [operand] = self.arguments(form)?;
                self.formula(operand).map(Formula::Not)
            }
            Connective::And => self.each(form.arguments, Self::formula).map(Formula::And),
            Connective::Or => self.each(form.arguments, Self::formula).map(Formula::Or),
            Connective::Imp | Connective::Xor | Connective::Iff => {
                let (left, right) = self.operands(form, Self::formula)?;
                let mut add = |formula| self.build.formula(formula);
                Ok(match connective {
                    Connective::Imp => Formula::Or([add(Formula::Not(left)), right].into()),
                    Connective::Xor => Formula::Not(add(Formula::Iff(left, right))),
                    _ => Formula::Iff(left, right),
                })
            }
        }
    }
}
