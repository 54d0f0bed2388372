"""Integer variables, and the modelling libraries that bring them."""

import copy
import itertools
import pickle
import random
from decimal import Decimal
from pathlib import Path

import numpy as np
import pulp
import pytest
from scipy import optimize, sparse

import clausecut
from clausecut import Solver, Status
from clausecut.pulp import CLAUSECUT
from clausecut.scipy import milp

WORKSHOP = Path(__file__).resolve().parents[2] / "data" / "workshop.lp"


def crates():
    solver = Solver()
    x, y, rush = solver.new_integer(-3, 40), solver.new_integer(0, None), solver.new_variable()
    solver.add_linear([(2.5, x), (4, y), (10, rush)], ">=", 61.5)
    solver.add_linear_if([-rush], [(1, x)], "<=", 6)
    for term, cost in ((x, 1), (y, Decimal("2.25")), (rush, 30)):
        solver.add_objective_term(term, cost)
    return solver, x, y, rush


def test_integers_and_literals_share_rows_the_objective_and_solutions():
    solver, x, y, rush = crates()
    result = solver.solve()
    assert (result.cost, result.value(x), result.value(y), result.value(rush)) == (Decimal("33"), 6, 12, False)
    assert (result.model, result.falsified) == ([-1], [])
    assert solver.solve([rush]).cost == 51
    assert solver.evaluate([], {x: 5, y: 13}) == Decimal("34.25")
    assert solver.evaluate([], {x: 7, y: 13}) is None
    with pytest.raises(TypeError, match="takes no Integer"):
        solver.add_soft_linear([(1, x)], "<=", 3)


def test_a_start_with_integers_is_the_first_solution():
    solver, x, y, _ = crates()
    seen = []
    solver.on_solution = lambda solution: seen.append((solution.value(x), solution.value(y)))
    solver.set_start([], {x: 1, y: 15})
    solver.solve()
    assert seen[0] == (1, 15)


def test_integers_survive_a_pickle_a_copy_and_a_file(tmp_path):
    solver, x, _, _ = crates()
    solver.write(tmp_path / "crates.opb")
    for twin in (pickle.loads(pickle.dumps(solver)), copy.copy(solver), Solver.from_file(tmp_path / "crates.opb")):
        assert twin.solve().cost == 33
    assert pickle.loads(pickle.dumps(solver.solve())).value(x) == 6


def test_the_columns_of_a_file_are_named_integers_that_take_further_rows():
    solver = pickle.loads(pickle.dumps(Solver.from_file(WORKSHOP)))
    columns = {integer.name: integer for integer in solver.integers}
    assert list(columns) == ["chairs", "tables", "stools", "lathe"]
    assert solver.solve().cost == clausecut.solve(WORKSHOP).cost == 1200
    solver.add_linear([(1, columns["tables"])], ">=", 10)
    assert solver.solve().cost == 800
    assert [
        each.value(columns["lathe"]) for each in solver.solutions(only_optima=False, distinct_on=[columns["lathe"]])
    ] == [0, 1]


def test_an_unbounded_problem_has_a_status_and_no_values():
    solver = Solver()
    x = solver.new_integer(None, 5)
    solver.add_objective_term(x, 1)
    result = solver.solve()
    assert (result.status, result.cost) == (Status.UNBOUNDED, None)
    with pytest.raises(IndexError, match="unbounded"):
        result.value(x)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
class TestPulp:
    @staticmethod
    def model():
        model = pulp.LpProblem("trucks", pulp.LpMaximize)
        big, small = (pulp.LpVariable(name, 0, None, "Integer") for name in ("big truck", "small"))
        spare = pulp.LpVariable("spare", 0)
        model += 7 * big + 4 * small - 0.5 * spare + 2
        model += 5 * big + 3 * small + spare == 19.5, "dock"
        model += big <= 9, "fleet"
        return model, big, small, spare

    def test_values_slacks_and_status(self):
        model, *variables = self.model()
        assert model.solve(CLAUSECUT(msg=False, timeLimit=60).copy()) == pulp.LpStatusOptimal
        assert [each.value() for each in variables] == [2, 3, 0.5]
        assert (pulp.value(model.objective), model.sol_status) == (27.75, pulp.LpSolutionOptimal)
        assert model.constraints["fleet"].slack == 7

    def test_infeasible_unbounded_and_stopped(self):
        model, big, *_ = self.model()
        assert model.solve(CLAUSECUT(msg=False, timeLimit=0)) == pulp.LpStatusNotSolved
        model += big >= 4
        assert (model.solve(CLAUSECUT(msg=False)), big.value()) == (pulp.LpStatusInfeasible, None)
        endless = pulp.LpProblem("endless", pulp.LpMaximize)
        endless += big
        assert endless.solve(CLAUSECUT(msg=False)) == pulp.LpStatusUnbounded

    def test_a_warm_start_is_kept_when_there_is_no_time(self):
        model, *variables = self.model()
        for variable, value in zip(variables, (1, 4, 2.5), strict=True):
            variable.setInitialValue(value)
        model.solve(CLAUSECUT(msg=False, warmStart=True, timeLimit=0))
        assert (model.sol_status, pulp.value(model.objective)) == (pulp.LpSolutionIntegerFeasible, 23.75)

    def test_a_truly_continuous_variable_is_refused_by_name(self):
        model, big, _, spare = self.model()
        model += 3 * pulp.LpVariable("fuel", 0) - big - spare >= 0
        with pytest.raises(pulp.PulpSolverError, match=r"^column 'fuel' is continuous"):
            model.solve(CLAUSECUT(msg=False))


@pytest.mark.parametrize("seed", range(12))
def test_milp_agrees_with_brute_force_on_printed_doubles(seed):
    draw = random.Random(seed)
    costs, *rows = ([draw.uniform(-1, 1) for _ in range(3)] for _ in range(3))
    points = np.array(list(itertools.product(range(-4, 9), repeat=3)))
    feasible = points[(abs(points @ np.array(rows).T) <= 1.5).all(axis=1)]
    matrix = sparse.csr_array(rows) if seed % 2 else rows
    constraints = (matrix, -1.5, 1.5) if seed % 3 else [optimize.LinearConstraint(row, -1.5, 1.5) for row in rows]
    result = milp(costs, integrality=1, bounds=(-4, 8), constraints=constraints)
    assert (result.status, result.success, result.mip_gap) == (0, True, 0)
    assert result.fun == pytest.approx((feasible @ costs).min()) == result.x @ costs


def test_milp_has_the_statuses_and_errors_of_scipy():
    assert milp([1], integrality=1, constraints=([[2]], 1, 1)).status == 2
    assert milp([-1], integrality=1).status == 3
    assert milp([1, 1], integrality=1, constraints=([[2, 3]], 7, 7), options={"time_limit": 0}).status == 1
    with pytest.warns(RuntimeWarning, match="Unrecognized"):
        assert milp([1], integrality=1, options={"colour": 1, "presolve": False, "node_limit": 5}).x == [0]
    with pytest.raises(ValueError, match=r"column 'x\[1\]' is continuous"):
        milp([1, 1], integrality=[1, 0], constraints=([[1, 3]], 1, np.inf))
    with pytest.raises(ValueError, match="semi-continuous"):
        milp([1], integrality=2)
