"""Finding the segments near one, when first asked. Most of an airport is never asked about."""

import math

from taxigui.planning.core.geometry import Segment


class Grid:
    def __init__(self, segments: list[Segment], distance: float) -> None:
        self.distance = distance
        # No segment spans more than a few cells, however long.
        self.size = max([1.0, distance, *(max(abs(s.dx), abs(s.dy)) / 16 for s in segments)])
        self.members: dict[tuple[int, int], list[int]] = {}
        for index, segment in enumerate(segments):
            for cell in self._cells(segment, 0.0):
                self.members.setdefault(cell, []).append(index)

    def around(self, segment: Segment) -> list[int]:
        """The indices of all segments within the distance, and of some that are a little farther."""
        found: set[int] = set()
        for cell in self._cells(segment, self.distance):
            if cell in self.members:
                found.update(self.members[cell])
        return sorted(found)

    def _cells(self, s: Segment, margin: float) -> list[tuple[int, int]]:
        return [(x, y) for x in self._span(s.x, s.dx, margin) for y in self._span(s.y, s.dy, margin)]

    def _span(self, start: float, step: float, margin: float) -> list[int]:
        low, high = start + min(0.0, step) - margin, start + max(0.0, step) + margin
        return list(range(math.floor(low / self.size), math.floor(high / self.size) + 1))
