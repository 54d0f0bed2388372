"""clausecut.pysat against PySAT's own RC2, on seeded sequences of calls."""

import inspect
import itertools
import random
import threading
from typing import Any

import pytest
from pysat.examples import hitman, rc2
from pysat.formula import WCNF, WCNFPlus

from clausecut import pysat as ours


def clause(draw: random.Random, variables: int, most: int = 3) -> list[int]:
    return [draw.choice((1, -1)) * each for each in draw.sample(range(1, variables + 1), draw.randint(1, most))]


def formula(draw: random.Random, variables: int, tie_free: bool) -> Any:
    """With powers of two for weights, no two sets of soft clauses cost the same."""
    wcnf = WCNF()
    wcnf.append([variables, -1])
    wcnf.extend(clause(draw, variables) for _ in range(draw.randrange(variables)))
    for power in draw.sample(range(8), draw.randint(1, 8)):
        wcnf.append(clause(draw, variables), weight=2**power if tie_free else draw.randint(1, 5))
    return wcnf


def cost_of(wcnf: Any, model: list[int]) -> int:
    assert all(set(each) & set(model) for each in wcnf.hard)
    return sum(weight for each, weight in zip(wcnf.soft, wcnf.wght, strict=True) if not set(each) & set(model))


@pytest.mark.parametrize("name", ["RC2", "RC2Stratified"])
def test_takes_the_same_arguments(name: str) -> None:
    for method in ("__init__", "add_clause", "compute", "enumerate", "interrupt", "clear_interrupt", "delete"):
        signatures = [inspect.signature(getattr(getattr(module, name), method)) for module in (ours, rc2)]
        mine, theirs = ([(each.name, each.default) for each in each.parameters.values()] for each in signatures)
        assert mine == theirs


@pytest.mark.parametrize("seed", range(60))
def test_sequences_of_calls_agree(seed: int) -> None:
    draw = random.Random(seed)
    wcnf = formula(draw, 5, tie_free=False)
    with ours.RC2(wcnf) as mine, rc2.RC2(wcnf.copy()) as theirs:
        listing = mine.enumerate()
        for _ in range(30):
            if (action := draw.randrange(6)) < 2:
                added, weight = clause(draw, draw.choice((5, 5, 5, 9))), draw.choice((None, 1, 2, 7))
                for solver in (mine, theirs):
                    solver.add_clause(added, weight)
                wcnf.append(added, weight)
                continue
            model, expected = mine.compute() if action == 2 else next(listing, None), theirs.compute()
            if expected is None:
                assert model is None
                return
            assert model is not None
            assert (mine.model, mine.cost, cost_of(wcnf, model)) == (model, theirs.cost, theirs.cost)
            assert list(map(abs, model)) == list(map(abs, expected))
            if action > 2:  # Ties may fall either way, so RC2 is told which model to rule out.
                theirs.add_clause([-literal for literal in model])
                wcnf.append([-literal for literal in model])


@pytest.mark.parametrize("name", ["RC2", "RC2Stratified"])
@pytest.mark.parametrize("block", [0, 1, -1])
def test_each_blocking_mode_lists_the_same(name: str, block: int) -> None:
    for seed in range(25):
        wcnf = formula(random.Random(seed), 5, tie_free=True)
        lists = []
        # PySAT's stratified class hardens clauses, which loses models, unless it is told not to.
        for module in (ours, rc2):
            with getattr(module, name)(wcnf.copy(), **({"nohard": True} if name != "RC2" else {})) as solver:
                lists.append([(solver.cost, model) for model in solver.enumerate(block=block)])
                assert solver.compute() is None
        assert [cost for cost, _ in lists[0]] == [cost for cost, _ in lists[1]]
        assert all(cost == cost_of(wcnf, model) for cost, model in lists[0])
        assert block != 0 or sorted(lists[0]) == sorted(lists[1])


def test_at_most_constraints_and_float_weights() -> None:
    wcnf = WCNFPlus()
    wcnf.append([[1, 2, 3, 4], 2], is_atmost=True)
    for variable in range(1, 5):
        wcnf.append([variable], weight=variable + 0.5)
    answers = []
    for module in (ours, rc2):
        with module.RC2(wcnf.copy(), solver="mc") as solver:
            solver.add_clause([[3, 4], 1])
            answers.append((solver.compute(), solver.cost, type(solver.cost)))
    assert answers[0] == answers[1] == ([-1, 2, -3, 4], 5.0, float)


def test_an_interruption_gives_none_and_leaves_the_solver_usable() -> None:
    draw, wcnf = random.Random(1), WCNF()
    for _ in range(6000):
        wcnf.append([draw.choice((1, -1)) * each for each in draw.sample(range(1, 601), 3)], weight=1)
    with ours.RC2(wcnf) as solver:
        for search in (lambda: solver.compute(expect_interrupt=True), lambda: next(solver.enumerate(), None)):
            threading.Timer(0.05, solver.interrupt).start()
            assert search() is None
            assert solver.interrupted
        for variable in range(1, 601):
            solver.add_clause([variable])
        solver.interrupt()
        solver.clear_interrupt()
        assert solver.compute() == list(range(1, 601))
        assert not solver.interrupted


def test_bad_calls_are_named_and_change_nothing() -> None:
    solver = ours.RC2(formula(random.Random(1), 3, tie_free=True))
    for bad, weight, error in (([7, 0], None, ValueError), ([7, 1.5], None, TypeError), ([[7], 1], 2, ValueError)):
        with pytest.raises(error):
            solver.add_clause(bad, weight)
    assert all(len(model) == 3 for model in itertools.islice(solver.enumerate(), 2))
    solver.delete()
    assert solver.model is not None
    with pytest.raises(RuntimeError, match="deleted"):
        solver.compute()


def test_a_late_interruption_does_not_read_as_unsatisfiable() -> None:
    with ours.RC2(WCNF(from_string="h 1 0\n")) as solver:
        solver.interrupt()
        assert solver.compute() == [1]
        solver.interrupt()
        assert (solver.compute(expect_interrupt=True), solver.interrupted) == (None, True)


def test_hitman_runs_on_it(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(hitman, "RC2", ours.RC2)
    with hitman.Hitman(bootstrap_with=[[1, 2], [2, 3]], htype="sorted") as sets:
        sets.hit([7])
        assert sorted(sets.get()) == [2, 7]


def test_an_at_most_constraint_may_have_an_empty_list_of_weights() -> None:
    wcnf = WCNFPlus()
    wcnf.extend([[1], [2]], weights=[2, 3])
    wcnf.atms.append([[1, 2], 1, []])
    assert ours.RC2(wcnf).compute() == [-1, 2]


def test_soft_clauses_of_weight_0_are_blocked_too() -> None:
    solver = ours.RC2(WCNF(from_string="h -1 -2 0\nh 1 2 0\n3 1 0\n"))
    solver.add_clause([2], weight=0)
    assert list(solver.enumerate(block=-1)) == [[1, -2], [-1, 2]]
