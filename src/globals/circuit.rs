//! One cycle through the nodes that are not their own successors.
//!
//! One node on the cycle is the root. Where the constraint must hold, the back ends keep it whole,
//! but in plain facts each node has its distance from the root (Miller, Tucker and Zemlin, 1960).
//! Elsewhere, a walk from the root is followed.

use super::narrowing::Narrowing;
use super::rules::Rules;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::base::options::Encoding;
use crate::csp::{Builder, Conditions, Expr, Folded, Literal, Prop, View};
use crate::model::Comparison;
use crate::model::global::Circuit;

struct Nodes {
    successors: Vec<View>,
    /// The successors are a permutation that moves some nodes, as many as the size says.
    permutation: Prop,
    on_cycle: Vec<Prop>,
    root: Vec<Prop>,
}

impl Rules for Circuit<Expr> {
    /// A successor is a node, not that of another, and not its own where all are on the cycle.
    fn narrow(&self, narrowing: &mut Narrowing) {
        let taken = Domain::from_values(self.successors.iter().filter_map(Expr::constant));
        let nodes = Domain::positions(self.successors.len());
        let free = nodes.difference(&taken);
        let is_full =
            (self.size.as_ref()).is_some_and(|size| narrowing.bounds(size).0 >= nodes.size());
        for (successor, node) in self.successors.iter().zip(0..) {
            let fixed = successor.constant().is_some();
            narrowing.restrict(successor, if fixed { &nodes } else { &free });
            if is_full {
                narrowing.exclude(successor, &Domain::single(node));
            }
        }
        if let Some(size) = &self.size {
            narrowing.restrict(size, &Domain::range(2, nodes.size()));
        }
    }

    /// The back end sees to it that the permutation has one cycle.
    fn require_beside(&self, build: &mut Builder) -> Result<()> {
        let permutation = self.nodes(build)?.permutation;
        build.assert(permutation);
        Ok(())
    }

    fn require(&self, build: &mut Builder) -> Result<()> {
        let Nodes {
            successors,
            permutation,
            on_cycle,
            root,
        } = self.nodes(build)?;
        build.decomposes_as(Encoding::Distances);
        build.assert(permutation);
        let nodes = Domain::positions(successors.len());
        let distances = Vec::from_iter(
            successors
                .iter()
                .map(|_| Expr::from(build.helper(nodes.clone()))),
        );
        for (from, &successor) in successors.iter().enumerate() {
            let at_zero = build.member(&distances[from], &Domain::single(0))?;
            let follows = build.and([on_cycle[from], !root[from]]);
            let tied = build.iff(at_zero, !follows);
            build.assert(tied);
            let further = build.combine([(1, &distances[from]), (1, &1.into())])?;
            let targets = build.csp.values(successor).intersection(&nodes);
            for to in targets
                .values()
                .map(|to| to as usize)
                .filter(|&to| to != from)
            {
                let arc = build.equals(successor, to as Int);
                let step = build.compare(Comparison::Eq, &distances[to], &further)?;
                build.assert_any([!arc, root[to], step]);
            }
        }
        Ok(())
    }

    fn lower(&self, build: &mut Builder) -> Result<Prop> {
        build.decomposes_as(Encoding::Walk);
        build.reserve(self.successors.len().saturating_pow(2))?;
        let Nodes {
            permutation,
            on_cycle,
            root,
            ..
        } = self.nodes(build)?;
        let mut start = Expr::default();
        for (node, &is_root) in root.iter().enumerate() {
            start.push(node as Int, &build.indicator(is_root));
        }
        let mut walk = vec![build.checked(start)?];
        for step in 0..self.successors.len() {
            // In a permutation the ranges hold, so the walk's own conditions add nothing.
            walk.push(build.element(&walk[step], &self.successors, &mut Conditions::new())?);
        }
        let mut parts = vec![permutation];
        for (node, &on_cycle) in on_cycle.iter().enumerate() {
            let mut cases = vec![!on_cycle];
            for place in &walk[1..] {
                cases.push(build.member(place, &Domain::single(node as Int))?);
            }
            parts.push(build.or(cases));
        }
        Ok(build.and(parts))
    }
}

impl Circuit<Expr> {
    /// The root is a node that must be on the cycle, or else the first that is.
    fn nodes(&self, build: &mut Builder) -> Result<Nodes> {
        let successors = build.names(&self.successors);
        let all = Domain::positions(successors.len());
        let arcs = successors
            .iter()
            .map(|&own| build.csp.values(own).intersection(&all).size());
        build.reserve(arcs.sum::<Int>())?;
        let args = successors.clone();
        let positive = true;
        let mut parts = vec![build.atom(Folded::Open(Literal::AllDifferent { args, positive }))];
        let mut on_cycle = Vec::new();
        for (&successor, node) in successors.iter().zip(0..) {
            parts.push(build.atom(Folded::Open(Literal::member(successor, &all))));
            on_cycle.push(!build.equals(successor, node));
        }
        let mut root = vec![Prop::FALSE; successors.len()];
        let mut earlier = Prop::FALSE;
        let first = on_cycle.iter().position(|&moves| moves == Prop::TRUE);
        for node in first.unwrap_or(0)..successors.len() {
            root[node] = build.and([on_cycle[node], !earlier]);
            earlier = build.or([on_cycle[node], earlier]);
        }
        parts.push(earlier);
        if let Some(size) = &self.size {
            let count = build.tally(on_cycle.iter().copied())?;
            parts.push(build.compare(Comparison::Eq, &count, size)?);
        }
        Ok(Nodes {
            successors,
            permutation: build.and(parts),
            on_cycle,
            root,
        })
    }
}
