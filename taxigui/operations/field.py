"""The state of one simulated day, which its controllers share."""

import hashlib
from collections.abc import Iterator
from statistics import NormalDist

from taxigui.model import Flight
from taxigui.operations.agenda import Agenda
from taxigui.operations.airside import Airside
from taxigui.operations.allocation import Allocation
from taxigui.operations.apron import Apron
from taxigui.operations.control import Control
from taxigui.operations.core.surface import Surface
from taxigui.operations.ground import GroundControl
from taxigui.operations.routing import Nodes, Routing
from taxigui.operations.runway_choice import RunwayChoice
from taxigui.operations.tower import Tower
from taxigui.operations.trips import Trip


class Field:
    """By id, `held` are ready at their stands, `outbound` have a route to the runway, and `inbound` are on
    approach.
    """

    def __init__(
        self, airside: Airside, routing: Routing, surface: Surface, control: Control, luck: str
    ) -> None:
        self.airside, self.routing, self.surface, self.control = airside, routing, surface, control
        self.agenda, self.apron, self.tower = Agenda(surface), Apron(airside), Tower(airside)
        self.ground = GroundControl(airside, routing, self.apron, surface)
        self.allocation = Allocation(airside, self.apron, self.ground, surface)
        self.runways = RunwayChoice(airside)
        self._luck = luck
        self.trips: dict[str, Trip] = {}
        self.held: dict[str, Trip] = {}
        self.outbound: dict[str, Trip] = {}
        self.inbound: dict[str, Trip] = {}

    def deviate(self, name: str, purpose: str) -> float:
        """A standard normal draw, which depends on the seed, the draw and these two alone."""
        digest = hashlib.blake2b(f"{self._luck} {name} {purpose}".encode(), digest_size=4).digest()
        return NormalDist().inv_cdf((int.from_bytes(digest, "little") + 0.5) / 2**32)

    def to_come(self, until_s: float, by_schedule: bool) -> Iterator[Trip]:
        """The departures that are not yet ready, and are due by then."""
        for trip in self.trips.values():
            if trip.ready_s is None and trip.flight.is_departure:
                time_s = trip.planned.time if by_schedule else trip.due_s
                yield from [trip] if time_s <= until_s else []

    def given_route(self, flight: Flight) -> Nodes:
        if not (nodes := self.control.route(flight)):
            return ()
        routes = self.airside.routes
        first, last = routes.arc_between[nodes[0], nodes[1]], routes.arc_between[nodes[-2], nodes[-1]]
        return nodes if first in routes.starts(flight) and last in routes.finishes(flight) else ()

    def at_runway_s(self, trip: Trip) -> float:
        """The soonest that a departure with a route could begin its roll, with the usual engine start."""
        way, mover = trip.way, trip.mover
        last = way.hops[-1]
        stops_s = way.deicing_s * (not trip.is_past_pad)
        stops_s += self.airside.rules.realistic.engine_start_s * (not mover.limit and way.engines_s > 0)
        return mover.eta_s(last.first_cell, self.surface.now_s) + last.to_s - last.from_s + stops_s
