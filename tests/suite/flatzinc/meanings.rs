//! Each predicate, with its meaning after the MiniZinc Handbook.

use std::collections::BTreeSet;

use super::graphs::{
    acyclic, connected, directed_path, directed_tree, nodes, path, reaches_all, rooted, tree,
};
use super::instance::mask;

/// The values of each argument.
pub type Values<'a> = &'a [Vec<i64>];

pub struct Case {
    pub name: &'static str,
    /// See [`Pool::arguments`](super::instance::Pool::arguments).
    pub letters: &'static str,
    /// A global's call in MiniZinc. `#0` is argument 0 as in FlatZinc, and `$0` and `%0` are that
    /// array from the first index and from one more. `@0` is its length, and `^0` has its values
    /// counted from 1 and not from the first index.
    pub call: &'static str,
    pub holds: fn(Values) -> bool,
}

const fn builtin(name: &'static str, letters: &'static str, holds: fn(Values) -> bool) -> Case {
    global(name, letters, "", holds)
}

const fn global(
    name: &'static str,
    letters: &'static str,
    call: &'static str,
    holds: fn(Values) -> bool,
) -> Case {
    Case {
        name,
        letters,
        call,
        holds,
    }
}

#[rustfmt::skip]
pub static INTEGERS: &[Case] = &[
    builtin("int_eq", "ii", |a| a[0] == a[1]),
    builtin("int_ne", "ii", |a| a[0] != a[1]),
    builtin("int_le", "ii", |a| a[0] <= a[1]),
    builtin("int_lt", "ii", |a| a[0] < a[1]),
    builtin("int_ge", "ii", |a| a[0] >= a[1]),
    builtin("int_gt", "ii", |a| a[0] > a[1]),
    builtin("set_in", "is", |a| a[1].contains(&a[0][0])),
    builtin("int_lin_eq", "CIn", |a| dot(a) == a[2][0]),
    builtin("int_lin_ne", "CIn", |a| dot(a) != a[2][0]),
    builtin("int_lin_le", "CIn", |a| dot(a) <= a[2][0]),
    builtin("int_plus", "iii", |a| a[0][0] + a[1][0] == a[2][0]),
    builtin("int_abs", "ii", |a| a[0][0].abs() == a[1][0]),
    builtin("int_times", "iii", |a| a[0][0] * a[1][0] == a[2][0]),
    builtin("int_div", "iii", |a| a[0][0].checked_div(a[1][0]) == Some(a[2][0])),
    builtin("int_mod", "iii", |a| a[0][0].checked_rem(a[1][0]) == Some(a[2][0])),
    builtin("int_pow", "iii", power),
    builtin("int_pow_fixed", "ici", power),
    builtin("int_min", "iii", |a| a[0][0].min(a[1][0]) == a[2][0]),
    builtin("int_max", "iii", |a| a[0][0].max(a[1][0]) == a[2][0]),
    builtin("array_int_element", "iNi", element),
    builtin("array_var_int_element", "iIi", element),
    builtin("array_int_minimum", "iI", |a| a[1].iter().min() == a[0].first()),
    builtin("array_int_maximum", "iI", |a| a[1].iter().max() == a[0].first()),
];

#[rustfmt::skip]
pub static BOOLEANS: &[Case] = &[
    builtin("bool2int", "bi", |a| a[0] == a[1]),
    builtin("bool_eq", "bb", |a| a[0] == a[1]),
    builtin("bool_ne", "bb", |a| a[0] != a[1]),
    builtin("bool_not", "bb", |a| a[0] != a[1]),
    builtin("bool_le", "bb", |a| a[0] <= a[1]),
    builtin("bool_lt", "bb", |a| a[0] < a[1]),
    builtin("bool_and", "bb", |a| a[0][0] + a[1][0] == 2),
    builtin("bool_or", "bb", |a| a[0][0] + a[1][0] > 0),
    builtin("bool_xor", "bb", |a| a[0] != a[1]),
    builtin("bool_clause", "B'B", |a| a[0].contains(&1) || a[1].contains(&0)),
    builtin("array_bool_and", "B", |a| !a[0].contains(&0)),
    builtin("array_bool_or", "B", |a| a[0].contains(&1)),
    builtin("array_bool_xor", "B", |a| count(&a[0], 1) % 2 == 1),
    builtin("bool_lin_eq", "CBi", |a| dot(a) == a[2][0]),
    builtin("bool_lin_ne", "CBi", |a| dot(a) != a[2][0]),
    builtin("bool_lin_le", "CBn", |a| dot(a) <= a[2][0]),
    builtin("array_bool_element", "iTb", element),
    builtin("array_var_bool_element", "iBb", element),
];

