//! Picks the models and verdicts out of what solvers print, and passes over the rest.

use std::collections::VecDeque;
use std::io::{BufRead, Read};

use serde::Deserialize;

use super::atoms::OPENINGS;
use super::columns::SolutionFile;
use super::solution::Status;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::model::Mark;

/// No line of a real answer is longer.
const MAX_LINE_BYTES: u64 = 1 << 30;

#[derive(Debug)]
pub(crate) enum Item {
    /// A line of a SAT or MaxSAT solver's model, without its `v`.
    Literals(String),
    /// An answer set.
    Atoms(String),
    /// The whole answer of a MIP solver.
    Columns(SolutionFile),
    Verdict(Status),
    /// How many models the solver has found, shown or not, and whether there are no more.
    Summary {
        models: Option<u64>,
        exhausted: bool,
    },
}

/// What the previous line announced.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expected {
    /// Nothing has been read. glucose's result file starts with its literals.
    Start,
    Anything,
    Atoms,
    Literals,
}

pub(crate) struct Items<R> {
    input: R,
    expected: Expected,
    /// Read already: the rest of an answer in JSON, or of lines that end in a bare CR.
    pending: VecDeque<Item>,
}

impl<R: BufRead> Items<R> {
    pub(crate) fn new(input: R) -> Self {
        Self {
            input,
            expected: Expected::Start,
            pending: VecDeque::new(),
        }
    }

    fn read(&mut self) -> Result<Option<Item>> {
        let unreadable = |cause| Diagnostic::io("read the answer", &cause);
        let mut bytes = Vec::new();
        while self.pending.is_empty() {
            bytes.clear();
            let length = (self.input.by_ref().take(MAX_LINE_BYTES))
                .read_until(b'\n', &mut bytes)
                .map_err(unreadable)?;
            if length == 0 {
                break;
            } else if length as u64 == MAX_LINE_BYTES {
                return Err(Diagnostic::new("the answer has a line of over 1 GiB"));
            }
            let line = String::from_utf8_lossy(&bytes);
            let line = line.trim_start_matches('\u{feff}').trim();
            if self.expected == Expected::Start && line.starts_with('{') {
                self.pending = clasp_json(line.as_bytes().chain(&mut self.input))?;
                continue;
            } else if self.expected == Expected::Start && SolutionFile::starts_with(line) {
                let mut text = format!("{line}\n").into_bytes();
                self.input.read_to_end(&mut text).map_err(unreadable)?;
                let file = SolutionFile::parse(&String::from_utf8_lossy(&text))?;
                return Ok(Some(Item::Columns(file)));
            }
            for line in line.split('\r') {
                let item = self.classify(line.trim());
                self.pending.extend(item);
            }
        }
        Ok(self.pending.pop_front())
    }

