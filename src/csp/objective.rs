//! The objective, and the costs that it is made of.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expr::{Expr, add_product};
use super::literal::{Linear, Literal, Relation, merge_addends};
use super::view::IntVar;
use super::{Body, Csp};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::{Int, MAX_MAGNITUDE};
use crate::model::{Origin, Sense};

/// The sum of the addends and the offset is the problem's objective value or, with projected
/// models, no better than it and equal to it in some model of each solution.
#[derive(Clone, Debug)]
pub(crate) struct Objective {
    pub(crate) sense: Sense,
    /// As in [`Linear`], but there may be any number of them.
    pub(crate) addends: Vec<(Int, IntVar)>,
    pub(crate) offset: Int,
}

impl Objective {
    /// The objective, with the sign that makes less better.
    pub(crate) fn cost(&self) -> Expr {
        let (addends, offset) = (self.addends[..].into(), self.offset);
        match (Expr { addends, offset }, self.sense) {
            (value, Sense::Minimize) => value,
            (value, Sense::Maximize) => value.negated(),
        }
    }
}

impl Csp {
    /// The one that matters most comes first.
    pub(crate) fn objectives(&self) -> impl DoubleEndedIterator<Item = &Objective> {
        self.objective.iter().chain(&self.tie_breakers)
    }

    /// Makes several objectives one sum, in which a step of each outweighs all the later ones.
    pub(crate) fn scale_objectives(&mut self) -> Result<()> {
        if self.tie_breakers.is_empty() {
            return Ok(());
        }
        let (mut total, mut weight) = (Expr::default(), 1);
        for cost in self.objectives().rev().map(Objective::cost) {
            let (low, high) = self.expr_bounds(&cost);
            total.push(weight, &cost);
            weight = add_product(0, weight, high - low + 1);
        }
        if self.reach(&total.addends, total.offset) > MAX_MAGNITUDE {
            let message = "the objectives are too wide to be scaled into one sum";
            return Err(Diagnostic::at(self.span(Origin::Objective), message)
                .hint("cspsolve and `csp2asp --format aspif` have no such limit"));
        }
        let (mut addends, offset) = (total.addends.into_vec(), total.offset);
        merge_addends(&mut addends);
        let sense = Sense::Minimize;
        (self.objective, self.tie_breakers) = (
            Some(Objective {
                sense,
                addends,
                offset,
            }),
            Vec::new(),
        );
        Ok(())
    }

    /// The first objective's cost, [inlined](Self::inlined). It is 0 if there is none.
    pub(crate) fn inlined_cost(&self) -> Expr {
        let cost = self.objective.as_ref().map(|own| self.inlined(&own.cost()));
        cost.unwrap_or_default()
    }

    /// The cost, with each variable that an equation makes the total of a sum replaced by that sum.
    /// A solver can then weigh the choices that cause it.
    pub(crate) fn inlined(&self, cost: &Expr) -> Expr {
        let mut totals = self.totals();
        let (mut open, mut inlined) = (cost.addends.to_vec(), Expr::from(cost.offset));
        let mut addends = Vec::new();
        while !open.is_empty() {
            merge_addends(&mut open);
            let mut open_sums = Expr::from(inlined.offset);
            for (coefficient, var) in open {
                let solved = totals
                    .remove(&var)
                    .and_then(|linear| linear.solved_for(var));
                match self.deferred.get(&var).or(solved.as_ref()) {
                    Some(sum) => open_sums.push(coefficient, sum),
                    None => addends.push((coefficient, var)),
                }
            }
            (open, inlined.offset) = (open_sums.addends.into_vec(), open_sums.offset);
            if self.reach(open.iter().chain(&addends), inlined.offset) > MAX_MAGNITUDE {
                return cost.clone();
            }
        }
        merge_addends(&mut addends);
        inlined.addends = addends.into();
        inlined
    }

    /// The variables that a definition or an equation works out from others.
    pub(crate) fn results(&self) -> FxHashSet<IntVar> {
        let defined = self
            .constraints
            .iter()
            .filter_map(|constraint| match constraint.body {
                Body::Definition(result, _) => Some(result.var),
                _ => None,
            });
        defined.chain(self.totals().into_keys()).collect()
    }

    /// For each variable that is the total of an equation, the longest such one.
    fn totals(&self) -> FxHashMap<IntVar, &Linear> {
        let mut totals = FxHashMap::<IntVar, &Linear>::default();
        for constraint in &self.constraints {
            if let Body::Clause(literals) = &constraint.body
                && let [Literal::Linear(linear)] = &literals[..]
                && let Some((_, var)) = self.total_of(linear)
            {
                let known = totals.entry(var).or_insert(linear);
                if known.addends.len() < linear.addends.len() {
                    *known = linear;
                }
            }
        }
        totals
    }

    /// The addend of an equation that totals the others: it has the coefficient 1 or -1 and more
    /// than two values, and it is the only one of its sign, or else varies the most.
    pub(crate) fn total_of(&self, linear: &Linear) -> Option<(Int, IntVar)> {
        let width = |addend: &&(Int, IntVar)| {
            let (low, high) = self.sum_bounds(&[**addend]);
            high - low
        };
        let addends = linear
            .addends
            .iter()
            .filter(|_| linear.relation == Relation::Eq);
        let rising = addends.clone().filter(|addend| addend.0 > 0).count();
        let is_alone = |addend: &&(Int, IntVar)| {
            linear.addends.len() > 2
                && 1 == if addend.0 > 0 {
                    rising
                } else {
                    linear.addends.len() - rising
                }
        };
        let is_fit = |addend: &&(Int, IntVar)| addend.0.abs() == 1 && width(addend) > 1;
        let lone = addends.clone().find(is_alone).filter(is_fit);
        lone.or(addends.max_by_key(width).filter(is_fit)).copied()
    }

    /// No partial sum is larger in magnitude; [`Int::MAX`] after an overflow.
    pub(crate) fn reach<'a>(
        &self,
        addends: impl IntoIterator<Item = &'a (Int, IntVar)>,
        offset: Int,
    ) -> Int {
        addends.into_iter().fold(offset.abs(), |reach, &(c, var)| {
            add_product(reach, c.abs(), self.domain(var).magnitude().max(1))
        })
    }
}
