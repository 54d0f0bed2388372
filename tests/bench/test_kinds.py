from itertools import product
from pathlib import Path
from random import Random

import pytest

import kinds
from instance import read_instance


def test_a_seed_decides_every_file(tmp_path: Path) -> None:
    def files(folder: str, seed: int) -> list[str | None]:
        kinds.main([str(tmp_path / folder), f"--seed={seed}"])
        return [read_instance(path).opb for path in sorted((tmp_path / folder).iterdir())]

    first = files("first", 1)
    assert len(first) == len(kinds.ORDINARY)
    assert first == files("again", 1)
    assert set(first).isdisjoint(files("other", 2))


def test_a_pattern_picks_kinds(tmp_path: Path) -> None:
    kinds.main([str(tmp_path), "--kind=co*"])
    assert sorted(path.name for path in tmp_path.iterdir()) == ["coins-1.opb", "colouring-1.opb"]
    with pytest.raises(SystemExit):
        kinds.main([str(tmp_path), "--kind=nothing"])


def test_the_hard_kinds_come_only_on_request(tmp_path: Path) -> None:
    kinds.main([str(tmp_path), "--hard", "--kind=budget*"])
    assert [path.name for path in tmp_path.iterdir()] == ["budget-hard-1.opb"]
    assert read_instance(tmp_path / "budget-hard-1.opb").variables == 300


def feasible(model: kinds.Model, path: Path) -> list[bool]:
    """For each assignment, from all false to all true."""
    model.write(path)
    instance = read_instance(path)
    assignments = product(*((-variable, variable) for variable in range(1, instance.variables + 1)))
    return [instance.cost(set(literals)) is not None for literals in assignments]


def test_long_rows_have_a_solution_but_no_uniform_one(tmp_path: Path) -> None:
    kinds.long_rows(model := kinds.Model(), Random(1), rows=20, terms=10, bits=49)
    solutions = feasible(model, tmp_path / "rows.opb")
    assert (any(solutions), solutions[0], solutions[-1]) == (True, False, False)


def test_the_pigeons_do_not_fit(tmp_path: Path) -> None:
    kinds.pigeons(model := kinds.Model(), Random(1), holes=3)
    assert not any(feasible(model, tmp_path / "pigeons.opb"))
