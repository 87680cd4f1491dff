//! A weighted inequality as a reduced decision diagram, with the heaviest addend first.
//!
//! A node says that the remaining addends stay within some room, and serves the whole interval of
//! rooms with that meaning. It has a clause for each value of its addend, and bounds propagate
//! fully (Abío, Nieuwenhuis, Oliveras, Rodríguez-Carbonell and Mayer-Eichberger, 2012).

use std::collections::BTreeMap;

use super::addend::{Extent, Sum};
use super::directions::Directions;
use crate::base::diagnostic::Result;
use crate::base::domain::{Int, MAX_MAGNITUDE, gcd};
use crate::encode::Encoder;
use crate::encode::notes::{Meaning, Part, Quantity};
use crate::encode::unary::Unary;
use crate::ground::Lit;

/// Beyond every room.
const UNBOUNDED: Int = 8 * MAX_MAGNITUDE;

/// A literal, and the least and the greatest room for which it stands.
type Node = (Lit, Int, Int);

struct Level {
    addend: Unary,
    /// The sum of this addend and the later ones, and its bounds.
    rest: Quantity,
    min: Int,
    max: Int,
    /// By their greatest room.
    nodes: BTreeMap<Int, Node>,
}

impl Level {
    /// The node with this room, unless it is yet to be made.
    fn known(level: Option<&Self>, room: Int) -> Option<Node> {
        let (min, max) = level.map_or((0, 0), |level| (level.min, level.max));
        if room < min {
            Some((Lit::FALSE, -UNBOUNDED, min - 1))
        } else if room >= max {
            Some((Lit::TRUE, max, UNBOUNDED))
        } else {
            let (_, &node) = level?.nodes.range(room..).next()?;
            (node.1 <= room).then_some(node)
        }
    }
}

/// A node whose children are being made.
struct Open {
    room: Int,
    /// The rooms that have the same children so far.
    low: Int,
    high: Int,
    /// That of the addend's next value to follow.
    rank: usize,
    /// Each child, with the least rank that leads to it.
    children: Vec<(usize, Lit)>,
}

fn heaviest_first(sum: &Sum) -> Vec<usize> {
    let mut order: Vec<usize> = (0..sum.addends.len()).collect();
    order.sort_by_key(|&index| -sum.addends[index].extent.span());
    order
}

/// A level has no more nodes than there are ways to reach it, ways to go on, or open rooms.
pub(in crate::encode) fn cost(sum: &Sum, bound: Int, exact: bool) -> Int {
    let extents: Vec<Extent> = heaviest_first(sum)
        .into_iter()
        .map(|index| sum.addends[index].extent)
        .collect();
    let mut onward = vec![1; extents.len() + 1];
    for (level, extent) in extents.iter().enumerate().rev() {
        onward[level] = extent.size.saturating_mul(onward[level + 1]);
    }
    let (low, high) = sum.bounds();
    let mut ways: Int = 1;
    let mut passed = 0;
    // The rooms that the addends so far can leave differ by multiples of this.
    let mut step = 0;
    let mut clauses: Int = 0;
    for (extent, onward) in extents.iter().zip(onward) {
        let span = (bound - low).min(high - low - passed) - (bound - low - passed).max(0);
        let rooms = if span < 0 { 0 } else { span / step.max(1) + 1 };
        let nodes = ways.min(onward).min(rooms);
        clauses = clauses.saturating_add(nodes.saturating_mul(extent.size));
        ways = ways.saturating_mul(extent.size);
        passed += extent.span();
        step = gcd(step, extent.step);
    }
    clauses.saturating_mul(if exact { 2 } else { 1 })
}

impl Encoder<'_> {
    pub(super) fn sum_diagram(&mut self, unless: Lit, sum: &Sum, bound: Int) -> Result<()> {
        let mut levels: Vec<Level> = Vec::new();
        for index in heaviest_first(sum).into_iter().rev() {
            let addend = self.addend_unary(&sum.addends[index], Directions::UP)?;
            let next = levels.last();
            let later = next.map(|next| Part::Multiple(1, next.rest));
            let parts = || [Part::of(&addend)].into_iter().chain(later).collect();
            levels.push(Level {
                rest: self.name_subsum(parts),
                min: next.map_or(0, |next| next.min) + addend.min(),
                max: next.map_or(0, |next| next.max) + addend.max(),
                addend,
                nodes: BTreeMap::new(),
            });
        }
        levels.reverse();
        let root = self.root(&mut levels, bound - sum.constant);
        self.emit([unless, root]);
        Ok(())
    }

    /// Makes the nodes depth first. A sum may be too long for the stack, so the path is a list.
    fn root(&mut self, levels: &mut [Level], mut room: Int) -> Lit {
        let mut path: Vec<Open> = Vec::new();
        loop {
            let Some(mut child) = Level::known(levels.get(path.len()), room) else {
                path.push(Open {
                    room,
                    low: -UNBOUNDED,
                    high: UNBOUNDED,
                    rank: 0,
                    children: Vec::new(),
                });
                room -= levels[path.len() - 1].addend.min();
                continue;
            };
            loop {
                let Some(mut open) = path.pop() else {
                    return child.0;
                };
                let level = &mut levels[path.len()];
                let addend = &level.addend;
                open.children.push((open.rank, child.0));
                open.high = open.high.min(child.2 + addend.value(open.rank));
                open.rank = addend.rank_above(open.room - child.1);
                open.low = open.low.max(child.1 + addend.value(open.rank - 1));
                if open.rank < addend.len() {
                    room = open.room - addend.value(open.rank);
                    path.push(open);
                    break;
                }
                child = (self.node(level, &open), open.low, open.high);
                level.nodes.insert(open.high, child);
            }
        }
    }

    fn node(&mut self, level: &Level, open: &Open) -> Lit {
        if let [(_, only)] = open.children[..] {
            return only;
        }
        let addend = &level.addend;
        let lit = self.fresh(|| Meaning::AtMost(level.rest, open.room));
        for (index, &(rank, child)) in open.children.iter().enumerate() {
            self.emit([!lit, !addend.at_least(rank), child]);
            if self.exact {
                let next = open.children.get(index + 1);
                let end = next.map_or(addend.len(), |next| next.0);
                self.emit([lit, addend.at_least(end), !child]);
            }
        }
        lit
    }
}
