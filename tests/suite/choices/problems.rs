//! Problems that have each family of constraint: an example, and random ones with their solutions.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::support::oracle::{self, Solution};
use crate::support::{generate, shapes};

pub const EXAMPLES: [(&str, &str); 6] = [
    (
        "sum",
        "(int a 0 3) (int b 0 3) (int c 0 3) (int d 0 3) (int e 0 3)
         (<= (+ (* 2 a) (* 3 b) (* 5 c) (* 7 d) (* 11 e)) 30)",
    ),
    (
        "at-most-one",
        "(int a 0 1) (int b 0 1) (int c 0 1) (int d 0 1) (int e 0 1) (int f 0 1) (int g 0 1)
         (<= (+ a b c d e f g) 1)",
    ),
    (
        "alldifferent",
        "(int a 1 6) (int b 1 6) (int c 1 6) (int d 1 6) (alldifferent a b c d)",
    ),
    (
        "table",
        "(int a 0 2) (int b 0 2) (int c 0 2)
         (relation r 3 (supports (0 0 1) (0 1 2) (1 1 2) (1 2 0) (2 0 0) (2 2 1) (2 1 1))) (r a b c)",
    ),
    (
        "cumulative",
        "(int a 0 6) (int b 0 6) (int c 0 6) (int d 0 6)
         (cumulative ((a 2 nil 1) (b 3 nil 2) (c 2 nil 2) (d 3 nil 1)) 4)",
    ),
    (
        "circuit",
        "<instance format='XCSP3' type='CSP'><variables><array id='x' size='[5]'>0..4</array></variables>
         <constraints><circuit>x[]</circuit></constraints></instance>",
    ),
];

/// A problem with the family, in which some constraints hold only under a condition.
pub fn random(family: &str, seed: u64) -> (String, Vec<Solution>) {
    let rng = &mut Rng::with_seed(seed);
    let text = match (family, seed % 5) {
        ("circuit", _) => return circuit(rng),
        ("table", 3 | 4) => return short_table(rng),
        (_, 0) => generate::problem(seed, generate::Goal::Satisfy),
        ("sum", 1) => shapes::assignment(rng),
        ("sum", _) => shapes::sums(rng),
        ("at-most-one", 1 | 2) => few_of_many(rng),
        ("at-most-one" | "alldifferent", _) => shapes::differences(rng),
        ("table", _) => shapes::tables(rng),
        _ => resource(rng),
    };
    let solutions = oracle::solutions(&text);
    (text, solutions)
}

fn under_a_condition(rng: &mut Rng, constraint: &str) -> String {
    match rng.u8(..4) {
        0 => format!("(bool p) (imp p {constraint})"),
        1 => format!("(bool p) (iff p {constraint})"),
        _ => constraint.to_owned(),
    }
}

fn few_of_many(rng: &mut Rng) -> String {
    let count = rng.usize(2..=8);
    let declared = String::from_iter((0..count).map(|index| format!("(int x{index} 0 1) ")));
    let addends = String::from_iter((0..count).map(|index| match rng.u8(..4) {
        0 => format!(" (- 1 x{index})"),
        _ => format!(" x{index}"),
    }));
    let sum = format!("({} (+{addends}) 1)", rng.choice(["<=", "="]).unwrap());
    declared + &under_a_condition(rng, &sum)
}

fn resource(rng: &mut Rng) -> String {
    let mut text = String::from("(int v 0 2) ");
    let mut tasks = String::new();
    for index in 0..rng.usize(2..=4) {
        let low = rng.u8(..3);
        text += &format!("(int x{index} {low} {}) ", low + rng.u8(1..=3));
        let [duration, height] = [(); 2].map(|()| rng.choice(["1", "2", "2", "3", "v"]).unwrap());
        tasks += &format!("(x{index} {duration} nil {height})");
    }
    let constraint = format!("(cumulative ({tasks}) {})", rng.u8(2..=5));
    text + &under_a_condition(rng, &constraint)
}

