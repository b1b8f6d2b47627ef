"""Gives the gap between any two take-offs or landings, and from either to a crossing."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from taxigui.model import Flight, Scenario
from taxigui.model.airframes import airframe
from taxigui.model.courses import DepartureCourse, departure_course
from taxigui.motion.holding import Step
from taxigui.motion.kinetics import kinetics
from taxigui.separation.pairs import PairRules
from taxigui.separation.uses import RunwayMoment

DIVERGING_DEG = 15
# An aircraft crosses where it is within this distance of the hold line. Farther on, it only follows the roll.
CROSSING_M = 150.0


class RunwayGaps:
    """Looks up the least gaps between runway uses. They include the rules' buffer, and no other margin."""

    def __init__(self, scenario: Scenario) -> None:
        rules = self._rules = scenario.rules
        self._conditions = scenario.conditions
        self.runways = kinetics(scenario.network, rules).runways
        self._pairs = PairRules(self.runways, rules)
        self._has_fixes = any(flight.fix for flight in scenario.flights if flight.is_departure)
        self._uses: dict[
            RunwayMoment, RunwayMoment
        ] = {}  # equal uses are one object, which is quicker to look up
        self._plain = cache(lambda use: self._one(replace(use, course=None)))
        self._gap_s = cache(self._pairs.gap_s)

    def use(self, flight: Flight, nodes: Sequence[str]) -> RunwayMoment:
        """Return the flight's use of its runway on this route.

        Only a departure's last node and an arrival's first two matter.
        """
        aircraft, strip = airframe(flight, self._rules), self.runways.strip[flight.runway]
        if flight.is_departure:
            roll, from_m = self.runways.take_off(flight.runway, aircraft), strip.roll_from_m(nodes[-1])
        else:
            roll, from_m = (
                self.runways.landing(flight.runway, (nodes[0], nodes[1]), aircraft),
                strip.touchdown_m,
            )
        is_instrument = self._conditions.may_meet_instrument(flight)
        course = departure_course(flight, self._rules) if flight.is_departure else None
        return self._one(
            RunwayMoment(
                flight.runway,
                flight.is_departure,
                flight.wake_class,
                aircraft,
                roll,
                from_m,
                is_instrument,
                course,
            )
        )

    def uses(self, flight: Flight) -> dict[tuple[str, ...], RunwayMoment]:
        """Return the flight's possible uses, by each open entry or the first link of each exit.

        None of them has a course.
        """
        aircraft = airframe(flight, self._rules)
        ways: Sequence[tuple[str] | Step] = (
            [(entry,) for entry in self.runways.entries(flight.runway, aircraft)]
            if flight.is_departure
            else self.runways.exits(flight.runway, aircraft)
        )
        return {way: self._plain(self.use(flight, way)) for way in ways}

    def gap_s(self, leader: RunwayMoment, follower: RunwayMoment) -> float | None:
        """Return the least time from the leader's moment to the follower's, or None if it need not wait.

        A landing holds its runway until it turns off. From there it is taxiing in the protected area, which
        it must have left before the next use. A take-off with no course counts as diverging.
        """
        one, other = leader.course, follower.course
        if one is None or other is None:
            return self._gap_s(self._plain(leader), self._plain(follower), False)
        gap_s = self._gap_s(self._plain(leader), self._plain(follower), not diverge(one, other))
        if one.fix and one.fix == other.fix:
            return max(gap_s or 0.0, self.same_fix_s)
        return gap_s

    def in_trail_s(self, leader: RunwayMoment, follower: RunwayMoment) -> float | None:
        """Return the part of the gap that keeps two take-offs 3 NM apart, if they do not diverge."""
        return self._pairs.take_offs_apart_s(leader, follower, is_in_trail=True)

    @property
    def same_fix_s(self) -> float:
        return self._rules.realistic.same_fix_s + self._rules.buffer_s

    def may_depend(self, end: str, other_end: str) -> bool:
        """Return whether uses of these two ends can ever need a gap. If not, `gap_s` is always None."""
        return self._has_fixes or self._pairs.may_depend(end, other_end)

    def are_one_runway(self, one: RunwayMoment, other: RunwayMoment) -> bool:
        """Return whether the runways of the two uses may never be occupied together."""
        return self._pairs.are_one(one, other)

    def crossing_after_s(self, use: RunwayMoment, low_m: float, high_m: float) -> float:
        """Return the time from a roll's moment until it is past this stretch of its runway (3-7-2).

        It is past once its tail is, or once it has turned off.

        Then a taxiing aircraft's nose may cross the hold line there, to cross or to line up. One that goes
        first must be out by the start of a take-off roll, and `FLARE_S` before a touchdown.
        """
        return use.past_s(max(low_m, high_m) + use.aircraft.length_m / 2) + self._rules.buffer_s

    def stretch_m(self, end: str, nodes: Sequence[str]) -> tuple[float, float]:
        """Return the stretch of the runway over which a passage through its protected area crosses.

        `nodes` begin with the one at the hold line.
        """
        ground, strip, gone_m = self.runways.ground, self.runways.strip[end], 0.0
        along_m = [strip.locate(ground.point[nodes[0]]).real]
        for index in range(1, len(nodes)):
            along_m.append(strip.locate(ground.point[nodes[index]]).real)
            if (gone_m := gone_m + ground.length_m[nodes[index - 1], nodes[index]]) >= CROSSING_M:
                break
        return min(along_m), max(along_m)

    def _one(self, use: RunwayMoment) -> RunwayMoment:
        return self._uses.setdefault(use, use)


def diverge(one: DepartureCourse, other: DepartureCourse, slack_deg: float = 0.0) -> bool:
    """Return whether two departure courses diverge (5-8-3).

    With a slack, they must still diverge if their bearings were that much closer.
    """
    if one.fix and other.fix:
        return one.fix != other.fix
    if one.bearing_deg is None or other.bearing_deg is None:
        return one.sector != other.sector
    return abs((one.bearing_deg - other.bearing_deg + 180) % 360 - 180) >= DIVERGING_DEG + slack_deg
