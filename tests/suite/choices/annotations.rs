//! An annotated formula is the plain one, and what its comments say is true.

use neotame::{Format, IntEncoding, Models, Problem, ReadOptions, TranslateOptions};

use super::annotated::{Annotated, number, written};
use super::{choices, problems};
use crate::support::command::{random_count, run};
use crate::support::generate::{Goal, problem};
use crate::support::solver::Cnf;

/// Random problems of each family in each encoding, with options that annotate them.
fn cases() -> impl Iterator<Item = (String, TranslateOptions)> {
    (0..random_count(120)).map(|seed| {
        let (family, _) = problems::EXAMPLES[seed as usize % 6];
        let choices = choices(family);
        let round = seed as usize / 6;
        let mut options = TranslateOptions::default();
        options.choose(&choices[round % choices.len()]).unwrap();
        options.annotate = true;
        options.presolve = round.is_multiple_of(2);
        options.int_encoding =
            [IntEncoding::Auto, IntEncoding::Log, IntEncoding::Direct][round % 3];
        (problems::random(family, seed).0, options)
    })
}

fn is_annotation(line: &&str) -> bool {
    line.starts_with("c ") && !line.starts_with("c p show")
}

#[test]
fn only_comments_are_added_and_each_variable_has_one() {
    let mut usual = TranslateOptions::default();
    usual.annotate = true;
    let weighted = (0..random_count(20)).flat_map(|seed| {
        [Format::Wcnf, Format::WcnfLegacy].map(|own| (problem(seed, Goal::Objective), usual, own))
    });
    let plain = cases().map(|(text, options)| (text, options, Format::Cnf));
    for (text, mut options, format) in plain.chain(weighted) {
        let annotated = written(&text, format, &options);
        options.annotate = false;
        let plain = written(&text, format, &options);
        let rest = annotated.lines().filter(|line| !is_annotation(line));
        assert!(rest.eq(plain.lines()), "{text}");
        if let Some(header) = plain.strip_prefix("p ") {
            let count: usize = header.split(' ').nth(1).unwrap().parse().unwrap();
            let described = annotated
                .lines()
                .filter_map(|own| own.strip_prefix("c var "));
            let numbers = described.map(|line| line.split(' ').next().unwrap().parse());
            assert!(numbers.eq((1..=count).map(Ok)), "{text}");
        }
        assert!(
            format != Format::Cnf || !annotated.contains("mark"),
            "{text}"
        );
    }
}

#[test]
fn what_is_said_of_a_declared_variable_is_true_in_every_model() {
    let mut checked = 0;
    for (text, options) in cases() {
        let problem = Problem::read("case", text.as_bytes(), &ReadOptions::default()).unwrap();
        let translation = problem.translate(Format::Cnf, &options).unwrap();
        let cnf = written(&text, Format::Cnf, &options);
        let statements = Annotated::parse(&cnf).statements;
        for model in Cnf::parse(&cnf).unwrap().models(true, 0).unwrap() {
            let literals = String::from_iter(model.iter().map(|lit| format!("{lit} ")));
            let answer = translation.decode(&format!("s SATISFIABLE\nv {literals}0\n"));
            let solution = answer.unwrap().solutions.remove(0);
            for own in &statements {
                let value = number(&solution.get(&own.name).unwrap().to_string());
                let is_true = model.contains(&own.variable);
                assert_eq!((own.holds)(value), is_true, "{}\n{cnf}", own.variable);
                checked += 1;
            }
        }
    }
    assert!(checked > 10_000, "{checked}");
}

#[test]
fn with_exact_models_each_gate_is_what_it_says() {
    let mut checked = 0;
    for (text, mut options) in cases() {
        options.models = Some(Models::Exact);
        let cnf = written(&text, Format::Cnf, &options);
        let models = Cnf::parse(&cnf).unwrap().models(false, 5).unwrap();
        for line in cnf.lines().filter_map(|line| line.strip_prefix("c var ")) {
            let words = Vec::from_iter(line.trim_end_matches(')').split(' '));
            let inputs = words.len() - 2;
            let gate: &dyn Fn(usize) -> bool = match words[1] {
                "(and" => &|count| count == inputs,
                "(or" => &|count| count > 0,
                "(xor" => &|count| count % 2 == 1,
                "(majority" => &|count| count >= 2,
                _ => continue,
            };
            for model in &models {
                let holds =
                    |word: &str| word.parse().map_or(word == "true", |l| model.contains(&l));
                let count = words[2..].iter().filter(|word| holds(word)).count();
                assert_eq!(gate(count), holds(words[0]), "{line}\n{text}");
                checked += 1;
            }
        }
    }
    assert!(checked > 1000, "{checked}");
}

#[test]
fn clauses_come_after_their_line_and_encoding() {
    let problem = "(int a 0 3) (int b 0 3) (int c 0 3) (int d 0 3)
        (alldifferent a b c)
        (<= (+ a b c (* 2 d)) 7)";
    let flags = [
        "--annotate",
        "--encode",
        "sum=totalizer",
        "--encode",
        "at-most-one=binary",
    ];
    let formula = run("csp2cnf", &flags, problem).success();
    let mut headings = Vec::from_iter(formula.lines().filter(|line| line.starts_with("c line")));
    headings.dedup();
    let expected = [
        "c line 2 alldifferent=values-pigeonhole at-most-one=binary",
        "c line 2 alldifferent=values-pigeonhole",
        "c line 3 sum=totalizer",
        "c line 1",
    ];
    assert_eq!(headings, expected);
    assert!(formula.contains("c def (s1) = "), "{formula}");
}

#[test]
fn symbols_are_shown_by_name() {
    let problem = "<instance format='XCSP3' type='CSP'><variables>
        <var id='c' type='symbolic'>red green blue grey</var></variables><constraints/></instance>";
    let annotated =
        |kind| run("csp2cnf", &["--annotate", "--int-encoding", kind], problem).success();
    assert!(annotated("direct").contains(" c = green\n"));
    assert!(annotated("order").contains(" c in {red, green}\n"));
}
