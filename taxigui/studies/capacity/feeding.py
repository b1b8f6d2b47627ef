"""Keeps each runway's queue fed from an endless supply of departures."""

import math
from collections import Counter, defaultdict, deque

from taxigui.model import Flight
from taxigui.operations.control import Control
from taxigui.operations.picture import Picture
from taxigui.routes import routes_of

# Besides those that are needed on the way to a runway, enough are let go to keep it busy for this long.
# Where it takes landings too, a long queue would stand in their way.
_OWN_QUEUE_S, _SHARED_QUEUE_S = 400.0, 240.0
_RECENT = 12  # take-offs
# Until it has been seen, the time between take-offs on a runway of their own, and on one with landings.
_OWN_GAP_S, _SHARED_GAP_S = 65.0, 120.0
# Pushbacks for one runway come no closer than this, so that they do not arrive as one bunch.
_APART_S = 30.0


class Feeder(Control):
    """Lets departures push back in turn, as fast as their runway takes them.

    Were all let go at once, they would block the aprons, and that would be measured in place of the runways.
    None is let go during the `pause`, so that the flights that are under way can finish.
    """

    review_s = 10.0

    def __init__(self, pause: tuple[float, float]) -> None:
        self._pause = pause

    def begin(self, picture: Picture) -> None:
        super().begin(picture)
        routes, times = routes_of(picture.scenario), defaultdict(list)
        for flight in (flight for flight in picture.scenario.flights if flight.is_departure):
            times[flight.runway].append(routes.unimpeded_s(flight))
        self._taxi_s = {end: sum(own) / len(own) for end, own in times.items()}
        self._shared = {flight.runway for flight in picture.scenario.flights if flight.is_arrival}
        self._let_go: set[str] = set()
        self._under_way: dict[str, str] = {}  # the runway of each that was let go and has not taken off
        self._pushed_s: dict[str, float] = {}
        self._take_offs_s: dict[str, deque[float]] = defaultdict(lambda: deque(maxlen=_RECENT))

    def review(self) -> None:
        now_s, held = self.picture.now_s, [flight for flight, _ in self.picture.held()]
        present = {flight.id for flight in held} | {flight.id for flight, _ in self.picture.outbound()}
        for name in sorted(self._under_way.keys() - present):
            self._take_offs_s[self._under_way.pop(name)].append(now_s)
        if self._pause[0] < now_s < self._pause[1]:
            return
        counts = Counter(self._under_way.values())
        for flight in held:
            end = flight.runway
            is_turn = flight.id not in self._let_go and now_s >= self._pushed_s.get(end, -math.inf) + _APART_S
            if is_turn and counts[end] < self._wanted(end):
                self._let_go.add(flight.id)
                self._under_way[flight.id], self._pushed_s[end] = end, now_s

    def push_s(self, flight: Flight) -> float:
        return -math.inf if flight.id in self._let_go else math.inf

    def _wanted(self, end: str) -> float:
        """Return how many departures should be taxiing to this runway, at the pace of its last take-offs."""
        is_shared, times = end in self._shared, self._take_offs_s[end]
        gap_s = _SHARED_GAP_S if is_shared else _OWN_GAP_S
        if len(times) == _RECENT:
            gap_s = (times[-1] - times[0]) / (_RECENT - 1)
        return 1 + (self._taxi_s[end] + (_SHARED_QUEUE_S if is_shared else _OWN_QUEUE_S)) / gap_s
