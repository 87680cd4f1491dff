//! A way to end calls of a solver from another thread.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Once it is raised, every call that has it ends, and so does every later one.
#[derive(Debug, Default)]
pub(crate) struct Stop {
    raised: AtomicBool,
    waiting: Mutex<()>,
    changed: Condvar,
}

/// Raises it when it goes out of scope.
pub(super) struct Guard<'a>(&'a Stop);

impl Drop for Guard<'_> {
    fn drop(&mut self) {
        self.0.raise();
    }
}

impl Stop {
    pub(crate) fn raise(&self) {
        self.release(&self.raised);
    }

    pub(super) fn raise_on_drop(&self) -> Guard<'_> {
        Guard(self)
    }

    pub(crate) fn is_raised(&self) -> bool {
        self.raised.load(Ordering::Relaxed)
    }

    /// Blocks until it is raised, or for this long.
    pub(super) fn is_raised_within(&self, limit: Duration) -> bool {
        self.wait(&AtomicBool::new(false), Some(limit));
        self.is_raised()
    }

    /// Blocks until it is raised, `limit` has passed, or [`Self::release`] has set `over`.
    /// Says whether the call must be stopped.
    pub(super) fn wait(&self, over: &AtomicBool, limit: Option<Duration>) -> bool {
        let goes_on = |(): &mut ()| !self.is_raised() && !over.load(Ordering::SeqCst);
        let limit = limit.unwrap_or(Duration::MAX);
        drop(self.changed.wait_timeout_while(self.lock(), limit, goes_on));
        !over.load(Ordering::SeqCst)
    }

    /// Ends the wait of one call.
    pub(super) fn release(&self, over: &AtomicBool) {
        let _locked = self.lock();
        over.store(true, Ordering::SeqCst);
        self.changed.notify_all();
    }

    fn lock(&self) -> MutexGuard<'_, ()> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
