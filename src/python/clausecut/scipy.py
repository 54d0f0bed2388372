"""A stand-in for `scipy.optimize.milp` that solves integer programs exactly."""

import warnings
from typing import Any

try:
    import numpy as np
    from scipy import optimize, sparse
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("clausecut.scipy needs SciPy: pip install scipy", name=error.name) from error

from clausecut._program import Column, Program, values_of
from clausecut._values import Status

__all__ = ["milp"]

_STATUSES = {
    Status.OPTIMUM: (0, "Optimization terminated successfully."),
    Status.SATISFIABLE: (1, "Iteration or time limit reached."),
    Status.UNKNOWN: (1, "Iteration or time limit reached."),
    Status.UNSATISFIABLE: (2, "The problem is infeasible."),
    Status.UNBOUNDED: (3, "The problem is unbounded."),
}


def _linear_constraints(constraints: Any) -> list[Any]:
    """Take one constraint or several, each of which may be the arguments of one."""
    if constraints is None or isinstance(constraints, optimize.LinearConstraint):
        return [] if constraints is None else [constraints]
    if not any(isinstance(each, optimize.LinearConstraint) for each in constraints) and len(constraints) == 3:
        try:
            return [optimize.LinearConstraint(*constraints)]
        except (TypeError, ValueError):
            pass
    return [
        each if isinstance(each, optimize.LinearConstraint) else optimize.LinearConstraint(*each)
        for each in constraints
    ]


def _program(c: Any, integrality: Any, bounds: Any, constraints: Any) -> Program:
    costs = np.atleast_1d(np.asarray(c, dtype=float))
    if costs.ndim != 1 or costs.size == 0 or not np.isfinite(costs).all():
        raise ValueError("`c` must be a one-dimensional array of finite numbers with at least one element.")
    kinds = np.broadcast_to(0 if integrality is None else integrality, costs.shape)
    if not np.isin(kinds, (0, 1)).all():
        raise ValueError("`integrality` must hold 0 and 1: semi-continuous and semi-integer variables are not solved.")
    if not isinstance(bounds, optimize.Bounds):
        bounds = optimize.Bounds(*((0, np.inf) if bounds is None else bounds))
    lower, upper = (np.broadcast_to(side, costs.shape).astype(float).tolist() for side in (bounds.lb, bounds.ub))
    blocks = _linear_constraints(constraints)
    if any(block.A.shape[1] != costs.size for block in blocks):
        raise ValueError("The shape of `A` must be (len(b_l), len(c)).")
    matrices = [sparse.csc_array(block.A, dtype=float) for block in blocks] or [sparse.csc_array((0, costs.size))]
    matrix = sparse.vstack(matrices, format="csc")
    matrix.sum_duplicates()
    entries = list(zip(matrix.indices.tolist(), matrix.data.tolist(), strict=True))
    columns = [
        Column(
            f"x[{at}]", lower[at], upper[at], bool(kinds[at]), cost, entries[matrix.indptr[at] : matrix.indptr[at + 1]]
        )
        for at, cost in enumerate(costs.tolist())
    ]
    return Program(columns, [row for block in blocks for row in zip(block.lb.tolist(), block.ub.tolist(), strict=True)])


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: dict[str, Any] | None = None,
) -> Any:
    """Take the arguments of `scipy.optimize.milp`, and return its result. `mip_rel_gap` is 0 unless it is given.

    A continuous variable is accepted where the constraints imply that it takes whole or short decimal values, and else
    raises ValueError.
    """
    given = {name: value for name, value in (options or {}).items() if value is not None}
    verbose, gap = bool(given.pop("disp", False)), given.pop("mip_rel_gap", 0)
    solver = _program(c, integrality, bounds, constraints).solver(
        gap=gap,
        time_limit=given.pop("time_limit", None),
        node_limit=max(given.pop("node_limit"), 1) if "node_limit" in given else None,
        without=() if given.pop("presolve", True) else ("presolve",),
    )
    if given:
        warnings.warn(f"Unrecognized options detected: {set(given)}.", RuntimeWarning, stacklevel=2)
    result = solver.solve(verbose=verbose)
    found: dict[str, Any] = dict.fromkeys(("x", "fun", "mip_node_count", "mip_dual_bound", "mip_gap"))
    status = result.status
    if result.cost is not None:
        cost, bound = float(result.cost), float(result.lower_bound)
        found = {
            "x": np.array(values_of(solver, result)),
            "fun": cost,
            "mip_node_count": result.statistics.nodes,
            "mip_dual_bound": bound,
            "mip_gap": (cost - bound) / max(1, abs(cost)),
        }
        if gap > 0 and found["mip_gap"] <= gap:
            status = Status.OPTIMUM
    code, message = _STATUSES[status]
    return optimize.OptimizeResult(status=code, success=code == 0, message=message, **found)
