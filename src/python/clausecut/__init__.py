"""An exact solver for MaxSAT and integer programs: `clausecut.solve(path).cost`, or build a problem in a `Solver`."""

from clausecut._core import SeparationContext
from clausecut._core import version as __version__
from clausecut._model import Integer
from clausecut._solver import Solver, solve
from clausecut._values import (
    CutRound,
    EngineStatistics,
    Enumeration,
    Inequality,
    LexicographicResult,
    NodeReport,
    Options,
    ProblemData,
    Result,
    SeparatorStatistics,
    Solution,
    Statistics,
    Status,
)

__all__ = [
    "CutRound",
    "EngineStatistics",
    "Enumeration",
    "Inequality",
    "Integer",
    "LexicographicResult",
    "NodeReport",
    "Options",
    "ProblemData",
    "Result",
    "SeparationContext",
    "SeparatorStatistics",
    "Solution",
    "Solver",
    "Statistics",
    "Status",
    "__version__",
    "solve",
]
