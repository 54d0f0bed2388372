"""Runs a solver that comes as a Python package, with the output of the MaxSAT Evaluations: peers.py NAME CAP FILE

Only the solver's own work is timed and capped. Starting Python, reading, and building the model are free.
"""

import signal
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from instance import Instance, Row, read_instance
from mps_peers import MPS_PEERS
from program import TOLERANCE

# Past its cap, a solver has this long to give its best solution.
GRACE_SECONDS = 2


@dataclass
class Answer:
    """`true` has the true variables of the best solution, if there is one. It is read after the clock has stopped."""

    proved: bool
    true: Iterable[int] | None = None


# Runs a solver that is ready, for so many CPU seconds.
Solve = Callable[[float], Answer]


@dataclass
class BinaryProgram:
    """Minimise `costs` subject to `rows`, whose literals are distinct columns, none negated."""

    costs: list[int]
    rows: list[Row]


def over_columns(row: Row) -> Row:
    terms: dict[int, int] = defaultdict(int)
    bound = row.bound
    for coefficient, literal in zip(row.coefficients, row.literals, strict=True):
        terms[abs(literal)] += coefficient if literal > 0 else -coefficient
        bound -= 0 if literal > 0 else coefficient
    return Row(list(terms.values()), list(terms), bound, row.equation)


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
    clause_rows = (Row([1] * len(literals), list(literals), 1) for literals in map(set, clauses))
    return BinaryProgram(costs, [over_columns(row) for row in (*clause_rows, *instance.rows)])


def is_clause(row: Row) -> bool:
    return not row.equation and set(row.coefficients) <= {-1, 1} and row.bound == 1 - row.coefficients.count(-1)


def stop_after(seconds: float, stop: Callable[[], object]) -> None:
    """For solvers whose own limit goes by the clock, and so would come early on a busy machine."""
    deadline = time.process_time() + seconds

    def watch() -> None:
        while (left := deadline - time.process_time()) > 0:
            time.sleep(left + 0.01)
        stop()

    threading.Thread(target=watch, daemon=True).start()


def require_plain_maxsat(name: str, instance: Instance) -> None:
    if instance.rows or any(weight < 0 for weight, _ in instance.soft):
        raise RuntimeError(f"{name} takes no linear constraints and no negative weights")


def rc2(instance: Instance) -> Solve:
    from pysat.examples.rc2 import RC2, RC2Stratified
    from pysat.formula import WCNF

    require_plain_maxsat("RC2", instance)
    formula = WCNF()
    formula.extend(instance.hard)
    for weight, clause in instance.soft:
        if weight > 0 and clause:
            formula.append(clause, weight=weight)
    # As RC2's own command line does, stratify only if there are different weights.
    kind = RC2Stratified if len(set(formula.wght)) > 1 else RC2
    solver = kind(formula, solver="g4", adapt=True, exhaust=True, minz=True)

    def solve(_: float) -> Answer:
        model = solver.compute()
        return Answer(True, None if model is None else (literal for literal in model if literal > 0))

    return solve


def through_hermax(name: str, instance: Instance) -> Solve:
    import hermax.incremental

    require_plain_maxsat(name, instance)
    solver, variables = getattr(hermax.incremental, name)(), instance.variables
    for clause in instance.hard:
        solver.add_clause(list(clause))
    # A second weight for a literal would replace the first.
    weights: dict[int, int] = defaultdict(int)
    for weight, clause in instance.soft:
        if len(clause) == 1:
            weights[clause[0]] += weight
        elif clause:
            variables += 1
            solver.add_clause([*clause, variables])
            weights[-variables] = weight
    for literal, weight in weights.items():
        if weight > 0:
            solver.set_soft(literal, weight)

    def solve(_: float) -> Answer:
        solver.solve(raise_on_abnormal=True)
        if solver.get_status().name == "UNSAT":
            return Answer(True)
        return Answer(solver.get_status().name == "OPTIMUM", (each for each in solver.get_model() if each > 0))

    return solve


