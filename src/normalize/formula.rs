//! Formulas as props.

use super::Normalizer;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, INFINITY};
use crate::csp::{Conditions, Expr, Folded, IntVar, Literal, Prop};
use crate::globals;
use crate::model::global::Global;
use crate::model::{Comparison, Formula, FormulaId, Operands, Term, TermId};

impl Normalizer<'_> {
    /// Adds the constraint that the formula holds.
    pub(super) fn require(&mut self, id: FormulaId) -> Result<()> {
        if std::mem::replace(&mut self.required[id.index()], true) {
            return Ok(());
        }
        if let Formula::And(parts) = self.model.formula(id) {
            return parts.iter().try_for_each(|&part| self.require(part));
        }
        if self.require_remainder(id)? {
            return Ok(());
        }
        let holds = self.formula(id)?;
        self.build.assert(holds);
        Ok(())
    }

    pub(super) fn formula(&mut self, id: FormulaId) -> Result<Prop> {
        if let Some(prop) = self.formulas[id.index()] {
            return Ok(prop);
        }
        let mut conditions = Conditions::new();
        let mut prop = match self.tabulator.formula(self.model, id, &mut self.build) {
            Some(table) => table,
            None => self.if_defined(id, &mut conditions)?,
        };
        if !conditions.is_empty() {
            prop = self.build.and(conditions.into_iter().chain([prop]));
        }
        self.formulas[id.index()] = Some(prop);
        Ok(prop)
    }

    fn formulas(&mut self, ids: &[FormulaId]) -> Result<Vec<Prop>> {
        ids.iter().map(|&id| self.formula(id)).collect()
    }

    /// The formula's meaning where the conditions, to which it adds those of its terms, hold.
    fn if_defined(&mut self, id: FormulaId, conditions: &mut Conditions) -> Result<Prop> {
        match self.model.formula(id) {
            &Formula::Constant(truth) => Ok(Prop::TRUE.signed(truth)),
            Formula::Variable(var) => Ok(self.build.equals(IntVar::new(var.index()).into(), 1)),
            &Formula::Not(inner) => Ok(!self.formula(inner)?),
            Formula::And(parts) => self.formulas(parts).map(|parts| self.build.and(parts)),
            Formula::Or(parts) => self.formulas(parts).map(|parts| self.build.or(parts)),
            &Formula::Iff(a, b) => {
                let (a, b) = (self.formula(a)?, self.formula(b)?);
                Ok(self.build.iff(a, b))
            }
            &Formula::Compare(op, a, b) => self.comparison(op, a, b, conditions),
            Formula::Member(term, values) => self.membership(*term, values, conditions),
            Formula::Table(table, args) => {
                let args = self.operands(args, conditions)?;
                let table = Literal::Table {
                    table: *table,
                    args: self.build.names(&args),
                    positive: true,
                };
                Ok(self.build.atom(Folded::Open(table)))
            }
            Formula::Global(global) => self.global(global, conditions),
        }
    }

    fn global(&mut self, global: &Global<TermId>, conditions: &mut Conditions) -> Result<Prop> {
        let mut terms = Vec::new();
        global.for_each_operand(|&term| terms.push(term));
        let mut operands = self.operands(&terms, conditions)?.into_iter();
        let global: Global<Expr> = global.map(&mut |_| operands.next().unwrap_or_default());
        globals::state(global, &mut self.build)
    }

    fn membership(
        &mut self,
        term: TermId,
        values: &Domain,
        conditions: &mut Conditions,
    ) -> Result<Prop> {
        let ends = values
            .ranges()
            .iter()
            .flat_map(|range| [range.0.abs(), range.1.abs()]);
        let cap = ends.filter(|&end| end < INFINITY).max().unwrap_or(0);
        let expr = self.saturated(term, cap, conditions)?;
        self.build.member(&expr, values)
    }

    fn comparison(
        &mut self,
        op: Comparison,
        a: TermId,
        b: TermId,
        conditions: &mut Conditions,
    ) -> Result<Prop> {
        // An absolute value against a constant, and a product against 0, need no helper.
        for (op, term, other) in [(op, a, b), (op.mirrored(), b, a)] {
            match (self.model.term(term), self.model.term(other)) {
                (&Term::Abs(inner), &Term::Constant(bound)) => {
                    let sizes = op.with_any(&Domain::single(bound));
                    let sizes = sizes.intersection(&Domain::at_least(0));
                    return self.membership(
                        inner,
                        &sizes.union(&sizes.preimage(-1, 0)),
                        conditions,
                    );
                }
                (&Term::Product(x, y), Term::Constant(0)) => {
                    let (x, y) = (
                        self.saturated(x, 0, conditions)?,
                        self.saturated(y, 0, conditions)?,
                    );
                    return self.build.sign_of_product(op, &x, &y);
                }
                _ => {}
            }
        }
        if self.may_saturate(a) || self.may_saturate(b) {
            let difference = self.saturated_sum(&[(1, a), (-1, b)], 0, conditions)?;
            return self.build.compare(op, &difference, &0.into());
        }
        let (a, b) = self.pair(a, b, conditions)?;
        match op {
            Comparison::Ne => self.build.differ(&a, &b),
            _ => self.build.compare(op, &a, &b),
        }
    }
}
