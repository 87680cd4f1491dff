//! A finished model, on its way to a problem or to a file.

use std::fmt::Write;
use std::sync::Arc;

use super::functions::{if_then_else, sum};
use super::lower::Lowering;
use super::model::{Constraint, Model};
use super::node::Sharing;
use super::save::Writer;
use super::show::push_on_one_line;
use super::term::Term;
use crate::api::error::Error;
use crate::api::problem::Problem;
use crate::base::diagnostic::{Result, Span};
use crate::base::domain::Domain;
use crate::model::{Kind, Objective, Sense};
use crate::read::{Source, spelling};

/// The caller provides the stack.
pub(super) struct Parts<'m> {
    model: &'m Model,
    constraints: Vec<&'m Constraint>,
    objectives: Vec<(Sense, Term)>,
    sharing: Sharing,
}

impl<'m> Parts<'m> {
    /// A problem has soft constraints or objectives, so with both, the first objective takes the costs.
    pub(super) fn new(model: &'m Model) -> Self {
        let mut objectives = model.objectives.clone();
        let mut constraints = Vec::from_iter(&model.constraints);
        if let Some((sense, term)) = objectives.first_mut() {
            let cost = |own: &&Constraint| Some(own.weight? * if_then_else(&own.formula, 0, 1));
            let costs = Vec::from_iter(constraints.iter().filter_map(cost));
            *term = match sense {
                _ if costs.is_empty() => term.clone(),
                Sense::Minimize => &*term + sum(costs),
                Sense::Maximize => &*term - sum(costs),
            };
            constraints.retain(|own| own.weight.is_none());
        }
        let roots = constraints.iter().map(|own| &own.formula.0);
        Self {
            sharing: Sharing::new(roots.chain(objectives.iter().map(|own| &own.1.0))),
            model,
            constraints,
            objectives,
        }
    }

    pub(super) fn problem(&self) -> std::result::Result<Problem, Error> {
        let limits = self.model.limits;
        let mut lowering = Lowering::new(&self.sharing, None, &limits);
        let mut listing = String::new();
        let lowered = self.lower(&mut lowering, &mut listing);
        let source = Arc::new(Source::new("model", listing));
        lowered.map_err(|fault| Error::new(Some(&source), vec![fault]))?;
        let mut model = lowering.build.into_model();
        model.builder = Some(self.model.number);
        Ok(Problem {
            source,
            model,
            warnings: Vec::new(),
            limits,
            max_csp: false,
        })
    }

    /// Each part gets a line of the listing as its place.
    fn lower(&self, lowering: &mut Lowering, listing: &mut String) -> Result<()> {
        let mut line = |write: &dyn Fn(&mut String)| {
            let start = listing.len();
            write(listing);
            listing.push('\n');
            Span::new(start, listing.len() - 1)
        };
        for (name, (kind, domain)) in &self.model.variables {
            let span = line(&|text| {
                push_on_one_line(text, name);
                text.push_str(if *kind == Kind::Bool {
                    " is Boolean"
                } else {
                    " in "
                });
                if *kind != Kind::Bool {
                    push_ranges(text, domain);
                }
            });
            lowering
                .build
                .declare(name.clone(), *kind, domain.clone(), span);
        }
        for (position, constraint) in self.constraints.iter().enumerate() {
            lowering.span = line(&|text| {
                if !constraint.name.is_empty() {
                    push_on_one_line(text, &constraint.name);
                    text.push_str(": ");
                }
                constraint.formula.0.show(text);
            });
            let formula = lowering.formula(&constraint.formula.0)?;
            lowering
                .build
                .constrain(formula, constraint.weight, lowering.span);
            if !constraint.name.is_empty() {
                lowering.build.name_constraints(position, &constraint.name);
            }
        }
        for &(sense, ref term) in &self.objectives {
            let span = line(&|text| {
                text.extend([word(sense), " "]);
                term.0.show(text);
            });
            lowering.span = span;
            let term = lowering.term(&term.0)?;
            lowering.build.optimise(Objective { sense, term, span });
        }
        Ok(())
    }

    /// In Sugar's language.
    pub(super) fn text(&self) -> String {
        let mut writer = Writer::new(&self.sharing);
        for (name, (kind, domain)) in &self.model.variables {
            let (text, name) = (&mut writer.text, spelling(name));
            let _ = match (kind, domain.ranges()) {
                (Kind::Bool, _) => writeln!(text, "(bool {name})"),
                (_, [(low, high)]) => writeln!(text, "(int {name} {low} {high})"),
                _ => {
                    text.extend(["(int ", &name, " ("]);
                    push_ranges(text, domain);
                    writeln!(text, "))")
                }
            };
        }
        for constraint in &self.constraints {
            let formula = writer.spell(&constraint.formula.0);
            match constraint.weight {
                Some(weight) => writer.text += &format!("(weighted {weight} {formula})"),
                None => writer.text += &formula,
            }
            if !constraint.name.is_empty() {
                writer.text += " ; ";
                push_on_one_line(&mut writer.text, &constraint.name);
            }
            writer.text.push('\n');
        }
        let goal =
            |(sense, term): &(Sense, Term)| format!("{} {}", word(*sense), writer.spell(&term.0));
        match &Vec::from_iter(self.objectives.iter().map(goal))[..] {
            // An empty file is refused, as one that a failed program has left.
            [] if writer.text.is_empty() => writer.text += "true\n",
            [] => {}
            [only] => writer.text += &format!("(objective {only})\n"),
            goals => writer.text += &format!("(objective ({}))\n", goals.join(") (")),
        }
        writer.text
    }
}

fn word(sense: Sense) -> &'static str {
    match sense {
        Sense::Minimize => "minimize",
        Sense::Maximize => "maximize",
    }
}

fn push_ranges(text: &mut String, domain: &Domain) {
    for (position, &(low, high)) in domain.ranges().iter().enumerate() {
        let _ = write!(text, "{}{low}", if position == 0 { "" } else { " " });
        if high > low {
            let _ = write!(text, "..{high}");
        }
    }
}
