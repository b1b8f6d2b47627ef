"""Describes a track's true motion: all that the realistic rules test, without the search's margins."""

from collections.abc import Callable
from typing import Final

from taxigui.planning.core.layout import FOREVER
from taxigui.planning.core.poses import Hull, Pose, Spell, bunched

_RUNWAY_HALF_WIDTH_M: Final = 40.1
_ROUNDING_S: Final = 0.002


class Call(Spell):
    """A stay at a node, and the time on the link to the `next`."""

    def __init__(self, node: str, since: float, until: float, first_leg: int, last_leg: int) -> None:
        super().__init__(since, until, first_leg, last_leg)
        self.node = node
        self.link = Spell(until, until, last_leg, last_leg)
        self.next: Call | None = None


class Centreline:
    def __init__(self, runway: str, x: float, y: float, east: float, north: float, length_m: float) -> None:
        self.runway = runway
        self.x = x
        self.y = y
        self.east = east
        self.north = north
        self.length_m = length_m


class Rolling(Spell):
    """A take-off or landing roll, dated by the instant at which it begins.

    `along_m` has its place on the centreline at each whole second.

    `kind` stands for all that decides its gaps to other rolls.
    """

    def __init__(self, time: float, leg: int, kind: object, runway: str, end: str) -> None:
        super().__init__(time, time, leg, leg)
        self.kind = kind
        self.runway = runway
        self.end = end
        self.before_s = 0.0  # how long it holds the runway before that instant,
        self.after_s = 0.0  # and after it
        self.first_second = FOREVER
        self.along_m: list[float] = []
        self.is_forward = True
        self.passed_s: Callable[[float, float], float] | None = None  # when it is past a stretch

    @property
    def ends_s(self) -> float:
        return self.since + self.after_s

    def seconds_short_of(self, inside: "Inside") -> int:
        """Return for how many whole seconds that stretch of the runway is ahead of the rolling aircraft."""
        count = 0
        for along_m in self.along_m:
            if along_m > inside.high_m if self.is_forward else along_m < inside.low_m:
                break
            count += 1
        return count


class Inside(Spell):
    """A span of time spent in a runway's protected area or, from `low_m` to `high_m`, on its pavement."""

    def __init__(self, runway: str, since: float, until: float, first_leg: int, last_leg: int) -> None:
        super().__init__(since, until, first_leg, last_leg)
        self.runway = runway
        self.stretch_m: dict[str, tuple[float, float]] = {}  # where it crosses, from each end
        self.low_m = 0.0
        self.high_m = 0.0


class TrueMotion:
    """One track's poses at every second, with its stays at nodes and its uses of runways.

    `waits` are the nodes between its legs. `room_s` is how much shorter each wait could simply be cut.
    """

    def __init__(self, hull: Hull, poses: list[Pose], stretchy: list[bool], leave_s: list[float]) -> None:
        self.hull = hull
        self.waits: list[int] = []
        self.room_s: list[float] = []
        self._moves_off_s: list[float] = []
        node = 0
        for pose in poses:
            pose.first_leg = len(self.waits)
            if pose.until > pose.since:
                while node + 1 < len(leave_s) and leave_s[node] < pose.until:
                    node += 1
                if stretchy[node] and node not in self.waits:
                    self.waits.append(node)
                    self.room_s.append(pose.until - pose.since)
                    self._moves_off_s.append(pose.until)
            pose.last_leg = len(self.waits)
        self.pose_count = len(poses)
        self.poses = bunched(poses)
        self.calls: dict[str, Call] = {}
        self.first_call: Call | None = None
        self.roll: Rolling | None = None
        self.passages: list[Inside] = []
        self.on_pavement: list[Inside] = []

    def leg_at(self, time: float) -> int:
        leg = 0
        for moves_off_s in self._moves_off_s:
            leg += time > moves_off_s
        return leg

    def call_at(self, nodes: list[str], arrive_s: list[float], leave_s: list[float]) -> None:
        leg = len(self.waits)
        for index in range(len(nodes) - 1, -1, -1):
            before = leg - 1 if leg and self.waits[leg - 1] == index else leg
            call = self.calls[nodes[index]] = Call(nodes[index], arrive_s[index], leave_s[index], before, leg)
            call.next = following = self.first_call
            if following is not None:
                call.link.until = following.since
            self.first_call, leg = call, before

    def lay_on(self, line: Centreline, poses: list[Pose]) -> None:
        """Record when the aircraft is on this runway's pavement, in its own roll or in the way of others."""
        roll = self.roll if self.roll is not None and self.roll.runway == line.runway else None
        inside: Inside | None = None
        for pose in poses:
            dx, dy = pose.x - line.x, pose.y - line.y
            along_m, aside_m = dx * line.east + dy * line.north, dy * line.east - dx * line.north
            if roll is not None and roll.since - _ROUNDING_S <= pose.until <= roll.ends_s + _ROUNDING_S:
                roll.first_second = min(roll.first_second, pose.until)
                roll.along_m.append(along_m)
                if roll.since <= pose.since < roll.ends_s - _ROUNDING_S:
                    continue
            if abs(aside_m) > _RUNWAY_HALF_WIDTH_M or not -0.1 < along_m < line.length_m + 0.1:
                inside = None
                continue
            if inside is None:
                inside = Inside(line.runway, pose.since, pose.until, pose.first_leg, pose.last_leg)
                inside.low_m = inside.high_m = along_m
                self.on_pavement.append(inside)
            inside.until, inside.last_leg = pose.until, pose.last_leg
            inside.low_m, inside.high_m = min(inside.low_m, along_m - 0.1), max(inside.high_m, along_m + 0.1)
