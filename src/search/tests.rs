//! Each method alone, and all together, against brute force. Each test also sees that its method fired.

use std::ops::{ControlFlow, Range};
use std::sync::Mutex;

use fastrand::Rng;

use super::{Call, Engine, Goal, Listener, Solver, Solving, Stopper, Workspace};
use crate::api::stages::Stages;
use crate::base::domain::Int;
use crate::base::passes::{Pass, Without};
use crate::decode::{Solution, Status};
use crate::support::oracle::Oracle;
use crate::support::{generate, shapes, solver};
use crate::{IntEncoding, Problem, ReadOptions, TranslateOptions};

/// The costs and the bounds, as they came, and the cost at which to stop.
struct Heard(Mutex<(Vec<Int>, Vec<Int>)>, Option<Int>);

impl Listener<'_> for Heard {
    fn solution(&self, solution: &Solution) -> ControlFlow<()> {
        self.0.lock().unwrap().0.push(solution.cost().unwrap());
        match solution.cost() <= self.1 {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }

    fn bound(&self, lower_bound: Int) -> ControlFlow<()> {
        self.0.lock().unwrap().1.push(lower_bound);
        ControlFlow::Continue(())
    }
}

fn seeds(sample: u64) -> Range<u64> {
    let number = |name, usual| std::env::var(name).map_or(usual, |own| own.parse().unwrap());
    let first = number("NEOTAME_RANDOM_SEED", 0);
    first..first + number("NEOTAME_RANDOM_COUNT", sample)
}

/// A problem's text, and its least cost if it has a solution.
type Case = (String, Option<Int>);

fn by_brute_force(text: String) -> Case {
    let oracle = Oracle::new(&text);
    let best = oracle.best(oracle.solutions().into_values());
    let sign = if text.contains("maximize") { -1 } else { 1 };
    (text, best.map(|value| sign * value))
}

fn mixed(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    by_brute_force(match seed % 3 {
        0 => generate::problem(seed, generate::Goal::Objective),
        1 => generate::problem(seed, generate::Goal::Weighted),
        _ if seed.is_multiple_of(4) => {
            shapes::totals(rng) + " (objective maximize (- (* 2 t) s b))"
        }
        _ => shapes::costs(rng),
    })
}

fn programs(seed: u64) -> Case {
    by_brute_force(shapes::programs(&mut Rng::with_seed(seed)))
}

fn schedules(seed: u64) -> Case {
    by_brute_force(shapes::schedules(&mut Rng::with_seed(seed)))
}

/// A tour of seven nodes, which may leave some out at a price.
fn tours(seed: u64) -> Case {
    const NODES: usize = 7;
    fn least(legs: &[Vec<Int>], path: &mut Vec<usize>, is_full: bool) -> Int {
        let left_out = (0..NODES).filter(|node| !path.contains(node));
        let arcs = path.iter().zip(path.iter().cycle().skip(1));
        let closed = arcs.map(|(&from, &to)| legs[from][to]).sum::<Int>()
            + left_out.clone().map(|node| legs[node][node]).sum::<Int>();
        let may_close = path.len() == NODES || !is_full && path.len() > 1;
        let mut best = if may_close { closed } else { Int::MAX };
        let first = path[0];
        for node in Vec::from_iter(left_out.filter(|&node| node > first)) {
            path.push(node);
            best = best.min(least(legs, path, is_full));
            path.pop();
        }
        best
    }
    let mut rng = Rng::with_seed(seed);
    let legs =
        Vec::from_iter((0..NODES).map(|_| Vec::from_iter((0..NODES).map(|_| rng.i128(1..50)))));
    let is_full = rng.bool();
    let elements = String::from_iter(legs.iter().enumerate().map(|(node, row)| {
        let list = String::from_iter(row.iter().map(|leg| format!("{leg} ")));
        format!("<element><list>{list}</list><index>next[{node}]</index><value>leg[{node}]</value></element>")
    }));
    let size = if is_full { "<size>7</size>" } else { "" };
    let text = format!(
        r#"<instance format="XCSP3" type="COP"><variables><array id="next" size="[7]">0..6</array>
        <array id="leg" size="[7]">0..50</array></variables>
        <constraints><circuit><list>next[]</list>{size}</circuit>{elements}</constraints>
        <objectives><minimize type="sum">leg[]</minimize></objectives></instance>"#
    );
    let optima = (0..NODES).map(|first| least(&legs, &mut vec![first], is_full));
    (text, optima.min())
}

