//! Top-level forms: domains, variables, the objective, and hard and soft constraints.

use super::cursor::{Expr, Form, Items};
use super::failure::Outcome;
use super::keyword::{Declaration, Keyword};
use super::quoted;
use super::reader::Reader;
use super::spaces::Value;
use super::token::is_integer;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::domain::{Domain, Int};
use crate::model::{Formula, Kind, Objective, Sense, Term};
use crate::read::mistakes::too_large;

impl<'a> Reader<'a> {
    pub(super) fn statement(&mut self, expr: Expr) -> Outcome<()> {
        if let Some(form) = self.as_form(expr)
            && let Some(Keyword::Declaration(declaration)) = self.keyword(&form)
        {
            return match declaration {
                Declaration::Domain => self.named_domain(&form),
                Declaration::Int => self.variable(&form, Kind::Int),
                Declaration::Bool => self.variable(&form, Kind::Bool),
                Declaration::Relation => self.relation(&form),
                Declaration::Predicate => self.predicate(&form),
                Declaration::Objective => self.objective(&form),
                Declaration::Weighted => self.soft_constraint(&form),
            };
        }
        self.constraint(expr, None, self.span(expr))
    }

    fn constraint(&mut self, expr: Expr, weight: Option<i64>, span: Span) -> Outcome<()> {
        let formula = self.formula(expr)?;
        self.build.constrain(formula, weight, span);
        Ok(())
    }

    /// The first argument, and the others.
    pub(super) fn subject(&self, form: &Form, arity: &str) -> Outcome<(Expr, Items)> {
        let mut rest = form.arguments;
        let first = self
            .take(&mut rest)
            .ok_or_else(|| self.wrong_arity(form, arity))?;
        Ok((first, rest))
    }

    fn named_domain(&mut self, form: &Form) -> Outcome<()> {
        let (subject, rest) = self.subject(form, "2 or 3")?;
        let (name, span) = (self.new_name(subject)?, self.span(subject));
        let domain = self.domain(form, rest);
        self.names.domains.declare(name, span, domain)
    }

    fn variable(&mut self, form: &Form, kind: Kind) -> Outcome<()> {
        let (subject, rest) =
            self.subject(form, if kind == Kind::Bool { "1" } else { "2 or 3" })?;
        let name = self.new_name(subject)?;
        let domain = match kind {
            Kind::Bool => self.arguments::<1>(form).map(|_| Domain::range(0, 1)),
            _ => self.domain(form, rest),
        };
        let value = domain.map(|domain| {
            if domain.is_empty() {
                let message =
                    format!("`{name}` has an empty domain, so the problem is unsatisfiable");
                let warning = Diagnostic::at(form.span, message);
                self.build
                    .warn(warning.hint("a range is written with its least value first"));
            }
            let id = self
                .build
                .declare(quoted::name(name), kind, domain, form.span);
            match kind {
                Kind::Bool => Value::Bool(self.build.formula(Formula::Variable(id))),
                _ => Value::Int(self.build.term(Term::Variable(id))),
            }
        });
        let span = self.span(subject);
        self.names.variables.declare(name, span, value)
    }

    fn domain(&mut self, form: &Form, parts: Items) -> Outcome<Domain> {
        if let Some([low, high]) = self.exactly(parts) {
            return Ok(Domain::range(
                self.integer(low)?.into(),
                self.integer(high)?.into(),
            ));
        }
        let [part] = self
            .exactly(parts)
            .ok_or_else(|| self.wrong_arity(form, "2 or 3"))?;
        if let Some(items) = self.as_list(part) {
            return Ok(Domain::from_ranges(
                self.each(items, |r, item| r.range(item))?,
            ));
        }
        if let Some(name) = self.symbol(part) {
            if let Some(domain) = self.names.domains.meaning(name)? {
                return Ok(domain);
            }
            if dotted_range(name).is_none() {
                return Err(self.unknown_domain(part));
            }
        }
        Ok(Domain::from_ranges([self.range(part)?]))
    }

    /// `3`, `(3 5)` or `3..5`.
    pub(super) fn range(&self, expr: Expr) -> Outcome<(Int, Int)> {
        const WHAT: &str = "an integer or a range `(LOW HIGH)`";
        if let Some(value) = self.as_integer(expr) {
            return Ok((value.into(), value.into()));
        }
        if let Some((low, high)) = self.symbol(expr).and_then(dotted_range) {
            let refuse = |_| too_large(self.span(expr));
            let end = |digits: &str| digits.parse::<i64>().map(Int::from).map_err(refuse);
            return Ok((end(low)?, end(high)?));
        }
        let [low, high] = self.tuple(expr, WHAT)?;
        Ok((self.integer(low)?.into(), self.integer(high)?.into()))
    }

    fn objective(&mut self, form: &Form) -> Outcome<()> {
        let (first, _) = self.subject(form, "2")?;
        let goals = match self.as_list(first) {
            Some(_) => self.each(form.arguments, |reader, goal| {
                reader.tuple(goal, "`(minimize TERM)` or `(maximize TERM)`")
            })?,
            None => [self.arguments(form)?].into(),
        };
        let (earlier, span) = (self.build.model().objective, form.span);
        for [sense, term] in goals {
            let senses = [("minimize", Sense::Minimize), ("maximize", Sense::Maximize)];
            let sense = self.choice(sense, senses)?;
            if let Some(earlier) = earlier {
                return Err(Diagnostic::new("a problem has at most one objective")
                    .label(span, "the second objective")
                    .label(earlier.span, "the first")
                    .hint("to rank several, write `(objective (minimize a) (maximize b))`")
                    .into());
            }
            let term = self.term(term)?;
            self.build.optimise(Objective { sense, term, span });
        }
        self.check_one_goal(span, self.first_soft)
    }

    fn soft_constraint(&mut self, form: &Form) -> Outcome<()> {
        let [cost, formula] = self.arguments(form)?;
        let weight = self.integer(cost)?;
        if weight < 0 {
            return Err(Diagnostic::at(self.span(cost), "a cost cannot be negative")
                .hint("to prefer that the formula is false, put a positive cost on its negation")
                .into());
        }
        self.constraint(formula, Some(weight), form.span)?;
        if self.first_soft.is_some() {
            return Ok(());
        }
        self.first_soft = Some(form.span);
        self.check_one_goal(
            form.span,
            self.build.model().objective.map(|objective| objective.span),
        )
    }

    fn check_one_goal(&self, span: Span, rival: Option<Span>) -> Outcome<()> {
        let Some(rival) = rival else {
            return Ok(());
        };
        Err(
            Diagnostic::at(span, "`objective` and `weighted` cannot be used together")
                .label(rival, "the other is here")
                .hint("add a term `(if FORMULA 0 COST)` to the objective for each soft constraint")
                .into(),
        )
    }

    /// The meaning of whichever of two words `expr` is, in any letter case.
    pub(super) fn choice<T: Copy>(&self, expr: Expr, words: [(&str, T); 2]) -> Outcome<T> {
        let found = words
            .iter()
            .find(|word| word.0.eq_ignore_ascii_case(self.text_of(expr)));
        let wrong = || self.expected(&format!("`{}` or `{}`", words[0].0, words[1].0), expr);
        found.map(|word| word.1).ok_or_else(wrong)
    }
}

fn dotted_range(symbol: &str) -> Option<(&str, &str)> {
    symbol
        .split_once("..")
        .filter(|(low, high)| is_integer(low) && is_integer(high))
}
