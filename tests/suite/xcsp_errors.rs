//! What the XCSP readers say about bad input, and that no input makes them panic.

use std::fs;
use std::path::Path;

use neotame::{Format, Problem, ReadOptions};

fn messages(name: &str, text: &str, options: &ReadOptions) -> String {
    match Problem::read(name, text.as_bytes(), options) {
        Ok(problem) => problem.warnings().join("\n\n"),
        Err(error) => error.to_string(),
    }
}

/// The inputs in `golden/xcsp`, by name.
fn inputs() -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("golden/xcsp");
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|ending| ending == "xml"));
    let read = |path: std::path::PathBuf| {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        (name, fs::read_to_string(path).unwrap())
    };
    let mut inputs: Vec<_> = paths.map(read).collect();
    inputs.sort();
    assert!(!inputs.is_empty());
    inputs
}

#[test]
fn messages_are_as_recorded() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../golden/xcsp");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for (name, text) in inputs() {
        let shown = messages(&format!("{name}.xml"), &text, &ReadOptions::default());
        settings.bind(|| insta::assert_snapshot!(name, shown));
    }
}

#[test]
fn a_file_cut_off_anywhere_is_an_error_with_a_place() {
    for (name, text) in inputs()
        .iter()
        .filter(|input| input.0.ends_with("warnings"))
    {
        for end in (1..text.trim_end().len()).filter(|&end| text.is_char_boundary(end)) {
            let shown = messages("cut", &text[..end], &ReadOptions::default());
            assert!(
                shown.starts_with("error") && shown.contains("cut:"),
                "{name} at {end}: {shown}"
            );
        }
    }
}

#[test]
fn damaged_files_are_read_or_refused_with_a_place() {
    const PIECES: &str =
        "< > / & \" ' ( ) [ ] { } , | : % %0 %... * x .. - 0 é \u{a0} 9223372036854775807 <nil/>";
    let pieces: Vec<_> = PIECES.split(' ').chain(["", " "]).collect();
    let mut options = ReadOptions::default();
    (options.limits.max_expansion, options.limits.max_nesting) = (10_000, 100);
    let mut random = fastrand::Rng::with_seed(1);
    for (_, text) in inputs() {
        for _ in 0..150 {
            let start = random.usize(1..text.len() - 4);
            let end = start + random.usize(..4);
            let (Some(head), Some(tail)) = (text.get(..start), text.get(end..)) else {
                continue;
            };
            let damaged = [head, pieces[random.usize(..pieces.len())], tail].concat();
            if let Err(error) = Problem::read("damaged", damaged.as_bytes(), &options) {
                assert!(error.to_string().contains("damaged:"), "{error}\n{damaged}");
            }
        }
    }
}

#[test]
fn limits_are_met_before_memory_is_spent() {
    let nested = |open: &str, inner: &str, close: &str| {
        [&open.repeat(100_000), inner, &close.repeat(100_000)].concat()
    };
    let x = "<array id='x' size='[9000]'>0..9000</array>";
    let deep = format!("<intension>{}</intension>", nested("not(", "x[0]", ")"));
    let cases = [
        (
            "<array id='x' size='[4000000000][4000000000][9]'>0 1</array>",
            "",
            "expansion",
        ),
        (x, "<allEqual>0x1000000000</allEqual>", "expansion"),
        (
            x,
            "<allEqual>0..9223372036854775807</allEqual>",
            "expansion",
        ),
        (x, "<channel>x[]</channel>", "expansion"),
        (x, "<precedence>x[]</precedence>", "expansion"),
        (
            x,
            "<slide circular='true'><list collect='1000000000'>x[]</list><allEqual>%...</allEqual></slide>",
            "expansion",
        ),
        (x, &deep, "nesting"),
        (x, &nested("<block>", "", "</block>"), "nesting"),
    ];
    for (variables, constraints, flag) in cases {
        let text = format!(
            "<instance format='XCSP3' type='CSP'><variables>{variables}</variables>
             <constraints>{constraints}</constraints></instance>"
        );
        let problem = Problem::read("large", text.as_bytes(), &ReadOptions::default());
        let translate = |problem: Problem| {
            problem
                .translate(Format::Cnf, &Default::default())
                .map(drop)
        };
        let shown = problem.and_then(translate).unwrap_err().to_string();
        assert!(shown.contains(&format!("--max-{flag}")), "{shown:.300}");
    }
    let bodies = [
        format!("<infix>{}</infix>", nested("(", "1", ")")),
        format!("<infix>{}</infix>", nested("1+", "1", "")),
        format!("<postfix>{}</postfix>", nested("", "1", " neg")),
        format!(
            "<math>{}</math>",
            nested("<apply><abs/>", "<cn>1</cn>", "</apply>")
        ),
    ];
    for body in bodies {
        let text = format!(
            "<instance><presentation/><predicates><predicate name='P'>
             <expression>{body}</expression></predicate></predicates></instance>"
        );
        let shown = messages("deep", &text, &ReadOptions::default());
        assert!(shown.contains("--max-nesting"), "{shown:.300}");
    }
}

#[test]
fn a_state_that_is_in_no_transition() {
    for (start, last) in [("even", "evne"), ("evne", "even")] {
        let problem = format!(
            "<instance format='XCSP3'><variables><array id='x' size='[2]'>0 1</array></variables>
            <constraints><regular><list>x[]</list><transitions>(even,1,odd)(odd,1,even)</transitions>
            <start>{start}</start><final>{last}</final></regular></constraints></instance>"
        );
        let message = crate::support::command::run("cspsolve", &[], problem).failure();
        assert!(message.contains("`evne` is in no transition"), "{message}");
        assert!(message.contains("did you mean `even`?"), "{message}");
    }
}
