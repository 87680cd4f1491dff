//! The global constraints that the solver library keeps whole.
//!
//! Those named `fzn_` have MiniZinc's own arguments. Those named `neotame_` also need an index set.

use super::automata::{diagram, regular};
use super::graphs::{
    acyclic, circuit, connected, directed_path, directed_tree, path, reachable, subcircuit,
};
use super::operands::Operands;
use super::predicate::{Predicate, relation};
use super::value::Type::{Bools, Int, Ints, Number, Numbers, Set, Sets, Truths};
use super::value::Value;
use crate::base::diagnostic::Result;
use crate::base::domain::Domain;
use crate::model::Comparison::{self, Eq, Ge, Gt, Le, Lt, Ne};
use crate::model::global::{
    AllDifferent, Argument, AscendingPrecedence, BinLoads, BinPacking, Cardinality, Channel,
    Condition, Count, Cumulative, Extent, Lex, List, NValues, NoOverlap, Precedence, Rank, Task,
};
use crate::model::{Formula, FormulaId, TermId};

pub(super) static TABLE: Predicate = relation("fzn_table_int", &[Ints, Numbers], table);

#[rustfmt::skip]
pub(super) static GLOBALS: &[Predicate] = &[
    relation("fzn_all_different_int", &[Ints], |of, a| all_different(of, &a[0], &Domain::default())),
    relation("fzn_alldifferent_except", &[Ints, Set], |of, a| all_different(of, &a[0], a[1].set())),
    relation("fzn_table_bool", &[Bools, Truths], table),
    relation("neotame_regular", &[Ints, Number, Set, Numbers, Number, Set], regular),
    relation("neotame_regular_nfa", &[Ints, Number, Set, Sets, Number, Set], regular),
    relation("neotame_mdd", &[Ints, Number, Numbers, Sets, Numbers], diagram),

    relation("fzn_cumulative", &[Ints, Ints, Ints, Int], cumulative),
    relation("fzn_disjunctive", &[Ints, Ints], |of, a| disjunctive(of, a, true)),
    relation("fzn_disjunctive_strict", &[Ints, Ints], |of, a| disjunctive(of, a, false)),
    relation("fzn_diffn", &[Ints, Ints, Ints, Ints], |of, a| no_overlap(of, a, false)),
    relation("fzn_diffn_nonstrict", &[Ints, Ints, Ints, Ints], |of, a| no_overlap(of, a, true)),

    relation("neotame_circuit", &[Ints, Number], circuit),
    relation("neotame_subcircuit", &[Ints, Number], subcircuit),
    relation("neotame_inverse", &[Ints, Number, Ints, Number], inverse),
    relation("neotame_connected", &[Numbers, Numbers, Bools, Bools, Number], connected),
    relation("neotame_path", &[Numbers, Numbers, Bools, Bools, Number, Int, Int], path),
    relation("neotame_dpath", &[Numbers, Numbers, Bools, Bools, Number, Int, Int], directed_path),
    relation("neotame_dtree", &[Numbers, Numbers, Bools, Bools, Number, Int], directed_tree),
    relation("neotame_dreachable", &[Numbers, Numbers, Bools, Bools, Number, Int], reachable),
    relation("neotame_dag", &[Numbers, Numbers, Bools, Bools, Number], acyclic),

    // MiniZinc names these by how the last argument compares with the count.
    relation("fzn_count_eq", &[Ints, Int, Int], |of, a| count(of, a, Eq)),
    relation("fzn_count_neq", &[Ints, Int, Int], |of, a| count(of, a, Ne)),
    relation("fzn_count_leq", &[Ints, Int, Int], |of, a| count(of, a, Ge)),
    relation("fzn_count_lt", &[Ints, Int, Int], |of, a| count(of, a, Gt)),
    relation("fzn_count_geq", &[Ints, Int, Int], |of, a| count(of, a, Le)),
    relation("fzn_count_gt", &[Ints, Int, Int], |of, a| count(of, a, Lt)),
    relation("fzn_nvalue", &[Int, Ints], n_values),
    relation("fzn_global_cardinality", &[Ints, Numbers, Ints], |of, a| cardinality(of, a, false)),
    relation("fzn_global_cardinality_closed", &[Ints, Numbers, Ints], |of, a| cardinality(of, a, true)),
    relation("fzn_global_cardinality_low_up", &[Ints, Numbers, Numbers, Numbers], |of, a| cardinality(of, a, false)),
    relation("fzn_global_cardinality_low_up_closed", &[Ints, Numbers, Numbers, Numbers], |of, a| cardinality(of, a, true)),

    relation("fzn_bin_packing", &[Number, Ints, Numbers], bin_packing),
    relation("neotame_bin_packing_capa", &[Numbers, Ints, Numbers, Number], |of, a| bin_loads(of, a, Le)),
    relation("neotame_bin_packing_load", &[Ints, Ints, Numbers, Number], |of, a| bin_loads(of, a, Eq)),

    relation("fzn_lex_less_int", &[Ints, Ints], |of, a| lex(of, a, true)),
    relation("fzn_lex_less_bool", &[Bools, Bools], |of, a| lex(of, a, true)),
    relation("fzn_lex_lesseq_int", &[Ints, Ints], |of, a| lex(of, a, false)),
    relation("fzn_lex_lesseq_bool", &[Bools, Bools], |of, a| lex(of, a, false)),
    relation("fzn_value_precede_int", &[Number, Number, Ints], precedence),
    relation("fzn_value_precede_chain_int", &[Numbers, Ints], precedence),
    relation("fzn_seq_precede_chain_int", &[Ints], ascending_precedence),
    relation("neotame_arg_max", &[Ints, Number, Int], |of, a| argument(of, a, true)),
    relation("neotame_arg_min", &[Ints, Number, Int], |of, a| argument(of, a, false)),
];

