"""Fronts and their solutions."""

from __future__ import annotations

import html
import importlib
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from types import ModuleType
from typing import TYPE_CHECKING, Any, Literal, SupportsFloat, overload

from ._bridge import Reply, ask
from ._errors import InputError
from ._expression import Expression

if TYPE_CHECKING:
    import numpy
    import numpy.typing
    import pandas

    from ._problem import Problem


@dataclass(frozen=True)
class Objective:
    """The name, unit and sense of an objective."""

    name: str
    unit: str
    maximize: bool


@dataclass(frozen=True)
class Citation:
    """A constraint as its author knows it. For a `Model`, the line is that of the Python `file` that added it."""

    name: str | None
    line: int
    file: str | None = None


def _plain(value: Fraction) -> int | float:
    return value.numerator if value.denominator == 1 else float(value)


class Solution:
    """A checked solution. `solution[x]` is the value of a variable, of its name, or of an expression."""

    def __init__(self, problem: Problem, stated: Any) -> None:
        self._problem = problem
        self.exact: tuple[Fraction, ...] = tuple(map(Fraction, stated["exact"]))[: len(problem.objectives)]
        self.costs: tuple[int | float, ...] = tuple(map(_plain, self.exact))
        """In the model's own order, scale and signs."""
        values = stated["values"] or dict.fromkeys(stated["true"], 1)
        named = {**values, **stated["continuous"]}.items()
        self.values: dict[str, int | float] = {problem._own_names.get(name, name): it for name, it in named}
        """The variables that are not 0."""
        self.placement: list[int] = stated["placement"]
        """For VMC, the number of each VM's server."""
        self.tour: list[int] = stated["tour"]
        """For TSPLIB maps, the cities in visiting order."""
        self.ties: list[Solution] = [Solution(problem, tie) for tie in stated["ties"]]
        """With the setting `ties`, other solutions that have these costs."""
        self.ties_complete: bool = stated["ties_complete"]
        """With that setting, whether it is proven that there are no more."""

    def __getitem__(self, what: Any) -> int | float:
        if isinstance(what, Expression):
            return what._value(lambda variable: self[variable.name])
        name = getattr(what, "name", what)
        if name not in self._problem._known:
            raise KeyError(name)
        return self.values.get(name, 0)

    def __repr__(self) -> str:
        return f"<Solution {self.costs}: {self.placement or self.tour or self.values}>"


def _optional(name: str) -> ModuleType:
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f"this needs {name}; install it with `pip install {name}`", name=name
        ) from error


def _point(costs: Iterable[SupportsFloat] | Solution) -> list[float]:
    point = [float(cost) for cost in (costs.costs if isinstance(costs, Solution) else costs)]
    if not all(map(math.isfinite, point)):
        raise InputError("a reference point needs a finite cost for each objective")
    return point


