"""A scenario in the planners' terms, and their tracks back in the model's."""

import math
from collections.abc import Iterable
from functools import cached_property

from taxigui.errors import InputError, raise_if_any
from taxigui.model import Flight, Movement, Plan, Scenario
from taxigui.model.weights import weight
from taxigui.planning.core.geometry import Segment
from taxigui.planning.core.layout import FOREVER, Guide, Job, Layout, Place, Resource
from taxigui.planning.core.router import Request, Search
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.separations import Runways, separate_taxiways
from taxigui.planning.stands import chain_at_stands
from taxigui.routes import RouteMap

# A plan is optimal when none can cost less by more than this much time of the dearest flight.
_OPTIMAL_WITHIN_S = 0.05
# Meeting the windows comes first, then being as little late as can be, and only then the cost.
_LATE_COST = 10_000.0
_LATE_COST_PER_S = 1000.0


class StuckError(Exception):
    """The flight with this id is under way, so it cannot start later, and it finds no way on."""


class Problem:
    """Job k is the scenario's flight k. The first places are the route map's arcs, in its order."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.routes = RouteMap(scenario.network, scenario.rules)
        raise_if_any(
            self.no_route(flight)
            for flight in scenario.flights
            if self.routes.unimpeded_s(flight) == math.inf
        )
        self.runway_index = {runway.id: index for index, runway in enumerate(scenario.network.runways)}
        self.layout = self._layout()
        self.tolerance = _OPTIMAL_WITHIN_S * max((job.weight for job in self.layout.jobs), default=1.0)
        self._guides: dict[tuple[bool, str, float | None, frozenset[str]], Guide] = {}
        self._alone: dict[Job, Track] = {}
        self.unchanged: dict[Track, Movement] = {}  # tracks that were read from an earlier plan

    def no_route(self, flight: Flight) -> str:
        ends = [f"stand {flight.stand}", f"runway {flight.runway}"]
        origin, goal = ends if flight.is_departure else ends[::-1]
        limits = ["closed and one-way links"]
        limits += ["the turn limit"] if self.scenario.network.max_turn_deg else []
        limits += [f"its wingspan of {flight.wingspan_m:g} m"] if flight.wingspan_m else []
        limits += (
            ["links whose time is too long for min_speed_mps"] if self.scenario.rules.min_speed_mps else []
        )
        return f"flight {flight.id}: no route leads from {origin} to {goal}; check {', '.join(limits)}"

    def request(self, job: Job) -> Request:
        return Request(job, self.guide(job), self.layout.hold_cost)

    def route(self, traffic: Traffic, request: Request) -> Track:
        """A request that allows lateness always has a track, unless every route would repeat a node."""
        track = Search(traffic, request).run()
        if track is None:
            flight = self.scenario.flights[request.job.index]
            raise StuckError(flight.id) if request.job.past_arcs else InputError(self.no_route(flight))
        return track

    def alone(self, job: Job) -> Track:
        """The flight's track with the airport to itself."""
        if job not in self._alone:
            self._alone[job] = self.route(self._empty, self.request(job))
        return self._alone[job]

    def is_over(self, job: Job) -> bool:
        """Whether its past reaches the end of its route, so that nothing is left to plan."""
        return bool(job.past_arcs) and job.past_arcs[-1].index in self.guide(job).last_arcs

    @cached_property
    def _empty(self) -> Traffic:
        return Traffic(self.layout)

    def guide(self, job: Job) -> Guide:
        flight = self.scenario.flights[job.index]
        goal = flight.runway if job.departure else flight.stand
        key = (job.departure, goal, flight.wingspan_m, self.routes.backtracks(flight))
        if key not in self._guides:
            to_go, last_arcs = self.routes.times_to_end(flight), set(self.routes.last_arcs(flight))
            line_up = self._line_up(job, to_go, last_arcs) if job.departure else set()
            self._guides[key] = Guide(to_go, last_arcs, line_up)
        return self._guides[key]

    def place_name(self, place: Place) -> str:
        if place.index < len(self.routes.arcs):
            arc = self.routes.arcs[place.index]
            return f"link {arc.source}–{arc.target}" + (f" ({arc.link.name})" if arc.link.name else "")
        return f"node {self._node_id(place)}"

    def plan(self, tracks: Iterable[Track]) -> Plan:
        in_order = sorted(tracks, key=lambda track: track.job.index)
        movements = tuple(self.unchanged.get(track) or self._movement(track) for track in in_order)
        return Plan(movements, attribution=self.scenario.network.attribution)

    def _movement(self, track: Track) -> Movement:
        """Times are rounded as the plan file has them, so that the plan checked is the plan exported."""
        flight = self.scenario.flights[track.job.index]
        nodes = tuple(self._node_id(place) for place in track.places[::2])
        times = [round(time, 3) for time in track.times]
        return Movement(flight.id, flight.stand, flight.runway, nodes, tuple(times[::2]), tuple(times[1::2]))

    def _node_id(self, place: Place) -> str:
        return self.scenario.network.nodes[place.index - len(self.routes.arcs)].id

    def _line_up(self, job: Job, to_go: list[float], last_arcs: set[int]) -> set[int]:
        """The protected arcs of the flight's runway whose quickest way to an entry never leaves the area."""
        found: set[int] = set()
        for arc in sorted(job.stream.line_up.arcs, key=lambda arc: to_go[arc.index]):
            onward = min(arc.successors, key=lambda other: to_go[other.index], default=arc)
            if arc.index in last_arcs or onward.index in found:
                found.add(arc.index)
        return found

    def _layout(self) -> Layout:
        flights, rules = self.scenario.flights, self.scenario.rules.buffered()
        places = self._places()
        resources: list[Resource] = [*places]
        separate_taxiways(places, rules)
        runways = Runways(self.scenario, places, resources)
        jobs = [
            Job(
                index,
                runways.stream(flight),
                float(flight.time),
                (float(rules.window(flight)[0]), float(rules.window(flight)[1])),
                float(weight(flight, rules)),
                [places[arc] for arc in self.routes.first_arcs(flight)],
                self.routes.unimpeded_s(flight),
            )
            for index, flight in enumerate(flights)
        ]
        for job, flight in zip(jobs, flights, strict=True):
            opens, closes = self.scenario.end_window(flight)
            job.end_from, job.end_by = float(max(opens, -FOREVER)), float(min(closes, FOREVER))
            job.runway_time = max(job.runway_time, job.end_from)
        if rules.stand_occupancy:
            chain_at_stands(self.scenario, jobs)
        layout = Layout(places, resources, jobs, float(rules.min_distance_m))
        layout.longest_gap_s = (
            max((gap for each in resources for gap in each.gap_s.values()), default=0) + 1.0
        )
        layout.may_stop = rules.min_speed_mps == 0
        layout.hold_cost = float(rules.hold_cost)
        dearest = max((job.weight for job in jobs), default=1.0) * max(1.0, layout.hold_cost)
        layout.late_cost, layout.late_cost_per_s = _LATE_COST * dearest, _LATE_COST_PER_S * dearest
        layout.areas = runways.areas
        return layout

    def _places(self) -> list[Place]:
        network, arcs = self.scenario.network, self.routes.arcs
        node_index = {node.id: len(arcs) + index for index, node in enumerate(network.nodes)}
        places = []
        for index, arc in enumerate(arcs):
            segment = Segment(*map(float, (*network.node[arc.source].point, *network.node[arc.target].point)))
            place = Place(index, segment, float(arc.least_s), min(arc.most_s, FOREVER))
            place.source, place.target = node_index[arc.source], node_index[arc.target]
            place.reverse = self.routes.arc_between.get((arc.target, arc.source), -1)
            place.passing = arc.link.passing
            place.runways = sum(1 << self.runway_index[runway] for runway in set(arc.link.runways))
            places.append(place)
        for place, successors in zip(places, self.routes.successors, strict=True):
            place.successors = [places[index] for index in successors]
        for node in network.nodes:
            places.append(Place(len(places), Segment(*map(float, node.point * 2)), 0.0, FOREVER))
        return places
