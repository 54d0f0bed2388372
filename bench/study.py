#!/usr/bin/env python3
"""Repeat the computational study of "Introducing Clause Cuts" on folders of instances.

Runs lcca, icca, milp, the default method, and RC2 and Gurobi where they are installed. Writes runs.csv,
summary.md, report.html and its figures as SVG. The first folder gets every figure; each further one,
such as the same formulas under another range of weights, gets a cactus plot. --solver adds a solver or
redefines one.

examples:
  bench/study.py --quick
  bench/study.py w10/ w1/ w25/ --sample milp=20 --sample 'w1/*=10' --count-nodes 10
"""

import argparse
import subprocess
import sys
from pathlib import Path

from contestant import PEERS
from results import Run
from schedule import Setting, add_options, choose_contestants, exit_code, run_all
from tables import write_tables

SOLVERS = ("lcca", "icca", "milp", "rc2", "gurobi", "auto")
# Counting feasible nodes costs a SAT call at each node, so it has runs of its own, which are not compared by time.
COUNTING = {f"{method}-nodes": f"--method {method} --count-feasible-nodes" for method in ("lcca", "icca", "milp")}
QUICK_INSTANCES, QUICK_VARIABLES, QUICK_RANGES, QUICK_CAP = 8, 80, (10, 1, 25), 2


def generate_quick_sets(clausecut: str, out: Path) -> list[Path]:
    folders = [out / "instances" / f"random{QUICK_VARIABLES}-w{limit}" for limit in QUICK_RANGES]
    for folder, limit in zip(folders, QUICK_RANGES, strict=True):
        folder.mkdir(parents=True, exist_ok=True)
        for seed in range(QUICK_INSTANCES):
            shape = (
                f"--variables {QUICK_VARIABLES} --satisfiable --min-weight -{limit} --max-weight {limit} --seed {seed}"
            )
            subprocess.run([clausecut, "generate", *shape.split(), "-o", folder / f"seed{seed}.wcnf"], check=True)
    return folders


def study(options: argparse.Namespace) -> list[Run] | None:
    if options.quick == bool(options.folders):
        raise ValueError("give either folders or --quick")
    if options.count_nodes is None:
        options.count_nodes = QUICK_INSTANCES if options.quick else 0
    counting = COUNTING if options.count_nodes else {}
    texts = [*SOLVERS, *(f"{name}={flags}" for name, flags in counting.items()), *options.solver]
    contestants = choose_contestants(texts, options.clausecut, optional=PEERS)
    if options.quick:
        options.folders, options.default_cap = generate_quick_sets(options.clausecut, options.out), QUICK_CAP
    for name in counting:
        first = options.folders[0].resolve().name
        options.sample += [Setting(name, 0), Setting(f"{first}/{name}", options.count_nodes)]

    runs = run_all(options.folders, contestants, options)
    if runs is not None:
        from report import write_report  # slow to import, and of no use to an unfinished call

        print(write_tables(runs, options.out))
        write_report(runs, options.out)
        print(f"The report is {options.out / 'report.html'}")
    return runs


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="*", metavar="FOLDER")
    parser.add_argument("--quick", action="store_true", help="a small study on generated instances")
    parser.add_argument("--count-nodes", type=int, metavar="N", help="count feasible nodes on the first N instances")
    add_options(parser, out="build/study", cap=60)
    return exit_code(lambda: study(parser.parse_args(arguments)))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
