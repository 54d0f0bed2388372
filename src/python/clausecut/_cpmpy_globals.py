"""How CPMpy's global constraints and functions become logic and linear arithmetic."""

import copy
from typing import Any

import cpmpy
from cpmpy.expressions.core import Expression, Operator
from cpmpy.expressions.globalconstraints import GlobalConstraint
from cpmpy.expressions.globalfunctions import GlobalFunction
from cpmpy.expressions.utils import flatlist, get_bounds, is_num
from cpmpy.expressions.variables import _NumVarImpl
from cpmpy.transformations import decompose_global, linearize, safening

# AllDifferent counts the uses of each value unless there are more than so many values for each variable.
_MOST_VALUES_PER_VARIABLE = 20


def _has_global(expression: Any) -> bool:
    pending, seen = [expression], set()
    while pending:
        part = pending.pop()
        if isinstance(part, GlobalConstraint | GlobalFunction):
            return True
        if isinstance(part, Expression) and part.has_subexpr() and id(part) not in seen:
            seen.add(id(part))
            pending += flatlist(part.args)
    return False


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


def _product(expression: Any) -> Any:
    """Write the factor with the smaller range in binary. Each digit then switches a copy of the other."""
    if any(is_num(factor) or factor.is_bool() for factor in expression.args):
        return expression.decompose()
    narrow, wide = sorted(expression.args, key=lambda factor: get_bounds(factor)[1] - get_bounds(factor)[0])
    (least, most), (lower, upper) = map(int, get_bounds(narrow)), get_bounds(wide)
    places = [2**place for place in range((most - least).bit_length())]
    digits = [cpmpy.boolvar() for _ in places]
    copies = [cpmpy.intvar(min(lower, 0), max(upper, 0)) for _ in places]
    rules = [Operator("wsum", [[-1, *places], [narrow, *digits]]) == -least]
    for digit, switched in zip(digits, copies, strict=True):
        rules += [digit.implies(switched == wide), (~digit).implies(switched == 0)]
    return Operator("wsum", [[least, *places], [wide, *copies]]), rules


def _all_different(expression: Any) -> Any:
    lower, upper = get_bounds(expression.args)
    few = max(upper) - min(lower) < _MOST_VALUES_PER_VARIABLE * len(expression.args)
    return expression.decompose_linear() if few else expression.decompose()


_OWN = linearize.get_linear_decompositions() | {"mul": _product, "alldifferent": _all_different}


def without_globals(constraints: list[Any], shared: Any) -> list[Any]:
    """Return equivalent constraints. `shared` is the solver's map of common subexpressions."""
    plain: list[Any] = []
    others: list[Any] = []
    for constraint in constraints:
        others.append(_expendable(constraint)) if _has_global(constraint) else plain.append(constraint)
    positive = linearize.get_linear_positive_decompositions()
    safe = safening.no_partial_functions(others)
    return plain + list(
        decompose_global.decompose_in_tree(
            safe, csemap=shared, decompose_custom=_OWN, decompose_custom_positive=positive
        )
    )


def objective_without_globals(objective: Any, shared: Any) -> tuple[Any, list[Any]]:
    """Return an equal expression, and the constraints that define its new variables."""
    if not _has_global(objective):
        return objective, []
    safe, guards = safening.safen_objective(_expendable(objective))
    plain, definitions = decompose_global.decompose_objective(safe, csemap=shared, decompose_custom=_OWN)
    return plain, [*guards, *definitions]
