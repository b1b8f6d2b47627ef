"""States the rules between two uses of the runways. Each gives a least time from the leader's moment.

A new rule goes in `_held_s` if the leader must be out of the way, or in `_wake_s` if it is for wake.
`gap_s` adds the rules' buffer to the former only, since the wake tables include it. No rule is tried on two
ends unless `may_depend` is true of them. State the rule again in `checker.realistic.roll_pairs`.
"""

import math
from collections.abc import Iterator
from functools import cache, partial

from taxigui.model import ARRIVAL, DEPARTURE, Rules
from taxigui.model.aircraft import AircraftType, known_types
from taxigui.model.airframes import MIX
from taxigui.model.wake import class_among, scheme_of, weight_class
from taxigui.motion.rolls import FLARE_S, Roll, braking_m
from taxigui.motion.runways import Runways
from taxigui.motion.strips import FULL_LENGTH_M, Lie
from taxigui.separation.uses import RunwayMoment

_NM = 1852.0
_AHEAD_M = 1829  # 6,000 ft
_VISUAL_M, _VISUAL_WITH_HEAVY_M = 152, 213
_INDEPENDENT_APPROACHES_M = 1097
_PAST_CROSSING_M = 75
_QUICKLY_LEFT_S = 50
_LONGER_WAKE_S, _SMALL_BEHIND_S = 60, 180
_OPPOSED_S, _HEAD_ON_S = 120, 300


