//! A sum as a tree of subsums in the order encoding. Bounds propagate fully, whatever its shape.
//!
//! - A balanced tree is a generalised totalizer (Bailleux and Boufkhad, 2003; Joshi, Martins and
//!   Manquinho, 2015).
//! - A chain is a sequential counter (Sinz, 2005).
//! - Sugar splits a sum in three parts, and gives each a variable with all its values (Tamura, Taga,
//!   Kitagawa and Banbara, 2009).

use super::addend::{Extent, Sum};
use super::directions::Directions;
use super::subsum::Window;
use crate::base::diagnostic::Result;
use crate::base::domain::{Int, gcd};
use crate::csp::Relation;
use crate::encode::Encoder;
use crate::encode::unary::Unary;
use crate::ground::Lit;

/// The values that tell whether a sum stands in the relation to the bound.
fn window(relation: Relation, bound: Int) -> Window {
    (bound - Int::from(relation != Relation::Le), bound + 1)
}

fn total(extents: &[Extent]) -> Window {
    extents.iter().fold((0, 0), |(low, high), extent| {
        (low + extent.min, high + extent.max)
    })
}

/// Where the addends are divided, and the windows of the two parts.
fn split(extents: &[Extent], (low, high): Window) -> (usize, Window, Window) {
    let (min, max) = total(extents);
    let last = extents[extents.len() - 1];
    let dominates = last.size > 2 && 3 * last.span() > max - min;
    let middle = if dominates {
        extents.len() - 1
    } else {
        extents.len() / 2
    };
    let low = low.clamp(min, max);
    let high = high.clamp(min, max);
    let left = total(&extents[..middle]);
    let right = total(&extents[middle..]);
    let part =
        |own: Window, other: Window| ((low - other.1).max(own.0), (high - other.0).min(own.1));
    (middle, part(left, right), part(right, left))
}

/// The addends' positions, with one that is as large as many others together at the end.
fn arrangement(extents: &[Extent]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..extents.len()).collect();
    if let Some(widest) = (0..extents.len()).max_by_key(|&index| extents[index].size) {
        order[widest..].rotate_left(1);
    }
    order
}

fn arranged(extents: &[Extent]) -> Vec<Extent> {
    arrangement(extents)
        .into_iter()
        .map(|index| extents[index])
        .collect()
}

/// The extent of a subsum, and about how many clauses it takes in one direction.
pub(super) fn estimate(extents: &[Extent], window: Window) -> (Extent, Int) {
    match *extents {
        [] => {
            return (
                Extent {
                    min: 0,
                    max: 0,
                    size: 1,
                    step: 1,
                },
                0,
            );
        }
        [only] => return (only, 0),
        _ => {}
    }
    let (middle, left, right) = split(extents, window);
    let ((a, a_cost), (b, b_cost)) = (
        estimate(&extents[..middle], left),
        estimate(&extents[middle..], right),
    );
    let (extent, clauses) = merged(a, b, window);
    (
        extent,
        clauses.saturating_add(a_cost).saturating_add(b_cost),
    )
}

/// The same for one node.
fn merged(a: Extent, b: Extent, window: Window) -> (Extent, Int) {
    let min = window.0.max(a.min + b.min);
    let max = window.1.min(a.max + b.max);
    let step = gcd(a.step, b.step).max(1);
    let pairs = a.size.saturating_mul(b.size);
    let size = pairs.min((max - min).max(0) / step + 2);
    let extent = Extent {
        min,
        max,
        size,
        step,
    };
    (extent, pairs.min(a.size.min(b.size).saturating_mul(size)))
}

fn in_each_direction(clauses: Int, relation: Relation, exact: bool) -> Int {
    clauses.saturating_mul(1 + Int::from(exact || relation != Relation::Le))
}

/// About how many clauses a balanced tree takes.
pub(in crate::encode) fn cost(sum: &Sum, relation: Relation, bound: Int, exact: bool) -> Int {
    let window = window(relation, bound - sum.constant);
    let clauses = estimate(&arranged(&sum.extents()), window).1;
    in_each_direction(clauses, relation, exact)
}

/// The window of each prefix of the addends, from the first addend alone.
fn prefix_windows(extents: &[Extent], (low, high): Window) -> impl Iterator<Item = Window> {
    let (min, max) = total(extents);
    let low = low.clamp(min, max);
    let high = high.clamp(min, max);
    extents.iter().scan((0, 0), move |own, extent| {
        *own = (own.0 + extent.min, own.1 + extent.max);
        Some((
            own.0.max(low - (max - own.1)),
            own.1.min(high - (min - own.0)),
        ))
    })
}

/// About how many clauses a chain takes.
pub(in crate::encode) fn chain_cost(sum: &Sum, relation: Relation, bound: Int, exact: bool) -> Int {
    let extents = arranged(&sum.extents());
    let windows = prefix_windows(&extents, window(relation, bound - sum.constant));
    let mut prefix = estimate(&[], (0, 0)).0;
    let mut clauses: Int = 0;
    for (&extent, window) in extents.iter().zip(windows) {
        let (longer, own) = merged(prefix, extent, window);
        prefix = longer;
        clauses = clauses.saturating_add(own);
    }
    in_each_direction(clauses, relation, exact)
}

