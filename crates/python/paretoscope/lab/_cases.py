"""Small seeded instances, and what brute force knows about them."""

from __future__ import annotations

import contextlib
import itertools
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from .._errors import WrongSolutionError
from .._oracle import Archive, Literal, Oracle
from .._problem import Problem, parse
from ._budget import Budget

MOST_CALLS = 2000
T = TypeVar("T")


class Wrong(Exception):
    """A check raises it to say, in a sentence, why an answer is wrong."""


def braces(literals: Iterable[Literal]) -> str:
    return "{" + ", ".join(map(str, sorted(literals))) + "}"


@dataclass(frozen=True)
class Formula:
    """Each variable with its gain in two objectives, and rules: at least so many of some literals are true."""

    gains: dict[str, tuple[int, int]]
    rules: tuple[tuple[tuple[str, ...], int], ...]

    def __str__(self) -> str:
        sums = [
            " + ".join(f"{gain[k]} {name}" for name, gain in self.gains.items() if gain[k]) for k in (0, 1)
        ]
        lines = [f"max: {text} ;" for text in sums if text]
        for literals, least in self.rules:
            if all(literal.startswith("~") for literal in literals):
                lines.append(
                    f"{' + '.join(literal[1:] for literal in literals)} <= {len(literals) - least} ;"
                )
            else:
                lines.append(f"{' + '.join(literals)} >= {least} ;")
        return "\n".join(lines) + "\n"

    def models(self) -> list[frozenset[str]]:
        def holds(chosen: tuple[str, ...]) -> bool:
            return all(sum(it in chosen for it in literals) >= least for literals, least in self.rules)

        everything = itertools.product(*((name, f"~{name}") for name in self.gains))
        return [frozenset(chosen).intersection(self.gains) for chosen in everything if holds(chosen)]

    def smaller(self) -> Iterator[Formula]:
        """The feasible formulas with one variable or one rule less."""
        fewer = [Formula(self.gains, self.rules[:k] + self.rules[k + 1 :]) for k in range(len(self.rules))]
        for name in self.gains if len(self.gains) > 1 else ():
            # The variable is held false.
            rules = [
                (tuple(it for it in lits if it.lstrip("~") != name), least - (f"~{name}" in lits))
                for lits, least in self.rules
            ]
            gains = {other: gain for other, gain in self.gains.items() if other != name}
            fewer.insert(0, Formula(gains, tuple(rule for rule in rules if rule[1] > 0)))
        return (formula for formula in fewer if formula.models())


@dataclass(frozen=True)
class Fleet:
    """The lines of a VMC file's servers and VMs. The first VM starts on the last server."""

    servers: tuple[str, ...]
    vms: tuple[str, ...]

    def __str__(self) -> str:
        blocks = [self.servers, self.vms, (f"0 0 {len(self.servers) - 1}",)]
        return "".join(f"{line}\n" for block in blocks for line in (len(block), *block))

    def smaller(self) -> Iterator[Fleet]:
        return (Fleet(self.servers, self.vms[:k] + self.vms[k + 1 :]) for k in range(1, len(self.vms)))


def _drawing(seed: int) -> Callable[[int, int], int]:
    """Of a generator's methods, only `random` is promised to give the same numbers in every Python."""
    generator = random.Random(seed)
    return lambda low, high: low + int(generator.random() * (high - low + 1))


