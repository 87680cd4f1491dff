//! A `var int` is any 64-bit integer, on every route.

use super::{MINIZINC, SEPARATOR, listed, solve};
use crate::support::command::golden;
use crate::support::scratch::Scratch;

const APART: &str = "var int: x :: output_var; var int: y :: output_var;
    constraint int_lin_le([-1,1],[x,y],-5000000000); solve satisfy;";

/// Of a solution's single variables.
fn numbers(output: &str) -> Vec<i128> {
    let values = output.lines().filter_map(|line| line.split_once(" = "));
    let number = |value: &str| value.trim_end_matches(';').parse().unwrap();
    values.map(|pair| number(pair.1)).collect()
}

#[test]
fn every_route_finds_a_far_solution() {
    let scratch = Scratch::with(&[("in.fzn", APART)]);
    for line in [
        "cspsolve in.fzn",
        "cspsolve --solver clasp in.fzn",
        "csp2cnf in.fzn | cadical | cspdecode in.fzn",
        "csp2asp --format aspif in.fzn | clasp | cspdecode in.fzn",
    ] {
        let run = scratch.run(line);
        assert_eq!(run.stderr, "", "{line}");
        let values = run.stdout.lines().filter_map(|line| line.split_once('\t'));
        let values = Vec::from_iter(values.map(|pair| pair.1.parse::<i128>().unwrap()));
        assert!(values[0] - values[1] >= 5_000_000_000, "{line}");
    }
    scratch.fails("csp2asp in.fzn", &["32 bits", "aspif"]);
}

#[test]
fn lists_and_optima_cover_the_whole_range() {
    let three = "var int: x :: output_var; var bool: a; var bool: b;
        constraint int_eq_reif(x,-7000000000000,a); constraint set_in_reif(x,{7,3000000000000},b);
        constraint bool_clause([a,b],[]);";
    assert_eq!(
        listed(&solve(&["-a"], &format!("{three} solve satisfy;"))),
        ["x = -7000000000000;", "x = 3000000000000;", "x = 7;"]
    );
    for (goal, best) in [
        ("maximize", 3_000_000_000_000),
        ("minimize", -7_000_000_000_000),
    ] {
        let output = solve(&[], &format!("{three} solve {goal} x;"));
        assert_eq!(
            (numbers(&output), output.ends_with("==========\n")),
            (vec![best], true)
        );
    }
    let cycle =
        "var int: x; var int: y; constraint int_lt(x,y); constraint int_lt(y,x); solve satisfy;";
    assert_eq!(solve(&[], cycle), "=====UNSATISFIABLE=====\n");
}

#[test]
fn a_list_that_widens_gives_each_solution_once() {
    let text = "var int: x :: output_var; var int: y; constraint int_lt(x,y); solve satisfy;";
    let output = solve(&["-n", "50"], text);
    let mut values = numbers(&output);
    values.sort_unstable();
    values.dedup();
    assert_eq!((values.len(), output.matches(SEPARATOR).count()), (50, 50));
    assert!(output.ends_with(SEPARATOR));
}

/// The numbers are fixed in a roundabout way, so that they keep their 64 bits.
fn holds_of_64_bits(predicate: &str, arguments: [i64; 3]) -> bool {
    let mut text = String::new();
    for (at, value) in arguments.iter().enumerate() {
        text += &format!(
            "var int: x{at}; var bool: a{at}; var bool: b{at};
            constraint int_eq_reif(x{at},{value},a{at}); constraint bool_eq_reif(a{at},b{at},b{at});"
        );
    }
    text += &format!("constraint {predicate}(x0,x1,x2); solve satisfy;");
    let scratch = Scratch::with(&[("in.fzn", &text)]);
    let answer = scratch
        .run("csp2cnf --no-presolve in.fzn | cadical -q -n")
        .stdout;
    assert!(answer.ends_with("SATISFIABLE\n"), "{text}");
    !answer.contains("UNSAT")
}

#[test]
fn products_and_quotients_of_64_bits_are_exact() {
    for (x, y) in [(-3, 1 << 61), (1 << 61, 3), (3_037_000_499, -3_037_000_499)] {
        assert!(holds_of_64_bits("int_times", [x, y, x * y]));
        assert!(holds_of_64_bits("int_div", [x * y, y, x]));
        assert!(!holds_of_64_bits("int_div", [x * y, y, x + 1]));
    }
    assert!(!holds_of_64_bits("int_times", [1 << 40, 1 << 40, 0]));
    assert!(!holds_of_64_bits("int_div", [i64::MAX, 1 << 40, 1 << 40]));
}

#[test]
fn minizinc_reads_the_least_integer() {
    let scratch = Scratch::with(&[("in.mzn", "var int: x; solve minimize x;")]);
    scratch.run("fzn-neotame --install .").success();
    assert_eq!(
        scratch.run(&format!("{MINIZINC} in.mzn")).success(),
        format!("x = {};\n{SEPARATOR}==========\n", i64::MIN)
    );
}

#[test]
fn reported_models_have_their_answers() {
    let scratch = Scratch::with(&[]);
    scratch.run("fzn-neotame --install .").success();
    for (file, answer) in [
        ("open-product.mzn", SEPARATOR),
        ("open-square-root.mzn", SEPARATOR),
        (
            "open-perimeter.mzn",
            "perimeter = 36\n----------\n==========\n",
        ),
        ("three-remainders.mzn", "x = 71234567;\n----------\n"),
        ("self-describing.mzn", "56 2 1\n----------\n"),
        ("grid-tours.mzn", SEPARATOR),
    ] {
        let line = format!("{MINIZINC} '{}'", golden("reported").join(file).display());
        let run = scratch.run(&line);
        assert_eq!(run.stderr, "", "{file}");
        assert!(run.stdout.ends_with(answer), "{file}: {}", run.stdout);
    }
}
