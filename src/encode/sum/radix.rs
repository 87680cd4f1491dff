//! A sum in a mixed radix: column by column, each a tree of small digits with a carry.
//!
//! A constant is added that makes the bound a round number, so an inequality looks at the top
//! column alone: a polynomial watchdog (Bailleux, Boufkhad and Roussel, 2009). A column is
//! quadratic in the addends and the radix, and propagation finds every conflict.

use super::addend::{Extent, Options, Source, Sum};
use super::directions::Directions;
use super::tree;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::Relation;
use crate::encode::Encoder;
use crate::encode::notes::Part;
use crate::encode::unary::Unary;
use crate::ground::Lit;
use crate::tuning::{MAX_RADIX_COLUMNS, MAX_RADIX_VALUES, SPARSE_ADDENDS};

#[derive(Clone, Copy)]
pub(in crate::encode) struct Radix {
    base: Int,
    columns: u32,
    /// About how many clauses it takes.
    pub(in crate::encode) cost: Int,
}

/// The fewest columns that keep the size within the limit.
pub(in crate::encode) fn within(
    sum: &Sum,
    relation: Relation,
    exact: bool,
    limit: Int,
) -> Option<Radix> {
    let total = |of: fn(&Extent) -> Int| sum.addends.iter().map(|own| of(&own.extent)).sum::<Int>();
    let is_sparse = || total(|own| own.span() / own.step) / SPARSE_ADDENDS > total(|own| own.size);
    if relation == Relation::Ne || sum.has_wide_addend() || relation == Relation::Eq && is_sparse()
    {
        return None;
    }
    if sum
        .addends
        .iter()
        .filter(|addend| addend.extent.size > MAX_RADIX_VALUES)
        .nth(1)
        .is_some()
    {
        return None;
    }
    let largest = typical_span(sum)?;
    let mut radices = (2..=MAX_RADIX_COLUMNS).filter_map(|columns| {
        let base = (2..=64).find(|base: &Int| base.pow(columns) > largest)?;
        Some(Radix::new(
            sum,
            base,
            columns,
            exact || relation == Relation::Eq,
        ))
    });
    radices.find(|radix| radix.cost <= limit)
}

/// The radix that takes the fewest clauses, however many columns it has.
pub(in crate::encode) fn smallest(sum: &Sum, relation: Relation, exact: bool) -> Radix {
    let largest = typical_span(sum).unwrap_or(1);
    let with_base = |base: Int| {
        let columns = (largest.ilog(base) + 1).max(2);
        Radix::new(sum, base, columns, exact || relation == Relation::Eq)
    };
    let others = (3..=8).map(with_base);
    others.fold(
        with_base(2),
        |best, own| if own.cost < best.cost { own } else { best },
    )
}

/// That of the second largest addend: one may be larger than the others, as the total in an equation is.
fn typical_span(sum: &Sum) -> Option<Int> {
    let mut spans = Vec::from_iter(sum.addends.iter().map(|addend| addend.extent.span()));
    spans.sort_unstable();
    spans.into_iter().nth_back(1)
}

impl Radix {
    fn new(sum: &Sum, base: Int, columns: u32, both_directions: bool) -> Self {
        Self {
            base,
            columns,
            cost: cost(sum, base, columns).saturating_mul(1 + Int::from(both_directions)),
        }
    }
}

fn cost(sum: &Sum, base: Int, columns: u32) -> Int {
    let (mut carry, mut clauses): (Int, Int) = (0, 0);
    for column in 0..columns {
        let digit = |extent: Extent| {
            let max = (extent.span() / base.pow(column)).min(if column + 1 < columns {
                base - 1
            } else {
                Int::MAX
            });
            Extent {
                min: 0,
                max,
                size: extent.size.min(max + 1),
                step: 1,
            }
        };
        let mut digits: Vec<Extent> = sum
            .extents()
            .into_iter()
            .map(digit)
            .filter(|digit| digit.max > 0)
            .collect();
        digits.push(Extent {
            min: 0,
            max: carry,
            size: carry + 1,
            step: 1,
        });
        let max = digits.iter().map(|digit| digit.max).sum();
        clauses = clauses.saturating_add(tree::estimate(&digits, (0, max)).1);
        clauses = sum.addends.iter().fold(clauses, |clauses, addend| {
            clauses.saturating_add(addend.extent.size)
        });
        carry = max / base + 1;
    }
    clauses
}

/// A sum in a mixed radix whose tare is left open, so that a few literals set any bound (Paxian,
/// Reimer and Becker, 2018).
pub(in crate::encode) struct Watchdog {
    least: Int,
    base: Int,
    /// The digit that each lower column adds.
    tares: Vec<Unary>,
    top: Unary,
}

