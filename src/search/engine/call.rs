//! One run of a solver command on a file, and whether its end can be trusted.

mod mip;

use std::fs::{self, File};
use std::io::{self, BufReader, PipeReader, Read, Seek, SeekFrom, Write};
use std::ops::ControlFlow;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use rustix::process::Signal;

use super::command::{Dialect, Solver};
use super::workspace::Workspace;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::options::Format;
use crate::decode::{Items, Status, Witness, Witnesses, excerpt};
use crate::search::stop::Stop;

/// How much of the end of a failed solver's messages is looked at, and how much shown.
const TAIL_BYTES: i64 = 4096;
const TAIL_LINES: usize = 3;

/// What the solver's file holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Formula<'a> {
    /// DIMACS with this many variables. One model is asked for.
    Cnf { variables: u32 },
    /// For clasp, with options of the form `--name=value` or `--name`. They replace the user's.
    Aspif { options: &'a [String] },
}

/// How to run a solver. Threads may run at once, on one workspace: each run has its own child
/// and its own files.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub(crate) solver: &'a Solver,
    pub(crate) workspace: &'a Workspace,
    pub(crate) stop: Option<&'a Stop>,
    pub(crate) time_limit: Option<Duration>,
    /// At 1, the command goes to standard error; at 2, the solver's output too.
    pub(crate) verbosity: u8,
    /// Where to keep the solver's answer.
    pub(crate) transcript: Option<&'a Path>,
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    /// A run that was stopped or gave up is `Unknown`, or `Satisfiable` if it gave a model.
    pub(crate) status: Status,
    /// Whether the solver has been through all of its models.
    pub(crate) exhausted: bool,
}

/// Takes each model as it comes. `Break` stops the run.
pub(crate) type OnModel<'a> = &'a mut dyn FnMut(Witness) -> ControlFlow<()>;

