"""The checks of the exercises. Each takes a student's function, and gives a function that judges it on a case."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from .._oracle import Archive, Literal, Oracle
from .._problem import generate
from ._budget import Budget, Search
from ._cases import MOST_CALLS, Case, Wrong, braces

Check = Callable[[Case], object]
Finder = Callable[[Oracle, list[Literal]], object]

CONTEST = "vmc servers=8 load=50 placed=75 seed=1"


def _expect_unchanged(case: Case) -> None:
    for mcs in case.mcses:
        kept = frozenset(case.soft) - mcs
        if not case.oracle.solve(kept):
            raise Wrong(
                f"The answer is right, but the oracle has lost the solution with {braces(kept)}. "
                "`add_clause` is for good; what is meant for one call goes in `assumptions` or `any_of`."
            )


def one_mcs(find_mcs: Finder) -> Check:
    """`find_mcs(oracle, soft)` must give an MCS, with one call more than there are soft literals at most."""

    def check(case: Case) -> None:
        case.expect_mcs(case.run(find_mcs, case.oracle, list(case.soft)))
        _expect_unchanged(case)
        if case.calls > len(case.soft) + 1:
            raise Wrong(
                f"The answer is right, but it took {case.calls} oracle calls, and {len(case.soft) + 1} are enough."
            )

    return check


def cld(find_mcs: Finder) -> Check:
    """As `one_mcs`, and at most one of the calls may be unsatisfiable."""

    def check(case: Case) -> None:
        case.expect_mcs(case.run(find_mcs, case.oracle, list(case.soft)))
        _expect_unchanged(case)
        if case.refutations > 1:
            raise Wrong(
                f"The answer is right, but {case.refutations} calls were unsatisfiable. In CLD only the last one is."
            )

    return check


def all_mcses(enumerate_mcses: Search) -> Check:
    """`enumerate_mcses(oracle, archive)` must give every MCS, and each only once."""

    def check(case: Case) -> None:
        answer = case.run(enumerate_mcses, case.oracle, case.archive)
        if not isinstance(answer, Iterable):
            raise Wrong(f"It gives {answer!r}, but a list of MCSs is wanted.")
        found = [case.expect_mcs(mcs) for mcs in answer]
        for mcs in case.mcses:
            if mcs not in found:
                raise Wrong(
                    f"{braces(mcs)} is an MCS, but it is missing. It found {', '.join(map(braces, found)) or 'none'}."
                )
            if found.count(mcs) > 1:
                raise Wrong(f"It gives {braces(mcs)} more than once.")

    return check


def stratified_mcs(find_mcs: Callable[[Oracle, list[list[Literal]]], object]) -> Check:
    """`find_mcs(oracle, strata)` must give an MCS that gives up no literal for the sake of a later stratum."""

    def check(case: Case) -> None:
        weights = case.oracle.weights[0]
        levels = sorted(set(weights.values()), reverse=True)
        strata = [[literal for literal in case.soft if weights[literal] == level] for level in levels]
        named = f"The strata are {', '.join(map(braces, strata))}."
        try:
            mcs = case.expect_mcs(case.run(find_mcs, case.oracle, [list(stratum) for stratum in strata]))
        except Wrong as wrong:
            raise Wrong(f"{named} {wrong}") from None
        _expect_unchanged(case)
        kept: set[Literal] = set()
        for number, stratum in enumerate(strata, 1):
            kept |= set(stratum) - mcs
            for literal in sorted(mcs.intersection(stratum)):
                if any(model >= kept | {literal} for model in case.models):
                    raise Wrong(
                        f"{named} {braces(mcs)} is an MCS, but it gives up {literal} of stratum {number} for the sake "
                        f"of a later stratum: there is a solution with {braces(kept | {literal})}."
                    )

    return check


def _expect_front(case: Case) -> None:
    def shown(costs: Iterable[float]) -> str:
        return f"({', '.join(f'{cost:.6g}' for cost in costs)})"

    for costs in case.front:
        if costs not in case.archive.costs:
            found = ", ".join(map(shown, case.archive.costs)) or "nothing"
            raise Wrong(
                f"The point {shown(costs)} is on the Pareto front, but it is missing. The archive has {found}."
            )


def whole_front(search: Search) -> Check:
    """`search(oracle, archive)` must end, with the whole Pareto front in the archive."""

    def check(case: Case) -> None:
        case.run(search, case.oracle, case.archive)
        _expect_front(case)

    return check


@dataclass(frozen=True)
class Contest:
    search: Search

    def __call__(self, case: Case) -> None:
        with Budget(MOST_CALLS):
            self.search(case.oracle, case.archive)
        _expect_front(case)

    def score(self) -> str:
        """The share of a box that the front dominates. The box depends on the instance alone."""
        problem = generate(CONTEST)
        archive = Archive(problem)
        with Budget(MOST_CALLS) as budget:
            self.search(Oracle(problem), archive)
        placed = sum(vm.memory for vm in problem.vms if vm.home is not None)
        corner = (sum(server.full_watts for server in problem.servers), 2, placed)
        score = 100 * archive.hypervolume(corner) / math.prod(corner)
        return (
            f"Its score is {score:.2f}, with {budget.calls:,} oracle calls on `{CONTEST}`. Higher is better."
        )


def contest(search: Search) -> Check:
    """`search(oracle, archive)` must find the whole front of tiny fleets in 2,000 calls. It then gets a score."""
    return Contest(search)
