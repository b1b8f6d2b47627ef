"""The state of one simulated day, which its controllers share."""

import hashlib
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
    """The controllers and the flights of one simulated day.

    By id, `held` are ready at their stands, `outbound` have a route to the runway, and `inbound` are on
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

    def given_route(self, flight: Flight) -> Nodes:
        if not (nodes := self.control.route(flight)):
            return ()
        routes = self.airside.routes
        first, last = routes.arc_between[nodes[0], nodes[1]], routes.arc_between[nodes[-2], nodes[-1]]
        return nodes if first in routes.starts(flight) and last in routes.finishes(flight) else ()

    def at_runway_s(self, trip: Trip) -> float:
        """Estimate the soonest that a departure with a route could begin its roll.

        Until it is seen taxiing, it is taken to have the usual pushback, engine start and pace.
        """
        way, mover, now_s = trip.way, trip.mover, self.surface.now_s
        deicing_s, last = way.deicing_s * (not trip.is_past_pad), way.hops[-1]
        if not mover.limit:
            return max(now_s, mover.expected_s) + way.usual_s + deicing_s
        if way.run.cleared == 1 and way.shape.stops_at_release:
            return max(now_s, mover.expected_s) + way.usual_taxi_s + deicing_s
        return mover.eta_s(last.first_cell, now_s) + last.to_s - last.from_s + deicing_s
