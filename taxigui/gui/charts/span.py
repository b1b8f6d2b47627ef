"""The stretch of time that a chart shows."""

import math

from PySide6.QtCore import QObject, Signal

_LEAST_S = 30
_LEAD = 0.15  # the share of a new page that lies before the cursor


class Span(QObject):
    """With an endless width, it shows all that there is."""

    changed = Signal()

    def __init__(self, width_s: float = math.inf) -> None:
        super().__init__()
        self.start_s, self.width_s = -math.inf, width_s
        self._usual_s = width_s

    def within(self, limits: tuple[float, float]) -> tuple[float, float]:
        width = max(min(self.width_s, limits[1] - limits[0]), 1e-3)
        start = max(min(self.start_s, limits[1] - width), limits[0])
        return start, start + width

    def follow(self, time_s: float, limits: tuple[float, float]) -> None:
        """Turn the page if this time is off it."""
        start, end = shown = self.within(limits)
        if not start <= time_s <= end:
            self.start_s = time_s - _LEAD * (end - start)
            if self.within(limits) != shown:
                self.changed.emit()

    def zoom(self, factor: float, about_s: float, limits: tuple[float, float]) -> None:
        start, end = self.within(limits)
        self.width_s = max((end - start) / factor, _LEAST_S)
        self.start_s = about_s - (about_s - start) * self.width_s / (end - start)
        self.changed.emit()

    def pan(self, seconds: float, limits: tuple[float, float]) -> None:
        self.start_s = self.within(limits)[0] + seconds
        self.changed.emit()

    def reset(self) -> None:
        self.start_s, self.width_s = -math.inf, self._usual_s
        self.changed.emit()
