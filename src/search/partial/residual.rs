//! The problem that is left under a partial assignment: its open variables, numbered anew, and the
//! constraints on them.
//!
//! Making it takes time for those constraints only, so a small part of a huge problem is cheap.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Memory, Partial, as_sum};
use crate::base::domain::{Domain, Int};
use crate::csp::{
    Body, Constraint, Csp, Expr, Folded, Function, Guarded, IntVar, Literal, Objective, Relation,
    Variable, View,
};
use crate::model::global::{Cumulative, Global, NoOverlap};
use crate::model::{Operands, Origin, Role, Sense, TableId};

pub(in crate::search) struct Residual {
    /// Its declared variables are the open ones, and its objective is the whole problem's cost.
    pub(in crate::search) csp: Csp,
    /// What those variables are in the whole problem, in increasing order.
    pub(in crate::search) variables: Vec<IntVar>,
}

impl Residual {
    /// What a variable of the whole problem is here, if it is open.
    pub(in crate::search) fn find(&self, var: IntVar) -> Option<IntVar> {
        self.variables.binary_search(&var).ok().map(IntVar::new)
    }
}

/// Writes constraints over the open variables.
struct Renaming<'a> {
    domains: &'a Csp,
    residual: Residual,
    /// A variable that is 0. Each fixed operand becomes it plus a constant.
    zero: IntVar,
    tables: FxHashMap<TableId, TableId>,
}

impl Partial<'_> {
    /// Everything must have been propagated.
    pub(in crate::search) fn residual(&mut self) -> Residual {
        let domains = &self.store.csp;
        let mut variables = Vec::from_iter(self.open.iter().copied());
        variables.sort_unstable();
        let mut csp = self.problem.blank();
        let mut cost = Expr::from(self.least_cost);
        // For each constraint that is a sum: its open addends, and the least that they add.
        let mut touched = BTreeMap::<usize, (Vec<(Int, IntVar)>, Int)>::new();
        for (&var, own) in variables.iter().zip((0..).map(IntVar::new)) {
            csp.variables.push(Variable {
                role: Role::Declared,
                ..domains.variables[var.index()].clone()
            });
            csp.declared.push(own.into());
            let least = |coefficient| domains.sum_bounds(&[(coefficient, var)]).0;
            let occurrences = &self.occurrences[var.index()];
            for &index in &occurrences.constraints {
                touched.entry(index).or_default();
            }
            for &(index, coefficient) in &occurrences.sums {
                let sum = touched.entry(index).or_default();
                sum.0.push((coefficient, own));
                sum.1 += least(coefficient);
            }
            if occurrences.price != 0 {
                cost.addends.push((occurrences.price, own));
                cost.offset -= least(occurrences.price);
            }
        }
        csp.objective = self.problem.objective.as_ref().map(|_| Objective {
            sense: Sense::Minimize,
            addends: cost.addends.into_vec(),
            offset: cost.offset,
        });
        let mut renaming = Renaming {
            domains,
            zero: csp.add_helper(Domain::single(0), Origin::Objective),
            residual: Residual { csp, variables },
            tables: FxHashMap::default(),
        };
        for (index, (addends, least)) in touched {
            let constraint = &self.problem.constraints[index];
            let body = &constraint.body;
            let body = match (&self.memories[index], body, as_sum(body)) {
                (Memory::Sum(activity), _, Some(linear)) => {
                    self.effort += 2 * addends.len() as u64;
                    let bound = linear.bound - (activity.low - least);
                    renaming.clause([Literal::linear(addends, linear.relation, bound)])
                }
                (Memory::Resource(resource), Body::Global(guarded), _) => {
                    self.effort += resource.tasks.len() as u64;
                    let clashes = resource.clashes(domains);
                    for (origin, origins) in clashes.iter().flatten().flatten() {
                        let fits = Literal::member(renaming.view(*origin), &origins.complement());
                        renaming.add(renaming.clause([Folded::Open(fits)]), constraint.origin);
                    }
                    let is_kept = match clashes {
                        Some(clashes) => clashes.iter().map(Option::is_some).collect(),
                        None => resource.unsettled(domains),
                    };
                    Some(renaming.global(&only_tasks(&guarded.global, &is_kept)))
                }
                _ => {
                    self.effort += self.sizes[index] as u64;
                    renaming.body(body)
                }
            };
            renaming.add(body, constraint.origin);
        }
        renaming.residual
    }
}

