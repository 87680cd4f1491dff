//! What the first-order encodings ground to, their switches, and how they meet faulty facts.

use std::collections::BTreeSet;

use neotame::Encoding;

use crate::support::{command, solver};

const BOTH: [Encoding; 2] = [Encoding::Dedicated, Encoding::SatInspired];

fn paper_facts() -> String {
    std::fs::read_to_string(command::golden("facts/paper-example.lp")).unwrap()
}

fn ground(facts: &str, encoding: Encoding, flags: &[&str]) -> BTreeSet<String> {
    let run = solver::run(
        "gringo",
        &[&["--text"], flags].concat(),
        [facts, encoding.text()].concat(),
    );
    assert_eq!(run.stderr, "");
    run.success().lines().map(str::to_owned).collect()
}

fn solve(facts: &str, encoding: Encoding, flags: &[&str]) -> String {
    let program = [facts, encoding.text()].concat();
    solver::potassco("clingo", &[&["0"], flags].concat(), program.as_bytes()).unwrap()
}

fn starting<'a>(lines: &'a BTreeSet<String>, start: &str) -> Vec<&'a str> {
    lines
        .iter()
        .filter_map(|line| line.strip_prefix(start))
        .collect()
}

#[test]
fn the_analysis_of_the_papers_example() {
    let lines = ground(&paper_facts(), Encoding::Dedicated, &[]);
    let subsum = "op(add,op(mul,4,x),op(mul,-3,y))";
    let whole = format!("op(add,{subsum},op(mul,1,z))");
    let args = "arg(x,arg(y,arg(z,nil)))";
    let expected: [(String, &[&str]); 11] = [
        (
            format!("nt_look({subsum},"),
            &["4,-6,-2).", "4,-9,-3).", "8,-9,-1)."],
        ),
        (
            format!("nt_look({whole},"),
            &["-1,1,0).", "-2,2,0).", "-3,3,0)."],
        ),
        (format!("nt_order({subsum},"), &["-1,-2).", "-2,-3)."]),
        (format!("nt_bound({whole},"), &["12)."]),
        ("nt_order(op(mul,4,x),".into(), &["8,4)."]),
        ("nt_order(x,".into(), &["2,1).", "3,2)."]),
        ("nt_look(op(mul,-3,y),".into(), &["2,-1).", "3,-1)."]),
        (format!("nt_difind({args},"), &["x,1).", "y,2).", "z,3)."]),
        (format!("nt_difmax({args},"), &["3,1).", "3,2).", "3,3)."]),
        (format!("nt_difall({args}"), &[")."]),
        ("nt_relind(r,arg(x,arg(y,nil)),".into(), &["x,1).", "y,2)."]),
    ];
    for (start, rests) in expected {
        assert_eq!(starting(&lines, &start), rests, "{start}");
    }
}

#[test]
fn a_shared_prefix_has_the_thresholds_of_all_its_inequalities() {
    let subsum = "op(add,op(mul,4,x),op(mul,-3,y))";
    let facts = format!("{}constraint(9,op(le,{subsum},5)).", paper_facts());
    let lines = ground(&facts, Encoding::Dedicated, &[]);
    assert_eq!(
        starting(&lines, &format!("nt_order({subsum},")),
        ["-1,-2).", "-2,-3).", "5,-1)."]
    );
}

#[test]
fn inequalities_of_one_shape_are_analysed_once() {
    let windows = |copies: usize| {
        let facts = format!(
            "var(int,(x(I);y(I)),range(1,3)) :- I = 1..{copies}.
             constraint(I,op(le,op(add,op(mul,2,x(I)),op(mul,3,y(I))),9)) :- I = 1..{copies}."
        );
        starting(&ground(&facts, Encoding::Dedicated, &[]), "nt_pair(").len()
    };
    assert_eq!((windows(1), windows(20)), (6, 6));
}

#[test]
fn only_the_dedicated_encoding_grounds_leq_and_seen() {
    for encoding in BOTH {
        let lines = ground(&paper_facts(), encoding, &[]);
        for predicate in ["nt_leq(", "nt_seen("] {
            let grounded = lines.iter().any(|line| line.contains(predicate));
            assert_eq!(grounded, encoding == Encoding::Dedicated, "{predicate}");
        }
    }
}

#[test]
fn each_switch_changes_the_ground_program() {
    let facts = paper_facts() + "var(int,free,range(1,9)).";
    let settings: [&[&str]; 7] = [
        &["-cnt_pigeons=none"],
        &["-cnt_pigeons=counters"],
        &["-cnt_pigeons=aggregates"],
        &["-cnt_drop=1"],
        &["-cnt_chain=0"],
        &["-cnt_subsums=0"],
        &["-cnt_subsums=0", "-cnt_short=0"],
    ];
    let programs = BTreeSet::from(settings.map(|flags| ground(&facts, Encoding::Dedicated, flags)));
    assert_eq!(programs.len(), settings.len());
}

