"""Finds which stands box in which: an aircraft parked at one blocks the way to or from the other."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import product

import numpy as np

from taxigui.assignment.placing import Boxing
from taxigui.assignment.reach import StandReach
from taxigui.model import DEPARTURE, Flight
from taxigui.model.airframes import airframe
from taxigui.model.visits import Visit
from taxigui.motion.parking import ParkedObstacles, enclosing, own_size, parking_of
from taxigui.motion.sizes import Size, size_of
from taxigui.motion.sweeps import StepStrides
from taxigui.routes import RealisticRoutes

_REGIONAL_SPAN_M = 30
# A way is followed to the end of the apron, and at least this far. Beyond that there are ways round.
_LEAST_WAY_M = 200


def boxing_of(visits: Sequence[Visit], reach: StandReach) -> Boxing:
    """Work out which stands box in which, for each two size groups of the visiting aircraft.

    Each stand keeps one way free: of its ways towards the runways, the one that the fewest stands block.
    """
    routes, count = reach.routes, len(reach.index)
    if not isinstance(routes, RealisticRoutes):
        return Boxing(np.zeros(len(visits), dtype=np.intp), np.zeros((1, 1, count, count), dtype=bool))
    groups, sizes = _size_groups(visits, reach)
    parking = parking_of(routes.ground)
    blockers = cache(partial(_blockers, parking))
    boxed = np.zeros((len(sizes), len(sizes), count, count), dtype=bool)
    for stand, ways in _ways_out(routes, reach, visits[0].flights[0]).items():
        sweeps = [[*parking.sweeps.of_route(way), *parking.sweeps.of_route(way[::-1])] for way in ways]
        for (a, mover), (b, parked) in product(enumerate(sizes), repeat=2):
            each = ({s for sweep in way for s in blockers(sweep, mover, parked)} for way in sweeps)
            others = min(each, key=len) - {stand}
            boxed[a, b, reach.index[stand], [reach.index[other] for other in others]] = True
    return Boxing(np.array(groups, dtype=np.intp), boxed)


def _size_groups(visits: Sequence[Visit], reach: StandReach) -> tuple[list[int], list[Size]]:
    """Return each visit's group, and the size that holds all the aircraft of each group."""
    types = [airframe(visit.flights[0], reach.rules) for visit in visits]
    keys = [(size_of(aircraft), aircraft.wingspan_m < _REGIONAL_SPAN_M) for aircraft in types]
    members = defaultdict(list)
    for key, aircraft in zip(keys, types, strict=True):
        members[key].append(own_size(aircraft))
    return list(map(list(members).index, keys)), list(map(enclosing, members.values()))


def _blockers(parking: ParkedObstacles, sweep: StepStrides, mover: Size, parked: Size) -> list[str]:
    return [s for s in parking.near(sweep, mover, parked) if parking.touching(sweep, mover, s, parked)]


def _ways_out(routes: RealisticRoutes, reach: StandReach, like: Flight) -> dict[str, list[tuple[str, ...]]]:
    found: dict[str, list[tuple[str, ...]]] = defaultdict(list)
    for end in reach.ends_for(DEPARTURE):
        ways = routes.ways(Flight("-", DEPARTURE, like.wake_class, "", end, 0, type=like.type))
        for stand in reach.index:
            cost, first = min(
                ((ways.costs[arc], arc) for arc in routes.leaving[stand]), default=(math.inf, 0)
            )
            way = (stand, *_on_apron(routes, ways.route(first))) if cost < math.inf else ()
            if way and way not in found[stand]:
                found[stand].append(way)
    return found


def _on_apron(routes: RealisticRoutes, route: Sequence[int]) -> Iterator[str]:
    gone_m = 0.0
    for arc in map(routes.arcs.__getitem__, route):
        if gone_m >= _LEAST_WAY_M and not arc.link.apron:
            return
        gone_m += routes.ground.length_m[arc.source, arc.target]
        yield arc.target
