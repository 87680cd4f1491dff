//! The stages of a translation, and the time that each took.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use crate::base::passes::PassLog;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Stage {
    Read,
    Normalize,
    Presolve,
    Encode,
    Write,
}

impl Stage {
    pub(crate) const NAMES: [&str; 5] = ["read", "normalize", "presolve", "encode", "write"];
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stages {
    /// In the order of [`Stage::NAMES`].
    pub(crate) times: [Duration; Stage::NAMES.len()],
    /// The position of the stage under way, for another thread to watch.
    pub(crate) current: Arc<AtomicUsize>,
    pub(crate) passes: Arc<PassLog>,
}

impl Stages {
    pub(crate) fn run<T>(&mut self, stage: Stage, work: impl FnOnce() -> T) -> T {
        self.current.store(stage as usize, Ordering::Relaxed);
        let start = Instant::now();
        let result = work();
        self.times[stage as usize] += start.elapsed();
        result
    }
}
