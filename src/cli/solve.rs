//! `cspsolve`.

use std::env;
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::{CommandFactory, Parser, value_parser};

use super::explanation::{Explanation, Subject};
use super::flags::{AnswerFlags, EncodingFlags, ProblemFlags};
use super::given;
use super::input::Input;
use super::messages::{say, warn, warn_about};
use super::output::{Claims, Output};
use super::progress::Progress;
use super::run::Run;
use super::search::{Job, SearchFlags, choose_solver};
use super::stats::Stats;
use super::sugar_flags::{self, SugarFlags};
use super::supervisor::Supervisor;
use super::task::Task;
use super::translate;
use crate::api::error::Error;
use crate::api::stages::{Stage, Stages};
use crate::api::translation::Translation;
use crate::base::options::{Format, Limits};
use crate::decode::Status;
use crate::model::{Model, Role, VarId};
use crate::print::{self, Mode, Style};
use crate::search::{Backbone, Blame, Clash, Gap, Goal, Solver};

const HINT: &str = "help: `--explain` shows which constraints clash\n";

/// Solve a constraint problem with a stock SAT, ASP or MIP solver, and check the answer
#[derive(Debug, Parser)]
#[command(
    name = "cspsolve",
    after_help = "\
Examples:
  cspsolve in.csp
  cspsolve --all in.csp
  cspsolve --solver 'clasp --configuration=trendy' --timeout 60 in.csp
  cspsolve --solver highs in.csp
  cspsolve --explain in.csp
  cspsolve --output xcsp3 in.xml.lzma"
)]
pub(super) struct Cspsolve {
    /// The solver and its arguments [default: the linked one, or else the best one on PATH]
    #[arg(long, value_name = "COMMAND")]
    solver: Option<String>,

    /// Print every solution, each once; an objective is evaluated but not optimised
    #[arg(long, conflicts_with = "solutions")]
    all: bool,

    /// As --all, but stop after N solutions
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    solutions: Option<u64>,

    /// Print only how many solutions there are
    #[arg(long, conflicts_with_all = ["all", "output", "best", "gap"])]
    count: bool,

    /// Stop after this long, with the best solution so far or `s UNKNOWN`
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Stop once the best solution is this near the proven bound: a share such as 1%, or a number
    #[arg(long, value_name = "GAP", conflicts_with_all = ["all", "solutions"])]
    gap: Option<Gap>,

    /// Begin from the values in FILE: an earlier answer in any style, whole or in part
    #[arg(long, value_name = "FILE", conflicts_with_all = ["all", "count"])]
    start: Option<PathBuf>,

    /// Allow only solutions with the values in FILE
    #[arg(long, value_name = "FILE")]
    fix: Option<PathBuf>,

    /// Show a minimal set of constraints that clash, or the soft ones that a solution breaks
    #[arg(long)]
    explain: bool,

    /// Print sizes, times and what the search did to standard error, as JSON
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    search_flags: SearchFlags,

    #[command(flatten)]
    answer_flags: AnswerFlags,

    /// Write to FILE, whole or not at all, instead of standard output
    #[arg(long, value_name = "FILE")]
    output_file: Option<PathBuf>,

    #[command(flatten)]
    encoding_flags: EncodingFlags,

    #[command(flatten)]
    input: ProblemFlags,

    #[command(flatten)]
    sugar: SugarFlags,
}

struct Inputs {
    problem: Input,
    start: Option<Input>,
    fix: Option<Input>,
}

/// The files that outlive the run.
struct Kept {
    cnf: Option<Output>,
    map: Option<Output>,
    answer: Option<PathBuf>,
}

impl Run for Cspsolve {
    fn respell(arguments: Vec<OsString>) -> Vec<OsString> {
        sugar_flags::respell(arguments, &Self::command())
    }

    fn limits(&self) -> Limits {
        self.input.options().limits
    }

    fn run(&self) -> Result<(), Error> {
        self.sugar.check::<Self>();
        let mut claims = Claims::default();
        let input = Input::open(self.input.problem.as_deref())?;
        claims.add(input.id(), "the input");
        let mut others = vec![self.input.problem.as_deref()];
        let start = given::open::<Self>(self.start.as_deref(), &others, &mut claims)?;
        others.extend(self.start.as_deref().map(Some));
        let fix = given::open::<Self>(self.fix.as_deref(), &others, &mut claims)?;
        let inputs = Inputs {
            problem: input,
            start,
            fix,
        };
        let output = claims.open(self.output_file.as_deref(), "the output")?;
        let task = self.task();
        let announcer = task.announcer(&[self.input.problem.as_deref()]);
        let supervisor = Supervisor::new(task, output, announcer);
        if self.stats {
            supervisor.keep_stats();
        }
        supervisor.run(|| {
            supervisor.watch(self.time_limit())?;
            self.solve(&supervisor, inputs, claims)
        })
    }

