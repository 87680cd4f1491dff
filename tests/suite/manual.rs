//! The README and the docs: each command runs as typed, and prints what the page shows.
//!
//! A `console` block has commands after `$ `, each followed by its output. An `sh` block is
//! a script.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::scratch::Scratch;

/// Commands that start so would change the machine or run this test again, or they need cspuz or
/// a peer. `.ci/run` runs the installations.
const NOT_RUN: [&str; 6] = [
    "cargo ",
    "pip ",
    "python -m cspuz.",
    "scripts/",
    "NEOTAME_RANDOM_COUNT=",
    "PUMPKIN_MSC=",
];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages() -> Vec<PathBuf> {
    let files = fs::read_dir(root().join("docs")).unwrap();
    let files = files.map(|entry| entry.unwrap().path());
    let docs = files.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    docs.chain([root().join("README.md")]).collect()
}

/// Each script, with its output if the page shows it.
fn scripts(page: &str) -> Vec<(String, Option<&str>)> {
    let is_run = |line: &&str| !NOT_RUN.iter().any(|start| line.starts_with(start));
    let blocks = page.split("```").skip(1).step_by(2);
    let of_block = |block| match str::split_once(block, '\n').unwrap() {
        ("sh", body) => vec![(Vec::from_iter(body.lines().filter(is_run)).join("\n"), None)],
        ("console", body) => {
            let exchanges = body.strip_prefix("$ ").unwrap().split("\n$ ");
            let pairs = exchanges.map(|text| text.split_once('\n').unwrap_or((text, "")));
            pairs
                .map(|(line, output)| (line.into(), Some(output)))
                .collect()
        }
        ("json" | "lisp" | "prolog" | "python" | "rust" | "text" | "xml", _) => Vec::new(),
        (kind, _) => panic!("a `{kind}` block would go untested"),
    };
    blocks.flat_map(of_block).collect()
}

/// Gives the number of scripts.
fn follow(page: &Path) -> usize {
    // Solvers exit with 10 and 30 on finding a solution.
    const START: &str = "exec 2>&1; set -o pipefail; export HOME=$PWD
        trap 'case $? in 10 | 30) ;; *) exit 1 ;; esac' ERR";
    let scratch = Scratch::with(&[]);
    std::os::unix::fs::symlink(root().join("examples"), scratch.path("examples")).unwrap();
    let page = fs::read_to_string(page).unwrap();
    let scripts = scripts(&page);
    for (script, shown) in &scripts {
        let run = scratch.run(&format!("{START}\n{script}\nexit 0"));
        match shown {
            Some(shown) => assert_eq!(run.stdout.trim_end(), shown.trim_end(), "{script}"),
            None => assert!(!run.stdout.contains("error:"), "{script}\n{}", run.stdout),
        }
        let is_mistake =
            shown.is_some_and(|shown| shown.lines().any(|line| line.starts_with("error")));
        assert_eq!(
            run.status,
            Some(is_mistake.into()),
            "{script}\n{}",
            run.stdout
        );
    }
    scripts.len()
}

#[test]
fn every_page_runs_as_typed() {
    assert!(pages().iter().map(|page| follow(page)).sum::<usize>() >= 40);
}

#[test]
fn every_link_leads_to_a_file() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let targets = prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        let is_broken = |target: &&str| {
            !target.is_empty() && !target.contains("://") && !page.with_file_name(target).exists()
        };
        broken.extend(
            targets
                .filter(is_broken)
                .map(|target| format!("{page:?}: {target}")),
        );
    }
    assert_eq!(broken, [""; 0]);
}

#[test]
fn the_sudoku_has_one_solution() {
    let answer =
        crate::support::command::run("cspsolve", &["--all", "examples/sudoku.csp"], "").success();
    assert_eq!(answer.lines().count(), 1 + 81 + 1);
}

#[test]
fn the_page_on_pycsp3_shows_a_model_that_runs() {
    let path = root().join("examples/knapsack.py");
    let (page, model) = (
        root().join("docs/clients.md"),
        fs::read_to_string(&path).unwrap(),
    );
    let (page, (_, code)) = (
        fs::read_to_string(page).unwrap(),
        model.split_once("\n\n").unwrap(),
    );
    let scratch = Scratch::with(&[("knapsack.py", &model)]);
    let output = scratch.run("python3 knapsack.py").success();
    assert!(
        page.contains(code) && output.contains("OPTIMUM 31 ["),
        "{output}"
    );
}
