"""Turns a simulated day into a row for each flight, and sums up any set of rows."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean
from typing import Any, NamedTuple

from taxigui.analysis.fuel import ground_emissions
from taxigui.analysis.overnight import overnight_stays
from taxigui.checker import TOLERANCE_S
from taxigui.model import ARRIVAL, DEPARTURE, Rules, Scenario
from taxigui.model.emissions import EMISSION_NAMES, Emissions
from taxigui.operations.draws import Pilot
from taxigui.operations.simulator import Draw
from taxigui.operations.trips import Operated
from taxigui.studies.alternatives.worth import Prices

COUNTS = ("missed_window", "missed_slot", "go_arounds", "changed_stand", "changed_runway", "night_tows")
TITLES = {
    "taxi_out_s": "Taxi-out",
    "excess_out_s": "Excess taxi-out",
    "hold_s": "Hold at the stand",
    "takeoff_delay_s": "Take-off delay",
    "takeoff_s": "Take-off time, after scheduled off-block",
    "taxi_in_s": "Taxi-in",
    "excess_in_s": "Excess taxi-in",
    "air_delay_s": "Delay in the air",
    "stand_wait_s": "Wait for a stand",
    "arrival_delay_s": "In-block delay",
    "in_block_s": "In-block time, after scheduled landing",
    "delay_s": "Delay, departures and arrivals",
    "busiest_hour": "Movements in the busiest hour",
    **{key: f"{name}, kg" for key, name in EMISSION_NAMES.items()},
    "money_eur": "Cost of the time, €",
    "missed_window": "Flights held longer than the rules allow",
    "missed_slot": "Slots missed",
    "go_arounds": "Go-arounds",
    "changed_stand": "Stands changed",
    "changed_runway": "Runways changed",
    "night_tows": "Overnight aircraft towed to make room",
}
KINDS = {
    **dict.fromkeys(("taxi_out_s", "excess_out_s", "hold_s", "takeoff_delay_s", "takeoff_s"), "departures"),
    **dict.fromkeys(("taxi_in_s", "excess_in_s", "air_delay_s", "stand_wait_s"), "arrivals"),
    **dict.fromkeys(("arrival_delay_s", "in_block_s"), "arrivals"),
}
_HOUR_S = 3600


class FlightRow(NamedTuple):
    """Records one flight in one draw. `time_s` is its scheduled time; the other times are `Operated`'s."""

    flight: str
    kind: str
    airline: str
    stand: str
    runway: str
    time_s: float
    ready_s: float
    start_s: float
    end_s: float
    unimpeded_s: float
    stand_wait_s: float
    fuel_kg: float
    co2_kg: float
    nox_kg: float
    co_kg: float
    hc_kg: float
    sox_kg: float
    pm_kg: float
    missed_window: int
    missed_slot: int
    go_arounds: int
    changed_stand: int
    changed_runway: int
    night_tows: int = 0

    @property
    def taxi_s(self) -> float:
        return self.end_s - self.start_s

    @property
    def excess_s(self) -> float:
        return self.taxi_s - self.unimpeded_s

    @property
    def hold_s(self) -> float:
        """Return how long the flight was held after it was ready: at the stand, or in the air."""
        return self.start_s - self.ready_s

    @property
    def delay_s(self) -> float:
        return self.hold_s + self.excess_s


def flight_rows(draw: Draw, rules: Rules, pilots: Mapping[str, Pilot]) -> list[FlightRow]:
    """Make a row for each flight. `rules` are the user's own, and `pilots` those that flew the draw."""
    towed = {stay.flight for stay in overnight_stays(draw.scenario, draw.plan) if stay.is_towed}
    rows = (_row(draw.scenario, each, rules, pilots[each.flight.id]) for each in draw.flights)
    return [row._replace(night_tows=1) if row.flight in towed else row for row in rows]


