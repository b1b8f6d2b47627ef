"""The aircraft's shape and size on screen."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from taxigui.gui.map.canvas import Canvas
from taxigui.gui.state.motion import Phase, Pose
from taxigui.gui.widgets.theme import Theme, faded

_USUAL_SPAN_M = 36
_LEGIBLE_PX, _PARKED_PX, _LEAST_PX = 22, 12, 5
# From the nose down the right side, within a circle of diameter 1.
_HALF = (
    (0, -0.5), (0.045, -0.46), (0.075, -0.36), (0.075, -0.18), (0.47, 0.06), (0.47, 0.17), (0.075, 0.07),
    (0.06, 0.27), (0.19, 0.38), (0.19, 0.46), (0, 0.43),
)  # fmt: skip
_SHAPE = QPolygonF([QPointF(x, y) for x, y in _HALF] + [QPointF(-x, y) for x, y in reversed(_HALF)])


def sizes_px(poses: Sequence[Pose], px_per_m: float, *, parked: bool = False) -> list[float]:
    """To scale when near and enlarged when far, but never so much that two aircraft touch."""
    spots = np.array([complex(pose.x, pose.y) for pose in poses])
    apart = abs(spots[:, None] - spots) * px_per_m
    np.fill_diagonal(apart, np.inf)
    # A neighbour that is fading in claims its room gradually, so that no size jumps.
    room = (apart / np.array([pose.opacity for pose in poses])).min(axis=1, initial=np.inf)
    legible = _PARKED_PX if parked else _LEGIBLE_PX
    wanted = np.maximum([(p.flight.wingspan_m or _USUAL_SPAN_M) * px_per_m for p in poses], legible)
    return [float(size) for size in np.minimum(wanted, np.maximum(0.95 * room, _LEAST_PX))]


def paint_aircraft(canvas: Canvas, pose: Pose, size_px: float) -> None:
    painter, centre = canvas.painter, canvas.at((pose.x, pose.y))
    painter.setOpacity(pose.opacity)
    draw_aircraft(painter, canvas.theme, centre, pose.heading, size_px, pose.flight.is_departure)
    if pose.phase is Phase.WAIT:
        draw_pause(painter, canvas.theme, centre + QPointF(-0.42, -0.42) * size_px)
    painter.setOpacity(1)


def draw_aircraft(
    painter: QPainter, theme: Theme, centre: QPointF, heading: float, size_px: float, is_departure: bool
) -> None:
    """A departure is solid and an arrival hollow, so that they differ without colour too."""
    colour = QColor(theme.of_flight(is_departure))
    inside, outline = (colour, QColor(theme.paper)) if is_departure else (QColor(theme.paper), colour)
    width = min(size_px / 28, 1.2) if is_departure else min(size_px / 15, 2)
    _draw_shape(painter, centre, heading, size_px, inside, QPen(outline, width / size_px))


def draw_ghost(painter: QPainter, theme: Theme, centre: QPointF, heading: float, size_px: float) -> None:
    _draw_shape(painter, centre, heading, size_px, faded(theme.ghost, 0.62), QPen(Qt.PenStyle.NoPen))


def draw_parked(painter: QPainter, theme: Theme, centre: QPointF, heading: float, size_px: float) -> None:
    _draw_shape(painter, centre, heading, size_px, faded(theme.text, 0.8), QPen(Qt.PenStyle.NoPen))


def draw_pause(painter: QPainter, theme: Theme, centre: QPointF) -> None:
    """The badge of an aircraft that waits."""
    painter.setPen(QPen(QColor(theme.paper), 1))
    painter.setBrush(QColor(theme.problem))
    painter.drawEllipse(centre, 6, 6)
    for x in (-2.5, 0.8):
        painter.fillRect(QRectF(centre.x() + x, centre.y() - 3, 1.7, 6), QColor(theme.paper))


def _draw_shape(
    painter: QPainter, centre: QPointF, heading: float, size_px: float, inside: QColor, outline: QPen
) -> None:
    outline.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    painter.save()
    painter.setPen(outline)
    painter.setBrush(inside)
    painter.translate(centre)
    painter.rotate(math.degrees(heading))
    painter.scale(size_px, size_px)
    painter.drawPolygon(_SHAPE)
    painter.restore()
