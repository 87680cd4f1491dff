"""The CPMpy solver, against CPMpy's own evaluation of each expression."""

import itertools

import cpmpy as cp
import pytest
from cpmpy.expressions.globalconstraints import GlobalConstraint
from cpmpy.expressions.utils import argval
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.transformations.get_variables import get_variables
from neotame.cpmpy import CPM_neotame, register

V = cp.intvar(-1, 2, shape=3, name="v")
X, Y, Z = V
P, Q = cp.boolvar(shape=2, name="b")


class Odd(GlobalConstraint):
    """It has the name of a constraint that is kept whole."""

    def __init__(self, term):
        super().__init__("alldifferent", (term,))

    def decompose(self):
        half = cp.intvar(-9, 9)
        return [self.args[0] != 2 * half], [2 * half <= self.args[0], self.args[0] <= 2 * half + 1]

    def value(self):
        return self.args[0].value() % 2 == 1


CONSTRAINTS = [
    X // Y == Z, X % Y != Z, X**2 - abs(Y) * Z > 0, 3 * P - Y == -X, cp.min(V) + cp.max([X, 1]) < P, P.implies(X < Y) | ~Q,
    V[Z] > 0, cp.cpm_array([[0, 1], [2, X]])[Y, Z] == 2, cp.Count([X // Y, Z], 1) == 1, cp.Among([X // Y, Z], [0, 2]) < 2,
    cp.NValue(V) == 2, cp.NValueExcept(V, 0) == 1, cp.AllDifferent(X, Y + 1, P), cp.AllDifferentExcept0(V),
    cp.AllDifferentExceptN(V, [1, 2]), cp.AllEqual(V), cp.AllEqualExceptN(V, 1), cp.Circuit(V), cp.Inverse([X, Y], [Z, P]),
    cp.Table([X, P], [[0, 1], [2, 0]]), cp.ShortTable(V, [[0, "*", 1]]), cp.NegativeTable([X, Y], [[0, 1]]),
    cp.Regular(V, [("a", 1, "b"), ("b", 0, "b"), ("b", 2, "a")], "a", ["b"]),
    cp.MDD([X, Y], [("r", 0, "a"), ("r", 1, "b"), ("a", 2, "t"), ("b", 1, "t")]),
    cp.IfThenElse(P, X > 0, Q), cp.InDomain(X + Y, [0, 3]), cp.Xor([P, Q, X > Y]), cp.Precedence(V, [2, 0]),
    cp.Cumulative([X, Y], [2, Z], demand=[1, Y], capacity=2), cp.Cumulative([X, 0], [1, 2], [Y, 2], 1, Z),
    cp.CumulativeOptional([X, 0], [Z, 2], [Y, 2], [1, 1], 1, [P, True]), cp.NoOverlap([X, Y], [Z, 2]),
    cp.NoOverlapOptional([X, Y], [Z, 2], is_present=[P, Q]), cp.GlobalCardinalityCount([X, Y], [0, 1], [Z, P], closed=True),
    cp.Increasing(V), cp.Decreasing(V), cp.IncreasingStrict(V), cp.DecreasingStrict(V), cp.LexLess([X, Y], [Z, 1]),
    cp.LexLessEq([X, Y], [Z, 1]), cp.LexChainLess([[X, 0], [Y, 1], [Z, 0]]), cp.LexChainLessEq([[X], [Y], [Z]]), Odd(X + Y),
]  # fmt: skip


@pytest.mark.parametrize("constraint", CONSTRAINTS, ids=str)
def test_each_constraint_has_cpmpys_meaning(constraint):
    variables, wanted = get_variables(constraint), {True: [], False: []}
    for values in itertools.product(*(range(own.lb, own.ub + 1) for own in variables)):
        for own, value in zip(variables, values):
            own._value = bool(value) if own.is_bool() else value
        wanted[bool(argval(constraint))].append(values)
    for truth, posted in [(True, constraint), (False, cp.any([cp.BoolVal(False), constraint == False]))]:
        found = []
        CPM_neotame(cp.Model(posted)).solveAll(display=lambda found=found: found.append(tuple(v.value() for v in variables)))
        assert sorted(found) == wanted[truth]


def test_it_optimises_from_a_hint_and_lists_the_optima():
    solver, seen = CPM_neotame(cp.Model(cp.AllDifferent(V), maximize=X + Y)), []
    solver.solution_hint(V, [-1, 0, 1])
    assert solver.solve(display=lambda: seen.append(X.value() + Y.value()))
    assert (solver.status().exitstatus, solver.objective_value(), seen[-1]) == (ExitStatus.OPTIMAL, 3, 3)
    assert solver.solveAll() == 4 and solver.solveAll(solution_limit=3) == 3
    assert solver.status().exitstatus == ExitStatus.FEASIBLE
    solver.minimize(Z)
    assert solver.solve() and Z.value() == -1


def test_a_core_is_minimal_and_assumptions_hold_once():
    flags = cp.boolvar(shape=3, name="flag")
    solver = CPM_neotame(cp.Model(flags[0].implies(X > Y), flags[1].implies(Z > 0), flags[2] | (Y > X)))
    assert not solver.solve(assumptions=[flags[0], flags[1], ~flags[2]]) and X.value() is None
    assert list(map(str, solver.get_core())) == ["flag[0]", "~flag[2]"]
    assert not solver.solve(assumptions=[P, flags[1], ~P]) and len(solver.get_core()) == 2
    assert solver.solve()


def test_it_can_be_asked_for_by_name():
    register()
    assert cp.Model(X > 1).solve(solver="neotame") and X.value() == 2
