"""The integer variables of a model, each as an Integer of the solver or as a literal for each of its values."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from clausecut._model import Integer
from clausecut._solver import Solver
from clausecut._values import Result, Solution

# A variable has a literal for each value if the model asks for one in so many of them.
_VALUES_PER_ASKED = 8


@dataclass(eq=False)
class Domain:
    """An integer variable. How the solver holds it is settled late, once it is known what the model asks of it."""

    lower: int
    upper: int
    literals: dict[int, int] = field(default_factory=dict)  # by value
    integer: Integer | None = None
    is_complete: bool = False  # whether exactly one of the literals holds
    defined: set[int] = field(default_factory=set)  # otherwise: the values whose literals are tied to the integer


Operand = int | Domain  # a literal, or an integer variable
Sum = Mapping[Operand, int]


class Domains:
    """Collects variables and the rows over them, and hands them to the solver in `settle`."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._by_name: dict[Hashable, Domain] = {}
        self._unsettled: dict[Domain, None] = {}
        self._rows: list[tuple[list[int], Sum, Literal["<=", "=="], int]] = []

    def of(self, name: Hashable, lower: int, upper: int) -> Domain:
        """Return the variable of this name."""
        if name not in self._by_name:
            self._by_name[name] = Domain(lower, upper)
            self._unsettled[self._by_name[name]] = None
        return self._by_name[name]

    def literal(self, domain: Domain, value: int) -> int:
        """Return the literal that holds just if the variable has this value, which is within its bounds."""
        if value not in domain.literals:
            domain.literals[value] = self._solver.new_variable()
            self._unsettled[domain] = None
        return domain.literals[value]

    def add(self, conditions: list[int], terms: Sum, relation: Literal["<=", "=="], bound: int) -> None:
        """Require a row where all the conditions hold."""
        self._rows.append((conditions, terms, relation, bound))

    def settle(self) -> None:
        """Bring the solver up to date."""
        for domain in list(self._unsettled):
            self._settle_domain(domain)
        self._unsettled.clear()
        rows, self._rows = self._rows, []
        for conditions, terms, relation, bound in rows:
            (operand, factor), *others = terms.items()
            if not others and isinstance(operand, Domain) and operand.is_complete:
                excess = {literal: factor * value - bound for value, literal in operand.literals.items()}
                allowed = [literal for literal, over in excess.items() if over == 0 or (over < 0 and relation == "<=")]
                self._solver.add_hard([-condition for condition in conditions] + allowed)
                continue
            row = ([(factor, each) for each, factor in self.spelled_out(terms).items()], relation, bound)
            self._solver.add_linear_if(conditions, *row) if conditions else self._solver.add_linear(*row)

    def spelled_out(self, terms: Sum) -> dict[int | Integer, int]:
        """After `settle`: the same sum in the solver's terms."""
        spelled: dict[int | Integer, int] = defaultdict(int)
        for operand, factor in terms.items():
            if not isinstance(operand, Domain):
                spelled[operand] += factor
            elif operand.integer is not None:
                spelled[operand.integer] += factor
            else:
                for value, literal in operand.literals.items():
                    spelled[literal] += factor * value
        return spelled

    def value(self, domain: Domain, solution: Solution | Result) -> int:
        """After `settle`: its value in a solution."""
        if domain.integer is not None:
            return solution.value(domain.integer)
        return next(value for value, literal in domain.literals.items() if solution.value(literal))

    def _settle_domain(self, domain: Domain) -> None:
        solver = self._solver
        values = range(domain.lower, domain.upper + 1)
        if not domain.is_complete and len(domain.literals) * _VALUES_PER_ASKED > domain.upper - domain.lower:
            solver.add_cardinality([self.literal(domain, value) for value in values], "==", 1)
            if domain.integer is not None:
                solver.add_linear([*domain.literals.items(), (-1, domain.integer)], "==", 0)
            domain.is_complete = True
        if domain.is_complete:
            return
        if domain.integer is None:
            domain.integer = solver.new_integer(domain.lower, domain.upper)
        for value in domain.literals.keys() - domain.defined:
            literal, above, alone = domain.literals[value], solver.new_variable(), [(1, domain.integer)]
            solver.add_linear_if([literal], alone, "==", value)
            solver.add_linear_if([-literal, above], alone, ">=", value + 1)
            solver.add_linear_if([-literal, -above], alone, "<=", value - 1)
            domain.defined.add(value)
