"""Time a boosting sequence, in which every round reweights all soft literals, beside UWrMaxSat (PyPI: hermax).

With no file, it learns decision trees from generated examples, with a soft literal for each example. With files, the
soft clauses of each play the examples. As in AdaBoost, those that a round gets wrong gain weight; the others lose it.
All solvers get the same sequence, and must agree on every cost. Times are CPU seconds.
"""

import argparse
import itertools
import math
import random
import time
from collections.abc import Iterator
from dataclasses import dataclass

from hermax.incremental import UWrMaxSAT
from pysat.formula import WCNF

from clausecut import Solver

MEAN_WEIGHT = 1000


@dataclass
class Task:
    """Hard clauses, and the literals that should hold."""

    name: str
    hard: list[list[int]]
    wanted: list[int]


def decision_trees(examples: int, features: int, depth: int) -> Task:
    """Return the full trees of this depth. Node n has the children 2n and 2n + 1; the labels are a noisy majority."""
    draw, fresh, leaves = random.Random(1), itertools.count(1), range(2**depth, 2 ** (depth + 1))
    tests = {node: [next(fresh) for _ in range(features)] for node in range(1, 2**depth)}
    says_yes = {leaf: next(fresh) for leaf in leaves}
    hard = [*tests.values(), *([-a, -b] for choice in tests.values() for a, b in itertools.combinations(choice, 2))]
    wanted = []
    for _ in range(examples):
        values = [draw.random() < 0.5 for _ in range(features)]
        label = (sum(values[:5]) > 2) != (draw.random() < 0.05)
        wanted.append(next(fresh))
        for leaf in leaves:
            turns = [(leaf >> (level + 1), leaf >> level & 1) for level in range(depth)]
            elsewhere = [
                test for node, turn in turns for test, value in zip(tests[node], values, strict=True) if value != turn
            ]
            hard.append([-wanted[-1], says_yes[leaf] if label else -says_yes[leaf], *elsewhere])
    return Task(f"{examples} examples, {features} features, depth {depth}", hard, wanted)


def from_file(path: str) -> Task:
    """Give each soft clause a literal."""
    wcnf = WCNF(from_file=path)
    wanted = list(range(wcnf.nv + 1, wcnf.nv + 1 + len(wcnf.soft)))
    return Task(path, wcnf.hard + [[-own, *clause] for own, clause in zip(wanted, wcnf.soft, strict=True)], wanted)


def load(task: Task) -> Solver:
    """Return a solver whose soft clause k is the kth wanted literal."""
    solver = Solver()
    solver.add_hard_clauses(task.hard)
    solver.add_soft_clauses([literal] for literal in task.wanted)
    return solver


def boost(task: Task, rounds: int) -> Iterator[tuple[list[int], int]]:
    """Yield the weights and the optimum of each round, by a fresh solver."""
    shares = [1.0] * len(task.wanted)
    for _ in range(rounds):
        scale = MEAN_WEIGHT * len(shares) / sum(shares)
        weights, solver = [max(1, round(share * scale)) for share in shares], load(task)
        for soft, weight in enumerate(weights):
            solver.set_weight(soft, weight)
        result = solver.solve()
        if not result.cost:
            raise SystemExit(f"{task.name} has nothing to boost")
        yield weights, int(result.cost)
        gain = math.sqrt(abs(sum(weights) / int(result.cost) - 1)) or 1
        for soft in result.falsified:
            shares[soft] *= gain


def by_one_solver(task: Task, sequence: list[list[int]]) -> Iterator[object]:
    """Yield the cost of each round."""
    solver = load(task)
    for weights in sequence:
        for soft, weight in enumerate(weights):
            solver.set_weight(soft, weight)
        yield solver.solve().cost


def by_uwrmaxsat(task: Task, sequence: list[list[int]]) -> Iterator[object]:
    """Yield the cost of each round."""
    solver = UWrMaxSAT()
    for clause in task.hard:
        solver.add_clause(clause)
    for weights in sequence:
        for literal, weight in zip(task.wanted, weights, strict=True):
            solver.set_soft(literal, weight)
        solver.solve()
        yield solver.get_cost()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*")
    parser.add_argument("--rounds", type=int, default=12)
    arguments = parser.parse_args()
    shapes = [(40, 10, 2), (80, 12, 2), (30, 8, 3), (40, 8, 3)]
    tasks = map(from_file, arguments.files) if arguments.files else itertools.starmap(decision_trees, shapes)
    print("| task | fresh solvers | one solver | UWrMaxSat |\n|---|---|---|---|")
    for task in tasks:
        clock = [time.process_time()]
        sequence, optima = map(list, zip(*boost(task, arguments.rounds), strict=True))
        clock.append(time.process_time())
        for run in (by_one_solver, by_uwrmaxsat):
            if list(run(task, sequence)) != optima:
                raise SystemExit(f"{task.name}: {run.__name__} gets other costs")
            clock.append(time.process_time())
        print(f"| {task.name} |", *(f"{end - start:.2f} |" for start, end in itertools.pairwise(clock)), flush=True)


if __name__ == "__main__":
    main()