/// A round of seven stops with the least total wait. Each arrival is an item of an element.
fn deliveries(seed: u64) -> Case {
    const STOPS: usize = 7;
    fn least(legs: &[Vec<Int>], at: usize, left: &[usize]) -> Int {
        let waits = left.iter().map(|&next| {
            let rest = Vec::from_iter(left.iter().copied().filter(|&stop| stop != next));
            legs[at][next] * left.len() as Int + least(legs, next, &rest)
        });
        waits.min().unwrap_or(0)
    }
    let mut rng = Rng::with_seed(seed);
    let legs =
        Vec::from_iter((0..STOPS).map(|_| Vec::from_iter((0..STOPS).map(|_| rng.i128(1..50)))));
    let constraints = String::from_iter((1..STOPS).map(|stop| {
        let list = String::from_iter(legs.iter().map(|row| format!("{} ", row[stop])));
        format!(
            "<element><list>{list}</list><index>last[{stop}]</index><value>leg[{stop}]</value></element>
            <element><list>time[]</list><index>last[{stop}]</index><value>left[{stop}]</value></element>
            <intension>ge(time[{stop}],add(left[{stop}],leg[{stop}]))</intension>"
        )
    }));
    let text = format!(
        r#"<instance format="XCSP3" type="COP"><variables><array id="last" size="[7]">0..6</array>
        <array id="leg" size="[7]">0..50</array><array id="left" size="[7]">0..300</array>
        <array id="time" size="[7]">0..300</array></variables>
        <constraints><circuit><list>last[]</list><size>7</size></circuit>{constraints}</constraints>
        <objectives><minimize type="sum">time[]</minimize></objectives></instance>"#
    );
    (text, Some(least(&legs, 0, &Vec::from_iter(1..STOPS))))
}

/// What a set of methods must get through.
#[derive(Clone, Copy, PartialEq)]
enum Finishes {
    Always,
    /// It cannot refute a problem, nor always find a first solution.
    OnceSolved,
    /// It proves nothing, and is stopped at the optimum.
    WhenTold,
    /// It need only claim nothing wrong.
    #[cfg(feature = "highs")]
    Maybe,
}

struct Trial<'a> {
    engine: Engine<'a>,
    /// The methods that are on.
    methods: &'a [Pass],
    finishes: Finishes,
}

impl Trial<'_> {
    /// Gives how often each pass has fired, and on how many problems the search has finished.
    fn run(&self, shape: impl Fn(u64) -> Case, seeds: Range<u64>) -> (impl Fn(Pass) -> u64, u64) {
        let all = Pass::ALL
            .iter()
            .filter(|&&pass| pass as usize >= Pass::Dives as usize);
        let off = all.filter(|pass| !self.methods.contains(pass));
        let without = off.fold(Without::default(), |without, &pass| without.and(pass));
        let mut stages = Stages::default();
        let mut finished = 0;
        for seed in seeds {
            let (text, optimum) = shape(seed);
            let problem = Problem::read("case", text.as_bytes(), &ReadOptions::default()).unwrap();
            if problem.model.sense().is_none() {
                continue;
            }
            let mut options = TranslateOptions {
                without,
                presolve: seed % 5 > 0 || self.finishes != Finishes::Always,
                ..TranslateOptions::default()
            };
            if seed % 8 == 3 {
                options.int_encoding = IntEncoding::Log;
            }
            let solving = Solving {
                problem: &problem,
                options,
                engine: self.engine,
                goal: Goal::Best,
                threads: 1,
                seed: seed % 2,
                start: &[],
                stopper: &Stopper::default(),
                verbose: false,
            };
            let enough = optimum.filter(|_| self.finishes == Finishes::WhenTold);
            let heard = Heard(Mutex::default(), enough);
            let status = solving.run(&heard, &mut stages);
            let (costs, bounds) = heard.0.into_inner().unwrap();
            assert!(costs.is_sorted_by(Int::gt), "seed {seed}: {costs:?}");
            let is_valid = |&bound: &Int| optimum.is_none_or(|optimum| bound <= optimum);
            assert!(
                bounds.iter().all(is_valid),
                "seed {seed}: {bounds:?}\n{text}"
            );
            let may_give_up = match self.finishes {
                Finishes::Always => false,
                Finishes::OnceSolved => costs.is_empty(),
                Finishes::WhenTold => {
                    let found = (status.is_ok(), costs.last().copied());
                    assert_eq!(found, (true, optimum), "seed {seed}: {status:?}\n{text}");
                    continue;
                }
                #[cfg(feature = "highs")]
                Finishes::Maybe => true,
            };
            if status != Ok(Status::Unknown) || !may_give_up {
                let expected = optimum.map_or(Status::Unsatisfiable, |_| Status::Optimum);
                let found = (status, costs.last().copied());
                assert_eq!(found, (Ok(expected), optimum), "seed {seed}\n{text}");
                finished += 1;
            }
        }
        let firings = move |pass| {
            let own = stages.passes.entries().find(|entry| entry.0 == pass);
            own.map_or(0, |entry| entry.1)
        };
        (firings, finished)
    }
}

