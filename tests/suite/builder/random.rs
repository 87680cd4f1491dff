//! The builder, and the file that it saves, against brute force. The Python package's tests take the same models.

use std::ops::ControlFlow;

use neotame::builder::{self as make, Formula, Model, Term};
use neotame::{Encoding, Format, Problem, ReadOptions, SolveOptions, Status, TranslateOptions};
use serde_json::Value as Json;

use crate::support::command::random_count;
use crate::support::solver;

enum Made {
    Term(Term),
    Formula(Formula),
}

struct Interpreter(Vec<Made>);

fn list<T>(json: &Json, item: impl FnMut(&Json) -> T) -> Vec<T> {
    json.as_array().unwrap().iter().map(item).collect()
}

fn integer(json: &Json) -> i64 {
    json.as_i64().unwrap()
}

impl Interpreter {
    fn term(&self, json: &Json) -> Term {
        match self.make(json) {
            Made::Term(term) => term,
            Made::Formula(formula) => formula.into(),
        }
    }

    fn formula(&self, json: &Json) -> Formula {
        match self.make(json) {
            Made::Term(term) => panic!("{term} is no formula"),
            Made::Formula(formula) => formula,
        }
    }

    fn make(&self, json: &Json) -> Made {
        match (json, json["var"].as_u64().map(|at| &self.0[at as usize])) {
            (Json::Bool(truth), _) => Made::Formula((*truth).into()),
            (Json::Number(_), _) => Made::Term(integer(json).into()),
            (_, Some(Made::Term(term))) => Made::Term(term.clone()),
            (_, Some(Made::Formula(formula))) => Made::Formula(formula.clone()),
            _ => self.call(json["f"].as_str().unwrap(), &json["of"]),
        }
    }

    fn call(&self, name: &str, of: &Json) -> Made {
        let t = |at: usize| self.term(&of[at]);
        let f = |at: usize| self.formula(&of[at]);
        let ts = |at: usize| list(&of[at], |own| self.term(own));
        let fs = |at: usize| list(&of[at], |own| self.formula(own));
        let is = |at: usize| list(&of[at], integer);
        let rows = |at: usize| list(&of[at], |row| list(row, |own| self.term(own)));
        let tuples = |at: usize| list(&of[at], |row| list(row, Json::as_i64));
        let pairs = |at: usize| {
            list(&of[at], |own| {
                [0, 1].map(|end| integer(&own[end]) as usize).into()
            })
        };
        let formula = match name {
            "==" => t(0).eq(t(1)),
            "!=" => t(0).ne(t(1)),
            "<=" => t(0).le(t(1)),
            "<" => t(0).lt(t(1)),
            ">=" => t(0).ge(t(1)),
            ">" => t(0).gt(t(1)),
            "&" => f(0) & f(1),
            "|" => f(0) | f(1),
            "^" => f(0) ^ f(1),
            "~" => !f(0),
            "implies" => f(0).implies(f(1)),
            "iff" => f(0).iff(f(1)),
            "is_in" => t(0).is_in(is(1)),
            "all" => make::all(fs(0)),
            "any" => make::any(fs(0)),
            "all_different" if is(1).is_empty() => make::all_different(ts(0)),
            "all_different" => make::all_different_except(ts(0), is(1)),
            "all_different_lists" => make::all_different_lists(rows(0)),
            "all_equal" => make::all_equal(ts(0), is(1)),
            "increasing" => make::increasing(ts(0), of[1] == true),
            "lex_increasing" => make::lex_increasing(rows(0), of[1] == true),
            "table" => make::table(ts(0), tuples(1)),
            "forbidden" => make::forbidden(ts(0), tuples(1)),
            "regular" => {
                let transitions = list(&of[1], |own| [0, 1, 2].map(|at| integer(&own[at])).into());
                make::regular(ts(0), transitions, integer(&of[2]), is(3))
            }
            "cardinality" => make::cardinality(ts(0), ts(1), ts(2)),
            "precedence" => make::precedence(ts(0), is(1)),
            "arg_min" => make::arg_min(ts(0), t(1)),
            "arg_max" => make::arg_max(ts(0), t(1)),
            "inverse" => make::inverse(ts(0), ts(1)),
            "circuit" => make::circuit(ts(0)),
            "subcircuit" => make::subcircuit(ts(0)),
            "cumulative" => make::cumulative(ts(0), ts(1), ts(2), t(3)),
            "no_overlap" => make::no_overlap(ts(0), ts(1)),
            "no_overlap_boxes" => make::no_overlap_boxes(rows(0), rows(1)),
            "bin_packing" => make::bin_packing(ts(0), ts(1), ts(2)),
            "bin_loads" => make::bin_loads(ts(0), ts(1), ts(2)),
            "knapsack" => make::knapsack(ts(0), ts(1), t(2), ts(3), t(4)),
            "connected" => make::connected(fs(0), pairs(1)),
            "regions" => {
                let sizes = list(&of[0], |own| (!own.is_null()).then(|| self.term(own)));
                make::regions(sizes, pairs(1), fs(2))
            }
            "reachable" => make::reachable(t(0), fs(1), pairs(2), fs(3)),
            "acyclic" => make::acyclic(pairs(0), fs(1)),
            "flow" => make::flow(pairs(0), ts(1), ts(2)),
            _ => {
                return Made::Term(match name {
                    "+" => t(0) + t(1),
                    "-" => t(0) - t(1),
                    "*" => t(0) * t(1),
                    "//" => t(0).div_floor(t(1)),
                    "%" => t(0).mod_floor(t(1)),
                    "**" => t(0).pow(t(1)),
                    "neg" => -t(0),
                    "abs" => t(0).abs(),
                    "quot" => t(0) / t(1),
                    "rem" => t(0) % t(1),
                    "sum" => ts(0).into_iter().sum(),
                    "weighted_sum" => make::weighted_sum(ts(0), ts(1)),
                    "min" => make::min(ts(0)),
                    "max" => make::max(ts(0)),
                    "if_then_else" => make::if_then_else(f(0), t(1), t(2)),
                    "element" => make::element(ts(0), t(1)),
                    "count" => make::count(ts(0), t(1)),
                    "count_distinct" => make::count_distinct(ts(0), is(1)),
                    _ => panic!("there is no function {name}"),
                });
            }
        };
        Made::Formula(formula)
    }
}

