"""Fits a copy of every place to each size of aircraft, with the room and time that the size needs there.

The motion is a moving average, so an aircraft may be half a window ahead of its nominal times or behind
them. Two aircraft are therefore kept a whole window apart, and each is kept half a window from a roll.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from taxigui.model import Scenario
from taxigui.model.aircraft import AircraftType
from taxigui.model.airframes import airframe
from taxigui.motion.pushback import SWING_M, swing
from taxigui.motion.sizes import Size, size_of
from taxigui.motion.strips import LINE_UP_M
from taxigui.planning.core.bodies import Body
from taxigui.planning.core.layout import FOREVER, Place
from taxigui.routes import RealisticRoutes

# How far a rounded corner takes an aircraft off the links, and how much of that is to the side of one.
_CUT_M = 11.0
_ON_ARC_M, _AT_NODE_M = 2.5, 4.0
# The tips of the tailplane reach a little farther than the tail.
_TAIL_RATIO = 1.06
# A corner shortens the path, so the nose and tail reach farther along the links.
_PATH_RATIO = 1.3


def fleets(scenario: Scenario) -> dict[Size, set[AircraftType]]:
    found = defaultdict(set)
    for aircraft in {airframe(flight, scenario.rules) for flight in scenario.flights}:
        found[size_of(aircraft)].add(aircraft)
    return dict(sorted(found.items()))


def fit(
    routes: RealisticRoutes, places: Sequence[Place], size: Size, fleet: set[AircraftType], slowest_mps: float
) -> None:
    """Set the turn times, waiting rules and bodies of one size's places.

    `places` has the arcs and then the nodes.
    """
    ground, count = routes.ground, len(routes.arcs)
    half_span, half_length = max(a.wingspan_m for a in fleet) / 2, max(a.length_m for a in fleet) / 2
    radius = max(half_span, _TAIL_RATIO * half_length)
    moving = Body(radius, half_span + _ON_ARC_M, radius + _AT_NODE_M, _CUT_M)
    standing = Body(radius, radius + _AT_NODE_M, radius + _AT_NODE_M, _CUT_M)
    for node in places[count:]:
        node.body = standing
    for place, arc, turns in zip(places, routes.arcs, routes.turns, strict=False):
        step = arc.source, arc.target
        push = ground.pushes.get(step)
        is_released = bool(push and push.is_last)
        place.turn_s, place.turn_charge = [t.extra_s for t in turns], [t.charge_s for t in turns]
        place.length_m = 0.0 if push else arc.least_s * ground.speed_mps(*step)
        place.engine_start_s = float(ground.realism.engine_start_s) if is_released else 0.0
        may_stand = ground.may_stand(*step, size)
        place.holds = may_stand and (is_released or ground.short_by_m(*step, size) > 0)
        place.may_wait = may_stand and not place.holds
        place.most_s = FOREVER if place.holds else place.least_s
        place.body = standing if place.holds or push else moving
        if is_released:
            place.body = _swinging(routes, place.number, radius)
        if place.runways:
            reach_m = _PATH_RATIO * half_length
            margin_s = ground.window_s / 2 + reach_m * max(0.0, 1 / slowest_mps - 1 / ground.max_speed_mps)
            place.nose_s = margin_s + _longest_s(routes, place.number, reach_m, forward=False)
            place.tail_s = margin_s + _longest_s(routes, place.number, reach_m, forward=True)
    for number, sway_m in _runway_sways(routes):
        body = places[number].body = Body(radius, standing.beside_m, standing.around_m, _CUT_M)
        body.runway_sway_m = sway_m


def farthest_m(places: Iterable[Place], wing_m: float, trail_m: float) -> float:
    bodies = {place.body for place in places if place.body}
    radius = max((body.radius_m for body in bodies), default=0)
    sway_m = max((2 * body.sway_m + body.runway_sway_m for body in bodies), default=0)
    return float(2 * radius + max(trail_m + SWING_M, wing_m + sway_m))


def _swinging(routes: RealisticRoutes, number: int, radius_m: float) -> Body:
    body = Body(radius_m, radius_m + SWING_M, radius_m + SWING_M, SWING_M)
    body.back_m, body.turning_m = SWING_M, radius_m + _AT_NODE_M
    point, arc = routes.ground.point, routes.arcs[number]
    for onward in routes.successors[number]:
        tip = swing(point[arc.source], point[arc.target], point[routes.arcs[onward].target])
        body.tips.append((tip.real, tip.imag))
    return body


def _runway_sways(routes: RealisticRoutes) -> Iterable[tuple[int, float]]:
    """Yield each arc into a runway entry, with how far beyond its end a departure lines up."""
    for strip in routes.runways.strip.values():
        for node in (*strip.end.entries, *strip.end.intersections):
            beyond_m = abs(strip.point(strip.roll_from_m(node)) - routes.ground.point[node])
            yield from ((number, min(beyond_m, 4 * LINE_UP_M)) for number in routes.entering[node])


def _longest_s(routes: RealisticRoutes, arc: int, distance_m: float, *, forward: bool) -> float:
    """Return the longest nominal time that a stretch of this length after, or before, the arc can take."""
    neighbours = routes.successors if forward else routes.predecessors
    longest_s = 0.0
    for other in neighbours[arc]:
        before, after = (routes.arcs[k] for k in ((arc, other) if forward else (other, arc)))
        ground, beside = routes.ground, routes.arcs[other]
        length_m = max(1.0, ground.length_m[beside.source, beside.target])
        seconds = beside.least_s * min(1.0, distance_m / length_m)
        if forward:  # the time of a turn falls just after its corner
            seconds += ground.turn_s(before.source, before.target, after.target)
        if distance_m > length_m:
            seconds += _longest_s(routes, other, distance_m - length_m, forward=forward)
        if not forward and length_m < distance_m + 10:
            seconds += _sharpest_s(routes, other)
        longest_s = max(longest_s, seconds)
    return longest_s


def _sharpest_s(routes: RealisticRoutes, arc: int) -> float:
    ground, here = routes.ground, routes.arcs[arc]
    turns = (ground.turn_s(routes.arcs[k].source, here.source, here.target) for k in routes.predecessors[arc])
    return max(turns, default=0.0)
