//! FlatZinc's variables without bounds, which may be any 64-bit integer.
//!
//! Nothing is assumed about them. They get the domains that the constraints imply, so that a
//! translation spends 64 bits only where it must, and has every solution.

use super::problem::Problem;
use crate::base::domain::Domain;
use crate::model::Model;
use crate::normalize::narrowed;

impl Problem {
    pub(super) fn bound_variables(&mut self) {
        let unbounded = self.model.unbounded().to_vec();
        if unbounded.is_empty() {
            return;
        }
        let found = narrowed(&self.model, None, &self.limits);
        for id in unbounded {
            // Where there is no solution, any value will do.
            self.model.variables[id.index()].domain = found
                .as_ref()
                .map_or(Domain::single(0), |found| found[id.index()].clone());
        }
    }

    /// The model with its domains as declared, which no constraint has narrowed.
    pub(crate) fn as_declared(&self) -> Model {
        let mut model = self.model.clone();
        for id in self.model.unbounded() {
            model.variables[id.index()].domain = Domain::range(i64::MIN.into(), i64::MAX.into());
        }
        model
    }
}
