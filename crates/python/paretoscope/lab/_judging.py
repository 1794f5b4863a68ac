"""Finds the smallest instance on which a check fails, and words what has happened."""

from __future__ import annotations

import contextlib
import io
import os
import traceback
from dataclasses import dataclass
from typing import Literal

from ._cases import Case, Fleet, Formula, Wrong, fleets, formulas
from ._checks import Check, Contest

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep
_MOST_PRINTED = 10_000


@dataclass(frozen=True)
class Verdict:
    """How a run or a check has ended."""

    kind: Literal["finished", "passed", "wrong", "error"]
    text: str
    line: int = 0
    """The line of the program at which an error was raised."""
    instance: str = ""
    """The text of the smallest instance on which a check has failed."""


def of_error(error: BaseException, file: str) -> Verdict:
    """Prints the traceback, without this package's part in it."""
    frames = [it for it in traceback.extract_tb(error.__traceback__) if not it.filename.startswith(_PACKAGE)]
    own = [frame.lineno for frame in frames if frame.filename == file]
    is_own_syntax = isinstance(error, SyntaxError) and error.filename == file
    line = getattr(error, "lineno", 0) if is_own_syntax else own[-1] if own else 0
    # Given the traceback, Python adds its "Did you mean".
    words = list(traceback.TracebackException.from_exception(error).format_exception_only())
    print(
        "".join(
            ["Traceback (most recent call last):\n"] * bool(frames) + traceback.format_list(frames) + words
        ),
        end="",
    )
    return Verdict("error", words[-1].strip().removeprefix("paretoscope."), line or 0)


class _Printed(io.StringIO):
    """Keeps only the start, so that a loop that prints cannot fill the memory."""

    def write(self, text: str) -> int:
        super().write(text[: max(0, _MOST_PRINTED - self.tell())])
        return len(text)


def _failure(check: Check, instance: Formula | Fleet, file: str) -> tuple[Verdict, str] | None:
    """The verdict and what was printed, if the check fails."""
    with contextlib.redirect_stdout(_Printed()) as printed:
        try:
            check(Case(instance))
            return None
        except Wrong as wrong:
            verdict = Verdict("wrong", str(wrong))
        except Exception as error:
            verdict = of_error(error, file)
    return Verdict(verdict.kind, verdict.text, verdict.line, str(instance)), printed.getvalue()


def judge(check: Check, file: str) -> Verdict:
    """Only what the program prints on the instance that is reported gets through."""
    instances: list[Formula | Fleet] = [*fleets()] if isinstance(check, Contest) else [*formulas()]
    for instance in instances:
        if failure := _failure(check, instance, file):
            untried = list[Formula | Fleet](instance.smaller())
            while untried:
                smaller = untried.pop(0)
                if also := _failure(check, smaller, file):
                    failure, untried = also, [*smaller.smaller()]
            print(failure[1], end="")
            return failure[0]
    with contextlib.redirect_stdout(_Printed()):
        score = f" {check.score()}" if isinstance(check, Contest) else ""
    return Verdict("passed", f"It agrees with brute force on all {len(instances)} instances.{score}")
