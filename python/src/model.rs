//! The builder's model.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use neotame::builder;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arguments::{self, Argument};
use crate::job::Job;
use crate::problem::{Problem, Solution};
use crate::term::{wrap_formula, wrap_term};
use crate::{options, raise};

#[pyclass(frozen, module = "neotame._core")]
pub struct Model(Arc<Mutex<builder::Model>>);

/// No Python code runs while it is held, so it waits for no other lock.
fn lock(model: &Mutex<builder::Model>) -> MutexGuard<'_, builder::Model> {
    model.lock().unwrap_or_else(PoisonError::into_inner)
}

#[pymethods]
impl Model {
    #[new]
    fn new(limits: &Bound<PyDict>) -> PyResult<Self> {
        let mut model = builder::Model::new();
        model.limits = options::limits(limits)?;
        Ok(Self(Arc::new(Mutex::new(model))))
    }

    fn int(&self, low: Argument, high: Argument, name: &str) -> PyResult<Py<PyAny>> {
        let range = arguments::integer(low)?..=arguments::integer(high)?;
        let variable = lock(&self.0).int(range, name);
        wrap_term(low.py(), variable.map_err(raise)?)
    }

    fn int_in(&self, values: Argument, name: &str) -> PyResult<Py<PyAny>> {
        let variable = match arguments::range(values)? {
            Some((low, high)) => lock(&self.0).int(low..=high, name),
            None => arguments::integers(values).map(|values| lock(&self.0).int_in(values, name))?,
        };
        wrap_term(values.py(), variable.map_err(raise)?)
    }

    fn bool(&self, py: Python, name: &str) -> PyResult<Py<PyAny>> {
        let variable = lock(&self.0).bool(name);
        wrap_formula(py, variable.map_err(raise)?)
    }

    fn add(&self, formulas: Argument, name: &str, weight: Argument) -> PyResult<()> {
        let py = formulas.py();
        let named = |error: PyErr| match name.is_empty() || !error.is_instance_of::<PyTypeError>(py)
        {
            true => error,
            false => {
                let named = PyTypeError::new_err(format!(
                    "in the constraint `{name}`, {}",
                    error.value(py)
                ));
                named.set_traceback(py, error.traceback(py));
                named
            }
        };
        let weight = arguments::unless_none(weight, arguments::integer).map_err(named)?;
        let formulas = arguments::formulas(formulas).map_err(named)?;
        let mut model = lock(&self.0);
        // All are added or none, so one that is refused goes first.
        let refused = formulas
            .iter()
            .filter(|_| formulas.len() > 1)
            .find(|&own| !model.owns(own));
        let added = refused
            .into_iter()
            .chain(&formulas)
            .try_for_each(|formula| match weight {
                Some(weight) => model.add_soft(formula, weight, name),
                None => model.add_named(formula, name),
            });
        added.map_err(raise)
    }

    fn optimise(&self, term: Argument, maximize: bool, is_first: bool) -> PyResult<()> {
        let term = arguments::term(term)?;
        let mut model = lock(&self.0);
        let set = match (maximize, is_first) {
            (false, true) => model.minimize(term),
            (true, true) => model.maximize(term),
            (false, false) => model.then_minimize(term),
            (true, false) => model.then_maximize(term),
        };
        set.map_err(raise)
    }

    fn owns(&self, term: Argument) -> PyResult<bool> {
        arguments::term(term).map(|term| lock(&self.0).owns(term))
    }

    fn broken(&self, solution: &Solution) -> PyResult<Vec<(String, i64)>> {
        let solution = solution.checked()?;
        lock(&self.0).broken(solution).map_err(raise)
    }

    fn problem(&self) -> PyResult<Job> {
        let model = Arc::clone(&self.0);
        Job::plain(move || lock(&model).problem().map(Problem::new))
    }

    fn text(&self) -> PyResult<Job> {
        let (model, mut text) = (Arc::clone(&self.0), Vec::new());
        Job::plain(move || lock(&model).save(&mut text).map(|()| text))
    }
}
