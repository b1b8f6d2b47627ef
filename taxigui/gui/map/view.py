"""The pan-and-zoom map."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPixmap,
    QPolygonF,
    QResizeEvent,
    QTransform,
)
from PySide6.QtWidgets import QFrame, QGraphicsView, QToolTip

from taxigui.formats.airports import Place
from taxigui.gui.charts.study import Study
from taxigui.gui.map.airport import AirportLayer
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.captions import paint_captions, paint_ghost_key
from taxigui.gui.map.heat import Heat
from taxigui.gui.map.labels import LabelSpace, LabelStyle
from taxigui.gui.map.tool import MapTool, Pointer
from taxigui.gui.map.traffic import TrafficLayer
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.text import tooltip
from taxigui.model import Point
from taxigui.model.times import clock

_PLACE_PX = 6
_NEAREST_M = 60
_DRAG_PX, _REACH_PX = 5, 9


class MapView(QGraphicsView):
    """The airport is drawn into a picture once for each position of the camera; a frame adds the traffic."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self.airport: AirportLayer | None = None
        self.traffic = TrafficLayer()
        self.study = Study(workspace.document, self)
        self.heat: Heat | None = None
        self.shows_repairs = self.shows_heat = self.shows_ghosts = self.is_bare = False
        self.tool: MapTool | None = None
        self._tool_has_drag = False
        self._pressed_at = QPointF()
        self._pointed_out: Place | None = None
        self._airport_labels: LabelSpace | None = None
        self._picture: QPixmap | None = None
        self._picture_camera: tuple[QTransform, QRect, float] | None = None

        scene = pg.GraphicsScene(parent=self)
        self.camera = pg.ViewBox(lockAspect=True, enableMenu=False, defaultPadding=0.05)
        scene.addItem(self.camera)
        self.setScene(scene)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setAcceptDrops(False)
        self.setMinimumSize(320, 240)
        self.setAccessibleName("Map")

        self.viewport().setMouseTracking(True)
        self._document.opened.connect(self._show_opened)
        self._document.inputs_changed.connect(self._show_airport)
        self.study.changed.connect(self._renew_heat)
        workspace.theme.changed.connect(self._renew)
        for signal in (
            self.camera.sigTransformChanged,
            self._document.changed,
            workspace.clock.moved,
            workspace.selection.changed,
        ):
            signal.connect(self._redraw)

    @property
    def to_screen(self) -> QTransform:
        self.camera.updateMatrix()
        return QTransform(self.camera.childGroup.sceneTransform())

    @property
    def places(self) -> list[Place]:
        return [place for place in self._document.sources.places if place.is_problem or self.shows_repairs]

    @property
    def visible_area(self) -> QRectF:
        return self.to_screen.inverted()[0].mapRect(QRectF(self.viewport().rect()))

    def fit(self) -> None:
        if self.airport:
            self.camera.setRange(self.airport.extent)

    def fit_route(self) -> None:
        """With room on the right for the flight's card."""
        outcome, flight = self._document.outcome, self._workspace.selection.flight
        if outcome and flight in outcome.result.plan.movement:
            area = QPolygonF(
                [QPointF(*point) for point in outcome.traffic.track(flight).route]
            ).boundingRect()
            self.camera.setRange(area.adjusted(0, 0, 0.6 * area.width(), 0), padding=0.12)

    def zoom(self, factor: float) -> None:
        self.camera.scaleBy((1 / factor, 1 / factor))

    def look_at(self, point: Point, width_m: float = 700) -> None:
        self.camera.setRange(QRectF(point[0] - width_m / 2, point[1] - width_m / 4, width_m, width_m / 2))

    def point_out(self, place: Place) -> None:
        self._pointed_out = place
        self.look_at((place.x, place.y))
        self._redraw()

    def show_repairs(self, shown: bool) -> None:
        self.shows_repairs = shown
        self._pointed_out = None
        self._renew()

    def show_bare(self, shown: bool) -> None:
        self.is_bare = shown
        self._renew()

    def show_heat(self, shown: bool) -> None:
        self.shows_heat = shown
        self._renew_heat()

    def show_ghosts(self, shown: bool) -> None:
        self.shows_ghosts = shown
        self._redraw()

    def set_tool(self, tool: MapTool | None) -> None:
        self.tool, self._tool_has_drag = tool, False
        self._redraw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        self._tool_has_drag = self.tool is not None and self.tool.press(self._pointer(event))
        if not self._tool_has_drag:
            super().mousePressEvent(event)
        self._redraw()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.tool:
            self.tool.move(self._pointer(event))
            self._redraw()
        if not self._tool_has_drag:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.tool and self._tool_has_drag:
            self._tool_has_drag = False
            self.tool.release(self._pointer(event))
        else:
            super().mouseReleaseEvent(event)
            if QLineF(self._pressed_at, event.position()).length() < _DRAG_PX:
                self._click(event)
        self._redraw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.setSceneRect(self.viewport().rect())
        self.camera.setGeometry(QRectF(self.viewport().rect()))

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        camera = (self.to_screen, self.viewport().rect(), self.devicePixelRatioF())
        if self._picture is None or camera != self._picture_camera:
            self._picture, self._picture_camera = self._draw_airport(), camera
        painter.drawPixmap(0, 0, self._picture)

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        workspace, outcome = self._workspace, self._document.outcome
        if self.airport is None:
            return
        canvas, network = self._canvas(painter, self._airport_labels), self.airport.network
        if place := self._pointed_out:
            style = LabelStyle(canvas.theme.text, canvas.theme.warning_paper)
            canvas.labels.put(place.message, style, canvas.at((place.x, place.y)), [(0, -1), (0, 1)], gap=12)
        if outcome:
            pinned = self._document.pinned if self.shows_ghosts else None
            ghosts = pinned.traffic if pinned else None
            self.traffic.paint(canvas, outcome, workspace.clock.time_s, workspace.selection.flight, ghosts)
        if self.tool:
            self.tool.paint(canvas)
        sources = self._document.sources
        name = (network.name or sources.airport_name) + (
            ", synthetic flights" if sources.has_sample_flights else ""
        )
        paint_captions(canvas := self._canvas(painter), name, network.attribution)
        if self.heat:
            self.heat.paint_key(canvas)
        if outcome and self._document.pinned and self.shows_ghosts:
            paint_ghost_key(canvas, self._document.pinned_title)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self._describe(QPointF(event.pos()))), self)
            return True
        return super().viewportEvent(event)

    def _canvas(self, painter: QPainter, beneath: LabelSpace | None = None) -> Canvas:
        return Canvas(painter, self.to_screen, QRectF(self.viewport().rect()), self._workspace.theme, beneath)

    def _draw_airport(self) -> QPixmap:
        theme = self._workspace.theme
        picture = QPixmap(self.viewport().size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(QColor(theme.ground))
        if self.airport:
            with QPainter(picture) as painter:
                canvas = self._canvas(painter)
                self.airport.paint(canvas, bare=self.is_bare, heat=self.heat)
                self._airport_labels = canvas.labels
                for place in self.places:
                    _paint_place(canvas, place)
        return picture

    def _redraw(self) -> None:
        self.viewport().update()

    def _renew(self) -> None:
        self._picture = None
        self._redraw()

    def _renew_heat(self) -> None:
        findings = self.study.findings() if self.shows_heat else None
        if findings or self.heat:
            self.heat = Heat(findings.delays_s) if findings else None
            self._renew()

    def _show_airport(self) -> None:
        network = self._document.inputs.network
        if network is None or (self.airport and self.airport.network is network):
            return
        is_first = self.airport is None
        self.airport, self.traffic, self._picture = AirportLayer(network), TrafficLayer(), None
        self._pointed_out = None
        widest_m = 8 * max(self.airport.extent.width(), self.airport.extent.height())
        self.camera.setLimits(minXRange=_NEAREST_M, maxXRange=widest_m)
        if is_first:
            self.fit()

    def _show_opened(self) -> None:
        """An edit leaves the camera where it is; another airport does not."""
        if self.airport and self.airport.network is not self._document.inputs.network:
            self.airport = None

    def _pointer(self, event: QMouseEvent) -> Pointer:
        to_map = self.to_screen.inverted()[0]
        spot, reach_m = to_map.map(event.position()), _REACH_PX * to_map.m11()
        on_screen = event.globalPosition().toPoint()
        return Pointer((spot.x(), spot.y()), reach_m, event.button(), event.modifiers(), on_screen)

    def _click(self, event: QMouseEvent) -> None:
        if self.tool:
            self.tool.click(self._pointer(event))
        elif event.button() == Qt.MouseButton.LeftButton:
            self._workspace.selection.select(
                self.traffic.flight_at(event.position()) if self._document.outcome else ""
            )

    def _describe(self, position: QPointF) -> str:
        outcome = self._document.outcome
        if outcome and (pose := self.traffic.pose_at(position)):
            flight, movement = pose.flight, outcome.result.plan.movement[pose.flight.id]
            ends = [f"stand {flight.stand}", f"runway {flight.runway}"][:: 1 if flight.is_departure else -1]
            return (
                f"{flight.id} ({flight.type or flight.wake_class}), {pose.phase.value}\n"
                f"From {ends[0]} at {clock(movement.start_s)}\nTo {ends[1]} at {clock(movement.end_s)}"
            )
        to_screen = self.to_screen

        def is_near(x: float, y: float) -> bool:
            return QLineF(to_screen.map(QPointF(x, y)), position).length() <= _PLACE_PX + 2

        found = [place.message for place in self.places if is_near(place.x, place.y)]
        nodes = self.airport.network.nodes if self.airport else ()
        found += [
            f"{'Stand' if node.is_stand else 'Node'} {node.id}" for node in nodes if is_near(*node.point)
        ]
        return "\n".join(found[:5])


def _paint_place(canvas: Canvas, place: Place) -> None:
    """A diamond: large and red for a problem, small for a repair."""
    colour, radius = (canvas.theme.problem, _PLACE_PX) if place.is_problem else (canvas.theme.warning, 4)
    centre = canvas.at((place.x, place.y))
    corners = [centre + QPointF(dx, dy) * radius for dx, dy in ((0, -1), (1, 0), (0, 1), (-1, 0))]
    canvas.fill(colour, canvas.theme.paper).drawPolygon(corners)
