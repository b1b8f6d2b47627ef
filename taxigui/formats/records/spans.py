"""When a row of records begins to taxi and for how long, from whichever of its columns say."""

import datetime
from typing import NamedTuple

from taxigui.errors import InputError
from taxigui.formats.parsing.tables import Row
from taxigui.formats.tables.clock import Clock
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.stamps import Stamp, parse_time
from taxigui.formats.tables.values import is_blank
from taxigui.model import ARRIVAL, DEPARTURE
from taxigui.model.times import DAY_S

# For each kind, the fields that give its first time, its last, and the time between, best first.
_FIELDS = {
    DEPARTURE: ("off_block block_time start", "take_off runway_time end", "taxi_out taxi"),
    ARRIVAL: ("landing runway_time start", "in_block block_time end", "taxi_in taxi"),
}
_FOR_BOTH = {"block_time", "runway_time", "start", "end"}
_MOST_EARLY_S = 6 * 3600


class _Span(NamedTuple):
    first: str
    last: str
    between: str


class TaxiTimeColumns:
    """`by_kind` holds the kinds of flight that the table has times for."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        spans = {kind: self._span(kind) for kind in _FIELDS}
        self.by_kind = {
            kind: span for kind, span in spans.items() if span.first or (span.last and span.between)
        }
        starts = (span.first or span.last for span in self.by_kind.values())
        self.clock = Clock(columns, list(dict.fromkeys(columns.columns(field)[0] for field in starts)))

    def _span(self, kind: str) -> _Span:
        first, last, between = (
            next((field for field in fields.split() if field in self._columns), "")
            for fields in _FIELDS[kind]
        )
        if (either := f"{kind}_time") in self._columns:  # at the stand, unless another column is
            is_first = not first if kind == DEPARTURE else bool(last) and not first
            first, last = (either, last) if is_first else (first, last or either)
        return _Span(first, last, "" if first and last else between)

    def needs_kind(self, kind: str) -> bool:
        """Whether its columns serve both kinds, so that being filled does not tell which a row is."""
        span = self.by_kind[kind]
        return (span.first or span.last) in _FOR_BOTH

    def is_timed(self, row: Row, kind: str) -> bool:
        span = self.by_kind[kind]
        return bool(self._columns.text(row, span.first or span.last))

    def is_all_zeros(self, row: Row, kind: str) -> bool:
        """Return whether all the times are zero, as BTS marks a flight that never moved."""
        texts = [self._columns.text(row, field) for field in self.by_kind[kind] if field]
        return (
            len(texts) > 1 and ":" in "".join(texts) and all(text and not text.strip("0:.") for text in texts)
        )

    def start(self, row: Row, kind: str) -> Stamp:
        """Raises `InputError`."""
        span = self.by_kind[kind]
        stamp = self._stamp(row, span.first or span.last, kind)
        if span.first or stamp.seconds is None:
            return stamp
        if (taxi_s := self._between_s(row, span.between)) is None:
            raise InputError("no taxi time")
        return _moved(stamp, -taxi_s)

    def taxi_s(self, row: Row, kind: str, start: Stamp) -> float | None:
        span = self.by_kind[kind]
        try:
            if span.between or not span.last:
                return self._between_s(row, span.between)
            end = self.clock.read(row, self._columns.columns(span.last)[0])
        except InputError:
            return None
        if end.seconds is None:
            return None
        seconds = end.seconds - (start.seconds or 0)
        if end.zone_s is not None and start.zone_s is not None:
            seconds -= end.zone_s - start.zone_s
        return seconds + (end.day - start.day).days * DAY_S if end.day and start.day else seconds % DAY_S

    def _between_s(self, row: Row, field: str) -> float | None:
        """Read a taxi time.

        A bare number is minutes, as in BTS and ASPM.
        """
        if not (text := self._columns.text(row, field)):
            return None
        if (number := self._columns.measure(text, field, self.clock.reader.decimal)) is None:
            return parse_time(text)
        is_bare = not self._columns.unit(field) and not text[-1].isalpha()
        return number * 60 if is_bare else number

    def _stamp(self, row: Row, field: str, kind: str) -> Stamp:
        columns, column = self._columns, self._columns.columns(field)[0]
        stamp, due_column = self.clock.dated(row, column, kind), columns.column(row, "scheduled", kind)
        if due_column is None or is_blank(row.cell(due_column)) or self.clock.read(row, column).day:
            return stamp
        # BTS and ASPM date a flight by its schedule, so one that is late may move on the day after.
        dated_by = self.clock.days.day(row, kind, columns.meanings[column].state)[1]
        state = "" if dated_by is None else columns.meanings[dated_by].state
        is_theirs = f"{kind}_time" in self.by_kind[kind] or "day" in columns
        if not stamp.day or stamp.seconds is None or not (state == "scheduled" or (is_theirs and not state)):
            return stamp
        earliest_s = (self.clock.read(row, due_column).seconds or 0) - _MOST_EARLY_S
        return _moved(stamp, -((stamp.seconds - earliest_s) // DAY_S) * DAY_S)


def _moved(stamp: Stamp, by_s: float) -> Stamp:
    days, seconds = divmod((stamp.seconds or 0) + by_s, DAY_S)
    try:
        return stamp._replace(seconds=seconds, day=stamp.day and stamp.day + datetime.timedelta(days))
    except OverflowError:
        raise InputError("beyond the calendar") from None
