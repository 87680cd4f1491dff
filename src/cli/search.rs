//! Runs a search for a problem that has been read: the choice of a solver, and of its route.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use clap::Args;

use super::messages::{say, warn_about};
use super::progress::Progress;
use super::stats::Stats;
use super::supervisor::Supervisor;
use crate::api::error::Error;
use crate::api::problem::Problem;
use crate::api::stages::{Stage, Stages};
use crate::api::translation::{Body, TranslateOptions, Translation, contradiction};
use crate::base::diagnostic;
use crate::base::domain::Int;
use crate::base::options::Format;
use crate::csp::Csp;
use crate::decode::{Solution, Status};
use crate::model::VarId;
use crate::search::{
    Backbone, Call, Dialect, Engine, Event, Goal, Listener, Solver, Solving, Stopper,
};

#[derive(Debug, Args)]
pub(super) struct SearchFlags {
    /// Run this many methods side by side [default: the cores available]
    #[arg(long, value_name = "N")]
    pub(super) threads: Option<NonZeroUsize>,

    /// Vary the search
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) seed: u64,
}

/// The solver command; `None` for the linked solver, which serves unless a command is named or needed.
pub(super) fn choose_solver(
    named: Option<&str>,
    needs_command: bool,
    goal: Goal,
) -> Result<Option<Solver>, Error> {
    let solver = match named {
        Some(command) => Solver::named(command),
        None if cfg!(feature = "cadical") && !needs_command => return Ok(None),
        None => Solver::best(goal != Goal::Best),
    };
    let solver = solver.map_err(Error::unplaced)?;
    if solver.is_mip() && goal != Goal::Best {
        return Err(one_solution_only(&solver));
    } else if solver.is_mip() && needs_command {
        let fault = solver.fault("reads no CNF, so there are no such files to keep");
        return Err(Error::unplaced(fault.hint("`csp2mip` writes its input")));
    }
    Ok(Some(solver))
}

fn one_solution_only(solver: &Solver) -> Error {
    let fault = solver.fault("finds one best solution, and cannot go through all of them");
    Error::unplaced(fault.hint("leave out `--solver`, or name a SAT solver or clasp"))
}

pub(super) struct Job<'a> {
    pub(super) problem: &'a Problem,
    pub(super) options: TranslateOptions,
    pub(super) goal: Goal,
    /// The supervisor's workspace is open if there is one.
    pub(super) solver: Option<&'a Solver>,
    /// Whether clasp too is to get CNF.
    pub(super) needs_cnf: bool,
    pub(super) flags: &'a SearchFlags,
    pub(super) start: &'a [(VarId, Int)],
    /// Whether to say where presolve has met a contradiction.
    pub(super) warns: bool,
    /// At 1, each step goes to standard error; at 2, the solver's output too.
    pub(super) verbosity: u8,
    /// Where to keep the solver's last answer.
    pub(super) transcript: Option<&'a Path>,
}

impl<'a> Job<'a> {
    pub(super) fn options(&self) -> TranslateOptions {
        self.goal.options(&self.problem.model, self.options)
    }

    pub(super) fn run(
        &self,
        supervisor: &Arc<Supervisor>,
        stages: &mut Stages,
        progress: Progress,
    ) -> Result<Status, Error> {
        let reporter = self.reporter(supervisor, progress);
        match self.call(supervisor).filter(|call| call.solver.is_mip()) {
            Some(call) => self.leave_to_mip_solver(call, &reporter, stages),
            None => self.with_solving(supervisor, |solving| solving.run(&reporter, stages)),
        }
    }

    fn leave_to_mip_solver(
        &self,
        call: Call,
        reporter: &Reporter,
        stages: &mut Stages,
    ) -> Result<Status, Error> {
        let problem = self.problem;
        let mut translation = Translation::new(problem, Format::Mps, &self.options(), stages)?;
        reporter.begin(None, stages);
        (reporter.supervisor).translated(|| Stats::measured(&translation, stages));
        if self.warns {
            warn_about(problem, &translation.warnings);
        }
        let Body::Mip(listing) = &mut translation.body else {
            unreachable!("MPS is a linear program")
        };
        listing.drop_constant();
        let solved = call.solve_mip(&problem.model, listing, reporter);
        let (status, doubt) = solved.map_err(|fault| problem.error(fault))?;
        warn_about(problem, doubt.as_slice());
        Ok(status)
    }

