#!/usr/bin/env python3
"""Run clausecut beside other solvers on folders of instances, and check every answer.

Writes runs.csv, summary.md, times.md and a cactus plot for each folder. With no --solver, the default
method runs beside every peer that is installed: clasp, rc2, uwrmaxsat, evalmaxsat, highs,
cpsat, gurobi, scip and exact.

examples:
  bench/compare.py instances/ --cap 10 --sample 'highs=5'
  bench/compare.py instances/ --jobs 2 --solver auto --solver scip --solver exact --solver cpsat
  bench/compare.py instances/ --solver auto --solver 'no-lp=--without lp' --solver 'old=../old/build/clausecut'
"""

import argparse
import sys
from pathlib import Path

from contestant import PEERS
from results import Run, grouped
from schedule import add_options, choose_contestants, exit_code, run_all
from tables import write_tables


def compare(options: argparse.Namespace) -> list[Run] | None:
    contestants = choose_contestants(
        options.solver or ["auto", *PEERS], options.clausecut, optional=() if options.solver else PEERS
    )
    runs = run_all(options.folders, contestants, options)
    if runs is not None:
        from plots import Plotter, svg_of  # slow to import, and of no use to an unfinished call

        print(write_tables(runs, options.out), end="")
        plotter = Plotter([contestant.name for contestant in contestants])
        for name, solvers in grouped(runs).items():
            figure = plotter.cactus(name, solvers)
            figure.savefig(options.out / f"cactus-{name}.png", dpi=150)
            (options.out / f"cactus-{name}.svg").write_text(svg_of(figure), encoding="utf-8")
    return runs


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="+", metavar="FOLDER")
    add_options(parser, out="build/compare", cap=60)
    return exit_code(lambda: compare(parser.parse_args(arguments)))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
