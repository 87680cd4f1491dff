//! From the normal form to a ground program: clauses, and the sums and rules of OPB and ASP.
//!
//! `plan` decides how each integer is represented, and `choose` how each constraint is encoded.
//! The other modules are emitters, which write what was chosen into the `sink`.
//!
//! Each emitter takes a literal `unless` and makes its constraint hold whenever that is false.
//! Its helpers either do not depend on `unless`, so that they can be shared, or are false while that
//! is true. With exact models each is a function of the problem's variables.

mod all_different;
mod at_most_one;
mod choose;
mod circuit;
mod clause;
mod comments;
mod counter;
mod digits;
mod estimate;
mod function;
mod gates;
mod integer;
mod live;
mod notes;
mod numbering;
mod objective;
mod one_hot;
mod plan;
mod readout;
mod sink;
mod sum;
mod table;
#[cfg(test)]
mod tests;
mod tie;
mod unary;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::diagnostic::Result;
use crate::base::options::{Encoding, IntEncoding, Models};
use crate::csp::{Body, Csp, IntVar, Literal, Relation};
use crate::ground::{Lit, Program, Readout};
use crate::model::Origin;
use crate::tuning::Tuning;
pub(crate) use counter::Counter;
pub(crate) use estimate::estimate;
use gates::Gates;
use integer::Integers;
pub(crate) use live::Live;
use notes::{Meaning, Notes};
use numbering::Numbering;
use plan::Plan;
use sink::Ledger;
pub(crate) use sink::Tally;
use sum::Sums;

/// A literal takes about this many bytes to write, or more, unless the program is small.
const BYTES_PER_LITERAL: u64 = 5;

/// What the program is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    /// Clauses alone.
    Cnf,
    Wcnf,
    Opb,
    Asp,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub(crate) models: Models,
    pub(crate) int_encoding: IntEncoding,
    pub(crate) target: Target,
    /// Whether the objective's addends get literals, for costs or for the bounds that [`Live`] adds.
    /// Otherwise the objective is ignored.
    pub(crate) keeps_objective: bool,
    /// Whether answer sets show a variable with digits by value, where they can. clasp takes a
    /// variable and three clauses for each such atom.
    pub(crate) shows_values: bool,
    /// Whether to note what each variable means, and where each clause came from.
    pub(crate) annotates: bool,
    pub(crate) max_output: u64,
}

impl Settings {
    fn tuning(&self) -> Tuning {
        match self.target {
            Target::Asp => Tuning::for_clasp(self.shows_values),
            _ => Tuning::default(),
        }
    }
}

pub(crate) struct Encoded {
    pub(crate) program: Program,
    /// The value of each declared variable.
    pub(crate) readouts: Vec<Readout>,
    /// How many literals were emitted for each place in the source. A place may recur.
    pub(crate) costs: Vec<(Origin, u64)>,
    /// The encodings that were used.
    pub(crate) tallies: Vec<(Encoding, Tally)>,
    /// Where an encoding that a user has forced was used.
    pub(crate) followed: Vec<(Origin, Encoding)>,
    pub(crate) notes: Option<Box<Notes>>,
}

pub(crate) fn encode(csp: &Csp, settings: &Settings) -> Result<Encoded> {
    Ok(encode_tuned(csp, settings, settings.tuning())?.0)
}

/// The first formula, the encoder that made it, and how that one's variables were renumbered.
type FirstFormula<'c> = (Encoded, Encoder<'c>, Numbering);

fn encode_tuned<'c>(
    csp: &'c Csp,
    settings: &Settings,
    mut tuning: Tuning,
) -> Result<FirstFormula<'c>> {
    let trial = encode_once(csp, settings, tuning.clone())?;
    if trial.0.program.is_complete() {
        return Ok(trial);
    }
    drop(trial);
    tuning.kept_literals = u64::MAX;
    encode_once(csp, settings, tuning)
}