class Solutions(Sequence[Solution]):
    """What a front and an archive have in common. The best solution in the first objective comes first."""

    def __init__(self, problem: Problem, handle: Any, size: int) -> None:
        self.problem = problem
        self._handle, self._size = handle, size
        self._fetched: list[Solution] | None = None

    def _solutions(self) -> list[Solution]:
        if self._fetched is None:
            self._fetched = [Solution(self.problem, stated) for stated in ask(self._handle, "solutions")]
        return self._fetched

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Solution]:
        return iter(self._solutions())

    @overload
    def __getitem__(self, index: int) -> Solution: ...
    @overload
    def __getitem__(self, index: slice) -> list[Solution]: ...
    def __getitem__(self, index: int | slice) -> Solution | list[Solution]:
        return self._solutions()[index]

    @property
    def costs(self) -> list[tuple[int | float, ...]]:
        """The costs of each solution."""
        return [solution.costs for solution in self]

    def hypervolume(self, reference_point: Iterable[SupportsFloat]) -> float:
        """The volume that the solutions dominate up to a point, which is in the model's own scale and signs."""
        return float(ask(self._handle, "hypervolume", _point(reference_point)))

    def igd(self, reference_set: Iterable[Iterable[SupportsFloat] | Solution]) -> float | None:
        """The mean distance from a point of the set, or of another front, to the nearest solution."""
        distance: float | None = ask(self._handle, "igd", [_point(costs) for costs in reference_set])
        return distance

    def to_numpy(self, variables: Iterable[Any] | None = None) -> numpy.typing.NDArray[numpy.float64]:
        """A row for each solution, with its costs, or else with the values of these variables or expressions."""
        wanted = None if variables is None else list(variables)
        rows = self.costs if wanted is None else [[solution[it] for it in wanted] for solution in self]
        columns = len(self.problem.objectives if wanted is None else wanted)
        array: numpy.typing.NDArray[numpy.float64] = _optional("numpy").array(rows, dtype=float)
        return array.reshape(len(self), columns)

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each solution: a column for each objective, and then for each variable, each VM, or the tour."""
        problem, is_tour = self.problem, any(solution.tour for solution in self)
        details = (
            ["tour"] if is_tour else [*problem.variables, *(f"{vm.job}.{vm.index}" for vm in problem.vms)]
        )
        taken, titles = set(details), []
        for number, objective in enumerate(problem.objectives, 1):
            titles.append(
                f"{objective.name} (objective {number})" if objective.name in taken else objective.name
            )
            taken.add(titles[-1])

        def row(solution: Solution) -> list[object]:
            values: Sequence[float] = solution.placement or [
                solution.values.get(name, 0) for name in problem.variables
            ]
            return [*solution.costs, *([solution.tour] if is_tour else values)]

        return _optional("pandas").DataFrame([row(solution) for solution in self], columns=titles + details)

    def to_svg(self, width: int = 640, height: int = 420) -> str:
        """The plot that a notebook shows."""
        if not (200 <= width <= 8000 and 200 <= height <= 8000):
            raise InputError("a plot's width and height must be from 200 to 8000")
        return str(ask(self._handle, "svg", [int(width), int(height)]))

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if self and self.problem.objectives else None


class Front(Solutions):
    """The result of a search: one checked solution for each non-dominated cost vector that it found."""

    def __init__(self, problem: Problem, reply: Reply) -> None:
        super().__init__(problem, reply.made, reply.value["size"])
        self._settings: dict[str, Any] = reply.value["settings"]
        self.status: Literal["complete", "partial", "infeasible", "unknown"] = reply.value["status"]
        self.scope: str = reply.value["scope"]
        """What the status speaks of, in words: the whole front, or the part that the settings ask for."""
        self.gap: float | None = reply.value["gap"]
        """A proven percentage: no solution is better than all of these by more than that."""
        self.seconds: float = reply.value["seconds"]
        self.stats: dict[str, int] = reply.value["stats"]
        self.interrupted = reply.interrupted
        """Whether Ctrl-C has ended the search."""
        cited = reply.value["conflict"] or []
        self.conflict = [problem._origins.get(it["line"]) or Citation(it["name"], it["line"]) for it in cited]
        """If it is infeasible: constraints that cannot hold together."""

    def _size_in_words(self) -> str:
        return f"{len(self)} {'solution' if len(self) == 1 else 'solutions'}"

    def __repr__(self) -> str:
        is_part = "limits" in self._settings or "lexicographic" in self._settings
        return f"<Front: {self.status}{f' for {self.scope}' if is_part else ''}, {self._size_in_words()}>"

    def _repr_html_(self) -> str | None:
        """The plot, under a line that says whether the front is proven."""
        plot, proven = self._repr_svg_(), f"{self.scope[0].upper()}{self.scope[1:]}, proven"
        words = html.escape(proven if self.status == "complete" else "Not proven")
        return plot and f"<p>{words}: {self._size_in_words()}</p>{plot}"

    def to_json(self) -> str:
        """The result, as `paretoscope solve --json` prints it."""
        return str(ask(self._handle, "json"))

    def to_csv(self) -> str:
        """The front, as `paretoscope solve --csv` prints it."""
        return str(ask(self._handle, "csv"))

    def link(self, base: str, *, note: str = "") -> str:
        """A link that opens the problem with this run's settings, in the page at the address `base`."""
        return self.problem.link(base, note=note, **self._settings)
