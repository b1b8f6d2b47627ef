"""Works out how long each move takes at one airport, and where an aircraft may stand.

Times here are nominal: full speed on each link, with extra seconds for turns, starts and stops. The motion
is their moving average over `window_s`, which is what limits acceleration.
"""

import cmath
import math
from collections import defaultdict
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from taxigui.model import Network, Rules
from taxigui.motion.holding import Step, guarded_links, room_m
from taxigui.motion.pushback import SWING_M, drives_out, pushed_nodes, swing
from taxigui.motion.sizes import Size

SHARPEST_TURN_DEG = 160.0
_SHORTEST_WINDOW_S = 20.0
_LEAST_SLOWING = 0.35
_TUG_MPS = 1.5
_OFF_LINK_MPS = 5.0
_CORNER_M = 7.0  # what a sharp corner cuts off, beyond what a size has in hand
# Maps have kinks that nobody slows for. Past a right angle, an aircraft all but stops.
_KINK_DEG = 10.0
_HAIRPIN_DEG, _HAIRPIN_S_PER_DEG = 100.0, 0.15
_U_TURN_M, _U_TURN_DEG, _U_TURN_S_PER_DEG = 14.0, 150.0, 0.25


class Push(NamedTuple):
    """One link's share of a pushback."""

    seconds: float
    is_last: bool


class Gait(NamedTuple):
    """The ways in which one aircraft differs from the usual: its own top speed, and being towed.

    A towed aircraft does not start its engines.
    """

    speed_mps: float = math.inf
    is_towed: bool = False


def turn_deg(before: complex, after: complex) -> float:
    return math.degrees(abs(cmath.phase(after * before.conjugate())))


