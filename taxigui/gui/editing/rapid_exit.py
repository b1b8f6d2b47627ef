"""The tool that adds a rapid exit of standard shape, with its form."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFormLayout, QSpinBox, QWidget

from taxigui.airfield.rapid_exits import ANGLE_DEG, LEFT, RADIUS_M, RIGHT, RapidExit, add_rapid_exit, lay_out
from taxigui.errors import InputError
from taxigui.gui.editing.editor import Editor
from taxigui.gui.editing.measures import measures, nearest_runway
from taxigui.gui.editing.overlay import paint_draft
from taxigui.gui.editing.tools import Tool
from taxigui.gui.map.canvas import Canvas
from taxigui.gui.map.tool import Pointer
from taxigui.gui.map.view import MapView
from taxigui.gui.state.document import Document
from taxigui.gui.widgets.actions import action, button
from taxigui.gui.widgets.text import plain_label
from taxigui.motion.strips import Strip

_USUAL_M, _STEP = 1800, 10


class RapidExitForm(QWidget):
    """`draft` is the exit that the fields describe, if it fits."""

    def __init__(self, editor: Editor, document: Document, view: MapView) -> None:
        super().__init__()
        self._editor, self._document, self._view = editor, document, view
        self._unit = editor.theme.unit("m")
        self.draft: RapidExit | None = None
        self.runway, self.side = QComboBox(), QComboBox()
        self.distance = QSpinBox(maximum=99_999, singleStep=5 * _STEP)
        self.distance.setValue(round(_USUAL_M / self._unit.size))
        for title, side in (("Towards the stands", None), ("Left", LEFT), ("Right", RIGHT)):
            self.side.addItem(title, side)
        self.outcome, self.add = plain_label(wrap=True), action(self, "Add the exit", self._add)
        form = QFormLayout(self)
        form.setContentsMargins(0, 6, 0, 0)
        for title, field in (
            ("For landings on", self.runway),
            ("From the threshold", self.distance),
            ("Side", self.side),
        ):
            field.setAccessibleName(title)
            form.addRow(title, field)
        form.addRow(self.outcome)
        form.addRow(button(self.add))
        for signal in (
            self.runway.currentIndexChanged,
            self.distance.valueChanged,
            self.side.currentIndexChanged,
        ):
            signal.connect(self._lay_out)
        editor.changed.connect(self.refresh)

    def refresh(self) -> None:
        """Offer the runways that there are now, in the unit that is chosen now."""
        if not self.isVisible():
            return
        ends, outcome = list(self._editor.network.end), self._document.outcome
        landed_on = [f.runway for f in outcome.scenario.flights if f.is_arrival] if outcome else []
        wanted = (self.runway.currentText(), *self._document.inputs.arrive, *landed_on, *ends)
        self.runway.blockSignals(True)
        self.runway.clear()
        for end in ends:
            self.runway.addItem(end, end)
        self.runway.setCurrentText(next((end for end in wanted if end in ends), ""))
        self.runway.blockSignals(False)
        distance_m, self._unit = self._distance_m, self._editor.theme.unit("m")
        self.distance.setSuffix(f" {self._unit.name}")
        self.distance.setValue(round(distance_m / self._unit.size))
        self._lay_out()

    def place(self, pointer: Pointer) -> None:
        """Begin the exit abreast of a click. On another runway, it is for the end with the longer roll."""
        network, point = self._editor.network, complex(*pointer.point)
        if (runway := nearest_runway(network, pointer.point)) is None:
            return
        strips = [Strip(network, end.id) for end in runway.ends]
        strip = max(strips, key=lambda s: (s.end.id == self.runway.currentText(), s.locate(point).real))
        place = strip.locate(point)
        side = None if abs(place.imag) <= runway.width_m / 2 else LEFT if place.imag > 0 else RIGHT
        self.runway.setCurrentText(strip.end.id)
        self.side.setCurrentIndex(max(0, self.side.findData(side)))
        self.distance.setValue(_STEP * round((place.real - strip.threshold_m) / self._unit.size / _STEP))
        self._lay_out()

    @property
    def _distance_m(self) -> float:
        return self.distance.value() * self._unit.size

    def _lay_out(self) -> None:
        network, runway = self._editor.network, self.runway.currentText()
        try:
            self.draft = draft = lay_out(network, runway, self._distance_m, self.side.currentData())
        except InputError as error:
            self.draft, said = (
                None,
                f"{str(error)[0].upper()}{str(error)[1:]}." if runway else "Draw a runway first.",
            )
        else:
            said = f"{draft.in_words} It is {self._unit.written(draft.length_m)} long."
            if any(link.name == draft.name for link in network.links):
                self.draft, said = None, f"The airport has this exit, as {draft.name}."
        self.outcome.setText(said)
        self.add.setEnabled(self.draft is not None)
        self._view.viewport().update()

    def _add(self) -> None:
        runway, side = self.runway.currentText(), self.side.currentData()
        self._editor.apply(
            f"Add a rapid exit from {runway}",
            lambda network: add_rapid_exit(network, runway, self._distance_m, side=side),
        )


class RapidExitTool(Tool):
    title = "Rapid exit"
    hint = (
        "Click beside a runway where the exit is to begin, or type its distance. It turns off through "
        f"{ANGLE_DEG:.0f}° on a radius of {RADIUS_M:.0f} m, and runs on to the parallel taxiway."
    )

    def __init__(self, editor: Editor, form: RapidExitForm) -> None:
        super().__init__(editor)
        self._form = form

    def paint(self, canvas: Canvas) -> None:
        super().paint(canvas)
        if draft := self._form.draft:
            paint_draft(canvas, draft.lines)

    def _use(self, pointer: Pointer) -> None:
        self._form.place(pointer)
        self._form.distance.setFocus(Qt.FocusReason.MouseFocusReason)

    def _measures(self, pointer: Pointer) -> list[str]:
        return measures(self._editor.network, self._editor.theme.unit("m"), pointer.point)
