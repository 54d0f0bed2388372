#!/usr/bin/env python3
"""Solves OPB files as they are, and as WCNF with their rows encoded by `clausecut convert` and by PySAT.

Prints the CPU seconds of each, or `-` for no proof, and exits with 1 if two optima differ. An encoding that PySAT
cannot write in reasonable space is left empty. Needs `python-sat[pb]`.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from pysat import card, pb

from instance import Instance, Row, read_instance
from tables import markdown
from timing import time_command

# For rows that count, and for the others.
ENCODINGS = {
    "counter": (card.EncType.seqcounter, pb.EncType.bdd),
    "totalizer": (card.EncType.totalizer, pb.EncType.adder),
    "network": (card.EncType.cardnetwrk, pb.EncType.binmerge),
    "sorter": (card.EncType.sortnetwrk, pb.EncType.sortnetwrk),
    "modulo": (card.EncType.kmtotalizer, pb.EncType.seqcounter),
}
MOST_COUNTER_CELLS = 100_000


def clauses_of(row: Row, encoding: str, top: int) -> list[list[int]] | None:
    terms = list(zip(row.coefficients, row.literals, strict=True))
    weights = [abs(weight) for weight, _ in terms]
    literals = [literal if weight > 0 else -literal for weight, literal in terms]
    bound = row.bound - sum(min(weight, 0) for weight, _ in terms)
    counting, weighted = ENCODINGS[encoding]
    if 2 * bound > sum(weights):  # a user would write "at most"
        literals, bound, relation = [-literal for literal in literals], sum(weights) - bound, "atmost"
    else:
        relation = "atleast"
    relation = "equals" if row.equation else relation
    if weighted not in (pb.EncType.adder, pb.EncType.binmerge) and bound * len(terms) > MOST_COUNTER_CELLS:
        return None
    if set(weights) == {1}:
        return list(getattr(card.CardEnc, relation)(literals, bound, top_id=top, encoding=counting).clauses)
    return list(getattr(pb.PBEnc, relation)(literals, weights, bound, top_id=top, encoding=weighted).clauses)


def write_spelling(source: Path, spelling: str, target: Path, program: str) -> bool:
    if spelling == "convert":
        subprocess.run([program, "convert", "--to", "wcnf", "-o", target, source], capture_output=True, check=True)
        return True
    given = read_instance(source)
    encoded = Instance(given.variables, list(given.hard), given.soft)
    for row in given.rows:
        if (clauses := clauses_of(row, spelling, encoded.variables)) is None:
            return False
        encoded.hard += clauses
        encoded.variables = max([encoded.variables, *(abs(literal) for clause in clauses for literal in clause)])
    target.write_text(encoded.text(old_dialect=False))
    return True


def solve(path: Path, options: argparse.Namespace, optima: set[int | None]) -> str:
    with tempfile.NamedTemporaryFile() as stats:
        command = [options.clausecut, *options.flags.split(), "--time-limit", str(options.cap), "--stats", stats.name]
        timing = time_command(*command, str(path), codes=(0, 10, 20, 30))
        cost = json.loads(Path(stats.name).read_text())["cost"]
    if timing.exit_code not in (20, 30):
        return "-"
    optima.add(cost)
    return f"{timing.cpu_seconds:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--clausecut", default="build/clausecut")
    parser.add_argument("--flags", default="", help="as in --flags='--without rows'")
    parser.add_argument("--cap", type=float, default=10, help="seconds for each solve")
    parser.add_argument("--keep", type=Path, help="a folder in which the WCNF files stay for the next run")
    options = parser.parse_args()
    spellings = ["convert", *ENCODINGS]
    table, agreed = [["problem", "rows", *spellings]], True
    with tempfile.TemporaryDirectory() as scratch:
        for source in options.files:
            name = source.name.partition(".")[0]
            optima: set[int | None] = set()
            table.append([name, solve(source, options, optima)])
            for spelling in spellings:
                target = Path(options.keep or scratch, f"{name}.{spelling}.wcnf")
                written = target.exists() or write_spelling(source, spelling, target, options.clausecut)
                table[-1].append(solve(target, options, optima) if written else "")
            agreed = agreed and len(optima) <= 1
    print(markdown(table))
    sys.exit(not agreed)


if __name__ == "__main__":
    main()
