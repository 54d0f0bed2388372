"""clausecut.cpmpy against CPMpy's interface to OR-Tools, and against brute force."""

import itertools
import random
from collections.abc import Callable
from typing import Any

import cpmpy as cp
import numpy as np
import pytest
from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import Operator
from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.tools.explain import mus

from clausecut.cpmpy import CPM_clausecut


def knapsack() -> Any:
    take = cp.intvar(0, 4, shape=5)
    return cp.Model(cp.sum(take * [12, 7, 11, 8, 9]) <= 61, maximize=cp.sum(take * [24, 13, 23, 15, 16]))


def queens() -> Any:
    row = cp.intvar(0, 5, shape=6)
    lines = [cp.AllDifferent(row + sign * np.arange(6)) for sign in (0, 1, -1)]
    return cp.Model(lines, minimize=cp.sum(row * [3, 1, 4, 1, 5, 9]))


def tour() -> Any:
    distance = cp.cpm_array(np.random.default_rng(1).integers(1, 30, (6, 6)))
    after = cp.intvar(0, 5, shape=6)
    return cp.Model(cp.Circuit(after), minimize=cp.sum(distance[city][after[city]] for city in range(6)))


def project() -> Any:
    start, lasts = cp.intvar(0, 12, shape=5), [3, 2, 4, 2, 3]
    end = cp.intvar(0, 16, shape=5)
    return cp.Model(cp.Cumulative(start, lasts, end, [2, 1, 2, 3, 1], 4), end[0] <= start[3], minimize=cp.max(end))


def one_machine() -> Any:
    start, end = cp.intvar(0, 12, shape=4), cp.intvar(0, 16, shape=4)
    return cp.Model(cp.NoOverlap(start, [3, 2, 4, 1], end), minimize=cp.sum(end * [2, 5, 1, 3]))


def golomb_ruler() -> Any:
    mark = cp.intvar(0, 14, shape=5)
    gaps = [right - left for left, right in itertools.combinations(mark, 2)]
    return cp.Model(mark[0] == 0, cp.IncreasingStrict(mark), cp.AllDifferent(gaps), minimize=mark[-1])


def colouring() -> Any:
    colour = cp.intvar(1, 6, shape=6)
    wheel = [(5, spoke) for spoke in range(5)] + [(spoke, (spoke + 1) % 5) for spoke in range(5)]
    return cp.Model([colour[one] != colour[other] for one, other in wheel], minimize=cp.NValue(colour))


def menu() -> Any:
    dish = cp.intvar(0, 3, shape=4)
    pairs = [[0, 1], [1, 2], [2, 0], [2, 3], [3, 3], [1, 0]]
    tables = [cp.Table(dish[day : day + 2], pairs) for day in range(3)]
    return cp.Model(tables, cp.Count(dish, 3) <= 1, maximize=cp.sum(dish * [1, -2, 3, 4]))


def matching() -> Any:
    task, worker = cp.intvar(0, 3, shape=4), cp.intvar(0, 3, shape=4)
    return cp.Model(cp.Inverse(task, worker), task[0] != 0, minimize=cp.sum(abs(task - [0, 0, 3, 2])) + worker[1])