/// The formula, and that each term is among the values.
fn with_all_in(
    of: &mut Operands,
    formula: FormulaId,
    terms: &[TermId],
    values: &Domain,
) -> FormulaId {
    let members = terms
        .iter()
        .map(|&term| of.build.member(term, values.clone()));
    let parts = members.chain([formula]).collect();
    of.build.and(parts)
}

fn all_different(of: &mut Operands, items: &Value, except: &Domain) -> Result<FormulaId> {
    of.build.spend(except.size(), of.span)?;
    let (items, except) = (
        of.ints(items),
        except.values().map(|value| value as i64).collect(),
    );
    Ok(of.build.global(AllDifferent { items, except }))
}

fn table(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    let (items, cells) = (of.ints(&arguments[0]), &arguments[1]);
    let whole = cells.items().len().is_multiple_of(items.len());
    of.check(
        whole,
        "the table's cells do not make whole rows, with one cell for each variable",
    )?;
    if items.is_empty() {
        return Ok(of.truth(true));
    }
    let table = of.table(cells, items.len());
    Ok(of.build.formula(Formula::Table(table, items)))
}

fn cumulative(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    of.same_lengths(&arguments[..3])?;
    let [origins, durations, heights] = [0, 1, 2].map(|at| of.ints(&arguments[at]));
    if origins.is_empty() {
        return Ok(of.truth(true));
    }
    let task = |at: usize| {
        let (origin, duration, height) = (origins[at], durations[at], heights[at]);
        Task {
            origin,
            duration,
            end: of.build.sum([(1, origin), (1, duration)]),
            height,
        }
    };
    let tasks = (0..origins.len()).map(task).collect();
    let condition = Condition::Compare(Le, of.int(&arguments[3]));
    Ok(of.build.global(Cumulative { tasks, condition }))
}

fn disjunctive(of: &mut Operands, arguments: &[Value], zero_ignored: bool) -> Result<FormulaId> {
    let (apart, durations) = (
        no_overlap(of, arguments, zero_ignored)?,
        of.ints(&arguments[1]),
    );
    Ok(with_all_in(of, apart, &durations, &Domain::at_least(0)))
}

/// Of an array of origins for each dimension, and then one of lengths for each.
fn no_overlap(of: &mut Operands, arguments: &[Value], zero_ignored: bool) -> Result<FormulaId> {
    of.same_lengths(arguments)?;
    let arrays = Vec::from_iter(arguments.iter().map(|array| of.ints(array)));
    let (origins, lengths) = arrays.split_at(arrays.len() / 2);
    let extents = |at: usize| {
        let dimensions = origins.iter().zip(lengths);
        dimensions
            .map(|(origins, lengths)| Extent {
                origin: origins[at],
                length: lengths[at],
            })
            .collect()
    };
    let boxes = (0..arrays[0].len()).map(extents).collect();
    Ok(of.build.global(NoOverlap {
        boxes,
        zero_ignored,
    }))
}

fn inverse(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    let from = of.positions(&arguments[0], &arguments[3]);
    let to = of.positions(&arguments[2], &arguments[1]);
    Ok(match from.len() == to.len() {
        true => of.build.global(Channel { from, to }),
        false => of.truth(false),
    })
}

fn count(of: &mut Operands, arguments: &[Value], comparison: Comparison) -> Result<FormulaId> {
    let (items, values) = (of.ints(&arguments[0]), of.ints(&arguments[1]));
    let condition = Condition::Compare(comparison, of.int(&arguments[2]));
    Ok(of.build.global(Count {
        items,
        values,
        condition,
    }))
}

fn n_values(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    let (condition, items) = (
        Condition::Compare(Eq, of.int(&arguments[0])),
        of.ints(&arguments[1]),
    );
    Ok(of.build.global(NValues {
        items,
        except: List::default(),
        condition,
    }))
}

