"""The figures and tables of the study, as one HTML page that needs no other file."""

import re
from collections.abc import Callable
from html import escape
from pathlib import Path
from statistics import geometric_mean, mean

from matplotlib.figure import Figure

from plots import Axis, Plotter, Point, svg_of
from results import LEAST_SECONDS, Run, grouped, paired
from tables import Table, ratio_interval, raw_table, remarks, summary_table, time_ratio, wins

SEPARATORS = ("lcca", "icca")
BASELINES = ("milp", "gurobi", "rc2")
COUNTING_SUFFIX = "-nodes"
STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 82rem; margin: 2rem auto;
       padding: 0 1rem }
main { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(30rem, 100%), 1fr)); gap: 2rem }
figure { margin: 0 } svg { width: 100%; height: auto } figcaption { color: #555 }
div { overflow-x: auto } table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .7rem; text-align: left; border-bottom: 1px solid #ddd; white-space: nowrap }
"""

Solvers = dict[str, list[Run]]
# A figure with its caption.
Exhibit = tuple[Figure, str]


def cut_length(run: Run) -> float | None:
    return run.statistic("mean_cut_length") or None


def initial_sat_seconds(run: Run) -> float | None:
    return run.statistic("initial_sat_seconds") or None


def node_count(run: Run) -> float | None:
    """A solve that ends in the root loop counts as one node."""
    nodes = run.statistic("nodes")
    return None if nodes is None else max(nodes, 1)


def points(runs: list[Run], x: Callable[[Run], float | None], y: Callable[[Run], float | None]) -> list[Point]:
    triples = ((x(run), y(run), run.solved) for run in runs)
    return [Point(across, up, exact) for across, up, exact in triples if across is not None and up is not None]


def against_baseline(plotter: Plotter, solvers: Solvers, baseline: str) -> list[Exhibit]:
    times: dict[str, list[Point]] = {}
    speedups: dict[str, list[Point]] = {}
    for name in SEPARATORS:
        times[name], speedups[name] = [], []
        for ours, theirs in paired(solvers.get(name, []), solvers[baseline]):
            exact = ours.solved and theirs.solved
            times[name].append(Point(theirs.seconds, ours.seconds, exact))
            if (length := cut_length(ours)) and (ours.solved or theirs.solved):
                speedups[name].append(Point(length, theirs.seconds / ours.seconds, exact))
    x, y = Axis(f"CPU seconds of {baseline}"), Axis("CPU seconds with Clause Cuts")
    figure = plotter.scatter(f"Run time against {baseline}", x, y, times, diagonal="equal time")
    exhibits = [(figure, "One point for each instance. Below the line, Clause Cuts are faster.")]
    if baseline != "rc2":
        x, y = Axis("mean cut length", False), Axis(f"speed-up over {baseline}")
        figure = plotter.scatter(f"Cut length and speed-up over {baseline}", x, y, speedups)
        exhibits.append((figure, "Above 1, Clause Cuts are faster. Runs without a cut are left out."))
    return exhibits


def initial_sat_call(plotter: Plotter, solvers: Solvers) -> list[Exhibit]:
    x = Axis("seconds of the initial SAT call")
    lengths = {name: points(solvers.get(name, []), initial_sat_seconds, cut_length) for name in SEPARATORS}
    # The solver times its SAT call by the clock, so the total is by the clock too.
    totals = {
        name: points(solvers.get(name, []), initial_sat_seconds, lambda run: run.statistic("seconds") or LEAST_SECONDS)
        for name in SEPARATORS
    }
    return [
        (
            plotter.scatter("Initial SAT call and cut length", x, Axis("mean cut length", False), lengths),
            "An empty upper right corner means that formulas that are hard to satisfy give short cuts.",
        ),
        (
            plotter.scatter("Initial SAT call and total time", x, Axis("total seconds"), totals, "SAT call alone"),
            "On the line, optimising costs no more than finding one model. Both times are by the clock.",
        ),
    ]


def feasible_nodes(plotter: Plotter, counting: Solvers) -> Exhibit:
    def feasible(run: Run) -> float:
        return max(run.statistic("feasible_nodes") or 0, 1)

    series = {name: points(runs, node_count, feasible) for name, runs in counting.items()}
    figure = plotter.scatter("Feasible and total nodes", Axis("nodes"), Axis("feasible nodes"), series, "all feasible")
    caption = "A node is feasible if its integral LP values extend to a model. Counts of 0 are drawn as 1."
    return figure, caption if counting else "Feasible nodes were not counted: ask for them with --count-nodes."


def comparison_table(sets: dict[str, Solvers]) -> Table:
    measures = ["share of the baseline's time", "95% interval", "faster on", "baseline's nodes / ours"]
    table = [["set", "method", "baseline", *measures]]
    for set_name, solvers in sets.items():
        for name in (*SEPARATORS, "auto"):
            for baseline in BASELINES:
                if pairs := paired(solvers.get(name, []), solvers.get(baseline, [])):
                    counts = ((node_count(ours), node_count(theirs)) for ours, theirs in pairs if ours.solved)
                    ratios = [theirs / ours for ours, theirs in counts if ours and theirs]
                    nodes = f"{geometric_mean(ratios):.3g} (on {len(ratios)})" if ratios else "-"
                    share = [time_ratio(pairs, ".1%"), ratio_interval(pairs, ".1%")]
                    table.append([set_name, name, baseline, *share, wins(pairs), nodes])
    return table


def root_table(sets: dict[str, Solvers]) -> Table:
    table = [["set", "method", "runs", "integral root", "no branching", "mean cuts", "mean cut length"]]
    for set_name, solvers in sets.items():
        for name in SEPARATORS:
            if runs := solvers.get(name):
                integral = sum(bool(run.statistic("integral_root")) for run in runs)
                unbranched = sum(run.solved and node_count(run) == 1 for run in runs)
                cuts = mean(run.statistic("cuts") or 0 for run in runs)
                length = mean([length for run in runs if (length := cut_length(run))] or [0])
                table.append(
                    [set_name, name, *map(str, (len(runs), integral, unbranched)), f"{cuts:.1f}", f"{length:.2f}"]
                )
    return table


def html_table(table: Table) -> str:
    rows = (
        "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row)
        for row, tag in zip(table, ["th"] + ["td"] * (len(table) - 1), strict=True)
    )
    return "<div><table>\n" + "".join(f"<tr>{row}</tr>\n" for row in rows) + "</table></div>"


def html_figure(figure: Figure, caption: str) -> str:
    return f"<figure>{svg_of(figure)}<figcaption>{escape(caption)}</figcaption></figure>\n"


def exhibits(runs: list[Run], sets: dict[str, Solvers]) -> list[Exhibit]:
    plotter = Plotter([*SEPARATORS, *BASELINES, *(run.solver.removesuffix(COUNTING_SUFFIX) for run in runs)])
    first = sets.get(runs[0].set, {})
    counting = {
        name.removesuffix(COUNTING_SUFFIX): own
        for name, own in grouped(runs)[runs[0].set].items()
        if "--count-feasible-nodes" in own[0].command
    }
    cactus_caption = "The total time of each solver's n fastest instances. Samples can differ: see the legend."
    return [
        *(each for baseline in BASELINES if baseline in first for each in against_baseline(plotter, first, baseline)),
        *((plotter.cactus(f"Cactus plot of {name}", solvers), cactus_caption) for name, solvers in sets.items()),
        *initial_sat_call(plotter, first),
        feasible_nodes(plotter, counting),
    ]


def write_report(runs: list[Run], out: Path) -> None:
    """Writes report.html, and each of its figures as a file that is named by its title."""
    sets = grouped(run for run in runs if not run.solver.endswith(COUNTING_SUFFIX))
    shown = exhibits(runs, sets)
    (out / "report.html").write_text(page(runs, sets, shown), encoding="utf-8", errors="backslashreplace")
    for figure, _ in shown:
        name = re.sub(r"\W+", "-", figure.axes[0].get_title().lower())
        (out / f"{name}.svg").write_text(svg_of(figure), encoding="utf-8")


def page(runs: list[Run], sets: dict[str, Solvers], shown: list[Exhibit]) -> str:
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Clause Cuts study</title><style>{STYLE}</style></head><body>
<h1>Clause Cuts study</h1>
<p>The experiments of Engelhardt, Adhikari, Staszek and Martin, “Introducing Clause Cuts” (2025), on
{escape(", ".join(sets))}. Times are CPU seconds. A run that was not solved counts as its cap, so a ratio can be a
bound (&lt; or &gt;) or, with caps on both sides, only an indication (~).</p>
{"".join(f"<p><strong>{escape(line)}</strong></p>" for line in remarks(runs))}
<h2>Solvers</h2>{html_table(summary_table(runs))}
<h2>Against the baselines</h2>{html_table(comparison_table(sets))}
<p>Each row is on the instances that both solvers ran, and its interval from resampling them. The ratio of nodes is a
geometric mean over those that the method solved, and too low where the baseline hit its cap.</p>
<h2>At the root</h2>{html_table(root_table(sets))}
<h2>Figures</h2><p>Scatter plots show {escape(runs[0].set)}. A hollow mark means that a run hit its cap.</p>
<main>{"".join(html_figure(*exhibit) for exhibit in shown)}</main>
<h2>All runs</h2><details><summary>{len(runs)} runs</summary>{html_table(raw_table(runs))}</details>
</body></html>
"""
