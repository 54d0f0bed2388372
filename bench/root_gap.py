#!/usr/bin/env python3
"""How much of the root gap Clause Cuts close, family by family, and whether a MILP solver gains by them.

Each instance is converted with and without cuts, and HiGHS solves both LPs. Where there are cuts, HiGHS and
each --solver then solve both programs. A family is a subfolder. Writes families.md, roots.jsonl, and the
tables of compare.py.

example:
  bench/root_gap.py instances/ --jobs 2 --cap 10 --cut-seconds 3
"""

import argparse
import json
import shlex
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import mean

from instance import Instance, find_instances, read_instance
from peers import highs_with_relaxation
from results import Run, cross_check, known_costs
from schedule import add_options, choose_contestants, digest, exit_code, run_all
from tables import Table, markdown, write_tables
from timing import ANSWER_CODES, time_command

PLAIN, WITH_CUTS = "plain", "with-cuts"
# A gap below this part of the cost is the LP solver's rounding.
TOLERANCE = 1e-7
# HiGHS has this many times the time of the cut loop for an LP.
LP_PATIENCE = 5


@dataclass
class Root:
    """What the cut loop did for one instance."""

    family: str
    # Of its two programs.
    file: str
    # The input and the flags: a stored root is reused only while these stay the same.
    origin: str
    cuts: int = 0
    literals: int = 0
    seconds: float = 0
    out_of_time: bool = False
    best_cost: float | None = None
    lp_before: float | None = None
    lp_after: float | None = None

    @property
    def closed(self) -> float | None:
        """The part of the gap between the LP and the best known cost. None if that gap is 0 or unknown."""
        if self.best_cost is None or self.lp_before is None or self.lp_after is None:
            return None
        gap = self.best_cost - self.lp_before
        return max(self.lp_after - self.lp_before, 0) / gap if gap > TOLERANCE * max(abs(self.best_cost), 1) else None


def lp_value(instance: Instance, seconds: float) -> float | None:
    """Of a problem in OPB, unless HiGHS fails or takes too long."""
    solver = highs_with_relaxation(instance)
    solver.setOptionValue("time_limit", seconds)
    # HiGHS refuses any other number than that of its first run in this process, and its simplex uses one anyway.
    solver.setOptionValue("threads", 0)
    solver.run()
    constant = sum(weight for weight, (literal,) in instance.soft if literal > 0)
    return solver.getObjectiveValue() + constant if solver.getModelStatus().name == "kOptimal" else None


def cost_found(clausecut: str, problem: Path, seconds: float) -> int | None:
    with tempfile.NamedTemporaryFile() as stats:
        flags = (f"--time-limit={seconds}", f"--stats={stats.name}")
        time_command(clausecut, *flags, str(problem), codes=(0, *ANSWER_CODES))
        cost: int | None = json.load(stats)["cost"]
    return cost


def cut_flags(options: argparse.Namespace) -> list[str]:
    return [
        f"--with-cuts={options.with_cuts}",
        f"--max-cuts={options.max_cuts}",
        f"--cut-seconds={options.cut_seconds}",
    ]


def measure(root: Root, problem: Path, options: argparse.Namespace) -> Root:
    """Leaves the two programs in the output folder if they differ."""
    plain, strong = (options.out / side / root.file for side in (PLAIN, WITH_CUTS))
    convert = (options.clausecut, "convert", "--to=opb", str(problem), "-o")
    writing = time_command(*convert, str(plain), codes=(0,)).cpu_seconds
    whole = time_command(*convert, str(strong), *cut_flags(options), codes=(0,)).cpu_seconds
    root.seconds, root.out_of_time = max(whole - writing, 0), whole >= 0.95 * options.cut_seconds
    cuts = Counter(strong.read_text().splitlines()) - Counter(plain.read_text().splitlines())
    lengths = [line.count("x") for line in cuts if ">=" in line]
    root.cuts, root.literals = len(lengths), sum(lengths)
    if not lengths:
        plain.unlink()
        strong.unlink()
        return root
    root.lp_before = lp_value(read_instance(plain), LP_PATIENCE * options.cut_seconds)
    root.lp_after = lp_value(read_instance(strong), LP_PATIENCE * options.cut_seconds)
    if root.best_cost is None:
        root.best_cost = cost_found(options.clausecut, problem, options.cut_seconds)
    return root


