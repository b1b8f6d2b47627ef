"""Charges a move for entering a runway, which is the chief hazard of taxiing."""

from collections.abc import Iterable
from functools import cache
from operator import gt

from taxigui.motion.holding import Step
from taxigui.motion.runways import Runways
from taxigui.routes.arcs import Arc

# What no controller would give counts as this many entries, so that it serves only where nothing else does.
_LAST_RESORT = 5
# Nearer than this to a runway's end, an angled taxiway is built for lining up.
_ANGLED_ENTRY_M = 500.0
_ON_CENTRELINE_M = 3.0


class RunwayEntries:
    def __init__(self, runways: Runways) -> None:
        self._point = runways.ground.point
        self._strip = {strip.runway.id: strip for strip in runways.strip.values()}
        self._located = cache(lambda runway, node: self._strip[runway].locate(self._point[node]))
        self._rapid_exits: set[Step] = {
            step
            for end, strip in runways.strip.items()
            for step in runways.rapid_exits(end)
            if strip.turn_off_m(step[0]) < strip.length_m - _ANGLED_ENTRY_M
        }

    def count(self, before: Arc, after: Arc) -> float:
        """Return how many entries this move is charged as: half at the hold line, half at the pavement.

        So a route pays for crossing back even if it never leaves the protected area.
        """
        if not after.runways:
            return 0
        entered = sum(
            (runway not in before.runways) + (self._touches(runway, after) > self._touches(runway, before))
            for runway in after.runways
        )
        is_wrong_way = (after.target, after.source) in self._rapid_exits
        dips = any(self._dips(runway, before, after) for runway in after.runways)
        return entered / 2 + _LAST_RESORT * (is_wrong_way + dips)

    def crossing_back(self, runway: str, route: Iterable[Arc]) -> float:
        """Return how many more entries a landing is charged as, if it leaves its runway and comes back."""
        touches = [runway in arc.runways and self._touches(runway, arc) for arc in route]
        return _LAST_RESORT * any(map(gt, touches[1:], touches))

    def _touches(self, runway: str, arc: Arc) -> bool:
        if (strip := self._strip.get(runway)) is None:
            return False
        a, b = self._located(runway, arc.source).imag, self._located(runway, arc.target).imag
        return runway in arc.runways and (a * b < 0 or min(abs(a), abs(b)) < strip.runway.width_m / 2)

    def _dips(self, runway: str, before: Arc, after: Arc) -> bool:
        """Return whether the move turns back, on the pavement, to the side that it came from."""
        if (strip := self._strip.get(runway)) is None:
            return False
        came, here, goes = (
            self._located(runway, node) for node in (before.source, after.source, after.target)
        )
        return (
            abs(here.imag) < strip.runway.width_m / 2
            and came.imag * goes.imag > 0
            and min(abs(came.imag), abs(goes.imag)) >= max(abs(here.imag), _ON_CENTRELINE_M)
        )
