"""Which stands can reach which runway ends, by routes that a plan may use."""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from taxigui.formats.repair.airport import Place
from taxigui.model import ARRIVAL, DEPARTURE, Flight, Network, Rules
from taxigui.routes import Arc, RouteMap

_MOST_DETOURS = 300


@dataclass(frozen=True)
class Service:
    """The quickest route between a runway end and each stand that has one, listed from the stand."""

    kind: str
    end: str
    routes: dict[str, list[Arc]]


def services(network: Network) -> list[Service]:
    route_map = RouteMap(network, Rules())
    return [
        Service(kind, end.id, dict(_routes(route_map, Flight("probe", kind, "", "", end.id, 0))))
        for end in network.end.values()
        for kind, nodes in ((DEPARTURE, end.entries), (ARRIVAL, end.exits))
        if nodes
    ]


def unreachable_places(network: Network, offered: Sequence[Service]) -> Iterator[Place]:
    used = [service for service in offered if service.routes]
    for stand in network.stands:
        lacking = [
            f"{preposition} {'any runway' if len(ends) == len(of_kind) else ', '.join(ends)}"
            for kind, preposition in ((DEPARTURE, "to"), (ARRIVAL, "from"))
            if (of_kind := [service for service in used if service.kind == kind])
            and (ends := [service.end for service in of_kind if stand.id not in service.routes])
        ]
        if lacking or not used:
            message = f"Stand {stand.id} has no route {' or '.join(lacking) or 'to or from any runway'}."
            yield Place(stand.x, stand.y, message, is_problem=True)
    served = {(service.kind, service.end) for service in used}
    for end in network.end:
        if not {(DEPARTURE, end), (ARRIVAL, end)} & served:
            message = f"Runway {end} has no route to or from any stand."
            yield Place(*network.course(end)[0], message, is_problem=True)


def _routes(route_map: RouteMap, probe: Flight) -> Iterator[tuple[str, list[Arc]]]:
    """Both kinds of route are followed from the stand towards the runway."""
    arcs = route_map.arcs
    if probe.is_departure:
        times, goals = route_map.times_to_end(probe), set(route_map.last_arcs(probe))
        onward, at_stand, far_node = route_map.successors, route_map.leaving, [arc.target for arc in arcs]
    else:
        times, goals = route_map.times_from_start(probe), set(route_map.first_arcs(probe))
        onward, at_stand, far_node = route_map.predecessors, route_map.entering, [arc.source for arc in arcs]
    ranked = [sorted((a for a in after if times[a] < math.inf), key=times.__getitem__) for after in onward]

    def search(stand: str) -> list[int]:
        """Follows the quickest way, and tries its turnings in order of cost if it meets itself."""
        queue = sorted((times[arc], [arc]) for arc in at_stand[stand] if times[arc] < math.inf)
        for _ in range(_MOST_DETOURS):
            if not queue:
                break
            total, route = heapq.heappop(queue)
            kept, seen = len(route), {far_node[arc] for arc in route}
            while route[-1] not in goals and far_node[best := ranked[route[-1]][0]] not in seen:
                route.append(best)
                seen.add(far_node[best])
            if route[-1] in goals:
                return route
            for length in range(kept, len(route) + 1):
                first, *others = ranked[route[length - 1]]
                for other in others:
                    if all(far_node[arc] != far_node[other] for arc in route[:length]):
                        heapq.heappush(queue, (total + times[other] - times[first], [*route[:length], other]))
        return []

    for stand in route_map.network.stands:
        if route := search(stand.id):
            yield stand.id, [arcs[index] for index in route]
