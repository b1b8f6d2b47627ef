"""Labels that keep their size on screen, and leave each other room."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPixmap

AROUND = ((0, 1), (0, -1), (1, 0), (-1, 0))
CORNERS = ((1, -1), (1, 1), (-1, -1), (-1, 1))
_CELL_PX = 64
_WIDEST_PX = 560


@dataclass(frozen=True)
class LabelStyle:
    colour: str
    background: str = ""
    pixels: int = 11
    bold: bool = False


class LabelSpace:
    """The screen's room for labels. Whatever comes first keeps its place.

    The labels `beneath` belong to a layer below, and are covered only where there is no other room.
    """

    def __init__(self, painter: QPainter, bounds: QRectF, beneath: "LabelSpace | None" = None) -> None:
        self._painter, self.bounds, self._beneath = painter, bounds, beneath
        self._taken: dict[tuple[int, int], list[QRectF]] = defaultdict(list)

    def reserve(self, area: QRectF) -> None:
        for cell in _cells(area.intersected(self.bounds)):
            self._taken[cell].append(area)

    def put(
        self,
        text: str,
        style: LabelStyle,
        anchor: QPointF,
        sides: Iterable[tuple[float, float]] = ((0, 0),),
        gap: float = 0,
    ) -> tuple[float, float] | None:
        """Draw the text on the first free side of the anchor, `gap` pixels off, and return that side."""
        if not self.bounds.contains(anchor):
            return None
        pixmap = _rendered(text, style, pixel_ratio_of(self._painter))
        size = pixmap.deviceIndependentSize()
        best = None
        for dx, dy in sides:
            left = anchor.x() + dx * gap + (dx - 1) * size.width() / 2
            top = anchor.y() + dy * gap + (dy - 1) * size.height() / 2
            area = QRectF(QPointF(round(left), round(top)), size)
            if self._is_free(area):
                if self._beneath is None or self._beneath._is_free(area):
                    best = (dx, dy), area
                    break
                best = best or ((dx, dy), area)
        if best is None:
            return None
        side, area = best
        self.reserve(area.adjusted(-1, -1, 1, 1))
        self._painter.drawPixmap(area.topLeft(), pixmap)
        return side

    def write(self, text: str, style: LabelStyle, corner: QPointF, side: int) -> None:
        """Draw text over whatever is there. It runs right from its top corner, or left if `side` is -1."""
        pixmap = _rendered(text, style, pixel_ratio_of(self._painter))
        left = corner.x() - (pixmap.deviceIndependentSize().width() if side < 0 else 0)
        self._painter.drawPixmap(round(left), round(corner.y()), pixmap)

    def stamp(self, text: str, style: LabelStyle, room: QRectF) -> None:
        """Draw text that has its own room, such as the inside of a bar, if it fits."""
        pixmap = _rendered(text, style, pixel_ratio_of(self._painter))
        size = pixmap.deviceIndependentSize()
        if (spare := room.width() - size.width()) >= 0:
            left, top = room.left() + min(spare / 2, 3), room.center().y() - size.height() / 2
            self._painter.drawPixmap(round(left), round(top), pixmap)

    def _is_free(self, area: QRectF) -> bool:
        return self.bounds.contains(area) and not any(
            area.intersects(other) for cell in _cells(area) for other in self._taken[cell]
        )


def pixel_ratio_of(painter: QPainter) -> float:
    """Pixels drawn for each unit. It differs from the widget's own while that is recorded at another size."""
    return painter.deviceTransform().m11() / painter.worldTransform().m11()


def square(centre: QPointF, radius: float) -> QRectF:
    return QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)


def _cells(area: QRectF) -> Iterator[tuple[int, int]]:
    for column in range(int(area.left() // _CELL_PX), int(area.right() // _CELL_PX) + 1):
        for row in range(int(area.top() // _CELL_PX), int(area.bottom() // _CELL_PX) + 1):
            yield column, row


@lru_cache
def _font(pixels: int, bold: bool) -> tuple[QFont, QFontMetricsF]:
    font = QFont()
    font.setPixelSize(pixels)
    font.setBold(bold)
    return font, QFontMetricsF(font)


@lru_cache(maxsize=1024)
def _rendered(text: str, style: LabelStyle, pixel_ratio: float) -> QPixmap:
    font, metrics = _font(style.pixels, style.bold)
    text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, _WIDEST_PX)
    padding = 7 if style.background else 2
    size = QSizeF(math.ceil(metrics.horizontalAdvance(text)) + padding, math.ceil(metrics.height()) + 1)
    pixmap = QPixmap((size * pixel_ratio).toSize())
    pixmap.setDevicePixelRatio(pixel_ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    area = QRectF(QPointF(), size)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if style.background:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(style.background))
            painter.drawRoundedRect(area, 3, 3)
        painter.setFont(font)
        painter.setPen(QColor(style.colour))
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)
    return pixmap
