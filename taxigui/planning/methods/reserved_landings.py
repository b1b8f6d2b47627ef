"""Reserves runway time for the arrivals that `runway_order` has not routed yet, until their turns come."""

from collections import deque
from collections.abc import Container, Mapping, Sequence
from typing import NamedTuple

from taxigui.planning.core.layout import FOREVER, Job
from taxigui.planning.core.sweep import Request
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.methods.fcfs import on_time
from taxigui.planning.problem import Problem

NOWHERE = -1
# Take-offs stop for an arrival that has waited this long to cross.
_LONGEST_WAIT_S = 135.0
# One that need not cross is planned before any take-off that is less than this much ahead of its landing.
_ON_FINAL_S = 150.0
_KEPT_AHEAD_S = 900.0


class Landing(NamedTuple):
    """A reserved landing, whose `track` ends clear of the runway.

    The aircraft could cross the take-off runway `crosses` from `ready_s`.
    """

    track: Track
    crosses: int
    ready_s: float

    @property
    def turn_s(self) -> float:
        return self.ready_s + (-_ON_FINAL_S if self.crosses == NOWHERE else _LONGEST_WAIT_S)


def _crossing(track: Track, runways: Container[int]) -> tuple[int, float]:
    """Return the first of these runways that an arrival crosses and when, or NOWHERE and when it lands."""
    for runway, first, _ in track.passages():
        if runway in runways and runway != track.stream.runway:
            return runway, track.times[first]
    return NOWHERE, track.start


class ReservedLandings:
    def __init__(
        self,
        problem: Problem,
        traffic: Traffic,
        arrivals: Sequence[Job],
        take_offs: set[int],
        aims: Mapping[Job, float],
    ) -> None:
        self._problem, self._traffic, self._take_offs = problem, traffic, take_offs
        self._far, self._aims = deque(arrivals), aims
        self.landings: dict[Job, Landing] = {}

    def request(self, job: Job) -> Request:
        request = on_time(self._problem, job)
        request.earliest = request.time = self._aims.get(job, request.time)
        return request

    def next_by(self, time_s: float) -> Job | None:
        """Return the arrival whose turn comes first, unless that is after this time."""
        while True:
            first = min(self.landings.values(), key=lambda landing: landing.turn_s, default=None)
            now_s = min(time_s, first.turn_s if first else FOREVER)
            if not self._far or self._far[0].time > now_s + _KEPT_AHEAD_S:
                return first.track.job if first and first.turn_s <= time_s else None
            self._keep(self._landing(self._far.popleft()))

    def _keep(self, landing: Landing) -> None:
        self.landings[landing.track.job] = landing
        self._traffic.add(landing.track)
        del self._traffic.tracks[landing.track.job.index]  # it says nothing of when the stand is reached

    def release(self, job: Job) -> float:
        """Cancel the arrival's reservation, and return the landing time that was kept for it."""
        if landing := self.landings.pop(job, None):
            self._traffic.drop(landing.track)
            return landing.track.start
        self._far.remove(job)
        return self._aims.get(job, job.time)

    def release_behind(self, job: Job) -> None:
        """Cancel the reservations behind this arrival on its runway.

        They are made again before the next turn.
        """
        behind = [j for j in self.landings if j.stream.runway == job.stream.runway and j.time >= job.time]
        for other in behind:
            self.release(other)
        self._far = deque(sorted([*behind, *self._far], key=lambda other: other.runway_time))

    def _landing(self, job: Job) -> Landing:
        """Build the arrival's landing, as soon behind the one before it as the rules allow."""
        layout, alone, last = self._problem.layout, self._problem.alone(job), 1
        while last + 2 < len(alone.places) and alone.places[last + 2].runways >> job.stream.runway & 1:
            last += 2
        aim_s = self._aims.get(job, alone.start)
        later_s = self._traffic.timelines[job.stream.index].free_window(aim_s)[0] - alone.start
        track = Track(layout, job, alone.places[: last + 2], [t + later_s for t in alone.times[: last + 3]])
        runway, ready_s = _crossing(alone, self._take_offs)
        return Landing(track, runway, ready_s + later_s)