/// The methods reach each optimum, and each of them fires.
fn reach_the_optimum(engine: Engine, methods: &[Pass], shape: fn(u64) -> Case, sample: u64) {
    let finishes = match methods[0] {
        Pass::Dives => Finishes::OnceSolved,
        _ => Finishes::Always,
    };
    let trial = Trial {
        engine,
        methods,
        finishes,
    };
    let (firings, finished) = trial.run(shape, seeds(sample));
    assert!(finished >= sample / 3, "{finished}");
    for &method in methods {
        assert!(firings(method) > 0, "{method:?}");
    }
}

fn with_command(command: &str, work: impl FnOnce(Call)) {
    let workspace = &Workspace::default();
    workspace.open(&std::env::temp_dir()).unwrap();
    work(Call {
        solver: &Solver::named(command).unwrap(),
        workspace,
        stop: None,
        time_limit: None,
        verbosity: 0,
        transcript: None,
    });
}

#[test]
fn descent_with_a_command() {
    with_command("minisat", |call| {
        reach_the_optimum(Engine::Command(call), &[Pass::Descent], mixed, 48);
    });
}

#[test]
fn neighbourhoods_with_a_command() {
    with_command("minisat", |call| {
        let methods = &[Pass::Dives, Pass::Neighbourhoods];
        for shape in [programs, schedules, tours] {
            reach_the_optimum(Engine::Command(call), methods, shape, 6);
        }
    });
}

#[test]
fn annealing_alone() {
    with_command("minisat", |call| {
        let trial = Trial {
            engine: Engine::Command(call),
            methods: &[Pass::Dives, Pass::Annealing],
            finishes: Finishes::WhenTold,
        };
        let (firings, _) = trial.run(deliveries, seeds(20));
        assert!(firings(Pass::Annealing) > 0);
    });
}

#[test]
fn each_strategy_of_clasp() {
    with_command("clasp", |call| {
        for method in [Pass::Descent, Pass::Cores] {
            reach_the_optimum(Engine::Clasp(call), &[method], mixed, 48);
            reach_the_optimum(Engine::Clasp(call), &[method], schedules, 6);
        }
    });
}

#[test]
fn turns_of_a_clasp_that_stalls_after_its_first_model() {
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("clasp");
    // Each problem's first call stalls, and a file beside the script tells the next one not to.
    let stalls = "#!/bin/sh\nrm \"$0.stalled\" 2> /dev/null && exec clasp \"$@\"\n\
        clasp --models=1 \"$@\"; code=$?; [ $code = 10 ] && touch \"$0.stalled\" && exec sleep 600; exit $code";
    // Written by another process, so that no thread of this one holds it open while it is run.
    let install = [
        "-c",
        "cat > \"$0\" && chmod +x \"$0\"",
        script.to_str().unwrap(),
    ];
    solver::run("sh", &install, stalls).success();
    with_command(script.to_str().unwrap(), |call| {
        let methods = &[Pass::Descent, Pass::Cores];
        reach_the_optimum(Engine::Clasp(call), methods, programs, 4);
    });
}

