//! What the methods and threads of a search share: the problem, the incumbent and the lower bound.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use fastrand::Rng;

use super::formula::Formulas;
use super::linearity::Linearity;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::{Int, gcd};
use crate::base::passes::Pass;
use crate::csp::{Csp, Expr};
use crate::decode::{Solution, Status};
use crate::search::construct::{Assignment, Constructor, Decisions, Variables};
use crate::search::engine::Engine;
use crate::search::oracle::Target;
use crate::search::relaxation::Relaxation;
use crate::search::task::{Event, Search};
use crate::tuning::TICKS_PER_EXPRESSION;

/// The best solution so far.
struct Incumbent<'p> {
    solution: Solution<'p>,
    /// 0 if there is no objective.
    cost: Int,
    /// With the values of the helpers, once those have been asked for.
    assignment: OnceLock<Option<Arc<Assignment>>>,
}

pub(in crate::search) struct Shared<'a, 'p> {
    pub(in crate::search) search: Search<'a, 'p>,
    /// The normal form, in which resources may still be whole.
    pub(in crate::search) base: &'a Csp,
    pub(in crate::search) cost: &'a Expr,
    /// Any two costs differ by a multiple of this.
    pub(in crate::search) unit: Int,
    pub(in crate::search) relaxation: OnceLock<Relaxation>,
    /// The effort that the relaxation took, once it is solved.
    #[cfg(feature = "highs")]
    pub(in crate::search) relaxing: OnceLock<u64>,
    pub(in crate::search) linearity: Linearity,
    pub(super) formulas: Formulas,
    variables: &'a OnceLock<Variables>,
    decisions: OnceLock<Decisions>,
    tidier: Mutex<Tidier<'a>>,
    begun: Instant,
    state: Mutex<State<'p>>,
}

/// Completes and tidies the solutions that solvers find.
#[derive(Default)]
struct Tidier<'a> {
    constructor: Option<Constructor<'a>>,
    /// The solutions since the last that it made better. It then takes ever fewer of them.
    idle: u64,
}

struct State<'p> {
    best: Option<Arc<Incumbent<'p>>>,
    /// No solution costs less. It is [`Int::MAX`] if there is none.
    lower_bound: Int,
    /// How many better solutions each pass has found.
    finds: [u64; Pass::ALL.len()],
    fault: Option<Diagnostic>,
    /// The listener wants no more.
    is_over: bool,
}

impl<'a, 'p> Shared<'a, 'p> {
    pub(super) fn new(
        search: Search<'a, 'p>,
        base: &'a Csp,
        cost: &'a Expr,
        variables: &'a OnceLock<Variables>,
    ) -> Self {
        let coefficients = cost.addends.iter().map(|addend| addend.0);
        let shared = Self {
            search,
            base,
            cost,
            unit: coefficients.fold(0, gcd).max(1),
            relaxation: OnceLock::new(),
            #[cfg(feature = "highs")]
            relaxing: OnceLock::new(),
            linearity: Linearity::of(base),
            formulas: Formulas::new(base, &search),
            variables,
            decisions: OnceLock::new(),
            tidier: Mutex::default(),
            begun: Instant::now(),
            state: Mutex::new(State {
                best: None,
                lower_bound: Int::MIN,
                finds: [0; Pass::ALL.len()],
                fault: None,
                is_over: false,
            }),
        };
        shared.raise_by_domains(base);
        shared
    }