    /// The values that `keys` have in every solution.
    pub(super) fn backbone(
        &self,
        keys: &[VarId],
        supervisor: &Arc<Supervisor>,
        stages: &mut Stages,
        progress: Progress,
    ) -> Result<Backbone, Error> {
        if let Some(solver) = self.solver.filter(|solver| solver.is_mip()) {
            return Err(one_solution_only(solver));
        }
        let reporter = self.reporter(supervisor, progress);
        self.with_solving(supervisor, |solving| {
            solving.backbone(keys, &reporter, stages)
        })
    }

    /// Whether [`Self::run`] has clasp search by itself.
    pub(super) fn is_left_to_clasp(&self) -> bool {
        !self.needs_cnf
            && self
                .solver
                .is_some_and(|solver| solver.dialect == Dialect::Clasp)
    }

    /// Lends `work` the job as a request to the search.
    pub(super) fn with_solving<T>(
        &self,
        supervisor: &Supervisor,
        work: impl FnOnce(&Solving<'_, 'a>) -> diagnostic::Result<T>,
    ) -> Result<T, Error> {
        let threads = self.flags.threads.or(thread::available_parallelism().ok());
        let solving = Solving {
            problem: self.problem,
            options: self.options(),
            engine: match self.call(supervisor) {
                Some(call) if self.is_left_to_clasp() => Engine::Clasp(call),
                Some(call) => Engine::Command(call),
                #[cfg(feature = "cadical")]
                None => Engine::Linked,
                #[cfg(not(feature = "cadical"))]
                None => unreachable!("without a linked solver, a command is chosen"),
            },
            goal: self.goal,
            threads: threads.map_or(1, NonZeroUsize::get),
            seed: self.flags.seed,
            start: self.start,
            stopper: &Stopper::default(),
            verbose: self.verbosity > 0,
        };
        work(&solving).map_err(|fault| self.problem.error(fault))
    }

    fn call<'s>(&'s self, supervisor: &'s Supervisor) -> Option<Call<'s>> {
        self.solver.map(|solver| Call {
            solver,
            workspace: &supervisor.workspace,
            stop: None,
            time_limit: None,
            verbosity: self.verbosity,
            transcript: self.transcript,
        })
    }

    fn reporter<'s>(&'s self, supervisor: &'s Arc<Supervisor>, progress: Progress) -> Reporter<'s> {
        supervisor.expect(self.problem, self.goal);
        if self.verbosity > 0 {
            supervisor.report_standing();
        }
        Reporter {
            job: self,
            supervisor,
            progress: Mutex::new(Some(progress)),
            stages: OnceLock::new(),
            has_formula: AtomicBool::new(false),
        }
    }
}

/// Tells the user what a search does, and the supervisor what it finds.
struct Reporter<'a> {
    job: &'a Job<'a>,
    supervisor: &'a Arc<Supervisor>,
    progress: Mutex<Option<Progress>>,
    /// Up to the start of the first search.
    stages: OnceLock<Stages>,
    has_formula: AtomicBool,
}

impl Reporter<'_> {
    fn begin(&self, csp: Option<&Csp>, stages: &Stages) {
        let Self {
            job, supervisor, ..
        } = *self;
        drop(
            self.progress
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .take(),
        );
        if let Some(csp) = csp.filter(|_| job.warns) {
            warn_about(job.problem, contradiction(job.problem, csp).as_slice());
        }
        if self.stages.set(stages.clone()).is_err() {
            return;
        }
        let format = if job.is_left_to_clasp() {
            Format::Aspif
        } else {
            Format::Cnf
        };
        supervisor.translated(|| Stats::of_no_formula(job.problem, format, stages));
        let seconds = stages.times.iter().sum::<Duration>().as_secs_f64();
        match job.verbosity {
            0 => supervisor.show_standing(),
            _ => say(&format!("c translated in {seconds:.3} s\n")),
        }
    }
}

impl Listener<'_> for Reporter<'_> {
    fn solution(&self, solution: &Solution) -> ControlFlow<()> {
        self.supervisor.solution(solution)
    }

    fn bound(&self, lower_bound: Int) -> ControlFlow<()> {
        Listener::bound(&**self.supervisor, lower_bound)
    }

    fn event(&self, event: Event) {
        match event {
            Event::Normalized(csp, stages) => self.begin(csp, stages),
            Event::Encoded(format, csp, encoded, time) => {
                if !self.has_formula.swap(true, Ordering::Relaxed) {
                    let mut stages = self.stages.get().cloned().unwrap_or_default();
                    stages.times[Stage::Encode as usize] += time;
                    let stats =
                        || Stats::of_formula(self.job.problem, format, csp, encoded, &stages);
                    self.supervisor.translated(stats);
                }
            }
            _ => self.supervisor.event(event),
        }
    }
}
