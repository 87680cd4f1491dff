//! The active vertices form one component at most.
//!
//! At most one active vertex is the last of its component to be [eliminated](super::reachability).
//! In a graph too dense for that, each active vertex has its distance from the first.
//! Where the constraint must hold, a back end with recursive rules keeps it whole.

use super::directed::require_lengths;
use super::reachability::{Edge, Reachability, are_set, is_sparse};
use super::rules::Rules;
use crate::base::diagnostic::Result;
use crate::csp::{Builder, Expr, Prop};
use crate::model::Comparison;
use crate::model::global::Connected;

impl Rules for Connected<Expr> {
    fn lower(&self, build: &mut Builder) -> Result<Prop> {
        let (active, edges) = self.graph(build)?;
        let reachability = Reachability::new(active.len(), &edges, build)?;
        let lasts = Vec::from_iter(active.iter().enumerate().map(|(vertex, &active)| {
            let is_last = reachability.is_last(vertex, build);
            build.and([active, is_last])
        }));
        let components = build.tally(lasts)?;
        build.compare(Comparison::Le, &components, &1.into())
    }

    fn require(&self, build: &mut Builder) -> Result<()> {
        let (active, edges) = self.graph(build)?;
        if !is_sparse(active.len(), &edges, build) {
            let (mut follows, mut earlier) = (Vec::new(), Prop::FALSE);
            for own in active {
                follows.push(build.and([own, earlier]));
                earlier = build.or([own, earlier]);
            }
            let both_ways = |&(a, b, present): &Edge| [(a, b, present), (b, a, present)];
            let arcs = Vec::from_iter(edges.iter().flat_map(both_ways));
            return require_lengths(&follows, &arcs, Comparison::Le, build);
        }
        let holds = self.lower(build)?;
        build.assert(holds);
        Ok(())
    }
}

impl Connected<Expr> {
    /// Whether each vertex is active, and the edges, which are there between active vertices only.
    fn graph(&self, build: &mut Builder) -> Result<(Vec<Prop>, Vec<Edge>)> {
        let active = are_set(&self.vertices, build)?;
        let present = match &self.links {
            Some(links) => are_set(links, build)?,
            None => vec![Prop::TRUE; self.edges.len()],
        };
        let edges = (self.edges.iter().zip(present))
            .map(|(&(a, b), present)| (a, b, build.and([active[a], active[b], present])))
            .collect();
        Ok((active, edges))
    }
}
