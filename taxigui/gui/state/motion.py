"""A whole plan in motion."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from taxigui.analysis.timings import Timing
from taxigui.gui.state.approach import FINAL_S, Final, on_final
from taxigui.gui.state.parking import ShownStay, parked_pose, stays
from taxigui.gui.state.sketching import SketchedTrack
from taxigui.gui.state.tracks import FADE_S, AnimatedTrack, DrawnPose, PlayedTrack
from taxigui.model import Flight, Movement, Plan, Scenario
from taxigui.motion.kinetics import taxi_span


class AnimatedTraffic:
    """A flight's track is made when it is first shown, unless `prepare` has come to it.

    `timings` only save working out the rolls again. A simulated day gives when each flight was `ready`, and
    when its engines had `started`.
    """

    def __init__(
        self,
        scenario: Scenario,
        plan: Plan,
        timings: Mapping[str, Timing] | None = None,
        ready: Mapping[str, float] | None = None,
        started: Mapping[str, float] | None = None,
    ) -> None:
        self._scenario, self.plan = scenario, plan
        self._ready_of, self._started_of = ready or {}, started or {}
        self._tracks: dict[str, AnimatedTrack] = {}
        self._parked: dict[int, DrawnPose] = {}
        self._flights = [scenario.flight[movement.flight] for movement in plan.movements]
        spans = [_visible_span(scenario, m, timings[m.flight] if timings else None) for m in plan.movements]
        self.shown_s, self.hidden_s = np.reshape(spans, (-1, 2)).T
        lands = np.array([flight.is_arrival for flight in self._flights], bool)
        self._ready = np.where(lands, math.inf, [self._ready_of.get(f.id, f.time) for f in self._flights])
        self._final_s = np.where(lands & scenario.rules.is_realistic, self.shown_s - FINAL_S, math.inf)

    @property
    def span(self) -> tuple[float, float]:
        return (float(self.shown_s.min()), float(self.hidden_s.max())) if self._flights else (0.0, 0.0)

    def track(self, flight: str) -> AnimatedTrack:
        if flight not in self._tracks:
            scenario, movement = self._scenario, self.plan.movement[flight]
            span, started_s = _visible_span(scenario, movement), self._started_of.get(flight, -math.inf)
            self._tracks[flight] = (
                PlayedTrack(scenario, movement, *span, started_s)
                if scenario.rules.is_realistic
                else SketchedTrack(scenario, movement, *span)
            )
        return self._tracks[flight]

    def prepare(self, near_s: float) -> Iterator[None]:
        """Make the tracks one by one, those near this time first, so that no frame has to."""
        if not self._scenario.rules.is_realistic:  # a sketched track is made in no time
            return
        for index in np.argsort(abs(self.shown_s - near_s)):
            self.track(self._flights[index].id)
            yield

    def rehearse(self, time_s: float) -> Iterator[None]:
        """Work out, in steps, all that one frame needs."""
        self.parked(time_s)
        for flight in (*self._in_sight(time_s), *self._on_final(time_s)):
            yield
            self.track(flight)

    def poses(self, time_s: float) -> list[DrawnPose]:
        return [self.track(flight).pose(time_s) for flight in self._in_sight(time_s)]

    def _in_sight(self, time_s: float) -> list[str]:
        shown = np.flatnonzero((self.shown_s < time_s) & (time_s < self.hidden_s))
        return [self._flights[index].id for index in shown]

    def finals(self, time_s: float) -> list[Final]:
        """The arrivals that are about to touch down. The classic profile has no touchdown."""
        return [on_final(self.track(flight), time_s) for flight in self._on_final(time_s)]

    def _on_final(self, time_s: float) -> list[str]:
        near = np.flatnonzero((self._final_s < time_s) & (time_s <= self.shown_s))
        return [self._flights[index].id for index in near]

    def holding(self, time_s: float) -> list[Flight]:
        """The departures that are ready, and held at their stands."""
        return [self._flights[i] for i in np.flatnonzero((self._ready <= time_s) & (time_s < self.shown_s))]

    def parked(self, time_s: float) -> list[DrawnPose]:
        found, (starts_s, ends_s) = self._stays
        present = np.flatnonzero((starts_s <= time_s) & (time_s < ends_s)).tolist()
        for index in set(present) - self._parked.keys():
            self._parked[index] = parked_pose(self._scenario, self.plan, found[index])
        return [self._parked[index] for index in present]

    @cached_property
    def _stays(self) -> tuple[list[ShownStay], NDArray[np.float64]]:
        found = stays(self._scenario, self.plan, self._ready_of)
        return found, np.reshape([stay[:2] for stay in found], (-1, 2)).T

    def first_busy_s(self) -> float:
        """The first moment with most of the peak's aircraft in sight."""
        moments = np.sort(self.shown_s) + FADE_S
        counts = np.arange(1, len(moments) + 1) - np.searchsorted(np.sort(self.hidden_s), moments)
        return float(moments[np.argmax(counts >= 0.75 * counts.max())])


def _visible_span(
    scenario: Scenario, movement: Movement, timing: Timing | None = None
) -> tuple[float, float]:
    flight = scenario.flight[movement.flight]
    if scenario.rules.is_realistic:  # a trajectory has only the whole seconds of its roll
        start_s, end_s = timing[:2] if timing else taxi_span(scenario, movement)
        if flight.is_tow:
            return start_s - 1e-6, end_s
        return (start_s - 1e-6, math.floor(end_s)) if flight.is_departure else (math.ceil(start_s), end_s)
    roll_s = max(scenario.rules.occupancy_s(flight), FADE_S)
    before, after = (FADE_S, roll_s) if flight.is_departure else (roll_s, FADE_S)
    return movement.start_s - before, movement.end_s + after
