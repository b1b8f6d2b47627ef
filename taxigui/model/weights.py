"""What a second of a flight's time costs."""

import statistics
from functools import cache

from taxigui.model.aircraft import aircraft_type, known_types
from taxigui.model.flights import Flight
from taxigui.model.rules import Rules

CO2_PER_FUEL = 3.16
_USUAL_TYPE = "B738"


def weight(flight: Flight, rules: Rules) -> float:
    """With the objective `fuel`, the cost is in kilograms."""
    rate = fuel_kgps(flight, rules) if rules.objective == "fuel" else 1
    return flight.weight * rules.airline_weights.get(flight.airline, 1) * rate


def fuel_kgps(flight: Flight, rules: Rules) -> float:
    """All engines at idle. A flight of no known type gets the median of the types in its wake class."""
    if known := aircraft_type(flight.type):
        return known.idle_fuel_kgps
    return _class_fuel_kgps(flight.wake_class, tuple(rules.wake_table(flight)))


@cache
def _class_fuel_kgps(wake_class: str, classes: tuple[str, ...]) -> float:
    table: dict[str, dict[str, float]] = {name: {} for name in classes}
    flows = [
        known.idle_fuel_kgps for known in known_types().values() if known.wake_class(table) == wake_class
    ]
    return statistics.median(flows or [known_types()[_USUAL_TYPE].idle_fuel_kgps])
