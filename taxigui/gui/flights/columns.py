"""The flight table's columns: how each is shown and sorted, and what it offers."""

from taxigui.gui.state.inputs import Inputs
from taxigui.gui.widgets.text import duration, natural_order
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Movement
from taxigui.model.times import clock

COLUMNS = {  # key: heading, explanation
    "id": ("Flight", "Its callsign or number"),
    "kind": ("Kind", "Departure or arrival"),
    "time": (
        "Time",
        "A departure's earliest pushback; an arrival's estimated time at the runway exit. +5 adds 5 minutes",
    ),
    "stand": ("Stand", "Leave it blank to have one assigned"),
    "runway": ("Rwy", "Leave it blank to have one assigned from the runways in use"),
    "wake_class": ("Class", "Its class in the wake tables"),
    "type": ("Type", "An ICAO type, such as B738, which sets the class and wingspan"),
    "weight": ("Weight", "How much its time counts in the cost"),
    "start": ("Start", "Planned pushback, or planned time at the runway exit"),
    "hold": ("Hold", "Planned start less the flight's time"),
    "taxi": ("Taxi", "Planned taxi time"),
    "airline": ("Airline", "For its stands, its weight and the delay by airline"),
    "tail": ("Tail", "An arrival and the next departure of one tail are a turnaround"),
    "ctot": ("CTOT", "A departure's slot: it takes off from 5 minutes before this to 10 minutes after"),
}
KEYS = list(COLUMNS)
PLAN_COLUMNS = ("start", "hold", "taxi")


def shown(flight: Flight, key: str) -> str:
    if key == "time":
        return clock(flight.time)
    if key == "ctot":
        return "" if flight.ctot is None else clock(flight.ctot)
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


def worked_out(flight: Flight, movement: Movement | None, key: str) -> str:
    if key in ("stand", "runway"):
        return str(getattr(movement, key)) if movement else "auto"
    if movement is None or key not in PLAN_COLUMNS:
        return ""
    seconds = _planned_s(flight, movement, key)
    return clock(seconds) if key == "start" else duration(seconds)


def rank(flight: Flight, movement: Movement | None, key: str) -> tuple[float, str]:
    if key in ("time", "weight"):
        return getattr(flight, key), ""
    if key in PLAN_COLUMNS:
        return _planned_s(flight, movement, key) if movement else 0, ""
    text = shown(flight, key) or worked_out(flight, movement, key)
    return 0, natural_order(text.casefold())


def _planned_s(flight: Flight, movement: Movement, key: str) -> float:
    return {"start": movement.start_s, "hold": movement.start_s - flight.time, "taxi": movement.taxi_s}[key]
