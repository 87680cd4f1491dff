//! The maps, answers and fact files of earlier releases give the answers that they gave then.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::command::{golden, run};
use crate::support::oracle::Solution;
use crate::support::solver::{answer_sets, potassco};

/// The stored files whose names end so, each with its problem.
fn stored(ending: &str) -> Vec<(PathBuf, String)> {
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|e| e.unwrap().path());
    let mut found = Vec::new();
    let releases = entries(&golden("released")).filter(|path| path.is_dir());
    for folder in releases.flat_map(|release| entries(&release)) {
        let problem = entries(&folder).find(|path| path.file_stem().unwrap() == "problem");
        let problem = problem.unwrap().display().to_string();
        let files = entries(&folder).filter(|path| path.to_str().unwrap().ends_with(ending));
        found.extend(files.map(|file| (file, problem.clone())));
    }
    found.sort();
    assert!(!found.is_empty());
    found
}

/// The status, and the solutions with their objective values in the order printed.
fn parse(json: &str) -> (String, Vec<(Option<i64>, Solution)>) {
    let answer: Value = serde_json::from_str(json).unwrap();
    let text = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
    let solution = |solution: &Value| {
        let values = solution["values"].as_object().unwrap().iter();
        let values = values.map(|(name, value)| (name.clone(), text(value)));
        (solution["objective"].as_i64(), values.collect())
    };
    let solutions = answer["solutions"].as_array().unwrap().iter().map(solution);
    (text(&answer["status"]), solutions.collect())
}

#[test]
fn answers_decode_as_they_did() {
    for (answer, problem) in stored(".answer.txt") {
        let answer = answer.to_str().unwrap();
        let [map, decoded] = ["map.json", "decoded.txt"].map(|e| answer.replace("answer.txt", e));
        let mut arguments = vec![&*problem, answer];
        if Path::new(&map).exists() {
            arguments.extend(["--map", &map]);
        }
        let printed = run("cspdecode", &arguments, "").success();
        assert_eq!(printed, fs::read_to_string(decoded).unwrap(), "{answer}");
    }
}

fn facts_give_the_same_answers(encoding: &str) {
    let encoding = run("csp2asp", &["--print-encoding", encoding], "").success();
    for (facts, problem) in stored(".lp") {
        let program = fs::read_to_string(&facts).unwrap() + &encoding;
        let solve = |mode| {
            let answer = potassco("clingo", &["0", mode], program.as_bytes()).unwrap();
            let flags = ["--output", "json", &problem];
            let (status, solutions) = parse(&run("cspdecode", &flags, &answer).success());
            let decoded = Vec::from_iter(solutions.iter().map(|pair| pair.1.clone()));
            assert_eq!(answer_sets(&answer).unwrap(), decoded, "{facts:?}");
            (status, solutions)
        };
        let then = |name| fs::read_to_string(facts.with_file_name(name)).map(|json| parse(&json));

        let [mut found, mut expected] = [solve("--opt-mode=ignore"), then("all.json").unwrap()];
        found.1.sort();
        expected.1.sort();
        assert_eq!(found, expected, "{facts:?}");

        if expected.1.iter().any(|pair| pair.0.is_some()) {
            let [found, expected] = [solve("--opt-mode=opt"), then("best.json").unwrap()]
                .map(|(status, solutions)| (status, solutions.last().unwrap().0));
            assert_eq!(found, expected, "{facts:?}");
        }
    }
}

#[test]
fn facts_with_the_dedicated_encoding() {
    facts_give_the_same_answers("dedicated");
}

#[test]
fn facts_with_the_sat_inspired_encoding() {
    facts_give_the_same_answers("sat-inspired");
}
