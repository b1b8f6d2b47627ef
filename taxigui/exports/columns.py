"""The columns of the tables that have a row for each flight."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Literal, NamedTuple

from taxigui.analysis.flight_times import FlightTimes, flight_times
from taxigui.analysis.timings import Timing, timings
from taxigui.model import Plan, Scenario
from taxigui.model.airframes import assumed_airframe
from taxigui.model.emissions import EMISSION_NAMES, POLLUTANTS
from taxigui.model.times import DAY_S, clock

TABLE_VERSION = 1
Cell = str | float | datetime.date | None


@dataclass(frozen=True, kw_only=True)
class ExportRow(FlightTimes):
    """`date` is the flight's scheduled day, where the schedule has dates."""

    timing: Timing
    date: datetime.date | None
    assumed_type: str

    def of_day(self, time_s: float | None) -> float | None:
        """Counted from the start of its `date`, or else of the first day."""
        return time_s - self.flight.time // DAY_S * DAY_S if self.date and time_s is not None else time_s


class Column(NamedTuple):
    """A `clock` passes 24 hours on later days, and a `time` says its day."""

    name: str
    kind: Literal["text", "date", "clock", "time", "number", "minutes", "mass"]
    value: Callable[[ExportRow], Cell]


def rows_of(scenario: Scenario, plan: Plan) -> list[ExportRow]:
    rows, by_flight, rules, first = [], timings(scenario, plan), scenario.rules, scenario.first_day
    for name, times in flight_times(scenario, plan).items():
        flight = times.flight
        date = first and first + datetime.timedelta(flight.time // DAY_S)
        assumed = aircraft.code if (aircraft := assumed_airframe(flight, rules)) else ""
        rows.append(ExportRow(**vars(times), timing=by_flight[name], date=date, assumed_type=assumed))
    return rows


def _fuel_kg(phase: str, row: ExportRow) -> float | None:
    return row.burn.by_phase_kg.get(phase)


# Programs read these by position too, so later columns go at the end of the table.
FIRST_COLUMNS = (
    Column("flight", "text", lambda t: t.flight.id),
    Column("kind", "text", lambda t: t.flight.kind),
    Column("airline", "text", lambda t: t.flight.airline),
    Column("type", "text", lambda t: t.flight.type),
    Column("class", "text", lambda t: t.flight.wake_class),
    Column("stand", "text", lambda t: t.flight.stand),
    Column("runway", "text", lambda t: t.flight.runway),
    Column("tobt", "clock", lambda t: t.tobt_s),
    Column("tsat", "clock", lambda t: t.tsat_s),
    Column("ttot", "clock", lambda t: t.ttot_s),
    Column("runway_exit", "clock", lambda t: t.runway_exit_s),
    Column("in_block", "clock", lambda t: t.in_block_s),
    Column("taxi_s", "number", lambda t: t.taxi_s),
    Column("hold_s", "number", lambda t: t.hold_s),
    Column("wait_s", "number", lambda t: t.wait_s),
    Column("late_s", "number", lambda t: t.late_s),
    Column("distance_m", "number", lambda t: t.distance_m),
    Column("route", "text", lambda t: ", ".join(t.route)),
    Column(
        "crossings", "text", lambda t: ", ".join(f"{c.runway} at {clock(c.start_s)}" for c in t.crossings)
    ),
    Column("ctot", "clock", lambda t: t.flight.ctot),
    Column("fuel_kg", "number", lambda t: t.burn.fuel_kg),
    Column("co2_kg", "number", lambda t: t.burn.co2_kg),
    Column("version", "number", lambda _: TABLE_VERSION),
)
LATER_COLUMNS = (
    Column("date", "date", lambda t: t.date),
    Column("tail", "text", lambda t: t.flight.tail),
    Column("assumed_type", "text", lambda t: t.assumed_type),
    Column("scheduled", "time", lambda t: t.of_day(t.flight.time)),
    Column("planned", "time", lambda t: t.of_day(t.timing.start_s)),
    Column("landing", "time", lambda t: t.of_day(t.touchdown_s)),
    Column("lift_off", "time", lambda t: t.of_day(t.lift_off_s)),
    Column("taxi_min", "minutes", lambda t: t.taxi_s / 60),
    Column("unimpeded_min", "minutes", lambda t: t.timing.unimpeded_s / 60),
    Column("delay_min", "minutes", lambda t: t.timing.delay_s / 60),
    *(
        Column(f"{phase}_fuel_kg", "number", partial(_fuel_kg, phase))
        for phase in ("engine_start", "taxi", "takeoff", "landing")
    ),
)
# After `to_stand`, which a table has only if there are tows.
EMISSION_COLUMNS = (
    Column("apu_fuel_kg", "number", partial(_fuel_kg, "apu")),
    *(Column(f"taxiing_{key}", "mass", attrgetter(f"burn.taxiing.{key}")) for key in EMISSION_NAMES),
    *(
        Column(f"takeoff_{key}", "mass", attrgetter(f"burn.takeoff_roll.{key}"))
        for key in ("co2_kg", *POLLUTANTS)
    ),
)
_FOR_PEOPLE = (
    *("date", "flight", "kind", "airline", "type", "assumed_type", "tail", "stand", "runway", "scheduled"),
    *("planned", "landing", "lift_off", "in_block", "taxi_min", "unimpeded_min", "delay_min", "route"),
)


def schedule_columns() -> list[Column]:
    """All the columns, with those that a person wants first, and every time with its day."""

    def dated(column: Column) -> Column:
        def value(row: ExportRow) -> Cell:
            time_s = column.value(row)
            return row.of_day(time_s) if isinstance(time_s, float | int) else None

        return Column(column.name, "time", value) if column.kind == "clock" else column

    columns = {column.name: dated(column) for column in (*FIRST_COLUMNS, *LATER_COLUMNS)}
    return [columns[name] for name in dict.fromkeys((*_FOR_PEOPLE, *columns))]
