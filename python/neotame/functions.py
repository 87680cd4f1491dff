"""Functions of terms, and the global constraints.

Where a list is wanted, any iterable will do, and lists within it are opened. Positions count from 0. Each global
constraint is a formula, and so may be negated or put under a condition.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, SupportsIndex, Union

from ._core import Error, Formula, Term, formula_of, term_of

Number = Union[Term, SupportsIndex]
Truth = Union[Formula, bool]
Terms = Iterable[Union[Number, "Terms"]]
Formulas = Iterable[Union[Truth, "Formulas"]]
Integers = Iterable[SupportsIndex]
Pairs = Iterable[Integers]
Tuples = Iterable[Iterable[Union[SupportsIndex, None]]]


def sum(items: Terms) -> Term:
    """The total. Python's own `sum` gives the same."""
    return term_of("sum", items)


def weighted_sum(weights: Terms, items: Terms) -> Term:
    """The total of each item times its weight."""
    return term_of("weighted_sum", weights, items)


def min(*items: Number | Terms) -> Term:
    """The least of the arguments, or of a list."""
    return term_of("min", items)


def max(*items: Number | Terms) -> Term:
    """The greatest of the arguments, or of a list."""
    return term_of("max", items)


def quot(dividend: Number, divisor: Number) -> Term:
    """The quotient, rounded toward 0 as in C. `//` rounds down."""
    return term_of("quot", dividend, divisor)


def rem(dividend: Number, divisor: Number) -> Term:
    """What `quot` leaves, which has the dividend's sign."""
    return term_of("rem", dividend, divisor)


def if_then_else(test: Truth, then: Number, otherwise: Number) -> Term:
    """One term where the test holds, and the other where it does not."""
    return term_of("if_then_else", test, then, otherwise)


def element(items: Terms, index: Number, *indices: Number) -> Term:
    """`items[index]`, or with more indices, the cell of a table. Where there is none, the nearest comparison is false."""
    cells: list[Any] = list(items)
    for inner in indices:
        rows = [list(row) for row in cells]
        width = len(rows[0]) if rows else 0
        if {len(row) for row in rows} - {width}:
            raise Error("the rows of `element` differ in length")
        column = sum([inner])
        index = if_then_else(column.is_in(range(width)), width * sum([index]) + column, -1)
        cells = [cell for row in rows for cell in row]
    return term_of("element", cells, index)


def count(items: Terms, value: Number) -> Term:
    """How many of the items equal the value."""
    return term_of("count", items, value)


def count_distinct(items: Terms, *, excepted: Integers = ()) -> Term:
    """How many different values the items take, beside those excepted."""
    return term_of("count_distinct", items, excepted)


def all(formulas: Formulas) -> Formula:
    """Each of the formulas holds."""
    return formula_of("all", formulas)


def any(formulas: Formulas) -> Formula:
    """At least one of the formulas holds."""
    return formula_of("any", formulas)


def all_different(items: Terms, *, excepted: Integers = ()) -> Formula:
    """No two items are equal, unless their value is excepted."""
    return formula_of("all_different", items, excepted)


def all_different_lists(lists: Iterable[Terms]) -> Formula:
    """No two of the lists, which have one length, are the same."""
    return formula_of("all_different_lists", lists)


def all_equal(items: Terms, *, excepted: Integers = ()) -> Formula:
    """The items are equal, but for those whose values are excepted."""
    return formula_of("all_equal", items, excepted)


def increasing(items: Terms, *, strict: bool = False) -> Formula:
    """Each item is at most the next, or with `strict`, less."""
    return formula_of("increasing", items, strict)


def lex_increasing(lists: Iterable[Terms], *, strict: bool = False) -> Formula:
    """Each list is at most the next as Python compares lists, or with `strict`, less. They have one length."""
    return formula_of("lex_increasing", lists, strict)


def table(items: Terms, tuples: Tuples) -> Formula:
    """The items' values are one of the tuples, in which `None` matches every value."""
    return formula_of("table", items, tuples)


def forbidden(items: Terms, tuples: Tuples) -> Formula:
    """The items' values are none of the tuples, in which `None` matches every value."""
    return formula_of("forbidden", items, tuples)


