//! The meaning of the constraints on graphs.

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;
use petgraph::visit::{Bfs, Walker};

use crate::base::domain::Int;
use crate::model::global::{Acyclic, Connected, Division, Reachable};

type Digraph = DiGraph<(), (), usize>;

pub(super) fn is_connected(graph: &Connected<Int>) -> bool {
    let is_active = |&vertex: &usize| graph.vertices[vertex] != 0;
    let mut components = UnionFind::new(graph.vertices.len());
    for (index, (a, b)) in graph.edges.iter().enumerate() {
        let is_there = graph.links.as_ref().is_none_or(|links| links[index] != 0);
        if is_there && is_active(a) && is_active(b) {
            components.union(*a, *b);
        }
    }
    let mut active = (0..graph.vertices.len()).filter(is_active);
    (active.next()).is_none_or(|first| active.all(|other| components.equiv(first, other)))
}

pub(super) fn is_divided(graph: &Division<Int>) -> bool {
    let edges = || graph.edges.iter().zip(&graph.borders);
    let mut regions = UnionFind::new(graph.sizes.len());
    for (&(a, b), _) in edges().filter(|edge| *edge.1 == 0) {
        regions.union(a, b);
    }
    let (regions, mut counts) = (regions.into_labeling(), vec![0; graph.sizes.len()]);
    regions.iter().for_each(|&region| counts[region] += 1);
    let mut sizes = graph.sizes.iter().zip(&regions);
    edges().all(|(&(a, b), &border)| border == 0 || regions[a] != regions[b])
        && sizes.all(|(size, &region)| size.is_none_or(|size| size == counts[region]))
}

pub(super) fn is_reached(graph: &Reachable<Int>) -> bool {
    let mut missed = Vec::from_iter(graph.vertices.iter().map(|&flag| flag != 0));
    let Some(root) = usize::try_from(graph.root)
        .ok()
        .filter(|&root| root < missed.len())
    else {
        return false;
    };
    let within = |&(from, to): &(usize, usize)| missed[from] && missed[to];
    let mut present = Digraph::from_edges(present(&graph.arcs, &graph.links).filter(within));
    // A loop makes the root a node even if no arc meets it.
    present.extend_with_edges([(root, root)]);
    for node in Bfs::new(&present, NodeIndex::new(root)).iter(&present) {
        missed[node.index()] = false;
    }
    !missed.contains(&true)
}

pub(super) fn is_acyclic(graph: &Acyclic<Int>) -> bool {
    let present = Digraph::from_edges(present(&graph.arcs, &graph.links));
    toposort(&present, None).is_ok()
}

fn present(arcs: &[(usize, usize)], links: &[Int]) -> impl Iterator<Item = (usize, usize)> {
    let linked = arcs.iter().zip(links).filter(|arc| *arc.1 != 0);
    linked.map(|arc| *arc.0)
}
