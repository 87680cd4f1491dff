//! Work on a thread of its own.
//!
//! Python waits for it in short steps. So other threads run meanwhile, Ctrl-C and time-outs work at
//! any stage, and callbacks run on the caller's thread. A panic ends only the job.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use neotame::Stopper;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::{Error, raise};

/// How many reports may wait for Python before the job has to wait too.
const BACKLOG: usize = 16;

/// It becomes a Python object on Python's thread.
type Report = Box<dyn FnOnce(Python) -> PyResult<(bool, Py<PyAny>)> + Send>;

#[pyclass(frozen, module = "neotame._core")]
pub struct Job {
    reports: Mutex<Receiver<Report>>,
    stopper: Stopper,
}

pub struct Reporter(SyncSender<Report>);

pub trait Product: for<'py> IntoPyObject<'py> + Send + 'static {}

impl<T: for<'py> IntoPyObject<'py> + Send + 'static> Product for T {}

impl Reporter {
    /// `Break` means that nobody waits any more.
    pub fn progress(&self, product: impl Product) -> ControlFlow<()> {
        let sent = self
            .0
            .send(Box::new(|py| Ok((false, product.into_py_any(py)?))));
        sent.map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }
}

impl Job {
    pub fn start<T: Product>(
        stopper: Stopper,
        work: impl FnOnce(&Reporter) -> Result<T, neotame::Error> + Send + 'static,
    ) -> PyResult<Self> {
        let (sender, reports) = mpsc::sync_channel(BACKLOG);
        thread::Builder::new().spawn(move || {
            let reporter = Reporter(sender);
            let product = work(&reporter);
            let last = |py: Python| Ok((true, product.map_err(raise)?.into_py_any(py)?));
            drop(reporter.0.send(Box::new(last)));
        })?;
        Ok(Self {
            reports: Mutex::new(reports),
            stopper,
        })
    }

    /// For work that cannot be stopped, and that is just left behind.
    pub fn plain<T: Product>(
        work: impl FnOnce() -> Result<T, neotame::Error> + Send + 'static,
    ) -> PyResult<Self> {
        Self::start(Stopper::default(), |_| work())
    }

    fn receive(&self, seconds: f64) -> Result<Report, RecvTimeoutError> {
        let reports = self.reports.lock().unwrap_or_else(PoisonError::into_inner);
        reports.recv_timeout(Duration::try_from_secs_f64(seconds).unwrap_or_default())
    }
}

#[pymethods]
impl Job {
    /// The next report and whether it is the last, unless none comes in this time.
    fn poll(&self, py: Python, seconds: f64) -> PyResult<Option<(bool, Py<PyAny>)>> {
        match py.detach(|| self.receive(seconds)) {
            Ok(report) => report(py).map(Some),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => {
                Err(Error::new_err("the work ended in an internal error"))
            }
        }
    }

    /// Stops the job, and gives it about this long to end.
    fn close(&self, py: Python, seconds: f64) {
        self.stopper.stop();
        py.detach(|| while self.receive(seconds).is_ok() {});
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.stopper.stop();
    }
}
