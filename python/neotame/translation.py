"""A problem in another solver's format, and the way back from that solver's answer."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import SupportsIndex

from . import _core, _files
from .result import Result


class Translation:
    """What `translate` gives."""

    def __init__(self, native: _core.Translation, owner: _core.Model | None) -> None:
        self._native = native
        self._owner = owner

    def write(self, file: _files.File) -> None:
        """Writes it to a path, whole or not at all, or to an open file."""
        _files.write(file, self._native.write)

    @property
    def variables(self) -> int:
        """How many variables a CNF or WCNF has."""
        return self._native.variables()

    def clauses(self) -> list[list[int]]:
        """The clauses of a CNF, or the hard ones of a WCNF, as PySAT takes them."""
        return self._native.clauses()

    def soft_clauses(self) -> list[tuple[list[int], int]]:
        """The soft clauses of a WCNF, each with its weight."""
        return self._native.soft_clauses()

    def decode(self, answer: str | bytes | Iterable[SupportsIndex]) -> Result:
        """The last solution in a solver's answer, checked against the problem as written.

        The answer is what the solver printed, or for a CNF or WCNF, the literals of a model.
        """
        status, solutions = self._native.decode(self._text(answer))
        return Result(status, solutions[-1] if solutions else None, self._owner)

    def _text(self, answer: str | bytes | Iterable[SupportsIndex]) -> str:
        if isinstance(answer, (str, bytes)):
            return answer if isinstance(answer, str) else answer.decode()
        if answer is None:
            raise TypeError("there is no model to decode: the solver has found none, or has not been run")
        literals = [operator.index(literal) for literal in answer]
        # A solver that was given only the clauses knows of no variable past theirs.
        literals += range(-1 - max(map(abs, literals), default=0), -1 - self.variables, -1)
        return f"s SATISFIABLE\nv {' '.join(map(str, filter(None, literals)))} 0\n"