    fn classify(&mut self, line: &str) -> Option<Item> {
        let expected = std::mem::replace(&mut self.expected, Expected::Anything);
        let (word, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        if expected == Expected::Atoms || is_answer_set(line) {
            return Some(Item::Atoms(line.to_owned()));
        }
        if expected != Expected::Anything && word.parse::<i64>().is_ok() {
            if expected == Expected::Start {
                self.pending.push_back(Item::Verdict(Status::Satisfiable));
            }
            self.expected = Expected::Literals;
            return Some(Item::Literals(line.to_owned()));
        }
        match word {
            "v" => return Some(Item::Literals(rest.trim_start().to_owned())),
            "s" => return conclusion(rest.trim_start()),
            // That is all that CaDiCaL says when it reaches a limit.
            "c" if rest == "UNKNOWN" => return Some(Item::Verdict(Status::Unknown)),
            "c" | "%" => return summary(rest),
            "Models" => return summary(line),
            "Answer:" | "ANSWER" => self.expected = Expected::Atoms,
            "SAT" => self.expected = Expected::Literals,
            "" => self.expected = expected,
            _ => {}
        }
        verdict(line).map(Item::Verdict)
    }
}

impl<R: BufRead> Iterator for Items<R> {
    type Item = Result<Item>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}

/// Whether a line that nothing has announced is an answer set. Rules of the user's may show more.
fn is_answer_set(line: &str) -> bool {
    let openings = OPENINGS.iter().chain(&Mark::OPENINGS).chain(&["error("]);
    let is_known = |atom: &str| openings.clone().any(|own| atom.starts_with(own));
    let starts_as_atom = line.starts_with(|c: char| c.is_ascii_lowercase() || "_-".contains(c));
    let is_prefixed = ["c ", "s ", "v ", "o "]
        .iter()
        .any(|own| line.starts_with(own));
    starts_as_atom && !is_prefixed && line.split(' ').any(is_known)
}

/// What follows an `s`. picosat ends an enumeration with `s SOLUTIONS 12`.
fn conclusion(words: &str) -> Option<Item> {
    let count = || words.strip_prefix("SOLUTIONS ").map(counted);
    verdict(words).map(Item::Verdict).or_else(count)
}

/// clasp's `Models : 12`.
fn summary(line: &str) -> Option<Item> {
    let count = line.strip_prefix("Models")?.trim().strip_prefix(':')?;
    Some(counted(count))
}

/// A count has a `+` if there may be more.
fn counted(count: &str) -> Item {
    let digits = count.trim().split(|c: char| !c.is_ascii_digit()).next();
    Item::Summary {
        models: digits.and_then(|digits| digits.parse().ok()),
        exhausted: !count.contains('+'),
    }
}

fn verdict(words: &str) -> Option<Status> {
    Some(match words {
        "SATISFIABLE" | "SAT" => Status::Satisfiable,
        // The last is picosat's, when it enumerates.
        "UNSATISFIABLE" | "UNSAT" | "INCONSISTENT" | "SOLUTIONS 0" => Status::Unsatisfiable,
        "OPTIMUM FOUND" | "OPTIMUM" => Status::Optimum,
        "UNKNOWN" | "INDETERMINATE" | "INDET" => Status::Unknown,
        _ => return None,
    })
}

/// Reads what clasp and clingo print with `--outf=2`.
fn clasp_json(input: impl Read) -> Result<VecDeque<Item>> {
    #[derive(Deserialize)]
    #[serde(rename_all = "PascalCase")]
    struct Run {
        call: Vec<Call>,
        result: String,
        models: Option<Models>,
    }
    #[derive(Deserialize)]
    #[serde(rename_all = "PascalCase")]
    struct Models {
        number: Option<u64>,
        more: Option<String>,
    }
    #[derive(Deserialize)]
    #[serde(rename_all = "PascalCase")]
    struct Call {
        #[serde(default)]
        witnesses: Vec<Witness>,
    }
    #[derive(Deserialize)]
    #[serde(rename_all = "PascalCase")]
    struct Witness {
        value: Vec<serde_json::Value>,
    }

    let run: Run = serde_json::from_reader(input)
        .map_err(|cause| Diagnostic::new(format!("the answer is not clasp's JSON: {cause}")))?;
    let witnesses = run.call.into_iter().flat_map(|call| call.witnesses);
    let models = witnesses.map(|Witness { value }| {
        let atoms: Option<Vec<_>> = value.iter().map(|atom| atom.as_str()).collect();
        match atoms.filter(|atoms| !atoms.is_empty()) {
            Some(atoms) => Item::Atoms(atoms.join(" ")),
            None => Item::Literals(
                value
                    .iter()
                    .map(|l| l.to_string() + " ")
                    .collect::<String>()
                    + "0",
            ),
        }
    });
    let summary = run.models.and_then(|Models { number, more }| {
        Some(Item::Summary {
            models: number,
            exhausted: more? == "no",
        })
    });
    Ok(models
        .chain(verdict(&run.result).map(Item::Verdict))
        .chain(summary)
        .collect())
}
