"""CPMpy's expressions as Neotame's. Both make the nearest comparison around an undefined term false."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from typing import Any

import numpy
from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Expression
from cpmpy.expressions.globalconstraints import DirectConstraint
from cpmpy.expressions.variables import _NumVarImpl

from . import functions as fn
from ._core import Formula, Term


def _truth(value: Any) -> Formula:
    return value if isinstance(value, Formula) else _number(value) != 0


def _number(value: Any) -> Term:
    return value if isinstance(value, Term) else fn.sum([value])


def _strict(total: Term, operands: Iterable[Any]) -> Term:
    """The total, but undefined where one of the operands is."""
    compound = [own for own in operands if type(own) is Term and own.name is None]
    return total + 0 * fn.sum(compound) if compound else total


def _parity(parts: tuple[Any, ...]) -> Formula:
    if len(parts) < 2:
        return fn.any(map(_truth, parts))
    return _parity(parts[: len(parts) // 2]) ^ _parity(parts[len(parts) // 2 :])


def _is_natural(value: Any) -> Any:
    return True if isinstance(value, Formula) else value >= 0


def _tasks(starts: Any, durations: Any, ends: Any, demands: Any, present: Any) -> list[Any]:
    """What CPMpy asks of each task that is present, beside the resource."""
    rules = []
    for task, (start, duration, demand, is_present) in enumerate(zip(starts, durations, demands, present)):
        own = [_is_natural(duration), _is_natural(demand), *([start + duration == ends[task]] if ends else [])]
        own = [rule for rule in own if rule is not True]
        if own:
            rules.append(fn.all(own) if is_present is True else _truth(is_present).implies(fn.all(own)))
    return rules


def _cumulative(starts: Any, durations: Any, *rest: Any, present: Any = None) -> Formula:
    *ends, demands, capacity = rest
    rules = _tasks(starts, durations, ends and ends[0], demands, present or [True] * len(starts))
    heights = [demand * flag for demand, flag in zip(demands, present)] if present else demands
    return fn.all([fn.cumulative(starts, durations, heights, capacity), *rules])


def _no_overlap(starts: Any, durations: Any, ends: Any = None) -> Formula:
    rules = _tasks(starts, durations, ends, [1] * len(starts), [True] * len(starts))
    return fn.all([fn.no_overlap(starts, durations), *rules])


def _gcc(expr: Any, items: Any, values: Any, counts: Any) -> Formula:
    closure = [_number(item).is_in(values) for item in items if expr.closed]
    return fn.all([fn.cardinality(items, values, counts), *closure])


def _mdd(expr: Any, items: Any) -> Formula:
    arcs = [(node, value, child) for node, children in expr.mapping.items() for value, child in children.items()]
    return fn.regular(items, arcs, expr.root_node, [expr.sink_node])


def _short_table(items: Any, rows: Any) -> Formula:
    return fn.table(items, ([None if isinstance(cell, str) else cell for cell in row] for row in rows))


# By CPMpy's name, what each takes the converted arguments to.
_OPERATORS: dict[str, Callable[..., Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
    "and": lambda *parts: fn.all(map(_truth, parts)),
    "or": lambda *parts: fn.any(map(_truth, parts)),
    "->": lambda premise, conclusion: _truth(premise).implies(_truth(conclusion)),
    "not": lambda part: ~_truth(part),
    "sum": lambda *items: fn.sum(items),
    "wsum": fn.weighted_sum,
    "sub": operator.sub,
    "-": operator.neg,
}
_GLOBALS: dict[str, Callable[..., Any]] = {
    "mul": operator.mul,
    "div": fn.quot,
    "mod": fn.rem,
    "pow": operator.pow,
    "abs": abs,
    "min": fn.min,
    "max": fn.max,
    "element": fn.element,
    "nd_element": fn.element,
    "count": fn.count,
    "among": lambda items, values: _strict(fn.sum(_number(item).is_in(values) for item in items), items),
    "nvalue": lambda *items: fn.count_distinct(items),
    "nvalue_except": lambda items, value: fn.count_distinct(items, excepted=[value]),
    "alldifferent": lambda *items: fn.all_different(items),
    "alldifferent_except_0": lambda items, values: fn.all_different(items, excepted=values),
    "alldifferent_except_n": lambda items, values: fn.all_different(items, excepted=values),
    "allequal": lambda *items: fn.all_equal(items),
    "allequal_except_n": lambda items, values: fn.all_equal(items, excepted=values),
    "circuit": lambda *successors: fn.circuit(successors),
    "inverse": fn.inverse,
    "table": fn.table,
    "short_table": _short_table,
    "negative_table": fn.forbidden,
    "regular": fn.regular,
    "ite": lambda test, a, b: _truth(test).implies(_truth(a)) & (_truth(test) | _truth(b)),
    "indomain": lambda term, values: _number(term).is_in(values),
    "xor": lambda *parts: _parity(parts),
    "cumulative": _cumulative,
    "cumulative_optional": lambda *all_but: _cumulative(*all_but[:-1], present=all_but[-1]),
    "no_overlap": _no_overlap,
    "no_overlap_optional": lambda *own: _cumulative(*own[:-1], [1] * len(own[0]), 1, present=own[-1]),
    "precedence": fn.precedence,
    "increasing": lambda *items: fn.increasing(items),
    "decreasing": lambda *items: fn.increasing(items[::-1]),
    "strictly_increasing": lambda *items: fn.increasing(items, strict=True),
    "strictly_decreasing": lambda *items: fn.increasing(items[::-1], strict=True),
    "lex_less": lambda *lists: fn.lex_increasing(lists, strict=True),
    "lex_lesseq": lambda *lists: fn.lex_increasing(lists),
    "lex_chain_less": lambda *lists: fn.lex_increasing(lists, strict=True),
    "lex_chain_lesseq": lambda *lists: fn.lex_increasing(lists),
}
# These keep a part of their meaning outside their arguments.
_WITH_ATTRIBUTES: dict[str, Callable[..., Any]] = {"gcc": _gcc, "mdd": _mdd}

KEPT = frozenset(_GLOBALS) | frozenset(_WITH_ATTRIBUTES)


class Conversion:
    """Converts each expression once, however often it stands in those that are added together."""

    def __init__(self, solver: Any) -> None:
        self._solver = solver
        # The expression is kept so that no other gets its id.
        self._known: dict[int, tuple[Any, Any]] = {}

    def formula(self, expr: Any) -> Formula:
        return _truth(self._convert(expr))

    def term(self, expr: Any) -> Term:
        return _number(self._convert(expr))

    def _convert(self, expr: Any) -> Any:
        if isinstance(expr, _NumVarImpl):
            return self._solver.solver_var(expr)
        if isinstance(expr, (int, str)):
            return expr
        if isinstance(expr, numpy.ndarray) and expr.dtype.kind in "iub":
            return expr.tolist()
        if isinstance(expr, (list, tuple, range, set, frozenset, numpy.ndarray)):
            return [self._convert(item) for item in expr]
        if isinstance(expr, BoolVal):
            return bool(expr.args[0])
        if isinstance(expr, Expression):
            if id(expr) not in self._known:
                self._known[id(expr)] = (expr, self._compound(expr))
            return self._known[id(expr)][1]
        if isinstance(expr, (float, numpy.number, numpy.bool_)) and float(expr).is_integer():
            return int(expr)
        raise NotSupportedError(f"Neotame takes integers only, not `{expr}`")

    def _compound(self, expr: Any) -> Any:
        if isinstance(expr, DirectConstraint):
            if not hasattr(fn, expr.name):
                raise NotSupportedError(f"`{expr.name}` is a direct constraint of another solver")
            return expr.callSolver(self._solver, fn)
        # A class of the user's own may share a name with one of CPMpy's, and mean something else.
        if type(expr).__module__.startswith("cpmpy.expressions."):
            make = _OPERATORS.get(expr.name) or _GLOBALS.get(expr.name)
            if make is not None:
                return make(*self._convert(expr.args))
            if expr.name in _WITH_ATTRIBUTES:
                return _WITH_ATTRIBUTES[expr.name](expr, *self._convert(expr.args))
        meaning, definitions = expr.decompose()
        self._solver.native_model.add([self.formula(rule) for rule in self._solver.transform(definitions)])
        if expr.is_bool():
            return fn.all(self.formula(part) for part in self._solver.transform(meaning))
        return self._convert(meaning)
