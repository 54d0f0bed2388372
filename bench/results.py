"""One row for each run: how an answer is judged, and how rows are kept and compared."""

import csv
import json
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Literal

from contestant import PEERS, Execution, Statistics
from instance import Instance
from program import TOLERANCE

Verdict = Literal["optimum", "unsatisfiable", "open", "failed", "wrong"]
# Shorter times are noise, and would wreck ratios and logarithmic axes.
LEAST_SECONDS = 1e-3
NUMBER = r"-?\d+(?:\.\d+)?"


@dataclass(frozen=True)
class Run:
    set: str
    instance: str
    solver: str
    cap: float
    # What was run, and on what: a stored run is reused only while these stay the same.
    command: str = ""
    digest: str = ""
    build: str = ""
    verdict: Verdict = "open"
    cost: float | None = None
    lower_bound: float | None = None
    cpu_seconds: float = 0
    note: str = ""
    statistics: Statistics = field(default_factory=dict)
    # The least cost that anybody has found, once cross_check has looked.
    best_cost: float | None = None

    @property
    def solved(self) -> bool:
        return self.verdict in ("optimum", "unsatisfiable")

    @property
    def seconds(self) -> float:
        """The CPU time, or the cap if the instance was not solved."""
        return max(self.cpu_seconds, LEAST_SECONDS) if self.solved else self.cap

    @property
    def score(self) -> float | None:
        """Of the solution, as the Evaluations' anytime tracks have it. None if no cost from 0 up is known."""
        if self.best_cost is None or self.best_cost < 0:
            return None
        return 0 if self.cost is None else (self.best_cost + 1) / (self.cost + 1)

    def statistic(self, name: str) -> float | None:
        value = self.statistics.get(name)
        return None if value is None or isinstance(value, str) else value


def true_literals(output: str) -> set[int]:
    """From `v` lines that hold a 0/1 string, DIMACS literals or OPB literals."""
    lines = [line.split() for line in re.findall(r"^v(.*)$", output, re.M)]
    words = [word for line in lines for word in line]
    if all(len(line) <= 1 for line in lines) and all(re.fullmatch("[01]+", word) for word in words):
        return {number if bit == "1" else -number for number, bit in enumerate("".join(words), 1)}
    return {int(word.replace("x", "")) for word in words if re.fullmatch(r"-?x?\d+", word)} - {0}


def number(text: str) -> float:
    """An integer stays exact."""
    return float(text) if "." in text else int(text)


def exceeds(run: Run, first: float, second: float) -> bool:
    """Costs of MPS files are compared as the other solvers can compute them."""
    return first > second + TOLERANCE * max(1, abs(second)) if ".mps" in run.instance else first > second


def cost_of_model(output: str, instance: Instance) -> float | str:
    """Or what is wrong with it."""
    cost: float | None
    if instance.program is not None:
        words = [word.rpartition("=") for line in re.findall(r"^v (.*)$", output, re.M) for word in line.split()]
        cost = instance.program.cost({name: Fraction(value) for name, _, value in words})
    else:
        literals = true_literals(output)
        if any(-literal in literals for literal in literals):
            return "the model gives a variable both values"
        cost = instance.cost(literals | {-each for each in range(1, instance.variables + 1) if each not in literals})
    return "the model violates a hard constraint" if cost is None else cost


def judge(run: Run, execution: Execution, instance: Instance) -> Run:
    """Checks what one answer shows by itself. Optimality is left to cross_check."""
    output = execution.output
    bounds = map(number, re.findall(f"^c LB ({NUMBER})$", output, re.M))
    run = replace(
        run, cpu_seconds=execution.cpu_seconds, statistics=execution.statistics, lower_bound=max(bounds, default=None)
    )
    late = execution.hit_cap or execution.cpu_seconds > run.cap
    statuses = [status.strip() for status in re.findall(r"^s (.*)$", output, re.M)]
    if len(statuses) > 1:
        return replace(run, verdict="wrong", note="more than one s line")
    if statuses == ["UNSATISFIABLE"]:
        return replace(run, verdict="open" if late else "unsatisfiable")
    if statuses == ["UNKNOWN"] or (late and execution.exit_code < 0) or (late and not statuses):
        return run
    if not statuses:
        cause = execution.errors.strip().splitlines()[-1:] or [f"exit code {execution.exit_code}"]
        return replace(run, verdict="failed", note=cause[0][:200])

    cost = cost_of_model(output, instance)
    if isinstance(cost, str):
        return replace(run, verdict="wrong", note=cost)
    claimed = re.findall(r"^o (\S+)", output, re.M)[-1:]
    if claimed and not (re.fullmatch(NUMBER, claimed[0]) and number(claimed[0]) == cost):
        return replace(run, verdict="wrong", cost=cost, note="the last o line is not the model's cost")
    proved = statuses == ["OPTIMUM FOUND"] or not (instance.soft or instance.program)
    return replace(run, verdict="optimum" if proved and not late else "open", cost=cost)


