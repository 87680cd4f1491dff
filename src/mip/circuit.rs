//! A circuit's successors form one cycle: each node has a position, which rises along every arc but
//! those into the root (Miller, Tucker and Zemlin, 1960).
//!
//! Where the root is known, each row also counts the opposite arc (Desrochers and Laporte, 1991).

use std::collections::BTreeMap;

use super::{Linearizer, Meaning, combined};
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Expr, Folded, Graph, Test};

impl Linearizer<'_> {
    /// Other constraints make the successors a permutation.
    pub(super) fn one_cycle(&mut self, graph: &Graph) -> Result<()> {
        let nodes = graph.nodes.len();
        let has_root = graph.nodes.get(graph.start) == Some(&Folded::Settled(false));
        let count = nodes as Int - Int::from(has_root);
        let mut arcs = BTreeMap::new();
        for &(from, to, present) in &graph.arcs {
            if !has_root || from != graph.start && to != graph.start {
                arcs.insert((from, to), self.passes(present));
            }
        }
        if arcs.is_empty() {
            return Ok(());
        }
        let position = |_| Expr::from(self.column(1, count, Meaning::Helper));
        let positions = Vec::from_iter((0..nodes).map(position));
        let roots = Vec::from_iter((0..nodes).map(|_| match has_root {
            true => Expr::default(),
            false => self.flag(),
        }));
        let mut further_roots = Expr::from(-1);
        roots.iter().for_each(|root| further_roots.push(1, root));
        self.add_row(further_roots, false)?;
        for (&(from, to), arc) in &arcs {
            let mut excess = combined([
                (1, &positions[from]),
                (-1, &positions[to]),
                (count, arc),
                (-count, &roots[to]),
                (1, &(1 - count).into()),
            ]);
            if let Some(back) = arcs.get(&(to, from)).filter(|_| has_root) {
                excess.push(count - 2, back);
            }
            self.add_row(excess, false)?;
        }
        Ok(())
    }

    fn passes(&mut self, test: Test) -> Expr {
        match test {
            Folded::Open((var, value)) => self.member(var, &Domain::single(value)),
            Folded::Settled(truth) => Int::from(truth).into(),
        }
    }
}
