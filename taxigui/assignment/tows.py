"""Fits stand assignment to the schedule's tows, and finds tows that would clear a stand that is needed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from taxigui.assignment.areas import passenger_stands
from taxigui.assignment.wings import room_m
from taxigui.model import ARRIVAL, DEPARTURE, TOW, Flight, Scenario
from taxigui.model.visits import Visit, visits
from taxigui.routes import route_map

TOW_S = 600  # taken for any tow, and for any way in, until it is planned
_SPARE_S = 300
_LEAST_AWAY_S = 1800
_STANDS_TRIED = 12


class LongStay(NamedTuple):
    """A turnaround that holds a stand which other flights need.

    `needed_by` names the flights that want its stand meanwhile. `tows` take it off and bring it back.
    """

    visit: Visit
    needed_by: tuple[str, ...]
    tows: tuple[Flight, Flight]

    def __str__(self) -> str:
        names = "/".join(flight.id for flight in self.visit.flights)
        return f"{names} from {self.visit.stand} to {self.tows[0].to_stand}, for {self.needed_by[0]}"


class _VisitSpan(NamedTuple):
    visit: Visit
    start_s: float
    end_s: float


def at_towed_stands(flights: Sequence[Flight]) -> list[Flight]:
    """Fill in blank stands so that an aircraft arrives where its tow begins, and departs where it ends."""
    stands: dict[str, str] = {}
    for visit in visits(flights) if any(flight.is_tow for flight in flights) else ():
        first, last = visit.flights[0], visit.flights[-1]
        stands |= {first.id: last.stand} if last.is_tow and not first.stand else {}
        stands |= {last.id: first.to_stand} if first.is_tow and not last.stand else {}
    return [replace(flight, stand=stands[flight.id]) if flight.id in stands else flight for flight in flights]


def as_stands_see(flights: Sequence[Flight]) -> Iterator[Flight]:
    """Yield the flights, with each tow split into a departure and an arrival that both have its id."""
    for flight in flights:
        if flight.is_tow:
            yield (leaving := replace(flight, kind=DEPARTURE, to_stand=""))
            yield replace(leaving, kind=ARRIVAL, stand=flight.to_stand, time=flight.time + 1)
        else:
            yield flight


def long_stays(scenario: Scenario) -> list[LongStay]:
    """Find the turnarounds during which another aircraft comes and goes at their stand.

    A turnaround is left out if no other stand is free to tow it to.
    """
    rules = scenario.rules
    if not (rules.stand_occupancy and rules.is_realistic):
        return []
    stays, found = [_stay(visit, rules.min_ground_s) for visit in visits(scenario.flights)], []
    at_stand: dict[str, list[_VisitSpan]] = {}
    for stay in stays:
        at_stand.setdefault(stay.visit.stand, []).append(stay)
    for visit, start_s, end_s in list(stays):
        if not (visit.arrival and visit.departure) or any(flight.is_tow for flight in visit.flights):
            continue
        last_s = end_s - rules.min_ground_s - _SPARE_S
        needing = [
            other for other in at_stand[visit.stand] if start_s < other.start_s and other.end_s < last_s
        ]
        off_s = 60 * math.ceil((start_s + TOW_S + rules.min_ground_s) / 60)
        back_s = 60 * (max([last_s - TOW_S - _SPARE_S, *(other.end_s for other in needing)]) // 60)
        if not needing or back_s - off_s < max(_LEAST_AWAY_S, TOW_S + rules.min_ground_s):
            continue
        if tows := _round_trip(scenario, visit.arrival, visit.departure, off_s, back_s, stays):
            stays.append(_stay(Visit(*tows), rules.min_ground_s))
            found.append(LongStay(visit, tuple(other.visit.flights[0].id for other in needing), tows))
    return found


def _stay(visit: Visit, min_ground_s: float) -> _VisitSpan:
    before_s, after_s = visit.margins(min_ground_s)
    end_s = visit.flights[-1].time + after_s + (0 if visit.departure else TOW_S)
    return _VisitSpan(visit, visit.flights[0].time - before_s, end_s)


def _round_trip(
    scenario: Scenario,
    arrival: Flight,
    departure: Flight,
    off_s: float,
    back_s: float,
    stays: Sequence[_VisitSpan],
) -> tuple[Flight, Flight] | None:
    routes, span_m = route_map(scenario.network, scenario.rules), arrival.wingspan_m or 0
    plain = replace(
        departure,
        runway="",
        ctot=None,
        earliest=None,
        latest=None,
        via=(),
        fix="",
        bearing_deg=None,
        destination="",
    )
    names = (f"{departure.id}-T{number}" for number in count(1))
    off_id, back_id = islice((name for name in names if name not in scenario.flight), 2)
    free = _free_stands(scenario, arrival.stand, span_m, off_s - _SPARE_S, back_s + TOW_S, stays)
    for stand in islice(free, _STANDS_TRIED):
        off = replace(plain, id=off_id, kind=TOW, to_stand=stand, time=off_s)
        back = replace(off, id=back_id, stand=stand, to_stand=off.stand, time=back_s)
        if routes.has_route(off) and routes.has_route(back):
            return off, back
    return None


def _free_stands(
    scenario: Scenario, home: str, span_m: float, start_s: float, end_s: float, stays: Sequence[_VisitSpan]
) -> Iterator[str]:
    """Yield the stands that are free for this span: the remote ones first, and then the nearest."""
    network = scenario.network
    there = [stay.visit for stay in stays if stay.start_s < end_s and start_s < stay.end_s]
    points = np.array([complex(*network.node[visit.stand].point) for visit in there])
    needed_m = room_m(np.array([visit.flights[0].wingspan_m or 0 for visit in there]), span_m, scenario.rules)
    closures = scenario.conditions.closures
    closed = {c.stand for c in closures if c.event.start_s < end_s and start_s < c.event.end_s}
    at_terminal = set(passenger_stands(network, np.arange(len(network.stands))).tolist())
    home_point = network.node[home].point
    for _, stand in sorted(
        enumerate(network.stands),
        key=lambda pair: (pair[0] in at_terminal, math.dist(pair[1].point, home_point)),
    ):
        is_roomy = (stand.max_wingspan_m or math.inf) >= span_m
        if is_roomy and stand.id not in closed and (abs(points - complex(*stand.point)) >= needed_m).all():
            yield stand.id