def highs_with_relaxation(instance: Instance) -> Any:
    """A HiGHS solver that holds the LP of binary_program()."""
    import highspy

    program, solver = binary_program(instance), highspy.Highs()
    for option, setting in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(option, setting)
    for cost in program.costs:
        solver.addCol(cost, 0, 1, 0, [], [])
    for row in program.rows:
        upper = row.bound if row.equation else highspy.kHighsInf
        solver.addRow(row.bound, upper, len(row.literals), row.literals, row.coefficients)
    return solver


def highs(instance: Instance) -> Solve:
    import highspy

    solver = highs_with_relaxation(instance)
    for column in range(solver.getNumCol()):
        solver.changeColIntegrality(column, highspy.HighsVarType.kInteger)

    def solve(_: float) -> Answer:
        solver.run()
        status = solver.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return Answer(True)
        if status != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS ended with {status}")
        print("c statistic nodes", solver.getInfo().mip_node_count)
        return Answer(True, (column for column, value in enumerate(solver.getSolution().col_value) if value > 0.5))

    return solve


def cpsat(instance: Instance) -> Solve:
    from ortools.sat.python import cp_model

    program, model, solver = binary_program(instance), cp_model.CpModel(), cp_model.CpSolver()
    columns = [model.new_bool_var("") for _ in program.costs]
    for row in program.rows:
        own = [columns[column] for column in row.literals]
        if is_clause(row):
            model.add_bool_or([each if sign > 0 else ~each for each, sign in zip(own, row.coefficients, strict=True)])
        else:
            total = cp_model.LinearExpr.weighted_sum(own, row.coefficients)
            model.add(total == row.bound if row.equation else total >= row.bound)
    model.minimize(cp_model.LinearExpr.weighted_sum(columns, program.costs))
    solver.parameters.num_workers = 1

    def solve(cap: float) -> Answer:
        stop_after(cap, solver.stop_search)
        status = solver.solve(model)
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT ended with {status}")
        if status in (cp_model.INFEASIBLE, cp_model.UNKNOWN):
            return Answer(status == cp_model.INFEASIBLE)
        return Answer(status == cp_model.OPTIMAL, (number for number, each in enumerate(columns) if solver.value(each)))

    return solve


def gurobi(instance: Instance) -> Solve:
    import gurobipy

    program = binary_program(instance)
    model = gurobipy.Model(env=gurobipy.Env(params={"OutputFlag": 0, "Threads": 1, "MIPGap": 0}))
    columns = [model.addVar(obj=cost, vtype="B") for cost in program.costs]
    for row in program.rows:
        total = gurobipy.LinExpr(row.coefficients, [columns[column] for column in row.literals])
        model.addLConstr(total, "=" if row.equation else ">", row.bound)

    def solve(cap: float) -> Answer:
        stop_after(cap, model.terminate)
        model.optimize()
        if model.Status in (gurobipy.GRB.INFEASIBLE, gurobipy.GRB.INF_OR_UNBD):
            return Answer(True)
        if model.Status not in (gurobipy.GRB.OPTIMAL, gurobipy.GRB.INTERRUPTED):
            raise RuntimeError(f"Gurobi ended with status {model.Status}")
        print("c statistic nodes", int(model.NodeCount))
        true = (number for number, column in enumerate(columns) if column.X > 0.5)
        return Answer(model.Status == gurobipy.GRB.OPTIMAL, true if model.SolCount else None)

    return solve


