"""The peers that read MPS themselves. Each gets the path, and returns a run for so many CPU seconds."""

from collections.abc import Callable

# Whether it has proved its answer, and the value of each column if it has a solution.
Run = Callable[[float], tuple[bool, dict[str, float] | None]]


def highs(path: str) -> Run:
    import highspy

    solver = highspy.Highs()
    for option, setting in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(option, setting)
    solver.readModel(path)

    def run(cap: float) -> tuple[bool, dict[str, float] | None]:
        solver.setOptionValue("time_limit", cap)
        solver.run()
        status, found = solver.getModelStatus(), solver.getSolution()
        values = dict(zip(solver.getLp().col_names_, found.col_value, strict=True)) if found.value_valid else None
        return status in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible), values

    return run


def scip(path: str) -> Run:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(path)
    columns = model.getVars()

    def run(cap: float) -> tuple[bool, dict[str, float] | None]:
        model.setParams({"timing/clocktype": 1, "limits/time": cap})
        model.optimize()
        values = {column.name: model.getVal(column) for column in columns} if model.getNSols() else None
        return model.getStatus() in ("optimal", "infeasible"), values

    return run


def cpsat(path: str) -> Run:
    from ortools.linear_solver.python import model_builder

    model, solver, statuses = model_builder.Model(), model_builder.Solver("sat"), model_builder.SolveStatus
    model.import_from_mps_file(path)
    solver.set_solver_specific_parameters("num_workers:1")

    def run(cap: float) -> tuple[bool, dict[str, float] | None]:
        solver.set_time_limit_in_seconds(cap)
        status = solver.solve(model)
        found = status in (statuses.OPTIMAL, statuses.FEASIBLE)
        values = {column.name: solver.value(column) for column in model.get_variables()} if found else None
        return status in (statuses.OPTIMAL, statuses.INFEASIBLE), values

    return run


MPS_PEERS: dict[str, Callable[[str], Run]] = {"highs": highs, "scip": scip, "cpsat": cpsat}
