//! Descent and core-guided search by clasp, which has both built in but keeps to one in each call.

use crate::base::diagnostic::Result;
use crate::base::passes::Pass;
use crate::search::engine::{Call, ClaspOracle, Strategy};
use crate::search::oracle::{Oracle, Stepper};
use crate::search::portfolio::{Method, Shared, Shares, Turn, Whole};
use crate::tuning::{CORE_SHARES, DESCENT_SHARES, FIRST_CLASP_TURN};

pub(in crate::search) struct ByClasp<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    call: Call<'a>,
    strategy: Strategy,
    stepper: Stepper,
}

impl<'s, 'a, 'p> ByClasp<'s, 'a, 'p> {
    pub(in crate::search) fn new(
        shared: &'s Shared<'a, 'p>,
        call: Call<'a>,
        strategy: Strategy,
    ) -> Self {
        Self {
            shared,
            call,
            strategy,
            stepper: Stepper::BISECTING,
        }
    }
}

impl Method for ByClasp<'_, '_, '_> {
    fn pass(&self) -> Pass {
        match self.strategy {
            Strategy::Descent => Pass::Descent,
            Strategy::Cores => Pass::Cores,
        }
    }

    fn shares(&self) -> Shares {
        match self.strategy {
            Strategy::Descent => DESCENT_SHARES,
            Strategy::Cores => CORE_SHARES,
        }
    }

    fn set_up(&self) -> Option<u64> {
        Some(0)
    }

    fn forgets(&self) -> bool {
        true
    }

    fn turn(&mut self, effort: u64) -> Result<Turn> {
        let shared = self.shared;
        let mut oracle = ClaspOracle {
            call: self.call,
            shared,
            csp: shared.lowered(shared.formula())?,
            strategy: self.strategy,
            effort: 0,
        };
        let target = &mut Whole::new(shared, self.pass());
        let effort = effort.saturating_mul(2).max(FIRST_CLASP_TURN);
        match self.strategy {
            Strategy::Descent => self.stepper.run(&mut oracle, target, effort)?,
            // A bound on the cost only hinders cores.
            Strategy::Cores => oracle.ask(None, Some(effort), target)?,
        }
        Ok(Turn::Took(oracle.effort))
    }
}
