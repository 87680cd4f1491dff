"""Neotame as a solver for CPMpy.

    from neotame.cpmpy import CPM_neotame
    CPM_neotame(model).solve(time_limit=10)

Expressions go over as they are, nested and with their global constraints whole. One that Neotame lacks is replaced
by CPMpy's own decomposition.
"""

from __future__ import annotations

import itertools
import time
from collections.abc import Iterable
from contextlib import closing
from typing import Any

from cpmpy import SolverLookup
from cpmpy.expressions.core import Expression
from cpmpy.expressions.variables import NegBoolView
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.transformations.get_variables import get_variables

from . import Model, Result, Status, Term, __version__
from ._cpmpy_terms import KEPT, Conversion

_STATUSES = {
    Status.OPTIMUM: ExitStatus.OPTIMAL,
    Status.SATISFIABLE: ExitStatus.FEASIBLE,
    Status.UNSATISFIABLE: ExitStatus.UNSATISFIABLE,
    Status.UNKNOWN: ExitStatus.UNKNOWN,
}


class CPM_neotame(SolverInterface):
    """CPMpy's interface to Neotame. `native_model` is the `neotame.Model`."""

    supported_global_constraints = KEPT
    supported_reified_global_constraints = KEPT

    @staticmethod
    def supported() -> bool:
        return True

    @classmethod
    def version(cls) -> str:
        return __version__

    def __init__(self, cpm_model: Any = None, subsolver: None = None) -> None:
        self._model = Model()
        self._objective: Term | None = None
        self._hints: dict[str, int] = {}
        self._assumptions: list[Any] | None = None
        super().__init__(name="neotame", cpm_model=cpm_model, subsolver=subsolver)

    @property
    def native_model(self) -> Model:
        return self._model

    def solver_var(self, cpm_var: Any) -> Any:
        """Neotame's variable for one of CPMpy's. A number stands for itself."""
        if isinstance(cpm_var, NegBoolView):
            return ~self.solver_var(cpm_var._bv)
        if not isinstance(cpm_var, Expression):
            return cpm_var
        variable: Any = cpm_var
        if variable.name not in self._varmap:
            name = str(variable.name)
            own = self._model.bool(name) if variable.is_bool() else self._model.int(variable.lb, variable.ub, name)
            self._varmap[variable.name] = own
        return self._varmap[variable.name]

    def add(self, cpm_expr: Any) -> CPM_neotame:
        """Adds a constraint, or a list of them."""
        get_variables(cpm_expr, collect=self.user_vars)
        conversion = Conversion(self)
        self._model.add([conversion.formula(constraint) for constraint in self.transform(cpm_expr)])
        return self

    __add__ = add

    def objective(self, expr: Any, minimize: bool = True) -> None:
        """Sets the objective, in place of any earlier one."""
        self._objective = Conversion(self).term(expr)
        get_variables(expr, collect=self.user_vars)
        (self._model.minimize if minimize else self._model.maximize)(self._objective)

    def has_objective(self) -> bool:
        return self._objective is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """Values for later searches to begin from, in place of any earlier ones."""
        self._hints = dict(self._setting(*pair) for pair in zip(_flat(cpm_vars), _flat(vals), strict=True))

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Iterable[Any] | None = None,
        display: Any = None,
        **options: Any,
    ) -> bool:
        """Says whether there is a solution, and gives the variables their values.

        Args:
            time_limit: Seconds after which the best solution so far counts.
            assumptions: Boolean variables or their negations, which hold in this call. See `get_core`.
            display: Expressions to print, or a function to call, at each better solution.
            options: Those of `neotame.Model.solve`, such as `threads`, `seed` and `gap`.
        """
        started = self._begin(time_limit)
        assumed = list(assumptions if assumptions is not None else ())
        get_variables(assumed, collect=self.user_vars)
        fixed, clash = self._fixed(assumed)
        result = Result(Status.UNSATISFIABLE, None, None)
        if not clash:
            show = None if display is None else lambda found: self._show(found, display)
            result = self._model.solve(timeout=time_limit, on_solution=show, start=self._hints, fix=fixed, **options)
        self._assumptions = assumed if result.status == Status.UNSATISFIABLE else None
        self._take(result)
        self._end(_STATUSES[result.status], started)
        return bool(result)

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        **options: Any,
    ) -> int:
        """Counts the solutions, or the optimal ones if there is an objective. The solver stays as it was."""
        started, fixed = self._begin(time_limit), {}
        if self._objective is not None:
            if not self.solve(time_limit, **options) or self.cpm_status.exitstatus != ExitStatus.OPTIMAL:
                return 0
            is_optimal = self._model.bool()
            self._model.add(is_optimal.implies(self._objective == (self.objective_value_ or 0)))
            fixed = {is_optimal: True}
        left = None if time_limit is None else max(0.0, time_limit - (time.monotonic() - started))
        over = self.solver_vars(self.user_vars)
        count, is_complete = 0, False
        with closing(self._model.solutions(over=over, fix=fixed, timeout=left, **options)) as solutions:
            try:
                for found in itertools.islice(solutions, solution_limit):
                    count += 1
                    self._show(found, display)
                is_complete = count != solution_limit
            except TimeoutError:
                if time_limit is None or time.monotonic() - started < time_limit:
                    raise
        if count == 0:
            self._take(Result(Status.UNKNOWN, None, None))
            self._end(ExitStatus.UNSATISFIABLE if is_complete else ExitStatus.UNKNOWN, started)
        else:
            self._end(ExitStatus.OPTIMAL if is_complete else ExitStatus.FEASIBLE, started)
        return count

    def get_core(self) -> list[Any]:
        """A minimal set of the last call's assumptions that leaves no solution."""
        if self._assumptions is None:
            raise ValueError("`get_core` needs a call of `solve` that has found no solution")
        fixed, clash = self._fixed(self._assumptions)
        blamed = set(clash or self._model.explain(fix=fixed, values_only=True).fixed)
        return [literal for literal in self._assumptions if self._setting(literal, 1)[0] in blamed]

    def _setting(self, literal: Any, value: Any) -> tuple[str, int]:
        if isinstance(literal, NegBoolView):
            return self._setting(literal._bv, not value)
        return self.solver_var(literal).name, int(value)

    def _fixed(self, assumptions: list[Any]) -> tuple[dict[str, int], list[str]]:
        """The values that they give, and a variable that gets two, if there is one."""
        fixed: dict[str, int] = {}
        for name, value in (self._setting(literal, 1) for literal in assumptions):
            if fixed.setdefault(name, value) != value:
                return fixed, [name]
        return fixed, []

    def _begin(self, time_limit: float | None) -> float:
        if time_limit is not None and time_limit <= 0:
            raise ValueError("the time limit must be positive")
        self.solver_vars(self.user_vars)
        return time.monotonic()

    def _end(self, status: ExitStatus, started: float) -> None:
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.exitstatus = status
        self.cpm_status.runtime = self.cpm_status.solve_time = time.monotonic() - started

    def _take(self, result: Result) -> None:
        self.objective_value_ = result.objective
        for variable in self.user_vars:
            variable._value = result[self._varmap[variable.name]] if result else None

    def _show(self, result: Result, display: Any) -> None:
        self._take(result)
        self.print_display(display)


def register() -> None:
    """Makes CPMpy know the solver by name, as in `model.solve(solver="neotame")`."""
    lookup: Any = SolverLookup
    solvers = list({**dict(lookup.base_solvers()), "neotame": CPM_neotame}.items())
    lookup.base_solvers = classmethod(lambda _: list(solvers))


def _flat(items: Any) -> list[Any]:
    if isinstance(items, Expression) or not isinstance(items, Iterable):
        return [items]
    return [leaf for item in items for leaf in _flat(item)]
