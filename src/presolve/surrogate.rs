//! Adds the weighted total of several knapsack constraints, where that is tighter than each.
//!
//! Clause learning cannot add inequalities, so it misses what they rule out only together: cheap
//! choices that use up a capacity, say. The weights are Lagrange multipliers, found by
//! multiplicative updates (Glover, 1968; Arora, Hazan and Kale, 2012). They are only a guide: the
//! total is worked out in integers, and follows from the constraints whatever the weights are.

use rustc_hash::FxHashMap;

use super::{Outcome, Presolver};
use crate::base::domain::{Int, floor_div};
use crate::csp::{Choice, IntVar, Literal, Relation};
use crate::model::Origin;
use crate::tuning::{SURROGATE_ROOM, SURROGATE_ROUNDS, SURROGATE_TIGHTENING};

/// A row's range is below this, so that its factor is precise and no total overflows.
const MAX_RANGE: Int = 1 << 40;

/// A variable with two adjacent values, and whether it takes the greater.
type Boolean = (IntVar, bool);

/// Exactly one Boolean of each group holds. A variable in no other group is one with its negation.
#[derive(Default)]
struct Groups {
    booleans: Vec<Boolean>,
    ends: Vec<usize>,
    places: FxHashMap<IntVar, usize>,
}

/// Weights on the places of Booleans, which total at most the bound.
struct Row {
    weights: Vec<(usize, Int)>,
    bound: Int,
    range: Int,
    origin: Origin,
}

impl Groups {
    fn add(&mut self, members: impl IntoIterator<Item = Boolean>) {
        for member in members {
            self.places.entry(member.0).or_insert(self.booleans.len());
            self.booleans.push(member);
        }
        self.ends.push(self.booleans.len());
    }

    fn each(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        [0].iter()
            .chain(&self.ends)
            .zip(&self.ends)
            .map(|(&start, &end)| start..end)
    }

    /// The rows' total with each group's least weight made 0, and the room that is then left.
    fn total<'r>(&self, rows: impl Iterator<Item = (&'r Row, Int)>) -> (Vec<Int>, Int) {
        let (mut weights, mut room) = (vec![0; self.booleans.len()], 0);
        for (row, factor) in rows {
            row.weights
                .iter()
                .for_each(|&(place, weight)| weights[place] += factor * weight);
            room += factor * row.bound;
        }
        for group in self.each() {
            let least = weights[group.clone()].iter().copied().min().unwrap_or(0);
            weights[group]
                .iter_mut()
                .for_each(|weight| *weight -= least);
            room -= least;
        }
        (weights, room)
    }

    fn share_of_range(&self, (weights, room): &(Vec<Int>, Int)) -> f64 {
        let range: Int = self
            .each()
            .filter_map(|group| weights[group].iter().max())
            .sum();
        *room as f64 / range.max(1) as f64
    }
}

