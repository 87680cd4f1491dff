//! The solver library under the oldest and the newest MiniZinc.
//!
//! Each global constraint is tried plain, reified and half-reified. All three must have the meaning
//! that MiniZinc's own decomposition has, which in turn is checked against brute force.

use std::collections::BTreeSet;

use super::brute_force::{Call, firsts};
use super::instance::{NAMES, Pool};
use super::meanings::{COUNTING, Case, GRAPHS, INDEXED, PACKING, REWRITTEN, SEQUENCES};
use super::release::Release;
use super::{listed, solve};
use crate::support::command::run;

const OURS: &str = "--solver neotame.msc";

struct Form {
    solver: &'static str,
    /// What stands before the call.
    lead: &'static str,
    /// Of `r`, and of whether the call holds.
    allows: fn(bool, bool) -> bool,
}

#[rustfmt::skip]
const FORMS: [Form; 4] = [
    Form { solver: "--solver bare.msc", lead: "", allows: |_, holds| holds },
    Form { solver: OURS, lead: "", allows: |_, holds| holds },
    Form { solver: OURS, lead: "r <-> ", allows: |r, holds| r == holds },
    Form { solver: OURS, lead: "r -> ", allows: |r, holds| !r || holds },
];

/// A call with variables of its own. MiniZinc is slow to start, so one model has many.
struct Part<'a> {
    pool: Pool,
    call: Call<'a>,
}

impl<'a> Part<'a> {
    /// One with a solution, since the parts of a model are solved together.
    fn new(case: &'a Case, seed: usize) -> Self {
        let mut pool = Pool::new(firsts(case)[seed % 3], seed as u64);
        loop {
            let call = Call::new(case, &mut pool, 1, 3);
            if pool.assignments().iter().any(|own| call.holds(own)) {
                return Self { pool, call };
            }
        }
    }

    /// Its variables are the cells of the array `part{at}`.
    fn items(&self, at: usize, form: &Form) -> String {
        let mut text = format!("array[1..6] of var int: part{at} = let {{");
        for (name, (low, high)) in NAMES.iter().zip(self.pool.ranges()).take(3) {
            text += &format!("var {low}..{high}: {name}; ");
        }
        let call = self.call.in_minizinc(self.pool.first);
        text + &format!(
            "var bool: p; var bool: q; var bool: r;\n  constraint {}{call}\n}} in [x, y, z, p, q, r];\noutput [show(part{at})];\n",
            form.lead
        )
    }

    #[track_caller]
    fn check(&self, at: usize, form: &Form, flat: &str) {
        let shown = format!(" part{at}:: output_array");
        let others_hidden = flat
            .replace(&shown, " part :: shown")
            .replace("output_array", "hidden");
        let text = others_hidden.replace(" part :: shown", &shown);
        let mut expected = Vec::new();
        for assignment in self.pool.assignments() {
            for r in [false, true]
                .into_iter()
                .filter(|&r| (form.allows)(r, self.call.holds(&assignment)))
            {
                let cells = [&assignment[..], &[r.into()]].concat();
                expected.push(format!("part{at} = array1d(1..6, {cells:?});"));
            }
        }
        expected.sort();
        let found = listed(&solve(&["-a"], &text));
        let missed = expected.iter().find(|own| !found.contains(own));
        let wrong = found.iter().find(|own| !expected.contains(own));
        assert!(
            found == expected,
            "{}: missed {missed:?}, wrongly found {wrong:?}\n{}",
            form.solver,
            self.items(at, form)
        );
    }
}

fn keeps_the_meaning(release: Release, cases: &[Case]) {
    let parts = Vec::from_iter(
        (cases.iter().enumerate()).map(|(at, case)| Part::new(case, at + 100 * release as usize)),
    );
    let model = |form: &Form| {
        let items = parts
            .iter()
            .enumerate()
            .map(|(at, part)| part.items(at, form));
        (
            form.solver,
            format!("include \"globals.mzn\";\n{}", String::from_iter(items)),
        )
    };
    let flats = release.flatten(&FORMS.each_ref().map(model));
    for (at, part) in parts.iter().enumerate() {
        // The oldest release's decomposition takes `[q, p, q]` to come before `[p, q, p]` for any values.
        let is_faulty = matches!(
            (release, part.call.case.name),
            (Release::Oldest, "fzn_lex_lesseq_bool")
        );
        for (form, flat) in FORMS.iter().zip(&flats).skip(is_faulty.into()) {
            part.check(at, form, flat);
        }
        let whole = format!("constraint {}", part.call.case.name);
        assert!(flats[1..].concat().contains(&whole), "{whole}");
    }
}

macro_rules! under_each_release {
    ($($name:ident: $cases:ident),*) => {
        $(mod $name {
            use super::*;

            #[test]
            fn oldest() {
                keeps_the_meaning(Release::Oldest, $cases);
            }

            #[test]
            fn newest() {
                keeps_the_meaning(Release::Newest, $cases);
            }
        })*
    };
}

