"""Constraint problems: build or read one, and solve, explain or translate it.

>>> model = Model()
>>> x, y = model.int(0, 9, "x"), model.int(0, 9, "y")
>>> model.add(x + 2 * y <= 7, name="budget")
>>> model.maximize(x * y)
>>> model.solve().objective
6
"""

from ._core import VERSION, Error, Formula, Term
from .functions import (
    acyclic,
    all,
    all_different,
    all_different_lists,
    all_equal,
    any,
    arg_max,
    arg_min,
    bin_loads,
    bin_packing,
    cardinality,
    circuit,
    connected,
    count,
    count_distinct,
    cumulative,
    element,
    flow,
    forbidden,
    if_then_else,
    increasing,
    inverse,
    knapsack,
    lex_increasing,
    max,
    min,
    no_overlap,
    no_overlap_boxes,
    precedence,
    quot,
    reachable,
    regions,
    regular,
    rem,
    subcircuit,
    sum,
    table,
    weighted_sum,
)
from .model import Model
from .problem import Problem, encodings, read
from .result import Conflict, Result, Status, StopSearch
from .translation import Translation

__version__ = VERSION

__all__ = [
    "Conflict",
    "Error",
    "Formula",
    "Model",
    "Problem",
    "Result",
    "Status",
    "StopSearch",
    "Term",
    "Translation",
    "acyclic",
    "all",
    "all_different",
    "all_different_lists",
    "all_equal",
    "any",
    "arg_max",
    "arg_min",
    "bin_loads",
    "bin_packing",
    "cardinality",
    "circuit",
    "connected",
    "count",
    "count_distinct",
    "cumulative",
    "element",
    "encodings",
    "flow",
    "forbidden",
    "if_then_else",
    "increasing",
    "inverse",
    "knapsack",
    "lex_increasing",
    "max",
    "min",
    "no_overlap",
    "no_overlap_boxes",
    "precedence",
    "quot",
    "reachable",
    "read",
    "regions",
    "regular",
    "rem",
    "subcircuit",
    "sum",
    "table",
    "weighted_sum",
]
