"""Runs a solver that comes as a Python package, with the output of the MaxSAT Evaluations: peers.py NAME CAP FILE

Only the solver's own work is timed and capped. Starting Python, reading, and building the model are free.
"""

import signal
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from instance import Instance, read_instance

# Runs a solver that is ready. Returns the true variables of an optimum, or None if there is no solution.
Solve = Callable[[], Iterable[int] | None]


@dataclass
class BinaryProgram:
    """Minimise `costs` subject to `rows`, each as coefficients by column and a lower bound."""

    costs: list[int]
    rows: list[tuple[dict[int, int], int]]


def binary_program(instance: Instance) -> BinaryProgram:
    """Column n is variable n, and relaxation variables follow. The objective's constant is dropped."""
    costs, clauses = [0] * (instance.variables + 1), list(instance.hard)
    for weight, clause in instance.soft:
        if len(clause) == 1:
            costs[abs(clause[0])] += -weight if clause[0] > 0 else weight
            continue
        clauses.append([*clause, len(costs)])
        if weight < 0:
            clauses += [[-literal, -len(costs)] for literal in clause]
        costs.append(weight)
    rows = []
    for clause in clauses:
        row: dict[int, int] = defaultdict(int)
        for literal in set(clause):
            row[abs(literal)] += 1 if literal > 0 else -1
        rows.append((row, 1 - sum(literal < 0 for literal in set(clause))))
    return BinaryProgram(costs, rows)


def rc2(instance: Instance) -> Solve:
    from pysat.examples.rc2 import RC2, RC2Stratified
    from pysat.formula import WCNF

    if any(weight < 0 for weight, _ in instance.soft):
        raise RuntimeError("RC2 takes no negative weights")
    formula = WCNF()
    formula.extend(instance.hard)
    for weight, clause in instance.soft:
        if weight > 0 and clause:
            formula.append(clause, weight=weight)
    # As RC2's own command line does, stratify only if there are different weights.
    kind = RC2Stratified if len(set(formula.wght)) > 1 else RC2
    solver = kind(formula, solver="g4", adapt=True, exhaust=True, minz=True)

    def solve() -> Iterable[int] | None:
        model = solver.compute()
        return None if model is None else (literal for literal in model if literal > 0)

    return solve


def highs(instance: Instance) -> Solve:
    import highspy

    program, solver = binary_program(instance), highspy.Highs()
    for option, setting in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(option, setting)
    for column, cost in enumerate(program.costs):
        solver.addCol(cost, 0, 1, 0, [], [])
        solver.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    for row, bound in program.rows:
        solver.addRow(bound, highspy.kHighsInf, len(row), list(row), list(row.values()))

    def solve() -> Iterable[int] | None:
        solver.run()
        status = solver.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        if status != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS ended with {status}")
        print("c nodes", solver.getInfo().mip_node_count)
        return (column for column, value in enumerate(solver.getSolution().col_value) if value > 0.5)

    return solve


def cpsat(instance: Instance) -> Solve:
    from ortools.sat.python import cp_model

    program, model, solver = binary_program(instance), cp_model.CpModel(), cp_model.CpSolver()
    columns = [model.new_bool_var("") for _ in program.costs]
    for row, _ in program.rows:
        if all(row.values()):  # a coefficient of 0 marks a tautology
            model.add_bool_or([columns[column] if sign > 0 else ~columns[column] for column, sign in row.items()])
    model.minimize(cp_model.LinearExpr.weighted_sum(columns, program.costs))
    solver.parameters.num_workers = 1

    def solve() -> Iterable[int] | None:
        status = solver.solve(model)
        if status == cp_model.INFEASIBLE:
            return None
        if status != cp_model.OPTIMAL:
            raise RuntimeError(f"CP-SAT ended with {status}")
        return (number for number, column in enumerate(columns) if solver.value(column))

    return solve


def gurobi(instance: Instance) -> Solve:
    import gurobipy

    program = binary_program(instance)
    model = gurobipy.Model(env=gurobipy.Env(params={"OutputFlag": 0, "Threads": 1, "MIPGap": 0}))
    columns = [model.addVar(obj=cost, vtype="B") for cost in program.costs]
    for row, bound in program.rows:
        model.addLConstr(gurobipy.LinExpr(list(row.values()), [columns[column] for column in row]), ">", bound)

    def solve() -> Iterable[int] | None:
        model.optimize()
        if model.Status in (gurobipy.GRB.INFEASIBLE, gurobipy.GRB.INF_OR_UNBD):
            return None
        if model.Status != gurobipy.GRB.OPTIMAL:
            raise RuntimeError(f"Gurobi ended with status {model.Status}")
        print("c nodes", int(model.NodeCount))
        return (number for number, column in enumerate(columns) if column.X > 0.5)

    return solve


# By name: the module that a peer needs, and how to get it ready.
PYTHON_PEERS = {
    "rc2": ("pysat", rc2),
    "highs": ("highspy", highs),
    "cpsat": ("ortools", cpsat),
    "gurobi": ("gurobipy", gurobi),
}


def main(name: str, cap: str, path: str) -> None:
    instance = read_instance(Path(path))
    solve = PYTHON_PEERS[name][1](instance)
    signal.setitimer(signal.ITIMER_PROF, float(cap))  # SIGPROF ends the process
    start = time.process_time()
    optimum = solve()
    signal.setitimer(signal.ITIMER_PROF, 0)
    print("c solver_seconds", time.process_time() - start)
    if optimum is None:
        print("s UNSATISFIABLE")
        return
    true = set(optimum)
    print("s OPTIMUM FOUND")
    print("v", "".join("01"[variable in true] for variable in range(1, instance.variables + 1)))


if __name__ == "__main__":
    main(*sys.argv[1:])
