//! Keeps the fixed arcs of a circuit from closing a cycle that leaves out a node.

use crate::base::domain::{Domain, Int};
use crate::csp::Expr;
use crate::model::global::Circuit;
use crate::store::{Outcome, Store};

/// Each successor is a constant or a view. Other constraints make them a permutation.
pub(super) fn forbid_subtours(circuit: &Circuit<Expr>, store: &mut Store) -> Outcome {
    let successors = &circuit.successors;
    let next = Vec::from_iter(successors.iter().map(|successor| {
        let (low, high) = store.csp.expr_bounds(successor);
        let node = usize::try_from(low).ok();
        node.filter(|&node| low == high && node < successors.len())
    }));
    let is_needed =
        Vec::from_iter(successors.iter().zip(0..).map(
            |(successor, node)| match successor.view() {
                Some(view) => {
                    !(view.invert(node)).is_some_and(|own| store.csp.domain(view.var).contains(own))
                }
                None => successor.offset != node,
            },
        ));
    let needed = is_needed.iter().filter(|&&is_needed| is_needed).count();
    let mut is_entered = vec![false; next.len()];
    for &node in next.iter().flatten() {
        if std::mem::replace(&mut is_entered[node], true) {
            return store.fail();
        }
    }
    // The paths come first, so that what is left are the cycles.
    let mut is_seen = vec![false; next.len()];
    let heads = (0..next.len()).filter(|&node| !is_entered[node]);
    for first in heads.chain(0..next.len()) {
        if is_seen[first] || next[first].is_none_or(|second| second == first) {
            continue;
        }
        let mut last = first;
        let mut covered = 0;
        loop {
            is_seen[last] = true;
            covered += usize::from(is_needed[last]);
            match next[last] {
                Some(node) if node != first => last = node,
                _ => break,
            }
        }
        match successors[last].view() {
            _ if covered == needed => {}
            Some(view) => store.restrict(view, &Domain::single(first as Int).complement())?,
            None => return store.fail(),
        }
    }
    Ok(())
}