under_each_release!(
    counting: COUNTING, packing: PACKING, sequences: SEQUENCES, indexed: INDEXED, graphs: GRAPHS,
    rewritten: REWRITTEN
);

/// Enums, sets and repeated cover values, with as many solutions as MiniZinc's decompositions have.
#[test]
fn whole_models_have_their_solutions() {
    let models = [
        ("var 1..3: x;", 3),
        ("var set of 1..3: s; constraint card(s) = 2;", 3),
        ("array[1..2] of var 1..2: x; array[1..2] of var 0..2: c; constraint global_cardinality(x, [1, 1], c);", 3),
        ("array[1..2] of var 1..2: x; constraint global_cardinality_closed(x, [1, 1, 2], [1, 1, 1], [2, 2, 2]);", 0),
        (
            "enum Town = {A, B, C}; array[Town] of var bool: ns; array[1..3] of var bool: es; var Town: goal;
            constraint dpath([A, B, A], [B, C, C], A, goal, ns, es);",
            4,
        ),
        (
            "enum State = {Odd, Even}; enum Letter = {A, B}; array[1..3] of var Letter: x;
            constraint regular(x, array2d(State, Letter, [Even, Odd, Odd, Even]), Even, {Even});",
            4,
        ),
    ];
    let texts = models.map(|model| (OURS, format!("include \"globals.mzn\"; {}", model.0)));
    for release in [Release::Oldest, Release::Newest] {
        // The last form of `regular` is newer than the oldest release.
        let known = &texts[..texts.len() - 1 + release as usize];
        for (flat, (model, count)) in release.flatten(known).iter().zip(models) {
            assert_eq!(
                listed(&solve(&["-a"], flat)).len(),
                count,
                "{release:?}: {model}"
            );
        }
    }
}

#[test]
fn a_conflict_in_json_has_the_names_of_the_model() {
    let model = r#"var 1..9: x; var 1..9: y;
        constraint :: "the \"first\" rule" x < y;
        constraint :: "the second rule" y < x;"#;
    let flat = Release::Newest.flatten(&[("--solver neotame.msc --fzn-format json", model.into())]);
    assert!(flat[0].starts_with('{'));
    let found = run("cspsolve", &["--explain"], &flat[0]);
    let said = found.stdout + &found.stderr;
    assert!(
        said.contains(r#"the \"first\" rule"#) && said.contains("the second rule"),
        "{said}"
    );
}

#[test]
fn costs_and_optional_tasks_agree_with_the_decomposition() {
    let word = "array[2..4] of var 0..3: x; var 2..7: c;";
    let tasks = "array[1..3] of var opt 0..2: x; var 1..3: c;";
    for (variables, assignments, call) in [
        (
            word,
            64 * 6,
            "cost_regular(x, 3, 2, [|2, 3|0, 1|3, 1|], 1, {2, 3}, [|1, -1|5, 2|0, 3|], c)",
        ),
        (
            word,
            64 * 6,
            "cost_mdd(array1d(x), 5, [1, 2, 2, 3, 3], 8, [1, 1, 2, 2, 3, 4, 4, 5],
                [{0, 1}, {3}, {1}, {2, 3}, {0, 2}, {1}, {2}, 0..2], [1, 2, 0, 3, 1, 2, 4, 1],
                [2, 3, 4, 5, 5, 0, 0, 0], c)",
        ),
        (tasks, 64 * 3, "cumulative(x, [2, 1, c], [1, 2, 2], c)"),
    ] {
        let model = |lead| {
            format!("include \"globals.mzn\"; {variables} var bool: r; constraint {lead}{call};
            array[int] of var int: all = [occurs(v) * (deopt(v) + 1) | v in x] ++ [c, r]; output [show(all)];")
        };
        for release in [Release::Oldest, Release::Newest] {
            let flats = release.flatten(&FORMS.map(|form| (form.solver, model(form.lead))));
            // For each form, the solutions with `r` false and those with `r` true.
            let [decomposed, plain, reified, implied] = [0, 1, 2, 3].map(|at| {
                let found = listed(&solve(&["-a"], &flats[at]));
                [", 0]);", ", 1]);"].map(|r| {
                    BTreeSet::from_iter(
                        found
                            .iter()
                            .filter_map(|own| own.strip_suffix(r).map(String::from)),
                    )
                })
            });
            let holds = &decomposed[1];
            assert!(
                !holds.is_empty() && plain == decomposed,
                "{release:?}: {call}"
            );
            assert!(
                reified[1] == *holds && implied[1] == *holds,
                "{release:?}: {call}"
            );
            assert!(reified[0].is_disjoint(holds), "{release:?}: {call}");
            assert_eq!(
                [reified[0].len() + holds.len(), implied[0].len()],
                [assignments; 2]
            );
        }
    }
}