#[cfg(feature = "cadical")]
mod linked {
    use super::*;

    #[test]
    fn descent() {
        reach_the_optimum(Engine::Linked, &[Pass::Descent], mixed, 240);
    }

    #[test]
    fn descent_with_tidying() {
        let methods = &[Pass::Descent, Pass::Tidying];
        reach_the_optimum(Engine::Linked, methods, schedules, 60);
        reach_the_optimum(Engine::Linked, methods, mixed, 120);
    }

    #[test]
    fn descent_with_narrowing() {
        let methods = &[Pass::Descent, Pass::Narrowing];
        reach_the_optimum(Engine::Linked, methods, schedules, 60);
        reach_the_optimum(Engine::Linked, methods, mixed, 120);
    }

    #[test]
    fn cores() {
        reach_the_optimum(Engine::Linked, &[Pass::Cores], mixed, 240);
    }

    #[test]
    fn annealing_and_neighbourhoods() {
        let trial = Trial {
            engine: Engine::Linked,
            methods: &[Pass::Dives, Pass::Annealing, Pass::Neighbourhoods],
            finishes: Finishes::OnceSolved,
        };
        for shape in [mixed, programs, schedules, tours] {
            let (firings, _) = trial.run(shape, seeds(40));
            assert!(firings(Pass::Annealing) > 0);
        }
    }

    #[test]
    fn dives_and_neighbourhoods() {
        let methods = &[Pass::Dives, Pass::Neighbourhoods];
        for (shape, sample) in [
            (mixed as fn(u64) -> Case, 240),
            (programs, 40),
            (schedules, 60),
            (tours, 30),
        ] {
            reach_the_optimum(Engine::Linked, methods, shape, sample);
        }
    }
}

#[cfg(all(feature = "cadical", feature = "highs"))]
mod linear {
    use super::*;

    fn alone(methods: &[Pass]) -> Trial<'_> {
        Trial {
            engine: Engine::Linked,
            methods,
            finishes: Finishes::Maybe,
        }
    }

    #[test]
    fn branch_and_bound() {
        for (shape, sample) in [(mixed as fn(u64) -> Case, 120), (programs, 40), (tours, 20)] {
            let trial = alone(&[Pass::Mip]);
            let (firings, finished) = trial.run(shape, seeds(sample));
            assert!(
                firings(Pass::Mip) > 0 && finished >= sample / 3,
                "{finished}"
            );
        }
    }

    #[test]
    fn the_relaxations_bounds_hold() {
        let mut bounds = 0;
        for shape in [programs, tours, mixed] {
            let trial = alone(&[Pass::Relaxation, Pass::Dives, Pass::Narrowing]);
            let (firings, _) = trial.run(shape, seeds(40));
            bounds += firings(Pass::Relaxation);
        }
        assert!(bounds >= 10, "{bounds}");
    }

    /// The largest coefficient goes from 10 to 10^15 with the seed.
    fn awkward(seed: u64) -> Case {
        let largest = 10_i128.pow(1 + (seed % 15) as u32);
        by_brute_force(shapes::awkward_numbers(&mut Rng::with_seed(seed), largest))
    }

    #[test]
    fn huge_coefficients_are_kept_from_branch_and_bound() {
        for (scale, branches) in [(100, true), (10_i128.pow(12), false)] {
            let knapsack = |_| {
                let [a, b, c, room] = [3, 5, 7, 18].map(|weight| weight * scale + weight % 4);
                by_brute_force(format!(
                    "(int x 0 3) (int y 0 3) (int z 0 3) (<= (+ (* {a} x) (* {b} y) (* {c} z)) {room})
                    (objective maximize (+ (* 4 x) (* 7 y) (* 9 z)))"
                ))
            };
            let trial = alone(&[Pass::Mip]);
            let (firings, _) = trial.run(knapsack, 0..1);
            assert_eq!(firings(Pass::Mip) > 0, branches);
        }
    }

    #[test]
    fn floating_point_makes_no_claim_wrong() {
        let trial = alone(&[Pass::Mip, Pass::Relaxation]);
        let (firings, finished) = trial.run(awkward, seeds(600));
        assert!(firings(Pass::Mip) > 100 && finished > 100, "{finished}");
    }
}
