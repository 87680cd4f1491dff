//! How much of a problem is linear, which decides whether a MIP solver gets it before a SAT solver.

use super::shared::Shared;
use crate::base::passes::Pass;
use crate::csp::{Body, Csp, Function, Literal, Relation};
use crate::model::global::Global;
use crate::tuning::{FIRST_TURN, LINEAR_SHARE, LITERALS_PER_COEFFICIENT};

pub(in crate::search) struct Linearity {
    /// About how many coefficients its linear program has.
    pub(in crate::search) size: u64,
    /// Those that are in rows with no big-M, and so hold in the relaxation as they do in the problem.
    linear: u64,
    /// Whether the program has all the constraints.
    pub(in crate::search) is_exact: bool,
}

impl Linearity {
    pub(super) fn of(csp: &Csp) -> Self {
        let mut whole = Self {
            size: 0,
            linear: 0,
            is_exact: true,
        };
        for constraint in &csp.constraints {
            let mut size = 0;
            constraint.body.for_each_var(|_| size += 1);
            let is_flag = |literal: &Literal| matches!(literal, Literal::Member(var, _) if csp.domain(*var).size() <= 2);
            let is_linear = match &constraint.body {
                Body::Clause(literals) => match &literals[..] {
                    [Literal::Linear(linear)] => linear.relation != Relation::Ne,
                    [Literal::Table { table, .. }] => {
                        size += csp.table(*table).cells.len() as u64;
                        false
                    }
                    _ => literals.iter().all(is_flag),
                },
                Body::Definition(_, function) => match &**function {
                    Function::Indicator(literal) => matches!(literal, Literal::Member(..)),
                    Function::Element { items, .. } => {
                        items.iter().all(|&item| csp.fixed(item).is_some())
                    }
                    _ => false,
                },
                Body::Global(guarded) => {
                    whole.is_exact &= matches!(guarded.global, Global::Circuit(_));
                    size *= size;
                    false
                }
            };
            whole.size += size;
            whole.linear += if is_linear { size } else { 0 };
        }
        whole
    }

    pub(in crate::search) fn is_linear(&self) -> bool {
        self.is_exact && self.linear as f64 >= LINEAR_SHARE * self.size as f64
    }
}

impl Shared<'_, '_> {
    /// Whether the linked HiGHS may search.
    pub(in crate::search) fn has_mip(&self) -> bool {
        let search = &self.search;
        let is_linked = cfg!(feature = "highs") && search.engine.is_incremental();
        is_linked && search.presolves && search.passes.is_on(Pass::Mip)
    }

    /// Whether it is to lead: the problem is linear, and its clauses are many times its rows.
    pub(in crate::search) fn suits_mip(&self) -> bool {
        let formula = self.formula();
        self.has_mip()
            && self.linearity.is_linear()
            && formula.loading() > FIRST_TURN
            && formula.literals >= LITERALS_PER_COEFFICIENT * self.linearity.size
    }
}
