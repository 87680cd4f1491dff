//! The linked HiGHS as a MIP solver that works in turns.
//!
//! HiGHS cannot be stopped and resumed, so it runs on a thread of its own, which waits in a callback
//! between its turns. Only one of the two threads works at any time.
//!
//! Wide integers slow HiGHS down greatly, and in flows and stocks they come out whole by themselves.
//! So they are continuous at first, and HiGHS starts again with integers only if that goes wrong.
//!
//! Its solutions are rounded and checked in integers. Its word that there is no better one counts
//! only for a program whose numbers are [small enough](Mip::is_well_scaled).

use std::ffi::CStr;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use super::highs::{Ending, Highs, Progress, Watcher};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::mip::{Column, Meaning, Mip};
use crate::search::construct::Assignment;
use crate::search::oracle::Target;
use crate::tuning::{
    CHECKS_PER_CUT_ROUND, FRACTIONAL_SOLUTIONS, MAX_BRANCHED_COEFFICIENT, MAX_PROBED_SIZE,
    MIP_TICKS, WIDE_COLUMN,
};

/// HiGHS recurses little.
const STACK_BYTES: usize = 16 << 20;

/// How soon a search that has been stopped leaves HiGHS behind, which may be in a long step.
const POLLING: Duration = Duration::from_millis(20);

/// HiGHS's own neighbourhoods take seconds, in which it cannot be paused. The search has its own.
const SUB_MIPS: [&CStr; 3] = [
    c"mip_heuristic_run_rins",
    c"mip_heuristic_run_rens",
    c"mip_heuristic_run_root_reduced_cost",
];

/// What a brief run leaves out too.
const BRIEFLY_OFF: [&CStr; 3] = [
    c"mip_heuristic_run_feasibility_jump",
    c"mip_detect_symmetry",
    c"mip_allow_restart",
];

/// The rules of HiGHS's presolve that try out values: probing, enumeration and dual-fixing probing.
const PROBING_RULES: u32 = 1 << 15 | 1 << 16 | 1 << 20;

fn is_wide(column: &Column) -> bool {
    column.high - column.low > WIDE_COLUMN
}

/// From HiGHS's thread.
enum Report {
    Solution(Vec<f64>),
    /// It waits for its next turn, after this much effort in all, and with this bound.
    Paused(u64, f64),
    /// With the columns of its best solution.
    Ended(u64, Ending, Vec<f64>),
}

/// To HiGHS's thread. Once no more can come, it ends.
#[derive(Default)]
struct Turn {
    end: u64,
    ends_at_solution: bool,
    hint: Option<(Vec<i32>, Vec<f64>)>,
}

pub(in crate::search) struct MipSolver {
    program: Mip,
    state: State,
    effort: u64,
    /// HiGHS looks only at solutions that cost at most this.
    cutoff: Option<Int>,
    /// The least cost of the solutions that HiGHS knows.
    known: Option<Int>,
    /// HiGHS's own lower bound, which only tells whether its work pays.
    pub(in crate::search) estimate: f64,
    is_trusted: bool,
    seed: u64,
    brief: bool,
    /// How many more solutions in a row may be fractional. `None` once every column is an integer.
    fractions_left: Option<u32>,
    /// The effort of an earlier run, which had continuous columns.
    wasted: u64,
}

enum State {
    Ready,
    Running(Sender<Turn>, Receiver<Report>),
    Done,
}

/// What HiGHS's work on a program of this size costs, in ticks.
#[derive(Clone, Copy)]
pub(in crate::search) struct Rates {
    pub(in crate::search) set_up: u64,
    pub(in crate::search) iteration: u64,
    check: u64,
}

impl Rates {
    /// The coefficients of a program that takes this much effort just to begin.
    pub(in crate::search) fn size_for(effort: u64) -> u64 {
        (effort as f64 / MIP_TICKS[0].1) as u64
    }

    pub(in crate::search) fn of(program: &Mip) -> Self {
        let size = program.size() + program.columns.len() as u64;
        let [set_up, iteration, check] =
            MIP_TICKS.map(|(fixed, each)| fixed + (each * size as f64) as u64);
        Self {
            set_up,
            iteration,
            check,
        }
    }
}

impl MipSolver {
    /// A `brief` one is for a neighbourhood.
    pub(in crate::search) fn new(program: Mip, seed: u64, brief: bool) -> Self {
        let mut addends = program.rows.iter().flat_map(|row| &row.addends);
        let is_safe = addends.all(|addend| addend.0.abs() <= MAX_BRANCHED_COEFFICIENT);
        Self {
            is_trusted: program.is_well_scaled(),
            fractions_left: program
                .columns
                .iter()
                .any(is_wide)
                .then_some(FRACTIONAL_SOLUTIONS),
            program,
            state: if is_safe { State::Ready } else { State::Done },
            effort: 0,
            cutoff: None,
            known: None,
            estimate: f64::NEG_INFINITY,
            seed,
            brief,
            wasted: 0,
        }
    }

