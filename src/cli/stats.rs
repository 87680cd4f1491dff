//! `--stats`: sizes, the time of each stage, the source lines that cost the most output, and what a
//! search has done.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::{Serialize, Serializer};

use super::messages::say;
use crate::api::problem::Problem;
use crate::api::stages::{Stage, Stages};
use crate::api::translation::{Body, Translation};
use crate::base::diagnostic::Span;
use crate::base::domain::Int;
use crate::base::meter::Meter;
use crate::base::options::Format;
use crate::base::passes::PassLog;
use crate::csp::Csp;
use crate::decode::FormatName;
use crate::encode::{self, Encoded};
use crate::search::Event;
use crate::search::Standing;
use crate::write;

const LISTED_LINES: usize = 10;

#[derive(Serialize)]
pub(super) struct Stats {
    #[serde(with = "FormatName")]
    format: Format,
    input: Input,
    output: Output,
    #[serde(serialize_with = "by_stage")]
    seconds: [Duration; Stage::NAMES.len()],
    /// A search goes on adding to it.
    #[serde(serialize_with = "by_pass")]
    passes: Arc<PassLog>,
    costliest_lines: Vec<Line>,
    /// By `family=name`. Facts have none.
    encodings: BTreeMap<String, encode::Tally>,
}

#[derive(Serialize)]
struct Input {
    bytes: usize,
    variables: usize,
    constraints: usize,
}

#[derive(Serialize)]
struct Output {
    bytes: u64,
    literals: u64,
    #[serde(flatten)]
    ground: Option<Ground>,
    #[serde(flatten)]
    linear: Option<Linear>,
}

#[derive(Serialize)]
struct Linear {
    columns: usize,
    rows: usize,
    well_scaled: bool,
}

#[derive(Serialize)]
struct Ground {
    variables: u32,
    clauses: u64,
    weight_rules: usize,
}

#[derive(Serialize)]
struct Line {
    line: usize,
    literals: u64,
}

impl Stats {
    pub(super) fn new(translation: &Translation, stages: &Stages, bytes: u64) -> Self {
        let encoded = match &translation.body {
            Body::Facts(_) | Body::Mip(_) => None,
            Body::Ground(encoded, _) => Some(&**encoded),
        };
        let problem = translation.problem;
        let costs = translation.costs();
        let mut stats = Self::of(problem, translation.format, encoded, costs, stages, bytes);
        if let Body::Mip(listing) = &translation.body {
            stats.output.linear = Some(Linear {
                columns: listing.program.columns.len(),
                rows: listing.program.rows.len(),
                well_scaled: listing.is_trusted,
            });
        }
        stats
    }

    /// Of a translation that has not been written.
    pub(super) fn measured(translation: &Translation, stages: &Stages) -> Self {
        let mut meter = Meter::new(io::sink(), u64::MAX);
        let _ = translation.write(&mut meter);
        Self::new(translation, stages, meter.bytes())
    }

    /// Of a search that has made no whole formula so far.
    pub(super) fn of_no_formula(problem: &Problem, format: Format, stages: &Stages) -> Self {
        Self::of(problem, format, None, Vec::new(), stages, 0)
    }

    /// Of a search's first formula, as DIMACS or aspif.
    pub(super) fn of_formula(
        problem: &Problem,
        format: Format,
        csp: &Csp,
        encoded: &Encoded,
        stages: &Stages,
    ) -> Self {
        let mut meter = Meter::new(io::sink(), u64::MAX);
        let _ = match format {
            Format::Cnf => write::dimacs(&encoded.program, &[], &mut meter),
            _ => write::aspif(
                &encoded.program,
                &write::Names::new(&problem.model),
                false,
                &mut meter,
            ),
        };
        let costs = encoded.costs.iter().map(|cost| (csp.span(cost.0), cost.1));
        Self::of(
            problem,
            format,
            Some(encoded),
            costs.collect(),
            stages,
            meter.bytes(),
        )
    }

