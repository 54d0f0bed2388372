"""Maximising, names, hidden variables and wide weights, as Python sees them."""

import itertools
import math
import random
import struct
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


@pytest.mark.parametrize("seed", range(60))
def test_any_doubles_as_weights_and_coefficients_agree_with_fractions(seed: int, tmp_path: Path) -> None:
    draw = random.Random(seed)

    def double() -> float:
        size = (
            struct.unpack("d", struct.pack("q", draw.randrange(0x7FF << 52)))[0]
            if seed % 2
            else -math.log(draw.random())
        )
        return draw.choice((1, 1, -1)) * size

    def literals(count: int) -> list[int]:
        return [draw.choice((1, -1)) * variable for variable in draw.sample(range(1, 7), count)]

    soft = [(literals(draw.randint(1, 2)), double()) for _ in range(12)]
    row = [(double(), literal) for literal in literals(6)]
    bound = draw.choice(row)[0]
    solver = Solver()
    solver.add_linear(row, "<=", bound)
    for clause, weight in soft:
        solver.add_soft(clause, weight)
    costs = sorted(
        sum(Fraction(repr(weight)) for clause, weight in soft if not set(clause) & set(model))
        for model in itertools.product(*((variable, -variable) for variable in range(1, 7)))
        if sum(Fraction(repr(factor)) for factor, literal in row if literal in model) <= Fraction(repr(bound))
    )
    result = solver.solve()
    assert result.cost == result.lower_bound == result.upper_bound == solver.evaluate(result.model) == costs[0]
    assert [each.cost for each in solver.enumerate(4, only_optima=False).solutions] == costs[:4]
    solver.write(tmp_path / "copy.opb.zst")
    assert Solver.from_file(tmp_path / "copy.opb.zst").solve().cost == costs[0]


def test_a_fraction_is_exact_or_refused() -> None:
    solver = Solver()
    solver.add_soft([], Fraction(1, 2**70))
    with pytest.raises(ValueError, match="no exact decimal form"):
        solver.add_soft([], Fraction(2, 3))
    assert solver.solve().cost == Fraction(1, 2**70)


def test_a_model_of_many_variables_takes_a_bit_for_each(tmp_path: Path) -> None:
    result = read(tmp_path, f"min: -1 x{2**25} ;\n+1 x2 >= 1 ;\n").solve()
    assert not isinstance(result.model, list)
    assert (len(result.model), result.model[:3], result.model[-1]) == (2**25, [-1, 2, -3], 2**25)
    assert (2 in result.model, -2 in result.model, next(iter(result.model))) == (True, False, -1)


def test_a_proof_does_not_overwrite_the_input(tmp_path: Path) -> None:
    solver = read(tmp_path, "h 1 0\n")
    for options in (
        {"proof": tmp_path / "problem"},
        {"proof": tmp_path / "proof", "proof_problem": tmp_path / "problem"},
    ):
        with pytest.raises(ValueError, match="would overwrite an input"):
            solver.solve(**options)
    assert (tmp_path / "problem").read_text() == "h 1 0\n"
