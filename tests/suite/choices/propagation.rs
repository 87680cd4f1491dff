//! Unit propagation finds what each encoding's row in `docs/encodings.md` says.
//!
//! Each trial narrows the domains of a random constraint, sets the literals that follow, propagates,
//! and reads off the values that are left. Brute force says which those should be.

use std::collections::BTreeSet;

use fastrand::Rng;
use neotame::{Format, TranslateOptions};

use super::annotated::{Annotated, written};
use super::problems::is_circuit;

type Domains = Vec<Vec<usize>>;

/// Whether a constraint holds for these values.
type Meaning = Box<dyn Fn(&[usize]) -> bool>;

/// One constraint over `x0`, `x1` and so on.
struct Constraint {
    text: String,
    domains: Domains,
    holds: Meaning,
    /// Of a cumulative: each task's duration and height.
    tasks: Vec<(usize, usize)>,
}

/// The capacity of each cumulative.
const CAPACITY: usize = 4;

fn assignments(domains: &Domains) -> Domains {
    domains.iter().fold(vec![Vec::new()], |starts, domain| {
        let longer = |start: Vec<usize>| domain.iter().map(move |&v| [&start[..], &[v]].concat());
        starts.into_iter().flat_map(longer).collect()
    })
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(separator)
}

/// The load at a time, of tasks that run from the first of two origins until the end after the second.
fn load(tasks: impl Iterator<Item = ((usize, usize), [usize; 2])>, time: usize) -> usize {
    let running =
        tasks.filter(|((duration, _), [from, to])| (*from..to + duration).contains(&time));
    running.map(|task| task.0.1).sum()
}

impl Constraint {
    fn random(family: &str, columns: usize, rng: &mut Rng) -> Self {
        let (count, values) = match family {
            "at-most-one" => (rng.usize(3..=10), 2),
            "table" => (columns, 3),
            "alldifferent" => (4, rng.usize(4..=6)),
            "circuit" | "sum" => (5, 5),
            _ => (4, 6),
        };
        let own = |node| Vec::from_iter((0..values).filter(|&v| family != "circuit" || v != node));
        let domains = Vec::from_iter((0..count).map(own));
        let list = joined((0..count).map(|index| format!("x{index}")), " ");
        let mut tasks = Vec::new();
        let (constraint, holds): (_, Meaning) = match family {
            "sum" | "at-most-one" => {
                let is_sum = family == "sum";
                let weight = |_| {
                    if is_sum {
                        rng.i64(1..40) * [1, 1, -1][rng.usize(..3)]
                    } else {
                        1
                    }
                };
                let weights = Vec::from_iter((0..count).map(weight));
                let bound = if is_sum {
                    weights.iter().sum::<i64>() * 2
                } else {
                    1
                };
                let coefficients = joined(&weights, " ");
                let total =
                    move |v: &[usize]| v.iter().zip(&weights).map(|(&v, w)| v as i64 * w).sum();
                (
                    format!(
                        "<sum><list>{list}</list><coeffs>{coefficients}</coeffs><condition>(le,{bound})</condition></sum>"
                    ),
                    Box::new(move |values| bound >= total(values)),
                )
            }
            "alldifferent" => (
                format!("<allDifferent>{list}</allDifferent>"),
                Box::new(move |values| BTreeSet::from_iter(values).len() == count),
            ),
            "table" => {
                // Each value has a tuple: presolve, which is off, would remove the others.
                let mut tuples = assignments(&domains);
                tuples.retain(|tuple| rng.u8(..3) == 0 || tuple.iter().all(|&v| v == tuple[0]));
                let cells = joined(
                    tuples.iter().map(|own| format!("({})", joined(own, ","))),
                    "",
                );
                (
                    format!(
                        "<extension><list>{list}</list><supports>{cells}</supports></extension>"
                    ),
                    Box::new(move |values| tuples.iter().any(|tuple| tuple == values)),
                )
            }
            "circuit" => (format!("<circuit>{list}</circuit>"), Box::new(is_circuit)),
            _ => {
                tasks.extend((0..count).map(|_| (rng.usize(1..=3), rng.usize(1..=2))));
                let lengths = joined(tasks.iter().map(|task| task.0), " ");
                let heights = joined(tasks.iter().map(|task| task.1), " ");
                let tasks = tasks.clone();
                (
                    format!(
                        "<cumulative><origins>{list}</origins><lengths>{lengths}</lengths>
                         <heights>{heights}</heights><condition>(le,{CAPACITY})</condition></cumulative>"
                    ),
                    Box::new(move |origins| {
                        let placed = || tasks.iter().copied().zip(origins.iter().map(|&o| [o, o]));
                        origins.iter().all(|&time| load(placed(), time) <= CAPACITY)
                    }),
                )
            }
        };
        let declared =
            (0..count).map(|i| format!("<var id='x{i}'>{}</var>", joined(&domains[i], " ")));
        let text = format!(
            "<instance format='XCSP3' type='CSP'><variables>{}</variables>
             <constraints>{constraint}</constraints></instance>",
            joined(declared, "")
        );
        Self {
            text,
            domains,
            holds,
            tasks,
        }
    }

