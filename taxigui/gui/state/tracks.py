"""Where one aircraft is at any moment, and which way it points."""

import math
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from taxigui.model import Flight, Movement, Point, Scenario
from taxigui.model.aircraft import AircraftType
from taxigui.model.airframes import airframe
from taxigui.motion.kinetics import trajectory_of
from taxigui.motion.trajectory import PHASES

FADE_S = 4.0
_STANDING_MPS = 0.02


class Phase(Enum):
    PUSHBACK = "pushing back"
    ENGINE_START = "starting its engines"
    TAXI = "taxiing"
    WAIT = "waiting"
    DEICE = "being de-iced"
    LINE_UP = "lining up"
    TAKEOFF = "taking off"
    FINAL = "on final approach"
    LANDING = "landing"
    TOW = "under tow"
    PARKED = "at the stand"


@dataclass(frozen=True, slots=True)
class DrawnPose:
    """`heading` is in radians, clockwise from north. `opacity` fades an aircraft in and out.

    With `is_true_size`, the plan keeps the whole aircraft clear of others, and not only its middle.
    """

    flight: Flight
    x: float
    y: float
    heading: float
    phase: Phase
    opacity: float
    aircraft: AircraftType
    is_true_size: bool


class AnimatedTrack:
    """One flight's way. It is in sight from `start_s` to `end_s`."""

    def __init__(self, scenario: Scenario, movement: Movement, start_s: float, end_s: float) -> None:
        self.flight, self.movement = scenario.flight[movement.flight], movement
        self.aircraft = airframe(self.flight, scenario.rules)
        self.start_s, self.end_s = start_s, end_s
        self._network = scenario.network

    @cached_property
    def route(self) -> list[Point]:
        return [self._network.node[node].point for node in self.movement.nodes]

    def pose(self, time_s: float) -> DrawnPose:
        raise NotImplementedError

    def between(self, start_s: float, end_s: float) -> list[Point]:
        """The part of the route that is taxied in this span."""
        times = zip(self.route, self.movement.arrive_s, self.movement.leave_s, strict=True)
        return [point for point, arrive, leave in times if leave >= start_s and arrive <= end_s]


class PlayedTrack(AnimatedTrack):
    """The realistic profile's trajectory, which the checker passed, joined up between its whole seconds.

    A simulated pilot may take longer than the rules' time to start the engines: until `started_s`.
    """

    def __init__(
        self, scenario: Scenario, movement: Movement, start_s: float, end_s: float, started_s: float
    ) -> None:
        super().__init__(scenario, movement, start_s, end_s)
        self._motion, self._started_s = trajectory_of(scenario, movement), started_s

    def pose(self, time_s: float) -> DrawnPose:
        motion, last = self._motion, len(self._motion.times_s) - 1
        since = min(max(time_s - motion.times_s.item(0), 0), last)
        before, after, share = int(since), min(int(since) + 1, last), since % 1
        point = motion.points.item(before) * (1 - share) + motion.points.item(after) * share
        heading = motion.headings_deg.item(before)
        heading += share * math.remainder(motion.headings_deg.item(after) - heading, 360)
        phase, opacity = Phase[PHASES[motion.phases.item(before)].upper()], 1.0
        if phase is Phase.TAKEOFF:
            opacity = min(1, (self.end_s - time_s) / FADE_S)
        elif phase is Phase.TAXI and time_s < self._started_s:
            phase = Phase.ENGINE_START
        elif phase in (Phase.TAXI, Phase.LINE_UP, Phase.TOW) and self._is_standing(before):
            phase = Phase.WAIT
        x, y = point.real, point.imag
        return DrawnPose(self.flight, x, y, math.radians(heading), phase, opacity, self.aircraft, True)

    def _is_standing(self, second: int) -> bool:
        """Return whether the aircraft is standing, and not merely setting off or arriving."""
        speeds = self._motion.speeds_mps
        return 0 < second < len(speeds) - 2 and bool(speeds[second - 1 : second + 2].max() < _STANDING_MPS)
