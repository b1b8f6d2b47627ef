"""The length, the angle and the place of a link that is being drawn, in words."""

import math

from taxigui.airfield.geometry import angle_between, turn
from taxigui.gui.editing.picking import distance_to
from taxigui.gui.widgets.units import DisplayUnit
from taxigui.model import Network, Point, Runway
from taxigui.model.network import heading
from taxigui.motion.strips import Strip

NEAR_RUNWAY_M = 400


def nearest_runway(network: Network, point: Point) -> Runway | None:
    near = [r for r in network.runways if r.ends and distance_to(point, *r.centerline) <= NEAR_RUNWAY_M]
    return min(near, key=lambda runway: distance_to(point, *runway.centerline), default=None)


def measures(
    network: Network, unit: DisplayUnit, point: Point, start: Point | None = None, before: Point | None = None
) -> list[str]:
    """Describe the point, and the link to it from `start`, which follows a link from `before`."""
    runway = nearest_runway(network, point) or (start and nearest_runway(network, start))
    lines = []
    if start and start != point:
        course = heading(start, point)
        words = [unit.written(math.dist(start, point)), f"heading {(round(course) - 1) % 360 + 1:03}°"]
        if runway:
            angle, end = min(
                (angle_between(course, heading(*network.course(e.id))), e.id) for e in runway.ends
            )
            words.append(f"{angle:.0f}° to runway {end}")
        if before:
            words.append(f"a turn of {turn(before, start, point):.0f}°")
        lines.append(", ".join(words))
    if runway:
        strips = [Strip(network, end.id) for end in runway.ends]
        places = [strip.locate(complex(*point)) for strip in strips]
        for strip, place in zip(strips, places, strict=True):
            along_m = place.real - strip.threshold_m
            relation = "past" if along_m >= 0 else "short of"
            lines.append(f"{unit.written(abs(along_m))} {relation} the threshold of {strip.end.id}")
        lines.append(f"{unit.written(abs(places[0].imag))} from the centre line")
    return lines
