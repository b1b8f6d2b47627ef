"""A picture of a layout under the map, to trace."""

from functools import lru_cache

from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QImageReader, QPainter, QTransform

from taxigui.formats.scenario_context import MapImage
from taxigui.gui.map.canvas import Canvas

_OPACITY = 0.6


@lru_cache(maxsize=1)
def image_of(file: str) -> QImage:
    """Load a picture, or return a null image if the file cannot be read."""
    reader = QImageReader(file)
    reader.setDecideFormatFromContent(True)
    reader.setAutoTransform(True)
    return reader.read()


def paint_underlay(canvas: Canvas, picture: MapImage) -> None:
    painter, scale = canvas.painter, picture.metres_per_pixel
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.setOpacity(_OPACITY)
    painter.setTransform(QTransform(scale, 0, 0, -scale, picture.x, picture.y) * canvas.to_screen)
    painter.drawImage(QPointF(), image_of(picture.file))
    painter.restore()
