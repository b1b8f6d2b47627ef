"""Drawing a procedure on the map."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from PySide6.QtCore import QLineF, Qt

from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import CORNERS, LabelStyle
from taxigui.gui.widgets.theme import faded
from taxigui.model import Network
from taxigui.model.gazetteer import Step
from taxigui.model.procedures.book import Clause
from taxigui.model.procedures.flows import OperatedFlow

_ARROW_EVERY_PX = 34


def paint_clause(
    canvas: Canvas, network: Network, clause: Clause, flows: Sequence[OperatedFlow], *, is_chosen: bool
) -> None:
    """Draw one row of the procedures on the map.

    One-way and forbidden taxiways are always drawn. Other rows would hide them, unless they are chosen.
    """
    theme, rule = canvas.theme, clause.row.rule
    colour = theme.selected if is_chosen else theme.problem if rule == "forbid" else theme.accent
    if rule == "one-way":
        _paint_arrows(canvas, _lines(canvas, network, ((b, a) for a, b in sorted(clause.steps))), colour)
    elif rule == "forbid":
        lines = _lines(canvas, network, (step for step in clause.steps if step[0] < step[1]))
        canvas.stroke(faded(colour, 0.3), canvas.pixels(20, 7)).drawLines(lines)
        canvas.stroke(colour, 2, Qt.PenStyle.DotLine).drawLines(lines)
    if not is_chosen:
        return
    for stand in clause.stands:
        canvas.fill(faded(colour, 0.35), colour, 1.5).drawEllipse(canvas.at(network.node[stand].point), 5, 5)
    flow = next((f for f in flows if rule == "flow" and f.name == clause.row.flow.strip()), None)
    uses = {"take-offs": flow.depart, "landings": flow.arrive} if flow else {"": clause.ends}
    for end in dict.fromkeys(end for ends in uses.values() for end in ends):
        line = QLineF(*map(canvas.at, network.course(end)))
        _paint_arrows(canvas, [line], colour)
        if flow:
            _label(canvas, " and ".join(use for use, ends in uses.items() if end in ends), line, colour)
    _paint_via(canvas, network, clause, colour)
    for steps, share in clause.shares:
        _paint_arrows(canvas, lines := _lines(canvas, network, sorted(steps)), colour)
        _label(canvas, f"{share:.0%}", lines[0], colour)
    for line in _lines(canvas, network, {step for steps in clause.steps_from.values() for step in steps}):
        bar = line.normalVector().translated(line.center() - line.p1())  # it may not leave this way
        bar.setLength(6)
        canvas.stroke(theme.problem, 3).drawLine(bar.pointAt(-1), bar.p2())


def _paint_via(canvas: Canvas, network: Network, clause: Clause, colour: str) -> None:
    taxiways = {name for kind, name in clause.via if kind == "taxiway"}
    steps = ((link.source, link.target) for link in network.links if link.name in taxiways)
    canvas.stroke(faded(colour, 0.7), 4).drawLines(_lines(canvas, network, steps))
    points = [network.node[name].point for kind, name in clause.via if kind == "node"]
    for point in points:
        canvas.fill(colour).drawEllipse(canvas.at(point), 5, 5)
    if not taxiways:
        canvas.stroke(colour, 1.5, Qt.PenStyle.DashLine).drawLines(
            [QLineF(canvas.at(a), canvas.at(b)) for a, b in pairwise(points)]
        )


def _paint_arrows(canvas: Canvas, lines: Sequence[QLineF], colour: str) -> None:
    canvas.stroke(faded(colour, 0.3), canvas.pixels(20, 7)).drawLines(lines)
    barbs, taken = [], set()
    for line in (line for line in lines if line.length() > 1):
        count = min(200, math.ceil(line.length() / _ARROW_EVERY_PX))
        for tip in (line.pointAt((n + 0.5) / count) for n in range(count)):
            if (cell := (tip.x() // _ARROW_EVERY_PX, tip.y() // _ARROW_EVERY_PX)) not in taken:
                taken.add(cell)
                barbs += [QLineF.fromPolar(8, line.angle() + side).translated(tip) for side in (145, -145)]
    canvas.stroke(colour, 2).drawLines(barbs)


def _label(canvas: Canvas, text: str, line: QLineF, colour: str) -> None:
    canvas.labels.put(text, LabelStyle(canvas.theme.paper, colour, bold=True), line.p1(), CORNERS, gap=10)


def _lines(canvas: Canvas, network: Network, steps: Iterable[Step]) -> list[QLineF]:
    return [QLineF(canvas.at(network.node[a].point), canvas.at(network.node[b].point)) for a, b in steps]
