"""Checks a DRAT refutation, in text form, with dratify. Takes the CNF's path and the proof's."""

import sys
from pathlib import Path

import dratify

formula, proof = (Path(name).read_text() for name in sys.argv[1:])
result = dratify.check_proof(dratify.parse_dimacs(formula), proof)
if not (result.ok and result.reached_empty):
    sys.exit("error: the proof does not refute the formula")
print("VERIFIED")
