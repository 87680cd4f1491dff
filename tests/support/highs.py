"""The command `highs`, as far as the tests need it, over the makers' Python package.

Without arguments, it takes each line of standard input for one call's, and answers `done`.
"""

import argparse
import sys

import highspy


def call(words: list[str]) -> int:
    """Solve one file, and return the exit status."""
    parser = argparse.ArgumentParser()
    parser.add_argument("model_file")
    parser.add_argument("--options_file")
    parser.add_argument("--solution_file", required=True)
    arguments = parser.parse_args(words)
    solver = highspy.Highs()
    solver.setOptionValue("log_to_console", False)
    if arguments.options_file:
        solver.readOptions(arguments.options_file)
    if solver.readModel(arguments.model_file) == highspy.HighsStatus.kError:
        return 255
    solver.run()
    solver.writeSolution(arguments.solution_file, 0)
    return int(solver.getModelStatus() == highspy.HighsModelStatus.kModelEmpty)


def main() -> None:
    """Make the one call, or each that is asked for."""
    if sys.argv[1:]:
        sys.exit(call(sys.argv[1:]))
    for line in sys.stdin:
        call(line.rstrip("\n").split("\t"))
        print("done", flush=True)


main()
