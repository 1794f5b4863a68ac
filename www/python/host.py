"""`paretoscope.lab._page`: runs one program for the page, and tells it what happens."""

from __future__ import annotations

import dataclasses
import json
import linecache
import sys
import time
import types

import _page

from paretoscope import Archive, parse
from paretoscope.lab import Check, _hosts
from paretoscope.lab._budget import Budget, Search
from paretoscope.lab._judging import Verdict, judge, of_error

FILE = "program.py"
REPORT_SECONDS = 0.1


class Reporter(Budget):
    def __init__(self, limit: int | None, archive: Archive) -> None:
        super().__init__(limit)
        self._archive, self._told_at = archive, 0.0

    def call(self) -> None:
        super().call()
        if time.monotonic() > self._told_at + REPORT_SECONDS:
            self._told_at = time.monotonic()
            _page.progress(self.calls)

    def kept(self, archive: Archive, solution: object) -> None:
        if archive is self._archive:
            _page.progress(self.calls, json.dumps(solution))


def run(code: str, instance: str | None, migration_budget: float, call_limit: int | None) -> str:
    """Without an instance it checks the program. Gives the verdict as JSON."""
    verdicts = [
        Verdict("finished", "It has ended. To plot points or to be checked, it must call `lab.main`.")
    ]

    def host(search: Search, check: Check) -> None:
        if not instance:
            verdicts.append(judge(check, FILE))
            return
        archive = Archive(parse(instance).with_migration_budget(migration_budget))
        reporter = Reporter(call_limit or None, archive)
        try:
            verdicts.append(Verdict("finished", _hosts.run(search, archive, reporter)))
        finally:
            _page.progress(reporter.calls)

    _hosts.host = host
    program = sys.modules["__main__"] = types.ModuleType("__main__")
    linecache.cache[FILE] = (len(code), None, code.splitlines(keepends=True), FILE)
    sys.argv, sys.stdout, sys.stderr = [FILE], sys.__stdout__, sys.__stderr__
    try:
        exec(compile(code, FILE, "exec", dont_inherit=True), vars(program))
    except SystemExit as ending:
        verdicts += [Verdict("error", f"It has ended with `exit({ending.code!r})`.")] if ending.code else []
    except BaseException as error:
        verdicts.append(of_error(error, FILE))
    print(end="", flush=True)
    return json.dumps(dataclasses.asdict(verdicts[-1]))
