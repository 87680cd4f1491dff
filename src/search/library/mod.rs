//! The library's way to solve a problem, with the linked solvers.

mod explain;
mod values;

use std::borrow::Cow;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::engine::Engine;
use super::solving::Solving;
use super::standing::{Gap, Standing};
use super::stopper::Stopper;
use super::task::{Goal, Listener};
use crate::api::error::Error;
use crate::api::problem::Problem;
use crate::api::stack;
use crate::api::stages::Stages;
use crate::api::translation::TranslateOptions;
use crate::base::diagnostic::{self, Diagnostic};
use crate::base::domain::Int;
use crate::decode::{Coverage, Solution, Status};
use crate::model::{Model, Role, VarId};
pub use explain::{Conflict, Explanation};
use values::Names;
pub use values::Values;

/// How to solve. Start from `SolveOptions::default()` and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// Asks for every solution, each once. An objective is then evaluated, but not optimised.
    pub all: bool,
    /// The names of the variables that tell solutions apart. With `None`, the shown ones do.
    pub distinct: Option<Vec<String>>,
    /// Values to begin from. They need not be a solution, and unknown names are passed over.
    pub start: Values,
    /// Only solutions with these values count.
    pub fix: Values,
    /// Ends the search after this long, as the stopper does.
    pub timeout: Option<Duration>,
    /// Ends the search once the best solution is this near the proven bound.
    pub gap: Option<Gap>,
    /// How many methods run side by side. With `None`, as many as there are cores.
    pub threads: Option<NonZeroUsize>,
    /// Varies the search.
    pub seed: u64,
    /// How the problem becomes clauses.
    pub translate: TranslateOptions,
    /// A clone of it ends the search from another thread.
    pub stopper: Stopper,
}

/// How a search ended, or how it stands.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<'p> {
    /// What is established. It is [`Status::Unknown`] only if there is no `solution`.
    pub status: Status,
    /// The last solution, which is the best when optimising.
    pub solution: Option<Solution<'p>>,
    /// When optimising, no solution has a better objective value than this.
    pub bound: Option<i128>,
    /// Whether nothing is left to be found. It is false if the search was stopped before that.
    pub complete: bool,
}

