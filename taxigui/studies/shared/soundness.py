"""Checks that a scenario makes sense, and words the warnings that are shown above a study's answer."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np

from taxigui.assignment import turnarounds
from taxigui.assignment.paths import OPPOSED, clash
from taxigui.assignment.reach import reach_of
from taxigui.formats.scenario_file import ScenarioFile
from taxigui.messages import listed
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Scenario
from taxigui.model.conditions import Conditions
from taxigui.model.times import minutes
from taxigui.studies.shared.wording import Flow, flow_in_words, flow_of_flights

# Most maps have a few stands that airliners cannot reach.
_MOST_CUT_OFF = 0.25
OVERLOADED_S = 1800
_AROUND_CLOSURE_S = 3600


def stands_in_reach(scenario: Scenario, flow: Flow) -> list[str]:
    """Return the stands that have a route both from a landing runway and to a take-off runway in use."""
    reach, is_served = reach_of(scenario.network, scenario.rules), np.ones(len(scenario.network.stands), bool)
    for kind, ends in flow.items():
        is_served &= np.isfinite(reach.taxi_s(kind, ends)) if ends else True
    return [stand for stand, served in zip(reach.index, is_served, strict=True) if served]


def doubts(scenario: Scenario, flow: Flow | None = None) -> Iterator[str]:
    """Yield warnings about the airport under a runway flow, which by default is that of the flights."""
    flow = flow or flow_of_flights(scenario.flights)
    network, served = scenario.network, set(stands_in_reach(scenario, flow))
    cut_off = [stand.id for stand in network.stands if stand.id not in served]
    if len(cut_off) > _MOST_CUT_OFF * len(network.stands):
        yield (
            f"{len(cut_off):,} of the {len(network.stands):,} stands cannot be reached with "
            f"{flow_in_words(flow)}: {listed(cut_off)}. Check the closed and one-way taxiways."
        )
    yield from turnarounds.notices(scenario.flights, "There")
    for one, other in combinations([(kind, end) for kind, ends in flow.items() for end in ends], 2):
        if clash(network, one, other) == OPPOSED and not scenario.events and _mingle(scenario, one, other):
            yield (
                f"The flow has {flow_in_words({one[0]: one[1:]})} against "
                f"{flow_in_words({other[0]: other[1:]})}, in opposite directions. No airport is run so."
            )
            return


def overload(delay_s: float) -> Iterator[str]:
    """Yield a warning if the mean delay is so high that no such schedule would be flown."""
    if delay_s > OVERLOADED_S:
        yield (
            f"The mean delay is {minutes(delay_s)} min, so this schedule does not fit the airport. In life "
            "flights would be cancelled or diverted, and figures this large are only a rough guide."
        )


def with_flow_of(content: ScenarioFile, assigned: Iterable[tuple[Flight, str]]) -> ScenarioFile:
    """Fill in a scenario's unstated runway flow, from the runways that these flights were given.

    Otherwise each day of a study would choose its own, which may not be the one that the user has seen.
    """
    conditions = Conditions(content.network, content.rules, content.events)
    stops = [closure.event for closure in conditions.closures if closure.stopped]
    usual = flow_of_flights(
        replace(flight, runway=end)
        for flight, end in assigned
        if end in content.network.end
        and not (flight.runway or flight.is_tow or conditions.flow_at(flight.kind, flight.time))
        and not any(e.start_s - _AROUND_CLOSURE_S < flight.time < e.end_s + _AROUND_CLOSURE_S for e in stops)
    )
    depart, arrive = (tuple(usual.get(kind, ())) for kind in (DEPARTURE, ARRIVAL))
    return replace(content, depart=content.depart or depart, arrive=content.arrive or arrive)


def with_planned_flow(content: ScenarioFile) -> ScenarioFile:
    """Fill in a scenario's unstated runway flow, from the plan that is saved with it."""
    movements = content.plan.movement if content.plan else {}
    return with_flow_of(content, ((f, movements[f.id].runway) for f in content.flights if f.id in movements))


def _mingle(scenario: Scenario, one: tuple[str, str], other: tuple[str, str]) -> bool:
    """Tell whether two runway uses alternate all the time, and not only when the flow changes."""
    flights = sorted(scenario.flights, key=lambda flight: flight.time)
    uses = [use for flight in flights if (use := (flight.kind, flight.runway)) in (one, other)]
    return not flights or sum(a != b for a, b in pairwise(uses)) > max(10, len(uses) / 10)