impl Call<'_> {
    /// Runs the solver on `input`. An error names the solver.
    pub(crate) fn run(&self, input: &Path, formula: Formula, on_model: OnModel) -> Result<Outcome> {
        let (solver, workspace) = (self.solver, self.workspace);
        let result = solver.writes_result().then(|| workspace.create("result"));
        let result = result.transpose()?.map(|created| created.1);
        let result = result.as_ref().map(|temporary| temporary.path());
        let (log, messages) = workspace.create("messages")?;
        let one_model = ["--models=1".to_owned()];
        let (format, variables, options) = match formula {
            Formula::Cnf { variables } => (Format::Cnf, Some(variables), &one_model[..]),
            Formula::Aspif { options } => (Format::Aspif, None, options),
        };
        let mut reading = Reading {
            witnesses: Witnesses::new(format),
            variables,
            on_model,
            stopped: &AtomicBool::new(false),
            transcript: self.transcript.map(|_| Vec::new()),
            echo: self.verbosity > 1,
        };

        let mut command = solver.command(options, input, result);
        if self.verbosity > 0 {
            let _ = writeln!(io::stderr(), "c running {command:?}");
        }
        command.stdin(Stdio::null()).stderr(log);
        let ended = self.execute(command, reading.stopped, |output| reading.consume(output));
        let (exit, mut read) = ended.map_err(|cause| {
            Diagnostic::io(format_args!("run the solver `{}`", solver.name), &cause)
        })?;
        if let Some(Ok(file)) = result.filter(|_| read == Ok(true)).map(File::open) {
            read = reading.consume(file);
        }
        if let Some((path, transcript)) = self.transcript.zip(reading.transcript.as_ref()) {
            let failed = |cause| Diagnostic::io(format_args!("write `{}`", path.display()), &cause);
            fs::write(path, transcript).map_err(failed)?;
        }
        if self.verbosity > 1 {
            let _ = File::open(messages.path()).map(|mut f| io::copy(&mut f, &mut io::stderr()));
        }

        if self.reached_outer_limit(exit) || !read.map_err(|cause| solver.blame(cause))? {
            return Ok(reading.cut_short());
        }
        if let Some(what) = self.failure(exit, reading.witnesses.verdict) {
            let tail = last_lines(messages.path()).unwrap_or_default().into_iter();
            return Err(tail.fold(solver.fault(what), Diagnostic::hint));
        }
        self.conclude(exit, reading)
    }

    /// Also gives what came of reading. The solver is killed unless it is read to the end.
    fn execute(
        &self,
        mut command: Command,
        stopped: &AtomicBool,
        consume: impl FnOnce(PipeReader) -> Result<bool>,
    ) -> io::Result<(ExitStatus, Result<bool>)> {
        let (reader, writer) = io::pipe()?;
        command.stdout(writer);
        let (workspace, own_stop) = (self.workspace, Stop::default());
        let stop = self.stop.unwrap_or(&own_stop);
        let over = AtomicBool::new(false);
        let child = workspace.spawn(command)?;
        let watch = || {
            if stop.wait(&over, self.time_limit) {
                stopped.store(true, Ordering::SeqCst);
                workspace.kill(child);
            }
        };
        // A process that the solver leaves behind would hold the pipe open, so wait meanwhile.
        let wait = || {
            let exit = workspace.wait(child);
            stop.release(&over);
            exit
        };
        thread::scope(|scope| {
            let start = || {
                if self.stop.is_some() || self.time_limit.is_some() {
                    thread::Builder::new().spawn_scoped(scope, watch)?;
                }
                thread::Builder::new().spawn_scoped(scope, wait)
            };
            let waiter = start().inspect_err(|_| {
                workspace.kill(child);
                drop(wait());
            })?;
            let read = consume(reader);
            if read != Ok(true) {
                workspace.kill(child);
            }
            Ok((waiter.join().expect("waiting does not panic")?, read))
        })
    }

    /// Whether `ulimit -t` or the `timeout` command ended the solver.
    fn reached_outer_limit(&self, exit: ExitStatus) -> bool {
        exit.signal() == Some(Signal::XCPU.as_raw())
            || exit.code() == Some(124) && self.solver.program.ends_with("timeout")
    }

    /// What is wrong with the way that the solver ended, if anything is.
    fn failure(&self, exit: ExitStatus, verdict: Option<Status>) -> Option<String> {
        let Some(code) = exit.code() else {
            let number = exit.signal().unwrap_or_default();
            let name = signal_hook::low_level::signal_name(number).unwrap_or("unnamed");
            return Some(format!("was killed by signal {number} ({name})"));
        };
        // clasp adds 1 when it stops at a limit of its own, and 20 when it has seen every model.
        let clasp = self.solver.dialect == Dialect::Clasp;
        let agrees = match (code, verdict) {
            // CryptoMiniSat gives up with 15.
            (0, _) | (15, Some(Status::Unknown)) => true,
            (10 | 30, _) => !matches!(verdict, Some(Status::Unsatisfiable | Status::Unknown)),
            (20, _) => matches!(verdict, None | Some(Status::Unsatisfiable)),
            (1, Some(Status::Unknown)) | (11, Some(Status::Satisfiable)) if clasp => true,
            _ => return Some(format!("failed with exit status {code}")),
        };
        (!agrees).then(|| format!("contradicts its own answer with exit status {code}"))
    }

    /// For a solver that ended in good order.
    fn conclude(&self, exit: ExitStatus, mut reading: Reading) -> Result<Outcome> {
        let (witnesses, mut found) = (&mut reading.witnesses, Vec::new());
        let status = witnesses.finish(&mut found);
        let status = status.map_err(|cause| self.solver.blame(cause))?;
        if status == Status::Satisfiable && witnesses.verdict == Some(Status::Unsatisfiable) {
            return Err((self.solver).fault("gave a model, and then denied that there is one"));
        }
        let _ = found.into_iter().try_for_each(reading.on_model);
        let exhausted = status == Status::Unsatisfiable
            || witnesses.exhausted.unwrap_or(exit.code() == Some(30));
        Ok(Outcome { status, exhausted })
    }
}

/// The answer so far.
struct Reading<'a, 'm> {
    witnesses: Witnesses,
    variables: Option<u32>,
    on_model: OnModel<'m>,
    /// Set before the solver is killed for its time limit or its [`Stop`].
    stopped: &'a AtomicBool,
    transcript: Option<Vec<u8>>,
    echo: bool,
}

