"""A scenario in the planners' terms, and their tracks back in the model's."""

import math
from collections.abc import Iterable
from functools import cached_property
from operator import sub

from taxigui.errors import InputError, raise_if_any
from taxigui.model import Flight, Movement, Plan, Scenario
from taxigui.planning.core.layout import Area, Guide, Job, Place
from taxigui.planning.core.router import Request, Search
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.layouts import layout_of
from taxigui.routes import RealisticRoutes, route_map

# A plan is optimal when none can cost less by more than this much time of the dearest flight.
_OPTIMAL_WITHIN_S = 0.05


class StuckError(Exception):
    """The flight with this id is under way, so it cannot start later, and it finds no way on."""


class Problem:
    """Job k is the scenario's flight k. The first places are the route map's arcs, in its order."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.routes = route_map(scenario.network, scenario.rules)
        raise_if_any(
            self.no_route(flight)
            for flight in scenario.flights
            if self.routes.unimpeded_s(flight) == math.inf
        )
        self.layout = layout_of(scenario, self.routes)
        self.tolerance = _OPTIMAL_WITHIN_S * max((job.weight for job in self.layout.jobs), default=1.0)
        self._guides: dict[object, Guide] = {}
        self._guide_of: dict[Job, Guide] = {}
        self._alone: dict[Job, Track] = {}
        self.unchanged: dict[Track, Movement] = {}  # tracks that were read from an earlier plan

    def no_route(self, flight: Flight) -> str:
        ends = [f"stand {flight.stand}", f"runway {flight.runway}"]
        origin, goal = ends if flight.is_departure else ends[::-1]
        limits = ["closed and one-way links"]
        is_realistic = self.scenario.rules.is_realistic
        limits += ["the turn limit"] if self.scenario.network.max_turn_deg or is_realistic else []
        limits += ["the exits that its type can make"] if is_realistic and not flight.is_departure else []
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
        return bool(job.past_arcs) and job.past_arcs[-1].number in self.guide(job).last_arcs

    @cached_property
    def _empty(self) -> Traffic:
        return Traffic(self.layout)

    def guide(self, job: Job) -> Guide:
        if job not in self._guide_of:
            flight = self.scenario.flights[job.index]
            goals = tuple(self.routes.last_arcs(flight))
            key = (job.departure and flight.runway, goals, flight.wingspan_m, self.routes.backtracks(flight))
            if key not in self._guides:
                self._guides[key] = self._guide(job, flight)
            self._guide_of[job] = self._guides[key]
        return self._guide_of[job]

    def arc(self, job: Job, step: tuple[str, str]) -> Place | None:
        number = self.routes.arc_between.get(step)
        return None if number is None else self.layout.places[job.first_place + number]

    def place_name(self, place: Place) -> str:
        if place.number < len(self.routes.arcs):
            arc = self.routes.arcs[place.number]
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
        times = [round(time, 3) for time in (_row_times(track) if track.job.starts else track.times)]
        return Movement(flight.id, flight.stand, flight.runway, nodes, tuple(times[::2]), tuple(times[1::2]))

    def _node_id(self, place: Place) -> str:
        return self.scenario.network.nodes[place.number - len(self.routes.arcs)].id

    def _guide(self, job: Job, flight: Flight) -> Guide:
        to_go, last_arcs = self.routes.times_to_end(flight), set(self.routes.last_arcs(flight))
        guide = Guide(to_go, last_arcs, set())
        if isinstance(self.routes, RealisticRoutes):
            times, costs, onward = self.routes.ways(flight)
            guide.charge_to_go = list(map(sub, costs, times))
            guide.last_arcs = {arc for arc in last_arcs if onward[arc] < 0}  # or else going on is cheaper
        if job.departure:
            guide.line_up = self._line_up(job, guide)
        return guide

    def _line_up(self, job: Job, guide: Guide) -> set[int]:
        """The protected arcs of the flight's runway whose quickest way to an entry never leaves the area."""
        found: dict[int, Area] = {}
        for arc in sorted(job.stream.crossing.arcs, key=lambda arc: guide.to_go[arc.number]):
            onward = min(arc.successors, key=lambda other: guide.to_go[other.number], default=arc)
            area = found.get(onward.number)
            if arc.number in guide.last_arcs:
                area = (job.finishes[arc.number].stream if job.finishes else job.stream).line_up
            if area is not None and arc.index in area.members:
                found[arc.number] = area
        return set(found)


def _row_times(track: Track) -> list[float]:
    """A realistic landing's rows begin at its turn-off, and a wait short of a node is written at the node."""
    times = list(track.times)
    for position in range(1, len(track.places) - 2, 2):
        if track.places[position].holds:
            times[position + 1] = min(times[position + 1], times[position] + track.least_s(position))
    times[0] = times[1] = track.start + track.job.starts[track.places[1].number].roll_s
    return times