/// The resource with those of its tasks that are flagged.
fn only_tasks(resource: &Global<Expr>, is_kept: &[bool]) -> Global<Expr> {
    fn kept<T: Clone>(all: &[T], is_kept: &[bool]) -> Box<[T]> {
        let pairs = all.iter().zip(is_kept).filter(|pair| *pair.1);
        pairs.map(|pair| pair.0.clone()).collect()
    }
    match resource {
        Global::Cumulative(whole) => Global::Cumulative(Cumulative {
            tasks: kept(&whole.tasks, is_kept),
            condition: whole.condition.clone(),
        }),
        Global::NoOverlap(whole) => Global::NoOverlap(NoOverlap {
            boxes: kept(&whole.boxes, is_kept),
            zero_ignored: whole.zero_ignored,
        }),
        other => other.clone(),
    }
}

impl Renaming<'_> {
    fn add(&mut self, body: Option<Body>, origin: Origin) {
        let constraint = body.map(|body| Constraint { body, origin });
        self.residual.csp.constraints.extend(constraint);
    }

    /// `None` if the constraint holds whatever the open variables are.
    fn body(&mut self, body: &Body) -> Option<Body> {
        match body {
            Body::Clause(literals) => {
                let is_true = |literal| self.domains.truth(literal) == Some(true);
                if literals.iter().any(is_true) {
                    return None;
                }
                let literals = Vec::from_iter(literals.iter().map(|own| self.literal(own)));
                self.clause(literals)
            }
            Body::Definition(result, function) => self.definition(self.view(*result), function),
            Body::Global(guarded) => Some(self.global(&guarded.global)),
        }
    }

    fn clause(&self, literals: impl IntoIterator<Item = Folded>) -> Option<Body> {
        self.residual.csp.open_literals(literals).map(Body::Clause)
    }

    fn definition(&mut self, result: View, function: &Function) -> Option<Body> {
        let function = match function {
            Function::Indicator(literal) => match self.literal(literal) {
                Folded::Open(literal) => Function::Indicator(literal),
                Folded::Settled(truth) => {
                    let value = Domain::single(truth.into());
                    return self.clause([Folded::Open(Literal::member(result, &value))]);
                }
            },
            Function::Product(a, b) => Function::Product(self.view(*a), self.view(*b)),
            Function::Abs(a) => Function::Abs(self.view(*a)),
            Function::Max(items) => Function::Max(self.views(items)),
            Function::Element { index, items } => match self.domains.fixed(*index) {
                Some(position) => {
                    let item = self.view(items[position as usize]);
                    return self.clause([Literal::compare(result, Relation::Eq, item)]);
                }
                None => Function::Element {
                    index: self.view(*index),
                    items: self.views(items),
                },
            },
        };
        Some(Body::Definition(result, function.into()))
    }

    fn global(&self, global: &Global<Expr>) -> Body {
        Body::Global(Box::new(Guarded {
            unless: Vec::new(),
            positive: true,
            global: global.map(&mut |operand: &Expr| self.sum(&operand.addends, operand.offset)),
        }))
    }

    fn literal(&mut self, literal: &Literal) -> Folded {
        match literal {
            Literal::Member(var, values) => match self.residual.find(*var) {
                Some(own) => Folded::Open(Literal::Member(own, values.clone())),
                None => Folded::Settled(values.contains(self.domains.domain(*var).min())),
            },
            Literal::Linear(linear) => {
                let sum = self.sum(&linear.addends, 0);
                Literal::linear(
                    sum.addends.into_vec(),
                    linear.relation,
                    linear.bound - sum.offset,
                )
            }
            Literal::Table {
                table,
                args,
                positive,
            } => {
                let tables = &mut self.residual.csp.tables;
                let own = *self.tables.entry(*table).or_insert_with(|| {
                    tables.push(Arc::clone(&self.domains.tables[table.index()]));
                    TableId::new(tables.len() - 1)
                });
                Folded::Open(Literal::Table {
                    table: own,
                    args: self.views(args),
                    positive: *positive,
                })
            }
            Literal::AllDifferent { args, positive } => Folded::Open(Literal::AllDifferent {
                args: self.views(args),
                positive: *positive,
            }),
        }
    }

    fn sum(&self, addends: &[(Int, IntVar)], offset: Int) -> Expr {
        let mut sum = Expr::from(offset);
        for &(coefficient, var) in addends {
            match self.domains.domain(var).fixed() {
                Some(value) => sum.offset += coefficient * value,
                None => (sum.addends).extend(self.residual.find(var).map(|own| (coefficient, own))),
            }
        }
        sum
    }

    fn view(&self, view: View) -> View {
        let sum = self.sum(&[(view.scale, view.var)], view.offset);
        sum.view().unwrap_or(View {
            offset: sum.offset,
            ..self.zero.into()
        })
    }

    fn views(&self, views: &[View]) -> Vec<View> {
        views.iter().map(|&view| self.view(view)).collect()
    }
}
