"""The values of a solution's variables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, cast, overload

# A list takes 40 bytes for each literal, and a file of two lines can have 2^28 variables.
_LONGEST_LIST = 2**24
_NO_SOLUTION = {
    "UNSATISFIABLE": "the problem is unsatisfiable",
    "UNBOUNDED": "the problem is unbounded",
    "UNKNOWN": "the solve stopped before it found one",
}


@dataclass(frozen=True)
class Integer:
    """An integer variable of a Solver. They count from 0, apart from the Boolean variables."""

    index: int
    name: str = ""  # of a file's column
    decimals: int = 0  # its value counts units of 10^-decimals, which is 0 but for some continuous columns


@dataclass(frozen=True)
class Model(Sequence[int]):
    """The true literal of each variable, in one bit."""

    size: int
    bits: bytes
    integers: Sequence[int] = ()

    def __len__(self) -> int:
        return self.size

    @overload
    def __getitem__(self, at: int) -> int: ...
    @overload
    def __getitem__(self, at: slice) -> list[int]: ...
    def __getitem__(self, at: int | slice) -> int | list[int]:
        positions = range(self.size)[at]
        if isinstance(positions, range):
            return [self[position] for position in positions]
        return positions + 1 if self.bits[positions >> 3] >> (positions & 7) & 1 else -positions - 1

    def __iter__(self) -> Iterator[int]:
        for start in range(0, self.size, 2**16):
            count = min(2**16, self.size - start)
            digits = format(int.from_bytes(self.bits[start // 8 : start // 8 + 2**13], "little"), f"0{count}b")
            yield from [at if digit == "1" else -at for at, digit in enumerate(reversed(digits), start + 1)]

    def __contains__(self, literal: object) -> bool:
        return isinstance(literal, int) and 1 <= abs(literal) <= self.size and self.holds(literal)

    def __repr__(self) -> str:
        return f"<the true literals of {self.size} variables>"

    def holds(self, literal: int) -> bool:
        """Say whether the literal is true."""
        if not 1 <= abs(literal) <= self.size:
            raise IndexError(f"the model has no variable {abs(literal)}")
        return bool(self[abs(literal) - 1] == literal)

    def literals(self) -> list[int]:
        """Return a list or, where that would be huge, this sequence."""
        return list(self) if self.size <= _LONGEST_LIST else cast(list[int], self)


class HasModel:
    """For a dataclass with the field `_values`. Pickles of format 1 have a byte for each variable there."""

    _values: Model

    @overload
    def value(self, literal: int) -> bool: ...
    @overload
    def value(self, literal: Integer) -> int: ...
    def value(self, literal: int | Integer) -> int:
        """Say whether a literal holds, or return the value of an Integer."""
        if cause := _NO_SOLUTION.get(getattr(getattr(self, "status", None), "name", "")):
            raise IndexError(f"there is no solution, so no literal has a value: {cause}")
        return self._values.integers[literal.index] if isinstance(literal, Integer) else self._values.holds(literal)

    def __setstate__(self, state: dict[str, Any]) -> None:
        values = state["_values"]
        if isinstance(values, bytes):
            number = int(b"0" + values[::-1].translate(bytes.maketrans(b"\0\1", b"01")), 2)
            values = Model(len(values), number.to_bytes((len(values) + 7) // 8, "little"))
        self.__dict__.update(state, _values=values)
