"""Well-formed MPS files that minimise, read without the solver under test, to check its answers independently."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction

# The other solvers compute in doubles, and MIPLIB's own values hold to this.
TOLERANCE = 1e-6


@dataclass
class Span:
    least: Fraction | float = -math.inf
    most: Fraction | float = math.inf

    def has(self, value: Fraction) -> bool:
        return self.least - TOLERANCE <= value <= self.most + TOLERANCE


@dataclass
class Program:
    text: str
    objective: str = ""
    constant: Fraction = Fraction(0)
    rows: dict[str, Span] = field(default_factory=dict)
    bounds: dict[str, Span] = field(default_factory=dict)
    entries: dict[str, list[tuple[str, Fraction]]] = field(default_factory=dict)
    integers: set[str] = field(default_factory=set)

    def cost(self, values: dict[str, Fraction]) -> float | None:
        """None if a column, a bound or a row is violated."""
        sums: dict[str, Fraction] = defaultdict(Fraction)
        for name, entries in self.entries.items():
            value = values.get(name)
            usual = Span(0, 1 if name in self.integers else math.inf)
            if value is None or not self.bounds.get(name, usual).has(value):
                return None
            if name in self.integers and value.denominator > 1:
                return None
            for row, coefficient in entries if value else ():
                sums[row] += coefficient * value
        feasible = all(span.has(sums[row]) for row, span in self.rows.items())
        return float(sums[self.objective] + self.constant) if feasible else None


def set_side(program: Program, row: str, value: Fraction, is_range: bool) -> None:
    span = program.rows[row]
    if row == program.objective:
        program.constant = -value
    elif not is_range:
        span.least, span.most = span.least + value, span.most + value
    elif span.least == -math.inf or (span.least == span.most and value < 0):
        span.least = span.most - abs(value)
    else:
        span.most = span.least + abs(value)


def set_bound(program: Program, kind: str, words: list[str]) -> None:
    valued = kind in ("UP", "UI", "LO", "LI", "FX")
    name = words[-2] if valued or words[-1] not in program.entries else words[-1]
    span = program.bounds.setdefault(name, Span(0))
    value = Fraction(words[-1]) if valued else Fraction(0)
    if kind in ("LO", "LI", "FX", "MI", "FR"):
        span.least = value if valued else -math.inf
    if kind in ("UP", "UI", "FX", "BV"):
        span.most = value if valued else 1
    if kind in ("BV", "UI", "LI"):
        program.integers.add(name)


def parse_mps(text: str) -> Program:
    program, section, marked = Program(text), "", False
    for line in text.partition("\nENDATA")[0].splitlines():
        if line.startswith("*") or not (words := line.split()):
            continue
        if not line[0].isspace():
            section = words[0]
            if section not in ("NAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS"):
                raise ValueError(f"the section {section} is not read here")
        elif section == "ROWS":
            kind, row = words
            program.rows[row] = Span(0 if kind in "GE" else -math.inf, 0 if kind in "LE" else math.inf)
            program.objective = program.objective or (row if kind == "N" else "")
        elif section == "BOUNDS":
            set_bound(program, words[0], words[1:])
        elif "'MARKER'" in words:
            marked = words[-1] == "'INTORG'"
        else:
            pairs = [(words[at], Fraction(words[at + 1])) for at in range(len(words) % 2, len(words), 2)]
            if section == "COLUMNS":
                program.entries.setdefault(words[0], []).extend(pairs)
                program.integers.update(words[:1] if marked else ())
            for row, value in pairs if section != "COLUMNS" else ():
                set_side(program, row, value, section == "RANGES")
    return program
