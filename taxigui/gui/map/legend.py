"""Keys to the marks of the map and the charts."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QTransform
from PySide6.QtWidgets import QWidget

from taxigui.gui.map.aircraft import draw_aircraft, draw_parked, draw_pause, symbol
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.widgets.theme import Theme, faded

_SYMBOL_PX, _APART_PX = 22, 12
_LINES = {"line": Qt.PenStyle.SolidLine, "dashes": Qt.PenStyle.DashLine, "dots": Qt.PenStyle.DotLine}


class LegendEntry(NamedTuple):
    """`colour` names a colour of the theme."""

    shape: str
    colour: str
    text: str


MAP_KEY = (
    LegendEntry("aircraft", "departure", "departure"),
    LegendEntry("aircraft", "arrival", "arrival"),
    LegendEntry("aircraft", "tow", "tow"),
    LegendEntry("pause", "problem", "waiting"),
    LegendEntry("ring", "holding", "held at stand"),
    LegendEntry("thin bar", "crossing", "crossing"),
    LegendEntry("parked", "parked", "parked"),
)


class Key(QWidget):
    """Entries that find no room are left out, so that it never widens the window."""

    def __init__(self, theme: Theme, entries: Sequence[LegendEntry] = ()) -> None:
        super().__init__()
        self._theme, self.entries = theme, entries

    def set_entries(self, entries: Sequence[LegendEntry]) -> None:
        self.entries = entries
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(sum(map(self._width, self.entries)), max(self.fontMetrics().height(), 18))

    def paintEvent(self, event: QPaintEvent) -> None:
        x = max(self.width() - self.sizeHint().width(), 0)
        with QPainter(self) as painter:
            canvas = Canvas(painter, QTransform(), QRectF(self.rect()), self._theme, None)
            for entry in self.entries:
                if x + (width := self._width(entry)) > self.width():
                    break
                _draw_symbol(canvas, entry, QPointF(x + 9, self.height() // 2))
                room = QRectF(x + _SYMBOL_PX, 0, width, self.height())
                canvas.stroke(self._theme.text, 1).drawText(room, Qt.AlignmentFlag.AlignVCenter, entry.text)
                x += width

    def _width(self, entry: LegendEntry) -> int:
        return _SYMBOL_PX + self.fontMetrics().horizontalAdvance(entry.text) + _APART_PX


def legend(theme: Theme) -> Key:
    key = Key(theme, MAP_KEY)
    key.setToolTip("A runway takes the colour of the flight that occupies it.")
    return key


def _draw_symbol(canvas: Canvas, entry: LegendEntry, centre: QPointF) -> None:
    theme, colour = canvas.theme, getattr(canvas.theme, entry.colour)
    match entry.shape:
        case "aircraft":
            draw_aircraft(canvas, symbol(centre, 18), 18, entry.colour)
        case "parked":
            draw_parked(canvas, [symbol(centre, 16)])
        case "pause":
            draw_pause(canvas.painter, theme, centre)
        case "ring":
            canvas.stroke(colour, 2).drawEllipse(centre, 4, 4)
        case "bar":
            canvas.fill(colour).drawRect(QRectF(-8, -5, 16, 10).translated(centre))
        case "thin bar":
            canvas.fill(colour).drawRect(QRectF(-8, -2, 16, 4).translated(centre))
        case "hollow bar":
            canvas.fill(faded(colour, 0.16), colour).drawRect(QRectF(-7.5, -4.5, 15, 9).translated(centre))
        case line:
            canvas.stroke(colour, 2, _LINES[line], Qt.PenCapStyle.FlatCap).drawLine(
                QLineF(-8, 0, 8, 0).translated(centre)
            )