def scip(instance: Instance) -> Solve:
    import pyscipopt

    program, model = binary_program(instance), pyscipopt.Model()
    model.hideOutput()
    model.setParam("timing/clocktype", 1)  # CPU time
    columns = [model.addVar(vtype="B", obj=cost) for cost in program.costs]
    for row in program.rows:
        terms = zip(row.coefficients, row.literals, strict=True)
        total = pyscipopt.quicksum(coefficient * columns[column] for coefficient, column in terms)
        model.addCons(total == row.bound if row.equation else total >= row.bound)

    def solve(cap: float) -> Answer:
        model.setParam("limits/time", cap)
        model.optimize()
        status = model.getStatus()
        if status not in ("optimal", "infeasible", "timelimit"):
            raise RuntimeError(f"SCIP ended with status {status}")
        print("c statistic nodes", model.getNTotalNodes())
        print("c statistic gap", model.getPrimalbound() - model.getDualbound())
        true = (number for number, column in enumerate(columns) if model.getVal(column) > 0.5)
        return Answer(status != "timelimit", true if model.getNSols() else None)

    return solve


def exact(instance: Instance) -> Solve:
    from exact import Exact

    program, solver = binary_program(instance), Exact([("verbosity", "0")])
    names = [str(column) for column in range(len(program.costs))]
    for name in names:
        solver.addVariable(name)
    for row in program.rows:
        terms = [
            (coefficient, names[column]) for coefficient, column in zip(row.coefficients, row.literals, strict=True)
        ]
        solver.addConstraint(terms, True, row.bound, row.equation, row.bound)
    solver.setObjective([(cost, name) for cost, name in zip(program.costs, names, strict=True) if cost])

    def solve(cap: float) -> Answer:
        # Its limit goes by the clock, so it is resumed until the CPU time is spent.
        deadline, status = time.process_time() + cap, "TIMEOUT"
        while status == "TIMEOUT" and (left := deadline - time.process_time()) > 0:
            status = solver.runFull(True, left)
        if not solver.hasSolution():
            return Answer(status != "TIMEOUT")
        values = solver.getLastSolutionFor(names)
        return Answer(status != "TIMEOUT", (column for column, value in enumerate(values) if value))

    return solve


# By name: the module that a peer needs, and how to get it ready.
PYTHON_PEERS: dict[str, tuple[str, Callable[[Instance], Solve]]] = {
    "rc2": ("pysat", rc2),
    "uwrmaxsat": ("hermax", partial(through_hermax, "UWrMaxSAT")),
    "evalmaxsat": ("hermax", partial(through_hermax, "EvalMaxSAT")),
    "highs": ("highspy", highs),
    "cpsat": ("ortools", cpsat),
    "gurobi": ("gurobipy", gurobi),
    "scip": ("pyscipopt", scip),
    "exact": ("exact", exact),
}


Outcome = TypeVar("Outcome")


def timed(solve: Callable[[float], Outcome], cap: float) -> Outcome:
    signal.setitimer(signal.ITIMER_PROF, cap + GRACE_SECONDS)  # SIGPROF ends the process
    start = time.process_time()
    outcome = solve(cap)
    signal.setitimer(signal.ITIMER_PROF, 0)
    print("c statistic solver_seconds", time.process_time() - start)
    return outcome


def print_answer(proved: bool, model: str | None) -> None:
    if model is None:
        print("s UNSATISFIABLE" if proved else "s UNKNOWN")
    else:
        print("s OPTIMUM FOUND" if proved else "s SATISFIABLE", f"v {model}", sep="\n")


def main(name: str, cap: str, path: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler would wait for the solver to return
    if path.endswith(".mps"):
        if name not in MPS_PEERS:
            raise RuntimeError(f"{name} is not run on MPS files")
        proved, values = timed(MPS_PEERS[name](path), float(cap))
        words = (
            f"{column}={round(value) if abs(value - round(value)) <= TOLERANCE else value}"
            for column, value in (values or {}).items()
        )
        return print_answer(proved, None if values is None else " ".join(words))
    instance = read_instance(Path(path))
    answer = timed(PYTHON_PEERS[name][1](instance), float(cap))
    true = set(answer.true or ())
    bits = "".join("01"[variable in true] for variable in range(1, instance.variables + 1))
    return print_answer(answer.proved, None if answer.true is None else bits)


if __name__ == "__main__":
    main(*sys.argv[1:])
