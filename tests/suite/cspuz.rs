//! cspuz's extended protocol: the `#` line, and graph constraints on larger graphs.

use crate::support::command::{SOLVERS, random_count, run, solve_to_json};
use crate::support::generate::{self, Goal};
use crate::support::oracle;
use crate::support::scratch::Scratch;

#[test]
fn the_backbone_is_that_of_brute_force() {
    for seed in 0..random_count(45) {
        let text = generate::problem(seed, Goal::Satisfy);
        let solutions = oracle::solutions(&text);
        let mut keys = Vec::from_iter(solutions.first().into_iter().flatten());
        keys.truncate(keys.len().saturating_sub(seed as usize % 2));
        let shared = keys
            .iter()
            .filter(|(name, value)| solutions.iter().all(|other| other[*name] == **value));
        let lines = String::from_iter(shared.map(|(name, value)| format!("{name} {value}\n")));
        let expected = format!(
            "{}sat\n{lines}",
            if solutions.is_empty() { "un" } else { "" }
        );
        let line = Vec::from_iter(keys.iter().map(|key| &**key.0)).join(" ");
        let answer = run(
            "cspsolve",
            SOLVERS[seed as usize % 3],
            format!("{text}#{line}"),
        )
        .success();
        assert_eq!(answer, expected, "seed {seed}\n{text}");
    }
}

#[test]
fn the_line_may_be_empty_and_name_a_total() {
    let problem = "(int x 0 5) (int y 0 5) (int z 0 5) (int t 0 15) (= t (+ x y z)) (bool b)";
    for (rest, answer) in [
        ("\n#", "sat\n"),
        (" b\r\n# t b\r\n\r\n", "sat\nb true\n"),
        (
            " (= (+ x y) 7) (= (* z z) 4)\n#x y z t b",
            "sat\nz 2\nt 9\n",
        ),
        ("\n#x y z t b", "sat\n"),
        (
            " (= (* 2 (max x y)) (+ x y z)) (= (+ x y z (max x y)) 9)\n#x y z t b",
            "sat\nt 6\n",
        ),
        (" (> t 15)\n#t\n", "unsat\n"),
    ] {
        assert_eq!(
            run("cspsolve", &["/dev/stdin"], format!("{problem}{rest}")).success(),
            answer
        );
    }
}

#[test]
fn neither_a_failure_nor_a_time_out_passes_for_an_answer() {
    let scratch = Scratch::with(&[("in", "(int x 0 9)\n#x"), ("bad", "(int x 0 9)\n#x unsat")]);
    scratch.script("weary", "echo s UNKNOWN");
    for line in ["cspsolve bad", "cspsolve --solver ./weary in"] {
        let answer = scratch.run(line).stdout;
        assert!(
            answer.starts_with("c ERROR")
                && answer.ends_with("\ns UNKNOWN\n")
                && !answer.contains("unsat")
        );
    }
    let run = scratch.run("cspsolve --output json in");
    assert!(run.stderr.contains("ignored") && run.stdout.contains("SATISFIABLE"));
}

/// The edges of a grid, as cspuz writes them.
fn grid(rows: usize, columns: usize) -> Vec<String> {
    let across = (0..rows * columns)
        .filter(|cell| (cell + 1) % columns > 0)
        .map(|cell| (cell, cell + 1));
    let down = (columns..rows * columns).map(|cell| (cell - columns, cell));
    across
        .chain(down)
        .map(|(a, b)| format!(" {a} {b}"))
        .collect()
}

/// The declarations of so many Booleans, and their names.
fn booleans(count: usize) -> (String, String) {
    let each = |spell: fn(usize) -> String| String::from_iter((0..count).map(spell));
    (each(|i| format!("(bool b{i})")), each(|i| format!(" b{i}")))
}

fn count(flags: &[&str], problem: &str) -> usize {
    let answer = solve_to_json(&[&["--all", "--solver", "clasp"], flags].concat(), problem);
    answer["solutions"].as_array().unwrap().len()
}

