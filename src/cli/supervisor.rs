//! Prints an answer, and ends the process tidily whichever comes first: the end of the search, the
//! time-out, the gap, a signal, a failure or the end of memory.
//!
//! Any thread may call it. Nothing allocates while it holds the answer's lock before the end, so
//! the best solution can still be printed when an allocation has failed.

use std::io::Write;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use signal_hook::low_level;

use super::explanation::{Explanation, Subject};
use super::live_line::LiveLine;
use super::messages::{colour, say, warn};
use super::output::Output;
use super::run::internal_error;
use super::signals::{self, ABORTED, Cause};
use super::stats::{Stats, Tally};
use super::task::{Announcer, Task, summary};
use crate::api::error::Error;
use crate::api::problem::Problem;
use crate::base::domain::Int;
use crate::decode::{Coverage, Solution, Status};
use crate::print::{Ending, Failure, Printer, Selection, Style};
use crate::read::Source;
use crate::search::{Conclusion, Event, Goal, Listener, Standing, Workspace};
use crate::tuning::{PROGRESS_DELAY, PROGRESS_REFRESH, REPORT_INTERVAL};

const CUT_SHORT: Failure = Failure {
    message: "the search was cut short",
    unsupported: false,
};

/// Makes an explanation, which is worth doing only for the last.
type Explainer = Box<dyn FnOnce() -> Explanation + Send>;

pub(super) struct Supervisor {
    pub(super) workspace: Workspace,
    task: Task,
    start: Instant,
    selection: OnceLock<Selection>,
    /// The problem's text, if solutions are to list the soft constraints that they break.
    explained: OnceLock<Arc<Source>>,
    tally: OnceLock<Mutex<Tally>>,
    answer: Mutex<Answer>,
    /// Kept files that are not yet whole.
    unfinished: Mutex<Vec<PathBuf>>,
}

struct Answer {
    /// `None` once writing has failed.
    printer: Option<Printer<Output>>,
    announcer: Option<Announcer>,
    standing: Standing,
    live_line: LiveLine,
    /// It is known that there is no solution, and this says why.
    refutation: Option<Explainer>,
    /// For standard error, after the answer.
    note: String,
    /// Whether the reader would take `s UNKNOWN` for a result.
    needs_result: bool,
}

impl Supervisor {
    pub(super) fn new(task: Task, output: Output, announcer: Option<Announcer>) -> Arc<Self> {
        Arc::new(Self {
            workspace: Workspace::default(),
            task,
            start: Instant::now(),
            selection: OnceLock::new(),
            explained: OnceLock::new(),
            tally: OnceLock::new(),
            answer: Mutex::new(Answer {
                printer: Some(Printer::new(output, task.style, task.mode)),
                announcer,
                standing: Standing::default(),
                live_line: LiveLine::default(),
                refutation: None,
                note: String::new(),
                needs_result: false,
            }),
            unfinished: Mutex::default(),
        })
    }

    /// Starts the clock, and the watch for signals and for the end of memory.
    pub(super) fn watch(self: &Arc<Self>, timeout: Option<Duration>) -> Result<(), Error> {
        let watcher = Arc::clone(self);
        signals::watch(move |cause| match cause {
            Cause::Abort => watcher.abort(),
            Cause::Signal(signal) => watcher.interrupt(128 + signal),
        })?;
        if let Some(timeout) = timeout {
            let clock = Arc::clone(self);
            let started = thread::Builder::new().spawn(move || {
                thread::sleep(timeout);
                clock.end(Status::Unknown, None, 0)
            });
            started.map_err(|cause| Error::io("start the clock", &cause))?;
        }
        Ok(())
    }

