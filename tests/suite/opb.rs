//! The pseudo-Boolean format: its syntax, its sums, and the answers to it.

use crate::support::command::run;
use crate::support::scratch::Scratch;

const KNAPSACK: &str = "(int a 0 1) (int b 0 1) (int c 0 1) (int d 0 1) (int n 0 1000)
    (<= (+ (* 31 a) (* 47 b) (* 59 c) (* 23 d)) 107) (= n (+ (* 5 a) (* 8 b) (* 9 c) (* 2 d)))
    (objective maximize n)";

/// The terms of a line that follows the competition's grammar, as weights and variables.
fn terms(words: &[&str]) -> Vec<(i64, u32)> {
    let term = |pair: &[&str]| {
        (
            pair[0].parse().unwrap(),
            pair[1].strip_prefix('x').unwrap().parse().unwrap(),
        )
    };
    Vec::from_iter(words.chunks(2).map(term))
}

#[test]
fn the_header_is_exact_and_each_line_is_linear() {
    for problem in [
        KNAPSACK,
        "(= 1 1)",
        "(int x 1 2) (> x 2)",
        "(int x 1 1) (objective minimize x)",
    ] {
        let opb = run("csp2cnf", &["--format", "opb"], problem).success();
        let (mut last, mut count, mut greatest) = (0, 0, 0);
        for line in opb.lines().skip(1) {
            let terms = match Vec::from_iter(line.split(' '))[..] {
                ["min:", ref words @ .., ";"] => terms(words),
                [ref words @ .., ">=" | "=", bound, ";"] if bound.parse::<i64>().is_ok() => {
                    count += 1;
                    terms(words)
                }
                _ => panic!("{line}"),
            };
            let numbers = line.split(' ').filter_map(|word| word.parse::<i64>().ok());
            greatest = greatest.max(numbers.map(i64::unsigned_abs).sum::<u64>());
            last = last.max(terms.iter().map(|term| term.1).max().expect(line));
        }
        let (equations, bits) = (opb.matches(" = ").count(), greatest.ilog2() + 1);
        let header = format!(
            "* #variable= {last} #constraint= {count} * #equal= {equations} intsize= {bits}"
        );
        assert_eq!(opb.lines().next(), Some(&*header));
        let exact = run("csp2cnf", &["--format", "opb-2024"], problem).success();
        assert_eq!(exact, opb.replacen(" * #equal", " #equal", 1));
    }
}

#[test]
fn a_sum_stays_one_constraint() {
    let opb = run("csp2cnf", &["--format", "opb"], KNAPSACK).success();
    assert!(
        opb.contains("\n-23 x1 -31 x2 -47 x3 -59 x4 >= -107 ;\n"),
        "{opb}"
    );
}

#[test]
fn answers_are_read_in_each_layout() {
    let scratch = Scratch::with(&[("in.csp", KNAPSACK)]);
    scratch
        .run("csp2cnf --format opb in.csp --map map -o in.opb")
        .success();
    for answer in [
        "clasp in.opb",
        "clasp --outf=2 in.opb",
        "clasp in.opb | sed '/^v/ s/ -x/\\nv -x/g'",
    ] {
        for flags in ["--format opb", "--map map"] {
            let line = format!("{answer} | cspdecode {flags} in.csp");
            assert!(
                scratch
                    .run(&line)
                    .success()
                    .ends_with("a n\t17\na\ns OPTIMUM FOUND\n"),
                "{line}"
            );
        }
    }
    scratch.fails("clasp in.opb | cspdecode in.csp", &["--format opb"]);
}
