//! The normal form: clauses over few kinds of literal, definitions of non-linear terms, and
//! global constraints.
//!
//! A Boolean is an integer in 0..1, and a constant is a variable with one value. No domain is
//! empty: an unsatisfiable problem has the empty clause. Every value, view and partial sum stays
//! within [`crate::base::domain::MAX_MAGNITUDE`].

mod build;
mod choice;
mod elimination;
mod expr;
mod folded;
mod function;
mod graph;
mod literal;
mod objective;
mod policy;
mod tuples;
mod view;

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

pub(crate) use build::{Builder, Conditions, Prop};
pub(crate) use choice::Choice;
pub(crate) use elimination::Elimination;
pub(crate) use expr::{Expr, add_product};
pub(crate) use folded::{Folded, open_conjuncts};
pub(crate) use function::Function;
pub(crate) use graph::{Graph, Test};
pub(crate) use literal::{Linear, Literal, Relation, extract_factor, merge_addends};
pub(crate) use objective::Objective;
pub(crate) use policy::Policy;
pub(crate) use view::{IntVar, View};

use crate::base::diagnostic::Span;
use crate::base::domain::{Domain, Int};
use crate::model::global::Global;
use crate::model::{Automaton, Origin, Role, Spans, Table, TableId};
use crate::tuning::MAX_RANGE_PAIRS;

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) domain: Domain,
    pub(crate) role: Role,
    pub(crate) origin: Origin,
}

/// One of the literals holds, or the global constraint has the truth value `positive`.
#[derive(Clone, Debug)]
pub(crate) struct Guarded {
    pub(crate) unless: Vec<Literal>,
    pub(crate) positive: bool,
    pub(crate) global: Global<Expr>,
}

impl Guarded {
    /// The global constraint, if it holds in every solution.
    pub(crate) fn required(&self) -> Option<&Global<Expr>> {
        (self.positive && self.unless.is_empty()).then_some(&self.global)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    /// At least one of the literals holds.
    Clause(Vec<Literal>),
    /// The view equals the function. This constrains both sides: the view's domain may be
    /// narrower than the function's range, and its variable may be declared or defined twice.
    Definition(View, Box<Function>),
    Global(Box<Guarded>),
}

impl Body {
    /// Those of a clause, or the one that an indicator stands for.
    pub(crate) fn literals(&self) -> &[Literal] {
        match self {
            Self::Clause(literals) => literals,
            Self::Definition(_, function) => match &**function {
                Function::Indicator(literal) => std::slice::from_ref(literal),
                _ => &[],
            },
            Self::Global(_) => &[],
        }
    }

