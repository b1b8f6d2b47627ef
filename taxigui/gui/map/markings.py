"""Runways, with the paint on them."""

import math
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QPainterPath, QTransform

from taxigui.gui.map.canvas import Canvas
from taxigui.gui.widgets.theme import faded
from taxigui.model import Network, Point, Runway

LEAST_RUNWAY_PX = 7
_MARKED_PX = 11  # a narrower runway shows only its centre line
_NUMBER_M, _CLEAR_M = 62, 150  # from the threshold: the number, and the first dash
_TOUCHDOWN_M, _AIMING_M = (150, 450, 600), 300


def paint_runways(canvas: Canvas, network: Network) -> None:
    for runway in network.runways:
        canvas.band(runway.centerline, canvas.theme.runway, canvas.pixels(runway.width_m, LEAST_RUNWAY_PX))
    for runway in network.runways:
        if runway.width_m * canvas.px_per_m < _MARKED_PX:
            painter = canvas.stroke(canvas.theme.marking, 1, cap=Qt.PenCapStyle.FlatCap)
            pen = painter.pen()
            pen.setDashPattern([8, 7])
            painter.setPen(pen)
            painter.drawPolyline(canvas.polygon(runway.centerline))
            continue
        names = {network.course(end.id)[0]: end.id for end in runway.ends}
        for threshold, far_end in (runway.centerline, runway.centerline[::-1]):
            _paint_half(canvas, runway, threshold, far_end, names.get(threshold, ""))
    for runway in network.runways:
        if runway.closed:
            cross_out(canvas, runway)


def cross_out(canvas: Canvas, runway: Runway) -> None:
    course, width = QLineF(*map(canvas.at, runway.centerline)), canvas.pixels(runway.width_m, LEAST_RUNWAY_PX)
    canvas.band(runway.centerline, faded(canvas.theme.ground, 0.6), width)
    arms = [QLineF.fromPolar(max(0.6 * width, 9), course.angle() + turn) for turn in (45, 135, 225, 315)]
    crosses = [arm.translated(course.pointAt(n / 10)) for n in range(1, 10, 2) for arm in arms]
    canvas.stroke(canvas.theme.problem, max(width / 10, 2.5)).drawLines(crosses)


def _paint_half(canvas: Canvas, runway: Runway, threshold: Point, far_end: Point, name: str) -> None:
    course = QLineF(canvas.at(threshold), canvas.at(far_end))
    painter = canvas.fill(canvas.theme.marking)
    painter.save()
    painter.translate(course.p1())
    painter.rotate(90 - course.angle())
    painter.scale(canvas.px_per_m, canvas.px_per_m)
    painter.drawRects(_stripes(runway.width_m, math.dist(threshold, far_end) / 2, 0.9 / canvas.px_per_m))
    painter.drawPath(_number(name, runway.width_m))
    painter.restore()


def _stripes(width_m: float, half_m: float, thinnest_m: float) -> list[QRectF]:
    """Return a runway's markings, in metres from the threshold, with the runway running up the screen."""

    def stripe(across: float, wide: float, along: float, long: float) -> QRectF:
        return QRectF(across - wide / 2, -along - long, wide, long)

    line = max(0.9, thinnest_m)
    stripes = [stripe(0, line, at, 30) for at in range(_CLEAR_M, int(half_m) - 30, 50)]
    keys = 4 if line < 1.6 else 2
    for side in (-width_m, width_m):
        stripes.append(stripe(0.47 * side, 0.7 * line, 0, half_m))
        stripes += [
            stripe((0.07 + 0.36 * (n + 0.5) / keys) * side, 0.2 * width_m / keys, 6, 40) for n in range(keys)
        ]
        stripes += [stripe(0.26 * side, 0.08 * width_m, at, 22) for at in _TOUCHDOWN_M if at + 60 < half_m]
        if half_m > _AIMING_M + 60:
            stripes.append(stripe(0.26 * side, 0.18 * width_m, _AIMING_M, 50))
    return stripes


@lru_cache(maxsize=64)
def _number(name: str, width_m: float) -> QPainterPath:
    """Return the outline of a runway's painted number.

    As on a real runway, the letter comes before the number.
    """
    font = QFont()
    font.setPixelSize(100)
    font.setBold(True)
    has_letter = name[:-1].isdigit() and name[-1].isalpha()
    number = QPainterPath()
    for row, text in enumerate([name[-1], name[:-1]] if has_letter else [name]):
        glyphs = QPainterPath()
        glyphs.addText(QPointF(), font, text)
        box = glyphs.boundingRect()
        if not box.isEmpty():
            scale = min(0.0048 * width_m, 0.75 * width_m / box.width())
            place = QTransform(scale, 0, 0, 0.36, -scale * box.center().x(), -_NUMBER_M - 38 * row)
            number.addPath(place.map(glyphs))
    return number