    pub(in crate::search) fn effort(&self) -> u64 {
        self.effort
    }

    pub(in crate::search) fn is_done(&self) -> bool {
        matches!(self.state, State::Done)
    }

    /// Works for about this much effort. It is told of `incumbent` if that is better than its own best.
    pub(in crate::search) fn work(
        &mut self,
        effort: u64,
        target: &mut dyn Target,
        incumbent: Option<&Assignment>,
    ) -> Result<()> {
        if self.program.columns.is_empty() {
            self.state = State::Done;
            self.is_trusted = true;
            let ending = match self.program.rows.is_empty() {
                true => Ending::Optimal,
                false => Ending::Infeasible,
            };
            return self.conclude(ending, &[], target);
        }
        let end = self.effort.saturating_add(effort);
        let is_first = target.upper_bound().is_none();
        while self.effort < end && !self.is_done() && is_first == target.upper_bound().is_none() {
            if matches!(self.state, State::Ready) {
                self.launch(target.cutoff().filter(|_| incumbent.is_none()), is_first);
            }
            let State::Running(turns, reports) = std::mem::replace(&mut self.state, State::Done)
            else {
                break;
            };
            let better = incumbent.filter(|own| self.known.is_none_or(|known| own.cost < known));
            let _ = turns.send(Turn {
                end: end.saturating_sub(self.wasted),
                ends_at_solution: target.upper_bound().is_none(),
                hint: better.map(|better| self.hint(better)),
            });
            if self.listen(&reports, target)? {
                self.state = State::Running(turns, reports);
            } else if self.fractions_left == Some(0) {
                self.fractions_left = None;
                self.state = State::Ready;
            }
        }
        Ok(())
    }

