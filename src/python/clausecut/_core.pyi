from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from clausecut._values import Inequality

version: str

_Number: TypeAlias = int | str
_Row: TypeAlias = tuple[list[tuple[_Number, int]], int, _Number]  # terms, relation, bound
_Model: TypeAlias = tuple[int, bytes, list[int]]  # variables, their bits, the integers
# status, cost, model, lower bound, falsified, statistics, out of memory, upper bound, proof error
_Result: TypeAlias = tuple[int, str | None, _Model, str | None, list[int], dict[str, Any], bool, str | None, str]

class SeparationContext:
    """What a separator sees: the problem, the LP and a SAT oracle. It lasts for one call. Costs are minimised."""

    def point(self) -> dict[int, float]:
        """The LP value of each variable."""

    def clauses(self) -> list[list[int]]:
        """The clauses of the search, where each long soft clause has a variable that relaxes it."""

    def rows(self) -> list[Inequality]:
        """Its linear constraints."""

    def costs(self) -> dict[int, float]:
        """What each variable adds to the objective if it is true."""

    def constant(self) -> float:
        """The objective when all variables are false."""

    def bound(self) -> float:
        """The LP's value at the point."""

    def duals(self) -> list[tuple[Inequality, float]]:
        """The clauses, rows and cuts whose dual is not 0, with that dual."""

    def reduced_costs(self) -> dict[int, float]:
        """The cost of each variable, less what those duals pay for it."""

    def incumbent(self) -> list[int] | None:
        """The best solution so far."""

    def depth(self) -> int:
        """0 at the root."""

    def solve(self, assumptions: Iterable[int] = (), conflicts: int | None = None) -> bool | None:
        """Whether a model extends the assumptions; None if the conflicts or the time ran out."""

    def model(self) -> list[int]:
        """After True: the model."""

    def failed_assumptions(self) -> list[int]:
        """After False: assumptions that cannot all hold."""

    def propagate(self, assumptions: Iterable[int]) -> list[int] | None:
        """The literals that unit propagation makes true; None if it meets a conflict."""

    def strengthen(self, implied: Iterable[int]) -> list[int]:
        """A minimal part of an implied clause that is still implied."""

    def learned(self) -> list[list[int]]:
        """The clauses that the oracle has learned."""

    def violated_learned(self) -> list[list[int]]:
        """Those of them that the point violates."""

class Native:
    def variable_count(self) -> int: ...
    def has_decimals(self) -> bool: ...
    def new_variable(self) -> int: ...
    def maximizes(self) -> bool: ...
    def variable_names(self) -> list[bytes]: ...
    def set_maximizes(self, maximizes: bool, /) -> None: ...
    def declare_variables(self, count: int, /) -> None: ...
    def add_hard(self, clause: Iterable[int], /) -> None: ...
    def add_soft(self, clause: Iterable[int], weight: _Number, /) -> int: ...
    def set_weight(self, soft: int, weight: _Number, /) -> None: ...
    def add_linear(self, row: _Row, /) -> None: ...
    def add_linear_if(self, conditions: Iterable[int], row: _Row, /) -> None: ...
    def add_soft_linear(self, row: _Row, weight: _Number, /) -> int: ...
    def add_hard_clauses(self, clauses: object, /) -> None: ...
    def add_soft_clauses(self, clauses: object, weights: list[_Number], one_for_all: bool, /) -> tuple[int, int]: ...
    def problem(self) -> tuple[int, list[list[int]], list[Inequality], list[list[int]], list[str]]: ...
    def sizes(self) -> tuple[int, int, int]: ...
    def write(self, path: bytes, opb: bool, /) -> None: ...
    def new_integer(self, bounds: tuple[_Number | None, _Number | None], /) -> int: ...
    def add_integer_row(self, conditions: Iterable[int], entries: list[tuple[_Number, int]], rest: _Row, /) -> None: ...
    def add_integer_cost(self, column: int, weight: _Number, /) -> int: ...
    def integer_names(self) -> list[tuple[bytes, int]]: ...
    def set_start(self, model: Iterable[int], integers: list[int], /) -> None: ...
    def interrupt(self) -> None: ...
    def evaluate(self, model: Iterable[int], integers: list[int], /) -> str | None: ...
    def solve(self, assumptions: Iterable[int], options: object, hooks: object, /) -> _Result: ...
    def solve_lexicographic(
        self, objectives: list[list[int]], assumptions: Iterable[int], options: object, hooks: object, /
    ) -> tuple[int, list[str], int, list[int], dict[str, Any], bool, _Model]: ...
    def failed_assumptions(self, minimal: bool, options: object, hooks: object, /) -> tuple[list[int], bool]: ...
    def start_enumeration(
        self,
        assumptions: Iterable[int],
        only_optima: bool,
        limit: int,
        distinct_on: tuple[list[int], list[int]],
        options: object,
        hooks: object,
        /,
    ) -> None: ...
    def next_solution(self, options: object, hooks: object, /) -> tuple[int, str, _Model]: ...
    def enumerate(
        self,
        assumptions: Iterable[int],
        options: object,
        hooks: object,
        only_optima: bool,
        limit: int,
        distinct_on: tuple[list[int], list[int]],
        visit: Callable[[str, _Model], bool],
        /,
    ) -> tuple[_Result, bool]: ...

def read_file(path: bytes, hard_cnf: bool, text: str | None, /) -> tuple[Native, list[bytes]]: ...
