"""From the user's files to a scenario, and back to native files."""

import datetime
import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from taxigui.assignment import assign
from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.airports import Airport, read_airport
from taxigui.formats.airports.network_json import write_network
from taxigui.formats.events_csv import read_events, write_events
from taxigui.formats.flight_sources import HAS_NO_DATES, options_for_each, read_flights
from taxigui.formats.procedures_csv import read_procedures
from taxigui.formats.rules_toml import read_rules, with_wake, write_rules
from taxigui.formats.scenario_file import ScenarioFile, is_scenario_file, read_scenario_file
from taxigui.formats.schedules import Schedule, ScheduleOptions, write_flights
from taxigui.formats.schedules.reading import cut
from taxigui.formats.tables.sharing import has_sheet_named
from taxigui.formats.tables.stamps import parse_time
from taxigui.formats.wind_events import events_by_wind
from taxigui.messages import naming
from taxigui.model import Event, Network, Plan, Procedure, Rules, Scenario
from taxigui.model.aircraft import reclassified
from taxigui.model.procedures.book import procedure_book
from taxigui.model.scenario import annotated
from taxigui.processes import collection_paused


@collection_paused()
def load(
    network: PathLike,
    flights: PathLike | Sequence[PathLike] | None = None,
    rules: PathLike | Rules | None = None,
    *,
    events: PathLike | Iterable[Event] | None = None,
    procedures: PathLike | Iterable[Procedure] | None = None,
    flow: str | None = None,
    wind: PathLike | None = None,
    tow_long_stays: bool = False,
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
    layers: Mapping[str, str] | None = None,
    drawing_unit: str | None = None,
    crs: str | None = None,
    keep: str | Sequence[str] = (),
    plan: Plan | None = None,
    choose: bool = False,
) -> Scenario:
    """Read an airport and a schedule, each in any format, and assign blank stands and runways.

    `network` may be a scenario file, which supplies whatever else is not given.
    `flights` may be several files, such as arrivals and departures. `events` is a file or `Event`s, and
    `procedures` a file or `Procedure`s, which replace any that the airport has.
    Each keyword does what the command-line option of its name does; `start` is `--from`. `start` and `until`
    are seconds or `HH:MM`. The scenario's `notices` tell what was assumed or left out.
    With a `plan` to check, blank stands and runways are those of the plan.
    With `choose`, a realistic solve may change them, and its plan is for `scenario.as_planned(plan)`.
    Raises `InputError` on bad or ambiguous input.
    """
    options = ScheduleOptions(
        airport=airport,
        date=date,
        start=seconds_of("--from", start),
        until=seconds_of("--until", until),
        time_format=time_format,
        date_order=date_order,
        decimal=decimal,
        kind=kind,
        midnight=midnight,
        sheet=sheet,
        encoding=encoding,
        columns=columns or {},
        layers=layers or {},
        drawing_unit=drawing_unit,
        crs=crs,
        keep=tuple(keep.split(",") if isinstance(keep, str) else keep),
    )
    paths = [flights] if isinstance(flights, str | os.PathLike) else list(flights or ())
    events_file = events if isinstance(events, str | os.PathLike) else None
    options, for_procedures = options_for_table("procedures", options, procedures, paths)
    options, for_wind = options_for_table("wind", options, wind, paths)
    for_airport, options, for_events = options_for_each(options, network, paths, events_file)
    by_wind = partial(_by_wind, wind, for_wind)
    stored = read_scenario_file(network) if is_scenario_file(network) else None
    if not isinstance(rules, Rules):
        rules = read_rules(rules) if rules is not None else stored.rules if stored else Rules()
    if profile:
        rules = replace(rules, profile=profile)
    if wake:
        rules = with_wake(rules, wake)
    if stored:
        mapped, about_procedures = with_procedures(stored.network, procedures, for_procedures)
        depart, arrive = ends_of_flow(mapped, flow, depart, arrive)
        stored = replace(stored, depart=tuple(depart) or stored.depart, arrive=tuple(arrive) or stored.arrive)
        stored = replace(stored, network=mapped, plan=plan)
        scenario = _load_stored(
            network, stored, paths, rules, options, for_events, events, tow_long_stays, choose, by_wind
        )
        return annotated(scenario, notices=(*about_procedures, *scenario.notices))
    if not paths:
        raise InputError(f"{network}: is not a scenario file, so name a schedule too")
    place = read_airport(network, code=airport, stands=stands, runway_nodes=runway_nodes, options=for_airport)
    mapped, about_procedures = with_procedures(place.network, procedures, for_procedures)
    place = replace(place, network=mapped, notices=(*place.notices, *about_procedures))
    depart, arrive = ends_of_flow(mapped, flow, depart, arrive)
    if any(Path(network).resolve() != Path(path).resolve() for path in paths):
        place = replace(place, flights=())
    schedule = read_flights(paths, place, rules, options)
    changes, about_events = _events(events or (), for_events, schedule)
    content = ScenarioFile(place.network, schedule.flights, rules, plan=plan, events=changes)
    content, about_wind = by_wind(
        replace(content, depart=tuple(depart), arrive=tuple(arrive)), schedule.calendar.first_day
    )
    with _by_row(schedule):
        scenario = _assigned(content, depart, arrive, tow_long_stays, choose)
    notices = (*place.notices, *schedule.notices, *about_events, *about_wind, *scenario.notices)
    scenario = replace(scenario, has_actual_times=schedule.calendar.has_actual_times)
    return annotated(scenario, notices=notices, rows=schedule.rows, first_day=schedule.calendar.first_day)