impl Presolver<'_> {
    pub(super) fn add_surrogate(&mut self) -> Outcome {
        let (groups, rows) = self.knapsacks();
        let size = rows.iter().map(|row| row.weights.len()).sum::<usize>() + groups.booleans.len();
        let steps = SURROGATE_ROUNDS * size / 8 + rows.len() * groups.booleans.len();
        if rows.len() < 2 || steps > self.store.steps_left {
            return Ok(());
        }
        self.store.spend(steps);
        let factors = multipliers(&groups, &rows);
        let total = groups.total(rows.iter().zip(factors.iter().copied()));
        let (mut mean, mut weight) = (0.0, 0.0);
        for (row, &factor) in rows.iter().zip(&factors) {
            let own = (factor * row.range) as f64;
            mean += own * groups.share_of_range(&groups.total([(row, 1)].into_iter()));
            weight += own;
        }
        if weight * groups.share_of_range(&total) >= SURROGATE_TIGHTENING * mean {
            return Ok(());
        }
        let unit = (total.1 / SURROGATE_ROOM).max(1);
        let (mut addends, mut bound) = (Vec::new(), floor_div(total.1, unit));
        let too_much = bound.max(0) + 1;
        for (&(var, high), weight) in groups.booleans.iter().zip(total.0) {
            let (weight, domain) = ((weight / unit).min(too_much), self.store.csp.domain(var));
            let (coefficient, at_zero) = if high {
                (weight, domain.min())
            } else {
                (-weight, domain.max())
            };
            addends.push((coefficient, var));
            bound += coefficient * at_zero;
        }
        if let Some(clause) =
            self.store
                .csp
                .open_literals([Literal::linear(addends, Relation::Le, bound)])
        {
            self.store.origin = rows[0].origin;
            self.add_clause(clause);
        }
        Ok(())
    }

    /// The groups, and the inequalities over Booleans that say more than a clause or a group does.
    fn knapsacks(&self) -> (Groups, Vec<Row>) {
        let is_boolean = |var| {
            self.store.csp.domain(var).max() - self.store.csp.domain(var).min() == 1
                && self.store.csp.domain(var).magnitude() <= 2
        };
        let (mut groups, mut inequalities) = (Groups::default(), Vec::new());
        for (index, literal, origin) in self.units() {
            let Literal::Linear(linear) = literal else {
                continue;
            };
            if self.queued[index] || !linear.addends.iter().all(|addend| is_boolean(addend.1)) {
                continue;
            }
            let unclaimed = || {
                linear
                    .addends
                    .iter()
                    .all(|addend| !groups.places.contains_key(&addend.1))
            };
            match Choice::of(&self.store.csp, linear) {
                Some(choice) if choice.at_least_one && choice.at_most_one && unclaimed() => {
                    groups.add(choice.members(linear))
                }
                None if linear.relation == Relation::Le => inequalities.push((linear, origin)),
                _ => {}
            }
        }
        let mut rows = Vec::new();
        for (linear, origin) in inequalities {
            let range = linear.addends.iter().map(|addend| addend.0.abs()).sum();
            if range >= MAX_RANGE {
                continue;
            }
            let mut row = Row {
                weights: Vec::new(),
                bound: linear.bound,
                range,
                origin,
            };
            for &(coefficient, var) in &linear.addends {
                if !groups.places.contains_key(&var) {
                    groups.add([(var, true), (var, false)]);
                }
                let (place, domain) = (groups.places[&var], self.store.csp.domain(var));
                let (weight, at_zero) = if groups.booleans[place].1 {
                    (coefficient, domain.min())
                } else {
                    (-coefficient, domain.max())
                };
                row.weights.push((place, weight));
                row.bound -= coefficient * at_zero;
            }
            rows.push(row);
        }
        (groups, rows)
    }
}

/// A factor for each row. Rows that the cheapest choice violates gain weight, round by round.
/// Only the four basic operations are used, which give the same result on every machine.
fn multipliers(groups: &Groups, rows: &[Row]) -> Vec<Int> {
    let scaled = |row: &Row| {
        row.weights
            .iter()
            .map(|&(place, weight)| (place, weight as f64 / row.range as f64))
            .collect()
    };
    let scaled: Vec<Vec<(usize, f64)>> = rows.iter().map(scaled).collect();
    let mut shares = vec![1.0 / rows.len() as f64; rows.len()];
    let (mut best, mut best_excess) = (shares.clone(), f64::MIN);
    for round in 0..SURROGATE_ROUNDS {
        let mut costs = vec![0.0; groups.booleans.len()];
        for (row, share) in scaled.iter().zip(&shares) {
            row.iter()
                .for_each(|&(place, weight)| costs[place] += share * weight);
        }
        let mut chosen = vec![0.0; costs.len()];
        for place in groups
            .each()
            .filter_map(|group| group.min_by(|&a, &b| costs[a].total_cmp(&costs[b])))
        {
            chosen[place] = 1.0;
        }
        let used = scaled.iter().map(|row| {
            row.iter()
                .map(|&(place, weight)| chosen[place] * weight)
                .sum::<f64>()
        });
        let excesses: Vec<f64> = used
            .zip(rows)
            .map(|(used, row)| used - row.bound as f64 / row.range as f64)
            .collect();
        let excess: f64 = excesses
            .iter()
            .zip(&shares)
            .map(|(excess, share)| excess * share)
            .sum();
        if excess > best_excess {
            (best, best_excess) = (shares.clone(), excess);
        }
        let largest = excesses.iter().fold(f64::MIN_POSITIVE, |largest, own| {
            largest.max((own - excess).abs())
        });
        let rate = 10.0 / (20 + round) as f64;
        shares
            .iter_mut()
            .zip(&excesses)
            .for_each(|(share, own)| *share *= 1.0 + rate * (own - excess) / largest);
        let total: f64 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= total);
    }
    best.iter()
        .zip(rows)
        .map(|(share, row)| (share * (MAX_RANGE * 1024) as f64) as Int / row.range)
        .collect()
}
