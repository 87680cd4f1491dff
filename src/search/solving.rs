//! The way from a problem to a search: runs the stages, once for each objective, and once for each
//! range that variables without bounds are tried in.

use std::io::Write;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::backbone::{Backbone, backbone};
use super::conflict::Inquiry;
use super::engine::{Call, Clasp, Engine, Profile};
use super::enumerate::enumerate;
use super::partial::stays_whole;
use super::portfolio;
use super::relay::{Relay, Round};
use super::session::Session;
use super::stopper::Stopper;
use super::task::{Event, Goal, Listener, Search};
use super::widening::Widening;
use crate::api::pipeline::Pipeline;
use crate::api::problem::Problem;
use crate::api::stages::Stages;
use crate::api::translation::TranslateOptions;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::options::{Format, Models};
use crate::base::passes::Pass;
use crate::csp::Csp;
use crate::decode::{Solution, Status};
use crate::encode::{self, Live};
use crate::model::{Model, VarId};
use crate::presolve::Keep;
use crate::tuning::{TRIAL_PATIENCE, Tuning};
use crate::write::{self, Names};

/// A request to solve a problem. The caller provides the stack.
#[derive(Clone, Copy)]
pub(crate) struct Solving<'a, 'p> {
    pub(crate) problem: &'p Problem,
    pub(crate) options: TranslateOptions,
    pub(crate) engine: Engine<'a>,
    pub(crate) goal: Goal,
    pub(crate) threads: usize,
    pub(crate) seed: u64,
    pub(crate) start: &'a [(VarId, Int)],
    pub(crate) stopper: &'a Stopper,
    pub(crate) verbose: bool,
}

impl Goal {
    /// The options that a search for this goal translates with.
    pub(crate) fn options(self, model: &Model, mut options: TranslateOptions) -> TranslateOptions {
        // Helpers are left free where that gives no solution twice.
        if model.shown().count() < model.variables.len() {
            options.models = Some(Models::Projected);
        } else if self == Self::Best {
            options.models.get_or_insert(Models::Projected);
        }
        options.keeps_objective = self == Self::Best;
        if self != Self::Best {
            // An enumeration asks about the value of each shown variable, which then needs literals.
            options.without = options.without.and(Pass::Totals);
        }
        options
    }
}