    fn of(
        problem: &Problem,
        format: Format,
        encoded: Option<&Encoded>,
        costs: Vec<(Span, u64)>,
        stages: &Stages,
        bytes: u64,
    ) -> Self {
        let mut lines = costs_by_line(problem, costs);
        let literals = lines.iter().map(|line| line.literals).sum();
        lines.sort_by_key(|line| Reverse(line.literals));
        lines.truncate(LISTED_LINES);
        Self {
            format,
            input: Input {
                bytes: problem.source.text().len(),
                variables: problem.model.variables.len(),
                constraints: problem.model.constraints.len(),
            },
            output: Output {
                bytes,
                literals,
                linear: None,
                ground: encoded.map(|encoded| Ground {
                    variables: encoded.program.variables,
                    clauses: encoded.program.clause_count,
                    weight_rules: encoded.program.rules.len(),
                }),
            },
            seconds: stages.times,
            passes: Arc::clone(&stages.passes),
            costliest_lines: lines,
            encodings: (encoded.iter().flat_map(|encoded| &encoded.tallies))
                .map(|(encoding, tally)| (encoding.to_string(), *tally))
                .collect(),
        }
    }
}

pub(super) fn print(stats: &impl Serialize) {
    let json = serde_json::to_string_pretty(stats).expect("all keys are strings");
    say(&(json + "\n"));
}

/// What `cspsolve` has done so far.
#[derive(Default, Serialize)]
pub(super) struct Tally {
    #[serde(flatten)]
    translation: Option<Stats>,
    search: Search,
    #[serde(skip)]
    begun: Option<Instant>,
}

#[derive(Default, Serialize)]
struct Search {
    seconds: f64,
    calls: u64,
    solutions: u64,
    best: Option<Int>,
    bound: Option<Int>,
    methods: BTreeMap<&'static str, Yield>,
}

#[derive(Default, Serialize)]
struct Yield {
    solutions: u64,
    bounds: u64,
}

impl Tally {
    /// The search's time counts from the first call.
    pub(super) fn begin(&mut self, translation: Stats) {
        self.translation = Some(translation);
        self.begun.get_or_insert_with(Instant::now);
    }

    pub(super) fn count(&mut self, event: Event) {
        let methods = &mut self.search.methods;
        match event {
            Event::Call => self.search.calls += 1,
            Event::Found(pass) => methods.entry(pass.name()).or_default().solutions += 1,
            Event::Proved(pass) => methods.entry(pass.name()).or_default().bounds += 1,
            Event::Normalized(..) | Event::Encoded(..) => {}
        }
    }

    pub(super) fn print(&mut self, standing: &Standing) {
        let search = &mut self.search;
        search.seconds = self.begun.map_or(0.0, |begun| seconds(begun.elapsed()));
        (search.solutions, search.best, search.bound) =
            (standing.solutions, standing.best(), standing.bound());
        print(self);
    }
}

/// In the order of the source.
fn costs_by_line(problem: &Problem, mut costs: Vec<(Span, u64)>) -> Vec<Line> {
    costs.sort_unstable();
    let mut lines: Vec<Line> = Vec::new();
    for (span, literals) in costs.into_iter().filter(|cost| cost.1 > 0) {
        let line = problem.source.line_of(span.start);
        match lines.last_mut() {
            Some(last) if last.line == line => last.literals += literals,
            _ => lines.push(Line { line, literals }),
        }
    }
    lines
}

fn seconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e6
}

fn by_stage<S: Serializer>(times: &[Duration], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(
        Stage::NAMES
            .into_iter()
            .zip(times.iter().copied().map(seconds)),
    )
}

fn by_pass<S: Serializer>(log: &PassLog, serializer: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Entry {
        fired: u64,
        seconds: f64,
    }
    serializer.collect_map(log.entries().map(|(pass, fired, time)| {
        let seconds = seconds(time);
        (pass.name(), Entry { fired, seconds })
    }))
}
