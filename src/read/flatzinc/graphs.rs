//! The global constraints on graphs: circuits of successors, and subgraphs that flags choose.

use std::collections::BTreeMap;

use super::operands::Operands;
use super::value::Value;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::model::Comparison::{self, Eq, Le, Ne};
use crate::model::global::{Acyclic, Circuit, Connected, List, Reachable};
use crate::model::{FormulaId, Term, TermId};

/// For each node, that it stands in this relation to its successor.
fn with_successors(
    of: &mut Operands,
    comparison: Comparison,
    successors: &[TermId],
) -> Vec<FormulaId> {
    let compare = |(&successor, node): (&TermId, i64)| {
        let node = of.build.constant(node);
        of.build.compare(comparison, successor, node)
    };
    successors.iter().zip(0..).map(compare).collect()
}

pub(super) fn circuit(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    let successors = of.positions(&arguments[0], &arguments[1]);
    let mut parts = with_successors(of, Ne, &successors);
    if !successors.is_empty() {
        parts.push(of.build.global(Circuit {
            successors,
            size: None,
        }));
    }
    Ok(of.build.and(parts))
}

/// A [`Circuit`] is never empty, so two more nodes make a cycle where the others make none.
pub(super) fn subcircuit(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    let mut successors = of.positions(&arguments[0], &arguments[1]).into_vec();
    let loops = with_successors(of, Eq, &successors);
    let is_empty = of.build.and(loops);
    let [first, second] = [0, 1].map(|more| of.build.constant(successors.len() as i64 + more));
    successors.push(of.build.term(Term::If(is_empty, second, first)));
    successors.push(of.build.term(Term::If(is_empty, first, second)));
    Ok(of.build.global(Circuit {
        successors: successors.into(),
        size: None,
    }))
}

/// The first arguments of each constraint below: each edge's ends, the flags of the nodes and of
/// the edges, and the first node.
struct Subgraph {
    edges: List<(usize, usize)>,
    nodes: Vec<FormulaId>,
    chosen: Vec<FormulaId>,
}

impl Subgraph {
    fn new(of: &mut Operands, arguments: &[Value]) -> Result<Self> {
        of.same_lengths(&[0, 1, 3].map(|at| arguments[at].clone()))?;
        let (nodes, chosen) = (of.bools(&arguments[2]), of.bools(&arguments[3]));
        let position = |node: i64| {
            let position = node.checked_sub(arguments[4].number())?;
            usize::try_from(position)
                .ok()
                .filter(|&position| position < nodes.len())
        };
        let ends = arguments[0].numbers().zip(arguments[1].numbers());
        let edges: List<_> = ends
            .filter_map(|(a, b)| position(a).zip(position(b)))
            .collect();
        of.check(
            edges.len() == chosen.len(),
            "an edge ends outside the array of nodes",
        )?;
        Ok(Self {
            edges,
            nodes,
            chosen,
        })
    }

    /// That some node is chosen, and both ends of each chosen edge.
    fn is_proper(&self, of: &mut Operands) -> FormulaId {
        let mut parts = vec![of.build.or(self.nodes.clone())];
        for (&(a, b), &edge) in self.edges.iter().zip(&self.chosen) {
            parts.extend([a, b].map(|end| of.build.implies(edge, self.nodes[end])));
        }
        of.build.and(parts)
    }

    fn is_connected(&self, of: &mut Operands) -> FormulaId {
        let connected = Connected {
            vertices: indicators(of, &self.nodes),
            edges: self.edges.clone(),
            links: Some(indicators(of, &self.chosen)),
        };
        let parts = vec![self.is_proper(of), of.build.global(connected)];
        of.build.and(parts)
    }

    /// That each chosen node is met `N` times, and each other node never. A chosen edge meets the
    /// nodes that `ends` gives, and each of `extra` meets the node at its position.
    fn has_degrees<const N: usize>(
        &self,
        of: &mut Operands,
        ends: fn((usize, usize)) -> [usize; N],
        extra: [TermId; N],
    ) -> FormulaId {
        let mut degrees = vec![Vec::new(); self.nodes.len()];
        for (&edge, chosen) in self.edges.iter().zip(indicators(of, &self.chosen)) {
            for end in ends(edge) {
                degrees[end].push((1, chosen));
            }
        }
        let positions = Domain::positions(self.nodes.len());
        let mut parts = Vec::from(extra.map(|term| of.build.member(term, positions.clone())));
        for (node, (mut addends, &chosen)) in degrees.into_iter().zip(&self.nodes).enumerate() {
            for term in extra {
                let is_here = of.build.member(term, Domain::single(node as Int));
                addends.push((1, of.build.indicator(is_here)));
            }
            let chosen = of.build.indicator(chosen);
            let (degree, due) = (of.build.sum(addends), of.build.sum([(N as i64, chosen)]));
            parts.push(of.build.compare(Eq, degree, due));
        }
        of.build.and(parts)
    }

