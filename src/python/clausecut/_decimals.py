"""Exact conversion between decimal weights and the solver's integers, which count units of 10^-decimals."""

import numbers
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

Weight: TypeAlias = int | float | Decimal

_MAX_DECIMALS = 18


def to_units(weight: Weight, decimals: int) -> tuple[int, int]:
    """Return the weight in units, and the decimals that this takes: `decimals` or more.

    A float stands for the decimal that it prints as, so 0.1 is one tenth.
    """
    if isinstance(weight, int | numbers.Integral):
        units = int(weight) * 10**decimals
    elif isinstance(weight, Decimal | numbers.Real):
        if weight and not 1e-18 <= abs(float(weight)) <= 2**63:
            raise OverflowError(f"weight {weight} must be 0 or from 10^-18 to 2^63, ignoring its sign")
        exact = Fraction(str(weight or 0)) * 10**decimals
        while exact.denominator != 1:
            if decimals == _MAX_DECIMALS:
                raise OverflowError(f"weight {weight} has more than {_MAX_DECIMALS} decimal places: round it")
            exact, decimals = exact * 10, decimals + 1
        units = exact.numerator
    else:
        raise TypeError(f"a weight is an int, a float or a Decimal, not {weight!r}")
    if abs(units) >= 2**63:
        scale = f" in units of 10^-{decimals}" if decimals else ""
        raise OverflowError(f"weight {weight} must be below 2^63{scale}, ignoring its sign")
    return units, decimals


def from_units(units: int, decimals: int) -> int | Decimal:
    """Return an int if the problem has no decimals."""
    if decimals == 0:
        return units
    while decimals > 0 and units % 10 == 0:
        units, decimals = units // 10, decimals - 1
    return Decimal(f"{units}e-{decimals}")
