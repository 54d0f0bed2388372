"""The raw table, the times by instance and the summary of a benchmark."""

import csv
import random
import re
from collections import Counter
from pathlib import Path
from statistics import quantiles

from results import Run, best_peer, grouped, paired

# The first row is the heading.
Table = list[list[str]]
RUN_COLUMNS = ("set", "instance", "solver", "verdict", "cost", "lower_bound", "cpu_seconds", "cap", "note", "build")
RESAMPLES = 2000


def raw_table(runs: list[Run]) -> Table:
    names = [name for name in dict.fromkeys(name for run in runs for name in run.statistics) if name not in RUN_COLUMNS]

    def cell(value: object) -> str:
        return "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)

    rows = ([*(getattr(run, name) for name in RUN_COLUMNS), *map(run.statistics.get, names)] for run in runs)
    return [[*RUN_COLUMNS, *names], *([cell(value) for value in row] for row in rows)]


def ratio_of_totals(pairs: list[tuple[Run, Run]]) -> float:
    return sum(first.seconds for first, _ in pairs) / sum(second.seconds for _, second in pairs)


def time_ratio(pairs: list[tuple[Run, Run]], style: str) -> str:
    """Total time of the first runs over that of the second. A run that hit its cap makes the ratio a bound."""
    if not pairs:
        return "-"
    capped = (not all(first.solved for first, _ in pairs), not all(second.solved for _, second in pairs))
    sign = {(False, False): "", (True, False): "> ", (False, True): "< ", (True, True): "~ "}[capped]
    return sign + format(ratio_of_totals(pairs), style)


def ratio_interval(pairs: list[tuple[Run, Run]], style: str) -> str:
    """The middle 95% of time_ratio() when the instances are drawn again, with replacement."""
    draw = random.Random(0)
    ratios = [ratio_of_totals(draw.choices(pairs, k=len(pairs))) for _ in range(RESAMPLES)]
    low, *_, high = quantiles(ratios, n=40)
    return f"{low:{style}} to {high:{style}}"


def wins(pairs: list[tuple[Run, Run]]) -> str:
    """On how many instances the first run is known to be the faster."""
    count = sum(first.solved and first.seconds < second.seconds for first, second in pairs)
    return f"{count} of {len(pairs)}"


def mean_score(runs: list[Run]) -> str:
    scores = [run.score for run in runs if run.verdict == "open" and run.score is not None]
    return f"{sum(scores) / len(scores):.3f}" if scores else "-"


def with_best_peer(solvers: dict[str, list[Run]]) -> dict[str, list[Run]]:
    best = best_peer([run for own in solvers.values() for run in own])
    return {**solvers, "best peer": best} if best else solvers


def summary_table(runs: list[Run]) -> Table:
    """Each solver beside the first of its set, on the instances that both ran."""
    counted, timed = ["solved", "no solution", "wrong", "failed"], ["CPU on solved (s)", "CPU (s)"]
    table = [["set", "solver", "cap (s)", *counted, *timed, "time / first", "faster than first", "score on open"]]
    for name, solvers in grouped(runs).items():
        first = next(iter(solvers.values()))
        for solver, own in with_best_peer(solvers).items():
            verdicts, pairs = Counter(run.verdict for run in own), paired(own, first)
            solved = [run for run in own if run.solved]
            empty_handed = sum(run.verdict == "open" and run.cost is None for run in own)
            counts = [f"{len(solved)} of {len(own)}", *map(str, (empty_handed, verdicts["wrong"], verdicts["failed"]))]
            totals = [total_seconds(solved), total_seconds([run for run in own if run.verdict != "failed"])]
            comparison = ["1", "-"] if own is first else [time_ratio(pairs, ".2f"), wins(pairs)]
            table.append([name, solver, f"{own[0].cap:g}", *counts, *totals, *comparison, mean_score(own)])
    return table


def total_seconds(runs: list[Run]) -> str:
    return f"{sum(run.seconds for run in runs):.2f}"


def outcome(run: Run) -> str:
    """The seconds of a proof, or what there is instead."""
    if run.solved:
        return f"{run.seconds:.3f}"
    if run.verdict == "open":
        return "no solution" if run.cost is None else f"cost {run.cost}"
    return run.verdict


def times_table(name: str, solvers: dict[str, list[Run]]) -> Table:
    """Of one set: a row for each instance and a column for each solver."""
    cells = {solver: {run.instance: outcome(run) for run in own} for solver, own in with_best_peer(solvers).items()}
    instances = sorted({instance for own in cells.values() for instance in own})
    return [[name, *cells], *([each, *(own.get(each, "") for own in cells.values())] for each in instances)]


def remarks(runs: list[Run]) -> list[str]:
    """Every wrong answer, each cause of failure once, and solvers whose runs are from more than one build."""
    lines = [f"WRONG: {run.solver} on {run.set}/{run.instance}: {run.note}" for run in runs if run.verdict == "wrong"]
    failures = Counter((run.solver, run.note) for run in runs if run.verdict == "failed")
    lines += [f"{solver} failed on {count} of its instances: {note}" for (solver, note), count in failures.items()]
    builds = Counter(solver for solver, _ in {(run.solver, run.build) for run in runs})
    return lines + [f"The runs of {solver} are from {count} builds." for solver, count in builds.items() if count > 1]


def as_markdown(text: str) -> str:
    """With a backslash before what would be markup. An underscore between two letters or digits is none."""
    text = re.sub(r"[\\|*`~$&<\[\]]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)
    return re.sub(r"[\r\n]", lambda end: f"&#{ord(end[0])};", text)


def as_csv(cell: object) -> object:
    """With an apostrophe before text that a spreadsheet would run as a formula."""
    is_formula = (
        isinstance(cell, str) and re.match(r"\s*[=+\-@]", cell) and not re.fullmatch(r"-[\d.]+(e[+-]?\d+)?|-", cell)
    )
    return f"'{cell}" if is_formula else cell


def markdown(table: Table) -> str:
    rows = [[as_markdown(cell) for cell in row] for row in table]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "".join("| " + " | ".join(map(str.ljust, row, widths)) + " |\n" for row in rows)


def write_tables(runs: list[Run], out: Path) -> str:
    """Writes runs.csv, times.md and summary.md, and returns the summary."""
    with (out / "runs.csv").open("w", newline="", encoding="utf-8", errors="backslashreplace") as file:
        csv.writer(file).writerows(map(as_csv, row) for row in raw_table(runs))
    times = "\n".join(markdown(times_table(name, solvers)) for name, solvers in grouped(runs).items())
    (out / "times.md").write_text(times, encoding="utf-8", errors="backslashreplace")
    summary = markdown(summary_table(runs)) + "".join(f"\n{as_markdown(line)}\n" for line in remarks(runs))
    summary = summary.encode(errors="backslashreplace").decode()
    (out / "summary.md").write_text(summary, encoding="utf-8")
    return summary
