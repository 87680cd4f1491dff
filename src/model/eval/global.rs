//! The meaning of each global constraint, over the values of its operands.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{is_acyclic, is_connected, is_divided, is_reached};
use super::{Evaluated, checked};
use crate::base::domain::Int;
use crate::model::global::{Condition, Cumulative, Flow, Global, NoOverlap, Rank};
use crate::model::{Automaton, Model};

impl Model {
    pub(super) fn satisfies(&self, global: &Global<Int>) -> Evaluated<bool> {
        Ok(match global {
            Global::AllDifferent(g) => {
                let counted = without(&g.items, &g.except);
                distinct(&counted) == counted.len()
            }
            Global::AllEqual(g) => distinct(&without(&g.items, &g.except)) <= 1,
            Global::ComparedLists(g) => {
                let rows = Vec::from_iter(g.rows.iter().filter(|row| !g.except.contains(row)));
                match g.equal {
                    true => distinct(&rows) <= 1,
                    false => distinct(&rows) == rows.len(),
                }
            }
            Global::Ordered(g) => {
                let mut holds = true;
                for (at, pair) in g.items.windows(2).enumerate() {
                    let length = g.lengths.as_ref().map_or(0, |lengths| lengths[at]);
                    let end = checked(pair[0].checked_add(length))?;
                    holds &= g.comparison.holds(end, pair[1]);
                }
                holds
            }
            Global::Lex(g) => g.rows.is_sorted_by(|a, b| a < b || (a == b && !g.strict)),
            Global::Precedence(g) => {
                let first = first_positions(&g.items);
                let precedes = |pair: &[Int]| match first.get(&pair[1]) {
                    Some(later) => first.get(&pair[0]).is_some_and(|earlier| earlier < later),
                    None => true,
                };
                let last = g.values.last().filter(|_| g.covered);
                g.values.windows(2).all(precedes) && last.is_none_or(|v| first.contains_key(v))
            }
            Global::AscendingPrecedence(g) => {
                let mut seen = BTreeSet::new();
                let listed = g.items.iter().filter(|&&item| g.values.contains(item));
                let new = listed.filter(|&&item| seen.insert(item));
                new.zip(g.values.values()).all(|(&item, due)| item == due)
            }
            Global::Count(g) => {
                let values = BTreeSet::from_iter(&g.values);
                let hits = g.items.iter().filter(|item| values.contains(item));
                g.condition.holds(hits.count() as Int)
            }
            Global::NValues(g) => {
                let count = distinct(&without(&g.items, &g.except));
                g.condition.holds(count as Int)
            }
            Global::Cardinality(g) => {
                let counts = loads(&g.items, &vec![1; g.items.len()])?;
                let count = |value| counts.get(value).copied().unwrap_or(0);
                let mut pairs = g.values.iter().zip(&g.occurs);
                pairs.all(|(value, occurs)| occurs.holds(count(value)))
                    && (!g.closed || counts.keys().all(|item| g.values.contains(item)))
            }
            Global::Element(g) => {
                let fitting = ranked(&g.items, g.rank, |item| g.condition.holds(item));
                let meant = |&at: &Int| g.index.is_none_or(|index| index == at);
                fitting.iter().any(meant)
            }
            Global::MatrixElement(g) => at(&g.rows, g.row)
                .and_then(|row| at(row, g.column))
                .is_some_and(|&cell| g.condition.holds(cell)),
            Global::Argument(g) => {
                let items = g.items.iter().copied();
                let best = if g.greatest { items.max() } else { items.min() };
                let fitting = ranked(&g.items, g.rank, |item| Some(item) == best);
                let meets = |at| g.condition.holds(at + Int::from(g.start));
                fitting.into_iter().any(meets)
            }
            Global::Channel(g) => (g.from.iter().zip(0..)).all(|(&j, i)| at(&g.to, j) == Some(&i)),
            Global::ChannelValue(g) => ranked(&g.flags, Rank::Any, |flag| flag == 1) == [g.index],
            Global::Circuit(g) => cycle_length(&g.successors)
                .is_some_and(|length| g.size.is_none_or(|size| size == length as Int)),
            Global::Connected(g) => is_connected(g),
            Global::Reachable(g) => is_reached(g),
            Global::Acyclic(g) => is_acyclic(g),
            Global::Division(g) => is_divided(g),
            Global::Regular(g) => accepts(&self.automata[g.automaton.index()], &g.items),
            Global::Cumulative(g) => cumulative(g)?,
            Global::NoOverlap(g) => no_overlap(g)?,
            Global::BinPacking(g) => {
                let mut loads = loads(&g.bins, &g.sizes)?.into_values();
                loads.all(|load| g.condition.holds(load))
            }
            Global::BinLoads(g) => {
                let loads = loads(&g.bins, &g.sizes)?;
                let load = |bin| loads.get(&bin).copied().unwrap_or(0);
                (g.conditions.iter().zip(0..)).all(|(condition, bin)| condition.holds(load(bin)))
            }
            Global::Knapsack(g) => {
                g.capacity.holds(weighted(&g.items, &g.weights)?)
                    && g.gain.holds(weighted(&g.items, &g.profits)?)
            }
            Global::Flow(g) => flow(g)?,
        })
    }
}

impl Condition<Int> {
    fn holds(&self, number: Int) -> bool {
        match self {
            Self::Compare(comparison, operand) => comparison.holds(number, *operand),
            Self::Among {
                inside,
                constants,
                others,
            } => *inside == (constants.contains(number) || others.contains(&number)),
        }
    }
}

