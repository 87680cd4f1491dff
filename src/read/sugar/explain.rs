//! Says what is wrong with an expression that does not fit its place, and what was likely meant.

use super::atom::{is_number, not_an_integer, typing_hint, with_hint};
use super::cursor::{Expr, Form};
use super::failure::{Failure, Outcome};
use super::keyword::Keyword;
use super::reader::Reader;
use super::spaces::Value;
use super::syntax::NodeKind;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::read::mistakes::{MAX_SHOWN, did_you_mean};
use crate::read::suggest::misspelling;

pub(super) const A_TERM: &str = "an integer term";
pub(super) const A_FORMULA: &str = "a formula";

const AS_NUMBER: &str = "to count it as 0 or 1, write `(if FORMULA 1 0)`";
const AS_FORMULA: &str = "compare it with something, as in `(> TERM 0)`";

/// What other languages call our keywords.
const SYNONYMS: [(&str, &str); 20] = [
    ("==", "="),
    ("<>", "!="),
    ("/=", "!="),
    ("neq", "ne"),
    ("=<", "<="),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
    ("&", "&&"),
    ("|", "||"),
    ("->", "=>"),
    ("implies", "imp"),
    ("<=>", "iff"),
    ("ite", "if"),
    ("sum", "add"),
    ("distinct", "alldifferent"),
    ("alldiff", "alldifferent"),
    ("var", "int"),
    ("minimize", "objective minimize"),
    ("maximize", "objective maximize"),
];

impl<'a> Reader<'a> {
    pub(super) fn expected(&self, what: &str, expr: Expr) -> Failure {
        let expr = self.resolve(expr);
        let found = match (self.node(expr).kind, self.as_list(expr)) {
            (NodeKind::Invalid, _) => return Failure::Reported,
            (_, Some(items)) => match self.count(items) {
                0 => "an empty list".into(),
                1 => "a list of 1 item".into(),
                count => format!("a list of {count} items"),
            },
            (NodeKind::Tuples, _) => "a list".into(),
            _ => format!("`{}`", self.text_of(expr)),
        };
        let error = Diagnostic::at(self.span(expr), format!("expected {what}, found {found}"));
        with_hint(error, self.symbol(expr).and_then(typing_hint)).into()
    }

    /// For what should be a form, but does not start with a symbol.
    pub(super) fn headless(&self, expr: Expr, what: &str) -> Failure {
        match self
            .as_list(expr)
            .and_then(|mut items| self.take(&mut items))
        {
            None => self.expected(what, expr),
            Some(head) => match self.expected("an operator or a name", head) {
                Failure::Mistake(error) if self.as_list(head).is_some() => error
                    .hint("is there a pair of parentheses too many?")
                    .into(),
                Failure::Mistake(error) => with_hint(*error, self.infix_hint(expr)).into(),
                failure => failure,
            },
        }
    }

    fn infix_hint(&self, list: Expr) -> Option<String> {
        let second = self.iterate(self.as_list(list)?).nth(1)?;
        let operator = self
            .symbol(second)
            .filter(|name| Keyword::exact(name).is_some())?;
        Some(format!("the operator comes first: `({operator} A B)`"))
    }

    /// Reports a symbol that is no variable of the wanted type. Reading goes on after it.
    pub(super) fn misplaced_name(&mut self, expr: Expr, wanted: &str) -> Outcome<()> {
        let (name, span) = (self.text_of(expr), self.span(expr));
        if let Some(declared) = self.names.variables.get(name) {
            let (kind, hint) = match declared.meaning {
                Some(Value::Bool(_)) => ("Boolean", AS_NUMBER.replace("FORMULA", name)),
                _ => ("integer", AS_FORMULA.replace("TERM", name)),
            };
            let message = format!("expected {wanted}, found the {kind} variable `{name}`");
            let error = Diagnostic::at(span, message).label(declared.span, "declared here");
            self.report(error.hint(hint));
        } else if self.unknown_names.insert(name) {
            self.report(self.unknown_variable(name, span, wanted));
        }
        if self.errors.len() > MAX_SHOWN {
            Err(Failure::Reported)
        } else {
            Ok(())
        }
    }

