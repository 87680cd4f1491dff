//! Which encoding a user has forced on each constraint.
//!
//! It travels with the problem, because encodings are chosen at two stages: when global constraints
//! are decomposed, and when clauses are written.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Builder;
use crate::base::options::{Encoding, Family};
use crate::model::Origin;

#[derive(Clone, Debug, Default)]
pub(crate) struct Policy {
    /// For each family; `None` leaves the choice to the translator.
    pub(crate) families: [Option<Encoding>; Family::ALL.len()],
    /// These go before what holds for the whole family.
    pub(crate) exceptions: FxHashMap<(Origin, Family), Option<Encoding>>,
    /// The encoding of each global constraint that has been replaced by its parts.
    pub(crate) decomposed: Vec<(Origin, Encoding)>,
}

impl Policy {
    #[inline]
    pub(crate) fn forced(&self, family: Family, origin: Origin) -> Option<Encoding> {
        let exception = self.exceptions.get(&(origin, family)).copied();
        exception.unwrap_or(self.families[family as usize])
    }
}

impl Builder {
    /// Notes how the global constraint at work is being decomposed.
    pub(crate) fn decomposes_as(&mut self, encoding: Encoding) {
        let policy = Arc::make_mut(&mut self.csp.policy);
        policy.decomposed.push((self.origin, encoding));
    }
}