    /// The values that some solution within these domains has, or `None` if there is no solution.
    fn supported(&self, domains: &Domains) -> Option<Domains> {
        let mut solutions = assignments(domains);
        solutions.retain(|values| (self.holds)(values));
        let column = |index: usize| BTreeSet::from_iter(solutions.iter().map(|own| own[index]));
        let columns = (0..domains.len()).map(|index| Vec::from_iter(column(index)));
        (!solutions.is_empty()).then(|| columns.collect())
    }

    /// Domains in which the claim has something to find.
    fn narrowed(&self, claim: &str, rng: &mut Rng) -> Domains {
        let free = rng.usize(..self.domains.len());
        let low = rng.bool();
        let narrow = |(index, domain): (usize, &Vec<usize>)| {
            let at = rng.usize(..domain.len());
            let fixed = vec![domain[at]];
            let few = self.domains.len() - 1;
            match claim {
                "little" => fixed,
                "forward" if index != free => fixed,
                "pigeonhole" if low => domain[..few].to_vec(),
                "pigeonhole" => domain[domain.len() - few..].to_vec(),
                "bounds" | "bounds taken" | "time-table" => {
                    domain[at..rng.usize(at + 1..=domain.len())].to_vec()
                }
                "full" | "full for two columns" => Vec::from_iter(
                    domain
                        .iter()
                        .copied()
                        .filter(|&v| v == domain[at] || rng.u8(..8) > 1),
                ),
                _ if claim == "forward" || rng.u8(..3) == 0 => domain.clone(),
                _ => fixed,
            }
        };
        self.domains.iter().enumerate().map(narrow).collect()
    }

    /// What unit propagation leaves of the domains, or `None` after a conflict.
    fn propagated(&self, formula: &Annotated, domains: &Domains) -> Option<Domains> {
        let statements = |index: usize| {
            let name = format!("x{index}");
            formula
                .statements
                .iter()
                .filter(move |own| own.name == name)
        };
        let mut given = BTreeSet::new();
        for (index, domain) in domains.iter().enumerate() {
            for own in statements(index) {
                let sign = |&value: &usize| if (own.holds)(value as i128) { 1 } else { -1 };
                if domain.iter().all(|value| sign(value) == sign(&domain[0])) {
                    given.insert(own.variable * sign(&domain[0]));
                }
            }
        }
        let known = formula.propagate(given)?;
        let left = |(index, domain): (usize, &Vec<usize>)| {
            let is_left = |&value: &usize| {
                statements(index).all(|own| {
                    let sign = if (own.holds)(value as i128) { 1 } else { -1 };
                    !known.contains(&(-sign * own.variable))
                })
            };
            domain.iter().copied().filter(is_left).collect()
        };
        Some(domains.iter().enumerate().map(left).collect())
    }

