"""Variables, expressions and constraints, written with operators."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import count, islice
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
    """A sum of variables times numbers, and a constant. Make one with `+`, `-`, `*`, `/`, `**`, `abs` and `sum`."""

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
        known: dict[Variable, int | float] = {}

        def value(part: Expression) -> int | float:
            terms = (weight * (known[it] if it in known else of(it)) for it, weight in part._merged().items())
            total = sum(terms, part._constant)
            return float(total) if isinstance(total, Fraction) else total

        for function in functions_in([self]):
            known[function] = _EVALUATIONS[function.kind]([value(it) for it in function.arguments])
        return value(self)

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

    def __mul__(self, other: Expression | Number) -> Expression:
        if isinstance(other, Expression):
            return applied("PRODUCT", [self, other])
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

    def __pow__(self, exponent: int) -> Expression:
        if not isinstance(exponent, int) or not 1 <= exponent <= 16:
            raise InputError("an expression can only be raised to a whole power from 1 to 16")
        return self if exponent == 1 else self ** (exponent - 1) * self

    def __abs__(self) -> Expression:
        return applied("MAX", [self, -self])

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

    def __ne__(self, other: Expression | Number) -> Constraint:  # type: ignore[override]
        return self._compared("!=", other)

    def __lt__(self, other: Expression | Number) -> Constraint:
        return self._compared("<", other)

    def __gt__(self, other: Expression | Number) -> Constraint:
        return self._compared(">", other)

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


def _is_at_most(a: float, b: float) -> bool:
    """A solution's continuous values, and a model's weights, are floats by now."""
    return a <= b or isinstance(a - b, float) and math.isclose(a, b, rel_tol=1e-12, abs_tol=1e-9)


_EVALUATIONS: dict[str, Callable[[Sequence[int | float]], int | float]] = {
    "MAX": max,
    "PRODUCT": math.prod,
    "ATMOST": lambda it: int(_is_at_most(it[0], it[1])),
    "IF": lambda it: it[1] if it[0] else it[2],
    "ALLDIFF": lambda it: int(len({round(value, 9) for value in it}) == len(it)),
}
_SERIAL_NUMBERS = count()


class Function(Variable):
    """Stands in a sum for what is not one. No solution lists it."""

    __slots__ = ("arguments", "kind", "serial_number")

    def __init__(self, model: object, kind: str, arguments: Sequence[Expression]) -> None:
        super().__init__(model, f"{kind.lower()}(…)", False, None, None)
        self.kind, self.arguments, self.serial_number = kind, arguments, next(_SERIAL_NUMBERS)


def expression_of(value: object) -> Expression:
    """An expression, or a number as one."""
    expression = Expression._of(value)
    if expression is None:
        raise TypeError(f"expected an expression or a number, not {value!r}")
    return expression


def applied(kind: str, values: Iterable[Expression | Number]) -> Expression:
    """The function that LP's definitions call `kind`."""
    arguments = [expression_of(value) for value in values]
    variables = [variable for argument in arguments for variable in argument._merged()]
    for variable in variables:
        if variable._model is not variables[0]._model:
            raise InputError(f"the variable `{variable.name}` belongs to another model")
    if not variables:
        return expression_of(_EVALUATIONS[kind]([argument._value(lambda _: 0) for argument in arguments]))
    return Function(variables[0]._model, kind, arguments)


def functions_in(expressions: Iterable[Expression]) -> list[Function]:
    """The functions that these need, each after those that it needs itself."""
    found: dict[int, Function] = {}
    due = list(expressions)
    while due:
        for variable in due.pop()._merged():
            if isinstance(variable, Function) and variable.serial_number not in found:
                found[variable.serial_number] = variable
                due += variable.arguments
    return [found[serial_number] for serial_number in sorted(found)]


@dataclass(frozen=True, eq=False, repr=False)
class Constraint:
    """A comparison of two expressions, for `Model.add`. Combine them with `&`, `|`, `~` and `implies`."""

    difference: Expression
    """The left side less the right side."""
    relation: str

    def _truth(self) -> Expression:
        """1 where it holds, and else 0."""
        if opposite := {"<": ">=", ">": "<=", "!=": "="}.get(self.relation):
            return 1 - Constraint(self.difference, opposite)._truth()
        if self.relation == "=":
            return ((self.difference <= 0) & (self.difference >= 0))._truth()
        return applied("ATMOST", [self.difference if self.relation == "<=" else -self.difference, 0])

    def _plain(self) -> Constraint:
        """The same, with a relation that LP has."""
        return self if self.relation in ("<=", ">=", "=") else self._truth() >= 1

    def __and__(self, other: Constraint | bool) -> Constraint:
        return self._truth() + truth_of(other) >= 2

    def __or__(self, other: Constraint | bool) -> Constraint:
        return self._truth() + truth_of(other) >= 1

    __rand__, __ror__ = __and__, __or__

    def __invert__(self) -> Constraint:
        return self._truth() <= 0

    def implies(self, conclusion: Constraint | bool) -> Constraint:
        """The constraint that the conclusion holds wherever this one does."""
        return self._truth() <= truth_of(conclusion)

    def __bool__(self) -> bool:
        # Lists and dictionaries compare variables with `==`.
        terms = self.difference._terms[: self.difference._length]
        if (
            self.relation in ("=", "!=")
            and [weight for _, weight in terms] == [1, -1]
            and not self.difference._constant
        ):
            return (terms[0][0] is terms[1][0]) == (self.relation == "=")
        raise TypeError(
            "a constraint is neither true nor false; write `0 <= x <= 3` as separate constraints, `&` and `|` for"
            " `and` and `or`, and `maximum`, `minimum` and `if_then_else` of this package for `max`, `min` and `if`"
        )

    def __repr__(self) -> str:
        return f"{self.difference!r} {self.relation} 0"


def truth_of(condition: object) -> Expression:
    """1 where a constraint holds, and else 0."""
    if isinstance(condition, bool):
        return expression_of(int(condition))
    if not isinstance(condition, Constraint):
        raise TypeError(f"expected a constraint such as `x + y <= 3`, not {condition!r}")
    return condition._truth()