    /// Ends the process after `work`, which gives a status unless there is no answer to print.
    pub(super) fn run(&self, work: impl FnOnce() -> Result<Option<Status>, Error>) -> ! {
        match panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(internal_error()))
        {
            Ok(Some(status)) => self.end(status, None, 0),
            Ok(None) => {
                let _cleared = self.clear();
                let answer = &mut *lock(&self.answer);
                answer.printer = None;
                self.print_stats(&answer.standing);
                process::exit(0)
            }
            Err(error) => {
                let _cleared = self.clear();
                self.fail(&mut lock(&self.answer), &error)
            }
        }
    }

    /// Has the output's temporary file removed if the run ends before it is whole.
    pub(super) fn guard(&self, output: &Output) {
        lock(&self.unfinished).extend(output.temporary_path().map(Into::into));
    }

    /// Comes before the first solution.
    pub(super) fn expect(&self, problem: &Problem, goal: Goal) {
        let _ = self.selection.set(Selection::new(&problem.model));
        lock(&self.answer).standing = Standing::new(&problem.model, goal);
    }

    /// Has statistics printed at the end, also of a run that is cut short.
    pub(super) fn keep_stats(&self) {
        self.tally.get_or_init(Mutex::default);
    }

    /// Takes note of what has been translated so far.
    pub(super) fn translated(&self, stats: impl FnOnce() -> Stats) {
        if let Some(tally) = self.tally.get() {
            let stats = stats();
            lock(tally).begin(stats);
        }
    }

    /// Has each solution list the soft constraints that it breaks.
    pub(super) fn explain_costs(&self, source: &Arc<Source>) {
        let _ = self.explained.set(Arc::clone(source));
    }

    /// Takes note that there is no solution, however the run ends.
    pub(super) fn refute(&self, explainer: Explainer) {
        lock(&self.answer).refutation = Some(explainer);
    }

    /// Has a run that is cut short say so as a failure would.
    pub(super) fn need_result(&self) {
        lock(&self.answer).needs_result = true;
    }

    /// Ends the process, with this text as the whole answer.
    pub(super) fn reply(&self, text: &str) -> ! {
        let _cleared = self.clear();
        let answer = &mut *lock(&self.answer);
        answer.live_line.erase();
        if let Some(mut output) = answer.printer.take().map(Printer::into_destination) {
            let written = output.write_all(text.as_bytes());
            let written = written.map_err(|cause| output.error(&cause));
            if let Err(error) = written.and_then(|()| output.commit()) {
                self.fail(answer, &error)
            }
        }
        self.print_stats(&answer.standing);
        process::exit(0)
    }

    /// Starts the live line, if standard error is a terminal.
    pub(super) fn show_standing(self: &Arc<Self>) {
        if !LiveLine::is_possible() {
            return;
        }
        let supervisor = Arc::clone(self);
        let _ = thread::Builder::new().spawn(move || {
            thread::sleep(PROGRESS_DELAY.saturating_sub(supervisor.start.elapsed()));
            loop {
                thread::sleep(PROGRESS_REFRESH);
                let answer = &mut *lock(&supervisor.answer);
                (answer.live_line).draw(supervisor.start.elapsed(), &answer.standing);
            }
        });
    }

    /// Starts to say every few seconds how the search stands, for `-v`.
    pub(super) fn report_standing(self: &Arc<Self>) {
        let supervisor = Arc::clone(self);
        let _ = thread::Builder::new().spawn(move || {
            loop {
                thread::sleep(REPORT_INTERVAL);
                let standing = lock(&supervisor.answer).standing;
                say(&LiveLine::comment(supervisor.start.elapsed(), &standing));
            }
        });
    }

    /// When optimising, a solution that is no better than an earlier one is passed over.
    pub(super) fn print(&self, solution: &Solution) -> Result<(), Error> {
        let selection = self.selection.get().expect("`expect` has been called");
        let model = solution.model;
        let explanation =
            (self.explained.get()).map(|source| Subject { source, model }.sacrifices(solution));
        let Explanation { text, json } = explanation.unwrap_or_default();
        let record = self.task.style.record(solution, selection, &json);
        let mut answer = lock(&self.answer);
        if (answer.printer.as_ref()).is_none_or(|printer| printer.is_improved_by(&record)) {
            (answer.standing.cost, answer.note) = (solution.cost(), text);
        } else if self.task.solving && answer.standing.sense.is_some() {
            return Ok(());
        }
        answer.standing.solutions += 1;
        answer.live_line.erase();
        if let Some(mut printer) = answer.printer.take() {
            let printed = printer.solution(record);
            printed.map_err(|cause| printer.destination().error(&cause))?;
            answer.printer = Some(printer);
        }
        self.mind_gap(answer);
        Ok(())
    }

    /// Takes note that no solution has a [cost](Solution::cost) below this.
    pub(super) fn bound(&self, lower_bound: Int) {
        let mut answer = lock(&self.answer);
        answer.standing.raise(lower_bound);
        self.mind_gap(answer);
    }

    /// Stops the solvers, removes the temporary files, ends the answer, and exits with `code`
    /// unless that fails. Any other thread blocks at its next step. `Unknown` after a solution means
    /// that the search was cut short. With no `coverage`, it follows from the goal.
    pub(super) fn end(&self, mut status: Status, coverage: Option<Coverage>, code: i32) -> ! {
        let _cleared = self.clear();
        let answer = &mut *lock(&self.answer);
        answer.live_line.erase();
        if let (Some(explain), Some(printer)) = (answer.refutation.take(), &mut answer.printer) {
            let Explanation { text, json } = explain();
            (status, answer.note, printer.reasons) = (Status::Unsatisfiable, text, json);
        }
        let Conclusion {
            status,
            coverage: own,
        } = answer.standing.conclude(status);
        let coverage = coverage.unwrap_or(own);
        let standing = answer.standing;
        let complete = coverage == Coverage::Complete;
        let bound = standing.bound().filter(|_| !complete);
        let ending = Ending {
            status,
            complete,
            cut_short: coverage == Coverage::CutShort,
            bound,
            failure: answer.needs_result.then_some(CUT_SHORT),
        };
        if let Err(error) = answer.close(ending, true) {
            answer.announcer = None;
            self.fail(answer, &error)
        }
        say(&answer.note);
        if let Some(bound) = bound.filter(|_| !self.task.style.has_bound()) {
            say(&format!("c bound {bound}\n"));
        }
        if coverage == Coverage::CutShort && standing.solutions > 0 {
            let others = if standing.sense.is_some() {
                "better"
            } else {
                "more"
            };
            warn(format!(
                "the answer is incomplete: the search was cut short, and there may be {others} solutions"
            ));
        }
        self.print_stats(&answer.standing);
        process::exit(code)
    }

    fn print_stats(&self, standing: &Standing) {
        if let Some(tally) = self.tally.get() {
            lock(tally).print(standing);
        }
    }

    fn mind_gap(&self, answer: MutexGuard<Answer>) {
        if self
            .task
            .gap
            .is_some_and(|gap| answer.standing.is_within(gap))
        {
            drop(answer);
            self.end(Status::Unknown, None, 0)
        }
    }

    fn interrupt(&self, code: i32) -> ! {
        signals::exit_after_grace(code);
        // MiniZinc stops a solver by a signal, and takes any other status for an error.
        let is_asked = self.task.style == Style::FlatZinc;
        self.end(Status::Unknown, None, if is_asked { 0 } else { code })
    }

    fn fail(&self, answer: &mut Answer, error: &Error) -> ! {
        answer.live_line.erase();
        if error.is_closed_pipe() {
            answer.printer = None;
            process::exit(0)
        }
        let failure = Failure {
            message: &summary(error),
            unsupported: error.is_unsupported(),
        };
        self.rescue(answer, failure);
        say(&answer.note);
        if let Some(explain) = answer.refutation.take() {
            say(&explain().text);
        }
        say(&error.render(colour()));
        process::exit(1)
    }

    /// The answer comes first, since the thread that aborted may hold the workspace's lock.
    fn abort(&self) -> ! {
        let answer = &mut *lock(&self.answer);
        answer.live_line.erase();
        self.rescue(
            answer,
            Failure {
                message: ABORTED,
                unsupported: false,
            },
        );
        ["error: ", ABORTED, "\n"].into_iter().for_each(say);
        let _cleared = self.clear();
        low_level::exit(1)
    }

    /// Ends the answer of a run that has failed. With no solution, an older file stays as it was.
    fn rescue(&self, answer: &mut Answer, failure: Failure) {
        if answer.standing.solutions == 0 {
            answer.printer = None;
            if let Some(announcer) = answer.announcer.take() {
                announcer.failure(failure);
            }
            return;
        }
        let ending = Ending {
            status: Status::Unknown,
            complete: false,
            cut_short: answer.standing.sense.is_none(),
            bound: answer.standing.bound(),
            failure: self.task.tells_of_failure().then_some(failure),
        };
        if let Err(error) = answer.close(ending, self.task.solving)
            && !error.is_closed_pipe()
        {
            say(&error.render(colour()));
        }
    }

    /// While the guard lives, no solver starts.
    fn clear(&self) -> impl Sized {
        let cleared = self.workspace.clear();
        for path in lock(&self.unfinished).iter() {
            let _ = std::fs::remove_file(path);
        }
        cleared
    }
}

impl Answer {
    /// Only with `commit` does a file get its name.
    fn close(&mut self, ending: Ending, commit: bool) -> Result<(), Error> {
        let Some(mut printer) = self.printer.take() else {
            return Ok(());
        };
        let finished = printer.finish(ending);
        let output = printer.into_destination();
        finished.map_err(|cause| output.error(&cause))?;
        if commit { output.commit() } else { Ok(()) }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Listener<'_> for Supervisor {
    fn solution(&self, solution: &Solution) -> ControlFlow<()> {
        if let Err(error) = self.print(solution) {
            self.run(|| Err(error))
        }
        ControlFlow::Continue(())
    }

    fn bound(&self, lower_bound: Int) -> ControlFlow<()> {
        Supervisor::bound(self, lower_bound);
        ControlFlow::Continue(())
    }

    fn event(&self, event: Event) {
        if let Some(tally) = self.tally.get() {
            lock(tally).count(event);
        }
    }
}
