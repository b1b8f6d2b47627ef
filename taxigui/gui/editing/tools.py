"""What the mouse does on the map while the airport is edited."""

import math
from dataclasses import replace
from itertools import takewhile

from PySide6.QtCore import Qt

from taxigui.airfield.edits import split_link
from taxigui.gui.editing.editor import Editor
from taxigui.gui.editing.measures import measures
from taxigui.gui.editing.overlay import paint_draft, paint_measures, paint_nodes, paint_part
from taxigui.gui.editing.picking import Part, between, share_along
from taxigui.gui.editing.runways import add_runway, change_runway, move_runway
from taxigui.gui.editing.taxiways import add_link, add_node, change_links, move_node
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.tool import MapTool, Pointer
from taxigui.model import Network, Point
from taxigui.model.network import STAND

_LONGEST_LEAD_IN_M = 250


class Tool(MapTool):
    """Shows the part that a click would take. Shift narrows a stretch of taxiway to one link."""

    title = hint = ""

    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._pointer: Pointer | None = None

    @property
    def has_begun(self) -> bool:
        return bool(self._pointer and self._draft(self._pointer))

    @property
    def measures(self) -> list[str]:
        """What is written beside the pointer."""
        return self._measures(self._pointer) if self._pointer else []

    def cancel(self) -> None:
        """Give up what was begun."""

    def move(self, pointer: Pointer) -> None:
        self._pointer = pointer

    def click(self, pointer: Pointer) -> None:
        self._pointer = pointer
        if pointer.button == Qt.MouseButton.LeftButton:
            self._use(pointer)
        else:
            self.cancel()

    def paint(self, canvas: Canvas) -> None:
        editor = self._editor
        paint_nodes(canvas, editor.picker)
        if self._pointer and (part := self._target(self._pointer)):
            paint_part(canvas, editor.network, part, is_selected=False)
        if editor.selected:
            paint_part(canvas, editor.network, editor.selected, is_selected=True)
        if self._pointer:
            paint_draft(canvas, self._draft(self._pointer))
            paint_measures(canvas, self._pointer.point, self.measures)

    def _use(self, pointer: Pointer) -> None:
        raise NotImplementedError

    def _target(self, pointer: Pointer) -> Part | None:
        return None

    def _draft(self, pointer: Pointer) -> list[tuple[Point, Point]]:
        return []

    def _measures(self, pointer: Pointer) -> list[str]:
        draft = self._draft(pointer)
        return [self._editor.theme.unit("m").written(math.dist(*draft[0]))] if len(draft) == 1 else []


class SelectTool(Tool):
    title = "Select"
    hint = (
        "Click a node, a taxiway or a runway to change it; Shift+click takes a single link. "
        "Drag a selected node, runway or runway end to move it."
    )
    _grip: tuple[Part, Point] | None = None

    def cancel(self) -> None:
        self._grip = None

    def press(self, pointer: Pointer) -> bool:
        """Begin a drag.

        Only what is selected can be dragged, so that panning moves nothing by accident.
        """
        selected, picker = self._editor.selected, self._editor.picker
        if selected and pointer.button == Qt.MouseButton.LeftButton:
            if selected.node:
                if math.dist(picker.network.node[selected.node].point, pointer.point) <= pointer.reach_m:
                    self._grip = selected, pointer.point
            elif (
                part := picker.runway_at(pointer.point, pointer.reach_m)
            ) and part.runway == selected.runway:
                self._grip = part, pointer.point
        self._pointer = pointer
        return self._grip is not None

    def release(self, pointer: Pointer) -> None:
        if self._grip is None:
            return
        (part, origin), draft, self._grip = self._grip, self._draft(pointer), None
        if math.dist(origin, pointer.point) < pointer.reach_m / 2 or not part.is_in(self._editor.network):
            self._use(pointer)
        elif part.node:
            self._editor.apply(
                f"Move {part.node}", lambda network: move_node(network, part.node, pointer.point)
            )
        else:
            runway = part.runway_in(self._editor.network)
            self._editor.apply(f"Move {part.runway}", lambda network: move_runway(network, runway, draft[0]))

    def _use(self, pointer: Pointer) -> None:
        self._editor.select(self._target(pointer))

    def _target(self, pointer: Pointer) -> Part | None:
        if self._grip:
            return None
        return self._editor.picker.part_at(pointer.point, pointer.reach_m, whole=_is_whole(pointer))

    def _draft(self, pointer: Pointer) -> list[tuple[Point, Point]]:
        network = self._editor.network
        if self._grip is None or not self._grip[0].is_in(network):
            return []
        part, origin = self._grip
        if part.node:
            others = [network.node[node].point for node in self._editor.picker.neighbours(part.node)]
            return [(other, pointer.point) for other in others or [origin]]
        dx, dy = pointer.point[0] - origin[0], pointer.point[1] - origin[1]
        a, b = (
            (x + dx, y + dy) if part.runway_tip in (None, tip) else (x, y)
            for tip, (x, y) in enumerate(part.runway_in(network).centerline)
        )
        return [(a, b)]