    fn memory_limit(&self) -> Option<u64> {
        self.sugar.memory_limit()
    }

    fn announce(&self, error: &Error) {
        if let Some(announcer) = self.task().announcer(&[self.input.problem.as_deref()]) {
            announcer.error(error);
        }
    }
}

impl Cspsolve {
    fn task(&self) -> Task {
        Task {
            style: match self.sugar.competition {
                _ if self.count => Style::Count,
                true => Style::SugarOneLine,
                false => self.answer_flags.output.into(),
            },
            mode: Mode {
                enumerating: self.goal() != Goal::Best,
                best_only: self.answer_flags.best,
                statistics: false,
            },
            solving: true,
            gap: self.gap,
        }
    }

    fn time_limit(&self) -> Option<Duration> {
        let limits = self.timeout.into_iter().chain(self.sugar.time_limit());
        limits.min()
    }

    fn goal(&self) -> Goal {
        match self.all || self.count || self.solutions.is_some() {
            true => Goal::Enumerate(self.solutions),
            false => Goal::Best,
        }
    }

    /// There is no status with `-n`.
    fn solve(
        &self,
        supervisor: &Arc<Supervisor>,
        inputs: Inputs,
        claims: Claims,
    ) -> Result<Option<Status>, Error> {
        let (goal, sugar) = (self.goal(), &self.sugar);
        let keeps_files = sugar.keep
            || [&sugar.sat, &sugar.map, &sugar.out]
                .iter()
                .any(|path| path.is_some());
        let mut solver = match sugar.no_solve {
            true => None,
            false => choose_solver(self.solver.as_deref(), keeps_files, goal)?,
        };
        if let (Some(solver), Some(limit)) = (&mut solver, self.time_limit()) {
            solver.deadline = Instant::now().checked_add(limit);
        }
        let is_mip = solver.as_ref().is_some_and(Solver::is_mip);
        let kept = self.open_kept(supervisor, claims)?;

        // The process is about to end, which frees memory faster than dropping does.
        let (mut stages, input) = (Stages::default(), inputs.problem);
        let progress = Progress::start(&stages, !input.is_terminal());
        let problem = stages.run(Stage::Read, || input.problem(&self.input.options()))?;
        let mut problem = ManuallyDrop::new(problem);
        warn_about(&problem, &problem.warnings);
        self.answer_flags.select(&mut problem.model);
        let read = |file: Option<Input>, strict| {
            file.map_or(Ok(Vec::new()), |file| given::read(file, &problem, strict))
        };
        let (start, fixed) = (read(inputs.start, false)?, read(inputs.fix, true)?);
        let keys = self.keys(&mut problem.model);
        if self.explain && problem.model.objective.is_none() && problem.model.sense().is_some() {
            supervisor.explain_costs(&problem.source);
        }
        for &(var, value) in &fixed {
            problem.model.fix(var, value);
        }
        let job = Job {
            problem: &problem,
            options: self.encoding_flags.options(),
            goal,
            solver: solver.as_ref(),
            // Kept files are those of the CNF route, whatever the solver.
            needs_cnf: kept.cnf.is_some() || kept.map.is_some(),
            flags: &self.search_flags,
            start: &start,
            warns: !self.explain && fixed.is_empty() && keys.is_none(),
            verbosity: sugar.verbosity(),
            transcript: kept.answer.as_deref(),
        };
        if sugar.no_solve {
            let translation = Translation::new(&problem, Format::Cnf, &job.options(), &mut stages)?;
            drop(progress);
            warn_about(&problem, &translation.warnings);
            supervisor.translated(|| Stats::measured(&translation, &stages));
            return keep(&translation, kept.cnf, kept.map).map(|()| None);
        } else if job.needs_cnf {
            let translation =
                Translation::of_constraints(&problem, Format::Cnf, &job.options(), &mut stages)?;
            keep(&translation, kept.cnf, kept.map)?;
        }
        if solver.is_some() {
            let prefix = sugar.tmp.clone();
            let prefix = prefix.unwrap_or_else(|| env::temp_dir().join("cspsolve-"));
            let opened = supervisor.workspace.open(&prefix);
            opened.map_err(|cause| Error::io("create a temporary folder", &cause))?;
        }
        if let Some(keys) = keys {
            supervisor.need_result();
            let values = match job.backbone(&keys, supervisor, &mut stages, progress)? {
                Backbone::Values(values) => Some(values),
                Backbone::Unsatisfiable => None,
                Backbone::Unknown => return Ok(Some(Status::Unknown)),
            };
            supervisor.reply(&print::backbone(&problem.model, values.as_deref()))
        } else if !start.is_empty() && job.is_left_to_clasp() {
            warn("`--start` has no effect on clasp's own search");
        } else if is_mip && (!start.is_empty() || self.gap.is_some()) {
            warn("`--start` and `--gap` have no effect on a MIP solver's own search");
        }
        let status = job.run(supervisor, &mut stages, progress)?;
        if status == Status::Unsatisfiable && self.explain {
            // A MIP solver names no constraints, so the default solver finds them.
            let other = is_mip
                .then(|| choose_solver(None, false, goal))
                .transpose()?;
            // The kept answer is that to the whole problem.
            let job = Job {
                solver: other.as_ref().map_or(job.solver, Option::as_ref),
                transcript: None,
                ..job
            };
            let mut tell = |clash: Clash| {
                let source = Arc::clone(&problem.source);
                supervisor.refute(Box::new(move || {
                    let (source, model) = (&*source, &*clash.model);
                    Subject { source, model }.conflict(&clash.items, &clash.values, clash.minimal)
                }));
            };
            job.with_solving(supervisor, |solving| {
                solving.explain(
                    &fixed,
                    Blame::ConstraintsAndValues,
                    &**supervisor,
                    &mut tell,
                )
            })?;
        } else if status == Status::Unsatisfiable && io::stderr().is_terminal() {
            let (text, json) = (HINT.into(), Default::default());
            supervisor.refute(Box::new(|| Explanation { text, json }));
        }
        Ok(Some(status))
    }

