//! Any solver command as an incremental solver: it is run again on all the clauses, with the
//! assumptions as units.

use std::io::Write;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::call::{Call, Formula};
use super::sat::{Budget, SatSolver, Verdict};
use crate::base::diagnostic::Result;
use crate::decode::Status;
use crate::ground::{Lit, Program};
use crate::search::stop::Stop;
use crate::tuning::{TICKS_PER_CONFLICT, TICKS_PER_MICROSECOND};
use crate::write;

pub(super) struct Rerun<'a> {
    call: Call<'a>,
    formula: Program,
    /// The later clauses, but for those that a unit among them satisfies.
    later: Vec<Vec<Lit>>,
    effort: u64,
    /// The quickest call so far, which is about what starting and reading take.
    quickest: Option<Duration>,
}

impl<'a> Rerun<'a> {
    pub(super) fn new(call: Call<'a>, formula: Program, stop: &'a Stop) -> Self {
        Self {
            call: Call {
                stop: Some(stop),
                ..call
            },
            formula,
            later: Vec::new(),
            effort: 0,
            quickest: None,
        }
    }
}

impl SatSolver for Rerun<'_> {
    fn add(&mut self, more: &Program) {
        self.formula.variables = more.variables;
        for clause in more.clauses.split_inclusive(|&lit| lit == 0) {
            let lits = &clause[..clause.len() - 1];
            let lits = Vec::from_iter(lits.iter().copied().map(Lit::from_dimacs));
            if let [unit] = lits[..] {
                self.later.retain(|earlier| !earlier.contains(&unit));
            }
            self.later.push(lits);
        }
    }

    fn solve(&mut self, assumptions: &[Lit], budget: Budget) -> Result<Verdict> {
        if self.later.iter().any(Vec::is_empty) {
            return Ok(Verdict::Core(Vec::new()));
        }
        let (start, kept) = (Instant::now(), self.later.len());
        self.later.extend(assumptions.iter().map(|&lit| vec![lit]));
        let write = |output: &mut dyn Write| write::dimacs(&self.formula, &self.later, output);
        let input = self.call.workspace.write("problem.cnf", write);
        self.later.truncate(kept);

        let ticks = budget
            .conflicts
            .map(|conflicts| conflicts.saturating_mul(TICKS_PER_CONFLICT));
        let ticks = ticks.into_iter().chain(budget.effort).min();
        // With no call to go by, reading is taken to be some times slower than writing.
        let reading = self.quickest.unwrap_or(16 * start.elapsed());
        let time_limit =
            ticks.map(|ticks| 2 * reading + Duration::from_micros(ticks / TICKS_PER_MICROSECOND));
        let (formula, mut model) = (
            Formula::Cnf {
                variables: self.formula.variables,
            },
            None,
        );
        let called = Instant::now();
        let outcome = Call {
            time_limit,
            ..self.call
        }
        .run(input?.path(), formula, &mut |witness| {
            model = Some(witness);
            ControlFlow::Continue(())
        })?;
        let took = called.elapsed();
        self.quickest = Some(self.quickest.map_or(took, |quickest| quickest.min(took)));
        self.effort += start.elapsed().as_micros() as u64 * TICKS_PER_MICROSECOND;
        let stopped = self.call.stop.is_some_and(Stop::is_raised)
            || time_limit.is_some_and(|limit| took >= limit);
        Ok(match (model, outcome.status) {
            (Some(witness), _) => Verdict::Model(witness),
            (None, Status::Unsatisfiable) => Verdict::Core(assumptions.to_vec()),
            _ if stopped => Verdict::Unknown,
            _ => Verdict::GaveUp,
        })
    }

    fn effort(&self) -> u64 {
        self.effort
    }
}
