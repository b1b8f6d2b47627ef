"""The map in the window."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QPainter,
    QPixmap,
    QPolygonF,
)
from PySide6.QtWidgets import QToolTip

from taxigui.formats.airports import MapRemark
from taxigui.gui.map.airport import AirportLayer
from taxigui.gui.map.camera import CameraView
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.captions import paint_captions, paint_day_key, paint_ghost_key
from taxigui.gui.map.conditions import paint_conditions, paint_summary
from taxigui.gui.map.heat import Heat
from taxigui.gui.map.labels import LabelSpace, LabelStyle, pixel_ratio_of
from taxigui.gui.map.pointing import describe_flight, describe_ground, paint_place
from taxigui.gui.map.traffic import TrafficLayer
from taxigui.gui.map.underlay import paint_underlay
from taxigui.gui.state.day import SimulatedDay
from taxigui.gui.state.inputs import CheckedPlan
from taxigui.gui.state.study import ShownFigures, Study
from taxigui.gui.state.tracks import AnimatedTrack
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.text import tooltip

_NEAREST_M, _WIDEST_M = 60, 20_000


class MapView(CameraView):
    """The airport is drawn into a picture once for each position of the camera; a frame adds the traffic.

    `pane` says which of two days it shows, side by side.
    """

    def __init__(self, workspace: Workspace, pane: int = 0) -> None:
        super().__init__()
        self._workspace, self._document, self._pane = workspace, workspace.document, pane
        self.airport: AirportLayer | None = None
        self.traffic = TrafficLayer()
        self.overlays: list[Callable[[Canvas], None]] = []
        self.study = Study(workspace, self, pane)
        self.heat: Heat | None = None
        self._studies = [self.study]
        self._heat_findings: list[ShownFigures | None] = [None]
        self.shows_repairs = self.shows_heat = self.shows_ghosts = self.is_bare = False
        self._pointed_out: MapRemark | None = None
        self._airport_labels: LabelSpace | None = None
        self._pictures: dict[float, QPixmap] = {}  # by pixel ratio: the screen's, and a recording's
        self._picture_camera: tuple[object, ...] | None = None
        self.setMinimumSize(320, 240)
        self.setAccessibleName("Map")

        self.clicked.connect(self._select_at)
        self._document.opened.connect(self._show_opened)
        self._document.inputs_changed.connect(self._show_airport)
        self.study.changed.connect(self._renew_heat)
        workspace.simulation.shown_changed.connect(self._renew)  # the captions need other room
        workspace.theme.changed.connect(self._renew)
        for signal in (
            self._document.changed,
            workspace.shown_changed,
            workspace.clock.moved,
            workspace.selection.changed,
        ):
            signal.connect(self.redraw)

    @property
    def outcome(self) -> CheckedPlan | None:
        return self._workspace.on_map(self._pane)

    @property
    def places(self) -> list[MapRemark]:
        return [place for place in self._document.sources.places if place.is_problem or self.shows_repairs]

    def fit(self) -> None:
        if self.airport:
            self.camera.setRange(self.airport.extent)

    def fit_route(self, covered_px: int) -> None:
        if track := self._selected_track():
            self.show_area(QPolygonF([QPointF(*point) for point in track.route]).boundingRect(), covered_px)

    def bring_into_sight(self, covered: QRect) -> None:
        """Pan to the selected aircraft if it is under way, and off the map or covered."""
        track, time_s = self._selected_track(), self._workspace.clock.time_s
        if track and track.start_s < time_s < track.end_s:
            pose = track.pose(time_s)
            spot = self.to_screen.map(QPointF(pose.x, pose.y)).toPoint()
            if covered.contains(spot) or not self.rect().contains(spot):
                (x, y), _ = self.in_metres(QPointF(self.width() - covered.width(), self.height()) / 2)
                self.camera.translateBy(x=pose.x - x, y=pose.y - y)

    def point_out(self, place: MapRemark) -> None:
        self._pointed_out = place
        self.look_at((place.x, place.y))
        self.redraw()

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

    def share_heat_scale(self, other: "MapView") -> None:
        """Share the heat map's scale with another map, so that one colour means the same on both."""
        self._studies.append(other.study)
        self._heat_findings.append(None)
        other.study.changed.connect(self._renew_heat)

    def show_parked(self, shown: bool) -> None:
        self.traffic.shows_parked = shown
        self.redraw()

    def show_ghosts(self, shown: bool) -> None:
        self.shows_ghosts = shown
        self.redraw()

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        camera = self.to_screen, self.viewport().rect(), self._document.sources.picture
        ratio = pixel_ratio_of(painter)
        if camera != self._picture_camera:
            self._pictures, self._picture_camera = {}, camera
        if ratio not in self._pictures:
            self._pictures[ratio] = self._draw_airport(ratio)
        painter.drawPixmap(0, 0, self._pictures[ratio])

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        workspace, outcome = self._workspace, self.outcome
        if self.airport is None:
            return
        canvas = self._canvas(painter, self._airport_labels)
        if place := self._pointed_out:
            style = LabelStyle(canvas.theme.text, canvas.theme.warning_paper)
            canvas.labels.put(place.message, style, canvas.at((place.x, place.y)), [(0, -1), (0, 1)], gap=12)
        if conditions := self._document.inputs.conditions:
            paint_conditions(canvas, conditions, workspace.clock.time_s)
        if outcome:
            pinned = (
                self._document.pinned if self.shows_ghosts and not isinstance(outcome, SimulatedDay) else None
            )
            ghosts = pinned.traffic if pinned else None
            self.traffic.paint(canvas, outcome, workspace.clock.time_s, workspace.selection.flight, ghosts)
        for overlay in self.overlays:
            overlay(canvas)
        if tool := self.tool or self.handle:
            tool.paint(canvas)
        if conditions:
            paint_summary(self._canvas(painter), conditions, workspace.clock.time_s)
        self._paint_captions(self._canvas(painter))

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self.describe(QPointF(event.pos()))), self)
            return True
        return super().viewportEvent(event)

    def describe(self, position: QPointF) -> str:
        outcome = self.outcome
        pose = self.traffic.pose_at(position)
        if outcome and pose and (timing := outcome.timings.get(pose.flight.id)):
            return describe_flight(pose, timing)
        if self.airport is None:
            return ""
        delays_s = self.heat.delays_s if self.heat else {}
        unit = self._workspace.theme.unit("m")
        return describe_ground(self.airport.layout, self.places, delays_s, *self.in_metres(position), unit)

    def _selected_track(self) -> AnimatedTrack | None:
        outcome, flight = self.outcome, self._workspace.selection.flight
        return outcome.traffic.track(flight) if outcome and flight in outcome.result.plan.movement else None

    def _canvas(self, painter: QPainter, beneath: LabelSpace | None = None) -> Canvas:
        return Canvas(painter, self.to_screen, QRectF(self.viewport().rect()), self._workspace.theme, beneath)

    def _paint_captions(self, canvas: Canvas) -> None:
        assert self.airport is not None
        document, network = self._document, self.airport.network
        synthetic = ", synthetic flights" if document.sources.is_synthetic else ""
        name, outcome = (network.name or document.sources.airport_name) + synthetic, self.outcome
        paint_captions(
            canvas, name, network.attribution, is_plan=not isinstance(outcome, SimulatedDay | None)
        )
        if self.heat:
            self.heat.paint_key(canvas)
        if isinstance(outcome, SimulatedDay):
            paint_day_key(canvas, outcome, self._workspace.clock.time_s)
        elif outcome and document.pinned and self.shows_ghosts:
            paint_ghost_key(canvas, document.pinned_title)

    def _draw_airport(self, ratio: float) -> QPixmap:
        theme = self._workspace.theme
        picture = QPixmap(self.viewport().size() * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(QColor(theme.ground))
        if self.airport:
            with QPainter(picture) as painter:
                canvas = self._canvas(painter)
                if underlay := self._document.sources.picture:
                    paint_underlay(canvas, underlay)
                painter.setOpacity(0)  # they are drawn over the traffic; here they only claim their room
                self._paint_captions(canvas)
                painter.setOpacity(1)
                self.airport.paint(canvas, bare=self.is_bare, heat=self.heat)
                self._airport_labels = canvas.labels
                for place in self.places:
                    paint_place(canvas, place)
        return picture

    def _renew(self) -> None:
        self._pictures = {}
        self.redraw()

    def _renew_heat(self) -> None:
        findings = [study.findings() if self.shows_heat else None for study in self._studies]
        if findings != self._heat_findings:
            self._heat_findings = findings
            most_s = max((max(each.delays_s.values(), default=0) for each in findings if each), default=0)
            self.heat = Heat(findings[0].delays_s, most_s) if findings[0] else None
            self._renew()

    def _show_airport(self) -> None:
        network = self._document.inputs.network
        if network is None or (self.airport and self.airport.network is network):
            return
        is_first = self.airport is None
        self.airport, self.traffic, self._pictures = (
            AirportLayer(network),
            TrafficLayer(self.traffic.shows_parked),
            {},
        )
        self._pointed_out = None
        widest_m = max(8 * max(self.airport.extent.width(), self.airport.extent.height()), _WIDEST_M)
        self.camera.setLimits(minXRange=_NEAREST_M, maxXRange=widest_m)
        if is_first:
            self.fit()

    def _show_opened(self) -> None:
        """Fit a newly opened airport into the view. An edit leaves the camera where it is."""
        if self.airport and self.airport.network is not self._document.inputs.network:
            self.airport = None

    def _select_at(self, position: QPointF) -> None:
        self._workspace.selection.select(self.traffic.flight_at(position) if self.outcome else "")
