"""Numbers go to the solver, and costs come back, as decimal text."""

import numbers
from decimal import Context, Decimal
from fractions import Fraction
from typing import TypeAlias

Weight: TypeAlias = int | float | Decimal | Fraction

# A fraction with no more decimal places than the solver reads has no more digits than this.
_EXACT = Context(prec=800, traps=[])


def to_native(number: Weight) -> int | str:
    """Return a small int as it is, and else text. A float stands for what it prints as: 0.1 is one tenth."""
    if type(number) is int and abs(number) < 2**63:
        return number
    if isinstance(number, int | numbers.Integral):
        exact = Decimal(int(number))
    elif isinstance(number, numbers.Rational):
        if 10**400 % number.denominator:
            raise ValueError(f"{number} has no exact decimal form: scale all numbers to integers, or pass a float")
        exact = _EXACT.divide(number.numerator, number.denominator)
    elif isinstance(number, Decimal | numbers.Real):
        exact = Decimal(str(number))
    else:
        raise TypeError(f"a weight or a coefficient is an int, a float or a Decimal, not {number!r}")
    if not exact.is_finite():
        raise OverflowError(f"a number must be finite, not {number}")
    return str(exact)
