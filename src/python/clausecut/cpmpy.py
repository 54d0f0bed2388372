"""clausecut as a solver of CPMpy. After `import clausecut.cpmpy`, a model takes `solve(solver="clausecut")`."""

import time
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

try:
    import cpmpy
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("clausecut.cpmpy needs CPMpy: pip install cpmpy", name=error.name) from error

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import Expression
from cpmpy.expressions.globalconstraints import Circuit
from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.expressions.utils import flatlist
from cpmpy.expressions.variables import _BoolVarImpl, _NumVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.normalize import toplevel_list

import clausecut
from clausecut import Integer, Solver, Status
from clausecut._cpmpy_globals import objective_without_globals, without_globals
from clausecut._cpmpy_translation import Translation

__all__ = ["CPM_clausecut"]


def _subtour_cuts(arcs: list[list[int]], candidate: clausecut.Solution) -> list[list[int]]:
    """For each cycle that misses a node: some arc must leave it."""
    after = {tail: next(head for head, arc in enumerate(row) if candidate.value(arc)) for tail, row in enumerate(arcs)}
    cuts = []
    while after:
        node, cycle = next(iter(after)), set()
        while node in after:
            cycle.add(node)
            node = after.pop(node)
        if len(cycle) < len(arcs):
            cuts.append([arc for tail in cycle for head, arc in enumerate(arcs[tail]) if head not in cycle])
    return cuts


