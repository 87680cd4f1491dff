//! The commands of HiGHS and CBC, on the file that `csp2mip` writes.
//!
//! A solver that is killed writes no solution file. So HiGHS prints each better solution as it finds
//! it. CBC cannot: it is asked for a first solution, and then for the best that it has a little
//! before the deadline.

use std::ffi::OsString;
use std::fs;
use std::io::{self, BufRead, BufReader, PipeReader, Write};
use std::path::Path;
use std::process::Stdio;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::{Call, last_lines};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::decode::{Costs, Layout, SolutionFile, Status, highs_count};
use crate::mip::Listing;
use crate::model::Model;
use crate::search::engine::Dialect;
use crate::search::task::{Event, Listener};
use crate::tuning::CBC_SHARE_OF_TIME;
use crate::write;

/// Standard output then has the solutions alone.
const HIGHS_OPTIONS: &str = "\
mip_rel_gap = 0
mip_abs_gap = 0
mip_improving_solution_save = true
mip_improving_solution_file = /dev/stdout
log_to_console = false
log_file = /dev/stderr
";

const CBC_OPTIONS: [&str; 6] = ["ratioGap", "0", "allowableGap", "0", "timeMode", "elapsed"];

impl Call<'_> {
    /// Gives what is established, and a warning if that is less than the solver claims.
    pub(crate) fn solve_mip<'p>(
        &self,
        model: &'p Model,
        listing: &Listing,
        listener: &dyn Listener<'p>,
    ) -> Result<(Status, Option<Diagnostic>)> {
        let input = (self.workspace).write("problem.mps", |out| write::mps(listing, out))?;
        let mut run = Run {
            call: self,
            input: input.path(),
            model,
            layout: Layout::of_columns(listing),
            listener,
            best: None,
            is_trusted: listing.is_trusted,
            is_over: false,
        };
        let claim = match self.solver.dialect {
            Dialect::Highs => run.highs()?,
            _ => run.cbc()?,
        };
        Ok(run.conclusion(claim))
    }
}

struct Run<'a, 'p> {
    call: &'a Call<'a>,
    input: &'a Path,
    model: &'p Model,
    layout: Layout,
    listener: &'a dyn Listener<'p>,
    best: Option<Costs>,
    /// Whether the solver's last claim counts.
    is_trusted: bool,
    /// The listener wants no more.
    is_over: bool,
}

impl Run<'_, '_> {
    fn highs(&mut self) -> Result<Status> {
        let write = |out: &mut dyn Write| out.write_all(HIGHS_OPTIONS.as_bytes());
        let options = self.call.workspace.write("options", write)?;
        self.once(&[
            "--options_file".into(),
            options.path().into(),
            "--solution_file".into(),
        ])
    }

    fn cbc(&mut self) -> Result<Status> {
        let claim = self.cbc_within(&["maxSolutions", "1"])?;
        if claim != Status::Satisfiable || self.is_over || self.model.sense().is_none() {
            return Ok(claim);
        }
        let Some(deadline) = self.call.solver.deadline else {
            return self.cbc_within(&[]);
        };
        let start = Instant::now();
        let limit = (deadline.saturating_duration_since(start)).mul_f64(CBC_SHARE_OF_TIME);
        let claim = self.cbc_within(&["seconds", &limit.as_secs_f64().to_string()])?;
        // CBC may take a step that its limit has cut short for a proof.
        Ok(match start.elapsed() < limit {
            true => claim,
            false => Status::Unknown,
        })
    }

    fn cbc_within(&mut self, limit: &[&str]) -> Result<Status> {
        let words = [&CBC_OPTIONS[..], limit, &["solve", "solution"]].concat();
        self.once(&Vec::from_iter(words.into_iter().map(OsString::from)))
    }

