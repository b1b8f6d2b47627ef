"""Which flights pasted rows go to."""

from collections.abc import Sequence
from typing import NamedTuple

from taxigui.gui.flights.clipboard import header_keys
from taxigui.gui.flights.columns import KEYS, PLAN_COLUMNS
from taxigui.gui.flights.entries import Entries

Texts = dict[str, str]


class Pasted(NamedTuple):
    """`unused` are the headings that name no column."""

    rows: list[Texts]
    unused: list[str]
    has_header: bool


def pasted(rows: list[list[str]], first_column: int) -> Pasted:
    header = header_keys(rows[0]) if len(rows) > 1 else None
    keys = header or KEYS[first_column:]
    unused = [name for name, key in zip(rows[0], keys, strict=True) if name and not key] if header else []
    body = [row for row in rows[1:] if any(row)] if header else rows
    texts = [{k: text for k, text in zip(keys, row, strict=False) if k not in PLAN_COLUMNS} for row in body]
    return Pasted(texts, unused, header is not None)


def targets(paste: Pasted, selected: Sequence[int], count: int) -> list[tuple[int | None, Texts]]:
    """Pair each pasted row with its place in the table. Whole flights go by name, and replace no others."""
    rows, first = paste.rows, min(selected, default=count)
    are_flights = any("id" in row and (paste.has_header or len(row) > 1) for row in rows)
    if are_flights and (paste.has_header or len(rows) > len(selected)):
        return [(None, row) for row in rows]
    if len(rows) == 1 and selected:
        return [(place, rows[0]) for place in selected]
    return [(place if place < count else None, row) for place, row in enumerate(rows, first)]


def insert(entries: Entries, rows: Sequence[Texts], blank: str, time_s: float) -> None:
    """Insert the rows as new flights. The first takes the place of the one that was just added."""
    names = [blank]
    for _ in rows[1:]:
        names.append(entries.add(time_s, names[-1]))
    for name, row in zip(names, rows, strict=False):
        texts = {key: text.strip() for key, text in row.items() if text.strip()}
        if entries.has(texts.get("id", "")):
            if len(texts) == 1:  # only its name was copied
                entries.make_like(name, texts["id"])
            texts |= {"id": entries.free_name(texts["id"]), "tail": ""}
        entries.enter(name, texts)
