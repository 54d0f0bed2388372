"""Weights go to the solver as decimal text. Costs come back as integers, which count units of 10^-decimals."""

import numbers
from decimal import Context, Decimal
from typing import TypeAlias

Weight: TypeAlias = int | float | Decimal

# The significant digits that the solver reads: twice as many as it can keep.
_READABLE = Context(prec=36, traps=[])


def to_text(weight: Weight) -> str:
    """Return the weight in decimal notation. A float stands for the decimal that it prints as, so 0.1 is one tenth."""
    if type(weight) is int and abs(weight) < 2**63:
        return str(weight)
    if isinstance(weight, int | numbers.Integral):
        number = Decimal(int(weight))
    elif isinstance(weight, numbers.Rational):
        number = _READABLE.divide(weight.numerator, weight.denominator)
    elif isinstance(weight, Decimal | numbers.Real):
        number = _READABLE.create_decimal(str(weight))
    else:
        raise TypeError(f"a weight is an int, a float or a Decimal, not {weight!r}")
    if not number.is_finite() or number.copy_abs() >= 2**63:
        raise OverflowError(f"weight {number:.19g} must be below 2^63, ignoring its sign")
    return str(number)


def from_units(units: int, decimals: int) -> int | Decimal:
    """Return an int if the problem has no decimals."""
    if decimals == 0:
        return units
    while decimals > 0 and units % 10 == 0:
        units, decimals = units // 10, decimals - 1
    return Decimal(f"{units}e-{decimals}")
