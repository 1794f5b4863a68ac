"""The rows of a table that no other row dominates."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

from ._bridge import ROOT, ask, request
from ._errors import InputError

# One byte more than the limit is enough for the reader to refuse it.
_MOST_BYTES = (64 << 20) + 1


def _listed(columns: Any) -> list[Any]:
    return list(columns) if isinstance(columns, Iterable) and not isinstance(columns, str) else [columns]


def _of_file(path: str | os.PathLike[str], minimize: list[Any], maximize: list[Any]) -> list[Any]:
    with open(path, "rb") as file:
        data = file.read(_MOST_BYTES)
    columns = [[str(column) for column in columns] for columns in (minimize, maximize)]
    table = request(ROOT, "nondominated_rows", columns, data=data).value
    for note in table["notes"]:
        warnings.warn(note, stacklevel=3)
    header: list[str] | None = table["header"]
    if header is None or len(set(header)) < len(header):
        return list(table["rows"])
    return [dict(zip(header, row, strict=True)) for row in table["rows"]]


def _ranks(table: Any, rows: Sequence[Any] | None, column: Any, sign: int) -> list[int]:
    """Python compares its numbers exactly, so only their order is passed on."""
    try:
        cells = table[column].tolist() if rows is None else [row[column] for row in rows]
    except (KeyError, IndexError, TypeError, AttributeError):
        raise InputError(f"the table needs one column {column!r}, in every row") from None
    for place, cell in enumerate(cells):
        if not isinstance(cell, Real | Decimal) or cell != cell:
            raise InputError(f"the row at index {place} has {cell!r} under {column!r}, which is not a number")
    ranks = {cell: sign * rank for rank, cell in enumerate(sorted(set(cells)))}
    return [ranks[cell] for cell in cells]


def nondominated(table: Any, *, minimize: Any = (), maximize: Any = ()) -> Any:
    """The rows that no other row dominates, in the table's order. Rows that tie are all kept.

    `minimize` and `maximize` are each a column or several. A pandas data frame gives a data frame, and any other rows,
    such as dictionaries or tuples, give a list of those. The path of a CSV file gives a dictionary of texts for each
    row, or a list where the file has no distinct headings.
    """
    minimize, maximize = _listed(minimize), _listed(maximize)
    if isinstance(table, str | os.PathLike):
        return _of_file(table, minimize, maximize)
    signs = {**dict.fromkeys(minimize, 1), **dict.fromkeys(maximize, -1)}
    if not signs or len(signs) < len(minimize) + len(maximize):
        raise InputError("choose at least one column to minimize or maximize, and each only once")
    rows = None if hasattr(table, "iloc") else list(table)
    columns = [_ranks(table, rows, column, sign) for column, sign in signs.items()]
    places = ask(ROOT, "nondominated_places", list(zip(*columns, strict=True)))
    return table.iloc[places] if rows is None else [rows[place] for place in places]