#[rustfmt::skip]
pub static COUNTING: &[Case] = &[
    global("fzn_all_different_int", "I", "all_different($0)", |a| distinct(&a[0]) == a[0].len()),
    global("fzn_alldifferent_except", "Is", "alldifferent_except($0, #1)", |a| a[0].iter().all(|v| a[1].contains(v) || count(&a[0], *v) == 1)),
    global("fzn_count_eq", "Iiu", "count_eq($0, #1, #2)", |a| a[2][0] == count(&a[0], a[1][0])),
    global("fzn_count_neq", "Iiu", "count_neq($0, #1, #2)", |a| a[2][0] != count(&a[0], a[1][0])),
    global("fzn_count_leq", "Iiu", "count_leq($0, #1, #2)", |a| a[2][0] <= count(&a[0], a[1][0])),
    global("fzn_count_lt", "Iiu", "count_lt($0, #1, #2)", |a| a[2][0] < count(&a[0], a[1][0])),
    global("fzn_count_geq", "Iiu", "count_geq($0, #1, #2)", |a| a[2][0] >= count(&a[0], a[1][0])),
    global("fzn_count_gt", "Iiu", "count_gt($0, #1, #2)", |a| a[2][0] > count(&a[0], a[1][0])),
    global("fzn_nvalue", "uI", "nvalue(#0, $1)", |a| a[0][0] == distinct(&a[1]) as i64),
    global("fzn_global_cardinality", "I'NU", "global_cardinality($0, $1, $2)", |a| cardinality(a, 2) && fits(a)),
    global("fzn_global_cardinality_closed", "I'NU", "global_cardinality_closed($0, $1, $2)", |a| cardinality(a, 2) && closed(a) && fits(a)),
    global("fzn_global_cardinality_low_up", "I'NCW", "global_cardinality($0, $1, $2, $3)", |a| cardinality(a, 3)),
    global("fzn_global_cardinality_low_up_closed", "I'NCW", "global_cardinality_closed($0, $1, $2, $3)", |a| cardinality(a, 3) && closed(a) && fits(a)),
];

#[rustfmt::skip]
pub static PACKING: &[Case] = &[
    global("fzn_cumulative", "IDDu", "cumulative($0, $1, $2, #3)", cumulative),
    global("fzn_disjunctive", "ID", "disjunctive($0, $1)", |a| apart(a, true)),
    global("fzn_disjunctive_strict", "ID", "disjunctive_strict($0, $1)", |a| apart(a, false)),
    global("fzn_diffn", "IIDD", "diffn($0, $1, $2, $3)", |a| apart(a, false)),
    global("fzn_diffn_nonstrict", "IIDD", "diffn_nonstrict($0, $1, $2, $3)", |a| apart(a, true)),
    global("fzn_bin_packing", "wIW", "bin_packing(#0, $1, $2)", |a| a[1].iter().all(|&bin| load(a, bin) <= a[0][0])),
    global("neotame_bin_packing_capa", "W'IWf", "bin_packing_capa($0, $1, $2)", |a| bins(a, |load, most| load <= most)),
    global("neotame_bin_packing_load", "U'IWf", "bin_packing_load($0, $1, $2)", |a| bins(a, |load, due| load == due)),
];

#[rustfmt::skip]
pub static SEQUENCES: &[Case] = &[
    global("fzn_table_int", "I\"N", "table($0, array2d(1..3, index_set($0), #1))", table),
    global("fzn_table_bool", "B\"T", "table($0, array2d(1..3, index_set($0), #1))", table),
    global("neotame_regular", "IA", "regular($0, #1, #2, array2d(1..3, #2, #3), #4, #5)", |a| accepts(a, |cell, to| cell == to)),
    global("neotame_regular_nfa", "IZ", "regular_nfa($0, #1, #2, array2d(1..3, #2, #3), #4, #5)", |a| accepts(a, |cell, to| cell & mask(to) != 0)),
    global("neotame_mdd", "IM", "mdd(#0, #1, [n div 2 + 1 | n in 1..#1], @2, #2, #3, #4)", |a| has_path(a, 1, &a[0])),
    global("fzn_lex_less_int", "I'I", "lex_less($0, %1)", |a| a[0] < a[1]),
    global("fzn_lex_less_bool", "B'B", "lex_less($0, %1)", |a| a[0] < a[1]),
    global("fzn_lex_lesseq_int", "I'I", "lex_lesseq($0, %1)", |a| a[0] <= a[1]),
    global("fzn_lex_lesseq_bool", "B'B", "lex_lesseq($0, %1)", |a| a[0] <= a[1]),
    global("fzn_value_precede_int", "nnI", "value_precede(#0, #1, $2)", |a| precedes(&a[2], a[0][0], a[1][0])),
    global("fzn_value_precede_chain_int", "N'I", "value_precede_chain($0, $1)", |a| a[0].windows(2).all(|v| precedes(&a[1], v[0], v[1]))),
    global("fzn_seq_precede_chain_int", "U", "seq_precede_chain($0)", |a| (1..20).all(|v| precedes(&a[0], v, v + 1))),
];

