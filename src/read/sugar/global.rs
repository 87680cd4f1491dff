//! Global constraints. Each is built so that an undefined argument makes it false.

use super::cursor::{Expr, Form};
use super::failure::Outcome;
use super::keyword::{Global, Keyword};
use super::names::shadowed;
use super::reader::Reader;
use super::spaces::Callable;
use crate::base::diagnostic::Diagnostic;
use crate::model::global::{
    AllDifferent, Cardinality, Condition, Count, Cumulative, Extent, Lex, List, NValues, NoOverlap,
    Task,
};
use crate::model::{Comparison, Formula, Term, TermId};

impl<'a> Reader<'a> {
    pub(super) fn global(&mut self, global: Global, form: &Form) -> Outcome<Formula> {
        match global {
            Global::AllDifferent => self.all_different(form),
            Global::WeightedSum => self.weighted_sum(form),
            Global::Element => self.element(form),
            Global::Cumulative => self.cumulative(form),
            Global::Disjunctive => self.disjunctive(form),
            Global::LexLess => self.lex(form, true),
            Global::LexLessEq => self.lex(form, false),
            Global::NValue => self.nvalue(form),
            Global::Count => self.occurrences(form),
            Global::Cardinality => self.cardinality(form),
            Global::CardinalityWithCosts => self.cardinality_with_costs(form),
            Global::Connected => self.connected(form),
            Global::Division => self.division(form),
        }
    }

    pub(super) fn terms(&mut self, list: Expr) -> Outcome<Box<[TermId]>> {
        let items = self.list(list, "a list of terms `(TERM ...)`")?;
        self.charge_passed_list(list)?;
        self.each(items, Self::term)
    }

    /// Reads a list of lists of `N` items, whose parts `shape` names.
    pub(super) fn rows<const N: usize, T>(
        &mut self,
        list: Expr,
        shape: &str,
        mut read: impl FnMut(&mut Self, [Expr; N]) -> Outcome<T>,
    ) -> Outcome<Box<[T]>> {
        let wrong = || self.expected(&format!("a list of {shape}"), list);
        let rows = self.as_list(list).ok_or_else(wrong)?;
        self.charge_passed_list(list)?;
        self.each(rows, |reader, row| {
            let items = reader.tuple(row, shape)?;
            reader.charge_passed_list(row)?;
            read(reader, items)
        })
    }

    pub(super) fn comparison(&self, expr: Expr) -> Outcome<Comparison> {
        match self.symbol(self.resolve(expr)).and_then(Keyword::folded) {
            Some(Keyword::Compare(comparison)) => Ok(comparison),
            _ => Err(self.expected("a comparison (eq, ne, le, lt, ge or gt)", expr)),
        }
    }

    fn compare(&mut self, left: Term, comparison: Comparison, right: Expr) -> Outcome<Formula> {
        Ok(Formula::Compare(
            comparison,
            self.build.term(left),
            self.term(right)?,
        ))
    }

    fn all_different(&mut self, form: &Form) -> Outcome<Formula> {
        let items = match self.exactly(form.arguments) {
            Some([lone]) if self.is_list_of_terms(lone) => self.terms(lone)?,
            _ => self.each(form.arguments, Self::term)?,
        };
        let except = [].into();
        Ok(AllDifferent { items, except }.into())
    }

    /// A list that starts with a function's name is one term.
    fn is_list_of_terms(&mut self, expr: Expr) -> bool {
        let Some(form) = self.as_form(expr) else {
            return self.as_list(expr).is_some();
        };
        let is_function = |keyword| matches!(keyword, Some(Keyword::Function(_)));
        let first = self
            .as_list(expr)
            .and_then(|mut items| self.take(&mut items));
        let is_parameter = first.is_some_and(|first| self.argument_for(first).is_some())
            && (self.argument_for(form.head).is_some() || self.is_variable(form.name));
        if is_parameter || self.is_variable(form.name) {
            let ambiguous = !is_parameter && is_function(Keyword::exact(form.name));
            if ambiguous {
                let warning = shadowed(form.name, self.span(form.head));
                self.build
                    .warn(warning.hint("for the variable, drop the list's parentheses"));
            }
            return !ambiguous;
        }
        let callable = self.names.callables.meaning(form.name);
        let keyword = Keyword::folded(form.name);
        !is_function(keyword)
            && !matches!(keyword, Some(Keyword::ExtraFunction(_)))
            && !matches!(callable, Ok(Some(Callable::Predicate(_))))
    }