    pub(crate) fn for_each_var(&self, mut visit: impl FnMut(IntVar)) {
        match self {
            Self::Clause(literals) => literals
                .iter()
                .for_each(|literal| literal.for_each_var(&mut visit)),
            Self::Definition(result, function) => {
                visit(result.var);
                function.for_each_var(visit);
            }
            Self::Global(guarded) => {
                for literal in &guarded.unless {
                    literal.for_each_var(&mut visit);
                }
                let operand = |expr: &Expr| expr.addends.iter().for_each(|addend| visit(addend.1));
                guarded.global.for_each_operand(operand);
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub(crate) body: Body,
    pub(crate) origin: Origin,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Csp {
    /// The declared variables, numbered as in the model, and then the helpers.
    pub(crate) variables: Vec<Variable>,
    /// The value of each declared variable: itself, unless presolve substituted it.
    pub(crate) declared: Vec<View>,
    pub(crate) tables: Vec<Arc<Table>>,
    pub(crate) automata: Vec<Arc<Automaton>>,
    pub(crate) constraints: Vec<Constraint>,
    /// Variables that no constraint mentions, each with the sum that it equals. No sum has a
    /// variable that comes before its own here.
    pub(crate) deferred: IndexMap<IntVar, Expr, FxBuildHasher>,
    pub(crate) objective: Option<Objective>,
    /// Further objectives, each of which decides where all before it are equal. Only ASP has them.
    pub(crate) tie_breakers: Vec<Objective>,
    pub(crate) spans: Arc<Spans>,
    pub(crate) policy: Arc<Policy>,
}

impl Csp {
    pub(crate) fn add_helper(&mut self, domain: Domain, origin: Origin) -> IntVar {
        let role = Role::Helper;
        self.variables.push(Variable {
            domain,
            role,
            origin,
        });
        IntVar::new(self.variables.len() - 1)
    }

    pub(crate) fn domain(&self, var: IntVar) -> &Domain {
        &self.variables[var.index()].domain
    }

    /// Adds a table of whole tuples that the user did not name.
    pub(crate) fn add_table(&mut self, arity: usize, supports: bool, cells: Vec<i64>) -> TableId {
        self.tables.push(Arc::new(Table {
            name: None,
            arity,
            supports,
            short: false,
            cells,
        }));
        TableId::new(self.tables.len() - 1)
    }

    pub(crate) fn table(&self, id: TableId) -> &Table {
        &self.tables[id.index()]
    }

    /// A problem with no variables, whose messages and encodings are those of this one.
    pub(crate) fn blank(&self) -> Self {
        Self {
            spans: Arc::clone(&self.spans),
            policy: Arc::clone(&self.policy),
            ..Self::default()
        }
    }

    /// Makes these literals hold too, for the objective's sake. They come first, so that presolve
    /// simplifies the others once.
    pub(crate) fn require(&mut self, literals: impl IntoIterator<Item = Literal>) {
        let origin = Origin::Objective;
        let bodies = literals
            .into_iter()
            .map(|literal| Body::Clause(vec![literal]));
        self.constraints
            .splice(..0, bodies.map(|body| Constraint { body, origin }));
    }

    /// Where the empty clause came from, if there is one.
    pub(crate) fn contradiction(&self) -> Option<Origin> {
        let empty =
            |c: &&Constraint| matches!(&c.body, Body::Clause(literals) if literals.is_empty());
        self.constraints.iter().find(empty).map(|c| c.origin)
    }

    pub(crate) fn span(&self, origin: Origin) -> Span {
        self.spans.of(origin)
    }

    /// Whether the declared variable at this position is worked out from others, and has no literals.
    pub(crate) fn is_deferred(&self, declared: usize) -> bool {
        self.deferred.contains_key(&self.declared[declared].var)
    }

    pub(crate) fn globals(&self) -> impl Iterator<Item = &Guarded> {
        self.constraints.iter().filter_map(|c| match &c.body {
            Body::Global(guarded) => Some(&**guarded),
            _ => None,
        })
    }

    /// The literal's truth value, where a glance at the domains settles it.
    pub(crate) fn truth(&self, literal: &Literal) -> Option<bool> {
        match literal {
            Literal::Member(var, values) => {
                let domain = self.domain(*var);
                if domain.is_subset(values) {
                    Some(true)
                } else {
                    (!domain.intersects(values)).then_some(false)
                }
            }
            Literal::Linear(linear) => {
                let (low, high) = self.sum_bounds(&linear.addends);
                let outside = linear.bound < low || high < linear.bound;
                match linear.relation {
                    Relation::Le if high <= linear.bound => Some(true),
                    Relation::Le => outside.then_some(false),
                    relation if outside => Some(relation == Relation::Ne),
                    relation => (low == high).then_some(relation == Relation::Eq),
                }
            }
            Literal::Table {
                table, positive, ..
            } => {
                let table = self.table(*table);
                table
                    .cells
                    .is_empty()
                    .then_some(table.supports != *positive)
            }
            Literal::AllDifferent { args, positive } => (args.len() < 2).then_some(*positive),
        }
    }

    /// The view's value, if it has only one.
    pub(crate) fn fixed(&self, view: View) -> Option<Int> {
        self.domain(view.var).fixed().map(|value| view.apply(value))
    }

    /// The view's values; see [`Domain::image`].
    pub(crate) fn values(&self, view: View) -> Domain {
        self.domain(view.var).image(view.scale, view.offset)
    }

    /// The view's least and greatest value.
    pub(crate) fn bounds(&self, view: View) -> (Int, Int) {
        let (low, high) = self.sum_bounds(&[(view.scale, view.var)]);
        (low + view.offset, high + view.offset)
    }

    pub(crate) fn expr_bounds(&self, expr: &Expr) -> (Int, Int) {
        let (low, high) = self.sum_bounds(&expr.addends);
        (low + expr.offset, high + expr.offset)
    }

    /// A set that holds every value of the expression.
    pub(crate) fn expr_values(&self, expr: &Expr) -> Domain {
        let mut total = Domain::single(expr.offset);
        for &(c, var) in &expr.addends {
            let pairs = self
                .domain(var)
                .size()
                .min(if c.abs() > 1 { Int::MAX } else { 1 });
            if pairs > MAX_RANGE_PAIRS as Int {
                return self.hull(expr);
            }
            let addend = self.domain(var).image(c, 0);
            if total.ranges().len() > 1
                && total.ranges().len() * addend.ranges().len() > MAX_RANGE_PAIRS
            {
                return self.hull(expr);
            }
            let shifted =
                |&(a, b): &(Int, Int)| addend.ranges().iter().map(move |&(c, d)| (a + c, b + d));
            total = Domain::from_ranges(total.ranges().iter().flat_map(shifted));
        }
        total
    }

    fn hull(&self, expr: &Expr) -> Domain {
        let (low, high) = self.expr_bounds(expr);
        Domain::range(low, high)
    }

    pub(crate) fn sum_bounds(&self, addends: &[(Int, IntVar)]) -> (Int, Int) {
        addends
            .iter()
            .fold((0, 0), |(low, high), &(coefficient, var)| {
                let domain = self.domain(var);
                let (a, b) = (coefficient * domain.min(), coefficient * domain.max());
                (low + a.min(b), high + a.max(b))
            })
    }
}