def figures_of(rows: Sequence[FlightRow]) -> dict[str, float]:
    """Sum up some rows. Times are means for a flight, or 0 with none; masses, money and counts are totals.

    `takeoff_s` and `in_block_s` count from the schedule. Unlike a delay, they grow too when a control makes
    a flight ready later or sends it further.
    """
    out, back = ([row for row in rows if row.kind == kind] for kind in (DEPARTURE, ARRIVAL))
    return {
        "departures": len(out),
        "arrivals": len(back),
        "taxi_out_s": _mean(row.taxi_s for row in out),
        "excess_out_s": _mean(row.excess_s for row in out),
        "hold_s": _mean(row.hold_s for row in out),
        "takeoff_delay_s": _mean(row.delay_s for row in out),
        "takeoff_s": _mean(row.end_s - row.time_s for row in out),
        "taxi_in_s": _mean(row.taxi_s for row in back),
        "excess_in_s": _mean(row.excess_s for row in back),
        "air_delay_s": _mean(row.hold_s for row in back),
        "stand_wait_s": _mean(row.stand_wait_s for row in back),
        "arrival_delay_s": _mean(row.delay_s for row in back),
        "in_block_s": _mean(row.end_s - row.time_s for row in back),
        "delay_s": _mean(row.delay_s for row in (*out, *back)),
        "money_eur": Prices().of(
            held_s=sum(row.hold_s for row in out),
            moving_s=sum(row.taxi_s for row in rows) + sum(row.hold_s for row in back),
        ),
        "busiest_hour": _busiest_hour([*(row.end_s for row in out), *(row.start_s for row in back)]),
        **{key: sum(getattr(row, key) for row in rows) for key in (*EMISSION_NAMES, *COUNTS)},
    }


def _row(flown: Scenario, operated: Operated, rules: Rules, pilot: Pilot) -> FlightRow:
    flight, planned = operated.flight, operated.planned
    times = (planned.time, operated.ready_s, operated.start_s, operated.end_s, operated.unimpeded_s)
    cells: list[Any] = [flight.id, flight.kind, flight.airline, flight.stand, flight.runway]
    cells += (round(float(seconds), 3) for seconds in (*times, operated.stand_wait_s))
    masses = _emissions(operated, rules, pilot).summary()
    latest_s = rules.window(planned)[1] + (pilot.late_s if planned.latest is None else 0.0)
    counts = {
        "missed_window": operated.start_s > max(latest_s, planned.earliest or 0.0) + TOLERANCE_S,
        "missed_slot": operated.movement.end_s > flown.end_window(flight)[1] + TOLERANCE_S,
        "go_arounds": operated.go_arounds,
        "changed_stand": (flight.stand, flight.to_stand) != (planned.stand, planned.to_stand),
        "changed_runway": flight.runway != planned.runway,
    }
    named: dict[str, Any] = masses | {key: int(count) for key, count in counts.items()}
    return FlightRow(*cells, **named)


def _emissions(operated: Operated, rules: Rules, pilot: Pilot) -> Emissions:
    """Return a flight's emissions from ready to its take-off roll or stand. Airborne delay counts as idle."""
    flight = operated.flight
    if flight.is_arrival:
        return ground_emissions(flight, rules, engines_s=operated.end_s - operated.ready_s)
    pushback_s = operated.engines_on_s - operated.movement.start_s
    after_s = operated.movement.end_s - operated.engines_on_s
    starting_s = min(after_s, pilot.engine_start * rules.realistic.engine_start_s) if pushback_s else 0.0
    return ground_emissions(
        flight,
        rules,
        engines_s=after_s - starting_s,
        held_s=operated.movement.start_s - operated.ready_s,
        pushback_s=pushback_s,
        engine_start_s=starting_s,
    )


def _mean(values: Iterable[float]) -> float:
    return fmean(list(values) or [0.0])


def _busiest_hour(times: list[float]) -> int:
    times = sorted(times)
    return max((bisect_left(times, time + _HOUR_S) - n for n, time in enumerate(times)), default=0)
