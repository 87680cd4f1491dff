//! A way to end searches from another thread.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::stop::Stop;

/// Ends the searches that have it in their options. Its clones are one stopper.
#[derive(Clone, Debug, Default)]
pub struct Stopper(Arc<Mutex<State>>);

#[derive(Debug, Default)]
struct State {
    stopped: bool,
    searches: Vec<Weak<Stop>>,
}

impl Stopper {
    /// Ends each search that is under way, and each later one as soon as it has been translated.
    #[cfg(feature = "cadical")]
    pub fn stop(&self) {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        state.stopped = true;
        let searches = state.searches.iter().filter_map(Weak::upgrade);
        searches.for_each(|stop| stop.raise());
    }

    /// Lends `work` a stopper that stops when this one does, or after `limit`.
    #[cfg(feature = "cadical")]
    pub(super) fn within<T>(
        &self,
        limit: Option<std::time::Duration>,
        work: impl FnOnce(&Self) -> T,
    ) -> std::io::Result<T> {
        if limit.is_none() {
            return Ok(work(self));
        }
        let (outer, inner) = (self.attach(), Self::default());
        std::thread::scope(|scope| {
            let _over = outer.raise_on_drop();
            std::thread::Builder::new().spawn_scoped(scope, || {
                outer.wait(&false.into(), limit);
                inner.stop();
            })?;
            Ok(work(&inner))
        })
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .stopped
    }

    /// The stop of one search, which that raises too when it is over.
    pub(super) fn attach(&self) -> Arc<Stop> {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let stop = Arc::new(Stop::default());
        if state.stopped {
            stop.raise();
        }
        state.searches.retain(|search| search.strong_count() > 0);
        state.searches.push(Arc::downgrade(&stop));
        stop
    }
}
