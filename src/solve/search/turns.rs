//! The methods of one thread take turns. Their shares follow what they have brought, and are
//! counted in effort, not in time, so that a run with the linked solver can be repeated.

use super::board::Board;
use super::coarse::Coarse;
use super::cores::Cores;
use super::descent::Descent;
use super::neighbourhoods::Neighbourhoods;
use super::samples::Samples;
use super::splits::Splits;
use super::worker::{Strategy, Work};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::encode::{Encoded, Live};
use crate::solve::sat::Profile;
use crate::solve::session::{Session, loading};
use crate::solve::task::Method;
use crate::tuning::{self, Tuning};

/// What takes turns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Usual(Method),
    /// Descent on the lean encoding, if that is much smaller.
    Lean,
    /// Attempts on grids: before all else on a huge formula, and otherwise for a first solution.
    Coarse,
    /// Attempts at a first solution of a large formula, with random values.
    Samples,
}

impl Role {
    /// Whether it works in small steps from the best solution.
    fn needs_solution(self) -> bool {
        matches!(self, Self::Usual(Method::Neighbourhoods | Method::Splits))
    }
}

struct Player<'a, 'p> {
    role: Role,
    work: Option<Work<'a, 'p>>,
    /// Its effort so far, each turn's divided by the share that it then had.
    clock: f64,
    /// From 0 to 1: how its last turns went.
    success: f64,
}

pub(super) struct Turns<'b, 'a, 'p> {
    board: &'b Board<'a, 'p>,
    players: Vec<Player<'a, 'p>>,
    /// Threads after the first vary their solvers and encodings.
    thread: usize,
    first: Option<(Encoded, Live<'a>)>,
    effort: u64,
    /// What it takes to give a solver the whole formula.
    loading: u64,
}

