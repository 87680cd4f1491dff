//! Alldifferent: each pair of arguments differs, or each value is taken at most once.
//!
//! The second is linear in the arguments' values, and so it is the usual one. Wide arguments have no
//! value literals, and differ pair by pair unless a user asks otherwise.
//!
//! Neither sees that n arguments need n values. Pigeonhole clauses say part of that (Tamura, Taga,
//! Kitagawa and Banbara, 2009).

use super::Encoder;
use super::choose::{Chosen, Subject};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::options::{Encoding, Family};
use crate::csp::{Literal, Relation, View};
use crate::ground::Lit;
use crate::tuning::LITERALS_PER_PAIR;

impl Encoder<'_> {
    pub(super) fn all_different(&mut self, unless: Lit, args: &[View]) -> Result<()> {
        let chosen = self.plan.choose(Subject::AllDifferent(args), self.origin);
        self.written_as(chosen, |encoder| {
            encoder.all_different_as(chosen, unless, args)
        })
    }

    fn all_different_as(&mut self, chosen: Chosen, unless: Lit, args: &[View]) -> Result<()> {
        let forced = self.csp.policy.forced(Family::AllDifferent, self.origin);
        let by_pairs = matches!(chosen.encoding, Encoding::Pairs | Encoding::PairsPigeonhole);
        let (paired, listed): (Vec<View>, Vec<View>) = args
            .iter()
            .partition(|arg| by_pairs || forced.is_none() && self.is_wide(arg.var));
        for (index, &a) in paired.iter().enumerate() {
            for &b in paired[..index].iter().chain(&listed) {
                self.differ(unless, a, b)?;
            }
        }
        let counts = forced != Some(Encoding::Values);
        self.each_value_once(unless, &listed, counts)?;
        if chosen.implied {
            self.pigeonhole_bounds(unless, if by_pairs { &paired } else { &listed })?;
        }
        Ok(())
    }

    /// On order literals, or on digits.
    fn differ(&mut self, unless: Lit, a: View, b: View) -> Result<()> {
        if a.var == b.var || self.is_wide(a.var) || self.is_wide(b.var) {
            return self.folded_clause(unless, [Literal::compare(a, Relation::Ne, b)]);
        }
        let sides = [
            self.unary(a.var)?.scaled(a.scale),
            self.unary(b.var)?.scaled(-b.scale),
        ];
        self.on_order(unless, &sides, Relation::Ne, b.offset - a.offset);
        Ok(())
    }

    /// With `counts`, each value is also taken at least once if there is none to spare.
    fn each_value_once(&mut self, unless: Lit, args: &[View], counts: bool) -> Result<()> {
        let mut occurrences = Vec::new();
        for arg in args {
            let own = self.value_literals(arg.var)?;
            occurrences.extend(own.iter().map(|(value, lit)| (arg.apply(value), lit)));
        }
        occurrences.sort_by_key(|occurrence| occurrence.0);
        let by_value = occurrences.chunk_by(|a, b| a.0 == b.0);
        let values = by_value.clone().count();
        if counts && values < args.len() {
            self.emit([unless]);
            return Ok(());
        }
        let mut lits = Vec::new();
        for occurrences in by_value {
            lits.clear();
            lits.extend(occurrences.iter().map(|occurrence| occurrence.1));
            self.inner_at_most_one(unless, &lits)?;
            if counts && values == args.len() {
                self.program
                    .add_clause_of(lits.iter().copied().chain([unless]));
            }
        }
        Ok(())
    }

    /// Of n arguments, one is at least the n-th least value, and one at most the n-th greatest.
    fn pigeonhole_bounds(&mut self, unless: Lit, args: &[View]) -> Result<()> {
        let values = self.csp.union(args.iter().copied());
        let last = args.len().saturating_sub(1);
        let (Some(least), Some(most)) = (values.values().nth(last), values.values().nth_back(last))
        else {
            self.emit([unless, Lit::constant(args.is_empty())]);
            return Ok(());
        };
        let mut high = vec![unless];
        let mut low = vec![unless];
        for &arg in args {
            high.push(self.view_at_least(arg, least)?);
            low.push(!self.view_at_least(arg, most + 1)?);
        }
        self.program.add_clause(&high);
        self.program.add_clause(&low);
        Ok(())
    }

    /// The negation: two arguments take some value, or else some pair is equal.
    pub(super) fn some_equal(&mut self, unless: Lit, args: &[View]) -> Result<()> {
        if args.iter().any(|arg| self.is_wide(arg.var)) {
            self.reserve(LITERALS_PER_PAIR * (args.len() as Int).pow(2) / 2)?;
            let pairs = |(index, &a): (usize, &View)| {
                args[..index]
                    .iter()
                    .map(move |&b| Literal::compare(a, Relation::Eq, b))
            };
            return self.folded_clause(unless, args.iter().enumerate().flat_map(pairs));
        }
        let mut seen = rustc_hash::FxHashMap::<Int, Lit>::default();
        let mut repeats = vec![unless];
        for arg in args {
            for (value, lit) in self.one_hot(arg.var)?.iter() {
                let earlier = seen.entry(arg.apply(value)).or_insert(Lit::FALSE);
                repeats.push(self.and([*earlier, lit]));
                *earlier = self.or([*earlier, lit]);
            }
        }
        self.program.add_clause(&repeats);
        Ok(())
    }
}
