"""One cell's clock time, date, or both."""

import datetime
import re
from typing import NamedTuple

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import parse_number
from taxigui.model.times import DAY_S

SPREADSHEET_DAY_ZERO = datetime.date(1899, 12, 30)
SPREADSHEET_DAYS = (30_000, 60_000)  # 1982 to 2064
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"""(?:(?P<days>\d{1,3})\ days?,?\s*)?
    (?: (?P<hour>\d{1,4})[:h](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?
      | (?P<hhmm>\d{4})(?=\s*[zl+]) | (?P<whole>\d\d?)(?=\s*[ap]) )
    \s*(?:(?P<half>[ap])\.?\s?m\.?)?
    \s*(?:(?P<utc>z|utc|gmt)|lt?|local|h)?
    \s*(?:(?P<sign>[+-])(?P<zone_h>\d\d):?(?P<zone_m>\d\d)?|\(?\+(?P<later>\d)d?\)?)?""",
    re.VERBOSE,
)
_DOTTED = re.compile(r"^\d\d?\.\d\d(?= ?[ap]\.?m)")
_DATE = re.compile(
    r"""(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
    (?: (?P<year_first>\d{4}[-/.]\d\d?[-/.]\d\d?)
      | (?P<year_last>\d\d?[-/.]\ ?\d\d?[-/.]\ ?(?:\d{4}|\d\d))
      | (?P<named>(?:\d\d?[-.\ ]*[a-z]{3,9}[-,.\ ]*|[a-z]{3,9}\.?\ \d\d?[,\ ]+)(?:\d{4}|\d\d))
      | (?P<packed>(?:19|20)\d{6}) )
    (?:$|t|,?\s+)""",
    re.VERBOSE,
)


class Stamp(NamedTuple):
    """`seconds` is None for a date alone. `zone_s` is the offset from UTC, where the cell gives one."""

    seconds: float | None
    day: datetime.date | None = None
    zone_s: int | None = None


def parse_stamp(text: str, date_order: str = "dmy") -> Stamp:
    rest, day = " ".join(text.lower().split()), None
    rest = re.sub(r"^(\d{4}) ?年 ?(\d\d?) ?月 ?(\d\d?) ?日 ?", r"\1-\2-\3 ", rest)
    if date := _DATE.match(rest):
        rest, day = rest[date.end() :], _day(date, date_order, text)
        if not rest:
            return Stamp(None, day)
        rest = re.sub(r"^(\d\d?)\.(\d\d)(?!\d)(\.\d\d\b)?", lambda found: found[0].replace(".", ":"), rest)
        if packed := re.match(r"(\d\d)(\d\d)(\d\d)?(?![\d:])", rest):
            rest = ":".join(filter(None, packed.groups())) + rest[packed.end() :]
    clock = _CLOCK.fullmatch(_DOTTED.sub(lambda found: found[0].replace(".", ":"), rest))
    if not clock:
        raise InputError(f"{text!r} is not a time; write seconds or HH:MM[:SS]")
    seconds = _seconds(clock, text)
    if day and day.year <= 1900:  # how a spreadsheet shows a time that has no date
        return Stamp(seconds + max(0, (day - SPREADSHEET_DAY_ZERO).days - 1) * DAY_S)
    if clock["sign"]:
        zone_s = int(clock["zone_h"]) * 3600 + int(clock["zone_m"] or 0) * 60
        return Stamp(seconds, day, -zone_s if clock["sign"] == "-" else zone_s)
    return Stamp(seconds, day, 0 if clock["utc"] else None)


def parse_time(text: str) -> float:
    """A time as a user types it: seconds, or a clock time."""
    if (number := parse_number(text.strip())) is not None:
        return number
    stamp = parse_stamp(text)
    if stamp.seconds is None or stamp.day:
        raise InputError(f"{text!r} has a date; write seconds or HH:MM, with hours past 24 on later days")
    return stamp.seconds


def leading_pair(text: str) -> tuple[int, int] | None:
    """The first two numbers of a date such as 04/05/2024, which may be day and month in either order."""
    found = re.match(r"(?:[A-Za-z]+,? )?(\d\d?)[-/](\d\d?)[-/]\d\d", text)
    return (int(found[1]), int(found[2])) if found else None


def month_named(text: str) -> int | None:
    return _MONTHS.index(name) + 1 if (name := text[:3].lower()) in _MONTHS else None


def hhmm_seconds(number: int) -> int | None:
    hour, minute = divmod(number, 100)
    return hour * 3600 + minute * 60 if number >= 0 and minute < 60 else None


def _seconds(clock: re.Match[str], text: str) -> float:
    hhmm = clock["hhmm"] or ""
    hour, minute = int(clock["hour"] or clock["whole"] or hhmm[:2]), int(clock["minute"] or hhmm[2:] or 0)
    second = float((clock["second"] or "0").replace(",", "."))
    if minute > 59 or second >= 60 or (clock["half"] and hour > 12):
        raise InputError(f"{text!r} is not a time on the clock")
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    return int(clock["days"] or clock["later"] or 0) * DAY_S + hour * 3600 + minute * 60 + second


def _day(date: re.Match[str], order: str, text: str) -> datetime.date:
    numbers = [int(digits) for digits in re.findall(r"\d+", date[0])]
    try:
        if date["packed"]:
            return datetime.date.fromisoformat(date["packed"])
        if date["year_first"]:
            year, month, day = numbers
        elif date["named"]:
            (day, year), month = numbers, _MONTHS.index(re.findall("[a-z]{3}", date["named"])[0]) + 1
        else:
            day, month, year = numbers
            if order == "mdy" and "." not in date[0]:
                day, month = month, day
        return datetime.date(year + 2000 if year < 100 else year, month, day)
    except ValueError:
        raise InputError(f"{text!r} is not a date on the calendar") from None
