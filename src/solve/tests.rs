//! Each method alone, and all together, against brute force.

use std::ops::{ControlFlow, Range};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::{Call, Clasp, Engine, Goal, Listener, Method, Search, Solver, Stop, Workspace};
use crate::api::pipeline::Pipeline;
use crate::api::solving::best_by_clasp;
use crate::api::stages::Stages;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::decode::{Solution, Status};
use crate::encode::{Encoded, Live, Target};
use crate::support::oracle::Oracle;
use crate::support::{generate, shapes, solver};
use crate::tuning::{Pace, Tuning};
use crate::{Format, Problem, ReadOptions, TranslateOptions};

/// The objective's values and the bounds, as they came.
#[derive(Default)]
struct Heard(Mutex<(Vec<Int>, Vec<Int>)>);

impl Listener<'_> for Heard {
    fn solution(&self, solution: &Solution) -> ControlFlow<()> {
        self.0.lock().unwrap().0.push(solution.cost().unwrap());
        ControlFlow::Continue(())
    }

    fn bound(&self, floor: Int) -> ControlFlow<()> {
        self.0.lock().unwrap().1.push(floor);
        ControlFlow::Continue(())
    }
}

/// Every other seed forces another encoding of the variables and of the objective.
fn tuning(seed: u64) -> Tuning {
    let usual = Tuning::default();
    match seed % 8 {
        1 => Tuning {
            unary_objective: -1,
            ..usual
        },
        3 => Tuning {
            unary_objective: -1,
            radix_objective: 300,
            ..usual
        },
        5 => Tuning {
            unary_objective: -1,
            radix_objective: -1,
            narrow: 2,
            ..usual
        },
        7 => Tuning {
            narrow: 3,
            wide: 4,
            ..usual
        },
        _ => usual,
    }
}

pub(super) fn seeds(sample: u64) -> Range<u64> {
    0..std::env::var("NEOTAME_RANDOM_COUNT").map_or(sample, |count| count.parse().unwrap())
}

pub(super) fn mixed(seed: u64) -> String {
    match seed % 3 {
        0 => generate::problem(seed, generate::Goal::Objective),
        1 => generate::problem(seed, generate::Goal::Weighted),
        _ if seed.is_multiple_of(4) => {
            shapes::totals(&mut fastrand::Rng::with_seed(seed))
                + " (objective maximize (- (* 2 t) s b))"
        }
        _ => shapes::costs(&mut fastrand::Rng::with_seed(seed)),
    }
}

pub(super) fn programs(seed: u64) -> String {
    shapes::programs(&mut fastrand::Rng::with_seed(seed))
}

fn agrees(
    (shape, seeds): (fn(u64) -> String, impl IntoIterator<Item = u64>),
    solve: impl Fn(&Problem, &TranslateOptions, &Heard, u64) -> Result<Status>,
) {
    for seed in seeds {
        let text = shape(seed);
        let problem = Problem::read("case.csp", text.as_bytes(), &ReadOptions::default()).unwrap();
        let Some(sense) = problem.model.sense() else {
            continue;
        };
        let oracle = Oracle::new(&text);
        let optimum = oracle
            .best(oracle.solutions().into_values())
            .map(|value| sense.signed(value));

        let options = TranslateOptions {
            presolve: seed % 5 > 0,
            ..TranslateOptions::default()
        };
        let heard = Heard::default();
        let status = solve(&problem, &options, &heard, seed);
        let (costs, floors) = heard.0.into_inner().unwrap();
        let expected = optimum.map_or(Status::Unsatisfiable, |_| Status::Optimum);
        assert_eq!(
            (status, costs.last().copied()),
            (Ok(expected), optimum),
            "seed {seed}\n{text}"
        );
        assert!(costs.is_sorted_by(Int::gt), "seed {seed}: {costs:?}");
        let is_valid = |&floor: &Int| optimum.is_none_or(|optimum| floor <= optimum);
        assert!(
            floors.iter().all(is_valid),
            "seed {seed}: {floors:?}\n{text}"
        );
    }
}

fn reaches_the_optimum(engine: Engine, methods: &[Method], sample: u64) {
    reaches_it_for(engine, methods, seeds(sample));
}

fn reaches_it_for(engine: Engine, methods: &[Method], seeds: impl IntoIterator<Item = u64>) {
    searches_reach_it(engine, methods, (mixed, seeds), |search, first, stop| {
        search.run(first, stop)
    });
}