impl<'p> Solving<'_, 'p> {
    /// `Unknown` after a solution means that the search was cut short.
    pub(crate) fn run(&self, listener: &dyn Listener<'p>, stages: &mut Stages) -> Result<Status> {
        let model = &self.problem.model;
        let whole = Round {
            model,
            listener,
            patience: None,
        };
        let has_levels = self.goal == Goal::Best && !model.tie_breakers.is_empty();
        let is_portable = has_levels || self.goal != Goal::Best || self.engine.keeps_answer();
        if let (Engine::Clasp(call), true) = (self.engine, is_portable) {
            return self.leave_to_clasp(call, whole, Keep::All, stages);
        }
        let widening = Widening::new(self.problem, self.goal != Goal::Best);
        match widening.filter(|_| !self.engine.keeps_answer()) {
            _ if has_levels => self.by_levels(listener, stages),
            Some(widening) => self.by_widening(&widening, listener, stages),
            None if self.goal == Goal::Enumerate(Some(1)) => self.first_only(listener, stages),
            None => self.solve(whole, stages),
        }
    }

    /// Any method may give the one solution that is asked for.
    fn first_only(&self, listener: &dyn Listener<'p>, stages: &mut Stages) -> Result<Status> {
        let model = &self.problem.model;
        let admit = |solution: &Solution| Solution::checked(model, solution.numbers.clone()).ok();
        let relay = Relay::new(listener, &admit, Some(1));
        let solving = Self {
            goal: Goal::Best,
            ..*self
        };
        let status = solving.solve(relay.round(model, None), stages)?;
        Ok(relay.ending().unwrap_or(status))
    }

    /// Optimises one objective after another, each with the earlier ones held at their optima.
    fn by_levels(&self, listener: &dyn Listener<'p>, stages: &mut Stages) -> Result<Status> {
        let model = &self.problem.model;
        let best = Mutex::new(None::<Solution<'p>>);
        let lock = || best.lock().unwrap_or_else(PoisonError::into_inner);
        let admit = |solution: &Solution| {
            let own = Solution::checked(model, solution.numbers.clone()).ok()?;
            let mut best = lock();
            let is_better = best.as_ref().is_none_or(|best| own.costs() < best.costs());
            is_better.then(|| best.insert(own).clone())
        };
        let mut relay = Relay::new(listener, &admit, None);
        let mut status = self.solve(relay.round(model, None), stages)?;
        let mut rest = model.clone();
        relay.is_whole = false;
        for level in 0..model.tie_breakers.len() {
            let Some(best) = lock().clone().filter(|_| status == Status::Optimum) else {
                break;
            };
            if let Some(ending) = relay.ending() {
                return Ok(ending);
            }
            rest.settle_objective(best.objectives()[level]);
            let start = &Vec::from_iter((0..).map(VarId::new).zip(best.numbers));
            status = match (Solving { start, ..*self }).solve(relay.round(&rest, None), stages)? {
                Status::Unsatisfiable => Status::Unknown,
                status => status,
            };
        }
        Ok(status)
    }

    fn by_widening(
        &self,
        widening: &Widening<'p>,
        listener: &dyn Listener<'p>,
        stages: &mut Stages,
    ) -> Result<Status> {
        // Later rounds find the earlier solutions again, so only the relay can count them.
        let (goal, most) = match self.goal {
            Goal::Enumerate(most) => (Goal::Enumerate(None), most),
            Goal::Best => (Goal::Best, None),
        };
        let admit = |solution: &Solution| widening.admit(solution);
        let mut relay = Relay::new(listener, &admit, most);
        loop {
            let round = widening.next_round();
            relay.is_whole = !round.is_trial;
            let solving = Solving {
                goal,
                start: if round.start.is_empty() {
                    self.start
                } else {
                    &round.start
                },
                ..*self
            };
            let patience = round.is_trial.then_some(TRIAL_PATIENCE);
            let status = solving.solve(relay.round(&round.model, patience), stages)?;
            let stopped = self.stopper.is_stopped().then_some(Status::Unknown);
            let ending = relay.ending().or(stopped);
            if let Some(status) = ending.or_else(|| widening.conclude(&round, status)) {
                return Ok(status);
            }
        }
    }

    /// The values that `keys` have in every solution, whatever its objective value.
    pub(crate) fn backbone(
        &self,
        keys: &[VarId],
        listener: &dyn Listener<'p>,
        stages: &mut Stages,
    ) -> Result<Backbone> {
        let solving = Self {
            goal: Goal::Enumerate(None),
            ..*self
        };
        let round = Round {
            model: &self.problem.model,
            listener,
            patience: None,
        };
        solving.search(round, stages, |search, csp| {
            backbone(session(search, csp)?, keys)
        })
    }

    /// Lends `work` the means to ask about models that have nothing to optimise.
    pub(crate) fn inquire<T>(
        &self,
        listener: &dyn for<'m> Listener<'m>,
        work: impl FnOnce(Inquiry) -> T,
    ) -> T {
        let mut options = self.options;
        options.models = Some(Models::Projected);
        let pipeline = self.problem.pipeline(Format::Cnf, &options);
        work(Inquiry {
            pipeline,
            settings: options.encoder_settings(Format::Cnf, &self.problem.limits),
            engine: self.engine,
            seed: self.seed,
            listener,
            passes: &Default::default(),
            stop: &self.stopper.attach(),
        })
    }

    fn solve(&self, round: Round, stages: &mut Stages) -> Result<Status> {
        match (self.goal, self.engine) {
            // Options of the user's own are meant for one call.
            (_, Engine::Clasp(call))
                if round.model.sense().is_none() || call.solver.has_options() =>
            {
                self.leave_to_clasp(call, round, Keep::Best, stages)
            }
            (Goal::Best, _) => self.search(round, stages, portfolio::best),
            (Goal::Enumerate(most), _) => self.search(round, stages, |search, csp| {
                enumerate(session(search, csp)?, most)
            }),
        }
    }

    /// With [`Keep::All`] the program is `csp2asp`'s. Otherwise it shows its one solution in few atoms.
    fn leave_to_clasp(
        &self,
        call: Call,
        round: Round,
        keep: Keep,
        stages: &mut Stages,
    ) -> Result<Status> {
        let Round {
            model, listener, ..
        } = round;
        let options = self.goal.options(model, self.options);
        let pipeline = Pipeline {
            model,
            keep,
            ..self.problem.pipeline(Format::Aspif, &options)
        };
        let settings = encode::Settings {
            shows_values: keep == Keep::All,
            ..options.encoder_settings(Format::Aspif, &self.problem.limits)
        };
        let csp = &pipeline.run(stages)?;
        listener.event(Event::Normalized(Some(csp), stages));
        let start = Instant::now();
        let encoded = encode::encode(csp, &settings)?;
        listener.event(Event::Encoded(
            Format::Aspif,
            csp,
            &encoded,
            start.elapsed(),
        ));
        let projected = keep == Keep::All && settings.models == Models::Projected;
        let program = encoded.program;
        let write =
            |out: &mut dyn Write| write::aspif(&{ program }, &Names::new(model), projected, out);
        let clasp = Clasp {
            call,
            model,
            listener,
        };
        clasp.run(self.goal, projected, write)
    }

    fn search<'m, T>(
        &self,
        round: Round<'_, 'm>,
        stages: &mut Stages,
        work: impl for<'a> FnOnce(Search<'a, 'm>, &'a Csp) -> Result<T>,
    ) -> Result<T> {
        let Round {
            model, listener, ..
        } = round;
        let limits = &self.problem.limits;
        let mut options = self.goal.options(model, self.options);
        if !self.start.is_empty() {
            // It would overrule values of the start that clash with nothing.
            options.without = options.without.and(Pass::Dominance);
        }
        let options = &options;
        // Only to optimise does clasp get a program. A session gives it clauses, as any solver.
        let is_clasp = matches!(self.engine, Engine::Clasp(_)) && self.goal == Goal::Best;
        let format = if is_clasp { Format::Aspif } else { Format::Cnf };
        let presolves = self.goal == Goal::Best && !self.engine.keeps_answer() && options.presolve;
        let mut pipeline = Pipeline {
            model,
            ..self.problem.pipeline(format, options)
        };
        if presolves {
            pipeline.keep = Keep::Best;
            pipeline.leaves_whole = stays_whole;
        }
        let csp = &pipeline.run(stages)?;
        listener.event(Event::Normalized(Some(csp), stages));
        let search = Search {
            model,
            settings: encode::Settings {
                shows_values: !is_clasp,
                ..options.encoder_settings(format, limits)
            },
            limits,
            engine: self.engine,
            passes: &pipeline.passes(stages),
            presolves,
            threads: self.threads,
            seed: self.seed,
            start: match (self.start, &model.flattened) {
                ([], Some(flattened)) => &flattened.start,
                (start, _) => start,
            },
            patience: round.patience,
            listener,
            stop: &self.stopper.attach(),
            verbose: self.verbose,
        };
        work(search, csp)
    }
}

/// One solver with the whole formula.
fn session<'a, 'm>(search: Search<'a, 'm>, csp: &'a Csp) -> Result<Session<'a, 'm>> {
    let start = Instant::now();
    let first = Live::new(csp, &search.settings, Tuning::default())?;
    (search.listener).event(Event::Encoded(Format::Cnf, csp, &first.0, start.elapsed()));
    let profile = Profile {
        seed: search.seed,
        repeated: true,
        ..Profile::default()
    };
    Ok(Session::new(search, csp, first, profile))
}
