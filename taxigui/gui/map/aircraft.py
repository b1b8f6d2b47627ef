"""The aircraft's shape and size on screen."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPolygonF

from taxigui.gui.map.canvas import Canvas
from taxigui.gui.motion import Phase, Pose

_USUAL_SPAN_M = 36
_LEGIBLE_PX, _LEAST_PX = 20, 5
# From the nose down the right side, within a circle of diameter 1.
_HALF = (
    (0, -0.5), (0.04, -0.46), (0.065, -0.36), (0.065, -0.16), (0.48, 0.06), (0.48, 0.14), (0.065, 0.04),
    (0.05, 0.3), (0.19, 0.4), (0.19, 0.46), (0, 0.43),
)  # fmt: skip
_SHAPE = QPolygonF([QPointF(x, y) for x, y in _HALF] + [QPointF(-x, y) for x, y in reversed(_HALF)])


def sizes_px(poses: Sequence[Pose], px_per_m: float) -> list[float]:
    """To scale when near and enlarged when far, but never so much that two aircraft touch."""
    spots = np.array([complex(pose.x, pose.y) for pose in poses])
    apart = abs(spots[:, None] - spots) * px_per_m
    np.fill_diagonal(apart, np.inf)
    # A neighbour that is fading in claims its room gradually, so that no size jumps.
    room = (apart / np.array([pose.opacity for pose in poses])).min(axis=1, initial=np.inf)
    wanted = np.maximum([(p.flight.wingspan_m or _USUAL_SPAN_M) * px_per_m for p in poses], _LEGIBLE_PX)
    return [float(size) for size in np.minimum(wanted, np.maximum(0.95 * room, _LEAST_PX))]


def paint_aircraft(canvas: Canvas, pose: Pose, size_px: float) -> None:
    """One that waits is hollow."""
    colour, paper = canvas.theme.of_flight(pose.flight.is_departure), canvas.theme.paper
    inside, outline = (paper, colour) if pose.phase is Phase.WAIT else (colour, paper)
    painter = canvas.fill(inside, outline, min(size_px / 28, 1.3) * (1.6 if inside == paper else 1) / size_px)
    painter.save()
    painter.setOpacity(pose.opacity)
    painter.translate(canvas.at((pose.x, pose.y)))
    painter.rotate(math.degrees(pose.heading))
    painter.scale(size_px, size_px)
    painter.drawPolygon(_SHAPE)
    painter.restore()
