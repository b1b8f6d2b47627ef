"""Builds a scenario's layout: the places, resources and jobs that the inner loops read."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from weakref import WeakKeyDictionary

from taxigui.model import Flight, Scenario
from taxigui.model.aircraft import AircraftType
from taxigui.model.weights import weight
from taxigui.motion.sizes import Size
from taxigui.planning.closures import close
from taxigui.planning.core.bodies import Clearances
from taxigui.planning.core.geometry import Segment
from taxigui.planning.core.layout import FOREVER, Job, Layout, Place, Stream
from taxigui.planning.core.router import Search
from taxigui.planning.core.sweep import Request
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.guides import Guides
from taxigui.planning.parked import keep_off_parked
from taxigui.planning.realistic.fitting import fitting_of
from taxigui.planning.realistic.sizing import farthest_m, fit, fleets
from taxigui.planning.separations import RunwayResources, separate_taxiways
from taxigui.planning.stands import chain_at_stands
from taxigui.routes import RealisticRoutes, RouteMap

# Meeting the windows comes first, then being as little late as can be, and only then the cost.
_LATE_COST = 10_000.0
_LATE_COST_PER_S = 1000.0
# Corners bend the line between two aircraft in trail.
_TRAIL_IN_HAND_M = 4.0
_made: WeakKeyDictionary[RouteMap, tuple[object, list[Place]]] = WeakKeyDictionary()


def layout_of(scenario: Scenario, routes: RouteMap, variants: Sequence[Flight] = ()) -> Layout:
    """Build the layout of a scenario.

    In the realistic profile, each of the `variants` of its flights gets a further job, with the index of its
    flight.
    """
    rules, count = scenario.rules.buffered(), len(scenario.flights)
    layout = (
        _realistic(scenario, routes, variants)
        if isinstance(routes, RealisticRoutes)
        else _classic(scenario, routes)
    )
    close(layout, routes, list(fleets(scenario)) if rules.is_realistic and scenario.events else [])
    if rules.stand_occupancy:
        chain_at_stands(scenario, layout.jobs[:count])
    gaps = (gap for resource in layout.resources for gap in resource.gap_s.values())
    layout.longest_gap_s += max(gaps, default=0) + 1
    layout.may_stop = rules.min_speed_mps == 0
    layout.hold_cost = float(rules.hold_cost)
    dearest = max((job.weight for job in layout.jobs), default=1.0) * max(1.0, layout.hold_cost)
    layout.late_cost, layout.late_cost_per_s = _LATE_COST * dearest, _LATE_COST_PER_S * dearest
    if rules.stand_occupancy and isinstance(routes, RealisticRoutes):
        keep_off_parked(scenario, routes, layout.jobs[:count], _Alone(scenario, routes, layout).route)
    for job in layout.jobs[count:]:
        own = layout.jobs[job.index]
        job.follows, job.precedes, job.barred = own.follows, own.precedes, own.barred
    return layout


class _Alone:
    """Finds a flight's route when it has the airport to itself."""

    def __init__(self, scenario: Scenario, routes: RouteMap, layout: Layout) -> None:
        self._flights, self._routes = scenario.flights, routes
        self._guides, self._empty = Guides(routes), Traffic(layout)

    def route(self, job: Job) -> list[int]:
        routes, flight = self._routes, self._flights[job.index]
        if not (job.barred or self._empty.layout.closed) and (nodes := routes.unimpeded_nodes(flight)):
            return [routes.arc_between[step] for step in pairwise(nodes)]
        request = Request(job, self._guides.of(job, flight), self._empty.layout.hold_cost)
        track = Search(self._empty, request).run()
        return [arc.number for arc in track.places[1::2]] if track else []


def _classic(scenario: Scenario, routes: RouteMap) -> Layout:
    places = _shared_places(routes, None, lambda: _places(routes, 0))
    runways = RunwayResources(scenario, places, [*places])
    jobs = [
        _job(
            scenario,
            index,
            flight,
            runways.stream(flight),
            [places[arc] for arc in routes.first_arcs(flight)],
            routes.unimpeded_s(flight),
        )
        for index, flight in enumerate(scenario.flights)
    ]
    layout = Layout(places, runways.resources, jobs, float(scenario.rules.min_distance_m))
    layout.areas = runways.areas
    return layout


