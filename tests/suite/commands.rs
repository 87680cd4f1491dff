//! What the commands have in common: input, usage, warnings, `--stats` and generated manuals.

use serde_json::Value;

use crate::support::command::run;
use crate::support::scratch::Scratch;

const COMMANDS: [&str; 6] = [
    "csp2asp",
    "csp2cnf",
    "csp2mip",
    "cspdecode",
    "cspsolve",
    "fzn-neotame",
];

const SUM: &str = "(int x 0 30)\n(int y 0 30)\n(bool b)\n(or b (< x 9))\n(= (+ (* 2 x) y) 31)\n";

#[test]
fn a_path_and_each_name_of_standard_input_give_the_same_bytes() {
    let scratch = Scratch::with(&[("in.csp", SUM)]);
    for command in ["csp2cnf", "csp2asp", "csp2asp --format aspif", "cspsolve"] {
        let expected = scratch.run(&format!("{command} in.csp")).success();
        assert!(!expected.is_empty());
        for line in [
            "{} < in.csp",
            "cat in.csp | {} -",
            "gzip < in.csp | {} /dev/stdin",
        ] {
            assert_eq!(
                scratch.run(&line.replace("{}", command)).success(),
                expected
            );
        }
    }
}

#[test]
fn an_unreadable_problem_is_named() {
    let scratch = Scratch::with(&[]);
    for command in COMMANDS {
        scratch.fails(&format!("{command} absent.csp"), &["absent.csp"]);
        scratch.fails(&format!("{command} tmp"), &["`tmp`", "directory"]);
    }
}

#[test]
fn bad_usage_has_status_2() {
    for line in [
        "csp2cnf --frobnicate",
        "csp2cnf --format aspif",
        "csp2cnf --max-output lots",
        "csp2cnf a.csp b.csp",
        "csp2cnf --map -",
        "csp2asp --format aspif -o - --map -",
        "csp2asp --format aspif --encoding dedicated",
        "csp2asp --map map.json",
        "csp2mip --encode sum=bdd",
        "csp2mip --models exact",
        "csp2asp --print-encoding dedicated in.csp",
        "cspdecode",
        "cspdecode - -",
        "cspsolve --all --solutions 2",
        "cspsolve --solutions 0",
        "cspsolve --timeout soon",
        "cspsolve -prolog",
        "cspsolve -ver",
        "cspsolve -ma",
        "cspsolve -o result.txt",
        "cspsolve -o pb_results",
        "cspsolve --gap 0.5",
        "cspsolve --gap=-1%",
        "cspsolve --gap 1 --all",
    ] {
        let run = Scratch::with(&[]).run(line);
        let spoiled = if line.starts_with("csp2mip") {
            crate::support::solver::MIP_FAILED
        } else if line.starts_with("csp2") {
            "error: translation failed\n"
        } else {
            ""
        };
        assert_eq!((run.status, &*run.stdout), (Some(2), spoiled), "{line}");
        assert!(run.stderr.starts_with("error: "), "{line}: {}", run.stderr);
    }
}

#[test]
fn each_command_describes_itself() {
    for name in COMMANDS {
        let printed = |arguments: &[&str]| run(name, arguments, "").success();
        assert!(printed(&["--help"]).contains("Examples:"));
        assert_eq!(
            printed(&["--version"]),
            format!("{name} {}\n", env!("CARGO_PKG_VERSION"))
        );
        let page = printed(&["--generate", "man"]);
        assert!(page.contains(&format!(".TH {name} 1")) && page.contains(r"max\-nesting"));
        for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
            assert!(printed(&["--generate", &format!("complete-{shell}")]).contains("max-nesting"));
        }
    }
}

#[test]
fn the_reference_has_every_flag() {
    let manual = [
        include_str!("../../docs/commands.md"),
        include_str!("../../docs/minizinc.md"),
        include_str!("../../docs/mip.md"),
        include_str!("../../docs/sugar.md"),
    ]
    .concat();
    for name in COMMANDS {
        let help = run(name, &["--help"], "").success();
        let flags = help
            .split_whitespace()
            .filter_map(|word| word.strip_prefix("--"));
        for flag in flags.map(|flag| flag.trim_end_matches(['.', ','])) {
            let described = manual.contains(&format!("-{flag}")) || flag.contains('=');
            assert!(described, "{name} --{flag}");
        }
    }
}

#[test]
fn an_encoding_follows_the_facts_and_prints_alone() {
    let facts = run("csp2asp", &[], SUM).success();
    for name in ["dedicated", "sat-inspired"] {
        let alone = run("csp2asp", &["--print-encoding", name], "(").success();
        assert!(alone.contains("#show"));
        assert_eq!(
            run("csp2asp", &["--encoding", name], SUM).success(),
            facts.clone() + &alone
        );
    }
}

