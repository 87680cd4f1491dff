//! Clauses over the normal form's literals.
//!
//! One compound literal is encoded under the guard of the others, and only the rest get helpers.

use super::Encoder;
use super::notes::Meaning;
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::{Folded, IntVar, Linear, Literal, Relation};
use crate::ground::Lit;

impl Encoder<'_> {
    pub(super) fn clause(&mut self, unless: Lit, literals: &[Literal]) -> Result<()> {
        if let (Lit::FALSE, [Literal::Linear(a), Literal::Linear(b)]) = (unless, literals)
            && exclude_each_other(a, b)
            && !literals.iter().any(|literal| self.plan.is_shared(literal))
        {
            // One helper chooses between them, and is thereby defined.
            let first = self.fresh(|| Meaning::Implies(literals[0].clone()));
            self.linear(!first, a)?;
            return self.linear(first, b);
        }
        let mut any = vec![unless];
        if let Some(pivot) = self.pivot(literals) {
            return self.by_cases(any, pivot, literals);
        }
        let mut guarded = None;
        for literal in literals {
            match literal {
                Literal::Member(var, values) => self.member(*var, values, &mut any)?,
                _ if literals.len() > 1 && self.plan.is_shared(literal) => {
                    any.push(self.reify(literal)?)
                }
                _ => {
                    if let Some(earlier) = guarded.replace(literal) {
                        any.push(self.reify(earlier)?);
                    }
                }
            }
        }
        match guarded {
            Some(literal) => {
                let unless = self.or(any);
                self.literal(unless, literal)
            }
            None => {
                self.program.add_clause(&any);
                Ok(())
            }
        }
    }

    /// A variable with value literals that several compound literals compare with one other
    /// variable each, by = or ≠, if there are no further compound literals.
    fn pivot(&self, literals: &[Literal]) -> Option<IntVar> {
        let valued =
            |addend: &(Int, IntVar)| self.plan.usage(addend.1).by_value && !self.is_wide(addend.1);
        let mut pairs = Vec::new();
        for literal in literals {
            match literal {
                Literal::Member(..) => {}
                Literal::Linear(Linear {
                    addends,
                    relation: Relation::Eq | Relation::Ne,
                    ..
                }) if addends.len() == 2 && addends.iter().all(valued) => {
                    pairs.push([addends[0].1, addends[1].1]);
                }
                _ => return None,
            }
        }
        pairs
            .get(1)?
            .iter()
            .copied()
            .find(|var| pairs.iter().all(|pair| pair.contains(var)))
    }

    /// One clause for each value of the pivot, with no helpers.
    fn by_cases(&mut self, mut any: Vec<Lit>, pivot: IntVar, literals: &[Literal]) -> Result<()> {
        let mut others = Vec::new();
        for literal in literals {
            if let Literal::Member(var, values) = literal {
                self.member(*var, values, &mut any)?;
            } else if let Literal::Linear(linear) = literal {
                let place = usize::from(linear.addends[1].1 == pivot);
                let (own, (scale, other)) = (linear.addends[place].0, linear.addends[1 - place]);
                others.push((own, scale, self.one_hot(other)?, linear));
            }
        }
        self.reserve(self.size(pivot) * literals.len() as Int)?;
        for (value, lit) in self.one_hot(pivot)?.iter() {
            let cases = others.iter().map(|(own, scale, other, linear)| {
                other
                    .scaled_equals(*scale, linear.bound - own * value)
                    .signed(linear.relation == Relation::Eq)
            });
            self.program
                .add_clause_of(any.iter().copied().chain([!lit]).chain(cases));
        }
        Ok(())
    }

    /// A clause of literals that an encoder has made, some of which may be decided.
    pub(super) fn folded_clause(
        &mut self,
        unless: Lit,
        literals: impl IntoIterator<Item = Folded>,
    ) -> Result<()> {
        self.csp
            .open_literals(literals)
            .map_or(Ok(()), |open| self.clause(unless, &open))
    }

    fn literal(&mut self, unless: Lit, literal: &Literal) -> Result<()> {
        match literal {
            _ if unless == Lit::TRUE => Ok(()),
            Literal::Member(..) => self.clause(unless, std::slice::from_ref(literal)),
            Literal::Linear(linear) => self.linear(unless, linear),
            Literal::Table {
                table,
                args,
                positive,
            } => self.table(unless, self.csp.table(*table), args, *positive),
            Literal::AllDifferent {
                args,
                positive: true,
            } => self.all_different(unless, args),
            Literal::AllDifferent {
                args,
                positive: false,
            } => self.some_equal(unless, args),
        }
    }

    fn reify(&mut self, literal: &Literal) -> Result<Lit> {
        if let Some(&lit) = self.reified.get(literal) {
            return Ok(lit);
        }
        let negation = literal.clone().negated();
        // If the negation has a literal, the two can be one: that defines it.
        let lit = match self.reified.get(&negation) {
            Some(&other) => !other,
            None => self.fresh(|| Meaning::Implies(literal.clone())),
        };
        self.literal(!lit, literal)?;
        self.reified.insert(literal.clone(), lit);
        if self.exact {
            self.literal(lit, &negation)?;
            self.reified.insert(negation, !lit);
        }
        Ok(lit)
    }
}

fn exclude_each_other(a: &Linear, b: &Linear) -> bool {
    let opposite = a
        .addends
        .iter()
        .map(|&(c, var)| (-c, var))
        .eq(b.addends.iter().copied());
    (a.relation, b.relation) == (Relation::Le, Relation::Le) && opposite && a.bound + b.bound < 0
}
