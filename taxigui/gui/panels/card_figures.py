"""The figures on a flight's card, as rich text."""

from collections.abc import Iterator, Mapping
from html import escape
from itertools import zip_longest
from urllib.parse import quote

from taxigui.analysis.flight_times import FlightTimes
from taxigui.analysis.places import in_plain_words
from taxigui.analysis.timings import Timing, hold_name
from taxigui.gui.state.inputs import CheckedPlan
from taxigui.gui.widgets.units import DisplayUnit
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Rules
from taxigui.model.airframes import assumed_airframe
from taxigui.model.rules import SLOT_S
from taxigui.model.times import day_clock, duration

_PHASE_NAMES = {"engine_start": "engine start", "apu": "APU"}


def link(text: str, time_s: float, flight: str = "") -> str:
    return f"<a href='{time_s}/{quote(flight, safe='')}'>{escape(text)}</a>"


def times_table(times: FlightTimes, timing: Timing, muted: str) -> str:
    moments = {
        "Scheduled": times.flight.time,
        "Off-block": times.tsat_s,
        "Take-off roll": times.ttot_s,
        "Lift-off": times.lift_off_s,
        "Touchdown": times.touchdown_s,
        "Runway exit": times.runway_exit_s,
        "In-block": times.in_block_s,
    }
    spans = {
        hold_name(times.flight, times.hold_s): abs(times.hold_s),
        taxi_name(times.flight): times.taxi_s,
        "Unimpeded": timing.unimpeded_s,
        "Delay": timing.delay_s,
    }
    return figures_table(moments, spans, muted)


def taxi_name(flight: Flight) -> str:
    return {DEPARTURE: "Taxi-out", ARRIVAL: "Taxi-in"}.get(flight.kind, "Towed")


def figures_table(moments: Mapping[str, float | None], spans: Mapping[str, float], muted: str) -> str:
    left = [
        f"<td style='color: {muted}'>{name}</td><td>{link(day_clock(time), time)}</td>"
        for name, time in moments.items()
        if time is not None
    ]
    right = [
        f"<td style='color: {muted}; padding-left: 8px'>{name}</td><td align='right'>{duration(seconds)}</td>"
        for name, seconds in spans.items()
    ]
    rows = (f"<tr>{a}{b}</tr>" for a, b in zip_longest(left, right, fillvalue="<td></td><td></td>"))
    return f"<table width='100%' cellspacing='0' cellpadding='1'>{''.join(rows)}</table>"


def slot_and_fuel(times: FlightTimes) -> str:
    burn = times.burn
    phases = ", ".join(
        f"{_PHASE_NAMES.get(name, name)} {kg:,.0f}"
        for name, kg in burn.by_phase_kg.items()
        if kg and name != "takeoff"
    )
    taxiing, roll_kg = burn.taxiing, burn.takeoff_roll.fuel_kg
    fuel = f"Fuel {taxiing.fuel_kg:,.0f} kg{f' ({phases})' if phases else ''}, CO₂ {taxiing.co2_kg:,.0f} kg."
    fuel += f" {taxiing.pollutants_text()}." if taxiing.fuel_kg else ""
    fuel += f" The take-off roll burns {roll_kg:,.0f} kg more." if roll_kg else ""
    return "<br>".join(filter(None, (slot_of(times.flight), fuel)))


def slot_of(flight: Flight) -> str:
    if not flight.is_departure or (ctot := flight.ctot) is None:
        return ""
    opens, closes = (day_clock(ctot + offset) for offset in SLOT_S)
    return f"<b>Slot</b> {opens}–{closes}, CTOT {day_clock(ctot)}."


def unsafe_parts(outcome: CheckedPlan, name: str, noun: str, colour: str) -> Iterator[str]:
    """A warning if the check failed, and the flight's own violations."""
    if outcome.violations:
        yield f"<b style='color: {colour}'>This {noun} is unsafe.</b>"
    for violation in outcome.violations:
        if name in violation.flights:
            yield escape(in_plain_words(outcome.scenario.network, violation))


def assumed_type(flight: Flight, rules: Rules, unit: DisplayUnit) -> str:
    """Say which type the plan rests on, or nothing if the schedule gives it."""
    if not (aircraft := assumed_airframe(flight, rules)):
        return ""
    return f"Type assumed: {aircraft.code}, with a span of {unit.written(aircraft.wingspan_m)}."
