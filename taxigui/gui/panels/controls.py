"""Choosing the control of a simulated day, and a second one to watch beside it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from taxigui.gui.widgets.text import tooltip
from taxigui.studies.simulation.policies import CONTROLS, Policy


class ControlChooser(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.control, self.beside = QComboBox(), QComboBox()
        self.beside.addItem("Nothing", "")
        self.beside.setToolTip(tooltip("The same draw under another control, on a second map"))
        self._form = form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for title, box in (("Control", self.control), ("Beside it", self.beside)):
            for name, words in CONTROLS.items():
                box.addItem(words.capitalize(), name)
            box.setAccessibleName(title)
            form.addRow(title, box)
            box.currentIndexChanged.connect(self.changed)
        self.setVisible(len(CONTROLS) > 1)

    @property
    def policies(self) -> list[Policy]:
        names = dict.fromkeys(filter(None, (self.control.currentData(), self.beside.currentData())))
        return [Policy(name) for name in names]