def measure_all(options: argparse.Namespace) -> list[Root]:
    journal = options.out / "roots.jsonl"
    lines = journal.read_text().split("\n")[:-1] if journal.exists() else []
    stored = {root.file: root for root in (Root(**json.loads(line)) for line in lines)}
    wanted = []
    for folder in options.folders:
        costs, names = known_costs(folder), find_instances(folder)[:: options.every]
        if not names:
            raise ValueError(f"{folder}: no folder with .wcnf, .cnf or .opb files")
        for name in names:
            path, origin = Path(folder.resolve().name, name), shlex.join([digest(folder / name), *cut_flags(options)])
            root = Root(str(path.parent), "+".join(path.parts) + ".opb", origin, best_cost=costs.get(name))
            wanted.append((root, folder / name))
    with ProcessPoolExecutor(options.jobs) as pool, journal.open("w") as file:
        file.writelines(f"{line}\n" for line in lines)
        file.flush()
        missing = (
            each for each in wanted if each[0].file not in stored or stored[each[0].file].origin != each[0].origin
        )
        try:
            for future in [pool.submit(measure, root, problem, options) for root, problem in missing]:
                root = future.result()
                stored[root.file] = root
                print(json.dumps(asdict(root)), file=file, flush=True)
        finally:
            pool.shutdown(cancel_futures=True)
    return [stored[root.file] for root, _ in wanted]


def checked_across_sides(runs: list[Run], roots: list[Root]) -> list[Run]:
    """A cut that is not implied would raise the optimum above a cost that is known, or was found without it."""
    known: dict[tuple[str, str], float] = {}
    for file, cost in (*((root.file, root.best_cost) for root in roots), *((run.instance, run.cost) for run in runs)):
        if cost is not None:
            known[PLAIN, file] = known[WITH_CUTS, file] = min(cost, known.get((PLAIN, file), cost))
    return cross_check(runs, known)


def family_row(name: str, roots: list[Root], solvers: list[str], runs: list[Run]) -> list[str]:
    cut = [root for root in roots if root.cuts]
    closed = [root.closed for root in roots if root.closed is not None]
    files = {root.file for root in cut}
    solved = Counter((run.solver, run.set) for run in runs if run.solved and run.instance in files)
    return [
        name,
        *map(str, (len(roots), sum(root.out_of_time for root in roots), len(cut))),
        f"{mean(root.cuts for root in cut):.0f}" if cut else "-",
        f"{mean(root.literals / root.cuts for root in cut):.1f}" if cut else "-",
        f"{mean(closed):.0%} on {len(closed)}" if closed else "-",
        f"{mean(root.seconds for root in roots):.2f}",
        *(f"{solved[solver, PLAIN]}, {solved[solver, WITH_CUTS]}" if cut else "-" for solver in solvers),
    ]


def family_table(roots: list[Root], solvers: list[str], runs: list[Run]) -> Table:
    """A row for each family, and then one for each folder of families."""
    families: dict[str, list[Root]] = defaultdict(list)
    for root in roots:
        families[root.family].append(root)
    for root in roots:
        if "/" in root.family:
            families[f"all of {root.family.partition('/')[0]}"].append(root)
    heading = ["family", "instances", "out of time", "with cuts", "cuts", "length", "gap closed", "cost (s)"]
    heading += [f"{solver} solves without, with" for solver in solvers]
    return [heading, *(family_row(name, members, solvers, runs) for name, members in families.items())]


def root_gap(options: argparse.Namespace) -> list[Run] | None:
    contestants = choose_contestants(["highs", *options.solver], options.clausecut, optional=())
    sides = [options.out / side for side in (PLAIN, WITH_CUTS)]
    for side in sides:
        side.mkdir(parents=True, exist_ok=True)
    roots, runs = measure_all(options), []
    if any(root.cuts for root in roots):
        options.every = 1  # The programs are of the chosen instances only.
        if (checked := run_all(sides, contestants, options)) is None:
            return None
        runs = checked_across_sides(checked, roots)
        print(write_tables(runs, options.out))
    table = markdown(family_table(roots, [contestant.name for contestant in contestants], runs))
    (options.out / "families.md").write_text(table, encoding="utf-8", errors="backslashreplace")
    print(table, end="")
    return runs


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="+", metavar="FOLDER")
    parser.add_argument("--with-cuts", choices=("lcca", "icca"), default="lcca", help="the separator (lcca)")
    parser.add_argument("--max-cuts", type=int, default=150, metavar="N", help="for one instance (150)")
    parser.add_argument("--cut-seconds", type=float, default=3, metavar="S", help="for one cut loop (3)")
    add_options(parser, out="build/root-gap", cap=10)
    return exit_code(lambda: root_gap(parser.parse_args(arguments)))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
