//! The solution files of MIP solvers: HiGHS, CBC, SCIP and Gurobi.
//!
//! Each lists columns by name, and may leave out those that are 0. The values are rounded, and then
//! checked against the problem like any others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::explain::{excerpt, other_flags};
use super::literals::Layout;
use super::solution::{Solution, Status};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::Int;
use crate::ground::{Lit, Readout};
use crate::mip::Listing;
use crate::model::{Mark, Model};

/// In CBC's first line, it follows the status.
const CBC_OBJECTIVE: &str = " - objective value ";

/// CBC's objective value when it has no solution is at least this.
const CBC_INFINITY: f64 = 1e49;

/// What a [`Layout`] has beside if its variables are the columns of a linear program.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Columns {
    /// The last is named after the problem's mark.
    #[serde(rename = "columns")]
    pub(crate) names: Vec<String>,
    /// Whether a solver's word that there is no solution counts.
    pub(crate) well_scaled: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SolutionFile {
    /// What the solver says. `Optimum` holds only within its gap.
    pub(crate) claim: Status,
    /// They are a solution only if the claim says so.
    values: Vec<(String, f64)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Highs,
    Cbc,
    Scip,
    Gurobi,
}

impl Style {
    fn of(first_line: &str) -> Option<Self> {
        let starts = |openings: &[&str]| openings.iter().any(|own| first_line.starts_with(own));
        if starts(&["Model status"]) {
            Some(Self::Highs)
        } else if first_line.contains(CBC_OBJECTIVE) {
            Some(Self::Cbc)
        } else if starts(&["solution status:", "objective value:", "no solution avail"]) {
            Some(Self::Scip)
        } else if starts(&["# Solution for model", "# Objective value"]) {
            Some(Self::Gurobi)
        } else {
            None
        }
    }
}

impl SolutionFile {
    pub(crate) fn starts_with(line: &str) -> bool {
        Style::of(line).is_some()
    }

    /// From a whole file.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let lines = text.split(['\n', '\r']).map(str::trim);
        let lines = Vec::from_iter(lines.filter(|line| !line.is_empty()));
        let first = lines.first().copied().unwrap_or_default();
        let (claim, listed) = match Style::of(first).ok_or_else(not_a_solution_file)? {
            Style::Highs => highs(&lines)?,
            Style::Cbc => cbc(first, &lines[1..]),
            Style::Scip => scip(&lines),
            Style::Gurobi => {
                let listed = lines.iter().filter(|line| !line.starts_with('#'));
                (Status::Satisfiable, listed.copied().collect())
            }
        };
        Self::listing(claim, listed)
    }

    /// Each line starts with a name and a value.
    pub(crate) fn listing<'a>(
        claim: Status,
        lines: impl IntoIterator<Item = &'a str>,
    ) -> Result<Self> {
        let pair = |line: &str| {
            let mut words = line.split_whitespace();
            let name = words.next().map(str::to_owned);
            let value = words.next().and_then(|word| word.parse().ok());
            let value = value.filter(|value: &f64| value.is_finite());
            name.zip(value).ok_or_else(|| {
                let line = excerpt(line);
                Diagnostic::new(format!("expected a column and its value, found `{line}`"))
            })
        };
        let values = lines.into_iter().map(pair).collect::<Result<_>>()?;
        Ok(Self { claim, values })
    }

    /// The checked solution, if the file has one. It fails for another problem's file in any case.
    pub(crate) fn solution<'p>(
        &self,
        model: &'p Model,
        layout: &Layout,
    ) -> Result<Option<Solution<'p>>> {
        let columns = self.require_own(layout)?;
        if !matches!(self.claim, Status::Satisfiable | Status::Optimum) {
            return Ok(None);
        }
        let values = FxHashMap::from_iter(self.values.iter().map(|own| (&own.0, own.1)));
        let total = |readout: &Readout| {
            // Only a wild value can overflow, and the check refuses what comes of it.
            (readout.weights.iter()).fold(readout.offset, |total, &(column, weight)| {
                let value = values.get(&columns.names[column.variable() as usize - 1]);
                let value = value.map_or(0, |value| value.round() as Int);
                total.saturating_add(weight.saturating_mul(value))
            })
        };
        let checked = Solution::checked(model, layout.readouts.iter().map(total).collect());
        checked
            .map(Some)
            .map_err(|fault| match columns.well_scaled {
                true => other_flags(fault),
                false => other_flags(fault).hint(
                    "or else the solver's tolerances are too wide for this problem's numbers; \
                 `cspsolve` with a SAT solver is exact",
                ),
            })
    }

    /// Beside the problem's mark, other names are taken for rows, or for columns that a user has added.
    pub(crate) fn require_own<'l>(&self, layout: &'l Layout) -> Result<&'l Columns> {
        let columns = layout.columns.as_ref().ok_or_else(wrong_format)?;
        let mut listed = self.values.iter().map(|own| &own.0);
        if listed
            .clone()
            .any(|name| Some(name) == columns.names.last())
        {
            return Ok(columns);
        }
        let known = FxHashSet::from_iter(&columns.names);
        match listed.find(|name| !known.contains(name)) {
            Some(name) => Err(self.stranger(name)),
            None => Ok(columns),
        }
    }

    fn stranger(&self, name: &str) -> Diagnostic {
        if (self.values.iter()).any(|own| own.0.starts_with(Mark::COLUMN)) {
            let message =
                "the answer was found for another problem, or before this one was changed";
            return Diagnostic::new(message).hint(
                "name the problem that was translated, and give `--max-csp` to both commands or to neither",
            );
        }
        let message = format!("the program has no column `{}`", excerpt(name));
        other_flags(Diagnostic::new(message))
    }
}