    fn is_path(&self, of: &mut Operands, ends: [TermId; 2]) -> FormulaId {
        let parts = vec![
            self.is_connected(of),
            self.has_degrees(of, Into::into, ends),
        ];
        of.build.and(parts)
    }

    /// The graph with one edge for all the arcs between two nodes, and the formula that at most one
    /// of those is chosen. A solver finds paths and trees far sooner by such edges than by arcs alone.
    fn undirected(&self, of: &mut Operands) -> (Self, FormulaId) {
        let mut arcs = BTreeMap::<_, Vec<FormulaId>>::new();
        for (&(a, b), &chosen) in self.edges.iter().zip(&self.chosen) {
            arcs.entry((a.min(b), a.max(b))).or_default().push(chosen);
        }
        let (mut parts, one) = (Vec::new(), of.build.constant(1));
        for twins in arcs.values().filter(|twins| twins.len() > 1) {
            let twins = indicators(of, twins).into_iter();
            let count = of.build.sum(twins.map(|twin| (1, twin)));
            parts.push(of.build.compare(Le, count, one));
        }
        let graph = Self {
            edges: arcs.keys().copied().collect(),
            nodes: self.nodes.clone(),
            chosen: arcs.into_values().map(|twins| of.build.or(twins)).collect(),
        };
        (graph, of.build.and(parts))
    }
}

fn indicators(of: &mut Operands, flags: &[FormulaId]) -> List<TermId> {
    flags.iter().map(|&flag| of.build.indicator(flag)).collect()
}

/// The position of a node that is named after the subgraph, such as the root.
fn named(of: &mut Operands, arguments: &[Value], index: usize) -> TermId {
    of.positions(&arguments[5 + index], &arguments[4])[0]
}

pub(super) fn connected(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    Ok(Subgraph::new(of, arguments)?.is_connected(of))
}

pub(super) fn path(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    let ends = [0, 1].map(|index| named(of, arguments, index));
    Ok(Subgraph::new(of, arguments)?.is_path(of, ends))
}

pub(super) fn directed_path(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    let [source, sink] = [0, 1].map(|index| named(of, arguments, index));
    let graph = Subgraph::new(of, arguments)?;
    let (undirected, has_no_twins) = graph.undirected(of);
    let parts = vec![
        has_no_twins,
        undirected.is_path(of, [source, sink]),
        graph.has_degrees(of, |(_, to)| [to], [source]),
        graph.has_degrees(of, |(from, _)| [from], [sink]),
    ];
    Ok(of.build.and(parts))
}

/// It is connected, and one arc enters each node but the root.
pub(super) fn directed_tree(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    let (root, graph) = (named(of, arguments, 0), Subgraph::new(of, arguments)?);
    let (undirected, has_no_twins) = graph.undirected(of);
    let parts = vec![
        has_no_twins,
        undirected.is_connected(of),
        graph.has_degrees(of, |(_, to)| [to], [root]),
    ];
    Ok(of.build.and(parts))
}

/// Since some node is chosen and the root reaches it, the root is chosen.
pub(super) fn reachable(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    let graph = Subgraph::new(of, arguments)?;
    let is_proper = graph.is_proper(of);
    let reachable = Reachable {
        vertices: indicators(of, &graph.nodes),
        root: named(of, arguments, 0),
        arcs: graph.edges,
        links: indicators(of, &graph.chosen),
    };
    let parts = vec![is_proper, of.build.global(reachable)];
    Ok(of.build.and(parts))
}

/// As in MiniZinc's own definition, a chosen edge must enter a chosen node, but may leave any.
pub(super) fn acyclic(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    let graph = Subgraph::new(of, arguments)?;
    let mut parts = Vec::new();
    for (&(_, to), &edge) in graph.edges.iter().zip(&graph.chosen) {
        parts.push(of.build.implies(edge, graph.nodes[to]));
    }
    let acyclic = Acyclic {
        arcs: graph.edges,
        links: of.ints(&arguments[3]),
    };
    parts.push(of.build.global(acyclic));
    Ok(of.build.and(parts))
}
