//! `neotame._core`: the compiled part of the Python package, over the library's public API.
//!
//! The package's own modules are what users call. They have the docstrings, and wait for jobs.

mod arguments;
mod functions;
mod job;
mod model;
mod options;
mod problem;
mod term;

use pyo3::exceptions::PyException;
use pyo3::prelude::*;

pyo3::create_exception!(
    neotame,
    Error,
    PyException,
    "A mistake in a model, a file or an answer, or a limit that is passed."
);

fn raise(error: neotame::Error) -> PyErr {
    let message = error.to_string();
    Error::new_err(message.trim_start_matches("error: ").to_owned())
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{
        Error,
        functions::{formula_of, term_of},
        job::Job,
        model::Model,
        options::encodings,
        problem::{Problem, Solution, Translation, read},
        term::{Formula, Term},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
