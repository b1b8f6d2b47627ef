"""Lists of objects in JSON or JSON Lines, as rows. Nested keys are joined by dots, as in `departure.gate`."""

import json
from collections.abc import Iterator
from typing import Any

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.parsing.documents import read_json
from taxigui.model import limits

_DEEPEST_LIST = 5


def json_sheets(path: PathLike) -> list[tuple[str, list[list[str]]]]:
    """Return each list's key and its rows, the first of them a header. A list at the top has no key."""
    sheets = [(name, _grid(items)) for name, items in _lists("", read_json(path, lines=True), 0)]
    if not sheets:
        raise InputError("is JSON with no list of objects, which is not supported as a table")
    return sheets


def flattened(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from flattened(inner, f"{key}.{name}" if key else str(name))
    else:
        yield key, cell_text(value)


def cell_text(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(text for item in value for _, text in flattened(item) if text)
    return "" if value is None else json.dumps(value) if isinstance(value, bool) else str(value)


def _lists(name: str, value: Any, depth: int) -> Iterator[tuple[str, list[Any]]]:
    if isinstance(value, list) and value and all(isinstance(item, dict | list) for item in value):
        yield name, value
    elif (
        isinstance(value, dict)
        and isinstance(value.get("columns"), list)
        and isinstance(value.get("data"), list)
    ):
        yield from _lists(name, [value["columns"], *value["data"]], depth)  # a data frame, split
    elif isinstance(value, dict) and depth < _DEEPEST_LIST:
        for key, inner in value.items():
            yield from _lists(name if name and key in ("data", "items") else key, inner, depth + 1)


def _grid(items: list[Any]) -> list[list[str]]:
    if all(isinstance(item, list) for item in items):
        return [list(map(cell_text, item)) for item in items]
    rows = [dict(flattened(item)) for item in items]
    keys = list(dict.fromkeys(key for row in rows for key in row))
    limits.SHEET_CELLS.check(len(keys) * len(rows))
    return [keys, *([row.get(key, "") for key in keys] for row in rows)]
