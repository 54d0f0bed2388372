"""The Python package, as installed."""

import gc
import gzip
import itertools
import math
import random
import signal
import subprocess
import sysconfig
import threading
import weakref
from collections.abc import Iterator
from decimal import Decimal
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import pytest

import clausecut
from clausecut import Inequality, SeparationContext, Solver, Status


def cheapest_of_two(**options: Any) -> Solver:
    solver = Solver(**options)
    solver.add_hard([1, 2])
    solver.add_soft([-1], 3)
    solver.add_soft([-2], 4)
    return solver


def endless(**options: Any) -> Solver:
    """Solutions abound, and no method proves the best one in the life of a test."""
    solver, rng = Solver(**options), random.Random(1)
    for _ in range(6000):
        solver.add_soft(rng.choice((-1, 1)) * rng.randint(1, 600) for _ in range(3))
    return solver


def triangle(**options: Any) -> Solver:
    """Three variables with rewards exclude each other. The LP sets each to one half."""
    solver = Solver(method="milp", **options)
    for first, second in itertools.combinations((10, 20, 30), 2):
        solver.add_hard([-first, -second])
    for variable, reward in ((10, 4), (20, 4), (30, 5)):
        solver.add_objective_term(variable, -reward)
    return solver


def test_a_result_holds_the_whole_answer() -> None:
    result = cheapest_of_two().solve()
    assert (result.status, result.cost, result.lower_bound) == (Status.OPTIMUM, 3, 3)
    assert (result.model, result.falsified) == ([1, -2], [0])
    assert result.value(-2)
    assert result.statistics.seconds > 0


def test_without_a_solution_there_is_no_cost_and_no_model() -> None:
    result = cheapest_of_two().solve([-1, -2])
    assert (result.status, result.cost, result.model, result.lower_bound) == (
        Status.UNSATISFIABLE,
        None,
        None,
        math.inf,
    )


def test_costs_are_exact_past_64_bits_and_in_decimals() -> None:
    solver = Solver()
    solver.add_soft([], -(2**63 - 1))
    solver.add_soft([], -(2**63 - 1))
    assert solver.solve().cost == 2 - 2**64
    solver = cheapest_of_two()
    solver.solve()
    solver.add_soft([-1], 0.1)
    solver.add_soft([-1], Decimal("0.02"))
    assert solver.solve().cost == solver.evaluate([1]) == Decimal("3.12")


def test_a_refused_decimal_weight_leaves_costs_whole() -> None:
    solver = cheapest_of_two()
    with pytest.raises(ValueError, match="0"):
        solver.add_soft([0], 0.5)
    with pytest.raises(IndexError):
        solver.set_weight(99, 0.25)
    cost = solver.solve().cost
    assert (cost, type(cost)) == (3, int)


def test_files_give_warnings_and_errors_with_their_place(tmp_path: Path) -> None:
    path = tmp_path / "problem.wcnf.gz"
    path.write_bytes(gzip.compress(b"p wcnf 1 1 9\n2 1 0\n3 -1 0\n"))
    with pytest.warns(UserWarning, match=r"problem\.wcnf\.gz:\d+: "):
        assert clausecut.solve(path).cost == 2
    path.write_bytes(b"h 1 0\nh \xff 0\n")
    with pytest.raises(ValueError, match=r"problem\.wcnf\.gz:2: "):
        clausecut.solve(str(path))
    with pytest.raises(FileNotFoundError):
        clausecut.solve(tmp_path / "missing")


def test_takes_an_object_shaped_like_pysats() -> None:
    wcnf = SimpleNamespace(
        nv=5, hard=[[1, 2]], soft=[[1], [2], [3]], wght=[1, 2, Decimal("0.5")], atms=[[[1, 2, 3], 1]]
    )
    result = clausecut.solve(wcnf)
    assert (result.cost, result.model) == (Decimal("1.5"), [-1, 2, -3, -4, -5])


@pytest.mark.parametrize(
    ("method", "arguments", "error"),
    [
        ("add_hard", ([7, 0],), ValueError),
        ("add_hard", ([2**32 + 1],), ValueError),
        ("add_hard", ([1.5],), TypeError),
        ("add_hard", ([True],), TypeError),
        ("add_hard", (7,), TypeError),
        ("add_soft", ([7], 10**400), OverflowError),
        ("add_soft", ([7], math.nan), OverflowError),
        ("add_soft", ([7], Decimal("1e-401")), OverflowError),
        ("add_soft", ([7], "1"), TypeError),
        ("set_weight", (-1, 1), IndexError),
        ("set_weight", (2, 1), IndexError),
        ("add_cardinality", ([7], "<", 1), ValueError),
        ("add_linear", ([(1, 7), (math.inf, 8)], ">=", 1), OverflowError),
        ("set_start", ([1, -1],), ValueError),
        ("solve", ([0],), ValueError),
    ],
)
def test_bad_input_leaves_the_solver_as_it_was(method: str, arguments: tuple[Any, ...], error: type[Exception]) -> None:
    solver = cheapest_of_two()
    with pytest.raises(error):
        getattr(solver, method)(*arguments)
    assert solver.solve().model == [1, -2]


