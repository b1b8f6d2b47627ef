"""How a timetable writes the weekdays on which a flight runs, and the dates between which it does."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from taxigui.formats.tables.schema import LOOSE, WORDED, Meaning
from taxigui.formats.tables.values import are_dated_times, hold_dates, mostly, stamp_in
from taxigui.formats.tables.words import tokens_of, words_of

WEEK = frozenset(range(1, 8))  # from Monday
OF_DAYS = {"day", "days", "weekdays", "frequency", "freq", "pattern", "doop", "dop", "operates", "opdays"}
OF_DAYS |= {"daysofop", "daysofoperation", "verkehrstage", "tage", "jours", "dias", "班期"}
YEARLESS = re.compile(r"\d\d?[A-Za-z]{3}")
_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_WHOLE = {"daily": WEEK, "dly": WEEK, "weekdays": WEEK - {6, 7}, "weekends": WEEK & {6, 7}}
_EXCEPT = re.compile(r"(daily )?(except|exc?\.?|x) ?(?=[1-7a-z])")
_PERIOD = re.compile(
    r"(.*\d.*?)(?: +(?:-|–|to|/) +| ?– ?|\.\.|(?<=[A-Za-z\d]{5})[-/ ]?(?=\d\d[A-Za-z]{3}))(\d.*)"
)
_FROM = {
    "from",
    "start",
    "begin",
    "first",
    "eff",
    "effective",
    "efffrom",
    "validfrom",
    "startdate",
    "ab",
    "von",
}
_UNTIL = {"to", "until", "till", "thru", "through", "end", "last", "disc", "discontinue", "discontinued"}
_UNTIL |= {"expiry", "expires", "effto", "validto", "validuntil", "enddate", "effectiveto", "discdate", "bis"}
_FROM |= {"effectivefrom", "effdate"}


@lru_cache(maxsize=1024)
def weekdays_in(text: str) -> frozenset[int] | None:
    """Parse days of operation, such as `1.3.5..`, `X67`, `1-5`, `Mon-Fri`, `1010100` or `Daily`."""
    text = re.sub(r"^(\d+)\.0$", r"\1", text.lower())
    if text in _WHOLE:
        return _WHOLE[text]
    if re.fullmatch(r"[01]{7}|[yn]{7}|[x._-]{7}|[m._-][t._-][w._-][tr._-][f._-][s._-][su._-]", text):
        return frozenset(day for day, mark in enumerate(text, 1) if mark not in "0n._-")
    if (exception := _EXCEPT.match(text)) and len(text) < 40:
        return None if (days := weekdays_in(text[exception.end() :])) is None else WEEK - days
    is_positional = len(text) == 7 and all(mark in (str(day), *" .-_0x*") for day, mark in enumerate(text, 1))
    if is_positional:
        return frozenset(day for day, mark in enumerate(text, 1) if mark == str(day))
    for day, name in enumerate(_NAMES, 1):
        text = re.sub("|".join(name[:length] for length in range(len(name), 1, -1)), str(day), text)
    text = re.sub(r"([1-7]) ?(?:-|–|to) ?([1-7])", _spanned, text)
    digits = re.findall("[1-7]", text)
    is_list = re.fullmatch(r"[1-7 .,;/_&+-]+", text) and len(set(digits)) == len(digits)
    return frozenset(map(int, digits)) if is_list and digits else None


def _spanned(ends: re.Match[str]) -> str:
    first, last = int(ends[1]), int(ends[2])
    return "".join(str((first - 1 + step) % 7 + 1) for step in range((last - first) % 7 + 1))


def are_day_patterns(cells: Sequence[str], *, several: bool = False, plainly: bool = False) -> bool:
    """Return whether the cells are days of operation.

    With `several`, some must name more than a day. `plainly` rules out what may be mere numbers.
    """
    weeks = [weekdays_in(cell) for cell in cells]
    if plainly:
        is_telling = any(len(w or ()) > (4 if c.isdigit() else 1) for c, w in zip(cells, weeks, strict=True))
        return (
            all(weeks) and is_telling and not any(re.fullmatch(r"\d[.,]\d+|\d-\d|[xX]\d+", c) for c in cells)
        )
    # Digits rise in a pattern of days, and need not in a day of the month.
    is_rising = all(list(cell) == sorted(cell) for cell in cells if cell.isdigit() and len(cell) < 7)
    is_several = any(
        len(week or ()) > (2 if cell.isdigit() else 1) for cell, week in zip(cells, weeks, strict=True)
    )
    return mostly(cells, weekdays_in) and is_rising and (is_several or not several)


def weekday_headed(heading: str) -> int:
    """The day from 1, where a timetable has a column for each; otherwise 0."""
    tokens = [token for token in tokens_of(heading) if token not in ("op", "ops", "operates", "runs", "on")]
    if len(tokens) == 1 and len(tokens[0]) > 2:
        return next((day for day, name in enumerate(_NAMES, 1) if name.startswith(tokens[0])), 0)
    numbered = re.fullmatch(r"(?:day|dop|op) ([1-7])", " ".join(tokens_of(heading)))
    return int(numbered[1]) if numbered else 0


def period_in(text: str) -> tuple[str, str] | None:
    """The two dates of `30MAR25-25OCT25` or `2025-03-30 to 2025-10-25`."""
    found = _PERIOD.fullmatch(text) if len(text) < 60 else None
    return (found[1], found[2]) if found and all(map(_is_day, found.groups())) else None


def are_periods(cells: Sequence[str]) -> bool:
    return mostly(cells, period_in)


def with_validity(
    found: Mapping[int, Meaning], header: Sequence[str], samples: Mapping[int, Sequence[str]]
) -> dict[int, Meaning]:
    """Recognise the columns that give a timetable's season.

    Dates under such headings as From and To bound a season, unless the rows have dates of their own.
    """
    ends: dict[str, int] = {}
    for index, cells in samples.items():
        tokens = set(tokens_of(header[index]))
        is_days = hold_dates(cells) or mostly(cells, YEARLESS.fullmatch)
        if tokens & (_FROM | _UNTIL) and is_days and not are_dated_times(cells):
            ends.setdefault("valid_until" if tokens & _UNTIL else "valid_from", index)
    others = {index: meaning for index, meaning in found.items() if index not in ends.values()}
    is_dated = any(
        (m.field == "date" and m.fit != LOOSE) or (m.field.endswith("time") and are_dated_times(samples[i]))
        for i, m in others.items()
    )
    if is_dated or {"month", "day"} <= {meaning.field for meaning in others.values()}:
        return {
            index: meaning for index, meaning in found.items() if meaning.field not in ("days", "validity")
        }
    is_bounded = len(ends) == 2 or any(meaning.field == "validity" for meaning in others.values())
    if is_bounded and all(meaning.field != "days" for meaning in others.values()):
        # In a season, even a single day to a row is a weekday.
        named = (index for index in samples if OF_DAYS & set(words_of(header[index])))
        others |= {index: Meaning("days") for index in named if are_day_patterns(samples[index])}
    has_days = any(meaning.field == "days" for meaning in others.values())
    if ends and not has_days and not (len(ends) == 2 and _is_long(*(samples[i] for i in ends.values()))):
        return dict(found)
    if not (ends or is_bounded):
        return others
    others = {index: meaning for index, meaning in others.items() if meaning.field != "date"}
    return others | {index: Meaning(field, WORDED) for field, index in ends.items()}


def _is_day(text: str) -> bool:
    return bool(YEARLESS.fullmatch(text) or ((stamp := stamp_in(text)) and stamp.day))


def _is_long(firsts: Sequence[str], lasts: Sequence[str]) -> bool:
    """Return whether a span is longer than any one flight."""
    days = (
        ((a := stamp_in(x)) and a.day, (b := stamp_in(y)) and b.day)
        for x, y in zip(firsts, lasts, strict=False)
    )
    return any(abs((last - first).days) > 2 if first and last else True for first, last in days)
