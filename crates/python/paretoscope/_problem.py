"""Problems: reading, generating and solving them."""

from __future__ import annotations

import json
import os
import sys
import time
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import IO, Any

from . import _settings
from ._bridge import ROOT, Reply, ask, request
from ._errors import IdleSettingWarning, InputError
from ._front import Citation, Front, Objective

_MOST_BYTES = 256 << 20


@dataclass(frozen=True)
class Progress:
    """How a search is going. `gap` is a proven percentage, once there is one."""

    seconds: float
    points: int
    gap: float | None


@dataclass(frozen=True)
class Remark:
    """Something that is said about a line of a model."""

    line: int
    text: str


@dataclass(frozen=True)
class Server:
    """A server of a VMC instance."""

    cpu: int
    memory: int
    idle_watts: int
    full_watts: int


@dataclass(frozen=True)
class Vm:
    """A virtual machine. If it is `apart`, it shares no server with another such VM of its job."""

    job: int
    index: int
    cpu: int
    memory: int
    apart: bool
    barred: list[int]
    home: int | None


Watcher = Callable[[Progress], object]


def _print_progress(progress: Progress) -> None:
    gap = "" if progress.gap is None else f", gap {progress.gap:.3g}%"
    print(
        f"\r{progress.seconds:.1f} s, {progress.points} points{gap}".ljust(50),
        end="",
        file=sys.stderr,
        flush=True,
    )


class Problem:
    """An instance that is ready to solve. `read`, `parse`, `generate` and `Model.problem` make one."""

    def __init__(self, reply: Reply) -> None:
        self._handle = reply.made
        self._variables: list[str] = reply.value["variables"]
        # What a model has put in its text in place of its own names, and where it stated each line.
        self._own_names: Mapping[str, str] = {}
        self._origins: Mapping[int, Citation] = {}
        self.name: str = reply.value["name"]
        self.objectives = tuple(
            Objective(it["name"], it["unit"], it["maximise"]) for it in reply.value["objectives"]
        )
        self.notices = [Remark(*notice) for notice in reply.value["notices"]]
        """How the text was understood, where its author might expect otherwise."""

    def __repr__(self) -> str:
        return f"<Problem {self.name}: {', '.join(objective.name for objective in self.objectives)}>"

    @cached_property
    def variables(self) -> tuple[str, ...]:
        """The names of its variables. Placements and tours have none."""
        return tuple(self._own_names.get(name, name) for name in self._variables)

    @cached_property
    def _known(self) -> frozenset[str]:
        return frozenset(self.variables)

    @property
    def text(self) -> str:
        """Its text, as the command and the page read it."""
        return str(ask(self._handle, "text"))

    @property
    def warnings(self) -> list[Remark]:
        """Doubts about the model, such as a likely typo."""
        return [Remark(it["line"], it["text"]) for it in ask(self._handle, "warnings")]

    @cached_property
    def _fleet(self) -> Any:
        return ask(self._handle, "fleet") or {"servers": [], "vms": []}

    @cached_property
    def servers(self) -> list[Server]:
        """The servers of a VMC instance, by their numbers."""
        return [Server(**server) for server in self._fleet["servers"]]

    @cached_property
    def vms(self) -> list[Vm]:
        """The VMs of a VMC instance, in the order of a placement."""
        return [Vm(**vm) for vm in self._fleet["vms"]]

    def with_migration_budget(self, percent: float) -> Problem:
        """The same problem with a migration budget, for an `Oracle` or an `Archive`. `solve` has its own setting."""
        budgeted = Problem(request(self._handle, "with_migration_budget", float(percent)))
        budgeted._own_names, budgeted._origins = self._own_names, self._origins
        return budgeted

    def _pairs(self, settings: Mapping[str, object]) -> dict[str, str]:
        in_text = {own: name for name, own in self._own_names.items()}

        def name_in_text(variable: Any) -> str:
            name = str(getattr(variable, "name", variable))
            return in_text.get(name, name)

        return _settings.pairs(settings, name_in_text)

    def solve(self, *, progress: Watcher | bool = False, **settings: object) -> Front:
        """Searches until the front is proven, a limit is reached, or Ctrl-C is pressed.

        Every setting is a keyword, as in `time_limit=5`. `progress` is `True` to print how the search is going, or a
        function that is given a `Progress` many times a second, and that returns `True` to stop.
        """
        return self._solve(time.monotonic(), progress, settings)

    def _solve(self, began: float, progress: Watcher | bool, settings: Mapping[str, object]) -> Front:
        pairs = self._pairs(settings)
        for idle in ask(self._handle, "idle_settings", pairs):
            text = f"`{idle['key'].replace('-', '_')}` has no effect, because {idle['reason']}"
            warnings.warn(text, IdleSettingWarning, stacklevel=3)
        watcher = _print_progress if progress is True else progress

        def watch(text: str) -> bool:
            report = json.loads(text)
            return not (watcher and report and watcher(Progress(**report)))

        argument = [pairs, time.monotonic() - began]
        reply = request(self._handle, "solve", argument, watch=watch, survives_interrupt=True)
        front = Front(self, reply)
        last = Progress(front.seconds, len(front), front.gap)
        if watcher and not front.interrupted:
            watcher(last)
        if progress is True:
            print(file=sys.stderr)
        return front

    def read_result(self, result: str | bytes) -> Front:
        """Reads a result's JSON, and checks each of its solutions. Its status is taken as stated."""
        data = result.encode() if isinstance(result, str) else result
        return Front(self, request(self._handle, "read_result", data=data))

    def link(self, base: str, *, note: str = "", **settings: object) -> str:
        """A link that opens this problem with these settings, in the page at the address `base`."""
        return str(ask(self._handle, "link", [base, note, self._pairs(settings)]))


def parse(text: str | bytes, name: str = "model.txt", *, grid: object = None) -> Problem:
    """Reads a problem from its text, in any format. `grid` is as for `read`."""
    data = text.encode() if isinstance(text, str) else bytes(text)
    try:
        return Problem(request(ROOT, "read", [name, _settings.pairs({"grid": grid}, str)], data=data))
    except InputError as error:
        error.args = (str(error).replace("`--grid STEP`", "`grid=STEP`"),)
        raise


def read(file: str | os.PathLike[str] | IO[str] | IO[bytes], *, grid: object = None) -> Problem:
    """Reads a problem from a path or an open file, in any format. The file may be compressed.

    Continuous variables that cannot be treated exactly are held to multiples of `grid`, or refused if it is `None`.
    """
    if isinstance(file, str) and "\n" in file:
        raise InputError("`read` takes the path of a file; give the text of a model to `parse`")
    if isinstance(file, str | os.PathLike):
        with open(file, "rb") as opened:
            return read(opened, grid=grid)
    path = str(getattr(file, "name", "model.txt"))
    try:
        # One byte more than the limit is enough for the reader to refuse it.
        return parse(file.read(_MOST_BYTES + 1), os.path.basename(path), grid=grid)
    except InputError as error:
        error.args = (f"{path}: {error}",)
        raise


def generate(recipe: str, /, **parameters: object) -> Problem:
    """Generates a problem, as in `generate("vmc", servers=32, seed=2)` or `generate("vmc servers=32 seed=2")`."""
    words = [recipe, *(f"{key}={value}" for key, value in parameters.items())]
    return Problem(request(ROOT, "generate", " ".join(words)))
