//! Numbers that a test or an index chooses.

use super::{Builder, Conditions, Prop};
use crate::base::diagnostic::Result;
use crate::base::domain::Domain;
use crate::csp::{Expr, Function};
use crate::model::Comparison;

impl Builder {
    /// `a` if the test holds, and otherwise `b`.
    pub(crate) fn choose(&mut self, test: Prop, a: &Expr, b: &Expr) -> Result<Expr> {
        match test {
            Prop::TRUE => return Ok(a.clone()),
            Prop::FALSE => return Ok(b.clone()),
            _ if a == b => return Ok(a.clone()),
            _ => {}
        }
        if a.addends == b.addends {
            let indicator = self.indicator(test);
            return self.combine([(1, b), (a.offset - b.offset, &indicator)]);
        }
        let values = self.values(a).union(&self.values(b));
        // Such as an optional task's load: one gate says whether the result differs from `b`.
        if let Some(usual) = b.constant().filter(|_| values.size() == 2) {
            let other = values.min() + values.max() - usual;
            let differs = self.member(a, &Domain::single(other))?;
            let differs = self.and([test, differs]);
            let indicator = self.indicator(differs);
            return self.combine([(1, b), (other - usual, &indicator)]);
        }
        let result = Expr::from(self.helper(values));
        for (case, branch) in [(test, a), (!test, b)] {
            let equal = self.compare(Comparison::Eq, &result, branch)?;
            self.assert_any([!case, equal]);
        }
        Ok(result)
    }

    pub(crate) fn element(
        &mut self,
        index: &Expr,
        items: &[Expr],
        conditions: &mut Conditions,
    ) -> Result<Expr> {
        let positions = Domain::positions(items.len());
        let within = self.member(index, &positions)?;
        conditions.push(within);
        let positions = positions.intersection(&self.values(index));
        if positions.size() <= 1 {
            return Ok(items
                .get(positions.min() as usize)
                .cloned()
                .unwrap_or_default());
        }
        let index = if within == Prop::TRUE {
            self.name(index)
        } else {
            let safe = Expr::from(self.helper(positions.clone()));
            let same = self.compare(Comparison::Eq, &safe, index)?;
            let first = self.member(&safe, &Domain::single(positions.min()))?;
            self.assert_any([!within, same]);
            self.assert_any([within, first]);
            self.name(&safe)
        };
        let items = items.iter().map(|item| self.name(item)).collect();
        Ok(self.define(Function::Element { index, items }))
    }
}
