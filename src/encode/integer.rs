//! Integers as literals, made on first use: order literals "x ≥ v" and value literals "x = v".
//!
//! A wide variable has neither; its tests are gates over its digits. Nothing here ties one
//! literal to another: `tie` does that afterwards, when it is known which were used.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::digits::Digits;
use super::notes::Quantity;
use super::one_hot::{OneHot, rank_of};
use super::unary::Unary;
use super::{Encoder, Target};
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Csp, IntVar, View};
use crate::ground::Lit;
use crate::tuning::FEW_VALUES;

/// The literals of one kind, one for each value; `None` where none was asked for.
pub(super) type Slots = Vec<Option<Lit>>;

/// The kind of literal that a variable has all of, and to which its others are tied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Primary {
    Order,
    Values,
    Digits,
}

/// What has been tied already.
#[derive(Clone, Copy)]
pub(super) struct Tied {
    pub(super) primary: Primary,
    /// Literals over later Boolean variables than this are yet to be tied.
    pub(super) variables: u32,
    pub(super) digits: bool,
}

#[derive(Default)]
pub(super) struct Integer {
    /// Empty until the variable is listed.
    pub(super) values: Arc<[Int]>,
    pub(super) at_least: Slots,
    pub(super) equal: Slots,
    /// All of `at_least`, once a constraint has used it whole.
    pub(super) ladder: Option<Arc<[Lit]>>,
    /// All of `equal`, likewise.
    pub(super) one_hot: Option<Arc<[Lit]>>,
    pub(super) digits: Option<Arc<Digits>>,
    /// The order literals of the number that the top digits spell.
    pub(super) blocks: Option<Arc<[Lit]>>,
    pub(super) tied: Option<Tied>,
}

impl Integer {
    /// Literals that it has already, which all hold just when it has this value of its domain.
    pub(super) fn spell(&self, value: Int) -> Option<SmallVec<[Lit; 2]>> {
        let rank = rank_of(&self.values, value);
        if let Some(lit) = rank.and_then(|rank| self.equal[rank]) {
            return Some(smallvec![lit]);
        }
        if let Some((ladder, rank)) = self.ladder.as_ref().zip(rank) {
            let above = ladder.get(rank + 1).copied().unwrap_or(Lit::FALSE);
            return Some(smallvec![ladder[rank], !above]);
        }
        Some(self.digits.as_ref()?.spell(value).collect())
    }

    /// As [`super::Live::lowering`].
    pub(super) fn lowering(&self, view: View, least: Int) -> Vec<(Int, Lit)> {
        let values = self.values.iter().map(|&own| view.apply(own));
        let rises = view.scale > 0;
        let mut lits = match (&self.one_hot, &self.ladder, &self.digits) {
            (Some(lits), ..) => Vec::from_iter(values.zip(lits.iter().copied())),
            (_, Some(ladder), _) if rises => {
                values.zip(ladder[1..].iter().map(|&lit| !lit)).collect()
            }
            (_, Some(ladder), _) => values.zip(ladder.iter().copied()).skip(1).collect(),
            (.., Some(digits)) => {
                return digits
                    .bits
                    .iter()
                    .rev()
                    .map(|bit| (least, bit.signed(!rises)))
                    .collect();
            }
            _ => Vec::new(),
        };
        if !rises {
            lits.reverse();
        }
        lits
    }
}

pub(super) struct Integers<'c> {
    used: Vec<Option<Box<Integer>>>,
    /// A variable with two values is one literal, true for the greater.
    booleans: Vec<Option<Lit>>,
    lists: FxHashMap<&'c Domain, Arc<[Int]>>,
    /// After the first formula: the variables that may have new literals.
    pub(super) touched: Option<Vec<IntVar>>,
}

impl Integers<'_> {
    pub(super) fn new(csp: &Csp) -> Self {
        let count = csp.variables.len();
        Self {
            used: (0..count).map(|_| None).collect(),
            booleans: vec![None; count],
            lists: FxHashMap::default(),
            touched: None,
        }
    }

    pub(super) fn touch(&mut self, var: IntVar) -> &mut Integer {
        if let Some(touched) = self
            .touched
            .as_mut()
            .filter(|touched| touched.last() != Some(&var))
        {
            touched.push(var);
        }
        self.used[var.index()].get_or_insert_default()
    }

    pub(super) fn get(&self, var: IntVar) -> Option<&Integer> {
        self.used[var.index()].as_deref()
    }

    pub(super) fn has_literals(&self, var: IntVar) -> bool {
        self.booleans[var.index()].is_some()
            || self.get(var).is_some_and(|integer| integer.tied.is_some())
    }

    pub(super) fn boolean(&mut self, var: IntVar) -> &mut Option<Lit> {
        &mut self.booleans[var.index()]
    }
}

