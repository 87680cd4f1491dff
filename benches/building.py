#!/usr/bin/env python3
"""The seconds to build a model in Python, with Neotame and with CP-SAT, as the least of five runs.

It needs the package `neotame` and PyPI's `ortools`. Neotame's last step lowers the model, which `solve` would begin with.
"""
import gc
import time
from collections.abc import Callable
from typing import Any

import neotame
from neotame._jobs import Clock
from ortools.sat.python import cp_model


def constraints(model: Any, declare: Callable[[int, int, str], Any], size: int) -> None:
    x = [declare(0, 100, f"x{index}") for index in range(size)]
    for index in range(size):
        model.add(x[index] + 2 * x[index * 7 % size] - x[index * 13 % size] <= 50)


def long_sum(model: Any, declare: Callable[[int, int, str], Any], size: int) -> None:
    x = [declare(0, 100, f"x{index}") for index in range(size)]
    model.add(sum((1 + index % 9) * own for index, own in enumerate(x)) <= size)


def seconds(build: Callable[..., None], size: int) -> tuple[float, float, float]:
    gc.collect()
    ours, theirs, start = neotame.Model(), cp_model.CpModel(), time.perf_counter()
    build(ours, ours.int, size)
    built = time.perf_counter()
    problem = ours._current(Clock())
    lowered = time.perf_counter()
    build(theirs, theirs.new_int_var, size)
    end = time.perf_counter()
    del problem
    return built - start, lowered - start, end - lowered


if __name__ == "__main__":
    print("model\tsize\tbuilt\tlowered too\tCP-SAT")
    for build in (constraints, long_sum):
        for size in (10_000, 100_000, 1_000_000):
            runs = [seconds(build, size) for _ in range(5 if size < 1_000_000 else 2)]
            print(build.__name__, size, *(f"{min(column):.3f}" for column in zip(*runs)), sep="\t", flush=True)
