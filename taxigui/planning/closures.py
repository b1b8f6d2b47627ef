"""Turns closures into spans of time in which no flight may use a resource of the layout."""

from collections import defaultdict
from collections.abc import Iterator

from taxigui.model.conditions import Closure
from taxigui.motion.closed import WAIT_SHORT_M, overhang_m
from taxigui.motion.sizes import Size
from taxigui.planning.core.layout import FOREVER, Layout, Stream
from taxigui.routes import RealisticRoutes, RouteMap
from taxigui.routes.detours import closed_arcs


def close(layout: Layout, routes: RouteMap, sizes: list[Size]) -> None:
    """Put the closures into the layout, which has a copy of the places for each of the realistic `sizes`."""
    spans = defaultdict(list)
    known: dict[object, list[tuple[int, float, float]]] = {}  # one place is often closed many times
    for closure in routes.conditions.closures:
        if (place := (closure.steps, closure.nodes, closure.stopped)) not in known:
            known[place] = list(_closed(layout, routes, closure))
            if isinstance(routes, RealisticRoutes):
                known[place] += _overhanging(layout, routes, closure, sizes)
                layout.no_wait_before.update(_leading_to(routes, closure))
        for index, before_s, after_s in known[place]:
            spans[index].append(
                (float(closure.event.start_s - before_s), min(FOREVER, float(closure.event.end_s + after_s)))
            )
    layout.closed = dict(spans)


def _closed(layout: Layout, routes: RouteMap, closure: Closure) -> Iterator[tuple[int, float, float]]:
    """Yield each resource that the closure shuts, with a margin before and a margin after.

    A use must end that long before the closure, or begin that long after it.
    """
    network = routes.network
    margin_s = routes.ground.window_s / 2 if isinstance(routes, RealisticRoutes) else 0.0
    nodes = (k for k, node in enumerate(network.nodes, len(routes.arcs)) if node.id in closure.nodes)
    for number in (*closed_arcs(routes, closure), *nodes):
        yield from ((index, margin_s, margin_s) for index in range(number, len(layout.places), layout.count))
    runways = {k for k, runway in enumerate(network.runways) if runway.id in closure.stopped}
    for stream in layout.resources[len(layout.places) :]:
        if isinstance(stream, Stream) and stream.runway in runways:
            yield stream.index, stream.closes_s, -stream.opens_s
            if stream.roll is not None:
                yield stream.roll.index, 0.0, 0.0


def _leading_to(routes: RealisticRoutes, closure: Closure) -> dict[int, float]:
    """Return the arcs that begin just short of a closed link, each with that distance."""
    found = {routes.arc_between[step]: 0.0 for step in closure.steps if step in routes.arc_between}
    for number in (pending := list(found)):
        for before in routes.predecessors[number]:
            arc = routes.arcs[before]
            gap_m = found[number] + routes.ground.length_m[arc.source, arc.target]
            if gap_m < found.get(before, WAIT_SHORT_M):
                found[before] = gap_m
                pending.append(before)
    return found


def _overhanging(
    layout: Layout, routes: RealisticRoutes, closure: Closure, sizes: list[Size]
) -> Iterator[tuple[int, float, float]]:
    """Yield the pads and holding points where a waiting aircraft has its nose wheel on the closure."""
    ground, pads = routes.ground, {number for job in layout.jobs for number in job.pads}
    for after, gap_m in _leading_to(routes, closure).items():
        for number in routes.predecessors[after]:
            step = routes.arcs[number].source, routes.arcs[number].target
            for index, size in zip(range(number, len(layout.places), layout.count), sizes, strict=False):
                stands = step not in ground.pushes and (layout.places[index].holds or number in pads)
                if stands and gap_m + ground.short_by_m(*step, size) < overhang_m(size.length_m):
                    yield index, ground.window_s / 2, ground.window_s / 2
