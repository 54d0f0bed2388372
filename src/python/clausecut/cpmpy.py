"""clausecut as a solver of CPMpy. After `import clausecut.cpmpy`, a model takes `solve(solver="clausecut")`."""

import copy
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

try:
    import cpmpy
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("clausecut.cpmpy needs CPMpy: pip install cpmpy", name=error.name) from error

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Comparison, Expression, Operator
from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.expressions.utils import flatlist, is_int
from cpmpy.expressions.variables import NegBoolView, _BoolVarImpl, _NumVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.transformations import flatten_model, int2bool, linearize, negation, normalize, reification, safening
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.to_cnf import to_cnf_objective

import clausecut
from clausecut import Solver, Status

__all__ = ["CPM_clausecut"]

_NATIVE = frozenset({"sum", "wsum", "->", "and", "or"})


def _expendable(expression: Any) -> Any:
    """Return a copy over the same variables: CPMpy's decompositions can rewrite nested expressions in place."""
    if not expression.has_subexpr():
        return expression
    # The innermost parts are copied first, so that no copy has to recurse far.
    copies: dict[int, Any] = {}
    pending = [(expression, False)]
    while pending:
        part, inside_is_copied = pending.pop()
        if id(part) in copies:
            continue
        if isinstance(part, _NumVarImpl):
            copies[id(part)] = part
        elif inside_is_copied:
            copy.deepcopy(part, copies)
        else:
            pending += [(part, True), *((each, False) for each in flatlist(part.args) if isinstance(each, Expression))]
    return copies[id(expression)]