def options_for_table(
    name: str, options: ScheduleOptions, path: object, flights: Sequence[PathLike] = ()
) -> tuple[ScheduleOptions, ScheduleOptions]:
    """For the other files, and for this one: the columns that begin with its `name`, and its own sheet."""
    if not isinstance(path, str | os.PathLike):
        return options, ScheduleOptions()
    own = {key: heading for key, heading in options.columns.items() if key.startswith(f"{name}.")}
    others = {key: heading for key, heading in options.columns.items() if key not in own}
    has_sheet = has_sheet_named([path], options.sheet) and not has_sheet_named(flights, options.sheet)
    sheets = (None, options.sheet) if has_sheet else (options.sheet, None)
    return replace(options, columns=others, sheet=sheets[0]), replace(options, columns=own, sheet=sheets[1])


def with_procedures(
    network: Network,
    procedures: PathLike | Iterable[Procedure] | None,
    options: ScheduleOptions | None = None,
) -> tuple[Network, tuple[str, ...]]:
    """The airport with these procedures in place of its own, and notices. Each row must fit the map."""
    if procedures is None:
        return network, ()
    rows, notices = (
        read_procedures(procedures, options)
        if isinstance(procedures, str | os.PathLike)
        else (tuple(procedures), ())
    )
    procedure_book(network := replace(network, procedures=rows))
    return network, notices


def ends_of_flow(
    network: Network, flow: str | None, depart: Sequence[str], arrive: Sequence[str]
) -> tuple[Sequence[str], Sequence[str]]:
    """The ends for take-offs and for landings: those that are given, or else the named flow's."""
    if not flow:
        return depart, arrive
    with naming("--flow"):
        named = procedure_book(network).flow_named(flow)
    return depart or named.depart, arrive or named.arrive


def scenario_of(content: ScenarioFile) -> Scenario:
    """The flights of the file's span, their blanks filled from its plan or else assigned."""
    start, until = content.start_s or 0, math.inf if content.until_s is None else content.until_s
    flights = tuple(flight for flight in content.flights if start <= flight.time < until)
    return _assigned(replace(content, flights=flights), content.depart, content.arrive, False, False)


def rules_with(network: PathLike) -> Rules:
    """The rules that apply when no rules file is named: a scenario file's own, or else the defaults."""
    return read_scenario_file(network).rules if is_scenario_file(network) else Rules()


