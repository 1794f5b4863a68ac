"""`paretoscope._native` in the page, where the bridge is in the solver's WebAssembly module."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import _page


class Handle:
    def __init__(self, number: int = 0) -> None:
        self._number = number

    def call(
        self, request: str, data: bytes, watch: Callable[[str], bool]
    ) -> tuple[str, Handle | None, BaseException | None]:
        raised: list[BaseException] = []

        # An exception must not unwind through the solver.
        def go_on(progress: str) -> bool:
            try:
                return watch(progress)
            except BaseException as error:
                raised.append(error)
                return False

        number, _, reply = _page.call(self._number, request, data or None, go_on).partition(" ")
        return reply, Handle(int(number)) if number else None, raised[0] if raised else None

    def __del__(self, free: Any = _page.free) -> None:
        free(self._number)
