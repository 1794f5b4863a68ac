"""Finds the Pareto fronts of multi-objective combinatorial problems.

>>> model = Model()
>>> n, x = model.integer("n", 0, 4), model.binary("x")
>>> model.add(n + 3 * x >= 3)
>>> model.minimize(2 * n + 9 * x)
>>> model.maximize(5 * x - n)
>>> [solution.costs for solution in model.solve(time_limit=60)]
[(6, -3), (9, 5)]
"""

from ._bridge import VERSION as __version__
from ._errors import (
    Error,
    IdleSettingWarning,
    InputError,
    NotApplicableError,
    SettingError,
    WrongSolutionError,
)
from ._expression import Constraint, Expression, Variable
from ._front import Citation, Front, Objective, Solution
from ._functions import all_different, all_of, any_of, count, if_then_else, maximum, minimum
from ._model import Model
from ._oracle import Answer, Archive, Literal, Oracle
from ._problem import Problem, Progress, Remark, Server, Vm, generate, parse, read
from ._tables import nondominated
from ._tools import from_pulp, from_pyomo, maximize, minimize

__all__ = [
    "Answer",
    "Archive",
    "Citation",
    "Constraint",
    "Error",
    "Expression",
    "Front",
    "IdleSettingWarning",
    "InputError",
    "Literal",
    "Model",
    "NotApplicableError",
    "Objective",
    "Oracle",
    "Problem",
    "Progress",
    "Remark",
    "Server",
    "SettingError",
    "Solution",
    "Variable",
    "Vm",
    "WrongSolutionError",
    "__version__",
    "all_different",
    "all_of",
    "any_of",
    "count",
    "from_pulp",
    "from_pyomo",
    "generate",
    "if_then_else",
    "maximize",
    "maximum",
    "minimize",
    "minimum",
    "nondominated",
    "parse",
    "read",
]
