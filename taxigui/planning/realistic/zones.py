"""Cuts a runway's protected area into zones, which a take-off frees one after another as it passes them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from taxigui.planning.core.layout import Area, Place
from taxigui.routes import RealisticRoutes
from taxigui.separation.gaps import CROSSING_M

_ZONE_M = 100.0


def zones(
    routes: RealisticRoutes, whole: Area, ends: Sequence[str]
) -> Iterator[tuple[list[Place], dict[str, float]]]:
    """Yield each zone's arcs, and how far from each end an aircraft that enters one of them may cross."""
    strips, far_m = [routes.runways.strip[end] for end in ends], dict[int, list[float]]()
    grouped: dict[tuple[float, ...], list[Place]] = defaultdict(list)
    for arc in whole.arcs:
        if arc.number not in far_m:
            points = [routes.ground.point[node] for node in _reached(routes, whole, arc)]
            far_m[arc.number] = [max(strip.locate(point).real for point in points) for strip in strips]
        grouped[tuple(along_m // _ZONE_M for along_m in far_m[arc.number])].append(arc)
    for arcs in grouped.values():
        yield arcs, {end: max(far_m[arc.number][k] for arc in arcs) for k, end in enumerate(ends)}


def _reached(routes: RealisticRoutes, whole: Area, first: Place) -> set[str]:
    """Return the nodes of every crossing that begins with this arc."""
    nodes, soonest_m, pending = {routes.arcs[first.number].source}, {first: 0.0}, [first]
    while pending:
        link = routes.arcs[(arc := pending.pop()).number]
        nodes.add(link.target)
        gone_m = soonest_m[arc] + routes.ground.length_m[link.source, link.target]
        for onward in arc.successors:
            if onward.index in whole.members and gone_m < soonest_m.get(onward, CROSSING_M):
                soonest_m[onward] = gone_m
                pending.append(onward)
    return nodes
