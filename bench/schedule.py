"""Which solver runs on which instance under which cap, and the loop that runs them."""

import argparse
import hashlib
import math
import shlex
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, as_completed, wait
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import lru_cache
from pathlib import Path

from tqdm import tqdm

from contestant import Contestant, execute, parse_contestant
from instance import Instance, find_instances, read_instance
from results import Journal, Run, cross_check, judge, known_costs

WRONG_EXIT, USAGE_EXIT, UNFINISHED_EXIT = 1, 2, 3


@dataclass(frozen=True)
class Setting:
    """A number for the solvers that `pattern` matches, as SOLVER or as SET/SOLVER."""

    pattern: str
    value: float

    def applies(self, set_name: str, solver: str) -> bool:
        return any(name == self.pattern or fnmatchcase(name, self.pattern) for name in (solver, f"{set_name}/{solver}"))


def setting(text: str) -> Setting:
    pattern, _, number = text.rpartition("=")
    if not 0 <= float(number) < math.inf:
        raise ValueError(text)
    return Setting(pattern or "*", float(number))


def value_for(settings: list[Setting], set_name: str, solver: str, default: float) -> float:
    """A named setting beats a general one, and a later one an earlier."""
    matching = sorted((each for each in settings if each.applies(set_name, solver)), key=lambda s: s.pattern != "*")
    return matching[-1].value if matching else default


def add_options(parser: argparse.ArgumentParser, out: str, cap: float) -> None:
    add = parser.add_argument
    built = Path(__file__).resolve().parent.parent / "build" / "clausecut"
    add("--out", type=Path, default=Path(out), help=f"folder for results; a second call goes on from it ({out})")
    add("--clausecut", default=str(built) if built.exists() else "clausecut", help="the program (build/clausecut)")
    add("--solver", action="append", default=[], help="a method, a peer, NAME=FLAGS or NAME=COMMAND; may be repeated")
    scoped = "[[SET/]SOLVER=]"
    add("--cap", type=setting, action="append", default=[], metavar=f"{scoped}S", help=f"CPU seconds a run ({cap:g})")
    add("--sample", type=setting, action="append", default=[], metavar=f"{scoped}N", help="the first N instances only")
    add("--every", type=int, default=1, metavar="N", help="take every Nth instance of a folder")
    add("--jobs", type=int, default=1, metavar="N", help="runs at a time (1)")
    add(
        "--budget",
        type=float,
        default=math.inf,
        metavar="S",
        help="start no run after S seconds; exit 3 if any is left",
    )
    parser.set_defaults(default_cap=cap)


def choose_contestants(texts: list[str], clausecut: str, optional: tuple[str, ...]) -> list[Contestant]:
    """A later definition of a name replaces an earlier one. Missing solvers are an error unless they are `optional`."""
    chosen = []
    for contestant in {each.name: each for each in (parse_contestant(text, clausecut) for text in texts)}.values():
        if (missing := contestant.missing()) is None:
            chosen.append(contestant)
        elif contestant.name in optional:
            print(f"{contestant.name} is left out: {missing} is not installed", file=sys.stderr)
        else:
            raise ValueError(f"{contestant.name} needs {missing}")
    return chosen


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()[:12]


def plan_runs(sets: dict[str, Path], contestants: list[Contestant], options: argparse.Namespace) -> list[Run]:
    """All solvers take one instance before any takes the next, so a change in the machine's speed hits them alike."""
    for each in (*options.cap, *options.sample):
        if not any(each.applies(name, contestant.name) for name in sets for contestant in contestants):
            print(f"warning: '{each.pattern}' matches no solver", file=sys.stderr)
    if min(options.every, options.jobs) < 1 or any(each.value == 0 for each in options.cap):
        raise ValueError("--every, --jobs and --cap must be positive")
    builds = {c.name: digest(Path(path)) for c in contestants if (path := shutil.which(c.program))}
    plan = []
    for name, folder in sets.items():
        files = find_instances(folder)[:: options.every]
        if not files:
            raise ValueError(f"{folder}: no folder with .wcnf, .cnf, .opb or .mps files")
        for position, file in enumerate(files):
            takers = [c for c in contestants if position < value_for(options.sample, name, c.name, math.inf)]
            contents = digest(folder / file) if takers else ""
            for taker in takers:
                command = shlex.join([Path(taker.program).name, *taker.arguments])
                cap = value_for(options.cap, name, taker.name, options.default_cap)
                plan.append(Run(name, file, taker.name, cap, command, contents, builds.get(taker.name, "")))
    if not plan:
        raise ValueError("the samples leave nothing to run")
    return plan


def attempt(run: Run, contestant: Contestant, instance: Instance) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        return judge(run, execute(contestant, instance, run.cap, Path(scratch)), instance)


def attempts(
    runs: list[Run], sets: dict[str, Path], contestants: list[Contestant], jobs: int, budget: float
) -> Iterator[Run]:
    """Starts the runs in order, `jobs` at a time, until the budget ends, and yields each when it is judged."""
    by_name, read = {each.name: each for each in contestants}, lru_cache(maxsize=1)(read_instance)
    deadline = time.monotonic() + budget
    running: set[Future[Run]] = set()
    with ThreadPoolExecutor(jobs) as pool:
        for run in runs:
            running.add(pool.submit(attempt, run, by_name[run.solver], read(sets[run.set] / run.instance)))
            if len(running) == jobs:
                ended, running = wait(running, return_when=FIRST_COMPLETED)
                yield from (future.result() for future in ended)
            if time.monotonic() > deadline:
                break
        yield from (future.result() for future in as_completed(running))


def run_all(folders: list[Path], contestants: list[Contestant], options: argparse.Namespace) -> list[Run] | None:
    """The checked runs, or None if the budget ended first."""
    sets = {folder.resolve().name: folder for folder in folders}
    if len(sets) < len(folders):
        raise ValueError("two folders have the same name")
    plan = plan_runs(sets, contestants, options)
    options.out.mkdir(parents=True, exist_ok=True)
    journal = Journal(options.out / "runs.jsonl")
    pending = [run for run in plan if journal.recall(run) is None]
    with tqdm(total=len(plan), initial=len(plan) - len(pending), unit="run", disable=None) as progress:
        for run in attempts(pending, sets, contestants, options.jobs, options.budget):
            journal.add(run)
            progress.set_postfix_str(f"{run.solver} on {run.instance!a}")
            progress.update()
    if left := sum(journal.recall(run) is None for run in pending):
        print(f"{left} runs are left", file=sys.stderr)
        return None

    done = [(wanted, stored) for wanted in plan if (stored := journal.recall(wanted))]
    for solver in sorted({run.solver for wanted, run in done if run.build != wanted.build}):
        print(
            f"warning: stored runs of {solver} are from another build; use a new --out to repeat them", file=sys.stderr
        )
    known = {(name, file): cost for name, folder in sets.items() for file, cost in known_costs(folder).items()}
    return cross_check([run for _, run in done], known)


def exit_code(command: Callable[[], list[Run] | None]) -> int:
    """Runs a command for a user, who gets a message and no traceback."""
    try:
        runs = command()
    except (ValueError, OSError) as error:
        print(error, file=sys.stderr)
        return USAGE_EXIT
    except KeyboardInterrupt:
        runs = None
    if runs is None:
        print("Unfinished: the same command goes on from here.", file=sys.stderr)
        return UNFINISHED_EXIT
    return WRONG_EXIT if any(run.verdict == "wrong" for run in runs) else 0
