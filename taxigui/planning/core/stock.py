"""Caches the shapes that a process has worked out, for its next task on the same flights."""

from typing import Final

from taxigui.planning.core.footprints import Footprints
from taxigui.planning.core.layout import Job, Layout
from taxigui.planning.core.shapes import SlidingTrack, Tracer, TrueShape
from taxigui.planning.core.track import Track

_MOST_FLIGHTS: Final = 1400
_MOST_SHAPES: Final = 10
_MOST_IDLE_SHAPES: Final = 4


class Stock:
    """A least-recently-used cache of each flight's shapes.

    With a `tracer`, conflicts between shapes come from their true motion, and otherwise from the search's
    blocks.
    """

    def __init__(self, layout: Layout, tracer: Tracer | None) -> None:
        self.layout = layout
        self.tracer = tracer
        self.steps = 0  # of all its boards' annealing
        self._footprints = Footprints(layout)
        self._shapes: dict[Job, list[SlidingTrack]] = {}

    def shapes(self, job: Job) -> list[SlidingTrack]:
        """Return the flight's known shapes, cheapest first.

        The flights that were asked for longest ago are forgotten.
        """
        shapes = self._shapes[job] = self._shapes.pop(job, [])
        if len(self._shapes) > _MOST_FLIGHTS:
            del self._shapes[next(iter(self._shapes))]
        return shapes

    def trim(self, in_use: int, most_bytes: int) -> None:
        """Free what is cached for the flights that were asked for longest ago, down to a limit in bytes.

        Those keep only their few most useful shapes. The last `in_use` flights keep everything.
        """
        total, rows = 0, list(self._shapes.values())
        for age in range(len(rows)):
            shapes, cached = rows[len(rows) - 1 - age], 0
            for shape in shapes:
                cached += shape.cached_bytes()
            total += cached
            if cached and age >= in_use and total > most_bytes:
                for shape in shapes:
                    shape.forget()
                while len(shapes) > _MOST_IDLE_SHAPES:
                    _drop_stalest(shapes)

    def learn(self, shapes: list[SlidingTrack], track: Track) -> SlidingTrack:
        """Return the track's shape, adding it to `shapes` if it is new.

        A new shape may push out the one that has been unused for longest.
        """
        for shape in shapes:
            if shape.is_of(track):
                return shape
        if len(shapes) >= _MOST_SHAPES:
            _drop_stalest(shapes)
        tracer, index = self.tracer, 0
        shape = (
            SlidingTrack(track, self._footprints)
            if tracer is None
            else TrueShape(track, self._footprints, tracer)
        )
        shape.used_at = self.steps
        while index < len(shapes) and shapes[index].excess <= shape.excess:
            index += 1
        shapes.insert(index, shape)
        return shape


def _drop_stalest(shapes: list[SlidingTrack]) -> None:
    """Remove the shape that has been unused for longest, but never the cheapest."""
    stalest = 1
    for index in range(2, len(shapes)):
        if shapes[index].used_at < shapes[stalest].used_at:
            stalest = index
    shapes.pop(stalest)
