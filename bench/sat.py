#!/usr/bin/env python3
"""Times the CDCL solver alone beside CaDiCaL 3 (PySAT's cadical300) on DIMACS CNF files, such as dump_calls writes.

clausecut is timed whole, and CaDiCaL without its reading. An unsolved run counts at the cap.
"""

import argparse
import multiprocessing
import signal
import sys
import time
from multiprocessing.connection import Connection
from pathlib import Path

from pysat.formula import CNF
from pysat.solvers import Solver

from timing import time_command

# Whether there is a model, if it is known, and the CPU seconds.
Outcome = tuple[bool | None, float]
ANSWERS = {0: None, 20: False, 30: True}


def run_clausecut(program: str, path: Path, cap: int) -> Outcome:
    # With no objective, core-guided search is a single SAT call.
    alone = ["--hard", "--method", "core", "--without", "presolve,components,symmetry"]
    run = time_command("prlimit", f"--cpu={cap}:{cap + 2}", program, *alone, str(path), codes=ANSWERS)
    return ANSWERS[run.exit_code], min(cap, run.cpu_seconds)


def solve_with_cadical(path: Path, cap: int, reply: Connection) -> None:
    solver = Solver(name="cadical300", bootstrap_with=CNF(from_file=str(path)).clauses)
    signal.setitimer(signal.ITIMER_PROF, cap)  # SIGPROF ends the process
    start = time.process_time()
    reply.send((solver.solve(), time.process_time() - start))


def run_cadical(path: Path, cap: int) -> Outcome:
    answer, reply = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.Process(target=solve_with_cadical, args=(path, cap, reply))
    child.start()
    child.join()
    if child.exitcode not in (0, -signal.SIGPROF):
        sys.exit(f"{path}: CaDiCaL failed")
    outcome: Outcome = answer.recv() if answer.poll() else (None, cap)
    return outcome


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--clausecut", default="build/clausecut")
    parser.add_argument("--cap", type=int, default=10, help="CPU seconds for each run")
    options = parser.parse_args()
    pairs = []
    for path in options.files:
        ours, theirs = run_clausecut(options.clausecut, path, options.cap), run_cadical(path, options.cap)
        if {ours[0], theirs[0]} == {True, False}:
            sys.exit(f"{path}: the solvers disagree")
        print(f"{ours[1]:6.2f} {theirs[1]:6.2f}  {path.name}", flush=True)
        pairs.append((ours, theirs))
    for name, outcomes in zip(("clausecut", "CaDiCaL"), zip(*pairs, strict=True), strict=True):
        solved = sum(answer is not None for answer, _ in outcomes)
        print(f"{name}: {solved} of {len(outcomes)} in {sum(seconds for _, seconds in outcomes):.1f} s")


if __name__ == "__main__":
    main()
