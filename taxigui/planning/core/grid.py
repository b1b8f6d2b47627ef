"""Finds the segments near a given one, with a uniform grid as the spatial index.

Neighbours are found only on request, since most of an airport is never asked about.
"""

import math
from typing import Final

from taxigui.planning.core.geometry import Segment

_ROW: Final = 1_000_003  # cells that share a number only add to those that are too far


class Grid:
    def __init__(self, segments: list[Segment], distance: float) -> None:
        self.distance = distance
        # No segment spans more than a few cells, however long.
        self.size = max([1.0, distance, *(max(abs(s.dx), abs(s.dy)) / 16 for s in segments)])
        self.members: dict[int, list[int]] = {}
        for index, segment in enumerate(segments):
            for cell in self._cells(segment, 0.0):
                self.members.setdefault(cell, []).append(index)

    def around(self, segment: Segment) -> list[int]:
        """Return the indices of all segments within the distance, and of some that are a little farther."""
        found: set[int] = set()
        for cell in self._cells(segment, self.distance):
            if cell in self.members:
                found.update(self.members[cell])
        return sorted(found)

    def _cells(self, s: Segment, margin: float) -> list[int]:
        west, east = self._span(s.x, s.dx, margin)
        south, north = self._span(s.y, s.dy, margin)
        return [x * _ROW + y for x in range(west, east + 1) for y in range(south, north + 1)]

    def _span(self, start: float, step: float, margin: float) -> tuple[int, int]:
        low, high = start + min(0.0, step) - margin, start + max(0.0, step) + margin
        return math.floor(low / self.size), math.floor(high / self.size)
