"""The raw table and the summary of a benchmark."""

import csv
from collections import Counter
from pathlib import Path

from results import Run, grouped, paired

# The first row is the heading.
Table = list[list[str]]
RUN_COLUMNS = ("set", "instance", "solver", "verdict", "cost", "lower_bound", "cpu_seconds", "cap", "note", "build")


def raw_table(runs: list[Run]) -> Table:
    names = [name for name in dict.fromkeys(name for run in runs for name in run.statistics) if name not in RUN_COLUMNS]

    def cell(value: object) -> str:
        return "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)

    rows = ([*(getattr(run, name) for name in RUN_COLUMNS), *map(run.statistics.get, names)] for run in runs)
    return [[*RUN_COLUMNS, *names], *([cell(value) for value in row] for row in rows)]


def time_ratio(pairs: list[tuple[Run, Run]], style: str) -> str:
    """Total time of the first runs over that of the second. A run that hit its cap makes the ratio a bound."""
    if not pairs:
        return "-"
    ratio = sum(first.seconds for first, _ in pairs) / sum(second.seconds for _, second in pairs)
    capped = (not all(first.solved for first, _ in pairs), not all(second.solved for _, second in pairs))
    sign = {(False, False): "", (True, False): "> ", (False, True): "< ", (True, True): "~ "}[capped]
    return sign + format(ratio, style)


def wins(pairs: list[tuple[Run, Run]]) -> str:
    """On how many instances the first run is known to be the faster."""
    count = sum(first.solved and first.seconds < second.seconds for first, second in pairs)
    return f"{count} of {len(pairs)}"


def summary_table(runs: list[Run]) -> Table:
    """Each solver beside the first of its set, on the instances that both ran."""
    table = [["set", "solver", "cap (s)", "solved", "wrong", "failed", "CPU (s)", "time / first", "faster than first"]]
    for name, solvers in grouped(runs).items():
        first = next(iter(solvers.values()))
        for solver, own in solvers.items():
            verdicts, pairs = Counter(run.verdict for run in own), paired(own, first)
            solved = f"{sum(run.solved for run in own)} of {len(own)}"
            seconds = sum(run.seconds for run in own if run.verdict != "failed")
            counts = [f"{own[0].cap:g}", solved, str(verdicts["wrong"]), str(verdicts["failed"]), f"{seconds:.2f}"]
            comparison = ["1", "-"] if own is first else [time_ratio(pairs, ".2f"), wins(pairs)]
            table.append([name, solver, *counts, *comparison])
    return table


def remarks(runs: list[Run]) -> list[str]:
    """Every wrong answer, each cause of failure once, and solvers whose runs are from more than one build."""
    lines = [f"WRONG: {run.solver} on {run.set}/{run.instance}: {run.note}" for run in runs if run.verdict == "wrong"]
    failures = Counter((run.solver, run.note) for run in runs if run.verdict == "failed")
    lines += [f"{solver} failed on {count} of its instances: {note}" for (solver, note), count in failures.items()]
    builds = Counter(solver for solver, _ in {(run.solver, run.build) for run in runs})
    return lines + [f"The runs of {solver} are from {count} builds." for solver, count in builds.items() if count > 1]


def markdown(table: Table) -> str:
    rows = [[cell.replace("|", "\\|") for cell in row] for row in table]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "".join("| " + " | ".join(map(str.ljust, row, widths)) + " |\n" for row in rows)


def write_tables(runs: list[Run], out: Path) -> str:
    """Writes runs.csv and summary.md, and returns the summary."""
    with (out / "runs.csv").open("w", newline="", encoding="utf-8", errors="backslashreplace") as file:
        csv.writer(file).writerows(raw_table(runs))
    summary = markdown(summary_table(runs)) + "".join(f"\n{line}\n" for line in remarks(runs))
    summary = summary.encode(errors="backslashreplace").decode()
    (out / "summary.md").write_text(summary, encoding="utf-8")
    return summary
