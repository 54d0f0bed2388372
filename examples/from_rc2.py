"""A script for PySAT's RC2 that lists the lightest vertex covers of a graph. Only one import has changed."""

from itertools import islice

from pysat.formula import WCNF

from clausecut.pysat import RC2  # in place of: from pysat.examples.rc2 import RC2

EDGES = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 5)]
WEIGHTS = {1: 4, 2: 2, 3: 8, 4: 1, 5: 16}

formula = WCNF()
formula.extend([list(edge) for edge in EDGES])
for vertex, weight in WEIGHTS.items():
    formula.append([-vertex], weight=weight)

with RC2(formula, solver="g3", adapt=True, exhaust=True) as rc2:
    for model in islice(rc2.enumerate(), 3):
        print(rc2.cost, [literal for literal in model if literal > 0])
