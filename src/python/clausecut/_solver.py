"""The Solver, which mirrors the C++ one."""

import math
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any, Literal, Protocol, TypeAlias, get_args

from clausecut import _core
from clausecut._decimals import Weight, from_units, to_units
from clausecut._values import Cost, Enumeration, Inequality, Method, Options, Result, Solution, Statistics, Status

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Separator: TypeAlias = Callable[[_core.SeparationContext], Iterable[Iterable[int] | Inequality] | None]
Relation: TypeAlias = Literal[">=", "<=", "=="]  # in the order of the C++ enumeration, as is Method


class Wcnf(Protocol):
    """What is read of a PySAT WCNF object."""

    @property
    def hard(self) -> Sequence[Iterable[int]]: ...
    @property
    def soft(self) -> Sequence[Iterable[int]]: ...
    @property
    def wght(self) -> Sequence[Weight]: ...


def _position(what: str, name: str, names: tuple[str, ...]) -> int:
    if name not in names:
        raise ValueError(f"{what} must be one of {', '.join(names)}; it is {name!r}")
    return names.index(name)


def _native_separator(separate: Separator) -> Callable[[_core.SeparationContext], object]:
    return lambda context: [
        (cut.terms, cut.at_least) if isinstance(cut, Inequality) else ([(1, literal) for literal in cut], 1)
        for cut in separate(context) or ()
    ]