def regular(
    items: Terms,
    transitions: Iterable[tuple[Hashable, SupportsIndex, Hashable]],
    start: Hashable,
    accepting: Iterable[Hashable],
) -> Formula:
    """An automaton accepts the items' values, in order. Each transition is `(state, value, next state)`.

    It need not be deterministic. A decision diagram is such an automaton.
    """
    states = {start: 0}

    def number(state: Hashable) -> int:
        return states.setdefault(state, len(states))

    if isinstance(accepting, str):
        raise TypeError(f"expected a list of accepting states, found `{accepting!r}`")
    numbered = [(number(state), value, number(following)) for state, value, following in transitions]
    return formula_of("regular", items, numbered, 0, map(number, accepting))


def cardinality(items: Terms, values: Terms, counts: Terms) -> Formula:
    """Each value is taken by as many items as its count says. Other values are free."""
    return formula_of("cardinality", items, values, counts)


def precedence(items: Terms, values: Integers) -> Formula:
    """Where an item takes one of the values, an earlier item takes the value listed before it."""
    return formula_of("precedence", items, values)


def arg_min(items: Terms, index: Number) -> Formula:
    """The index is the first position of the least item."""
    return formula_of("arg_min", items, index)


def arg_max(items: Terms, index: Number) -> Formula:
    """The index is the first position of the greatest item."""
    return formula_of("arg_max", items, index)


def inverse(forward: Terms, backward: Terms) -> Formula:
    """Both are permutations of their positions, and `forward[i] == j` just when `backward[j] == i`."""
    return formula_of("inverse", forward, backward)


def circuit(successors: Terms) -> Formula:
    """Going from each position to its successor is one cycle through all of at least two positions."""
    return formula_of("circuit", successors)


def subcircuit(successors: Terms) -> Formula:
    """As `circuit`, but a position that is its own successor is left out. At least two are not."""
    return formula_of("subcircuit", successors)


def cumulative(starts: Terms, durations: Terms, demands: Terms, capacity: Number) -> Formula:
    """At each time, the demands of the tasks under way total at most the capacity.

    An optional task has its demand multiplied by the formula that says whether it is done.
    """
    return formula_of("cumulative", starts, durations, demands, capacity)


def no_overlap(starts: Terms, durations: Terms) -> Formula:
    """Of any two tasks, one ends by the other's start, or has a duration of 0."""
    return formula_of("no_overlap", starts, durations)


def no_overlap_boxes(corners: Iterable[Terms], sizes: Iterable[Terms]) -> Formula:
    """No two boxes overlap. Each has a corner and a size, such as `(x, y)` and `(width, height)`."""
    return formula_of("no_overlap_boxes", corners, sizes)


def bin_packing(bins: Terms, sizes: Terms, capacities: Terms) -> Formula:
    """Each item is in one of the bins, and the sizes in a bin total at most its capacity."""
    return formula_of("bin_packing", bins, sizes, capacities)


def bin_loads(bins: Terms, sizes: Terms, loads: Terms) -> Formula:
    """Each item is in one of the bins, and the sizes in a bin total its load."""
    return formula_of("bin_loads", bins, sizes, loads)


def knapsack(copies: Terms, weights: Terms, capacity: Number, profits: Terms, profit: Number) -> Formula:
    """The copies of the items weigh at most the capacity, and bring at least the profit."""
    return formula_of("knapsack", copies, weights, capacity, profits, profit)


def connected(active: Formulas, edges: Pairs) -> Formula:
    """The active vertices form one component of an undirected graph, or there are none."""
    return formula_of("connected", active, edges)


def regions(sizes: Iterable[Number | None], edges: Pairs, borders: Formulas) -> Formula:
    """The edges that are borders cut the graph into regions, and each of them joins two different ones.

    A vertex's size, unless it is `None`, is that of its region.
    """
    return formula_of("regions", sizes, edges, borders)


def reachable(root: Number, active: Formulas, arcs: Pairs, present: Formulas) -> Formula:
    """Each active vertex is reached from the root, over active vertices and the arcs that are present."""
    return formula_of("reachable", root, active, arcs, present)


def acyclic(arcs: Pairs, present: Formulas) -> Formula:
    """The arcs that are present form no cycle."""
    return formula_of("acyclic", arcs, present)


def flow(arcs: Pairs, flows: Terms, balances: Terms) -> Formula:
    """Each vertex's balance is the flow out of it, less the flow into it."""
    return formula_of("flow", arcs, flows, balances)