impl<'b, 'a, 'p> Turns<'b, 'a, 'p> {
    pub(super) fn new(
        board: &'b Board<'a, 'p>,
        roles: &[Role],
        thread: usize,
        first: Option<(Encoded, Live<'a>)>,
    ) -> Self {
        let player = |&role: &Role| Player {
            role,
            work: None,
            clock: 0.0,
            success: match role {
                Role::Usual(Method::Splits) => 0.0,
                _ => 0.5,
            },
        };
        let loading = first.as_ref().map_or(0, |first| loading(&first.0));
        // On a small formula, samples gain less than its solver loses by being interrupted.
        let is_wanted = |role: &&Role| **role != Role::Samples || loading > tuning::SAMPLED_LOADING;
        Self {
            board,
            players: roles.iter().filter(is_wanted).map(player).collect(),
            thread,
            first,
            effort: 0,
            loading,
        }
    }

    pub(super) fn keep(&mut self, roles: &[Role]) {
        self.players.retain(|player| roles.contains(&player.role));
    }

    /// Until the search is over, or the effort has reached `end`.
    pub(super) fn run(&mut self, end: u64) {
        while !self.board.stop.is_raised() && self.effort < end {
            let has_solution = self.board.best().is_some();
            let due = |&index: &usize| self.due(&self.players[index], has_solution);
            let next = (0..self.players.len()).min_by(|a, b| due(a).total_cmp(&due(b)));
            self.turn(next.unwrap_or(0), end)
                .unwrap_or_else(|fault| self.board.fail(fault));
            if self.thread == 0 && self.board.search.renormalize.is_some() {
                self.board.review();
            }
        }
    }

    /// The clock at which a player has its next turn. A solver of its own must be worth its loading.
    fn due(&self, player: &Player, has_solution: bool) -> f64 {
        let is_large = self.loading > tuning::SOLO_EFFORT;
        let is_lean_first = is_large && self.players.iter().any(|own| own.role == Role::Lean);
        let is_lean_due = |own: &Player| own.role == Role::Lean && own.work.is_none();
        let wait = match (player.role, &player.work) {
            (role, _) if role.needs_solution() && !has_solution => return f64::MAX,
            (Role::Coarse, _) if self.loading > tuning::HUGE_LOADING => return f64::MIN,
            (Role::Coarse | Role::Samples, _) if has_solution => return f64::MAX,
            // A solver's own first solution tends to be better than a sample's.
            (Role::Samples, _) if self.players.iter().any(is_lean_due) => return f64::MAX,
            (Role::Samples, _) => return player.clock - self.loading as f64 * tuning::SAMPLES_LEAD,
            (Role::Usual(Method::Neighbourhoods), _) | (_, Some(_)) => return player.clock,
            (Role::Usual(Method::Descent), None) if !has_solution && !is_lean_first => 0,
            (Role::Lean, None) if !has_solution && is_lean_first => 0,
            (Role::Lean | Role::Coarse, None) => 2 * tuning::FIRST_TURN,
            (Role::Usual(Method::Splits), None) => tuning::FIRST_TURN / 4,
            (_, None) => self.loading + tuning::FIRST_TURN / 4,
        };
        wait as f64 / share(player.role, 0.0, has_solution)
    }

    fn turn(&mut self, index: usize, end: u64) -> Result<()> {
        let (board, role) = (self.board, self.players[index].role);
        let (had_solution, floor) = (board.best().is_some(), board.floor());
        // A call that is cut off loses more if it has no incremental solver, or is for the first solution.
        let is_one_call = !role.needs_solution();
        let is_patient = !had_solution || is_one_call && !board.search.engine.is_incremental();
        let divisor = if is_patient {
            1
        } else {
            tuning::TURNS_PER_DOUBLING
        };
        let length = (self.effort / divisor).max(tuning::FIRST_TURN);
        let (mut work, opening) = match self.players[index].work.take() {
            Some(work) => (work, 0),
            None => {
                let Some(work) = self.open(role)? else {
                    self.players.remove(index);
                    return Ok(());
                };
                let opening = match &work {
                    Work::OnWhole(_, session) => session.effort(),
                    _ => 0,
                };
                (work, opening)
            }
        };
        let is_alone =
            board.search.model.sense().is_none() && end == u64::MAX && self.players.len() == 1;
        let Some((spent, improved)) = work.turn(board, length, is_alone)? else {
            self.players.remove(index);
            return Ok(());
        };
        let spent = opening + spent;
        let player = &mut self.players[index];
        // Descent only stood in until there was a solution.
        let stood_in =
            role.needs_solution() && matches!(work, Work::OnWhole(..)) && board.best().is_some();
        player.work = (!stood_in).then_some(work);
        player.success = (player.success + success(improved, floor, board)) / 2.0;
        player.clock += spent.max(1) as f64 / share(role, player.success, had_solution);
        self.effort += spent.max(1);
        if !had_solution && board.best().is_some() {
            // The work for a first solution counts against nobody.
            self.players
                .iter_mut()
                .for_each(|player| player.clock = 0.0);
        }
        Ok(())
    }

    /// `None` if the role would only repeat another.
    fn open(&mut self, role: Role) -> Result<Option<Work<'a, 'p>>> {
        let (board, search) = (self.board, self.board.search);
        let literals = self.loading / tuning::TICKS_PER_LITERAL;
        let method = match role {
            Role::Usual(method) => method,
            Role::Lean => Method::Descent,
            Role::Samples => return Ok(Some(Work::Samples(Samples::new(search)))),
            Role::Coarse => return Ok(Some(Work::Coarse(Coarse::new(literals)))),
        };
        let strategy: Box<dyn Strategy> = match (method, board.best()) {
            (Method::Neighbourhoods, Some(best)) => {
                let seed = search
                    .seed
                    .wrapping_mul(1000)
                    .wrapping_add(self.thread as u64);
                let search = Neighbourhoods::new(best, board, seed);
                return Ok(Some(Work::Neighbourhoods(search.into())));
            }
            (Method::Splits, Some(_)) => {
                let is_wanted = Splits::may_pay(board) || search.methods == [method];
                return Ok(is_wanted.then(|| Work::Splits(Splits::new(board).into())));
            }
            (Method::Cores, _) => Box::new(Cores::default()),
            _ => Box::new(Descent::default()),
        };
        let variant = if method == Method::Cores {
            0
        } else {
            self.thread
        };
        let formula = if role == Role::Lean {
            let part = tuning::LEAN_SIZES[usize::from(search.model.sense().is_some())];
            let most = (part * literals as f64) as u64;
            let Some(lean) = Live::within(search.csp, &search.settings, Tuning::lean(), most)
            else {
                return Ok(None);
            };
            search.log(format_args!("a lean encoding takes turns too"));
            lean
        } else if let Some(first) = self.first.take() {
            first
        } else {
            Live::new(search.csp, &search.settings, Tuning::variant(variant))?
        };
        let profile = Profile {
            seed: search.seed.wrapping_add(variant as u64 / 2),
            repeated: search.model.sense().is_some(),
            brief: false,
            hopeful: variant % 2 == 1,
        };
        let session = Session::new(search, formula, profile, board.stop);
        Ok(Some(Work::OnWhole(strategy, session.into())))
    }
}

/// From 0 to 1, for a turn that began at this floor.
fn success(improved: bool, floor: Int, board: &Board) -> f64 {
    match board.best() {
        _ if improved => 1.0,
        Some(best) if best.cost > floor => {
            let gain = (board.floor() - floor) as f64 / (best.cost - floor) as f64;
            (gain / tuning::GOOD_GAIN).min(1.0)
        }
        _ => 0.0,
    }
}

fn share(role: Role, success: f64, has_solution: bool) -> f64 {
    let (idle, paying) = match role {
        Role::Usual(Method::Descent) if !has_solution => return tuning::FIRST_SOLUTION_SHARE,
        Role::Lean | Role::Coarse if !has_solution => return tuning::LEAN_FIRST_SOLUTION_SHARE,
        Role::Samples => return tuning::SAMPLES_SHARE,
        Role::Usual(Method::Descent) => tuning::DESCENT_SHARES,
        Role::Lean | Role::Coarse => tuning::LEAN_SHARES,
        Role::Usual(Method::Cores) => tuning::CORE_SHARES,
        Role::Usual(Method::Neighbourhoods) => tuning::NEIGHBOURHOOD_SHARES,
        Role::Usual(Method::Splits) => tuning::SPLIT_SHARES,
    };
    // Splits gain less with each turn, so a slow start leads nowhere.
    let is_fading = role == Role::Usual(Method::Splits);
    idle + (paying - idle) * success * if is_fading { success } else { 1.0 }
}
