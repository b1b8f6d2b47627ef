"""Closing a taxiway, a runway or a stand by a click, from the slider's time."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import Qt

from taxigui.errors import InputError
from taxigui.gui.editing.overlay import paint_part
from taxigui.gui.editing.picking import Part, Picker
from taxigui.gui.events.changes import add_event, set_events, slider_s
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.tool import MapTool, Pointer
from taxigui.gui.state.workspace import Workspace
from taxigui.model import Event, Network
from taxigui.model.conditions import Closure
from taxigui.model.gazetteer import Gazetteer
from taxigui.model.times import day_clock


class TimedCloseTool(MapTool):
    def __init__(self, workspace: Workspace, attempt: Callable[[Callable[[], str]], object]) -> None:
        self._workspace, self._attempt = workspace, attempt
        self._picker: Picker | None = None
        self._pointer: Pointer | None = None

    def move(self, pointer: Pointer) -> None:
        self._pointer = pointer

    def click(self, pointer: Pointer) -> None:
        if pointer.button == Qt.MouseButton.LeftButton and (part := self._target(pointer)):
            self._attempt(lambda: self._toggle(part))

    def paint(self, canvas: Canvas) -> None:
        if self._pointer and (part := self._target(self._pointer)):
            paint_part(canvas, self._network, part, is_selected=False)

    @property
    def _network(self) -> Network:
        return self._workspace.document.inputs.network or Network((), (), ())

    def _target(self, pointer: Pointer) -> Part | None:
        if self._picker is None or self._picker.network is not self._network:
            self._picker = Picker(self._network)
        return self._picker.place_at(pointer.point, pointer.reach_m)

    def _toggle(self, part: Part) -> str:
        workspace, now_s = self._workspace, slider_s(self._workspace)
        inputs = workspace.document.inputs
        closures = inputs.conditions.closures if inputs.conditions else ()
        # One that waits for an aircraft to leave counts as closed, so that a second click takes it back.
        soon = (c for c in closures if c.event.start_s < now_s + 900 and now_s < c.event.end_s)
        if closure := next((c for c in soon if _covers(c, part)), None):
            event, others = closure.event, [other for other in inputs.events if other != closure.event]
            ended = [replace(event, until_s=now_s)] if event.start_s < now_s else []
            set_events(workspace, f"Open {event.what}", [*others, *ended])
            return f"{event.what} is open from {day_clock(now_s)}."
        what = name_of(part, self._network)
        return add_event(workspace, Event("close", now_s, None, what)) or f"It closes at {day_clock(now_s)}."


def name_of(part: Part, network: Network) -> str:
    """Name a part for an event: by the taxiways at its ends if that is exact, or else by its nodes."""
    if not part.links:
        return f"runway {part.runway}" if part.runway else f"stand {part.node}"
    names, links = Gazetteer(network), {network.link[pair] for pair in part.links}
    for text in _wordings(part, names):
        with suppress(InputError):
            if names.split(text, "taxiway") == [text] and set(names.stretch(text) or ()) == links:
                return text
    return ", ".join(f"between {names.node_name(a)} and {names.node_name(b)}" for a, b in part.links)


def _wordings(part: Part, names: Gazetteer) -> Iterator[str]:
    own, ends = names.network.link[part.links[0]].name, (part.links[0][0], part.links[-1][1])
    starts, goals = (
        [*sorted({link.name for link in names.links_at[node]} - {own, ""}), names.node_name(node)]
        for node in ends
    )
    yield from (f"{own} between {start} and {goal}" for start in starts for goal in goals if own)
    yield f"between {starts[-1]} and {goals[-1]}"


def _covers(closure: Closure, part: Part) -> bool:
    if part.links:
        return closure.steps.issuperset(part.links)
    return closure.runway == part.runway if part.runway else closure.stand == part.node