    fn unknown_variable(&self, name: &str, span: Span, wanted: &str) -> Diagnostic {
        let found = |what: &str| Diagnostic::at(span, format!("expected {wanted}, found {what}"));
        if is_number(name) {
            return not_an_integer(name, span);
        } else if ["true", "false"].contains(&name) {
            return found(&format!("the formula `{name}`")).hint("write 1 or 0");
        } else if name == "nil" {
            return found("`nil`").hint("it stands only for a task's origin, duration or end");
        } else if self.names.domains.get(name).is_some() {
            return found(&format!("the domain `{name}`"));
        }
        let scope = self.expansion.innermost().into_iter();
        let parameters = scope.flat_map(|predicate| predicate.parameters.keys().copied());
        let constants = ["true", "false"]
            .into_iter()
            .filter(|_| wanted == A_FORMULA);
        let known = self
            .names
            .variables
            .names()
            .chain(parameters)
            .chain(constants);
        let negated = name
            .strip_prefix(['-', '!'])
            .filter(|rest| self.is_variable(rest));
        let declaration = if wanted == A_TERM {
            "int NAME LOW HIGH"
        } else {
            "bool NAME"
        };
        let hint = typing_hint(name)
            .or_else(|| negated.map(|rest| format!("write `({} {rest})`", &name[..1])))
            .or_else(|| {
                self.is_operator(name)
                    .then(|| format!("to apply it, write `({name} ...)`"))
            })
            .or_else(|| misspelling(name, known))
            .unwrap_or_else(|| {
                format!(
                    "declare it before its use: `({})`",
                    declaration.replace("NAME", name)
                )
            });
        Diagnostic::at(span, format!("`{name}` is not a declared variable")).hint(hint)
    }

    pub(super) fn unknown_domain(&mut self, expr: Expr) -> Failure {
        let (name, span) = (self.text_of(expr), self.span(expr));
        if !self.unknown_names.insert(name) {
            return Failure::Reported;
        } else if is_number(name) {
            return not_an_integer(name, span).into();
        }
        let hint = typing_hint(name)
            .or_else(|| misspelling(name, self.names.domains.names()))
            .unwrap_or_else(|| format!("declare it before its use: `(domain {name} LOW HIGH)`"));
        Diagnostic::at(span, format!("`{name}` is not a declared domain"))
            .hint(hint)
            .into()
    }

    /// For a form whose first symbol is unknown, or gives something other than what is wanted.
    pub(super) fn misplaced_form(&mut self, form: &Form<'a>, wanted: &str) -> Failure {
        let name = form.name;
        let found = |what: &str| {
            Diagnostic::at(
                form.span,
                format!("expected {wanted}, but `{name}` gives {what}"),
            )
        };
        let error = match Keyword::folded(name) {
            Some(Keyword::Declaration(_)) => Diagnostic::at(
                form.span,
                format!("`{name}` is allowed at the top level only"),
            )
            .hint("is a `)` missing before it?"),
            Some(Keyword::Function(_) | Keyword::ExtraFunction(_)) if wanted == A_FORMULA => {
                found(A_TERM).hint(AS_FORMULA)
            }
            _ if self.is_operator(name) => found(A_FORMULA).hint(AS_NUMBER),
            _ if self.is_variable(name) || self.unknown_names.insert(name) => {
                self.unknown_operator(form)
            }
            _ => return Failure::Reported,
        };
        error.into()
    }

    fn unknown_operator(&self, form: &Form) -> Diagnostic {
        let (name, span) = (form.name, self.span(form.head));
        if self.is_variable(name) || ["true", "false"].contains(&name) {
            let list = Expr {
                node: form.head.node - 1,
                ..form.head
            };
            let hint = self.infix_hint(list);
            return Diagnostic::at(
                span,
                format!("expected an operator, found the value `{name}`"),
            )
            .hint(hint.unwrap_or_else(|| "a value stands without parentheses".into()));
        }
        let synonym = SYNONYMS
            .iter()
            .find(|pair| pair.0.eq_ignore_ascii_case(name));
        let known = self
            .names
            .callables
            .names()
            .chain(Keyword::WORDS.iter().copied());
        let hint = (synonym.map(|pair| did_you_mean(pair.1)))
            .or_else(|| typing_hint(name))
            .or_else(|| misspelling(name, known))
            .unwrap_or_else(|| "a relation or predicate is declared before its use".into());
        let message = format!("`{name}` is not a keyword, nor a declared relation or predicate");
        Diagnostic::at(span, message).hint(hint)
    }
}
