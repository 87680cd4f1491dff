"""Counts a problem's solutions with Ganak. Reads the CNF of csp2cnf on standard input."""

import sys

import pyganak

header, *lines = (line.split() for line in sys.stdin)
# Ganak miscounts where a clause or the shown set is empty, so each gets a variable that is false.
false = int(header[2]) + 1
counter = pyganak.Counter()
counter.add_clause([-false])
shown = [false]
for words in lines:
    if words[:3] == ["c", "p", "show"]:
        shown += map(int, words[3:-1])
    elif words[0] != "c":
        counter.add_clause([int(word) for word in words[:-1]] or [false])
counter.set_sampling_set(shown)
print(counter.count())
