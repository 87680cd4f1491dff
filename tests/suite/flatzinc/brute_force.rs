//! Each predicate against its meaning, in each form that FlatZinc has.

use super::instance::{Argument, Assignment, Pool, shown};
use super::meanings::{BOOLEANS, COUNTING, Case, GRAPHS, INDEXED, INTEGERS, PACKING, SEQUENCES};
use super::{listed, solve};

const FIRST_INDICES: [i64; 3] = [0, 1, 5];

pub struct Call<'a> {
    pub case: &'a Case,
    arguments: Vec<Argument>,
}

impl<'a> Call<'a> {
    /// One that can go either way, unless it has no cells or that is very rare.
    pub fn new(case: &'a Case, pool: &mut Pool, shortest: usize, length: usize) -> Self {
        let assignments = pool.assignments();
        let mut tries = (0..40).map(|_| Self {
            case,
            arguments: pool.arguments(case.letters, shortest, length),
        });
        let first = tries.next().unwrap();
        let is_open = |call: &Self| {
            assignments
                .iter()
                .any(|a| call.holds(a) != call.holds(&assignments[0]))
        };
        if length == 0 || is_open(&first) {
            first
        } else {
            tries.find(is_open).unwrap_or(first)
        }
    }

    pub fn holds(&self, assignment: &Assignment) -> bool {
        (self.case.holds)(&Vec::from_iter(
            self.arguments.iter().map(|own| own.values(assignment)),
        ))
    }

    fn in_flatzinc(&self, suffix: &str, control: Option<&str>) -> String {
        let arguments = self
            .arguments
            .iter()
            .map(Argument::spelt)
            .chain(control.map(Into::into));
        format!(
            "constraint {}{suffix}({});\n",
            self.case.name,
            Vec::from_iter(arguments).join(",")
        )
    }

    pub fn in_minizinc(&self, first: i64) -> String {
        let mut call = self.case.call.to_owned();
        for (at, argument) in self.arguments.iter().enumerate() {
            let (spelt, length) = (argument.spelt(), argument.len() as i64);
            let from = |first: i64| format!("array1d({first}..{}, {spelt})", first + length - 1);
            for (mark, text) in [
                ('$', from(first)),
                ('%', from(first + 1)),
                ('^', format!("[n - {first} + 1 | n in {spelt}]")),
                ('@', length.to_string()),
                ('#', spelt.clone()),
            ] {
                call = call.replace(&format!("{mark}{at}"), &text);
            }
        }
        call
    }
}

/// `rest` gives what is shown after the pool's variables, or `None` for no solution.
#[track_caller]
fn agrees(pool: &Pool, text: &str, output: &str, rest: impl Fn(&Assignment) -> Option<String>) {
    let solutions = pool
        .assignments()
        .into_iter()
        .filter_map(|a| Some(shown(&a) + &rest(&a)?));
    let (mut expected, found) = (Vec::from_iter(solutions), listed(output));
    expected.sort();
    let odd = expected
        .iter()
        .find(|own| !found.contains(own))
        .or(found.iter().find(|own| !expected.contains(own)));
    assert!(
        found == expected,
        "{} solutions for {}, as {odd:?} shows\n{text}",
        found.len(),
        expected.len()
    );
}

fn truths(calls: &[Call], assignment: &Assignment) -> Option<String> {
    Some(
        calls
            .iter()
            .zip(0..)
            .map(|(call, at)| format!("r{at} = {};", call.holds(assignment)))
            .collect(),
    )
}

#[track_caller]
fn check(pool: &Pool, items: &str, rest: impl Fn(&Assignment) -> Option<String>) {
    let text = format!(
        "{}{items}solve satisfy;\n",
        pool.declarations(" :: output_var")
    );
    agrees(pool, &text, &solve(&["-a"], &text), rest);
}

/// Only where indices matter are the values far from 0, which would make most counts trivial.
pub fn firsts(case: &Case) -> [i64; 3] {
    if case.letters.contains('f') {
        FIRST_INDICES
    } else {
        [0, 1, 0]
    }
}

fn in_flatzinc(cases: &[Case]) {
    for (case, seed) in cases.iter().zip((0..).step_by(10)) {
        let [a, b, c] = firsts(case);
        for (first, length) in [(a, 0), (b, 2), (c, 3), (a, 3)] {
            let pool = &mut Pool::new(first, seed + length as u64 + first as u64);
            let call = Call::new(case, pool, 0, length);
            check(pool, &call.in_flatzinc("", None), |a| {
                call.holds(a).then(String::new)
            });
        }

        let pool = &mut Pool::new(firsts(case)[seed as usize % 3], seed);
        let calls = Vec::from_iter((0..10).map(|at| Call::new(case, pool, 0, at % 5)));
        let implied = Call::new(case, pool, 0, 3);
        let (mut declarations, mut constraints) =
            (String::new(), implied.in_flatzinc("_imp", Some("q")));
        for (call, at) in calls.iter().zip(0..) {
            declarations += &format!("var bool: r{at} :: output_var;\nvar bool: h{at};\n");
            // Every other one is a definition, which is replaced.
            constraints += &call.in_flatzinc("_reif", Some(&format!("{}{at}", ["r", "h"][at % 2])));
            constraints += &format!("constraint bool_eq(h{at},r{at});\n");
        }
        check(pool, &(declarations + &constraints), |a| {
            truths(&calls, a).filter(|_| a[4] == 0 || implied.holds(a))
        });
    }
}

#[test]
fn builtins_over_integers() {
    in_flatzinc(INTEGERS);
}

#[test]
fn builtins_over_booleans() {
    in_flatzinc(BOOLEANS);
}

#[test]
fn global_constraints() {
    for cases in [COUNTING, PACKING, SEQUENCES, INDEXED, GRAPHS] {
        in_flatzinc(cases);
    }
}
