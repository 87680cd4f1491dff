//! Reachability and acyclicity in a directed graph.
//!
//! Vertices are [eliminated](super::reachability) as in an undirected graph, with a gate for each
//! direction of a path. In a graph too dense for that, each vertex gets a distance.

use rustc_hash::FxHashMap;

use super::reachability::{Edge, are_set, is_sparse, reserved_order};
use super::rules::Rules;
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Builder, Expr, Prop};
use crate::model::Comparison;
use crate::model::global::{Acyclic, Reachable};

/// A vertex as it is eliminated. A leg is a later vertex, and whether a path over earlier ones joins the two.
struct Step {
    vertex: usize,
    inward: Vec<(usize, Prop)>,
    outward: Vec<(usize, Prop)>,
}

/// The steps in order, and props of which one holds just when the arcs form a cycle.
fn eliminate(
    vertices: usize,
    arcs: &[Edge],
    build: &mut Builder,
) -> Result<(Vec<Step>, Vec<Prop>)> {
    let mut ways = FxHashMap::<(usize, usize), Vec<Prop>>::default();
    for &(from, to, present) in arcs {
        ways.entry((from, to)).or_default().push(present);
    }
    let (mut steps, mut cycles) = (Vec::new(), Vec::new());
    for (vertex, around) in reserved_order(vertices, arcs, build)?.steps {
        cycles.extend(ways.remove(&(vertex, vertex)).unwrap_or_default());
        let mut leg = |other, ends| Some((other, build.or(ways.remove(&ends)?)));
        let inward = Vec::from_iter(around.iter().filter_map(|&from| leg(from, (from, vertex))));
        let outward = Vec::from_iter(around.iter().filter_map(|&to| leg(to, (vertex, to))));
        for &(from, first) in &inward {
            for &(to, second) in &outward {
                let path = build.and([first, second]);
                ways.entry((from, to)).or_default().push(path);
            }
        }
        steps.push(Step {
            vertex,
            inward,
            outward,
        });
    }
    Ok((steps, cycles))
}

fn linked(arcs: &[(usize, usize)], links: &[Expr], build: &mut Builder) -> Result<Vec<Edge>> {
    let arcs = arcs.iter().zip(are_set(links, build)?);
    Ok(arcs
        .map(|(&(from, to), present)| (from, to, present))
        .collect())
}

impl Rules for Reachable<Expr> {
    fn lower(&self, build: &mut Builder) -> Result<Prop> {
        let (wanted, arcs) = self.graph(build)?;
        let (steps, _) = eliminate(self.vertices.len(), &arcs, build)?;
        // First the paths from the root over earlier vertices, and then those from later ones.
        let mut ways = Vec::from_iter(self.roots(build)?.into_iter().map(|root| vec![root]));
        let mut reached = vec![Prop::FALSE; ways.len()];
        for step in &steps {
            reached[step.vertex] = build.or(std::mem::take(&mut ways[step.vertex]));
            for &(to, leg) in &step.outward {
                ways[to].push(build.and([reached[step.vertex], leg]));
            }
        }
        for step in steps.iter().rev() {
            let mut ways = vec![reached[step.vertex]];
            ways.extend((step.inward.iter()).map(|&(from, leg)| build.and([reached[from], leg])));
            reached[step.vertex] = build.or(ways);
        }
        let mut parts = vec![build.is_position(&self.root, reached.len())?];
        for (wanted, reached) in wanted.into_iter().zip(reached) {
            parts.push(build.implies(wanted, reached));
        }
        Ok(build.and(parts))
    }

    fn require(&self, build: &mut Builder) -> Result<()> {
        let (wanted, arcs) = self.graph(build)?;
        if is_sparse(self.vertices.len(), &arcs, build) {
            let holds = self.lower(build)?;
            build.assert(holds);
            return Ok(());
        }
        let roots = self.roots(build)?;
        let has_root = build.is_position(&self.root, roots.len())?;
        build.assert(has_root);
        let follows = wanted.iter().zip(roots);
        let follows = Vec::from_iter(follows.map(|(&wanted, root)| build.and([wanted, !root])));
        require_lengths(&follows, &arcs, Comparison::Le, build)
    }
}

impl Reachable<Expr> {
    /// Whether each vertex is to be reached, and the arcs, which are there between such vertices only.
    fn graph(&self, build: &mut Builder) -> Result<(Vec<Prop>, Vec<Edge>)> {
        let wanted = are_set(&self.vertices, build)?;
        let mut arcs = linked(&self.arcs, &self.links, build)?;
        for (from, to, present) in &mut arcs {
            *present = build.and([wanted[*from], wanted[*to], *present]);
        }
        Ok((wanted, arcs))
    }

    /// For each vertex, that it is the root.
    fn roots(&self, build: &mut Builder) -> Result<Vec<Prop>> {
        let root = build.shortened(&self.root);
        let is_root = |vertex| build.member(&root, &Domain::single(vertex));
        (0..self.vertices.len() as Int).map(is_root).collect()
    }
}

impl Rules for Acyclic<Expr> {
    fn lower(&self, build: &mut Builder) -> Result<Prop> {
        let arcs = linked(&self.arcs, &self.links, build)?;
        let (_, cycles) = eliminate(self.vertices(), &arcs, build)?;
        Ok(!build.or(cycles))
    }

    fn require(&self, build: &mut Builder) -> Result<()> {
        let arcs = linked(&self.arcs, &self.links, build)?;
        if is_sparse(self.vertices(), &arcs, build) {
            let holds = self.lower(build)?;
            build.assert(holds);
            return Ok(());
        }
        let mut entries = vec![Vec::new(); self.vertices()];
        arcs.iter().for_each(|arc| entries[arc.1].push(arc.2));
        let follows = Vec::from_iter(entries.into_iter().map(|arcs| build.or(arcs)));
        require_lengths(&follows, &arcs, Comparison::Ge, build)
    }
}

impl Acyclic<Expr> {
    fn vertices(&self) -> usize {
        let ends = self.arcs.iter().map(|&(from, to)| from.max(to) + 1);
        ends.max().unwrap_or(0)
    }
}

/// Gives each vertex that `follows` the length of a path from one that does not: of the shortest
/// with `Le`, and of the longest with `Ge`, which there is only in a graph without cycles.
pub(super) fn require_lengths(
    follows: &[Prop],
    arcs: &[Edge],
    step: Comparison,
    build: &mut Builder,
) -> Result<()> {
    build.reserve(2 * arcs.len())?;
    let (mut lengths, mut supports) = (Vec::new(), Vec::new());
    for &own in follows {
        let length = Expr::from(build.helper(Domain::positions(follows.len())));
        let at_zero = build.member(&length, &Domain::single(0))?;
        build.assert_any([own, at_zero]);
        lengths.push(length);
        supports.push(vec![!own]);
    }
    for &(from, to, present) in arcs {
        let further = build.combine([(1, &lengths[from]), (1, &1.into())])?;
        let bounded = build.compare(step, &lengths[to], &further)?;
        build.assert_any([!present, bounded]);
        let attained = build.compare(step.mirrored(), &lengths[to], &further)?;
        supports[to].push(build.and([present, attained]));
    }
    for cases in supports {
        let supported = build.or(cases);
        build.assert(supported);
    }
    Ok(())
}
