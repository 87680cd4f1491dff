//! The rows of the linear relaxation: linear constraints that follow from the problem's.

use crate::base::domain::{Int, MAX_MAGNITUDE, ceil_div};
use crate::csp::{
    Body, Csp, Expr, Function, IntVar, Linear, Literal, Relation, View, merge_addends,
};

/// Those that lead to the cost.
pub(super) fn connected(csp: &Csp, cost: &Expr) -> Vec<Linear> {
    let rows = csp.constraints.iter().flat_map(|c| implied(csp, &c.body));
    let mut all = Vec::from_iter(rows.map(Some));
    let mut uses = vec![Vec::new(); csp.variables.len()];
    for (index, linear) in all.iter().enumerate() {
        let addends = linear.iter().flat_map(|linear| &linear.addends);
        addends.for_each(|addend| uses[addend.1.index()].push(index));
    }
    let (mut open, mut found) = (cost.addends.to_vec(), Vec::new());
    while let Some((_, var)) = open.pop() {
        for index in std::mem::take(&mut uses[var.index()]) {
            if let Some(linear) = all[index].take() {
                open.extend(&linear.addends);
                found.push(linear);
            }
        }
    }
    found
}

fn implied(csp: &Csp, body: &Body) -> Vec<Linear> {
    match body {
        Body::Clause(literals) => of_clause(csp, literals),
        Body::Definition(result, function) => match **function {
            Function::Product(a, b) => envelope(csp, *result, a, b),
            Function::Element { index, .. } if csp.domain(index.var).size() > 2 => Vec::new(),
            _ => {
                let clauses = csp.decompose(*result, function).into_iter().flatten();
                clauses.flat_map(|own| of_clause(csp, &own)).collect()
            }
        },
        Body::Global(_) => Vec::new(),
    }
}

fn of_clause(csp: &Csp, literals: &[Literal]) -> Vec<Linear> {
    let is_switch = |literal: &&Literal| matches!(literal, Literal::Member(var, _) if csp.domain(*var).size() <= 2);
    let mut others = literals.iter().filter(|literal| !is_switch(literal));
    match (literals, others.next(), others.next()) {
        ([Literal::Linear(linear)], ..) if linear.relation != Relation::Ne => vec![linear.clone()],
        (_, Some(main), None) => {
            let switches = literals.iter().filter(is_switch);
            let rows = excesses(csp, main).into_iter();
            rows.filter_map(|excess| unless(csp, excess, switches.clone()))
                .collect()
        }
        _ => Vec::from_iter(unless(csp, 1.into(), literals.iter())),
    }
}

/// Expressions that are at most 0 where the literal holds.
fn excesses(csp: &Csp, literal: &Literal) -> Vec<Expr> {
    match literal {
        Literal::Linear(linear) => {
            let (addends, offset) = (linear.addends[..].into(), -linear.bound);
            let excess = Expr { addends, offset };
            match linear.relation {
                Relation::Le => vec![excess],
                Relation::Eq => vec![excess.negated(), excess],
                Relation::Ne => Vec::new(),
            }
        }
        Literal::Member(var, values) => {
            let inside = csp.domain(*var).intersection(values);
            let ends = inside.ranges().first().zip(inside.ranges().last());
            let both = ends.map(|(first, last)| [(-1, first.0), (1, last.1)]);
            Vec::from_iter(both.into_iter().flatten().map(|own| past(*var, own)))
        }
        _ => Vec::new(),
    }
}

/// How far the variable is beyond a value: above it for the sign 1, and below it for -1.
fn past(var: IntVar, (scale, value): (Int, Int)) -> Expr {
    let offset = -scale * value;
    View { var, scale, offset }.into()
}

/// Says that the excess is at most 0 unless one of the literals holds. Each must be false at an end
/// of its variable's domain, and the distance from there pays for the greatest excess.
fn unless<'l>(
    csp: &Csp,
    mut excess: Expr,
    literals: impl Iterator<Item = &'l Literal>,
) -> Option<Linear> {
    let most = Some(csp.expr_bounds(&excess).1).filter(|&most| most > 0)?;
    for literal in literals {
        let Literal::Member(var, values) = literal else {
            return None;
        };
        let domain = csp.domain(*var);
        let end = match (values.contains(domain.min()), values.contains(domain.max())) {
            (false, _) => (1, domain.min()),
            (_, false) => (-1, domain.max()),
            _ => return None,
        };
        let least = match domain.size() {
            2 => domain.max() - domain.min(),
            _ => 1,
        };
        excess.push(-ceil_div(most, least), &past(*var, end));
    }
    at_most_zero(csp, excess)
}

/// A factor's distance from one of its bounds is not negative, nor is the product of two such
/// (McCormick, 1976).
fn envelope(csp: &Csp, product: View, a: View, b: View) -> Vec<Linear> {
    let ends = |view| {
        let (low, high) = csp.bounds(view);
        [(1, low), (-1, high)]
    };
    let corner = |((a_sign, a_end), (b_sign, b_end)): ((Int, Int), (Int, Int))| {
        let (sign, mut excess) = (a_sign * b_sign, Expr::default());
        excess.push(-sign, &product.into());
        excess.push(sign * b_end, &a.into());
        excess.push(sign * a_end, &b.into());
        excess.push(-sign * a_end, &b_end.into());
        at_most_zero(csp, excess)
    };
    let corners = ends(a).map(|first| ends(b).map(|second| (first, second)));
    corners.into_iter().flatten().filter_map(corner).collect()
}

fn at_most_zero(csp: &Csp, excess: Expr) -> Option<Linear> {
    if csp.reach(&excess.addends, excess.offset) > MAX_MAGNITUDE {
        return None;
    }
    let mut addends = excess.addends.into_vec();
    merge_addends(&mut addends);
    Some(Linear {
        addends,
        relation: Relation::Le,
        bound: -excess.offset,
    })
}
