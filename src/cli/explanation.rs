//! Shows constraints to the person who wrote them: as source snippets, and as JSON.

use std::collections::BTreeMap;

use super::messages::colour;
use crate::api::report::{self, Severity};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::domain::Int;
use crate::decode::{Solution, Value};
use crate::model::item::{Charged, Item, broken};
use crate::model::{Model, VarId, Variable};
use crate::print::json::{self, Citation, Reasons, Values};
use crate::read::Source;

/// A message shows this many constraints, and as many declarations or values.
pub(super) const MAX_LISTED: usize = 50;

/// A constraint's further lines are shown beside its first, up to this many characters.
const MAX_REPEATED: usize = 100;

#[derive(Default)]
pub(super) struct Explanation {
    /// For standard error.
    pub(super) text: String,
    pub(super) json: Reasons,
}

#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub(super) source: &'a Source,
    pub(super) model: &'a Model,
}

impl Subject<'_> {
    /// `values` are those of `--fix` that take part.
    pub(super) fn conflict(
        self,
        items: &[Item],
        values: &[(VarId, Int)],
        minimal: bool,
    ) -> Explanation {
        let model = self.model;
        let mut items = Vec::from_iter(items.iter().map(|item| (item.clone(), None)));
        items.sort_by_key(|item| item.0.span(model));
        let with = if values.is_empty() {
            ""
        } else {
            " with the fixed values"
        };
        let mut note = self.note(
            &items,
            match items.len() {
                0 if values.is_empty() => "a variable has no value in its domain".into(),
                0 => "a fixed value is outside its domain".into(),
                1 => format!("this constraint cannot hold{with}"),
                count => format!("these {count} constraints cannot hold together{with}"),
            },
        );
        let primary = note.labels.len().max(1);
        let listed = items.iter().take(MAX_LISTED);
        let mut scope = model.scope(listed.flat_map(|item| item.0.formulas(model)));
        let is_empty = |variable: &Variable| variable.domain.is_empty();
        scope.extend(model.variables.iter().position(is_empty).map(VarId::new));
        let mut declarations = BTreeMap::<Span, Vec<(VarId, Int)>>::new();
        let fixed = values.iter().map(|&pair| (pair.0, Some(pair)));
        for (var, value) in fixed.chain(scope.into_iter().map(|var| (var, None))) {
            let span = model.variables[var.index()].span;
            if declarations.len() < MAX_LISTED || declarations.contains_key(&span) {
                declarations.entry(span).or_default().extend(value);
            }
        }
        for (span, values) in declarations {
            let fixed = if values.is_empty() { "" } else { "fixed: " };
            note = note.label(span, format!("{fixed}{}", self.equations(&values)));
        }
        if !minimal {
            note = note.hint(
                "this conflict may not be minimal: the search for a smaller one did not finish",
            );
        } else if items.len() > 1 {
            note = note.hint("without any one of them, the others have a solution");
        }
        Explanation {
            text: self.render(Severity::Note { primary }, note),
            json: Reasons {
                broken: None,
                conflict: Some(self.citations(&items)),
                fixed: (!values.is_empty()).then(|| self.values(values)),
                minimal: Some(minimal),
            },
        }
    }

    /// The soft constraints that a solution breaks.
    pub(super) fn sacrifices(self, solution: &Solution) -> Explanation {
        let items = broken(self.model, &solution.numbers, |_| true);
        let total: Int = items.iter().filter_map(|item| item.1).sum();
        let note = self.note(
            &items,
            match items.len() {
                0 => "the solution breaks no constraint".into(),
                1 => format!("the solution breaks this constraint, at a cost of {total}"),
                count => {
                    format!("the solution breaks these {count} constraints, at a cost of {total}")
                }
            },
        );
        Explanation {
            text: self.render(
                Severity::Note {
                    primary: MAX_LISTED,
                },
                note,
            ),
            json: Reasons {
                broken: Some(self.citations(&items)),
                ..Reasons::default()
            },
        }
    }

    fn note(self, items: &[Charged], message: String) -> Diagnostic {
        let mut note = Diagnostic::new(message);
        for item in items.iter().take(MAX_LISTED) {
            note = note.label(item.0.span(self.model), self.label(item));
        }
        match items.len() > MAX_LISTED {
            true => note.hint(format!(
                "only the first {MAX_LISTED} are shown; `--output json` has them all"
            )),
            false => note,
        }
    }

    /// Its weight, and what a snippet does not show of its name and its text.
    pub(super) fn label(self, (item, weight): &Charged) -> String {
        let text = self.text(item);
        let rest = text.split_once('\n').map(|(_, rest)| {
            let words = Vec::from_iter(rest.split_whitespace().take(MAX_REPEATED));
            let words = words.join(" ");
            match words.char_indices().nth(MAX_REPEATED) {
                Some((end, _)) => format!("… {}…", &words[..end]),
                None => format!("… {words}"),
            }
        });
        let name = self.model.name_of(item.0.start);
        let is_news = |name: &&str| {
            name.split(": ")
                .any(|part| !text.contains(&json::to_string(part)))
        };
        let name = name.filter(is_news).map(json::to_string);
        let weight = weight.map(|weight| format!("weight {weight}"));
        Vec::from_iter([weight, name, rest].into_iter().flatten()).join(", ")
    }

    pub(super) fn citations(self, items: &[Charged]) -> Vec<Citation> {
        // A file may be one long line, so a column is counted on from the last.
        let (mut counted, mut column) = (0, 1);
        let entry = |(item, weight): &Charged| {
            let start = item.span(self.model).start;
            let line = self.source.line_of(start);
            let first = self.source.line_range(line).start;
            if !(first..=start).contains(&counted) {
                (counted, column) = (first, 1);
            }
            column += self.source.text()[counted..start].chars().count();
            counted = start;
            Citation {
                line,
                column,
                text: self.text(item).into(),
                name: self.model.name_of(item.0.start).map(Into::into),
                weight: *weight,
                values: None,
            }
        };
        items.iter().map(entry).collect()
    }

    /// As in `x = 3, b = true`.
    pub(super) fn equations(self, values: &[(VarId, Int)]) -> String {
        let listed = self.named(values).take(MAX_LISTED);
        let equations = listed.map(|(name, value)| format!("{name} = {value}"));
        let more = (values.len() > MAX_LISTED).then(|| "…".into());
        Vec::from_iter(equations.chain(more)).join(", ")
    }

    pub(super) fn values(self, values: &[(VarId, Int)]) -> Values {
        self.named(values).collect()
    }

    pub(super) fn render(self, severity: Severity, diagnostic: Diagnostic) -> String {
        report::render(Some(self.source), severity, &[diagnostic], colour())
    }

    fn named(&self, values: &[(VarId, Int)]) -> impl Iterator<Item = (&str, Value<'_>)> {
        values
            .iter()
            .map(|&(var, number)| Value::named(self.model, var, number))
    }

    fn text(&self, item: &Item) -> &str {
        let span = item.span(self.model);
        self.source
            .text()
            .get(span.start..span.end)
            .unwrap_or_default()
    }
}
