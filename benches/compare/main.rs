//! Measures the commands on a folder of problems, beside other builds and other systems.
//!
//! `cargo bench --bench compare -- --help` lists the modes. Rows go to standard output as
//! tab-separated values, each as its run ends, and the summary follows them.

mod doubling;
mod encodings;
mod formats;
mod measure;
mod models;
mod optimise;
mod problems;
mod routes;
mod scale;
mod summary;
mod systems;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

use problems::Goal;
use systems::{Build, System};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Mode {
    /// Whole systems on one core each: problems finished, and best values
    Models,
    /// The same for MiniZinc's solvers; takes a list of instances, and their folder
    Minizinc,
    /// The summary of `models` again, from the files that --tsv wrote; runs nothing
    Summary,
    /// Time, peak memory and size of every format; fails past 5 s or 1 GB
    Formats,
    /// Time, peak memory and size of CNF and of facts
    Translate,
    /// Writing aspif, against facts plus gringo
    Ground,
    /// Translation and solving together, with both of the summaries above
    Solve,
    /// cspsolve against the `sugar` script, on the problems with a listed optimum
    Optimise,
    /// Time and memory on generated problems, as they grow tenfold; takes no folder
    Scale,
    /// Time and memory of CNF as each kind of constraint doubles; takes no folder
    Doubling,
    /// Each family's encodings, with a stock solver on the file; time is CPU seconds
    Encodings,
}

/// Compare the commands with other builds and other systems
///
/// Variables locate the peers: CPMPY_PYTHON is a Python with CPMpy and OR-Tools, ACE_JAR is ACE's
/// jar, and SUGAR_JAR is Sugar's, with the `sugar` script beside it. PUMPKIN_MSC is Pumpkin's
/// solver configuration for MiniZinc.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench compare --")]
struct Settings {
    mode: Option<Mode>,

    /// Problems, with their known answers in answers.tsv or peers.tsv if there are any
    #[arg(value_name = "FOLDER")]
    paths: Vec<PathBuf>,

    /// Only the problems whose names contain one of these
    #[arg(long, value_name = "TEXT,...", value_delimiter = ',')]
    filter: Vec<String>,

    /// Only every Nth problem
    #[arg(long, value_name = "N", default_value = "1")]
    every: std::num::NonZeroUsize,

    /// Only the problems with one of these goals, in `models` and `summary`
    #[arg(long, value_name = "GOAL,...", value_delimiter = ',')]
    goals: Vec<Goal>,

    /// The systems to run, each [BUILD:]ROUTE[@CORES][ FLAGS], such as old:cspsolve+clasp
    #[arg(long, value_name = "SYSTEM,...", value_delimiter = ',')]
    routes: Vec<System>,

    /// One more system, whose flags may have commas
    #[arg(long)]
    system: Vec<System>,

    /// The folder with the commands to measure [default: those built with the benchmark]
    #[arg(long, value_name = "FOLDER")]
    bin: Option<PathBuf>,

    /// Another build. Unless a system names it, it runs each of our routes too.
    #[arg(long, value_name = "LABEL=FOLDER")]
    build: Vec<Build>,

    /// Only these formats, in `formats`
    #[arg(long, value_name = "FORMAT,...", value_delimiter = ',')]
    formats: Vec<String>,

    /// Only these families, in `encodings`
    #[arg(long, value_name = "FAMILY,...", value_delimiter = ',')]
    families: Vec<String>,

    /// Have the official checker, which is in ACE_JAR, judge each solution of `models`
    #[arg(long)]
    check: bool,

    /// Also write the rows of `models` to this file
    #[arg(long, value_name = "FILE")]
    tsv: Option<PathBuf>,

    /// Draw the problems finished over time, in `models` and `summary`
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,

    /// How many runs go at a time [default: 2 for `models`, else 1]
    #[arg(long, value_name = "N")]
    jobs: Option<usize>,

    /// For all the steps of one run together [default: 10 for `models`, else 30]
    #[arg(long, value_name = "SECONDS")]
    timeout: Option<f64>,

    /// More flags for the commands, such as '--int-encoding order'
    #[arg(
        long,
        value_name = "FLAGS",
        default_value = "",
        allow_hyphen_values = true
    )]
    flags: String,

    /// The solver for `optimise` and `encodings`
    #[arg(long, value_name = "COMMAND", default_value = "cadical")]
    solver: String,

    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

impl Settings {
    fn is_about_models(&self) -> bool {
        matches!(
            self.mode,
            Some(Mode::Models | Mode::Minizinc | Mode::Summary)
        )
    }

    fn jobs(&self) -> usize {
        self.jobs
            .unwrap_or(if self.is_about_models() { 2 } else { 1 })
    }

    fn timeout(&self) -> f64 {
        self.timeout
            .unwrap_or(if self.is_about_models() { 10.0 } else { 30.0 })
    }

    fn wants(&self, goal: Goal) -> bool {
        self.goals.is_empty() || self.goals.contains(&goal)
    }

    /// The build under test.
    fn ours(&self) -> Result<Build> {
        let built = Path::new(env!("CARGO_BIN_EXE_cspsolve")).with_file_name("");
        Build::new("", self.bin.as_ref().unwrap_or(&built))
    }

    fn builds(&self) -> Result<Vec<Build>> {
        Ok([&[self.ours()?], &self.build[..]].concat())
    }
}

fn main() -> ExitCode {
    match run(&Settings::parse()) {
        Ok(faults) if faults.is_empty() => return ExitCode::SUCCESS,
        Ok(faults) => faults.iter().for_each(|fault| eprintln!("FAILED: {fault}")),
        Err(error) => eprintln!("error: {error}"),
    }
    ExitCode::FAILURE
}

/// Returns what went wrong: disagreements, failed commands and missed bounds.
fn run(settings: &Settings) -> Result<Vec<String>> {
    let Some(mode) = settings.mode else {
        println!("Name a mode: see `cargo bench --bench compare -- --help`.");
        return Ok(Vec::new());
    };
    let scratch = tempfile::Builder::new().prefix("compare-").tempdir()?;
    measure::clean_up_on_signal(scratch.path())?;
    let (scratch, list) = (scratch.path(), || problems::list(settings));
    match mode {
        Mode::Models => models::run(settings, mode, &list()?, scratch),
        Mode::Minizinc => models::run(settings, mode, &models::minizinc::list(settings)?, scratch),
        Mode::Summary => models::summarise(settings),
        Mode::Formats => formats::run(settings, &list()?, scratch),
        Mode::Optimise => optimise::run(settings, &list()?, scratch),
        Mode::Scale => scale::run(settings, scratch),
        Mode::Doubling => doubling::run(settings, scratch),
        Mode::Encodings => encodings::run(settings, &list()?, scratch),
        Mode::Translate | Mode::Ground | Mode::Solve => {
            let problems = list()?;
            let rows = routes::run(settings, mode, &problems, scratch)?;
            summary::print(&rows, settings.timeout());
            Ok(summary::faults(&rows, &problems))
        }
    }
}