    /// The addend `coefficient * term`.
    fn scaled(&mut self, coefficient: Expr, term: TermId) -> Outcome<(i64, TermId)> {
        if let Some(coefficient) = self.as_integer(coefficient) {
            return Ok((coefficient, term));
        }
        let coefficient = self.term(coefficient)?;
        Ok((1, self.build.term(Term::Product(coefficient, term))))
    }

    fn weighted_sum(&mut self, form: &Form) -> Outcome<Formula> {
        let [addends, comparison, bound] = self.arguments(form)?;
        let addends = self.rows(
            addends,
            "`(COEFFICIENT TERM)`",
            |reader, [coefficient, term]| {
                let term = reader.term(term)?;
                reader.scaled(coefficient, term)
            },
        )?;
        self.compare(Term::Sum(addends), self.comparison(comparison)?, bound)
    }

    fn element(&mut self, form: &Form) -> Outcome<Formula> {
        let (index, items, comparison, value) =
            match (self.exactly(form.arguments), self.exactly(form.arguments)) {
                (Some([index, items, value]), _) => (index, items, Comparison::Eq, value),
                (_, Some([index, items, op, value])) => (index, items, self.comparison(op)?, value),
                _ => return Err(self.wrong_arity(form, "3 or 4")),
            };
        let from_zero = Term::Sum([(1, self.term(index)?), (-1, self.build.constant(1))].into());
        let (index, items) = (self.build.term(from_zero), self.terms(items)?);
        self.compare(Term::Element { index, items }, comparison, value)
    }

    fn cumulative(&mut self, form: &Form) -> Outcome<Formula> {
        let [tasks, limit] = self.arguments(form)?;
        let tasks = self.rows(tasks, "`(ORIGIN DURATION END HEIGHT)`", Self::task)?;
        let condition = Condition::Compare(Comparison::Le, self.term(limit)?);
        Ok(Cumulative { tasks, condition }.into())
    }

    fn task(&mut self, [origin, duration, end, height]: [Expr; 4]) -> Outcome<Task<TermId>> {
        let mut known = |expr| match self.is_literal(expr, "nil") {
            true => Ok(None),
            false => self.term(expr).map(Some),
        };
        let times = (known(origin)?, known(duration)?, known(end)?);
        let mut sum = |a, sign, b| self.build.term(Term::Sum([(1, a), (sign, b)].into()));
        let (origin, duration, end) = match times {
            (Some(origin), Some(duration), Some(end)) => (origin, duration, end),
            (Some(origin), Some(duration), None) => (origin, duration, sum(origin, 1, duration)),
            (Some(origin), None, Some(end)) => (origin, sum(end, -1, origin), end),
            (None, Some(duration), Some(end)) => (sum(end, -1, duration), duration, end),
            (.., last) => {
                let second = self.span(if last.is_none() { end } else { duration });
                let message = "only one of a task's origin, duration and end may be `nil`";
                return Err(Diagnostic::at(second, message).into());
            }
        };
        Ok(Task {
            origin,
            duration,
            end,
            height: self.term(height)?,
        })
    }

    fn disjunctive(&mut self, form: &Form) -> Outcome<Formula> {
        let [tasks] = self.arguments(form)?;
        let boxes = self.rows(
            tasks,
            "`(ORIGIN DURATION)`",
            |reader, [origin, duration]| {
                let (origin, length) = (reader.term(origin)?, reader.term(duration)?);
                Ok([Extent { origin, length }].into())
            },
        )?;
        let zero_ignored = true;
        Ok(NoOverlap {
            boxes,
            zero_ignored,
        }
        .into())
    }

