"""Variables, linear expressions and constraints, written with operators."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import TypeAlias

from ._errors import InputError

Number: TypeAlias = int | float | Fraction | Decimal
Coefficient: TypeAlias = int | float | Fraction


def number(value: object) -> Coefficient | None:
    """A number of any library as one of Python's own, or `None` if it is no number."""
    if type(value) is int:
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if not isinstance(value, numbers.Real | Decimal):
        return None
    if not math.isfinite(value):
        raise InputError(f"a model cannot hold the number {value}")
    if isinstance(value, Fraction | Decimal):
        return Fraction(value)
    return float(value)


class Expression:
    """A sum of variables times numbers, and a constant. Make one with `+`, `-`, `*`, `/` and `sum`."""

    # Its terms are the first `_length` of a list that longer sums may share, so that `sum` takes linear time.
    __slots__ = ("_constant", "_length", "_terms")

    def __init__(self, terms: list[tuple[Variable, Coefficient]], constant: Coefficient) -> None:
        self._terms, self._length, self._constant = terms, len(terms), constant

    @staticmethod
    def _of(value: object) -> Expression | None:
        if isinstance(value, Expression):
            return value
        constant = number(value)
        return None if constant is None else Expression([], constant)

    def _merged(self) -> dict[Variable, Coefficient]:
        merged: dict[Variable, Coefficient] = {}
        for variable, coefficient in islice(self._terms, self._length):
            merged[variable] = _add(merged.get(variable, 0), coefficient)
        return merged

    def _value(self, of: Callable[[Variable], int | float]) -> int | float:
        total = sum((weight * of(variable) for variable, weight in self._merged().items()), self._constant)
        return float(total) if isinstance(total, Fraction) else total

    def _plus(self, sign: int, other: object) -> Expression:
        added = self._of(other)
        if added is None:
            return NotImplemented  # type: ignore[no-any-return]
        more = [(variable, sign * weight) for variable, weight in added._merged().items()]
        terms = self._terms if len(self._terms) == self._length > 1 else self._terms[: self._length]
        terms += more
        return Expression(terms, _add(self._constant, sign * added._constant))

    def __add__(self, other: Expression | Number) -> Expression:
        return self._plus(1, other)

    __radd__ = __add__

    def __sub__(self, other: Expression | Number) -> Expression:
        return self._plus(-1, other)

    def __rsub__(self, other: Number) -> Expression:
        return (-self).__add__(other)

    def __mul__(self, other: Number) -> Expression:
        if isinstance(other, Expression):
            raise InputError("a model must be linear, so two expressions cannot be multiplied")
        factor = number(other)
        if factor is None:
            return NotImplemented
        terms = [(variable, weight * factor) for variable, weight in self._merged().items()]
        return Expression(terms, self._constant * factor if self._constant else 0)

    __rmul__ = __mul__

    def __truediv__(self, other: Number) -> Expression:
        divisor = number(other)
        if divisor is None:
            return NotImplemented
        return self * (1 / divisor if isinstance(divisor, float) else 1 / Fraction(divisor))

    def __neg__(self) -> Expression:
        return self * -1

    def __pos__(self) -> Expression:
        return self

    def _compared(self, relation: str, other: object) -> Constraint:
        if self._of(other) is None:
            return NotImplemented  # type: ignore[no-any-return]
        return Constraint(self._plus(-1, other), relation)

    def __le__(self, other: Expression | Number) -> Constraint:
        return self._compared("<=", other)

    def __ge__(self, other: Expression | Number) -> Constraint:
        return self._compared(">=", other)

    def __eq__(self, other: Expression | Number) -> Constraint:  # type: ignore[override]
        return self._compared("=", other)

    def __ne__(self, other: object) -> bool:
        raise InputError(
            "`!=` is not linear; write `<=` and `>=` as separate constraints, under a binary condition"
        )

    def __lt__(self, other: object) -> Constraint:
        raise InputError(
            "a constraint cannot be strict; for whole numbers, write `x <= 4` in place of `x < 5`"
        )

    __gt__ = __lt__
    __hash__ = object.__hash__

    def __repr__(self) -> str:
        parts = [f"{weight}*{variable.name}" for variable, weight in self._merged().items()]
        parts += [str(self._constant)] if self._constant or not parts else []
        return " + ".join(parts).replace("+ -", "- ")


def _add(a: Coefficient, b: Coefficient) -> Coefficient:
    """Floats that nearly cancel are added as the decimals that they print as, so 1000.1 - 1000 is 0.1."""
    total = a + b
    if not isinstance(total, float) or abs(total) >= max(math.fabs(a), math.fabs(b)) / 2:
        return total
    if abs(total) <= 1e-14 * math.fabs(a):
        return 0
    return float(Fraction(str(a)) + Fraction(str(b)))


class Variable(Expression):
    """A variable of one `Model`, which makes it."""

    __slots__ = ("_model", "_name", "is_integer", "lower", "upper")

    def __init__(
        self, model: object, name: str, is_integer: bool, lower: Coefficient | None, upper: Coefficient | None
    ) -> None:
        super().__init__([(self, 1)], 0)
        self._model, self._name, self.is_integer, self.lower, self.upper = (
            model,
            name,
            is_integer,
            lower,
            upper,
        )

    @property
    def name(self) -> str:
        return self._name

    def __repr__(self) -> str:
        return self._name


@dataclass(frozen=True, eq=False, repr=False)
class Constraint:
    """A comparison of two expressions, for `Model.add`."""

    difference: Expression
    """The left side less the right side."""
    relation: str

    def __bool__(self) -> bool:
        # Lists and dictionaries compare variables with `==`.
        terms = self.difference._terms[: self.difference._length]
        if (
            self.relation == "="
            and [weight for _, weight in terms] == [1, -1]
            and not self.difference._constant
        ):
            return terms[0][0] is terms[1][0]
        raise TypeError("a constraint is neither true nor false; write `0 <= x <= 3` as separate constraints")

    def __repr__(self) -> str:
        return f"{self.difference!r} {self.relation} 0"