#[test]
fn a_grid_has_its_known_numbers_of_shapes() {
    let ((declared, cells), edges) = (booleans(9), grid(3, 3).concat());
    let connected = format!("(graph-active-vertices-connected 9 12{cells}{edges})");
    assert_eq!(count(&[], &format!("{declared}{connected}")), 218 + 1);
    assert_eq!(
        count(&[], &format!("{declared}(not {connected})")),
        512 - 219
    );
    let (declared, borders) = booleans(12);
    for (size, divisions) in [(" *", 1434), (" 3", 10), (" 9", 1), (" 2", 0)] {
        let sizes = size.repeat(9);
        assert_eq!(
            count(
                &[],
                &format!("{declared}(graph-division 9 12{sizes}{edges}{borders})")
            ),
            divisions
        );
    }
}

#[test]
fn a_region_of_limited_size_keeps_every_shape() {
    let (rows, columns) = (2, 4);
    let (cells, edges) = (rows * columns, grid(rows, columns));
    let is_connected = |set: usize| {
        let mut reached = set & set.wrapping_neg();
        for _ in 0..cells {
            let sideways = (reached << 1) & 0b1110_1110 | (reached >> 1) & 0b0111_0111;
            reached |= set & (sideways | reached << columns | reached >> columns);
        }
        reached == set
    };
    for seed in 0..random_count(40) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (outside, bound) = (rng.bool(), rng.i32(0..6));
        let weights = Vec::from_iter(
            (0..cells).map(|_| [1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 0, -1][rng.usize(..12)]),
        );
        let (roots, relation) = (
            [rng.usize(..cells), rng.usize(..cells)],
            ["<=", "=", ">="][rng.usize(..3)],
        );
        let (roots, mut text, mut sum) = (&roots[..rng.usize(1..=2)], String::new(), String::new());
        for (i, weight) in weights.iter().enumerate() {
            let (test, values) = if outside { ("!=", "1 2") } else { ("=", "0 1") };
            text += &format!("(int x{i} {values}) (iff b{i} ({test} x{i} 1))\n");
            sum += &format!(" (if ({test} x{i} 1) {weight} 0)");
        }
        let (declared, flags) = booleans(cells);
        text = format!(
            "{declared}{text}({relation} (+{sum}) {bound}) (graph-active-vertices-connected {cells} {}{flags}{})",
            edges.len(),
            edges.concat()
        );
        text.extend(roots.iter().map(|root| format!("(or b{root})")));
        let holds = |&set: &usize| {
            let total: i32 = (0..cells)
                .filter(|i| set >> i & 1 == 1)
                .map(|i| weights[i])
                .sum();
            let compares = match relation {
                "<=" => total <= bound,
                "=" => total == bound,
                _ => total >= bound,
            };
            compares && is_connected(set) && roots.iter().all(|root| set >> root & 1 == 1)
        };
        assert_eq!(
            count(&[], &text),
            (0..1 << cells).filter(holds).count(),
            "{text}"
        );
    }
}

#[test]
fn distances_serve_where_elimination_is_too_large() {
    // A clique that is always active, and a grid that touches it at one corner.
    let clique = (9..33).flat_map(|a| (9..a).map(move |b| format!(" {a} {b}")));
    let edges = Vec::from_iter(grid(3, 3).into_iter().chain(clique).chain([" 0 9".into()]));
    let ((declared, cells), always) = (booleans(9), " true".repeat(24));
    let problem = format!(
        "{declared}(graph-active-vertices-connected 33 {}{cells}{always}{})",
        edges.len(),
        edges.concat()
    );
    let by_elimination = count(&[], &problem);
    assert!(by_elimination > 100 && by_elimination < 219);
    assert_eq!(
        count(&["--max-expansion", "1500"], &problem),
        by_elimination
    );
}

#[test]
fn a_wrong_graph_is_refused() {
    for (arguments, said) in [
        ("", "at least 2"),
        ("2 1 true true 0", "takes 6 arguments, but has 5"),
        ("2 1 true true 0 2", "one of the 2 vertices"),
        ("-1 0", "a number of vertices"),
        ("9223372036854775807 9223372036854775807", "arguments"),
    ] {
        let message = run(
            "csp2cnf",
            &[],
            format!("(graph-active-vertices-connected {arguments})"),
        )
        .failure();
        assert!(message.contains(said), "{message}");
    }
}
