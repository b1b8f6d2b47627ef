"""The buttons' icons, in the theme's colours."""

from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QPolygonF
from PySide6.QtWidgets import QToolButton

from taxigui.gui.widgets.actions import action, button
from taxigui.gui.widgets.theme import Theme

_SIDE = 64
_SHAPES: dict[str, list[list[tuple[float, float]]]] = {  # polygons on a 16 × 16 grid
    "play": [[(4, 2), (14, 8), (4, 14)]],
    "pause": [[(3, 2), (7, 2), (7, 14), (3, 14)], [(9, 2), (13, 2), (13, 14), (9, 14)]],
    "solve": [[(10, 1), (3, 9), (7.5, 9), (6, 15), (13, 7), (8.5, 7)]],
    "simulate": [[
        (8, 0.5), (9.2, 2), (9.2, 5.5), (15.5, 9.5), (15.5, 11), (9.2, 9.2), (9, 12.5), (11.2, 14.3),
        (11.2, 15.5), (8, 14.7), (4.8, 15.5), (4.8, 14.3), (7, 12.5), (6.8, 9.2), (0.5, 11), (0.5, 9.5),
        (6.8, 5.5), (6.8, 2),
    ]],
    "stop": [[(3, 3), (13, 3), (13, 13), (3, 13)]],
    "next": [[(3, 3), (10, 8), (3, 13)], [(11, 3), (13, 3), (13, 13), (11, 13)]],
    "previous": [[(13, 3), (6, 8), (13, 13)], [(5, 3), (3, 3), (3, 13), (5, 13)]],
    "forward": [[(5, 4), (6.5, 2.5), (12, 8), (6.5, 13.5), (5, 12), (9, 8)]],
    "back": [[(11, 4), (9.5, 2.5), (4, 8), (9.5, 13.5), (11, 12), (7, 8)]],
    "close": [
        [(4.5, 3.5), (12.5, 11.5), (11.5, 12.5), (3.5, 4.5)],
        [(11.5, 3.5), (12.5, 4.5), (4.5, 12.5), (3.5, 11.5)],
    ],
}  # fmt: skip


@cache  # Qt keeps a scaled picture of every icon that it has shown
def icon(name: str, colour: str) -> QIcon:
    pixmap = QPixmap(_SIDE, _SIDE)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_SIDE / 16, _SIDE / 16)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        for shape in _SHAPES[name]:
            painter.drawPolygon(QPolygonF([QPointF(*point) for point in shape]))
    return QIcon(pixmap)


def icon_button(name: str, text: str, command: Callable[[], object], theme: Theme) -> QToolButton:
    """Make a flat button with an icon, in a grey that suits both themes."""
    default = action(theme, text, command)
    default.setIcon(icon(name, theme.stand))
    made = button(default, flat=True)
    default.setParent(made)
    return made
