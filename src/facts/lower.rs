//! Turns the normal form into clauses over the literals that the fact format has.

use rustc_hash::FxHashMap;

use super::atom::{self, Addends, Atom, Cnf};
use super::split::Digits;
use super::{Settings, too_large};
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Csp, Folded, Graph, IntVar, Linear, Literal, Relation, View};
use crate::model::Origin;
use crate::model::TableId;
use crate::tuning::MAX_DISTRIBUTED;

/// No mention of a variable in a clause takes fewer bytes.
const BYTES_PER_MENTION: u64 = 7;

/// gringo reads nested terms by recursion, so a longer sum is cut by helpers.
pub(super) const MAX_ADDENDS: usize = 5_000;

pub(super) struct Lowering {
    /// The variables, the tables and the objective. Each declared variable is its own, unscaled.
    pub(super) csp: Csp,
    pub(super) settings: Settings,
    pub(super) clauses: Vec<(Vec<Atom>, Origin)>,
    pub(super) graphs: Vec<(Graph, Origin)>,
    /// The variables that the facts know only by their digits.
    pub(super) digits: FxHashMap<IntVar, Digits>,
    /// Where the constraint in hand came from.
    pub(super) origin: Origin,
    /// Whether the sums in hand are parts of one that is added up by columns, and so stay as they are.
    pub(super) is_in_columns: bool,
    pub(super) made: Made,
    pub(super) least_bytes: u64,
}

/// The helpers and tables made so far, by what they stand for.
#[derive(Default)]
pub(super) struct Made {
    indicators: FxHashMap<Literal, IntVar>,
    sums: FxHashMap<(Addends, Int), IntVar>,
    pub(super) bits: FxHashMap<IntVar, Addends>,
    pub(super) carries: FxHashMap<(Addends, Int), IntVar>,
    pub(super) products: FxHashMap<(IntVar, IntVar), IntVar>,
    pub(super) shifted_tables: FxHashMap<(TableId, Vec<Int>), TableId>,
    pub(super) value_sets: FxHashMap<Domain, TableId>,
    pub(super) patterns: FxHashMap<TableId, Vec<(Vec<usize>, TableId)>>,
}

/// Whether two inequalities bound one sum from both sides and cannot hold together.
fn exclusive(a: &Linear, b: &Linear) -> bool {
    (a.relation, b.relation) == (Relation::Le, Relation::Le)
        && a.bound + b.bound < 0
        && a.addends == atom::negated(&b.addends)
}

impl Lowering {
    /// Adds a clause of the problem. A choice between two exclusive inequalities, as between the
    /// orders of two tasks, gets one Boolean that enforces either, so neither needs evaluating.
    pub(super) fn clause(&mut self, literals: Vec<Literal>) -> Result<()> {
        if self.settings.presolved
            && let [Literal::Linear(a), Literal::Linear(b)] = &literals[..]
            && exclusive(a, b)
        {
            let choice = self.helper(Domain::range(0, 1))?;
            for (value, literal) in (0..).zip(literals) {
                let other = Literal::Member(choice, Domain::single(1 - value));
                self.require([Folded::Open(other), Folded::Open(literal)])?;
            }
            return Ok(());
        }
        self.require(literals.into_iter().map(Folded::Open))
    }

    /// Adds the clause of these literals.
    pub(super) fn require(&mut self, literals: impl IntoIterator<Item = Folded>) -> Result<()> {
        let clauses = self.any(literals)?;
        self.add(clauses)
    }

    pub(super) fn add(&mut self, clauses: Cnf) -> Result<()> {
        for clause in clauses {
            let mentions = clause.iter().map(Atom::width).sum::<usize>() as u64;
            self.expect(mentions)?;
            self.least_bytes += mentions * BYTES_PER_MENTION;
            self.clauses.push((clause, self.origin));
        }
        Ok(())
    }

    /// Refuses to go on if this many more mentions of variables cannot fit the output.
    pub(super) fn expect(&self, mentions: u64) -> Result<()> {
        let room = self.settings.max_output.saturating_sub(self.least_bytes);
        if mentions > room / BYTES_PER_MENTION {
            return Err(too_large(
                self.csp.span(self.origin),
                self.settings.max_output,
            ));
        }
        Ok(())
    }

    /// Clauses that hold when one of the literals does.
    pub(super) fn any(&mut self, literals: impl IntoIterator<Item = Folded>) -> Result<Cnf> {
        let Some(literals) = self.csp.open_literals(literals) else {
            return Ok(atom::constant(true));
        };
        if let [only] = &literals[..] {
            return self.clauses_of(only);
        }
        let long = literals.len() > MAX_DISTRIBUTED;
        let mut clauses = atom::constant(false);
        for literal in literals {
            let mut part = self.clauses_of(&literal)?;
            if part.len() > 1
                && (long || clauses.len() > 1)
                && clauses.len() * part.len() > MAX_DISTRIBUTED
            {
                let indicator = self.indicator(literal)?;
                part = self.at_most(-1, indicator, -1);
            }
            clauses = atom::distribute(clauses, &part);
        }
        Ok(clauses)
    }

    /// Clauses that hold when all of the literals do.
    pub(super) fn all(&mut self, literals: impl IntoIterator<Item = Folded>) -> Result<Cnf> {
        let mut clauses = Cnf::new();
        for literal in literals {
            clauses.extend(self.any([literal])?);
        }
        Ok(clauses)
    }

    fn clauses_of(&mut self, literal: &Literal) -> Result<Cnf> {
        match literal {
            Literal::Member(var, values) => self.member(*var, values),
            Literal::Linear(linear) => self.linear(linear),
            Literal::Table {
                table,
                args,
                positive,
            } => self.table(*table, args, *positive),
            Literal::AllDifferent { args, positive } => self.all_different(args, *positive),
        }
    }

    /// A helper that is 1 when the literal holds, and otherwise 0.
    fn indicator(&mut self, literal: Literal) -> Result<IntVar> {
        if let Some(&known) = self.made.indicators.get(&literal) {
            return Ok(known);
        }
        let var = self.helper(Domain::range(0, 1))?;
        self.made.indicators.insert(literal.clone(), var);
        for (value, implied) in [(1, literal.clone()), (0, literal.negated())] {
            let other = Literal::Member(var, Domain::single(1 - value));
            self.require([Folded::Open(other), Folded::Open(implied)])?;
        }
        Ok(var)
    }

    /// A variable that equals the sum of the addends and the offset.
    pub(super) fn sum(&mut self, addends: Addends, offset: Int) -> Result<IntVar> {
        if let ([(1, var)], 0) = (&addends[..], offset) {
            return Ok(*var);
        }
        let key = (addends, offset);
        if let Some(&known) = self.made.sums.get(&key) {
            return Ok(known);
        }
        let mut addends = key.0.clone();
        let domain = if let [(scale, var)] = addends[..] {
            self.csp.values(View { var, scale, offset })
        } else {
            let (low, high) = self.csp.sum_bounds(&addends);
            Domain::range(low + offset, high + offset)
        };
        let var = self.helper(domain)?;
        self.made.sums.insert(key, var);
        addends.push((-1, var));
        self.require([Literal::linear(addends, Relation::Eq, -offset)])?;
        Ok(var)
    }

    /// The same sum in fewer addends, each a helper for a run of the given ones.
    pub(super) fn shortened(&mut self, addends: &[(Int, IntVar)]) -> Result<Addends> {
        let runs = addends.chunks(MAX_ADDENDS / 2);
        runs.map(|run| Ok((1, self.sum(run.to_vec(), 0)?)))
            .collect()
    }
}
