"""`main`, and what it does on the command line. The page puts a host of its own in that one's place."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator

from .._errors import Error
from .._oracle import Archive, Oracle
from .._problem import generate, read
from ._budget import Budget, Search
from ._checks import Check, whole_front
from ._judging import judge


def run(search: Search, archive: Archive, budget: Budget) -> str:
    """Runs a search until it ends or its calls are spent, and says which."""
    with budget:
        result = search(Oracle(archive.problem), archive)
        # A generator does its work only now.
        for _ in result if isinstance(result, Iterator) else ():
            pass
    calls = f"{budget.calls:,} oracle {'call' if budget.calls == 1 else 'calls'}"
    return f"It has used up its {calls}." if budget.is_spent else f"It has ended after {calls}."


def _command_line(search: Search, check: Check) -> None:
    import argparse

    parser = argparse.ArgumentParser(description="Runs this algorithm on an instance, or checks it.")
    task = parser.add_mutually_exclusive_group(required=True)
    task.add_argument("instance", nargs="?", help="the file of an instance")
    task.add_argument("--recipe", help='a generated instance, such as "vmc servers=8"')
    task.add_argument("--check", action="store_true", help="compare it with brute force on small instances")
    parser.add_argument("--call-limit", type=int, metavar="N", help="stop after so many oracle calls")
    parser.add_argument("--migration-budget", type=float, default=100, metavar="PERCENT", help="for VMC")
    arguments = parser.parse_args()
    if arguments.check:
        verdict = judge(check, getattr(sys.modules["__main__"], "__file__", ""))
        print(f"It fails on this instance:\n\n{verdict.instance}\n" * bool(verdict.instance) + verdict.text)
        sys.exit(verdict.kind != "passed")
    try:
        problem = generate(arguments.recipe) if arguments.recipe else read(arguments.instance)
        archive = Archive(problem.with_migration_budget(arguments.migration_budget))
    except (Error, OSError) as error:
        parser.exit(2, f"error: {error}\n")
    try:
        print(run(search, archive, Budget(arguments.call_limit)))
    except KeyboardInterrupt:
        print("It was stopped.")
    for costs in archive.costs:
        print(*costs)


host: Callable[[Search, Check], None] = _command_line


def main(search: Search, check: Check | None = None) -> None:
    """Runs `search(oracle, archive)` on the user's instance, or else runs the check, as the user has asked.

    Without a `check`, the search must find the whole front.
    """
    host(search, check or whole_front(search))
