//! Relations: their tables, and their use as formulas.

use super::atom::not_an_integer;
use super::cursor::{Expr, Form};
use super::failure::{Failure, Outcome};
use super::reader::Reader;
use super::spaces::Callable;
use super::syntax::NodeKind;
use super::token;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::model::{Cells, Formula, Table, TableId};

const BODY: &str = "`(supports TUPLE ...)` or `(conflicts TUPLE ...)`";

impl<'a> Reader<'a> {
    pub(super) fn relation(&mut self, form: &Form) -> Outcome<()> {
        let (subject, _) = self.subject(form, "3")?;
        let (name, span) = (self.new_callable(subject)?, self.span(subject));
        let table = self.table(form, name);
        let relation = table.map(|table| Callable::Relation(self.build.table(table)));
        self.names.callables.declare(name, span, relation)
    }

    fn table(&self, form: &Form, name: &str) -> Outcome<Table> {
        let [_, stated, body] = self.arguments(form)?;
        let arity = usize::try_from(self.integer(stated)?)
            .ok()
            .filter(|&arity| arity > 0);
        let arity = arity.ok_or_else(|| self.expected("an arity of at least 1", stated))?;
        let mut tuples = self.list(body, BODY)?;
        let kind = self
            .take(&mut tuples)
            .ok_or_else(|| self.expected(BODY, body))?;
        let supports = self.choice(kind, [("supports", true), ("conflicts", false)])?;

        let mut cells = Cells::default();
        let check_length = |tuple: Span, length: usize| {
            if length == arity {
                return Ok(());
            }
            let plural = if length == 1 { "" } else { "s" };
            let message =
                format!("this tuple has {length} value{plural}, but `{name}` has arity {arity}");
            let error = Diagnostic::at(tuple, message);
            Err(error
                .label(self.span(stated), "the arity is stated here")
                .into())
        };
        for tuple in self.iterate(tuples) {
            if self.node(tuple).kind == NodeKind::Tuples {
                self.tuples(tuple, &mut cells, check_length)?;
                continue;
            }
            let values = self.list(tuple, "a tuple `(VALUE ...)`")?;
            for value in self.iterate(values) {
                cells.push(match self.symbol(value) {
                    Some("*") => None,
                    _ => Some(self.integer(value)?),
                });
            }
            check_length(self.span(tuple), self.count(values))?;
        }
        let table = cells.into_table(arity, supports);
        let table = table.map_err(|fault| Diagnostic::at(self.span(body), fault))?;
        Ok(Table {
            name: Some(name.to_owned()),
            ..table
        })
    }

    /// Appends the values of a run of tuples that is still text.
    fn tuples(
        &self,
        run: Expr,
        cells: &mut Cells,
        check_length: impl Fn(Span, usize) -> Outcome<()>,
    ) -> Outcome<()> {
        let (mut start, mut first_cell) = (0, 0);
        for span in token::split(self.text, self.span(run)) {
            match self.text.as_bytes()[span.start..span.end] {
                [b'('] => (start, first_cell) = (span.start, cells.len()),
                [b')'] => check_length(Span::new(start, span.end), cells.len() - first_cell)?,
                [b'*'] => cells.push(None),
                _ => {
                    let atom = &self.text[span.start..span.end];
                    let value = atom.parse().ok().filter(|_| !atom.starts_with('+'));
                    cells.push(Some(value.ok_or_else(|| not_an_integer(atom, span))?));
                }
            }
        }
        Ok(())
    }

    pub(super) fn apply_relation(&mut self, table: TableId, form: &Form) -> Outcome<Formula> {
        self.check_arity(form, self.build.model().tables[table.index()].arity)?;
        Ok(Formula::Table(
            table,
            self.each(form.arguments, Self::term)?,
        ))
    }

    /// For a declared relation or predicate.
    pub(super) fn check_arity(&self, form: &Form, arity: usize) -> Outcome<()> {
        if self.count(form.arguments) == arity {
            return Ok(());
        }
        let declared = self
            .names
            .callables
            .get(form.name)
            .ok_or(Failure::Reported)?;
        let error = self.arity_error(form, &arity.to_string());
        Err(error.label(declared.span, "declared here").into())
    }
}
