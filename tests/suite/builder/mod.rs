//! Problems that are built in Rust, and the options of the library's search.

mod random;

use std::ops::ControlFlow;
use std::time::Duration;

use neotame::builder::{self as make, Model, Term};
use neotame::{
    Error, Explanation, Format, Gap, Outcome, Problem, ReadOptions, SolveOptions, Status,
    TranslateOptions, Value, Values,
};

fn solve<'p>(problem: &'p Problem, options: &SolveOptions) -> Outcome<'p> {
    problem
        .solve(options, |_| ControlFlow::Continue(()))
        .unwrap()
}

fn saved(model: &Model) -> Problem {
    let mut text = Vec::new();
    model.save(&mut text).unwrap();
    Problem::read("saved.csp", &text[..], &ReadOptions::default()).unwrap()
}

fn ints(model: &mut Model, count: usize, high: i64) -> Vec<Term> {
    Vec::from_iter((0..count).map(|_| model.int(0..=high, "").unwrap()))
}

#[test]
fn a_conflict_has_the_names_and_the_fixed_values() -> Result<(), Error> {
    let mut model = Model::new();
    let (x, y, z) = (
        model.int(0..=9, "x")?,
        model.int(0..=9, "y")?,
        model.int(0..=9, "z")?,
    );
    model.add_named(x.gt(&y), "ahead")?;
    model.add_named(z.ne(&x), "apart")?;
    model.add((&y - 2 * &z).ge(4))?;
    let (problem, mut options) = (model.problem()?, SolveOptions::default());
    assert!(matches!(
        problem.explain(&options)?,
        Explanation::Satisfiable
    ));

    options.fix = Values::from_iter([("x", 3), ("z", 1)]);
    assert_eq!(solve(&problem, &options).status, Status::Unsatisfiable);
    let Explanation::Conflict(conflict) = problem.explain(&options)? else {
        panic!()
    };
    assert_eq!(conflict.to_string(), "ahead: x > y\ny - 2*z >= 4\nx == 3\n");
    assert!(conflict.minimal && conflict.constraints[0].name == Some("ahead"));
    let Explanation::Conflict(conflict) = problem.explain_values(&options)? else {
        panic!()
    };
    assert_eq!(
        (conflict.constraints.len(), conflict.values),
        (0, vec![("x", Value::Int(3))])
    );

    options.fix.set("w", 1);
    assert!(
        problem
            .explain(&options)
            .unwrap_err()
            .to_string()
            .contains("no variable `w`")
    );
    Ok(())
}

#[test]
fn a_mistake_names_its_constraint() -> Result<(), Error> {
    let (mut model, mut other) = (Model::new(), Model::new());
    let (x, stranger) = (model.int(0..=9, "x")?, other.int(0..=9, "y")?);
    let mistakes = [
        (stranger.le(3), "`y <= 3` belongs to another model"),
        ((&x + &stranger).le(3), "different models"),
        (make::min([&x; 0]).le(3), "`min` has no item"),
        (
            !make::cumulative([&x], [1, 2], [1], 3),
            "1 starts, but 2 durations",
        ),
        (make::table([&x], [[1, 2]]), "1 items, but 2 in tuple 0"),
        (make::table([&x], [[None], [Some(i64::MIN)]]), "wildcard"),
        (make::connected([true], [(0, 1)]), "the pair (0, 1)"),
        (
            make::lex_increasing([vec![&x], vec![]], false),
            "1 items in one list, but 0",
        ),
    ];
    for (formula, words) in mistakes {
        let message = model.add_named(formula, "rule").unwrap_err().to_string();
        assert!(
            message.contains("the constraint `rule`") && message.contains(words),
            "{message}"
        );
    }
    assert!(model.bool("x").is_err() && model.int_in([], "none").is_err());
    assert!(model.add_soft(true, -1, "").is_err() && model.minimize(&stranger).is_err());

    model.add_named(x.pow(&x + 200).gt(x.pow(199) + 1), "vast")?;
    let problem = model.problem()?;
    let message = problem
        .translate(Format::Cnf, &TranslateOptions::default())
        .unwrap_err()
        .to_string();
    assert!(message.contains("vast: pow(x, x + 200) >"), "{message}");
    Ok(())
}