impl Encoder<'_> {
    pub(super) fn size(&self, var: IntVar) -> Int {
        self.csp.domain(var).size()
    }

    pub(super) fn is_wide(&self, var: IntVar) -> bool {
        self.plan.usage(var).wide
    }

    /// A new literal that makes the variable greater. clasp tries false first, and CaDiCaL true.
    pub(super) fn rising(&mut self, var: IntVar) -> Lit {
        let lit = self.program.new_variable();
        lit.signed(self.settings.target == Target::Asp && self.plan.usage(var).starts_low)
    }

    /// The literal of a variable with two values.
    pub(super) fn boolean(&mut self, var: IntVar) -> Lit {
        *self
            .integers
            .boolean(var)
            .get_or_insert_with(|| self.program.new_variable())
    }

    /// The variable's values, for which it now has room for literals. It is not wide.
    pub(super) fn list(&mut self, var: IntVar) -> Result<&mut Integer> {
        if self.integers.touch(var).values.is_empty() {
            let domain = self.csp.domain(var);
            self.reserve(domain.size().saturating_mul(3))?;
            let values = self
                .integers
                .lists
                .entry(domain)
                .or_insert_with(|| domain.values().collect())
                .clone();
            let mut at_least = vec![None; values.len()];
            let mut equal = at_least.clone();
            at_least[0] = Some(Lit::TRUE);
            if let 1 | 2 = values.len() {
                let top = if values.len() == 2 {
                    self.boolean(var)
                } else {
                    Lit::TRUE
                };
                equal[0] = Some(!top);
                (at_least[values.len() - 1], equal[values.len() - 1]) = (Some(top), Some(top));
            }
            let integer = self.integers.touch(var);
            (integer.values, integer.at_least, integer.equal) = (values, at_least, equal);
        }
        Ok(self.integers.touch(var))
    }

    /// "The variable is at least its value of this rank", for a listed variable.
    fn order_slot(&mut self, var: IntVar, rank: usize) -> Lit {
        let integer = self.integers.touch(var);
        match integer.at_least.get(rank) {
            None => Lit::FALSE,
            Some(&Some(lit)) => lit,
            // At the ends of the domain, an order literal is a value literal too.
            Some(None) if rank == 1 => !self.value_slot(var, 0),
            Some(None) if rank == integer.values.len() - 1 => self.value_slot(var, rank),
            Some(None) => {
                let lit = self.rising(var);
                *self.integers.touch(var).at_least[rank].insert(lit)
            }
        }
    }

    fn value_slot(&mut self, var: IntVar, rank: usize) -> Lit {
        let integer = self.integers.touch(var);
        *integer.equal[rank].get_or_insert_with(|| {
            let last = integer.values.len() - 1;
            let lit = self.program.new_variable();
            if rank == 0 {
                integer.at_least[1] = Some(!lit);
            } else if rank == last {
                integer.at_least[last] = Some(lit);
            }
            lit
        })
    }

    /// All the order literals of a variable that is not wide.
    pub(super) fn unary(&mut self, var: IntVar) -> Result<Unary> {
        let integer = self.list(var)?;
        let values = integer.values.clone();
        let ladder = match integer.ladder.clone() {
            Some(ladder) => ladder,
            None => {
                // CaDiCaL first sets the highest variable true. Numbered from the top down, that is
                // "at most a low value", which settles the integer and does not just trim its domain.
                let ranks = (0..values.len()).rev();
                let falling: Vec<Lit> = ranks.map(|rank| self.order_slot(var, rank)).collect();
                falling.into_iter().rev().collect()
            }
        };
        self.integers.touch(var).ladder = Some(ladder.clone());
        Ok(Unary::new(values, ladder).named(Quantity::Variable(var)))
    }

    /// All the values and value literals of a variable that is not wide.
    pub(super) fn one_hot(&mut self, var: IntVar) -> Result<OneHot> {
        let integer = self.list(var)?;
        let values = integer.values.clone();
        let lits = match integer.one_hot.clone() {
            Some(lits) => lits,
            None => (0..values.len())
                .map(|rank| self.value_slot(var, rank))
                .collect(),
        };
        self.integers.touch(var).one_hot = Some(lits.clone());
        Ok(OneHot { values, lits })
    }

    /// The same for any variable: those of a wide one are gates over its digits.
    pub(super) fn value_literals(&mut self, var: IntVar) -> Result<OneHot> {
        if !self.is_wide(var) {
            return self.one_hot(var);
        }
        let digits = self.digits(var);
        self.reserve_clauses(self.size(var).saturating_mul(digits.bits.len() as Int))?;
        let values: Arc<[Int]> = self.csp.domain(var).values().collect();
        let lits = values.iter().map(|&own| self.digits_equal(&digits, own));
        let lits = lits.collect();
        Ok(OneHot { values, lits })
    }

    pub(super) fn at_least(&mut self, var: IntVar, value: Int) -> Result<Lit> {
        let domain = self.csp.domain(var);
        Ok(match domain.next_from(value) {
            None => Lit::FALSE,
            Some(value) if value == domain.min() => Lit::TRUE,
            Some(value) if self.is_wide(var) => {
                let digits = self.digits(var);
                self.digits_at_least(&digits, value)
            }
            Some(value) => {
                let rank = self
                    .list(var)?
                    .values
                    .partition_point(|&other| other < value);
                self.order_slot(var, rank)
            }
        })
    }

    pub(super) fn equals(&mut self, var: IntVar, value: Int) -> Result<Lit> {
        if !self.is_wide(var) {
            let rank = rank_of(&self.list(var)?.values, value);
            return Ok(rank.map_or(Lit::FALSE, |rank| self.value_slot(var, rank)));
        }
        if !self.csp.domain(var).contains(value) {
            return Ok(Lit::FALSE);
        }
        let digits = self.digits(var);
        Ok(self.digits_equal(&digits, value))
    }

    pub(super) fn view_equals(&mut self, view: View, value: Int) -> Result<Lit> {
        view.invert(value)
            .map_or(Ok(Lit::FALSE), |value| self.equals(view.var, value))
    }

    pub(super) fn view_at_least(&mut self, view: View, value: Int) -> Result<Lit> {
        let values = Domain::at_least(value).preimage(view.scale, view.offset);
        match view.scale {
            1.. => self.at_least(view.var, values.min()),
            _ => Ok(!self.at_least(view.var, values.max() + 1)?),
        }
    }

    /// Adds literals of which one holds just when the variable takes one of the values.
    pub(super) fn member(
        &mut self,
        var: IntVar,
        values: &Domain,
        any: &mut Vec<Lit>,
    ) -> Result<()> {
        let domain = self.csp.domain(var);
        if domain.ranges().len() <= 2 && domain.size() == 2 {
            let low = values.contains(domain.min());
            let high = values.contains(domain.max());
            any.push(
                if low == high {
                    Lit::TRUE
                } else {
                    self.boolean(var)
                }
                .signed(high),
            );
            return Ok(());
        }
        // An element tests each value of its index, whose domain may have thousands of gaps.
        let others = values.complement();
        if let Some(value) = others.fixed().filter(|_| domain.fixed().is_none()) {
            any.push(!self.equals(var, value)?);
            return Ok(());
        }
        let inside = domain.intersection(values);
        let outside = domain.intersection(&others);
        let usage = self.plan.usage(var);
        let by_value = usage.by_value && !usage.wide;
        if inside.is_empty() || outside.is_empty() {
            any.push(Lit::constant(outside.is_empty()));
        } else if let Some(value) = outside.fixed() {
            any.push(!self.equals(var, value)?);
        } else if inside.max() < outside.min() && (usage.by_order || !by_value) {
            any.push(!self.at_least(var, outside.min())?);
        } else if outside.max() < inside.min() && (usage.by_order || !by_value) {
            any.push(self.at_least(var, inside.min())?);
        } else if inside.size() <= FEW_VALUES
            || (by_value && inside.size() <= FEW_VALUES * outside.size())
        {
            for value in inside.values() {
                any.push(self.equals(var, value)?);
            }
        } else if outside.size() <= FEW_VALUES || by_value {
            let excluded = outside
                .values()
                .map(|value| self.equals(var, value))
                .collect::<Result<Vec<_>>>()?;
            any.push(!self.or(excluded));
        } else {
            // The gaps between the excluded values, which may span gaps of the domain.
            for &(low, high) in outside.complement().ranges() {
                let ends = [self.at_least(var, low)?, !self.at_least(var, high + 1)?];
                any.push(self.and(ends));
            }
        }
        Ok(())
    }
}
