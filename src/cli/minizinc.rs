//! `fzn-neotame`.

use std::env;
use std::mem::ManuallyDrop;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::Parser;

use super::flags::{EncodingFlags, ProblemFlags};
use super::input::Input;
use super::install::install;
use super::messages::{say, warn_about};
use super::output::Claims;
use super::progress::Progress;
use super::run::Run;
use super::search::{Job, SearchFlags, choose_solver};
use super::supervisor::Supervisor;
use super::task::Task;
use crate::api::error::Error;
use crate::api::stages::{Stage, Stages};
use crate::base::options::Limits;
use crate::decode::Status;
use crate::print::{Mode, Style};
use crate::search::Goal;

/// Solve a FlatZinc problem as MiniZinc asks, or register this solver with MiniZinc
#[derive(Debug, Parser)]
#[command(
    name = "fzn-neotame",
    after_help = "\
Examples:
  fzn-neotame --install
  minizinc --solver neotame model.mzn data.dzn
  fzn-neotame -a -t 60000 model.fzn"
)]
pub(super) struct FznNeotame {
    /// Write the solver configuration and library for MiniZinc [default: ~/.minizinc/solvers]
    #[arg(long, value_name = "FOLDER", exclusive = true)]
    install: Option<Option<PathBuf>>,

    /// Print every solution or, with an objective, each better one
    #[arg(short, long)]
    all_solutions: bool,

    /// Without an objective, stop after N solutions; 0 stands for all
    #[arg(short, long, value_name = "N")]
    num_solutions: Option<u64>,

    /// With an objective, print each better solution
    #[arg(short, long)]
    intermediate: bool,

    /// Has no effect: search annotations are only hints
    #[arg(short, long)]
    free_search: bool,

    /// Print statistics at the end
    #[arg(short, long)]
    statistics: bool,

    /// Report each step on standard error
    #[arg(short, long)]
    verbose: bool,

    /// Run this many methods side by side; 0 stands for the cores available
    #[arg(short, long, value_name = "N", default_value_t = 1)]
    parallel: usize,

    /// Vary the search
    #[arg(
        short,
        long,
        value_name = "SEED",
        default_value_t = 0,
        allow_negative_numbers = true
    )]
    random_seed: i128,

    /// Stop after this long, with the best solution so far; 0 sets no limit
    #[arg(short, long, value_name = "MILLISECONDS")]
    time_limit: Option<u64>,

    /// The solver and its arguments [default: the linked one, or else the best one on PATH]
    #[arg(long, value_name = "COMMAND")]
    sat_solver: Option<String>,

    #[command(flatten)]
    encoding_flags: EncodingFlags,

    #[command(flatten)]
    input: ProblemFlags,
}

impl Run for FznNeotame {
    fn limits(&self) -> Limits {
        self.input.options().limits
    }

    fn run(&self) -> Result<(), Error> {
        if let Some(folder) = &self.install {
            let path = install(folder.as_deref())?;
            say(&format!("Wrote {}\n", path.display()));
            return Ok(());
        }
        let mut claims = Claims::default();
        let input = Input::open(self.input.problem.as_deref())?;
        claims.add(input.id(), "the input");
        let supervisor = Supervisor::new(self.task(), claims.open(None, "the output")?, None);
        supervisor.run(|| {
            let time_limit = self.time_limit.filter(|&limit| limit > 0);
            supervisor.watch(time_limit.map(Duration::from_millis))?;
            self.solve(&supervisor, input).map(Some)
        })
    }
}

impl FznNeotame {
    fn wants_several(&self) -> bool {
        self.all_solutions || self.num_solutions.is_some()
    }

    fn count(&self) -> Option<u64> {
        self.num_solutions.filter(|&count| count > 0)
    }

    /// It suits a problem with an objective as well as one without, since neither has been read.
    fn task(&self) -> Task {
        Task {
            style: Style::FlatZinc,
            mode: Mode {
                enumerating: self.wants_several(),
                best_only: !self.wants_several() && !self.intermediate,
                statistics: self.statistics,
            },
            solving: true,
            gap: None,
        }
    }

    fn solve(&self, supervisor: &Arc<Supervisor>, input: Input) -> Result<Status, Error> {
        let mut stages = Stages::default();
        let progress = Progress::start(&stages, !input.is_terminal());
        let problem = stages.run(Stage::Read, || input.problem(&self.input.options()))?;
        let problem = ManuallyDrop::new(problem);
        warn_about(&problem, &problem.warnings);
        let goal = match self.wants_several() && problem.model.sense().is_none() {
            true => Goal::Enumerate(self.count()),
            false => Goal::Best,
        };
        let named = self
            .sat_solver
            .as_deref()
            .filter(|command| !command.is_empty());
        let solver = choose_solver(named, false, goal)?;
        if solver.is_some() {
            let opened = supervisor
                .workspace
                .open(&env::temp_dir().join("fzn-neotame-"));
            opened.map_err(|cause| Error::io("create a temporary folder", &cause))?;
        }
        let job = Job {
            problem: &problem,
            options: self.encoding_flags.options(),
            goal,
            solver: solver.as_ref(),
            needs_cnf: false,
            flags: &SearchFlags {
                threads: NonZeroUsize::new(self.parallel),
                seed: self.random_seed as u64,
            },
            start: &[],
            warns: true,
            verbosity: self.verbose.into(),
            transcript: None,
        };
        job.run(supervisor, &mut stages, progress)
    }
}
