#!/usr/bin/env python3
"""Time and memory of the default method on easy instances of growing size.

Each is a loose random 3-CNF, with 100 pairs of weighted variables of which one must be true.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

from timing import time_command

PAIRS = 100
CLAUSES_PER_VARIABLE = 2.5


def write_instance(clausecut: str, clauses: int, path: Path) -> None:
    size = ["--variables", str(int(clauses / CLAUSES_PER_VARIABLE)), "--clauses", str(clauses)]
    subprocess.run([clausecut, "generate", *size, "--min-weight", "0", "--max-weight", "0", "-o", path], check=True)
    with path.open("a") as file:
        for first in range(1, 2 * PAIRS, 2):
            file.write(f"h {first} {first + 1} 0\n{1 + first % 7} -{first} 0\n{1 + first % 5} -{first + 1} 0\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clauses", type=int, nargs="*", default=[1_000_000, 10_000_000])
    parser.add_argument("--clausecut", default="build/clausecut")
    options = parser.parse_args()
    print("| clauses | CPU, s | peak memory, MB | bytes for each clause |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "easy.wcnf"
        for clauses in options.clauses:
            write_instance(options.clausecut, clauses, path)
            run = time_command(options.clausecut, str(path))
            peak = run.peak_bytes
            print(f"| {clauses:,} | {run.cpu_seconds:.1f} | {peak / 1e6:.0f} | {peak / clauses:.0f} |", flush=True)


if __name__ == "__main__":
    main()