def _load_stored(
    path: PathLike,
    stored: ScenarioFile,
    flights: Sequence[PathLike],
    rules: Rules,
    options: ScheduleOptions,
    for_events: ScheduleOptions,
    events: PathLike | Iterable[Event] | None,
    tow_long_stays: bool,
    choose: bool,
    by_wind: Callable[[ScenarioFile, datetime.date | None], tuple[ScenarioFile, tuple[str, ...]]],
) -> Scenario:
    if not flights and options.start is None and options.until is None:
        options = replace(options, start=stored.start_s, until=stored.until_s)
    schedule = read_flights(flights, Airport(stored.network), rules, options) if flights else None
    source = ", ".join(map(str, flights or [path]))
    with naming(source):
        if schedule is None:
            if options.days():
                raise InputError(HAS_NO_DATES)
            own = tuple(reclassified(flight, stored.rules, rules) for flight in stored.flights)
            schedule = cut(Schedule(own), options)
    own_events = (replace(event, source=f"{path}: events[{n}]") for n, event in enumerate(stored.events))
    changes, about_events = _events(own_events if events is None else events, for_events, schedule)
    content = replace(stored, flights=schedule.flights, rules=rules, events=changes)
    first_day = schedule.calendar.first_day or stored.context.date
    content, about_wind = by_wind(content, first_day)
    with _by_row(
        schedule, source, [*(e.source for e in changes), *(p.read_from for p in stored.network.procedures)]
    ):
        scenario = _assigned(content, stored.depart, stored.arrive, tow_long_stays, choose)
    notices = (*schedule.notices, *about_events, *about_wind, *scenario.notices)
    scenario = replace(scenario, has_actual_times=schedule.calendar.has_actual_times)
    return annotated(scenario, notices=notices, first_day=first_day, rows=schedule.rows)


def _assigned(
    content: ScenarioFile, depart: Sequence[str], arrive: Sequence[str], tow_long_stays: bool, choose: bool
) -> Scenario:
    return assign(
        content.network,
        content.flights,
        content.rules,
        depart=depart,
        arrive=arrive,
        events=content.events,
        plan=content.plan,
        tow_long_stays=tow_long_stays,
        choose=choose,
    )


def _by_wind(
    wind: PathLike | None, options: ScheduleOptions, content: ScenarioFile, first_day: datetime.date | None
) -> tuple[ScenarioFile, tuple[str, ...]]:
    if wind is None:
        return content, ()
    events, notices = events_by_wind(wind, content, first_day, options)
    return replace(content, events=events), notices


def _events(
    events: PathLike | Iterable[Event], options: ScheduleOptions, schedule: Schedule
) -> tuple[tuple[Event, ...], tuple[str, ...]]:
    if isinstance(events, str | os.PathLike):
        return read_events(events, options, schedule.calendar)
    return tuple(events), ()


@contextmanager
def _by_row(schedule: Schedule, source: str = "", placed: Sequence[str] = ()) -> Iterator[None]:
    """Gives a flight's route problem its row, and `source` to the others that begin with none of `placed`."""

    def located(problem: str) -> str:
        said = re.match(r"flight (.+?): no route", problem)
        if said and said[1] in schedule.rows:
            return f"{schedule.rows[said[1]]}: {problem}"
        has_place = not source or problem.startswith((f"{source}:", *filter(None, placed)))
        return problem if has_place else f"{source}: {problem}"

    try:
        yield
    except InputError as error:
        error.args = error.problems = tuple(map(located, error.problems))
        raise


def save_inputs(scenario: Scenario, directory: PathLike) -> None:
    """Write network.json, flights.csv, rules.toml and any events.csv, which read back as the scenario."""
    network, flights, rules, *events = saved_paths(directory, scenario)
    for path in events:
        write_events(scenario.events, path)
    write_network(scenario.network, network)
    write_flights(scenario.flights, flights)
    write_rules(scenario.rules, rules)


def saved_paths(directory: PathLike, scenario: Scenario | None = None) -> list[Path]:
    events = ["events.csv"] if scenario and scenario.events else []
    return [Path(directory, name) for name in ("network.json", "flights.csv", "rules.toml", *events)]


def seconds_of(flag: str, time: float | str | None) -> float | None:
    if not isinstance(time, str):
        return time
    with naming(flag):
        return parse_time(time)
