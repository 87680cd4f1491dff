//! A table as a reduced decision diagram, which propagates fully (Abío, Gange, Mayer-Eichberger and
//! Stuckey, 2016). Rows that begin or end alike share their nodes.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::rows::Row;
use crate::encode::Encoder;
use crate::encode::notes::Meaning;
use crate::ground::Lit;

/// A node of a diagram: its edges, each a literal and the number of a node in the next layer.
type Node = Vec<(Lit, usize)>;

type Layer = IndexSet<Node, FxBuildHasher>;

impl Encoder<'_> {
    /// Nodes and edges are true just on the path of the tuple that matches, while the guard is on.
    pub(super) fn diagram(&mut self, unless: Lit, layers: &[Layer]) {
        let mut sources = vec![!unless];
        for (column, layer) in layers.iter().enumerate() {
            let last = column + 1 == layers.len();
            let mut incoming = vec![Vec::new(); layers.get(column + 1).map_or(1, IndexSet::len)];
            let mut labelled = Vec::new();
            for (node, &source) in layer.iter().zip(&sources) {
                let mut clause = vec![!source];
                for &(label, target) in node {
                    let edge = if node.len() == 1 {
                        source
                    } else {
                        self.fresh(|| Meaning::Gate("and", vec![source, label]))
                    };
                    self.emit([!edge, label]);
                    if edge != source {
                        self.emit([!edge, source]);
                        clause.push(edge);
                    }
                    incoming[target].push(edge);
                    labelled.push((label, edge));
                }
                if clause.len() > 1 {
                    self.program.add_clause(&clause);
                }
            }
            self.supported(unless, labelled.into_iter());
            if !last {
                sources = incoming.into_iter().map(|edges| self.or(edges)).collect();
            }
        }
    }
}

/// The nodes of each column, built from the last: prefixes with the same endings share a node.
pub(super) fn reduced_layers(rows: &[Row]) -> Vec<Layer> {
    let common = |pair: &[Row]| {
        pair[0]
            .iter()
            .zip(pair[1])
            .take_while(|(a, b)| a == b)
            .count()
    };
    let shared: Vec<usize> = std::iter::once(0)
        .chain(rows.windows(2).map(common))
        .collect();
    // The first row of each prefix, and the node that the prefix leads to.
    let mut prefixes: Vec<(usize, usize)> = (0..rows.len()).map(|row| (row, 0)).collect();
    let mut layers = Vec::new();
    for column in (0..rows[0].len()).rev() {
        let mut layer = IndexSet::default();
        let siblings = prefixes.chunk_by(|_, next| shared[next.0] >= column);
        let node = |edges: &[(usize, usize)]| {
            edges
                .iter()
                .map(|&(row, target)| (rows[row][column], target))
                .collect()
        };
        prefixes = siblings
            .map(|edges| (edges[0].0, layer.insert_full(node(edges)).0))
            .collect();
        layers.push(layer);
    }
    layers.reverse();
    layers
}
