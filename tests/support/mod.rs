//! What the tests share. `generate`, `oracle` and `solver` need nothing of the crate, so its unit
//! tests can include them too.

pub mod command;
pub mod generate;
pub mod maxsat;
pub mod mip;
pub mod oracle;
pub mod route;
pub mod scratch;
pub mod shapes;
pub mod solver;
pub mod xcsp;
