//! Replaces a variable that an equation makes a view of another.

use super::{Outcome, Presolver};
use crate::base::domain::Int;
use crate::base::passes::Pass;
use crate::csp::{
    Body, Csp, Expr, Folded, Function, IntVar, Linear, Literal, Relation, View, merge_addends,
};

/// Substitution multiplies an addend's reach by at most twice the new variable's magnitude. With
/// these two limits, every sum stays within [`crate::base::domain::MAX_MAGNITUDE`].
const MAX_REACH: Int = 1 << 80;
const MAX_KEPT_MAGNITUDE: Int = 1 << 36;

/// Whether the problem's numbers are small enough for substitution.
pub(super) fn has_room(csp: &Csp) -> bool {
    let reach = |addends: &[(Int, IntVar)]| {
        addends
            .iter()
            .map(|&(c, var)| c.abs() * csp.domain(var).magnitude())
            .sum::<Int>()
    };
    let view_reach = |view: &View| reach(&[(view.scale, view.var)]) + view.offset.abs();
    let of_literal = |literal: &Literal| match literal {
        Literal::Member(..) => 0,
        Literal::Linear(linear) => reach(&linear.addends),
        Literal::Table { args, .. } | Literal::AllDifferent { args, .. } => {
            args.iter().map(view_reach).max().unwrap_or(0)
        }
    };
    let fits = |body: &Body| match body {
        Body::Clause(literals) => literals
            .iter()
            .all(|literal| of_literal(literal) <= MAX_REACH),
        Body::Definition(_, function) => match &**function {
            Function::Indicator(literal) => of_literal(literal) <= MAX_REACH,
            Function::Product(a, b) => view_reach(a) * view_reach(b) <= MAX_REACH,
            Function::Abs(a) => view_reach(a) <= MAX_REACH,
            Function::Max(items) | Function::Element { items, .. } => {
                items.iter().all(|item| view_reach(item) <= MAX_REACH)
            }
        },
        Body::Global(guarded) => {
            let mut most = guarded.unless.iter().map(of_literal).max().unwrap_or(0);
            let operand = |expr: &Expr| most = most.max(reach(&expr.addends) + expr.offset.abs());
            guarded.global.for_each_operand(operand);
            most <= MAX_REACH
        }
    };
    csp.constraints
        .iter()
        .all(|constraint| fits(&constraint.body))
        && csp
            .objectives()
            .all(|objective| reach(&objective.addends) <= MAX_REACH)
}

impl Presolver<'_> {
    /// Returns whether the constraint was an equation that is now built into the problem.
    pub(super) fn substitute(&mut self, linear: &Linear) -> Outcome<bool> {
        let (Relation::Eq, &[first, second], true) =
            (linear.relation, &linear.addends[..], self.may_substitute)
        else {
            return Ok(false);
        };
        // Helpers come after the declared variables, so the later one goes where it can.
        let ((sign, gone), (coefficient, kept)) = if second.0.abs() == 1 {
            (second, first)
        } else {
            (first, second)
        };
        let varies = |var| self.store.csp.domain(var).fixed().is_none();
        if sign.abs() != 1 || self.store.csp.domain(kept).magnitude() > MAX_KEPT_MAGNITUDE {
            return Ok(false);
        }
        let view = View {
            var: kept,
            scale: -sign * coefficient,
            offset: sign * linear.bound,
        };
        if !varies(gone) || !varies(kept) {
            return Ok(false);
        }
        self.restrict(view, &self.store.csp.domain(gone).clone())?;
        if self.store.csp.fixed(view).is_some() {
            return Ok(false);
        }
        self.wake(gone);
        self.passes.fire(Pass::Substitution);
        self.replacements[gone.index()] = Some(view);
        let mut moved = std::mem::take(&mut self.watchers[gone.index()]);
        let watchers = &mut self.watchers[kept.index()];
        if moved.len() > watchers.len() {
            std::mem::swap(&mut moved, watchers);
        }
        watchers.append(&mut moved);
        Ok(true)
    }

    /// The view over a variable that is still there.
    pub(super) fn resolve(&mut self, view: View) -> View {
        let through = |outer: View, inner: View| View {
            var: inner.var,
            scale: outer.scale * inner.scale,
            offset: outer.apply(inner.offset),
        };
        let mut view = view;
        while let Some(mut next) = self.replacements[view.var.index()] {
            // Halving the path keeps long chains of equations cheap.
            if let Some(further) = self.replacements[next.var.index()] {
                next = through(next, further);
                self.replacements[view.var.index()] = Some(next);
            }
            view = through(view, next);
        }
        view
    }

    pub(super) fn resolve_all(&mut self, views: &mut [View]) {
        views
            .iter_mut()
            .for_each(|view| *view = self.resolve(*view));
    }

    /// Rewrites the addends, and returns the constant that this splits off.
    pub(super) fn resolve_addends(&mut self, addends: &mut [(Int, IntVar)]) -> Int {
        let rewrite = |addend: &mut (Int, IntVar)| {
            let view = self.resolve(View {
                var: addend.1,
                scale: addend.0,
                offset: 0,
            });
            *addend = (view.scale, view.var);
            view.offset
        };
        addends.iter_mut().map(rewrite).sum()
    }

    pub(super) fn substituted(&mut self, mut literal: Literal) -> Folded {
        let mut stale = false;
        literal.for_each_var(|var| stale |= self.replacements[var.index()].is_some());
        match &mut literal {
            _ if !stale => {}
            Literal::Member(var, values) => {
                return Folded::Open(Literal::member(self.resolve((*var).into()), values));
            }
            Literal::Linear(linear) => {
                let constant = self.resolve_addends(&mut linear.addends);
                return Literal::linear(
                    std::mem::take(&mut linear.addends),
                    linear.relation,
                    linear.bound - constant,
                );
            }
            Literal::Table { args, .. } | Literal::AllDifferent { args, .. } => {
                self.resolve_all(args)
            }
        }
        Folded::Open(literal)
    }

    /// Brings the declared variables and the objective up to date.
    pub(super) fn substitute_in_results(&mut self) {
        let mut declared = std::mem::take(&mut self.store.csp.declared);
        self.resolve_all(&mut declared);
        self.store.csp.declared = declared;
        let mut deferred = std::mem::take(&mut self.store.csp.deferred);
        deferred
            .values_mut()
            .for_each(|sum| *sum = self.current(sum));
        self.store.csp.deferred = deferred;
        let mut first = self.store.csp.objective.take();
        let mut further = std::mem::take(&mut self.store.csp.tie_breakers);
        for objective in first.iter_mut().chain(&mut further) {
            objective.offset += self.resolve_addends(&mut objective.addends);
            merge_addends(&mut objective.addends);
        }
        (self.store.csp.objective, self.store.csp.tie_breakers) = (first, further);
    }
}
