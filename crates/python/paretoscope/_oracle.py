"""The oracle and the archive: all that it takes to write an algorithm of one's own."""

from __future__ import annotations

import operator
import typing
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from ._bridge import ask, request
from ._errors import InputError, NotApplicableError, WrongSolutionError
from ._expression import Number, number
from ._front import Solution, Solutions
from ._model import Model
from ._problem import Problem


class Meter:
    """Hears of the work of every oracle and archive. This one ignores it; the lab puts its own in its place."""

    def call(self) -> None:
        """An oracle is about to be called, or a placement to be checked."""

    def answer(self, answer: Answer) -> None:
        """An oracle has answered."""

    def kept(self, archive: Archive, solution: object) -> None:
        """An archive has kept a solution."""


meter = Meter()


class Literal:
    """A 0-1 variable of one `Oracle`, or its negation. `~literal` is the opposite one."""

    __slots__ = ("_code", "_oracle")

    def __init__(self, oracle: Oracle, code: int) -> None:
        self._oracle, self._code = oracle, code

    def __invert__(self) -> Literal:
        return self._oracle._literal(-self._code)

    __neg__ = __invert__

    def __hash__(self) -> int:
        # Not by its address, so that a set of literals has the same order in every run and on every machine.
        return self._index()

    def _index(self) -> int:
        return 2 * abs(self._code) + (self._code < 0)

    def __lt__(self, other: Literal) -> bool:
        return self._index() < other._index()

    def __bool__(self) -> bool:
        raise TypeError(
            "a literal has no value of its own; write `answer[literal]` for its value, and `~literal` to negate it"
        )

    def __repr__(self) -> str:
        return str(ask(self._oracle._handle, "describe", self._code))


class Answer:
    """What the oracle has found out. It counts as true if there is a model, and `answer[literal]` reads that."""

    def __init__(self, oracle: Oracle, reply: Any) -> None:
        self._oracle, self._values, self._solution = oracle, reply.get("values"), reply.get("solution")
        self.status: typing.Literal["satisfiable", "unsatisfiable", "unknown"] = reply["status"]
        self.core: list[Literal] = [oracle._literal(code) for code in reply.get("core", ())]
        """If it is unsatisfiable: some of the assumptions that suffice for that."""

    def __bool__(self) -> bool:
        return self.status == "satisfiable"

    def _need_model(self) -> None:
        if self._values is None:
            raise NotApplicableError(
                f"the answer is {self.status}, so it has no model; test it with `if answer:` first"
            )

    def __getitem__(self, literal: Literal) -> bool:
        if self._values is None or type(literal) is not Literal or literal._oracle is not self._oracle:
            self._need_model()
            self._oracle._codes([literal])
        index = abs(literal._code)
        return bool((self._values[index - 1 : index] == "1") == (literal._code > 0))

    @cached_property
    def solution(self) -> Solution:
        """The checked solution that the model stands for."""
        self._need_model()
        problem = self._oracle.problem
        return Solution(problem, ask(problem._handle, "check", self._solution)[0])

    @property
    def costs(self) -> tuple[Fraction | int, ...]:
        """The exact costs of the model, in the problem's own signs."""
        return tuple(cost.numerator if cost.denominator == 1 else cost for cost in self.solution.exact)

    def __repr__(self) -> str:
        return f"<Answer: {self.status}>"


def _problem_of(given: Problem | Model) -> Problem:
    return given.problem() if isinstance(given, Model) else given