#[rustfmt::skip]
pub static INDEXED: &[Case] = &[
    global("neotame_circuit", "If", "circuit($0)", |a| cycle(a) == Some(a[0].len())),
    global("neotame_subcircuit", "If", "subcircuit($0)", |a| cycle(a).is_some()),
    global("neotame_inverse", "If'Ig", "inverse($0, %2)", inverse),
    global("neotame_inverse", "IfIf", "inverse($0, $2)", inverse),
    global("neotame_connected", "Ef", "connected($0, $1, $2, $3)", connected),
    global("neotame_arg_max", "Ifi", "maximum_arg($0, #2)", |a| first_at(a, a[0].iter().max())),
    global("neotame_arg_min", "Ifi", "minimum_arg($0, #2)", |a| first_at(a, a[0].iter().min())),
];

#[rustfmt::skip]
pub static GRAPHS: &[Case] = &[
    global("neotame_path", "Efii", "path($0, $1, #5, #6, $2, $3)", path),
    global("neotame_dpath", "Efii", "dpath($0, $1, #5, #6, $2, $3)", directed_path),
    global("neotame_dtree", "Efi", "dtree($0, $1, #5, $2, $3)", directed_tree),
    global("neotame_dreachable", "Efi", "dreachable($0, $1, #5, $2, $3)", |a| reaches_all(a, a[5][0])),
    global("neotame_dag", "Ef", "dag($0, $1, $2, $3)", acyclic),
];

/// These have other arguments in FlatZinc, or become several constraints.
#[rustfmt::skip]
pub static REWRITTEN: &[Case] = &[
    global("array_int_minimum", "iI", "minimum(#0, $1)", |a| a[1].iter().min() == a[0].first()),
    global("array_int_maximum", "iI", "maximum(#0, $1)", |a| a[1].iter().max() == a[0].first()),
    global("array_bool_xor", "B", "iffall($0)", |a| count(&a[0], 1) % 2 == 0),
    global("array_bool_xor", "B", "xorall($0)", |a| count(&a[0], 1) % 2 == 1),
    global("neotame_regular", "IA", "regular([v - min(#2) + 1 | v in #0], #1, 3, array2d(1..3, 1..3, #3), #4, #5)", |a| accepts(a, |cell, to| cell == to)),
    global("neotame_dreachable", "Ef", "dconnected($0, $1, $2, $3)", |a| nodes(a).any(|root| reaches_all(a, root))),
    global("neotame_path", "Efii", "path(@2, @0, ^0, ^1, #5 - #4 + 1, #6 - #4 + 1, #2, #3)", path),
    global("neotame_dpath", "Efii", "dpath(@2, @0, ^0, ^1, #5 - #4 + 1, #6 - #4 + 1, #2, #3)", directed_path),
    global("neotame_dtree", "Efi", "dtree(@2, @0, ^0, ^1, #5 - #4 + 1, #2, #3)", directed_tree),
    global("neotame_dreachable", "Efi", "dreachable(@2, @0, ^0, ^1, #5 - #4 + 1, #2, #3)", |a| reaches_all(a, a[5][0])),
    global("neotame_connected", "Efi", "reachable($0, $1, #5, $2, $3)", rooted),
    global("neotame_connected", "Efi", "tree($0, $1, #5, $2, $3)", tree),
    global("neotame_connected", "Efi", "reachable(@2, @0, ^0, ^1, #5 - #4 + 1, #2, #3)", rooted),
    global("neotame_connected", "Efi", "tree(@2, @0, ^0, ^1, #5 - #4 + 1, #2, #3)", tree),
];

fn at(array: &[i64], first: i64, index: i64) -> Option<i64> {
    array.get(usize::try_from(index - first).ok()?).copied()
}

fn count(items: &[i64], value: i64) -> i64 {
    items.iter().filter(|&&item| item == value).count() as i64
}

fn distinct(items: &[i64]) -> usize {
    BTreeSet::from_iter(items).len()
}