@pytest.mark.parametrize("options", [{"method": "best"}, {"threads": -1}, {"seed": -1}, {"without": ["luck"]}])
def test_bad_options_are_named(options: dict[str, Any]) -> None:
    with pytest.raises(ValueError, match=r"method|threads|seed|luck"):
        Solver(**options).solve()


def test_enumerates_in_order_of_cost() -> None:
    solver = cheapest_of_two()
    listed = solver.enumerate(only_optima=False)
    assert [solution.cost for solution in listed.solutions] == [3, 4, 7]
    assert listed.complete
    assert len(solver.enumerate(2, only_optima=False).solutions) == 2
    assert not solver.enumerate(only_optima=False, visit=lambda _: False).complete


def test_other_threads_run_during_a_solve_and_may_only_interrupt() -> None:
    solver, found, refused = endless(), threading.Event(), []
    solver.on_solution = lambda _: found.set()

    def meddle() -> None:
        found.wait()
        try:
            solver.add_hard([1])
        except RuntimeError as error:
            refused.append(error)
        solver.interrupt()

    thread = threading.Thread(target=meddle)
    thread.start()
    assert solver.solve().status is Status.SATISFIABLE
    thread.join()
    assert refused


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_raises_and_leaves_the_solver_usable(threads: int) -> None:
    solver = endless(threads=threads)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        solver.solve()
    signal.signal(signal.SIGINT, previous)
    assert solver.solve(range(1, 601)).status is Status.OPTIMUM


def test_what_a_callback_raises_reaches_the_caller() -> None:
    solver = cheapest_of_two()
    solver.on_solution = lambda _: 1 / 0
    with pytest.raises(ZeroDivisionError):
        solver.solve()
    solver.on_solution = None
    assert solver.solve().cost == 3


def test_a_callback_that_refers_to_its_solver_does_not_keep_it_alive() -> None:
    solver = cheapest_of_two()
    solver.should_stop = solver.interrupt
    solver.solve()
    reference = weakref.ref(solver)
    del solver
    gc.collect()
    assert reference() is None


def test_a_separator_can_serve_the_default_search() -> None:
    solver, names = triangle(), []
    solver.options.method = "auto"
    solver.options.without = ["cores", "tree", "elimination", "cliques", "zero-half", "clause-cuts", "local-search"]
    solver.options.without += ["improvement"]
    solver.separators.append(lambda _: [Inequality([(1, -10), (1, -20), (1, -30)], 2)])
    solver.on_cut = lambda _, name: names.append(name)
    assert solver.solve().cost == -5
    assert names == ["<lambda>"]


def test_a_separator_works_in_the_inputs_numbering() -> None:
    solver, contexts, cuts = triangle(), [], []

    def clique(context: SeparationContext) -> Iterator[Inequality]:
        contexts.append(context)
        assert set(context.point()) == {10, 20, 30}
        assert context.solve([10, 20]) is False
        assert sorted(context.failed_assumptions()) == [10, 20]
        assert context.solve([10])
        assert context.model() == [10, -20, -30]
        assert sorted(context.propagate([10]) or []) == [-30, -20, 10]
        assert len(context.strengthen([-10, -20, -30])) == 2
        assert all(clause in context.learned() for clause in context.violated_learned())
        yield Inequality([(1, -10), (1, -20), (1, -30)], 2)

    solver.separators.append(clique)
    solver.on_cut = lambda cut, name: cuts.append((sorted(cut.terms), name))
    assert solver.solve().cost == -5
    assert cuts == [([(1, -30), (1, -20), (1, -10)], "clique")]
    with pytest.raises(RuntimeError, match="one call"):
        contexts[0].point()


def test_a_cut_on_an_unknown_variable_is_refused() -> None:
    solver = triangle()
    solver.separators.append(lambda _: [[11]])
    with pytest.raises(ValueError, match="literal 11"):
        solver.solve()


@pytest.mark.skipif(not metadata.packages_distributions().get("clausecut"), reason="the package was built in place")
def test_the_package_brings_the_command() -> None:
    command = Path(sysconfig.get_path("scripts"), "clausecut")
    assert clausecut.__version__ in subprocess.check_output([command, "--version"], text=True)
