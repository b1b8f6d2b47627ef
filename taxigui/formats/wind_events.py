"""From a file of wind reports to the day's changes of flow and weather."""

import datetime
from collections.abc import Sequence
from itertools import pairwise

from taxigui.errors import InputError
from taxigui.files import PathLike
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.formats.schedules import ScheduleOptions
from taxigui.formats.wind import read_wind
from taxigui.messages import listed
from taxigui.model import ARRIVAL, DEPARTURE, Event
from taxigui.model.gazetteer import Gazetteer
from taxigui.model.procedures.book import procedure_book
from taxigui.model.procedures.flows import OperatedFlow, likest_flow
from taxigui.model.procedures.wind import OBSERVATION_LASTS_S, flow_spells, weather_events
from taxigui.model.times import day_clock


def events_by_wind(
    path: PathLike,
    content: ScenarioFile,
    first_day: datetime.date | None,
    options: ScheduleOptions | None = None,
) -> tuple[tuple[Event, ...], tuple[str, ...]]:
    """The scenario's events with the flows that the wind chooses in place of any others, and notices.

    In the realistic profile, the instrument weather that METAR reports give replaces any other weather too.
    """
    network, options = content.network, options or ScheduleOptions()
    flows, times_s = _in_order(content), [flight.time for flight in content.flights] or [0.0]
    if not flows:
        raise InputError(f"{path}: the wind chooses among the flows of the procedures, and there are none")
    last_day = first_day and first_day + datetime.timedelta(seconds=max(times_s))
    airport = options.airport or next(iter(network.codes), "")
    found = read_wind(
        path, first_day, last_day, airport=airport, options=options, notices=(about := list[str]())
    )
    if not (during := [o for o in found if min(times_s) - OBSERVATION_LASTS_S <= o.time_s <= max(times_s)]):
        span = f"{day_clock(min(times_s))} to {day_clock(max(times_s))}"
        raise InputError(f"{path}: has no wind for the time of the flights, {span}")
    spells = flow_spells(network, flows, during)
    weather = list(weather_events(during)) if content.rules.is_realistic else []
    kept = [e for e in content.events if e.event not in ("depart", "arrive", *["weather"] * bool(weather))]
    told = listed((f"{spell.flow.name} from {day_clock(spell.start_s)}" for spell in spells), most=12)
    notices = [f"The wind gives flow {told}."]
    if beyond := [f"{s.flow.name} from {day_clock(s.start_s)}" for s in spells if s.is_beyond_limits]:
        notices.append(f"Warning: the wind is at times beyond the limits of every flow, in {listed(beyond)}.")
    reported_s = [min(times_s), *(each.time_s for each in during), max(times_s)]
    if gaps := [day_clock(a) for a, b in pairwise(reported_s) if b - a > OBSERVATION_LASTS_S]:
        notices.append(f"For over three hours from {listed(gaps)} there is no report, so the flow stays.")
    if weather:
        spans = (f"{day_clock(event.start_s)} to {day_clock(event.end_s)}" for event in weather)
        notices.append(f"The reports give instrument weather from {listed(spans)}.")
    if len(kept) < len(content.events):
        notices.append("These replace the events of the same kinds.")
    events = (*kept, *(event for spell in spells for event in spell.events()), *weather)
    return events, (*about, *(f"{path}: {notice}" for notice in notices))


def _in_order(content: ScenarioFile) -> Sequence[OperatedFlow]:
    """The flows with no closed runway, and first the one that the scenario names."""
    network, names = content.network, Gazetteer(content.network)
    flows = procedure_book(network).flows
    flows = [f for f in flows if network.closed_ends.isdisjoint((*f.depart, *f.arrive))] or flows
    named = {DEPARTURE: content.depart, ARRIVAL: content.arrive}
    uses = [(kind, names.end(end)) for kind, ends in named.items() for end in ends if names.is_end(end)]
    first = likest_flow(flows, uses)
    return sorted(flows, key=lambda flow: flow != first)
