"""Proofs from Python. The checker is needed for the first test only."""

import os
import shutil
import subprocess
from decimal import Decimal
from pathlib import Path

import pytest

from clausecut import Solver, Status


def cheapest_of_two() -> Solver:
    solver = Solver()
    solver.add_hard([1, 2])
    solver.add_soft([-1], Decimal("0.3"))
    solver.add_soft([-2], 4)
    return solver


@pytest.mark.skipif(not shutil.which("veripb") and "CLAUSECUT_REQUIRE_VERIPB" not in os.environ, reason="no veripb")
def test_the_checker_accepts_the_proof_for_the_problem_written_with_it(tmp_path: Path) -> None:
    problem, proof = tmp_path / "problem.opb", tmp_path / "proof.pbp"
    result = cheapest_of_two().solve([-1], proof=proof, proof_problem=problem)
    assert (result.cost, result.proof_error) == (4, None)
    assert "s VERIFIED BOUNDS 40 <= obj <= 40" in subprocess.check_output(["veripb", problem, proof], text=True)


def test_a_proof_that_cannot_be_written_leaves_the_answer(tmp_path: Path) -> None:
    with pytest.warns(RuntimeWarning, match="cannot write"):
        result = cheapest_of_two().solve(proof=tmp_path / "no" / "proof.pbp")
    assert result.status is Status.OPTIMUM
    assert "No such file" in result.proof_error
