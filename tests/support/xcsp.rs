//! Compares an XML problem's solutions, in several formats, with those that a closure accepts.

use std::collections::{BTreeMap, BTreeSet};

use super::command::run;
use super::solver::{Cnf, answer_sets, potassco};

/// A variable's name and its values.
pub type Variable = (String, Vec<i64>);

pub fn variables(declared: &[(&str, &[i64])]) -> Vec<Variable> {
    let owned = |&(name, values): &(&str, &[i64])| (name.into(), values.into());
    declared.iter().map(owned).collect()
}

pub fn assignments(variables: &[Variable]) -> Vec<Vec<i64>> {
    variables
        .iter()
        .fold(vec![Vec::new()], |heads, (_, values)| {
            let longer = |head: &Vec<i64>| -> Vec<_> {
                values
                    .iter()
                    .map(|&value| [&head[..], &[value]].concat())
                    .collect()
            };
            heads.iter().flat_map(longer).collect()
        })
}

/// The solutions of the ground program, which the facts and the CNF must agree with.
#[track_caller]
pub fn solutions(problem: &str) -> Vec<BTreeMap<String, String>> {
    let answers = |flags: [&str; 2], solver| {
        let program = run("csp2asp", &flags, problem).success();
        let output = potassco(solver, &["0", "--opt-mode=ignore"], program.as_bytes());
        let mut answers = output.and_then(|output| answer_sets(&output)).unwrap();
        answers.sort();
        answers
    };
    let ground = answers(["--format", "aspif"], "clasp");
    let facts = answers(["--encoding", "dedicated"], "clingo");
    assert!(ground == facts, "facts and aspif differ on {problem}");
    let cnf = Cnf::parse(&run("csp2cnf", &[], problem).success()).unwrap();
    assert_eq!(
        cnf.models(true, 0).unwrap().len(),
        ground.len(),
        "{problem}"
    );
    ground
}

#[track_caller]
pub fn check_solutions(problem: &str, variables: &[Variable], holds: impl Fn(&[i64]) -> bool) {
    // A cell that occurs nowhere is a hole, and so stands for each of its values.
    let in_order = |solution: BTreeMap<String, String>| {
        let is_declared = |name: &String| variables.iter().any(|own| own.0 == *name);
        assert!(solution.keys().all(is_declared), "{problem}");
        let narrowed = variables
            .iter()
            .map(|(name, all)| match solution.get(name) {
                Some(value) => (name.clone(), vec![value.parse().unwrap()]),
                None if name.ends_with(']') => (name.clone(), all.clone()),
                None => panic!("{name} has no value in {problem}"),
            });
        assignments(&Vec::from_iter(narrowed))
    };
    let mut found: Vec<_> = solutions(problem).into_iter().flat_map(in_order).collect();
    let mut expected = assignments(variables);
    expected.retain(|values| holds(values));
    found.sort();
    expected.sort();
    let odd = assignments(variables).into_iter().find(|values| {
        found.binary_search(values).is_ok() != expected.binary_search(values).is_ok()
    });
    assert!(found == expected, "wrong about {odd:?} in {problem}");
}

/// `value` is the objective, or `None` for an assignment that is no solution.
#[track_caller]
pub fn check_optimum(
    problem: &str,
    variables: &[Variable],
    maximize: bool,
    value: impl Fn(&[i64]) -> Option<i64>,
) {
    check_solutions(problem, variables, |values| value(values).is_some());
    let all = assignments(variables);
    let values = all.iter().filter_map(|values| value(values));
    let best = if maximize { values.max() } else { values.min() };
    assert_eq!(optimum(&[], problem), best, "{problem}");
}

/// The value that `cspsolve` proves the best.
pub fn optimum(flags: &[&str], problem: &str) -> Option<i64> {
    let answer = run("cspsolve", flags, problem).success();
    let last = answer
        .lines()
        .rev()
        .find_map(|line| line.strip_prefix("o "));
    last.filter(|_| answer.contains("s OPTIMUM FOUND"))?
        .parse()
        .ok()
}

/// How many different values there are.
pub fn distinct(values: &[i64]) -> i64 {
    values.iter().collect::<BTreeSet<_>>().len() as i64
}

pub fn occurrences(values: &[i64], value: i64) -> i64 {
    values.iter().filter(|&&other| other == value).count() as i64
}

/// The item at `index`, counted from 0.
pub fn at(items: &[i64], index: i64) -> Option<i64> {
    items.get(usize::try_from(index).ok()?).copied()
}

/// Each load that tasks given by origin, duration and height cause, that of idle times included.
pub fn loads(tasks: &[[i64; 3]]) -> impl Iterator<Item = i64> {
    let changes = tasks.iter().flat_map(|task| [task[0], task[0] + task[1]]);
    changes.chain([i64::MIN]).map(|time| {
        let running = tasks
            .iter()
            .filter(|task| task[0] <= time && time < task[0] + task[1]);
        running.map(|task| task[2]).sum()
    })
}
