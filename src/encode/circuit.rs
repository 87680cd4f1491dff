//! That each node of a graph that is on is reached from a root; in clauses, for a circuit only.
//!
//! - In ASP, reachability is recursive: a rule for each arc, and the solver finds each part that is
//!   cut off (Niemelä, 1999).
//! - Vertex elimination forbids the cycles that miss the root, and unit propagation finds each
//!   (Rankooh and Rintanen, 2022). A complete graph takes n³/3 clauses.
//! - Each node may have its position in binary, at 2 log n clauses an arc (Zhou, 2020).
//! - Or it has its distance from the root in order literals (Miller, Tucker and Zemlin, 1960).

use rustc_hash::FxHashMap;

use super::choose::{GraphShape, Subject};
use super::digits::width;
use super::notes::Meaning;
use super::unary::Unary;
use super::{Encoder, Target};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::options::{Encoding, Family};
use crate::csp::{Elimination, Folded, Graph, Relation, Test};
use crate::ground::Lit;

/// From a node, to another, under a literal.
type Arc = (usize, usize, Lit);

impl Encoder<'_> {
    pub(super) fn reach_all(&mut self, graph: &Graph) -> Result<()> {
        let mut lit = |test: Test| match test {
            Folded::Open((var, value)) => self.equals(var, value),
            Folded::Settled(truth) => Ok(Lit::constant(truth)),
        };
        let arcs = graph
            .arcs
            .iter()
            .map(|&(from, to, test)| Ok((from, to, lit(test)?)));
        let mut arcs: Vec<Arc> = arcs.collect::<Result<_>>()?;
        let stays: Vec<Lit> = graph
            .nodes
            .iter()
            .map(|&off| lit(off))
            .collect::<Result<_>>()?;
        let mut roots = vec![Lit::FALSE; stays.len()];
        let mut earlier = Lit::FALSE;
        for node in graph.start..stays.len() {
            roots[node] = self.and([!stays[node], !earlier]);
            earlier = self.or([!stays[node], earlier]);
        }
        arcs.retain(|arc| roots[arc.1] != Lit::TRUE);
        if !graph.is_circuit {
            // Only a node that is on has a successor, but any may have a neighbour.
            for arc in &mut arcs {
                arc.2 = self.and([arc.2, !stays[arc.1]]);
            }
            self.by_reachability(&arcs, &roots, &stays);
            return Ok(());
        }
        let order = self.elimination(stays.len(), &arcs);
        let shape = GraphShape {
            nodes: stays.len() as Int,
            arcs: arcs.len() as Int,
            paths: order.as_ref().map_or(Int::MAX / 4, |own| own.paths.into()),
        };
        let chosen = self.plan.choose(Subject::Circuit(shape), self.origin);
        self.written_as(chosen, |encoder| {
            if chosen.encoding != Encoding::Reachability {
                for arc in &mut arcs {
                    arc.2 = encoder.and([arc.2, !roots[arc.1]]);
                }
            }
            match (chosen.encoding, order) {
                (Encoding::VertexElimination, Some(order)) => encoder.by_elimination(&arcs, &order),
                (Encoding::Reachability, _) => encoder.by_reachability(&arcs, &roots, &stays),
                (Encoding::Distances, _) => encoder.by_distances(&arcs, &roots, &stays),
                _ => encoder.by_positions(&arcs, &roots, &stays),
            }
            Ok(())
        })
    }

    /// The order of a vertex elimination, unless that is out of the question.
    fn elimination(&self, nodes: usize, arcs: &[Arc]) -> Option<Elimination> {
        let most = match self.csp.policy.forced(Family::Circuit, self.origin) {
            Some(Encoding::VertexElimination) => self.settings.max_output.max(1 << 24) / 32,
            None if self.settings.target != Target::Asp => self.plan.tuning.circuit_paths as u64,
            _ => return None,
        };
        // Each arc but two for a node closes a path.
        let is_hopeless = (arcs.len() / 2).saturating_sub(nodes) as u64 > most;
        let edges = arcs.iter().map(|arc| (arc.0, arc.1));
        (!is_hopeless).then(|| Elimination::new(nodes, edges, most))?
    }

    fn by_elimination(&mut self, arcs: &[Arc], order: &Elimination) {
        // For two nodes, the pairs of literals that each make a path from one to the other.
        let mut ways = FxHashMap::<(usize, usize), Vec<[Lit; 2]>>::default();
        for &(from, to, taken) in arcs {
            ways.entry((from, to)).or_default().push([taken, Lit::TRUE]);
        }
        for (middle, around) in &order.steps {
            let mut leg = |ends| self.path(ends, ways.remove(&ends).unwrap_or_default());
            let legs = around
                .iter()
                .map(|&other| (other, leg((other, *middle)), leg((*middle, other))));
            let legs = Vec::from_iter(legs);
            for &(from, inward, _) in legs.iter().filter(|leg| leg.1 != Lit::FALSE) {
                for &(to, _, outward) in legs.iter().filter(|leg| leg.2 != Lit::FALSE) {
                    if from == to {
                        self.emit([!inward, !outward]);
                    } else {
                        ways.entry((from, to)).or_default().push([inward, outward]);
                    }
                }
            }
        }
    }

    /// A literal that each of the ways implies.
    fn path(&mut self, (from, to): (usize, usize), ways: Vec<[Lit; 2]>) -> Lit {
        if ways.contains(&[Lit::TRUE; 2]) {
            return Lit::TRUE;
        }
        if self.exact || ways.len() < 2 {
            let paths = Vec::from_iter(ways.into_iter().map(|way| self.and(way)));
            return self.or(paths);
        }
        let none = self.fresh(|| Meaning::phrase(format!("no path from node {from} to node {to}")));
        for [a, b] in ways {
            self.emit([!a, !b, !none]);
        }
        !none
    }

    /// The root is at 0, and so is a node that is off.
    fn by_distances(&mut self, arcs: &[Arc], roots: &[Lit], stays: &[Lit]) {
        let values: std::sync::Arc<[Int]> = (0..roots.len() as Int).collect();
        let mut distances = Vec::new();
        for (node, (&root, &stays)) in roots.iter().zip(stays).enumerate() {
            let mut ladder = vec![Lit::TRUE, self.and([!root, !stays])];
            for steps in 1..values.len().saturating_sub(1) {
                let meaning = || format!("node {node} is at most {steps} steps from the root");
                ladder.push(!self.fresh(|| Meaning::phrase(meaning())));
            }
            ladder.truncate(values.len());
            distances.push(Unary::new(values.clone(), ladder.into()));
            self.keep_monotone(&distances[node]);
        }
        for &(from, to, taken) in arcs {
            let ends = [distances[to].clone(), distances[from].scaled(-1)];
            self.on_order(!taken, &ends, Relation::Eq, 1);
        }
    }

    fn by_reachability(&mut self, arcs: &[Arc], roots: &[Lit], stays: &[Lit]) {
        let reached = roots.iter().enumerate().map(|(node, &root)| {
            if root == Lit::TRUE {
                root
            } else {
                self.fresh(|| Meaning::phrase(format!("node {node} is reached")))
            }
        });
        let reached = Vec::from_iter(reached);
        for (node, &head) in reached
            .iter()
            .enumerate()
            .filter(|node| *node.1 != Lit::TRUE)
        {
            self.program.derive(head, [roots[node], Lit::TRUE]);
            self.emit([stays[node], head]);
        }
        for &(from, to, taken) in arcs {
            self.program.derive(reached[to], [reached[from], taken]);
        }
    }

    /// Positions wrap around, but only after more steps than a cycle without the root has.
    fn by_positions(&mut self, arcs: &[Arc], roots: &[Lit], stays: &[Lit]) {
        let digits = width(roots.len() as Int - 1);
        let mut positions = Vec::new();
        let mut nexts = Vec::new();
        for (node, (&root, &stays)) in roots.iter().zip(stays).enumerate() {
            let mut own = Vec::new();
            let mut next = Vec::new();
            let mut carry = Lit::TRUE;
            for place in 0..digits {
                let meaning = || format!("bit {place} of the position of node {node} is 0");
                let bit = !self.fresh(|| Meaning::phrase(meaning()));
                self.emit([!root, !bit]);
                self.emit([!stays, !bit]);
                own.push(bit);
                next.push(self.xor([bit, carry]));
                carry = self.and([bit, carry]);
            }
            positions.push(own);
            nexts.push(next);
        }
        for &(from, to, taken) in arcs {
            for (&next, &bit) in nexts[from].iter().zip(&positions[to]) {
                self.equivalent(!taken, next, bit);
            }
        }
    }
}