/// At most three parts of about equal length.
fn thirds<T>(mut items: &[T]) -> impl Iterator<Item = &[T]> {
    let parts = (1..=3).rev().map(move |left| {
        let part;
        (part, items) = items.split_at(items.len() / left);
        part
    });
    parts.filter(|part| !part.is_empty())
}

/// About how many clauses Sugar's three parts take.
pub(in crate::encode) fn split_cost(sum: &Sum) -> Int {
    let extents = arranged(&sum.extents());
    let mut parts = Vec::from_iter(thirds(&extents).map(|part| estimate(part, total(part))));
    parts.sort_by_key(|part| -part.0.size);
    let sizes = parts.iter().skip(1).map(|part| part.0.size);
    let root = sizes.fold(1, Int::saturating_mul);
    let subsums = parts.iter().map(|part| part.1.saturating_mul(2));
    subsums.fold(root, Int::saturating_add)
}

/// The window that tells the sum's values apart up to `most`.
fn up_to(sum: &Sum, most: Int) -> Window {
    let (low, high) = total(&sum.extents());
    (low, (most + 1 - sum.constant).clamp(low, high))
}

pub(super) fn capped_cost(sum: &Sum, most: Int) -> Int {
    estimate(&arranged(&sum.extents()), up_to(sum, most)).1
}

impl Encoder<'_> {
    pub(super) fn tree(
        &mut self,
        unless: Lit,
        sum: &Sum,
        relation: Relation,
        bound: Int,
    ) -> Result<()> {
        let directions = Directions::of(relation);
        let bound = bound - sum.constant;
        let mut addends = self.leaves(sum, directions)?;
        if addends.len() > 2 {
            let (middle, left, right) = split(&extents(&addends), window(relation, bound));
            addends = vec![
                self.subsum(&addends[..middle], left, directions),
                self.subsum(&addends[middle..], right, directions),
            ];
        }
        addends.sort_by_key(Unary::len);
        self.on_order(unless, &addends, relation, bound);
        Ok(())
    }

    pub(super) fn chain(
        &mut self,
        unless: Lit,
        sum: &Sum,
        relation: Relation,
        bound: Int,
    ) -> Result<()> {
        let directions = Directions::of(relation);
        let bound = bound - sum.constant;
        let mut addends = self.leaves(sum, directions)?;
        if let [first, inner @ .., last] = &addends[..] {
            let extents = extents(&addends);
            let windows = prefix_windows(&extents, window(relation, bound)).skip(1);
            let mut prefix = first.clone();
            for (addend, window) in inner.iter().zip(windows) {
                prefix = self.merge(prefix, addend.clone(), window, directions);
            }
            addends = vec![prefix, last.clone()];
        }
        addends.sort_by_key(Unary::len);
        self.on_order(unless, &addends, relation, bound);
        Ok(())
    }

    pub(super) fn split_in_three(
        &mut self,
        unless: Lit,
        sum: &Sum,
        relation: Relation,
        bound: Int,
    ) -> Result<()> {
        let addends = self.leaves(sum, Directions::BOTH)?;
        let whole = |part| self.subsum(part, total(&extents(part)), Directions::BOTH);
        let mut parts = Vec::from_iter(thirds(&addends).map(whole));
        parts.sort_by_key(Unary::len);
        self.on_order(unless, &parts, relation, bound - sum.constant);
        Ok(())
    }

    /// At least the sum, or more than `most`.
    pub(super) fn capped_tree(&mut self, sum: &Sum, most: Int) -> Result<Unary> {
        let addends = self.leaves(sum, Directions::UP)?;
        let whole = self.subsum(&addends, up_to(sum, most), Directions::UP);
        Ok(whole.mapped(|value| value + sum.constant))
    }

    fn leaves(&mut self, sum: &Sum, directions: Directions) -> Result<Vec<Unary>> {
        arrangement(&sum.extents())
            .into_iter()
            .map(|index| self.addend_unary(&sum.addends[index], directions))
            .collect()
    }

    pub(super) fn subsum(
        &mut self,
        addends: &[Unary],
        window: Window,
        directions: Directions,
    ) -> Unary {
        match addends {
            [] => Unary::constant(0),
            [only] => only.clone(),
            _ => {
                let (middle, left, right) = split(&extents(addends), window);
                let a = self.subsum(&addends[..middle], left, directions);
                let b = self.subsum(&addends[middle..], right, directions);
                self.merge(a, b, window, directions)
            }
        }
    }
}

fn extents(addends: &[Unary]) -> Vec<Extent> {
    addends
        .iter()
        .map(|addend| Extent {
            min: addend.min(),
            max: addend.max(),
            size: addend.len() as Int,
            step: 1,
        })
        .collect()
}
