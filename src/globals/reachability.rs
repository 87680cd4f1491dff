//! Reachability in an undirected graph, as gates, by vertex elimination (Rankooh and Rintanen, 2022).
//!
//! The vertex with the fewest neighbours goes first, and each path through it becomes an edge.
//! That takes a gate for each pair of its neighbours: some n^1.5 in all, on a grid of n cells.

use std::collections::BTreeMap;

use crate::base::diagnostic::Result;
use crate::base::domain::Domain;
use crate::csp::{Builder, Elimination, Expr, Prop};
use crate::tuning::MAX_PATHS_PER_EDGE;

/// Two vertices, and whether the edge between them is there.
pub(super) type Edge = (usize, usize, Prop);

/// For each flag, that it is not 0.
pub(super) fn are_set(flags: &[Expr], build: &mut Builder) -> Result<Vec<Prop>> {
    let is_set = |flag| Ok(!build.member(flag, &Domain::single(0))?);
    flags.iter().map(is_set).collect()
}

/// An order of elimination, or `None` if more than `most` paths would become edges.
fn order(vertices: usize, edges: &[Edge], most: u64) -> Option<Elimination> {
    let possible = edges.iter().filter(|edge| is_possible(edge));
    Elimination::new(vertices, possible.map(|edge| (edge.0, edge.1)), most)
}

/// An order whose paths count toward the limit on expansion.
pub(super) fn reserved_order(
    vertices: usize,
    edges: &[Edge],
    build: &mut Builder,
) -> Result<Elimination> {
    let order = order(vertices, edges, build.room());
    build.reserve(order.as_ref().map_or(u64::MAX, |order| order.paths))?;
    order.ok_or_else(|| build.overflow())
}

/// Whether the graph is sparse enough for elimination to beat a distance for each vertex.
pub(super) fn is_sparse(vertices: usize, edges: &[Edge], build: &Builder) -> bool {
    let most = build.room().min(MAX_PATHS_PER_EDGE * edges.len() as u64);
    order(vertices, edges, most).is_some()
}

fn is_possible(&(a, b, present): &Edge) -> bool {
    a != b && present != Prop::FALSE
}

pub(super) struct Reachability {
    /// Each vertex's place in the order.
    ranks: Vec<usize>,
    /// By rank: the ranks of later vertices, and whether a path over earlier ones leads there.
    onward: Vec<Vec<(usize, Prop)>>,
}

impl Reachability {
    pub(super) fn new(vertices: usize, edges: &[Edge], build: &mut Builder) -> Result<Self> {
        let steps = reserved_order(vertices, edges, build)?.steps;
        let mut ranks = vec![0; vertices];
        for (rank, step) in steps.iter().enumerate() {
            ranks[step.0] = rank;
        }
        let mut ways = vec![BTreeMap::<usize, Vec<Prop>>::new(); vertices];
        for &(a, b, present) in edges.iter().filter(|edge| is_possible(edge)) {
            let (first, last) = ordered(ranks[a], ranks[b]);
            ways[first].entry(last).or_default().push(present);
        }
        let mut onward = Vec::new();
        for rank in 0..vertices {
            let own = std::mem::take(&mut ways[rank]).into_iter();
            let legs = Vec::from_iter(own.map(|(to, ways)| (to, build.or(ways))));
            for (index, &(from, inward)) in legs.iter().enumerate() {
                for &(to, outward) in &legs[index + 1..] {
                    let path = build.and([inward, outward]);
                    ways[from].entry(to).or_default().push(path);
                }
            }
            onward.push(legs);
        }
        Ok(Self { ranks, onward })
    }

    /// That no later vertex is in this one's component. Each component has one such vertex.
    pub(super) fn is_last(&self, vertex: usize, build: &mut Builder) -> Prop {
        let legs = &self.onward[self.ranks[vertex]];
        build.and(legs.iter().map(|leg| !leg.1))
    }

    /// For each pair of vertices, that they are in one component.
    pub(super) fn joins(&self, pairs: &[(usize, usize)], build: &mut Builder) -> Result<Vec<Prop>> {
        let ranked = |&(a, b): &(usize, usize)| ordered(self.ranks[a], self.ranks[b]);
        let mut joined = vec![BTreeMap::new(); self.ranks.len()];
        for (first, last) in pairs.iter().map(ranked) {
            joined[first].insert(last, Prop::TRUE);
        }
        for (rank, legs) in self.onward.iter().enumerate() {
            build.reserve(joined[rank].len().saturating_mul(legs.len()))?;
            for goal in later(&joined[rank], rank) {
                for (first, last) in legs.iter().map(|leg| ordered(leg.0, goal)) {
                    joined[first].insert(last, Prop::TRUE);
                }
            }
        }
        for (rank, legs) in self.onward.iter().enumerate().rev() {
            for goal in later(&joined[rank], rank) {
                let ways = Vec::from_iter(legs.iter().map(|&(next, leg)| {
                    let (first, last) = ordered(next, goal);
                    build.and([leg, joined[first][&last]])
                }));
                joined[rank].insert(goal, build.or(ways));
            }
        }
        let known = |(first, last): (usize, usize)| joined[first][&last];
        Ok(pairs.iter().map(ranked).map(known).collect())
    }
}

fn ordered(a: usize, b: usize) -> (usize, usize) {
    (a.min(b), a.max(b))
}

fn later(goals: &BTreeMap<usize, Prop>, rank: usize) -> Vec<usize> {
    goals.range(rank + 1..).map(|goal| *goal.0).collect()
}
