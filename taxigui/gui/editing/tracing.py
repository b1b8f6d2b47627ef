"""Putting a picture under the map, and scaling it by two points."""

import math
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QInputDialog, QVBoxLayout, QWidget

from taxigui.errors import InputError
from taxigui.formats.scenario_context import MapImage
from taxigui.gui.editing.editor import Editor
from taxigui.gui.editing.tools import Tool
from taxigui.gui.map.tool import Pointer
from taxigui.gui.map.underlay import image_of
from taxigui.gui.map.view import MapView
from taxigui.gui.state.document import Document
from taxigui.gui.widgets.actions import action, button
from taxigui.gui.widgets.text import Complaint
from taxigui.model import Point


class ScaleTool(Tool):
    title = "Scale"
    hint = (
        "Click two points of the picture whose distance you know, such as a runway's ends. "
        "Shift+drag moves the picture."
    )
    _first: Point | None = None
    _grip: Point | None = None

    def __init__(self, editor: Editor, tracing: "Tracing") -> None:
        super().__init__(editor)
        self._tracing = tracing

    def cancel(self) -> None:
        self._first = self._grip = None

    def press(self, pointer: Pointer) -> bool:
        self._grip = pointer.point if pointer.modifiers & Qt.KeyboardModifier.ShiftModifier else None
        return self._grip is not None

    def move(self, pointer: Pointer) -> None:
        super().move(pointer)
        if self._grip:
            self._tracing.shift(pointer.point[0] - self._grip[0], pointer.point[1] - self._grip[1])
            self._grip = pointer.point

    def release(self, pointer: Pointer) -> None:
        self._grip = None

    def _draft(self, pointer: Pointer) -> list[tuple[Point, Point]]:
        return [(self._first, pointer.point)] if self._first else []

    def _use(self, pointer: Pointer) -> None:
        first, self._first = self._first, None if self._first else pointer.point
        if first and math.dist(first, pointer.point) > pointer.reach_m:
            self._tracing.ask_distance(first, pointer.point)


class Tracing(QWidget):
    """The picture's buttons, at the foot of the Airport tab."""

    wants_scaling = Signal()
    scaled = Signal()

    def __init__(self, document: Document, editor: Editor, view: MapView) -> None:
        super().__init__()
        self._document, self._theme, self._view = document, editor.theme, view
        self.tool, self.complaint = ScaleTool(editor, self), Complaint(editor.theme)
        self.choose = action(self, "Trace a picture…", self._choose)
        self.choose.setToolTip("Put a chart or a photograph under the map, north up")
        scale = action(self, "Scale or move it", self.wants_scaling.emit)
        self.remove = action(self, "Remove it", lambda: document.set_picture(None))
        self._buttons = [button(scale), button(self.remove)]
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.complaint)
        column.addLayout(row)
        for each in (button(self.choose), *self._buttons):
            row.addWidget(each)
        row.addStretch()
        document.changed.connect(self._show)
        self._show()

    def shift(self, east_m: float, north_m: float) -> None:
        if picture := self._document.sources.picture:
            self._document.set_picture(replace(picture, x=picture.x + east_m, y=picture.y + north_m))

    def ask_distance(self, a: Point, b: Point) -> None:
        """Ask how far apart two points are, and scale the picture about the first."""
        picture, unit, apart_m = self._document.sources.picture, self._theme.unit("m"), math.dist(a, b)
        question = f"The distance between the two points, in {unit.name}:"
        distance, agreed = QInputDialog.getDouble(self, "Scale", question, apart_m / unit.size, 1, 100_000, 0)
        if picture and agreed:
            factor = distance * unit.size / apart_m
            x, y = (at + factor * (corner - at) for at, corner in zip(a, (picture.x, picture.y), strict=True))
            try:
                picture = MapImage(picture.file, x, y, picture.metres_per_pixel * factor)
            except InputError as error:
                self.complaint.say(f"The picture was not scaled: {error}")
                return
            self._document.set_picture(picture)
            size = image_of(picture.file).size().toSizeF() * picture.metres_per_pixel
            self._view.camera.setRange(QRectF(x, y - size.height(), size.width(), size.height()))
            self.scaled.emit()

    def _choose(self) -> None:
        kinds = "Pictures (*.png *.jpg *.jpeg *.bmp *.gif *.svg);;All files (*)"
        if not (file := QFileDialog.getOpenFileName(self, "Trace a picture", "", kinds)[0]):
            return
        image_of.cache_clear()
        if (image := image_of(file)).isNull():
            self.complaint.say(f"{Path(file).name} cannot be read as a picture. Use a PNG or JPEG file.")
            return
        area = self._view.visible_area
        scale = min(area.width() / image.width(), area.height() / image.height())
        x, y = area.center().x() - scale * image.width() / 2, area.center().y() + scale * image.height() / 2
        self._document.set_picture(MapImage(file, x, y, scale))
        self.wants_scaling.emit()

    def _show(self) -> None:
        picture = self._document.sources.picture
        for each in self._buttons:
            each.setVisible(picture is not None)
        is_lost = picture is not None and image_of(picture.file).isNull()
        self.complaint.say(f"The picture {picture.file} cannot be read." if picture and is_lost else "")