class Ground:
    """Gives the nominal times of the links, turns and pushbacks of one airport under one set of rules."""

    def __init__(self, network: Network, rules: Rules) -> None:
        self.network, self.realism, self.max_speed_mps = network, rules.realistic, rules.max_speed_mps
        self.window_s = max(_SHORTEST_WINDOW_S, self.max_speed_mps / self.realism.acceleration_mps2)
        self.max_turn_deg = min(SHARPEST_TURN_DEG, network.max_turn_deg or 180)
        self.point = {node.id: complex(node.x, node.y) for node in network.nodes}
        self.neighbours: dict[str, list[str]] = defaultdict(list)
        for a, b in network.link:
            self.neighbours[a].append(b)
        self.length_m = {(a, b): abs(self.point[b] - self.point[a]) for a, b in network.link}
        self.guarded = guarded_links(network)
        self._room_m = room_m(self.length_m, self.guarded)
        self.drive_s, self.link_s, self.turn_s = (
            cache(self._drive_s),
            cache(self._link_s),
            cache(self._turn_s),
        )
        self.pushes, self.shorts_m = self._pushes(), cache(self._shorts_m)
        slowing = max(_LEAST_SLOWING, 1 - self.realism.turn_speed_mps / self.max_speed_mps)
        self._s_per_deg = self.window_s * slowing / (90 - _KINK_DEG)

    def way(self, a: str, b: str) -> complex:
        return self.point[b] - self.point[a]

    def speed_mps(self, a: str, b: str) -> float:
        link = self.network.link.get((a, b))
        apron_mps = self.realism.apron_speed_mps if link and link.apron else math.inf
        taxiway_mps = math.inf if (a, b) in self.guarded else self.realism.taxiway_speed_mps
        return min(self.max_speed_mps, taxiway_mps, apron_mps, (link and link.max_speed_mps) or math.inf)

    def _drive_s(self, a: str, b: str) -> float:
        """Return the time to drive a link at full speed, plus that of the creep onto a stand."""
        link = self.network.link.get((a, b))
        full_s = max(abs(self.way(a, b)), (link and link.length_m) or 0.001) / self.speed_mps(a, b)
        return full_s + self.realism.docking_s * self.network.node[b].is_stand

    def _link_s(self, a: str, b: str) -> float:
        """Return a link's time, with any push, engine start, moving off and coming to rest on it."""
        if push := self.pushes.get((a, b)):
            moving_off = self.realism.engine_start_s + self.window_s / 2 + self.off_link_s(SWING_M)
            return push.seconds + (moving_off if push.is_last else 0)
        stands = self.network.node[a].is_stand + self.network.node[b].is_stand
        return self.drive_s(a, b) + stands * self.window_s / 2

    def gait_s(self, a: str, b: str, gait: Gait) -> float:
        """Return the time that the gait adds to the link."""
        if push := self.pushes.get((a, b)):
            return -self.realism.engine_start_s if gait.is_towed and push.is_last else 0.0
        return self.drive_s(a, b) * max(0.0, self.speed_mps(a, b) / gait.speed_mps - 1)

    def deicing_stop_s(self, deice_s: float) -> float:
        """Return the time of a de-icing stop: the treatment, and a window for slowing and moving off."""
        return deice_s + self.window_s

    def off_link_s(self, distance_m: float) -> float:
        return distance_m / min(self.max_speed_mps, _OFF_LINK_MPS)

    def turned_deg(self, a: str, b: str, c: str) -> float:
        """Return the angle that the aircraft turns through under its own power at b."""
        if (push := self.pushes.get((a, b))) is None:
            return turn_deg(self.way(a, b), self.way(b, c))
        lane = self.point[b]
        return (
            turn_deg(lane - swing(self.point[a], lane, self.point[c]), self.way(b, c))
            if push.is_last
            else 0.0
        )

    def _turn_s(self, a: str, b: str, c: str) -> float:
        """Return the time lost in the turn at b.

        After a very short link it may be the second half of a U-turn, and is timed as that.
        """
        degrees = self.turned_deg(a, b, c)
        if degrees < _U_TURN_DEG / 3 or self.length_m.get((a, b), math.inf) > _U_TURN_M:
            return self.corner_s(degrees)
        side = math.copysign(1, cmath.phase(self.way(b, c) * self.way(a, b).conjugate()))
        before = (
            cmath.phase(self.way(a, b) * self.way(z, a).conjugate()) for z in self.neighbours[a] if z != b
        )
        sharpest = max(
            (d for angle in before if (d := side * math.degrees(angle)) <= self.max_turn_deg), default=0
        )
        return self.corner_s(degrees) + _U_TURN_S_PER_DEG * max(0.0, degrees + sharpest - _U_TURN_DEG)

    def corner_s(self, degrees: float) -> float:
        """Return the time lost in a turn. A right angle slows the aircraft to the turning speed."""
        hairpin_s = _HAIRPIN_S_PER_DEG * max(0.0, degrees - _HAIRPIN_DEG)
        return self._s_per_deg * max(0.0, degrees - _KINK_DEG) + hairpin_s

    def short_by_m(self, a: str, b: str, size: Size) -> float:
        """Return how far short of b an aircraft stops, to keep its nose behind a hold line at or past b."""
        return max(0.0, size.reach_m - self._room_m.get((a, b), math.inf))

    def _shorts_m(self, size: Size) -> dict[Step, float]:
        return {step: self.short_by_m(*step, size) for step in self._room_m}

    def may_stand(self, a: str, b: str, size: Size) -> bool:
        """Return whether an aircraft can wait at b, or just short, with nose and tail clear of runways."""
        if (a, b) in self.guarded:
            return False
        if push := self.pushes.get((a, b)):
            return push.is_last and (a, b) not in self._room_m
        along_m = self.length_m[a, b] - self.short_by_m(a, b, size)
        behind_m = along_m + self._room_m.get((b, a), math.inf)
        has_link = along_m >= _CORNER_M or self._room_m.get((a, b), math.inf) >= size.reach_m + _CORNER_M
        return has_link and behind_m >= size.reach_m + _CORNER_M

    def _pushes(self) -> dict[Step, Push]:
        network, pushes = self.network, {}
        ends = {node for step in self.guarded for node in step}
        ends.update(node for end in network.end.values() for node in (*end.entries, *end.intersections))
        ends.update(stand.id for stand in network.stands)
        for stand in network.stands:
            firsts = self.neighbours[stand.id]
            for first in () if drives_out(network, stand.id, firsts) else firsts:
                if network.node[first].is_stand:
                    continue
                nodes = pushed_nodes(stand.id, first, self.point, self.neighbours, ends)
                if network.node[nodes[-1]].is_stand:  # two stands back to back
                    nodes = nodes[:2]
                steps = list(pairwise(nodes))
                lengths = [self.length_m[step] + SWING_M * (step == steps[-1]) for step in steps]
                s_per_m = max(self.realism.pushback_s / sum(lengths), 1 / _TUG_MPS)
                for step, length in zip(steps, lengths, strict=True):
                    pushes[step] = Push(max(s_per_m * length, self.drive_s(*step)), step == steps[-1])
        return pushes
