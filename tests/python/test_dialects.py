"""Maximising, names, hidden variables and rounded weights, as Python sees them."""

import math
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

from clausecut import Solver, Status

pytestmark = pytest.mark.filterwarnings("error")


def read(folder: Path, text: str) -> Solver:
    (folder / "problem").write_text(text)
    return Solver.from_file(folder / "problem")


def test_a_maximum_comes_in_the_users_sense(tmp_path: Path) -> None:
    solver = read(tmp_path, "max: 4 a 5 b 7 c;\n3 a 4 b 5 c <= 8;\n")
    values: list[object] = []
    bounds: list[object] = []
    solver.on_solution = lambda solution: values.append(solution.cost)
    solver.on_upper_bound = bounds.append
    result = solver.solve()
    assert solver.maximizes
    assert (result.cost, result.lower_bound, result.upper_bound, values[-1], bounds[-1]) == (11,) * 5
    assert dict(zip(solver.variable_names, result.model or [], strict=True)) == {"a": 1, "b": -2, "c": 3}
    assert [each.cost for each in solver.enumerate(3, only_optima=False).solutions] == [11, 9, 7]
    solver.set_weight(1, 7.5)
    assert solver.solve().cost == solver.evaluate([1, 2]) == Decimal("11.5")
    refuted = solver.solve([2, 3])
    assert (refuted.status, refuted.cost, refuted.upper_bound) == (Status.UNSATISFIABLE, None, -math.inf)


def test_new_variables_follow_those_of_the_file(tmp_path: Path) -> None:
    solver = read(tmp_path, "min: 1 x1 1 x2 3 x3;\n1 x1 x2 1 x3 >= 1;\n")
    assert (solver.solve().model, solver.new_variable()) == ([1, 2, -3], 4)
    solver.add_soft([-4], 5)
    assert (solver.solve().model, solver.evaluate([1, 2, 4])) == ([1, 2, -3, -4], 7)


def test_floats_that_do_not_fit_are_rounded_with_one_warning() -> None:
    draw = random.Random(1)
    weights = [-math.log(draw.random()) for _ in range(100)]
    solver = Solver()
    for weight in weights:
        solver.add_soft([], weight)
    with pytest.warns(UserWarning, match="multiples of 1e-17 ") as caught:
        cost = solver.solve().cost
    assert cost is not None
    error = abs(Fraction(cost) - sum(Fraction(str(weight)) for weight in weights))
    assert 0 < error <= Fraction(str(caught[0].message).split()[-1]) < Fraction("1e-16")
    assert solver.solve().cost == cost


@pytest.mark.parametrize(
    ("weight", "cost"),
    [(1e-30, "0"), (Fraction(2, 3), "0.666666666666666667"), (Decimal(1 / 3), "0.333333333333333315")],
)
def test_digits_past_the_finest_unit_are_rounded(weight: float, cost: str) -> None:
    solver = Solver()
    solver.add_soft([], weight)
    with pytest.warns(UserWarning, match="multiples of 1e-18 "):
        assert solver.solve().cost == Decimal(cost)


def test_a_file_warns_of_its_rounding_once(tmp_path: Path) -> None:
    with pytest.warns(UserWarning, match="problem:2: warning: weights are rounded"):
        solver = read(tmp_path, "1000 1 0\n0.30000000000000004 0\n")
    assert solver.solve().cost == Decimal("0.3")
