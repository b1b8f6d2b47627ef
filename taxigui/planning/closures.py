"""Closures as spans in which nobody may use a resource."""

from collections import defaultdict
from collections.abc import Iterator

from taxigui.model.conditions import Closure
from taxigui.planning.core.layout import FOREVER, Layout, Stream
from taxigui.routes import RealisticRoutes, RouteMap


def closed_spans(layout: Layout, routes: RouteMap) -> dict[int, list[tuple[float, float]]]:
    spans = defaultdict(list)
    for closure in routes.conditions.closures:
        for index, before_s, after_s in _closed(layout, routes, closure):
            spans[index].append(
                (float(closure.event.start_s - before_s), min(FOREVER, float(closure.event.end_s + after_s)))
            )
    return dict(spans)


def closed_arcs(routes: RouteMap, closure: Closure) -> frozenset[int]:
    return frozenset(routes.arc_between[step] for step in closure.steps if step in routes.arc_between)


def _closed(layout: Layout, routes: RouteMap, closure: Closure) -> Iterator[tuple[int, float, float]]:
    """Each resource, with how long before the closure a use must end, and how long after it one may begin."""
    network = routes.network
    margin_s = routes.ground.window_s / 2 if isinstance(routes, RealisticRoutes) else 0.0
    nodes = (k for k, node in enumerate(network.nodes, len(routes.arcs)) if node.id in closure.nodes)
    for number in (*closed_arcs(routes, closure), *nodes):
        yield from ((index, margin_s, margin_s) for index in range(number, len(layout.places), layout.count))
    runway = next((k for k, runway in enumerate(network.runways) if runway.id == closure.runway), None)
    for stream in layout.resources[len(layout.places) :]:
        if isinstance(stream, Stream) and stream.runway == runway:
            yield stream.index, stream.closes_s, -stream.opens_s
            if stream.roll is not None:
                yield stream.roll.index, 0.0, 0.0
