"""Seeded random models over every function of the builder, with their solutions by brute force.

It uses no part of Neotame. `random_models.py COUNT` prints the models as lines of JSON, for the Rust builder's test.
An expression is a number, a truth value, a list, `{"var": position}` or `{"f": name, "of": arguments}`.
"""

import itertools
import json
import operator
import random
import sys

NAMES = ["x", "add", "true", "nil", "*", "12", "q[1, 2]", "f(a);b", 'say "é"', "two\nlines", "shared-1", "rem", ""]


class Undefined(Exception):
    pass


def divisor(b):
    if b == 0:
        raise Undefined
    return b


def quot(a, b):
    return abs(a) // abs(divisor(b)) * (1 if (a < 0) == (b < 0) else -1)


def power(a, b):
    if b < 0:
        raise Undefined
    return a**b


def element(items, index):
    if not 0 <= index < len(items):
        raise Undefined
    return items[index]


def matches(items, tuples):
    return any(all(cell in (None, item) for cell, item in zip(row, items)) for row in tuples)


def regular(items, transitions, start, accepting):
    states = {start}
    for item in items:
        states = {after for before, value, after in transitions if before in states and value == item}
    return bool(states & set(accepting))


def subcircuit(successors):
    moved = [node for node, successor in enumerate(successors) if successor != node]
    if sorted(successors) != list(range(len(successors))) or not moved:
        return False
    return reached(moved[0], list(enumerate(successors))) == set(moved)


def reached(root, arcs):
    seen = {root}
    while more := {b for a, b in arcs if a in seen} - seen:
        seen |= more
    return seen


def both_ways(edges):
    return [pair for a, b in edges for pair in ((a, b), (b, a))]


def connected(active, edges):
    own = [vertex for vertex, flag in enumerate(active) if flag]
    return not own or reached(own[0], both_ways((a, b) for a, b in edges if active[a] and active[b])) == set(own)


def regions(sizes, edges, borders):
    inside = both_ways(edge for edge, border in zip(edges, borders) if not border)
    apart = all(b not in reached(a, inside) for (a, b), border in zip(edges, borders) if border)
    return apart and all(size in (None, len(reached(vertex, inside))) for vertex, size in enumerate(sizes))


def reachable(root, active, arcs, present):
    usable = [(a, b) for (a, b), flag in zip(arcs, present) if flag and active[a] and active[b]]
    return 0 <= root < len(active) and all(v in reached(root, usable) for v, flag in enumerate(active) if flag)


def acyclic(arcs, present):
    usable = [arc for arc, flag in zip(arcs, present) if flag]
    return all(a not in reached(b, usable) for a, b in usable)


def cumulative(starts, durations, demands, capacity):
    tasks = list(zip(starts, durations, demands))
    times = [start + shift for start, duration, _ in tasks for shift in (0, duration)]
    return capacity >= 0 and all(sum(h for s, d, h in tasks if s <= t < s + d) <= capacity for t in times)


def boxes(corners, sizes):
    solid = [(corner, size) for corner, size in zip(corners, sizes) if 0 not in size]
    pairs = itertools.combinations(solid, 2)
    return all(any(a + m <= b or b + n <= a for a, m, b, n in zip(*one, *other)) for one, other in pairs)


def packs(fits):
    def holds(bins, sizes, limits):
        loads = [sum(size for own, size in zip(bins, sizes) if own == at) for at in range(len(limits))]
        return all(0 <= own < len(limits) for own in bins) and all(map(fits, loads, limits))

    return holds


def flow(arcs, flows, balances):
    def net(vertex):
        return sum(amount * ((a == vertex) - (b == vertex)) for (a, b), amount in zip(arcs, flows))

    return [net(vertex) for vertex in range(len(balances))] == balances


def dot(a, b):
    return sum(map(operator.mul, a, b))


def in_order(items, strict):
    return all(a < b or a == b and not strict for a, b in zip(items, items[1:]))


def without(items, excepted):
    return [item for item in items if item not in excepted]


def precedence(items, values):
    return all(b not in items or a in items[: items.index(b)] for a, b in zip(values, values[1:]))


