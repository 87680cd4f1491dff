//! An order in which to eliminate the vertices of a graph, the one with the fewest neighbours first.
//!
//! When a vertex goes, each path through it becomes an edge. Circuits and connectivity are encoded
//! with a gate for each such path, so the order decides their size (Rankooh and Rintanen, 2022).

use std::collections::BTreeSet;

pub(crate) struct Elimination {
    /// Each vertex, with the neighbours that it has when it goes.
    pub(crate) steps: Vec<(usize, Vec<usize>)>,
    /// How many paths become edges.
    pub(crate) paths: u64,
}

impl Elimination {
    /// No edge is a loop. `None` if more than `most` paths would become edges.
    pub(crate) fn new(
        vertices: usize,
        edges: impl Iterator<Item = (usize, usize)>,
        most: u64,
    ) -> Option<Self> {
        let mut neighbours = vec![BTreeSet::new(); vertices];
        for (a, b) in edges {
            neighbours[a].insert(b);
            neighbours[b].insert(a);
        }
        let mut by_degree = BTreeSet::from_iter(neighbours.iter().map(BTreeSet::len).zip(0..));
        let mut steps = Vec::new();
        let mut paths = 0;
        while let Some((degree, vertex)) = by_degree.pop_first() {
            paths += (degree * degree.saturating_sub(1) / 2) as u64;
            if paths > most {
                return None;
            }
            let around = Vec::from_iter(std::mem::take(&mut neighbours[vertex]));
            for &other in &around {
                let own = &mut neighbours[other];
                by_degree.remove(&(own.len(), other));
                own.extend(around.iter().filter(|&&third| third != other));
                own.remove(&vertex);
                by_degree.insert((own.len(), other));
            }
            steps.push((vertex, around));
        }
        Some(Self { steps, paths })
    }
}
