//! Sums of two or three addends, without helpers.
//!
//! Over order literals there is a clause for each relevant threshold of all addends but the
//! largest, and bounds propagate fully (Tamura, Taga, Kitagawa and Banbara, 2009). An equation
//! over value literals has a clause for each value or pair of values, and carries gaps across.

use smallvec::SmallVec;

use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::options::Encoding;
use crate::csp::{IntVar, Linear, Relation};
use crate::encode::Encoder;
use crate::encode::choose::Chosen;
use crate::encode::one_hot::OneHot;
use crate::encode::unary::Unary;
use crate::ground::Lit;

impl Encoder<'_> {
    /// No addend is wide.
    pub(super) fn short_sum(&mut self, chosen: Chosen, unless: Lit, linear: &Linear) -> Result<()> {
        let mut addends: SmallVec<[(Int, IntVar); 3]> = linear.addends[..].into();
        addends.sort_by_key(|addend| self.size(addend.1));
        if chosen.encoding == Encoding::DirectSum || chosen.implied {
            let addends = addends
                .iter()
                .map(|&(c, var)| Ok((c, self.one_hot(var)?)))
                .collect::<Result<Vec<_>>>()?;
            match (&addends[..], linear.relation) {
                ([a, b], Relation::Le) => {
                    self.supports_within(unless, a, b, linear.bound);
                    self.supports_within(unless, b, a, linear.bound);
                }
                (_, relation) => {
                    self.on_values(unless, &addends, relation == Relation::Eq, linear.bound);
                }
            }
        }
        if chosen.encoding == Encoding::Order {
            let addends = addends
                .iter()
                .map(|&(c, var)| Ok(self.unary(var)?.scaled(c)))
                .collect::<Result<Vec<_>>>()?;
            self.on_order(unless, &addends, linear.relation, linear.bound);
        }
        Ok(())
    }

    /// Each value of `a` needs one of `b` with which their sum stays within the bound.
    fn supports_within(&mut self, unless: Lit, a: &(Int, OneHot), b: &(Int, OneHot), bound: Int) {
        for (x, x_lit) in a.1.iter() {
            let fitting = b.1.iter().filter(|&(y, _)| a.0 * x + b.0 * y <= bound);
            if fitting.clone().count() < b.1.values.len() {
                let supports = fitting.map(|support| support.1);
                self.program.add_clause_of(supports.chain([!x_lit, unless]));
            }
        }
    }

    /// The values that meet the bound, as a table of supports or of conflicts.
    fn on_values(&mut self, unless: Lit, addends: &[(Int, OneHot)], equal: bool, bound: Int) {
        let mut cells = Vec::new();
        match addends {
            [(a_scale, a), (b_scale, b)] => {
                for (x, x_lit) in a.iter() {
                    self.emit([
                        unless,
                        !x_lit,
                        b.scaled_equals(*b_scale, bound - a_scale * x).signed(equal),
                    ]);
                }
                for (y, y_lit) in b.iter().filter(|_| equal) {
                    self.emit([
                        unless,
                        !y_lit,
                        a.scaled_equals(*a_scale, bound - b_scale * y),
                    ]);
                }
            }
            [(a_scale, a), (b_scale, b), (c_scale, c)] => {
                for ((x, x_lit), (y, y_lit)) in a.iter().flat_map(|x| b.iter().map(move |y| (x, y)))
                {
                    let z_lit = c.scaled_equals(*c_scale, bound - a_scale * x - b_scale * y);
                    cells.extend(
                        [x_lit, y_lit, z_lit]
                            .into_iter()
                            .filter(|_| z_lit != Lit::FALSE),
                    );
                }
                let sizes = [a, b, c].map(|addend| addend.values.len() as Int);
                self.listed_tuples(unless, &cells, &sizes, equal);
            }
            _ => {}
        }
    }

    /// For one to three addends, the largest last.
    pub(in crate::encode) fn on_order(
        &mut self,
        unless: Lit,
        addends: &[Unary],
        relation: Relation,
        bound: Int,
    ) {
        match relation {
            Relation::Le => self.at_most([unless, Lit::FALSE], addends, bound),
            Relation::Ne => self.differs(&mut vec![unless], addends, bound),
            Relation::Eq => {
                self.at_most([unless, Lit::FALSE], addends, bound);
                let negated: Vec<Unary> = addends.iter().map(|addend| addend.scaled(-1)).collect();
                self.at_most([unless, Lit::FALSE], &negated, -bound);
            }
        }
    }

    fn at_most(&mut self, [unless, also]: [Lit; 2], addends: &[Unary], bound: Int) {
        match addends {
            [] => self.emit([unless, also, Lit::constant(bound >= 0)]),
            [a] => self.emit([unless, also, !a.at_least(a.rank_above(bound))]),
            [a, b] => {
                // The least rank of `b` that is too large only falls, and each fall is a clause.
                let mut limit = b.len();
                for rank in a.rank_above(bound - b.max())..a.len() {
                    let room = bound - a.value(rank);
                    let before = limit;
                    if before == b.len() || b.len() > 8 * a.len() {
                        limit = b.rank_above(room);
                    }
                    while limit > 0 && b.value(limit - 1) > room {
                        limit -= 1;
                    }
                    if limit < before {
                        self.emit([unless, also, !a.at_least(rank), !b.at_least(limit)]);
                    }
                    if limit == 0 {
                        break;
                    }
                }
            }
            [a, rest @ ..] => {
                let low = rest.iter().map(Unary::min).sum::<Int>();
                let high = rest.iter().map(Unary::max).sum::<Int>();
                for rank in a.rank_above(bound - high)..a.len().min(a.rank_above(bound - low) + 1) {
                    self.at_most([unless, !a.at_least(rank)], rest, bound - a.value(rank));
                }
            }
        }
    }

    fn differs(&mut self, clause: &mut Vec<Lit>, addends: &[Unary], bound: Int) {
        let Some((a, rest)) = addends.split_first() else {
            return self
                .program
                .add_clause_of(clause.iter().copied().chain([Lit::constant(bound != 0)]));
        };
        let low = rest.iter().map(Unary::min).sum::<Int>();
        let high = rest.iter().map(Unary::max).sum::<Int>();
        for rank in a.rank_above(bound - high - 1)..a.rank_above(bound - low) {
            clause.extend([!a.at_least(rank), a.at_least(rank + 1)]);
            self.differs(clause, rest, bound - a.value(rank));
            clause.truncate(clause.len() - 2);
        }
    }
}
