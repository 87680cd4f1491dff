//! `cspdecode --check`: lists the constraints that given values break.

use std::io::Write;

use serde::Serialize;

use super::explanation::Subject;
use super::messages::say;
use super::output::Output;
use crate::api::error::Error;
use crate::api::problem::Problem;
use crate::api::report::Severity;
use crate::base::diagnostic::Diagnostic;
use crate::base::domain::Int;
use crate::decode::Solution;
use crate::model::item::{Charged, broken};
use crate::model::{Constraint, VarId};
use crate::print::json::{self, Citation, Values};

const NOTE: Severity = Severity::Note { primary: 1 };

#[derive(Serialize)]
struct Report {
    broken: Vec<Citation>,
    outside: Values,
    /// How many variables have no value.
    missing: usize,
}

/// A constraint that lacks a value for one of its variables is an error too. Only JSON has an `output`.
pub(super) fn check(
    problem: &Problem,
    given: &[(VarId, Int)],
    output: Option<Output>,
) -> Result<(), Error> {
    let declared = problem.as_declared();
    let mut model = declared.clone();
    model.drop_objectives();
    let (source, model) = (&*problem.source, &model);
    let subject = Subject { source, model };
    let mut known = vec![None; model.variables.len()];
    given
        .iter()
        .for_each(|&(var, value)| known[var.index()] = Some(value));
    let numbers = Vec::from_iter(known.iter().map(|value| value.unwrap_or(0)));
    let is_judged = |own: &Constraint| {
        model
            .scope([own.formula])
            .iter()
            .all(|var| known[var.index()].is_some())
    };
    let items = broken(model, &numbers, is_judged);
    let is_outside =
        |&(var, value): &(VarId, Int)| !model.variables[var.index()].domain.contains(value);
    let outside = Vec::from_iter(given.iter().copied().filter(is_outside));

    for &(var, value) in &outside {
        let error = Diagnostic::new("this value is outside its domain");
        let (span, label) = (
            model.variables[var.index()].span,
            subject.equations(&[(var, value)]),
        );
        say(&subject.render(Severity::Error, error.label(span, label)));
    }
    let mut entries = subject.citations(&items);
    for (item, entry) in items.iter().zip(&mut entries) {
        let scope = model.scope(item.0.formulas(model)).into_iter();
        let values = Vec::from_iter(scope.filter_map(|var| Some((var, known[var.index()]?))));
        say(&describe(subject, item, &values));
        entry.values = Some(subject.values(&values));
    }
    let faults = outside.len() + items.iter().filter(|item| item.1.is_none()).count();
    let missing = known.len() - given.len();
    let unjudged = match missing {
        0 => None,
        _ => model.constraints.iter().find(|own| !is_judged(own)),
    };
    if missing > 0 && faults == 0 && unjudged.is_none() {
        let message = format!(
            "the values break no constraint; {missing} variables occur in none, and have no value"
        );
        say(&subject.render(NOTE, Diagnostic::new(message)));
    } else if missing == 0 && faults == 0 {
        let solution =
            Solution::checked(&declared, numbers).map_err(|fault| problem.error(fault))?;
        let values = Vec::from_iter(solution.objectives().iter().map(Int::to_string));
        let worth = if values.is_empty() {
            ""
        } else {
            ", with the objective value "
        };
        let message = format!("the values are a solution{worth}{}", values.join(" "));
        say(&subject.render(NOTE, Diagnostic::new(message)));
    }
    if let Some(output) = output {
        let report = Report {
            broken: entries,
            outside: subject.values(&outside),
            missing,
        };
        let object = json::to_string(&report) + "\n";
        output
            .file()
            .write_all(object.as_bytes())
            .map_err(|cause| output.error(&cause))?;
        output.commit()?;
    }
    let mut errors = Vec::new();
    if let Some(own) = unjudged {
        let mut scope = model.scope([own.formula]).into_iter();
        let lacking = scope.find(|var| known[var.index()].is_none());
        let name = lacking.map_or("", |var| &model.variables[var.index()].name);
        let count = known.len();
        let error = Diagnostic::at(
            own.span,
            format!("this cannot be checked: `{name}` has no value"),
        );
        errors.push(error.hint(format!(
            "{missing} of {count} variables have no value; \
             `cspsolve --fix FILE --explain` looks for the rest of a solution"
        )));
    }
    if faults > 0 {
        errors.push(Diagnostic::new("the values are not a solution"));
    }
    match errors.is_empty() {
        true => Ok(()),
        false => Err(Error::new(Some(&problem.source), errors)),
    }
}

fn describe(subject: Subject, item: &Charged, values: &[(VarId, Int)]) -> String {
    let (severity, message) = match item.1 {
        Some(_) => (NOTE, "the values break this soft constraint"),
        None => (Severity::Error, "the values break this constraint"),
    };
    let parts = [subject.label(item), subject.equations(values)];
    let label = Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(": ");
    subject.render(
        severity,
        Diagnostic::new(message).label(item.0.span(subject.model), label),
    )
}
