//! The global constraints on graphs. Vertices count from 0, and an edge or an arc is a pair of them.

use super::formula::Formula;
use super::functions::{Formulas, Terms, all, flags, of_one_length, sum, terms};
use super::node::{Expr, Function};
use super::term::Term;

/// Any collection or iterator of edges or arcs.
pub trait Pairs: IntoIterator<Item = (usize, usize)> + Sized {}

impl<I: IntoIterator<Item = (usize, usize)>> Pairs for I {}

/// The formula, unless a pair has a vertex that the graph lacks.
fn within(
    function: &str,
    vertices: usize,
    pairs: &[(usize, usize)],
    make: impl FnOnce() -> Expr,
) -> Formula {
    Formula(
        match pairs.iter().find(|pair| pair.0.max(pair.1) >= vertices) {
            Some(pair) => Expr::mistake(format!(
                "`{function}` has {vertices} vertices, which count from 0, but the pair {pair:?}"
            )),
            None => make(),
        },
    )
}

fn number(count: usize) -> Expr {
    Expr::Number(count as i64)
}

/// The operands as cspuz has them: two counts, one for each vertex, the ends, and the rest.
fn flat(
    function: Function,
    vertices: Vec<Expr>,
    edges: &[(usize, usize)],
    rest: Vec<Expr>,
) -> Expr {
    let counts = [vertices.len(), edges.len()].map(number);
    let ends = edges.iter().flat_map(|&(a, b)| [a, b].map(number));
    Expr::new(
        function,
        counts.into_iter().chain(vertices).chain(ends).chain(rest),
    )
}

fn flagged(function: &str, arcs: &[(usize, usize)], present: impl Formulas) -> Expr {
    let present = Vec::from_iter(flags(present));
    let lengths = [("arcs", arcs.len()), ("formulas for them", present.len())];
    of_one_length(function, &lengths, || {
        let arc = |(&(from, to), flag)| Expr::list([number(from), number(to), flag]);
        Expr::list(arcs.iter().zip(present).map(arc))
    })
}

/// That the active vertices form one component of an undirected graph, or there are none.
pub fn connected(active: impl Formulas, edges: impl Pairs) -> Formula {
    let (active, edges) = (Vec::from_iter(flags(active)), Vec::from_iter(edges));
    within("connected", active.len(), &edges, || {
        flat(Function::Connected, active, &edges, Vec::new())
    })
}

/// That the edges whose border formulas hold cut the graph into regions: each such edge joins two
/// different ones, and a vertex's size, if it has one, is that of its region.
pub fn regions(
    sizes: impl IntoIterator<Item = Option<Term>>,
    edges: impl Pairs,
    borders: impl Formulas,
) -> Formula {
    let free = Expr::new(Function::Blank("*"), []);
    let sizes = sizes
        .into_iter()
        .map(|size| size.map_or_else(|| free.clone(), |size| size.0));
    let (sizes, edges) = (Vec::from_iter(sizes), Vec::from_iter(edges));
    let borders = Vec::from_iter(flags(borders));
    let lengths = [("edges", edges.len()), ("borders", borders.len())];
    within("regions", sizes.len(), &edges, || {
        of_one_length("regions", &lengths, || {
            flat(Function::Regions, sizes, &edges, borders)
        })
    })
}

/// That each active vertex is reached from the root, over active vertices and the arcs that are present.
pub fn reachable(
    root: impl Into<Term>,
    active: impl Formulas,
    arcs: impl Pairs,
    present: impl Formulas,
) -> Formula {
    let (active, arcs) = (Vec::from_iter(flags(active)), Vec::from_iter(arcs));
    within("reachable", active.len(), &arcs, || {
        let arcs = flagged("reachable", &arcs, present);
        Expr::new(
            Function::Reachable,
            [root.into().0, Expr::list(active), arcs],
        )
    })
}

/// That the arcs that are present form no cycle.
pub fn acyclic(arcs: impl Pairs, present: impl Formulas) -> Formula {
    let arcs = Vec::from_iter(arcs);
    within("acyclic", isize::MAX as usize, &arcs, || {
        Expr::new(Function::Acyclic, [flagged("acyclic", &arcs, present)])
    })
}

/// That each vertex's balance is the flow out of it, less the flow into it.
pub fn flow(arcs: impl Pairs, flows: impl Terms, balances: impl Terms) -> Formula {
    let (arcs, flows, balances) = (Vec::from_iter(arcs), terms(flows), terms(balances));
    let lengths = [("arcs", arcs.len()), ("flows", flows.len())];
    let balanced = || {
        let mut nets = vec![Vec::new(); balances.len()];
        for (&(from, to), flow) in arcs.iter().zip(&flows) {
            nets[from].push(flow.clone());
            nets[to].push(-flow);
        }
        all(nets
            .into_iter()
            .zip(&balances)
            .map(|(net, balance)| sum(net).eq(balance)))
        .0
    };
    within("flow", balances.len(), &arcs, || {
        of_one_length("flow", &lengths, balanced)
    })
}