class PairRules:
    """Gives the least time between two take-offs or landings, on one runway or on two."""

    def __init__(self, runways: Runways, rules: Rules) -> None:
        self._runways, self._strip = runways, runways.strip
        self._rules, self._buffer_s = rules.buffered(), rules.buffer_s
        self._least_s = {kind: self._rules.least_wake_s(kind) for kind in (DEPARTURE, ARRIVAL)}
        # A table's smallest time is the spacing of any two aircraft. Only a longer one is for wake.
        self._spacing_s = {
            kind: min(min(row.values()) for row in table.values()) for kind, table in self._least_s.items()
        }
        self.may_depend = cache(self._may_depend)
        self._radar_m, self._paths_cross = cache(self._find_radar_m), cache(self._do_paths_cross)
        self._weights = {
            (kind == DEPARTURE, name): weight_class(name, table)
            for kind, table in self._least_s.items()
            for name in table
        }

    def gap_s(self, leader: RunwayMoment, follower: RunwayMoment, is_in_trail: bool) -> float | None:
        """Return the longest gap that any rule needs between two uses, or None if no rule applies.

        `is_in_trail` is for two take-offs whose courses do not diverge.
        """
        if not self.may_depend(leader.end, follower.end):
            return None
        lie = self._runways.lie(leader.end, follower.end)
        held = self._held_s(leader, follower, lie)
        gaps = [*(seconds + self._buffer_s for seconds in held), *self._wake_s(leader, follower, lie)]
        if leader.departs and follower.departs:
            if (apart_s := self.take_offs_apart_s(leader, follower, is_in_trail)) is not None:
                gaps.append(apart_s)
        elif not (leader.departs or follower.departs):
            gaps += self._landings_apart_s(leader, follower, lie)
        return float(max(gaps)) if gaps else None

    def take_offs_apart_s(
        self, leader: RunwayMoment, follower: RunwayMoment, is_in_trail: bool
    ) -> float | None:
        """Return the gap that gives two take-offs their radar distance as the second lifts off (5-8-3)."""
        distances, lie = (
            self._rules.wake_distances.get(DEPARTURE),
            self._runways.lie(leader.end, follower.end),
        )
        if distances is None or lie.is_opposed or not self._shares_sky(leader, follower, lie):
            return None
        ahead_m = self._abeam_m(follower, follower.to_m, leader) + (3 if is_in_trail else 1) * _NM
        return leader.past_s(ahead_m) - follower.roll.seconds + distances.allowance_s

    def are_one(self, a: RunwayMoment, b: RunwayMoment) -> bool:
        """Return whether the runways of two uses count as one, never occupied together (3-8-3)."""
        lie = self._runways.lie(a.end, b.end)
        if not lie.is_close_parallel:
            return lie.crossing is None and self._conflict(a.end, b.end)
        has_heavy = any(self._weight(use) in ("heavy", "super") for use in (a, b))
        return lie.is_opposed or lie.apart_m < (_VISUAL_WITH_HEAVY_M if has_heavy else _VISUAL_M)

    def _may_depend(self, end: str, other_end: str) -> bool:
        lie = self._runways.lie(end, other_end)
        return (
            (lie.is_parallel and lie.apart_m < _INDEPENDENT_APPROACHES_M)
            or self._conflict(end, other_end)
            or any(self._paths_cross((end, a), (other_end, b)) for a in (True, False) for b in (True, False))
        )

    def _conflict(self, end: str, other_end: str) -> bool:
        one, other = self._strip[end].runway, self._strip[other_end].runway
        return one.id in other.conflicts_with or other.id in one.conflicts_with

    def _do_paths_cross(self, one: tuple[str, bool], other: tuple[str, bool]) -> bool:
        """Return whether two flight paths cross (3-9-8, 3-9-9 and 3-10-4).

        Each is given as an end, and whether it is used for a take-off.
        """
        lie = self._runways.lie(one[0], other[0])
        if lie.meeting is None or lie.crossing is not None:
            return lie.crossing is not None
        for (end, departs), (other_end, other_departs) in ((one, other), (other, one)):
            own, theirs = self._strip[end], self._strip[other_end]
            own_m, their_m = own.locate(lie.meeting).real, theirs.locate(lie.meeting).real
            is_on_their_way = their_m >= 0 or not other_departs
            if 0 < own_m - own.length_m <= _NM and is_on_their_way and (departs or other_departs):
                return True
            if not departs and -_NM <= own_m < 0 and 0 <= their_m <= theirs.length_m:
                return True  # its final approach passes over their runway
        return False

    def _meeting_m(
        self, leader: RunwayMoment, follower: RunwayMoment, lie: Lie
    ) -> tuple[float, float] | None:
        """Return how far along each one's runway their paths cross, or None if they do not."""
        if lie.meeting is None or not self._paths_cross(*((u.end, u.departs) for u in (leader, follower))):
            return None
        return self._strip[leader.end].locate(lie.meeting).real, self._strip[follower.end].locate(
            lie.meeting
        ).real

    def _shares_sky(self, leader: RunwayMoment, follower: RunwayMoment, lie: Lie) -> bool:
        is_instrument = leader.is_instrument or follower.is_instrument
        return lie.is_close_parallel and (is_instrument or self.are_one(leader, follower))

    def _abeam_m(self, use: RunwayMoment, along_m: float, other: RunwayMoment) -> float:
        """Convert a distance along one use's runway into the distance abeam it along the other's."""
        return self._strip[other.end].locate(self._strip[use.end].point(along_m)).real

    def _held_s(self, leader: RunwayMoment, follower: RunwayMoment, lie: Lie) -> Iterator[float]:
        """Yield the times that the leader needs to be out of the follower's way."""
        opens_s = 0.0 if follower.departs else FLARE_S
        if self.are_one(leader, follower):
            yield leader.roll.seconds + opens_s
        if meeting_m := self._meeting_m(leader, follower, lie):
            overhead_s = (follower.from_m - meeting_m[1]) / follower.aircraft.approach_mps
            yield leader.past_s(meeting_m[0] + _PAST_CROSSING_M) + (opens_s and max(opens_s, overhead_s))
        if not self._shares_sky(leader, follower, lie):
            return
        if lie.is_opposed:
            yield _HEAD_ON_S if leader.departs and not follower.departs else _OPPOSED_S
        if leader.departs and follower.departs:  # 3-9-6
            ahead_m = self._abeam_m(follower, follower.from_m, leader) + _AHEAD_M
            yield max(leader.roll.seconds, leader.past_s(min(ahead_m, self._strip[leader.end].length_m)))
        elif leader.departs:  # 5-8-4, 5-8-5
            yield self._rules.realistic.final_approach_m / follower.aircraft.approach_mps + FLARE_S

    def _wake_s(self, leader: RunwayMoment, follower: RunwayMoment, lie: Lie) -> Iterator[float]:
        """Yield the times of the wake tables, and those that follow from them."""
        take_off_s = self._take_off_wake_s(leader, follower)
        meeting_m = self._meeting_m(leader, follower, lie)
        if take_off_s and meeting_m and all(map(RunwayMoment.is_airborne_at, (leader, follower), meeting_m)):
            yield take_off_s  # 3-9-8, 3-9-9, 3-10-4
        if not lie.is_close_parallel:
            return
        if leader.departs == follower.departs:
            seconds = self._least_s[leader.kind][leader.wake_class][follower.wake_class]
            if seconds > self._spacing_s[leader.kind] or self._shares_sky(leader, follower, lie):
                yield seconds
        elif take_off_s and leader.end == follower.end and self._strip[leader.end].threshold_m:
            take_off, landing = (leader, follower) if leader.departs else (follower, leader)
            if take_off.to_m < landing.from_m:  # 3-9-6: it climbs through the path to a displaced threshold
                yield take_off_s
        if not leader.departs:
            return
        is_further = self._abeam_m(follower, follower.from_m, leader) > leader.from_m + FULL_LENGTH_M + 1e-6
        if lie.is_opposed or (follower.departs and is_further):  # 3-9-6, 3-9-7
            if take_off_s:
                yield take_off_s + _LONGER_WAKE_S
            is_same = self._strip[leader.end].runway is self._strip[follower.end].runway
            if is_same and follower.departs and self._is_small(follower) and not self._is_small(leader):
                yield _SMALL_BEHIND_S

    def _take_off_wake_s(self, leader: RunwayMoment, follower: RunwayMoment) -> float:
        """Return the wake gap that the take-offs' table sets between these two aircraft, or else 0."""
        table = self._least_s[DEPARTURE]
        a, b = (class_among(use.wake_class, self._least_s[use.kind], table) for use in (leader, follower))
        return table[a][b] if table[a][b] > self._spacing_s[DEPARTURE] else 0.0

    def _landings_apart_s(self, leader: RunwayMoment, follower: RunwayMoment, lie: Lie) -> Iterator[float]:
        if not lie.is_parallel or lie.is_opposed:
            return
        distances, shares_sky = (
            self._rules.wake_distances.get(ARRIVAL),
            self._shares_sky(leader, follower, lie),
        )
        stagger_m = self._abeam_m(follower, self._strip[follower.end].threshold_m, leader)
        stagger_m -= self._strip[leader.end].threshold_m
        speed_mps = follower.aircraft.approach_mps
        if distances and lie.is_close_parallel:  # 5-5-4, as the leader crosses the threshold
            wake_m = _NM * distances.miles.get(leader.wake_class, {}).get(follower.wake_class, 0)
            if behind_m := max(wake_m, self._radar_m(leader.end) if shares_sky else 0):
                yield (behind_m + max(0.0, stagger_m)) / speed_mps + distances.allowance_s
        is_diagonal = not lie.is_close_parallel and lie.apart_m < _INDEPENDENT_APPROACHES_M
        if is_diagonal and (leader.is_instrument or follower.is_instrument):  # 5-9-6
            yield max(0.0, math.sqrt(_NM**2 - lie.apart_m**2) + stagger_m) / speed_mps + self._buffer_s

    def _find_radar_m(self, end: str) -> float:
        """Return the radar distance between landings on this end (5-5-4).

        It is 2.5 NM where the usual airliners are off the runway within 50 s on average, and else 3.
        """
        runways, strip, mean_s = self._runways, self._strip[end], 0.0
        for code, tenths in MIX["large"].items():
            aircraft = known_types()[code]
            rolls = [runways.landing(end, step, aircraft) for step in runways.exits(end, aircraft)]
            if not rolls:
                return 3 * _NM
            roll = min(rolls, key=partial(self._off_usual_m, aircraft))
            clearing_s = (aircraft.length_m + strip.runway.width_m) / roll.to_mps
            mean_s += (FLARE_S + roll.seconds + clearing_s) * tenths / 10
        return (2.5 if mean_s <= _QUICKLY_LEFT_S else 3) * _NM

    def _off_usual_m(self, aircraft: AircraftType, roll: Roll) -> float:
        """Return how far a roll's exit lies from where usual braking would have slowed it enough."""
        return abs(
            roll.distance_m - braking_m(aircraft, roll.to_mps, self._rules.realistic.usual_braking_mps2)
        )

    def _weight(self, use: RunwayMoment) -> str:
        return self._weights[use.departs, use.wake_class]

    def _is_small(self, use: RunwayMoment) -> bool:
        """Return whether the aircraft counts as small for wake.

        Of the two small classes of the consolidated scheme, only the lower needs the longer wait.
        """
        is_upper = use.wake_class.upper() == "H" and scheme_of(self._least_s[use.kind]) == "cwt"
        return self._weight(use) == "small" and not is_upper