/// XCSP3 over an array `x` with these domains, in which the constraint may depend on `p`.
fn instance(
    rng: &mut Rng,
    domains: &[Vec<usize>],
    constraint: &str,
    holds: impl Fn(&[usize]) -> bool,
) -> (String, Vec<Solution>) {
    let is_optional = rng.u8(..4) == 0;
    let constraint = match is_optional {
        true => format!("<or><intension>eq(p,0)</intension>{constraint}</or>"),
        false => constraint.to_owned(),
    };
    let mut declared = String::new();
    let mut all = vec![Vec::new()];
    for (index, domain) in domains.iter().enumerate() {
        let values = String::from_iter(domain.iter().map(|value| format!("{value} ")));
        declared += &format!("<var id='x{index}'>{values}</var>");
        let longer = |start: Vec<usize>| domain.iter().map(move |&v| [&start[..], &[v]].concat());
        all = all.into_iter().flat_map(longer).collect();
    }
    let mut solutions = Vec::new();
    for (values, p) in all.iter().flat_map(|values| [(values, 0), (values, 1)]) {
        if holds(values) || is_optional && p == 0 {
            let named = (0..)
                .zip(values)
                .map(|(i, v)| (format!("x{i}"), v.to_string()));
            solutions.push(BTreeMap::from_iter(
                named.chain([("p".into(), p.to_string())]),
            ));
        }
    }
    let text = format!(
        "<instance format='XCSP3' type='CSP'><variables>{declared}<var id='p'>0 1</var></variables>
         <constraints>{constraint}</constraints></instance>"
    );
    (text, solutions)
}

fn list(count: usize) -> String {
    (0..count).map(|index| format!("x{index} ")).collect()
}

/// One cycle passes through all nodes that are not their own successors.
pub fn is_circuit(next: &[usize]) -> bool {
    let moved = Vec::from_iter((0..next.len()).filter(|&node| next[node] != node));
    let Some(&start) = moved.first() else {
        return false;
    };
    let walk = std::iter::successors(Some(next[start]), |&node| Some(next[node]));
    walk.take(next.len()).position(|node| node == start) == Some(moved.len() - 1)
}

fn circuit(rng: &mut Rng) -> (String, Vec<Solution>) {
    let nodes = rng.usize(2..=5);
    let domains = Vec::from_iter((0..nodes).map(|node| {
        let likely = (0..nodes).filter(|&to| to == (node + 1) % nodes || rng.u8(..3) > 0);
        Vec::from_iter(likely)
    }));
    let constraint = format!("<circuit>{}</circuit>", list(nodes));
    instance(rng, &domains, &constraint, is_circuit)
}

fn short_table(rng: &mut Rng) -> (String, Vec<Solution>) {
    let arity = rng.usize(2..=4);
    let count = rng.usize(1..=8);
    let mut cell = |_| (rng.u8(..4) > 0).then(|| rng.usize(..3));
    let tuples = Vec::from_iter((0..count).map(|_| Vec::from_iter((0..arity).map(&mut cell))));
    let written = String::from_iter(tuples.iter().map(|tuple| {
        let cells = tuple
            .iter()
            .map(|cell| cell.map_or("*".into(), |v| v.to_string()));
        format!("({})", Vec::from_iter(cells).join(","))
    }));
    let kind = rng.choice(["supports", "conflicts"]).unwrap();
    let constraint = format!(
        "<extension><list>{}</list><{kind}>{written}</{kind}></extension>",
        list(arity)
    );
    instance(rng, &vec![vec![0, 1, 2]; arity], &constraint, |values| {
        let matches = |tuple: &Vec<Option<usize>>| {
            (tuple.iter().zip(values)).all(|(cell, &value)| cell.is_none_or(|own| own == value))
        };
        tuples.iter().any(matches) == (kind == "supports")
    })
}
