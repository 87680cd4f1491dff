//! Solution-set tests for what `auto` does with large inputs, forced on by thresholds that small
//! ones meet. The encodings that a user can choose are tested through the library.

use fastrand::Rng;

use super::{Settings, Target, Tuning, encode, encode_tuned, estimate};
use crate::api::stages::Stages;
use crate::base::options::{Format, Models};
use crate::ground::{Lit, Readout};
use crate::model::{Kind, Model};
use crate::support::oracle::{self, Solution};
use crate::support::{generate, shapes, solver};
use crate::{Problem, ReadOptions, TranslateOptions, write};

const SAMPLE: u64 = 30;

fn parse(text: &str) -> Problem {
    Problem::read("case.csp", text.as_bytes(), &ReadOptions::default()).unwrap()
}

fn decode(model: &Model, readouts: &[Readout], assignment: &[i32]) -> Solution {
    let holds = |lit: Lit| assignment.contains(&lit.dimacs());
    let named = model
        .variables
        .iter()
        .zip(readouts)
        .map(|(variable, readout)| {
            let weights = readout.weights.iter().filter(|weight| holds(weight.0));
            let value = readout.offset + weights.map(|weight| weight.1).sum::<i128>();
            let text = if variable.kind == Kind::Bool {
                (value == 1).to_string()
            } else {
                value.to_string()
            };
            (variable.name.clone(), text)
        });
    named.collect()
}

/// The output, and the solutions that a solver finds in it.
fn solve(
    problem: &Problem,
    models: Models,
    target: Target,
    tuning: &Tuning,
    most: usize,
) -> (Vec<u8>, Vec<Solution>) {
    let model = &problem.model;
    let format = match target {
        Target::Asp => Format::Aspif,
        _ => Format::Cnf,
    };
    let options = TranslateOptions {
        models: Some(models),
        presolve: false,
        ..TranslateOptions::default()
    };
    let pipeline = problem.pipeline(format, &options);
    let csp = pipeline.run(&mut Stages::default()).unwrap();
    // Every estimate is past this limit, and no program so small is refused.
    let settings = Settings {
        max_output: 0,
        ..options.encoder_settings(format, &problem.limits)
    };
    let encoded = encode_tuned(&csp, &settings, tuning.clone()).unwrap().0;
    let mut output = Vec::new();
    let projected = models == Models::Projected;
    let mut found = if target == Target::Asp {
        write::aspif(
            &encoded.program,
            &write::Names::new(model),
            projected,
            &mut output,
        )
        .unwrap();
        let most = most.to_string();
        let arguments = [
            most.as_str(),
            if projected {
                "--project"
            } else {
                "--project=no"
            },
        ];
        solver::answer_sets(&solver::potassco("clasp", &arguments, &output).unwrap()).unwrap()
    } else {
        write::dimacs(&encoded.program, &[], &mut output).unwrap();
        let cnf = solver::Cnf::parse(str::from_utf8(&output).unwrap()).unwrap();
        let assignments = cnf.models(projected, most).unwrap();
        assignments
            .iter()
            .map(|assignment| decode(model, &encoded.readouts, assignment))
            .collect()
    };
    found.sort();
    (output, found)
}

/// Compares with brute force, and checks that the thresholds did change the encoding.
fn agrees(shape: fn(&mut Rng) -> String, target: Target, force: impl Fn(&mut Tuning)) {
    let mut tuning = Tuning::default();
    force(&mut tuning);
    let count =
        std::env::var("NEOTAME_RANDOM_COUNT").map_or(SAMPLE, |count| count.parse().unwrap());
    let mut changed = false;
    for seed in 0..count {
        let text = match seed % 3 {
            0 => generate::problem(seed, generate::Goal::Satisfy),
            _ => shape(&mut Rng::with_seed(seed)),
        };
        let model = parse(&text);
        let expected = oracle::solutions(&text);
        for models in [Models::Exact, Models::Projected] {
            let (output, found) = solve(&model, models, target, &tuning, expected.len() + 1);
            assert!(
                found == expected,
                "seed {seed}, {models:?}: {} for {}\n{text}",
                found.len(),
                expected.len()
            );
            changed = changed || output != solve(&model, models, target, &Tuning::default(), 1).0;
        }
    }
    assert!(changed, "the thresholds forced nothing");
}

