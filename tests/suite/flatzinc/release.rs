//! The releases of MiniZinc that the tests flatten with. `scripts/test` installs both.

use crate::support::scratch::Scratch;

#[derive(Clone, Copy, Debug)]
pub enum Release {
    /// The command `minizinc`: 2.6.4 on Debian 12.
    Oldest,
    /// The WebAssembly build from npm, which cannot start a solver.
    Newest,
}

/// A solver for which MiniZinc decomposes every global constraint, and every set.
const BARE: &str =
    r#"{"id": "bare", "name": "Bare", "version": "1", "executable": "bare", "mznlib": "./bare"}"#;

impl Release {
    /// Flattens each model with its flags, which name `neotame.msc` or `bare.msc` as the solver.
    #[track_caller]
    pub fn flatten(self, models: &[(&str, String)]) -> Vec<String> {
        let scratch = Scratch::with(&[("bare.msc", BARE)]);
        let sets = r#"mkdir bare && echo 'include "nosets.mzn";' > bare/redefinitions.mzn"#;
        scratch
            .run(&format!("{sets} && fzn-neotame --install ."))
            .success();
        let mut runs = Vec::new();
        for (at, (flags, text)) in models.iter().enumerate() {
            std::fs::write(scratch.path(&format!("{at}.mzn")), text).unwrap();
            runs.push(format!("-c {flags} {at}.mzn --fzn {at}.fzn -O-"));
        }
        let root = env!("CARGO_MANIFEST_DIR");
        let run = scratch.run(&match self {
            Self::Oldest => format!("HOME=. minizinc {}", runs.join(" && HOME=. minizinc ")),
            Self::Newest => format!(
                "node '{root}/tests/support/flatten.mjs' '{root}/target/npm/minizinc/node_modules/minizinc' '{}'",
                runs.join("' '")
            ),
        });
        assert_eq!(run.status, Some(0), "{self:?}: {}", run.stderr);
        Vec::from_iter((0..models.len()).map(|at| scratch.read(&format!("{at}.fzn"))))
    }
}
