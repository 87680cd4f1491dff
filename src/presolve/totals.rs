//! Takes out the equations that only name a total, which little else asks about.
//!
//! The sum stands in for the total in a test or two and in the objective, and the total's value is
//! read off the addends. That spares a literal for each of its values, and often the whole sum.

use std::time::Instant;

use crate::base::domain::{Domain, Int, MAX_MAGNITUDE};
use crate::base::passes::{Pass, Passes};
use crate::csp::{
    Body, Constraint, Csp, Expr, Folded, Function, IntVar, Linear, Literal, Relation,
    open_conjuncts,
};
use crate::tuning::MAX_TESTS_OF_TOTAL;

/// A declared variable may be a 64-bit multiple of a total, and its value must still be worked out.
const MAX_REACH: Int = 1 << 40;

/// The constraints that are left must be encoded with [`Csp::deferred`] in mind.
pub(crate) fn defer_totals(csp: &mut Csp, passes: &Passes) {
    if passes.is_on(Pass::Totals) {
        let start = Instant::now();
        let before = csp.deferred.len();
        defer(csp);
        if csp.deferred.len() > before {
            passes.fire(Pass::Totals);
        }
        passes.charge(Pass::Totals, start);
    }
}

fn defer(csp: &mut Csp) {
    let mut candidates = Vec::new();
    for (index, constraint) in csp.constraints.iter().enumerate() {
        candidates.extend(
            equation(&constraint.body).and_then(|linear| Some((index, csp.total_of(linear)?.1))),
        );
    }
    if candidates.is_empty() {
        return;
    }
    let mut uses = vec![Vec::new(); csp.variables.len()];
    for (index, constraint) in csp.constraints.iter().enumerate() {
        constraint
            .body
            .for_each_var(|var| uses[var.index()].push(index));
    }
    // Were these deferred too, coefficients would multiply from level to level.
    let mut scaled = vec![false; csp.variables.len()];
    for &(coefficient, var) in csp.deferred.values().flat_map(|sum| &sum.addends) {
        scaled[var.index()] |= coefficient.abs() > 1;
    }
    let mut constraints =
        Vec::from_iter(std::mem::take(&mut csp.constraints).into_iter().map(Some));
    // A total of totals tends to come after them, and must go first.
    for (index, total) in candidates.into_iter().rev() {
        if scaled[total.index()] {
            continue;
        }
        let Some(changes) = rewritten(csp, &constraints, index, total, &uses[total.index()]) else {
            continue;
        };
        let origin = constraints[index]
            .take()
            .map(|equation| equation.origin)
            .unwrap_or_default();
        let bounds = changes.bounds.into_iter().map(|literal| Constraint {
            body: Body::Clause(vec![literal]),
            origin,
        });
        let first = constraints.len();
        constraints.extend(bounds.map(Some));
        let changed = changes
            .bodies
            .iter()
            .map(|change| change.0)
            .chain(first..constraints.len());
        for at in Vec::from_iter(changed) {
            changes
                .sum
                .addends
                .iter()
                .for_each(|addend| uses[addend.1.index()].push(at));
        }
        for (at, body) in changes.bodies {
            constraints[at] = constraints[at]
                .take()
                .and_then(|old| Some(Constraint { body: body?, ..old }));
        }
        for &(coefficient, var) in &changes.sum.addends {
            scaled[var.index()] |= coefficient.abs() > 1;
        }
        csp.deferred.insert(total, changes.sum);
    }
    csp.constraints = constraints.into_iter().flatten().collect();
}

fn equation(body: &Body) -> Option<&Linear> {
    match body {
        Body::Clause(literals) => match &literals[..] {
            [Literal::Linear(linear)] if linear.relation == Relation::Eq => Some(linear),
            _ => None,
        },
        _ => None,
    }
}

struct Changes {
    sum: Expr,
    /// What the total's domain says of the sum.
    bounds: Vec<Literal>,
    /// The constraints that mention the total, without it; `None` for one that now holds.
    bodies: Vec<(usize, Option<Body>)>,
}

