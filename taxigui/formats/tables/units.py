"""The units that a heading or a cell may state."""

import re
from functools import lru_cache
from typing import NamedTuple

from taxigui.formats.tables.words import tokens_of

LENGTH, SPEED, TIME, DURATION = "length", "speed", "time", "duration"


class Unit(NamedTuple):
    """`size` is in metres, metres a second, or seconds."""

    name: str
    size: float


_SPANS = {
    "s$|secs?|seconds?": Unit("seconds", 1),
    "mins?|minutes?|minuten": Unit("minutes", 60),
    "h$|hrs?|hours?": Unit("hours", 3600),
}
_UNITS = {
    LENGTH: {
        "ft|feet|foot": Unit("feet", 0.3048),
        "km|kilomet(re|er)s?": Unit("kilometres", 1000),
        "nm|nmi|nautical miles?": Unit("nautical miles", 1852),
        "mi|miles?": Unit("miles", 1609.344),
        "yds?|yards?": Unit("yards", 0.9144),
        "cm": Unit("centimetres", 0.01),
        "mm": Unit("millimetres", 0.001),
        "m|met(re|er)s?": Unit("metres", 1),
    },
    SPEED: {
        "kn|kts?|knots?": Unit("knots", 1852 / 3600),
        "km ?(per |p)?h(r|our)?|kph": Unit("km/h", 1 / 3.6),
        "mph|mi h|miles per hour": Unit("mph", 0.44704),
        "fps|(ft|feet) (per )?s(ec|econd)?": Unit("feet a second", 0.3048),
        "mps|m ?s|(m|met(re|er)s) (per )?s(ec|econd)?": Unit("m/s", 1),
    },
    DURATION: _SPANS | {"days": Unit("days", 86_400)},
    TIME: {"hh ?mm": Unit("hhmm", 1)} | _SPANS,
}
# Those that are run together with the word before them, as in `lengthft`.
_JOINED = re.compile(r"(?<=length|.speed|.width|ngspan|stance)(?=(m|ft|feet|km|nm|kts?|knots|kmh|mph|mps)\b)")
_IN_CELL = re.compile(r"(.*\d) ?([A-Za-z][A-Za-z/ ]*)\.?")


@lru_cache(maxsize=4096)
def split_unit(heading: str, quantity: str) -> tuple[tuple[str, ...], Unit | None]:
    """The heading's tokens without the unit of this quantity, and that unit."""
    if quantity not in _UNITS:
        return tokens_of(heading), None
    text = _JOINED.sub(" ", " " + " ".join(tokens_of(heading)))
    for pattern, unit in _UNITS[quantity].items():
        rest, count = re.subn(rf"\b({pattern})\b", "", text)
        if count:
            return tuple(rest.split()), unit
    return tuple(text.split()), None


def split_cell(text: str, quantity: str) -> tuple[str, Unit | None]:
    """Split a cell such as `656 ft` into its number and unit. One with no known unit stays whole."""
    if found := _IN_CELL.fullmatch(text):
        rest, unit = split_unit(found[2], quantity)
        if unit and not rest:
            return found[1], unit
    return text, None
