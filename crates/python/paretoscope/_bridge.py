"""Makes requests of the solver's objects. crates/bridge answers them."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any, NamedTuple

from ._errors import Error, InputError, NotApplicableError, SettingError, WrongSolutionError
from ._native import Handle

_ERRORS: dict[str, type[Error]] = {
    "Input": InputError,
    "Setting": SettingError,
    "NotApplicable": NotApplicableError,
    "WrongSolution": WrongSolutionError,
}


class Reply(NamedTuple):
    value: Any
    made: Any
    """The handle of the object that the request has made, if any."""
    interrupted: bool


def _go_on(_progress: str) -> bool:
    return True


def request(
    handle: Handle,
    name: str,
    argument: object = None,
    *,
    data: bytes = b"",
    watch: Callable[[str], bool] = _go_on,
    survives_interrupt: bool = False,
) -> Reply:
    text, made, raised = handle.call(json.dumps({name: argument}, allow_nan=False), data, watch)
    if raised is not None and not (survives_interrupt and isinstance(raised, KeyboardInterrupt)):
        raise raised
    reply = json.loads(text)
    if failure := reply.get("Err"):
        error = _ERRORS.get(failure["kind"], Error)(failure["message"])
        error.line, error.column = failure["position"] or (None, None)
        raise error
    return Reply(reply["Ok"], made, raised is not None)


def ask(handle: Handle, name: str, argument: object = None) -> Any:
    return request(handle, name, argument).value


ROOT = Handle()
VERSION: str
SETTING_KEYS: list[str]
VERSION, SETTING_KEYS = ask(ROOT, "about")
