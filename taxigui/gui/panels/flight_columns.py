"""The flight table's columns: how each is shown, what it offers, and how an entry changes a flight."""

from dataclasses import replace
from typing import Any

from taxigui.errors import InputError, raise_if_any
from taxigui.formats.numbers import parse_number
from taxigui.formats.schedules.values import kind_named, runway_names, stand_names, wake_class_named
from taxigui.gui.state.inputs import Inputs
from taxigui.gui.text import typed_time
from taxigui.model import ARRIVAL, DEPARTURE, Flight
from taxigui.model.aircraft import aircraft_type
from taxigui.model.scenario import flight_problems
from taxigui.model.times import clock

COLUMNS = {  # key: heading, explanation
    "id": ("Flight", "Its callsign or number"),
    "kind": ("Kind", "Departure or arrival"),
    "time": ("Time", "A departure's earliest pushback; an arrival's estimated time at the runway exit"),
    "stand": ("Stand", "Leave it blank to have one assigned"),
    "runway": ("Rwy", "Leave it blank to have one assigned from the runways in use"),
    "wake_class": ("Class", "Its class in the wake tables"),
    "type": ("Type", "An ICAO type, such as B738, which sets the class and wingspan"),
    "weight": ("Weight", "How much its time counts in the cost"),
    "start": ("Start", "Planned pushback, or planned time at the runway exit"),
    "hold": ("Hold", "Planned start less the flight's time"),
    "taxi": ("Taxi", "Planned taxi time"),
}
PLAN_COLUMNS = ("start", "hold", "taxi")


def shown(flight: Flight, key: str) -> str:
    if key == "time":
        return clock(flight.time)
    if key == "weight":
        return f"{flight.weight:g}"
    return "" if key in PLAN_COLUMNS else str(getattr(flight, key))


def choices(flight: Flight, key: str, inputs: Inputs) -> list[str]:
    assert inputs.network is not None
    return {
        "kind": [DEPARTURE, ARRIVAL],
        "stand": ["", *(stand.id for stand in inputs.network.stands)],
        "runway": ["", *inputs.usable_ends(flight.is_departure)],
        "wake_class": list(inputs.rules.wake_table(flight)),
    }.get(key, [])


def edited(flight: Flight, key: str, text: str, inputs: Inputs) -> Flight:
    """Raises InputError if the entry does not fit the airport or the rules."""
    assert inputs.network is not None
    text = _spelt_as_known(flight, key, text, inputs)
    changes: dict[str, Any] = {key: text}
    if key == "id" and text != flight.id and any(other.id == text for other in inputs.flights):
        raise InputError(f"another flight is already called {text!r}")
    if key == "time":
        changes[key] = typed_time(text)
    elif key == "weight":
        number = parse_number(text, "," if "," in text else ".")
        changes[key] = text if number is None else number
    elif key == "kind" and text != flight.kind:
        changes["runway"] = ""  # the other kind uses other runways
    elif key == "type":
        changes["wingspan_m"] = None
        if known := aircraft_type(text):
            changes |= {"type": known.code, "wake_class": known.wake_class(inputs.rules.wake_table(flight))}
    changed = replace(flight, **changes)
    raise_if_any(problem for _, problem in flight_problems(changed, inputs.network, inputs.rules))
    return changed


def _spelt_as_known(flight: Flight, key: str, text: str, inputs: Inputs) -> str:
    assert inputs.network is not None
    if key == "kind":
        return kind_named(text) or text
    if key == "wake_class":
        return wake_class_named(text, inputs.rules.wake_table(flight), "large")
    if text and key in ("stand", "runway"):
        return (stand_names if key == "stand" else runway_names)(inputs.network).find(text)
    return text
