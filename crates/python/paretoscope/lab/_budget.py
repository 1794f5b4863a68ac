"""Counts a program's oracle calls, and ends it when they are spent."""

from __future__ import annotations

from collections.abc import Callable
from types import TracebackType

from .. import _oracle
from .._oracle import Answer, Archive, Meter, Oracle

Search = Callable[[Oracle, Archive], object]


class OutOfCalls(BaseException):
    """It is no `Exception`, so that a program's own `except Exception` does not swallow it."""


class Budget(Meter):
    """While it is entered, it counts the calls of every oracle. Its block ends quietly when they are spent."""

    def __init__(self, limit: int | None) -> None:
        self.limit = limit
        self.calls = 0
        self.refutations = 0
        self.is_spent = False

    def call(self) -> None:
        if self.calls == self.limit:
            self.is_spent = True
            raise OutOfCalls
        self.calls += 1

    def answer(self, answer: Answer) -> None:
        self.refutations += answer.status == "unsatisfiable"

    def __enter__(self) -> Budget:
        self._outer, _oracle.meter = _oracle.meter, self
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> bool:
        _oracle.meter = self._outer
        return isinstance(error, OutOfCalls) and self.is_spent
