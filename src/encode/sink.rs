//! Where the emitters write: variables and clauses go into the program, and are put down to the
//! source line and the encoding at work.
//!
//! Sizes are always counted. Meanings are recorded only for an annotated formula, so each is passed
//! as a closure that otherwise never runs.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::choose::Chosen;
use super::notes::{Meaning, Notes, Run};
use super::{BYTES_PER_LITERAL, Encoder};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::Int;
use crate::base::options::{Encoding, Family, IntEncoding};
use crate::csp::Csp;
use crate::ground::Lit;
use crate::model::Origin;
use crate::tuning::{SMALL_PROGRAM, TRIED_LITERALS};

/// What one encoding has written. Where one is part of another, the inner one gets the count.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Tally {
    pub(crate) constraints: u64,
    /// Helpers only: the literals of the integers belong to no constraint.
    pub(crate) variables: u64,
    /// With the rules of ASP and the sums of OPB.
    pub(crate) clauses: u64,
}

pub(super) struct Ledger {
    /// How many literals were emitted for each place in the source. A place may recur.
    pub(super) costs: Vec<(Origin, u64)>,
    /// Where an encoding that a user has forced was used.
    pub(super) followed: Vec<(Origin, Encoding)>,
    /// In the order of [`Encoding::ALL`].
    tallies: [Tally; Encoding::ALL.len()],
    /// The encodings at work, the outermost first.
    open: Vec<Encoding>,
    /// The number of clauses when the tallies were last brought up to date.
    clauses: u64,
    decomposed: FxHashMap<Origin, Encoding>,
    pub(super) notes: Option<Box<Notes>>,
}

impl Ledger {
    pub(super) fn new(csp: &Csp, annotates: bool) -> Self {
        let mut tallies = [Tally::default(); Encoding::ALL.len()];
        for &(_, encoding) in &csp.policy.decomposed {
            tallies[encoding as usize].constraints += 1;
        }
        Self {
            costs: Vec::new(),
            followed: csp.policy.decomposed.clone(),
            tallies,
            open: Vec::new(),
            clauses: 0,
            decomposed: csp.policy.decomposed.iter().copied().collect(),
            notes: annotates.then(Box::default),
        }
    }

    /// The encodings that were used.
    pub(super) fn tallies(&self) -> Vec<(Encoding, Tally)> {
        let all = Encoding::ALL.iter().copied().zip(self.tallies);
        all.filter(|used| used.1.constraints > 0).collect()
    }
}

impl Encoder<'_> {
    /// A new helper variable.
    #[inline]
    pub(super) fn fresh(&mut self, meaning: impl FnOnce() -> Meaning) -> Lit {
        let lit = self.program.new_variable();
        if let Some(&encoding) = self.ledger.open.last() {
            self.ledger.tallies[encoding as usize].variables += 1;
        }
        if let Some(notes) = &mut self.ledger.notes {
            notes.meanings.push((lit, meaning()));
        }
        lit
    }

    #[inline(always)]
    pub(super) fn emit<const N: usize>(&mut self, clause: [Lit; N]) {
        self.program.add_clause_of(clause);
    }

    /// Does the work, and puts what it emits down to `origin`.
    pub(super) fn charged<T>(
        &mut self,
        origin: Origin,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.settle();
        self.origin = origin;
        let before = self.program.size();
        let whole = self.ledger.decomposed.get(&origin).copied();
        self.ledger.open.extend(whole);
        let result = work(self)?;
        self.settle();
        self.ledger.open.clear();
        let cost = self.program.size() - before;
        match self.ledger.costs.last_mut() {
            Some(last) if last.0 == origin => last.1 += cost,
            _ if cost > 0 => self.ledger.costs.push((origin, cost)),
            _ => {}
        }
        self.reserve(0)?;
        if self.program.size() > self.plan.tuning.kept_literals {
            self.keep_or_discard();
        }
        Ok(result)
    }

    /// A large program that looks as if it will pass the limit is only counted, so that its refusal
    /// takes little memory.
    #[cold]
    fn keep_or_discard(&mut self) {
        let limit = self.settings.max_output / BYTES_PER_LITERAL;
        if self.program.is_complete() && self.plan.estimate() <= limit {
            self.plan.tuning.kept_literals = u64::MAX;
        } else {
            self.program.discard();
        }
    }

    /// Has `emitter` write one constraint in the chosen encoding, if there is room for that.
    pub(super) fn written_as(
        &mut self,
        chosen: Chosen,
        emitter: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.settle();
        self.ledger.open.push(chosen.encoding);
        self.ledger.tallies[chosen.encoding as usize].constraints += 1;
        let place = (self.origin, chosen.encoding);
        let forced = self
            .csp
            .policy
            .forced(chosen.encoding.family(), self.origin);
        if forced.is_some() && self.ledger.followed.last() != Some(&place) {
            self.ledger.followed.push(place);
        }
        let written = self.reserve(chosen.literals).and_then(|()| emitter(self));
        self.settle();
        self.ledger.open.pop();
        written
    }

    /// Puts the clauses since the last call down to the origin and the encodings at work.
    #[inline]
    pub(super) fn settle(&mut self) {
        let ledger = &mut self.ledger;
        let total = self.program.statements();
        let added = total.saturating_sub(std::mem::replace(&mut ledger.clauses, total));
        if let Some(&encoding) = ledger.open.last() {
            ledger.tallies[encoding as usize].clauses += added;
        }
        if let Some(notes) = ledger.notes.as_mut().filter(|_| added > 0) {
            notes.runs.push(Run {
                end: self.program.clauses.len(),
                origin: self.origin,
                encodings: ledger.open.clone(),
            });
        }
    }

    /// Refuses to go on if this many more literals would make the output too large.
    #[inline]
    pub(super) fn reserve(&self, literals: Int) -> Result<()> {
        let limit = (self.settings.max_output / BYTES_PER_LITERAL)
            .clamp(SMALL_PROGRAM, Lit::MAX_VARIABLES.into());
        let used = self.program.size().max(self.program.variables.into());
        let literals = if literals > TRIED_LITERALS {
            literals
        } else {
            0
        };
        if literals.saturating_add(used.into()) <= limit.into() {
            return Ok(());
        }
        Err(self.refusal())
    }

    /// The same for clauses of three literals and an end.
    pub(super) fn reserve_clauses(&self, clauses: Int) -> Result<()> {
        self.reserve(clauses.saturating_mul(4))
    }

    #[cold]
    fn refusal(&self) -> Diagnostic {
        let limit = self.settings.max_output;
        let mut error = Diagnostic::at(
            self.csp.span(self.origin),
            format!("here the output grows past the limit of {limit} bytes"),
        )
        .hint("raise the limit with --max-output");
        if let IntEncoding::Order | IntEncoding::Direct = self.settings.int_encoding {
            error = error.hint("--int-encoding auto is far smaller for wide domains and long sums");
        }
        let forced = |family: Family| self.csp.policy.forced(family, self.origin);
        let mut at_work = self.ledger.open.iter().rev();
        match at_work.find_map(|encoding| forced(encoding.family())) {
            Some(encoding) => error.hint(format!("without --encode {encoding} it may be smaller")),
            None => error,
        }
    }
}
