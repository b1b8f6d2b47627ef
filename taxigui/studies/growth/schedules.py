"""Scales a schedule to another level of demand, with the same peaks, fleet and turnarounds."""

import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, count

from taxigui.assignment import assign
from taxigui.assignment.paths import OPPOSED, clash
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Scenario
from taxigui.model.visits import visits
from taxigui.studies.shared.intervals import GOLDEN
from taxigui.studies.shared.measuring import shifted
from taxigui.studies.shared.wording import flow_of_flights

SHIFT_S = 900


def grown(scenario: Scenario, level: float, seed: int) -> Scenario:
    """Scale a schedule by copying whole visits, or leaving some out.

    With one seed, each level has all the flights of those below.
    """
    stays, wanted = _spread_over_the_day(scenario, seed), round(level * len(scenario.flights))
    if wanted <= len(scenario.flights):
        dropped: set[str] = set()
        for stay in stays[:-1]:
            if len(scenario.flights) - len(dropped) > wanted:
                dropped.update(flight.id for flight in stay)
        return replace(scenario, flights=tuple(f for f in scenario.flights if f.id not in dropped))
    flow, flights = flow_of_flights(scenario.flights), list(scenario.flights)
    uses = [(kind, end) for kind, ends in flow.items() for end in ends]
    changes_direction = any(clash(scenario.network, *pair) == OPPOSED for pair in combinations(uses, 2))
    for copy in _copies(scenario, stays, seed):
        if len(flights) >= wanted:
            break
        flights += copy if changes_direction else [replace(flight, runway="") for flight in copy]
    depart, arrive = flow.get(DEPARTURE, ()), flow.get(ARRIVAL, ())
    done = assign(
        scenario.network, flights, scenario.rules, depart=depart, arrive=arrive, events=scenario.events
    )
    return replace(scenario, flights=done.flights, notices=done.notices)


def _spread_over_the_day(scenario: Scenario, seed: int) -> list[tuple[Flight, ...]]:
    """Order the visits by steps of the golden ratio, so that any first few sample the day evenly."""
    stays = [visit.flights for visit in visits(f for f in scenario.flights if not f.is_tow)]
    stays.sort(key=lambda stay: (len(stay), stay[0].kind, stay[0].time, stay[0].id))
    offset = random.Random(seed).random()
    return [stay for _, stay in sorted(((offset + n * GOLDEN) % 1, stay) for n, stay in enumerate(stays))]


def _copies(scenario: Scenario, stays: list[tuple[Flight, ...]], seed: int) -> Iterator[list[Flight]]:
    rng, mark = random.Random(f"shifts {seed}"), "+"
    while any(mark in flight.id for flight in scenario.flights):  # as in a schedule that was grown before
        mark += "+"
    for copy in count(1) if stays else ():
        for stay in stays:
            shift_s = max(-stay[0].time, rng.randint(-SHIFT_S, SHIFT_S))
            tail = f"{stay[0].id}{mark}{copy}" if stay[1:] else ""
            yield [
                replace(shifted(f, shift_s), id=f"{f.id}{mark}{copy}", tail=tail, stand="", via=())
                for f in stay
            ]