class Oracle:
    """An incremental solver that holds a problem's constraints, over 0-1 variables."""

    def __init__(self, problem: Problem | Model) -> None:
        self.problem = _problem_of(problem)
        self._variables, self._handle, _ = request(self.problem._handle, "oracle")
        self._literals: dict[int, Literal] = {}
        self.calls = 0
        """How often `solve` has been called."""

    def _literal(self, code: int) -> Literal:
        if code not in self._literals:
            self._literals[code] = Literal(self, code)
            self._variables = max(self._variables, abs(code))
        return self._literals[code]

    def _codes(self, literals: Iterable[Literal]) -> list[int]:
        if isinstance(literals, Literal):
            raise TypeError(f"expected a list of literals; write `[{literals}]`")
        codes = []
        for literal in literals:
            if not isinstance(literal, Literal):
                raise TypeError(f"expected a literal, not {literal!r}")
            if literal._oracle is not self:
                raise InputError(f"the literal {literal} belongs to another oracle")
            codes.append(literal._code)
        return codes

    @cached_property
    def variables(self) -> dict[str, Literal]:
        """The problem's 0-1 variables by name. An integer has one for each of its bits."""
        own = self.problem._own_names
        return {own.get(name, name): self._literal(code) for name, code in ask(self._handle, "names")}

    def literal(self, name: str) -> Literal:
        """The literal that is true when the 0-1 variable of that name is 1."""
        if name not in self.variables:
            raise InputError(f"there is no 0-1 variable `{name}`")
        return self.variables[name]

    @cached_property
    def weights(self) -> list[dict[Literal, float]]:
        """For each objective, its soft literals with what each costs when it is false, heaviest first."""
        return [{self._literal(code): weight for code, weight in soft} for soft in ask(self._handle, "soft")]

    @property
    def soft(self) -> list[Literal]:
        """The literals that some objective would like to be true, each once."""
        return list(dict.fromkeys(literal for weights in self.weights for literal in weights))

    def solve(
        self,
        assumptions: Iterable[Literal] = (),
        *,
        any_of: Iterable[Literal] | None = None,
        conflict_limit: int | None = None,
        tick_limit: int | None = None,
    ) -> Answer:
        """Looks for a model in which all `assumptions` and at least one of `any_of` are true.

        Neither stays after the call. The answer is unknown if a limit is reached.
        """
        query = {
            "assumptions": self._codes(assumptions),
            "any_of": None if any_of is None else self._codes(any_of),
            "conflict_limit": None if conflict_limit is None else max(0, int(conflict_limit)),
            "tick_limit": None if tick_limit is None else max(0, int(tick_limit)),
            "variables": self._variables,
        }
        meter.call()
        self.calls += 1
        answer = Answer(self, ask(self._handle, "solve", query))
        meter.answer(answer)
        return answer

    def add_clause(self, literals: Iterable[Literal]) -> None:
        """Demands from now on that at least one of these literals is true."""
        ask(self._handle, "add_clause", self._codes(literals))

    def add_constraint(
        self, weights: Mapping[Literal, int], relation: typing.Literal[">=", "<=", "=="], right: int
    ) -> None:
        """Demands from now on that the sum of the true literals' whole weights compares so with `right`."""
        numbers = [*weights.values(), right]
        if any(it != int(it) or abs(it) >= 2**62 for it in numbers):
            raise InputError("a constraint takes whole numbers below 2^62")
        terms = list(zip(map(int, weights.values()), self._codes(weights), strict=True))
        ask(self._handle, "add_constraint", [terms, relation, int(right)])

    def new_variable(self) -> Literal:
        """A variable that no constraint mentions yet."""
        return self._literal(ask(self._handle, "new_variable"))

    def _bound(self, kind: str, objective: int, value: Number) -> Literal:
        exact = number(value)
        if exact is None or operator.index(objective) < 0:
            raise InputError("a bound takes the index of an objective, from 0, and a number")
        return self._literal(ask(self._handle, kind, [int(objective), str(Fraction(str(exact)))]))

    def at_least_as_good(self, objective: int, value: Number) -> Literal:
        """A literal that can be true only if the objective with that index is at least as good as `value`."""
        return self._bound("at_least_as_good", objective, value)

    def better_than(self, objective: int, value: Number) -> Literal:
        """A literal that can be true only if the objective with that index is strictly better than `value`."""
        return self._bound("better_than", objective, value)

    def prefer(self, literals: Iterable[Literal]) -> None:
        """Has the oracle try these literals first. It is a hint, and demands nothing."""
        ask(self._handle, "prefer", self._codes(literals))

    @property
    def conflicts(self) -> int:
        """The conflicts of all calls so far."""
        return int(ask(self._handle, "work")[0])

    @property
    def ticks(self) -> int:
        """The work of all calls so far, which is counted alike on every machine."""
        return int(ask(self._handle, "work")[1])


class Archive(Solutions):
    """The non-dominated solutions among those offered. Each is checked, and its costs are worked out here."""

    def __init__(self, problem: Problem | Model) -> None:
        problem = _problem_of(problem)
        super().__init__(problem, request(problem._handle, "archive").made, 0)

    def offer(self, solution: Answer | Iterable[int]) -> bool:
        """Takes an answer with a model, or for VMC a list with each VM's server. Says whether it was kept."""
        if isinstance(solution, Answer):
            solution._need_model()
            return self._offer(solution._solution)
        servers = list(solution)
        if not self.problem.servers or not all(hasattr(server, "__index__") for server in servers):
            raise TypeError("expected an answer of the oracle or, for VMC, a list with each VM's server")
        if len(servers) != len(self.problem.vms) or not all(
            0 <= it < len(self.problem.servers) for it in servers
        ):
            sizes = f"{len(self.problem.vms)} numbers from 0 to {len(self.problem.servers) - 1}"
            raise WrongSolutionError(f"a placement is a list of {sizes}")
        meter.call()
        return self._offer({"Placement": [int(server) for server in servers]})

    def _offer(self, solution: object) -> bool:
        is_kept, self._size = ask(self._handle, "offer", solution)
        if is_kept:
            self._fetched = None
            meter.kept(self, solution)
        return bool(is_kept)

    def __repr__(self) -> str:
        return f"<Archive: {self.costs}>"
