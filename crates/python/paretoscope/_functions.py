"""What a model can state beyond sums and products. Each function takes several values, or one iterable of them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias, TypeVar

from ._errors import InputError
from ._expression import Constraint, Expression, Number, applied, expression_of, truth_of

_T = TypeVar("_T")
Value: TypeAlias = Expression | Number
Condition: TypeAlias = Constraint | bool


def _listed(items: tuple[_T | Iterable[_T], ...]) -> list[_T]:
    return [it for item in items for it in (item if isinstance(item, Iterable) else [item])]


def maximum(*values: Value | Iterable[Value]) -> Expression:
    """The greatest of one or more values."""
    listed: list[Value] = _listed(values)
    if not listed:
        raise InputError("there is no least or greatest of no values")
    return applied("MAX", listed)


def minimum(*values: Value | Iterable[Value]) -> Expression:
    """The least of one or more values."""
    listed: list[Value] = _listed(values)
    return -maximum(-expression_of(value) for value in listed)


def if_then_else(condition: Condition, then: Value, otherwise: Value = 0) -> Expression:
    """`then` where the condition holds, and `otherwise` where it fails."""
    return applied("IF", [truth_of(condition), then, otherwise])


def count(*conditions: Condition | Iterable[Condition]) -> Expression:
    """The number of these constraints that hold."""
    return sum(map(truth_of, _listed(conditions)), expression_of(0))


def any_of(*conditions: Condition | Iterable[Condition]) -> Constraint:
    """The constraint that at least one of these holds."""
    return count(*conditions) >= 1


def all_of(*conditions: Condition | Iterable[Condition]) -> Constraint:
    """The constraint that all of these hold."""
    listed: list[Condition] = _listed(conditions)
    return count(listed) >= len(listed)


def all_different(*values: Value | Iterable[Value]) -> Constraint:
    """The constraint that no two of these values are equal."""
    return applied("ALLDIFF", _listed(values)) >= 1
