"""Translates a scenario into the planners' jobs and places, and their tracks back into a plan."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice

import numpy as np

from taxigui.errors import InputError, raise_if_any
from taxigui.model import Flight, Movement, Plan, Scenario
from taxigui.planning.core.labels import past_label
from taxigui.planning.core.layout import Guide, Job, Place
from taxigui.planning.core.router import Search
from taxigui.planning.core.sweep import Request
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.guides import Guides
from taxigui.planning.layouts import layout_of
from taxigui.routes import routes_of
from taxigui.routes.alternatives import alternatives
from taxigui.routes.refusal import no_route

# A plan is optimal when none can cost less by more than this much time of the dearest flight.
_OPTIMAL_WITHIN_S = 0.05
_MOST_ALTERNATIVES = 5


class StuckError(Exception):
    """The flight with this id finds no way on, and cannot start later because it is under way."""


class Problem:
    """A scenario prepared for planning, with its route map and layout.

    Job k is the scenario's flight k. The first places are the route map's arcs, in its order.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.routes = routes_of(scenario)
        raise_if_any(
            self.no_route(flight)
            for flight in scenario.flights
            if self.routes.unimpeded_s(flight) == math.inf
        )
        self.layout = layout_of(scenario, self.routes)
        self.tolerance = _OPTIMAL_WITHIN_S * max((job.weight for job in self.layout.jobs), default=1.0)
        self._guides = Guides(self.routes)
        self._guide_of: dict[Job, Guide] = {}
        self._latest: dict[Job, tuple[Track, Movement]] = {}
        self._alone: dict[Job, Track] = {}
        self._alternatives: dict[object, list[list[int]]] = {}
        self.unchanged: dict[Track, Movement] = {}  # tracks that were read from an earlier plan

    def no_route(self, flight: Flight) -> str:
        return no_route(self.scenario, flight)

    def request(self, job: Job) -> Request:
        return Request(job, self.guide(job), self.layout.hold_cost)

    def route(self, traffic: Traffic, request: Request) -> Track:
        """Return the cheapest track for the request, or raise an error if there is none.

        A request that allows lateness always has a track, unless every route would repeat a node.
        """
        track = Search(traffic, request).run()
        if track is None:
            flight = self.scenario.flights[request.job.index]
            raise StuckError(flight.id) if request.job.past_arcs else InputError(self.no_route(flight))
        return track

    def alone(self, job: Job) -> Track:
        """Return the flight's track with the airport to itself."""
        if job not in self._alone:
            self._alone[job] = self.route(self._empty, self.request(job))
        return self._alone[job]

    def usual_tracks(self, job: Job) -> Iterator[Track]:
        """Yield the flight's track alone, and then, if it is realistic, its alternative routes with no waits.

        The path search would seldom find these: it keeps margins, and never pays to let others by.
        """
        yield self.alone(job)
        flight, layout = self.scenario.flights[job.index], self.layout
        if not job.starts or (errand := self.routes.errand(flight)).gates or errand.pads:
            return
        ways, starts = self.routes.ways(flight), self.routes.starts(flight)
        if (key := (ways, *starts.items())) not in self._alternatives:
            self._alternatives[key] = list(
                islice(alternatives(self.routes, ways, starts), _MOST_ALTERNATIVES)
            )
        for route in self._alternatives[key]:
            places = self.places_along([layout.places[job.first_place + arc] for arc in route])
            if not (track := Track(layout, job, places, [float(job.time)] * (len(places) + 1))).is_barred():
                yield track.unhindered(layout)

    def is_permitted(self, track: Track) -> bool:
        """Return whether a track ends where it should, follows any given route, and meets no closure.

        It must also be de-iced if that is needed, and keep off its barred arcs.
        """
        job, errand = track.job, self.routes.errand(self.scenario.flights[track.job.index])
        gates = list(errand.gates)
        for arc in track.places[1::2]:
            while gates and arc.number in gates[0]:
                del gates[0]
        is_deiced = not job.pads or (track.deiced_at >= 0 and track.overdue_s() < 0.01)
        is_whole = track.places[-2].number in dict(errand.goals) and not gates
        return is_whole and is_deiced and not track.is_barred() and not self._empty.is_shut_out(track)

    def is_over(self, job: Job) -> bool:
        """Return whether the flight has already reached the end of its route, leaving nothing to plan."""
        return bool(job.past_arcs) and past_label(self.layout, job, self.guide(job)).guide.ends_on(
            job.past_arcs[-1]
        )

    @cached_property
    def _empty(self) -> Traffic:
        return Traffic(self.layout)

    def guide(self, job: Job) -> Guide:
        if job not in self._guide_of:
            self._guide_of[job] = self._guides.of(job, self.scenario.flights[job.index])
        return self._guide_of[job]

    def arc(self, job: Job, step: tuple[str, str]) -> Place | None:
        number = self.routes.arc_between.get(step)
        return None if number is None else self.layout.places[job.first_place + number]

    def places_along(self, arcs: list[Place]) -> list[Place]:
        """Return a route's places as a track has them: its arcs, with the nodes around them."""
        places = self.layout.places
        return [*(place for arc in arcs for place in (places[arc.source], arc)), places[arcs[-1].target]]

    def plan(self, tracks: Iterable[Track]) -> Plan:
        in_order = sorted(tracks, key=lambda track: track.job.index)
        movements = tuple(self._movement_of(track) for track in in_order)
        return Plan(movements, attribution=self.scenario.network.attribution)

    def _movement_of(self, track: Track) -> Movement:
        """Return the track's movement, from a cache, since most tracks are those of the plan before."""
        known = self._latest.get(track.job)
        if known is None or known[0] is not track:
            known = self._latest[track.job] = track, self.unchanged.get(track) or self.movement(track)
        return known[1]

    def movement(self, track: Track) -> Movement:
        """Convert a track into a plan's movement.

        Times are rounded as the plan file has them, so that the plan checked is the plan exported.
        """
        flight = self.scenario.flights[track.job.index]
        known, first = self.scenario.network.nodes, len(self.routes.arcs)
        nodes = tuple([known[place.number - first].id for place in track.places[::2]])
        times = np.round(_row_times(track) if track.job.starts else track.times, 3).tolist()
        return Movement(flight.id, flight.stand, flight.runway, nodes, tuple(times[::2]), tuple(times[1::2]))


def _row_times(track: Track) -> list[float]:
    """Return a realistic track's times as a plan's rows have them.

    A landing's rows begin at its turn-off, and a wait short of a node is written at the node.
    """
    times = list(track.times)
    for position in range(1, len(track.places) - 2, 2):
        if track.places[position].holds:
            times[position + 1] = min(
                times[position + 1],
                times[position] + track.places[position].least_s + track.extra_s[position // 2],
            )
    times[0] = times[1] = track.start + track.job.starts[track.places[1].number].roll_s
    return times
