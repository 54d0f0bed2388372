"""The Solver, which mirrors the C++ one."""

import copy
import dataclasses
import math
import operator
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from types import SimpleNamespace
from typing import Any, Literal, Protocol, TypeAlias, get_args

from clausecut import _core
from clausecut._decimals import Weight, to_native
from clausecut._files import Path, is_opb, native_path
from clausecut._model import Integer, Model
from clausecut._values import (
    Cost,
    CutRound,
    Enumeration,
    Inequality,
    LexicographicResult,
    Method,
    NodeReport,
    Options,
    ProblemData,
    Result,
    Solution,
    Statistics,
    Status,
)

Constraints: TypeAlias = Iterable[Iterable[int] | Inequality] | None
Separator: TypeAlias = Callable[[_core.SeparationContext], Constraints]
Relation: TypeAlias = Literal[">=", "<=", "=="]  # in the order of the C++ enumeration, as is Method
Terms: TypeAlias = Iterable[tuple[Weight, int | Integer]]


class Wcnf(Protocol):
    """What is read of a PySAT WCNF object."""

    @property
    def hard(self) -> Sequence[Iterable[int]]: ...
    @property
    def soft(self) -> Sequence[Iterable[int]]: ...
    @property
    def wght(self) -> Sequence[Weight]: ...


def _position(what: str, name: str, names: tuple[str, ...]) -> int:
    if name not in names:
        raise ValueError(f"{what} must be one of {', '.join(names)}; it is {name!r}")
    return names.index(name)


def _native_row(terms: Iterable[tuple[Weight, int]], relation: Relation, bound: Weight) -> "_core._Row":
    pairs = [(to_native(coefficient), literal) for coefficient, literal in terms]
    return pairs, _position("a relation", relation, get_args(Relation)), to_native(bound)


def _apart(terms: Terms) -> tuple[list[tuple[int | str, int]], list[tuple[Weight, int]]]:
    """Return the terms of Integers in their native form, and those of literals."""
    pairs = list(terms)
    entries = [(to_native(factor), each.index) for factor, each in pairs if isinstance(each, Integer)]
    return entries, [(factor, each) for factor, each in pairs if not isinstance(each, Integer)]


def _native_variables(variables: Iterable[int | Integer]) -> tuple[list[int], list[int]]:
    entries, terms = _apart((1, each) for each in variables)
    return [literal for _, literal in terms], [index for _, index in entries]


def _native_values(integers: Mapping[Integer, int] | None) -> list[int]:
    by_index = {integer.index: operator.index(value) for integer, value in (integers or {}).items()}
    return [by_index.get(index, 0) for index in range(max(by_index, default=-1) + 1)]


def _model(values: "_core._Model") -> Model:
    return Model(values[0], values[1], tuple(values[2]))


def _native_clauses(clauses: Any) -> object:
    """Give a NumPy array the one type that the native half reads."""
    if not hasattr(clauses, "tobytes"):
        return clauses
    if getattr(clauses, "ndim", 1) != 2 or not hasattr(clauses, "astype") or clauses.dtype.kind not in "iu":
        raise TypeError("an array of clauses must have two dimensions and hold integers")
    if hasattr(clauses, "mask"):
        raise TypeError("a masked array of clauses must be filled with zeros first")
    if clauses.size and clauses.max() > sys.maxsize:
        raise OverflowError("a number must be below 2^63, ignoring its sign")
    return clauses.astype("int64", copy=False)


def _native_limit(limit: int | None) -> int:
    if limit is not None and limit < 0:
        raise ValueError("limit must be 0 or more")
    return sys.maxsize if limit is None else min(limit, sys.maxsize)


def _soft_number(soft: int) -> int:
    if not 0 <= soft <= sys.maxsize:
        raise IndexError(f"there is no soft clause {soft}")
    return operator.index(soft)


def _native_constraints(constraints: Constraints) -> object:
    return [
        (each.terms, each.at_least) if isinstance(each, Inequality) else ([(1, literal) for literal in each], 1)
        for each in constraints or ()
    ]


def _native_separator(separator: Separator | str) -> tuple[str, object]:
    if isinstance(separator, str):
        return separator, None
    name = getattr(separator, "__name__", type(separator).__name__)
    return name, lambda context: _native_constraints(separator(context))