def arithmetic() -> Any:
    x, y, z = cp.intvar(-5, 9), cp.intvar(1, 6), cp.intvar(-200, 200)
    return cp.Model(x * y + z == 17, (z % y == 1) | (x // y == -2), z > 20, minimize=z - 3 * cp.min([x, y]))


def shifts() -> Any:
    shift, staffed = cp.intvar(0, 2, shape=6), cp.intvar(1, 3, shape=3)
    rules = [cp.GlobalCardinalityCount(shift, [0, 1, 2], staffed), cp.Xor([shift[0] == 2, shift[1] == 2])]
    return cp.Model(rules, (shift[2] > 0).implies(shift[3] == 0), maximize=cp.sum(shift * [5, 4, 3, 3, 1, -1]))


MODELS = [knapsack, queens, tour, project, one_machine, golomb_ruler, colouring, menu, matching, arithmetic, shifts]


@pytest.mark.parametrize("make", MODELS)
def test_gets_the_optimum_of_ortools(make: Callable[[], Any]) -> None:
    model = make()
    assert model.solve(solver="ortools", num_workers=1)
    expected = model.objective_value()
    assert model.solve(solver="clausecut")
    assert (model.objective_value(), model.status().exitstatus) == (expected, ExitStatus.OPTIMAL)
    assert all(constraint.value() for constraint in cp.transformations.normalize.toplevel_list(model.constraints))


def number(draw: random.Random, variables: list[Any], depth: int) -> Any:
    if depth == 0:
        return draw.choice(variables)
    left, right = (number(draw, variables, draw.randrange(depth)) for _ in range(2))
    return draw.choice([left + right, draw.randint(-3, 3) * left - right, cp.max([left, right]), abs(left - right)])


def truth(draw: random.Random, variables: list[Any], depth: int) -> Any:
    if depth == 0:
        left = number(draw, variables, draw.randrange(2))
        right = draw.choice([draw.randint(-2, 4), draw.choice(variables)])
        return draw.choice([left == right, left != right, left <= right, left > right, variables[0]])
    left, right = (truth(draw, variables, draw.randrange(depth)) for _ in range(2))
    return draw.choice([left | right, left.implies(right), left == right, ~(left & right), left ^ right])


@pytest.mark.parametrize("seed", range(60))
def test_random_incremental_use_agrees_with_brute_force(seed: int) -> None:
    draw = random.Random(seed)
    variables = [cp.boolvar(), cp.intvar(-1, 2), cp.intvar(0, 3), cp.intvar(2, draw.choice((2, 4, 30)))]
    solver, constraints = CPM_clausecut(), []
    solver += [variable >= variable.lb for variable in variables]
    for _ in range(4):
        constraints.append(truth(draw, variables, draw.randrange(3)))
        solver += constraints[-1]
        objective, sign = number(draw, variables, 2), draw.choice((1, -1))
        solver.objective(objective, minimize=sign == 1)
        values = []
        for point in itertools.product(*(range(variable.lb, variable.ub + 1) for variable in variables)):
            for variable, value in zip(variables, point, strict=True):
                variable._value = bool(value) if variable.is_bool() else value
            values += [sign * objective.value()] if all(each.value() for each in constraints) else []
        solver.solution_hint(variables, [draw.randint(0, 1) for _ in variables])
        assert solver.solve() == bool(values)
        if values:
            assert all(each.value() for each in constraints)
            assert sign * solver.objective_value() == min(values)
        assert solver.solveAll() == values.count(min(values, default=0))


def test_a_model_is_left_as_it_was() -> None:
    x, y, z = cp.intvar(5, 9), cp.intvar(0, 3), cp.intvar(2, 4)
    model = cp.Model(abs(x - cp.max([y, z])) >= 6, minimize=abs(x - cp.min([y, z])) + x)
    before = str(model)
    for _ in range(2):
        assert model.solve(solver="clausecut")
        assert (model.objective_value(), str(model)) == (14, before)


def test_assumptions_give_a_core() -> None:
    x, on = cp.intvar(0, 9), cp.boolvar(shape=4)
    rules = [x > 5, x != 7, x < 3, x < 9]
    solver = CPM_clausecut(cp.Model([switch.implies(rule) for switch, rule in zip(on, rules, strict=True)]))
    assert not solver.solve(assumptions=on)
    assert (x.value(), solver.status().exitstatus) == (None, ExitStatus.UNSATISFIABLE)
    assert {on[0].name, on[2].name} <= {switch.name for switch in solver.get_core()}
    assert [switch.name for switch in solver.get_core(minimal=True)] == [on[0].name, on[2].name]
    assert solver.solve(assumptions=[on[0], on[1], ~on[2]])
    assert (x.value() in (6, 8, 9), solver.status().exitstatus) == (True, ExitStatus.FEASIBLE)
    assert sorted(map(str, mus(rules, solver="clausecut"))) == sorted(map(str, (rules[0], rules[2])))


def test_a_time_limit_leaves_a_solution_that_is_not_proven() -> None:
    draw, x = random.Random(1), cp.boolvar(shape=150)
    cut = cp.sum(x[draw.randrange(75)] != x[draw.randrange(150)] for _ in range(900))
    solver = CPM_clausecut(cp.Model(maximize=cut))
    assert solver.solve(time_limit=2)
    assert solver.status().exitstatus == ExitStatus.FEASIBLE


def test_a_linear_constraint_stays_one_row_and_ortools_the_default() -> None:
    x = cp.boolvar(shape=30)
    solver = CPM_clausecut(cp.Model(cp.sum(x * np.arange(1, 31)) <= 100))
    assert repr(solver.native_model) == "<Solver: 30 variables, 0 hard clauses, 0 soft clauses, 1 inequalities>"
    assert cp.SolverLookup.lookup().__name__ == "CPM_ortools"


def test_display_and_the_progress_table_show_the_models_own_values(capsys: pytest.CaptureFixture[str]) -> None:
    x, seen = cp.intvar(0, 9, shape=2), []
    worth = 1000 + 3 * x[0] + 5 * x[1]
    solver = CPM_clausecut(cp.Model(x[0] + x[1] <= 13, maximize=worth))
    assert solver.solve(display=lambda: seen.append(worth.value()), verbose=True)
    assert seen[-1] == 1057
    assert capsys.readouterr().out.split()[-4:-1] == ["1057", "1057", "0.0%"]
    solver.minimize(worth)
    assert solver.native_model.solve().lower_bound == 1000


def test_all_solutions_under_assumptions() -> None:
    x = cp.boolvar(shape=4)
    assert CPM_clausecut(cp.Model(cp.sum(x) >= 2)).solveAll(assumptions=[x[0]]) == 7


def test_a_float_sum_is_an_objective() -> None:
    x, y = cp.boolvar(shape=2), cp.intvar(-2, 5)
    price = FloatSum([0.5, -1.25, 0.1], [x[0], ~x[1], y], const=3)
    solver = CPM_clausecut(cp.Model(x[0] | x[1], y >= -1))
    solver.minimize(price)
    assert solver.solve()
    assert (list(x.value()), y.value(), solver.objective_value()) == ([True, False], -1, None)


def test_an_expression_may_be_as_deep_as_cpmpy_allows() -> None:
    x = cp.boolvar(shape=150)
    nested = x[0]
    for at in range(1, 150):
        nested = nested | x[at] if at % 2 else nested & x[at]
    assert CPM_clausecut(cp.Model(nested, ~x[-1])).solve()
    assert nested.value()


def test_a_wide_integer_has_literals_only_for_the_values_that_are_asked_for() -> None:
    x, y = cp.intvar(0, 10**6, shape=2)
    solver = CPM_clausecut(cp.Model((x == 5) | (x == 77), y != 123_456, x * y >= 9_506_100, minimize=x + y))
    assert solver.native_model.variable_count < 100
    assert solver.solve()
    assert (x.value(), y.value()) == (77, 123_457)


def test_a_hint_is_the_first_solution_although_cpmpy_adds_variables() -> None:
    start, seen = cp.intvar(0, 500, shape=4), []
    solver = CPM_clausecut(cp.Model(cp.NoOverlap(start, [3, 4, 5, 6]), minimize=cp.max(start)))
    solver.solution_hint(start, [300, 200, 100, 0])
    assert solver.solve(display=lambda: seen.append(list(start.value())))
    assert (seen[0], solver.objective_value()) == ([300, 200, 100, 0], 12)


def test_a_circuit_has_one_cycle_in_a_listing_and_under_a_proof(tmp_path: Any) -> None:
    assert cp.Model(cp.Circuit(cp.intvar(-1, 7, shape=6))).solveAll(solver="clausecut") == 120
    model = tour()
    assert model.solve(solver="clausecut")
    expected = model.objective_value()
    assert model.solve(solver="clausecut", proof=tmp_path / "tour.pbp")
    assert model.objective_value() == expected


def test_a_fraction_is_refused_and_not_rounded() -> None:
    x, y = cp.intvar(0, 10, shape=2)
    for constraint in (x >= 2.5, x == 2.5, Operator("wsum", [[0.5, 1.5], [x, y]]) <= 4):
        with pytest.raises(NotSupportedError, match="whole numbers"):
            CPM_clausecut(cp.Model(constraint))
