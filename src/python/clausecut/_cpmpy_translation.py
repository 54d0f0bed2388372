"""CPMpy's logic and linear arithmetic, as clauses and rows."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Comparison, Expression, Operator
from cpmpy.expressions.variables import NegBoolView, _BoolVarImpl, _NumVarImpl

from clausecut._domains import Domain, Domains, Operand
from clausecut._solver import Solver

# Two variables with no more values than this differ by a clause for each value.
_FEW_VALUES = 64


class _Row(NamedTuple):
    """The terms sum to at most `bound`, or with `is_equation` to just that."""

    terms: dict[Operand, int]
    bound: int
    is_equation: bool = False

    def beyond(self) -> "_Row":
        return _Row({operand: -factor for operand, factor in self.terms.items()}, -self.bound - 1)

    def below(self) -> "_Row":
        return _Row(self.terms, self.bound - 1)


class Translation:
    """A subexpression gets a literal only where it needs one, and that is tied to it only in the directions in use."""

    def __init__(self, solver: Solver) -> None:
        self.domains = Domains(solver)
        self._solver = solver
        self._literals: dict[Hashable, int] = {}  # of variables by name, and of subexpressions
        self._tied: set[int] = set()  # the literals that imply what they stand for
        self._seen: dict[tuple[int, bool], tuple[int, Any]] = {}  # by the identity of a subexpression, and its truth

    def variable(self, variable: Any) -> int:
        """Return the literal of a Boolean variable or of its negation."""
        return -self._named(variable._bv.name) if isinstance(variable, NegBoolView) else self._named(variable.name)

    def domain(self, variable: Any) -> Domain:
        """Return what stands for an integer variable."""
        return self.domains.of(variable.name, int(variable.lb), int(variable.ub))

    def true(self) -> int:
        """Return a literal that always holds."""
        literal = self._named(None)
        if self._ties(literal):
            self._solver.add_hard([literal])
        return literal

    def require(self, expression: Any, truth: bool = True, conditions: Iterable[int] = ()) -> None:
        """Give the expression this truth wherever all the conditions hold."""
        conditions = list(conditions)
        if isinstance(expression, Comparison):
            row, truth = self._row(expression, truth)
            self._require_row(row, truth, conditions)
        elif not isinstance(expression, Operator):
            self._solver.add_hard([*(-each for each in conditions), self.implying(expression, truth)])
        else:
            parts, all_hold = self._parts(expression, truth)
            if not all_hold:
                # The last part needs no literal: it holds where the others do not.
                conditions += [-self.implying(*part) for part in parts[:-1]]
            for part in parts if all_hold else parts[-1:]:
                self.require(*part, conditions)

    def implying(self, expression: Any, truth: bool = True) -> int:
        """Return a literal under which the expression has this truth. That for the other truth is its negation."""
        if isinstance(expression, _BoolVarImpl):
            return self.variable(expression) if truth else -self.variable(expression)
        if not isinstance(expression, Expression) or isinstance(expression, BoolVal):
            return self.true() if bool(expression) == truth else -self.true()
        if (id(expression), truth) not in self._seen:
            if isinstance(expression, Comparison):
                literal = self._implying_row(*self._row(expression, truth))
            else:
                parts, all_hold = self._parts(expression, truth)
                literal = self._implying_all([self.implying(*part) for part in parts], all_hold)
            self._seen[id(expression), truth] = literal, expression
        return self._seen[id(expression), truth][0]

    def equivalent(self, expression: Any) -> int:
        """Return a literal that holds just if the expression does."""
        self.implying(expression, False)
        return self.implying(expression)

    def linear(self, *weighted: tuple[int, Any]) -> tuple[dict[Operand, int], int]:
        """Return the terms and the constant of a sum of multiples of expressions."""
        terms: dict[Operand, int] = defaultdict(int)
        constant = 0
        pending = list(reversed(weighted))
        while pending:
            factor, part = pending.pop()
            if not isinstance(part, Expression) or isinstance(part, BoolVal):
                constant += factor * _whole(bool(part) if isinstance(part, BoolVal) else part)
            elif part.is_bool():
                literal = self.equivalent(part)
                terms[abs(literal)] += factor if literal > 0 else -factor
                constant += factor if literal < 0 else 0
            elif isinstance(part, _NumVarImpl):
                terms[self.domain(part)] += factor
            elif part.name == "wsum":
                pending += [(factor * _whole(weight), each) for weight, each in zip(*part.args, strict=True)]
            elif part.name in ("sum", "sub", "-"):
                last = -factor if part.name != "sum" else factor
                pending += [(last, part.args[-1]), *((factor, each) for each in reversed(part.args[:-1]))]
            else:
                raise NotSupportedError(f"clausecut cannot take the expression {part}")
        return {operand: factor for operand, factor in terms.items() if factor}, constant

    def _named(self, key: Hashable) -> int:
        if key not in self._literals:
            self._literals[key] = self._solver.new_variable()
        return self._literals[key]

    def _ties(self, literal: int) -> bool:
        """Say whether the literal is still to be tied to what it stands for, which the caller then does."""
        is_new = literal not in self._tied
        self._tied.add(literal)
        return is_new

    @staticmethod
    def _parts(expression: Any, truth: bool) -> tuple[list[tuple[Any, bool]], bool]:
        """Return parts with a truth for each, and whether all must have theirs, or only one."""
        name = expression.name if isinstance(expression, Operator) else None
        if name == "not":
            return [(expression.args[0], not truth)], True
        if name == "->":
            return [(expression.args[0], not truth), (expression.args[1], truth)], not truth
        if name not in ("and", "or"):
            raise NotSupportedError(f"clausecut cannot take the constraint {expression}")
        return [(each, truth) for each in expression.args], (name == "and") == truth

    def _implying_all(self, literals: list[int], all_hold: bool) -> int:
        """For all of the literals, or else for any."""
        if len(literals) == 1:
            return literals[0]
        sign = 1 if all_hold else -1
        literal = sign * self._named(frozenset(sign * each for each in literals))
        if self._ties(literal):
            for clause in [[each] for each in literals] if all_hold else [literals]:
                self._solver.add_hard([-literal, *clause])
        return literal

    def _row(self, comparison: Any, truth: bool) -> tuple[_Row, bool]:
        left, right = comparison.args
        if comparison.name in (">=", ">"):
            left, right = right, left
        terms, constant = self.linear((1, left), (-1, right))
        row = _Row(terms, -constant - (comparison.name in ("<", ">")), comparison.name in ("==", "!="))
        return row, truth != (comparison.name == "!=")

    def _at_hand(self, row: _Row) -> int | None:
        """Return a literal that is equivalent to the row, if that takes no constraint of its own."""
        if len(row.terms) > 1:
            return None
        operand, factor = next(iter(row.terms.items()), (None, 1))
        if isinstance(operand, Domain):
            if not row.is_equation:
                return None
            value, rest = divmod(row.bound, factor)
            return (
                self.domains.literal(operand, value)
                if not rest and operand.lower <= value <= operand.upper
                else -self.true()
            )
        if_false, if_true = (total == row.bound or (total < row.bound and not row.is_equation) for total in (0, factor))
        if operand is None or if_false == if_true:
            return self.true() if if_false else -self.true()
        return operand if if_true else -operand

    def _implying_row(self, row: _Row, truth: bool) -> int:
        sign = 1 if truth else -1
        if (known := self._at_hand(row)) is not None:
            return sign * known
        literal = sign * self._named((frozenset(row.terms.items()), row.bound, row.is_equation))
        if self._ties(literal):
            self._require_row(row, truth, [literal])
        return literal

    def _require_row(self, row: _Row, truth: bool, conditions: list[int]) -> None:
        if (known := self._at_hand(row)) is not None:
            self._solver.add_hard([*(-each for each in conditions), known if truth else -known])
        elif truth:
            self.domains.add(conditions, row.terms, "==" if row.is_equation else "<=", row.bound)
        elif not row.is_equation:
            self._require_row(row.beyond(), True, conditions)
        else:
            self._require_unequal(row, conditions)

    def _require_unequal(self, row: _Row, conditions: list[int]) -> None:
        (first, factor), *others = row.terms.items()
        if len(others) == 1 and not any(
            isinstance(each, Domain) and each.upper - each.lower >= _FEW_VALUES for each in row.terms
        ):
            if isinstance(first, Domain):
                cases = {value: self.domains.literal(first, value) for value in range(first.lower, first.upper + 1)}
            else:
                cases = {0: -first, 1: first}
            for value, literal in cases.items():
                self._require_row(_Row(dict(others), row.bound - factor * value, True), False, [*conditions, literal])
        else:
            above = self._solver.new_variable()
            self._require_row(row.beyond(), True, [*conditions, above])
            self._require_row(row.below(), True, [*conditions, -above])


def _whole(number: Any) -> int:
    if number != int(number):
        raise NotSupportedError(f"clausecut takes only whole numbers in CPMpy expressions, and not {number}")
    return int(number)
