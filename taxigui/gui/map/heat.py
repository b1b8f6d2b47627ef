"""Where on the taxiways time is lost."""

import math
from collections.abc import Mapping

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QLinearGradient

from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import LabelStyle
from taxigui.gui.widgets.theme import blend
from taxigui.model import Link
from taxigui.model.times import duration

_LEAST_S = 1
_LEAST_SCALE_S = 60  # or a plan that loses two seconds would glow red
_KEY_PX = 150


class Heat:
    """Colour and width both grow with the root of the delay, so that one hot spot does not hide the rest."""

    def __init__(self, delays_s: Mapping[tuple[str, str], float], least_scale_s: float = 0) -> None:
        self.delays_s = {link: seconds for link, seconds in delays_s.items() if seconds >= _LEAST_S}
        self._most_s = max([_LEAST_SCALE_S, least_scale_s, *self.delays_s.values()])

    def paint(self, canvas: Canvas, lines: list[tuple[Link, QLineF]]) -> None:
        theme = canvas.theme
        hot = [(s, line) for link, line in lines if (s := self.delays_s.get((link.source, link.target)))]
        for seconds, line in sorted(hot, key=lambda pair: pair[0]):
            share = math.sqrt(seconds / self._most_s)
            width = canvas.pixels(12 + 14 * share, 3 + 7 * share)
            canvas.stroke(blend(theme.heat_low, theme.heat_high, share), width).drawLine(line)

    def paint_key(self, canvas: Canvas) -> None:
        theme, put = canvas.theme, canvas.labels.put
        corner = canvas.bounds.bottomLeft() + QPointF(8, -42)
        if not self.delays_s:
            put("No time is lost on the taxiways", LabelStyle(theme.text, theme.paper), corner, [(1, -1)])
            return
        box = QRectF(corner.x(), corner.y() - 50, _KEY_PX + 16, 50)
        canvas.fill(theme.paper, theme.border).drawRoundedRect(box, 4, 4)
        bar = QRectF(corner.x() + 8, corner.y() - 27, _KEY_PX, 8)
        ramp = QLinearGradient(bar.topLeft(), bar.topRight())
        ramp.setStops([(0.0, QColor(theme.heat_low)), (1.0, QColor(theme.heat_high))])
        canvas.painter.fillRect(bar, ramp)
        put("Time lost taxiing, in all", LabelStyle(theme.text), bar.topLeft(), [(1, -1)], gap=2)
        for share in (0, 0.5, 1):
            spot = bar.bottomLeft() + QPointF(share * _KEY_PX, 2)
            put(
                duration(share**2 * self._most_s),
                LabelStyle(theme.muted, pixels=10),
                spot,
                [(1 - 2 * share, 1)],
            )
        canvas.labels.reserve(box)
