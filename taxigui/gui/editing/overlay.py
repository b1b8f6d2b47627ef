"""What the editor draws over the map."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPolygonF

from taxigui.gui.editing.picking import Part, Picker
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import LabelStyle
from taxigui.gui.widgets.theme import faded
from taxigui.model import Network, Point

_MOST_HANDLES = 700  # more would hide the airport
_LINE_PX, _MEASURES_PX = 16, 330


def paint_nodes(canvas: Canvas, picker: Picker) -> None:
    area = canvas.to_screen.inverted()[0].mapRect(canvas.bounds)
    points = picker.points_within((area.left(), area.top()), (area.right(), area.bottom()))
    if len(points) <= _MOST_HANDLES:
        dots = QPolygonF([canvas.at(point) for point in points])
        canvas.stroke(canvas.theme.accent, 6).drawPoints(dots)
        canvas.stroke(canvas.theme.paper, 3.5).drawPoints(dots)


def paint_part(canvas: Canvas, network: Network, part: Part, *, is_selected: bool) -> None:
    theme = canvas.theme
    glow = faded(theme.selected, 0.5 if is_selected else 0.25)
    if part.node:
        handles, width = [network.node[part.node].point], 20.0
        canvas.stroke(glow, width).drawPoint(canvas.at(handles[0]))
    elif part.runway:
        runway = part.runway_in(network)
        handles = list(runway.centerline)
        canvas.band(handles, glow, canvas.pixels(runway.width_m, 6) + 8)
    else:
        row = [network.node[node].point for node in (part.links[0][0], *(b for _, b in part.links))]
        canvas.stroke(glow, canvas.pixels(20, 9)).drawPolyline(canvas.polygon(row))
        handles = []
        if is_selected:  # the form names the directions by these
            for letter, point in (("A", row[0]), ("B", row[-1])):
                canvas.fill(theme.selected).drawEllipse(centre := canvas.at(point), 9, 9)
                box = QPolygonF([centre - QPointF(9, 9), centre + QPointF(9, 9)]).boundingRect()
                canvas.stroke(theme.paper, 1).drawText(box, Qt.AlignmentFlag.AlignCenter, letter)
    for point in handles if is_selected else ():
        canvas.fill(theme.paper, theme.selected, 2).drawEllipse(canvas.at(point), 5, 5)


def paint_draft(canvas: Canvas, lines: Sequence[tuple[Point, Point]]) -> None:
    for line in lines:
        canvas.stroke(canvas.theme.selected, 2, Qt.PenStyle.DashLine).drawPolyline(canvas.polygon(line))


def paint_measures(canvas: Canvas, point: Point, lines: Sequence[str]) -> None:
    """Write the lines beside the pointer, on the side where the map has room."""
    style, at = LabelStyle(canvas.theme.text, canvas.theme.paper), canvas.at(point)
    is_low = at.y() - canvas.bounds.top() > _LINE_PX * (len(lines) + 1)
    top = at.y() + (-_LINE_PX * (len(lines) + 0.5) if is_low else _LINE_PX)
    side = 1 if canvas.bounds.right() - at.x() > _MEASURES_PX else -1
    for row, line in enumerate(lines):
        canvas.labels.write(line, style, QPointF(at.x() + 14 * side, top + row * _LINE_PX), side)
