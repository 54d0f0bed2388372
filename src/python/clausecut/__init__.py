"""An exact solver for weighted partial MaxSAT: `clausecut.solve(path).cost`, or build a problem in a `Solver`."""

from clausecut._core import SeparationContext
from clausecut._core import version as __version__
from clausecut._solver import Solver, solve
from clausecut._values import (
    EngineStatistics,
    Enumeration,
    Inequality,
    LexicographicResult,
    Options,
    Result,
    Solution,
    Statistics,
    Status,
)

__all__ = [
    "Enumeration",
    "Inequality",
    "LexicographicResult",
    "Options",
    "Result",
    "SeparationContext",
    "Solution",
    "Solver",
    "EngineStatistics",
    "Statistics",
    "Status",
    "__version__",
    "solve",
]
