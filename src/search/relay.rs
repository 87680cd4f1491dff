//! Some requests take several searches, each of a changed model. A relay passes on those of their
//! solutions that are news for the problem itself.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use super::task::{Event, Listener};
use crate::base::domain::Int;
use crate::decode::{Solution, Status};
use crate::model::Model;

/// One of the models that a request is answered by.
#[derive(Clone, Copy)]
pub(super) struct Round<'a, 'm> {
    pub(super) model: &'m Model,
    pub(super) listener: &'a dyn Listener<'m>,
    pub(super) patience: Option<u64>,
}

pub(super) struct Relay<'a, 'p> {
    listener: &'a dyn Listener<'p>,
    admit: &'a (dyn Fn(&Solution) -> Option<Solution<'p>> + Sync),
    /// Whether the round's bounds and contradictions hold for the problem.
    pub(super) is_whole: bool,
    /// How many solutions are wanted, and how many have been passed on.
    most: Option<u64>,
    count: AtomicU64,
    /// The listener wants no more.
    is_refused: AtomicBool,
}

impl<'a, 'p> Relay<'a, 'p> {
    pub(super) fn new(
        listener: &'a dyn Listener<'p>,
        admit: &'a (dyn Fn(&Solution) -> Option<Solution<'p>> + Sync),
        most: Option<u64>,
    ) -> Self {
        Self {
            listener,
            admit,
            is_whole: true,
            most,
            count: AtomicU64::new(0),
            is_refused: AtomicBool::new(false),
        }
    }

    pub(super) fn round<'m>(&self, model: &'m Model, patience: Option<u64>) -> Round<'_, 'm> {
        Round {
            model,
            listener: self,
            patience,
        }
    }

    /// The search's status, if no more solutions are wanted.
    pub(super) fn ending(&self) -> Option<Status> {
        let is_enough = self.most == Some(self.count.load(Ordering::Relaxed));
        let refused = self
            .is_refused
            .load(Ordering::Relaxed)
            .then_some(Status::Unknown);
        is_enough.then_some(Status::Satisfiable).or(refused)
    }

    fn note(&self, flow: ControlFlow<()>) -> ControlFlow<()> {
        self.is_refused.fetch_or(flow.is_break(), Ordering::Relaxed);
        self.ending()
            .map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
    }
}

impl Listener<'_> for Relay<'_, '_> {
    fn solution(&self, solution: &Solution) -> ControlFlow<()> {
        let Some(own) = (self.admit)(solution) else {
            return ControlFlow::Continue(());
        };
        self.count.fetch_add(1, Ordering::Relaxed);
        self.note(self.listener.solution(&own))
    }

    fn bound(&self, lower_bound: Int) -> ControlFlow<()> {
        match self.is_whole {
            true => self.note(self.listener.bound(lower_bound)),
            false => ControlFlow::Continue(()),
        }
    }

    fn event(&self, event: Event) {
        self.listener.event(match event {
            Event::Normalized(_, stages) if !self.is_whole => Event::Normalized(None, stages),
            _ => event,
        });
    }
}
