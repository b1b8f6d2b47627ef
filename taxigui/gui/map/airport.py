"""The part of the map that stands still."""

import math
from collections import defaultdict

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPolygonF

from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import LabelStyle, square
from taxigui.model import Network, Point

_TAXIWAY_M = 23
_AROUND = ((0, 1), (0, -1), (1, 0), (-1, 0))
_CORNERS = ((-1, -1), (1, -1), (-1, 1), (1, 1))
_SAME_NAME_PX = 260
# Detail appears once a typical link, or the space between stands, is this long on screen.
_NODES_PX, _NODE_NAMES_PX, _STAND_NAMES_PX, _NAMED_LINK_PX, _ARROW_LINK_PX = 14, 60, 15, 46, 30


class AirportLayer:
    def __init__(self, network: Network) -> None:
        self.network = network
        self._links = sorted(network.links, key=network.length, reverse=True)
        ends = [(*network.node[link.source].point, *network.node[link.target].point) for link in self._links]
        self._ends = np.reshape(ends, (-1, 2, 2))
        lengths = np.linalg.norm(self._ends[:, 1] - self._ends[:, 0], axis=1)
        self._link_m = float(np.median(lengths)) if ends else 1.0
        self._stand_spacing_m = _spacing([stand.point for stand in network.stands])
        self._outlines = [QPolygonF([QPointF(*p) for p in outline.points]) for outline in network.outlines]

    @property
    def extent(self) -> QRectF:
        points = [node.point for node in self.network.nodes]
        points += [point for runway in self.network.runways for point in runway.centerline]
        return QPolygonF([QPointF(*point) for point in points]).boundingRect().adjusted(-20, -20, 20, 20)

    def paint(self, canvas: Canvas) -> None:
        theme = canvas.theme
        lines = self._lines_in_sight(canvas)
        self._paint_outlines(canvas, "apron", theme.apron)
        width = canvas.pixels(_TAXIWAY_M, 3)
        cap = Qt.PenCapStyle.RoundCap if width > 6 else Qt.PenCapStyle.SquareCap  # which is much quicker
        canvas.stroke(theme.pavement, width, cap=cap).drawLines(list(lines.values()))
        self._paint_outlines(canvas, "terminal", theme.terminal)
        self._paint_runways(canvas)
        self._paint_links(canvas, lines)
        self._paint_nodes(canvas)
        self._name_runways(canvas)
        self._name_terminals(canvas)
        self._name_nodes(canvas, stands=True)
        self._name_links(canvas, lines)
        self._name_nodes(canvas, stands=False)

    def _lines_in_sight(self, canvas: Canvas) -> dict[int, QLineF]:
        move = canvas.to_screen
        ends = self._ends * (move.m11(), move.m22()) + (move.dx(), move.dy())
        margin = canvas.pixels(_TAXIWAY_M, 3)
        corner = (canvas.bounds.right() + margin, canvas.bounds.bottom() + margin)
        seen = np.flatnonzero(((ends.max(axis=1) > -margin) & (ends.min(axis=1) < corner)).all(axis=1))
        return {
            i: QLineF(*line)
            for i, line in zip(seen.tolist(), ends[seen].reshape(-1, 4).tolist(), strict=True)
        }

    def _paint_outlines(self, canvas: Canvas, kind: str, colour: str) -> None:
        for outline, polygon in zip(self.network.outlines, self._outlines, strict=True):
            if outline.kind == kind:
                canvas.fill(colour).drawPolygon(canvas.to_screen.map(polygon))

    def _paint_runways(self, canvas: Canvas) -> None:
        for runway in self.network.runways:
            canvas.band(runway.centerline, canvas.theme.runway, canvas.pixels(runway.width_m, 7))
        painter = canvas.stroke(canvas.theme.marking, canvas.pixels(1.5, 1), cap=Qt.PenCapStyle.FlatCap)
        pen = painter.pen()
        pen.setDashPattern([12, 9])
        painter.setPen(pen)
        for runway in self.network.runways:
            painter.drawPolyline(canvas.polygon(runway.centerline))

    def _paint_links(self, canvas: Canvas, lines: dict[int, QLineF]) -> None:
        theme = canvas.theme
        by_colour = defaultdict(list)
        for index, line in lines.items():
            link = self._links[index]
            colour = theme.problem if link.closed else theme.protected_link if link.runways else theme.link
            by_colour[colour].append(line)
            if link.one_way and line.length() > _ARROW_LINK_PX:
                tip = line.pointAt(0.7)
                by_colour[colour] += [
                    QLineF.fromPolar(6, line.angle() + side).translated(tip) for side in (150, -150)
                ]
        for colour, group in by_colour.items():
            style = Qt.PenStyle.DashLine if colour == theme.problem else Qt.PenStyle.SolidLine
            canvas.stroke(colour, 1, style, Qt.PenCapStyle.FlatCap).drawLines(group)

    def _paint_nodes(self, canvas: Canvas) -> None:
        theme = canvas.theme
        show_all = self._link_m * canvas.px_per_m > _NODES_PX
        radius = min(max(self._stand_spacing_m * canvas.px_per_m / 5, 1.3), 4)
        for node in self.network.nodes if show_all else self.network.stands:
            if not canvas.bounds.contains(centre := canvas.at(node.point)):
                continue
            if node.is_stand:
                canvas.fill(theme.stand).drawRect(square(centre, radius))
            else:
                canvas.fill(theme.link).drawEllipse(centre, 1.8, 1.8)

    def _name_runways(self, canvas: Canvas) -> None:
        style = LabelStyle(canvas.theme.marking, canvas.theme.runway, 12, bold=True)
        for end in self.network.end:
            threshold, far_end = map(canvas.at, self.network.course(end))
            outward = QLineF(far_end, threshold).unitVector()
            canvas.labels.put(end, style, threshold, [(outward.dx(), outward.dy()), *_AROUND], gap=9)

    def _name_terminals(self, canvas: Canvas) -> None:
        style = LabelStyle(canvas.theme.text, bold=True)
        for outline, polygon in zip(self.network.outlines, self._outlines, strict=True):
            area = canvas.to_screen.mapRect(polygon.boundingRect())
            if outline.kind == "terminal" and outline.name and area.width() > 11 * len(outline.name):
                canvas.labels.put(outline.name, style, area.center())

    def _name_nodes(self, canvas: Canvas, *, stands: bool) -> None:
        room_m, least_px = (
            (self._stand_spacing_m, _STAND_NAMES_PX) if stands else (self._link_m, _NODE_NAMES_PX)
        )
        if room_m * canvas.px_per_m > least_px:
            style = LabelStyle(canvas.theme.text if stands else canvas.theme.muted, pixels=10, bold=stands)
            sides = _AROUND if stands else _CORNERS
            for node in self.network.nodes:
                if node.is_stand == stands:
                    canvas.labels.put(node.id, style, canvas.at(node.point), sides, gap=5 if stands else 2)

    def _name_links(self, canvas: Canvas, lines: dict[int, QLineF]) -> None:
        style = LabelStyle(canvas.theme.text, canvas.theme.taxiway_sign, 10)
        named: dict[str, list[QPointF]] = defaultdict(list)
        for index, line in lines.items():
            name, centre = self._links[index].name, line.center()
            if (
                name
                and line.length() > _NAMED_LINK_PX
                and all(QLineF(centre, other).length() > _SAME_NAME_PX for other in named[name])
                and canvas.labels.put(name, style, centre)
            ):
                named[name].append(centre)


def _spacing(points: list[Point]) -> float:
    """The usual distance from a point to its nearest neighbour."""
    if len(points) < 2:
        return math.inf
    spots = np.array(points) @ (1, 1j)
    return float(np.median([np.partition(abs(spots - spot), 1)[1] for spot in spots[:200]]))
