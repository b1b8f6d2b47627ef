"""Which of a schedule's left-out rows to plan all the same."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QWidget

from taxigui.formats.schedules.options import CANCELLED, CODESHARES, DIVERTED, ELSEWHERE, REPEATS, SURFACE
from taxigui.gui.dialogs.question import Question

_KEEPABLE = {
    CANCELLED: "&Cancelled flights",
    DIVERTED: "Arrivals that were &diverted",
    CODESHARES: "Code &shares, each as a flight of its own",
    REPEATS: "Rows that &repeat another",
    ELSEWHERE: "Movements at other &airports",
    SURFACE: "Legs by &bus, train or boat",
}


class KeepQuestion(Question):
    def __init__(self, parent: QWidget, keep: Sequence[str]) -> None:
        text = "Read the schedule again, and plan these rows too:"
        super().__init__(parent, "Keep left-out rows", text)
        self.boxes = {rows: QCheckBox(title) for rows, title in _KEEPABLE.items()}
        for rows, box in self.boxes.items():
            box.setChecked(rows in keep)
            self.body.addWidget(box)

    @property
    def keep(self) -> tuple[str, ...]:
        return tuple(rows for rows, box in self.boxes.items() if box.isChecked())
