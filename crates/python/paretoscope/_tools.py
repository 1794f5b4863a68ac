"""Takes over the models of PuLP and Pyomo."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ._errors import InputError
from ._expression import Expression, Variable, number
from ._model import Model


@dataclass(frozen=True)
class Aim:
    """An expression of PuLP or Pyomo, with its sense."""

    expression: Any
    maximize: bool
    name: str
    unit: str = ""

    def add_to(self, model: Model, expression: Expression) -> None:
        (model.maximize if self.maximize else model.minimize)(expression, self.name, self.unit)


def minimize(expression: Any, name: str = "", unit: str = "") -> Aim:
    """An objective for `from_pulp` or `from_pyomo` that is better when it is lower."""
    return Aim(expression, False, name, unit)


def maximize(expression: Any, name: str = "", unit: str = "") -> Aim:
    """An objective for `from_pulp` or `from_pyomo` that is better when it is higher."""
    return Aim(expression, True, name, unit)


class _Translation:
    """A model that is being filled, with the variable that stands for each of the other tool's."""

    def __init__(self, name: str) -> None:
        self.model = Model(name)
        self._variables: dict[int, Variable] = {}

    def variable(self, theirs: Any, is_integer: bool, lower: Any, upper: Any) -> Variable:
        if id(theirs) not in self._variables:
            make = self.model.integer if is_integer else self.model.continuous
            self._variables[id(theirs)] = make(theirs.name, lower, upper)
        return self._variables[id(theirs)]


def from_pulp(problem: Any, objectives: Iterable[Any] | None = None) -> Model:
    """The model of a `pulp.LpProblem`, with these objectives in place of its own.

    An objective that is not wrapped in `minimize` or `maximize` has the problem's sense.
    """
    if problem.sos1 or problem.sos2:
        raise InputError("special ordered sets (SOS) are not supported")
    translation, is_maximized = _Translation(problem.name), problem.sense == -1

    def variable(theirs: Any) -> Variable:
        return translation.variable(theirs, theirs.cat != "Continuous", theirs.lowBound, theirs.upBound)

    def linear(theirs: Any) -> Expression:
        if number(theirs) is not None:
            return Expression([], 0) + theirs  # type: ignore[no-any-return]
        if hasattr(theirs, "lowBound"):
            return variable(theirs)
        start: Expression = Expression([], 0) + theirs.constant
        return sum((variable(it) * weight for it, weight in theirs.items()), start)

    if objectives is None:
        objectives = [] if problem.objective is None else [problem.objective]
    for objective in objectives:
        aim = (
            objective
            if isinstance(objective, Aim)
            else Aim(objective, is_maximized, getattr(objective, "name", "") or "")
        )
        aim.add_to(translation.model, linear(aim.expression))
    # PuLP 3.3 has begun to turn this dictionary into a method that gives a list.
    named = (
        [(it.name, it) for it in problem.constraints()]
        if callable(problem.constraints)
        else problem.constraints.items()
    )
    for name, constraint in named:
        left = linear(constraint)
        translation.model.add(
            left <= 0 if constraint.sense < 0 else left >= 0 if constraint.sense else left == 0, name or ""
        )
    return translation.model


def from_pyomo(block: Any, objectives: Iterable[Any] | None = None) -> Model:
    """The model of a Pyomo `ConcreteModel`, with these objectives, or else with all its own, active or not.

    An `Objective` has its own sense. A bare expression is minimised.
    """
    from pyomo import environ
    from pyomo.repn import generate_standard_repn

    if not block.is_constructed():
        raise InputError("this is an abstract model; give the result of its `create_instance()`")
    translation = _Translation(block.name)
    for component in block.component_objects(active=True):
        if component.ctype.__name__ in (
            "SOSConstraint",
            "Disjunction",
            "LogicalConstraint",
            "Complementarity",
        ):
            raise InputError(
                f"`{component.name}` is a {component.ctype.__name__}; transform it into linear constraints first"
            )

    def variable(theirs: Any) -> Variable:
        if theirs.fixed:
            return translation.variable(theirs, float(theirs.value).is_integer(), theirs.value, theirs.value)
        if not (theirs.is_integer() or theirs.is_continuous()):
            raise InputError(f"the domain of `{theirs.name}` is not a range of whole numbers")
        return translation.variable(theirs, theirs.is_integer(), theirs.lb, theirs.ub)

    def translated(theirs: Any, name: str) -> Expression:
        form = generate_standard_repn(theirs)
        if form.nonlinear_expr is not None:
            raise InputError(f"`{name}` is not linear or quadratic")
        products = zip(form.quadratic_vars, form.quadratic_coefs, strict=True)
        start: Expression = Expression([], 0) + form.constant
        start = sum((variable(a) * variable(b) * weight for (a, b), weight in products), start)
        return sum(
            (variable(it) * weight for it, weight in zip(form.linear_vars, form.linear_coefs, strict=True)),
            start,
        )

    def aims(objective: Any) -> list[Aim]:
        if isinstance(objective, Aim):
            return [objective]
        if getattr(objective, "ctype", None) is not environ.Objective:
            return [Aim(objective, False, "")]
        members = objective.values() if objective.is_indexed() else [objective]
        return [Aim(it.expr, not it.is_minimizing(), it.name) for it in members]

    for objective in block.component_objects(environ.Objective) if objectives is None else objectives:
        for aim in aims(objective):
            aim.add_to(translation.model, translated(aim.expression, aim.name or "an objective"))
    for constraint in block.component_data_objects(environ.Constraint, active=True):
        body, lower, upper = translated(constraint.body, constraint.name), constraint.lb, constraint.ub
        if lower is not None:
            translation.model.add(body == lower if lower == upper else body >= lower, constraint.name)
        if upper is not None and lower != upper:
            translation.model.add(body <= upper, constraint.name)
    for theirs in block.component_data_objects(environ.Var):
        if theirs.fixed:
            variable(theirs)
    return translation.model
