//! The library's way to solve a problem, with the linked solvers.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::engine::Engine;
use super::solving::Solving;
use super::standing::Standing;
use super::stopper::Stopper;
use super::task::{Goal, Listener};
use crate::api::error::Error;
use crate::api::problem::Problem;
use crate::api::stack;
use crate::api::stages::Stages;
use crate::api::translation::TranslateOptions;
use crate::base::domain::Int;
use crate::decode::{Coverage, Solution, Status};

/// How to solve. Start from `SolveOptions::default()` and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// Asks for every solution, each once. An objective is then evaluated, but not optimised.
    pub all: bool,
    /// How many methods run side by side. With `None`, as many as there are cores.
    pub threads: Option<NonZeroUsize>,
    /// Varies the search.
    pub seed: u64,
    /// How the problem becomes clauses.
    pub translate: TranslateOptions,
    /// A clone of it ends the search from another thread.
    pub stopper: Stopper,
}

/// How a search ended.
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
    /// Those of [`Self::translate`].
    pub fn solve<'p>(
        &'p self,
        options: &SolveOptions,
        found: impl FnMut(&Solution<'p>) -> ControlFlow<()> + Send,
    ) -> Result<Outcome<'p>, Error> {
        let goal = if options.all {
            Goal::Enumerate(None)
        } else {
            Goal::Best
        };
        let threads = options.threads.or(thread::available_parallelism().ok());
        let caller = Caller(Mutex::new(Heard {
            found,
            last: None,
            standing: Standing::new(&self.model, goal),
        }));
        let solving = Solving {
            problem: self,
            options: options.translate,
            engine: Engine::Linked,
            goal,
            threads: threads.map_or(1, NonZeroUsize::get),
            seed: options.seed,
            start: &[],
            stopper: &options.stopper,
            verbose: false,
        };
        let status = stack::with_room(&self.limits, || {
            let status = solving.run(&caller, &mut Stages::default());
            status.map_err(|fault| self.error(fault))
        })?;
        let mut heard = caller
            .0
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        let conclusion = heard.standing.conclude(status);
        Ok(Outcome {
            status: conclusion.status,
            solution: heard.last,
            bound: heard.standing.bound(),
            complete: conclusion.coverage == Coverage::Complete,
        })
    }
}

struct Caller<'p, F>(Mutex<Heard<'p, F>>);

struct Heard<'p, F> {
    found: F,
    last: Option<Solution<'p>>,
    standing: Standing,
}

impl<'p, F: FnMut(&Solution<'p>) -> ControlFlow<()> + Send> Listener<'p> for Caller<'p, F> {
    fn solution(&self, solution: &Solution<'p>) -> ControlFlow<()> {
        let mut heard = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        heard.last = Some(solution.clone());
        heard.standing.solutions += 1;
        heard.standing.cost = solution.cost();
        (heard.found)(solution)
    }

    fn bound(&self, lower_bound: Int) -> ControlFlow<()> {
        let mut heard = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        heard.standing.raise(lower_bound);
        ControlFlow::Continue(())
    }
}
