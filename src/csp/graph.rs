//! What a circuit and connectivity have in common, and ASP says by recursive rules: each node that
//! is on is reached from the first that is.

use super::{Csp, Expr, Folded, Guarded, IntVar};
use crate::base::domain::{Domain, Int};
use crate::model::global::Global;
use crate::tuning::MAX_SHOWN_VALUES;

/// That a variable has a value, or the truth of that if the domain settles it.
pub(crate) type Test = Folded<(IntVar, Int)>;

pub(crate) struct Graph {
    /// For each node, when it is off.
    pub(crate) nodes: Vec<Test>,
    /// From a node, to another, and when the arc is there. None is never there.
    pub(crate) arcs: Vec<(usize, usize, Test)>,
    /// A node that is always on, or else the first. No earlier one need be a root.
    pub(crate) start: usize,
    pub(crate) is_circuit: bool,
}

impl Csp {
    /// Whether [`Self::graph`] takes the constraint, now and once presolve has narrowed it.
    pub(crate) fn is_graph(&self, guarded: &Guarded) -> bool {
        let has_at_most = |values, operands: &[Expr]| {
            operands.iter().all(|operand| match operand.addends[..] {
                [] => true,
                [(_, var)] => self.domain(var).size() <= values,
                _ => false,
            })
        };
        match guarded.required() {
            Some(Global::Circuit(circuit)) => has_at_most(MAX_SHOWN_VALUES, &circuit.successors),
            Some(Global::Connected(graph)) => {
                has_at_most(MAX_SHOWN_VALUES, &graph.vertices)
                    && graph.links.iter().all(|links| has_at_most(2, links))
            }
            _ => false,
        }
    }

    /// A circuit's successors are a permutation by other constraints.
    pub(crate) fn graph(&self, global: &Global<Expr>) -> Graph {
        let (mut nodes, mut arcs) = (Vec::new(), Vec::new());
        match global {
            Global::Circuit(circuit) => {
                let all = Domain::positions(circuit.successors.len());
                for (from, successor) in circuit.successors.iter().enumerate() {
                    nodes.push(self.test(successor, from as Int));
                    for to in self.expr_values(successor).intersection(&all).values() {
                        arcs.push((from, to as usize, self.test(successor, to)));
                    }
                }
            }
            Global::Connected(graph) => {
                nodes.extend(graph.vertices.iter().map(|flag| self.test(flag, 0)));
                for (index, &(a, b)) in graph.edges.iter().enumerate() {
                    let link = graph.links.as_ref().map(|links| &links[index]);
                    let present = link.map_or(Folded::Settled(true), |link| self.is_set(link));
                    arcs.extend([(a, b, present), (b, a, present)]);
                }
            }
            _ => unreachable!("the others are lowered"),
        }
        arcs.retain(|&(from, to, present)| from != to && present != Folded::Settled(false));
        let start = nodes.iter().position(|&off| off == Folded::Settled(false));
        Graph {
            nodes,
            arcs,
            start: start.unwrap_or(0),
            is_circuit: matches!(global, Global::Circuit(_)),
        }
    }

    fn test(&self, operand: &Expr, value: Int) -> Test {
        let Some(view) = operand.view() else {
            return Folded::Settled(operand.offset == value);
        };
        let domain = self.domain(view.var);
        match view.invert(value).filter(|&own| domain.contains(own)) {
            Some(own) if domain.size() > 1 => Folded::Open((view.var, own)),
            own => Folded::Settled(own.is_some()),
        }
    }

    /// That an operand of at most two values is not 0.
    fn is_set(&self, operand: &Expr) -> Test {
        match self.test(operand, 0) {
            Folded::Open((var, zero)) => {
                let domain = self.domain(var);
                Folded::Open((var, domain.min() + domain.max() - zero))
            }
            Folded::Settled(is_zero) => Folded::Settled(!is_zero),
        }
    }
}
