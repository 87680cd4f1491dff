//! Implied clauses for a sum that has adders: the same sum, in units of many values.
//!
//! Adders pass on no bound until most digits are known. A tree over the addends, each rounded down,
//! passes it on at once, though it is off by up to a unit for each addend.

use super::addend::{Extent, Source, Sum};
use super::directions::Directions;
use super::tree;
use crate::base::diagnostic::Result;
use crate::base::domain::{Int, floor_div};
use crate::encode::Encoder;
use crate::encode::unary::Unary;

impl Encoder<'_> {
    /// A number that is at most `sign` times the sum, or else more than `most`. `None` if one of
    /// about `size` clauses would say too little.
    pub(super) fn coarse(
        &mut self,
        sum: &Sum,
        sign: Int,
        most: Int,
        size: Int,
    ) -> Result<Option<Unary>> {
        let (low, high) = sum.bounds();
        let least = (sign * low).min(sign * high);
        let room = (most - least).min(high - low);
        if room <= 0 {
            return Ok(None);
        }
        let extents = |unit: Int| {
            let rounded = sum.addends.iter().map(|addend| {
                let max = addend.extent.span().min(room + unit) / unit;
                Extent {
                    min: 0,
                    max,
                    size: addend.extent.size.min(max + 1),
                    step: 1,
                }
            });
            Vec::from_iter(rounded.filter(|extent| extent.max > 0))
        };
        // The rounding may take at most half of the room, and of what the sum has above it.
        let most_unit = room.min(high - low - room).max(room / 4) / sum.addends.len().max(1) as Int;
        let mut units =
            std::iter::successors(Some(room / 1024 + 1), |unit| Some(unit + unit / 4 + 1))
                .take_while(|&unit| unit <= most_unit);
        let Some(unit) =
            units.find(|&unit| tree::estimate(&extents(unit), (0, room / unit + 1)).1 <= size)
        else {
            return Ok(None);
        };
        let top = room / unit + 1;
        let mut addends = Vec::new();
        for addend in &sum.addends {
            let own = match addend.source {
                Source::Multiple(coefficient, var) if addend.wide => {
                    self.least_in_block(sign * coefficient, var)
                }
                _ => self.addend_unary(addend, Directions::BOTH)?.scaled(sign),
            };
            let own = own.mapped(|value| floor_div(value - own.min(), unit).min(top));
            addends.extend((own.len() > 1).then_some(own));
        }
        let window = (0, addends.iter().map(Unary::max).sum::<Int>().min(top));
        let total = self.subsum(&addends, window, Directions::UP);
        Ok(Some(total.mapped(|units| least + units * unit)))
    }
}
