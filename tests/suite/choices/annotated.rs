//! Reads an annotated formula as a user's script would, and propagates units in it.

use std::collections::BTreeSet;

use neotame::{Format, Problem, ReadOptions, TranslateOptions};

pub fn written(text: &str, format: Format, options: &TranslateOptions) -> String {
    let problem = Problem::read("case", text.as_bytes(), &ReadOptions::default()).expect(text);
    let mut output = Vec::new();
    let translation = problem.translate(format, options).expect(text);
    translation.write(&mut output).unwrap();
    String::from_utf8(output).unwrap()
}

/// What a `c var` line says of a declared variable.
pub struct Statement {
    pub variable: i32,
    pub name: String,
    pub holds: Box<dyn Fn(i128) -> bool>,
}

/// A value as a solution prints it, with a Boolean as 0 or 1.
pub fn number(text: &str) -> i128 {
    match text {
        "false" => 0,
        "true" => 1,
        _ => text.parse().expect(text),
    }
}

impl Statement {
    /// `None` for a helper.
    fn parse(line: &str) -> Option<Self> {
        let (variable, text) = line.strip_prefix("c var ")?.split_once(' ')?;
        let mut variable: i32 = variable.parse().unwrap();
        let text = text.strip_prefix("(not ").map_or(text, |negated| {
            variable = -variable;
            negated
        });
        let words = Vec::from_iter(text.trim_end_matches(')').split(' '));
        let name = *words.get(if words[0] == "(bit" { 3 } else { 0 })?;
        if name.starts_with('(') || words[0] == "(bit" && words.contains(&"node") {
            return None;
        }
        let holds: Box<dyn Fn(i128) -> bool> = match words[..] {
            ["(bit", place, "of", _, ref shift @ ..] => {
                let place = number(place);
                let shift = shift.concat().parse::<i128>().unwrap_or(0);
                Box::new(move |value| (value + shift) >> place & 1 == 1)
            }
            [_, relation, bound] => {
                let bound = number(bound);
                match relation {
                    "<=" => Box::new(move |value| value <= bound),
                    ">=" => Box::new(move |value| value >= bound),
                    "=" => Box::new(move |value| value == bound),
                    _ => panic!("{line}"),
                }
            }
            _ => panic!("{line}"),
        };
        Some(Self {
            variable,
            name: name.to_owned(),
            holds,
        })
    }
}

pub struct Annotated {
    pub statements: Vec<Statement>,
    pub clauses: Vec<Vec<i32>>,
}

impl Annotated {
    pub fn parse(cnf: &str) -> Self {
        let lines = cnf.lines().filter(|line| !line.starts_with(['c', 'p']));
        let clause = |line: &str| {
            let literals = line.split(' ').map(|word| word.parse().unwrap());
            BTreeSet::from_iter(literals.filter(|&lit| lit != 0))
                .into_iter()
                .collect()
        };
        Self {
            statements: cnf.lines().filter_map(Statement::parse).collect(),
            clauses: lines.map(clause).collect(),
        }
    }

    /// The literals that unit propagation derives from these, or `None` after a conflict.
    pub fn propagate(&self, mut known: BTreeSet<i32>) -> Option<BTreeSet<i32>> {
        loop {
            let before = known.len();
            for clause in &self.clauses {
                let mut open = clause.iter().filter(|&lit| !known.contains(&-lit));
                let first = *open.next()?;
                if open.next().is_none() {
                    known.insert(first);
                }
            }
            if known.len() == before {
                return Some(known);
            }
        }
    }
}
