"""States the least times between two rolls, by the paragraphs of FAA Order JO 7110.65.

These are the rules of `separation.pairs`, written independently. A new one goes under `Minima.between`.
`Minima.longest_s` must cover it, because rolls that are further apart than that are never compared.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from statistics import fmean
from typing import NamedTuple

from taxigui.model import ARRIVAL, DEPARTURE, Flight, Scenario
from taxigui.model.aircraft import AircraftType
from taxigui.model.airframes import mix_of
from taxigui.model.courses import departure_course
from taxigui.model.wake import WEIGHT_CLASSES, WakeTable, class_among, scheme_of, weight_class
from taxigui.motion.course import Course
from taxigui.motion.kinetics import kinetics
from taxigui.motion.rolls import FLARE_S, braking_m
from taxigui.motion.strips import Lie, Strip

_FOOT_M, _MILE_M = 0.3048, 1852.0
_INTERSECTION_M = round(500 * _FOOT_M)
_AHEAD_M = round(6000 * _FOOT_M)
_VISUAL_M, _VISUAL_WITH_HEAVY_M = round(500 * _FOOT_M), round(700 * _FOOT_M)
_DEPENDENT_APPROACHES_M = round(3600 * _FOOT_M)
_PAST_CROSSING_M = 75.0
_MINUTE_S, _OPPOSED_S, _HEAD_ON_S = 60.0, 120.0, 300.0
_DIVERGENCE_DEG = 15
_BRIEF_OCCUPANCY_S = 50
# Seconds, the rule's number, and the reason.
_Need = tuple[float, int, str]


class RollStart(NamedTuple):
    """It begins at `time_s`, `from_m` along its runway."""

    time_s: float
    flight: Flight
    course: Course
    from_m: float

    @property
    def takes_runway_s(self) -> float:
        """The time for which the flight holds its runway before its roll."""
        return 0.0 if self.course.departs else FLARE_S

    @property
    def until_m(self) -> float:
        return self.from_m + self.course.roll.distance_m

    def reaches_s(self, along_m: float) -> float:
        """Return the time to get this far along. A take-off flies on, and a landing may turn off first."""
        roll = self.course.roll
        return min(roll.passing_s(along_m - self.from_m), math.inf if self.course.departs else roll.seconds)

    def flies_over(self, point: complex) -> bool:
        along_m = self.course.strip.locate(point).real
        return along_m > self.until_m if self.course.departs else along_m < self.from_m


class Minima:
    def __init__(self, scenario: Scenario) -> None:
        self._rules, self._conditions = scenario.rules, scenario.conditions
        self._runways = kinetics(scenario.network, scenario.rules).runways
        self._table = {kind: scenario.rules.least_wake_s(kind) for kind in (DEPARTURE, ARRIVAL)}
        self._smallest_s = {kind: min(_entries(table)) for kind, table in self._table.items()}
        self._occupancy_s = cache(self._mean_occupancy_s)

    def longest_s(self, rolls: Sequence[RollStart]) -> float:
        """Return an upper bound on the gap that any two of these rolls need."""
        presets = self._rules.wake_distances.values()
        miles = max([3, *(nm for preset in presets for nm in _entries(preset.miles))])
        flown_m = max(miles * _MILE_M, self._rules.realistic.final_approach_m)
        flown_m += max((roll.course.strip.length_m for roll in rolls), default=0)
        slowest_mps = min((roll.course.aircraft.approach_mps for roll in rolls), default=math.inf)
        flown_s = flown_m / slowest_mps + max((preset.allowance_s for preset in presets), default=0)
        return max(flown_s, _HEAD_ON_S, *(max(_entries(table)) for table in self._table.values())) + _MINUTE_S

    def between(self, leader: RollStart, follower: RollStart) -> Iterator[_Need]:
        """Yield each least time that a rule sets between the starts of the two rolls."""
        lie = self._runways.lie(leader.flight.runway, follower.flight.runway)
        is_exclusive = self._is_exclusive(leader, follower, lie)
        both_land = leader.course.lands and follower.course.lands and not lie.is_opposed
        if is_exclusive:
            yield leader.course.roll.seconds + follower.takes_runway_s, 8, "for the runway to be free"
        if lie.meeting is not None:
            if lie.crossing is not None or _converge(leader, follower, lie.meeting):
                yield from self._intersecting(leader, follower, lie.meeting)
        elif lie.is_close_parallel:
            is_dependent = is_exclusive or self._is_instrument(leader, follower)
            yield from self._wake(leader, follower, lie, is_dependent)
            if lie.is_opposed:
                is_head_on = leader.course.departs and follower.course.lands
                yield _HEAD_ON_S if is_head_on else _OPPOSED_S, 8, "between opposite directions"
            if leader.course.departs and is_dependent:
                yield from self._behind_take_off(leader, follower, lie)
            elif both_land:
                yield from self._in_trail_on_final(leader, follower, is_dependent)
        elif lie.apart_m < _DEPENDENT_APPROACHES_M and both_land and self._is_instrument(leader, follower):
            behind_m = math.sqrt(_MILE_M**2 - lie.apart_m**2) + _stagger_m(leader, follower)  # 5-9-6
            yield behind_m / follower.course.aircraft.approach_mps, 8, "for 1 NM on the diagonal"

    def _intersecting(self, leader: RollStart, follower: RollStart, point: complex) -> Iterator[_Need]:
        """Yield the gaps between rolls whose runways or paths cross (3-9-8 and 3-10-4).

        Until the leader is past, a landing crosses neither its threshold nor the leader's path.
        """
        early_s = 0.0
        if follower.course.lands:
            short_m = follower.from_m - follower.course.strip.locate(point).real
            early_s = max(FLARE_S, short_m / follower.course.aircraft.approach_mps)
        past_s = leader.reaches_s(leader.course.strip.locate(point).real + _PAST_CROSSING_M)
        yield past_s + early_s, 8, "for it to pass the intersection"
        if leader.flies_over(point) and follower.flies_over(point):
            yield self._interval_s(leader, follower), 7, "for wake, where their paths cross in the air"

    def _wake(self, leader: RollStart, follower: RollStart, lie: Lie, is_dependent: bool) -> Iterator[_Need]:
        """Yield the wake gaps on one runway or on close parallels (3-9-6 and 3-9-7)."""
        kind, strip = leader.flight.kind, leader.course.strip
        if kind == follower.flight.kind:
            seconds = self._table[kind][leader.flight.wake_class][follower.flight.wake_class]
            if seconds > self._smallest_s[kind]:
                yield seconds, 7, "for wake"
            elif is_dependent:
                yield seconds, 7, "for spacing"
        elif strip is follower.course.strip and strip.end.displaced_m > 0:
            take_off = leader if leader.course.departs else follower
            if take_off.until_m < strip.touchdown_m:
                yield self._interval_s(leader, follower), 7, "for wake, short of the displaced threshold"
        if leader.course.lands:
            return
        if lie.is_opposed:
            why = "for wake, from the opposite end"
        elif follower.course.departs and _along_m(strip, follower) - leader.from_m > _INTERSECTION_M + 0.01:
            why = "for wake, from an intersection"
        else:
            return
        if interval_s := self._interval_s(leader, follower):
            yield interval_s + _MINUTE_S, 7, why
        is_one_runway = strip.runway is follower.course.strip.runway
        if is_one_runway and follower.course.departs and self._is_small(follower) > self._is_small(leader):
            yield 3 * _MINUTE_S, 7, why

    def _behind_take_off(self, leader: RollStart, follower: RollStart, lie: Lie) -> Iterator[_Need]:
        """Yield the gaps behind a take-off on the same or a dependent runway (3-9-6, 5-8-3 and 5-8-4)."""
        if follower.course.lands:
            final_s = self._rules.realistic.final_approach_m / follower.course.aircraft.approach_mps
            yield final_s + FLARE_S, 8, "for the landing to be far enough out"
            return
        strip = leader.course.strip
        ahead_s = leader.reaches_s(min(_along_m(strip, follower) + _AHEAD_M, strip.length_m))
        yield max(leader.course.roll.seconds, ahead_s), 8, "for it to be airborne and ahead"
        if (preset := self._rules.wake_distances.get(DEPARTURE)) and not lie.is_opposed:
            miles, courses = (
                (1, "diverging courses") if self._diverge(leader, follower) else (3, "one course")
            )
            lifts_off_m = strip.locate(follower.course.strip.point(follower.until_m)).real
            seconds = leader.reaches_s(lifts_off_m + miles * _MILE_M) - follower.course.roll.seconds
            yield seconds + preset.allowance_s, 7, f"for {miles} NM on {courses}"

    def _in_trail_on_final(
        self, leader: RollStart, follower: RollStart, is_dependent: bool
    ) -> Iterator[_Need]:
        """Yield the gaps that keep two landings their distance apart on final approach (5-5-4)."""
        if (preset := self._rules.wake_distances.get(ARRIVAL)) is None:
            return
        minima = []
        if miles := preset.miles.get(leader.flight.wake_class, {}).get(follower.flight.wake_class):
            minima.append((miles, "of wake"))
        if is_dependent:
            is_brief = self._occupancy_s(leader.flight.runway) <= _BRIEF_OCCUPANCY_S
            minima.append((2.5 if is_brief else 3, "on final approach"))
        for miles, why in minima:
            behind_m = miles * _MILE_M + max(0, _stagger_m(leader, follower))
            seconds = behind_m / follower.course.aircraft.approach_mps + preset.allowance_s
            yield seconds, 7, f"for {miles:g} NM {why}"

    def _mean_occupancy_s(self, end: str) -> float:
        """Return the large aircraft's mean time from the threshold until the tail is off the runway."""
        return fmean(self._usual_occupancy_s(end, aircraft) for aircraft in mix_of("large", WEIGHT_CLASSES))

    def _usual_occupancy_s(self, end: str, aircraft: AircraftType) -> float:
        """Return a type's runway occupancy, by the exit nearest to the end of its usual braking."""
        off_m, braking_mps2 = {}, self._rules.realistic.usual_braking_mps2
        for step in self._runways.exits(end, aircraft):
            roll = self._runways.landing(end, step, aircraft)
            leaving_s = (aircraft.length_m + self._runways.strip[end].runway.width_m) / roll.to_mps
            needed_m = braking_m(aircraft, roll.to_mps, braking_mps2)
            off_m[FLARE_S + roll.seconds + leaving_s] = abs(roll.distance_m - needed_m)
        return min(off_m, key=off_m.__getitem__, default=math.inf)

    def _interval_s(self, leader: RollStart, follower: RollStart) -> float:
        """Return the wake interval that the follower would need behind the leader if both took off, or 0."""
        table = self._table[DEPARTURE]
        ahead, behind = (
            class_among(r.flight.wake_class, self._table[r.flight.kind], table) for r in (leader, follower)
        )
        return table[ahead][behind] if table[ahead][behind] > self._smallest_s[DEPARTURE] else 0.0

    def _diverge(self, leader: RollStart, follower: RollStart) -> bool:
        a, b = (departure_course(roll.flight, self._rules) for roll in (leader, follower))
        if a.fix and b.fix:
            return a.fix != b.fix
        if a.bearing_deg is not None and b.bearing_deg is not None:
            return _DIVERGENCE_DEG <= abs(a.bearing_deg - b.bearing_deg) <= 360 - _DIVERGENCE_DEG
        return a.sector != b.sector

    def _is_instrument(self, leader: RollStart, follower: RollStart) -> bool:
        is_foreseen = any(self._conditions.may_meet_instrument(roll.flight) for roll in (leader, follower))
        return is_foreseen and self._conditions.weather_at(follower.time_s) == "instrument"

    def _is_exclusive(self, a: RollStart, b: RollStart, lie: Lie) -> bool:
        one, other = a.course.strip.runway, b.course.strip.runway
        if not lie.is_close_parallel:
            return lie.crossing is None and (one.id in other.conflicts_with or other.id in one.conflicts_with)
        if lie.is_opposed or lie.apart_m < _VISUAL_M:
            return True
        weights = (weight_class(r.flight.wake_class, self._table[r.flight.kind]) for r in (a, b))
        return lie.apart_m < _VISUAL_WITH_HEAVY_M and not {"heavy", "super"}.isdisjoint(weights)

    def _is_small(self, take_off: RollStart) -> bool:
        table, name = self._table[DEPARTURE], take_off.flight.wake_class
        return name.upper() == "I" if scheme_of(table) == "cwt" else weight_class(name, table) == "small"


def _converge(a: RollStart, b: RollStart, point: complex) -> bool:
    """Return whether two flight paths converge (3-9-9 and 3-10-4).

    They do if they cross within 1 NM of a departure end, or if a short final crosses a runway.
    """
    for one, other in ((a, b), (b, a)):
        along_m, other_m = (roll.course.strip.locate(point).real for roll in (one, other))
        if 0 < along_m - one.course.strip.length_m <= _MILE_M:
            if other_m >= 0 if other.course.departs else one.course.departs:
                return True
        elif one.course.lands and 0 < -along_m <= _MILE_M and 0 <= other_m <= other.course.strip.length_m:
            return True
    return False


def _along_m(strip: Strip, roll: RollStart) -> float:
    """Return where a roll begins, measured along this runway."""
    return strip.locate(roll.course.strip.point(roll.from_m)).real


def _stagger_m(leader: RollStart, follower: RollStart) -> float:
    """Return how much farther on the follower's threshold lies."""
    ahead, behind = leader.course.strip, follower.course.strip
    return ahead.locate(behind.point(behind.threshold_m)).real - ahead.threshold_m


def _entries(table: WakeTable) -> list[float]:
    return [value for row in table.values() for value in row.values()]
