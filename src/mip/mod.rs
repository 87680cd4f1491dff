//! From the normal form to an integer linear program, for a MIP solver.
//!
//! Integers stay integer columns and sums stay rows. The other constraints get their known linear
//! formulations over 0/1 columns. All numbers here are exact integers.
//!
//! Each formulation takes an expression `unless`, which is never negative, and makes its constraint
//! hold wherever that is 0.

mod circuit;
mod clause;
mod digits;
mod function;
mod indicators;
mod listing;
mod names;
mod numbers;
mod table;

use std::collections::BTreeMap;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::{Domain, Int, MAX_MAGNITUDE};
use crate::csp::{Body, Csp, Expr, IntVar, merge_addends};
use crate::model::Origin;
use crate::model::global::Global;
pub(crate) use listing::Listing;

/// What a column stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// A variable of the normal form.
    Integer(IntVar),
    /// 1 if the variable has this value, and otherwise 0.
    Equals(IntVar, Int),
    /// 1 if the variable is at least this, and otherwise 0.
    AtLeast(IntVar, Int),
    Helper,
}

/// An integer between two bounds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub(crate) low: Int,
    pub(crate) high: Int,
    pub(crate) meaning: Meaning,
    pub(crate) origin: Origin,
}

/// The sum is at most the bound, or equals it. A row with no addend is one that cannot hold.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// Coefficients, none of them 0, with their columns in increasing order.
    pub(crate) addends: Vec<(Int, IntVar)>,
    pub(crate) is_equation: bool,
    pub(crate) bound: Int,
    pub(crate) origin: Origin,
}

/// An [`IntVar`] in a row, the cost or a readout is a position in `columns`.
#[derive(Clone, Debug)]
pub(crate) struct Mip {
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
    /// To be minimised. It is the objective, negated if that is maximised, and 0 if there is none.
    pub(crate) cost: Expr,
    /// The value of each declared variable.
    pub(crate) readouts: Vec<Expr>,
}

impl Mip {
    /// The coefficients in all rows.
    pub(crate) fn size(&self) -> u64 {
        self.rows.iter().map(|row| row.addends.len() as u64).sum()
    }
}

/// The program has the solutions of the problem, provided that its only global constraints are
/// circuits that must hold. Any other is left out, which makes the program a relaxation.
///
/// It is refused once it has more than `max_size` coefficients.
pub(crate) fn translate(csp: &Csp, max_size: u64) -> Result<Mip> {
    let mut linearizer = Linearizer {
        csp,
        variables: Csp {
            variables: csp.variables.clone(),
            ..Csp::default()
        },
        meanings: Vec::from_iter((0..csp.variables.len()).map(|at| Meaning::Integer(at.into()))),
        by_value: indicators::asked_by_value(csp),
        indicators: BTreeMap::new(),
        rows: Vec::new(),
        size: 0,
        max_size,
        origin: Origin::default(),
    };
    for constraint in &csp.constraints {
        linearizer.origin = constraint.origin;
        match &constraint.body {
            Body::Clause(literals) => linearizer.clause(literals, Expr::default())?,
            Body::Definition(result, function) => linearizer.definition(*result, function)?,
            Body::Global(guarded) => match guarded.required() {
                Some(global @ Global::Circuit(_)) if csp.is_graph(guarded) => {
                    linearizer.one_cycle(&csp.graph(global))?;
                }
                _ => {}
            },
        }
    }
    linearizer.finish()
}

struct Linearizer<'c> {
    csp: &'c Csp,
    /// The problem's variables, and then the new columns.
    variables: Csp,
    meanings: Vec<Meaning>,
    /// Whether each of the problem's variables has a 0/1 column for each value. The others get one
    /// for each threshold that is asked about.
    by_value: Vec<bool>,
    /// Those columns, by their variables and then their values or thresholds.
    indicators: BTreeMap<IntVar, BTreeMap<Int, IntVar>>,
    rows: Vec<Row>,
    size: u64,
    max_size: u64,
    origin: Origin,
}

/// The sum of multiples of expressions.
fn combined<const N: usize>(parts: [(Int, &Expr); N]) -> Expr {
    let mut total = Expr::default();
    for (factor, part) in parts {
        total.push(factor, part);
    }
    total
}

/// 1 less the expression.
fn not(flag: &Expr) -> Expr {
    combined([(1, &1.into()), (-1, flag)])
}

