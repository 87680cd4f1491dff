//! Rules of the user's beside the ASP encodings, against brute force.

use std::collections::BTreeSet;

use fastrand::Rng;
use neotame::{Encoding, Format, Problem, ReadOptions, TranslateOptions};

use crate::support::command::{random_count, run};
use crate::support::generate::{self, Goal};
use crate::support::oracle::{self, Solution};
use crate::support::scratch::Scratch;
use crate::support::solver::{answer_sets, potassco};

const BOTH: [Encoding; 2] = [Encoding::Dedicated, Encoding::SatInspired];

/// The user's derived atoms are `on(0)` and so on, a name that the encodings have a use for too.
const DERIVED: usize = 3;

/// Shown as binary digits.
const WIDE: &str = "wide";

fn program(problem: &str, encoding: Encoding, presolve: bool) -> String {
    let problem = Problem::read("in", problem.as_bytes(), &ReadOptions::default()).unwrap();
    let mut options = TranslateOptions::default();
    (options.encoding, options.presolve) = (Some(encoding), presolve);
    let mut text = Vec::new();
    let translation = problem.translate(Format::Facts, &options).unwrap();
    translation.write(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn solve(program: &str) -> Vec<Solution> {
    answer_sets(&potassco("clingo", &["0"], program.as_bytes()).unwrap()).unwrap()
}

enum Condition {
    Is(String, String, bool),
    Above(String, i64),
    /// Of [`WIDE`], by the digit's place.
    Bit(u32),
    Derived(usize),
}

impl Condition {
    fn random(rng: &mut Rng, solutions: &[Solution]) -> Self {
        let solution = rng.choice(solutions).unwrap();
        let Some((name, value)) = rng.choice(solution) else {
            return Self::Derived(0);
        };
        match (rng.u8(..4), value.parse()) {
            (0, _) => Self::Derived(rng.usize(..DERIVED)),
            (1, _) if name == WIDE => Self::Bit(rng.u32(..17)),
            (_, Ok(number)) if name == WIDE => Self::Above(name.clone(), number),
            (1, Ok(number)) => Self::Above(name.clone(), number),
            _ => Self::Is(name.clone(), value.clone(), rng.bool()),
        }
    }

    /// `index` keeps the variables of a rule's conditions apart.
    fn text(&self, index: usize) -> String {
        match self {
            Self::Is(name, value, true) => format!("value({},{value})", term(name)),
            Self::Is(name, value, false) => format!("not value({},{value})", term(name)),
            Self::Above(name, number) if name == WIDE => {
                format!("#sum {{ W*D,W : digit({name},W,D) }} > {number}")
            }
            Self::Above(name, number) => {
                format!("value({},E{index}), E{index} > {number}", term(name))
            }
            Self::Bit(place) => format!("digit({WIDE},{},1)", 1 << place),
            Self::Derived(atom) => format!("on({atom},0)"),
        }
    }

    fn holds(&self, solution: &Solution, derived: &[bool]) -> bool {
        let number = |name: &str| solution[name].parse::<i64>().unwrap();
        match self {
            Self::Is(name, value, truth) => (solution[name] == *value) == *truth,
            Self::Above(name, bound) => number(name) > *bound,
            Self::Bit(place) => number(WIDE) >> place & 1 == 1,
            Self::Derived(atom) => derived[*atom],
        }
    }
}

fn term(name: &str) -> String {
    let is_plain = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && name != "not"
        && !name.starts_with("nt_");
    if is_plain {
        name.into()
    } else {
        format!("\"{name}\"")
    }
}

/// Without a head, it is an integrity constraint. Rules may be recursive.
struct Rule(Option<usize>, Vec<Condition>);

fn allows(rules: &[Rule], solution: &Solution) -> bool {
    let mut derived = [false; DERIVED];
    for _ in 0..=DERIVED {
        for Rule(head, body) in rules {
            if body.iter().all(|own| own.holds(solution, &derived)) {
                let Some(head) = head else { return false };
                derived[*head] = true;
            }
        }
    }
    true
}

/// Each solution with each row of values for further variables.
fn times(solutions: &[Solution], names: &[&str], rows: &[&[&str]]) -> Vec<Solution> {
    let extend = |solution: &Solution, row: &[&str]| {
        let more = names.iter().zip(row).map(|(&n, &v)| (n.into(), v.into()));
        solution.clone().into_iter().chain(more).collect()
    };
    let each = |solution| rows.iter().map(move |row| extend(solution, row));
    solutions.iter().flat_map(each).collect()
}

/// A problem, its solutions, whether to presolve it, and a fact that it must then have.
fn case(seed: u64) -> (String, Vec<Solution>, bool, &'static str) {
    if seed % 8 == 7 {
        let text = "<instance format='XCSP3'><variables>
            <var id='a' type='symbolic'> red green blue </var> <var id='b' as='a'/>
            </variables><constraints><intension> ne(a,b) </intension></constraints></instance>";
        let colours: [&[&str]; 3] = [&["red"], &["green"], &["blue"]];
        let mut pairs = times(
            &times(&[Solution::new()], &["a"], &colours),
            &["b"],
            &colours,
        );
        pairs.retain(|pair| pair["a"] != pair["b"]);
        return (text.into(), pairs, true, "symbol(a,");
    }
    let texts = (0..).map(|attempt| generate::problem(seed * 100 + attempt, Goal::Satisfy));
    // Facts refuse a variable whose values lie far apart.
    let texts = texts.filter(|text| run("csp2asp", &["--no-presolve"], text).status == Some(0));
    let solved = texts.map(|text| (oracle::solutions(&text), text));
    let is_fit = |solutions: &[Solution]| (2..200).contains(&solutions.len());
    let (solutions, text) = { solved }.find(|pair| is_fit(&pair.0)).unwrap();
    match seed % 4 {
        0 => {
            let text =
                text + &format!("\n(int {WIDE} 0 100000) (or (< {WIDE} 2) (> {WIDE} 99998))");
            let rows: [&[&str]; 4] = [&["0"], &["1"], &["99999"], &["100000"]];
            (
                text,
                times(&solutions, &[WIDE], &rows),
                false,
                "split(wide,digits)",
            )
        }
        1 => {
            let text = text
                + "\n(int far 1000000000 1000000002) (int near 0 1)
                (!= (+ (* 3 far) (* 2 near)) 3000000003) (<= (+ (* 3 far) (* 4 near)) 3000000007)";
            let rows: [&[&str]; 4] = [
                &["1000000000", "0"],
                &["1000000000", "1"],
                &["1000000001", "1"],
                &["1000000002", "0"],
            ];
            (
                text,
                times(&solutions, &["far", "near"], &rows),
                false,
                "split(far,value)",
            )
        }
        _ => (text, solutions, true, "var("),
    }
}

/// Facts of every arity, for each of the encodings' predicates without its prefix.
fn namesakes(rng: &mut Rng, solution: &Solution) -> String {
    let texts = BOTH.map(Encoding::text);
    let words = texts
        .iter()
        .flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let names = BTreeSet::from_iter(words.filter_map(|word| word.strip_prefix("nt_")));
    assert!(
        ["size", "cost", "look", "error", "sound"]
            .iter()
            .all(|own| names.contains(own))
    );
    let mut terms = Vec::from_iter(solution.keys().map(|name| term(name)));
    terms.extend(["1", "2", "-1", "board"].map(String::from));
    let mut facts = String::new();
    for name in names.into_iter().filter(|name| !name.is_empty()) {
        for arity in (0..=12).filter(|&arity| (name, arity) != ("value", 2)) {
            let arguments = Vec::from_iter((0..arity).map(|_| &**rng.choice(&terms).unwrap()));
            facts += &format!("{name}({}).\n", arguments.join(","));
        }
    }
    facts
}

#[test]
fn random_rules_give_the_solutions_of_brute_force() {
    let (mut kept, mut removed) = (0, 0);
    for seed in 0..random_count(32) {
        let rng = &mut Rng::with_seed(seed);
        let (problem, solutions, presolve, fact) = case(seed);
        let heads = Vec::from_iter((0..rng.usize(..5)).map(|_| Some(rng.usize(..DERIVED))));
        let heads = heads.into_iter().chain(vec![None; rng.usize(1..3)]);
        let programs = BOTH.map(|encoding| program(&problem, encoding, presolve));
        assert!(programs[0].contains(fact), "{problem}");
        // The other variables that are shown by digits have values that gringo cannot compute with.
        let has_digits =
            |name: &str| programs[0].contains(&format!("split({},digits)", term(name)));
        let mut usable = solutions.clone();
        for solution in &mut usable {
            solution.retain(|name, _| name == WIDE || !has_digits(name));
        }
        let body = |rng: &mut Rng| {
            Vec::from_iter((0..rng.usize(1..4)).map(|_| Condition::random(rng, &usable)))
        };
        let rules = Vec::from_iter(heads.map(|head| Rule(head, body(rng))));
        let mut text = String::from("#defined on/2.\n");
        for Rule(head, body) in &rules {
            let head = head.map_or(String::new(), |atom| Condition::Derived(atom).text(0));
            let body = Vec::from_iter(body.iter().zip(0..).map(|(own, index)| own.text(index)));
            text += &format!("{head} :- {}.\n", body.join(", "));
        }
        let facts = namesakes(rng, &solutions[0]);
        let mut expected =
            Vec::from_iter(solutions.iter().filter(|own| allows(&rules, own)).cloned());
        expected.sort();
        kept += expected.len();
        removed += solutions.len() - expected.len();
        for (encoding, program) in BOTH.into_iter().zip(programs) {
            let mut found = solve(&[&*program, &text, &facts].concat());
            found.sort();
            assert_eq!(
                found, expected,
                "seed {seed}, {encoding:?}\n{problem}\n{text}"
            );
        }
    }
    assert!(kept > 0 && removed > 0);
}

#[test]
fn rules_see_booleans_and_split_integers() {
    let split = "(int s 0 1000) (int t 0 1000) (int u 0 5000) (int w 0 5000)
        (<= (+ (* 2 u) (* 3 w) s) 20000) (objective maximize u)";
    for encoding in BOTH {
        let rules = program("(bool p) (int x 1 3) (or p (= x 2))", encoding, true);
        assert_eq!(
            solve(&(rules + ":- value(p,true).")),
            oracle::solutions("(bool p) (int x 2) (not p)")
        );
        let rules = program(split, encoding, true) + ":- value(u,E), E > 10.";
        assert_eq!(solve(&rules).last().unwrap()["u"], "10");
    }
}

#[test]
fn the_objective_is_safe_from_facts_and_adds_up_with_a_statement_of_the_users() {
    let problem = "(int x 2 5) (int y 0 5) (>= (+ x y) 2) (objective minimize x)";
    for encoding in BOTH {
        let own = "cost(10,y,0). size(board,6). #minimize { E,x : value(x,E) }.";
        let rules = program(problem, encoding, true) + own;
        let output = potassco("clingo", &[], rules.as_bytes()).unwrap();
        assert!(
            output.contains("Optimization: 4\nOPTIMUM FOUND"),
            "{output}"
        );
    }
}

#[test]
fn an_aspif_file_takes_rules_too() {
    let meta = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/aspif");
    let scratch = Scratch::with(&[]);
    for seed in (0..random_count(16)).filter(|seed| seed % 4 > 1) {
        let (problem, mut expected, ..) = case(seed);
        let (name, value) = expected[0].clone().pop_first().unwrap();
        let rule = format!(":- value({},{value}).", term(&name));
        std::fs::write(scratch.path("in"), &problem).unwrap();
        std::fs::write(scratch.path("rule.lp"), rule).unwrap();
        let line = format!(
            "csp2asp --format aspif in | reify | sed -f {meta}.sed | clingo 0 - {meta}.lp rule.lp"
        );
        let run = scratch.run(&line);
        let mut values = expected.iter().flat_map(Solution::values);
        if values.any(|value| value.trim_start_matches('-').len() >= 10) {
            assert_eq!(run.status, Some(65), "{problem}");
            continue;
        }
        let mut found = answer_sets(&run.stdout).unwrap();
        expected.retain(|solution| solution[&name] != value);
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{problem}");
    }
}

#[test]
fn hidden_variables_are_checked_but_neither_named_nor_counted() {
    let scratch = Scratch::with(&[]);
    for (shown, count) in [("1..3", 3), ("2..2", 1)] {
        let problem = format!(
            "var {shown}: x :: output_var; var 1..4: X_INTRODUCED_0_; var bool: X_INTRODUCED_1_;
            var 0..100000: X_INTRODUCED_2_;
            constraint int_le(X_INTRODUCED_0_, x); constraint int_le_reif(X_INTRODUCED_2_, 7, X_INTRODUCED_1_);
            solve satisfy;"
        );
        std::fs::write(scratch.path("in.fzn"), &problem).unwrap();
        for (flags, solver) in [
            ("--encoding dedicated", "clingo"),
            ("--encoding sat-inspired", "clingo"),
            ("--format aspif", "clasp"),
        ] {
            for models in ["exact", "projected"] {
                let line =
                    format!("csp2asp {flags} --models {models} in.fzn | {solver} 0 --project");
                let answer = scratch.run(&line).stdout;
                assert_eq!(answer.matches("Answer:").count(), count, "{line}");
                assert!(!answer.contains("INTRODUCED"), "{answer}");
                let path = scratch.path("in.fzn");
                let decoded = run("cspdecode", &[path.to_str().unwrap()], &answer).success();
                assert_eq!(decoded.matches("a x\t").count(), count, "{line}");
            }
        }
    }
}
