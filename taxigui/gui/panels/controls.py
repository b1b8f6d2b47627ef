"""Choosing the control of a simulated day, its settings, and a second control to watch beside it."""

from collections.abc import Iterable

from PySide6.QtCore import Signal
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QFormLayout, QWidget

from taxigui.gui.state.day import CONTROL_TITLES
from taxigui.gui.widgets.text import tooltip
from taxigui.studies.simulation.policies import CONTROLS, METER, PLAN, Policy

_PURPOSES = {METER: "holds departures at their stands", PLAN: "plans pushbacks, routes and order"}
_SETTINGS = {  # by the fields of `Policy`: label, unit, the most, step, explanation
    "target": (
        "Queue target",
        " aircraft",
        100,
        0.5,
        "Metering holds a departure at its stand until it can expect so many ahead of it at the runway",
    ),
    "estimate_error_s": (
        "Ready times off by",
        " s",
        3600,
        30,
        "How far off the optimiser's estimate is, half an hour ahead, of when a flight will be ready",
    ),
    "compliance_s": ("Pushbacks off by", " s", 600, 5, "By how much pilots miss a time to push back"),
}


class SettingFields:
    """Rows of a form. Only those that the controls in use have are shown."""

    def __init__(self, form: QFormLayout) -> None:
        self._form, self.boxes = form, dict[str, QDoubleSpinBox]()
        for key, (title, unit, most, step, explanation) in _SETTINGS.items():
            box = QDoubleSpinBox(suffix=unit, maximum=most, singleStep=step, decimals=int(step < 1))
            box.setValue(getattr(Policy, key))
            box.setToolTip(tooltip(explanation))
            box.setAccessibleName(title)
            form.addRow(title, self.boxes.setdefault(key, box))

    @property
    def values(self) -> dict[str, float]:
        return {key: box.value() for key, box in self.boxes.items()}

    def show_for(self, controls: Iterable[str]) -> None:
        used = {key for name in controls for key in Policy(name).settings()}
        for key, box in self.boxes.items():
            self._form.setRowVisible(box, key in used)


class ControlChooser(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.control, self.beside = QComboBox(), QComboBox()
        self.beside.addItem("Nothing", "")
        self.beside.setToolTip(tooltip("The same day under another control, on a second map"))
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for title, box in (("Control", self.control), ("Beside it", self.beside)):
            for name in CONTROLS:
                box.addItem(": ".join(filter(None, (CONTROL_TITLES[name], _PURPOSES.get(name)))), name)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setAccessibleName(title)
            form.addRow(title, box)
            box.currentIndexChanged.connect(self._change)
        self.settings = SettingFields(form)
        for field in self.settings.boxes.values():
            field.valueChanged.connect(self._change)
        self._change()

    @property
    def policies(self) -> list[Policy]:
        return [Policy.of(name, **self.settings.values) for name in self._names]

    @property
    def _names(self) -> list[str]:
        return list(dict.fromkeys(filter(None, (self.control.currentData(), self.beside.currentData()))))

    def _change(self) -> None:
        # A day beside itself would show nothing, so that choice is not offered.
        model, own = self.beside.model(), self.control.currentData()
        assert isinstance(model, QStandardItemModel)
        for row in range(self.beside.count()):
            model.item(row).setEnabled(self.beside.itemData(row) != own)
        if self.beside.currentData() == own:
            self.beside.setCurrentIndex(0)
        self.settings.show_for(self._names)
        self.changed.emit()