impl Reading<'_, '_> {
    /// Says whether it came to the end of `input` without being stopped.
    fn consume(&mut self, input: impl Read) -> Result<bool> {
        self.transcript.iter_mut().for_each(Vec::clear);
        let tee = Tee {
            input,
            copy: self.transcript.as_mut(),
            echo: self.echo,
            stopped: self.stopped,
        };
        let mut found = Vec::new();
        for item in Items::new(BufReader::new(tee)) {
            if item.is_err() && self.stopped.load(Ordering::SeqCst) {
                return Ok(false);
            }
            self.witnesses.feed(item?, self.variables, &mut found)?;
            if found.drain(..).try_for_each(&mut *self.on_model).is_break() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn cut_short(&self) -> Outcome {
        Outcome {
            status: match self.witnesses.count {
                0 => Status::Unknown,
                _ => Status::Satisfiable,
            },
            exhausted: false,
        }
    }
}

/// Passes on what it reads, with a copy if one is wanted.
struct Tee<'a, R> {
    input: R,
    copy: Option<&'a mut Vec<u8>>,
    echo: bool,
    stopped: &'a AtomicBool,
}

impl<R: Read> Read for Tee<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.input.read(buffer)?;
        // So that the unfinished line of a killed solver is not taken for a whole one.
        if length == 0 && self.stopped.load(Ordering::SeqCst) {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        if let Some(copy) = &mut self.copy {
            copy.extend_from_slice(&buffer[..length]);
        }
        if self.echo {
            let _ = io::stderr().write_all(&buffer[..length]);
        }
        Ok(length)
    }
}

fn last_lines(path: &Path) -> io::Result<Vec<String>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    // A shorter file is read from its start.
    let _ = file.seek(SeekFrom::End(-TAIL_BYTES));
    file.read_to_end(&mut bytes)?;
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<_> = text.lines().filter(|l| !l.trim().is_empty()).collect();
    let last = &lines[lines.len().saturating_sub(TAIL_LINES)..];
    Ok(Vec::from_iter(
        last.iter()
            .map(|line| format!("it said: {}", excerpt(line))),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ground::Lit;

    fn workspace() -> Workspace {
        let workspace = Workspace::default();
        workspace.open(&std::env::temp_dir()).unwrap();
        workspace
    }

    fn call<'a>(solver: &'a Solver, workspace: &'a Workspace) -> Call<'a> {
        Call {
            solver,
            workspace,
            stop: None,
            time_limit: None,
            verbosity: 0,
            transcript: None,
        }
    }

    /// Solves the formula whose one clause is `literal`, and gives each model's value.
    fn solve(call: Call, literal: i32) -> (Status, Vec<bool>) {
        let write = |out: &mut dyn Write| write!(out, "p cnf 1 1\n{literal} 0\n");
        let input = call.workspace.write("unit.cnf", write).unwrap();
        let mut values = Vec::new();
        let outcome = call.run(input.path(), Formula::Cnf { variables: 1 }, &mut |model| {
            if let Witness::Literals(assignment) = model {
                values.push(assignment.holds(Lit::from_dimacs(1)));
            }
            ControlFlow::Continue(())
        });
        (outcome.unwrap().status, values)
    }

    #[test]
    fn threads_share_a_workspace_and_a_stop_ends_only_its_calls() {
        let (workspace, stop) = (workspace(), Stop::default());
        let slow = Solver::named("sh -c 'printf \"v -\"; sleep 600'").unwrap();
        let minisat = Solver::named("minisat").unwrap();
        let stoppable = Call {
            stop: Some(&stop),
            ..call(&slow, &workspace)
        };
        let quick = call(&minisat, &workspace);
        thread::scope(|scope| {
            let hanging = [1, -1].map(|literal| scope.spawn(move || solve(stoppable, literal)));
            let solving = [1, -1, 1, -1].map(|l| (l, scope.spawn(move || solve(quick, l))));
            let answers = solving.map(|(literal, thread)| (literal, thread.join()));
            stop.raise();
            for (literal, answer) in answers {
                assert_eq!(answer.unwrap(), (Status::Satisfiable, vec![literal > 0]));
            }
            for thread in hanging {
                assert_eq!(thread.join().unwrap(), (Status::Unknown, vec![]));
            }
        });
        assert_eq!(solve(quick, 1), (Status::Satisfiable, vec![true]));
    }

    #[test]
    fn a_time_limit_ends_only_a_call_that_reaches_it() {
        let workspace = workspace();
        for (command, milliseconds, answer) in [
            ("sh -c 'sleep 600'", 20, (Status::Unknown, vec![])),
            ("cadical", 600_000, (Status::Satisfiable, vec![true])),
        ] {
            let solver = Solver::named(command).unwrap();
            let limited = Call {
                time_limit: Some(Duration::from_millis(milliseconds)),
                ..call(&solver, &workspace)
            };
            assert_eq!(solve(limited, 1), answer);
        }
    }
}
