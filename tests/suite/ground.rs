//! The text of each ground format, on tiny inputs. Other tests guard its meaning.

use crate::support::command::{golden, run};

#[test]
fn snapshots() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(golden("ground"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();
    for problem in ["clauses", "objective", "soft"] {
        let text = std::fs::read(golden(&format!("ground/{problem}.csp"))).unwrap();
        for (command, formats) in [
            ("csp2cnf", ["cnf", "wcnf"]),
            ("csp2asp", ["aspif", "lparse"]),
        ] {
            // Plain CNF cannot hold soft constraints.
            for format in formats
                .into_iter()
                .filter(|&own| (problem, own) != ("soft", "cnf"))
            {
                let output = run(command, &["--format", format], &text).success();
                insta::assert_snapshot!(format!("{problem}.{format}"), output);
            }
        }
    }
}
