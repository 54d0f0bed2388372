"""clausecut as a solver of PuLP: `problem.solve(CLAUSECUT(msg=False))`."""

import math
from collections import defaultdict
from typing import Any

try:
    import pulp
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("clausecut.pulp needs PuLP: pip install pulp", name=error.name) from error

from clausecut._program import Column, Program, values_of
from clausecut._values import Status

__all__ = ["CLAUSECUT"]

# As with PuLP's own solvers, a solution without a proof is "Optimal", and only `sol_status` tells it apart.
_STATUSES = {
    Status.OPTIMUM: (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    Status.SATISFIABLE: (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible),
    Status.UNSATISFIABLE: (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    Status.UNBOUNDED: (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
    Status.UNKNOWN: (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
}


def _program(problem: Any, variables: list[Any], constraints: list[Any]) -> Program:
    entries = defaultdict(list)
    for position, constraint in enumerate(constraints):
        for variable, coefficient in constraint.items():
            entries[id(variable)].append((position, coefficient))
    objective = pulp.LpAffineExpression(problem.objective)
    columns = [
        Column(
            "_".join(variable.name.split()),
            *_closed(variable.lowBound, variable.upBound),
            variable.cat == pulp.LpInteger,
            objective.get(variable, 0),
            entries[id(variable)],
        )
        for variable in variables
    ]
    rows = [_closed(constraint.getLb(), constraint.getUb()) for constraint in constraints]
    return Program(columns, rows, objective.constant, problem.sense == pulp.LpMaximize)


def _closed(lower: float | None, upper: float | None) -> tuple[float, float]:
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


class CLAUSECUT(pulp.LpSolver):  # type: ignore[misc]
    """Solves integer programs exactly. Further keyword arguments are those of clausecut.Options."""

    name = "CLAUSECUT"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        gapRel: float | None = None,
        threads: int | None = None,
        warmStart: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(mip, msg, None, timeLimit, gapRel=gapRel, threads=threads, warmStart=warmStart, **options)

    def available(self) -> bool:
        """Say that the solver is installed."""
        return True

    def copy(self) -> "CLAUSECUT":
        """Return a solver with the same options."""
        return CLAUSECUT(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any) -> int:
        """Give the variables their values and the constraints their slacks, and return the status."""
        if not self.mip or lp.sos1 or lp.sos2:
            raise pulp.PulpSolverError("clausecut solves neither LP relaxations nor special ordered sets")
        lp.checkDuplicateVars()
        options = dict(self.optionsDict)
        gap, warm = options.pop("gapRel", 0), options.pop("warmStart")
        variables = lp.variables()
        constraints = list(lp.constraints() if callable(lp.constraints) else lp.constraints.values())
        try:
            solver = _program(lp, variables, constraints).solver(time_limit=self.timeLimit, **{"gap": gap, **options})
            if warm:
                given = zip(solver.integers, variables, strict=True)
                solver.set_start([], {each: round((old.varValue or 0) * 10**each.decimals) for each, old in given})
            result = solver.solve(verbose=bool(self.msg))
        except (ValueError, OverflowError) as error:
            raise pulp.PulpSolverError(str(error)) from error
        values = [None] * len(variables) if result.cost is None else values_of(solver, result)
        for variable, value in zip(variables, values, strict=True):
            variable.varValue = value
        for constraint in constraints:
            constraint.slack = None if result.cost is None else -constraint.value()
        lp.assignStatus(*_STATUSES[result.status])
        return int(lp.status)
