#!/usr/bin/env python3
"""Draw the best cost and the proven bound of one solve against the clock.

example:
  bench/bounds.py bounds.svg build/clausecut --time-limit 10 problem.wcnf
"""

import argparse
import re
import subprocess
import sys
import time
from pathlib import Path

from plots import Axis, Plotter, Point, svg_of

SOLUTION, BOUND = "best solution", "proven bound"


def follow(command: list[str]) -> dict[str, list[Point]]:
    """Each value with the time at which it was printed, and the last of each kind again at the end."""
    series: dict[str, list[Point]] = {SOLUTION: [], BOUND: []}
    start = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, errors="replace") as process:
        for line in process.stdout or ():
            if value := re.fullmatch(r"(o|c LB|c UB) (\S+)\n", line):
                series[SOLUTION if value[1] == "o" else BOUND].append(Point(time.monotonic() - start, float(value[2])))
    end = time.monotonic() - start
    return {name: [*points, Point(end, points[-1].y)] for name, points in series.items() if points}


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("figure", type=Path, metavar="SVG")
    parser.add_argument("command", nargs=argparse.REMAINDER, help="the solver, its flags, and last the problem")
    options = parser.parse_args(arguments)
    try:
        if not options.command or not (series := follow(options.command)):
            parser.error("the command printed no cost and no bound")
        title = Path(options.command[-1]).name
        figure = Plotter([BOUND, SOLUTION]).steps(title, Axis("seconds"), Axis("cost", False), series)
        options.figure.write_text(svg_of(figure), encoding="utf-8")
    except OSError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main(sys.argv[1:])
