"""Finding a schedule's header row, and the field that each column holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from taxigui.errors import raise_if_any
from taxigui.formats.parsing.tables import Row, Table, plain
from taxigui.formats.schedules.guessing import NATIVE, guess, ranked
from taxigui.formats.schedules.headings import (
    FIELDS,
    LOOSE,
    TIME_FIELDS,
    USUAL,
    Meaning,
    meanings,
    side_of,
)
from taxigui.formats.schedules.options import Preview
from taxigui.formats.schedules.values import is_blank
from taxigui.messages import listed
from taxigui.model import ARRIVAL, DEPARTURE

# Where the best column for one of these is blank, the next is used.
FALLING_BACK = (*TIME_FIELDS, "id", "type", "origin", "destination", "date")
_HEADER_WITHIN_ROWS = 30


@dataclass(frozen=True)
class Layout:
    """`candidates` holds each field's columns, best first, and `meanings` what is known of each column."""

    table: Table
    header: tuple[str, ...]
    body: Sequence[Row]
    candidates: Mapping[str, Sequence[int]]
    meanings: Mapping[int, Meaning]

    def __contains__(self, field: str) -> bool:
        return field in self.candidates

    def columns(self, field: str, kind: str = "") -> list[int]:
        """With a kind of flight, not the columns that are only for the other kind."""
        found = self.candidates.get(field, ())
        return [index for index in found if not kind or self.meanings[index].side in ("", kind)]

    def column(self, row: Row, field: str, kind: str = "") -> int | None:
        columns = self.columns(field, kind)
        if len(columns) > 1 and field in FALLING_BACK:
            return next((index for index in columns if not is_blank(row.cell(index))), columns[0])
        return columns[0] if columns else None

    def cell(self, row: Row, field: str, kind: str = "") -> str:
        return row.cell(self.column(row, field, kind))

    def text(self, row: Row, field: str, kind: str = "") -> str:
        """The cell, with N/A and the like made blank."""
        text = self.cell(row, field, kind)
        return "" if is_blank(text) else text

    def texts(self, row: Row, field: str, kind: str = "") -> list[str]:
        return [text for index in self.columns(field, kind) if not is_blank(text := row.cell(index))]

    def time_columns(self, kind: str = "") -> list[int]:
        fields = ("time", f"{kind}_time") if kind else TIME_FIELDS
        return list(dict.fromkeys(index for field in fields for index in self.candidates.get(field, ())))

    def own_time(self, row: Row, kind: str) -> int | None:
        """The row's best time among the columns that are only for this kind of flight."""
        columns = (index for index in self.time_columns(kind) if self.meanings[index].side == kind)
        return next((index for index in columns if not is_blank(row.cell(index))), None)

    def heading(self, field: str, kind: str = "") -> str:
        return self.header[columns[0]] if (columns := self.columns(field, kind)) else field

    @property
    def lists_arrival_first(self) -> bool:
        """As a row for one aircraft's visit does, unlike one for a trip between two airports."""
        arrival, departure = (self.candidates.get(f"{kind}_time") for kind in (ARRIVAL, DEPARTURE))
        return bool(arrival and departure and arrival[0] < departure[0])

    @property
    def has_times(self) -> bool:
        return any(field in self for field in TIME_FIELDS)

    @property
    def is_native(self) -> bool:
        return all(plain(self.heading(field)) == field and field in self for field in NATIVE)

    @property
    def preview(self) -> Preview:
        chosen = {field: self.heading(field) for field in FIELDS if field in self}
        return Preview(self.header, tuple(self.body), chosen)


def find_layout(table: Table, chosen: Mapping[str, str], *, is_one_of_several: bool = False) -> Layout:
    """The header is the row with the most known headings. With none, columns are called by number.

    Among several files, a chosen heading that this one lacks is taken to be meant for another.
    """
    wanted = {plain(heading) for heading in chosen.values()} - {""}

    def known(row: Row) -> int:
        return len({plain(cell) for cell in row.cells if _is_heading(cell) or plain(cell) in wanted})

    top = table.rows[:_HEADER_WITHIN_ROWS]
    width = max(len(row.cells) for row in top)
    first_full = next(row for row in top if sum(map(bool, row.cells)) > width / 2 or row is top[-1])
    header = max(top, key=known)
    if known(header) < 2:
        header = first_full
    if known(header) < 2 and any(re.fullmatch(r"[\d:.,]+", cell) for cell in header.cells):
        header = Row(header.number - 1, ())
    names = _headings(header, width)
    repeat = tuple(map(str.lower, header.cells))
    body = [r for r in table.rows if r.number > header.number and tuple(map(str.lower, r.cells)) != repeat]
    if is_one_of_several:
        chosen = {f: h for f, h in chosen.items() if not h or plain(h) in _positions(names)}
    picked = _picked(names, chosen)
    guessed = guess(names, body)
    found = {i: m for i, m in guessed.items() if i not in picked.values() and m.field not in chosen}
    candidates = {field: columns for field, columns in ranked(found, body).items() if field not in chosen}
    for field, index in picked.items():
        candidates[field] = [index]
        is_shared = list(picked.values()).count(index) > 1
        like = guessed.get(index, Meaning(field))
        found[index] = replace(like, field=field, fit=USUAL, side="" if is_shared else side_of(field))
    return Layout(table, names, body, candidates, found)


def _headings(header: Row, width: int) -> tuple[str, ...]:
    names: list[str] = []
    for index in range(width):
        name = " ".join(header.cell(index).split()) or f"column {index + 1}"
        names.append(f"{name} ({index + 1})" if name in names else name)
    return tuple(names)


def _is_heading(cell: str) -> bool:
    return any(m.fit == USUAL or (m.fit != LOOSE and not re.search(r"\d\d", cell)) for m in meanings(cell))


def _positions(header: Sequence[str]) -> dict[str, int]:
    numbered = {str(index + 1): index for index in range(len(header))}
    return numbered | {plain(name): index for index, name in enumerate(header)}


def _picked(header: Sequence[str], chosen: Mapping[str, str]) -> dict[str, int]:
    position = _positions(header)
    problems = [
        f"--column: there is no field {f!r}; use {', '.join(FIELDS)}" for f in chosen if f not in FIELDS
    ]
    problems += [
        f"--column {field}: there is no column {heading!r} (there are {listed(header, most=20)})"
        for field, heading in chosen.items()
        if heading and plain(heading) not in position
    ]
    raise_if_any(problems)
    return {field: position[plain(heading)] for field, heading in chosen.items() if heading}