fn at<T>(list: &[T], position: Int) -> Option<&T> {
    list.get(usize::try_from(position).ok()?)
}

pub(super) fn without(items: &[Int], except: &[i64]) -> Vec<Int> {
    let counted = |&item: &Int| except.iter().all(|&excepted| Int::from(excepted) != item);
    items.iter().copied().filter(counted).collect()
}

pub(super) fn distinct<T: Ord>(items: &[T]) -> usize {
    BTreeSet::from_iter(items).len()
}

fn first_positions(items: &[Int]) -> BTreeMap<Int, usize> {
    let mut first = BTreeMap::new();
    for (position, &item) in items.iter().enumerate() {
        first.entry(item).or_insert(position);
    }
    first
}

/// The positions of that rank among those whose items fit.
fn ranked(items: &[Int], rank: Rank, fits: impl Fn(Int) -> bool) -> Vec<Int> {
    let pairs = items.iter().zip(0..).filter(|pair| fits(*pair.0));
    let positions = pairs.map(|pair| pair.1);
    match rank {
        Rank::Any => positions.collect(),
        Rank::First => Vec::from_iter(positions.min()),
        Rank::Last => Vec::from_iter(positions.max()),
    }
}

/// The total size in each bin that is used.
fn loads(bins: &[Int], sizes: &[Int]) -> Evaluated<BTreeMap<Int, Int>> {
    let mut loads = BTreeMap::<Int, Int>::new();
    for (&bin, &size) in bins.iter().zip(sizes) {
        let load = loads.entry(bin).or_default();
        *load = checked(load.checked_add(size))?;
    }
    Ok(loads)
}

fn weighted(items: &[Int], weights: &[Int]) -> Evaluated<Int> {
    let add = |total: Int, (item, &weight): (&Int, _)| total.checked_add(item.checked_mul(weight)?);
    checked(items.iter().zip(weights).try_fold(0, add))
}

fn flow(flow: &Flow<Int>) -> Evaluated<bool> {
    let mut nets: Vec<Int> = vec![0; flow.balances.len()];
    for (&(from, to), &amount) in flow.arcs.iter().zip(&flow.flows) {
        nets[from] = checked(nets[from].checked_add(amount))?;
        nets[to] = checked(nets[to].checked_sub(amount))?;
    }
    let total = weighted(&flow.flows, &flow.weights)?;
    Ok(nets == *flow.balances && flow.cost.as_ref().is_none_or(|cost| cost.holds(total)))
}

fn cumulative(resource: &Cumulative<Int>) -> Evaluated<bool> {
    let mut changes = Vec::new();
    for task in &resource.tasks {
        if task.origin.checked_add(task.duration) != Some(task.end) {
            return Ok(false);
        }
        if task.origin < task.end {
            let drop = checked(task.height.checked_neg())?;
            changes.extend([(task.origin, task.height), (task.end, drop)]);
        }
    }
    changes.sort_unstable();
    let (mut load, mut holds): (Int, _) = (0, resource.condition.holds(0));
    for at_once in changes.chunk_by(|a, b| a.0 == b.0) {
        let mut steps = at_once.iter().map(|change| change.1);
        load = checked(steps.try_fold(load, Int::checked_add))?;
        holds &= resource.condition.holds(load);
    }
    Ok(holds)
}

fn no_overlap(packing: &NoOverlap<Int>) -> Evaluated<bool> {
    let mut placed: Vec<Vec<(Int, Int)>> = Vec::new();
    for extents in &packing.boxes {
        let mut sides = Vec::new();
        for extent in extents {
            let end = checked(extent.origin.checked_add(extent.length))?;
            sides.push((extent.origin, end));
        }
        if !(packing.zero_ignored && sides.iter().any(|(origin, end)| origin == end)) {
            placed.push(sides);
        }
    }
    // In this order, once a box starts past another's end, so do all that follow it.
    placed.sort_unstable();
    let apart = |(a, b): (&(Int, Int), &(Int, Int))| a.1 <= b.0 || b.1 <= a.0;
    Ok(placed.iter().enumerate().all(|(index, a)| {
        (placed[index + 1..].iter())
            .take_while(|b| a.first().zip(b.first()).is_none_or(|(a, b)| b.0 < a.1))
            .all(|b| a.iter().zip(b).any(apart))
    }))
}

fn accepts(automaton: &Automaton, word: &[Int]) -> bool {
    let mut reached = vec![false; automaton.states];
    reached[automaton.start] = true;
    for &letter in word {
        let mut next = vec![false; automaton.states];
        for transition in &automaton.transitions {
            next[transition.to] |=
                reached[transition.from] && Int::from(transition.value) == letter;
        }
        reached = next;
    }
    automaton.accepting.iter().any(|&state| reached[state])
}

/// A walk from one position on the cycle must first come back after passing all of them.
pub(super) fn cycle_length(successors: &[Int]) -> Option<usize> {
    let on_cycle = || (0..successors.len()).filter(|&at| successors[at] != at as Int);
    let (start, length) = (on_cycle().next()?, on_cycle().count());
    let next = |&at: &usize| usize::try_from(*successors.get(at)?).ok();
    let mut walk = std::iter::successors(next(&start), next).take(length);
    (walk.position(|at| at == start)? == length - 1).then_some(length)
}