# Each has the kinds of its arguments, which `Generator.argument` explains, and its meaning.
TERMS = {
    "+": ("t t", operator.add),
    "-": ("t t", operator.sub),
    "*": ("t t", operator.mul),
    "//": ("t t", lambda a, b: a // divisor(b)),
    "%": ("t t", lambda a, b: a % divisor(b)),
    "**": ("leaf leaf", power),
    "neg": ("t", operator.neg),
    "abs": ("t", abs),
    "quot": ("t t", quot),
    "rem": ("t t", lambda a, b: a - b * quot(a, b)),
    "sum": ("t*n", sum),
    "weighted_sum": ("t*n t*n", dot),
    "min": ("t*p", min),
    "max": ("t*p", max),
    "if_then_else": ("f t t", None),
    "element": ("leaf*n t", element),
    "count": ("t*n t", list.count),
    "count_distinct": ("t*n i*m", lambda items, excepted: len(set(without(items, excepted)))),
}
FORMULAS = {
    "==": ("t t", operator.eq),
    "!=": ("t t", operator.ne),
    "<=": ("t t", operator.le),
    "<": ("t t", operator.lt),
    ">=": ("t t", operator.ge),
    ">": ("t t", operator.gt),
    "&": ("f f", operator.and_),
    "|": ("f f", operator.or_),
    "^": ("f f", operator.xor),
    "~": ("f", operator.not_),
    "implies": ("f f", operator.le),
    "iff": ("f f", operator.eq),
    "is_in": ("t i*n", lambda item, values: item in values),
    "all": ("f*n", all),
    "any": ("f*n", any),
    "all_different": ("t*n i*m", lambda items, out: len(set(without(items, out))) == len(without(items, out))),
    "all_different_lists": ("t*m*n", lambda lists: len(set(map(tuple, lists))) == len(lists)),
    "all_equal": ("t*n i*m", lambda items, excepted: len(set(without(items, excepted))) <= 1),
    "increasing": ("t*n b", in_order),
    "lex_increasing": ("t*m*n b", in_order),
    "table": ("t*p cell*p*n", matches),
    "forbidden": ("t*p cell*p*n", lambda items, tuples: not matches(items, tuples)),
    "regular": ("t*n bit*3*6 bit bit*m", regular),
    "cardinality": ("t*n t*m t*m", lambda items, values, counts: list(map(items.count, values)) == counts),
    "precedence": ("t*n i*m", precedence),
    "arg_min": ("t*p t", lambda items, index: items.index(min(items)) == index),
    "arg_max": ("t*p t", lambda items, index: items.index(max(items)) == index),
    "inverse": ("t*n t*n", lambda a, b: all(0 <= j < len(b) and b[j] == i for i, j in enumerate(a))),
    "circuit": ("t*n", lambda own: subcircuit(own) and all(map(operator.ne, own, itertools.count()))),
    "subcircuit": ("t*n", subcircuit),
    "cumulative": ("t*n t*n t*n t", cumulative),
    "no_overlap": ("t*n t*n", lambda starts, lengths: boxes([[s] for s in starts], [[n] for n in lengths])),
    "no_overlap_boxes": ("t*p*n t*p*n", boxes),
    "bin_packing": ("t*n t*n t*p", packs(operator.le)),
    "bin_loads": ("t*n t*n t*p", packs(operator.eq)),
    "knapsack": ("t*n i*n t i*n t", lambda own, a, most, b, least: dot(own, a) <= most and dot(own, b) >= least),
    "connected": ("f*p vertex*2*n", connected),
    "regions": ("size*p vertex*2*n f*n", regions),
    "reachable": ("t f*p vertex*2*n f*n", reachable),
    "acyclic": ("vertex*2*n f*n", acyclic),
    "flow": ("vertex*2*n t*n t*p", flow),
}


def evaluate(expr, values):
    if isinstance(expr, list):
        return [evaluate(item, values) for item in expr]
    if not isinstance(expr, dict):
        return expr
    if "var" in expr:
        return values[expr["var"]]
    name, arguments = expr["f"], expr["of"]
    if name == "if_then_else":
        return evaluate(arguments[1 if evaluate(arguments[0], values) else 2], values)
    if name in TERMS:
        return TERMS[name][1](*evaluate(arguments, values))
    try:
        return bool(FORMULAS[name][1](*evaluate(arguments, values)))
    except Undefined:
        return False


class Generator:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        names = rng.sample(NAMES, 5)
        domains = [sorted(rng.sample(range(-2, 4), rng.randint(1, 2)) + [0, 1, 2][: rng.randint(1, 3)]) for _ in range(3)]
        domains = [sorted(set(domain)) for domain in domains] + [None, None]
        self.variables = [{"name": name, "values": domain} for name, domain in zip(names, domains)]

    def call(self, table, depth, name=None):
        name = name or self.rng.choice(list(table))
        sizes = {"n": self.rng.choice([0, 1, 2, 2, 3, 3, 3]), "m": self.rng.randint(0, 2), "p": self.rng.randint(1, 3)}
        return {"f": name, "of": [self.argument(kind, depth - 1, sizes) for kind in table[name][0].split()]}

    def argument(self, kind, depth, sizes):
        """A term `t`, a formula `f`, an integer `i` and so on; `kind*n` is a list of them."""
        rng = self.rng
        if "*" in kind:
            inner, size = kind.rsplit("*", 1)
            return [self.argument(inner, depth, sizes) for _ in range(sizes[size] if size in sizes else int(size))]
        is_deep = depth > 0 and rng.random() < 0.25
        if kind == "f":
            return self.call(FORMULAS, depth) if is_deep else rng.choice([{"var": 3}, {"var": 4}] * 3 + [True, False])
        if kind == "t" and is_deep:
            return self.call(TERMS if rng.random() < 0.9 else FORMULAS, depth)
        if kind in ("cell", "size") and rng.random() < 0.3:
            return None
        if kind in ("t", "leaf", "size") and rng.random() < 0.75:
            return {"var": rng.choice([0, 0, 1, 1, 2, 2, 3])}
        if kind == "b":
            return rng.random() < 0.5
        return rng.randrange(sizes["p"]) if kind == "vertex" else rng.randint(0, 1) if kind == "bit" else rng.randint(-1, 3)


def model(seed):
    """Its `solutions` each have the values, and then the values of the objectives."""
    generator = Generator(seed)
    rng = generator.rng
    first = generator.call(FORMULAS, 3, list(FORMULAS)[seed % len(FORMULAS)])
    around = rng.choice([first, first, {"f": "~", "of": [first]}, {"f": "iff", "of": [{"var": 4}, first]}])
    compared = {"f": rng.choice(["<=", "!=", ">="]), "of": [generator.call(TERMS, 2), {"var": 0}]}
    hard = [around, {"f": "|", "of": [compared, {"var": 3}]}]
    soft = [[generator.call(FORMULAS, 2), rng.randint(0, 3)] for _ in range(rng.choice([0, 0, 0, 1, 2]))]
    objectives = [[rng.choice([-1, 1]), generator.call(TERMS, 2)] for _ in range(rng.choice([0, 0, 1, 1, 2]))]
    solutions = []
    for values in itertools.product(*(own["values"] or [0, 1] for own in generator.variables)):
        try:
            scores = [int(evaluate(term, values)) for _, term in objectives]
        except Undefined:
            continue
        if all(evaluate(hard, values)):
            cost = sum(weight for formula, weight in soft if not evaluate(formula, values))
            if soft:
                scores[:1] = [scores[0] + objectives[0][0] * cost if objectives else cost]
            solutions.append([*values, *scores])
    signs = [sign for sign, _ in objectives] or [1]
    best = min((own[5:] for own in solutions), key=lambda scores: list(map(operator.mul, signs, scores)), default=None)
    own = {"variables": generator.variables, "hard": hard, "soft": soft, "objectives": objectives}
    return {**own, "solutions": solutions, "best": best}


if __name__ == "__main__":
    for number in range(int(sys.argv[1])):
        print(json.dumps(model(number)))
