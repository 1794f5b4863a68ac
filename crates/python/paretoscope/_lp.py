"""Writes a model as LP. The solver reads that text, so a model follows the rules of a file and fits in a link."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ._errors import InputError
from ._expression import Coefficient, Constraint, Expression, Function, Variable, functions_in
from ._front import Citation

_PLAIN_NAME = re.compile(r"[^\W\d][\w.]*(\[[\w,.]+\]|\([\w,.]+\))?")
_KEYWORD = re.compile(
    r"(min|max)(imi[sz]e|imum)?|s\.?t\.?|subject|such|lazy|user|bounds?|bin(ary|aries)?|gen(erals?|cons|constrs)?"
    r"|g\.c\.|int(egers?)?|semis?|sos|pwl(obj)?|scenario|end|free|inf(inity)?|multi|priority|weight|abstol|reltol"
    r"|__dummy|one_var_constant",
    re.IGNORECASE,
)
_SIMPLE = 10**10
"""The reader recovers a fraction from its float if the product of its two parts is at most this."""


@dataclass(frozen=True)
class Row:
    constraint: Constraint
    condition: tuple[Variable, bool] | None
    origin: Citation


@dataclass(frozen=True)
class Goal:
    expression: Expression
    maximize: bool
    unit: str
    origin: Citation


def _names_in_text(names: Sequence[str]) -> dict[str, str]:
    """A name that LP cannot spell gets a similar one, which no other has."""
    in_text = {name: name for name in names if _PLAIN_NAME.fullmatch(name) and not _KEYWORD.fullmatch(name)}
    taken = set(in_text)
    for number, name in enumerate(names):
        if name not in in_text:
            similar = "_" + re.sub(r"\W", "_", name)
            while similar in taken or _KEYWORD.fullmatch(similar):
                similar += f"_{number}"
            in_text[name] = similar
            taken.add(similar)
    return in_text


def _number(value: Coefficient) -> str:
    if value == int(value):
        return str(int(value))
    text = repr(float(value))
    if isinstance(value, Fraction):
        is_short = Fraction(text) == value and len(text.replace(".", "").lstrip("-0")) < 15
        if not is_short and abs(value.numerator) * value.denominator > _SIMPLE:
            raise InputError(
                f"the number {value} is too fine to handle exactly; multiply its objective by {value.denominator}"
            )
    return text


def _signed(value: Coefficient) -> str:
    return f"- {_number(-value)}" if value < 0 else f"+ {_number(value)}"


class Text:
    """The LP text of a model, and what leads back from it to the model."""

    def __init__(
        self,
        variables: Sequence[Variable],
        rows: Sequence[Row],
        goals: Sequence[Goal],
        origins: dict[str, Citation],
    ) -> None:
        self._in_text = _names_in_text([variable.name for variable in variables])
        self._lines: list[str] = []
        self.own_names = {name: own for own, name in self._in_text.items() if name != own}
        self.origins: dict[int, Citation] = {}
        self._defined: dict[Variable, str] = {}
        self._definitions(rows, goals)
        self._goals(goals, variables[0])
        self._line("Subject To")
        for row in rows:
            self._row(row, variables[0])
        self._line("Bounds")
        for variable in variables:
            lower = "-inf" if variable.lower is None else _number(variable.lower)
            upper = "+inf" if variable.upper is None else _number(variable.upper)
            self._line(f" {lower} <= {self._in_text[variable.name]} <= {upper}", origins[variable.name])
        self._line("Generals")
        for variable in variables:
            if variable.is_integer:
                self._line(f" {self._in_text[variable.name]}", origins[variable.name])
        self._line("End")

    def __str__(self) -> str:
        return "\n".join(self._lines) + "\n"

    def _line(self, text: str, origin: Citation | None = None) -> None:
        self._lines.append(text)
        if origin:
            self.origins[len(self._lines)] = origin

    def _name(self, variable: Variable) -> str:
        return self._defined[variable] if isinstance(variable, Function) else self._in_text[variable.name]

    def _argument(self, expression: Expression) -> str:
        parts = [f"{_signed(weight)} {self._name(it)}" for it, weight in expression._merged().items()]
        parts += [_signed(expression._constant)] if expression._constant or not parts else []
        return " ".join(parts).removeprefix("+ ")

    def _definitions(self, rows: Sequence[Row], goals: Sequence[Goal]) -> None:
        """Gives each function a name that no variable can have, and the origin of a line that uses it."""
        origins: dict[Variable, Citation] = {}
        sums = [(row.constraint.difference, row.origin) for row in rows]
        sums += [(goal.expression, goal.origin) for goal in goals]
        for expression, origin in sums:
            origins.update((it, origin) for it in expression._merged() if isinstance(it, Function))
        functions = functions_in(origins)
        for function in reversed(functions):
            for argument in function.arguments:
                origins.update(dict.fromkeys(argument._merged(), origins[function]))
        if functions:
            self._line("Definitions")
        for number, function in enumerate(functions, 1):
            arguments = " , ".join(map(self._argument, function.arguments))
            self._defined[function] = f"@{number}"
            self._line(f" @{number} := {function.kind} ( {arguments} )", origins[function])

    def _sum(self, terms: Iterable[tuple[Variable, Coefficient]], filler: Variable) -> str:
        """LP has no empty sum, and takes an empty objective for a sign that some rows are the objectives."""
        parts = [f"{_signed(weight)} {self._name(it)}" for it, weight in terms]
        return " ".join(parts).removeprefix("+ ") or f"0 {self._in_text[filler.name]}"

    def _goals(self, goals: Sequence[Goal], filler: Variable) -> None:
        for number, goal in enumerate(goals, 1):
            title = f"{goal.origin.name or f'f{number}'} [{goal.unit}]"
            if goal.origin.name or goal.unit:
                self._line(f"\\ objective {number}: {' '.join(title.split())}")
        self._line("Minimize multi-objectives" if not goals[0].maximize else "Maximize multi-objectives")
        for number, goal in enumerate(goals, 1):
            expression, weight = goal.expression, " Weight=-1" if goal.maximize != goals[0].maximize else ""
            constant = f" {_signed(expression._constant)}" if expression._constant else ""
            self._line(f" f{number}:{weight}", goal.origin)
            self._line(
                f"  {self._sum(expression._merged().items(), filler)}{constant}",
                goal.origin,
            )

    def _row(self, row: Row, filler: Variable) -> None:
        terms, right = row.constraint.difference._merged(), -row.constraint.difference._constant
        numbers = [*terms.values(), right]
        scale = math.lcm(*(it.denominator for it in numbers if isinstance(it, Fraction)))
        left = self._sum(((variable, weight * scale) for variable, weight in terms.items()), filler)
        label = re.sub(r"[^\w.]+", "_", row.origin.name or "")[:200]
        label = (
            label
            and f"{'' if _PLAIN_NAME.fullmatch(label) and not _KEYWORD.fullmatch(label) else '_'}{label}: "
        )
        condition = (
            f"{self._in_text[row.condition[0].name]} = {int(row.condition[1])} -> " if row.condition else ""
        )
        self._line(
            f" {label}{condition}{left} {row.constraint.relation} {_number(right * scale)}", row.origin
        )
