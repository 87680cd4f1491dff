//! Builds a problem from variables, operators and functions, with no text.
//!
//! ```
//! use neotame::builder::{Model, all_different};
//!
//! let mut model = Model::new();
//! let (x, y) = (model.int(0..=9, "x")?, model.int(0..=9, "y")?);
//! let rush = model.bool("rush")?;
//! model.add(all_different([&x, &y]))?;
//! model.add_named(&rush | (&x + 2 * &y).le(7), "budget")?;
//! model.maximize(3 * &x + &y - 20 * &rush)?;
//!
//! let problem = model.problem()?;
//! let solution = problem.check(vec![7, 0, 0])?;
//! assert_eq!((solution.objective(), solution.value(&x + &y)?), (Some(21), 7));
//! # Ok::<(), neotame::Error>(())
//! ```
//!
//! Terms and formulas are cheap to clone, and making one never fails. A mistake, such as lists of
//! different lengths or variables of two models, is an error of the call that adds it to a model.
//!
//! Division by zero, a negative exponent and an index out of range are undefined. The nearest
//! comparison or constraint around such a term is then false. Positions count from 0.

mod formula;
mod functions;
mod globals;
mod graphs;
mod lower;
mod model;
mod node;
mod parts;
mod save;
mod show;
mod term;
mod value;

pub use formula::Formula;
pub use functions::*;
pub use globals::*;
pub use graphs::*;
pub use model::Model;
pub use term::Term;
