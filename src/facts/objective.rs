//! An objective as sums over the variables that the facts have, each within gringo's numbers.

use super::atom::Addends;
use super::lower::{Lowering, MAX_ADDENDS};
use super::numbers::{MAX_NUMBER, fits, reach};
use super::split::Split;
use crate::base::diagnostic::Result;
use crate::base::domain::Domain;
use crate::csp::{Csp, Expr, Literal, Objective, Relation};
use crate::model::Origin;
use crate::tuning::LEVEL_BITS;

/// Weighs the addends of a total in its place, and says whether there were any.
pub(super) fn inline(csp: &mut Csp) -> bool {
    let Some(mut objective) = csp.objective.clone() else {
        return false;
    };
    let (addends, offset) = (objective.addends[..].into(), objective.offset);
    let Expr { addends, offset } = csp.inlined(&Expr { addends, offset });
    // Digits can reach three times as far as their variable.
    let is_small = reach(csp, addends.iter().copied()) < MAX_NUMBER / 4 - offset.abs();
    let gains = is_small && addends.len() > 1 && addends.len() <= MAX_ADDENDS;
    if gains {
        (objective.addends, objective.offset) = (addends.into_vec(), offset);
        csp.objective = Some(objective);
    }
    gains
}

impl Lowering {
    /// Sums of at least one addend and no offset, the one that matters most first.
    pub(super) fn levels(&mut self, objective: &Objective) -> Result<Vec<Objective>> {
        self.origin = Origin::Objective;
        let mut addends = self.expanded(&objective.addends);
        while addends.len() > MAX_ADDENDS {
            let short = self.shortened(&addends)?;
            addends = self.expanded(&short);
        }
        let mut offset = objective.offset;
        if !fits(&self.csp, &addends, offset) {
            addends.retain(|addend| self.csp.domain(addend.1).size() > 1);
            offset = 0;
        }
        if offset != 0 || addends.is_empty() {
            addends.push((1, self.sum(Vec::new(), offset)?));
        }
        let levels = match fits(&self.csp, &addends, 0) {
            true => vec![addends],
            false => self.by_digits(addends)?,
        };
        let level = |addends| Objective {
            sense: objective.sense,
            addends,
            offset: 0,
        };
        Ok(levels.into_iter().map(level).collect())
    }

    /// The binary digits of the sum less its least value, in runs.
    fn by_digits(&mut self, mut addends: Addends) -> Result<Vec<Addends>> {
        let (low, high) = self.csp.sum_bounds(&addends);
        let bits = self.places(&Domain::range(0, high - low), Split::Bits);
        addends.extend(bits.iter().map(|&(weight, bit)| (-weight, bit)));
        self.require([Literal::linear(addends, Relation::Eq, low)])?;
        let level =
            |run: &[(_, _)]| Vec::from_iter(run.iter().map(|&(w, bit)| (w / run[0].0, bit)));
        Ok(bits.chunks(LEVEL_BITS).rev().map(level).collect())
    }
}
