"""The kinds of plot that the benchmarks draw."""

import io
from dataclasses import dataclass
from itertools import accumulate

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from results import Run

# Names come from the user's files: a dollar sign in one is no formula, and in an SVG they stay text.
matplotlib.rcParams.update({"text.parse_math": False, "svg.fonttype": "none", "font.size": 10})

# Okabe and Ito's colours, which readers with any colour vision can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000", "#56b4e9", "#888888")
MARKERS = "os^vDPX"


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    # A run that hit its cap gives only a bound, which is drawn hollow.
    exact: bool = True


@dataclass(frozen=True)
class Axis:
    label: str
    logarithmic: bool = True


def printable(name: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in name)


class Plotter:
    """Gives each solver one colour and marker in all plots."""

    def __init__(self, solvers: list[str]) -> None:
        self._solvers = list(dict.fromkeys(solvers))

    def _look(self, solver: str) -> tuple[str, str]:
        position = self._solvers.index(solver)
        return COLOURS[position % len(COLOURS)], MARKERS[position % len(MARKERS)]

    def cactus(self, title: str, solvers: dict[str, list[Run]]) -> Figure:
        """The total time of each solver's n fastest instances."""
        figure, axes = new_plot(title)
        for solver, runs in solvers.items():
            totals = list(accumulate(sorted(run.seconds for run in runs if run.solved)))
            colour, marker = self._look(solver)
            label = f"{printable(solver)} ({len(totals)} of {len(runs)})"
            axes.plot(range(1, len(totals) + 1), totals, color=colour, marker=marker, ms=3.5, lw=1.2, label=label)
        axes.set_xlim(0, max(map(len, solvers.values())) + 1)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        finish(axes, Axis("instances solved", False), Axis("cumulative CPU seconds"))
        return figure

    def steps(self, title: str, x: Axis, y: Axis, series: dict[str, list[Point]]) -> Figure:
        """Each value holds until the next."""
        figure, axes = new_plot(title)
        for name, points in series.items():
            xs, ys = [point.x for point in points], [point.y for point in points]
            axes.plot(xs, ys, drawstyle="steps-post", color=self._look(name)[0], label=name)
        finish(axes, x, y)
        return figure

    def scatter(self, title: str, x: Axis, y: Axis, series: dict[str, list[Point]], diagonal: str = "") -> Figure:
        """`diagonal` labels the line x = y, if it is wanted."""
        figure, axes = new_plot(title)
        for solver, points in series.items():
            colour, marker = self._look(solver)
            for exact, face, label in ((True, colour, solver), (False, "none", f"{solver}, capped")):
                if chosen := [point for point in points if point.exact == exact]:
                    xs, ys = [point.x for point in chosen], [point.y for point in chosen]
                    axes.plot(xs, ys, marker, color=colour, mfc=face, ms=5, alpha=0.75, label=printable(label))
        values = [value for points in series.values() for point in points for value in (point.x, point.y)]
        if diagonal and values:
            ends = [min(values) / 1.3, max(values) * 1.3]
            axes.plot(ends, ends, "--", color="#555555", lw=1, label=diagonal)
        finish(axes, x, y)
        return figure


def svg_of(figure: Figure) -> str:
    file = io.StringIO()
    figure.savefig(file, format="svg", metadata={"Creator": None, "Date": None, "Format": None, "Type": None})
    text = file.getvalue()
    return text[text.index("<svg") :]


def new_plot(title: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(6.4, 4.6), layout="constrained")
    axes = figure.add_subplot()
    axes.set_title(printable(title))
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def finish(axes: Axes, x: Axis, y: Axis) -> None:
    axes.set(xlabel=x.label, ylabel=y.label)
    if not any(len(line.get_xydata()) for line in axes.lines):  # type: ignore[arg-type]
        axes.text(0.5, 0.5, "no data", ha="center", transform=axes.transAxes)
        return
    for wanted, axis, set_scale in ((x, axes.xaxis, axes.set_xscale), (y, axes.yaxis, axes.set_yscale)):
        if wanted.logarithmic:
            set_scale("log")
            low, high = axis.get_view_interval()
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())
    labels = [str(line.get_label()) for line in axes.lines]
    axes.legend(list(axes.lines), labels, loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=3, frameon=False)