class Solver:
    """An exact, incremental MaxSAT solver. Literals are DIMACS numbers; keyword arguments are those of Options.

    A call that raises leaves the problem as it was. While it solves, other threads may only call `interrupt`.
    """

    __slots__ = (
        "__weakref__",
        "_listings",
        "_native",
        "lazy_constraints",
        "on_cut",
        "on_lower_bound",
        "on_node",
        "on_round",
        "on_solution",
        "on_upper_bound",
        "options",
        "select_clause",
        "separators",
        "should_stop",
    )

    def __init__(self, **options: Any) -> None:
        self.options = Options(**options)
        self.on_solution: Callable[[Solution], object] | None = None
        self.on_lower_bound: Callable[[Cost], object] | None = None
        self.on_upper_bound: Callable[[Cost], object] | None = None  # in its place, if the solver maximises
        self.should_stop: Callable[[], object] | None = None
        self.lazy_constraints: Callable[[Solution], Constraints] | None = None  # returns what a candidate violates
        self.separators: list[Separator | str] = []  # functions, and names of built-in ones
        self.select_clause: Callable[[list[list[int]], _core.SeparationContext], int] | None = None
        self.on_round: Callable[[CutRound], object] | None = None
        self.on_node: Callable[[NodeReport], object] | None = None
        self.on_cut: Callable[[Inequality, str], object] | None = None
        self._native = _core.Native()
        self._listings = 0  # how many times `solutions` has been called

    def __repr__(self) -> str:
        hard, soft, rows = self._native.sizes()
        sizes = f"{self.variable_count} variables, {hard} hard clauses, {soft} soft clauses, {rows} inequalities"
        return f"<{type(self).__name__}: {sizes}{', maximising' if self.maximizes else ''}>"

    def __setstate__(self, state: tuple[dict[str, Any] | None, dict[str, Any]]) -> None:
        Solver.__init__(self)  # for what a pickle of format 1 lacks
        for name, value in ((state[0] or {}) | state[1]).items():
            if name != "_rounding":  # in pickles of format 1
                setattr(self, name, value)

    def __copy__(self) -> "Solver":
        """Return a solver with a problem and options of its own. It calls the same callbacks and separators."""
        twin = object.__new__(type(self))
        getattr(twin, "__dict__", {}).update(getattr(self, "__dict__", {}))
        for name in set(Solver.__slots__) - {"__weakref__"}:
            setattr(twin, name, getattr(self, name))
        twin._native, twin.options = copy.deepcopy((self._native, self.options))
        twin.separators = list(self.separators)
        return twin

    @classmethod
    def from_file(cls, path: Path, *, hard_cnf: bool = False, **options: Any) -> "Solver":
        """Read WCNF, CNF, OPB, WBO, LP or MPS, plain or compressed. `hard_cnf` makes a `p cnf` file's clauses hard."""
        solver = cls(**options)
        solver._native, messages = _core.read_file(native_path(path), hard_cnf, None)
        for message in messages:
            warnings.warn(os.fsdecode(message), stacklevel=2)
        return solver

    @classmethod
    def _from_text(cls, text: str, **options: Any) -> "Solver":
        solver = cls(**options)
        solver._native, _ = _core.read_file(b"model", False, text)
        return solver

    @classmethod
    def from_wcnf(cls, wcnf: Wcnf, **options: Any) -> "Solver":
        """Copy a PySAT WCNF or WCNFPlus object. Soft clauses keep their positions as their numbers."""
        if not all(hasattr(wcnf, name) for name in ("hard", "soft", "wght")):
            raise TypeError(f"expected a path or an object with hard, soft and wght, not {type(wcnf).__name__}")
        solver = cls(**options)
        solver.declare_variables(getattr(wcnf, "nv", 0))
        for clause in wcnf.hard:
            solver.add_hard(clause)
        for clause, weight in zip(wcnf.soft, wcnf.wght, strict=True):
            solver.add_soft(clause, weight)
        for literals, bound, *coefficients in getattr(wcnf, "atms", ()):
            terms = zip(
                coefficients[0] if coefficients and len(coefficients[0]) else [1] * len(literals), literals, strict=True
            )
            solver.add_linear(terms, "<=", bound)
        return solver

    def write(self, path: Path) -> None:
        """Write the problem as the name says: .wcnf or .opb, and then perhaps .gz, .xz, .lzma, .bz2 or .zst.

        Variables keep their numbers, and any that the format needs come after them. WCNF has constraints encoded.
        Integers are written in binary.
        """
        opb = is_opb(path)
        if self.maximizes and not opb:
            warnings.warn(f"{os.fsdecode(path)}: WCNF minimises, so this is the negation of 'max:'", stacklevel=2)
        self._native.write(native_path(path), opb)

    @property
    def variable_count(self) -> int:
        """The largest variable that was declared or used."""
        return self._native.variable_count()

    @property
    def variable_names(self) -> list[str]:
        """The file's name for each variable, in the order of a model. Empty if the file numbers them from 1."""
        return [name.decode(errors="surrogateescape") for name in self._native.variable_names()]

    @property
    def integers(self) -> list[Integer]:
        """The integer variables. Each column of an LP or MPS file is one."""
        names = enumerate(self._native.integer_names())
        return [Integer(index, name.decode(errors="surrogateescape"), decimals) for index, (name, decimals) in names]

    @property
    def maximizes(self) -> bool:
        """Whether the file says `max:`. Costs are then summed from the weights as ever, but the largest is the best."""
        return self._native.maximizes()

    def problem(self) -> ProblemData:
        """Return a copy of what was read and added. Constraints that a unit clause has retired may be missing."""
        count, hard, rows, soft, weights = self._native.problem()
        return ProblemData(count, hard, rows, soft, [self._cost(weight) for weight in weights])

    def new_variable(self) -> int:
        """Declare the variable after the largest, and return it."""
        return self._native.new_variable()

    def new_integer(self, lower: int | None, upper: int | None) -> Integer:
        """Declare an integer variable. A search derives a bound that is None, and raises ValueError if it cannot."""
        least, most = (None if bound is None else to_native(bound) for bound in (lower, upper))
        return Integer(self._native.new_integer((least, most)))

    def declare_variables(self, count: int) -> None:
        """Make `variable_count` at least `count`."""
        self._native.declare_variables(count)

    def add_hard(self, clause: Iterable[int]) -> None:
        """Add a clause that every solution satisfies."""
        self._native.add_hard(clause)

    def add_soft(self, clause: Iterable[int], weight: Weight = 1) -> int:
        """Add a clause that costs `weight` if falsified, and return its number. A negative weight is a reward."""
        return self._native.add_soft(clause, to_native(weight))

    def add_hard_clauses(self, clauses: Iterable[Iterable[int]]) -> None:
        """Add many hard clauses. In a 2-D NumPy array each row is one, and zeros at its end fill up a shorter one."""
        self._native.add_hard_clauses(_native_clauses(clauses))

    def add_soft_clauses(self, clauses: Iterable[Iterable[int]], weights: Weight | Iterable[Weight] = 1) -> range:
        """Add many soft clauses, with one weight for all or one for each, and return their numbers."""
        native = list(map(to_native, weights)) if isinstance(weights, Iterable) else [to_native(weights)]
        return range(
            *self._native.add_soft_clauses(_native_clauses(clauses), native, not isinstance(weights, Iterable))
        )

    def add_objective_term(self, literal: int | Integer, coefficient: Weight) -> int:
        """Add `coefficient` times a literal or an Integer to the cost. The term is numbered among the soft clauses."""
        if isinstance(literal, Integer):
            return self._native.add_integer_cost(literal.index, to_native(coefficient))
        return self.add_soft([-literal], coefficient)

    def set_weight(self, soft: int, weight: Weight) -> None:
        """Replace the weight of the soft clause that has this number."""
        self._native.set_weight(_soft_number(soft), to_native(weight))

    def add_cardinality(self, literals: Iterable[int], relation: Relation, bound: int) -> None:
        """Bound the number of true literals."""
        self.add_linear([(1, literal) for literal in literals], relation, bound)

    def add_linear(self, terms: Terms, relation: Relation, bound: Weight) -> None:
        """Bound a sum of terms. Each is a coefficient with an Integer, or with a literal that counts if it holds."""
        entries, rest = _apart(terms)
        row = _native_row(rest, relation, bound)
        self._native.add_integer_row((), entries, row) if entries else self._native.add_linear(row)

    def add_linear_if(self, conditions: Iterable[int], terms: Terms, relation: Relation, bound: Weight) -> None:
        """Require a linear constraint only in the solutions in which all the literals `conditions` hold."""
        entries, rest = _apart(terms)
        row = _native_row(rest, relation, bound)
        if entries:
            self._native.add_integer_row(conditions, entries, row)
        else:
            self._native.add_linear_if(conditions, row)

    def add_soft_linear(
        self, terms: Iterable[tuple[Weight, int]], relation: Relation, bound: Weight, weight: Weight = 1
    ) -> int:
        """Add a linear constraint that costs `weight` if violated, and return its number among the soft clauses."""
        entries, rest = _apart(terms)
        if entries:
            raise TypeError("a soft constraint takes no Integer: put add_linear_if under a literal, and make that soft")
        return self._native.add_soft_linear(_native_row(rest, relation, bound), to_native(weight))

    def evaluate(self, model: Iterable[int], integers: Mapping[Integer, int] | None = None) -> Cost | None:
        """Return the cost of an assignment, or None if it is no solution. What it lacks is false, or 0."""
        text = self._native.evaluate(model, _native_values(integers))
        return None if text is None else self._cost(text)

    def set_start(self, model: Iterable[int], integers: Mapping[Integer, int] | None = None) -> None:
        """Start the next solve from this assignment, or from a repair of it. What it lacks is false, or 0."""
        self._native.set_start(model, _native_values(integers))

    def solve(self, assumptions: Iterable[int] = (), *, verbose: bool = False, **options: Any) -> Result:
        """Minimise the cost over the solutions in which the assumptions hold.

        They last for this call, as do `options`, such as `time_limit`. `verbose` prints the progress of the bounds.
        """
        hooks = self._hooks()
        hooks.print = (lambda line: print(line, flush=True)) if verbose else None
        return self._result(self._native.solve(assumptions, self._options(**options), hooks))

    def solve_lexicographic(
        self, objectives: Iterable[Iterable[int]], assumptions: Iterable[int] = (), **options: Any
    ) -> LexicographicResult:
        """Minimise the first objective, among its optima the second, and so on. Each lists numbers of soft clauses."""
        groups = [[_soft_number(soft) for soft in objective] for objective in objectives]
        code, texts, proven, falsified, statistics, out_of_memory, values = self._native.solve_lexicographic(
            groups, assumptions, self._options(**options), self._hooks()
        )
        costs = [self._cost(each) for each in texts] or None
        return LexicographicResult(
            Status(code), costs, proven, falsified, Statistics(**statistics), out_of_memory, _model(values)
        )

    def failed_assumptions(self, *, minimal: bool = False, **options: Any) -> list[int]:
        """After an unsatisfiable solve: assumptions that cannot all hold. None of a `minimal` set can be spared.

        The list is empty if there is no solution under any assumptions. A stop before it is minimal gives a warning.
        """
        literals, is_minimal = self._native.failed_assumptions(minimal, self._options(**options), self._hooks())
        if minimal and not is_minimal:
            warnings.warn("the search was stopped: these assumptions fail, but fewer may do so too", stacklevel=2)
        return literals

    def solutions(
        self,
        limit: int | None = None,
        *,
        only_optima: bool = True,
        distinct_on: Iterable[int | Integer] = (),
        assumptions: Iterable[int] = (),
    ) -> Iterator[Solution]:
        """Yield what `enumerate` lists, searching only as far as the next solution needs.

        The time limit is for each solution, and any stop raises TimeoutError. After a change of the problem or another
        search, the iterator raises RuntimeError.
        """
        self._native.start_enumeration(
            assumptions,
            only_optima,
            _native_limit(limit),
            _native_variables(distinct_on),
            self._options(),
            self._hooks(),
        )
        self._listings += 1
        return self._follow(self._listings)

    def enumerate(
        self,
        limit: int | None = None,
        *,
        only_optima: bool = True,
        distinct_on: Iterable[int | Integer] = (),
        assumptions: Iterable[int] = (),
        visit: Callable[[Solution], object] | None = None,
        **options: Any,
    ) -> Enumeration:
        """List the optima, or with `only_optima=False` all solutions from the best on, up to `limit` of them.

        Solutions that agree on the variables `distinct_on` count as one. If there is a `visit`, it gets each solution
        as it is proven, in place of the list, and ends the enumeration by returning False.
        """
        most = _native_limit(limit)
        solutions: list[Solution] = []

        def take(text: str, values: "_core._Model") -> bool:
            return (visit or solutions.append)(self._solution(text, values)) is not False

        best, complete = self._native.enumerate(
            assumptions,
            self._options(**options),
            self._hooks(),
            only_optima,
            most,
            _native_variables(distinct_on),
            take,
        )
        return Enumeration(solutions, complete, self._result(best))

    def interrupt(self) -> None:
        """Stop the solve that is running, or else the next one. Safe from any thread."""
        self._native.interrupt()

    def _follow(self, listing: int) -> Iterator[Solution]:
        while listing == self._listings:
            code, text, values = self._native.next_solution(self._options(), self._hooks())
            if code == Status.UNSATISFIABLE.value:
                return
            if code == Status.UNBOUNDED.value:
                raise ValueError("the problem is unbounded, so no solution is the best")
            if code != Status.OPTIMUM.value:
                raise TimeoutError("the search was stopped before it had proven the next solution")
            yield self._solution(text, values)
        raise RuntimeError("this enumeration has ended, as another one has begun")

    def _cost(self, text: str) -> Cost:
        return Decimal(text) if self._native.has_decimals() else int(text)

    def _solution(self, cost: str, values: "_core._Model") -> Solution:
        return Solution(self._cost(cost), _model(values))

    def _options(self, **changes: Any) -> SimpleNamespace:
        given = dataclasses.replace(self.options, **changes) if changes else self.options
        options = SimpleNamespace(**{name: getattr(given, name) for name in Options.__slots__})
        options.method = _position("method", options.method, get_args(Method))
        options.time_limit = math.inf if options.time_limit is None else options.time_limit
        options.without = {options.without} if isinstance(options.without, str) else set(options.without)
        options.proof = os.fspath(options.proof or "")
        options.proof_problem = os.fspath(options.proof_problem or "")
        options.trace = native_path(options.trace) if options.trace else b""
        options.parameters = dict(options.parameters)
        return options

    def _hooks(self) -> SimpleNamespace:
        def taking_text(call: Callable[[Cost], object] | None) -> Callable[[str], object] | None:
            return None if call is None else lambda text: call(self._cost(text))

        def taking_solution(call: Callable[[Solution], Any] | None, convert: Callable[[Any], object]) -> object:
            return None if call is None else lambda text, values: convert(call(self._solution(text, values)))

        def taking_fields(call: Callable[[Any], object] | None, kind: Callable[..., object]) -> object:
            return None if call is None else lambda *fields: call(kind(*fields))

        return SimpleNamespace(
            should_stop=self.should_stop,
            on_solution=taking_solution(self.on_solution, lambda _: None),
            on_lower_bound=taking_text(self.on_lower_bound),
            on_upper_bound=taking_text(self.on_upper_bound),
            lazy_constraints=taking_solution(self.lazy_constraints, _native_constraints),
            separators=[_native_separator(each) for each in self.separators],
            select_clause=self.select_clause,
            on_cut=self.on_cut,
            on_round=taking_fields(self.on_round, CutRound),
            on_node=taking_fields(self.on_node, NodeReport),
        )

    def _result(self, native: "_core._Result") -> Result:
        code, text, values, lower, falsified, statistics, out_of_memory, upper, proof_error = native
        if proof_error:
            warnings.warn(proof_error, RuntimeWarning, stacklevel=3)
        status = Status(code)
        refuted = status is Status.UNSATISFIABLE
        no_lower = math.inf if refuted and not self.maximizes else -math.inf
        no_upper = -math.inf if refuted and self.maximizes else math.inf
        return Result(
            status,
            None if text is None else self._cost(text),
            no_lower if lower is None else self._cost(lower),
            falsified,
            Statistics(**statistics),
            out_of_memory,
            _model(values),
            no_upper if upper is None else self._cost(upper),
            proof_error or None,
        )


def solve(problem: Path | Wcnf, *, hard_cnf: bool = False, verbose: bool = False, **options: Any) -> Result:
    """Solve a file or a PySAT WCNF object. Further keyword arguments are those of Options."""
    if isinstance(problem, str | bytes | os.PathLike):
        return Solver.from_file(problem, hard_cnf=hard_cnf, **options).solve(verbose=verbose)
    return Solver.from_wcnf(problem, **options).solve(verbose=verbose)
