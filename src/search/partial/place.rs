//! Gives a variable the value nearest to an end of its domain at which it fits.

use super::{Memory, Partial};
use crate::base::domain::Int;
use crate::csp::IntVar;
use crate::store::Outcome;
use crate::tuning::PROPAGATION_STEPS;

/// An end of a domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::search) enum End {
    Low,
    High,
}

impl Partial<'_> {
    /// The end of the variable's domain that costs less.
    pub(in crate::search) fn cheap_end(&self, var: IntVar) -> End {
        match self.price(var) {
            0.. => End::Low,
            _ => End::High,
        }
    }

    /// Gives an open variable its cheap end, or failing that, its other one.
    pub(in crate::search) fn settle(&mut self, var: IntVar) -> Outcome {
        if !self.is_open(var) {
            return Ok(());
        }
        let (end, mark) = (self.cheap_end(var), self.mark());
        self.place(var, end, PROPAGATION_STEPS).or_else(|_| {
            self.undo(mark);
            let other = if end == End::Low { End::High } else { End::Low };
            self.place(var, other, PROPAGATION_STEPS)
        })
    }

    /// Fixes the variable at the value nearest to an end for which its resources have room.
    pub(in crate::search) fn place(&mut self, var: IntVar, end: End, steps: usize) -> Outcome {
        self.wake(var);
        self.propagate(steps)?;
        match self.nearest_fit(var, end) {
            Some(value) => self.fix(var, value)?,
            None => return self.store.fail(),
        }
        self.propagate(steps)
    }

    /// The value nearest to an end at which each task that starts at the variable fits beside the fixed ones.
    pub(in crate::search) fn nearest_fit(&mut self, var: IntVar, end: End) -> Option<Int> {
        let domain = self.store.csp.domain(var);
        let mut value = match end {
            End::Low => domain.min(),
            End::High => domain.max(),
        };
        if domain.fixed().is_some() {
            return Some(value);
        }
        loop {
            let before = value;
            for &(index, task) in &self.occurrences[var.index()].tasks {
                if let Memory::Resource(resource) = &self.memories[index] {
                    let start = (var, value);
                    value = resource.fit(&self.store.csp, task, start, end, &mut self.effort)?;
                }
            }
            value = match end {
                End::Low => domain.next_from(value)?,
                End::High => domain.last_until(value)?,
            };
            if value == before {
                return Some(value);
            }
        }
    }
}