impl Problem {
    /// Solves the problem with the linked CaDiCaL. It needs the feature `cadical`.
    ///
    /// `found` gets each solution, checked against the problem as written; when optimising, each is
    /// better than the last. It is called on other threads, one at a time, and `Break` ends the search.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use neotame::{Problem, ReadOptions, SolveOptions, Status};
    ///
    /// let text = "(int x 1 9) (int y 1 9) (<= (+ x y) 9) (objective maximize (* x y))";
    /// let problem = Problem::read("area.csp", text.as_bytes(), &ReadOptions::default())?;
    /// let outcome = problem.solve(&SolveOptions::default(), |solution| {
    ///     println!("{solution:?}");
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!((outcome.status, outcome.bound), (Status::Optimum, Some(20)));
    /// # Ok::<(), neotame::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::translate`], and a value or a name in the options that does not fit.
    pub fn solve<'p>(
        &'p self,
        options: &SolveOptions,
        mut found: impl FnMut(&Solution<'p>) -> ControlFlow<()> + Send,
    ) -> Result<Outcome<'p>, Error> {
        self.solve_with_progress(options, |so_far| {
            (so_far.solution.as_ref()).map_or(ControlFlow::Continue(()), &mut found)
        })
    }

    /// As [`Self::solve`], but with each solution, `found` gets the bound so far too.
    ///
    /// # Errors
    ///
    /// Those of [`Self::solve`].
    pub fn solve_with_progress<'p>(
        &'p self,
        options: &SolveOptions,
        found: impl FnMut(&Outcome<'p>) -> ControlFlow<()> + Send,
    ) -> Result<Outcome<'p>, Error> {
        let goal = if options.all {
            Goal::Enumerate(None)
        } else {
            Goal::Best
        };
        let caller = Caller {
            model: &self.model,
            gap: options.gap,
            heard: Mutex::new(Heard {
                found,
                standing: Standing::new(&self.model, goal),
                outcome: Outcome {
                    status: Status::Satisfiable,
                    solution: None,
                    bound: None,
                    complete: false,
                },
            }),
        };
        let status = self.request(options, goal, |solving, _| {
            solving.run(&caller, &mut Stages::default())
        })?;
        let mut heard = caller.lock();
        let conclusion = heard.standing.conclude(status);
        Ok(Outcome {
            status: conclusion.status,
            solution: heard.outcome.solution.take(),
            bound: heard.standing.bound(),
            complete: conclusion.coverage == Coverage::Complete,
        })
    }

    /// Lends `work` the options as a request to the search, and the values that are fixed.
    fn request<T: Send>(
        &self,
        options: &SolveOptions,
        goal: Goal,
        work: impl FnOnce(&Solving, &[(VarId, Int)]) -> diagnostic::Result<T> + Send,
    ) -> Result<T, Error> {
        let run = |stopper: &Stopper| {
            let fixed = options.fix.resolve(&self.model, true)?;
            let mut problem = Cow::Borrowed(self);
            for &(var, value) in &fixed {
                problem.to_mut().model.fix(var, value);
            }
            if let Some(names) = &options.distinct {
                show_only(&mut problem.to_mut().model, names)?;
            }
            let start = match options.all {
                true => Vec::new(),
                false => options.start.resolve(&self.model, false)?,
            };
            let threads = options
                .threads
                .or_else(|| thread::available_parallelism().ok());
            let solving = Solving {
                problem: &problem,
                options: options.translate,
                engine: Engine::Linked,
                goal,
                threads: threads.map_or(1, NonZeroUsize::get),
                seed: options.seed,
                start: &start,
                stopper,
                verbose: false,
            };
            work(&solving, &fixed)
        };
        stack::with_room(&self.limits, || {
            let timed = options.stopper.within(options.timeout, run);
            let result =
                timed.unwrap_or_else(|cause| Err(Diagnostic::io("start the clock", &cause)));
            result.map_err(|fault| self.error(fault))
        })
    }
}

fn show_only(model: &mut Model, names: &[String]) -> diagnostic::Result<()> {
    let known = Names::new(model);
    let shown = names.iter().map(|name| known.find(name));
    let shown = shown.collect::<diagnostic::Result<Vec<_>>>()?;
    for variable in &mut model.variables {
        variable.role = Role::Declared;
    }
    for var in shown {
        model.variables[var.index()].role = Role::Shown;
    }
    Ok(())
}

struct Caller<'p, F> {
    /// The caller's own, without the fixed values.
    model: &'p Model,
    gap: Option<Gap>,
    heard: Mutex<Heard<'p, F>>,
}

struct Heard<'p, F> {
    found: F,
    standing: Standing,
    outcome: Outcome<'p>,
}

impl<'p, F> Caller<'p, F> {
    fn lock(&self) -> MutexGuard<'_, Heard<'p, F>> {
        self.heard.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn mind_gap(&self, standing: &Standing) -> ControlFlow<()> {
        match self.gap.is_some_and(|gap| standing.is_within(gap)) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}

impl<'p, F: FnMut(&Outcome<'p>) -> ControlFlow<()> + Send> Listener<'_> for Caller<'p, F> {
    fn solution(&self, solution: &Solution) -> ControlFlow<()> {
        let heard = &mut *self.lock();
        heard.standing.solutions += 1;
        heard.standing.cost = solution.cost();
        heard.outcome.solution = Some(solution.of(self.model));
        heard.outcome.bound = heard.standing.bound();
        (heard.found)(&heard.outcome)?;
        self.mind_gap(&heard.standing)
    }

    fn bound(&self, lower_bound: Int) -> ControlFlow<()> {
        let mut heard = self.lock();
        heard.standing.raise(lower_bound);
        self.mind_gap(&heard.standing)
    }
}
