//! The 0/1 columns that say which value a variable has, and the rows that tie them to it.
//!
//! A variable that is asked for its value has a column for each, of which one is 1. Any other has a
//! column only for each threshold that some constraint asks about, so its width does not matter.

use std::collections::BTreeMap;

use super::{Linearizer, Meaning, combined, not};
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::csp::{Body, Csp, Expr, Function, IntVar, Literal, Relation, View};
use crate::tuning::{FEW_VALUE_COLUMNS, MAX_VALUE_COLUMNS};

/// Whether each variable is to have a column for each of its values.
pub(super) fn asked_by_value(csp: &Csp) -> Vec<bool> {
    let mut asked = vec![false; csp.variables.len()];
    let mut ask = |var: IntVar, most: Int| {
        asked[var.index()] |= (3..=most).contains(&csp.domain(var).size());
    };
    for constraint in &csp.constraints {
        if let Body::Definition(_, function) = &constraint.body {
            match &**function {
                Function::Element { index, .. } => ask(index.var, MAX_VALUE_COLUMNS),
                Function::Product(a, b) if a.var == b.var => ask(a.var, FEW_VALUE_COLUMNS),
                _ => {}
            }
        }
        for literal in constraint.body.literals() {
            match literal {
                Literal::Member(var, values) => {
                    let inside = csp.domain(*var).intersection(values);
                    let outside = csp.domain(*var).difference(values);
                    if inside.min() < outside.max() && outside.min() < inside.max() {
                        ask(*var, FEW_VALUE_COLUMNS);
                    }
                }
                Literal::Linear(linear) => {
                    if linear.relation == Relation::Ne && linear.addends.len() == 2 {
                        literal.for_each_var(|var| ask(var, FEW_VALUE_COLUMNS));
                    }
                }
                _ => literal.for_each_var(|var| ask(var, MAX_VALUE_COLUMNS)),
            }
        }
    }
    asked
}

impl Linearizer<'_> {
    /// Whether [`Self::member`] needs no column of its own for this variable.
    pub(super) fn is_by_value(&self, var: IntVar) -> bool {
        self.by_value[var.index()] || self.csp.domain(var).size() <= 2
    }

    /// 1 if the view has this value, and otherwise 0.
    pub(super) fn equals(&mut self, view: View, value: Int) -> Expr {
        match view.invert(value) {
            Some(own) => self.member(view.var, &Domain::single(own)),
            None => 0.into(),
        }
    }

    /// 1 if the variable has one of these values, and otherwise 0.
    pub(super) fn member(&mut self, var: IntVar, values: &Domain) -> Expr {
        let domain = self.csp.domain(var);
        let inside = domain.intersection(values);
        let mut total = Expr::default();
        if !self.by_value[var.index()] {
            for &(low, high) in inside.ranges() {
                total.push(1, &self.at_least(var, low));
                total.push(-1, &self.at_least(var, high + 1));
            }
        } else if 2 * inside.size() > domain.size() {
            return not(&self.member(var, &domain.difference(values)));
        } else {
            let columns = self.value_columns(var);
            (total.addends).extend(inside.values().map(|value| (1, columns[&value])));
        }
        total
    }

    fn value_columns(&mut self, var: IntVar) -> &BTreeMap<Int, IntVar> {
        if !self.indicators.contains_key(&var) {
            let values = self.csp.domain(var).values();
            let columns =
                values.map(|value| (value, self.column(0, 1, Meaning::Equals(var, value))));
            let columns = columns.collect();
            self.indicators.insert(var, columns);
        }
        &self.indicators[&var]
    }

    /// For a variable without value columns.
    fn at_least(&mut self, var: IntVar, value: Int) -> Expr {
        let domain = self.csp.domain(var);
        let threshold = match domain.next_from(value) {
            None => return 0.into(),
            Some(least) if least == domain.min() => return 1.into(),
            Some(_) if domain.max() - domain.min() == 1 => {
                return combined([(1, &var.into()), (-1, &domain.min().into())]);
            }
            Some(threshold) => threshold,
        };
        let known = self
            .indicators
            .get(&var)
            .and_then(|own| own.get(&threshold));
        if let Some(&column) = known {
            return column.into();
        }
        let column = self.column(0, 1, Meaning::AtLeast(var, threshold));
        let thresholds = self.indicators.entry(var).or_default();
        thresholds.insert(threshold, column);
        column.into()
    }

    /// The variable as a weighted sum of its value columns, if it has them.
    pub(super) fn weighted_values(&self, var: IntVar) -> Option<Expr> {
        let columns = self
            .indicators
            .get(&var)
            .filter(|_| self.by_value[var.index()])?;
        let offset = self.csp.domain(var).min();
        let addends = columns
            .iter()
            .map(|(value, &column)| (value - offset, column));
        let addends = addends.collect();
        Some(Expr { addends, offset })
    }

    /// The integer of a variable with value columns is left out unless it `is_used`.
    pub(super) fn tie(&mut self, var: IntVar, is_used: bool) -> Result<()> {
        let domain = self.csp.domain(var);
        if self.by_value[var.index()] {
            let addends = self.value_columns(var).values().map(|&column| (1, column));
            let addends = addends.collect();
            self.add_row(
                Expr {
                    addends,
                    offset: -1,
                },
                true,
            )?;
            return match self.weighted_values(var).filter(|_| is_used) {
                Some(weighted) => self.add_row(combined([(1, &weighted), (-1, &var.into())]), true),
                None => Ok(()),
            };
        }
        for &(start, _) in domain.ranges() {
            self.at_least(var, start);
        }
        let Some(thresholds) = self.indicators.remove(&var) else {
            return Ok(());
        };
        // The thresholds cut the domain into stretches without holes. Each threshold that holds moves
        // both bounds from one stretch to the next.
        let below = |value: Int| domain.last_until(value - 1).unwrap_or(value);
        let tops = Vec::from_iter(
            thresholds
                .keys()
                .map(|&value| below(value))
                .chain([domain.max()]),
        );
        let mut least = Expr::from(domain.min());
        let mut most = Expr::from(tops[0]);
        let mut last = (domain.min(), None);
        for ((threshold, column), tops) in thresholds.into_iter().zip(tops.windows(2)) {
            least.addends.push((threshold - last.0, column));
            most.addends.push((tops[1] - tops[0], column));
            if let Some(earlier) = last.1 {
                self.add_row(combined([(1, &column.into()), (-1, &earlier)]), false)?;
            }
            last = (threshold, Some(column.into()));
        }
        let is_exact = least == most;
        self.add_row(combined([(1, &least), (-1, &var.into())]), is_exact)?;
        match is_exact {
            true => Ok(()),
            false => self.add_row(combined([(1, &var.into()), (-1, &most)]), false),
        }
    }
}
