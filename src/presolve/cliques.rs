//! Gathers cliques of `x ≠ y + c` into alldifferent constraints, greedily.
//!
//! The result is smaller, and shows when the clique has too few values.

use rustc_hash::FxHashMap;

use super::{Outcome, Presolver};
use crate::base::domain::Int;
use crate::csp::{IntVar, Linear, Literal, Relation, View};
use crate::tuning::MIN_CLIQUE;

/// A variable plus a constant.
type Node = (IntVar, Int);

/// Says that the first variable differs from the node; the lesser variable comes first.
type Edge = (IntVar, Node);

fn edge(a: Node, b: Node) -> Edge {
    let (a, b) = (a.min(b), a.max(b));
    (a.0, (b.0, b.1 - a.1))
}

struct Graph {
    /// The constraint that each edge is, until a clique covers it.
    edges: FxHashMap<Edge, Option<usize>>,
    /// The nodes that each variable differs from.
    neighbours: FxHashMap<IntVar, Vec<Node>>,
}

impl Graph {
    fn joins(&self, a: Node, b: Node) -> bool {
        self.edges.contains_key(&edge(a, b))
    }

    /// A maximal clique around the edge, taking the best connected candidates first.
    fn grow(&self, (x, y): Edge, steps: &mut usize) -> Vec<Node> {
        let (mut a, mut b) = ((x, 0), y);
        if self.neighbours[&a.0].len() > self.neighbours[&b.0].len() {
            (a, b) = (b, a);
        }
        let around_a = self.neighbours[&a.0]
            .iter()
            .map(|&(var, offset)| (var, offset + a.1));
        let mut candidates: Vec<Node> = around_a.filter(|&node| self.joins(node, b)).collect();
        *steps += self.neighbours[&a.0].len() + candidates.len().pow(2);
        let all = candidates.clone();
        candidates.sort_by_cached_key(|&node| {
            all.iter()
                .filter(|&&other| !self.joins(node, other))
                .count()
        });
        let mut clique = vec![a, b];
        for node in candidates {
            if clique[2..].iter().all(|&member| self.joins(node, member)) {
                clique.push(node);
            }
        }
        clique.sort_unstable();
        clique
    }
}

impl Presolver<'_> {
    pub(super) fn gather_cliques(&mut self) -> Outcome {
        let mut graph = Graph {
            edges: FxHashMap::default(),
            neighbours: FxHashMap::default(),
        };
        let mut seeds = Vec::new();
        let mut repeats = Vec::new();
        for (index, literal, origin) in self.units().filter(|unit| !self.queued[unit.0]) {
            if let Literal::Linear(Linear {
                addends,
                relation: Relation::Ne,
                bound,
            }) = literal
                && let [(1, x), (-1, y)] = addends[..]
            {
                if let Some(earlier) = graph.edges.insert((x, (y, *bound)), Some(index)) {
                    repeats.extend(earlier);
                    continue;
                }
                graph.neighbours.entry(x).or_default().push((y, *bound));
                graph.neighbours.entry(y).or_default().push((x, -bound));
                seeds.push(((x, (y, *bound)), origin));
            }
        }
        repeats
            .into_iter()
            .for_each(|index| self.constraints[index] = None);
        // Half of the steps stay for the rest.
        let (allowed, mut steps) = (self.store.steps_left / 2, 0);
        for (seed, origin) in seeds {
            if steps < allowed && graph.edges[&seed].is_some() {
                self.store.origin = origin;
                let clique = graph.grow(seed, &mut steps);
                self.adopt(&clique, &mut graph)?;
            }
        }
        self.store.spend(steps.min(allowed));
        Ok(())
    }

    /// Replaces the clique's pairs if that is smaller, or if its values are scarce. Too few refute it.
    fn adopt(&mut self, clique: &[Node], graph: &mut Graph) -> Outcome {
        if clique.len() < 3 {
            return Ok(());
        }
        let args: Vec<View> = clique
            .iter()
            .map(|&(var, offset)| View {
                var,
                scale: 1,
                offset,
            })
            .collect();
        let edges = || {
            clique
                .iter()
                .enumerate()
                .flat_map(|(index, &a)| clique[..index].iter().map(move |&b| edge(a, b)))
        };
        let uncovered = edges().filter(|edge| graph.edges[edge].is_some()).count();
        let spare = self.store.csp.union(args.iter().copied()).size() - clique.len() as Int;
        if spare < 0 {
            return self.store.fail();
        }
        if spare == 0 || (clique.len() >= MIN_CLIQUE && 4 * uncovered >= 3 * edges().count()) {
            for index in edges().filter_map(|edge| graph.edges.insert(edge, None).flatten()) {
                self.constraints[index] = None;
            }
            self.add_clause(vec![Literal::AllDifferent {
                args,
                positive: true,
            }]);
        }
        Ok(())
    }
}
