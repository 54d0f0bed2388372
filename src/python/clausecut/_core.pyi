from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

version: str

# status, cost, model, lower bound, falsified, statistics, out of memory
_Result: TypeAlias = tuple[int, int | None, bytes, int | None, list[int], dict[str, Any], bool]

class SeparationContext:
    """What a separator sees: the LP point and a SAT oracle on the hard clauses. It lasts for one call."""

    def point(self) -> dict[int, float]:
        """The LP value of each variable."""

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
    def decimals(self) -> int: ...
    def new_variable(self) -> int: ...
    def set_decimals(self, decimals: int, /) -> None: ...
    def declare_variables(self, count: int, /) -> None: ...
    def add_hard(self, clause: Iterable[int], /) -> None: ...
    def add_soft(self, clause: Iterable[int], weight: int, /) -> int: ...
    def set_weight(self, soft: int, weight: int, /) -> None: ...
    def add_linear(self, terms: Iterable[tuple[int, int]], relation: int, bound: int, /) -> None: ...
    def set_start(self, model: Iterable[int], /) -> None: ...
    def interrupt(self) -> None: ...
    def evaluate(self, model: Iterable[int], /) -> int | None: ...
    def solve(self, assumptions: Iterable[int], options: object, hooks: object, /) -> _Result: ...
    def enumerate(
        self,
        assumptions: Iterable[int],
        options: object,
        hooks: object,
        only_optima: bool,
        limit: int,
        distinct_on: Iterable[int],
        visit: Callable[[int, bytes], bool],
        /,
    ) -> tuple[_Result, bool]: ...

def read_file(path: bytes, hard_cnf: bool, /) -> tuple[Native, list[bytes]]: ...
