//! A minimal conflict: constraints that have no solution, and have one once any of them is dropped.
//!
//! It starts from the smallest of several cores, and drops members in chunks that grow while that
//! works. A core drops more, and a solution that breaks just one member shows that it is needed.
//! Every question is about constraints as written, so presolve can hide none.

mod explain;
mod oracle;
mod suspects;

use super::engine::Budget;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::model::{Constraint, Model, Origin};
use crate::tuning::{
    CORE_SAMPLES, MAX_SAMPLED_MEMBERS, MIN_REBUILT_MEMBERS, MIN_SUSPECTED_MEMBERS, REBUILD_RATIO,
    SELECTOR_CONFLICTS,
};
pub(crate) use explain::{Blame, Clash};
pub(crate) use oracle::Inquiry;
use oracle::{Outcome, Selectors, add_selectors, ask_plainly, restrict};

struct Shrinker<'a> {
    inquiry: Inquiry<'a>,
    model: &'a Model,
    /// The model of the last question that was translated by itself.
    copy: Option<Model>,
    given: &'a [Constraint],
    members: &'a [Constraint],
    /// With the given constraints and the open members, these have no solution.
    needed: Vec<usize>,
    open: Vec<usize>,
    /// How many members to drop next, and whether the last try worked.
    chunk: usize,
    dropped_last: bool,
    /// What the selectors may spend before the subset is translated by itself too.
    conflicts: u64,
    minimal: bool,
}

impl Inquiry<'_> {
    /// Drops `members`, which together with `given` have no solution, until all are needed. Each
    /// smaller conflict goes to `report`, as positions. Says whether the last is known to be minimal.
    ///
    /// `model` has their formulas, and nothing to optimise.
    pub(crate) fn shrink(
        self,
        model: &Model,
        (given, members): (&[Constraint], &[Constraint]),
        report: &mut dyn FnMut(Vec<usize>),
    ) -> Result<bool> {
        let mut shrinker = Shrinker {
            inquiry: self,
            model,
            copy: None,
            given,
            members,
            needed: Vec::new(),
            open: (0..members.len()).collect(),
            chunk: members.len(),
            dropped_last: false,
            conflicts: SELECTOR_CONFLICTS.1,
            minimal: true,
        };
        if members.len() > MIN_SUSPECTED_MEMBERS {
            shrinker.try_suspects(report)?;
        }
        while shrinker.goes_on() {
            shrinker.round(report)?;
        }
        Ok(shrinker.minimal && shrinker.open.is_empty())
    }
}

