"""What can be asked of a problem, whether it was read or built."""

from __future__ import annotations

import numbers
import os
import warnings
from collections.abc import Callable, Generator, Iterable, Mapping
from contextlib import closing
from typing import Any, Literal, Union

from . import _core
from ._core import Error, Term
from ._files import File
from ._jobs import Clock
from .result import Conflict, Result, StopSearch
from .translation import Translation

Format = Literal["cnf", "wcnf", "wcnf-legacy", "opb", "lp", "mps", "aspif", "lparse", "facts"]
Values = Union[Result, Mapping[Any, Any]]


class Problem:
    """A problem to solve, explain or translate: what `read` gives, and what a `Model` is.

    `start` and `fix` take an earlier `Result`, or a dictionary from variables or their names to values.
    Each method takes the options of `translate` too.
    """

    _owner: _core.Model | None = None

    def __init__(self, native: _core.Problem) -> None:
        self._native = native

    def solve(
        self,
        *,
        timeout: float | None = None,
        on_solution: Callable[[Result], object] | None = None,
        start: Values | None = None,
        fix: Values | None = None,
        gap: float | str | None = None,
        threads: int | None = None,
        seed: int = 0,
        **options: object,
    ) -> Result:
        """Finds a solution, or the best one if there is an objective or a soft constraint.

        Args:
            timeout: Seconds after which the best solution so far is returned.
            on_solution: Gets each better solution, on the caller's thread. It may raise `StopSearch`.
            start: Values to begin from. They need not be a solution, and unknown names are passed over.
            fix: Only solutions with these values count.
            gap: Stop this near the bound. A float is a share of the value, as is "1%"; an integer is a distance.
            threads: How many methods run side by side. By default, as many as there are cores.
            seed: Varies the search.
        """
        clock = Clock(timeout)
        options.update(start=self._by_name(start), fix=self._by_name(fix), gap=_gap(gap), threads=threads, seed=seed)
        result = Result("unknown", None, self._owner)
        with closing(self._search(clock, options)) as search:
            for is_last, _, result in search:
                if on_solution is not None and not is_last:
                    try:
                        on_solution(result)
                    except StopSearch:
                        break
        result.seconds = clock.spent()
        return result

    def solutions(
        self,
        *,
        over: Iterable[Term | str] | None = None,
        fix: Values | None = None,
        timeout: float | None = None,
        seed: int = 0,
        **options: object,
    ) -> Generator[Result, None, None]:
        """Gives every solution once, as it is found. An objective is evaluated, but not optimised.

        Args:
            over: The variables that tell solutions apart. By default, all do.
            fix: Only solutions with these values count.
            timeout: Seconds after which `TimeoutError` is raised, so that a part cannot pass for all.
            seed: Varies the order.
        """
        distinct = None if over is None else [self._name(variable) for variable in over]
        options.update(all=True, distinct=distinct, fix=self._by_name(fix), seed=seed)
        with closing(self._search(Clock(timeout), options)) as search:
            for is_last, is_complete, result in search:
                if not is_last:
                    yield result
                elif is_complete:
                    return
        raise TimeoutError("time ran out before the last solution")

    def explain(
        self, *, fix: Values | None = None, timeout: float | None = None, values_only: bool = False, **options: object
    ) -> Conflict:
        """Why there is no solution: constraints that clash, and no longer do once any one is dropped.

        Args:
            fix: Values that may take part in the conflict.
            timeout: Seconds after which the smallest conflict so far is returned. If there is none yet,
                `TimeoutError` is raised.
            values_only: Keep all constraints, and look only for the fixed values that clash. That is quicker.
        """
        clock, values = Clock(timeout), self._by_name(fix)
        problem = self._current(clock)
        job = problem.explain({**options, "fix": values, "timeout": clock.left()}, values_only)
        conflict, is_settled = clock.wait(job)
        if conflict is None and not is_settled:
            raise TimeoutError("time ran out before it was known whether there is a solution")
        constraints, fixed, text = conflict or ([], [], "")
        return Conflict(constraints + [f"{name} == {values[name]}" for name in fixed], fixed, text, is_settled)

    def translate(
        self,
        format: Format,
        *,
        encode: str | Iterable[str] = (),
        int_encoding: Literal["auto", "order", "log", "direct"] = "auto",
        models: Literal["exact", "projected"] | None = None,
        presolve: bool = True,
        without: str | None = None,
        annotate: bool = False,
        opb_2024: bool = False,
        comparisons: Literal["le", "native"] = "le",
        encoding: Literal["dedicated", "sat-inspired"] | None = None,
    ) -> Translation:
        """The problem in another solver's format. The options are those of the commands.

        Args:
            encode: One or more of `encodings()`, such as "sum=totalizer".
            int_encoding: How the ground formats represent integers.
            models: Whether each solution has just one model, or just one once helpers are ignored.
            presolve: Whether to simplify first, which keeps every solution.
            without: Passes to turn off, as in "cliques,shaving".
            annotate: For CNF and WCNF, whether comments say what each variable means.
            opb_2024: For OPB, whether the header is that of the competition of 2024.
            comparisons: For facts, which comparisons they use.
            encoding: For facts, a first-order encoding to write after them.
        """
        options: dict[str, object] = {
            "encode": encode,
            "int_encoding": int_encoding,
            "models": models,
            "presolve": presolve,
            "without": without,
            "annotate": annotate,
            "opb_2024": opb_2024,
            "comparisons": comparisons,
            "encoding": encoding,
        }
        clock = Clock()
        native = clock.wait(self._current(clock).translate(format, options))
        _warn(native.warnings())
        return Translation(native, self._owner)

    def _current(self, clock: Clock) -> _core.Problem:
        return self._native

    def _search(self, clock: Clock, options: dict[str, object]) -> Generator[tuple[bool, bool, Result], None, None]:
        """Each result, after whether it is the last, and whether it is complete. At a time-out they may just end."""
        try:
            job = self._current(clock).solve({**options, "timeout": clock.left()})
            with closing(clock.follow(job)) as reports:
                for is_last, (status, solution, bound, is_complete) in reports:
                    yield is_last, is_complete, Result(status, solution, self._owner, bound, clock.spent())
        except TimeoutError:
            # One that a signal's handler has raised is not ours.
            if clock.left() > 0:
                raise

    def _name(self, variable: Term | str) -> str:
        if isinstance(variable, str):
            return variable
        if not isinstance(variable, Term) or variable.name is None:
            raise TypeError(f"expected a variable or its name, found `{variable!r}`")
        if self._owner is None or not self._owner.owns(variable):
            raise Error(f"`{variable.name}` belongs to another model")
        return variable.name

    def _by_name(self, values: Values | None) -> dict[str, Any]:
        if isinstance(values, Result):
            return values.values
        return {} if values is None else {self._name(variable): value for variable, value in values.items()}


def read(file: File, *, max_csp: bool = False, **limits: int) -> Problem:
    """Reads Sugar's language, XCSP or FlatZinc, plain or compressed, from a path or an open file.

    Args:
        max_csp: Makes every constraint soft, with weight 1.
        limits: `max_nesting`, `max_expansion`, `max_input` and `max_output`, as the commands take them.
    """
    if isinstance(file, (str, os.PathLike)):
        with open(file, "rb") as opened:
            name, content = os.fspath(file), opened.read()
    else:
        name, content = str(getattr(file, "name", "<text>")), file.read()
    content = content.encode() if isinstance(content, str) else content
    native = Clock().wait(_core.read(name.encode(errors="replace").decode(), content, max_csp, limits))
    _warn(native.warnings())
    return Problem(native)


def encodings() -> dict[str, str]:
    """Each choice that `encode` takes, with its size, propagation and source."""
    return dict(_core.encodings())


def _gap(gap: float | str | None) -> str | None:
    if gap is None or isinstance(gap, (str, numbers.Integral)):
        return None if gap is None else str(gap)
    return f"{100 * float(gap)}%"


def _warn(messages: list[str]) -> None:
    for message in messages:
        warnings.warn(message.removeprefix("warning: "), stacklevel=3)