impl Layout {
    /// A readout's literal is then the number of a column, from 1.
    pub(crate) fn of_columns(listing: &Listing) -> Self {
        let readouts =
            listing.program.readouts.iter().map(|sum| Readout {
                offset: sum.offset,
                weights: Vec::from_iter(sum.addends.iter().map(|&(weight, column)| {
                    (Lit::from_dimacs(column.index() as i32 + 1), weight)
                })),
            });
        Self {
            variables: listing.names.len() as u32,
            unconstrained: Vec::new(),
            readouts: readouts.collect(),
            mark: Vec::new(),
            columns: Some(Columns {
                names: listing.names.clone(),
                well_scaled: listing.is_trusted,
            }),
        }
    }
}

pub(super) fn not_a_solution_file() -> Diagnostic {
    Diagnostic::new("the answer is not a solution file of HiGHS, CBC, SCIP or Gurobi").hint(
        "they write it apart from their messages: `highs in.lp --solution_file answer.txt`, \
         or `cbc in.lp solve solution answer.txt`",
    )
}

pub(super) fn wrong_format() -> Diagnostic {
    Diagnostic::new("the answer is a MIP solver's solution file")
        .hint("`cspdecode` reads it with `--format lp`, `--format mps` or the map of `csp2mip`")
}

/// Every column is bounded, so a program that is "infeasible or unbounded" is infeasible.
fn highs<'a>(lines: &[&'a str]) -> Result<(Status, Vec<&'a str>)> {
    let cut_off = || Diagnostic::new("the solution file is cut off");
    let (status, rest) = match lines {
        [_, status, rest @ ..] => (*status, rest),
        _ => return Err(cut_off()),
    };
    match (status, rest) {
        ("Empty" | "Load error" | "Model error", _) => Err(Diagnostic::new(format!(
            "HiGHS had no program to solve: its status is `{status}`"
        ))
        .hint("the translation may have failed")),
        ("Infeasible" | "Primal infeasible or unbounded", _) => {
            Ok((Status::Unsatisfiable, Vec::new()))
        }
        (_, [_, "Feasible", rest @ ..]) => {
            let listed = (rest.iter().enumerate())
                .find_map(|(at, line)| Some(rest[at + 1..].get(..highs_count(line)?)))
                .flatten();
            let claim = match status {
                "Optimal" => Status::Optimum,
                _ => Status::Satisfiable,
            };
            Ok((claim, listed.ok_or_else(cut_off)?.to_vec()))
        }
        (_, [_, "None" | "Infeasible", ..]) => Ok((Status::Unknown, Vec::new())),
        _ => Err(cut_off()),
    }
}

/// How many columns follow, if this is HiGHS's line that says so. A sparse list has a minus sign.
pub(crate) fn highs_count(line: &str) -> Option<usize> {
    let count = line.strip_prefix("# Columns ")?;
    count.trim().trim_start_matches('-').parse().ok()
}

fn cbc<'a>(first: &str, rest: &[&'a str]) -> (Status, Vec<&'a str>) {
    let (status, objective) = first.split_once(CBC_OBJECTIVE).unwrap_or_default();
    let is_finite = (objective.trim().parse()).is_ok_and(|own: f64| own.abs() < CBC_INFINITY);
    let claim = match status {
        "Infeasible" | "Integer infeasible" => Status::Unsatisfiable,
        _ if status.contains("no integer solution") || !is_finite => Status::Unknown,
        "Optimal" => Status::Optimum,
        _ if status.starts_with("Optimal") || status.starts_with("Stopped") => Status::Satisfiable,
        _ => Status::Unknown,
    };
    // A line has a number first, and before that `**` if the value is out of bounds.
    let listed = rest.iter().map(|line| {
        let numbered = line.trim_start_matches(['*', ' ']);
        numbered.split_once(' ').map_or(*line, |parts| parts.1)
    });
    (claim, listed.collect())
}

fn scip<'a>(lines: &[&'a str]) -> (Status, Vec<&'a str>) {
    let status = lines[0].strip_prefix("solution status:").map(str::trim);
    let objective = (lines.iter()).position(|line| line.starts_with("objective value:"));
    match (status, objective) {
        (_, Some(at)) => (Status::Satisfiable, lines[at + 1..].to_vec()),
        (Some("infeasible" | "infeasible or unbounded"), _) => (Status::Unsatisfiable, Vec::new()),
        _ => (Status::Unknown, Vec::new()),
    }
}