fn dot(a: Values) -> i64 {
    a[0].iter().zip(&a[1]).map(|(c, x)| c * x).sum()
}

fn power(a: Values) -> bool {
    let size = a[0][0].pow(a[1][0].unsigned_abs() as u32);
    Some(a[2][0])
        == if a[1][0] < 0 {
            1_i64.checked_div(size)
        } else {
            Some(size)
        }
}

fn element(a: Values) -> bool {
    at(&a[1], 1, a[0][0]) == Some(a[2][0])
}

fn cardinality(a: Values, most: usize) -> bool {
    (0..a[1].len()).all(|k| (a[2][k]..=a[most][k]).contains(&count(&a[0], a[1][k])))
}

/// MiniZinc's definitions ask for this too, which matters where a value is listed twice.
fn fits(a: Values) -> bool {
    a[2].iter().sum::<i64>() <= a[0].len() as i64
}

fn closed(a: Values) -> bool {
    a[0].iter().all(|item| a[1].contains(item))
}

fn cumulative(a: Values) -> bool {
    let running =
        |time| (0..a[0].len()).filter(move |&k| (a[0][k]..a[0][k] + a[1][k]).contains(&time));
    a[0].is_empty() || (-5..20).all(|time| running(time).map(|k| a[2][k]).sum::<i64>() <= a[3][0])
}

fn apart(a: Values, zero_is_free: bool) -> bool {
    let (origins, lengths) = a.split_at(a.len() / 2);
    let before = |i: usize, j: usize| {
        origins
            .iter()
            .zip(lengths)
            .any(|(o, l)| o[i] + l[i] <= o[j] || zero_is_free && l[i] == 0)
    };
    (0..a[0].len()).all(|i| (0..i).all(|j| before(i, j) || before(j, i)))
}

fn load(a: Values, bin: i64) -> i64 {
    a[1].iter()
        .zip(&a[2])
        .filter(|item| *item.0 == bin)
        .map(|item| item.1)
        .sum()
}

fn bins(a: Values, fits: fn(i64, i64) -> bool) -> bool {
    a[1].iter().all(|&bin| at(&a[0], a[3][0], bin).is_some())
        && a[0]
            .iter()
            .zip(a[3][0]..)
            .all(|(&own, bin)| fits(load(a, bin), own))
}

fn table(a: Values) -> bool {
    a[0].is_empty() || a[1].chunks(a[0].len()).any(|row| row == a[0])
}

fn accepts(a: Values, leads: fn(i64, i64) -> bool) -> bool {
    let step = |states: Vec<i64>, letter: &i64| {
        let Some(column) = a[2].iter().position(|known| known == letter) else {
            return Vec::new();
        };
        let reaches = |&to: &i64| {
            states
                .iter()
                .any(|from| leads(a[3][3 * (*from as usize - 1) + column], to))
        };
        (1..=3).filter(reaches).collect()
    };
    a[0].iter()
        .fold(a[4].clone(), step)
        .iter()
        .any(|state| a[5].contains(state))
}

fn has_path(a: Values, node: i64, word: &[i64]) -> bool {
    let Some((&letter, rest)) = word.split_first() else {
        return node == 0;
    };
    (0..a[2].len()).any(|edge| {
        a[2][edge] == node && a[3][edge] & mask(letter) != 0 && has_path(a, a[4][edge], rest)
    })
}

fn precedes(items: &[i64], earlier: i64, later: i64) -> bool {
    (0..items.len()).all(|k| items[k] != later || items[..k].contains(&earlier))
}

/// The length of the one cycle that the nodes which move make, if they make one or none.
fn cycle(a: Values) -> Option<usize> {
    let first = a[1][0];
    let moving = BTreeSet::from_iter(
        a[0].iter()
            .zip(first..)
            .filter(|pair| *pair.0 != pair.1)
            .map(|pair| pair.1),
    );
    let (mut node, mut seen) = (moving.first().copied(), BTreeSet::new());
    for _ in &moving {
        node = at(&a[0], first, node?);
        seen.insert(node?);
    }
    (seen == moving).then_some(moving.len())
}

fn inverse(a: Values) -> bool {
    let returns = |own: usize, other: usize| {
        a[own]
            .iter()
            .zip(a[own + 1][0]..)
            .all(|(&j, i)| at(&a[other], a[other + 1][0], j) == Some(i))
    };
    returns(0, 2) && returns(2, 0)
}

fn first_at(a: Values, best: Option<&i64>) -> bool {
    a[0].iter()
        .position(|item| Some(item) == best)
        .is_some_and(|k| k as i64 + a[1][0] == a[2][0])
}
