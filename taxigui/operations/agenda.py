"""The things that are to happen, in order of time, besides the turns of the aircraft on the taxiways."""

import math
from collections.abc import Callable
from functools import partial
from heapq import heappop, heappush
from itertools import count

from taxigui.operations.core.surface import Surface


class Agenda:
    """The event queue of the simulation. It merges timed actions with the turns of taxiing aircraft."""

    def __init__(self, surface: Surface) -> None:
        self._surface, self._numbers = surface, count()
        self._heap: list[tuple[float, int, partial[None]]] = []

    def at(self, time_s: float, action: Callable[..., None], *arguments: object) -> None:
        heappush(self._heap, (time_s, next(self._numbers), partial(action, *arguments)))

    def step(self) -> None:
        surface, next_s = self._surface, self._heap[0][0] if self._heap else math.inf
        if surface.next_s() <= next_s:
            surface.step_until(next_s)
        else:
            surface.now_s = max(surface.now_s, next_s)
            heappop(self._heap)[2]()