impl Linearizer<'_> {
    fn column(&mut self, low: Int, high: Int, meaning: Meaning) -> IntVar {
        self.meanings.push(meaning);
        self.variables
            .add_helper(Domain::range(low, high), self.origin)
    }

    /// A new 0/1 column.
    fn flag(&mut self) -> Expr {
        self.column(0, 1, Meaning::Helper).into()
    }

    /// The expression with each column once, and without the fixed ones.
    fn tidied(&self, expr: Expr) -> Result<Expr> {
        if self.variables.reach(&expr.addends, expr.offset) > MAX_MAGNITUDE {
            let message = "the numbers here are too large for a linear program";
            return Err(Diagnostic::at(self.csp.span(self.origin), message)
                .hint("narrow the domains of its variables"));
        }
        let mut offset = expr.offset;
        let mut addends = expr.addends.into_vec();
        addends.retain(|&(coefficient, var)| {
            let fixed = self.variables.domain(var).fixed();
            fixed
                .inspect(|value| offset += coefficient * value)
                .is_none()
        });
        merge_addends(&mut addends);
        let addends = addends.into();
        Ok(Expr { addends, offset })
    }

    /// The excess is at most 0 unless `unless` is positive. The factor of `unless`, its big-M, is the
    /// greatest excess that the bounds allow.
    fn at_most_zero(&mut self, excess: Expr, unless: &Expr) -> Result<()> {
        let mut excess = self.tidied(excess)?;
        let greatest = self.variables.expr_bounds(&excess).1;
        if greatest <= 0 {
            return Ok(());
        }
        excess.push(-greatest, unless);
        self.add_row(excess, false)
    }

    /// The difference is 0 unless `unless` is positive.
    fn zero(&mut self, difference: Expr, unless: &Expr) -> Result<()> {
        if unless.constant() == Some(0) {
            return self.add_row(difference, true);
        }
        self.at_most_zero(combined([(-1, &difference)]), unless)?;
        self.at_most_zero(difference, unless)
    }

    fn add_row(&mut self, excess: Expr, is_equation: bool) -> Result<()> {
        let Expr { addends, offset } = self.tidied(excess)?;
        if addends.is_empty() && (offset == 0 || offset < 0 && !is_equation) {
            return Ok(());
        }
        self.size += addends.len() as u64;
        if self.size > self.max_size {
            let message = "here the linear program grows past the limit on the output";
            return Err(Diagnostic::at(self.csp.span(self.origin), message)
                .hint("raise the limit with --max-output"));
        }
        self.rows.push(Row {
            addends: addends.into_vec(),
            is_equation,
            bound: -offset,
            origin: self.origin,
        });
        Ok(())
    }

    /// The variable's value in columns that are in the program.
    fn readout(&self, var: IntVar, is_used: &[bool]) -> Expr {
        let mut total = Expr::default();
        if is_used[var.index()] {
            return var.into();
        } else if let Some(sum) = self.csp.deferred.get(&var) {
            total.offset = sum.offset;
            for &(coefficient, addend) in &sum.addends {
                total.push(coefficient, &self.readout(addend, is_used));
            }
        } else if let Some(weighted) = self.weighted_values(var) {
            total = weighted;
        } else {
            total = var.into();
        }
        total
    }

    /// Ties each variable to its 0/1 columns, and drops the columns that nothing needs.
    fn finish(mut self) -> Result<Mip> {
        let csp = self.csp;
        self.origin = Origin::Objective;
        let cost = self.tidied(csp.inlined_cost())?;
        let mut is_used = vec![false; csp.variables.len()];
        let in_rows = self.rows.iter().flat_map(|row| &row.addends);
        for (_, var) in in_rows.chain(&cost.addends) {
            if let Some(flag) = is_used.get_mut(var.index()) {
                *flag = true;
            }
        }
        // A total stays in the cost if its sum would overflow there.
        for (&total, sum) in &csp.deferred {
            if is_used[total.index()] {
                (sum.addends.iter()).for_each(|addend| is_used[addend.1.index()] = true);
                self.add_row(combined([(1, sum), (-1, &total.into())]), true)?;
            }
        }
        for (index, variable) in csp.variables.iter().enumerate() {
            self.origin = variable.origin;
            if is_used[index] || !csp.deferred.contains_key(&IntVar::new(index)) {
                self.tie(IntVar::new(index), is_used[index])?;
            }
        }
        let mut readouts = Vec::with_capacity(csp.declared.len());
        for view in &csp.declared {
            let value = self.readout(view.var, &is_used);
            readouts.push(self.tidied(combined([(view.scale, &value), (1, &view.offset.into())]))?);
        }
        Ok(self.compacted(cost, readouts))
    }

    fn compacted(mut self, mut cost: Expr, mut readouts: Vec<Expr>) -> Mip {
        let exprs = readouts.iter_mut().chain([&mut cost]);
        let sums = exprs.map(|expr| &mut expr.addends[..]);
        let mut sums =
            Vec::from_iter(sums.chain(self.rows.iter_mut().map(|row| &mut row.addends[..])));
        let mut positions = vec![None; self.meanings.len()];
        for (_, var) in sums.iter().flat_map(|sum| sum.iter()) {
            positions[var.index()] = Some(*var);
        }
        let mut columns = Vec::new();
        for position in positions.iter_mut().flatten() {
            let variable = &self.variables.variables[position.index()];
            columns.push(Column {
                low: variable.domain.min(),
                high: variable.domain.max(),
                meaning: self.meanings[position.index()],
                origin: variable.origin,
            });
            *position = IntVar::new(columns.len() - 1);
        }
        for (_, var) in sums.iter_mut().flat_map(|sum| sum.iter_mut()) {
            *var = positions[var.index()].unwrap_or(*var);
        }
        Mip {
            columns,
            rows: self.rows,
            cost,
            readouts,
        }
    }
}
