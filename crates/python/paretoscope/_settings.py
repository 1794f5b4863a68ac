"""Turns keyword arguments into the solver's settings."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

from ._bridge import SETTING_KEYS
from ._errors import SettingError


def _text(value: Any, name_in_text: Callable[[Any], str]) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, Mapping):
        return ",".join(f"{name_in_text(name)}={_text(it + 0, name_in_text)}" for name, it in value.items())
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(_text(item, name_in_text) for item in value)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(float(value) if isinstance(value, Fraction) else value)


def _limit(value: Any) -> str:
    """A limit is compared exactly, so a fraction stays one."""
    return "" if value is None else str(value)


def pairs(settings: Mapping[str, object], name_in_text: Callable[[Any], str]) -> dict[str, str]:
    """A setting that is `None` keeps its default."""
    keywords = [key.replace("-", "_") for key in SETTING_KEYS]
    for keyword in settings:
        if keyword.replace("-", "_") not in keywords:
            near = difflib.get_close_matches(keyword, keywords, 1)
            raise SettingError(
                f"there is no setting `{keyword}`" + (f"; did you mean `{near[0]}`?" if near else "")
            )
    limits = settings.get("limits")
    if isinstance(limits, Mapping):
        raise SettingError("`limits` is a list with a number or `None` for each objective")
    if isinstance(limits, Iterable) and not isinstance(limits, str):
        settings = {**settings, "limits": ",".join(map(_limit, limits))}
    given = ((key, value) for key, value in settings.items() if value is not None)
    return {key.replace("_", "-"): _text(value, name_in_text) for key, value in given}