class CloseTool(Tool):
    title = "Close"
    hint = (
        "Click a runway to close it, or a taxiway to close it between two junctions. Click again to open it. "
        "This is for the whole day; the Events tab closes from the slider's time, and keeps the past."
    )

    def _target(self, pointer: Pointer) -> Part | None:
        picker, point, reach_m = self._editor.picker, pointer.point, pointer.reach_m
        runway = picker.runway_at(point, reach_m / 2) if _is_whole(pointer) else None
        return runway or picker.links_at(point, reach_m, whole=_is_whole(pointer))

    def _use(self, pointer: Pointer) -> None:
        if (part := self._target(pointer)) and part.runway:
            runway = part.runway_in(self._editor.network)
            changed = replace(runway, closed=not runway.closed)
            description = f"{'Close' if changed.closed else 'Open'} runway {runway.id}"
            self._editor.apply(description, lambda network: change_runway(network, changed))
        elif part:
            links = [self._editor.network.link[pair] for pair in part.links]
            closed = not all(link.closed for link in links)
            description = f"{'Close' if closed else 'Open'} {links[0].name or 'a taxiway'}"
            self._editor.select(None)
            self._editor.apply(description, lambda network: change_links(network, part.links, closed=closed))


class TaxiwayTool(Tool):
    title = "Taxiway"
    hint = (
        "Click to add a node, and again for each link onward. It joins the nodes and links that you click; "
        "on a runway it makes an entry or exit. Right-click or Esc ends it."
    )
    _last = _before = ""

    def cancel(self) -> None:
        self._last = self._before = ""

    def _target(self, pointer: Pointer) -> Part | None:
        picker, point, reach_m = self._editor.picker, pointer.point, pointer.reach_m
        return picker.node_at(point, reach_m) or picker.links_at(point, reach_m, whole=False)

    def _draft(self, pointer: Pointer) -> list[tuple[Point, Point]]:
        last = self._editor.network.node.get(self._last)
        return [(last.point, self._snapped(pointer))] if last else []

    def _measures(self, pointer: Pointer) -> list[str]:
        network = self._editor.network
        names = takewhile(network.node.__contains__, (self._last, self._before))
        row = [network.node[name].point for name in names]
        return measures(network, self._editor.theme.unit("m"), self._snapped(pointer), *row)

    def _snapped(self, pointer: Pointer) -> Point:
        """Return where a click would put the next node."""
        node, target = self._editor.network.node, self._target(pointer)
        if target is None:
            return pointer.point
        if target.node:
            return node[target.node].point
        a, b = (node[name].point for name in target.links[0])
        return between(a, b, share_along(pointer.point, a, b))

    def _use(self, pointer: Pointer) -> None:
        def extend(network: Network) -> Network:
            last = self._last if self._last in network.node else ""
            network, node = _node_for(network, self._target(pointer), pointer.point)
            network = add_link(network, last or node, node)
            self._before, self._last = last, node
            return network

        if self._editor.apply("Draw a taxiway", extend):
            self._editor.select(Part(node=self._last))


class StandTool(Tool):
    title = "Stand"
    hint = "Click beside a taxiway to add a stand, with its lead-in."

    def _target(self, pointer: Pointer) -> Part | None:
        return self._editor.picker.lead_in(pointer.point, _LONGEST_LEAD_IN_M)

    def _use(self, pointer: Pointer) -> None:
        def add(network: Network) -> Network:
            target = self._target(pointer)
            network, stand = add_node(network, pointer.point, STAND)
            if target:
                network, joint = _node_for(network, target, pointer.point)
                network = add_link(network, stand, joint)
            return network

        count = len(self._editor.network.nodes)
        if self._editor.apply("Add a stand", add):
            self._editor.select(Part(node=self._editor.network.nodes[count].id))


class RunwayTool(Tool):
    title = "Runway"
    hint = "Click one end, then the other. Then draw taxiways onto it, to give it entries and exits."
    _first: Point | None = None

    def cancel(self) -> None:
        self._first = None

    def _draft(self, pointer: Pointer) -> list[tuple[Point, Point]]:
        return [(self._first, pointer.point)] if self._first else []

    def _use(self, pointer: Pointer) -> None:
        first, self._first = self._first, None if self._first else pointer.point
        if first and self._editor.apply("Add a runway", lambda net: add_runway(net, first, pointer.point)):
            self._editor.select(Part(runway=self._editor.network.runways[-1].id))


TOOLS = (SelectTool, CloseTool, TaxiwayTool, StandTool, RunwayTool)


def _is_whole(pointer: Pointer) -> bool:
    return not pointer.modifiers & Qt.KeyboardModifier.ShiftModifier


def _node_for(network: Network, target: Part | None, point: Point) -> tuple[Network, str]:
    if target is None:
        return add_node(network, point)
    return (network, target.node) if target.node else split_link(network, target.links[0], point)
