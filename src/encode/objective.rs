//! The objective as costs on literals.

use super::digits::Digits;
use super::notes::Meaning;
use super::sum::positive_terms;
use super::{Encoder, Target};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::Int;
use crate::csp::Expr;
use crate::ground::Lit;
use crate::model::Origin;
use crate::tuning::LEVEL_BITS;

impl Encoder<'_> {
    pub(super) fn minimize(&mut self) -> Result<()> {
        let (Some(cost), Target::Wcnf | Target::Opb | Target::Asp) =
            (self.plan.cost.clone(), self.settings.target)
        else {
            return Ok(());
        };
        let csp = self.csp;
        let further = csp
            .tie_breakers
            .iter()
            .rev()
            .map(|own| csp.inlined(&own.cost()));
        let costs = Vec::from_iter(further.chain([cost]));
        self.charged(Origin::Objective, |encoder| {
            costs.iter().try_for_each(|cost| encoder.outweigh(cost))
        })
    }

    /// Adds the cost above all levels so far.
    fn outweigh(&mut self, cost: &Expr) -> Result<()> {
        let costs = self.as_costs(cost)?.1.into_iter().flatten();
        let levels = self.levels(positive_terms(costs).1)?;
        self.program.minimize.extend(levels);
        Ok(())
    }

    fn levels(&mut self, costs: Vec<(Lit, Int)>) -> Result<Vec<Vec<(Lit, i64)>>> {
        let mut levels = if self.settings.target == Target::Asp
            && costs.iter().any(|cost| cost.1 >> LEVEL_BITS > 0)
        {
            let Digits { bits, .. } = self.add_up(&costs, 0);
            let level = |bits: &[Lit]| {
                bits.iter()
                    .copied()
                    .zip((0..LEVEL_BITS).map(|place| 1 << place))
                    .collect()
            };
            bits.chunks(LEVEL_BITS).map(level).collect()
        } else if costs.iter().map(|cost| cost.1).sum::<Int>() <= i64::MAX.into() {
            vec![
                costs
                    .into_iter()
                    .map(|(lit, cost)| (lit, cost as i64))
                    .collect::<Vec<_>>(),
            ]
        } else {
            return Err(Diagnostic::at(
                self.csp.span(self.origin),
                "the objective's range is too large for WCNF and OPB, whose weights total less than 2^63",
            )
            .hint("cspsolve and `csp2asp --format aspif` have no such limit"));
        };
        for level in &mut levels {
            level.retain(|cost| !cost.0.is_constant());
            if level.is_empty() {
                // Without a cost, a solver would not say that it has found an optimum.
                let never = self.fresh(|| Meaning::phrase("false"));
                self.emit([!never]);
                level.push((never, 1));
            }
        }
        Ok(levels)
    }
}