fn comparisons(
    of: &mut Operands,
    comparison: Comparison,
    operands: &Value,
) -> List<Condition<TermId>> {
    let operands = of.ints(operands).into_iter();
    operands
        .map(|operand| Condition::Compare(comparison, operand))
        .collect()
}

/// The counts are given, or their least and greatest values.
fn cardinality(of: &mut Operands, arguments: &[Value], closed: bool) -> Result<FormulaId> {
    of.same_lengths(&arguments[1..])?;
    let between = |(low, high): (i64, i64)| Condition::Among {
        inside: true,
        constants: Domain::range(low.into(), high.into()),
        others: List::default(),
    };
    let occurs = match arguments.get(3) {
        Some(highs) => arguments[2]
            .numbers()
            .zip(highs.numbers())
            .map(between)
            .collect(),
        None => comparisons(of, Eq, &arguments[2]),
    };
    let (items, values) = (of.ints(&arguments[0]), of.ints(&arguments[1]));
    let length = of.build.constant(items.len() as i64);
    let counted = of.build.global(Cardinality {
        items,
        values,
        occurs,
        closed,
    });
    // MiniZinc's definitions also bound the total of the counts, or in the closed form of their
    // least values. That says more only where a value is listed twice.
    let distinct = Domain::from_values(arguments[1].numbers().map(Into::into)).size();
    if distinct == arguments[1].items().len() as i128 || arguments.len() == 4 && !closed {
        return Ok(counted);
    }
    let counts = of.ints(&arguments[2]).into_iter();
    let total = of.build.sum(counts.map(|count| (1, count)));
    let fits = of.build.compare(Le, total, length);
    Ok(of.build.and(vec![counted, fits]))
}

fn bin_packing(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    of.same_lengths(&arguments[1..])?;
    let (bins, sizes) = (of.ints(&arguments[1]), of.ints(&arguments[2]));
    let condition = Condition::Compare(Le, of.int(&arguments[0]));
    Ok(of.build.global(BinPacking {
        bins,
        sizes,
        condition,
    }))
}

fn bin_loads(of: &mut Operands, arguments: &[Value], comparison: Comparison) -> Result<FormulaId> {
    of.same_lengths(&arguments[1..3])?;
    let (bins, sizes) = (
        of.positions(&arguments[1], &arguments[3]),
        of.ints(&arguments[2]),
    );
    let conditions = comparisons(of, comparison, &arguments[0]);
    let all = Domain::positions(conditions.len());
    let loads = of.build.global(BinLoads {
        bins: bins.clone(),
        sizes,
        conditions,
    });
    // The total follows from the loads, but clauses cannot derive it quickly.
    let [size, room] = [2, 0].map(|at| {
        let addends = of.ints(&arguments[at]).into_iter();
        of.build.sum(addends.map(|addend| (1, addend)))
    });
    let parts = vec![loads, of.build.compare(comparison, size, room)];
    let packed = of.build.and(parts);
    Ok(with_all_in(of, packed, &bins, &all))
}

/// A row comes before the longer ones that start with it.
fn lex(of: &mut Operands, arguments: &[Value], strict: bool) -> Result<FormulaId> {
    let [a, b] = [0, 1].map(|at| of.ints(&arguments[at]));
    let (common, strict) = (
        a.len().min(b.len()),
        a.len() > b.len() || a.len() == b.len() && strict,
    );
    let rows = [a[..common].into(), b[..common].into()].into();
    Ok(of.build.global(Lex { rows, strict }))
}

/// Of two values or an array of them, and then the items.
fn precedence(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    let (values, items) = arguments.split_at(arguments.len() - 1);
    let values = values
        .iter()
        .flat_map(Value::items)
        .map(|value| of.int(value))
        .collect();
    let items = of.ints(&items[0]);
    Ok(of.build.global(Precedence {
        items,
        values,
        covered: false,
    }))
}

/// Over all positive values, of which the items can reach only as many as there are items.
fn ascending_precedence(of: &mut Operands, arguments: &[Value]) -> Result<FormulaId> {
    let items = of.ints(&arguments[0]);
    let values = Domain::positions(items.len()).image(1, 1);
    let reached = Domain::at_most(values.max());
    let ordered = of.build.global(AscendingPrecedence {
        items: items.clone(),
        values,
    });
    Ok(with_all_in(of, ordered, &items, &reached))
}

fn argument(of: &mut Operands, arguments: &[Value], greatest: bool) -> Result<FormulaId> {
    let (items, start) = (of.ints(&arguments[0]), arguments[1].number());
    if items.is_empty() {
        return Ok(of.truth(false));
    }
    let condition = Condition::Compare(Eq, of.int(&arguments[2]));
    Ok(of.build.global(Argument {
        items,
        greatest,
        start,
        rank: Rank::First,
        condition,
    }))
}
