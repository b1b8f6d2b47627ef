"""The day that a row's time is on, from whichever columns give it."""

import datetime
import re
from collections.abc import Iterable
from functools import cached_property

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.parsing.tables import Row
from taxigui.formats.schedules.columns import Layout
from taxigui.formats.schedules.contents import stamp_in
from taxigui.formats.schedules.headings import LOOSE
from taxigui.formats.schedules.options import AmbiguousInput, ScheduleOptions
from taxigui.formats.schedules.stamps import month_named
from taxigui.formats.schedules.times import TimeReader
from taxigui.formats.schedules.values import is_blank
from taxigui.messages import listed

_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_PARTS = ("year", "month", "day")
# Years that stand in where the table gives none. The first begins on a Monday.
_COMMON_YEAR, _LEAP_YEAR = 2001, 2004


class CellFault(InputError):
    def __init__(self, column: int, cause: str) -> None:
        super().__init__(cause)
        self.column = column


def section_date(row: Row) -> str:
    """The date of a row that holds nothing else, and so heads the rows below it."""
    filled = [cell for cell in row.cells if cell]
    text = re.sub(r"(?i)^date:? *", "", filled[0]) if len(filled) == 1 else ""
    return text if text and (stamp := stamp_in(text)) and stamp.day and stamp.seconds is None else ""


class RowDays:
    """`stand_in` tells what the table leaves unsaid, where its days are not whole dates."""

    def __init__(self, layout: Layout, times: TimeReader, options: ScheduleOptions) -> None:
        self._layout, self._times = layout, times
        self._sections = self._section_days()
        self._first_day = asked[0] if (asked := options.days()) else None
        self._counting = next((field for field in ("day", "weekday") if field in layout), "")
        self.stand_in = ""
        if "date" in layout or self._sections or self._has_dated_times():
            self._counting = ""
        self._seen = {part: self._numbers(part) for part in ("month", "day", "weekday") if self._counting}
        if self._counting and not all(part in layout for part in _PARTS):
            if "month" in layout and "day" in layout:
                self.stand_in = "The dates give no year."
            elif len(self._seen[self._counting]) > 1:
                self.stand_in = f"Column {layout.heading(self._counting)} was taken to count the days."
            else:
                self._counting = ""
        if self._counting == "weekday" and asked:
            raise InputError("gives only days of the week, so --date cannot choose among them")
        loose = [index for index in layout.columns("date") if layout.meanings[index].fit == LOOSE]
        differ = any(len({row.cell(index) for index in loose} - {""}) > 1 for row in layout.body)
        if differ and not self._has_dated_times():
            headings = listed(layout.header[index] for index in loose)
            problem = f"columns {headings} hold different dates; name the flights' with --column date=HEADING"
            raise AmbiguousInput(problem, "columns", layout.header)

    def day(self, row: Row, kind: str, state: str) -> tuple[datetime.date | None, int | None]:
        """The best date for a time of this kind and state, and the column that gave it."""
        layout = self._layout

        def misfit(index: int) -> tuple[int, bool]:
            meaning = layout.meanings[index]
            return {kind: 0, "": 1}.get(meaning.side, 2), meaning.state != state

        for index in sorted(layout.columns("date"), key=misfit):
            if not is_blank(row.cell(index)):
                try:
                    return self._times.read_day(row.cell(index)), index
                except InputError as error:
                    raise CellFault(index, str(error)) from None
        if self._counting:
            column = (layout.columns(self._counting, kind) or layout.columns(self._counting))[0]
            return self._from_parts(row, kind, column), column
        return self._sections.get(row.number), None

    def _has_dated_times(self) -> bool:
        columns = self._layout.time_columns()
        cells = (cell for row in self._layout.body for i in columns if not is_blank(cell := row.cell(i)))
        try:
            return self._times.read(next(cells, "0")).day is not None
        except InputError:
            return False

    def _section_days(self) -> dict[int, datetime.date]:
        """A date above the header counts only where others follow below."""
        days: dict[int, datetime.date] = {}
        if any(map(section_date, self._layout.body)):
            day = None
            for row in self._layout.table.rows:
                if text := section_date(row):
                    day = self._times.read_day(text)
                elif day:
                    days[row.number] = day
        return days

    def _numbers(self, part: str) -> list[int]:
        texts = dict.fromkeys(self._layout.text(row, part) for row in self._layout.body)
        return [number for text in texts if (number := _number(text)) is not None]

    def _from_parts(self, row: Row, kind: str, column: int) -> datetime.date:
        layout = self._layout
        parts = _PARTS if "month" in layout and "day" in layout else (self._counting,)
        texts = {part: layout.text(row, part, kind) or layout.text(row, part) for part in parts}
        numbers = {part: _number(text) or 0 for part, text in texts.items() if part in layout}
        try:
            if len(parts) > 1:
                year = numbers.get("year", self._year(numbers["month"]))
                return datetime.date(
                    year + 2000 if 0 < year < 100 else year, numbers["month"], numbers["day"]
                )
            if _number(row.cell(column)) is not None:
                return self._counted(numbers[self._counting], is_named=row.cell(column)[0].isalpha())
        except (ValueError, OverflowError):
            pass
        given = "-".join(texts[part] or "?" for part in numbers)
        raise CellFault(column, f"{given!r} is not a date; write YYYY-MM-DD, or use --column date=HEADING")

    def _year(self, month: int) -> int:
        if self._first_day:
            return self._first_day.year
        is_old_year = month > 6 and _wraps(self._seen["month"], 12, 6)
        return (_LEAP_YEAR if self._has_leap_day else _COMMON_YEAR) - is_old_year

    @cached_property
    def _has_leap_day(self) -> bool:
        text = self._layout.text
        return any((_number(text(r, "month")), _number(text(r, "day"))) == (2, 29) for r in self._layout.body)

    def _counted(self, number: int, *, is_named: bool) -> datetime.date:
        """Days of the week run on from the first row's, and days of the month pass the month's end."""
        seen = self._seen[self._counting]
        if self._counting == "weekday" or is_named:
            number = (number - seen[0]) % 7
        elif self._first_day and 1 <= number <= 31:
            return self._first_day.replace(day=number)
        elif number < 15 and _wraps(seen, 28, 15):
            number += max(seen)
        return datetime.date(_COMMON_YEAR, 1, 1) + datetime.timedelta(number)


def _wraps(seen: Iterable[int], last: int, middle: int) -> bool:
    """Whether the numbers lie on both sides of the end of a month or year."""
    numbers = set(seen)
    return 1 in numbers and max(numbers) >= last and middle not in numbers


def _number(text: str) -> int | None:
    if (number := parse_number(text)) is not None:
        return None if number % 1 else int(number)
    name = text[:3].lower()
    return _WEEKDAYS.index(name) + 1 if name in _WEEKDAYS else month_named(text)