#[test]
fn long_chains_and_shared_parts_need_no_stack_and_no_copies() {
    let work = || -> Result<(), Error> {
        let mut model = Model::new();
        let x = model.int(0..=1, "x")?;
        let (mut left, mut right, mut doubled, mut deep) =
            (x.clone(), x.clone(), x.clone(), x.clone());
        for _ in 0..30_000 {
            (left, right, deep) = (left - &x, &x + right, (deep + 1).abs());
        }
        for _ in 0..60 {
            let twice = 2 * doubled;
            doubled = &twice + &twice - &twice;
        }
        model.maximize(&left + &right + &doubled)?;
        for problem in [model.problem()?, saved(&model)] {
            let best = solve(&problem, &SolveOptions::default()).solution.unwrap();
            assert_eq!(best.objective(), Some(2 + (1 << 60)));
        }
        assert_eq!(model.problem()?.check(vec![1])?.value(&left)?, -29_999);
        model.add_named(deep.ge(0), "deep")?;
        let message = model.problem().unwrap_err().to_string();
        assert!(
            message.contains("nests deeper") && message.contains("deep: abs("),
            "{message}"
        );
        Ok(())
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    thread.spawn(work).unwrap().join().unwrap().unwrap();
}

#[test]
fn quoted_names_survive_in_a_long_line() -> Result<(), Error> {
    let mut model = Model::new();
    let names = Vec::from_iter((0..6000).map(|at| format!("a long name, with spaces [{at}]")));
    let items = Vec::from_iter(names.iter().map(|name| model.int(0..=0, name).unwrap()));
    model.add(make::sum(items).eq(0))?;
    let problem = saved(&model);
    assert!(
        problem
            .check(vec![0; 6000])?
            .values()
            .map(|own| own.0)
            .eq(&names)
    );
    Ok(())
}

#[test]
fn a_search_starts_from_values_and_stops_at_a_gap_or_in_time() -> Result<(), Error> {
    let mut model = Model::new();
    let marks = ints(&mut model, 13, 400);
    let pairs = (0..13).flat_map(|b| (0..b).map(move |a| (a, b)));
    model.add(make::increasing(&marks, true))?;
    model.add(make::all_different(
        pairs.map(|(a, b)| &marks[b] - &marks[a]),
    ))?;
    model.minimize(&marks[12])?;
    let (problem, mut options) = (model.problem()?, SolveOptions::default());
    options.gap = Some(Gap::Percent(100.0));
    let rough = solve(&problem, &options);
    assert_eq!((rough.status, rough.complete), (Status::Satisfiable, false));

    let shortest = problem.check(vec![0, 2, 5, 25, 37, 43, 59, 70, 85, 89, 98, 99, 106])?;
    options.start = Values::from(&shortest);
    options.start.set("gone", 1);
    assert_eq!(
        solve(&problem, &options).solution.unwrap().objective(),
        Some(106)
    );

    (options.gap, options.timeout) = (None, Some(Duration::from_millis(50)));
    assert!(!solve(&problem, &options).complete);
    Ok(())
}

#[test]
fn solutions_differ_in_the_variables_that_are_named() -> Result<(), Error> {
    let mut model = Model::new();
    let items = ints(&mut model, 3, 3);
    model.add(make::increasing(&items, false))?;
    model.add_soft(items[0].eq(9), 2, "wish")?;
    let (problem, mut options, mut firsts) =
        (model.problem()?, SolveOptions::default(), Vec::new());
    (options.all, options.distinct) = (true, Some(vec!["_0".into()]));
    options.fix.set("_2", 2);
    let outcome = problem.solve(&options, |solution| {
        firsts.push(solution.value(&items[0]).unwrap());
        ControlFlow::Continue(())
    })?;
    firsts.sort_unstable();
    assert_eq!(firsts, [0, 1, 2]);
    let last = outcome.solution.unwrap();
    assert_eq!(model.broken(&last)?, [("wish".into(), 2)]);
    assert_eq!(problem.broken(&last)?[0].0.text, "wish: _0 == 9");
    assert!(last.value(&items[0] / 0).is_err() && last.value(model.bool("late")?).is_err());
    Ok(())
}

#[test]
fn a_files_own_names_prevail_over_the_added_keywords() {
    let text =
        "(int quot 0 1) (int rem 0 1) (predicate (nth a) (+ a 1)) (predicate (circuit a) (= a 2))
        (alldifferent (rem quot)) (circuit (nth rem)) (= (rem -7 2) -1)";
    let problem = Problem::read("in.csp", text.as_bytes(), &ReadOptions::default()).unwrap();
    assert_eq!(
        solve(&problem, &SolveOptions::default())
            .solution
            .unwrap()
            .numbers(),
        [0, 1]
    );
    assert_eq!(problem.warnings(), [""; 0]);
}
