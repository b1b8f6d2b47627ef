"""Arrivals on final approach."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt

from taxigui.gui.map.aircraft import Figure, draw_aircraft, figures, symbol
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import CORNERS, LabelStyle, square
from taxigui.gui.state.approach import Final
from taxigui.gui.widgets.theme import faded
from taxigui.model import ARRIVAL

_M_PER_NM = 1852
_EDGE_PX, _POINTER_PX = 14, 16


def paint_finals(canvas: Canvas, finals: Iterable[Final], selected: str) -> list[Figure]:
    """Draw the arrivals on final approach.

    The next to land has a line to its touchdown, and stays at the map's edge until it is in sight.
    """
    theme, drawn, served = canvas.theme, [], set()
    inner = canvas.bounds.adjusted(_EDGE_PX, _EDGE_PX, -_EDGE_PX, -_EDGE_PX)
    for final in sorted(finals, key=lambda final: final.to_go_m):
        flight, (figure,) = final.pose.flight, figures(canvas, [final.pose])
        way = QLineF(figure.centre, canvas.at(final.touchdown))
        is_next = flight.runway not in served
        served.add(flight.runway)
        if (share := _entry(way, inner)) is None or (share and not is_next):
            continue
        if share:
            centre = way.pointAt(share)
            figure = Figure(final.pose, centre, _POINTER_PX, symbol(centre, _POINTER_PX, final.pose.heading))
        if is_next:
            pen = canvas.stroke(faded(theme.arrival, 0.8), 1.5, Qt.PenStyle.DashLine)
            pen.drawLine(QLineF(way.p2(), figure.centre))
        canvas.painter.setOpacity(0.6 if share else 1)
        draw_aircraft(canvas, figure.shape, figure.size_px, ARRIVAL)
        canvas.painter.setOpacity(1)
        canvas.labels.reserve(square(figure.centre, 0.38 * figure.size_px))
        style = LabelStyle(theme.selected if flight.id == selected else theme.arrival, theme.paper, 10, True)
        text = f"{flight.id} {final.to_go_m / _M_PER_NM:.1f} NM"
        canvas.labels.put(text, style, figure.centre, CORNERS, gap=0.38 * figure.size_px + 2)
        drawn.append(figure)
    return drawn


def _entry(line: QLineF, area: QRectF) -> float | None:
    """The share of the line that lies before the area; None if it misses it."""
    enters, leaves = 0.0, 1.0
    for axis in (QPointF.x, QPointF.y):
        start, step = axis(line.p1()), axis(line.p2() - line.p1())
        low, high = axis(area.topLeft()), axis(area.bottomRight())
        if step:
            first, last = sorted(((low - start) / step, (high - start) / step))
            enters, leaves = max(enters, first), min(leaves, last)
        elif not low <= start <= high:
            return None
    return enters if enters <= leaves else None