fn build(case: &Json) -> Model {
    let mut model = Model::new();
    let interpreter = Interpreter(list(&case["variables"], |own| {
        let name = own["name"].as_str().unwrap();
        match &own["values"] {
            Json::Null => Made::Formula(model.bool(name).unwrap()),
            values => Made::Term(model.int_in(list(values, integer), name).unwrap()),
        }
    }));
    list(&case["hard"], |own| {
        model
            .add_named(interpreter.formula(own), "a;\nrule")
            .unwrap()
    });
    list(&case["soft"], |own| {
        model
            .add_soft(interpreter.formula(&own[0]), integer(&own[1]), "")
            .unwrap()
    });
    list(&case["objectives"], |own| match integer(&own[0]) {
        1 => model.then_minimize(interpreter.term(&own[1])).unwrap(),
        _ => model.then_maximize(interpreter.term(&own[1])).unwrap(),
    });
    model
}

fn row(solution: &neotame::Solution) -> Vec<i64> {
    let numbers = solution.numbers().iter().chain(solution.objectives());
    numbers.map(|&number| number as i64).collect()
}

/// Every solution in order, and the names of the variables.
fn solutions(problem: &Problem) -> (Vec<Vec<i64>>, Vec<String>) {
    let (mut options, mut rows) = (SolveOptions::default(), Vec::new());
    options.all = true;
    let outcome = problem.solve(&options, |solution| {
        rows.push(row(solution));
        ControlFlow::Continue(())
    });
    rows.sort();
    let names = outcome
        .unwrap()
        .solution
        .into_iter()
        .flat_map(|own| Vec::from_iter(own.values()));
    (rows, names.map(|own| own.0.to_owned()).collect())
}

/// The first-order route, which is the furthest from the linked solver's.
fn solutions_by_clingo(problem: &Problem) -> Vec<Vec<i64>> {
    let mut options = TranslateOptions::default();
    options.encoding = Some(Encoding::Dedicated);
    let (translation, mut program) = (
        problem.translate(Format::Facts, &options).unwrap(),
        Vec::new(),
    );
    translation.write(&mut program).unwrap();
    let answer = solver::run("clingo", &["0", "--opt-mode=ignore"], program).stdout;
    let mut rows = Vec::from_iter(
        translation
            .decode(&answer)
            .unwrap()
            .solutions
            .iter()
            .map(row),
    );
    rows.sort();
    rows
}

#[test]
fn built_and_saved_models_have_the_solutions_of_brute_force() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/python/random_models.py");
    let count = random_count(1000);
    let cases = solver::run("python3", &[script, &count.to_string()], "").success();
    assert_eq!(cases.lines().count() as u64, count);
    for (seed, line) in cases.lines().enumerate() {
        let case: Json = serde_json::from_str(line).unwrap();
        let wanted = list(&case["solutions"], |own| list(own, integer));
        let (model, mut text) = (build(&case), Vec::new());
        model.save(&mut text).unwrap();
        let shown = format!("seed {seed}\n{}", String::from_utf8_lossy(&text));
        let read = Problem::read("saved.csp", &text[..], &ReadOptions::default());
        let read = read.unwrap_or_else(|error| panic!("{error}\n{shown}"));
        let built = model.problem().unwrap();
        let found = solutions(&built);
        assert_eq!(found.0, wanted, "{shown}");
        assert_eq!(solutions(&read), found, "{shown}");
        assert_eq!(read.warnings(), [""; 0], "{shown}");
        if seed % 11 == 0 {
            assert_eq!(solutions_by_clingo(&read), wanted, "{shown}");
        }
        let best = built
            .solve(&SolveOptions::default(), |_| ControlFlow::Continue(()))
            .unwrap();
        let scores = best.solution.map(|own| row(&own).split_off(5));
        assert_eq!(Json::from(scores), case["best"], "{shown}");
        assert!(best.complete && best.status != Status::Unknown, "{shown}");
    }
}
