//! The annotations that matter: what is shown, hints for the search, and a constraint's origin.

use super::Resolver;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::Domain;
use crate::model::flattened::{Branching, Pick};
use crate::read::flatzinc::syntax::{Expr, Shape};
use crate::read::flatzinc::value::{Type, Value};

impl Resolver<'_, '_> {
    /// `None` unless the value is to be shown.
    pub(super) fn index_sets(
        &self,
        annotations: &[Expr],
        value: &Value,
    ) -> Result<Option<Vec<(i64, i64)>>> {
        let length = value.items().len() as i64;
        let stated = annotations
            .iter()
            .find_map(|own| Some((own, own.arguments_of("output_array")?)));
        let Some((annotation, arguments)) = stated.filter(|_| value.is_array()) else {
            let is_shown = annotations.iter().any(|own| own.is_named("output_var"));
            return Ok(is_shown.then(|| Vec::from_iter(value.is_array().then_some((1, length)))));
        };
        let ends = |set: &Expr| match &set.shape {
            &Shape::Range(low, high) => Some((low, high)),
            Shape::Set(set) if set.is_empty() => Some((1, 0)),
            Shape::Set(set) if set.ranges().len() == 1 => {
                Some((set.min() as i64, set.max() as i64))
            }
            _ => None,
        };
        let sets: Option<Vec<_>> = match arguments {
            [
                Expr {
                    shape: Shape::Array(sets),
                    ..
                },
            ] if !sets.is_empty() => sets.iter().map(ends).collect(),
            _ => None,
        };
        let cells = |sets: &[(i64, i64)]| {
            let sizes = sets
                .iter()
                .map(|&(low, high)| Domain::range(low.into(), high.into()).size());
            sizes.fold(1, i128::saturating_mul)
        };
        match sets {
            Some(sets) if cells(&sets) == length.into() => Ok(Some(sets)),
            _ => Err(Diagnostic::at(
                self.place(annotation),
                format!("expected index ranges for {length} items"),
            )),
        }
    }

    /// Warm starts and search annotations, which may stand at any depth.
    /// One that makes no sense is passed over, as other annotations are.
    pub(super) fn find_hints(&mut self, annotation: &Expr) -> Result<()> {
        if let Some([variables, values]) = annotation.arguments_of("warm_start")
            && let (Ok(variables), Ok(values)) = (self.value(variables), self.value(values))
            && (Type::Numbers.admits(&values) || Type::Truths.admits(&values))
        {
            self.build.spend(values.items().len(), self.span)?;
            let pairs = variables.items().iter().zip(values.numbers());
            self.program
                .start
                .extend(pairs.filter_map(|(item, value)| Some((item.variable()?, value))));
        } else if let Shape::Call("int_search" | "bool_search", arguments) = &annotation.shape
            && let [variables, pick, value, ..] = &arguments[..]
            && let Ok(variables) = self.value(variables)
        {
            self.build.spend(variables.items().len(), self.span)?;
            let starts_high = matches!(
                value.text,
                "indomain_max" | "indomain_reverse_split" | "outdomain_min"
            );
            self.program.branchings.push(Branching {
                variables: variables.variables().collect(),
                pick: match (pick.text, starts_high) {
                    ("first_fail" | "most_constrained" | "dom_w_deg", _) => Pick::FewestValues,
                    ("smallest", false) | ("largest", true) => Pick::Extreme,
                    _ => Pick::First,
                },
                starts_high,
            });
        } else if let Shape::Call(_, parts) | Shape::Array(parts) = &annotation.shape {
            parts.iter().try_for_each(|part| self.find_hints(part))?;
        }
        Ok(())
    }
}

/// What the MiniZinc model calls a constraint, and where it stands there, if its annotations say.
pub(super) fn origin(annotations: &[Expr]) -> Option<Box<str>> {
    let string = |name| {
        let argument = annotations
            .iter()
            .find_map(|own| own.arguments_of(name)?.first())?;
        match &argument.shape {
            Shape::String(text) => Some(&**text),
            _ => None,
        }
    };
    // A path is `file|line|column|...;` for each level, from the outermost.
    let place = string("mzn_path").and_then(|path| {
        let mut fields = path.split('|');
        let file = fields.next()?.rsplit('/').next()?;
        Some(format!("{file}:{}", fields.next()?))
    });
    let name = string("mzn_constraint_name").map(String::from);
    let parts = Vec::from_iter(place.into_iter().chain(name));
    (!parts.is_empty()).then(|| parts.join(": ").into())
}
