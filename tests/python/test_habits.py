"""What Python users expect of any object, and the calls that are built on the C++ ones, against brute force."""

import copy
import itertools
import operator
import pickle
import random
import subprocess
import sys
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import clausecut
from clausecut import Solver, Status
from test_solver import cheapest_of_two, endless

RELATIONS = {">=": operator.ge, "<=": operator.le, "==": operator.eq}


class Twins:
    """Random changes to a solver, and the same to a table of the soft clauses that each solution falsifies."""

    def __init__(self, seed: int) -> None:
        self.draw, self.solver, self.weights = random.Random(seed), Solver(), []
        self.table = {signs: [] for signs in itertools.product(*((variable, -variable) for variable in range(1, 6)))}
        for _ in range(self.draw.randint(1, 8)):
            self.change()
        self.solver.add_hard([1, -1, 2, 3, 4, 5])

    def literals(self, count: int) -> list[int]:
        return [self.draw.choice((1, -1)) * self.draw.randint(1, 5) for _ in range(count)]

    def change(self) -> None:
        draw, literals = self.draw, self.literals(self.draw.randrange(5))
        row: Any = (
            [(draw.randint(-3, 5), each) for each in literals],
            draw.choice(list(RELATIONS)),
            draw.randint(0, 4),
        )
        met = {
            model for model in self.table if RELATIONS[row[1]](sum(c for c, each in row[0] if each in model), row[2])
        }
        if draw.random() < 0.3:
            conditions = self.literals(draw.randint(1, 2))
            self.solver.add_linear_if(conditions, *row)
            self.table = {
                model: out for model, out in self.table.items() if model in met or set(conditions) - set(model)
            }
            return
        weight = draw.choice((1, 4, -2, Decimal("0.25")))
        if draw.random() < 0.5:
            number = self.solver.add_soft_linear(*row, weight)
        else:
            (number,) = self.solver.add_soft_clauses([literals], [weight])
            met = {model for model in self.table if set(literals) & set(model)}
        self.weights.append(weight)
        for model in self.table.keys() - met:
            self.table[model].append(number)

    def cost(self, model: Any, objective: Any = None) -> Any:
        return sum(self.weights[soft] for soft in self.table[tuple(model)] if objective is None or soft in objective)

    def allows(self, assumptions: list[int]) -> bool:
        return any(set(assumptions) <= set(model) for model in self.table)


@pytest.mark.parametrize("seed", range(80))
def test_new_calls_agree_with_brute_force(seed: int, tmp_path: Path) -> None:
    twins = Twins(seed)
    solver = twins.draw.choice((copy.copy, copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))))(twins.solver)
    listed = [(solution.cost, solution.model) for solution in solver.solutions(only_optima=False)]
    assert [cost for cost, _ in listed] == sorted(map(twins.cost, twins.table))
    assert sorted(listed) == sorted((twins.cost(model), list(model)) for model in twins.table)

    objectives = [range(0, len(twins.weights), 2), range(1, len(twins.weights), 2)]
    best = min(([twins.cost(model, each) for each in objectives] for model in twins.table), default=None)
    assert solver.solve_lexicographic(objectives).costs == best

    assumptions = twins.literals(4)
    if solver.solve(assumptions).status is Status.UNSATISFIABLE:
        assert not twins.allows(solver.failed_assumptions())
        failed = solver.failed_assumptions(minimal=True)
        assert not twins.allows(failed)
        assert all(twins.allows([other for other in failed if other != literal]) for literal in failed)

    for name in ("a.wcnf", "a.opb", twins.draw.choice(("a.wcnf.gz", "a.OPB.xz", "a.wcnf.bz2"))):
        solver.write(tmp_path / name)
        read = Solver.from_file(tmp_path / name)
        for model in twins.draw.sample(list(twins.table), min(3, len(twins.table))):
            assert read.solve(model).cost == twins.cost(model)
        assert read.solve().cost == min(map(twins.cost, twins.table), default=None)


def test_objectives_need_no_weights_that_outweigh_each_other() -> None:
    solver = Solver()
    solver.add_cardinality(range(1, 7), "==", 3)
    result = solver.solve_lexicographic([[solver.add_soft([-variable], 2**61)] for variable in range(1, 7)])
    assert (result.status, result.proven, result.costs) == (Status.OPTIMUM, 6, [0, 0, 0, 2**61, 2**61, 2**61])
    assert result.value(4)


