"""The aircraft that makes a flight: its own type, or one drawn from a stated mix."""

import zlib
from dataclasses import replace
from functools import lru_cache

from taxigui.model.aircraft import AircraftType, aircraft_type, known_types
from taxigui.model.flights import Flight
from taxigui.model.rules import Rules
from taxigui.model.wake import weight_class

# An assumption: the share of each type among flights of its class, in tenths.
MIX = {
    "small": {"B190": 3, "SF34": 3, "C56X": 2, "BE20": 2},
    "large": {"B738": 4, "A320": 3, "A321": 1, "E75L": 1, "E145": 1},
    "b757": {"B752": 10},
    "heavy": {"B763": 2, "A333": 3, "B789": 3, "B77W": 2},
    "super": {"A388": 10},
}


def airframe(flight: Flight, rules: Rules) -> AircraftType:
    """Return the flight's aircraft type, or one drawn from the mix of its class if it has none.

    The flights of one tail get the same draw. A flight's own wingspan replaces the type's.
    """
    found = aircraft_type(flight.type)
    if found is None:
        choices = mix_of(flight.wake_class, tuple(rules.wake_table(flight)), flight.wingspan_m)
        found = choices[zlib.crc32((flight.tail or flight.id).encode()) % len(choices)]
    return found if flight.wingspan_m in (None, found.wingspan_m) else _spanning(found, flight.wingspan_m)


def assumed_airframe(flight: Flight, rules: Rules) -> AircraftType | None:
    """Return the type that a plan rests on, if the schedule gives none. The classic profile needs no type."""
    return airframe(flight, rules) if rules.is_realistic and not aircraft_type(flight.type) else None


@lru_cache(maxsize=1024)
def mix_of(wake_class: str, classes: tuple[str, ...], wingspan_m: float | None = None) -> list[AircraftType]:
    """List the types of a wake class, each as often as its share.

    With a wingspan, it lists only the types that come nearest to it.
    """
    table: dict[str, dict[str, float]] = {name: {} for name in classes}
    mixes = {
        weight: [known_types()[code] for code, tenths in mix.items() for _ in range(tenths)]
        for weight, mix in MIX.items()
    }
    if wingspan_m is not None:
        every = [aircraft for mix in mixes.values() for aircraft in mix]
        nearest = min(abs(aircraft.wingspan_m - wingspan_m) for aircraft in every)
        return [aircraft for aircraft in every if abs(aircraft.wingspan_m - wingspan_m) == nearest]
    mix = mixes.get(weight_class(wake_class, table), mixes["large"])
    return [aircraft for aircraft in mix if aircraft.wake_class(table) == wake_class] or mix


@lru_cache(maxsize=1024)
def _spanning(aircraft: AircraftType, wingspan_m: float) -> AircraftType:
    return replace(aircraft, wingspan_m=wingspan_m)