impl Watchdog {
    pub(super) fn at_most(&self, bound: Int) -> impl Iterator<Item = Lit> + '_ {
        let room = bound - self.least;
        let round = self.base.pow(self.tares.len() as u32);
        let tare = round - 1 - room.rem_euclid(round);
        let digit = move |column: u32| (tare / self.base.pow(column) % self.base) as usize;
        let tares = (0..)
            .zip(&self.tares)
            .map(move |(column, own)| own.at_least(digit(column)));
        tares.chain([!self
            .top
            .at_least(self.top.rank_above(room.div_euclid(round)))])
    }
}

impl Encoder<'_> {
    /// For the bounds up to `most`.
    pub(super) fn watchdog(&mut self, sum: &Sum, most: Int, radix: Radix) -> Result<Watchdog> {
        let (Radix { base, columns, .. }, least) = (radix, sum.bounds().0);
        let addends = self.all_options(sum)?;
        let round = base.pow(columns - 1);
        // Past this, the exact total no longer matters.
        let past = ((most - least).max(0) / round + 1) * round;
        let mut top = Unary::constant(0);
        let mut tares = Vec::new();
        for column in 0..columns {
            let digits = self.column(&addends, radix, column, Directions::UP);
            let mut parts = vec![top.mapped(|value| value / base)];
            if column + 1 < columns {
                tares.push(self.fresh_unary((0..base).collect(), || vec![Part::Unnamed]));
                parts.extend(tares.last().cloned());
            }
            let cap = past / base.pow(column);
            let window = |parts: &[Unary]| (0, parts.iter().map(Unary::max).sum::<Int>().min(cap));
            let own = self.subsum(&digits, window(&digits), Directions::UP);
            let parts = [own, self.subsum(&parts, window(&parts), Directions::UP)];
            top = self.subsum(&parts, window(&parts), Directions::UP);
        }
        Ok(Watchdog {
            least,
            base,
            tares,
            top,
        })
    }

    fn all_options(&mut self, sum: &Sum) -> Result<Vec<Options>> {
        let each = sum.addends.iter();
        each.map(|addend| self.options(&addend.source, addend.extent.min))
            .collect()
    }

    /// Each addend's digit in the column. The top one takes all that is left.
    fn column(
        &mut self,
        addends: &[Options],
        radix: Radix,
        column: u32,
        directions: Directions,
    ) -> Vec<Unary> {
        let unit = radix.base.pow(column);
        let base = if column + 1 == radix.columns {
            Int::MAX
        } else {
            radix.base
        };
        let mut digits = Vec::new();
        for options in addends {
            let own = options
                .iter()
                .map(|&(lit, weight)| (lit, weight / unit % base));
            digits
                .push(self.options_unary(own.filter(|option| option.1 > 0).collect(), directions));
        }
        digits.retain(|digit| digit.len() > 1);
        digits
    }

    pub(super) fn radix(
        &mut self,
        unless: Lit,
        sum: &Sum,
        relation: Relation,
        bound: Int,
    ) -> Result<()> {
        let radix = self.plan.radix_for(sum, relation);
        let Radix { base, columns, .. } = radix;
        let directions = Directions::of(relation);
        let addends = self.all_options(sum)?;
        let room = bound - sum.bounds().0;
        let round = base.pow(columns - 1);
        // With the tare, the bound's lower digits are all the greatest one.
        let tare = round - 1 - room.rem_euclid(round);
        let mut carry = Unary::constant(0);
        for column in 0..columns {
            let unit = base.pow(column);
            let top = column + 1 == columns;
            let digits = self.column(&addends, radix, column, directions);
            let max = digits.iter().map(Unary::max).sum::<Int>();
            if top {
                let bound = room.div_euclid(round);
                let window = (
                    (bound - 1 - carry.max()).clamp(0, max),
                    (bound + 1 - carry.min()).clamp(0, max),
                );
                let total = self.subsum(&digits, window, directions);
                self.on_order(unless, &[carry, total], relation, bound);
                break;
            }
            // Past the room, the exact total no longer matters.
            let cap = ((room + tare).max(0) / (unit * base) + 1) * base;
            let own = self.subsum(&digits, (0, max.min(cap)), directions);
            let window = (0, (own.max() + carry.max()).min(cap));
            let total = self
                .subsum(&[own, carry], window, directions)
                .mapped(|value| value + tare / unit % base);
            if relation == Relation::Eq {
                for rank in (0..total.len()).filter(|&rank| total.value(rank) % base != base - 1) {
                    self.emit([unless, !total.at_least(rank), total.at_least(rank + 1)]);
                }
            }
            carry = total.mapped(|value| value / base);
        }
        Ok(())
    }

    /// An addend's values above its least one.
    fn options(&mut self, source: &Source, least: Int) -> Result<Options> {
        Ok(match source {
            Source::Group(group) => self.group_options(group),
            &Source::Multiple(coefficient, var) => {
                let values = self.one_hot(var)?;
                values
                    .iter()
                    .map(|(value, lit)| (lit, coefficient * value - least))
                    .filter(|option| option.1 > 0)
                    .collect()
            }
        })
    }
}