    /// Until the end of a turn. Says whether HiGHS waits for another.
    fn listen(&mut self, reports: &Receiver<Report>, target: &mut dyn Target) -> Result<bool> {
        while !target.is_over() && self.fractions_left != Some(0) {
            match reports.recv_timeout(POLLING) {
                Ok(Report::Solution(columns)) => drop(self.take(&columns, target)?),
                Ok(Report::Paused(effort, bound)) => {
                    self.effort = self.wasted + effort;
                    self.estimate = bound + self.program.cost.offset as f64;
                    return Ok(true);
                }
                Ok(Report::Ended(effort, ending, columns)) => {
                    self.effort = self.wasted + effort;
                    self.conclude(ending, &columns, target)?;
                    break;
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        Ok(false)
    }

    fn launch(&mut self, cutoff: Option<Int>, is_first: bool) {
        self.state = State::Done;
        let is_integral = |column: &Column| self.fractions_left.is_none() || !is_wide(column);
        let Some(mut highs) = Highs::new(&self.program, is_integral) else {
            return;
        };
        highs.set(c"mip_rel_gap", 0);
        highs.set(c"mip_abs_gap", 0);
        highs.set(c"random_seed", self.seed % (1 << 31));
        let brief = BRIEFLY_OFF.iter().filter(|_| self.brief);
        for option in SUB_MIPS.iter().chain(brief) {
            highs.set(option, false);
        }
        if self.brief || self.program.size() > MAX_PROBED_SIZE {
            highs.set(c"presolve_rule_off", PROBING_RULES);
        }
        if is_first && !self.brief && self.program.size() > MAX_PROBED_SIZE {
            // The simplex method takes many times as long to see that a large program has no solution.
            highs.set(c"mip_lp_solver", "ipm");
        }
        if self.brief {
            // Strong branching pays only in a long search.
            highs.set(c"mip_pscost_minreliable", 0);
        }
        if let Some(cutoff) = cutoff {
            highs.set(
                c"objective_bound",
                (cutoff - self.program.cost.offset) as f64 + 0.5,
            );
        }
        let rates = Rates::of(&self.program);
        self.cutoff = cutoff;
        self.known = None;
        self.wasted = self.effort;
        self.effort += 1;
        let (turns, next_turns) = mpsc::channel();
        let (own_reports, reports) = mpsc::channel();
        let mut worker = Worker {
            turns: next_turns,
            reports: own_reports,
            cut_checks: if self.brief { 1 } else { CHECKS_PER_CUT_ROUND },
            rates,
            turn: Turn::default(),
            checks: 0,
            iterations: 0,
            effort: rates.set_up,
        };
        // If there is no thread, the channels are closed, and that ends the solver.
        let _ = thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || {
                if worker.wait() {
                    let ending = highs.run(&mut worker);
                    let _ = worker.reports.send(Report::Ended(
                        worker.effort,
                        ending,
                        highs.solution().0,
                    ));
                }
            });
        self.state = State::Running(turns, reports);
    }

    /// The columns that the solution's variables determine.
    fn hint(&mut self, solution: &Assignment) -> (Vec<i32>, Vec<f64>) {
        self.known = Some(solution.cost);
        let value = |var: crate::csp::IntVar| solution.values.get(var.index()).copied();
        let columns = self
            .program
            .columns
            .iter()
            .zip(0..)
            .filter_map(|(column, position)| {
                let number = match column.meaning {
                    Meaning::Integer(var) => value(var)?,
                    Meaning::Equals(var, own) => (value(var)? == own).into(),
                    Meaning::AtLeast(var, least) => (value(var)? >= least).into(),
                    Meaning::Helper => return None,
                };
                Some((position, number as f64))
            });
        columns.unzip()
    }

    /// Gives the program's cost for the solution, unless rounding shows that it is none.
    fn take(&mut self, columns: &[f64], target: &mut dyn Target) -> Result<Option<Int>> {
        let Some((values, cost)) = self.program.rounded(columns) else {
            match &mut self.fractions_left {
                Some(left) => *left = left.saturating_sub(1),
                None => self.is_trusted = false,
            }
            return Ok(None);
        };
        self.fractions_left = self.fractions_left.and(Some(FRACTIONAL_SOLUTIONS));
        if self.known.is_none_or(|known| cost < known) {
            self.known = Some(cost);
            target.offer(values)?;
        }
        Ok(Some(cost))
    }

    fn conclude(&mut self, ending: Ending, columns: &[f64], target: &mut dyn Target) -> Result<()> {
        let least = match ending {
            Ending::Optimal => self.take(columns, target)?,
            Ending::Infeasible => Some(Int::MAX),
            Ending::Paused | Ending::Unknown => None,
        };
        if ending == Ending::Optimal && least.is_none() {
            self.fractions_left = self.fractions_left.and(Some(0));
        }
        // A claim against a solution that is known to be in the program is wrong.
        let is_credible = |least: &Int| {
            self.is_trusted
                && self.known.is_none_or(|known| {
                    *least <= known || self.cutoff.is_some_and(|cutoff| known > cutoff)
                })
        };
        if let Some(least) = least.filter(is_credible) {
            let above_cutoff = self
                .cutoff
                .map_or(Int::MAX, |cutoff| cutoff + target.unit());
            target.raise(least.min(above_cutoff));
        }
        Ok(())
    }
}

/// On HiGHS's thread.
struct Worker {
    turns: Receiver<Turn>,
    reports: Sender<Report>,
    rates: Rates,
    turn: Turn,
    checks: u64,
    iterations: u64,
    /// What a round of cuts counts for. A brief run's allowance has them priced in.
    cut_checks: u64,
    effort: u64,
}

impl Worker {
    /// Nothing comes during a turn, but the solver may have been dropped.
    fn is_wanted(&self) -> bool {
        !matches!(self.turns.try_recv(), Err(mpsc::TryRecvError::Disconnected))
    }

    /// Says whether there is another turn.
    fn wait(&mut self) -> bool {
        let Ok(turn) = self.turns.recv() else {
            return false;
        };
        let hint = turn.hint.or(self.turn.hint.take());
        self.turn = Turn { hint, ..turn };
        true
    }
}

impl Watcher for Worker {
    /// Its effort is reckoned from what it counts, and not from time, so that a run can be repeated.
    fn goes_on(&mut self, progress: Option<Progress>) -> bool {
        let Some(progress) = progress else {
            return self.is_wanted();
        };
        // Before it has counted its first node, HiGHS also looks often without having done anything.
        let has_iterated =
            std::mem::replace(&mut self.iterations, progress.iterations) < progress.iterations;
        self.checks += if progress.is_cutting && has_iterated {
            self.cut_checks
        } else {
            1
        };
        let Rates {
            set_up,
            iteration,
            check,
        } = self.rates;
        self.effort = set_up + progress.iterations * iteration + self.checks * check;
        if self.effort < self.turn.end {
            return self.is_wanted();
        }
        self.reports
            .send(Report::Paused(self.effort, progress.dual_bound))
            .is_ok()
            && self.wait()
    }

    fn solution(&mut self, columns: &[f64]) {
        let _ = self.reports.send(Report::Solution(columns.to_vec()));
        // What follows a first solution may be the relaxation, in which there is no pause.
        if std::mem::take(&mut self.turn.ends_at_solution) {
            let _ = self
                .reports
                .send(Report::Paused(self.effort, f64::NEG_INFINITY));
            self.wait();
        }
    }

    fn hint(&mut self) -> Option<(Vec<i32>, Vec<f64>)> {
        self.turn.hint.take()
    }
}
