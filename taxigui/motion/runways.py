"""Finds the runway exits and entries that an aircraft type can use, and the time that each takes."""

from functools import cache
from itertools import pairwise
from typing import NamedTuple

from taxigui.model.aircraft import AircraftType
from taxigui.motion import rolls
from taxigui.motion.ground import Ground, turn_deg
from taxigui.motion.holding import Step
from taxigui.motion.strips import FULL_LENGTH_M, LINE_UP_M, Strip, lie

_ALONG_DEG = 5.0
_RAPID_DEG, _SQUARE_DEG, _SQUARE_MPS = 40.0, 75.0, 8.0
# An exit's angle is the sharpest that it reaches within this distance, since a curve begins gently.
_EXIT_M = 80.0
_LEFT_AT_LIFT_OFF_M = 60.0


class Access(NamedTuple):
    """The way between the centreline and a route's end, in the order of travel.

    `legs` has the time lost at each corner and the time on to the next point. `seconds` is all that it adds.
    """

    points: tuple[complex, ...]
    legs: tuple[tuple[float, float], ...]
    seconds: float


class Runways:
    def __init__(self, ground: Ground) -> None:
        self.ground = ground
        self.strip = {end: Strip(ground.network, end) for end in ground.network.end}
        # Each airport has its own caches, which go when it does.
        self.lie = cache(lambda one, other: lie(self.strip[one], self.strip[other]))
        self.exit_mps = cache(self._exit_mps)
        self.exits = cache(self._exits)
        self.entries = cache(self._entries)
        self.landing = cache(self._landing)
        self.take_off = cache(self._take_off)
        self.turn_off = cache(self._turn_off)
        self.line_up = cache(self._line_up)

    def can_make(self, end: str, step: Step, aircraft: AircraftType) -> bool:
        strip, braking = self.strip[end], self.ground.realism.landing_braking_mps2
        needed_m = rolls.braking_m(aircraft, self.exit_mps(end, step), braking)
        return strip.turn_off_m(step[0]) - strip.touchdown_m >= needed_m

    def rapid_exits(self, end: str) -> list[Step]:
        """Return the first links of the exits that need no more slowing than `rapid_exit_mps`."""
        strip = self.strip[end]
        steps = self._leaving(strip, (*strip.end.exits, *strip.end.early_exits))
        return [step for step in steps if _ALONG_DEG < self._exit_deg(end, step) <= _RAPID_DEG]

    def _exits(self, end: str, aircraft: AircraftType) -> tuple[Step, ...]:
        """Return the first links of the exits that the type can use.

        If it can make none of the usual exits, it brakes hard for the last.
        """
        strip = self.strip[end]
        usual, early = (self._leaving(strip, nodes) for nodes in (strip.end.exits, strip.end.early_exits))
        made = [step for step in usual if self.can_make(end, step, aircraft)]
        if not made:
            last_m = max((strip.turn_off_m(node) for node, _ in usual), default=0)
            made = [step for step in usual if strip.turn_off_m(step[0]) > last_m - FULL_LENGTH_M]
        return (*made, *(step for step in early if self.can_make(end, step, aircraft)))

    def _entries(self, end: str, aircraft: AircraftType) -> tuple[str, ...]:
        """Return the usual entries, and the intersections that leave the type enough runway."""
        strip, needed_m = self.strip[end], rolls.take_off_length_m(aircraft, self.ground.network.elevation_m)
        enough = (n for n in strip.end.intersections if strip.length_m - strip.roll_from_m(n) >= needed_m)
        return (*strip.end.entries, *enough)

    def _landing(self, end: str, step: Step, aircraft: AircraftType) -> rolls.Roll:
        strip = self.strip[end]
        return rolls.landing(
            aircraft, strip.turn_off_m(step[0]) - strip.touchdown_m, self.exit_mps(end, step)
        )

    def _take_off(self, end: str, aircraft: AircraftType) -> rolls.Roll:
        """Return the type's take-off roll from this end, which is the same from every entry."""
        strip = self.strip[end]
        latest_m = max(map(strip.roll_from_m, strip.end.entries), default=0)
        available_m = strip.length_m - latest_m - _LEFT_AT_LIFT_OFF_M
        return rolls.take_off(aircraft, available_m, self.ground.network.elevation_m)

    def _turn_off(self, end: str, step: Step) -> Access:
        """Return the way from the centreline to the route's first node, and round the corner there."""
        strip, point = self.strip[end], self.ground.point
        off = [strip.point(strip.turn_off_m(step[0]))] if strip.is_beside(step[0]) else []
        points = [*off, point[step[0]]]
        legs = self._legs(strip.direction, points, self.ground.way(*step))
        return Access(tuple(points), legs, sum(map(sum, legs)))

    def _line_up(self, end: str, step: Step) -> Access:
        """Return the way from the route's last node to where the roll begins, with the stop there."""
        strip, ground = self.strip[end], self.ground
        roll_m = strip.roll_from_m(step[1])
        on = [strip.point(roll_m - LINE_UP_M)] if strip.is_beside(step[1]) else []
        points = [ground.point[step[1]], *on]
        points.append(points[-1] + LINE_UP_M * strip.direction)
        legs = self._legs(ground.way(*step), points, strip.direction)
        return Access(
            tuple(points), legs, sum(map(sum, legs)) + ground.window_s / 2 + ground.realism.line_up_s
        )

    def _legs(
        self, before: complex, points: list[complex], after: complex
    ) -> tuple[tuple[float, float], ...]:
        ways = [b - a for a, b in pairwise(points)]
        corners = (self.ground.corner_s(turn_deg(*pair)) for pair in pairwise([before, *ways, after]))
        return tuple(zip(corners, (self.ground.off_link_s(abs(way)) for way in [*ways, 0]), strict=True))

    def _leaving(self, strip: Strip, nodes: tuple[str, ...]) -> list[Step]:
        ground, steps = self.ground, []
        for node in nodes:
            for other in ground.neighbours[node]:
                link = ground.network.link[node, other]
                is_open = not link.closed and (link.source == node or not link.one_way)
                if (
                    is_open
                    and turn_deg(strip.direction, ground.way(node, other)) <= ground.max_turn_deg + 1e-6
                ):
                    steps.append((node, other))
        return steps

    def _exit_mps(self, end: str, step: Step) -> float:
        squareness = min(1.0, max(0.0, (self._exit_deg(end, step) - _RAPID_DEG) / (_SQUARE_DEG - _RAPID_DEG)))
        return self.ground.realism.rapid_exit_mps * (1 - squareness) + _SQUARE_MPS * squareness

    def _exit_deg(self, end: str, step: Step) -> float:
        ground, direction = self.ground, self.strip[end].direction
        (a, b), sharpest, gone_m = step, 0.0, 0.0
        while gone_m < _EXIT_M:
            way = ground.way(a, b)
            sharpest, gone_m = max(sharpest, turn_deg(direction, way)), gone_m + max(1.0, abs(way))
            if not (onward := [(turn_deg(way, ground.way(b, c)), c) for c in ground.neighbours[b] if c != a]):
                break
            a, b = b, min(onward)[1]
        return sharpest
