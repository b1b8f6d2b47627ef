"""Finds node, link and runway tables by their headings, and reads their cells."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import decimal_mark, parse_number
from taxigui.formats.parsing.tables import Row, Table, plain

_HEADINGS = {
    "id": "id node nodeid name label",
    "x": "x xm east easting xcoord",
    "y": "y ym north northing ycoord",
    "lat": "lat latitude",
    "lon": "lon long lng longitude",
    "kind": "kind type nodetype linktype specification",
    "from": "from source src fromnode start startnode node1 u",
    "to": "to target dst tonode end endnode node2 v",
    "length": "lengthm length len distance distancem dist",
    "one_way": "oneway directed",
    "max_speed": "maxspeedmps maxspeed speed speedmps",
    "name": "name taxiway ref",
    "closed": "closed",
    "passing": "passing",
    "runway": "runway runways rwy",
    "max_wingspan": "maxwingspanm maxwingspan",
    "airlines": "airlines",
    "width": "widthm width",
    **{name: name for name in ("x1", "y1", "x2", "y2", "lat1", "lon1", "lat2", "lon2")},
}
# No unit but metres and degrees is among them, so that feet are never read as metres.
_FILLERS = {
    *("node", "vertex", "point", "edge", "link", "arc", "segment", "id", "no", "nr", "number", "index"),
    *(
        "pos",
        "position",
        "loc",
        "location",
        "coord",
        "coords",
        "coordinate",
        "utm",
        "local",
        "is",
        "in",
        "of",
    ),
    *("m", "metres", "meters", "deg", "degrees", "dd", "decimal", "wgs", "84"),
}
_NEEDS = (
    ("runways", {"x1", "y1", "x2", "y2"}),
    ("runways", {"lat1", "lon1", "lat2", "lon2"}),
    ("links", {"from", "to"}),
    ("nodes", {"id", "x", "y"}),
    ("nodes", {"id", "lat", "lon"}),
)
_OF_A_SCHEDULE = re.compile("time|flight|callsign|^(ept|eat|std|sta|etd|eta|tobt)$")
_YES = {"1", "true", "yes", "y", "x", "t", "oneway"}
_NO = {"", "0", "false", "no", "n", "f", "twoway"}


@dataclass(frozen=True)
class Record:
    """One row of a table of `kind` nodes, links or runways."""

    kind: str
    place: str
    cells: dict[str, str]
    decimal: str | None

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def words(self, column: str) -> tuple[str, ...]:
        return tuple(re.findall(r"[^\s,;]+", self.text(column)))

    def optional(self, column: str) -> float | None:
        return self.number(column) if self.text(column) else None

    def number(self, column: str) -> float:
        text = self.text(column)
        readings = {parse_number(text, mark) for mark in self.decimal or ".,"}
        if len(readings) > 1:
            raise InputError(f"{column}: {text} can be read two ways; write it with no thousands mark")
        if (value := readings.pop()) is None:
            raise InputError(f"{column}: {text!r} is not a number")
        return value

    def flag(self, column: str) -> bool:
        if (word := plain(self.text(column))) not in _YES | _NO:
            raise InputError(f"{column}: {self.text(column)!r} is neither yes nor no")
        return word in _YES


def header_kind(row: Row) -> str | None:
    found = _columns(row).keys()
    kind = next((kind for kind, needed in _NEEDS if needed <= found), None)
    is_schedule = "length" not in found and any(_OF_A_SCHEDULE.search(plain(cell)) for cell in row.cells)
    return None if is_schedule else kind


def records(tables: Sequence[Table]) -> Iterator[Record]:
    """Tables may be sheets, files, or one below another. Rows above the first heading are titles."""
    for table in tables:
        decimal = decimal_mark((cell for row in table.rows for cell in row.cells), table.separator)
        kind, header, columns = None, Row(0, ()), dict[str, int]()
        for row, following in zip(table.rows, [*table.rows[1:], None], strict=False):
            new_kind = header_kind(row)
            # A link between nodes called u and v, or start and end, looks like a heading.
            is_link = kind == new_kind == "links" and "length" not in _columns(row)
            if new_kind and (not is_link or row.cells == header.cells):
                kind, header, columns = new_kind, row, _columns(row)
            elif kind and not (following and not any(row.cells[1:]) and header_kind(following)):
                cells = {name: row.cell(index) for name, index in columns.items()}
                yield Record(kind, f"{table.name}, row {row.number}", cells, decimal)


def _columns(row: Row) -> dict[str, int]:
    """A heading that is a known name comes before one that only holds such a name."""
    return _found([_core(cell) for cell in row.cells]) | _found([plain(cell) for cell in row.cells])


def _core(heading: str) -> str:
    """`x` for `x_pos`, `from` for `FromNodeID` and `id` for `Node no.`"""
    words = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())
    core = "".join(word for word in words if word not in _FILLERS)
    return core or ("id" if {"node", "vertex", "point", "id"}.intersection(words) else "")


def _found(headings: Sequence[str]) -> dict[str, int]:
    return {
        column: headings.index(found[0])
        for column, names in _HEADINGS.items()
        if (found := [name for name in names.split() if name in headings])
    }
