//! Each solution is printed once, and a list that may lack some says so.

use crate::support::scratch::Scratch;

/// Its formula has several models for some solutions.
const LOOSE: &str = "(int x 1 3) (int y 1 3) (int z 1 3)
    (or (and (< x y) (< y z)) (and (<= x 2) (<= y z)) (and (> z x) (> z y)))";

#[test]
fn a_solution_with_several_models_is_printed_once() {
    let scratch = Scratch::with(&[("p.csp", LOOSE)]);
    let count = crate::support::oracle::solutions(LOOSE).len();
    let models = scratch.run("csp2cnf p.csp | clasp 0 | tee answer").stdout;
    assert!(models.matches("Answer:").count() > count);
    let printed = scratch.run("cspdecode p.csp answer").success();
    assert_eq!(printed.matches("a x\t").count(), count);
    assert!(printed.ends_with("\na\n"));
    let printed = scratch
        .run("cspdecode --output competition p.csp answer")
        .success();
    assert!(printed.ends_with(&format!("d FOUND SOLUTIONS {count}\n")));
    let printed = scratch.run("cspdecode --show x p.csp answer").success();
    assert_eq!(printed.matches("a x\t").count(), 2);
}

#[test]
fn every_style_tells_of_an_enumeration_that_was_cut_short() {
    let scratch = Scratch::with(&[("in.csp", "(int x 1 9)")]);
    scratch.script(
        "weary",
        "test -e once && exec echo c UNKNOWN; touch once; exec cadical \"$1\"",
    );
    scratch.script(
        "dying",
        "test -e once && kill -KILL $$; touch once; exec cadical \"$1\"",
    );
    for (style, end) in [
        ("sugar", "\nc INCOMPLETE\n"),
        ("json", ",\"complete\":false}\n"),
        ("xcsp3", "\n<!-- INCOMPLETE -->\n"),
        ("competition", "\nc INCOMPLETE\n"),
        ("flatzinc", "\n% INCOMPLETE\n"),
    ] {
        for (line, is_cut) in [
            (
                "csp2asp --format aspif in.csp | clasp 3 | cspdecode in.csp",
                true,
            ),
            (
                "csp2asp --format aspif in.csp | clasp 0 | cspdecode in.csp",
                false,
            ),
            ("cspsolve --all --solver ./weary in.csp", true),
            ("cspsolve --all --solver ./dying in.csp", true),
            ("cspsolve --all in.csp", false),
        ] {
            let printed = scratch
                .run(&format!("rm -f once; {line} --output {style}"))
                .stdout;
            assert_eq!(printed.ends_with(end), is_cut, "{line}: {printed}");
        }
    }
}

#[test]
fn the_solvers_count_is_compared_with_the_models_read() {
    let scratch = Scratch::with(&[("in.csp", "(int x 1 9)")]);
    for translator in ["csp2asp --format aspif", "csp2cnf --models exact"] {
        for (flags, is_complete) in [
            ("--outf=1 --quiet=0", true),
            ("--outf=2", true),
            ("--outf=1 --quiet=1", false),
            ("--outf=2 --quiet=1", false),
            ("--quiet=1", false),
        ] {
            let line =
                format!("{translator} in.csp | clasp {flags} 0 | cspdecode --models exact in.csp");
            let printed = scratch.run(&line).success();
            assert_eq!(printed.matches("a x\t").count() == 9, is_complete, "{line}");
            assert_eq!(printed.ends_with("c INCOMPLETE\n"), !is_complete, "{line}");
        }
    }
}

#[test]
fn a_cell_that_occurs_nowhere_is_a_hole() {
    let problem = "<instance format='XCSP3' type='CSP'>
        <variables>
          <array id='x' size='[2][5]'> 0..3 </array> <array id='y' size='[2][5]' as='x'/>
          <var id='lone'> 0 1 </var>
        </variables>
        <constraints>
          <allDifferent> x[0][1..3] x[1][0] </allDifferent> <intension> eq(y[1][4],2) </intension>
        </constraints></instance>";
    let scratch = Scratch::with(&[("in.xml", problem)]);
    let printed = scratch
        .run("cspsolve --all --output competition in.xml")
        .success();
    assert!(printed.ends_with("d FOUND SOLUTIONS 48\n"), "{printed}");
    assert!(printed.contains("<values> * 0 1 2 * 3 * * * * * * * * * * * * * 2 0 </values>"));
    let printed = scratch
        .run("csp2asp --format aspif in.xml | clasp 0")
        .stdout;
    assert_eq!(printed.matches("Answer:").count(), 48);
    let line = "cspsolve in.xml | sed 's/^a lone/a x[0][0] 3\\n&/' | cspdecode --check - in.xml";
    scratch.run(line).success();
}
