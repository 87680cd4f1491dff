//! Brings a global constraint up to date, and lets it narrow the domains where it must hold.

use super::{Outcome, Presolver};
use crate::csp::{Body, Expr, Guarded, merge_addends};
use crate::model::Operands;

impl Presolver<'_> {
    /// What is left of the constraint; `None` if one of its guards now holds.
    pub(super) fn global(&mut self, mut guarded: Box<Guarded>) -> Outcome<Option<Body>> {
        let Some(unless) = self.open_literals(std::mem::take(&mut guarded.unless)) else {
            return Ok(None);
        };
        guarded.unless = unless;
        guarded.global = guarded.global.map(&mut |operand| self.current(operand));
        if self.store.steps_left > 0 {
            self.store.narrow_by_global(&guarded)?;
        }
        Ok(Some(Body::Global(guarded)))
    }

    /// The expression over the variables that are still there, and still vary.
    pub(super) fn current(&mut self, expr: &Expr) -> Expr {
        let mut expr = expr.clone();
        expr.offset += self.resolve_addends(&mut expr.addends);
        if expr.addends.len() > 1 {
            let mut addends = expr.addends.into_vec();
            merge_addends(&mut addends);
            expr.addends = addends.into();
        }
        expr.addends.retain(|&mut (coefficient, var)| {
            let fixed = self.store.csp.domain(var).fixed();
            fixed
                .inspect(|value| expr.offset += coefficient * value)
                .is_none()
        });
        expr
    }
}
