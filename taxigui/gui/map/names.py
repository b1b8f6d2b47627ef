"""The airport's names. Each kind appears once there is room for it."""

import math
from collections import defaultdict

from PySide6.QtCore import QLineF, QPointF

from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import AROUND, CORNERS, LabelStyle, square
from taxigui.gui.map.layout import MapGeometry
from taxigui.model import Link, Network, Node

_SAME_NAME_PX = 260
# A name appears once its link, a typical link, or the space between stands, is this long on screen.
_NAMED_LINK_PX, _NODE_NAMES_PX, _STAND_NAMES_PX = 46, 26, 27


def paint_names(
    canvas: Canvas,
    layout: MapGeometry,
    lines: list[tuple[Link, QLineF]],
    nodes: list[tuple[Node, QPointF]],
    *,
    bare: bool,
) -> None:
    theme, put = canvas.theme, canvas.labels.put
    _name_runways(canvas, layout.network)
    for outline, polygon in () if bare else layout.outlines:
        area = canvas.to_screen.mapRect(polygon.boundingRect())
        if outline.kind == "terminal" and outline.name and area.width() > 11 * len(outline.name):
            put(outline.name, LabelStyle(theme.text, bold=True), area.center())
    if layout.stand_spacing_m * canvas.px_per_m > _STAND_NAMES_PX:
        for node, centre in nodes:
            if node.is_stand:
                canvas.labels.reserve(square(centre, 4))
        for node, centre in nodes:
            if node.is_stand:
                put(node.id, LabelStyle(theme.text, pixels=10), centre, AROUND, gap=5)
    if not bare:
        _name_links(canvas, lines)
    elif layout.link_m * canvas.px_per_m > _NODE_NAMES_PX:
        for node, centre in nodes:
            if not node.is_stand:
                put(node.id, LabelStyle(theme.muted, pixels=10), centre, CORNERS, gap=2)


def _name_runways(canvas: Canvas, network: Network) -> None:
    style = LabelStyle(canvas.theme.marking, canvas.theme.runway, 12, bold=True)
    for end in network.end:
        threshold, far_end = map(canvas.at, network.course(end))
        outward = QLineF(far_end, threshold).unitVector()
        dx, dy = outward.dx(), outward.dy()
        # Only beyond the threshold: to one side, it might seem to name the next runway.
        sides = [(x, y) for x, y in (*CORNERS, *AROUND) if x * dx + y * dy > 0.4 * math.hypot(x, y)]
        canvas.labels.put(end, style, threshold, [(dx, dy), *sides], gap=9)


def _name_links(canvas: Canvas, lines: list[tuple[Link, QLineF]]) -> None:
    style = LabelStyle(canvas.theme.text, canvas.theme.taxiway_sign, 10)
    named: dict[str, list[QPointF]] = defaultdict(list)
    for link, line in lines:
        if line.length() < _NAMED_LINK_PX:
            break
        name, centre = link.name, line.center()
        if (
            name
            and name not in link.runways
            and all(QLineF(centre, other).length() > _SAME_NAME_PX for other in named[name])
            and canvas.labels.put(name, style, centre)
        ):
            named[name].append(centre)
