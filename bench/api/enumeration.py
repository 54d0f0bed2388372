"""Time the k best solutions of random formulas beside PySAT's RC2, in CPU seconds, and compare the costs."""

import argparse
import itertools
import random
import time
from collections.abc import Callable
from typing import Any

from pysat.examples import rc2
from pysat.formula import WCNF

import clausecut.pysat

VARIABLES = 40


def formula(seed: int, hard: int, soft: int) -> Any:
    """Return hard clauses of three literals, a soft literal for each variable and soft pairs, of weights 1 to 10."""
    draw, wcnf = random.Random(seed), WCNF()

    def clause(size: int) -> list[int]:
        return [draw.choice((1, -1)) * variable for variable in draw.sample(range(1, VARIABLES + 1), size)]

    wcnf.extend(clause(3) for _ in range(hard))
    for literals in [[-variable] for variable in range(1, VARIABLES + 1)] + [clause(2) for _ in range(soft)]:
        wcnf.append(literals, weight=draw.randint(1, 10))
    return wcnf


def best(make: Callable[[Any], Any], formulas: list[Any], count: int) -> tuple[float, list[int]]:
    """Return the mean time for the `count` best solutions of each formula, and all their costs."""
    copies, costs, start = [wcnf.copy() for wcnf in formulas], [], time.process_time()
    for wcnf in copies:
        with make(wcnf) as solver:
            costs += [solver.cost for _ in itertools.islice(solver.enumerate(), count)]
    return (time.process_time() - start) / len(formulas), costs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, help="formulas of each shape")
    seeds = range(parser.parse_args().seeds)
    print("| hard, soft pairs | RC2, 1,000 | 1,000 | 10,000 | ratio |\n|---|---|---|---|---|")
    for hard, soft in ((40, 0), (80, 0), (60, 40)):
        formulas = [formula(seed, hard, soft) for seed in seeds]
        peer, expected = best(rc2.RC2, formulas, 1000)
        few, costs = best(clausecut.pysat.RC2, formulas, 1000)
        if costs != expected:
            raise SystemExit(f"the costs differ with {hard} hard clauses and {soft} soft pairs")
        many, _ = best(clausecut.pysat.RC2, formulas, 10_000)
        print(f"| {hard}, {soft} | {peer:.2f} | {few:.3f} | {many:.2f} | {many / few:.1f} |", flush=True)


if __name__ == "__main__":
    main()
