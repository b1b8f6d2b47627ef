"""Choosing among a heading's meanings by what its column holds."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.parsing.tables import plain
from taxigui.formats.schedules.headings import LOOSE, TIME_FIELDS, USUAL, Meaning, meanings
from taxigui.formats.schedules.stamps import Stamp, parse_stamp
from taxigui.formats.schedules.values import kind_named
from taxigui.formats.schedules.words import words_of
from taxigui.model.aircraft import aircraft_type

_FLIGHT_NAME = re.compile(r"([A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?\d{1,4}[A-Z]{0,2}", re.IGNORECASE)
_OR_DATES = ("scheduled", "sched", "departure", "dep", "arrival", "arr", "from", "to")


def meaning_of(heading: str, values: Sequence[str], named: set[str]) -> Meaning | None:
    """`values` are the column's first filled cells, and `named` the fields that usual headings name."""
    for meaning in meanings(heading):
        if meaning.fit == USUAL:
            return _usual(meaning, plain(heading), values, named)
        if values and _bears_out(meaning, heading, values):
            return meaning
    if not values or "other" in words_of(heading):
        return None
    if _mostly(values, _is_date):
        return Meaning("date", LOOSE)
    if all(len(value) > 2 and kind_named(value) for value in values):
        return Meaning("kind", LOOSE)
    return None


def are_flight_names(values: Sequence[str]) -> bool:
    return _mostly(values, _FLIGHT_NAME.fullmatch)


def are_keys(values: Sequence[str]) -> bool:
    """Numbers, or a database's long ids."""
    return _mostly(values, lambda value: len(value) > 15 or re.fullmatch(r"[\d.]+", value))


def are_dated_times(values: Sequence[str]) -> bool:
    return _mostly(values, lambda text: (stamp := stamp_in(text)) and stamp.day and stamp.seconds)


def stamp_in(text: str) -> Stamp | None:
    """Whichever way round its date is."""
    for order in ("dmy", "mdy"):
        try:
            return parse_stamp(text, order)
        except InputError:
            continue
    return None


def is_bare_number(text: str) -> bool:
    """One that needs a unit to be a time, unlike a Unix time."""
    number = parse_number(text.replace(",", "."))
    return number is not None and number < 5e8


def _mostly(values: Iterable[str], test: Callable[[str], object]) -> bool:
    passed = [bool(test(value)) for value in values]
    return sum(passed) > len(passed) / 2


def _is_date(text: str) -> bool:
    return bool((stamp := stamp_in(text)) and stamp.day and not stamp.seconds)


def _is_time(text: str) -> bool:
    stamp = stamp_in(text)
    return stamp.seconds is not None if stamp else parse_number(text.replace(",", ".")) is not None


def _is_for_passengers(values: Sequence[str]) -> bool:
    """On a board, Via is an airport on the way and Latest is news."""
    return _mostly(values, lambda value: re.match(r"[^\W\d]{3}", value))


def _usual(meaning: Meaning, heading: str, values: Sequence[str], named: set[str]) -> Meaning | None:
    """Headings such as Type, Aircraft and Departure mean different things in different files."""
    field = meaning.field
    if heading in ("type", "category") and "kind" not in named and _mostly(values, kind_named):
        field = "kind"
    elif heading in ("aircraft", "acft", "ac") and not _mostly(values, aircraft_type):
        field = "tail" if "id" in named else "id"
    elif heading == "weight" and "class" not in named and _mostly(values, str.isalpha):
        field = "class"
    elif heading in ("departure", "dep", "arrival", "arr") and _mostly(values, str.isalpha):
        return Meaning("origin" if heading.startswith("dep") else "destination", USUAL, meaning.rank)
    elif heading in ("flighttype", "operation", "direction") and not _mostly(values, kind_named):
        return None
    elif heading in _OR_DATES and _mostly(values, lambda v: (stamp := stamp_in(v)) and stamp.seconds is None):
        field = "date"
    elif heading in ("via", "latest") and named & {"origin", "destination"} and _is_for_passengers(values):
        return None
    elif heading == "airlinecode" and _mostly(values, str.isdigit):
        return replace(meaning, fit=LOOSE)
    return replace(meaning, field=field)


def _bears_out(meaning: Meaning, heading: str, values: Sequence[str]) -> bool:
    field, is_loose, words = meaning.field, meaning.fit == LOOSE, set(words_of(heading))
    if field in TIME_FIELDS:
        if not (meaning.side or meaning.state) and words & {"block", "flight"}:  # or else it is a duration
            return are_dated_times(values)
        is_said = meaning.state or words & {"time", "block", "takeoff", "landing"}
        if _mostly(values, is_bare_number):
            return bool(is_said) and not is_loose and not words & {"date", "day", "runway", "gate"}
        if words & {"date", "day"} and "time" not in words and all(map(_is_date, values)):
            return False
        return _mostly(values, _is_time)
    if field == "date":
        return _mostly(values, stamp_in) or ("date" in words and _mostly(values, str.isdigit))
    if field in ("year", "month", "day", "weekday"):
        return not is_loose and not _mostly(values, lambda value: len(value) > 5 and re.search(r"\d", value))
    if field == "kind":  # D and I are domestic and international
        return _mostly(values, kind_named) and not {"D", "I"} <= set(values)
    if field == "id":
        return not is_loose or are_flight_names(values)
    if field == "type":
        return ("type" in words and not is_loose) or _mostly(values, aircraft_type)
    if field in ("stand", "runway"):
        return _mostly(values, lambda value: len(value) < 12 and re.search(r"\d", value))
    if field in ("origin", "destination", "place"):
        return _mostly(values, lambda v: re.fullmatch("[A-Z]{3,4}" if is_loose else r".*[^\W\d].*", v))
    if field == "ctot":
        return not is_loose and _mostly(values, stamp_in)
    return field != "ignored" and (not is_loose or field not in ("class", "airline", "tail"))
