"""The plain values that go into a solver and come out of it."""

import enum
import math
import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias

from clausecut._model import HasModel, Model

Cost: TypeAlias = int | Decimal
Method: TypeAlias = Literal["auto", "core", "lcca", "icca", "milp"]

_FORMAT_1_CUT_SECONDS = 60  # what a pickle of that format holds if its user set none


@dataclass(slots=True, kw_only=True)
class Options:
    """How to search. A solve reads these as it starts."""

    method: Method = "auto"
    time_limit: float | None = None  # seconds on the clock for one call
    threads: int = 1  # 0 takes every core
    seed: int = 0
    max_cuts: int = 150  # the root loop of "lcca" and "icca" ends after this many cuts,
    cut_seconds: float = math.inf  # or after this many seconds, and else after about a minute's work
    tree_cuts: bool = False  # separate at the nodes of the tree too
    check_cuts: bool = False  # prove each Clause Cut with a fresh SAT solver
    count_feasible_nodes: bool = False
    without: Collection[str] = ()  # techniques to leave out
    proof: str | os.PathLike[str] | None = None  # solve() writes a VeriPB proof here, and uses one thread
    proof_problem: str | os.PathLike[str] | None = None  # and here the problem that it is about, as OPB
    gap: float = 0  # solve() ends once (cost - bound) / max(1, abs(cost)) is at most this
    node_limit: int | None = None  # solve() ends after this many nodes, and uses one thread
    trace: str | os.PathLike[str] | None = None  # gets a line of JSON for each call of a separator
    parameters: Mapping[str, float] = field(default_factory=dict)  # constants of the search; the names may change

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        """Read a pickle, which may lack some options or have others."""
        given = state[1]
        if "separators_in_search" in given and given["cut_seconds"] == _FORMAT_1_CUT_SECONDS:
            given = given | {"cut_seconds": math.inf}
        usual = Options()
        for name in Options.__slots__:
            setattr(self, name, given.get(name, getattr(usual, name)))


class Status(enum.Enum):
    """How a solve ended. The values are the exit codes of the command."""

    UNKNOWN = 0
    SATISFIABLE = 10
    UNSATISFIABLE = 20
    OPTIMUM = 30
    UNBOUNDED = 40


@dataclass(frozen=True)
class Inequality:
    """The coefficients of the true literals sum to at least `at_least`. Terms are (coefficient, literal)."""

    terms: Sequence[tuple[int, int]]
    at_least: int


class EngineStatistics(NamedTuple):
    """What one engine or heuristic did."""

    name: str
    work: int
    seconds: float
    solutions: int
    bound_gain: float


class SeparatorStatistics(NamedTuple):
    """What one separator did. The gain is the rise of the LP's value at the root."""

    name: str
    calls: int
    cuts: int
    seconds: float
    bound_gain: float


class CutRound(NamedTuple):
    """One call of one separator, as in a line of the trace."""

    round: int
    separator: str
    bound: float
    cuts: int
    length_before: int
    length_after: int
    sat_calls: int
    known_clauses: int
    lp_seconds: float
    seconds: float
    sat_seconds: float
    scan_seconds: float
    strengthen_seconds: float


class NodeReport(NamedTuple):
    """A node of the tree whose LP was solved."""

    depth: int
    bound: float
    point: dict[int, float]


@dataclass(frozen=True)
class ProblemData:
    """A problem as plain data. Variables past the user's are the solver's own, for products and the like."""

    variable_count: int
    hard: list[list[int]]
    rows: list[Inequality]  # an equation is two of them
    soft: list[list[int]]
    weights: list[Cost]


@dataclass(frozen=True)
class Statistics:
    """What one call did."""

    seconds: float
    initial_sat_seconds: float
    nodes: int
    feasible_nodes: int
    cuts: int
    mean_cut_length: float
    cores: int
    conflicts: int
    lp_iterations: int
    root_lp_bound: float | None
    root_bound: float | None
    integral_root: bool
    engines: tuple[EngineStatistics, ...] = ()
    separators: tuple[SeparatorStatistics, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "engines", tuple(EngineStatistics(*engine) for engine in self.engines))
        object.__setattr__(self, "separators", tuple(SeparatorStatistics(*row) for row in self.separators))


@dataclass(frozen=True)
class Solution(HasModel):
    """An assignment that was checked against the problem as it was given."""

    cost: Cost
    _values: Model = field(repr=False)

    @cached_property
    def model(self) -> list[int]:
        """The true literal of each variable, as in [1, -2, 3]."""
        return self._values.literals()


@dataclass(frozen=True)
class Result(HasModel):
    """The best solution of a solve, and what is known about it. With no solution, `cost` and `model` are None."""

    status: Status
    cost: Cost | None
    lower_bound: Cost | float  # the proven bound, math.inf if there is no solution at all; if maximising, the cost
    falsified: list[int] = field(repr=False)  # soft clauses, by the numbers that add_soft returned
    statistics: Statistics = field(repr=False)
    out_of_memory: bool = field(repr=False)
    _values: Model = field(repr=False)
    upper_bound: Cost | float = field(default=math.inf, repr=False)  # the cost; if maximising, the proven bound
    proof_error: str | None = field(default=None, repr=False)  # why the proof could not be written

    @cached_property
    def model(self) -> list[int] | None:
        """The true literal of each variable, as in [1, -2, 3]."""
        return None if self.cost is None else self._values.literals()


@dataclass(frozen=True)
class LexicographicResult(HasModel):
    """The best solution by several objectives. With no solution, `costs` and `model` are None."""

    status: Status  # OPTIMUM if it is proven best by all of them
    costs: list[Cost] | None  # by objective
    proven: int  # so many of them, from the first on, are proven optimal
    falsified: list[int] = field(repr=False)
    statistics: Statistics = field(repr=False)
    out_of_memory: bool = field(repr=False)
    _values: Model = field(repr=False)

    @cached_property
    def model(self) -> list[int] | None:
        """The true literal of each variable, as in [1, -2, 3]."""
        return None if self.costs is None else self._values.literals()


@dataclass(frozen=True)
class Enumeration:
    """Solutions in order of cost."""

    solutions: list[Solution]
    complete: bool  # whether it is proven that there are no more
    best: Result  # what a solve would have returned
