"""The flight table's columns: how each is shown and sorted, and what it offers."""

from taxigui.analysis.timings import DELAY_MEANING
from taxigui.formats.schedules.writing import via_text
from taxigui.gui.state.day import SimulatedDay
from taxigui.gui.state.inputs import CheckedPlan, Inputs
from taxigui.gui.widgets.text import natural_order
from taxigui.model import Flight
from taxigui.model.airframes import assumed_airframe
from taxigui.model.times import day_clock, minutes

COLUMNS = {  # key: heading, explanation
    "id": ("Flight", "Its callsign or number"),
    "kind": ("Kind", "Departure, arrival or tow"),
    "time": (
        "Scheduled",
        "A departure's earliest pushback; an arrival's touchdown, or in the classic profile its runway exit. "
        "+5 adds 5 minutes",
    ),
    "stand": ("Stand", "Leave it blank to have one assigned"),
    "runway": ("Rwy", "Leave it blank to have one assigned from the runways in use"),
    "start": ("Planned", "When the plan has it push back or land"),
    "delay": ("Delay", f"In minutes. {DELAY_MEANING}"),
    "taxi": ("Taxi", "Planned taxi-out or taxi-in, in minutes"),
    "hold": (
        "Hold",
        "Minutes that a departure is held at its stand, or an arrival lands later than scheduled",
    ),
    "wake_class": ("Class", "Its class in the wake tables"),
    "type": ("Type", "An ICAO type, such as B738, which sets the class and size. A grey one is assumed"),
    "weight": ("Weight", "How much its time counts in the cost"),
    "airline": ("Airline", "For its stands, its weight and the delay by airline"),
    "tail": ("Tail", "An arrival and the next departure of one tail are a turnaround"),
    "ctot": ("CTOT", "A departure's slot: it takes off from 5 minutes before this to 10 minutes after"),
    "to_stand": ("To stand", "Where a tow goes"),
    "earliest": ("Earliest", "Its own earliest start, in place of the rules' limit"),
    "latest": ("Latest", "Its own latest start, in place of the rules' limit"),
    "via": ("Via", "Taxiways or nodes that its route must take, in order"),
    "fix": ("Fix", "A departure's first waypoint. Take-offs to the same one need a longer gap"),
}
_SIMULATED = {
    "start": ("Simulated", "When it pushes back or lands in the simulated day"),
    "delay": ("Delay", "In minutes: all that it loses in the simulated day, from being ready"),
    "taxi": ("Taxi", "Simulated taxi-out or taxi-in, in minutes"),
    "hold": ("Hold", "From being ready to pushback, or from being due to touchdown, in minutes"),
}
KEYS = list(COLUMNS)
OPTIONAL_TIMES = ("ctot", "earliest", "latest")
PLAN_COLUMNS = ("start", "delay", "taxi", "hold")


def heading(key: str, outcome: CheckedPlan | None) -> tuple[str, str]:
    return (_SIMULATED if isinstance(outcome, SimulatedDay) else {}).get(key) or COLUMNS[key]


def shown(flight: Flight, key: str) -> str:
    if key == "time":
        return day_clock(flight.time)
    if key in OPTIONAL_TIMES:
        return "" if (time_s := getattr(flight, key)) is None else day_clock(time_s)
    if key == "via":
        return via_text(flight.via)
    if key == "weight":
        return f"{flight.weight:g}"
    return "" if key in PLAN_COLUMNS else str(getattr(flight, key))


def choices(flight: Flight, key: str, inputs: Inputs) -> list[str]:
    assert inputs.network is not None
    return {
        "kind": list(inputs.rules.kinds),
        "to_stand": [stand.id for stand in inputs.network.stands],
        "stand": ["", *(stand.id for stand in inputs.network.stands)],
        "runway": ["", *inputs.usable_ends(flight.is_departure)],
        "wake_class": list(inputs.rules.wake_table(flight)),
    }.get(key, [])


def worked_out(flight: Flight, outcome: CheckedPlan | None, key: str) -> str:
    planned = outcome.scenario.flight.get(flight.id) if outcome else None
    if key in ("stand", "runway"):
        return str(getattr(planned, key)) if planned else "" if flight.is_tow else "auto"
    if outcome is None or planned is None:
        return ""
    if key == "type" and (aircraft := assumed_airframe(planned, outcome.scenario.rules)):
        return aircraft.code
    if key not in PLAN_COLUMNS:
        return ""
    seconds = _planned_s(flight, outcome, key)
    return day_clock(seconds) if key == "start" else minutes(seconds)


def rank(flight: Flight, outcome: CheckedPlan | None, key: str) -> tuple[float, str]:
    if key in ("time", "weight"):
        return getattr(flight, key), ""
    if key in PLAN_COLUMNS:
        return _planned_s(flight, outcome, key) if outcome and flight.id in outcome.timings else 0, ""
    text = shown(flight, key) or worked_out(flight, outcome, key)
    return 0, natural_order(text.casefold())


def _planned_s(flight: Flight, outcome: CheckedPlan, key: str) -> float:
    timing = outcome.timings[flight.id]
    if key == "hold":
        return max(0.0, timing.start_s - outcome.ready_s(flight.id))
    return float(getattr(timing, f"{key}_s"))
