"""Works out how far apart the centres of two aircraft must stay, given their sizes and places."""

import math
from typing import Final

from taxigui.planning.core.geometry import Segment

_PARALLEL: Final = 0.17  # the sine of 10°


class Body:
    """An aircraft of one size at one place. It may be up to `sway_m` off the place, where corners are cut.

    It reaches `beside_m` to either side of the place's own line, and `around_m` in any direction.
    `runway_sway_m` is more sway, which only others in a protected area can meet.
    A pushback leaves it `back_m` beyond the place, tail first, which comes off the gap to one in trail.
    That is at one of the `tips`, so it swings towards a lane alongside only as far as those lie.
    """

    def __init__(self, radius_m: float, beside_m: float, around_m: float, sway_m: float) -> None:
        self.radius_m = radius_m
        self.beside_m = beside_m
        self.around_m = around_m
        self.sway_m = sway_m
        self.runway_sway_m = 0.0
        self.back_m = 0.0
        self.turning_m = around_m
        self.tips: list[tuple[float, float]] = []


class Clearances:
    def __init__(self, wing_m: float, trail_m: float) -> None:
        self.wing_m = wing_m
        self.trail_m = trail_m

    def distance_m(self, a: Body, a_line: Segment, b: Body, b_line: Segment, on_runway: bool) -> float:
        """Return the least distance that the centres of the two aircraft must keep.

        It is 0 if they always pass clear, as on parallel taxiways. One circle for all cases would close
        those.
        """
        sway_m = a.sway_m + b.sway_m
        if on_runway and a.runway_sway_m + b.runway_sway_m > 0:
            sway_m += max(a.runway_sway_m, b.runway_sway_m)
        elif self._beside(a, a_line, b, b_line) or self._beside(b, b_line, a, a_line):
            return 0.0
        return a.radius_m + b.radius_m + max(self.trail_m + max(a.back_m, b.back_m), self.wing_m + sway_m)

    def _beside(self, a: Body, a_line: Segment, b: Body, b_line: Segment) -> bool:
        length = math.sqrt(a_line.dx * a_line.dx + a_line.dy * a_line.dy)
        if length == 0:
            return False
        start = (a_line.dx * (b_line.y - a_line.y) - a_line.dy * (b_line.x - a_line.x)) / length
        drift = (a_line.dx * b_line.dy - a_line.dy * b_line.dx) / length
        is_parallel = abs(drift) < _PARALLEL * math.sqrt(b_line.dx * b_line.dx + b_line.dy * b_line.dy)
        # One that may face any way could have the other ahead of it.
        clear_m = self.wing_m if a.beside_m < a.around_m else max(self.wing_m, self.trail_m)
        needed = a.beside_m + (b.beside_m if is_parallel else b.around_m) + clear_m
        left, right = min(start, start + drift), max(start, start + drift)
        if b.tips:
            needed += b.turning_m - (b.beside_m if is_parallel else b.around_m)
        for x, y in b.tips:
            aside = (a_line.dx * (y - a_line.y) - a_line.dy * (x - a_line.x)) / length
            left, right = min(left, aside), max(right, aside)
        return left >= needed or right <= -needed