def _realistic(scenario: Scenario, routes: RealisticRoutes, variants: Sequence[Flight]) -> Layout:
    rules, by_size = scenario.rules, fleets(scenario)
    slowest_mps = min(map(scenario.conditions.speed_mps, scenario.flights), default=math.inf)
    places = _shared_places(
        routes, (by_size, slowest_mps), lambda: _sized_places(routes, by_size, slowest_mps)
    )
    fitting, jobs = fitting_of(scenario, routes, places, list(by_size), variants), []
    runways, index = fitting.runways, {name: index for index, name in enumerate(scenario.flight)}
    for flight in (*scenario.flights, *variants):
        terms = fitting.terms[flight]
        job = _job(scenario, index[flight.id], flight, terms.stream, terms.first_arcs, terms.unimpeded_s)
        job.first_place, job.usual_charge, job.roll_s = terms.first_place, terms.usual_charge, terms.roll_s
        job.starts, job.finishes, job.fix = terms.starts, terms.finishes, terms.fix
        job.speed_mps, job.is_towed = terms.speed_mps, flight.is_tow
        job.pads, job.deice_s, job.holdover_s = terms.pads, terms.deice_s, float(rules.realistic.holdover_s)
        jobs.append(job)
    wing_m, trail_m = float(rules.realistic.wing_clearance_m), rules.realistic.trail_gap_m + _TRAIL_IN_HAND_M
    layout = Layout(places, runways.resources, jobs, farthest_m(places, wing_m, trail_m))
    layout.areas, layout.clearances = runways.areas, Clearances(wing_m, trail_m)
    layout.margin_s = float(max(routes.ground.window_s, rules.separation_s) + rules.buffer_s)
    layout.longest_gap_s = layout.margin_s + max(
        (place.nose_s + place.tail_s for place in places), default=0.0
    )
    return layout


def _shared_places(routes: RouteMap, key: object, make: Callable[[], list[Place]]) -> list[Place]:
    """Return the route map's cached places, calling `make` if there are none for this key.

    Problems on one route map share their places, with all that is known of which are near each other.
    """
    if routes not in _made or _made[routes][0] != key:
        separate_taxiways(places := make(), routes.rules.buffered())
        _made[routes] = key, places
    return _made[routes][1]


def _sized_places(
    routes: RealisticRoutes, by_size: dict[Size, set[AircraftType]], slowest_mps: float
) -> list[Place]:
    places: list[Place] = []
    for size, fleet in by_size.items():
        fit(routes, own := _places(routes, len(places)), size, fleet, slowest_mps)
        places += own
    return places


def _job(
    scenario: Scenario,
    index: int,
    flight: Flight,
    stream: Stream,
    first_arcs: list[Place],
    unimpeded_s: float,
) -> Job:
    rules = scenario.rules
    earliest, latest = map(float, rules.window(flight))
    job = Job(
        index,
        stream,
        float(flight.time),
        (earliest, latest),
        float(weight(flight, rules)),
        first_arcs,
        unimpeded_s,
    )
    opens, closes = scenario.end_window(flight)
    job.end_from, job.end_by = float(max(opens, -FOREVER)), float(min(closes, FOREVER))
    job.runway_time = max(job.runway_time, job.end_from)
    return job


def _places(routes: RouteMap, first: int) -> list[Place]:
    """Build a place for each of the route map's arcs, in its order, and then for each node.

    Their indices count from `first`.
    """
    network, arcs = routes.network, routes.arcs
    node_index = {node.id: index for index, node in enumerate(network.nodes, first + len(arcs))}
    runway_bit = {runway.id: 1 << index for index, runway in enumerate(network.runways)}
    places = []
    for index, arc in enumerate(arcs, first):
        a, b = network.node[arc.source], network.node[arc.target]
        segment = Segment(float(a.x), float(a.y), float(b.x), float(b.y))
        place = Place(index, segment, float(arc.least_s), min(arc.most_s, FOREVER))
        place.source, place.target = node_index[arc.source], node_index[arc.target]
        if (reverse := routes.arc_between.get((arc.target, arc.source))) is not None:
            place.reverse = first + reverse
        place.passing = arc.link.passing
        place.runways = sum(map(runway_bit.__getitem__, set(arc.runways))) if arc.runways else 0
        places.append(place)
    for place, successors in zip(places, routes.successors, strict=True):
        place.successors = [places[index] for index in successors]
    for node in network.nodes:
        places.append(Place(first + len(places), Segment(*map(float, node.point * 2)), 0.0, FOREVER))
    for number, place in enumerate(places):
        place.number = number
    return places
