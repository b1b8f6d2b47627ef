"""A row's time, on its right day."""

import datetime
from collections.abc import Callable

from taxigui.formats.parsing.tables import Row
from taxigui.formats.schedules.columns import ScheduleColumns
from taxigui.formats.schedules.directions import OTHER_KIND, Directions
from taxigui.formats.schedules.options import ScheduleOptions
from taxigui.formats.tables.clock import Clock
from taxigui.formats.tables.days import CellFault
from taxigui.formats.tables.stamps import Stamp
from taxigui.formats.tables.values import is_blank
from taxigui.model import ARRIVAL, DEPARTURE
from taxigui.model.airport_codes import clock_change_s
from taxigui.model.times import DAY_S

_MOST_EARLY_S = 6 * 3600  # flights run many hours late far more often than hours early
_CLOCK_DOUBT_S = 3 * 3600  # a trip's two times may be on other clocks than its airports'
OVERNIGHT = "The date was taken to be that of leaving the origin, so these land on another day"
EVE = "The date was taken to be that of arriving, so these leave on another day"
OFF_SCHEDULE = "These move on another day than they were scheduled"
NIGHT_STOP = "These leave on the day after they arrive"
MOVES = (OVERNIGHT, EVE, OFF_SCHEDULE, NIGHT_STOP)


class RowTimes:
    """Raises `CellFault`. `remark` is told of each time that is put on another day than its row's date."""

    def __init__(
        self,
        layout: ScheduleColumns,
        clock: Clock,
        directions: Directions,
        options: ScheduleOptions,
        remark: Callable[[str, Row], None],
    ) -> None:
        self._layout, self._directions, self._remark = layout, directions, remark
        self._may_move = options.midnight != "same-day"
        self._read, self._days = clock.read, clock.days

    def columns(self, kind: str) -> list[int]:
        """List the columns that may give the time of this kind of flight.

        One column, such as STD, may serve both kinds.
        """
        return self._layout.time_columns(kind) or self._layout.time_columns()

    def column(self, row: Row, kind: str) -> int | None:
        return next((index for index in self.columns(kind) if not is_blank(row.cell(index))), None)

    def time_and_due(self, row: Row, kind: str, column: int, *, is_visit: bool) -> tuple[Stamp, Stamp]:
        """The time in this column, and the scheduled time."""
        meanings = self._layout.meanings
        time = self._on_its_day(row, kind, column, is_visit)
        due_column = self._scheduled(row, kind)
        if (
            due_column is None
            or due_column == column
            or meanings[due_column].is_utc != meanings[column].is_utc
        ):
            return time, time
        try:
            due = self._on_its_day(row, kind, due_column, is_visit)
        except CellFault:
            return time, time
        date_column = self._days.day(row, kind, meanings[column].state)[1]
        has_own_date = date_column is not None and meanings[date_column].state in ("estimated", "actual")
        if self._read(row, column).day or not due.day or (has_own_date and time.day):
            return time, due
        days = _days_until(time, (due.seconds or 0) - _MOST_EARLY_S)
        return self._moved(time._replace(day=due.day), days, OFF_SCHEDULE, row), due

    def _scheduled(self, row: Row, kind: str) -> int | None:
        columns = (index for index in self.columns(kind) if self._layout.meanings[index].state == "scheduled")
        return next((index for index in columns if not is_blank(row.cell(index))), None)

    def _on_its_day(self, row: Row, kind: str, column: int, is_visit: bool) -> Stamp:
        layout, stamp = self._layout, self._read(row, column)
        if stamp.day:
            return stamp
        day, date_column = self._days.day(row, kind, layout.meanings[column].state)
        dated_side = "" if date_column is None else layout.meanings[date_column].side
        stamp = stamp._replace(day=day)
        if not kind or dated_side == kind or layout.meanings[column].side != kind:
            return stamp
        other = self._other_time(row, OTHER_KIND[kind])
        if other is None or not (day := other.day or day):
            return stamp
        stamp, other_s = stamp._replace(day=day), other.seconds or 0
        is_dated_by_other = bool(other.day or dated_side)
        if is_visit and not self._directions.is_trip(row):
            if kind == DEPARTURE and (is_dated_by_other or layout.lists_arrival_first):
                return self._moved(stamp, _days_until(stamp, other_s), NIGHT_STOP, row)
            if kind == ARRIVAL and is_dated_by_other:
                return self._moved(stamp, _days_until(stamp, other_s - DAY_S + 1), OVERNIGHT, row)
        elif self._directions.is_trip(row):
            change_s = self._clock_change_s(
                row, day, *((other, stamp) if kind == ARRIVAL else (stamp, other))
            )
            if kind == ARRIVAL:
                return self._moved(
                    stamp, _days_until(stamp, other_s + change_s - _CLOCK_DOUBT_S), OVERNIGHT, row
                )
            if is_dated_by_other:
                earliest_s = other_s - change_s + _CLOCK_DOUBT_S - DAY_S
                return self._moved(stamp, _days_until(stamp, earliest_s), EVE, row)
        return stamp

    def _other_time(self, row: Row, kind: str) -> Stamp | None:
        scheduled, meanings = self._scheduled(row, kind), self._layout.meanings
        is_own = scheduled is not None and meanings[scheduled].side == kind
        column = scheduled if is_own else self._layout.own_time(row, kind)
        try:
            return None if column is None else self._read(row, column)
        except CellFault:
            return None

    def _clock_change_s(self, row: Row, day: datetime.date, leaving: Stamp, arriving: Stamp) -> float:
        if leaving.zone_s is not None and arriving.zone_s is not None:
            return arriving.zone_s - leaving.zone_s
        return clock_change_s(self._layout.text(row, "origin"), self._layout.text(row, "destination"), day)

    def _moved(self, stamp: Stamp, days: int, remark: str, row: Row) -> Stamp:
        # A time such as 01:10+1 has already said which day it is on.
        if not (days and self._may_move and stamp.day) or (stamp.seconds or 0) >= DAY_S:
            return stamp
        if not 1 <= stamp.day.toordinal() + days <= datetime.date.max.toordinal():
            return stamp
        self._remark(remark, row)
        return stamp._replace(day=stamp.day + datetime.timedelta(days))


def _days_until(stamp: Stamp, earliest_s: float) -> int:
    """The days to add, for the time to lie in the 24 hours from `earliest_s`."""
    return -int(((stamp.seconds or 0) - earliest_s) // DAY_S)
