"""The day that a row's time is on, from whichever columns give it."""

import datetime
import re
from collections.abc import Iterable
from functools import cache, cached_property

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.parsing.tables import Row
from taxigui.formats.tables.columns import Columns
from taxigui.formats.tables.schema import LOOSE
from taxigui.formats.tables.stamps import month_named
from taxigui.formats.tables.times import TimeReader
from taxigui.formats.tables.values import is_blank, stamp_in
from taxigui.messages import listed

_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_YYYYMM = 190_000
_PARTS = ("year", "month", "day")
# Years that stand in where the table gives none. The first begins on a Monday.
_COMMON_YEAR, _LEAP_YEAR = 2001, 2004


class CellFault(InputError):
    def __init__(self, column: int, cause: str) -> None:
        super().__init__(cause)
        self.column = column


def section_date(row: Row) -> str:
    """The date of a row that holds nothing else, and so heads the rows below it."""
    if row.cells.count("") != len(row.cells) - 1:
        return ""
    text = re.sub(r"(?i)^date:? *", "", max(row.cells))
    return text if text and (stamp := stamp_in(text)) and stamp.day and stamp.seconds is None else ""


def date_cells(table: Columns) -> list[str]:
    """Return all the cells that may hold a date."""
    dated = [field for field in table.candidates if field.endswith("date")]
    columns = [*table.time_columns(), *(index for field in dated for index in table.columns(field))]
    cells = [row.cell(index) for row in table.body for index in columns]
    is_in_sections = any(map(section_date, table.body))
    return cells + ([section_date(row) for row in table.table.rows] if is_in_sections else [])


class RowDays:
    """`stand_in` tells what the table leaves unsaid, where its days are not whole dates."""

    def __init__(self, table: Columns, times: TimeReader) -> None:
        self._table, self._times = table, times
        self._read_day = cache(times.read_day)
        self._sections = self._section_days()
        self._first_day = asked[0] if (asked := table.options.days()) else None
        self._counting = next((field for field in ("day", "weekday") if field in table), "")
        self.stand_in = ""
        if "date" in table or self._sections or self._has_dated_times():
            self._counting = ""
        self._seen = {part: self._numbers(part) for part in ("month", "day", "weekday") if self._counting}
        has_years = "year" in table or max(self._seen.get("month") or [0]) > _YYYYMM
        if self._counting and not (has_years and "month" in table and "day" in table):
            if "month" in table and "day" in table:
                self.stand_in = "The dates give no year."
            elif len(self._seen[self._counting]) > 1:
                self.stand_in = f"Column {table.heading(self._counting)} was taken to count the days."
            else:
                self._counting = ""
        if self._counting == "weekday" and asked:
            raise InputError("gives only days of the week, so --date cannot choose among them")
        loose = [index for index in table.columns("date") if table.meanings[index].fit == LOOSE]
        differ = any(len({row.cell(index) for index in loose} - {""}) > 1 for row in table.body)
        if differ and not self._has_dated_times():
            headings = listed(table.header[index] for index in loose)
            advice = f"name the right one with {table.schema.option('date')}=HEADING"
            raise table.question(f"columns {headings} hold different dates; {advice}", "date")

    def day(self, row: Row, kind: str, state: str) -> tuple[datetime.date | None, int | None]:
        """The best date for a time of this kind and state, and the column that gave it."""
        table = self._table

        def misfit(index: int) -> tuple[int, bool]:
            meaning = table.meanings[index]
            return {kind: 0, "": 1}.get(meaning.side, 2), meaning.state != state

        dates = table.columns("date")
        for index in sorted(dates, key=misfit) if len(dates) > 1 else dates:
            if not is_blank(row.cell(index)):
                try:
                    return self._read_day(row.cell(index)), index
                except InputError as error:
                    raise CellFault(index, str(error)) from None
        if self._counting:
            column = (table.columns(self._counting, kind) or table.columns(self._counting))[0]
            return self._from_parts(row, kind, column), column
        return self._sections.get(row.number), None

    def _has_dated_times(self) -> bool:
        columns = self._table.time_columns()
        cells = (cell for row in self._table.body for i in columns if not is_blank(cell := row.cell(i)))
        try:
            return self._times.read(next(cells, "0")).day is not None
        except InputError:
            return False

    def _section_days(self) -> dict[int, datetime.date]:
        """Find the date of each row, where dates stand in rows of their own.

        A date above the header counts only where others follow below.
        """
        days: dict[int, datetime.date] = {}
        if any(map(section_date, self._table.body)):
            day = None
            for row in self._table.table.rows:
                if text := section_date(row):
                    day = self._times.read_day(text)
                elif day:
                    days[row.number] = day
        return days

    def _numbers(self, part: str) -> list[int]:
        texts = dict.fromkeys(self._table.text(row, part) for row in self._table.body)
        return [number for text in texts if (number := _number(text)) is not None]

    def _from_parts(self, row: Row, kind: str, column: int) -> datetime.date:
        table = self._table
        parts = _PARTS if "month" in table and "day" in table else (self._counting,)
        texts = {part: table.text(row, part, kind) or table.text(row, part) for part in parts}
        numbers = {part: _number(text) or 0 for part, text in texts.items() if part in table}
        try:
            if len(parts) > 1:
                if numbers["month"] > _YYYYMM:
                    numbers["year"], numbers["month"] = divmod(numbers["month"], 100)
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
        text = self._table.text
        return any((_number(text(r, "month")), _number(text(r, "day"))) == (2, 29) for r in self._table.body)

    def _counted(self, number: int, *, is_named: bool) -> datetime.date:
        """Count the days of rows that give only a weekday or a day of the month.

        Days of the week run on from the first row's, and days of the month pass the month's end.
        """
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
