//! A clause as rows: one of its literals is written with a big-M, and the others switch that off.

use std::collections::BTreeMap;

use super::{Linearizer, combined, not};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::{Expr, Folded, Linear, Literal, Relation, View};

impl Linearizer<'_> {
    pub(super) fn clause(&mut self, literals: &[Literal], mut unless: Expr) -> Result<()> {
        let is_compound = |literal: &Literal| match literal {
            Literal::Member(var, _) => !self.is_by_value(*var),
            _ => true,
        };
        // A sum gains the most from needing no column of its own.
        let main = (literals
            .iter()
            .rposition(|own| !matches!(own, Literal::Member(..))))
        .or_else(|| literals.iter().rposition(is_compound));
        for (at, literal) in literals.iter().enumerate() {
            if Some(at) != main {
                unless.push(1, &self.implying(literal)?);
            }
        }
        match main {
            Some(at) => self.literal(&literals[at], &unless),
            None => self.add_row(not(&unless), false),
        }
    }

    /// A 0/1 expression that can be 1 just when the literal holds.
    fn implying(&mut self, literal: &Literal) -> Result<Expr> {
        if let Literal::Member(var, values) = literal {
            return Ok(self.member(*var, values));
        }
        let flag = self.flag();
        self.literal(literal, &not(&flag))?;
        Ok(flag)
    }

    pub(super) fn literal(&mut self, literal: &Literal, unless: &Expr) -> Result<()> {
        match literal {
            Literal::Member(var, values) => {
                let domain = self.csp.domain(*var);
                let inside = domain.intersection(values);
                let (low, high) = (inside.min(), inside.max());
                let skips = domain.difference(values).next_from(low);
                if inside.is_empty() || skips.is_some_and(|value| value < high) {
                    let holds = self.member(*var, values);
                    return self.add_row(not(&combined([(1, &holds), (1, unless)])), false);
                }
                let value = Expr::from(*var);
                self.at_most_zero(combined([(1, &low.into()), (-1, &value)]), unless)?;
                self.at_most_zero(combined([(1, &value), (-1, &high.into())]), unless)
            }
            Literal::Linear(linear) => self.linear(linear, unless),
            Literal::Table {
                table,
                args,
                positive,
            } => self.table(self.csp.table(*table), args, *positive, unless),
            Literal::AllDifferent { args, positive } => match positive {
                true => self.all_different(args, unless),
                false => match self.csp.open_literals(pairs(args, Relation::Eq)) {
                    Some(literals) => self.clause(&literals, unless.clone()),
                    None => Ok(()),
                },
            },
        }
    }

    fn linear(&mut self, linear: &Linear, unless: &Expr) -> Result<()> {
        let excess = Expr {
            addends: linear.addends[..].into(),
            offset: -linear.bound,
        };
        match (linear.relation, &linear.addends[..]) {
            (Relation::Le, _) => self.at_most_zero(excess, unless),
            (Relation::Eq, _) => self.zero(excess, unless),
            (Relation::Ne, &[(a, x), (b, y)]) if self.is_by_value(x) && self.is_by_value(y) => {
                let sides = [(x, a, 0), (y, -b, linear.bound)];
                let sides = sides.map(|(var, scale, offset)| View { var, scale, offset });
                self.each_value_once(&sides, unless)
            }
            (Relation::Ne, _) => {
                let is_above = self.flag();
                for (sign, other_side) in [(1, is_above.clone()), (-1, not(&is_above))] {
                    let short = combined([(sign, &excess), (1, &1.into())]);
                    self.at_most_zero(short, &combined([(1, unless), (1, &other_side)]))?;
                }
                Ok(())
            }
        }
    }

    /// By values, as in an assignment problem, or by pairs where the arguments are too wide for that.
    fn all_different(&mut self, args: &[View], unless: &Expr) -> Result<()> {
        if args.iter().all(|arg| self.is_by_value(arg.var)) {
            return self.each_value_once(args, unless);
        }
        for differ in pairs(args, Relation::Ne) {
            if let Some(literals) = self.csp.open_literals([differ]) {
                self.clause(&literals, unless.clone())?;
            }
        }
        Ok(())
    }

    fn each_value_once(&mut self, args: &[View], unless: &Expr) -> Result<()> {
        let mut takers = BTreeMap::<Int, Expr>::new();
        for &arg in args {
            for value in self.csp.domain(arg.var).values().map(|own| arg.apply(own)) {
                let takes = self.equals(arg, value);
                takers.entry(value).or_insert((-1).into()).push(1, &takes);
            }
        }
        takers
            .into_values()
            .try_for_each(|excess| self.at_most_zero(excess, unless))
    }
}

fn pairs(args: &[View], relation: Relation) -> impl Iterator<Item = Folded> {
    args.iter().enumerate().flat_map(move |(at, &first)| {
        let later = args[at + 1..].iter();
        later.map(move |&second| Literal::compare(first, relation, second))
    })
}