class Solver:
    """An exact, incremental MaxSAT solver. Literals are DIMACS numbers; keyword arguments are those of Options.

    A call that raises leaves the problem as it was. While it solves, other threads may only call `interrupt`.
    """

    __slots__ = (
        "__weakref__",
        "_native",
        "on_cut",
        "on_lower_bound",
        "on_solution",
        "options",
        "separators",
        "should_stop",
    )

    def __init__(self, **options: Any) -> None:
        self.options = Options(**options)
        self.on_solution: Callable[[Solution], object] | None = None
        self.on_lower_bound: Callable[[Cost], object] | None = None
        self.should_stop: Callable[[], object] | None = None
        self.separators: list[Separator] = []
        self.on_cut: Callable[[Inequality, str], object] | None = None
        self._native = _core.Native()

    @classmethod
    def from_file(cls, path: Path, *, hard_cnf: bool = False, **options: Any) -> "Solver":
        """Read WCNF, CNF or OPB, plain or compressed. `hard_cnf` reads the clauses of a `p cnf` file as hard."""
        solver = cls(**options)
        name = os.fsencode(path)
        if b"\0" in name:
            raise ValueError("a path cannot hold a null byte")
        solver._native, messages = _core.read_file(name, hard_cnf)
        for message in messages:
            warnings.warn(os.fsdecode(message), stacklevel=2)
        return solver

    @classmethod
    def from_wcnf(cls, wcnf: Wcnf, **options: Any) -> "Solver":
        """Copy a PySAT WCNF or WCNFPlus object. Soft clauses keep their positions as their numbers."""
        if not all(hasattr(wcnf, name) for name in ("hard", "soft", "wght")):
            raise TypeError(f"expected a path or an object with hard, soft and wght, not {type(wcnf).__name__}")
        solver = cls(**options)
        solver.declare_variables(getattr(wcnf, "nv", 0))
        for clause in wcnf.hard:
            solver.add_hard(clause)
        for clause, weight in zip(wcnf.soft, wcnf.wght, strict=True):
            solver.add_soft(clause, weight)
        for literals, bound, *coefficients in getattr(wcnf, "atms", ()):
            terms = zip(coefficients[0] if coefficients else [1] * len(literals), literals, strict=True)
            solver.add_linear(terms, "<=", bound)
        return solver

    @property
    def variable_count(self) -> int:
        """The largest variable that was declared or used."""
        return self._native.variable_count()

    def new_variable(self) -> int:
        """Declare the variable after the largest, and return it."""
        return self._native.new_variable()

    def declare_variables(self, count: int) -> None:
        """Make `variable_count` at least `count`."""
        self._native.declare_variables(count)

    def add_hard(self, clause: Iterable[int]) -> None:
        """Add a clause that every solution satisfies."""
        self._native.add_hard(clause)

    def add_soft(self, clause: Iterable[int], weight: Weight = 1) -> int:
        """Add a clause that costs `weight` if falsified, and return its number. A negative weight is a reward."""
        with self._units(weight) as units:
            return self._native.add_soft(clause, units)

    def add_objective_term(self, literal: int, coefficient: Weight) -> int:
        """Add `coefficient` to the cost if `literal` holds. This is the soft clause [-literal]."""
        return self.add_soft([-literal], coefficient)

    def set_weight(self, soft: int, weight: Weight) -> None:
        """Replace the weight of the soft clause that has this number."""
        if not 0 <= soft <= sys.maxsize:
            raise IndexError(f"there is no soft clause {soft}")
        with self._units(weight) as units:
            self._native.set_weight(soft, units)

    def add_cardinality(self, literals: Iterable[int], relation: Relation, bound: int) -> None:
        """Bound the number of true literals."""
        self.add_linear([(1, literal) for literal in literals], relation, bound)

    def add_linear(self, terms: Iterable[tuple[int, int]], relation: Relation, bound: int) -> None:
        """Bound the sum of the coefficients of the true literals. Terms are (coefficient, literal)."""
        pairs = [(coefficient, literal) for coefficient, literal in terms]
        self._native.add_linear(pairs, _position("a relation", relation, get_args(Relation)), bound)

    def evaluate(self, model: Iterable[int]) -> Cost | None:
        """Return the cost of an assignment, or None if it is no solution. Variables that it lacks are false."""
        units = self._native.evaluate(model)
        return None if units is None else self._cost(units)

    def set_start(self, model: Iterable[int]) -> None:
        """Start the next solve from this assignment, or from a repair of it. Variables that it lacks are false."""
        self._native.set_start(model)

    def solve(self, assumptions: Iterable[int] = ()) -> Result:
        """Minimise the cost over the solutions in which the assumptions hold. They last for this call."""
        return self._result(self._native.solve(assumptions, self._options(), self._hooks()))

    def enumerate(
        self,
        limit: int | None = None,
        *,
        only_optima: bool = True,
        distinct_on: Iterable[int] = (),
        assumptions: Iterable[int] = (),
        visit: Callable[[Solution], object] | None = None,
    ) -> Enumeration:
        """List the optima, or with `only_optima=False` all solutions from the best on, up to `limit` of them.

        Solutions that agree on the variables `distinct_on` count as one. If there is a `visit`, it gets each solution
        as it is proven, in place of the list, and ends the enumeration by returning False.
        """
        if limit is not None and limit < 0:
            raise ValueError("limit must be 0 or more")
        solutions: list[Solution] = []

        def take(units: int, values: bytes) -> bool:
            return (visit or solutions.append)(Solution(self._cost(units), values)) is not False

        most = sys.maxsize if limit is None else min(limit, sys.maxsize)
        best, complete = self._native.enumerate(
            assumptions, self._options(), self._hooks(), only_optima, most, distinct_on, take
        )
        return Enumeration(solutions, complete, self._result(best))

    def interrupt(self) -> None:
        """Stop the solve that is running, or else the next one. Safe from any thread."""
        self._native.interrupt()

    @contextmanager
    def _units(self, weight: Weight) -> Iterator[int]:
        """Give the weight in the solver's unit, which gets finer if need be, unless the change then fails."""
        before = self._native.decimals()
        units, decimals = to_units(weight, before)
        if decimals > before:
            self._native.set_decimals(decimals)
        try:
            yield units
        except BaseException:
            if decimals > before:
                self._native.set_decimals(before)
            raise

    def _cost(self, units: int) -> Cost:
        return from_units(units, self._native.decimals())

    def _options(self) -> SimpleNamespace:
        options = SimpleNamespace(**{name: getattr(self.options, name) for name in Options.__slots__})
        options.method = _position("method", options.method, get_args(Method))
        options.time_limit = math.inf if options.time_limit is None else options.time_limit
        options.without = {options.without} if isinstance(options.without, str) else set(options.without)
        return options

    def _hooks(self) -> SimpleNamespace:
        on_solution, on_lower_bound, on_cut = self.on_solution, self.on_lower_bound, self.on_cut
        hooks = SimpleNamespace(should_stop=self.should_stop, on_solution=None, on_lower_bound=None, on_cut=None)
        if on_solution is not None:
            hooks.on_solution = lambda units, values: on_solution(Solution(self._cost(units), values))
        if on_lower_bound is not None:
            hooks.on_lower_bound = lambda units: on_lower_bound(self._cost(units))
        if on_cut is not None:
            hooks.on_cut = lambda terms, at_least, name: on_cut(Inequality(terms, at_least), name)
        hooks.separators = [
            (getattr(each, "__name__", type(each).__name__), _native_separator(each)) for each in self.separators
        ]
        return hooks

    def _result(self, native: "_core._Result") -> Result:
        code, units, values, bound, falsified, statistics, out_of_memory = native
        status = Status(code)
        no_bound = math.inf if status is Status.UNSATISFIABLE else -math.inf
        return Result(
            status,
            None if units is None else self._cost(units),
            no_bound if bound is None else self._cost(bound),
            falsified,
            Statistics(**statistics),
            out_of_memory,
            values,
        )


def solve(problem: Path | Wcnf, *, hard_cnf: bool = False, **options: Any) -> Result:
    """Solve a file or a PySAT WCNF object. Further keyword arguments are those of Options."""
    if isinstance(problem, str | bytes | os.PathLike):
        return Solver.from_file(problem, hard_cnf=hard_cnf, **options).solve()
    return Solver.from_wcnf(problem, **options).solve()
