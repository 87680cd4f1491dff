//! About how large a formula would be, without making it.
//!
//! It adds up the sizes of the chosen encodings. It does not see what constraints share, so it is
//! more often too high than too low.

use super::Settings;
use super::choose::{GraphShape, Subject, TableShape};
use super::digits::width;
use super::plan::Plan;
use crate::base::domain::Int;
use crate::csp::{Body, Choice, Csp, Function, IntVar, Literal, View};
use crate::model::Origin;
use crate::model::global::Global;

/// About how many literals [`super::encode`] would write, in time linear in the problem.
pub(crate) fn estimate(csp: &Csp, settings: &Settings) -> u64 {
    Plan::new(csp, settings, settings.tuning()).estimate()
}

fn total(sizes: impl Iterator<Item = Int>) -> Int {
    sizes.fold(0, Int::saturating_add)
}

impl Plan<'_> {
    pub(super) fn estimate(&self) -> u64 {
        let vars = (0..self.csp.variables.len()).map(IntVar::new);
        let constraints = self.csp.constraints.iter();
        let constraints = constraints.map(|own| self.of_constraint(&own.body, own.origin));
        let literals = total(vars.map(|var| self.of_variable(var)).chain(constraints));
        literals.try_into().unwrap_or(u64::MAX)
    }

    /// The clauses that tie its literals together.
    fn of_variable(&self, var: IntVar) -> Int {
        let usage = self.usage(var);
        let each = match (usage.by_order, usage.by_value) {
            _ if self.size(var) <= 2 || self.csp.deferred.contains_key(&var) => 0,
            (true, true) => 14,
            (false, true) => 9,
            _ => 3,
        };
        self.literals_of(var).saturating_mul(each)
    }

    /// How many values or digits it has.
    fn literals_of(&self, var: IntVar) -> Int {
        match self.is_wide(var) {
            true => width(self.size(var)) as Int,
            false => self.size(var),
        }
    }

    fn of_constraint(&self, body: &Body, origin: Origin) -> Int {
        match body {
            Body::Clause(literals) => {
                let directions = 1 + Int::from(self.exact() && literals.len() > 1);
                let each = literals.iter().map(|literal| {
                    self.of_literal(literal, origin).saturating_mul(directions)
                        / Int::from(self.uses(literal).max(1))
                });
                total(each.chain([literals.len() as Int + 1]))
            }
            Body::Definition(result, function) => self.of_function(*result, function, origin),
            Body::Global(guarded) => {
                let mut arcs = 0;
                body.for_each_var(|var| arcs += self.size(var));
                let Global::Circuit(circuit) = &guarded.global else {
                    // Any other but a graph is for the caller to lower, and to estimate.
                    return 10 * arcs * Int::from(matches!(guarded.global, Global::Connected(_)));
                };
                let nodes = circuit.successors.len() as Int;
                let paths = arcs * nodes / 6;
                let shape = GraphShape { nodes, arcs, paths };
                self.choose(Subject::Circuit(shape), origin).literals
            }
        }
    }

    fn of_literal(&self, literal: &Literal, origin: Origin) -> Int {
        let size = |subject| self.choose(subject, origin).literals;
        match literal {
            Literal::Member(var, _) if self.is_wide(*var) => 10 * self.literals_of(*var),
            Literal::Member(..) => 0,
            Literal::Linear(linear) => match Choice::of(self.csp, linear) {
                Some(choice) if choice.at_most_one => {
                    size(Subject::AtMostOne(linear.addends.len()))
                }
                Some(_) => linear.addends.len() as Int,
                None => size(Subject::Sum(linear)),
            },
            Literal::Table {
                table,
                args,
                positive,
            } => {
                let table = self.csp.table(*table);
                let sizes = args.iter().map(|arg| self.size(arg.var));
                let space = sizes.fold(1, Int::saturating_mul);
                let rows = space.min(table.tuples().len() as Int);
                let shape = TableShape {
                    columns: args,
                    supports: table.supports == *positive,
                    rows,
                    is_short: table.short,
                    edges: &|| rows,
                };
                self.choose(Subject::Table(shape), origin).literals
            }
            Literal::AllDifferent { args, .. } => size(Subject::AllDifferent(args)),
        }
    }

    fn of_function(&self, result: View, function: &Function, origin: Origin) -> Int {
        // A comparison with the result, in both directions.
        let compared = |item: &View| match self.is_wide(item.var) || self.is_wide(result.var) {
            true if self.size(item.var) > 2 => 50 * width(self.size(result.var)) as Int,
            _ => self
                .size(item.var)
                .min(self.size(result.var))
                .saturating_mul(8),
        };
        match function {
            Function::Indicator(literal) => self.of_literal(literal, origin).saturating_mul(2),
            &Function::Product(a, b) => {
                let cases = self.size(a.var).saturating_mul(self.size(b.var));
                let is_listed = ![a, b, result].iter().any(|view| self.is_wide(view.var));
                match is_listed && cases <= self.tuning.short_sum / 2 {
                    true => cases.saturating_mul(8),
                    false => 100 * (width(self.size(a.var)) * width(self.size(b.var))) as Int,
                }
            }
            Function::Abs(a) => compared(a).saturating_mul(2),
            Function::Max(items) | Function::Element { items, .. } => {
                total(items.iter().map(compared))
            }
        }
    }
}
