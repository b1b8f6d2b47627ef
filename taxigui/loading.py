"""From the user's files to a scenario, and back to native files."""

import datetime
import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from taxigui.assignment import assign
from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.airports import Airport, read_airport
from taxigui.formats.airports.network_json import write_network
from taxigui.formats.flight_sources import HAS_NO_DATES, read_flights
from taxigui.formats.rules_toml import read_rules, with_wake, write_rules
from taxigui.formats.scenario_file import ScenarioFile, is_scenario_file, read_scenario_file
from taxigui.formats.schedules import Schedule, ScheduleOptions, write_flights
from taxigui.formats.schedules.reading import cut
from taxigui.formats.schedules.stamps import parse_time
from taxigui.messages import naming
from taxigui.model import Flight, Plan, Rules, Scenario
from taxigui.model.aircraft import reclassified


def load(
    network: PathLike,
    flights: PathLike | Sequence[PathLike] | None = None,
    rules: PathLike | Rules | None = None,
    *,
    profile: str | None = None,
    wake: str | None = None,
    depart: Sequence[str] = (),
    arrive: Sequence[str] = (),
    stands: Sequence[str] = (),
    runway_nodes: Sequence[str] = (),
    airport: str | None = None,
    date: str | datetime.date | None = None,
    start: float | str | None = None,
    until: float | str | None = None,
    time_format: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    kind: str | None = None,
    midnight: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    keep: str | Sequence[str] = (),
    plan: Plan | None = None,
) -> Scenario:
    """Read an airport and a schedule, each in any format, and assign blank stands and runways.

    `network` may be a scenario file, which supplies whatever else is not given.
    `flights` may be several files, such as arrivals and departures.
    Each keyword does what the command-line option of its name does; `start` is `--from`. `start` and `until`
    are seconds or `HH:MM`. The scenario's `notices` tell what was assumed or left out.
    With a `plan` to check, blank stands and runways are those of the plan.
    Raises `InputError` on bad or ambiguous input.
    """
    options = ScheduleOptions(
        airport=airport,
        date=date,
        start=_seconds("--from", start),
        until=_seconds("--until", until),
        time_format=time_format,
        date_order=date_order,
        decimal=decimal,
        kind=kind,
        midnight=midnight,
        sheet=sheet,
        encoding=encoding,
        columns=columns or {},
        keep=tuple(keep.split(",") if isinstance(keep, str) else keep),
    )
    paths = [flights] if isinstance(flights, str | os.PathLike) else list(flights or ())
    stored = read_scenario_file(network) if is_scenario_file(network) else None
    if not isinstance(rules, Rules):
        rules = read_rules(rules) if rules is not None else stored.rules if stored else Rules()
    if profile:
        rules = replace(rules, profile=profile)
    if wake:
        rules = with_wake(rules, wake)
    if stored:
        stored = replace(stored, depart=tuple(depart) or stored.depart, arrive=tuple(arrive) or stored.arrive)
        return _load_stored(network, replace(stored, plan=plan), paths, rules, options)
    if not paths:
        raise InputError(f"{network}: is not a scenario file, so name a schedule too")
    place = read_airport(network, code=airport, stands=stands, runway_nodes=runway_nodes)
    if any(Path(network).resolve() != Path(path).resolve() for path in paths):
        place = replace(place, flights=())
    schedule = read_flights(paths, place, rules, options)
    given = [_as_planned(flight, plan) for flight in schedule.flights] if plan else schedule.flights
    scenario = assign(place.network, given, rules, depart=depart, arrive=arrive)
    notices = (*place.notices, *schedule.notices, *scenario.notices)
    return replace(scenario, notices=notices, first_day=schedule.calendar.first_day)


def scenario_of(content: ScenarioFile) -> Scenario:
    """The flights of the file's span, their blanks filled from its plan or else assigned."""
    start, until = content.start_s or 0, math.inf if content.until_s is None else content.until_s
    flights = [flight for flight in content.flights if start <= flight.time < until]
    if content.plan:
        flights = [_as_planned(flight, content.plan) for flight in flights]
    return assign(content.network, flights, content.rules, depart=content.depart, arrive=content.arrive)


def rules_with(network: PathLike) -> Rules:
    """The rules that apply when no rules file is named: a scenario file's own, or else the defaults."""
    return read_scenario_file(network).rules if is_scenario_file(network) else Rules()


def _load_stored(
    path: PathLike, stored: ScenarioFile, flights: Sequence[PathLike], rules: Rules, options: ScheduleOptions
) -> Scenario:
    if not flights and options.start is None and options.until is None:
        options = replace(options, start=stored.start_s, until=stored.until_s)
    schedule = read_flights(flights, Airport(stored.network), rules, options) if flights else None
    with naming(", ".join(map(str, flights or [path]))):
        if schedule is None:
            if options.days():
                raise InputError(HAS_NO_DATES)
            own = tuple(reclassified(flight, stored.rules, rules) for flight in stored.flights)
            schedule = cut(Schedule(own), options)
        scenario = scenario_of(
            replace(stored, flights=schedule.flights, rules=rules, start_s=None, until_s=None)
        )
    return replace(scenario, notices=(*schedule.notices, *scenario.notices))


def save_inputs(scenario: Scenario, directory: PathLike) -> None:
    """Write network.json, flights.csv and rules.toml, which read back as the same scenario."""
    network, flights, rules = saved_paths(directory)
    write_network(scenario.network, network)
    write_flights(scenario.flights, flights)
    write_rules(scenario.rules, rules)


def saved_paths(directory: PathLike) -> list[Path]:
    return [Path(directory, name) for name in ("network.json", "flights.csv", "rules.toml")]


def _as_planned(flight: Flight, plan: Plan) -> Flight:
    if (movement := plan.movement.get(flight.id)) is None:
        return flight
    return replace(flight, stand=flight.stand or movement.stand, runway=flight.runway or movement.runway)


def _seconds(flag: str, time: float | str | None) -> float | None:
    if not isinstance(time, str):
        return time
    with naming(flag):
        return parse_time(time)
