"""The cells of one row of a node, link or runway table."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from taxigui.errors import InputError
from taxigui.formats.airports.table_schemas import LINKS, NODES, flow_in, is_closed
from taxigui.formats.parsing.tables import Row
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.values import are_flags, flag_in, point_in
from taxigui.messages import listed, naming
from taxigui.model import Point
from taxigui.model.earth import Projection

_WIDEST_DEG = 0.5
_METRES_IN_A_DEGREE = 111_200


class AirportRow(NamedTuple):
    columns: Columns
    row: Row

    @property
    def place(self) -> str:
        return f"{self.columns.table.name}, row {self.row.number}"

    def text(self, field: str) -> str:
        return self.columns.cell(self.row, field)

    def words(self, field: str) -> tuple[str, ...]:
        return tuple(re.findall(r"[^\s,;]+", self.text(field)))

    def optional(self, field: str) -> float | None:
        return self.number(field) if self.columns.text(self.row, field) else None

    def number(self, field: str) -> float:
        with naming(field):
            if (value := self.columns.measure(self.text(field), field)) is None:
                raise InputError(f"{self.text(field)!r} is not a number")
        return value

    def flag(self, field: str, if_blank: bool = False) -> bool:
        if not (text := self.columns.text(self.row, field)):
            return if_blank
        if (flag := flag_in(text)) is None:
            raise InputError(f"{field}: {text!r} is neither yes nor no")
        return flag

    @property
    def flow(self) -> int:
        """Return 1 for a link that is one-way from start to end, -1 for the other way, and 0 for both."""
        flows = [int(not self.flag("two_way", if_blank=True))]
        for field, wanted in (("one_way", "yes nor no"), ("direction", "forward, backward nor both")):
            if (flow := flow_in(text) if (text := self.columns.text(self.row, field)) else 0) is None:
                raise InputError(f"{field}: {text!r} is neither {wanted}")
            flows.append(flow)
        return -1 if -1 in flows else max(flows)

    @property
    def is_closed(self) -> bool:
        said = [is_closed(self.text(field)) for field in ("status", "closed", "open")]
        is_flagged = said[1] is None and self.flag("closed")
        return any(said) or is_flagged or (said[2] is None and not self.flag("open", if_blank=True))

    def point(self, suffix: str = "") -> Point:
        """Return the row's position as written: east and north, in metres or degrees."""
        for east, north in ((f"x{suffix}", f"y{suffix}"), (f"lon{suffix}", f"lat{suffix}")):
            if east in self.columns and north in self.columns:
                return self.number(east), self.number(north)
        if (point := point_in(self.text("position"))) is None:
            raise InputError(f"position: {self.text('position')!r} is no point")
        return point

    def says_degrees(self, suffix: str = "") -> bool:
        has = self.columns.__contains__
        return has(f"lat{suffix}") and has(f"lon{suffix}") and not (has(f"x{suffix}") and has(f"y{suffix}"))


def status_notices(columns: Columns) -> Iterator[str]:
    """Raises `AmbiguousInput` where a status is only yes or no."""
    statuses = {text for row in columns.body if (text := columns.text(row, "status"))}
    if len(statuses) > 1 and are_flags(list(statuses)):
        heading, option = columns.heading("status"), columns.schema.option
        advice = f'give {option("open")}="{heading}" or {option("closed")}="{heading}"'
        raise columns.question(f"column {heading} does not say whether yes is open or closed; {advice}")
    if odd := sorted(text for text in statuses if is_closed(text) is None):
        yield f"These statuses were taken as open: {listed(odd)}."


class Locator:
    """Degrees are projected about the first position that is asked for. `notices` tell what was assumed."""

    def __init__(self, records: Sequence[AirportRow]) -> None:
        self.projection: Projection | None = None
        self.notices: list[str] = []
        self._are_degrees = self._is_swapped = False
        try:
            nodes = [record for record in records if record.columns.schema is NODES]
            points = {record.text("id"): record.point() for record in nodes if not record.says_degrees()}
            lengths = [
                (points[ends[0]], points[ends[1]], length)
                for record in records
                if record.columns.schema is LINKS and (length := record.optional("length"))
                if set(ends := (record.text("from"), record.text("to"))) <= points.keys()
            ]
        except InputError:
            return  # each fault is reported with its row
        if _may_be_degrees(list(points.values())):
            self._take_as_degrees(list(points.values()), lengths)

    def _take_as_degrees(
        self, points: Sequence[Point], lengths: Sequence[tuple[Point, Point, float]]
    ) -> None:
        """Read x and y as degrees.

        x is the longitude, unless it cannot be, or the lengths plainly fit the other way round.
        """

        def misfit(north: int) -> float:
            if any(abs(point[north]) > 90 for point in points):
                return math.inf
            shrink = math.cos(math.radians(points[0][north]))
            apart = [
                (math.hypot(a[north] - b[north], (a[1 - north] - b[1 - north]) * shrink), length)
                for a, b, length in lengths
            ]
            logs = [
                abs(math.log(d * _METRES_IN_A_DEGREE / length)) for d, length in apart if d and length > 0
            ]
            return sum(logs) / max(1, len(logs))

        self._are_degrees, self._is_swapped = True, misfit(0) < misfit(1) / 2
        if min(misfit(0), misfit(1)) > 1:
            raise InputError(
                "x and y span under 1 m, and as degrees they do not fit the links' lengths; "
                "give them in metres, or head them lon and lat"
            )
        axes = "latitude and longitude" if self._is_swapped else "longitude and latitude"
        self.notices.append(f"x and y span under 1 m, so they were read as degrees of {axes}.")

    def __call__(self, record: AirportRow, suffix: str = "") -> Point:
        east, north = record.point(suffix)
        if not (record.says_degrees(suffix) or self._are_degrees):
            return east, north
        position = (east, north) if self._is_swapped and not record.says_degrees(suffix) else (north, east)
        self.projection = self.projection or Projection.amid([position])
        return self.projection(*position)


def _may_be_degrees(points: Sequence[Point]) -> bool:
    axes = list(zip(*points, strict=True))
    spans = [max(axis) - min(axis) for axis in axes]
    return bool(points) and 0 < max(spans) < _WIDEST_DEG and 1 < max(abs(axis[0]) for axis in axes) <= 360