#[test]
fn a_program_that_is_counted_first_is_the_same() {
    let counted = Tuning {
        kept_literals: 10,
        ..Tuning::default()
    };
    for seed in 0..SAMPLE {
        let model = parse(&generate::problem(seed, generate::Goal::Satisfy));
        for target in [Target::Cnf, Target::Asp] {
            let output = |tuning| solve(&model, Models::Exact, target, tuning, 1).0;
            assert!(
                output(&counted) == output(&Tuning::default()),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn short_sums_as_trees_and_diagrams() {
    agrees(shapes::sums, Target::Cnf, |t| t.short_sum = 0);
}

#[test]
fn sums_in_a_mixed_radix() {
    agrees(shapes::sums, Target::Cnf, |t| {
        (t.short_sum, t.unary_sum) = (0, -1)
    });
}

#[test]
fn sums_in_a_small_radix() {
    agrees(shapes::sums, Target::Cnf, |t| {
        (t.short_sum, t.unary_sum, t.radix_sum) = (0, -1, 400)
    });
}

#[test]
fn sums_as_adders_over_listed_variables() {
    agrees(shapes::sums, Target::Cnf, |t| {
        (t.short_sum, t.unary_sum, t.radix_sum) = (0, -1, -1)
    });
}

#[test]
fn sums_as_weight_rules() {
    agrees(shapes::sums, Target::Asp, |t| {
        (t.short_sum, t.native_addends) = (0, 2)
    });
}

#[test]
fn sums_of_digits_as_weight_rules() {
    agrees(shapes::sums, Target::Asp, |t| {
        (t.short_sum, t.native_addends, t.narrow, t.wide) = (0, 2, 2, 3)
    });
}

#[test]
fn wide_variables_beside_listed_ones() {
    agrees(shapes::functions, Target::Asp, |t| {
        (t.narrow, t.wide) = (3, 4)
    });
}

#[test]
fn inequalities_on_blocks_of_digits() {
    agrees(shapes::clocks, Target::Cnf, |t| {
        (t.narrow, t.wide, t.block_digits) = (2, 2, 2)
    });
}

#[test]
fn products_as_multipliers() {
    agrees(shapes::functions, Target::Cnf, |t| t.short_sum = 0);
}

#[test]
fn rare_tests_on_digits() {
    agrees(shapes::few_tests, Target::Cnf, |t| t.narrow = 2);
}

#[test]
fn at_most_one_as_a_grid() {
    agrees(shapes::differences, Target::Cnf, |t| t.pairwise = 0);
}

#[test]
fn at_most_one_as_a_weight_rule() {
    agrees(shapes::differences, Target::Asp, |t| t.native_choices = 2);
}

#[test]
fn tables_as_supports_and_diagrams() {
    agrees(shapes::tables, Target::Cnf, |t| {
        (t.support_ratio, t.dense_table) = (1000, 1)
    });
}

#[test]
fn tables_as_conflicts_and_prefixes() {
    agrees(shapes::tables, Target::Cnf, |t| {
        (t.support_ratio, t.dense_table) = (0, 1000)
    });
}

#[test]
fn tables_as_prefixes_in_one_order() {
    agrees(shapes::tables, Target::Cnf, |t| t.table_budget = 0);
}

#[test]
fn sums_as_adders_with_coarse_units() {
    let sums = |rng: &mut Rng| {
        let addends = ["a", "b", "c"].map(|name| format!("(* {} {name})", rng.i32(-90..=90)));
        let op = rng.choice(["<=", "=", ">="]).unwrap();
        let bound = rng.i32(-99..=99);
        let sum = format!("({op} (+ {} d) {bound})", addends.join(" "));
        format!("(int a -2 2) (int b 0 3) (int c -1 1) (int d -8 9) (bool p) (iff p {sum})")
    };
    agrees(sums, Target::Cnf, |t| {
        (
            t.unary_sum,
            t.radix_sum,
            t.coarse_sum,
            t.narrow,
            t.wide,
            t.block_digits,
        ) = (-1, -1, 300, 9, 9, 3)
    });
}

#[test]
fn circuits_by_elimination_positions_and_reachability() {
    // With a self-loop at each node the root varies; without one at node 2, it is fixed.
    for (domain, cycles) in [("0..4", 84), ("0 1 3 4", 64)] {
        let model = parse(&format!(
            "<instance format='XCSP3' type='CSP'><variables><array id='x' size='[5]'>
             <domain for='x[2]'>{domain}</domain><domain for='others'>0..4</domain></array></variables>
             <constraints><circuit>x[]</circuit></constraints></instance>"
        ));
        for (target, circuit_paths) in [(Target::Cnf, 1000), (Target::Cnf, 0), (Target::Asp, 0)] {
            for models in [Models::Exact, Models::Projected] {
                let tuning = Tuning {
                    circuit_paths,
                    ..Tuning::default()
                };
                let found = solve(&model, models, target, &tuning, cycles + 1).1;
                let values = |solution: &Solution| {
                    Vec::from_iter(solution.values().map(|v| v.parse().unwrap()))
                };
                assert!(
                    found
                        .iter()
                        .all(|solution| model.model.check(&values(solution)).is_ok())
                );
                assert!(
                    found.len() == cycles && found.is_sorted_by(|a, b| a < b),
                    "{target:?}, {models:?}"
                );
            }
        }
    }
}

#[test]
fn short_tuples_spelled_out_tested_apart_and_one_by_one() {
    let mut outputs = [const { Vec::new() }; 3];
    for seed in 0..SAMPLE {
        let rng = &mut Rng::with_seed(seed);
        let mut tuple =
            |index| [(); 4].map(|()| (index > 2 || rng.u8(..3) > 0).then(|| rng.usize(..3)));
        let tuples = Vec::from_iter((0..4 + seed % 12).map(&mut tuple));
        let cell = |cell: Option<usize>| cell.map_or("*".to_owned(), |value| value.to_string());
        let text = String::from_iter(
            tuples
                .iter()
                .map(|t| format!("({})", t.map(cell).join(","))),
        );
        let model = parse(&format!(
            "<instance format='XCSP3' type='CSP'><variables><array id='x' size='[4]'>0..2</array></variables>
             <constraints><extension><list>x[]</list><supports>{text}</supports></extension></constraints></instance>"
        ));
        let fits = |values: &[usize; 4]| {
            let matches = |tuple: &[Option<usize>; 4]| {
                (0..4).all(|i| tuple[i].is_none_or(|own| own == values[i]))
            };
            tuples.iter().any(matches)
        };
        let all = (0..81).map(|n| [n / 27, n / 9 % 3, n / 3 % 3, n % 3]);
        let expected = Vec::from_iter(all.filter(fits).map(|values| values.map(|v| v.to_string())));
        for (index, (spelled_tuples, whole_tuples)) in
            [(100, 1), (0, 1), (0, 100)].into_iter().enumerate()
        {
            let tuning = Tuning {
                spelled_tuples,
                whole_tuples,
                ..Tuning::default()
            };
            for models in [Models::Exact, Models::Projected] {
                let (output, found) = solve(&model, models, Target::Cnf, &tuning, 82);
                let found = Vec::from_iter(
                    found
                        .into_iter()
                        .map(|own| Vec::from_iter(own.into_values())),
                );
                assert_eq!(found, expected, "seed {seed}, way {index}, {models:?}");
                outputs[index].extend(output);
            }
        }
    }
    assert!(outputs[0] != outputs[1] && outputs[1] != outputs[2]);
}

#[test]
fn the_estimate_is_from_half_to_eight_times_the_size() {
    let names = |count: usize| String::from_iter((0..count).map(|index| format!(" x{index}")));
    let declared = |count, high: u32| {
        String::from_iter((0..count).map(|index| format!("(int x{index} 0 {high})")))
    };
    let weighted = String::from_iter((0..40).map(|i| format!(" (* {} x{i})", 3 + i * i)));
    let apart = (0..400)
        .map(|pair| (pair / 20, pair % 20))
        .filter(|(a, b)| a < b);
    let apart = apart.map(|(a, b)| format!("(or (<= (+ x{a} 3) x{b}) (<= (+ x{b} 4) x{a}))"));
    let apart = String::from_iter(apart);
    for text in [
        format!("{} (alldifferent {})", declared(50, 60), names(50)),
        format!("{} (= (+ {}) 90)", declared(30, 9), names(30)),
        format!("{} (<= (+ {weighted}) 9000)", declared(40, 1)),
        format!("{} (<= (+ {weighted}) 900000000)", declared(40, 100_000)),
        format!("{} {apart}", declared(20, 300)),
        format!("{} {apart}", declared(20, 300_000)),
        format!("{} (= (* x0 x1) x2)", declared(3, 100_000)),
    ] {
        let problem = parse(&text);
        let options = TranslateOptions::default();
        let pipeline = problem.pipeline(Format::Cnf, &options);
        let csp = pipeline.run(&mut Stages::default()).unwrap();
        let settings = options.encoder_settings(Format::Cnf, &problem.limits);
        let size = encode(&csp, &settings).unwrap().program.size();
        let estimate = estimate(&csp, &settings);
        assert!(
            (size / 2..size * 8).contains(&estimate),
            "{estimate} for {size}: {text}"
        );
    }
}

#[test]
fn a_long_alldifferent_stays_linear_in_its_values() {
    let literals = |count: u64| {
        let problem = parse(&format!(
            "<instance format='XCSP3' type='CSP'><variables><array id='x' size='[{count}]'>1..{count}</array>
             </variables><constraints><allDifferent>x[]</allDifferent></constraints></instance>"
        ));
        let options = TranslateOptions {
            presolve: false,
            ..TranslateOptions::default()
        };
        let pipeline = problem.pipeline(Format::Cnf, &options);
        let csp = pipeline.run(&mut Stages::default()).unwrap();
        estimate(
            &csp,
            &options.encoder_settings(Format::Cnf, &problem.limits),
        )
    };
    for count in [1000, 2000, 4000, 10_000] {
        assert!(literals(count) < 20 * count * count, "{count}");
    }
}
