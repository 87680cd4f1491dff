//! The addends of a long sum, in the forms that its encodings take them.

use std::collections::BTreeMap;

use super::directions::Directions;
use crate::base::diagnostic::Result;
use crate::base::domain::{Int, gcd};
use crate::csp::{Csp, IntVar};
use crate::encode::Encoder;
use crate::encode::digits::{layout, width};
use crate::encode::notes::Part;
use crate::encode::plan::Plan;
use crate::encode::unary::Unary;
use crate::ground::Lit;

/// Literals of which at most one holds, each with a positive weight. With none, the value is 0.
pub(super) type Options = Vec<(Lit, Int)>;

pub(super) enum Source {
    Multiple(Int, IntVar),
    Group(Group),
}

/// A literal that may not have been made yet.
#[derive(Clone, Copy)]
enum Member {
    /// That a variable with two values has the greater, or else the lesser.
    Boolean(IntVar, bool),
    /// That a variable's digit at this place is set, or else clear.
    Digit(IntVar, usize, bool),
}

/// Members of which at most one holds, with their weights. No weight is negative.
pub(super) struct Group {
    members: Vec<(Member, Int)>,
    /// The weight when none holds.
    otherwise: Int,
}

/// What the size of an encoding depends on.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) min: Int,
    pub(super) max: Int,
    /// At least the number of values.
    pub(super) size: Int,
    /// The values differ by multiples of this.
    pub(super) step: Int,
}

impl Extent {
    pub(super) fn span(&self) -> Int {
        self.max - self.min
    }
}

pub(super) struct Addend {
    pub(super) source: Source,
    pub(super) extent: Extent,
    pub(super) wide: bool,
}

pub(in crate::encode) struct Sum {
    /// In increasing order of their steps, so that those of one weight meet.
    pub(super) addends: Vec<Addend>,
    pub(super) constant: Int,
}

impl Sum {
    pub(in crate::encode) fn has_wide_addend(&self) -> bool {
        self.addends.iter().any(|addend| addend.wide)
    }

    /// Whether all addends have the same weight.
    pub(in crate::encode) fn is_count(&self) -> bool {
        self.addends
            .windows(2)
            .all(|pair| pair[0].extent.step == pair[1].extent.step)
    }

    pub(super) fn extents(&self) -> Vec<Extent> {
        self.addends.iter().map(|addend| addend.extent).collect()
    }

    pub(super) fn bounds(&self) -> (Int, Int) {
        let add =
            |(low, high), addend: &Addend| (low + addend.extent.min, high + addend.extent.max);
        self.addends
            .iter()
            .fold((self.constant, self.constant), add)
    }

    /// The same sum, with an addend for each digit in place of a wide variable.
    pub(in crate::encode) fn in_digits(mut self, csp: &Csp) -> Self {
        if !self.has_wide_addend() {
            return self;
        }
        for addend in std::mem::take(&mut self.addends) {
            let (&Source::Multiple(coefficient, var), true) = (&addend.source, addend.wide) else {
                self.addends.push(addend);
                continue;
            };
            let (offset, places) = layout(csp.domain(var));
            self.constant += coefficient * offset;
            for place in 0..places {
                let weight = coefficient * (1 << place);
                self.constant += weight.min(0);
                let digit = Member::Digit(var, place, weight > 0);
                self.add_group(vec![(digit, weight.abs())], false);
            }
        }
        self.addends.sort_by_key(|addend| addend.extent.step);
        self
    }

    /// Shifts the weights so that the least value is 0. If the group is `covered`, a member holds.
    fn add_group(&mut self, mut members: Vec<(Member, Int)>, covered: bool) {
        let least = members.iter().map(|member| member.1).min().unwrap_or(0);
        let shift = if covered { least } else { least.min(0) };
        self.constant += shift;
        members.iter_mut().for_each(|member| member.1 -= shift);
        let otherwise = if covered { 0 } else { -shift };
        let mut weights = Vec::from_iter(members.iter().map(|own| own.1).chain([otherwise, 0]));
        weights.sort_unstable();
        weights.dedup();
        if let [0, .., max] = weights[..] {
            let extent = Extent {
                min: 0,
                max,
                size: weights.len() as Int,
                step: weights.into_iter().fold(0, gcd),
            };
            self.addends.push(Addend {
                source: Source::Group(Group { members, otherwise }),
                extent,
                wide: false,
            });
        }
    }
}

