"""Which stands can reach which runway ends, by routes that a plan may use."""

import heapq
import math
from collections.abc import Iterator, Sequence
from functools import cached_property

from taxigui import routes
from taxigui.airfield.airport import MapRemark
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules
from taxigui.routes import Arc, RouteMap
from taxigui.routes.shortest import not_simple

_MOST_DETOURS = 50


class Service:
    """The routes between the stands and one runway end, for departures or for arrivals.

    Both kinds are followed from the stand towards the runway, and none passes a node twice.
    """

    def __init__(self, route_map: RouteMap, kind: str, end: str, stands: Sequence[str]) -> None:
        self.kind, self.end, self._stands = kind, end, stands
        self.map, self._probe = route_map, Flight("probe", kind, "", "", end, 0)
        is_out = kind == DEPARTURE
        self._onward = route_map.successors if is_out else route_map.predecessors
        self._at_stand = route_map.leaving if is_out else route_map.entering
        self._goals = set((route_map.last_arcs if is_out else route_map.first_arcs)(self._probe))
        self._far_node = route_map.target_numbers if is_out else route_map.source_numbers

    @cached_property
    def stranded(self) -> list[str]:
        """Find the stands that have no route.

        Testing the quickest way is much cheaper than finding a route.
        """
        starts = [self._at_stand[stand] for stand in self._stands]
        doubtful = not_simple(starts, self._times, self._onward, self._goals, self._far_node)
        return [stand for index in doubtful if not self.route(stand := self._stands[index])]

    def least_s(self, stand: str) -> float:
        return min((self._times[arc] for arc in self._at_stand[stand]), default=math.inf)

    def route(self, stand: str) -> list[Arc]:
        """Find a route that passes no node twice.

        Follows the quickest way, and tries its turnings in order of cost if it meets itself.
        """
        times, far_node = self._times, self._far_node
        queue = sorted((times[arc], [arc]) for arc in self._at_stand[stand] if times[arc] < math.inf)
        for _ in range(_MOST_DETOURS):
            if not queue:
                break
            total, route = heapq.heappop(queue)
            kept, step_at = len(route), {far_node[arc]: step for step, arc in enumerate(route)}
            while route[-1] not in self._goals and far_node[best := self._next(route[-1])] not in step_at:
                step_at[far_node[best]] = len(route)
                route.append(best)
            if route[-1] in self._goals:
                return [self.map.arcs[arc] for arc in route]
            for length in range(kept, len(route) + 1):
                best = self._next(route[length - 1])
                for arc in self._onward[route[length - 1]]:
                    if arc != best and times[arc] < math.inf and step_at.get(far_node[arc], length) >= length:
                        heapq.heappush(queue, (total + times[arc] - times[best], [*route[:length], arc]))
        return []

    @cached_property
    def _times(self) -> list[float]:
        search = self.map.times_to_end if self.kind == DEPARTURE else self.map.times_from_start
        return list(search(self._probe))

    def _next(self, arc: int) -> int:
        return min(self._onward[arc], key=self._times.__getitem__)


class _AnyTurn(RouteMap):
    def __init__(self, limited: RouteMap) -> None:
        self._limited_arcs = limited.arcs
        super().__init__(limited.network, limited.rules)

    @property
    def _max_turn_deg(self) -> None:
        return None

    def _all_arcs(self) -> list[Arc]:
        return self._limited_arcs


def services(network: Network, stands: Sequence[str] = ()) -> list[Service]:
    """Find which stands each runway end can serve.

    Only `stands`, if any are given, are tested for being stranded.
    """
    return _services(RouteMap(network, Rules()), stands)


def with_any_turn(offered: Sequence[Service]) -> list[Service]:
    return _services(_AnyTurn(offered[0].map), ())


def _services(route_map: RouteMap, stands: Sequence[str]) -> list[Service]:
    network = route_map.network
    stands = stands or [stand.id for stand in network.stands]
    return [
        Service(route_map, kind, end.id, stands)
        for end in network.end.values()
        for kind, nodes in ((DEPARTURE, end.entries), (ARRIVAL, end.exits))
        if nodes
    ]


def unreachable_places(network: Network) -> Iterator[MapRemark]:
    offered = _services(routes.route_map(network, Rules()), ())  # which is kept, and planning mostly needs
    used = [service for service in offered if len(service.stranded) < len(network.stands)]
    for stand in network.stands:
        lacking = []
        for kind, preposition in ((DEPARTURE, "to"), (ARRIVAL, "from")):
            of_kind = [service for service in used if service.kind == kind]
            if ends := [service.end for service in of_kind if stand.id in service.stranded]:
                lacking.append(
                    f"{preposition} {'any runway' if len(ends) == len(of_kind) else ', '.join(ends)}"
                )
        if lacking or not used:
            message = f"Stand {stand.id} has no route {' or '.join(lacking) or 'to or from any runway'}."
            yield MapRemark(stand.x, stand.y, message, is_problem=True)
    for end in network.end:
        if all(service.end != end for service in used):
            message = f"Runway {end} has no route to or from any stand."
            yield MapRemark(*network.course(end)[0], message, is_problem=True)
