"""The mouse on the map while the procedures are edited."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt

from taxigui.gui.editing.overlay import paint_part
from taxigui.gui.editing.picking import Part, Picker
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.tool import MapTool, Pointer
from taxigui.gui.procedures.clicks import Click
from taxigui.model import Network, Point


class ProcedureTool(MapTool):
    """Collects `clicks`. A right click takes back the last, and Ctrl+drag clicks each stand in a box."""

    def __init__(self, changed: Callable[[], None], paint_rows: Callable[[Canvas], None]) -> None:
        self.clicks: list[Click] = []
        self._changed, self._paint_rows = changed, paint_rows
        self._picker = Picker(Network((), (), ()))
        self._pointer: Pointer | None = None
        self._corner: Point | None = None

    def begin(self, network: Network) -> None:
        self.clicks = []
        if network is not self._picker.network:
            self._picker = Picker(network)

    def press(self, pointer: Pointer) -> bool:
        self._corner = pointer.point if pointer.modifiers & Qt.KeyboardModifier.ControlModifier else None
        return self._corner is not None

    def move(self, pointer: Pointer) -> None:
        self._pointer = pointer

    def release(self, pointer: Pointer) -> None:
        if self._corner:
            (left, right), (low, high) = (
                sorted(each) for each in zip(self._corner, pointer.point, strict=True)
            )
            stands = (s for s in self._picker.network.stands if left <= s.x <= right and low <= s.y <= high)
            self.clicks += [Click(stand.point, Part(node=stand.id)) for stand in stands]
            self._corner = None
            self._changed()

    def click(self, pointer: Pointer) -> None:
        if pointer.button == Qt.MouseButton.LeftButton:
            has_shift = bool(pointer.modifiers & Qt.KeyboardModifier.ShiftModifier)
            self.clicks.append(Click(pointer.point, self._target(pointer) or Part(), has_shift))
        elif self.clicks:
            self.clicks.pop()
        else:
            return
        self._changed()

    def paint(self, canvas: Canvas) -> None:
        self._paint_rows(canvas)
        colour = canvas.theme.selected
        for click in self.clicks:
            canvas.fill(canvas.theme.paper, colour, 2).drawEllipse(canvas.at(click.point), 3, 3)
        if self._pointer and self._corner:
            box = QRectF(canvas.at(self._corner), canvas.at(self._pointer.point))
            canvas.stroke(colour, 1, Qt.PenStyle.DashLine).drawRect(box)
        elif self._pointer and (part := self._target(self._pointer)):
            paint_part(canvas, self._picker.network, part, is_selected=False)

    def _target(self, pointer: Pointer) -> Part | None:
        return self._picker.place_at(pointer.point, pointer.reach_m)
