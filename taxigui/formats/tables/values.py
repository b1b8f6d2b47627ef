"""What cells say, and tests of what a column holds. Each test takes a sample of its filled cells."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from taxigui.errors import InputError
from taxigui.formats.parsing.numbers import parse_number
from taxigui.formats.parsing.tables import plain
from taxigui.formats.tables.stamps import SPREADSHEET_DAYS, Stamp, parse_stamp
from taxigui.model import ARRIVAL, DEPARTURE

Test = Callable[[Sequence[str]], bool]

_BLANKS = frozenset(
    [
        "",
        *[
            r"-",
            r"--",
            r"–",
            r"—",
            r"?",
            r"n/a",
            r"#n/a",
            r"na",
            r"nan",
            r"<na>",
            r"[]",
            r"{}",
            r"null",
            r"none",
            r"\n",
            r"tbd",
            r"tba",
            r"tbc",
        ],
    ]
)
_FLAGS = {
    True: "1 true t y yes x ja oui si wahr vrai 是",
    False: "0 false f n no nein non falsch faux 否",
}
_FLAG_NAMED = {name: flag for flag, names in _FLAGS.items() for name in names.split()}
_KINDS = {
    DEPARTURE: "departure departures departing depart dep dept d out outbound o takeoff departed "
    "abflug salida partenza vertrek partida 出港 离港 出发 起飞 出",
    ARRIVAL: "arrival arrivals arriving arrive arr a in inbound i landing ldg arrived "
    "ankunft landung arrivee llegada arrivo aankomst chegada 进港 到港 到达 降落 落地 进",
}
_KIND_NAMED = {name: kind for kind, names in _KINDS.items() for name in names.split()}
_YYYYMM = re.compile(r"(19|20)\d\d(0[1-9]|1[012])")
_NUMBER = r"([+-]?\d+(?:\.\d+)?)"
_POINT = re.compile(rf"(?:SRID=\d+;)?POINT ?Z? ?\( ?{_NUMBER} +{_NUMBER}[^)]*\)", re.IGNORECASE)
_PAIR = re.compile(r"[(\[]? ?([+-]?\d+\.\d+) ?[,;/ ] ?([+-]?\d+\.\d+) ?[)\]]?")


def is_blank(text: str) -> bool:
    return text.lower() in _BLANKS or text == "NaT"  # NAT is an airport


@lru_cache(maxsize=1024)
def kind_named(text: str) -> str | None:
    return _KIND_NAMED.get(plain(text))


@lru_cache(maxsize=1024)
def flag_in(text: str) -> bool | None:
    """Parse a yes or a no, or return None."""
    return _FLAG_NAMED.get(plain(re.sub(r"(?<=\d)[.,]0+$", "", text)))


def stamp_in(text: str) -> Stamp | None:
    """Whichever way round its date is."""
    for order in ("dmy", "mdy"):
        try:
            return parse_stamp(text, order)
        except InputError:
            continue
    return None


def point_in(text: str) -> tuple[float, float] | None:
    """East and north, from well-known text (`POINT (9.0 47.0)`) or a latitude and longitude (`47.0,9.0`)."""
    if found := _POINT.fullmatch(text):
        return float(found[1]), float(found[2])
    return (float(found[2]), float(found[1])) if (found := _PAIR.fullmatch(text)) else None


def number_in(text: str) -> float | None:
    """Parse a number with either decimal mark."""
    return parse_number(text.replace(",", "."))


def is_bare_number(text: str) -> bool:
    """Return whether a number needs a unit to be a time, as a Unix time does not."""
    return (number := number_in(text)) is not None and number < 5e8


def is_unix_time(text: str) -> bool:
    return number_in(text) is not None and not is_bare_number(text)


def is_date(text: str) -> bool:
    return bool((stamp := stamp_in(text)) and stamp.day and not stamp.seconds)


def is_time(text: str) -> bool:
    stamp = stamp_in(text)
    return stamp.seconds is not None if stamp else number_in(text) is not None


def mostly(values: Iterable[str], test: Callable[[str], object]) -> bool:
    passed = [bool(test(value)) for value in values]
    return sum(passed) > len(passed) / 2


def are_anything(values: Sequence[str]) -> bool:
    return True


def are_numbers(values: Sequence[str]) -> bool:
    """Return whether most cells are numbers, with or without a unit."""
    return mostly(values, lambda value: re.fullmatch(r"[+−-]?\d[\d.,' ]*(e[+-]?\d+)?[ a-z/.]*", value, re.I))


def are_flags(values: Sequence[str]) -> bool:
    return all(flag_in(value) is not None for value in values)


def are_kinds(values: Sequence[str]) -> bool:
    return mostly(values, kind_named) and not {"D", "I"} <= set(values)  # domestic and international


def are_points(values: Sequence[str]) -> bool:
    return mostly(values, point_in)


def are_times(values: Sequence[str]) -> bool:
    return mostly(values, is_time)


def are_clock_times(values: Sequence[str]) -> bool:
    """Return whether the cells are times that no count or duration in minutes looks like."""
    return mostly(values, lambda value: is_time(value) and not is_bare_number(value))


def are_dates(values: Sequence[str]) -> bool:
    return mostly(values, is_date)


def are_dated_times(values: Sequence[str]) -> bool:
    return mostly(values, lambda text: (stamp := stamp_in(text)) and stamp.day and stamp.seconds)


def hold_dates(values: Sequence[str]) -> bool:
    """Return whether most cells have a date, which may be a spreadsheet's count of days."""
    first, last = SPREADSHEET_DAYS
    return mostly(values, lambda v: ((s := stamp_in(v)) and s.day) or first < (number_in(v) or 0) < last)


def are_parts_of_dates(values: Sequence[str]) -> bool:
    return not mostly(
        values, lambda value: len(value) > 5 and re.search(r"\d", value) and not _YYYYMM.fullmatch(value)
    )


def are_labels(values: Sequence[str]) -> bool:
    """Return whether most cells look like the names of stands or runways."""
    return mostly(values, lambda v: len(v) < 12 and re.search(r"\d", v) and not re.search(r":|\.\d*[1-9]", v))
