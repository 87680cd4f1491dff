//! Translates constraint satisfaction problems to SAT, MaxSAT, ASP and MIP, and decodes the answers.
//!
//! [`Problem::read`] takes Sugar's language, XCSP or FlatZinc, and the [`builder`] makes a problem
//! with no text. [`Problem::translate`] gives a
//! [`Translation`] to write for a solver, and [`Translation::decode`] turns what the solver printed
//! into solutions, each checked against the problem as written. No solver is linked, unless the
//! feature `cadical` is on, which adds `Problem::solve`.
//!
//! ```
//! use neotame::{Format, Problem, ReadOptions, Status, TranslateOptions, Value};
//!
//! let text = "(int x 1 9) (int y 1 9) (= (* x y) 35) (< x y)";
//! let problem = Problem::read("product.csp", text.as_bytes(), &ReadOptions::default())?;
//! let translation = problem.translate(Format::Aspif, &TranslateOptions::default())?;
//! let mut program = Vec::new();
//! translation.write(&mut program)?;
//!
//! // What clasp prints for that program:
//! let answer = translation.decode("Answer: 1\nvalue(x,5) value(y,7)\nSATISFIABLE\n")?;
//! assert_eq!(answer.status, Status::Satisfiable);
//! assert_eq!(answer.solutions[0].get("y"), Some(Value::Int(7)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), warn(missing_docs))]
#![cfg_attr(
    not(feature = "commands"),
    allow(
        dead_code,
        unused_imports,
        reason = "some items serve only the layers above"
    )
)]

mod api;
mod base;
pub mod builder;
#[cfg(feature = "commands")]
mod cli;
mod csp;
mod decode;
mod encode;
mod facts;
mod globals;
mod ground;
mod mip;
mod model;
mod normalize;
mod presolve;
#[cfg(feature = "commands")]
mod print;
mod read;
#[cfg(feature = "search")]
mod search;
mod store;
mod tuning;
mod write;

pub use api::answer::Answer;
pub use api::citation::Citation;
pub use api::diagnostic::{Diagnostic, Place};
pub use api::error::Error;
pub use api::problem::{Problem, ReadOptions};
pub use api::translation::{TranslateOptions, Translation};
pub use base::options::{Format, IntEncoding, Limits, Models};
pub use base::passes::{UnknownPass, Without};
pub use decode::{Solution, Status, Value};
pub use facts::{Comparisons, Encoding};
pub use read::Language;
#[cfg(feature = "cadical")]
pub use search::{
    Gap, Stopper,
    library::{Conflict, Explanation, Outcome, SolveOptions, Values},
};

/// The bodies of the `main` functions in `src/bin`, which Cargo builds as crates of their own.
/// This is no part of the API.
#[cfg(feature = "commands")]
#[doc(hidden)]
pub mod __private_main {
    pub use crate::cli::{csp2asp, csp2cnf, csp2mip, cspdecode, cspsolve, fzn_neotame};
}

/// The generator of problems, brute force and the solvers, for unit tests.
#[cfg(test)]
#[path = "../tests/support"]
pub mod support {
    pub mod generate;
    pub mod oracle;
    pub mod shapes;
    pub mod solver;
}