def cross_check(runs: list[Run], known: dict[tuple[str, str], float]) -> list[Run]:
    """Marks as wrong each claim that a checked model, or a cost in `known`, refutes."""
    best = dict(known)
    for run in runs:
        if run.cost is not None:
            best[run.set, run.instance] = min(run.cost, best.get((run.set, run.instance), run.cost))

    def checked(run: Run) -> Run:
        least = best.get((run.set, run.instance))
        claims = (run.lower_bound, run.cost if run.verdict == "optimum" else None)
        if least is not None and (
            run.verdict == "unsatisfiable" or any(c is not None and exceeds(run, c, least) for c in claims)
        ):
            return replace(run, verdict="wrong", note=f"there is a solution of cost {least}")
        return replace(run, best_cost=least)

    return [checked(run) for run in runs]


def known_costs(folder: Path) -> dict[str, float]:
    """From the columns `file` and `cost` of the folder's OPTIMA.tsv, if it has one."""
    if not (folder / "OPTIMA.tsv").exists():
        return {}
    with (folder / "OPTIMA.tsv").open(newline="") as table:
        rows = csv.DictReader(table, delimiter="\t")
        return {row["file"]: number(row["cost"]) for row in rows if re.fullmatch(NUMBER, row.get("cost") or "")}


class Journal:
    """Runs as JSON lines, each written as soon as it ends, so that an interrupted benchmark can go on."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._runs: dict[tuple[str, str, str], Run] = {}
        text = path.read_text() if path.exists() else ""
        whole = text[: text.rfind("\n") + 1]
        for number, line in enumerate(whole.splitlines(), 1):
            try:
                run = Run(**json.loads(line))
            except (ValueError, TypeError) as error:
                raise ValueError(f"{path}:{number}: not a run ({error})") from error
            self._runs[run.set, run.instance, run.solver] = run
        if whole != text:  # a kill cut the last line off
            path.write_text(whole)

    def recall(self, wanted: Run) -> Run | None:
        """A stored run that says what `wanted` would, under its cap."""
        run = self._runs.get((wanted.set, wanted.instance, wanted.solver))
        if run is None or (run.command, run.digest) != (wanted.command, wanted.digest):
            return None
        if run.verdict == "open" and run.cap < wanted.cap:
            return None
        too_slow = run.solved and run.cpu_seconds > wanted.cap
        return replace(run, cap=wanted.cap, verdict="open" if too_slow else run.verdict)

    def add(self, run: Run) -> None:
        self._runs[run.set, run.instance, run.solver] = run
        with self._path.open("a") as file:
            file.write(json.dumps(asdict(run)) + "\n")


def grouped(runs: Iterable[Run]) -> dict[str, dict[str, list[Run]]]:
    """By set and by solver, in the order of their first runs."""
    groups: dict[str, dict[str, list[Run]]] = defaultdict(lambda: defaultdict(list))
    for run in runs:
        groups[run.set][run.solver].append(run)
    return {name: dict(solvers) for name, solvers in groups.items()}


def best_peer(runs: list[Run]) -> list[Run]:
    """Of one set: each instance's fastest right answer by a peer, or else the best solution. Empty for a lone peer."""
    by_peers = [run for run in runs if run.command.partition(" ")[0] in PEERS]
    if len({run.solver for run in by_peers}) < 2:
        return []
    best: dict[str, Run] = {}
    for run in sorted(by_peers, key=lambda run: (0, run.seconds) if run.solved else (1 + (run.cost is None), run.cost)):
        if run.verdict not in ("wrong", "failed"):
            best.setdefault(run.instance, run)
    return list(best.values())


def paired(first: list[Run], second: list[Run]) -> list[tuple[Run, Run]]:
    """The runs of two solvers on each instance that both were given and neither refused."""
    others = {run.instance: run for run in second if run.verdict != "failed"}
    return [(run, others[run.instance]) for run in first if run.verdict != "failed" and run.instance in others]
