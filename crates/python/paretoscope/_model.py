"""Integer models, built in Python."""

from __future__ import annotations

import math
import os
import sys
import time

from ._errors import InputError
from ._expression import Coefficient, Constraint, Expression, Number, Variable, expression_of, number
from ._front import Citation, Front
from ._lp import Goal, Row, Text
from ._problem import Problem, Watcher, parse

_PACKAGE = os.path.dirname(__file__) + os.sep


def _origin(name: str) -> Citation:
    """The line outside this package from which the present call has come."""
    frame = sys._getframe(1)
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
    return Citation(name or None, frame.f_lineno, frame.f_code.co_filename)


def _bound(value: Number | None, infinity: float) -> Coefficient | None:
    if value is None or value == infinity:
        return None
    bound = number(value)
    if bound is None:
        raise TypeError(f"a bound must be a number or None, not {value!r}")
    return bound


class Model:
    """Collects variables, constraints and objectives. Its rules and limits are those of an LP file."""

    def __init__(self, name: str = "model") -> None:
        self.name = name
        self.variables: dict[str, Variable] = {}
        self._origins: dict[str, Citation] = {}
        self._rows: list[Row] = []
        self._goals: list[Goal] = []

    def __repr__(self) -> str:
        sizes = (
            f"{len(self.variables)} variables, {len(self._rows)} constraints, {len(self._goals)} objectives"
        )
        return f"<Model {self.name}: {sizes}>"

    def binary(self, name: str) -> Variable:
        """A variable that is 0 or 1."""
        return self.integer(name, 0, 1)

    def integer(self, name: str, lower: Number | None = 0, upper: Number | None = None) -> Variable:
        """A variable that is a whole number. A bound may be `None` if the constraints imply one."""
        return self._variable(name, True, lower, upper)

    def continuous(self, name: str, lower: Number | None = None, upper: Number | None = None) -> Variable:
        """A variable that need not be whole. An equation has to define it, unless it is a helper or on a grid."""
        return self._variable(name, False, lower, upper)

    def _variable(self, name: str, is_integer: bool, lower: Number | None, upper: Number | None) -> Variable:
        if not isinstance(name, str) or not name:
            raise InputError(f"a variable needs a text as its name, not {name!r}")
        if name in self.variables:
            raise InputError(f"there is a variable `{name}` already")
        self.variables[name] = Variable(
            self, name, is_integer, _bound(lower, -math.inf), _bound(upper, math.inf)
        )
        self._origins[name] = _origin(f"bounds of {name}")
        return self.variables[name]

    def _own(self, value: Expression | Number) -> Expression:
        expression = expression_of(value)
        for variable in expression._merged():
            if variable._model is not self:
                raise InputError(f"the variable `{variable.name}` belongs to another model")
        return expression

    def add(
        self,
        constraint: Constraint | bool,
        name: str = "",
        *,
        only_if: Variable | None = None,
        unless: Variable | None = None,
    ) -> None:
        """Adds a constraint. It may have to hold `only_if` a binary variable is 1, or `unless` one is."""
        if isinstance(constraint, bool):
            # What `sum([]) >= 1` gives.
            constraint = Constraint(Expression([], int(constraint) - 1), ">=")
        if not isinstance(constraint, Constraint):
            raise TypeError(f"expected a constraint such as `x + y <= 3`, not {constraint!r}")
        if only_if is not None and unless is not None:
            raise InputError("a constraint takes `only_if` or `unless`, but not both")
        self._own(constraint.difference)
        switch = unless if only_if is None else only_if
        if switch is not None and type(self._own(switch)) is not Variable:
            raise TypeError(f"a condition must be a binary variable, not {switch!r}")
        self._rows.append(
            Row(constraint._plain(), None if switch is None else (switch, unless is None), _origin(name))
        )

    def minimize(self, expression: Expression | Number, name: str = "", unit: str = "") -> None:
        """Adds an objective that is better when it is lower."""
        self._goals.append(Goal(self._own(expression), False, unit, _origin(name)))

    def maximize(self, expression: Expression | Number, name: str = "", unit: str = "") -> None:
        """Adds an objective that is better when it is higher."""
        self._goals.append(Goal(self._own(expression), True, unit, _origin(name)))

    def _text(self) -> Text:
        if not self.variables:
            raise InputError("the model has no variable")
        if not self._goals:
            raise InputError("the model has no objective; to find just any solution, add `model.minimize(0)`")
        return Text(list(self.variables.values()), self._rows, self._goals, self._origins)

    def to_lp(self) -> str:
        """The model as an LP file, for the command or the page."""
        return str(self._text())

    def problem(self, *, grid: object = None) -> Problem:
        """The model as it stands now, ready to solve or to give to an `Oracle`. `grid` is as for `read`."""
        text = self._text()
        try:
            problem = parse(str(text), f"{self.name}.lp", grid=grid)
        except InputError as error:
            origin, cause = text.origins.get(error.line or 0), str(error).partition(": ")[2]
            if origin is None:
                raise
            if "too large" in cause or "too fine" in cause:
                cause += "; if you have long floats, round them"
            located = InputError(f"{origin.file}, line {origin.line}: {cause}")
            located.line = origin.line
            raise located from None
        problem._own_names, problem._origins = text.own_names, text.origins
        return problem

    def solve(self, *, progress: Watcher | bool = False, **settings: object) -> Front:
        """As `Problem.solve`."""
        began = time.monotonic()
        return self.problem(grid=settings.get("grid"))._solve(began, progress, settings)