def formulas() -> list[Formula]:
    """Feasible formulas of one to seven variables, smallest first."""
    draw, found = _drawing(1), {}
    for size in range(1, 8):
        for _ in range(20):
            gains = {name: (draw(1, 4), draw(0, 4)) for name in "abcdefg"[:size]}
            rules = []
            for _ in range(draw(size // 2, size + 1)):
                names = sorted(sorted(gains, key=lambda _: draw(0, 999))[: draw(2, 4)])
                literals = tuple(name if draw(0, 4) == 0 else f"~{name}" for name in names)
                rules.append((literals, draw(1, max(1, len(literals) - 1))))
            formula = Formula(gains, tuple(dict.fromkeys(rules)))
            if formula.models():
                found[str(formula)] = formula
    return sorted(found.values(), key=lambda formula: (len(formula.gains), len(formula.rules)))


def fleets() -> list[Fleet]:
    """Fleets of two or three servers and one to four VMs, smallest first. Any two VMs fit on any server."""
    draw, found = _drawing(2), []
    for vms, servers, _ in itertools.product(range(1, 5), (2, 3), range(3)):
        machines = (
            f"{k} {draw(8, 12)} {draw(8, 12)} {draw(5, 9) * 10} {draw(10, 20) * 10}" for k in range(servers)
        )
        guests = (f"{k // 2} {k % 2} {draw(1, 4)} {draw(1, 4)} {draw(0, 2) > 0}" for k in range(vms))
        found.append(Fleet(tuple(machines), tuple(guests)))
    return found


class Case:
    """One small instance for a check, with a new `oracle`, an empty `archive`, and the truth by brute force.

    Unless it is a fleet of the contest, it has a solution, and its soft literals are its variables `a`, `b`, `c`, ….
    """

    def __init__(self, instance: Formula | Fleet) -> None:
        self._instance = instance
        self.problem: Problem = parse(str(instance))
        self.oracle, self.archive = Oracle(self.problem), Archive(self.problem)
        self.soft: list[Literal] = sorted(self.oracle.soft)
        self.calls = 0
        """The oracle calls of the latest `run`."""
        self.refutations = 0
        """How many of those were unsatisfiable."""

    def run(self, function: Callable[..., T], *arguments: Any) -> T:
        """Calls the student's function. It is wrong if it makes more than 2,000 oracle calls."""
        with Budget(MOST_CALLS) as budget:
            result = function(*arguments)
            # A generator does its work only now.
            result = list(result) if isinstance(result, Iterator) else result  # type: ignore[assignment]
            self.calls, self.refutations = budget.calls, budget.refutations
            return result
        raise Wrong(
            f"It is still asking the oracle after {MOST_CALLS:,} calls. Does each call bring it nearer the end?"
        )

    @cached_property
    def models(self) -> list[frozenset[Literal]]:
        """Every solution, as the set of the soft literals that are true in it."""
        assert isinstance(self._instance, Formula), "a fleet has placements, not sets of literals"
        return [frozenset(map(self.oracle.literal, model)) for model in self._instance.models()]

    @cached_property
    def mcses(self) -> list[frozenset[Literal]]:
        """Every minimal correction set, smallest first."""
        maximal = [model for model in self.models if not any(model < other for other in self.models)]
        return sorted(
            (frozenset(self.soft) - model for model in maximal), key=lambda it: (len(it), sorted(it))
        )

    @cached_property
    def front(self) -> list[tuple[int | float, ...]]:
        """The costs of each point of the Pareto front."""
        if isinstance(self._instance, Fleet):
            archive = Archive(self.problem)
            for placement in itertools.product(
                range(len(self.problem.servers)), repeat=len(self.problem.vms)
            ):
                with contextlib.suppress(WrongSolutionError):
                    archive.offer(placement)
            return archive.costs
        gains = self._instance.gains
        stated = [k for k in (0, 1) if any(gain[k] for gain in gains.values())]
        points = {
            tuple(sum(gains[name][k] for name in model) for k in stated) for model in self._instance.models()
        }
        return sorted(p for p in points if not any(q != p and all(map(int.__ge__, q, p)) for q in points))

    def literals(self, answer: object) -> frozenset[Literal]:
        """The answer as a set of soft literals. It is wrong if it is anything else."""
        if not isinstance(answer, Iterable) or isinstance(answer, str):
            raise Wrong(f"It gives {answer!r}, but a set or a list of soft literals is wanted.")
        members = list(answer)
        for member in members:
            if not isinstance(member, Literal) or member not in self.soft:
                raise Wrong(
                    f"Its answer holds {member!r}, which is not one of the soft literals {braces(self.soft)}."
                )
        return frozenset(members)

    def expect_mcs(self, answer: object) -> frozenset[Literal]:
        """The answer as a set. It is wrong unless it is a minimal correction set."""
        given = self.literals(answer)
        if given in self.mcses:
            return given
        kept = frozenset(self.soft) - given
        inside = [mcs for mcs in self.mcses if mcs < given]
        if inside:
            raise Wrong(
                f"{braces(given)} is a correction set, but not minimal: it is enough to give up {braces(inside[0])}."
            )
        hint = (
            " It is the part that can be kept; an MCS is the part that is given up."
            if kept in self.mcses
            else ""
        )
        raise Wrong(f"{braces(given)} is not a correction set: no solution has all of {braces(kept)}.{hint}")
