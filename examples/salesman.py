"""A travelling salesman. The rules against short loops are too many to add, so they are lazy constraints."""

import itertools
import math
import random

import clausecut

draw = random.Random(1)
cities = [(draw.random(), draw.random()) for _ in range(40)]
roads = {pair: variable for variable, pair in enumerate(itertools.combinations(range(len(cities)), 2), 1)}

solver = clausecut.Solver()
for (a, b), road in roads.items():
    solver.add_objective_term(road, round(1000 * math.dist(cities[a], cities[b])))
for city in range(len(cities)):
    solver.add_cardinality([road for pair, road in roads.items() if city in pair], "==", 2)


def loops_of(solution: clausecut.Solution | clausecut.Result) -> list[list[int]]:
    """Follow the chosen roads from city to city."""
    chosen = [pair for pair, road in roads.items() if solution.value(road)]
    loops: list[list[int]] = []
    while chosen:
        loop = list(chosen.pop())
        while loop[-1] != loop[0]:
            a, b = next(pair for pair in chosen if loop[-1] in pair)
            chosen.remove((a, b))
            loop.append(a if b == loop[-1] else b)
        loops.append(loop[:-1])
    return loops


def against_short_loops(candidate: clausecut.Solution) -> list[clausecut.Inequality]:
    """At least two roads must leave each loop that misses a city."""
    return [
        clausecut.Inequality([(1, road) for (a, b), road in roads.items() if (a in loop) != (b in loop)], 2)
        for loop in loops_of(candidate)
        if len(loop) < len(cities)
    ]


solver.lazy_constraints = against_short_loops
result = solver.solve()
(tour,) = loops_of(result)
print(f"A tour of {len(tour)} cities, of length {result.cost}:", *tour)
