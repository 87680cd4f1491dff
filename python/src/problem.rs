//! A problem that has been built or read, its translations and its solutions.

use std::io;
use std::sync::{Arc, OnceLock};

use neotame::{Citation, Explanation, Outcome, ReadOptions, Status, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use self_cell::self_cell;

use crate::arguments::{self, Argument};
use crate::job::Job;
use crate::{Error, options, raise};

type Shared = Arc<neotame::Problem>;

/// A status, a solution, the bound, and whether nothing is left to find.
type Standing = (&'static str, Option<Solution>, Option<i128>, bool);

#[pyclass(frozen, module = "neotame._core")]
pub struct Problem(Shared);

#[pyfunction]
pub fn read(name: String, content: &[u8], max_csp: bool, limits: &Bound<PyDict>) -> PyResult<Job> {
    let (mut options, content) = (ReadOptions::default(), content.to_vec());
    options.max_csp = max_csp;
    options.limits = options::limits(limits)?;
    Job::plain(move || neotame::Problem::read(&name, &content[..], &options).map(Problem::new))
}

impl Problem {
    pub fn new(problem: neotame::Problem) -> Self {
        Self(Arc::new(problem))
    }
}

#[pymethods]
impl Problem {
    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn solve(&self, options: &Bound<PyDict>) -> PyResult<Job> {
        let (problem, options) = (Arc::clone(&self.0), options::search(options)?);
        Job::start(options.stopper.clone(), move |reporter| {
            let standing = |outcome: &Outcome| -> Standing {
                let solution = outcome
                    .solution
                    .as_ref()
                    .map(|own| Solution::new(&problem, own));
                (
                    word(outcome.status),
                    solution,
                    outcome.bound,
                    outcome.complete,
                )
            };
            let progress = |so_far: &Outcome| reporter.progress(standing(so_far));
            Ok(standing(&problem.solve_with_progress(&options, progress)?))
        })
    }

    /// Its product is the names and the text of a conflict, and whether that is minimal. With no
    /// conflict it is whether that is settled.
    fn explain(&self, options: &Bound<PyDict>, values_only: bool) -> PyResult<Job> {
        let (problem, options) = (Arc::clone(&self.0), options::search(options)?);
        Job::start(options.stopper.clone(), move |_| {
            let explanation = match values_only {
                true => problem.explain_values(&options)?,
                false => problem.explain(&options)?,
            };
            let Explanation::Conflict(conflict) = explanation else {
                return Ok((None, matches!(explanation, Explanation::Satisfiable)));
            };
            let constraints = Vec::from_iter(conflict.constraints.iter().map(label));
            let variables = Vec::from_iter(conflict.values.iter().map(|own| own.0.to_owned()));
            Ok((
                Some((constraints, variables, conflict.to_string())),
                conflict.minimal,
            ))
        })
    }

    fn translate(&self, format: Argument, options: &Bound<PyDict>) -> PyResult<Job> {
        let (format, options) = (options::format(format)?, options::translation(options)?);
        let problem = Arc::clone(&self.0);
        Job::plain(move || {
            let translated = Translated::try_new(problem, |own| own.translate(format, &options));
            translated.map(Translation)
        })
    }
}

fn word(status: Status) -> &'static str {
    match status {
        Status::Satisfiable => "satisfiable",
        Status::Unsatisfiable => "unsatisfiable",
        Status::Optimum => "optimum",
        _ => "unknown",
    }
}

fn label(citation: &Citation) -> String {
    citation.name.unwrap_or(citation.text).to_owned()
}

type BorrowedSolution<'p> = neotame::Solution<'p>;
type BorrowedTranslation<'p> = neotame::Translation<'p>;

self_cell!(
    struct Checked {
        owner: Shared,
        #[covariant]
        dependent: BorrowedSolution,
    }
);

self_cell!(
    struct Translated {
        owner: Shared,
        #[covariant]
        dependent: BorrowedTranslation,
    }
);

/// It is tied to its problem again only when somebody asks for a value.
#[pyclass(frozen, module = "neotame._core")]
pub struct Solution {
    problem: Shared,
    numbers: Vec<i128>,
    #[pyo3(get)]
    objectives: Vec<i128>,
    checked: OnceLock<Checked>,
}

impl Solution {
    fn new(problem: &Shared, solution: &neotame::Solution) -> Self {
        Self {
            problem: Arc::clone(problem),
            numbers: solution.numbers().to_vec(),
            objectives: solution.objectives().to_vec(),
            checked: OnceLock::new(),
        }
    }

    pub fn checked(&self) -> PyResult<&neotame::Solution<'_>> {
        if let Some(checked) = self.checked.get() {
            return Ok(checked.borrow_dependent());
        }
        let checked = Checked::try_new(Arc::clone(&self.problem), |own| {
            own.check(self.numbers.clone())
        });
        let checked = checked.map_err(raise)?;
        Ok(self.checked.get_or_init(|| checked).borrow_dependent())
    }
}

