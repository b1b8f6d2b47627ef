"""The aircraft's shape and size on screen."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF, QTransform

from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import square
from taxigui.gui.state.tracks import DrawnPose, Phase
from taxigui.gui.widgets.theme import Theme, faded
from taxigui.model import ARRIVAL

_LEGIBLE_PX, _PARKED_PX, _LEAST_PX = 22, 9, 5
_NEAR_PX_PER_M = 0.9
# From the nose down the right side. The symbol is stout, so that it reads when small.
_SYMBOL = (
    (0, -0.5), (0.045, -0.46), (0.075, -0.36), (0.075, -0.18), (0.47, 0.06), (0.47, 0.17), (0.075, 0.07),
    (0.06, 0.27), (0.19, 0.38), (0.19, 0.46), (0, 0.43),
)  # fmt: skip
# In shares of the span and the length. It lies within the outline that the checker keeps clear.
SILHOUETTE = (
    (0, -0.5), (0.025, -0.474), (0.047, -0.43), (0.056, -0.38), (0.056, -0.2), (0.5, 0), (0.47, 0.045),
    (0.19, -0.005), (0.056, -0.005), (0.056, 0.27), (0.04, 0.37), (0.17, 0.46), (0.17, 0.5), (0, 0.47),
)  # fmt: skip
_SYMBOL_SHAPE, _TRUE_SHAPE = (
    QPolygonF([QPointF(x, y) for x, y in half] + [QPointF(-x, y) for x, y in reversed(half[1:-1])])
    for half in (_SYMBOL, SILHOUETTE)
)


class Figure(NamedTuple):
    """An aircraft on the screen. `size_px` is the greater of its length and its span."""

    pose: DrawnPose
    centre: QPointF
    size_px: float
    shape: QPolygonF


def sizes_px(poses: Sequence[DrawnPose], px_per_m: float) -> list[float]:
    """Return the size to draw each aircraft: to scale when near, and larger when far unless two touch."""
    spots = np.array([complex(pose.x, pose.y) for pose in poses])
    apart = abs(spots[:, None] - spots) * px_per_m
    np.fill_diagonal(apart, np.inf)
    # A neighbour that is fading in claims its room gradually, so that no size jumps.
    room = (apart / np.array([pose.opacity for pose in poses])).min(axis=1, initial=np.inf)
    true = np.array([_size_m(pose) for pose in poses]) * px_per_m
    least = np.maximum(true * [pose.is_true_size for pose in poses], _LEAST_PX)
    return [float(size) for size in np.minimum(np.maximum(true, _LEGIBLE_PX), np.maximum(0.95 * room, least))]


def figures(canvas: Canvas, poses: Sequence[DrawnPose]) -> list[Figure]:
    sizes = sizes_px(poses, canvas.px_per_m)
    return [_figure(canvas, pose, size_px) for pose, size_px in zip(poses, sizes, strict=True)]


def parked_figure(canvas: Canvas, pose: DrawnPose) -> Figure:
    return _figure(canvas, pose, canvas.pixels(_size_m(pose), _PARKED_PX))


def symbol(centre: QPointF, size_px: float, heading: float = math.pi / 2) -> QPolygonF:
    return _placed(_SYMBOL_SHAPE, centre, heading, size_px, size_px)


def paint_aircraft(canvas: Canvas, figure: Figure) -> None:
    painter, (pose, centre, size_px, shape) = canvas.painter, figure
    painter.setOpacity(pose.opacity)
    draw_aircraft(canvas, shape, size_px, pose.flight.kind)
    if pose.phase is Phase.WAIT:
        draw_pause(painter, canvas.theme, badge := centre - QPointF(1, 1) * min(0.42 * size_px, 16))
        canvas.labels.reserve(square(badge, 5))
    painter.setOpacity(1)


def draw_aircraft(canvas: Canvas, shape: QPolygonF, size_px: float, kind: str) -> None:
    """Draw one aircraft.

    A departure is solid and an arrival hollow, so that they differ without colour too.
    """
    colour, paper = canvas.theme.of_flight(kind), canvas.theme.paper
    if kind != ARRIVAL:
        canvas.fill(colour, paper, min(size_px / 28, 0.8)).drawPolygon(shape)
    else:
        canvas.fill(paper, colour, min(size_px / 15, 2)).drawPolygon(shape)


def draw_ghost(canvas: Canvas, shape: QPolygonF) -> None:
    canvas.fill(faded(canvas.theme.ghost, 0.62)).drawPolygon(shape)


def draw_parked(canvas: Canvas, shapes: Iterable[QPolygonF]) -> None:
    """Draw a parked aircraft, pale from near, so that the stands' names show through."""
    painter = canvas.fill(faded(canvas.theme.parked, 0.55 if canvas.px_per_m > _NEAR_PX_PER_M else 0.85))
    for shape in shapes:
        painter.drawPolygon(shape)


def draw_pause(painter: QPainter, theme: Theme, centre: QPointF) -> None:
    """The badge of an aircraft that waits."""
    painter.setPen(QPen(QColor(theme.paper), 1))
    painter.setBrush(QColor(theme.problem))
    painter.drawEllipse(centre, 6, 6)
    for x in (-2.5, 0.8):
        painter.fillRect(QRectF(centre.x() + x, centre.y() - 3, 1.7, 6), QColor(theme.paper))


def _size_m(pose: DrawnPose) -> float:
    return max(pose.aircraft.length_m, pose.aircraft.wingspan_m)


def _figure(canvas: Canvas, pose: DrawnPose, size_px: float) -> Figure:
    centre, aircraft, scale = canvas.at((pose.x, pose.y)), pose.aircraft, size_px / _size_m(pose)
    if scale > 1.001 * canvas.px_per_m:
        return Figure(pose, centre, size_px, symbol(centre, size_px, pose.heading))
    shape = _placed(_TRUE_SHAPE, centre, pose.heading, aircraft.wingspan_m * scale, aircraft.length_m * scale)
    return Figure(pose, centre, size_px, shape)


def _placed(shape: QPolygonF, centre: QPointF, heading: float, span: float, length: float) -> QPolygonF:
    cos, sin = math.cos(heading), math.sin(heading)
    return QTransform(span * cos, span * sin, -length * sin, length * cos, centre.x(), centre.y()).map(shape)