    /// Whether the claim is met, where propagation has left these domains without a conflict.
    fn is_met(&self, claim: &str, left: &Domains) -> bool {
        let fixed = |index: usize| (left[index].len() == 1).then(|| left[index][0]);
        let others = |index| (0..left.len()).filter(move |&other| other != index);
        let ends = |index: usize| [left[index][0], left[index][left[index].len() - 1]];
        let is_taken = |index, value| others(index).any(|other| fixed(other) == Some(value));
        let mut all = 0..left.len();
        match claim {
            "full" | "full for two columns" | "bounds" | "forward" => {
                self.supported(left).as_ref() == Some(left)
            }
            "conflicts" | "pigeonhole" => self.supported(left).is_some(),
            // A position is known only along the path from the root.
            "little" => self.supported(left).is_some() || self.text.contains("<circuit>"),
            "values taken" => all.all(|index| !left[index].iter().any(|&v| is_taken(index, v))),
            "bounds taken" => all.all(|index| !ends(index).iter().any(|&v| is_taken(index, v))),
            "each subtour" => all.all(|start| {
                let walk = std::iter::successors(fixed(start), |&node| fixed(node));
                let mut onward = walk.take(left.len()).take_while(|&node| node != 0);
                !onward.any(|node| node == start)
            }),
            "overloads" => all.filter_map(fixed).all(|time| {
                let placed = (0..left.len()).filter_map(|i| Some((self.tasks[i], [fixed(i)?; 2])));
                load(placed, time) <= CAPACITY
            }),
            "time-table" => all.all(|index| {
                let (duration, height) = self.tasks[index];
                let certain = |other: usize| (self.tasks[other], [ends(other)[1], ends(other)[0]]);
                let mut times = ends(index).into_iter().flat_map(|at| at..at + duration);
                times.all(|time| load(others(index).map(certain), time) + height <= CAPACITY)
            }),
            _ => panic!("no test for `{claim}`"),
        }
    }
}

/// The propagation column of the choice's row in the manual.
fn claims(choice: &str) -> String {
    let page = include_str!("../../../docs/encodings.md");
    let row = page
        .lines()
        .find(|line| line.starts_with(&format!("| `{choice}` |")));
    row.expect(choice)
        .split(" | ")
        .nth(3)
        .unwrap()
        .to_lowercase()
}

#[test]
fn each_encoding_finds_what_its_row_says() {
    for (choice, summary) in TranslateOptions::choices() {
        let claims = claims(&choice);
        assert!(
            summary.contains(&format!("propagation: {claims};")),
            "{choice}"
        );
        let mut options = TranslateOptions::default();
        options.choose(&choice).unwrap();
        options.annotate = true;
        options.presolve = false;
        for claim in claims.split(", ") {
            let mut findings = 0;
            for seed in 0..6 {
                let rng = &mut Rng::with_seed(seed);
                let columns = if claim.ends_with("two columns") { 2 } else { 4 };
                let constraint =
                    Constraint::random(choice.split('=').next().unwrap(), columns, rng);
                let formula = Annotated::parse(&written(&constraint.text, Format::Cnf, &options));
                for _ in 0..25 {
                    let domains = constraint.narrowed(claim, rng);
                    let left = constraint.propagated(&formula, &domains);
                    let context = format!("{choice}: {domains:?} to {left:?}\n{}", constraint.text);
                    let kept = left.as_ref().and_then(|left| constraint.supported(left));
                    assert_eq!(kept, constraint.supported(&domains), "unsound {context}");
                    let is_met = left.iter().all(|left| constraint.is_met(claim, left));
                    assert!(is_met, "not `{claim}` {context}");
                    findings += usize::from(left.as_ref() != Some(&domains));
                }
            }
            assert!(findings >= 5, "{choice} had nothing to find for `{claim}`");
        }
    }
}