pub(super) fn searches_reach_it(
    engine: Engine,
    methods: &[Method],
    problems: (fn(u64) -> String, impl IntoIterator<Item = u64>),
    run: impl for<'a> Fn(Search<'a, '_>, (Encoded, Live<'a>), &'a Arc<Stop>) -> Result<Status>,
) {
    agrees(problems, |problem, options, heard, seed| {
        let pipeline = Pipeline {
            one_solution: true,
            ..problem.pipeline(Format::Cnf, options)
        };
        let csp = pipeline.run(None, &mut Stages::default()).unwrap();
        let settings = options.encoder_settings(Format::Cnf, Target::Search, &problem.limits);
        let stop = Arc::new(Stop::default());
        let search = Search {
            model: &problem.model,
            csp: &csp,
            renormalize: Some(&|domains| pipeline.run(Some(domains), &mut Stages::default())),
            settings,
            engine,
            goal: Goal::Best,
            methods,
            threads: 1,
            stack_bytes: 0,
            seed: seed % 2,
            start: &[],
            listener: heard,
            verbose: false,
        };
        run(
            search,
            Live::new(&csp, &settings, tuning(seed)).unwrap(),
            &stop,
        )
    });
}

pub(super) fn with_command(command: &str, work: impl FnOnce(Call)) {
    let (solver, workspace) = (&Solver::named(command).unwrap(), &Workspace::default());
    workspace.open(&std::env::temp_dir()).unwrap();
    work(Call {
        solver,
        workspace,
        stop: None,
        time_limit: None,
        verbosity: 0,
        transcript: None,
    });
}

/// The linked solver if there is one, since it is far quicker to start.
pub(super) fn with_any_engine(work: impl FnOnce(Engine)) {
    #[cfg(feature = "cadical")]
    work(Engine::Linked);
    #[cfg(not(feature = "cadical"))]
    with_command("minisat", |call| work(Engine::Command(call)));
}

fn with_minisat(method: Method) {
    with_command("minisat", |call| {
        reaches_the_optimum(Engine::Command(call), &[method], 48)
    });
}

#[test]
fn turns_of_a_clasp_that_stalls_after_one_model() {
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("clasp");
    let stalls =
        "#!/bin/sh\nclasp --models=1 \"$@\"; code=$?; [ $code = 10 ] && exec sleep 600; exit $code";
    // Written by another process, so that no thread of this one holds it open while it is run.
    let install = [
        "-c",
        "cat > \"$0\" && chmod +x \"$0\"",
        script.to_str().unwrap(),
    ];
    solver::run("sh", &install, stalls).success();
    let pace = Pace {
        first: Duration::from_millis(20),
        growth: 2,
        probed_gap: 1,
    };
    with_command(script.to_str().unwrap(), |call| {
        agrees((mixed, seeds(48)), |problem, options, heard, _| {
            let clasp = Clasp {
                call,
                model: &problem.model,
                goal: Goal::Best,
                projected: true,
                listener: heard,
            };
            let (options, stages) = (
                Goal::Best.options(&problem.model, *options),
                &mut Stages::default(),
            );
            best_by_clasp(problem, &options, (&clasp, pace), stages, &mut |_, _, _| {})
        });
    });
}

#[test]
fn descent_with_a_command() {
    with_minisat(Method::Descent);
}

#[test]
fn neighbourhoods_with_a_command() {
    with_minisat(Method::Neighbourhoods);
}

#[test]
fn splits_with_a_command() {
    with_minisat(Method::Splits);
}

#[cfg(feature = "cadical")]
mod linked {
    use super::{Engine, Method, reaches_it_for, reaches_the_optimum};

    #[test]
    fn descent() {
        reaches_the_optimum(Engine::Linked, &[Method::Descent], 240);
    }

    #[test]
    fn cores() {
        reaches_the_optimum(Engine::Linked, &[Method::Cores], 240);
    }

    #[test]
    fn neighbourhoods() {
        reaches_the_optimum(Engine::Linked, &[Method::Neighbourhoods], 240);
    }

    #[test]
    fn splits() {
        reaches_the_optimum(Engine::Linked, &[Method::Splits], 240);
    }

    #[test]
    fn neighbourhoods_of_a_cost_with_no_addend() {
        reaches_it_for(Engine::Linked, &[Method::Neighbourhoods], [1976]);
    }
}
