"""A table's times. What a bare number or a date means is judged from the whole column."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.tables.options import TableOptions, ask
from taxigui.formats.tables.stamps import (
    SPREADSHEET_DAY_ZERO,
    SPREADSHEET_DAYS,
    Stamp,
    hhmm_seconds,
    leading_pair,
    parse_stamp,
)
from taxigui.formats.tables.units import TIME, split_unit
from taxigui.formats.tables.values import number_in
from taxigui.model.times import DAY_S

_UNIX_DAY_ZERO = datetime.date(1970, 1, 1)
_LEAST_UNIX_S = 5e8
_HHMM = re.compile(r"\d{1,4}|\d\d?[.,]\d\d")
_DOTTED = re.compile(r"\d\d?[.,][0-5]\d")
_SECONDS_IN = {"minutes": 60, "hours": 3600}
_DAY_AND_NIGHT_MIN = 26 * 60


@dataclass(frozen=True)
class TimeReader:
    number_format: str
    decimal: str
    date_order: str

    def read(self, text: str) -> Stamp:
        number = parse_number(re.sub(r"(?<=\d) ?s(ec)?$", "", text), self.decimal)
        if number is None:
            return parse_stamp(text, self.date_order)
        if number < 0:
            raise InputError(f"{text!r} is negative; times count from 0, or from midnight")
        if number >= _LEAST_UNIX_S:
            days, seconds = divmod(number / 1000 if number >= _LEAST_UNIX_S * 1000 else number, DAY_S)
            return Stamp(seconds, _after(_UNIX_DAY_ZERO, days, text), 0)
        if self.number_format == "hhmm":
            # A spreadsheet drops the last zero of 14.30.
            if (clock := _hhmm(re.sub(r"^\d\d?[.,]\d$", r"\g<0>0", text))) is None:
                raise InputError(f"{text!r} is not a clock time written as HHMM")
            return Stamp(clock)
        if self.number_format == "days":
            if number < SPREADSHEET_DAYS[0]:
                return Stamp(round(number * DAY_S))
            return Stamp(round(number % 1 * DAY_S), _after(SPREADSHEET_DAY_ZERO, number, text))
        return Stamp(number * _SECONDS_IN.get(self.number_format, 1))

    def read_day(self, text: str) -> datetime.date:
        number = parse_number(text)
        if number is not None and SPREADSHEET_DAYS[0] < number < SPREADSHEET_DAYS[1]:
            return _after(SPREADSHEET_DAY_ZERO, number, text)
        try:
            day = parse_stamp(text, self.date_order).day
        except InputError:
            day = None
        if day is None:
            raise InputError(f"{text!r} is not a date; write YYYY-MM-DD")
        return day


def number_format(cells: Sequence[str], heading: str, decimal: str, *, native: bool) -> tuple[str, str]:
    """What the bare numbers among these times count, and a notice where that is an assumption."""
    numbers = {cell: n for cell in cells if (n := parse_number(cell, decimal)) is not None}
    numbers = {cell: number for cell, number in numbers.items() if number < _LEAST_UNIX_S}
    if not numbers:
        return "seconds", ""
    if stated := stated_format(heading, list(numbers)):
        return stated, ""
    example, low, high = max(numbers, key=len), min(numbers.values()), max(numbers.values())
    is_recent_date = SPREADSHEET_DAYS[0] < low and high < min(SPREADSHEET_DAYS[1], low + 366)
    if (high < 2 or is_recent_date) and any(number % 1 for number in numbers.values()):
        if re.search(r"[.,]\d{4}", example) and (high - low < 40 or not native):
            return "days", f"Times such as {example} were read as spreadsheet days."
        if not native:
            cause = f"column {heading}: {example} may be seconds or a spreadsheet's count of days"
            raise ask(cause, "time_format", ("seconds", "days"))
    if 1 <= high < 30 and all(map(_DOTTED.fullmatch, numbers)):
        return (
            "hhmm",
            f"Times such as {example} were read as clock times; for decimals use --time-format hours.",
        )
    minutes = ("minutes",) * (high <= _DAY_AND_NIGHT_MIN)
    on_clock = [cell for cell in numbers if (clock := _hhmm(cell)) is not None and clock < 30 * 3600]
    # One slip of the hand in a long column must not turn clock times into seconds.
    if len(on_clock) >= 0.95 * len(numbers) and high > 0:
        if any(re.fullmatch(r"0\d{3}", cell) for cell in on_clock):
            return "hhmm", f"Times such as {example} were read as clock times (HHMM)."
        if not native:
            cause = f"column {heading}: {example} may be seconds or a clock time"
            raise ask(cause, "time_format", ("seconds", "hhmm", *minutes, *("hours",) * (high <= 26)))
        if low >= 100:
            return (
                "seconds",
                f"Times such as {example} were read as seconds; for HHMM use --time-format hhmm.",
            )
    # Seconds count from near 0, and an airport's day begins hours after midnight.
    if not native and minutes and low >= 180 and high - low >= 120:
        cause = f"column {heading}: {example} may be seconds or minutes after midnight"
        raise ask(cause, "time_format", ("seconds", "minutes"))
    if not native and 3 <= low < high <= 26:
        raise ask(f"column {heading}: {example} may be seconds or hours", "time_format", ("seconds", "hours"))
    return "seconds", "" if native else f"The numbers in column {heading} were read as seconds."


def stated_format(heading: str, cells: Sequence[str]) -> str | None:
    """The unit that the heading names, if the cells can be in it: `1730` under `Time (hrs)` is not."""
    tokens, unit = split_unit(heading, TIME)
    if unit and unit.name != "hours":
        return unit.name
    if unit or (len(tokens) > 1 and tokens[-1] == "m"):
        high = max((number_in(cell) or 0 for cell in cells), default=0)
        if unit and high <= 48 and not all(map(_DOTTED.fullmatch, cells)):
            return "hours"
        if not unit and high <= 2 * _DAY_AND_NIGHT_MIN and not any(re.match(r"0\d", cell) for cell in cells):
            return "minutes"
    return None


def date_order(cells: Sequence[str], options: TableOptions) -> str:
    if options.date_order:
        return options.date_order
    pairs = {pair: cell for cell in cells if (pair := leading_pair(cell))}
    day_first, month_first = (sum(pair[place] > 12 for pair in pairs) for place in (0, 1))
    if day_first or month_first:
        return "dmy" if day_first >= month_first else "mdy"
    # With a single date, and none asked for, either order gives the same times.
    if (len(pairs) > 1 or options.days()) and (doubtful := [c for (a, b), c in pairs.items() if a != b]):
        raise ask(f"{doubtful[0]!r} may give the day or the month first", "date_order", ("dmy", "mdy"))
    return "dmy"


def stated_order(headings: Sequence[str]) -> str | None:
    """Return the order of day and month that a heading states, as `Date (MM/DD/YYYY)` does."""
    stated = re.search(r"(?i)\b(mm[-/]dd|dd[-/]mm)[-/]yy", " ".join(headings))
    return stated and ("mdy" if stated[1][0] in "mM" else "dmy")


def doubtful_date(cells: Sequence[str], options: TableOptions) -> str:
    """The one date among the cells, if nothing tells its day from its month."""
    pairs = {pair: cell for cell in cells if (pair := leading_pair(cell))}
    is_doubtful = len(pairs) == 1 and all(a != b and max(a, b) <= 12 for a, b in pairs)
    return next(iter(pairs.values())) if is_doubtful and not options.date_order else ""


def _hhmm(text: str) -> int | None:
    text = re.sub(r"(?<=\d{3})[.,]0+$", "", text)
    return hhmm_seconds(int(re.sub("[.,]", "", text))) if _HHMM.fullmatch(text) else None


def _after(day_zero: datetime.date, days: float, text: str) -> datetime.date:
    try:
        return day_zero + datetime.timedelta(int(days))
    except OverflowError:
        raise InputError(f"{text!r} is too large for a time") from None
