"""Stands in for `pysat.examples.rc2`: change that import, and keep the script. It does not need PySAT itself."""

import time
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from types import SimpleNamespace
from typing import Any, NamedTuple

from clausecut._decimals import Weight
from clausecut._solver import Solver, Wcnf
from clausecut._values import Cost, Status

__all__ = ["RC2", "RC2Stratified"]


class _VariableMap(NamedTuple):
    e2i: dict[int, int]  # from the user's variables to the solver's
    i2e: dict[int, int]


class RC2:
    """A MaxSAT solver with the calls of PySAT's RC2. The options that tune RC2's search are accepted and ignored."""

    def __init__(
        self,
        formula: Wcnf,
        solver: str = "g3",
        adapt: bool = False,
        exhaust: bool = False,
        incr: bool = False,
        minz: bool = False,
        process: int = 0,
        trim: int = 0,
        verbose: int = 0,
    ) -> None:
        self.verbose = verbose
        self.cost: Cost | float = 0
        self.model: list[int] | None = None
        self.interrupted = False
        self._solver: Solver | None = Solver.from_wcnf(formula)
        stop = self._stop = SimpleNamespace(wanted=False)  # apart from self, so that the solver is in no cycle
        self._solver.should_stop = lambda: stop.wanted
        self._seconds = 0.0
        self._float_cost = any(isinstance(weight, float) for weight in formula.wght)
        # As in RC2, a model has the formula's variables and those of later clauses, but none that lies between them.
        self._variables = {variable: variable for variable in range(1, self._solver.variable_count + 1)}
        self.vmap = _VariableMap(self._variables, dict(self._variables))
        self._free = list(self._variables)  # those that may occur nowhere
        self._soft = [list(clause) for clause in formula.soft]
        self._selectors: dict[int, int] = {}  # by position in _soft: a literal that holds just if the clause does
        # An enumeration needs no blocking clauses while it lasts, so they wait here until something else is asked.
        self._listing: Iterator[Any] | None = None
        self._listed: list[list[int]] = []

    def __enter__(self) -> "RC2":
        return self

    def __exit__(self, *exception: object) -> None:
        self.delete()

    def delete(self) -> None:
        """Free the solver. `cost` and `model` stay."""
        self._solver = self._listing = None

    def add_clause(self, clause: Sequence[Any], weight: Weight | None = None) -> None:
        """Add a hard clause, or with a weight a soft one. `[literals, k]` or `[literals, k, weights]` is at most k."""
        solver = self._settled()
        clause = list(clause)
        if clause and isinstance(clause[0], Iterable):
            if weight is not None or len(clause) not in (2, 3):
                raise ValueError(
                    "an at-most constraint is hard, and is [literals, bound] or [literals, bound, weights]"
                )
            literals = self._own(clause[0])
            coefficients = clause[2] if len(clause) == 3 and len(clause[2]) > 0 else [1] * len(literals)
            solver.add_linear(zip(coefficients, literals, strict=True), "<=", clause[1])
        elif weight is None:
            solver.add_hard(self._own(clause))
        else:
            literals = self._own(clause)
            solver.add_soft(literals, weight)
            self._float_cost |= isinstance(weight, float)
            self._soft.append(literals)

    def compute(self, expect_interrupt: bool = False) -> list[int] | None:
        """Return an optimal model and set `cost`. None if there is no model, or after `interrupt`."""
        solver = self._settled()
        if not self._begin(expect_interrupt):
            return None
        result = solver.solve(verbose=self.verbose > 1)
        self._seconds += result.statistics.seconds
        if result.status is Status.OPTIMUM and result.cost is not None and result.model is not None:
            return self._take(result.cost, result.model)
        if result.out_of_memory:
            raise MemoryError
        self.interrupted = result.status is not Status.UNSATISFIABLE
        self._stop.wanted = False
        return None

    def enumerate(self, block: int = 0, expect_interrupt: bool = False) -> Iterator[list[int]]:
        """Yield models in order of cost. Each is then ruled out for good, and with it what `block` says.

        0: nothing more. 1: all that satisfy the soft clauses that it does. -1: all that falsify those that it does.
        """
        search = self.compute if block in (1, -1) else self._next_model
        while (model := search(expect_interrupt)) is not None:
            if block in (1, -1):
                self._block_subset(set(self._own(model)), satisfied=block == 1)
            yield model

    def interrupt(self) -> None:
        """Make the search that is running give None, or else the next one if it expects that. Safe from any thread."""
        self._stop.wanted = True

    def clear_interrupt(self) -> None:
        """Take back an interruption that has met no search."""
        self._stop.wanted = False

    def oracle_time(self) -> float:
        """Return the seconds spent in searches."""
        return self._seconds

    def _live(self) -> Solver:
        if self._solver is None:
            raise RuntimeError("the solver has been deleted")
        return self._solver

    def _settled(self) -> Solver:
        """Return the solver, with all that was listed ruled out."""
        solver = self._live()
        solver.add_hard_clauses([-literal for literal in model] for model in self._listed)
        self._listing, self._listed = None, []
        return solver

    def _begin(self, expect_interrupt: bool) -> bool:
        """Say whether a search may start. Unless it expects an interruption, it drops one that came too late."""
        self.interrupted = self._stop.wanted and expect_interrupt
        self._stop.wanted = False
        return not self.interrupted

    def _own(self, literals: Iterable[int]) -> list[int]:
        """Return the solver's literals for the user's."""
        literals = list(literals)
        for literal in literals:
            if isinstance(literal, bool) or not hasattr(literal, "__index__"):
                raise TypeError(f"a literal is a variable's number or its negation, not {literal!r}")
            if literal == 0:
                raise ValueError("0 is no literal: variables count from 1, and a clause has no closing 0")
        for variable in map(abs, literals):
            if variable not in self._variables:
                self._variables[int(variable)] = self._live().new_variable()
                self.vmap.i2e[self._variables[variable]] = int(variable)
                self._free.append(self._variables[variable])
        return [self._variables[literal] if literal > 0 else -self._variables[-literal] for literal in literals]

    def _take(self, cost: Cost, model: list[int]) -> list[int]:
        self.cost = float(cost) if self._float_cost and isinstance(cost, Decimal) else cost
        self.model = [user if model[own - 1] > 0 else -user for user, own in sorted(self._variables.items())]
        return self.model

    def _next_model(self, expect_interrupt: bool) -> list[int] | None:
        if self._listing is None:
            solver = self._settled()
            if self._free:  # A variable tells models apart only if it occurs.
                solver.add_hard([-self._free[0], *self._free])
                self._free = []
            self._listing = solver.solutions(only_optima=False)
        if not self._begin(expect_interrupt):
            return None
        # The listing is not used again if anything is raised.
        listing, self._listing, started = self._listing, None, time.perf_counter()
        try:
            solution = next(listing, None)
        except TimeoutError:
            self.interrupted, self._stop.wanted = True, False
            return None
        finally:
            self._seconds += time.perf_counter() - started
        if solution is None:
            return None
        self._listing = listing
        self._listed.append(solution.model)
        return self._take(solution.cost, solution.model)

    def _block_subset(self, model: set[int], satisfied: bool) -> None:
        chosen = [number for number, clause in enumerate(self._soft) if model.isdisjoint(clause) != satisfied]
        if satisfied:
            self._live().add_hard([-self._selector(number) for number in chosen])
        else:
            self._live().add_hard([literal for number in chosen for literal in self._soft[number]])

    def _selector(self, number: int) -> int:
        clause = self._soft[number]
        if len(clause) == 1:
            return clause[0]
        if number not in self._selectors:
            selector = self._selectors[number] = self._live().new_variable()
            self._live().add_hard_clauses([[-selector, *clause], *([selector, -literal] for literal in clause)])
        return self._selectors[number]


class RC2Stratified(RC2):
    """The same solver, with the further options of PySAT's class of this name."""

    def __init__(
        self,
        formula: Wcnf,
        solver: str = "g3",
        adapt: bool = False,
        blo: str = "div",
        exhaust: bool = False,
        incr: bool = False,
        minz: bool = False,
        nohard: bool = False,
        process: int = 0,
        trim: int = 0,
        verbose: int = 0,
    ) -> None:
        super().__init__(formula, verbose=verbose)
