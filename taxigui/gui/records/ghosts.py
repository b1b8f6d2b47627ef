"""Recorded tracks, played on the map beside the plan."""

import cmath
import math

import numpy as np
from PySide6.QtCore import QPointF, Qt

from taxigui.gui.map.aircraft import draw_ghost, symbol
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.labels import LabelStyle
from taxigui.gui.state.workspace import Workspace
from taxigui.model.records import Record, Trace

_SIZE_M, _LEAST_PX = 38, 18
_TRAIL_S = 45
_HEADING_OVER_M = 15
_KEY_AT = QPointF(18, 62)  # under the key of the pinned plan


class Ghosts:
    """A track shows only while the plan has its flight, so another schedule has none."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.records: tuple[Record, ...] = ()
        self.is_shown = True

    def of_the_plan(self) -> list[tuple[str, Trace]]:
        outcome = self._workspace.shown
        planned = outcome.scenario.flight if outcome and self.is_shown else {}
        return [(r.flight.id, r.trace) for r in self.records if r.trace and r.flight.id in planned]

    def paint(self, canvas: Canvas) -> None:
        theme, time_s, traces = canvas.theme, self._workspace.clock.time_s, self.of_the_plan()
        for flight, trace in traces:
            if flight == self._workspace.selection.flight:
                whole = canvas.polygon((point.real, point.imag) for point in trace.points)
                canvas.stroke(theme.ghost, 2, Qt.PenStyle.DotLine).drawPolyline(whole)
            if trace.times_s[0] <= time_s <= trace.times_s[-1]:
                here, passed = (
                    complex(np.interp(time_s, trace.times_s, trace.points)),
                    trace.times_s <= time_s,
                )
                trail = canvas.polygon((p.real, p.imag) for p in [*trace.points[passed][-_TRAIL_S:], here])
                canvas.stroke(theme.ghost, 1.5).drawPolyline(trail)
                heading = _heading(trace, int(passed.sum()), here)
                draw_ghost(canvas, symbol(trail.last(), canvas.pixels(_SIZE_M, _LEAST_PX), heading))
        if traces:
            draw_ghost(canvas, symbol(centre := canvas.bounds.topLeft() + _KEY_AT, _LEAST_PX))
            style = LabelStyle(theme.text, theme.paper)
            canvas.labels.put("Ghosts with trails: recorded tracks", style, centre, [(1, 0)], gap=12)


def _heading(trace: Trace, passed: int, here: complex) -> float:
    """The way that it travels, clockwise from north. A track does not say where the nose points."""
    away = np.flatnonzero(abs(trace.points - here) > _HEADING_OVER_M)
    behind = away[away < passed]
    way = (
        here - trace.points[behind[-1]] if len(behind) else trace.points[away[0] if len(away) else -1] - here
    )
    return math.pi / 2 - cmath.phase(way)