#[test]
fn dropping_leaves_one_value_for_each_case() {
    let facts = "var(int,(x;y),range(1,100)). constraint(1,op(ne,op(mul,1,x),50)).";
    let lines = ground(facts, Encoding::Dedicated, &["-cnt_drop=1"]);
    assert_eq!(
        starting(&lines, "nt_look("),
        ["x,1).", "x,50).", "x,51).", "y,1)."]
    );
}

#[test]
fn pigeon_hole_constraints_refute_without_search() {
    let names = Vec::from_iter((0..20).map(|i| format!("x{i}")));
    let declarations = String::from_iter(names.iter().map(|name| format!("(int {name} 1 19)")));
    let problem = format!("{declarations}(alldifferent {})", names.join(" "));
    let facts = command::run("csp2asp", &["--no-presolve"], problem).success();
    for setting in ["-cnt_pigeons=counters", "-cnt_pigeons=aggregates"] {
        let output = solve(&facts, Encoding::Dedicated, &[setting, "--solve-limit=10"]);
        assert!(output.contains("UNSATISFIABLE"), "{output}");
    }
}

#[test]
fn a_fixed_objective_is_still_optimised() {
    for encoding in BOTH {
        for (sense, value, cost) in [("minimize", 0, 0), ("maximize", 0, 0), ("maximize", 4, -4)] {
            let facts = format!("var(int,x,range({value},{value})). objective({sense},x).");
            let output = solve(&facts, encoding, &[]);
            assert!(
                output.contains(&format!("Optimization: {cost}\nOPTIMUM FOUND")),
                "{output}"
            );
        }
    }
}

#[test]
fn numbers_at_the_ends_of_the_range_do_not_wrap_around() {
    let facts =
        "var(int,x,range(-2147483645,-2147483644)). var(int,x,range(2147483644,2147483645)).
                 constraint(1,op(ne,op(mul,-1,x),2147483645)).
                 constraint(2,op(neg,op(ge,op(mul,1,x),2147483645))).";
    for encoding in BOTH {
        let found = solver::answer_sets(&solve(facts, encoding, &[])).unwrap();
        let values = BTreeSet::from_iter(found.iter().map(|solution| &*solution["x"]));
        assert_eq!(values, BTreeSet::from(["-2147483644", "2147483644"]));
    }
}

#[test]
fn a_faulty_fact_gives_one_answer_set_of_errors() {
    let sound = "var(int,x,range(1,3)). var(bool,p). constraint(0,nt_false). objective(minimize,x).
                 rel(r,2,1,supports). tuple(r,1,1,1). tuple(r,1,2,1).\n";
    let faults = std::fs::read_to_string(command::golden("facts/faulty.lp")).unwrap();
    let mut report = String::new();
    for fault in faults.lines() {
        let [dedicated, sat_inspired] = BOTH.map(|encoding| {
            let output = solve(&[sound, fault].concat(), encoding, &["--verbose=0"]);
            let atoms = output.strip_suffix("\nSATISFIABLE\n").expect(fault);
            assert!(!atoms.contains('\n'), "{fault}: {output}");
            BTreeSet::from_iter(atoms.split(' ').map(str::to_owned))
        });
        assert_eq!(dedicated, sat_inspired);
        assert!(
            dedicated.iter().all(|atom| atom.starts_with("error(")),
            "{fault}"
        );
        report += &format!(
            "{fault}\n    {}\n",
            Vec::from_iter(dedicated).join("\n    ")
        );
    }
    insta::with_settings!({snapshot_path => "../../golden/facts", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!("faulty", report);
    });
}

#[test]
fn a_misspelt_switch_is_an_error() {
    let output = solve(
        &paper_facts(),
        Encoding::Dedicated,
        &["-cnt_pigeons=counter", "--verbose=0"],
    );
    assert_eq!(output, "error(malformed,pigeons(counter))\nSATISFIABLE\n");
}

#[test]
fn cspdecode_reports_a_faulty_fact() {
    let answer = solve("var(int,x;y;z,range(1,3)).", Encoding::Dedicated, &[]);
    let problem = command::golden("facts/paper-example.csp");
    let message = command::run("cspdecode", &[problem.to_str().unwrap()], answer).failure();
    assert!(message.contains("error(arity,var(y))"), "{message}");
}
