"""What solving, decoding and explaining give."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from enum import Enum
from functools import cached_property
from typing import Any, SupportsIndex, overload

from . import _core
from ._core import Error, Formula, Term


class Status(str, Enum):
    """What is known of a problem. Each equals its name in small letters, such as `"optimum"`."""

    OPTIMUM = "optimum"
    """No solution is better than this one."""
    SATISFIABLE = "satisfiable"
    """This is a solution. If there is an objective, another may be better."""
    UNSATISFIABLE = "unsatisfiable"
    """There is no solution."""
    UNKNOWN = "unknown"
    """The search was stopped before it knew."""

    def __str__(self) -> str:
        return self.value


class Result:
    """A status, and a solution if there is one. It is true just then.

    `result[x]` is the value of a variable, of its name, or of any term or formula. For a list, a dictionary or an
    array of those, it is the same of values. Every solution has been checked against the model as written.
    """

    status: Status
    bound: int | None
    """No solution has a better objective value than this."""
    seconds: float
    """How long it took to get here."""

    def __init__(
        self,
        status: str,
        solution: _core.Solution | None,
        owner: _core.Model | None,
        bound: int | None = None,
        seconds: float = 0.0,
    ) -> None:
        self.status = Status(status)
        self.bound = bound
        self.seconds = seconds
        self._found = solution
        self._owner = owner

    @property
    def objectives(self) -> list[int]:
        """The value of each objective, from the one that matters most."""
        return [] if self._found is None else self._found.objectives

    @property
    def objective(self) -> int | None:
        """The first objective's value, with the costs of the broken soft constraints."""
        return next(iter(self.objectives), None)

    @cached_property
    def values(self) -> dict[str, Any]:
        """The value of each variable, by its name."""
        return self._solution().values()

    def broken(self) -> list[tuple[str, int]]:
        """The soft constraints that do not hold: the name of each, or else its text, and its weight."""
        return self._solution().broken() if self._owner is None else self._owner.broken(self._solution())

    @overload
    def __getitem__(self, key: Formula) -> bool: ...
    @overload
    def __getitem__(self, key: Term | SupportsIndex) -> int: ...
    @overload
    def __getitem__(self, key: str | Iterable[Any]) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, Formula):
            return self._solution().value(key) == 1
        if isinstance(key, str):
            return self.values[key]
        if isinstance(key, Mapping):
            return {name: self[item] for name, item in key.items()}
        if not isinstance(key, Iterable):
            return self._solution().value(key)
        items = [self[item] for item in key]
        if hasattr(key, "__array_interface__"):
            import numpy

            return numpy.array(items)
        return items

    # Python would otherwise iterate by asking for the values of 0, 1, 2 and so on, without end.
    __iter__ = None

    def __bool__(self) -> bool:
        return self._found is not None

    def __repr__(self) -> str:
        value = "" if self.objective is None else f", objective {self.objective}"
        bound = "" if self.bound is None else f", bound {self.bound}"
        return f"<Result: {self.status}{value}{bound}>"

    def _solution(self) -> _core.Solution:
        if self._found is None:
            hint = "; `explain()` says why" if self.status == Status.UNSATISFIABLE else ""
            raise Error(f"there are no values, since the status is {self.status}{hint}")
        return self._found


class Conflict(list[str]):
    """What cannot hold together. It is empty if there is a solution.

    It lists each constraint by its name, or else by its text, and then each fixed value as in `x == 3`.
    """

    fixed: list[str]
    """The names of the variables whose fixed values take part."""
    text: str
    """The constraints with their names, and the fixed values, one on each line."""
    minimal: bool
    """Whether each is known to be needed. It is false if time ran out before that."""

    def __init__(self, labels: Iterable[str], fixed: list[str], text: str, minimal: bool) -> None:
        super().__init__(dict.fromkeys(labels))
        self.fixed = fixed
        self.text = text
        self.minimal = minimal


class StopSearch(Exception):
    """Raised in `on_solution`, it makes `solve` return that solution."""