#[pymethods]
impl Solution {
    fn value(&self, term: Argument) -> PyResult<i128> {
        self.checked()?.value(arguments::term(term)?).map_err(raise)
    }

    fn values<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let values = PyDict::new(py);
        for (name, value) in self.checked()?.values() {
            let value = match value {
                Value::Bool(truth) => truth.into_py_any(py),
                Value::Int(number) => number.into_py_any(py),
                symbol => symbol.to_string().into_py_any(py),
            };
            values.set_item(name, value?)?;
        }
        Ok(values)
    }

    fn broken(&self) -> PyResult<Vec<(String, i128)>> {
        let broken = self.problem.broken(self.checked()?).map_err(raise)?;
        Ok(broken
            .iter()
            .map(|(own, cost)| (label(own), *cost))
            .collect())
    }
}

#[pyclass(frozen, module = "neotame._core")]
pub struct Translation(Translated);

#[pymethods]
impl Translation {
    fn warnings(&self) -> Vec<String> {
        self.0.borrow_dependent().warnings()
    }

    fn write(&self, file: Argument) -> PyResult<()> {
        Ok(self.0.borrow_dependent().write(File(file))?)
    }

    fn variables(&self) -> PyResult<u32> {
        self.0.borrow_dependent().variables().ok_or_else(no_clauses)
    }

    fn clauses(&self) -> PyResult<Vec<&[i32]>> {
        Ok(self
            .0
            .borrow_dependent()
            .clauses()
            .ok_or_else(no_clauses)?
            .collect())
    }

    fn soft_clauses(&self) -> PyResult<Vec<([i32; 1], i64)>> {
        let clauses = self
            .0
            .borrow_dependent()
            .soft_clauses()
            .ok_or_else(no_clauses)?;
        Ok(clauses.map(|(lit, cost)| ([lit], cost)).collect())
    }

    fn decode(&self, py: Python, text: &str) -> PyResult<(&'static str, Vec<Solution>)> {
        let answer = py
            .detach(|| self.0.borrow_dependent().decode(text))
            .map_err(raise)?;
        let own = |solution| Solution::new(self.0.borrow_owner(), solution);
        Ok((
            word(answer.status),
            answer.solutions.iter().map(own).collect(),
        ))
    }
}

fn no_clauses() -> PyErr {
    Error::new_err("only the formats cnf, wcnf and wcnf-legacy are lists of clauses")
}

/// A Python object that takes bytes.
struct File<'a, 'py>(Argument<'a, 'py>);

impl io::Write for File<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let py = self.0.py();
        // The conversion of an error would make some kinds a reason to try again.
        py.check_signals().map_err(io::Error::other)?;
        let written = self.0.call_method1("write", (PyBytes::new(py, bytes),));
        Ok(written
            .map_err(io::Error::other)?
            .extract()
            .unwrap_or(bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