/// `None` if the total has to stay.
fn rewritten(
    csp: &Csp,
    constraints: &[Option<Constraint>],
    index: usize,
    total: IntVar,
    uses: &[usize],
) -> Option<Changes> {
    let sum = equation(&constraints[index].as_ref()?.body)?.solved_for(total)?;
    let domain = csp.domain(total);
    if csp.reach(&sum.addends, sum.offset) > MAX_REACH
        || domain.ranges().len() > 1
        || sum
            .addends
            .iter()
            .any(|addend| csp.deferred.contains_key(&addend.1))
    {
        return None;
    }
    let within = |values: Domain| {
        test(
            csp,
            total,
            &sum,
            &values,
            domain.min() - 1,
            domain.max() + 1,
        )
    };
    let bounds = [
        within(Domain::at_least(domain.min()))?,
        within(Domain::at_most(domain.max()))?,
    ];
    let bounds = open_conjuncts(bounds.into_iter())?;
    let (mut tests, mut bodies) = (bounds.len(), Vec::new());
    let mut replace = |literal: &Literal| match literal {
        Literal::Member(var, values) if *var == total => {
            tests += 1;
            (tests <= MAX_TESTS_OF_TOTAL)
                .then(|| test(csp, total, &sum, values, domain.min(), domain.max()))?
        }
        Literal::Linear(linear) => substituted(csp, linear, total, &sum),
        _ => {
            let mut mentions = false;
            literal.for_each_var(|var| mentions |= var == total);
            (!mentions).then(|| Folded::Open(literal.clone()))
        }
    };
    for &at in uses.iter().filter(|&&at| at != index) {
        let Some(constraint) = constraints[at]
            .as_ref()
            .filter(|_| bodies.iter().all(|done: &(usize, _)| done.0 != at))
        else {
            continue;
        };
        bodies.push((
            at,
            match &constraint.body {
                Body::Clause(literals) => {
                    let literals = literals
                        .iter()
                        .map(&mut replace)
                        .collect::<Option<Vec<_>>>()?;
                    csp.open_literals(literals).map(Body::Clause)
                }
                Body::Definition(result, function) if result.var != total => {
                    let Function::Indicator(literal) = &**function else {
                        return None;
                    };
                    Some(Body::Definition(
                        *result,
                        Function::Indicator(replace(literal)?.open()?).into(),
                    ))
                }
                _ => return None,
            },
        ));
    }
    Some(Changes {
        sum,
        bounds,
        bodies,
    })
}

/// The test as an inequality on the sum, if it is a threshold between `low` and `high`.
fn test(
    csp: &Csp,
    total: IntVar,
    sum: &Expr,
    values: &Domain,
    low: Int,
    high: Int,
) -> Option<Folded> {
    let inside = values.intersection(&Domain::range(low, high));
    let (sign, bound) = match *inside.ranges() {
        [(first, last)] if first == low => (1, last),
        [(first, last)] if last == high => (-1, -first),
        _ => return None,
    };
    let linear = Linear {
        addends: vec![(sign, total)],
        relation: Relation::Le,
        bound,
    };
    replaced(csp, &linear, total, sum)
        .map(|literal| literal.and_then(|literal| csp.settle(literal)))
}

/// Only where the sum cancels so much that the constraint gets no longer.
fn substituted(csp: &Csp, linear: &Linear, total: IntVar, sum: &Expr) -> Option<Folded> {
    let literal = replaced(csp, linear, total, sum)?;
    let is_longer = matches!(&literal, Folded::Open(Literal::Linear(new)) if new.addends.len() > linear.addends.len());
    (!is_longer).then_some(literal)
}

/// `None` if its numbers would be too large.
fn replaced(csp: &Csp, linear: &Linear, total: IntVar, sum: &Expr) -> Option<Folded> {
    let mut excess = Expr::from(-linear.bound);
    for &(coefficient, var) in &linear.addends {
        excess.push(
            coefficient,
            &if var == total {
                sum.clone()
            } else {
                var.into()
            },
        );
    }
    let fits = csp.reach(&excess.addends, excess.offset) <= MAX_MAGNITUDE;
    fits.then(|| Literal::linear(excess.addends.into_vec(), linear.relation, -excess.offset))
}
