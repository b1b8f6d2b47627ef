"""What is written round the map's edge: its name, its credit and its scale."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF

from taxigui.gui.map.aircraft import draw_ghost, symbol
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import LabelStyle
from taxigui.gui.state.day import SimulatedDay
from taxigui.gui.widgets.theme import faded
from taxigui.model.times import duration

_MARGIN_PX = 8
_SCALE_PX = 120


def paint_captions(canvas: Canvas, name: str, attribution: str, *, is_plan: bool = False) -> None:
    theme = canvas.theme
    inner = canvas.bounds.adjusted(_MARGIN_PX, _MARGIN_PX, -_MARGIN_PX, -_MARGIN_PX)
    name = ": ".join(filter(None, ("Plan" * is_plan, name)))
    canvas.labels.put(name, LabelStyle(theme.text, theme.paper, 13, bold=True), inner.topLeft(), [(1, 1)])
    if attribution:
        canvas.labels.put(attribution, LabelStyle(theme.muted, theme.paper), inner.bottomRight(), [(-1, -1)])

    unit = theme.unit("m")
    most = _SCALE_PX / canvas.px_per_m / unit.size
    power = 10 ** math.floor(math.log10(most))
    metres = unit.size * max(power * step for step in (1, 2, 5) if power * step <= most)
    left = inner.bottomLeft()
    right, tick = left + QPointF(metres * canvas.px_per_m, 0), QPointF(0, -4)
    box = QRectF(left, right).adjusted(-4, -20, 4, 4)
    canvas.fill(faded(theme.ground, 0.85)).drawRect(box)
    canvas.stroke(theme.muted, 1.5).drawLines(
        [QLineF(left, right), *(QLineF(p, p + tick) for p in (left, right))]
    )
    text = f"{metres / 1000:g} km" if metres >= 1000 and unit.size == 1 else unit.written(metres)
    canvas.labels.put(text, LabelStyle(theme.muted), left, [(1, -1)], gap=3)
    canvas.labels.reserve(box)


def paint_day_key(canvas: Canvas, day: SimulatedDay, time_s: float) -> None:
    """Says that the map shows a simulated day, which one, and how its departures stand."""
    theme, tally = canvas.theme, day.tally(time_s)
    colour = theme.problem if day.violations else theme.simulated
    canvas.stroke(colour, 4).drawRect(canvas.bounds)
    badge, plain = LabelStyle(theme.paper, colour, 13, bold=True), LabelStyle(theme.text, theme.paper)
    means = f": taxi-out {duration(tally.taxi_out_s)}, delay {duration(tally.delay_s)}"
    lines = (
        (f"Simulated{', UNSAFE' if day.violations else ''}: {day.choice.control_title.lower()}", badge, 22),
        (day.choice.details.capitalize(), LabelStyle(colour, theme.paper, bold=True), 42),
        (f"Departures: {tally.taxiing} taxiing, {tally.held} held at stands", plain, 59),
        (f"{tally.airborne:,} airborne so far{means if tally.airborne else ''}", plain, 76),
    )
    for text, style, down_px in lines:
        corner = canvas.bounds.topLeft() + QPointF(_MARGIN_PX, _MARGIN_PX + down_px)
        canvas.labels.put(text, style, corner, [(1, 1)])


def paint_ghost_key(canvas: Canvas, title: str) -> None:
    theme, centre = canvas.theme, canvas.bounds.topLeft() + QPointF(_MARGIN_PX + 10, _MARGIN_PX + 30)
    draw_ghost(canvas, symbol(centre, 18))
    canvas.labels.put(
        f"Ghosts: {title if title.isupper() else title.lower()} plan",
        LabelStyle(theme.text, theme.paper),
        centre,
        [(1, 0)],
        gap=12,
    )
