//! The meanings of the constraints on subgraphs, and those constraints on larger graphs.
//!
//! The arguments are each edge's ends, the flags of the nodes and of the edges, and the first node.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::meanings::Values;
use super::{listed, solve};
use crate::support::command::run;

type Meaning = fn(Values) -> bool;

/// Those that are chosen.
pub fn nodes(a: Values) -> impl Iterator<Item = i64> {
    let all = a[2].iter().zip(a[4][0]..);
    all.filter(|node| *node.0 == 1).map(|node| node.1)
}

/// Those that are chosen.
fn arcs(a: Values) -> Vec<[i64; 2]> {
    let chosen = (0..a[3].len()).filter(|&arc| a[3][arc] == 1);
    chosen.map(|arc| [a[0][arc], a[1][arc]]).collect()
}

fn edges(a: Values) -> Vec<[i64; 2]> {
    let both_ways = |[from, to]: [i64; 2]| [[from, to], [to, from]];
    arcs(a).into_iter().flat_map(both_ways).collect()
}

fn reached(arcs: &[[i64; 2]], root: i64) -> BTreeSet<i64> {
    let mut reached = BTreeSet::from([root]);
    while let Some(arc) =
        (arcs.iter()).find(|arc| reached.contains(&arc[0]) && !reached.contains(&arc[1]))
    {
        reached.insert(arc[1]);
    }
    reached
}

fn spans(a: Values, arcs: &[[i64; 2]], root: i64) -> bool {
    let nodes = BTreeSet::from_iter(nodes(a));
    reached(arcs, root) == nodes && arcs.iter().flatten().all(|end| nodes.contains(end))
}

pub fn reaches_all(a: Values, root: i64) -> bool {
    spans(a, &arcs(a), root)
}

pub fn connected(a: Values) -> bool {
    nodes(a).any(|root| spans(a, &edges(a), root))
}

pub fn rooted(a: Values) -> bool {
    spans(a, &edges(a), a[5][0])
}

pub fn tree(a: Values) -> bool {
    rooted(a) && arcs(a).len() + 1 == nodes(a).count()
}

pub fn directed_tree(a: Values) -> bool {
    tree(a) && reaches_all(a, a[5][0])
}

/// A tree in which a walk from the source that never has a choice ends at the sink.
pub fn path(a: Values) -> bool {
    let mut walk = vec![a[5][0]];
    let onward = |walk: &[i64]| {
        let leaves = |edge: &[i64; 2]| walk.last() == Some(&edge[0]) && !walk.contains(&edge[1]);
        edges(a).into_iter().find(leaves)
    };
    while let Some(edge) = onward(&walk) {
        walk.push(edge[1]);
    }
    tree(a) && walk.len() == nodes(a).count() && walk.last() == a[6].first()
}

pub fn directed_path(a: Values) -> bool {
    path(a) && directed_tree(a)
}

pub fn acyclic(a: Values) -> bool {
    let arcs = arcs(a);
    let is_fine = |&[from, to]: &[i64; 2]| {
        nodes(a).any(|node| node == to) && !reached(&arcs, to).contains(&from)
    };
    arcs.iter().all(is_fine)
}

/// Eight arcs and two nodes are open. The other nodes are chosen, and so are a few arcs.
fn agrees_on_a_random_graph(size: i64, arcs: usize, seed: u64) -> usize {
    let mut rng = Rng::with_seed(seed);
    let (mut from, mut to) = (Vec::new(), Vec::new());
    // Each flag is a constant, or from 2 on a variable.
    let mut arc_flags = Vec::new();
    for node in (2..=size).rev() {
        from.push(node - 1);
        to.push(node);
        arc_flags.push(if arc_flags.len() < 3 {
            arc_flags.len() + 2
        } else {
            1
        });
    }
    for extra in 0..arcs {
        // The first few lie near the end of the line. The many after them only make the graph dense.
        let near = if extra < 5 { size - 4 } else { 1 };
        let ends = [(); 2].map(|()| rng.i64(near..=size));
        let is_dense = extra >= 5;
        from.push(if is_dense {
            ends[0].min(ends[1]).min(size - 5)
        } else {
            ends[0]
        });
        to.push(if is_dense {
            ends[0].max(ends[1]).max(2)
        } else {
            ends[1]
        });
        arc_flags.push(if is_dense { 12 } else { extra + 5 });
        if is_dense && from.last() == to.last() {
            *to.last_mut().unwrap() += 1;
        }
    }
    let mut node_flags = vec![1; size as usize - 2];
    node_flags.extend([10, 11]);

    let spelt = |flags: &[usize]| {
        let each = flags.iter().map(|&flag| {
            if flag == 1 {
                "true".into()
            } else {
                format!("v{flag}")
            }
        });
        format!("[{}]", Vec::from_iter(each).join(","))
    };
    let graph = format!(
        "{from:?},{to:?},{},{},1",
        spelt(&node_flags),
        spelt(&arc_flags)
    );
    let declarations =
        String::from_iter((2..13).map(|flag| format!("var bool: v{flag} :: output_var;\n")));
    let meanings: [(&str, String, Meaning); 5] = [
        ("dag", String::new(), acyclic),
        ("dreachable", ",1".into(), |a| reaches_all(a, 1)),
        ("connected", String::new(), connected),
        ("dtree", ",1".into(), directed_tree),
        ("dpath", format!(",1,{size}"), directed_path),
    ];
    let mut total = 0;
    for (name, ends, holds) in &meanings[..if arcs > 5 { 2 } else { 5 }] {
        let mut expected = Vec::new();
        for bits in (0..1 << 13).filter(|bits| bits & 3 == 2) {
            let values =
                |flags: &[usize]| Vec::from_iter(flags.iter().map(|flag| bits >> flag & 1));
            let (nodes, arcs) = (values(&node_flags), values(&arc_flags));
            if holds(&[
                from.clone(),
                to.clone(),
                nodes,
                arcs,
                vec![1],
                vec![1],
                vec![size],
            ]) {
                let shown = |flag: usize| format!("v{flag} = {};", bits >> flag & 1 == 1);
                expected.push(String::from_iter((2..13).map(shown)));
            }
        }
        expected.sort();
        let text =
            format!("{declarations}constraint neotame_{name}({graph}{ends});\nsolve satisfy;");
        let flags = ["-a", "--max-expansion", "1500"];
        assert!(listed(&solve(&flags, &text)) == expected, "{text}");
        // Only elimination can be negated, so this shows that it was not used above.
        if arcs > 5 {
            let negated = text.replace("([", "_reif([").replace(");", ",false);");
            assert!(
                run("fzn-neotame", &flags, negated)
                    .failure()
                    .contains("expands")
            );
        }
        total += expected.len();
    }
    total
}

#[test]
fn sparse_graphs_agree_with_brute_force() {
    for seed in 0..4 {
        assert!(agrees_on_a_random_graph(6, 5, seed) > 0);
    }
}

/// These get distances, since elimination would pass the limit on expansion.
#[test]
fn dense_graphs_agree_with_brute_force() {
    assert!(agrees_on_a_random_graph(40, 250, 0) > 0);
}
