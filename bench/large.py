#!/usr/bin/env python3
"""Time and memory of the default method on easy instances of several kinds and of growing size."""

import argparse
import random
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from timing import time_command

CLAUSES_PER_VARIABLE = 2.5
PAIRS = 100
BLOCK_VARIABLES = 20


def line(weight: int | str, *literals: int) -> str:
    return f"{weight} {' '.join(map(str, literals))} 0\n"


def signed(rng: random.Random, literal: int) -> int:
    return literal * rng.choice((-1, 1))


def loose_formula(rng: random.Random, variables: Sequence[int], weight: int | str = "h") -> Iterator[str]:
    for _ in range(int(len(variables) * CLAUSES_PER_VARIABLE)):
        yield line(weight, *(signed(rng, variable) for variable in rng.sample(variables, 3)))


def planted_formula(rng: random.Random, model: Sequence[int]) -> Iterator[str]:
    for _ in range(int(len(model) * CLAUSES_PER_VARIABLE)):
        true, *others = rng.sample(model, 3)
        yield line("h", true, *(signed(rng, literal) for literal in others))


def price(rng: random.Random, literal: int) -> str:
    return line(rng.randint(1, 9), -literal)


def loose(rng: random.Random, clauses: int) -> Iterator[str]:
    """A loose random 3-CNF, with a few pairs of weighted variables of which one must be true."""
    yield from loose_formula(rng, range(1, int(clauses / CLAUSES_PER_VARIABLE)))
    for first in range(1, 2 * PAIRS, 2):
        yield from (line("h", first, first + 1), price(rng, first), price(rng, first + 1))


def soft(rng: random.Random, clauses: int) -> Iterator[str]:
    """A loose random 3-CNF in which every clause is soft."""
    yield from loose_formula(rng, range(1, int(clauses / CLAUSES_PER_VARIABLE)), 1)


def chain(rng: random.Random, clauses: int) -> Iterator[str]:
    """The weighted vertex cover of one long path."""
    for variable in range(1, clauses // 2):
        yield from (line("h", variable, variable + 1), price(rng, variable))


def triples(rng: random.Random, clauses: int) -> Iterator[str]:
    """Independent choices of one among three weighted variables."""
    for first in range(1, 3 * clauses // 4, 3):
        choice = range(first, first + 3)
        yield from (line("h", *choice), *(price(rng, variable) for variable in choice))


def blocks(rng: random.Random, clauses: int) -> Iterator[str]:
    """Independent small satisfiable 3-CNFs with a weight on every variable."""
    for first in range(1, int(clauses / (CLAUSES_PER_VARIABLE + 1)), BLOCK_VARIABLES):
        block = range(first, first + BLOCK_VARIABLES)
        yield from planted_formula(rng, [signed(rng, variable) for variable in block])
        yield from (price(rng, variable) for variable in block)


def repair(rng: random.Random, clauses: int) -> Iterator[str]:
    """A 3-CNF, a model of it whose every literal has a weight, and a few clauses that force changes to that model."""
    model = [signed(rng, variable) for variable in range(1, int(clauses / (CLAUSES_PER_VARIABLE + 1)))]
    yield from planted_formula(rng, model)
    yield from (price(rng, -literal) for literal in model)
    for _ in range(PAIRS):
        yield line("h", *(-literal for literal in rng.sample(model, 2)))


KINDS: dict[str, Callable[[random.Random, int], Iterator[str]]] = {
    kind.__name__: kind for kind in (loose, soft, chain, triples, blocks, repair)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clauses", type=int, nargs="*", default=[1_000_000, 10_000_000], help="hard and soft together")
    parser.add_argument("--kind", action="append", choices=KINDS, help="all by default")
    parser.add_argument("--clausecut", default="build/clausecut")
    options = parser.parse_args()
    print("| kind | clauses | CPU, s | peak memory, MB | bytes for each clause |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "easy.wcnf"
        for kind in options.kind or KINDS:
            for clauses in options.clauses:
                with path.open("w") as file:
                    file.writelines(KINDS[kind](random.Random(1), clauses))
                run = time_command(options.clausecut, str(path))
                memory = f"{run.peak_bytes / 1e6:.0f} | {run.peak_bytes / clauses:.0f}"
                print(f"| {kind} | {clauses:,} | {run.cpu_seconds:.1f} | {memory} |", flush=True)


if __name__ == "__main__":
    main()
