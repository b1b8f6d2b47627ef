"""Panning and zooming, and lending the mouse to a tool."""

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent, QTransform
from PySide6.QtWidgets import QFrame, QGraphicsView

from taxigui.gui.map.tool import MapTool, Pointer
from taxigui.model import Point

_DRAG_PX, _REACH_PX, _KEY_PAN_PX = 5, 9, 60
_ROOM = 1.3
_ARROWS: dict[int, Point] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}


class CameraView(QGraphicsView):
    clicked = Signal(QPointF)  # with the left button, and no tool

    def __init__(self) -> None:
        super().__init__()
        self.tool: MapTool | None = None
        self.handle: MapTool | None = None  # may take a drag while there is no tool
        self._tool_has_drag = False
        self._pressed_at = QPointF()
        scene = pg.GraphicsScene(parent=self)
        self.camera = pg.ViewBox(lockAspect=True, enableMenu=False, defaultPadding=0.05)
        scene.addItem(self.camera)
        self.setScene(scene)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setAcceptDrops(False)
        self.viewport().setMouseTracking(True)
        self.camera.sigTransformChanged.connect(self.redraw)

    @property
    def to_screen(self) -> QTransform:
        self.camera.updateMatrix()
        return QTransform(self.camera.childGroup.sceneTransform())

    @property
    def visible_area(self) -> QRectF:
        return self.to_screen.inverted()[0].mapRect(QRectF(self.viewport().rect()))

    def in_metres(self, position: QPointF) -> tuple[Point, float]:
        """The place under the pointer, and the pointer's reach."""
        to_map = self.to_screen.inverted()[0]
        spot = to_map.map(position)
        return (spot.x(), spot.y()), _REACH_PX * to_map.m11()

    def zoom(self, factor: float) -> None:
        self.camera.scaleBy((1 / factor, 1 / factor))

    def look_at(self, point: Point, width_m: float = 700) -> None:
        self.camera.setRange(QRectF(point[0] - width_m / 2, point[1] - width_m / 4, width_m, width_m / 2))

    def show_area(self, area: QRectF, covered_px: int) -> None:
        """Fit an area in the part of the view that is not covered from the right."""
        width, height = max(self.width() - covered_px, self.width() / 3), self.height()
        metres_per_px = _ROOM * max(area.width() / width, area.height() / height, 0.1)
        corner = area.center() - QPointF(width, height) * metres_per_px / 2
        self.camera.setRange(QRectF(corner, QSizeF(self.size()) * metres_per_px), padding=0)

    def set_tool(self, tool: MapTool | None) -> None:
        self.tool, self._tool_has_drag = tool, False
        self.redraw()

    def redraw(self) -> None:
        self.viewport().update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        tool = self.tool or self.handle
        self._tool_has_drag = tool is not None and tool.press(self._pointer(event))
        if not self._tool_has_drag:
            super().mousePressEvent(event)
        self.redraw()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if tool := self.tool or (self.handle if self._tool_has_drag else None):
            tool.move(self._pointer(event))
            self.redraw()
        if not self._tool_has_drag:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        is_click = QLineF(self._pressed_at, event.position()).length() < _DRAG_PX
        if (tool := self.tool or self.handle) and self._tool_has_drag:
            self._tool_has_drag = False
            tool.release(self._pointer(event))
            if is_click and not self.tool:
                self.clicked.emit(event.position())
        else:
            super().mouseReleaseEvent(event)
            if is_click and self.tool:
                self.tool.click(self._pointer(event))
            elif is_click and event.button() == Qt.MouseButton.LeftButton:
                self.clicked.emit(event.position())
        self.redraw()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if way := _ARROWS.get(event.key()):
            step_m = _KEY_PAN_PX / self.to_screen.m11()
            self.camera.translateBy(x=way[0] * step_m, y=way[1] * step_m)
        else:
            event.ignore()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.setSceneRect(self.viewport().rect())
        self.camera.setGeometry(QRectF(self.viewport().rect()))

    def _pointer(self, event: QMouseEvent) -> Pointer:
        return Pointer(*self.in_metres(event.position()), event.button(), event.modifiers())