class CPM_clausecut(SolverInterface):  # type: ignore[misc]
    """Integers stay integers, and linear constraints stay rows. CPMpy decomposes the global constraints but Circuit."""

    def __init__(self, cpm_model: Any = None, subsolver: None = None) -> None:
        if subsolver is not None:
            raise ValueError(f"clausecut has no subsolver {subsolver!r}")
        self._solver = Solver()
        self._translation = Translation(self._solver)
        self._circuits: list[tuple[Any, list[list[int]]]] = []  # each with the literals of its arcs, by tail and head
        self._objective: Any = None
        self._objective_terms: dict[int | Integer | None, int] = {}  # their numbers; None is the constant
        self._hint: list[tuple[Any, int]] = []
        self._assumed: dict[int, Any] = {}
        super().__init__(name="clausecut", cpm_model=cpm_model)

    @staticmethod
    def supported() -> bool:
        """Say that the solver is installed."""
        return True

    @classmethod
    def version(cls) -> str:
        """Return the version of clausecut."""
        return clausecut.__version__

    @property
    def native_model(self) -> Solver:
        """The solver, in which `solver_var` gives the literal of a Boolean variable."""
        self._translation.domains.settle()
        return self._solver

    def solver_var(self, cpm_var: Any) -> int:
        """Return the literal of a Boolean variable or of its negation."""
        if not isinstance(cpm_var, _BoolVarImpl):
            raise TypeError(f"expected a Boolean variable or its negation, not {cpm_var!r}")
        return self._translation.variable(cpm_var)

    def transform(self, cpm_expr: Any) -> list[Any]:
        """Return constraints of logic and linear arithmetic."""
        return without_globals(toplevel_list(cpm_expr), self._csemap)

    def add(self, cpm_expr: Any) -> "CPM_clausecut":
        """Add a constraint, or a nested list of them."""
        get_variables(cpm_expr, collect=self.user_vars)
        self._post(cpm_expr)
        return self

    def objective(self, expr: Any, minimize: bool) -> None:
        """Set the objective, in place of any earlier one."""
        if isinstance(expr, FloatSum):
            # A float stands for the decimal that it prints as.
            parts = [(Fraction(repr(float(factor))), part) for factor, part in zip(expr.coeffs, expr.vars, strict=True)]
            constant = Fraction(repr(expr.const))
        elif isinstance(expr, Expression):
            parts, constant = [(Fraction(1), expr)], Fraction(0)
        else:
            raise NotSupportedError(f"clausecut takes an expression or a FloatSum as its objective, not {expr!r}")
        sums = []
        for factor, part in parts:
            get_variables(part, collect=self.user_vars)
            plain, definitions = objective_without_globals(part, self._csemap)
            self._post(definitions)
            sums.append((factor, *self._translation.linear((1, plain))))
        self._translation.domains.settle()
        coefficients = defaultdict(Fraction, dict.fromkeys(self._objective_terms, Fraction(0)))
        coefficients[None] = constant
        for factor, terms, shift in sums:
            coefficients[None] += factor * shift
            for operand, weight in self._translation.domains.spelled_out(terms).items():
                coefficients[operand] += factor * weight
        self._solver._native.set_maximizes(not minimize)
        for term, coefficient in coefficients.items():
            if term not in self._objective_terms:
                number = self._solver.add_soft([], 0) if term is None else self._solver.add_objective_term(term, 0)
                self._objective_terms[term] = number
            self._solver.set_weight(self._objective_terms[term], coefficient)
        self._objective = expr

    def has_objective(self) -> bool:
        """Say whether there is an objective."""
        return self._objective is not None

    def solution_hint(self, cpm_vars: Iterable[Any], vals: Iterable[int]) -> None:
        """Start the next solve from these values."""
        self._hint = list(zip(flatlist([cpm_vars]), flatlist([vals]), strict=True))

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Iterable[Any] | None = None,
        display: Any = None,
        **options: Any,
    ) -> bool:
        """Give the variables their values, and say whether there is a solution. `options` are those of Solver.solve.

        `display` is called, or printed, for each solution that is better than those before it.
        """
        if time_limit is not None and time_limit <= 0:
            raise ValueError("time_limit must be positive")
        self._assume(assumptions)
        if self._circuits and options.get("proof", self._solver.options.proof):  # which cannot rest on lazy constraints
            for part in without_globals([circuit for circuit, _ in self._circuits], self._csemap):
                self._translation.require(part)
            self._circuits, self._solver.lazy_constraints = [], None
        self._settle_user_variables()
        started = time.perf_counter()
        if self._hint:
            self._start_from_hint(time_limit and time_limit / 2)
            time_limit = time_limit and max(time_limit - (time.perf_counter() - started), 0)
        own_callback = self._solver.on_solution

        def show(solution: clausecut.Solution) -> None:
            self._set_values(solution)
            self.print_display(display)
            if own_callback is not None:
                own_callback(solution)

        self._solver.on_solution = own_callback if display is None else show
        try:
            result = self._solver.solve(self._assumed, time_limit=time_limit, **options)
        finally:
            self._solver.on_solution = own_callback

        self._set_values(None if result.cost is None else result)
        self._set_status(time.perf_counter() - started, result.status, proven=self.has_objective())
        return result.cost is not None

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        assumptions: Iterable[Any] | None = None,
        **options: Any,
    ) -> int:
        """Visit all solutions, or with an objective all optima, and return their number. The solver stays usable."""
        count = 0

        def visit(solution: clausecut.Solution) -> None:
            nonlocal count
            count += 1
            self._set_values(solution)
            self.print_display(display)

        started = time.perf_counter()
        self._assume(assumptions)
        telling = [self._translation.true(), *self._settle_user_variables()]
        # A variable tells solutions apart only if it occurs.
        self._solver.add_hard([-self._translation.true(), *(each for each in telling if isinstance(each, int))])
        self._set_values(None)
        options |= {"time_limit": time_limit, "assumptions": self._assumed}
        complete = self._solver.enumerate(solution_limit, distinct_on=telling, visit=visit, **options).complete
        outcomes = (Status.SATISFIABLE, Status.OPTIMUM) if count else (Status.UNKNOWN, Status.UNSATISFIABLE)
        self._set_status(time.perf_counter() - started, outcomes[complete], proven=True)
        return count

    def get_core(self, minimal: bool = False) -> list[Any]:
        """After a solve that proved there is no solution: assumptions that cannot all hold."""
        return [self._assumed[literal] for literal in self._solver.failed_assumptions(minimal=minimal)]

    def _assume(self, assumptions: Iterable[Any] | None) -> None:
        assumed = [] if assumptions is None else flatlist(list(assumptions))
        self._assumed = {self.solver_var(variable): variable for variable in assumed}
        get_variables(assumed, collect=self.user_vars)

    def _post(self, cpm_expr: Any) -> None:
        others = []
        for part in toplevel_list(cpm_expr):
            is_circuit = isinstance(part, Circuit) and not part.has_subexpr()
            self._post_circuit(part) if is_circuit else others.append(part)
        for part in without_globals(others, self._csemap):
            self._translation.require(part)

    def _post_circuit(self, circuit: Any) -> None:
        """Make the successors a permutation. Subtours are ruled out as they turn up, but for the shortest."""
        nodes = range(len(circuit.args))
        arcs = [[self._translation.equivalent(successor == head) for head in nodes] for successor in circuit.args]
        for node in nodes:
            self._solver.add_cardinality(arcs[node], "==", 1)
            self._solver.add_cardinality([row[node] for row in arcs], "==", 1)
            self._solver.add_hard([-arcs[node][node]])
            for other in range(node if len(nodes) > 2 else 0):
                self._solver.add_hard([-arcs[node][other], -arcs[other][node]])
        circuits = self._circuits
        circuits.append((circuit, arcs))
        self._solver.lazy_constraints = lambda found: [
            cut for _, each in circuits for cut in _subtour_cuts(each, found)
        ]

    def _operand(self, variable: Any) -> Any:
        return self.solver_var(variable) if variable.is_bool() else self._translation.domain(variable)

    def _settle_user_variables(self) -> list[int | Integer]:
        """Return the solver's variables for all of the user's, even those whose constraints were simplified away."""
        operands = {self._operand(variable): 1 for variable in sorted(self.user_vars, key=str)}
        self._translation.domains.settle()
        return list(self._translation.domains.spelled_out(operands))

    def _start_from_hint(self, time_limit: float | None) -> None:
        """Find values for the other variables, CPMpy's own among them, by a solve under the hint."""
        solver, domains, hinted = self._solver, self._translation.domains, self._solver.new_variable()
        hint = [
            (self._operand(variable), int(value)) for variable, value in self._hint if isinstance(variable, _NumVarImpl)
        ]
        self._hint = []
        for operand, value in hint:
            domains.add([hinted], {operand: 1}, "==", value)
        domains.settle()
        found: list[clausecut.Solution] = []
        own = solver.on_solution, solver.on_lower_bound, solver.on_upper_bound, solver.should_stop
        solver.on_solution, solver.on_lower_bound, solver.on_upper_bound = found.append, None, None
        solver.should_stop = lambda: found or (own[3] is not None and own[3]())
        try:
            solver.solve([hinted, *self._assumed], time_limit=time_limit)
        finally:
            solver.on_solution, solver.on_lower_bound, solver.on_upper_bound, solver.should_stop = own
            solver.add_hard([-hinted])
        if found:
            literals = [literal for literal in found[-1].model if literal != hinted]
            solver.set_start(literals, {integer: found[-1].value(integer) for integer in solver.integers})
            return
        values = dict(hint)
        literals = [each if value else -each for each, value in values.items() if isinstance(each, int)]
        wide = {each: value for each, value in values.items() if not isinstance(each, int)}
        literals += [each.literals[value] for each, value in wide.items() if value in each.literals]
        solver.set_start(literals, {each.integer: value for each, value in wide.items() if each.integer is not None})

    def _set_values(self, solution: clausecut.Solution | clausecut.Result | None) -> None:
        for variable in self.user_vars:
            if solution is None:
                variable._value = None
            elif variable.is_bool():
                variable._value = solution.value(self.solver_var(variable))
            else:
                variable._value = self._translation.domains.value(self._translation.domain(variable), solution)
        cost = self._objective.value() if solution is not None and self.has_objective() else None
        # As with CPMpy's own solvers, a value that is not whole is read from the FloatSum.
        self.objective_value_ = int(cost) if cost is not None and cost == int(cost) else None

    def _set_status(self, seconds: float, status: Status, proven: bool) -> None:
        """`proven`: whether an optimum says more than that there is a solution."""
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.solve_time = seconds
        self.cpm_status.exitstatus = {
            Status.UNKNOWN: ExitStatus.UNKNOWN,
            Status.SATISFIABLE: ExitStatus.FEASIBLE,
            Status.UNSATISFIABLE: ExitStatus.UNSATISFIABLE,
            Status.OPTIMUM: ExitStatus.OPTIMAL if proven else ExitStatus.FEASIBLE,
        }[status]


def _register() -> None:
    """CPMpy has no registry for outside solvers, so its list is extended. The default solver stays the first."""
    others = cpmpy.SolverLookup.base_solvers
    cpmpy.SolverLookup.base_solvers = staticmethod(lambda: [*others(), ("clausecut", CPM_clausecut)])


_register()