    /// Two lists of terms that must have one length.
    pub(super) fn parallel_lists(
        &mut self,
        form: &Form,
        [first, second]: [Expr; 2],
    ) -> Outcome<(List<TermId>, List<TermId>)> {
        let (left, right) = (self.terms(first)?, self.terms(second)?);
        if left.len() != right.len() {
            return Err(
                Diagnostic::new(format!("the lists of `{}` differ in length", form.name))
                    .label(self.span(second), format!("this has {}", right.len()))
                    .label(self.span(first), format!("this has {}", left.len()))
                    .into(),
            );
        }
        Ok((left, right))
    }

    fn lex(&mut self, form: &Form, strict: bool) -> Outcome<Formula> {
        let (left, right) = self.parallel_lists(form, self.arguments(form)?)?;
        let rows = [left, right].into();
        Ok(Lex { rows, strict }.into())
    }

    fn nvalue(&mut self, form: &Form) -> Outcome<Formula> {
        let [count, items] = self.arguments(form)?;
        let (items, except) = (self.terms(items)?, [].into());
        let condition = Condition::Compare(Comparison::Eq, self.term(count)?);
        Ok(NValues {
            items,
            except,
            condition,
        }
        .into())
    }

    fn occurrences(&mut self, form: &Form) -> Outcome<Formula> {
        let [value, items, comparison, count] = self.arguments(form)?;
        let (values, items) = ([self.term(value)?].into(), self.terms(items)?);
        let condition = Condition::Compare(self.comparison(comparison)?, self.term(count)?);
        Ok(Count {
            items,
            values,
            condition,
        }
        .into())
    }

    fn counts(&mut self, list: Expr) -> Outcome<Box<[(TermId, TermId)]>> {
        self.rows(list, "`(VALUE COUNT)`", |reader, [value, count]| {
            Ok((reader.term(value)?, reader.term(count)?))
        })
    }

    fn cardinality(&mut self, form: &Form) -> Outcome<Formula> {
        let [items, counts] = self.arguments(form)?;
        let (items, counts) = (self.terms(items)?, self.counts(counts)?);
        Ok(Cardinality::exactly(items, &counts).into())
    }

    fn cardinality_with_costs(&mut self, form: &Form) -> Outcome<Formula> {
        let [items, counts, costs, total] = self.arguments(form)?;
        let (items, counts) = (self.terms(items)?, self.counts(counts)?);
        let (zero, one) = (self.build.constant(0), self.build.constant(1));
        let costs = self.rows(costs, "`(I J COST)`", |reader, [i, j, cost]| {
            let item = reader.entry(&items, i, "terms")?;
            let (value, _) = reader.entry(&counts, j, "values")?;
            let equal = reader
                .build
                .formula(Formula::Compare(Comparison::Eq, item, value));
            let indicator = reader.build.term(Term::If(equal, one, zero));
            reader.scaled(cost, indicator)
        })?;
        let total = self.compare(Term::Sum(costs), Comparison::Eq, total)?;
        let parts = [Cardinality::exactly(items, &counts).into(), total];
        Ok(Formula::And(
            parts.map(|part| self.build.formula(part)).into(),
        ))
    }

    /// The entry of `list` at a position that counts from 1.
    fn entry<T: Copy>(&self, list: &[T], position: Expr, what: &str) -> Outcome<T> {
        let index = usize::try_from(self.integer(position)?)
            .ok()
            .and_then(|i| i.checked_sub(1));
        index
            .and_then(|index| list.get(index).copied())
            .ok_or_else(|| {
                let wanted = format!("a position among the {what}, from 1 to {}", list.len());
                self.expected(&wanted, position)
            })
    }
}
