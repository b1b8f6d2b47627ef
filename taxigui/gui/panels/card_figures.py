"""The figures on a flight's card, as rich text."""

from html import escape
from itertools import zip_longest
from urllib.parse import quote

from taxigui.analysis.flight_times import FlightTimes
from taxigui.analysis.timings import Timing
from taxigui.gui.widgets.text import duration
from taxigui.gui.widgets.units import Unit
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Rules
from taxigui.model.aircraft import aircraft_type
from taxigui.model.airframes import airframe
from taxigui.model.rules import SLOT_S
from taxigui.model.times import day_clock

_PHASE_NAMES = {"engine_start": "engine start", "apu": "APU"}


def link(text: str, time_s: float, flight: str = "") -> str:
    return f"<a href='{time_s}/{quote(flight, safe='')}'>{escape(text)}</a>"


def times_table(times: FlightTimes, timing: Timing, muted: str) -> str:
    kind = times.flight.kind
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
        "Shifted" if kind == ARRIVAL else "Held": times.hold_s,
        {DEPARTURE: "Taxi-out", ARRIVAL: "Taxi-in"}.get(kind, "Towed"): times.taxi_s,
        "Unimpeded": timing.unimpeded_s,
        "Delay": timing.delay_s,
    }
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
    ctot, burn = times.flight.ctot, times.burn
    phases = ", ".join(
        f"{_PHASE_NAMES.get(name, name)} {kg:,.0f}"
        for name, kg in burn.by_phase_kg.items()
        if kg and name != "takeoff"
    )
    taxiing, roll_kg = burn.taxiing, burn.takeoff_roll.fuel_kg
    fuel = f"Fuel {taxiing.fuel_kg:,.0f} kg{f' ({phases})' if phases else ''}, CO₂ {taxiing.co2_kg:,.0f} kg."
    fuel += f" {taxiing.pollutants_text()}." if taxiing.fuel_kg else ""
    fuel += f" The take-off roll burns {roll_kg:,.0f} kg more." if roll_kg else ""
    if not times.flight.is_departure or ctot is None:
        return fuel
    opens, closes = (day_clock(ctot + offset) for offset in SLOT_S)
    return f"<b>Slot</b> {opens}–{closes}, CTOT {day_clock(ctot)}.<br>{fuel}"


def assumed_type(flight: Flight, rules: Rules, unit: Unit) -> str:
    """Blank unless the plan rests on a type that the schedule does not give."""
    if not rules.is_realistic or aircraft_type(flight.type):
        return ""
    aircraft = airframe(flight, rules)
    return f"Type assumed: {aircraft.code}, with a span of {unit.written(aircraft.wingspan_m)}."
