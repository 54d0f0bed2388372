"""An integer program from a modelling library. It goes to the solver as MPS, and so is read as a file would be."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from clausecut._decimals import to_native
from clausecut._solver import Solver
from clausecut._values import Result


class Column(NamedTuple):
    """Its name has no blank. Entries are (the position of a row, coefficient)."""

    name: str
    lower: float
    upper: float
    is_integer: bool
    cost: float
    entries: Iterable[tuple[int, float]]


class Program(NamedTuple):
    """Each row is the least and the most that its sum may be."""

    columns: Sequence[Column]
    rows: Sequence[tuple[float, float]]
    constant: float = 0
    maximizes: bool = False

    def solver(self, **options: Any) -> Solver:
        """Raise ValueError for a column that is truly continuous."""
        try:
            return Solver._from_text("\n".join(self._lines()), **options)
        except ValueError as error:
            raise ValueError(str(error).partition(": ")[2]) from None  # without the line, which the user cannot see

    def _lines(self) -> Iterator[str]:
        # A range is two rows, as its width would be rounded.
        sides = [_sides(f"r{position}", *row) for position, row in enumerate(self.rows)]
        yield from ("OBJSENSE", " MAX" if self.maximizes else " MIN", "ROWS", " N cost")
        yield from (f" {kind} {name}" for row in sides for kind, name, _ in row)
        yield "COLUMNS"
        for column in self.columns:
            yield " marker 'MARKER' " + ("'INTORG'" if column.is_integer else "'INTEND'")
            yield f" {column.name} cost {to_native(column.cost)}"
            for row, coefficient in column.entries:
                yield from (f" {column.name} {name} {to_native(coefficient)}" for _, name, _ in sides[row])
        yield from ("RHS", f" rhs cost {to_native(-self.constant)}")
        yield from (f" rhs {name} {_limit(bound)}" for row in sides for _, name, bound in row)
        yield "BOUNDS"
        for column in self.columns:
            yield f" LO bound {column.name} {_limit(column.lower)}\n UP bound {column.name} {_limit(column.upper)}"
        yield "ENDATA"


def _sides(name: str, lower: float, upper: float) -> list[tuple[str, str, float]]:
    if lower == upper:
        return [("E", name, lower)]
    return [
        side
        for side in (("G", name, lower), ("L", name + "u", upper))
        if side[2] != (-math.inf if side[0] == "G" else math.inf)
    ]


def _limit(bound: float) -> int | str:
    return str(float(bound)) if math.isinf(bound) else to_native(bound)


def values_of(solver: Solver, result: Result) -> list[float]:
    """Return the value of each column."""
    return [result.value(integer) / 10**integer.decimals for integer in solver.integers]
