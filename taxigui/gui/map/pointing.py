"""What the map points out, and what it says of the thing under the pointer."""

import math
from collections.abc import Mapping, Sequence

from PySide6.QtCore import QPointF

from taxigui.analysis.timings import Timing
from taxigui.formats.airports import MapRemark
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.layout import MapGeometry
from taxigui.gui.state.tracks import DrawnPose
from taxigui.gui.widgets.units import DisplayUnit
from taxigui.model import Point
from taxigui.model.times import day_clock, duration

_MOST_LINES = 5


def paint_place(canvas: Canvas, place: MapRemark) -> None:
    """Draw a diamond: large and red for a problem, small for a repair."""
    colour, radius = (canvas.theme.problem, 6) if place.is_problem else (canvas.theme.warning, 4)
    centre = canvas.at((place.x, place.y))
    corners = [centre + QPointF(dx, dy) * radius for dx, dy in ((0, -1), (1, 0), (0, 1), (-1, 0))]
    canvas.fill(colour, canvas.theme.paper).drawPolygon(corners)


def describe_flight(pose: DrawnPose, timing: Timing) -> str:
    flight = pose.flight
    ends = flight.ends
    return (
        f"{flight.id} ({flight.type or flight.wake_class}), {pose.phase.value}\n"
        f"From {ends[0]} at {day_clock(timing.start_s)}\nTo {ends[1]} at {day_clock(timing.end_s)}"
    )


def describe_ground(
    layout: MapGeometry,
    places: Sequence[MapRemark],
    delays_s: Mapping[tuple[str, str], float],
    spot: Point,
    reach_m: float,
    unit: DisplayUnit,
) -> str:
    lines = [place.message for place in places if math.dist((place.x, place.y), spot) <= reach_m]
    stand = min(layout.network.stands, key=lambda node: math.dist(node.point, spot), default=None)
    if stand and math.dist(stand.point, spot) <= reach_m:
        lines.append(f"Stand {stand.id}")
    if link := layout.link_at(spot, reach_m):
        facts = [link.name or "Unnamed taxiway", unit.written(layout.network.length(link))]
        facts += ["one-way"] * link.one_way + ["closed"] * link.closed
        if delay_s := delays_s.get((link.source, link.target)):
            facts.append(f"{duration(delay_s)} lost")
        lines.append(", ".join(facts))
    return "\n".join(lines[-_MOST_LINES:])
