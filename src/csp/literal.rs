//! The literals that clauses are made of.

use super::expr::Expr;
use super::folded::Folded;
use super::view::{IntVar, View};
use crate::base::domain::{Domain, Int, floor_div, gcd};
use crate::model::TableId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Literal {
    /// The variable takes one of these values. Booleans and comparisons with a constant are
    /// of this kind. The set may reach beyond the variable's domain, without bound.
    Member(IntVar, Domain),
    Linear(Linear),
    /// The arguments satisfy the table, or with `positive` false, violate it.
    Table {
        table: TableId,
        args: Vec<View>,
        positive: bool,
    },
    AllDifferent {
        args: Vec<View>,
        positive: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Le,
    Eq,
    Ne,
}

/// A sum of at least two addends, compared with a constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Linear {
    /// Pairs of a coefficient, never 0, and a variable, in strictly increasing order of variables.
    pub(crate) addends: Vec<(Int, IntVar)>,
    pub(crate) relation: Relation,
    pub(crate) bound: Int,
}

impl Linear {
    /// For an equation: what the variable equals, if its coefficient is 1 or -1.
    pub(crate) fn solved_for(&self, var: IntVar) -> Option<Expr> {
        let sign = self.addends.iter().find(|addend| addend.1 == var)?.0;
        let others = self.addends.iter().filter(|addend| addend.1 != var);
        (sign.abs() == 1).then(|| Expr {
            addends: others.map(|&(c, var)| (-sign * c, var)).collect(),
            offset: sign * self.bound,
        })
    }

    pub(crate) fn negated(mut self) -> Self {
        match self.relation {
            Relation::Eq => self.relation = Relation::Ne,
            Relation::Ne => self.relation = Relation::Eq,
            Relation::Le => {
                self.addends
                    .iter_mut()
                    .for_each(|addend| addend.0 = -addend.0);
                self.bound = -self.bound - 1;
            }
        }
        self
    }
}

/// Sorts the addends by variable, adds up those of one variable, and drops those of 0.
pub(crate) fn merge_addends(addends: &mut Vec<(Int, IntVar)>) {
    addends.sort_unstable_by_key(|addend| addend.1);
    addends.dedup_by(|next, last| {
        let same = next.1 == last.1;
        if same {
            last.0 += next.0;
        }
        same
    });
    addends.retain(|addend| addend.0 != 0);
}

/// Divides the coefficients by their greatest common factor, and returns it; 0 if there are none.
pub(crate) fn extract_factor(addends: &mut [(Int, IntVar)]) -> Int {
    let factor = addends
        .iter()
        .fold(0, |factor, addend| gcd(factor, addend.0));
    if factor > 1 {
        addends.iter_mut().for_each(|addend| addend.0 /= factor);
    }
    factor
}

impl Literal {
    /// The canonical form of a comparison between any addends and a constant.
    pub(crate) fn linear(
        mut addends: Vec<(Int, IntVar)>,
        relation: Relation,
        bound: Int,
    ) -> Folded {
        merge_addends(&mut addends);
        let factor = extract_factor(&mut addends);
        if factor == 0 {
            return Folded::Settled(match relation {
                Relation::Le => 0 <= bound,
                Relation::Eq => 0 == bound,
                Relation::Ne => 0 != bound,
            });
        }
        let exact = factor == 1 || bound % factor == 0;
        let mut bound = floor_div(bound, factor);
        if relation != Relation::Le {
            if !exact {
                return Folded::Settled(relation == Relation::Ne);
            }
            if addends[0].0 < 0 {
                addends.iter_mut().for_each(|addend| addend.0 = -addend.0);
                bound = -bound;
            }
        }
        let [(sign, var)] = addends[..] else {
            return Folded::Open(Self::Linear(Linear {
                addends,
                relation,
                bound,
            }));
        };
        Folded::Open(Self::Member(
            var,
            match relation {
                Relation::Le if sign > 0 => Domain::at_most(bound),
                Relation::Le => Domain::at_least(-bound),
                Relation::Eq => Domain::single(bound),
                Relation::Ne => Domain::single(bound).complement(),
            },
        ))
    }

    pub(crate) fn compare(left: View, relation: Relation, right: View) -> Folded {
        let addends = vec![(left.scale, left.var), (-right.scale, right.var)];
        Self::linear(addends, relation, right.offset - left.offset)
    }

    /// Says that `result` is `factor` times `other`.
    pub(crate) fn multiple(result: View, factor: Int, other: View) -> Folded {
        let addends = vec![
            (factor * other.scale, other.var),
            (-result.scale, result.var),
        ];
        Self::linear(addends, Relation::Eq, result.offset - factor * other.offset)
    }

    pub(crate) fn for_each_var(&self, mut visit: impl FnMut(IntVar)) {
        match self {
            Self::Member(var, _) => visit(*var),
            Self::Linear(linear) => linear.addends.iter().for_each(|addend| visit(addend.1)),
            Self::Table { args, .. } | Self::AllDifferent { args, .. } => {
                args.iter().for_each(|arg| visit(arg.var));
            }
        }
    }

    /// The view takes one of these values.
    pub(crate) fn member(view: View, values: &Domain) -> Self {
        Self::Member(view.var, values.preimage(view.scale, view.offset))
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Member(var, values) => Self::Member(var, values.complement()),
            Self::Linear(linear) => Self::Linear(linear.negated()),
            Self::Table {
                table,
                args,
                positive,
            } => Self::Table {
                table,
                args,
                positive: !positive,
            },
            Self::AllDifferent { args, positive } => Self::AllDifferent {
                args,
                positive: !positive,
            },
        }
    }
}