    /// Those of cspuz's `#` line, if that is to be answered. They alone then tell solutions apart.
    fn keys(&self, model: &mut Model) -> Option<Vec<VarId>> {
        let keys = model.keys.take()?;
        if self.task().style != Style::Sugar || self.goal() != Goal::Best || self.explain {
            warn("the `#` line is ignored, since the flags ask for another answer");
            return None;
        }
        (model.variables.iter_mut()).for_each(|variable| variable.role = Role::Declared);
        (keys.iter()).for_each(|key| model.variables[key.index()].role = Role::Shown);
        model.keys = Some(keys.clone());
        Some(keys)
    }

    fn open_kept(&self, supervisor: &Supervisor, mut claims: Claims) -> Result<Kept, Error> {
        let flags = &self.sugar;
        let prefix = match &flags.tmp {
            Some(prefix) if flags.keep || flags.no_solve => Some(prefix.clone()),
            None if flags.keep => Some(new_prefix()?),
            _ => None,
        };
        let path = |named: &Option<PathBuf>, extension: &str| {
            let mut derived = prefix.clone().map(PathBuf::into_os_string);
            derived.iter_mut().for_each(|path| path.push(extension));
            named.clone().or(derived.map(PathBuf::from))
        };
        let mut open = |path: Option<&Path>, role| {
            let output = path.map(|path| claims.open(Some(path), role)).transpose()?;
            output.iter().for_each(|output| supervisor.guard(output));
            Ok(output)
        };
        let cnf = open(path(&flags.sat, ".cnf").as_deref(), "the CNF")?;
        let map = open(path(&flags.map, ".map").as_deref(), "the map")?;
        // It is written after each call; opening it now only shows that this is safe.
        let answer = path(&flags.out, ".out").filter(|_| !flags.no_solve);
        open(answer.as_deref(), "the solver's answer")?;
        Ok(Kept { cnf, map, answer })
    }
}

fn keep(translation: &Translation, cnf: Option<Output>, map: Option<Output>) -> Result<(), Error> {
    if let Some(cnf) = cnf {
        let written = translation.write(cnf.file());
        written.map_err(|cause| cnf.error(&cause))?;
        cnf.commit()?;
    }
    if let Some(map) = map {
        translate::write_map(translation, &map)?;
        map.commit()?;
    }
    Ok(())
}

/// For `-keep` without `-tmp`.
fn new_prefix() -> Result<PathBuf, Error> {
    let folder = tempfile::Builder::new().prefix("cspsolve-").tempdir();
    let folder = folder.map_err(|cause| Error::io("create a temporary folder", &cause))?;
    let folder = folder.keep();
    say(&format!("c keeping files in {}\n", folder.display()));
    Ok(folder.join("problem"))
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text
        .parse()
        .ok()
        .and_then(|s| Duration::try_from_secs_f64(s).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 60 or 0.5".to_owned())
}
