"""How an editing tool takes over the map's mouse."""

from dataclasses import dataclass

from PySide6.QtCore import Qt

from taxigui.gui.map.canvas import Canvas
from taxigui.model import Point


@dataclass(frozen=True)
class Pointer:
    """`point` is in metres. What lies within `reach_m` of it is under the pointer."""

    point: Point
    reach_m: float
    button: Qt.MouseButton
    modifiers: Qt.KeyboardModifier


class MapTool:
    """The map is drawn again after each of these events."""

    def press(self, pointer: Pointer) -> bool:
        """Return whether the tool takes this drag, in which case `release` follows.

        Otherwise a drag pans, or `click` follows.
        """
        return False

    def move(self, pointer: Pointer) -> None:
        """Follow the pointer, whether or not a button is down."""

    def release(self, pointer: Pointer) -> None:
        pass

    def click(self, pointer: Pointer) -> None:
        pass

    def paint(self, canvas: Canvas) -> None:
        pass
