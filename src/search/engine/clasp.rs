//! clasp on ground programs. It optimises and enumerates by itself.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::call::{Call, Formula, Outcome};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::options::Format;
use crate::csp::Csp;
use crate::decode::{Checker, Costs, Solution, Status};
use crate::encode;
use crate::model::Model;
use crate::search::oracle::{Oracle, Target};
use crate::search::portfolio::Shared;
use crate::search::task::{Event, Goal, Listener};
use crate::tuning::{CLASP_TICKS_PER_LITERAL, TICKS_PER_MICROSECOND};
use crate::write::{self, Names};

pub(in crate::search) struct Clasp<'a, 'p> {
    pub(in crate::search) call: Call<'a>,
    pub(in crate::search) model: &'p Model,
    pub(in crate::search) listener: &'a dyn Listener<'p>,
}

impl<'p> Clasp<'_, 'p> {
    /// Leaves the whole search to one call. `write` writes the aspif, and `projected` says whether
    /// several answer sets may stand for one solution. `Unknown` after a solution means that it was
    /// cut short.
    pub(in crate::search) fn run(
        &self,
        goal: Goal,
        projected: bool,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Status> {
        let mut options = Vec::new();
        if let Goal::Enumerate(count) = goal {
            // clasp counts in 31 bits.
            let count = count.filter(|&count| i32::try_from(count).is_ok());
            options.push(format!("--models={}", count.unwrap_or(0)));
            options.push("--opt-mode=ignore".into());
            options.extend(projected.then(|| "--project".into()));
        } else if self.model.sense().is_none() {
            options.push("--models=1".into());
        }
        let mut best: Option<Costs> = None;
        let outcome = self.call(write, &options, &mut |solution| {
            // A model may overstate its solution's cost, so the next is not always a better solution.
            let costs = solution.costs();
            if goal == Goal::Best && best.as_ref().is_some_and(|best| costs >= *best) {
                return Ok(ControlFlow::Continue(()));
            }
            best = Some(costs);
            Ok(self.listener.solution(&solution))
        })?;
        Ok(match goal {
            Goal::Enumerate(_) if !outcome.exhausted => Status::Unknown,
            _ => outcome.status,
        })
    }

    fn call(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        options: &[String],
        found: &mut dyn FnMut(Solution<'p>) -> Result<ControlFlow<()>>,
    ) -> Result<Outcome> {
        let input = self.call.workspace.write("problem.aspif", write)?;
        let mut checker = Checker::new(self.model);
        let mut fault = None;
        self.listener.event(Event::Call);
        let outcome = self
            .call
            .run(input.path(), Formula::Aspif { options }, &mut |witness| {
                let solution = checker.solution(&witness, None);
                let solution = solution.map_err(|cause| self.call.solver.blame(cause));
                solution.and_then(&mut *found).unwrap_or_else(|cause| {
                    fault = Some(cause);
                    ControlFlow::Break(())
                })
            });
        let outcome = fault.map_or(outcome, Err)?;
        Ok(Outcome {
            status: checker.status(outcome.status),
            ..outcome
        })
    }
}

/// How clasp is to optimise.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::search) enum Strategy {
    Descent,
    Cores,
}

/// clasp as one of the search's solvers. Each question is a call with a time limit, on the problem
/// presolved and encoded within the bound.
pub(in crate::search) struct ClaspOracle<'s, 'a, 'p> {
    pub(in crate::search) call: Call<'a>,
    pub(in crate::search) shared: &'s Shared<'a, 'p>,
    pub(in crate::search) csp: &'s Csp,
    pub(in crate::search) strategy: Strategy,
    pub(in crate::search) effort: u64,
}

impl Oracle for ClaspOracle<'_, '_, '_> {
    fn effort(&self) -> u64 {
        self.effort
    }

    fn is_incremental(&self) -> bool {
        false
    }

    fn ask(
        &mut self,
        bound: Option<Int>,
        effort: Option<u64>,
        target: &mut dyn Target,
    ) -> Result<()> {
        let search = self.shared.search;
        let start = Instant::now();
        let options = match self.strategy {
            Strategy::Cores => {
                "--configuration=trendy --opt-strategy=usc,oll,disjoint,succinct,stratify \
                 --opt-usc-shrink=min"
            }
            // These prove more optima, and the defaults find solutions sooner.
            Strategy::Descent if bound.is_some() && bound == target.cutoff() => {
                "--configuration=trendy"
            }
            Strategy::Descent => "",
        };
        let options = Vec::from_iter(options.split_whitespace().map(str::to_owned));
        let narrowed = bound.map(|bound| self.shared.narrowed(self.csp, bound));
        let csp = narrowed.as_ref().unwrap_or(self.csp);
        if narrowed.is_some() && csp.contradiction().is_some() {
            target.refute(bound);
            return Ok(());
        }
        let encoded = encode::encode(csp, &search.settings)?;
        (search.listener).event(Event::Encoded(
            Format::Aspif,
            csp,
            &encoded,
            start.elapsed(),
        ));
        let reading = encoded.program.size() * CLASP_TICKS_PER_LITERAL;
        let ticks = effort.map(|effort| effort.saturating_add(reading));
        let time_limit = ticks.map(|ticks| Duration::from_micros(ticks / TICKS_PER_MICROSECOND));
        let clasp = Clasp {
            call: Call {
                time_limit,
                stop: Some(search.stop),
                ..self.call
            },
            model: search.model,
            listener: search.listener,
        };
        let program = encoded.program;
        let write =
            |out: &mut dyn Write| write::aspif(&{ program }, &Names::new(search.model), false, out);
        let called = Instant::now();
        let outcome = clasp.call(write, &options, &mut |solution| {
            target.offer(solution.numbers)?;
            Ok(ControlFlow::Continue(()))
        })?;
        match outcome.status {
            Status::Optimum => target.raise(Int::MAX),
            Status::Unsatisfiable => target.refute(bound),
            // It has stopped at a limit of its own.
            _ if time_limit.is_none_or(|limit| called.elapsed() < limit) => search.stop.raise(),
            _ => {}
        }
        self.effort += start.elapsed().as_micros() as u64 * TICKS_PER_MICROSECOND;
        Ok(())
    }
}