#[test]
fn plain_cnf_leaves_out_an_objective_and_refuses_soft_constraints() {
    for goal in ["(objective minimize x)", "(weighted 2 (= x 1))"] {
        let problem = format!("(int x 1 3)\n{goal}");
        let plain = run("csp2cnf", &[], &problem);
        assert!(plain.stderr.contains("--format wcnf") && plain.stderr.contains(":2:"));
        if goal.contains("weighted") {
            assert!(plain.failure().contains("cannot hold soft constraints"));
        } else {
            assert!(plain.success().contains("p cnf"));
        }
        assert_eq!(run("csp2cnf", &["--format", "wcnf"], &problem).stderr, "");
        assert_eq!(run("cspsolve", &["--all"], &problem).stderr, "");
    }
}

#[test]
fn a_contradiction_gets_a_warning_at_its_line() {
    for name in ["csp2cnf", "csp2asp", "cspsolve"] {
        let run = run(name, &[], "(int x 1 3)\n(> x 1)\n(> x 7)\n(< x 9)");
        assert_eq!(run.status, Some(0));
        assert!(
            run.stderr
                .starts_with("warning: the problem is unsatisfiable")
        );
        assert!(run.stderr.contains("<stdin>:3:1"), "{}", run.stderr);
    }
}

#[test]
fn max_csp_refuses_an_objective() {
    let message = run(
        "csp2cnf",
        &["--max-csp"],
        "(int x 1 3)\n(objective minimize x)",
    )
    .failure();
    assert!(message.contains("--max-csp") && message.contains(":2:"));
}

#[test]
fn stats_have_the_true_sizes_and_the_costliest_line() {
    for (name, format) in [
        ("csp2cnf", "cnf"),
        ("csp2asp", "aspif"),
        ("csp2asp", "facts"),
    ] {
        let run = run(name, &["--stats", "--no-presolve", "--format", format], SUM);
        let stats: Value = serde_json::from_str(&run.stderr).unwrap();
        assert_eq!(stats["output"]["bytes"], run.stdout.len());
        assert_eq!(stats["input"]["variables"], 3);
        assert!(stats["seconds"]["encode"].is_f64());
        let lines = stats["costliest_lines"].as_array().unwrap();
        assert!(lines.iter().any(|entry| entry["line"] == 5), "{stats}");
        assert!(lines.is_sorted_by(|a, b| a["literals"].as_u64() >= b["literals"].as_u64()));
        if format == "cnf" {
            let (variables, clauses) = (&stats["output"]["variables"], &stats["output"]["clauses"]);
            assert!(
                run.stdout
                    .contains(&format!("p cnf {variables} {clauses}\n"))
            );
        }
    }
}

#[test]
fn max_output_counts_every_byte() {
    for line in [
        "csp2cnf",
        "csp2asp --format lparse",
        "csp2asp --encoding dedicated",
    ] {
        let scratch = Scratch::with(&[("in.csp", SUM)]);
        let whole = scratch.run(&format!("{line} in.csp")).success();
        let limited = |bytes: &str| format!("{line} --max-output {bytes} in.csp");
        scratch.fails(
            &limited(&(whole.len() - 1).to_string()),
            &["--max-output", "in.csp:"],
        );
        let exactly = limited(&whole.len().to_string());
        assert_eq!(scratch.run(&exactly).success(), whole);
        assert_eq!(scratch.run(&limited("1M")).success(), whole);
    }
}

#[test]
fn the_output_limit_counts_the_names_that_are_shown() {
    let problem = format!("(int {} 0 5000)", "x".repeat(20_000));
    let scratch = Scratch::with(&[("in.csp", &problem)]);
    scratch.fails(
        "csp2asp --format aspif --max-output 90M in.csp",
        &["--max-output", "in.csp:"],
    );
}

#[test]
fn a_deep_sum_is_solved_whatever_the_shells_stack() {
    let problem = format!(
        "(int x 0 3) (= {}x{} 9002)",
        "(+ 1 ".repeat(9000),
        ")".repeat(9000)
    );
    let scratch = Scratch::with(&[("in.csp", &problem)]);
    let answer = scratch.run("ulimit -s 512; cspsolve in.csp").success();
    assert_eq!(answer, "s SATISFIABLE\na x\t2\na\n");
    scratch.fails("cspsolve --max-nesting 100 in.csp", &["--max-nesting"]);
}
