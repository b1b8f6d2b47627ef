"""What the events make of the airport at one moment: closures, pads, the flow and the weather."""

from collections.abc import Iterator

from PySide6.QtCore import QLineF, QPointF, Qt

from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import AROUND, LabelStyle
from taxigui.gui.map.markings import cross_out
from taxigui.gui.widgets.theme import faded
from taxigui.messages import listed
from taxigui.model import ARRIVAL, DEPARTURE, Network
from taxigui.model.conditions import Closure, Conditions
from taxigui.model.times import day_clock

_ABOVE_SCALE_PX, _LINE_PX = 36, 20
_MOST_NAMED = 3


def paint_conditions(canvas: Canvas, conditions: Conditions, time_s: float) -> None:
    network, theme = conditions.network, canvas.theme
    for closure in conditions.closures:
        if closure.event.holds_at(time_s):
            _paint_closure(canvas, network, closure)
    for pad in conditions.pads_at(time_s):
        centres, radius = [canvas.at(network.node[n].point) for n in pad.positions], canvas.pixels(35, 5)
        for centre in centres:
            canvas.fill(faded(theme.accent, 0.25), theme.accent, 1.5).drawEllipse(centre, radius, radius)
        canvas.labels.put(
            "De-icing", LabelStyle(theme.paper, theme.accent, 10), centres[0], AROUND, radius + 2
        )
    for kind in (DEPARTURE, ARRIVAL):
        for end in conditions.flow_at(kind, time_s):
            _paint_arrow(canvas, network, end, kind)


def paint_summary(canvas: Canvas, conditions: Conditions, time_s: float) -> None:
    for row, line in enumerate(reversed([*summary(conditions, time_s)])):
        corner = canvas.bounds.bottomLeft() + QPointF(8, -_ABOVE_SCALE_PX - row * _LINE_PX)
        colour = canvas.theme.problem if line.startswith("Closed") else canvas.theme.text
        canvas.labels.put(line, LabelStyle(colour, canvas.theme.paper), corner, [(1, -1)])


def summary(conditions: Conditions, time_s: float) -> Iterator[str]:
    for words, is_suspended in (("Closed", False), ("Closed but for crossing", True)):
        closed = [
            c for c in conditions.closures if c.event.holds_at(time_s) and c.may_be_crossed == is_suspended
        ]
        if not closed:
            continue
        until_s = closed[0].event.until_s if len({c.event.until_s for c in closed}) == 1 else None
        until = "" if until_s is None else f", until {day_clock(until_s, brief=True)}"
        yield f"{words}: {listed((closure.name for closure in closed), most=_MOST_NAMED)}{until}"
    for kind, verb in ((DEPARTURE, "Departing"), (ARRIVAL, "Landing")):
        if ends := conditions.flow_at(kind, time_s):
            yield f"{verb} {', '.join(ends)}"
    if conditions.weathers:
        yield f"Weather: {conditions.weather_at(time_s)}"
    if pads := conditions.pads_at(time_s):
        yield f"De-icing at {listed((pad.name for pad in pads), most=_MOST_NAMED)}"


def _paint_closure(canvas: Canvas, network: Network, closure: Closure) -> None:
    theme = canvas.theme
    steps = [(network.node[a].point, network.node[b].point) for a, b in closure.steps if a < b]
    lines = [QLineF(canvas.at(a), canvas.at(b)) for a, b in steps]
    canvas.stroke(theme.problem_paper, canvas.pixels(20, 6)).drawLines(lines)
    canvas.stroke(theme.problem, canvas.pixels(7, 2.5), cap=Qt.PenCapStyle.RoundCap).drawLines(lines)
    if closure.runway:
        cross_out(canvas, next(runway for runway in network.runways if runway.id == closure.runway))
    elif lines:
        middle = sum((line.center() for line in lines), QPointF()) / len(lines)
        spots = (
            [canvas.at(network.node[closure.stand].point)] if closure.stand else [k.center() for k in lines]
        )
        centre = min(spots, key=lambda spot: (QLineF(spot, middle).length(), spot.x(), spot.y()))
        arms = [
            QLineF.fromPolar(canvas.pixels(16, 7), turn).translated(centre) for turn in (45, 135, 225, 315)
        ]
        canvas.stroke(theme.paper, 6).drawLines(arms)
        canvas.stroke(theme.problem, 3).drawLines(arms)


def _paint_arrow(canvas: Canvas, network: Network, end: str, kind: str) -> None:
    """Draw a runway's arrow before the threshold for landings, and beyond the far end for take-offs."""
    course = QLineF(*map(canvas.at, network.course(end)))
    ahead = (course.p2() - course.p1()) / max(course.length(), 1)
    tip = course.p2() + ahead * 60 if kind == DEPARTURE else course.p1() - ahead * 46
    aside = QPointF(-ahead.y(), ahead.x()) * 7
    corners = [tip, tip - ahead * 14 + aside, tip - ahead * 10, tip - ahead * 14 - aside]
    canvas.fill(canvas.theme.of_flight(kind), canvas.theme.paper).drawPolygon(corners)