impl Plan<'_> {
    /// The sum, with each Boolean in the group that has most of the sum's others.
    pub(in crate::encode) fn gather(&self, addends: &[(Int, IntVar)]) -> Sum {
        let mut hits = BTreeMap::<usize, usize>::new();
        for membership in addends.iter().flat_map(|addend| self.groups.of(addend.1)) {
            *hits.entry(membership.group).or_default() += 1;
        }
        let mut sum = Sum {
            addends: Vec::new(),
            constant: 0,
        };
        let mut groups = BTreeMap::<usize, Vec<(Member, Int)>>::new();
        for &(coefficient, var) in addends {
            let domain = self.csp.domain(var);
            let ends = [coefficient * domain.min(), coefficient * domain.max()];
            let best = self
                .groups
                .of(var)
                .iter()
                .max_by_key(|member| (hits[&member.group], std::cmp::Reverse(member.group)));
            if let Some(&member) = best.filter(|member| hits[&member.group] > 1) {
                let chosen = ends[usize::from(member.high)];
                let other = ends[usize::from(!member.high)];
                sum.constant += other;
                groups
                    .entry(member.group)
                    .or_default()
                    .push((Member::Boolean(var, member.high), chosen - other));
            } else if domain.size() == 1 {
                sum.constant += ends[0];
            } else {
                let step = if domain.size() == 2 {
                    ends[1] - ends[0]
                } else {
                    coefficient
                }
                .abs();
                let extent = Extent {
                    min: ends[0].min(ends[1]),
                    max: ends[0].max(ends[1]),
                    size: domain.size(),
                    step,
                };
                sum.addends.push(Addend {
                    source: Source::Multiple(coefficient, var),
                    extent,
                    wide: self.is_wide(var),
                });
            }
        }
        for (group, options) in groups {
            let covered = self.groups.is_covered_by(group, options.len());
            sum.add_group(options, covered);
        }
        sum.addends.sort_by_key(|addend| addend.extent.step);
        sum
    }
}

impl Encoder<'_> {
    pub(super) fn group_options(&mut self, group: &Group) -> Options {
        let mut options = Options::from_iter(group.members.iter().map(|&(member, weight)| {
            let lit = match member {
                Member::Boolean(var, high) => self.boolean(var).signed(high),
                Member::Digit(var, place, set) => self.digits(var).bits[place].signed(set),
            };
            (lit, weight)
        }));
        if group.otherwise > 0 {
            let none = !self.or(options.iter().map(|option| option.0));
            options.push((none, group.otherwise));
        }
        options.retain(|option| option.1 > 0);
        options.sort_by_key(|option| option.1);
        options
    }

    /// For an addend that is not wide.
    pub(super) fn addend_unary(
        &mut self,
        addend: &Addend,
        directions: Directions,
    ) -> Result<Unary> {
        match &addend.source {
            &Source::Multiple(coefficient, var) => Ok(self.unary(var)?.scaled(coefficient)),
            Source::Group(group) => {
                let options = self.group_options(group);
                Ok(self.options_unary(options, directions))
            }
        }
    }

    /// The weight of the option that holds.
    pub(super) fn options_unary(&mut self, mut options: Options, directions: Directions) -> Unary {
        options.sort_by_key(|option| option.1);
        let mut values = Vec::new();
        let mut ladder = Vec::new();
        let mut above = Lit::FALSE;
        for equals in options.chunk_by(|a, b| a.1 == b.1).rev() {
            let reasons = equals.iter().map(|option| option.0).chain([above]);
            above = if directions.down || self.exact {
                self.or(reasons)
            } else {
                self.implied_by(reasons)
            };
            values.push(equals[0].1);
            ladder.push(above);
        }
        let parts = options
            .iter()
            .map(|&(lit, weight)| Part::Weight(weight, lit));
        Unary::new(
            values.into_iter().chain([0]).rev().collect(),
            ladder.into_iter().chain([Lit::TRUE]).rev().collect(),
        )
        .named(self.name_subsum(|| parts.collect()))
    }

    /// The sum as weights on literals, few for each addend. The true literal carries the constant.
    pub(super) fn binary_terms(&mut self, sum: &Sum) -> Vec<(Lit, Int)> {
        let mut terms = Vec::new();
        let mut constant = sum.constant;
        for addend in &sum.addends {
            match &addend.source {
                &Source::Multiple(coefficient, var) => {
                    let digits = self.digits(var);
                    constant += coefficient * digits.offset;
                    terms.extend(
                        digits
                            .weights()
                            .map(|(bit, weight)| (bit, coefficient * weight)),
                    );
                }
                Source::Group(group) => {
                    let options = self.group_options(group);
                    for weight in (0..width(addend.extent.max)).map(|place| 1 << place) {
                        terms.push((
                            self.or(options
                                .iter()
                                .filter(|option| option.1 & weight != 0)
                                .map(|option| option.0)),
                            weight,
                        ));
                    }
                }
            }
        }
        terms.retain(|term| term.0 != Lit::FALSE);
        terms.push((Lit::TRUE, constant));
        terms
    }
}
