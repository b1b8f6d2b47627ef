"""The flight that every view points out."""

from PySide6.QtCore import QObject, Signal


class Selection(QObject):
    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.flight = ""

    def select(self, flight: str) -> None:
        """Select a flight, or nothing if the id is blank."""
        if flight != self.flight:
            self.flight = flight
            self.changed.emit()