fn encode_once<'c>(csp: &'c Csp, settings: &Settings, tuning: Tuning) -> Result<FirstFormula<'c>> {
    let mut encoder = Encoder {
        csp,
        settings: *settings,
        exact: settings.models == Models::Exact,
        plan: Plan::new(csp, settings, tuning),
        program: Program::default(),
        integers: Integers::new(csp),
        gates: Gates::default(),
        sums: Sums::default(),
        reified: FxHashMap::default(),
        restored: FxHashSet::default(),
        origin: Origin::default(),
        ledger: Ledger::new(csp, settings.annotates),
    };
    encoder.constraints()?;
    // A total stays in the cost if its sum would overflow there.
    for (_, var) in encoder.plan.cost.clone().unwrap_or_default().addends {
        encoder.charged(Origin::Objective, |encoder| encoder.restore(var))?;
    }
    encoder.minimize()?;
    let addends = csp.deferred.values().flat_map(|sum| &sum.addends);
    let read = csp
        .declared
        .iter()
        .map(|view| view.var)
        .chain(addends.map(|addend| addend.1));
    for var in read.filter(|var| !csp.deferred.contains_key(var)) {
        encoder.integers.touch(var);
    }
    for (index, variable) in csp.variables.iter().enumerate() {
        encoder.charged(variable.origin, |encoder| {
            encoder.tie_representations(IntVar::new(index))
        })?;
    }
    if settings.target == Target::Opb && encoder.program.variables == 0 {
        // The format has no constraint without a variable.
        let never = encoder.fresh(|| Meaning::phrase("false"));
        encoder.emit([!never]);
    }
    let readouts = encoder.show_declared()?;
    let numbering = encoder.numbering();
    let mut encoded = Encoded {
        notes: encoder.take_notes(&numbering),
        followed: std::mem::take(&mut encoder.ledger.followed),
        tallies: encoder.ledger.tallies(),
        program: encoder.program.take(),
        readouts,
        costs: std::mem::take(&mut encoder.ledger.costs),
    };
    encoded.renumber(&numbering);
    Ok((encoded, encoder, numbering))
}

struct Encoder<'c> {
    csp: &'c Csp,
    settings: Settings,
    exact: bool,
    plan: Plan<'c>,
    program: Program,
    integers: Integers<'c>,
    gates: Gates,
    sums: Sums,
    /// A literal that implies each of these, and with exact models is equivalent to it.
    reified: FxHashMap<Literal, Lit>,
    restored: FxHashSet<IntVar>,
    /// What is being encoded.
    origin: Origin,
    ledger: Ledger,
}

impl Encoder<'_> {
    fn constraints(&mut self) -> Result<()> {
        let csp = self.csp;
        let mut rest = Vec::with_capacity(csp.constraints.len());
        for constraint in &csp.constraints {
            if !self.charged(constraint.origin, |encoder| encoder.alias(&constraint.body))? {
                rest.push(constraint);
            }
        }
        for constraint in rest {
            self.charged(constraint.origin, |encoder| match &constraint.body {
                Body::Clause(literals) => encoder.clause(Lit::FALSE, literals),
                Body::Definition(result, function) => encoder.definition(*result, function),
                Body::Global(guarded) => encoder.reach_all(&csp.graph(&guarded.global)),
            })?;
        }
        Ok(())
    }

    /// Gives a deferred total its equation after all.
    fn restore(&mut self, total: IntVar) -> Result<()> {
        let Some(sum) = self
            .csp
            .deferred
            .get(&total)
            .filter(|_| self.restored.insert(total))
        else {
            return Ok(());
        };
        sum.addends
            .iter()
            .try_for_each(|addend| self.restore(addend.1))?;
        let addends = sum.addends.iter().copied().chain([(-1, total)]).collect();
        self.folded_clause(
            Lit::FALSE,
            [Literal::linear(addends, Relation::Eq, -sum.offset)],
        )
    }
}
