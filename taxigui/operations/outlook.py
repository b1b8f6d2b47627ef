"""The taxiways over the next minutes, as a control may foresee them: everybody keeps the usual times."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from taxigui.model import Flight
from taxigui.model.airlines import airline_of
from taxigui.operations.approach import Approach
from taxigui.operations.core.forecast import Forecast, Losses
from taxigui.operations.core.movers import Mover
from taxigui.operations.draws import Pilot
from taxigui.operations.field import Field
from taxigui.operations.routing import Nodes
from taxigui.operations.ways import Way

_MOST_EXTRA_S = 60.0


class Outlook:
    """Forecasts the taxiways: those on the move, the arrivals on approach, and the `issued` pushbacks."""

    def __init__(
        self, field: Field, approach: Approach, issued: Mapping[Flight, tuple[float, Nodes]]
    ) -> None:
        self._field, self._now_s = field, field.surface.now_s
        self._traffic = [self._on_the_move(mover) for mover in field.surface.movers]
        for slot in approach.slots:
            way = self._way(slot.trip.flight, field.routing.route(slot.trip.flight))
            self._traffic.append(self._starting(way, slot.booking.time_s + way.course.roll.seconds))
        for flight, (push_s, nodes) in issued.items():
            self._traffic.append(self._starting(self._way(flight, nodes), push_s))

    def free_s(self, flight: Flight, nodes: Nodes) -> float:
        return self._way(flight, nodes).free_s

    def losses(self, flight: Flight, nodes: Nodes, push_s: float, delays_s: Sequence[float]) -> Losses:
        new = self._starting(self._way(flight, nodes), push_s)
        traffic = [each for each in self._traffic if each.mover.name != flight.id]
        return Losses(new, traffic, list(delays_s), self._now_s)

    def other_routes(self, flight: Flight, nodes: Nodes, cell: int) -> Iterator[Nodes]:
        """Yield a route that faces the other way after pushback, and one round this cell.

        Neither enters more runways than the first.
        """
        routing, shape = self._field.routing, self._way(flight, nodes).shape
        steps, pushed = list(pairwise(nodes)), shape.course.pushed
        links = {pushed, *([max(pushed, shape.links_of(shape.trail.cells[cell])[0])] if cell >= 0 else [])}
        found = {nodes}
        for link in sorted(links) if routing.is_free_to_choose(flight) else ():
            other = routing.onward(flight, nodes[:1], routing.arcs_of([steps[link]]), _MOST_EXTRA_S)
            if (
                other
                and other not in found
                and not self._way(flight, other).enters_more_runways(shape.course)
            ):
                found.add(other)
                yield other

    def _way(self, flight: Flight, nodes: Nodes) -> Way:
        airside = self._field.airside
        return Way(airside, flight, Pilot(), airside.shape(flight, nodes))

    def _starting(self, way: Way, start_s: float) -> Forecast:
        mover = Mover(way.flight.id, way.run)
        mover.expected_s = start_s
        return Forecast(mover, self._now_s, way.engines_s, self._parking_s(way.flight))

    def _on_the_move(self, mover: Mover) -> Forecast:
        way = self._field.trips[mover.name].way
        if mover.limit:
            return Forecast(mover, self._now_s, 0.0, self._parking_s(way.flight))
        return self._starting(Way(way.airside, way.flight, Pilot(), way.shape), mover.expected_s)

    def _parking_s(self, flight: Flight) -> float:
        """The mean time that an arrival of its airline waits for the ground crew."""
        return self._field.airside.rules.operations.wait(False, airline_of(flight))[0] * flight.is_arrival
