"""Telling the selected flight its way: by dragging its route through a point, or by locking it."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from taxigui.gui.editing.overlay import paint_part
from taxigui.gui.editing.picking import Part, distance_to
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.tool import MapTool, Pointer
from taxigui.gui.state.workspace import Workspace
from taxigui.gui.widgets.actions import action
from taxigui.model import Flight, Movement, Point, Scenario
from taxigui.routes import routes_of

_NODES_TRIED = 4


class Steering(MapTool):
    def __init__(self, workspace: Workspace, owner: QWidget) -> None:
        self._workspace, self._document = workspace, workspace.document
        self._grip: tuple[int, Point] | None = None
        self._pointer: Pointer | None = None
        self.lock_route = action(owner, "Lock its &route", self._lock_route)
        self.lock_time = action(owner, "Lock its &time", self._lock_time)
        self.free = action(owner, "Free its route and ti&me", self._free)
        self.actions = [self.lock_route, self.lock_time, self.free]
        for signal in (workspace.selection.changed, self._document.changed, workspace.shown_changed):
            signal.connect(self._enable)
        self._enable()

    def press(self, pointer: Pointer) -> bool:
        self._grip, self._pointer = None, pointer
        if pointer.button == Qt.MouseButton.LeftButton and (selected := self._selected()):
            scenario, movement = selected
            route = [scenario.network.node[node].point for node in movement.nodes]
            gap_m, link = min((distance_to(pointer.point, *leg), k) for k, leg in enumerate(pairwise(route)))
            self._grip = (link, pointer.point) if gap_m <= 0.7 * pointer.reach_m else None
        return self._grip is not None

    def move(self, pointer: Pointer) -> None:
        self._pointer = pointer

    def release(self, pointer: Pointer) -> None:
        grip, self._grip, selected = self._grip, None, self._selected()
        if not (grip and selected) or math.dist(grip[1], pointer.point) < pointer.reach_m:
            return
        scenario, movement = selected
        for node in _nearest(scenario, pointer):
            via = _via_through(scenario, movement, *grip, node, pointer.reach_m)
            if routes_of(scenario).has_route(replace(scenario.flight[movement.flight], via=via)):
                self._change("Reroute", via=via)
                return
        self._workspace.announced.emit(f"No route of {movement.flight} can pass there.")

    def paint(self, canvas: Canvas) -> None:
        if not (selected := self._selected()):
            return
        scenario, movement = selected
        node, theme = scenario.network.node, canvas.theme
        for name in () if _is_locked(scenario, movement) else _via_nodes(scenario, movement):
            canvas.fill(theme.paper, theme.selected, 2.5).drawEllipse(canvas.at(node[name].point), 5, 5)
        if (
            self._grip
            and self._pointer
            and math.dist(self._grip[1], self._pointer.point) >= self._pointer.reach_m
        ):
            line = canvas.polygon([self._grip[1], self._pointer.point])
            canvas.stroke(theme.selected, 2, Qt.PenStyle.DashLine).drawPolyline(line)
            for name in _nearest(scenario, self._pointer)[:1]:
                paint_part(canvas, scenario.network, Part(node=name), is_selected=True)

    def _selected(self) -> tuple[Scenario, Movement] | None:
        is_steerable = self._document.has_current_plan and not self._workspace.simulation.shown
        outcome = self._document.outcome if is_steerable else None
        movement = outcome.result.plan.movement.get(self._workspace.selection.flight) if outcome else None
        return (outcome.scenario, movement) if outcome and movement else None

    def _given(self) -> Flight | None:
        name = self._workspace.selection.flight
        return next((flight for flight in self._document.inputs.flights if flight.id == name), None)

    def _enable(self) -> None:
        flight, is_planned = self._given(), self._selected() is not None
        self.lock_route.setEnabled(is_planned)
        self.lock_time.setEnabled(is_planned)
        self.free.setEnabled(
            bool(flight and (flight.via or (flight.earliest, flight.latest) != (None, None)))
        )

    def _change(self, verb: str, **changes: Any) -> None:
        inputs, name = self._document.inputs, self._workspace.selection.flight
        flights = tuple(replace(f, **changes) if f.id == name else f for f in inputs.flights)
        self._document.edit(f"{verb} {name}", replace(inputs, flights=flights))

    def _lock_route(self) -> None:
        if selected := self._selected():
            scenario, movement = selected
            names, flight = scenario.conditions.names, scenario.flight[movement.flight]
            via = tuple(names.node_name(n) for n in movement.nodes if not scenario.network.node[n].is_stand)
            self._change("Lock the route of", via=via, stand=flight.stand, runway=flight.runway)

    def _lock_time(self) -> None:
        if (outcome := self._document.outcome) and (selected := self._selected()):
            start_s = max(0.0, outcome.timings[selected[1].flight].start_s)
            self._change("Lock the time of", earliest=start_s, latest=start_s)

    def _free(self) -> None:
        self._change("Free", via=(), earliest=None, latest=None)


def _nearest(scenario: Scenario, pointer: Pointer) -> list[str]:
    """Find the node nearest to a point.

    Nodes lie far apart on a straight taxiway, so the nearest is taken from any distance.
    """
    gaps = sorted((math.dist(n.point, pointer.point), n.id) for n in scenario.network.nodes if not n.is_stand)
    return [name for gap_m, name in gaps[:_NODES_TRIED] if gap_m <= gaps[0][0] + pointer.reach_m]


def _via_nodes(scenario: Scenario, movement: Movement) -> list[str]:
    return [
        name for kind, name in scenario.conditions.via(scenario.flight[movement.flight]) if kind == "node"
    ]


def _is_locked(scenario: Scenario, movement: Movement) -> bool:
    return len(_via_nodes(scenario, movement)) >= max(2, len(movement.nodes) - 2)


def _via_through(
    scenario: Scenario, movement: Movement, link: int, grip: Point, node: str, reach_m: float
) -> tuple[str, ...]:
    """The points that it has stay, before or after the new one, but for one that is itself dragged."""
    own = [] if _is_locked(scenario, movement) else _via_nodes(scenario, movement)
    kept = [
        n for n in movement.nodes if n in own and math.dist(scenario.network.node[n].point, grip) > reach_m
    ]
    kept.insert(sum(movement.nodes.index(name) <= link for name in kept), node)
    return tuple(map(scenario.conditions.names.node_name, dict.fromkeys(kept)))