impl Shrinker<'_> {
    fn goes_on(&self) -> bool {
        !self.open.is_empty() && !self.inquiry.stop.is_raised()
    }

    /// The open members come last.
    fn constraints(&self) -> Vec<Constraint> {
        let members = self.needed.iter().chain(&self.open);
        let members = members.map(|&member| self.members[member]);
        self.given.iter().copied().chain(members).collect()
    }

    /// The model with just those.
    fn restricted(&mut self) -> &Model {
        let constraints = self.constraints();
        let copy = self.copy.get_or_insert_with(|| self.model.clone());
        restrict(copy, self.model, constraints);
        copy
    }

    /// Keeps only the members that propagation or the linear relaxation blames, if they have no solution.
    /// Of a large problem that spares the solver all the rest.
    fn try_suspects(&mut self, report: &mut dyn FnMut(Vec<usize>)) -> Result<()> {
        let inquiry = self.inquiry;
        let Some(csp) = inquiry.normalize(self.restricted(), false) else {
            return Ok(());
        };
        let blamed = suspects::by_propagation(&csp).or_else(|| suspects::by_relaxation(&csp));
        let first = self.given.len() + self.needed.len();
        let positions = blamed.iter().flatten().filter_map(|origin| match origin {
            Origin::Constraint(constraint) => constraint.index().checked_sub(first),
            _ => None,
        });
        let mut suspects = Vec::from_iter(positions.map(|position| self.open[position]));
        suspects.sort_unstable();
        suspects.dedup();
        if suspects.is_empty() || suspects.len() == self.open.len() {
            return Ok(());
        }
        let all = std::mem::replace(&mut self.open, suspects);
        match self.decide(None)? {
            Outcome::Refuted(_) => report(self.conflict()),
            _ => self.open = all,
        }
        Ok(())
    }

    fn conflict(&self) -> Vec<usize> {
        [&self.needed[..], &self.open].concat()
    }

    /// Works with one set of selectors, until a smaller formula is worth making.
    fn round(&mut self, report: &mut dyn FnMut(Vec<usize>)) -> Result<()> {
        let (inquiry, size) = (self.inquiry, self.open.len());
        let guarded = inquiry.engine.is_incremental().then(|| {
            let mut model = self.model.clone();
            restrict(&mut model, self.model, self.constraints());
            add_selectors(&mut model, size);
            model
        });
        // What fits a limit thanks to other constraints may be refused under a selector.
        let csp = (guarded.as_ref()).and_then(|model| inquiry.normalize(model, true));
        let both = guarded.as_ref().zip(csp.as_ref());
        let session = both.and_then(|(model, csp)| inquiry.open(model, csp, true));
        let selectors = session.map(|session| Selectors::new(session, &self.open));
        let mut selectors = selectors.transpose()?;
        if let Some(selectors) = selectors.as_mut().filter(|_| size == self.members.len()) {
            self.sample_cores(selectors, report)?;
        }
        while self.goes_on()
            && (size < MIN_REBUILT_MEMBERS || self.open.len() > size / REBUILD_RATIO)
        {
            self.drop_chunk(selectors.as_mut(), report)?;
        }
        Ok(())
    }

    /// A core depends on the order of the assumptions.
    fn sample_cores(
        &mut self,
        selectors: &mut Selectors,
        report: &mut dyn FnMut(Vec<usize>),
    ) -> Result<()> {
        let (mut order, mut rng) = (
            self.open.clone(),
            fastrand::Rng::with_seed(self.inquiry.seed),
        );
        for sample in 0..CORE_SAMPLES.min(1 + MAX_SAMPLED_MEMBERS / order.len()) {
            match selectors.ask(&order, Budget::conflicts(self.conflicts))? {
                Outcome::Refuted(Some(core)) if core.len() < self.open.len() => {
                    self.open = core;
                    report(self.conflict());
                }
                Outcome::Refuted(_) => {}
                Outcome::Solved(_) => return Err(contradiction()),
                Outcome::Unknown => break,
            }
            self.chunk = 1;
            match sample {
                _ if self.open.len() <= 2 => break,
                0 => order.reverse(),
                _ => rng.shuffle(&mut order),
            }
        }
        Ok(())
    }

    fn drop_chunk(
        &mut self,
        mut selectors: Option<&mut Selectors>,
        report: &mut dyn FnMut(Vec<usize>),
    ) -> Result<()> {
        let count = self.chunk.min(self.open.len() / 2).max(1);
        let mut dropped = self.open.split_off(self.open.len() - count);
        let broken = match self.decide(selectors.as_deref_mut())? {
            Outcome::Refuted(core) => {
                if let Some(core) = core {
                    self.open
                        .retain(|member| core.binary_search(member).is_ok());
                }
                self.chunk = count << u8::from(self.dropped_last);
                self.dropped_last = true;
                report(self.conflict());
                return Ok(());
            }
            Outcome::Solved(values) => {
                let formulas = dropped.iter().map(|&member| self.members[member].formula);
                let truths = self.model.truths(&values, formulas).zip(&dropped);
                Vec::from_iter(truths.filter(|own| own.0 != Some(true)).map(|own| *own.1))
            }
            Outcome::Unknown => {
                self.minimal &= count > 1;
                dropped.clone()
            }
        };
        match broken[..] {
            [] => return Err(contradiction()),
            [member] => {
                dropped.retain(|&other| other != member);
                self.needed.push(member);
                selectors.into_iter().for_each(|own| own.require(member));
            }
            _ => {}
        }
        self.open.splice(..0, dropped);
        (self.chunk, self.dropped_last) = (count / 2, false);
        Ok(())
    }

    /// Of the needed and the open members. The two ways take turns, with budgets that double.
    fn decide(&mut self, mut selectors: Option<&mut Selectors>) -> Result<Outcome> {
        let (inquiry, mut conflicts) = (self.inquiry, self.conflicts);
        if let Some(selectors) = &mut selectors {
            match selectors.ask(&self.open, Budget::conflicts(conflicts))? {
                Outcome::Unknown => {}
                outcome => return Ok(outcome),
            }
        }
        let csp = inquiry.normalize(self.restricted(), true);
        let copy = self.copy.as_ref().unwrap_or(self.model);
        if csp.as_ref().and_then(suspects::by_relaxation).is_some() {
            return Ok(Outcome::Refuted(None));
        }
        let plain = csp.as_ref().and_then(|csp| inquiry.open(copy, csp, false));
        let (selectors, mut plain) = match (selectors, plain) {
            (Some(selectors), Some(plain)) => (selectors, plain),
            (Some(selectors), None) => return selectors.ask(&self.open, Budget::default()),
            (None, Some(mut plain)) => return ask_plainly(&mut plain, Budget::default()),
            (None, None) => return Ok(Outcome::Unknown),
        };
        while !inquiry.stop.is_raised() {
            let outcome = ask_plainly(&mut plain, Budget::conflicts(conflicts))?;
            if !matches!(outcome, Outcome::Unknown) {
                self.conflicts = (conflicts / 4).max(SELECTOR_CONFLICTS.0);
                return Ok(outcome);
            }
            conflicts = conflicts.saturating_mul(2);
            let outcome = selectors.ask(&self.open, Budget::conflicts(conflicts))?;
            if !matches!(outcome, Outcome::Unknown) {
                self.conflicts = conflicts;
                return Ok(outcome);
            }
        }
        Ok(Outcome::Unknown)
    }
}

fn contradiction() -> Diagnostic {
    Diagnostic::new("the solver has found a solution, after it had said that there is none")
}