    pub(in crate::search) fn variables(&self) -> &'a Variables {
        let classify = || Variables::new(self.search.model, self.base, self.cost);
        self.variables.get_or_init(classify)
    }

    pub(in crate::search) fn constructor(&self) -> Constructor<'a> {
        Constructor::new(self.base, self.cost, self.variables())
    }

    /// The first solution that is given here shows which variables follow from others.
    pub(in crate::search) fn decisions(&self, solution: &Assignment) -> &Decisions {
        self.decisions.get_or_init(|| {
            let tidier = &mut *lock(&self.tidier);
            let constructor = tidier.constructor.get_or_insert_with(|| self.constructor());
            Decisions::new(constructor, solution)
        })
    }

    pub(in crate::search) fn rng(&self, thread: usize) -> Rng {
        Rng::with_seed((self.search.seed.wrapping_mul(1000)).wrapping_add(thread as u64))
    }

    /// The incumbent's cost.
    pub(in crate::search) fn upper_bound(&self) -> Option<Int> {
        self.lock().best.as_ref().map(|best| best.cost)
    }

    pub(in crate::search) fn lower_bound(&self) -> Int {
        self.lock().lower_bound
    }

    pub(super) fn finds(&self, pass: Pass) -> u64 {
        self.lock().finds[pass as usize]
    }

    /// The incumbent with its helpers, unless propagation cannot find their values.
    pub(in crate::search) fn incumbent(&self) -> Option<Arc<Assignment>> {
        let best = self.lock().best.clone()?;
        let complete = || {
            let tidier = &mut *lock(&self.tidier);
            let constructor = tidier.constructor.get_or_insert_with(|| self.constructor());
            constructor.complete(&best.solution.numbers).map(Arc::new)
        };
        best.assignment.get_or_init(complete).clone()
    }

    /// The effort to check a solution.
    pub(in crate::search) fn checking(&self) -> u64 {
        let model = self.search.model;
        (model.term_count() + model.formula_count()) as u64 * TICKS_PER_EXPRESSION
    }

    /// Takes a solver's solution, tidied. Gives its cost as it came, and the effort that this took.
    fn offer_values(&self, values: Vec<Int>, pass: Pass) -> Result<(Int, u64)> {
        let solution = Solution::checked(self.search.model, values);
        let solution = solution.map_err(|cause| self.search.engine.blame(cause))?;
        let cost = solution.cost().unwrap_or(0);
        let mut effort = self.checking();
        let tidied = self.tidied(&solution, &mut effort);
        if !self.search.start.is_empty() && self.upper_bound().is_none() {
            // The first solution is the start as it was given.
            self.record(solution.clone(), None, pass);
        }
        if tidied.is_none_or(|tidied| self.offer(tidied, pass).is_err()) {
            self.record(solution, None, pass);
        }
        Ok((cost, effort))
    }

    /// `None` unless it is better.
    fn tidied(&self, solution: &Solution, effort: &mut u64) -> Option<Assignment> {
        let Search {
            passes,
            presolves,
            engine,
            ..
        } = self.search;
        let cost = solution.cost()?;
        if !presolves || !passes.is_on(Pass::Tidying) || matches!(engine, Engine::Clasp(_)) {
            return None;
        }
        let tidier = &mut *lock(&self.tidier);
        tidier.idle += 1;
        if !tidier.idle.is_power_of_two() {
            return None;
        }
        let start = Instant::now();
        let constructor = tidier.constructor.get_or_insert_with(|| self.constructor());
        let before = constructor.partial.effort;
        let whole = constructor.complete(&solution.numbers);
        let tidied = whole.map(|whole| constructor.tidy(whole));
        *effort += constructor.partial.effort - before;
        passes.charge(Pass::Tidying, start);
        let tidied = tidied.filter(|tidied| tidied.cost < cost)?;
        passes.fire(Pass::Tidying);
        tidier.idle = 0;
        Some(tidied)
    }

    /// Checks the solution against the problem as written, and keeps it if it is the best so far.
    pub(in crate::search) fn offer(&self, assignment: Assignment, pass: Pass) -> Result<()> {
        let solution = Solution::checked(self.search.model, assignment.declared(self.base))?;
        // Its helpers may overstate the cost.
        let is_exact = solution.cost().unwrap_or(0) == assignment.cost;
        self.record(solution, is_exact.then_some(assignment), pass);
        Ok(())
    }

    /// Offers it if it beats the incumbent, and gives the effort of the check. It must be a solution.
    pub(in crate::search) fn improve(&self, assignment: &Assignment, pass: Pass) -> Result<u64> {
        if self
            .upper_bound()
            .is_none_or(|best| assignment.cost >= best)
        {
            return Ok(0);
        }
        let checked = self.offer(assignment.clone(), pass);
        checked.map_err(|cause| self.search.engine.blame(cause))?;
        Ok(self.checking())
    }

    fn record(&self, solution: Solution<'p>, assignment: Option<Assignment>, pass: Pass) {
        let mut state = self.lock();
        let cost = solution.cost().unwrap_or(0);
        if state.is_over || state.best.as_ref().is_some_and(|best| best.cost <= cost) {
            return;
        }
        self.log(pass, "found", cost);
        state.is_over = self.search.listener.solution(&solution).is_break();
        self.search.listener.event(Event::Found(pass));
        self.search.passes.fire(pass);
        state.finds[pass as usize] += 1;
        state.best = Some(Arc::new(Incumbent {
            solution,
            cost,
            assignment: assignment.map_or_else(OnceLock::new, |own| Some(own.into()).into()),
        }));
        if state.is_over || cost <= state.lower_bound {
            self.search.stop.raise();
        }
    }

    /// No solution that is better than the incumbent costs less than this, which is [`Int::MAX`] if
    /// there is none.
    pub(in crate::search) fn raise(&self, lower_bound: Int, pass: impl Into<Option<Pass>>) {
        let mut state = self.lock();
        let upper_bound = state.best.as_ref().map_or(Int::MAX, |best| best.cost);
        let lower_bound = match lower_bound.min(upper_bound) {
            Int::MAX => Int::MAX,
            least => least + (self.cost.offset - least).rem_euclid(self.unit),
        };
        // Once the listener has had enough, the incumbent is no longer kept up to date.
        if lower_bound <= state.lower_bound || state.is_over {
            return;
        }
        state.lower_bound = lower_bound;
        if let Some(pass) = pass.into() {
            self.search.passes.fire(pass);
            if lower_bound < Int::MAX {
                self.log(pass, "proved", lower_bound);
                self.search.listener.event(Event::Proved(pass));
            }
        }
        let tell = || self.search.listener.bound(lower_bound).is_break();
        if lower_bound >= upper_bound || self.base.objective.is_some() && tell() {
            self.search.stop.raise();
        }
    }

    /// The problem has every solution that is better than the incumbent, or at least a best one.
    pub(super) fn raise_by_domains(&self, csp: &Csp) {
        let written = csp.objective.as_ref().map(|objective| objective.cost());
        let costs = [csp.inlined_cost(), written.unwrap_or_default()];
        let [inlined, written] = costs.map(|cost| csp.expr_bounds(&cost).0);
        self.raise(inlined.max(written), None);
    }

    /// The first fault ends the search.
    pub(super) fn fail(&self, fault: Diagnostic) {
        self.lock().fault.get_or_insert(fault);
        self.search.stop.raise();
    }

    pub(super) fn outcome(&self) -> Result<Status> {
        let mut state = self.lock();
        Ok(match (state.fault.take(), &state.best) {
            (Some(fault), _) => return Err(fault),
            (_, Some(best)) if best.solution.cost().is_none() => Status::Satisfiable,
            (_, Some(best)) if best.cost <= state.lower_bound => Status::Optimum,
            (_, None) if state.lower_bound == Int::MAX => Status::Unsatisfiable,
            _ => Status::Unknown,
        })
    }

    fn log(&self, pass: Pass, what: &str, cost: Int) {
        let seconds = self.begun.elapsed().as_secs_f64();
        if let Some(sense) = self.search.model.sense() {
            let (name, value) = (pass.name(), sense.signed(cost));
            (self.search).log(format_args!("{seconds:.3} s: {name} {what} {value}"));
        }
    }

    fn lock(&self) -> MutexGuard<'_, State<'p>> {
        lock(&self.state)
    }
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The whole problem, as the target of one method.
pub(in crate::search) struct Whole<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    pass: Pass,
    /// What checking and tidying its solutions has taken.
    pub(in crate::search) effort: u64,
}

impl<'s, 'a, 'p> Whole<'s, 'a, 'p> {
    pub(in crate::search) fn new(shared: &'s Shared<'a, 'p>, pass: Pass) -> Self {
        Self {
            shared,
            pass,
            effort: 0,
        }
    }
}

impl Target for Whole<'_, '_, '_> {
    fn upper_bound(&self) -> Option<Int> {
        self.shared.upper_bound()
    }

    fn lower_bound(&self) -> Int {
        self.shared.lower_bound()
    }

    fn unit(&self) -> Int {
        self.shared.unit
    }

    fn offer(&mut self, values: Vec<Int>) -> Result<Int> {
        let (cost, effort) = self.shared.offer_values(values, self.pass)?;
        self.effort += effort;
        Ok(cost)
    }

    fn raise(&mut self, lower_bound: Int) {
        self.shared.raise(lower_bound, self.pass);
    }

    fn is_over(&self) -> bool {
        self.shared.search.stop.is_raised()
    }
}
