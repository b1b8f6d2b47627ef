"""Drawing things of the airport, which are in metres, with pens that are in pixels."""

from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF, QTransform

from taxigui.gui.map.labels import LabelSpace
from taxigui.gui.widgets.theme import Theme
from taxigui.model import Point


class Canvas:
    def __init__(
        self,
        painter: QPainter,
        to_screen: QTransform,
        bounds: QRectF,
        theme: Theme,
        beneath: LabelSpace | None,
    ) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.painter, self.to_screen, self.bounds, self.theme = painter, to_screen, bounds, theme
        self.px_per_m = to_screen.m11()
        self.labels = LabelSpace(painter, bounds, beneath)

    def at(self, point: Point) -> QPointF:
        return self.to_screen.map(QPointF(*point))

    def polygon(self, points: Iterable[Point]) -> QPolygonF:
        return QPolygonF([self.at(point) for point in points])

    def pixels(self, metres: float, least_px: float) -> float:
        """Convert a size to pixels, but keep it legible from afar."""
        return max(metres * self.px_per_m, least_px)

    def stroke(
        self,
        colour: str | QColor,
        width: float,
        style: Qt.PenStyle = Qt.PenStyle.SolidLine,
        cap: Qt.PenCapStyle = Qt.PenCapStyle.RoundCap,
    ) -> QPainter:
        self.painter.setPen(QPen(QColor(colour), width, style, cap, Qt.PenJoinStyle.RoundJoin))
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        return self.painter

    def fill(self, colour: str | QColor, outline: str = "", width: float = 1) -> QPainter:
        if outline:
            self.stroke(outline, width)
        else:
            self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(colour))
        return self.painter

    def band(self, ends: Iterable[Point], colour: str | QColor, width: float) -> None:
        """Draw a line with square ends, such as a runway."""
        self.stroke(colour, width, cap=Qt.PenCapStyle.FlatCap).drawPolyline(self.polygon(ends))
