"""Finds one flight's cheapest track among the others, by safe-interval path planning (SIPP).

SIPP is an A* search through the spans of time in which each link, node and runway is still free. `sweep`
holds one pass of it.
"""

from typing import Final

from taxigui.planning.core.labels import Label, to_track
from taxigui.planning.core.layout import FOREVER
from taxigui.planning.core.sweep import MOST_LABELS, Sweep
from taxigui.planning.core.timeline import SLACK_S
from taxigui.planning.core.track import Track

# Starts are searched a span at a time, so that a long window costs nothing until it is needed.
_START_SPAN_S: Final = 900.0
# Delay is first allowed up to this, and then four times more at a time, which keeps easy searches small.
_FIRST_ALLOWANCE_S: Final = 64.0
# A search that is in gridlock settles for a start that needs no more waiting than this.
_GRIDLOCK_WAIT_S: Final = 120.0
_HOLDOVER_STEP_S: Final = 60.0


class Search(Sweep):
    """Repeats the A* sweep, with later starts and a rising cost limit, until it finds a track."""

    def run(self) -> Track | None:
        """Return the cheapest track, or None if there is none within the request's limits, or no route."""
        track = self._run()
        while track is not None and track.overdue_s() > 1e-3:  # it is de-iced later, with less waiting ahead
            if self.request.job.past_arcs:
                return None
            self.start_from, self.pushed = track.start + max(_HOLDOVER_STEP_S, track.overdue_s()), 0
            self.time, self.hold_cost = self.request.time, self.request.hold_cost
            track = self._run() if track.start <= self.clear_from else None
        return track

    def _run(self) -> Track | None:
        request = self.request
        if request.job.past_arcs:
            self.hold_cost, self.most_labels = 0.0, 20 * MOST_LABELS
            found = self._deepen(0.0, 0.0, request.job.unimpeded_s, request.cost_limit)
            return None if found is None else to_track(self.layout, request.job, found, request.wait_early)
        last = min(self.start_until, self.end_until - request.job.unimpeded_s) + SLACK_S
        best = self._best_starting(self.start_from, min(request.latest, last), request.cost_limit)
        if best is None and request.may_be_late:
            self.time, self.hold_cost = max(self.start_from, request.latest), self.layout.late_cost_per_s
            best = self._best_starting(self.time, last, FOREVER)
            if best is None and self.pushed >= MOST_LABELS:
                best = self._first_clear_run(last)
        return None if best is None else to_track(self.layout, request.job, best, request.wait_early)

    def _best_starting(self, start: float, latest: float, limit: float) -> Label | None:
        best: Label | None = None
        while start <= latest:
            until = min(latest, start + _START_SPAN_S)
            floor = self.request.job.unimpeded_s + self.hold_cost * max(
                0.0, max(start - self.time, self.time - until)
            )
            if floor < limit:
                found = self._deepen(start, until, floor, limit)
                if found is not None:
                    best, limit = found, self.cost - 1e-6
            clear = start > self.clear_from
            if (
                until >= latest
                or self.pushed >= self.most_labels
                or (start >= self.time and (floor >= limit or clear))
            ):
                break
            start = until
        return best

    def _first_clear_run(self, latest: float) -> Label | None:
        self.hold_cost, self.end_by, self.most_labels = 0.01, FOREVER, 1 << 60
        start = self.start_from
        while start <= latest:
            clear = start > self.clear_from
            self.time, self.limit = (
                start,
                FOREVER if clear else self.request.job.unimpeded_s + _GRIDLOCK_WAIT_S,
            )
            found = self._search(start, min(latest, start + _START_SPAN_S))
            if found is not None or clear:
                return found
            start += _START_SPAN_S
        return None

    def _deepen(self, start: float, until: float, floor: float, limit: float) -> Label | None:
        allowance = _FIRST_ALLOWANCE_S * min(max(1.0, self.hold_cost), 16.0)
        while True:
            self.limit, self.limited = min(limit, floor + allowance), False
            found = self._search(start, until)
            if (
                found is not None
                or not self.limited
                or self.limit >= limit
                or self.pushed >= self.most_labels
            ):
                return found
            allowance *= 4
