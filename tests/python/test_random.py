"""The Python API, and the file that it saves, against brute force. The Rust builder's test takes the same models."""

import io
import operator
import os

import neotame
import random_models

OPERATORS = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "//": operator.floordiv, "%": operator.mod,
    "**": operator.pow, "neg": operator.neg, "abs": abs, "==": operator.eq, "!=": operator.ne, "<=": operator.le,
    "<": operator.lt, ">=": operator.ge, ">": operator.gt, "&": operator.and_, "|": operator.or_, "^": operator.xor,
    "~": operator.invert, "iff": operator.eq, "implies": neotame.Formula.implies, "is_in": neotame.Term.is_in,
}  # fmt: skip
KEYWORDS = {
    "count_distinct": "excepted", "all_different": "excepted", "all_equal": "excepted",
    "increasing": "strict", "lex_increasing": "strict",
}  # fmt: skip


def make(expr, variables):
    if isinstance(expr, list):
        return [make(item, variables) for item in expr]
    if not isinstance(expr, dict):
        return expr
    if "var" in expr:
        return variables[expr["var"]]
    name, arguments = expr["f"], make(expr["of"], variables)
    if name in KEYWORDS:
        return getattr(neotame, name)(arguments[0], **{KEYWORDS[name]: arguments[1]})
    if name not in OPERATORS:
        return getattr(neotame, name)(*arguments)
    first, *others = arguments
    # A constant on the left stays one wherever Python then turns to the term on the right.
    is_reflected = name not in ("implies", "is_in") and others and isinstance(others[0], neotame.Term)
    if not isinstance(first, neotame.Term) and not is_reflected:
        first = neotame.all([first]) if isinstance(first, bool) else neotame.sum([first])
    return OPERATORS[name](first, *others)


def build(case):
    model = neotame.Model()
    declare = lambda own: model.int_in(own["values"], own["name"]) if own["values"] else model.bool(own["name"])
    variables = [declare(own) for own in case["variables"]]
    model.add(make(case["hard"], variables))
    for formula, weight in case["soft"]:
        model.add(make(formula, variables), weight=weight)
    for sign, term in case["objectives"]:
        (model.then_minimize if sign == 1 else model.then_maximize)(make(term, variables))
    return model, variables


def test_built_and_saved_models_have_the_solutions_of_brute_force():
    for seed in range(int(os.environ.get("NEOTAME_RANDOM_COUNT", "1000"))):
        case = random_models.model(seed)
        (model, variables), text = build(case), io.StringIO()
        assert sorted(found[variables] + found.objectives for found in model.solutions()) == case["solutions"], seed
        model.save(text)
        best = neotame.read(io.StringIO(text.getvalue())).solve()
        assert (best.objectives if best else None) == case["best"], seed
        assert not best or best[[own.name for own in variables]] + best.objectives in case["solutions"], seed