    /// The solution file's path comes after `options`. Gives the solver's claim.
    fn once(&mut self, options: &[OsString]) -> Result<Status> {
        let (call, solver) = (self.call, self.call.solver);
        let (_, result) = call.workspace.create("result")?;
        let (log, messages) = call.workspace.create("messages")?;
        let mut command = solver.command(&[], self.input, None);
        command.args(options).arg(result.path());
        if call.verbosity > 0 {
            let _ = writeln!(io::stderr(), "c running {command:?}");
        }
        let failed =
            |cause| Diagnostic::io(format_args!("run the solver `{}`", solver.name), &cause);
        command.stdin(Stdio::null());
        command.stderr(log.try_clone().map_err(failed)?);
        self.listener.event(Event::Call);
        let follow = |output| self.follow(output, &log);
        let ended = call.execute(command, &AtomicBool::new(false), follow);
        let (exit, read) = ended.map_err(failed)?;
        if call.verbosity > 1 {
            let _ = fs::read(messages.path()).map(|text| io::stderr().write_all(&text));
        }
        if !read.map_err(|cause| solver.blame(cause))? || call.reached_outer_limit(exit) {
            return Ok(Status::Unknown);
        }
        // CBC ends with 0 after an error, and HiGHS with 1 after a warning.
        let text = fs::read_to_string(result.path()).unwrap_or_default();
        if text.is_empty() || !matches!(exit.code(), Some(0 | 1)) {
            let what = call.failure(exit, None);
            let fault = solver.fault(what.as_deref().unwrap_or("wrote no solution file"));
            let tail = last_lines(messages.path()).unwrap_or_default().into_iter();
            return Err(tail.fold(fault, Diagnostic::hint));
        }
        let file = SolutionFile::parse(&text).map_err(|cause| solver.blame(cause))?;
        let costs = self.offer(&file).map_err(|cause| solver.blame(cause))?;
        // A claim against a known solution is wrong, and so is one for a solution that is none.
        self.is_trusted &= match file.claim {
            Status::Optimum => costs.is_some() && costs == self.best,
            Status::Unsatisfiable => self.best.is_none(),
            _ => true,
        };
        Ok(file.claim)
    }

    /// Takes the solutions that the solver prints, and adds its other lines to its messages.
    /// Says whether it came to the end.
    fn follow(&mut self, output: PipeReader, mut log: &fs::File) -> Result<bool> {
        let mut lines = BufReader::new(output).split(b'\n').map_while(|line| {
            line.ok()
                .map(|line| String::from_utf8_lossy(&line).into_owned())
        });
        while let Some(line) = lines.next() {
            let Some(count) = highs_count(&line) else {
                let _ = writeln!(log, "{line}");
                continue;
            };
            let listed = Vec::from_iter(lines.by_ref().take(count));
            let file = SolutionFile::listing(Status::Satisfiable, listed.iter().map(|own| &**own));
            // The last list of a solver that has failed may be cut off.
            if let (Ok(file), true) = (file, listed.len() == count) {
                self.offer(&file)?;
            }
            if self.is_over {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Gives the costs of the file's solution, unless it has none or rounding shows it to be none.
    fn offer(&mut self, file: &SolutionFile) -> Result<Option<Costs>> {
        file.require_own(&self.layout)?;
        let Ok(Some(solution)) = file.solution(self.model, &self.layout) else {
            return Ok(None);
        };
        let costs = solution.costs();
        if self.best.as_ref().is_none_or(|best| costs < *best) {
            self.best = Some(costs.clone());
            self.is_over |= self.listener.solution(&solution).is_break();
        }
        Ok(Some(costs))
    }

    fn conclusion(&self, claim: Status) -> (Status, Option<Diagnostic>) {
        let known = match self.best {
            Some(_) => Status::Satisfiable,
            None => Status::Unknown,
        };
        let what = match claim {
            _ if self.best.is_some() && self.model.sense().is_none() => return (known, None),
            Status::Optimum | Status::Unsatisfiable if self.is_trusted => return (claim, None),
            Status::Optimum | Status::Satisfiable if self.best.is_none() => "there is a solution",
            Status::Optimum => "there is no better solution",
            Status::Unsatisfiable => "there is no solution",
            _ => return (known, None),
        };
        let doubt = self.call.solver.fault(format_args!(
            "says that {what}, but with this problem's numbers its tolerances may decide that"
        ));
        (
            known,
            Some(doubt.hint("a SAT solver is exact: leave out `--solver`")),
        )
    }
}
