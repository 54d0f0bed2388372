"""What a researcher reads and steers from Python."""

import copy
import json
import pickle
import random
from decimal import Decimal

import pytest

from clausecut import Inequality, Solver, Status


def rules(unit=1, **options):
    draw, solver = random.Random(1), Solver(**options)
    for _ in range(150):
        solver.add_hard([draw.choice((v, -v)) for v in draw.sample(range(1, 41), 3)])
    for variable in range(1, 41):
        solver.add_objective_term(variable, unit * draw.randint(-9, 9))
    return solver


def test_a_separator_reads_the_problem_and_the_lp_in_the_users_units():
    solver, seen = rules(Decimal("0.25"), method="milp"), []
    solver.add_cardinality(range(1, 41), "<=", 25)

    def look(context):
        point = context.point()
        value = context.constant() + sum(cost * point[v] for v, cost in context.costs().items())
        assert value == pytest.approx(context.bound(), abs=1e-4)
        assert all(
            cost == pytest.approx(0, abs=1e-4) for v, cost in context.reduced_costs().items() if 0 < point[v] < 1
        )
        assert all(isinstance(row, Inequality) and dual > -1e-6 for row, dual in context.duals())
        seen.append((len(context.clauses()), len(context.rows()), context.depth(), context.incumbent(), value))

    solver.separators = [look]
    solver.on_node = lambda node: seen.append(node)
    result = solver.solve()
    assert seen[0][:4] == (150, 1, 0, None)
    assert (seen[1].depth, seen[1].bound, len(seen[1].point)) == (0, pytest.approx(seen[0][4], abs=1e-4), 40)
    assert seen[1].bound <= result.cost


def test_the_trace_and_the_observer_get_each_call(tmp_path):
    solver, calls = rules(method="milp", trace=tmp_path / "trace.jsonl"), []
    solver.separators = ["lcca", lambda _: None]
    solver.on_round = calls.append
    rows = solver.solve().statistics.separators
    assert [json.loads(line) for line in (tmp_path / "trace.jsonl").read_text().splitlines()] == [
        pytest.approx(call._asdict()) for call in calls
    ]
    assert [(row.name, row.calls) for row in rows] == [("lcca", len(calls) / 2), ("<lambda>", len(calls) / 2)]
    assert rows[0].cuts == sum(call.cuts for call in calls) > 0


def test_the_trace_never_replaces_the_input(tmp_path):
    path = tmp_path / "in.wcnf"
    path.write_text("1 1 0\n")
    with pytest.raises(ValueError, match="in.wcnf"):
        Solver.from_file(path).solve(trace=path)
    assert path.read_text() == "1 1 0\n"


def test_the_selection_rule_picks_the_clause_to_strengthen():
    solver, picked, cuts = rules(method="lcca"), [], []

    def longest(violated, _context):
        picked.append(set(violated[-1]))
        return -1

    solver.select_clause = longest
    solver.on_cut = lambda cut, _: cuts.append({literal for _, literal in cut.terms})
    assert solver.solve().cost == rules().solve().cost
    assert cuts
    assert all(cut <= clause for cut, clause in zip(cuts, picked, strict=True))


def test_a_solver_gives_its_problem_back():
    solver = Solver()
    solver.add_hard([1, -2])
    solver.add_soft([2, 3], 0.1)
    solver.add_linear([(2, 1), (3, -3)], "<=", 4)
    data = solver.problem()
    assert (data.variable_count, data.hard, data.soft, data.weights) == (3, [[1, -2]], [[2, 3]], [Decimal("0.1")])
    assert data.rows == [Inequality([(-2, 1), (-3, -3)], -4)]


def test_lazy_constraints_may_speak_of_variables_that_occur_nowhere():
    solver = Solver()
    solver.declare_variables(3)
    solver.add_soft([-1], 5)
    solver.lazy_constraints = lambda _: [[1, 2], [1, -2, 3], [-3]]
    assert solver.solve().cost == 5
    assert sorted(each.model for each in solver.solutions()) == [[1, -2, -3], [1, 2, -3]]
    solver.lazy_constraints = None
    assert solver.solve().cost == 0
    assert len(solver.enumerate().solutions) == 1


def test_a_fault_in_lazy_constraints_reaches_the_caller_and_no_candidate_is_reported():
    solver, reported = rules(), []
    solver.on_solution = reported.append
    for function, error in ((lambda _: 1 / 0, ZeroDivisionError), (lambda _: [[41]], ValueError)):
        solver.lazy_constraints = function
        with pytest.raises(error):
            solver.solve()
    assert not reported


def test_stacked_objectives_are_followed_in_turn():
    solver, events = Solver(), []
    solver.add_cardinality([1, 2, 3], "==", 1)
    first = [solver.add_soft([-1], 7), solver.add_soft([-2], 3), solver.add_soft([-3], 3)]
    second = [solver.add_soft([-2], 20), solver.add_soft([-3], 10)]
    solver.on_solution = lambda solution: events.append(("cost", solution.cost))
    solver.on_lower_bound = lambda bound: events.append(("bound", bound))
    result = solver.solve_lexicographic([first, second])
    assert (result.status, result.costs, result.proven) == (Status.OPTIMUM, [3, 10], 2)
    turn = events.index(("bound", 3))
    assert {cost for kind, cost in events[:turn] if kind == "cost"} <= {3, 7}
    assert ("cost", 10) in events[turn:]
    assert events[-1] == ("bound", 10)


def test_the_new_settings_survive_copies():
    solver = rules(gap=0.5, node_limit=3, parameters={"delay": 0})
    solver.separators = ["cliques"]
    for twin in (copy.copy(solver), pickle.loads(pickle.dumps(solver))):
        assert (twin.options, twin.separators) == (solver.options, ["cliques"])
