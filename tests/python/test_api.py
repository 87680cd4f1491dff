"""The package as a program meets it."""

import gzip
import io
import itertools
import os
import pathlib
import re
import signal
import subprocess
import sys
import threading
import time

import neotame
import numpy
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

ROOT = pathlib.Path(__file__).parents[2]
COMMANDS = pathlib.Path(sys.executable).parent


def ruler(marks):
    """It takes years to prove the shortest."""
    model = neotame.Model()
    at = [model.int(0, marks * marks * 2) for _ in range(marks)]
    model.add([neotame.increasing(at, strict=True), neotame.all_different(b - a for a, b in itertools.combinations(at, 2))])
    model.minimize(at[-1])
    return model, at


def test_the_manuals_examples_print_what_their_comments_say(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    tutorial = (ROOT / "docs/python.md").read_text()
    script = "".join(re.findall(r"```python\n(.*?)```", re.sub(r"## A problem of working size.*?\n## ", "", tutorial, flags=re.DOTALL), re.DOTALL))
    promised = re.findall(r"^print\(.*\) +# (.*)$", script, re.MULTILINE)
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    printed = iter(run.stdout.splitlines())
    assert len(promised) == 4 and all(line in printed for line in promised), run.stdout
    assert (tmp_path / "coins.cnf").read_text().startswith("p cnf")


def test_the_example_of_working_size_plans_and_plans_again():
    example = ROOT / "examples/workshop.py"
    assert example.read_text().split('"""\n\n', 1)[1] in (ROOT / "docs/python.md").read_text()
    output = subprocess.run([sys.executable, example], capture_output=True, text=True, check=True).stdout
    assert re.search(r"^plan: \d+\n.*^new plan: \d+", output, re.MULTILINE | re.DOTALL), output


def test_the_wheel_has_the_commands_and_one_version(tmp_path):
    assert pathlib.Path(neotame.__file__).is_relative_to(COMMANDS.parent)
    assert (COMMANDS / "cspsolve").read_bytes()[:2] != b"#!"
    model = neotame.Model()
    model.add(model.int(0, 9, "x[0]") * 3 == 12, name="a dozen")
    model.save(tmp_path / "saved.csp")
    run = subprocess.run([COMMANDS / "cspsolve", tmp_path / "saved.csp"], env={}, capture_output=True, text=True, check=True)
    assert "a x[0]\t4\n" in run.stdout
    version = subprocess.run([COMMANDS / "cspsolve", "--version"], capture_output=True, text=True, check=True).stdout.split()[-1]
    assert version == neotame.__version__ and f'version = "{version}"' in (ROOT / "pyproject.toml").read_text()
    assert all(getattr(neotame, name).__doc__ for name in neotame.__all__)


@pytest.mark.parametrize(
    ("mistake", "kind", "words"),
    [
        ("if x == y: pass", TypeError, "`x == y` is neither true nor false"),
        ("b and x > 1", TypeError, "Write `&`"),
        ("0 <= x <= 5", TypeError, "(a < x) & (x < b)"),
        ("max(x, y)", TypeError, "not Python's"),
        ("x in [y, 1]", TypeError, "is_in"),
        ("[1, 2][x]", TypeError, "neotame.element"),
        ("x == 1 | y == 2", TypeError, "brackets"),
        ("x <= 2.5", TypeError, "scale and round"),
        ("x == None", TypeError, "found `None`"),
        ("x / 2", TypeError, "write `//`"),
        ("x + 2**64", OverflowError, "64 bits"),
        ("neotame.sum({1: x})", TypeError, "values()"),
        ("loop = []; loop.append(loop); neotame.sum(loop)", TypeError, "expected an integer"),
        ("model.add(x + 1, name='rule')", TypeError, "in the constraint `rule`, expected a formula"),
        ("model.add((x <= 0.5 for _ in 'a'), name='rule')", TypeError, "in the constraint `rule`"),
        ("model.add([x > 99, stranger > 1], name='rule')", neotame.Error, "`rule`, `s > 1` belongs to another model"),
        ("model.add(x < stranger, name='rule')", neotame.Error, "`rule`, `x` and `s` have variables of different"),
        ("model.add(neotame.no_overlap([x, y], [1]), name='rule')", neotame.Error, "`rule`, `no_overlap` has 2 starts"),
        ("model.add(b, weight=-1)", neotame.Error, "negative"),
        ("model.int(0, 1, 'x')", neotame.Error, "`x` already"),
        ("model.int(1, 0, 'z')", neotame.Error, "least value first"),
        ("model.solve()[stranger]", neotame.Error, "another model"),
        ("model.solve(fix={stranger: 1})", neotame.Error, "another model"),
        ("model.solve(fix={'z': 1})", neotame.Error, "no variable `z`"),
        ("model.solve(fix={b: 2})", neotame.Error, "truth value"),
        ("model.solve(start={x + 1: 1})", TypeError, "expected a variable"),
        ("model.solve(fix={x: 99})[x]", neotame.Error, "explain()"),
        ("model.solve(time_limit=1)", TypeError, "no option `time_limit`"),
        ("model.solve(timeout=float('nan'))", ValueError, "seconds"),
        ("model.solve(threads=0)", ValueError, "at least 1"),
        ("model.translate('dimacs')", ValueError, "cnf, wcnf"),
        ("model.translate('cnf', encode='sum=magic')", neotame.Error, "magic"),
        ("model.translate('lp').clauses()", neotame.Error, "lists of clauses"),
        ("model.translate('cnf').decode(None)", TypeError, "no model"),
        ("list(model.solve())", TypeError, "not iterable"),
        ("neotame.read(io.StringIO('(> z 1)'))", neotame.Error, "1:4"),
    ],
)
def test_a_mistake_is_an_exception_that_explains_it(mistake, kind, words):
    model = neotame.Model()
    names = {"x": model.int(0, 9, "x"), "y": model.int(0, 9, "y"), "b": model.bool("b")}
    with pytest.raises(kind, match=re.escape(words)):
        exec(mistake, {**names, "model": model, "stranger": neotame.Model().int(0, 9, "s"), "neotame": neotame, "io": io})  # noqa: S102
    assert model.solve().status == "satisfiable"


def test_numpy_and_generators_work_where_lists_do():
    model = neotame.Model()
    grid = numpy.array([[model.int(numpy.int64(1), numpy.uint8(4)) for _ in range(2)] for _ in range(2)])
    index, costs = model.int_in(numpy.arange(2)), numpy.array([[5, 1], [7, 3]])
    model.add(neotame.all_different(grid))
    model.add([numpy.int64(2) <= grid[0, 0], numpy.True_, grid[1] < grid[0, 0], grid[0, 1] > grid[1]])
    model.add(neotame.table(grid[:, 0], numpy.array([[3, 1], [4, 2]])))
    model.add(own != 0 for own in grid.flat)
    model.minimize(costs[0] @ grid[0] + (index * costs[1]).sum() + neotame.element(costs, 1, index) + sum(grid.flat))
    result = model.solve(fix={index: numpy.int32(0)}, threads=numpy.int64(1))
    assert result[grid].tolist() == [[3, 4], [1, 2]] and result.objective == 19 + 7 + 10
    assert result[{"some": [index + 1, index == 0, 7]}] == {"some": [1, True, 7]}


def test_long_sums_and_wide_ranges_are_ordinary():
    model = neotame.Model()
    flags, wide = [model.bool() for _ in range(100_000)], model.int_in(range(10**15), "wide")
    total = sum(flags)
    model.add([total <= 0, wide.is_in(range(10**14, 10**14 + 1))])
    result = model.solve()
    assert (result[total], result["wide"]) == (0, 10**14) and len(repr(total)) < 200


def test_soft_constraints_worsen_the_objective_and_are_listed():
    model = neotame.Model()
    x = model.int(0, 9, "x")
    model.add(x <= 2, "small", weight=1)
    model.add(x <= 6, weight=5)
    model.maximize(x)
    result = model.solve()
    assert (result[x], result.objective, result.broken()) == (6, 5, [("small", 1)])
    read = neotame.read(io.BytesIO(gzip.compress(b"(int x 0 1) (> x 5) (= x 0)")), max_csp=True)
    assert read.solve().broken() == [("(> x 5)", 1)]


def test_a_conflict_has_names_texts_and_fixed_values():
    model = neotame.Model()
    x, y = model.int(0, 9, "x"), model.int(0, 9, "y")
    model.add([x > y, x != 7], name="ahead")
    model.add(2 * (y - 1) >= 4)
    assert model.explain() == []
    conflict = model.explain(fix={x: 3})
    assert (conflict, conflict.minimal) == (["ahead", "2*(y - 1) >= 4", "x == 3"], True)
    assert model.explain(fix={x: 3, y: 1}, values_only=True).fixed in (["x"], ["y"])


def test_solutions_come_one_by_one_and_a_time_out_is_no_end():
    model = neotame.Model()
    items = [model.int(0, 9) for _ in range(30)]
    assert len({tuple(found[items]) for found in itertools.islice(model.solutions(), 50)}) == 50
    assert sorted(found[items[0]] for found in model.solutions(over=items[:1])) == list(range(10))
    with pytest.raises(TimeoutError):
        for _ in model.solutions(timeout=0.1):
            pass


def test_a_search_ends_at_a_time_out_a_gap_or_the_callbacks_word():
    model, at = ruler(14)
    assert model.solve(timeout=0.1).status in ("satisfiable", "unknown")
    first = model.solve(gap=1.0)
    assert first.status == "satisfiable" and first.bound < first.objective

    def stop(found):
        assert threading.current_thread() is threading.main_thread()
        raise neotame.StopSearch

    assert model.solve(start=first, on_solution=stop).objective <= first.objective
    with pytest.raises(ZeroDivisionError):
        model.solve(on_solution=lambda found: found[at[0]] / 0)


def test_other_threads_run_while_it_solves_and_ctrl_c_ends_it():
    model, _ = ruler(20)

    def interrupt():
        time.sleep(0.3)
        os.kill(os.getpid(), signal.SIGINT)

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        threading.Thread(target=interrupt).start()
        model.solve()
    signal.signal(signal.SIGINT, earlier)


def test_every_format_is_written_and_a_failure_keeps_the_old_file(tmp_path):
    model = neotame.Model()
    items = [model.int(0, 5) for _ in range(4)]
    model.add([neotame.all_different(items), sum(items) >= 9])
    model.minimize(neotame.weighted_sum([4, 3, 2, 1], items))
    for name in ["wcnf", "wcnf-legacy", "opb", "lp", "mps", "aspif", "lparse", "facts"]:
        model.translate(name).write(tmp_path / name)
        assert (tmp_path / name).stat().st_size > 0
    with pytest.warns(UserWarning, match="ignores the objective"):
        formulas = [model.translate("cnf", encode=f"sum={name}").clauses() for name in ("bdd", "totalizer")]
    assert formulas[0] != formulas[1] and "sum=bdd" in neotame.encodings()

    translation, weighted = model.translate("wcnf"), WCNF()
    weighted.extend(translation.clauses())
    weighted.extend(*zip(*translation.soft_clauses()))
    assert translation.decode(RC2(weighted).compute()).objective == model.solve().objective

    class Full:
        def write(self, _):
            raise OSError(28, "No space left on device")

    with pytest.raises(OSError, match="No space"):
        translation.write(Full())
    before = sorted((path.name, path.read_bytes()) for path in tmp_path.iterdir())
    with pytest.raises(ZeroDivisionError):
        neotame._files.write(tmp_path / "lp", lambda output: output.write(b"part") / 0)
    assert sorted((path.name, path.read_bytes()) for path in tmp_path.iterdir()) == before
