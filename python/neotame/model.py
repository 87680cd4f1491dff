"""A problem under construction."""

from __future__ import annotations

import builtins
from collections.abc import Iterable
from typing import SupportsIndex

from . import _core, _files
from ._core import Formula, Term
from ._jobs import Clock
from .functions import Formulas, Number, Truth
from .problem import Problem


class Model(Problem):
    """Variables, constraints and objectives. It can be solved at any time, added to, and solved again.

    `limits` are `max_nesting` and `max_output`, as the commands take them.
    """

    _owner: _core.Model

    def __init__(self, **limits: builtins.int) -> None:
        self._owner = _core.Model(limits)

    def int(self, low: SupportsIndex, high: SupportsIndex, name: str = "") -> Term:
        """A new integer variable from `low` to `high`, both included. No two variables have one name."""
        return self._owner.int(low, high, name)

    def int_in(self, values: Iterable[SupportsIndex], name: str = "") -> Term:
        """A new integer variable that takes one of these values."""
        return self._owner.int_in(values, name)

    def bool(self, name: str = "") -> Formula:
        """A new Boolean variable."""
        return self._owner.bool(name)

    def add(self, formula: Truth | Formulas, name: str | None = None, *, weight: SupportsIndex | None = None) -> None:
        """Requires that the formula holds, or each of several. Messages and conflicts show the name.

        With a weight, the constraint is soft: each formula that does not hold costs that much. The total cost is
        minimised, or if there is an objective, it worsens that.
        """
        self._owner.add(formula, name or "", weight)

    def minimize(self, term: Number) -> None:
        """Asks for the least value of the term, in place of any earlier objectives."""
        self._owner.optimise(term, False, True)

    def maximize(self, term: Number) -> None:
        """Asks for the greatest value of the term, in place of any earlier objectives."""
        self._owner.optimise(term, True, True)

    def then_minimize(self, term: Number) -> None:
        """Among the solutions that are best by the objectives so far, asks for the least value of the term."""
        self._owner.optimise(term, False, False)

    def then_maximize(self, term: Number) -> None:
        """Among the solutions that are best by the objectives so far, asks for the greatest value of the term."""
        self._owner.optimise(term, True, False)

    def save(self, file: _files.File) -> None:
        """Writes the model in Sugar's language, for the commands or `read`, to a path or an open file."""
        text = Clock().wait(self._owner.text())
        _files.write(file, lambda output: output.write(text))

    def _current(self, clock: Clock) -> _core.Problem:
        return clock.wait(self._owner.problem())