class CPM_clausecut(SolverInterface):  # type: ignore[misc]
    """CPMpy decomposes global constraints and gives integers Boolean variables. Every linear constraint stays a row."""

    def __init__(self, cpm_model: Any = None, subsolver: None = None) -> None:
        if subsolver is not None:
            raise ValueError(f"clausecut has no subsolver {subsolver!r}")
        self._solver = Solver()
        self._integers: dict[str, Any] = {}  # by name: the encoding
        self._objective: Any = None
        self._objective_terms: dict[tuple[int, ...], int] = {}  # the number of each soft clause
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
        return self._solver

    def solver_var(self, cpm_var: Any) -> int:
        """Return the literal of a Boolean variable or of its negation."""
        if isinstance(cpm_var, NegBoolView):
            return -self.solver_var(~cpm_var)
        if not isinstance(cpm_var, _BoolVarImpl):
            raise TypeError(f"expected a Boolean variable or its negation, not {cpm_var!r}")
        if cpm_var.name not in self._varmap:
            self._varmap[cpm_var.name] = self._solver.new_variable()
        return int(self._varmap[cpm_var.name])

    def transform(self, cpm_expr: Any) -> list[Any]:
        """Return clauses and linear constraints over Boolean variables, some of them under a condition."""
        shared = {"csemap": self._csemap}
        parts = [_expendable(part) for part in normalize.toplevel_list(cpm_expr)]
        parts = negation.push_down_negation(safening.no_partial_functions(parts))
        parts = normalize.simplify_boolean(linearize.decompose_linear(parts, **shared))
        parts = flatten_model.flatten_constraint(parts, **shared)
        parts = linearize.linearize_reified_variables(parts, min_values=2, ivarmap=self._integers, **shared)
        parts = reification.only_implies(reification.only_bv_reifies(parts, **shared), **shared)
        parts = linearize.linearize_constraint(parts, supported=_NATIVE, **shared)
        return list(int2bool.int2bool(parts, self._integers, **shared))

    def add(self, cpm_expr: Any) -> "CPM_clausecut":
        """Add a constraint, or a nested list of them."""
        get_variables(cpm_expr, collect=self.user_vars)
        self._post_all(cpm_expr)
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
        coefficients = defaultdict(Fraction, dict.fromkeys(self._objective_terms, Fraction(0)))
        for factor, part in parts:
            get_variables(part, collect=self.user_vars)
            weights, variables, shift, definitions = to_cnf_objective(
                _expendable(part), csemap=self._csemap, ivarmap=self._integers
            )
            self._post_all(definitions)
            constant += factor * int(shift)
            for weight, variable in zip(weights, variables, strict=True):
                coefficients[(-self.solver_var(variable),)] += factor * int(weight)
        coefficients[()] = constant
        self._solver._native.set_maximizes(not minimize)
        for clause, coefficient in coefficients.items():
            if clause not in self._objective_terms:
                self._objective_terms[clause] = self._solver.add_soft(clause, 0)
            self._solver.set_weight(self._objective_terms[clause], coefficient)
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
        self._encode_user_variables()
        if self._hint:
            self._solver.set_start(self._take_hint())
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
        self._set_status(result.statistics.seconds, result.status, proven=self.has_objective())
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
        telling = self._encode_user_variables() or [self._constant()]
        self._solver.add_hard([-telling[0], *telling])  # A variable tells solutions apart only if it occurs.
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

    def _post_all(self, cpm_expr: Any) -> None:
        for part in self.transform(cpm_expr):
            self._post(part, [])

    def _post(self, part: Any, conditions: list[int]) -> None:
        name = part.name if isinstance(part, Operator | Comparison) else None
        if isinstance(part, BoolVal | _BoolVarImpl) or name == "or":
            literals = [self._literal(each) for each in (part.args if name else [part])]
            self._solver.add_hard([-condition for condition in conditions] + literals)
        elif name == "and":
            for each in part.args:
                self._post(each, conditions)
        elif name == "->":
            self._post(part.args[1], [*conditions, self._literal(part.args[0])])
        elif name in ("<=", ">=", "==") and is_int(part.args[1]):
            row = (self._terms(part.args[0]), part.name, int(part.args[1]))
            self._solver.add_linear_if(conditions, *row) if conditions else self._solver.add_linear(*row)
        else:
            raise NotSupportedError(f"clausecut cannot take the constraint {part}")

    def _terms(self, total: Any) -> list[tuple[int, int]]:
        if isinstance(total, _NumVarImpl):
            return [(1, self.solver_var(total))]
        if getattr(total, "name", None) not in ("sum", "wsum"):
            raise NotSupportedError(f"clausecut cannot take the expression {total}")
        weights, variables = total.args if total.name == "wsum" else ([1] * len(total.args), total.args)
        return [(weight, self._literal(variable)) for weight, variable in zip(weights, variables, strict=True)]

    def _literal(self, operand: Any) -> int:
        if isinstance(operand, BoolVal | bool):
            return self._constant() if operand else -self._constant()
        return self.solver_var(operand)

    def _constant(self) -> int:
        """Return a literal that always holds."""
        if None not in self._varmap:
            self._varmap[None] = self._solver.new_variable()
            self._solver.add_hard([self._varmap[None]])
        return int(self._varmap[None])

    def _encode_user_variables(self) -> list[int]:
        """Return the solver's variables for all of the user's, even those whose constraints were simplified away."""
        literals = []
        for variable in sorted(self.user_vars, key=str):
            if variable.is_bool():
                literals.append(self.solver_var(variable))
                continue
            if variable.name not in self._integers:
                self._post_all(to_cnf_objective(variable, csemap=self._csemap, ivarmap=self._integers)[3])
            literals += [literal for _, literal in self._digits(variable)[0]]
        return [abs(literal) for literal in literals]

    def _digits(self, variable: Any) -> tuple[Sequence[tuple[int, int]], int]:
        """Return the terms and the constant whose sum is the variable."""
        if variable.is_bool():
            return [(1, self.solver_var(variable))], 0
        terms, constant = self._integers[variable.name].encode_term()
        return [(int(weight), self._literal(digit)) for weight, digit in terms], int(constant)

    def _take_hint(self) -> list[int]:
        literals: dict[int, int] = {}
        for variable, value in self._hint:
            if variable.is_bool() or variable.name in self._integers:
                terms, constant = self._digits(variable)
                rest = int(value) - constant
                for weight, literal in sorted(terms, key=lambda term: -term[0]):
                    taken = 0 < weight <= rest or weight == 0 == int(value) - constant
                    rest -= weight * taken
                    literals[abs(literal)] = literal if taken else -literal
        self._hint = []
        return list(literals.values())

    def _set_values(self, solution: clausecut.Solution | clausecut.Result | None) -> None:
        for variable in self.user_vars:
            variable._value = None
            if solution is not None:
                terms, constant = self._digits(variable)
                value = constant + sum(weight for weight, literal in terms if solution.value(literal))
                variable._value = bool(value) if variable.is_bool() else value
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
