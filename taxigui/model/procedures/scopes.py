"""Which flights a procedure is for: by kind, airline, aircraft, course or stand."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase

from taxigui.errors import InputError
from taxigui.model.aircraft import aircraft_type, known_types
from taxigui.model.airlines import airline_code, airline_of
from taxigui.model.airport_codes import codes_of
from taxigui.model.flights import ARRIVAL, DEPARTURE, TOW, Flight
from taxigui.model.gazetteer import Gazetteer, nearest_names

NUMBER = r"(\d+(?:[.,]\d+)?)"
# The wingspans of ICAO Annex 14's code letters: from the first figure, up to but not including the second.
_SIZES_M = {"A": (0, 15), "B": (15, 24), "C": (24, 36), "D": (36, 52), "E": (52, 65), "F": (65, math.inf)}
_KEYS = ("airline", "type", "class", "size", "wingspan", "fix", "destination", "bearing", "stand", "terminal")
_SAME_KEY = {"code": "size", "sid": "fix", "gate": "stand", "fixes": "fix", "classes": "class"}
_KINDS = (ARRIVAL, DEPARTURE, TOW)
_WINGSPAN = re.compile(rf"(over|above|>|under|below|<)\s*{NUMBER}\s*(m|ft)?", re.IGNORECASE)
_SECTOR = re.compile(rf"{NUMBER}°?\s*(?:to|-|–)\s*{NUMBER}°?", re.IGNORECASE)
_FOOT_M = 0.3048


@dataclass(frozen=True)
class Criterion:
    """A flight meets it if its value for `key` is one of `names`, or lies in one of the `ranges`."""

    key: str
    names: frozenset[str] = frozenset()
    ranges: tuple[tuple[float, float], ...] = ()

    def is_met(self, flight: Flight) -> bool:
        if self.key == "stand":
            return not self.names.isdisjoint((flight.stand, flight.to_stand))
        if self.ranges:
            value = flight.bearing_deg if self.key == "bearing" else flight.wingspan_m
            return value is not None and any(low <= value < high for low, high in self.ranges)
        return name_of(flight, self.key) in self.names


Scope = tuple[Criterion, ...]  # a flight must meet all


def name_of(flight: Flight, key: str) -> str:
    """The flight's kind, airline, type, class, fix or destination, spelled as a criterion spells it."""
    match key:
        case "airline":
            return airline_code(airline_of(flight))
        case "type":
            return known.code if flight.type and (known := aircraft_type(flight.type)) else ""
        case "class":
            return flight.wake_class.upper()
    return str(getattr(flight, key)).upper()


def scope_of(text: str, names: Gazetteer) -> Scope:
    """Parse which flights a row is for, from text such as `departures; airline UA DL; size E F`."""
    starts = "|".join((*_KEYS, *_SAME_KEY, *_KINDS))
    parts = re.split(rf";|(?:,|\sand\s)\s*(?=(?:{starts})s?\b)", text, flags=re.IGNORECASE)
    found = [_criterion(part.strip(), names) for part in parts if part.strip().lower() not in ("", "all")]
    merged: dict[object, Criterion] = {}
    for each in found:  # no flight has two airlines, so two such lists are one
        old = merged.get(key := each if each.ranges else each.key, each)
        merged[key] = Criterion(each.key, old.names | each.names, each.ranges)
    return tuple(merged.values())


def number_in(text: str) -> float:
    return float(text.replace(",", "."))


def words_in(text: str) -> list[str]:
    """Split a list, by commas or else by spaces."""
    return [word.strip() for word in (text.split(",") if "," in text else text.split()) if word.strip()]


def _criterion(text: str, names: Gazetteer) -> Criterion:
    if all(word.lower().removesuffix("s") in _KINDS for word in words_in(text)):
        return Criterion("kind", frozenset(word.upper().removesuffix("S") for word in words_in(text)))
    said = re.match(r"([a-z]*)[\s:=]*(.*)", text, re.IGNORECASE | re.DOTALL)
    assert said
    word, rest = said[1].lower(), said[2]
    key = next((k for w in (word, word.removesuffix("s")) if (k := _SAME_KEY.get(w, w)) in _KEYS), "")
    if not key:
        keys = (*(f"{kind}s" for kind in _KINDS), *_KEYS)
        hint = nearest_names(word, keys) or f"; begin with one of {', '.join(keys)}"
        raise InputError(f"{text!r} does not say which flights{hint}")
    if not rest:
        raise InputError(f"{word} needs a value, as in 'airline UA' or 'size E F'")
    match key:
        case "stand":
            return Criterion(key, names.stands(rest))
        case "terminal":
            return Criterion("stand", names.stands(f"terminal {rest}"))
        case "size":
            return Criterion(key, ranges=tuple(map(_size_m, words_in(rest))))
        case "wingspan":
            return Criterion(key, ranges=(_wingspans_m(rest),))
        case "bearing":
            return Criterion(key, ranges=tuple(_sectors_deg(rest)))
        case "type":
            return Criterion(key, frozenset(_types(words_in(rest))))
        case "airline":
            return Criterion(key, frozenset(map(airline_code, words_in(rest))))
        case "destination":
            return Criterion(key, frozenset(codes_of(word)[0] for word in words_in(rest)))
    return Criterion(key, frozenset(word.upper() for word in words_in(rest)))


def _size_m(letter: str) -> tuple[float, float]:
    if letter.upper() not in _SIZES_M:
        raise InputError(f"a size is an ICAO code letter from A to F, not {letter!r}")
    return _SIZES_M[letter.upper()]


def _wingspans_m(text: str) -> tuple[float, float]:
    if not (said := _WINGSPAN.fullmatch(text)):
        raise InputError(f"a wingspan is written as 'over 52 m' or 'under 118 ft', not {text!r}")
    limit_m = number_in(said[2]) * (_FOOT_M if (said[3] or "").lower() == "ft" else 1)
    is_over = said[1].lower() in ("over", "above", ">")
    return (math.nextafter(limit_m, math.inf), math.inf) if is_over else (0, limit_m)


def _sectors_deg(text: str) -> Iterator[tuple[float, float]]:
    """Parse ranges of bearings.

    Clockwise from the first figure to the second, so it may pass north.
    """
    if not (said := _SECTOR.fullmatch(text)) or max(ends := [number_in(said[k]) for k in (1, 2)]) > 360:
        raise InputError(f"a bearing is written in degrees, as '180 to 270', not {text!r}")
    first, last = ends[0], math.nextafter(ends[1], math.inf)
    yield from [(first, last)] if first < last else [(first, math.inf), (0, last)]


def _types(words: Iterable[str]) -> Iterator[str]:
    for word in words:
        if fitting := [code for code in known_types() if fnmatchcase(code, word.upper())]:
            yield from fitting
        elif "*" not in word and (known := aircraft_type(word)):
            yield known.code
        else:
            raise InputError(f"there is no aircraft type {word!r}{nearest_names(word, known_types())}")
