"""The part of the map that stands still."""

from collections import defaultdict
from functools import cached_property

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.heat import Heat
from taxigui.gui.map.labels import square
from taxigui.gui.map.layout import TAXIWAY_M, MapGeometry
from taxigui.gui.map.markings import LEAST_RUNWAY_PX, paint_runways
from taxigui.gui.map.names import paint_names
from taxigui.gui.widgets.theme import faded
from taxigui.model import Link, Network, Node

Lines = list[tuple[Link, QLineF]]
_FLAT, _SOLID, _DASHED = Qt.PenCapStyle.FlatCap, Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine
# Detail appears once a taxiway is this wide on screen, or a link this long.
_PAINTED_PX, _HOLD_LINES_PX, _FULL_HOLD_LINES_PX, _ARROW_LINK_PX = 6, 2.5, 16, 24


class AirportLayer:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.layout = MapGeometry(network)

    @cached_property
    def extent(self) -> QRectF:
        points = [node.point for node in self.network.nodes]
        points += [point for runway in self.network.runways for point in runway.centerline]
        points = points or [(-2000, -1200), (2000, 1200)]  # room to draw an airport in
        return QPolygonF([QPointF(*point) for point in points]).boundingRect().adjusted(-20, -20, 20, 20)

    def paint(self, canvas: Canvas, *, bare: bool = False, heat: Heat | None = None) -> None:
        """Draw the airport as a chart or, if `bare`, as the nodes and links that are planned on."""
        lines, nodes = self.layout.lines_in_sight(canvas), self.layout.nodes_in_sight(canvas)
        if bare:
            self._paint_graph(canvas, lines)
        else:
            self._paint_chart(canvas, lines)
        if heat:
            heat.paint(canvas, lines)
        _paint_restrictions(canvas, lines)
        self._paint_nodes(canvas, nodes, bare)
        paint_names(canvas, self.layout, lines, nodes, bare=bare)

    def _paint_chart(self, canvas: Canvas, lines: Lines) -> None:
        theme, width = canvas.theme, canvas.pixels(TAXIWAY_M, 2.5)
        canvas.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # it has thousands of edges
        self._paint_outlines(canvas, "pavement", theme.apron)
        canvas.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_outlines(canvas, "apron", theme.apron)
        cap = Qt.PenCapStyle.RoundCap if width > _PAINTED_PX else Qt.PenCapStyle.SquareCap  # much quicker
        taxiways = [line for _, line in lines]
        canvas.stroke(theme.pavement, width, cap=cap).drawLines(taxiways)
        if width > _PAINTED_PX:
            canvas.stroke(theme.centre_line, 1, cap=_FLAT).drawLines(taxiways)
        self._paint_outlines(canvas, "terminal", theme.terminal)
        paint_runways(canvas, self.network)
        if width > _HOLD_LINES_PX:
            self._paint_hold_lines(canvas, width)

    def _paint_graph(self, canvas: Canvas, lines: Lines) -> None:
        theme = canvas.theme
        for runway in self.network.runways:
            canvas.band(
                runway.centerline, faded(theme.runway, 0.25), canvas.pixels(runway.width_m, LEAST_RUNWAY_PX)
            )
        by_colour = defaultdict(list)
        for link, line in lines:
            by_colour[theme.protected_link if link.runways else theme.link].append(line)
        for colour, group in by_colour.items():
            canvas.stroke(colour, 1, cap=_FLAT).drawLines(group)

    def _paint_outlines(self, canvas: Canvas, kind: str, colour: str) -> None:
        for outline, polygon in self.layout.outlines:
            if outline.kind == kind:
                canvas.fill(colour).drawPolygon(canvas.to_screen.map(polygon))

    def _paint_hold_lines(self, canvas: Canvas, width: float) -> None:
        """Draw the hold lines.

        From near, solid on the side where aircraft stop and dashed towards the runway.
        """
        solid, dashed = [], []
        for node, inside in self.layout.hold_lines:
            way = QLineF(canvas.at(node), canvas.at(inside))
            if canvas.bounds.contains(way.p1()) and not way.isNull():
                ahead = (way.p2() - way.p1()) / way.length()
                across = QPointF(-ahead.y(), ahead.x()) * (width / 2 + 1)
                solid.append(QLineF(way.p1() - across, way.p1() + across))
                if width > _FULL_HOLD_LINES_PX:
                    dashed.append(solid[-1].translated(ahead * 4))
        for bars, style in ((solid, _SOLID), (dashed, Qt.PenStyle.DotLine)):
            canvas.stroke(canvas.theme.hold_line, min(width / 3, 2), style, _FLAT).drawLines(bars)

    def _paint_nodes(self, canvas: Canvas, nodes: list[tuple[Node, QPointF]], bare: bool) -> None:
        if bare:
            size = min(max(self.layout.link_m * canvas.px_per_m / 4, 2), 6)
            cap = Qt.PenCapStyle.RoundCap if size > 3 else Qt.PenCapStyle.SquareCap
            dots = QPolygonF([centre for node, centre in nodes if not node.is_stand])
            canvas.stroke(canvas.theme.link, size, cap=cap).drawPoints(dots)
        radius = min(max(self.layout.stand_spacing_m * canvas.px_per_m / 6, 1.1), 4)
        canvas.fill(canvas.theme.stand).drawRects([square(at, radius) for node, at in nodes if node.is_stand])


def _paint_restrictions(canvas: Canvas, lines: Lines) -> None:
    """Draw an arrow on each one-way link, and dashes and a cross on each closed one."""
    arrows, closed, crosses = [], [], []
    for link, line in lines:
        if link.closed:
            closed.append(line)
            if line.length() > _ARROW_LINK_PX / 2:
                turns = (45, 135, 225, 315)
                crosses += [QLineF.fromPolar(6, line.angle() + a).translated(line.center()) for a in turns]
        elif link.one_way and line.length() > _ARROW_LINK_PX:
            tip = line.pointAt(0.75)
            arrows += [QLineF.fromPolar(6, line.angle() + side).translated(tip) for side in (145, -145)]
    canvas.stroke(canvas.theme.muted, 1.5).drawLines(arrows)
    canvas.stroke(canvas.theme.problem, 1.5, _DASHED, _FLAT).drawLines(closed)
    canvas.stroke(canvas.theme.problem, 2).drawLines(crosses)
