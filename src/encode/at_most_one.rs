//! At most one of some literals. Each encoding here propagates fully.

use super::Encoder;
use super::Target;
use super::choose::Subject;
use super::digits::width;
use super::notes::Meaning;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::options::{Encoding, Family};
use crate::ground::Lit;

/// Three literals for each commander give the fewest clauses (Klieber and Kwon, 2007).
const COMMANDED: usize = 3;

impl Encoder<'_> {
    pub(super) fn at_most_one(&mut self, unless: Lit, lits: &[Lit]) -> Result<()> {
        if lits.len() < 2 {
            return Ok(());
        }
        let subject = Subject::AtMostOne(lits.len());
        let chosen = self.plan.choose(subject, self.origin);
        self.written_as(chosen, |encoder| {
            encoder.at_most_one_as(chosen.encoding, unless, lits);
            Ok(())
        })
    }

    /// For one that is part of another encoding, and counts toward that unless a user has forced it.
    pub(super) fn inner_at_most_one(&mut self, unless: Lit, lits: &[Lit]) -> Result<()> {
        match self.csp.policy.forced(Family::AtMostOne, self.origin) {
            Some(_) => self.at_most_one(unless, lits),
            None => {
                self.usual_at_most_one(unless, lits);
                Ok(())
            }
        }
    }

    fn usual_at_most_one(&mut self, unless: Lit, lits: &[Lit]) {
        let chosen = self.plan.for_at_most_one(lits.len(), None);
        self.at_most_one_as(chosen.encoding, unless, lits);
    }

    fn at_most_one_as(&mut self, encoding: Encoding, unless: Lit, lits: &[Lit]) {
        if let Some(chosen) = lits.iter().position(|&lit| lit == Lit::TRUE) {
            let others = lits[..chosen].iter().chain(&lits[chosen + 1..]);
            return others.for_each(|&other| self.emit([unless, !other]));
        }
        match encoding {
            Encoding::Pairwise => self.pairwise(unless, lits),
            Encoding::Sequential => self.sequential(unless, lits),
            Encoding::Commander => self.commander(unless, lits),
            Encoding::Product => self.grid(unless, lits),
            Encoding::Binary => self.binary_index(unless, lits),
            _ if self.settings.target == Target::Asp => {
                let two = self.weight_rule(lits.iter().map(|&lit| (lit, 1)).collect(), 2);
                self.emit([unless, !two]);
            }
            _ => {
                let terms = Vec::from_iter(lits.iter().map(|&lit| (lit, 1)));
                self.terms_at_most(unless, &terms, 1, 1);
            }
        }
    }

    fn pairwise(&mut self, unless: Lit, lits: &[Lit]) {
        for (index, &a) in lits.iter().enumerate() {
            for &b in &lits[..index] {
                self.emit([unless, !b, !a]);
            }
        }
    }

    /// No literal holds together with an earlier one (Sinz, 2005).
    fn sequential(&mut self, unless: Lit, lits: &[Lit]) {
        let mut earlier = Lit::FALSE;
        for pair in lits.windows(2) {
            earlier = self.implied_by([earlier, pair[0]].into_iter());
            self.emit([unless, !earlier, !pair[1]]);
        }
    }

    /// At most one in each small group, and at most one group (Klieber and Kwon, 2007).
    fn commander(&mut self, unless: Lit, lits: &[Lit]) {
        let groups = lits.chunks(COMMANDED);
        groups.clone().for_each(|own| self.pairwise(unless, own));
        if groups.len() > 1 {
            let commanders = Vec::from_iter(groups.map(|own| self.or(own.iter().copied())));
            self.commander(unless, &commanders);
        }
    }

    /// The literals are laid out in a grid, of which at most one row and one column is used (Chen, 2010).
    fn grid(&mut self, unless: Lit, lits: &[Lit]) {
        let width = (lits.len() - 1).isqrt() + 1;
        let rows: Vec<Lit> = lits
            .chunks(width)
            .map(|row| self.implied_by(row.iter().copied()))
            .collect();
        let columns: Vec<Lit> = (0..width)
            .map(|column| self.implied_by(lits[column..].iter().step_by(width).copied()))
            .collect();
        self.usual_at_most_one(unless, &rows);
        self.usual_at_most_one(unless, &columns);
    }

    /// Each literal spells its own position in binary (Frisch and others, 2005).
    fn binary_index(&mut self, unless: Lit, lits: &[Lit]) {
        for place in 0..width(lits.len() as Int - 1) {
            let with_digit = |digit: usize| {
                let positions = (0..lits.len()).filter(move |index| index >> place & 1 == digit);
                positions.map(|index| lits[index])
            };
            let bit = self.implied_by(with_digit(1));
            with_digit(0).for_each(|lit| self.emit([unless, !lit, !bit]));
        }
    }

    /// A helper that each of the literals implies. It is their disjunction if models are exact.
    pub(super) fn implied_by(&mut self, lits: impl Iterator<Item = Lit> + Clone) -> Lit {
        let lits = lits.filter(|&lit| lit != Lit::FALSE);
        if lits.clone().nth(1).is_none() {
            return self.or(lits);
        }
        let any = self.fresh(|| Meaning::Gate("or", lits.clone().collect()));
        lits.clone().for_each(|lit| self.emit([!lit, any]));
        if self.exact {
            self.program.add_clause_of(lits.chain([!any]));
        }
        any
    }
}
