//! The global constraints. Each is a formula, and so may be negated or put under a condition.

use super::formula::Formula;
use super::functions::{
    Terms, all, all_if_defined, any, count_distinct, element, exprs, list, max, of_one_length,
    terms, weighted_sum,
};
use super::node::{Expr, Function};
use super::term::Term;
use crate::model::{Cells, Comparison};

/// That no two items are equal.
pub fn all_different(items: impl Terms) -> Formula {
    match terms(items) {
        // A file could not tell one term from a list of them.
        items if items.len() == 1 => all_different_except(items, []),
        items => Formula::new(Function::AllDifferent, exprs(items)),
    }
}

/// That no two items are equal, unless their value is excepted.
pub fn all_different_except(items: impl Terms, excepted: impl IntoIterator<Item = i64>) -> Formula {
    Formula::new(Function::AllDifferentExcept, [list(items), list(excepted)])
}

/// That no two of the lists, which have one length, are the same.
pub fn all_different_lists(lists: impl IntoIterator<Item = impl Terms>) -> Formula {
    let lists = Vec::from_iter(lists.into_iter().map(terms));
    let differ = |a: &[Term], b: &[Term]| any(a.iter().zip(b).map(|(a, b)| a.ne(b)));
    Formula(of_one_length(
        "all_different_lists",
        &lengths(&lists),
        || {
            let pairs =
                (0..lists.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
            let pairs = pairs.map(|(first, second)| differ(&lists[first], &lists[second]));
            all_if_defined(pairs, lists.iter().flatten()).0
        },
    ))
}

/// That the items are equal, but for those whose values are excepted.
pub fn all_equal(items: impl Terms, excepted: impl IntoIterator<Item = i64>) -> Formula {
    match Vec::from_iter(excepted) {
        excepted if excepted.is_empty() => chain(&terms(items), |a, b| a.eq(b)),
        excepted => count_distinct(items, excepted).le(1),
    }
}

/// That each item is at most the next, or with `strict`, less.
pub fn increasing(items: impl Terms, strict: bool) -> Formula {
    chain(&terms(items), |a, b| if strict { a.lt(b) } else { a.le(b) })
}

fn chain(items: &[Term], link: impl Fn(&Term, &Term) -> Formula) -> Formula {
    all_if_defined(
        items.windows(2).map(|two| link(&two[0], &two[1])),
        items.first(),
    )
}

/// That each list comes before the next in a dictionary's order, or equals it unless `strict`.
pub fn lex_increasing(lists: impl IntoIterator<Item = impl Terms>, strict: bool) -> Formula {
    let lists = Vec::from_iter(lists.into_iter().map(terms));
    let link = |two: &[Vec<Term>]| Formula::new(Function::Lex { strict }, two.iter().map(list));
    Formula(of_one_length("lex_increasing", &lengths(&lists), || {
        all_if_defined(lists.windows(2).map(link), lists.iter().take(1).flatten()).0
    }))
}

fn lengths<T>(lists: &[Vec<T>]) -> Vec<(&'static str, usize)> {
    let words = ["items in one list", "in the next"];
    let pairs = lists
        .windows(2)
        .flat_map(|two| [0, 1].map(|at| (words[at], two[at].len())));
    pairs.collect()
}

/// That the items' values are one of the tuples. A cell of `None` matches every value.
pub fn table<C: Into<Option<i64>>>(
    items: impl Terms,
    tuples: impl IntoIterator<Item = impl IntoIterator<Item = C>>,
) -> Formula {
    relation(terms(items), tuples, true)
}

/// That the items' values are none of the tuples. A cell of `None` matches every value.
pub fn forbidden<C: Into<Option<i64>>>(
    items: impl Terms,
    tuples: impl IntoIterator<Item = impl IntoIterator<Item = C>>,
) -> Formula {
    relation(terms(items), tuples, false)
}

fn relation<C: Into<Option<i64>>>(
    items: Vec<Term>,
    tuples: impl IntoIterator<Item = impl IntoIterator<Item = C>>,
    supports: bool,
) -> Formula {
    let (arity, mut cells) = (items.len(), Cells::default());
    if arity == 0 {
        return Formula(Expr::mistake("a table has no item".into()));
    }
    for (position, tuple) in tuples.into_iter().enumerate() {
        tuple.into_iter().for_each(|cell| cells.push(cell.into()));
        let length = cells.len() - position * arity;
        if length != arity {
            let message = format!("a table has {arity} items, but {length} in tuple {position}");
            return Formula(Expr::mistake(message));
        }
    }
    match cells.into_table(arity, supports) {
        Ok(table) => Formula::new(Function::Table(table.into()), exprs(items)),
        Err(message) => Formula(Expr::mistake(message)),
    }
}

/// That an automaton accepts the items' values, in order. Each transition is `(from, value, to)`.
///
/// It need not be deterministic. A decision diagram is such an automaton.
pub fn regular(
    items: impl Terms,
    transitions: impl IntoIterator<Item = (i64, i64, i64)>,
    start: i64,
    accepting: impl IntoIterator<Item = i64>,
) -> Formula {
    let transitions = transitions
        .into_iter()
        .map(|own| list(<[i64; 3]>::from(own)));
    let operands = [
        list(items),
        Expr::Number(start),
        list(accepting),
        Expr::list(transitions),
    ];
    Formula::new(Function::Regular, operands)
}

/// That each value is taken by as many items as its count says. Other values are free.
pub fn cardinality(items: impl Terms, values: impl Terms, counts: impl Terms) -> Formula {
    let (values, counts) = (terms(values), terms(counts));
    let lengths = [("values", values.len()), ("counts", counts.len())];
    Formula(of_one_length("cardinality", &lengths, || {
        let pairs = values
            .iter()
            .zip(&counts)
            .map(|(value, count)| list([value, count]));
        Expr::new(Function::Cardinality, [list(items), Expr::list(pairs)])
    }))
}

/// That where an item takes one of the values, an earlier item takes the value listed before it.
pub fn precedence(items: impl Terms, values: impl IntoIterator<Item = i64>) -> Formula {
    Formula::new(Function::Precedence, [list(items), list(values)])
}

/// That the index is the first position of the greatest item.
pub fn arg_max(items: impl Terms, index: impl Into<Term>) -> Formula {
    let (items, index) = (terms(items), index.into());
    let greatest = max(&items);
    let passed = (items.iter().zip(0..)).map(|(item, at)| index.gt(at).implies(item.lt(&greatest)));
    element(&items, &index).eq(&greatest) & all(passed)
}

/// That the index is the first position of the least item.
pub fn arg_min(items: impl Terms, index: impl Into<Term>) -> Formula {
    arg_max(terms(items).into_iter().map(|item| -item), index)
}

/// That both lists are permutations of their positions, and `forward[i] == j` just when `backward[j] == i`.
pub fn inverse(forward: impl Terms, backward: impl Terms) -> Formula {
    let (forward, backward) = (terms(forward), terms(backward));
    let lengths = [
        ("items forward", forward.len()),
        ("backward", backward.len()),
    ];
    Formula(of_one_length("inverse", &lengths, || {
        Expr::new(Function::Inverse, [list(forward), list(backward)])
    }))
}

/// That going from each position to its successor is one cycle through all of at least two positions.
pub fn circuit(successors: impl Terms) -> Formula {
    Formula::new(Function::Circuit { is_full: true }, [list(successors)])
}

/// As [`circuit`], but a position that is its own successor is left out. At least two are not.
pub fn subcircuit(successors: impl Terms) -> Formula {
    Formula::new(Function::Circuit { is_full: false }, [list(successors)])
}

/// That at each time, the demands of the tasks under way total at most the capacity.
///
/// An optional task has its demand multiplied by the formula that says whether it is done.
pub fn cumulative(
    starts: impl Terms,
    durations: impl Terms,
    demands: impl Terms,
    capacity: impl Into<Term>,
) -> Formula {
    let (starts, durations, demands) = (terms(starts), terms(durations), terms(demands));
    let lengths = [
        ("starts", starts.len()),
        ("durations", durations.len()),
        ("demands", demands.len()),
    ];
    Formula(of_one_length("cumulative", &lengths, || {
        let end = Expr::new(Function::Blank("nil"), []);
        let tasks = starts.into_iter().zip(durations).zip(demands);
        let tasks = tasks.map(|((start, duration), demand)| {
            Expr::list([start.0, duration.0, end.clone(), demand.0])
        });
        Expr::new(Function::Cumulative, [Expr::list(tasks), capacity.into().0])
    }))
}

/// That of any two tasks, one ends by the other's start, or has a duration of 0.
pub fn no_overlap(starts: impl Terms, durations: impl Terms) -> Formula {
    let (starts, durations) = (terms(starts), terms(durations));
    let lengths = [("starts", starts.len()), ("durations", durations.len())];
    Formula(of_one_length("no_overlap", &lengths, || {
        no_overlap_boxes(starts.chunks(1), durations.chunks(1)).0
    }))
}

/// That no two boxes overlap. Each has a corner and a size, with a term for each dimension.
pub fn no_overlap_boxes(
    corners: impl IntoIterator<Item = impl Terms>,
    sizes: impl IntoIterator<Item = impl Terms>,
) -> Formula {
    let corners = Vec::from_iter(corners.into_iter().map(terms));
    let sizes = Vec::from_iter(sizes.into_iter().map(terms));
    let dimensions = corners.first().map_or(1, Vec::len).max(1);
    if let Some(odd) = corners
        .iter()
        .chain(&sizes)
        .find(|own| own.len() != dimensions)
    {
        let message = format!("a box has {} dimensions, not {dimensions}", odd.len());
        return Formula(Expr::mistake(message));
    }
    let lengths = [("corners", corners.len()), ("sizes", sizes.len())];
    Formula(of_one_length("no_overlap_boxes", &lengths, || {
        let boxes = corners.iter().zip(&sizes).map(|(corner, size)| {
            Expr::list(
                corner
                    .iter()
                    .zip(size)
                    .map(|(origin, length)| list([origin, length])),
            )
        });
        Expr::new(Function::NoOverlap, [Expr::list(boxes)])
    }))
}

/// That each item is in one of the bins, and the sizes in a bin total at most its capacity.
pub fn bin_packing(bins: impl Terms, sizes: impl Terms, capacities: impl Terms) -> Formula {
    packing(
        "bin_packing",
        Comparison::Le,
        terms(bins),
        terms(sizes),
        terms(capacities),
    )
}

/// That each item is in one of the bins, and the sizes in a bin total its load.
pub fn bin_loads(bins: impl Terms, sizes: impl Terms, loads: impl Terms) -> Formula {
    packing(
        "bin_loads",
        Comparison::Eq,
        terms(bins),
        terms(sizes),
        terms(loads),
    )
}

fn packing(
    name: &str,
    comparison: Comparison,
    bins: Vec<Term>,
    sizes: Vec<Term>,
    loads: Vec<Term>,
) -> Formula {
    let lengths = [("items", bins.len()), ("sizes", sizes.len())];
    let count = loads.len() as i64;
    Formula(of_one_length(name, &lengths, || {
        let operands = [list(&bins), list(sizes), list(loads)];
        let placed = bins.iter().map(|bin| bin.ge(0) & bin.lt(count));
        (Formula::new(Function::BinLoads(comparison), operands) & all(placed)).0
    }))
}

/// That the copies of the items weigh at most the capacity, and bring at least the profit.
pub fn knapsack(
    copies: impl Terms,
    weights: impl Terms,
    capacity: impl Into<Term>,
    profits: impl Terms,
    profit: impl Into<Term>,
) -> Formula {
    let copies = terms(copies);
    weighted_sum(weights, &copies).le(capacity) & weighted_sum(profits, &copies).ge(profit)
}
