//! Ties a user's requests for encodings, which name source lines, to the constraints of a problem.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use crate::api::problem::Problem;
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::base::options::{Request, Requests};
use crate::csp::{Csp, Policy};
use crate::encode::Encoded;
use crate::model::{ConstraintId, Model, Origin, VarId};

/// Requests, with the problem whose lines they name.
#[derive(Clone, Copy)]
pub(crate) struct Requested<'a> {
    pub(super) problem: &'a Problem,
    pub(super) requests: Requests,
}

impl Requested<'_> {
    /// `model` is the problem's own, or has some of its constraints.
    pub(crate) fn policy(&self, model: &Model) -> Result<Policy> {
        let mut policy = Policy::default();
        let mut by_line = BTreeMap::<usize, Vec<Request>>::new();
        for request in self.requests.iter() {
            match request.line {
                Some(line) => by_line.entry(line).or_default().push(request),
                None => policy.families[request.family as usize] = request.encoding,
            }
        }
        if by_line.is_empty() {
            return Ok(policy);
        }
        for (origin, span) in origins(model) {
            for request in by_line.range(self.lines(span)).flat_map(|entry| entry.1) {
                let exception = policy.exceptions.entry((origin, request.family));
                exception.or_insert(request.encoding);
            }
        }
        for (_, span) in origins(&self.problem.model) {
            let met = Vec::from_iter(by_line.range(self.lines(span)).map(|entry| *entry.0));
            met.iter().for_each(|line| drop(by_line.remove(line)));
        }
        match by_line.keys().next() {
            None => Ok(policy),
            Some(line) => Err(Diagnostic::new(format!(
                "an encoding is chosen for line {line}, but `{}` has no constraint there",
                self.problem.source.name()
            ))),
        }
    }

    /// Warnings of the requests that the formula does not follow.
    pub(super) fn unmet(&self, csp: &Csp, encoded: &Encoded) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for &(origin, used) in &csp.policy.decomposed {
            if let Some(forced) = csp
                .policy
                .forced(used.family(), origin)
                .filter(|&own| own != used)
            {
                let message = format!("{forced} does not apply here, so this gets {used}");
                let hint = "only a circuit that must hold, over plain variables, has a choice";
                warnings.push(Diagnostic::at(csp.span(origin), message).hint(hint));
            }
        }
        let mut seen = FxHashSet::default();
        for request in self
            .requests
            .iter()
            .filter(|own| seen.insert((own.family, own.line)))
        {
            let Some(encoding) = request.encoding else {
                continue;
            };
            let is_there = |&(origin, _): &(Origin, _)| {
                let lines = || self.lines(csp.span(origin));
                request.line.is_none_or(|line| lines().contains(&line))
            };
            let places = encoded.followed.iter();
            if !places.filter(|used| used.1 == encoding).any(is_there) {
                let line = request
                    .line
                    .map_or(String::new(), |line| format!("@{line}"));
                let message = format!("`{encoding}{line}` applies to no constraint");
                let hint = "presolve may have removed it; `--stats` lists the encodings in use";
                warnings.push(Diagnostic::new(message).hint(hint));
            }
        }
        warnings
    }

    fn lines(&self, span: Span) -> RangeInclusive<usize> {
        let source = &self.problem.source;
        source.line_of(span.start)..=source.line_of(span.end.saturating_sub(1).max(span.start))
    }
}

/// A declaration counts too: it says that at most one of the variable's values holds.
fn origins(model: &Model) -> impl Iterator<Item = (Origin, Span)> {
    let spans = model.spans();
    let variables = (0..model.variables.len()).map(|index| Origin::Variable(VarId::new(index)));
    let constraints =
        (0..model.constraints.len()).map(|index| Origin::Constraint(ConstraintId::new(index)));
    let all = variables.chain(constraints).chain([Origin::Objective]);
    all.map(move |origin| (origin, spans.of(origin)))
}
