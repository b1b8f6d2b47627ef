"""What a second of a flight's time costs."""

import statistics
from collections import Counter
from functools import cache

from taxigui.model.aircraft import aircraft_type, known_types
from taxigui.model.flights import Flight
from taxigui.model.rules import Rules
from taxigui.model.wake import class_named, scheme_of, usual_class

_USUAL_TYPE = "B738"
_SCHEMES = ("faa", "cwt", "icao", "recat-eu")
# The fleet assumed for flights of no type: its class in each scheme, then how many burn each flow in kg/s.
# It stands apart from the table of types, so that adding a type changes the cost of no saved plan.
_FLEET = {
    "super A J A": {0.936: 4},
    "heavy B H B": {
        0.47: 3,
        0.5: 8,
        0.508: 3,
        0.52: 3,
        0.54: 7,
        0.58: 7,
        0.6: 3,
        0.65: 3,
        0.68: 4,
        0.682: 3,
        0.796: 3,
        0.86: 4,
        0.92: 3,
    },
    "heavy C H C": {0.37: 3, 0.38: 6, 0.4: 6, 0.6: 2},
    "heavy D H A": {0.9: 1},
    "b757 E M C": {0.36: 4, 0.37: 3},
    "large F M D": {
        0.15: 4,
        0.16: 6,
        0.19: 12,
        0.2: 5,
        0.21: 4,
        0.214: 3,
        0.226: 4,
        0.23: 4,
        0.24: 3,
        0.26: 2,
        0.27: 8,
    },
    "large F M E": {0.1: 3, 0.14: 1, 0.15: 3, 0.17: 8, 0.19: 2, 0.23: 6, 0.24: 3},
    "large G M E": {0.08: 9, 0.09: 3, 0.092: 4, 0.1: 4, 0.128: 5, 0.13: 13, 0.18: 2, 0.22: 2},
    "small G M F": {0.06: 2},
    "small H M E": {0.07: 5},
    "small H M F": {0.04: 2, 0.06: 3},
    "small I L F": {0.002: 1, 0.015: 1, 0.02: 1, 0.03: 1, 0.052: 1},
}


def weight(flight: Flight, rules: Rules) -> float:
    """Return what a second of this flight's taxiing costs. With the objective `fuel`, that is in kg."""
    rate = fuel_kgps(flight, rules) if rules.objective == "fuel" else 1
    return flight.weight * rules.airline_weights.get(flight.airline, 1) * rate


def fuel_kgps(flight: Flight, rules: Rules) -> float:
    """Return the fuel flow with all engines at idle. An unknown type gets its wake class's median."""
    if known := aircraft_type(flight.type):
        return known.idle_fuel_kgps
    return _class_fuel_kgps(flight.wake_class, tuple(rules.wake_table(flight)))


@cache
def _class_fuel_kgps(wake_class: str, classes: tuple[str, ...]) -> float:
    table: dict[str, dict[str, float]] = {name: {} for name in classes}
    scheme = _SCHEMES.index(scheme_of(table))
    flows: list[float] = []
    for names, counts in _FLEET.items():
        if (class_named(names.split()[scheme], table) or usual_class(table)) == wake_class:
            flows += Counter(counts).elements()
    return statistics.median(flows or [known_types()[_USUAL_TYPE].idle_fuel_kgps])