def test_the_new_calls_follow_a_file_that_maximises(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    (tmp_path / "a.opb").write_text("max: 2 x1 x2 +3 x3 ;\n+1 x1 x3 +1 x2 x3 <= 1 ;\n")
    solver = Solver.from_file(tmp_path / "a.opb")
    reward = solver.add_soft_linear([(1, 1), (2, 3), (2, 4)], "<=", 3, 10)
    assert solver.solve_lexicographic([[0], [1, reward]]).costs == [2, 0]
    assert solver.solve_lexicographic([[reward], [0, 1]]).costs == [10, 3]
    assert [each.cost for each in solver.solutions(7, only_optima=False)] == [13, 13, 13, 3, 3, 3, 2]
    assert solver.solve([4, 3, 2, 1]).cost is None
    assert solver.failed_assumptions(minimal=True) == [3, 2, 1]
    solver.solve(verbose=True)
    assert capsys.readouterr().out.split()[-4:-1] == ["13", "13", "0.0%"]


def test_a_copy_shares_nothing_that_can_change() -> None:
    solver = cheapest_of_two(seed=5)
    twin = copy.copy(solver)
    twin.add_hard([-1])
    twin.options.seed += 1
    twin.separators.append(lambda _: [])
    assert (solver.solve().cost, solver.options.seed, solver.separators) == (3, 5, [])
    assert (twin.solve().cost, twin.options.seed) == (4, 6)


def test_pickles_of_format_1_open_whole() -> None:
    """From a WBO file with a top of 2000.5 and three soft rows, and a fourth that was added."""
    solver, result, listing, ordered = pickle.loads((Path(__file__).parent / "stored" / "format-1.pickle").read_bytes())
    assert (solver.variable_names, solver.variable_count, solver.options.seed) == (["ann", '"b c"'], 9, 7)
    assert solver.solve().cost == Decimal("1e-20")
    assert solver.evaluate([]) == Decimal("1000.30000000000000004")
    assert result.model == listing.solutions[0].model == [1, 2, *range(-3, -10, -1)]
    assert (listing.solutions[1].value(9), ordered.model[:2]) == (True, [1, 2])


def test_a_pickle_keeps_names_the_sense_and_wide_weights(tmp_path: Path) -> None:
    (tmp_path / "a.opb").write_text("max: 2 a b +1 c ;\n+1 a c +1 b <= 1 ;\n")
    solver = Solver.from_file(tmp_path / "a.opb")
    solver.add_soft_clauses([[1], [-2]], [1e6 / 3, 1e-9 / 3])
    twin = pickle.loads(pickle.dumps(solver))
    results = [each.solve() for each in (solver, twin)]
    assert (results[0].cost, twin.variable_names, repr(twin)) == (results[1].cost, ["a", "b", "c"], repr(solver))
    assert pickle.loads(pickle.dumps(results[0])) == results[0]
    twin.write(tmp_path / "b.opb")
    assert clausecut.solve(tmp_path / "b.opb").cost == results[0].cost
    with pytest.warns(UserWarning, match="negation"):
        twin.write(tmp_path / "b.wcnf")
    assert clausecut.solve(tmp_path / "b.wcnf").cost + results[0].cost == 0


def test_a_damaged_pickle_is_refused_or_read_as_some_problem() -> None:
    native, refused = Twins(3).solver._native, 0
    state = native.__getstate__()
    for position, value in itertools.product(range(0, len(state), 8), (b"\xff" * 8, b"\x7f" * 8, b"")):
        fresh = type(native).__new__(type(native))
        try:
            fresh.__setstate__(state[:position] + value + state[position + 8 :])
        except (ValueError, OverflowError):
            refused += 1
    assert refused > len(state) // 8


def test_arrays_are_clauses_with_zeros_as_filling() -> None:
    solver = Solver()
    solver.add_hard_clauses(np.array([[1, -1], [2, 0], [0, 0]], dtype=np.int8).T)
    assert solver.add_soft_clauses(np.array([[-2], [3]]), np.array([2.5, 1])) == range(2)
    assert solver.add_soft_clauses(np.array([[3, 1]], dtype=np.uint64), np.int64(-4)) == range(2, 3)
    assert solver.add_soft_clauses(np.zeros((0, 3), dtype=int)) == range(3, 3)
    result = solver.solve()
    assert (result.cost, result.model) == (Decimal("-0.5"), [-1, 2, -3])


@pytest.mark.parametrize(
    ("method", "arguments", "error", "message"),
    [
        ("add_hard_clauses", (np.array([[-1, 7, 8], [7, 0, 8]]),), ValueError, "clause 1: 0 is no literal"),
        ("add_hard_clauses", (np.array([[-1], [0]]),), ValueError, "clause 1: 0 is no literal"),
        ("add_hard_clauses", ([[-1], [2**32 + 1]],), ValueError, "clause 1: .*limit"),
        ("add_hard_clauses", (np.array([[2**64 - 1]], dtype=np.uint64),), OverflowError, "2\\^63"),
        ("add_hard_clauses", (np.array([[1.5]]),), TypeError, "integers"),
        ("add_hard_clauses", (np.ma.masked_equal([[1, 2]], 2),), TypeError, "masked"),
        ("add_hard_clauses", (np.array([[True]]),), TypeError, "integers"),
        ("add_hard_clauses", (np.array([1, 2]),), TypeError, "two dimensions"),
        ("add_hard_clauses", ([1, 2],), TypeError, "iterable"),
        ("add_soft_clauses", ([[7], [8]], [1]), ValueError, "2 clauses, but 1 weights"),
        ("add_soft_clauses", ([[-1], [7], [8], [9]], [0.5] + [4 * 10**399] * 3), OverflowError, "1e400"),
        ("add_soft_linear", ([(2, 7), (3, 8), (4, 0)], "==", 5), ValueError, "0 is no literal"),
        ("add_linear_if", ([7], [(1, 8)], "<", 1), ValueError, "relation"),
        ("solve_lexicographic", ([[0], [2]],), IndexError, "no soft clause 2"),
        ("solve_lexicographic", ([],), ValueError, "at least one"),
        ("failed_assumptions", (), RuntimeError, "did not end as unsatisfiable"),
        ("solutions", (-1,), ValueError, "limit"),
        ("write", ("problem.txt",), ValueError, "problem.txt: the name must end in"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(method: str, arguments: Any, error: Any, message: str) -> None:
    solver = cheapest_of_two()
    before = pickle.dumps(solver)
    with pytest.raises(error, match=message):
        getattr(solver, method)(*arguments)
    assert pickle.dumps(solver) == before


def test_solutions_come_lazily_and_never_end_in_silence() -> None:
    solver = Solver()
    solver.add_soft_clauses([[variable] for variable in range(1, 61)], range(1, 61))
    listing = solver.solutions(only_optima=False)
    assert [solution.cost for solution in itertools.islice(listing, 5)] == [0, 1, 2, 3, 3]
    solver.interrupt()
    with pytest.raises(TimeoutError):
        next(listing)
    for meddle in (solver.solve, solver.solutions, lambda: solver.add_hard([1])):
        listing = solver.solutions(only_optima=False)
        next(listing)
        meddle()
        with pytest.raises(RuntimeError, match="enumeration"):
            next(listing)


def test_options_of_a_call_last_for_that_call(capsys: pytest.CaptureFixture[str]) -> None:
    solver, costs = endless(), []
    solver.on_solution = lambda solution: (costs.append(solution.cost), solver.interrupt())
    result = solver.solve(time_limit=60, verbose=True)
    header, *rows = (line.split() for line in capsys.readouterr().out.splitlines())
    assert " ".join(header) == "| seconds lower bound best cost gap open nodes found by"
    assert rows[-1][2:4] == [str(result.lower_bound), str(result.cost)]
    assert (result.status, solver.options.time_limit, costs[-1]) == (Status.SATISFIABLE, None, result.cost)
    with pytest.raises(TypeError, match="timelimit"):
        solver.solve(timelimit=1)


def test_a_result_without_a_model_says_so() -> None:
    with pytest.raises(IndexError, match=r"no solution.*unsatisfiable"):
        cheapest_of_two().solve([-1, -2]).value(1)
    with pytest.raises(IndexError, match=r"no solution.*stopped"):
        endless().solve(time_limit=0).value(1)


def test_the_package_runs_as_the_command() -> None:
    command = [sys.executable, "-m", "clausecut", "-"]
    done = subprocess.run(command, input="h 1 2 0\n3 -1 0\n4 -2 0\n", capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout.splitlines()[-2:]) == (30, ["s OPTIMUM FOUND", "v 10"])
