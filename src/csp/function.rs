//! The non-linear functions that definitions use: their ranges, and their meaning as clauses.

use super::{Csp, Folded, IntVar, Literal, Relation, View};
use crate::base::domain::{Domain, Int};
use crate::tuning::MAX_LISTED_PRODUCTS;

/// A total function of other variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    /// 1 when the literal holds, and otherwise 0.
    Indicator(Literal),
    Product(View, View),
    Abs(View),
    /// Of at least two items.
    Max(Vec<View>),
    /// The item at `index`, counted from 0. The index's domain keeps it in range.
    Element {
        index: View,
        items: Vec<View>,
    },
}

impl Function {
    pub(crate) fn for_each_var(&self, mut visit: impl FnMut(IntVar)) {
        match self {
            Self::Indicator(literal) => literal.for_each_var(visit),
            Self::Product(a, b) => [a.var, b.var].into_iter().for_each(visit),
            Self::Abs(a) => visit(a.var),
            Self::Max(items) => items.iter().for_each(|item| visit(item.var)),
            Self::Element { index, items } => {
                visit(index.var);
                items.iter().for_each(|item| visit(item.var));
            }
        }
    }
}

impl Csp {
    /// A set that holds every value of the function.
    pub(crate) fn range(&self, function: &Function) -> Domain {
        match function {
            Function::Indicator(literal) => match self.truth(literal) {
                Some(truth) => Domain::single(truth.into()),
                None => Domain::range(0, 1),
            },
            Function::Product(a, b) => self.product_range(*a, *b),
            Function::Abs(a) => self
                .union([*a, a.negated()])
                .intersection(&Domain::at_least(0)),
            Function::Max(items) => {
                let floor = items.iter().map(|&item| self.bounds(item).0).max();
                self.union(items.iter().copied())
                    .intersection(&Domain::at_least(floor.unwrap_or(0)))
            }
            Function::Element { index, items } => {
                self.union(self.choices(*index, items).map(|choice| choice.1))
            }
        }
    }

    /// A set that holds every value of the views.
    pub(crate) fn union(&self, views: impl IntoIterator<Item = View>) -> Domain {
        let mut ranges = Vec::new();
        for view in views {
            ranges.extend_from_slice(self.values(view).ranges());
        }
        Domain::from_ranges(ranges)
    }

    /// The items that the index can choose, each with the value of its variable that does so.
    pub(crate) fn choices<'a>(
        &'a self,
        index: View,
        items: &'a [View],
    ) -> impl Iterator<Item = (Int, View)> + 'a {
        self.domain(index.var).values().filter_map(move |value| {
            let position = usize::try_from(index.apply(value)).ok()?;
            Some((value, *items.get(position)?))
        })
    }

    fn product_range(&self, a: View, b: View) -> Domain {
        let (xs, ys) = (self.domain(a.var), self.domain(b.var));
        if a.var == b.var && xs.size() <= MAX_LISTED_PRODUCTS {
            return Domain::from_values(xs.values().map(|x| a.apply(x) * b.apply(x)));
        }
        if xs.size().saturating_mul(ys.size()) <= MAX_LISTED_PRODUCTS {
            let row = |x| ys.values().map(move |y| a.apply(x) * b.apply(y));
            return Domain::from_values(xs.values().flat_map(row));
        }
        let ((a_low, a_high), (b_low, b_high)) = (self.bounds(a), self.bounds(b));
        let mut corners = [
            a_low * b_low,
            a_low * b_high,
            a_high * b_low,
            a_high * b_high,
        ];
        corners.sort_unstable();
        Domain::range(
            if a == b {
                corners[0].max(0)
            } else {
                corners[0]
            },
            corners[3],
        )
    }

    /// Clauses that say `result = function` with no new variable; `None` for a product.
    pub(crate) fn decompose(&self, result: View, function: &Function) -> Option<Vec<Vec<Literal>>> {
        let le = |a, b| Literal::compare(a, Relation::Le, b);
        let within = |view, values| Folded::Open(Literal::member(view, &values));
        let clauses: Vec<Vec<Folded>> = match function {
            Function::Product(..) => return None,
            Function::Indicator(literal) => vec![
                vec![within(result, Domain::range(0, 1))],
                vec![
                    within(result, Domain::at_most(0)),
                    Folded::Open(literal.clone()),
                ],
                vec![
                    within(result, Domain::at_least(1)),
                    Folded::Open(literal.clone().negated()),
                ],
            ],
            &Function::Abs(a) => vec![
                vec![le(a, result)],
                vec![le(a.negated(), result)],
                vec![within(a, Domain::at_most(-1)), le(result, a)],
                vec![within(a, Domain::at_least(0)), le(result, a.negated())],
            ],
            Function::Max(items) => {
                let reached = items.iter().map(|&item| le(result, item)).collect();
                items
                    .iter()
                    .map(|&item| vec![le(item, result)])
                    .chain([reached])
                    .collect()
            }
            Function::Element { index, items } => self
                .choices(*index, items)
                .map(|(value, item)| {
                    let other = Literal::Member(index.var, Domain::single(value).complement());
                    vec![
                        Folded::Open(other),
                        Literal::compare(result, Relation::Eq, item),
                    ]
                })
                .collect(),
        };
        Some(
            clauses
                .into_iter()
                .filter_map(|clause| self.open_literals(clause))
                .collect(),
        )
    }

    /// The clause's undecided literals, or `None` if one of them is true.
    pub(crate) fn open_literals(
        &self,
        clause: impl IntoIterator<Item = Folded>,
    ) -> Option<Vec<Literal>> {
        let mut open = Vec::new();
        for literal in clause {
            match literal.and_then(|literal| self.settle(literal)) {
                Folded::Open(literal) => open.push(literal),
                Folded::Settled(true) => return None,
                Folded::Settled(false) => {}
            }
        }
        Some(open)
    }

    /// The literal without its fixed addends, or its truth value if the domains settle that.
    pub(crate) fn settle(&self, literal: Literal) -> Folded {
        let fixed = |var| self.domain(var).fixed();
        let literal = match literal {
            Literal::Linear(mut linear)
                if linear
                    .addends
                    .iter()
                    .any(|addend| fixed(addend.1).is_some()) =>
            {
                linear.addends.retain(|&(coefficient, var)| {
                    fixed(var)
                        .inspect(|value| linear.bound -= coefficient * value)
                        .is_none()
                });
                Literal::linear(linear.addends, linear.relation, linear.bound)
            }
            other => Folded::Open(other),
        };
        literal.and_then(|literal| {
            self.truth(&literal)
                .map_or(Folded::Open(literal), Folded::Settled)
        })
    }
}
