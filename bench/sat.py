#!/usr/bin/env python3
"""Times the CDCL solver alone beside minisat and cadical, on the hard clauses of plain WCNF files with `h` lines."""

import argparse
import sys
import tempfile
from pathlib import Path

from timing import time_command

UNSATISFIABLE = 20


def hard_cnf(path: Path) -> str:
    clauses = [line[2:] for line in path.read_text().splitlines() if line.startswith("h ")]
    variables = max(abs(int(word)) for clause in clauses for word in clause.split())
    return "\n".join([f"p cnf {variables} {len(clauses)}", *clauses, ""])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--clausecut", default="build/clausecut")
    options = parser.parse_args()
    # With no objective and no presolve, core-guided search is a single SAT call.
    solvers = {
        "clausecut": [options.clausecut, "--hard", "--method", "core", "--without", "presolve"],
        "minisat": ["minisat"],
        "cadical": ["cadical", "-q"],
    }
    seconds = dict.fromkeys(solvers, 0.0)
    with tempfile.TemporaryDirectory() as folder:
        cnf = Path(folder) / "hard.cnf"
        for path in options.files:
            cnf.write_text(hard_cnf(path))
            runs = {name: time_command(*command, str(cnf)) for name, command in solvers.items()}
            if len({run.exit_code == UNSATISFIABLE for run in runs.values()}) > 1:
                sys.exit(f"{path}: the solvers disagree")
            for name, run in runs.items():
                seconds[name] += run.cpu_seconds
    for name, total in seconds.items():
        print(f"{name}: {total:.2f} s; clausecut takes {seconds['clausecut'] / total:.2f} times that")


if __name__ == "__main__":
    main()
