"""Separates take-offs that leave on the same course, with one resource for each course.

The streams' own gaps assume that all courses diverge.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import combinations_with_replacement
from typing import NamedTuple

from taxigui.model import Flight, Scenario
from taxigui.model.airframes import airframe
from taxigui.model.courses import DepartureCourse, departure_course
from taxigui.planning.core.layout import Resource
from taxigui.planning.separations import exclude
from taxigui.separation import RunwayGaps, RunwayMoment
from taxigui.separation.gaps import diverge

_ROUNDED_DEG = 5
_SPEED_BAND_MPS = 12


class _CourseKind(NamedTuple):
    end: str
    band: float
    is_instrument: bool


class Courses:
    """Adds a resource for each departure course to `resources`, and sets the gaps between them."""

    def __init__(
        self, gaps: RunwayGaps, scenario: Scenario, departures: Sequence[Flight], resources: list[Resource]
    ) -> None:
        self._gaps, self._scenario = gaps, scenario
        self._resources: dict[tuple[_CourseKind, DepartureCourse], Resource] = {}
        examples = {}
        for flight in departures:
            if flight.fix or flight.kind in scenario.rules.wake_distances:
                key = self._key(flight)
                examples[key[0], airframe(flight, scenario.rules)] = flight
                if key not in self._resources:
                    resources.append(self._resources.setdefault(key, Resource(len(resources))))
        # For each type, from its first entry and from its last.
        self._uses: dict[_CourseKind, list[list[RunwayMoment]]] = defaultdict(list)
        for (kind, _), flight in examples.items():
            self._uses[kind].append(sorted(gaps.uses(flight).values(), key=lambda use: use.from_m))
        self._state()

    def of(self, flight: Flight) -> Resource | None:
        return self._resources.get(self._key(flight)) if flight.is_departure else None

    def _key(self, flight: Flight) -> tuple[_CourseKind, DepartureCourse]:
        rules = self._scenario.rules
        course, band = (
            departure_course(flight, rules),
            airframe(flight, rules).approach_mps // _SPEED_BAND_MPS,
        )
        if course.bearing_deg is not None:
            course = course._replace(bearing_deg=round(course.bearing_deg / _ROUNDED_DEG) * _ROUNDED_DEG)
        return _CourseKind(flight.runway, band, self._scenario.conditions.may_meet_instrument(flight)), course

    def _state(self) -> None:
        in_trail_s = cache(self._in_trail_s)
        for (one, a), (other, b) in combinations_with_replacement(self._resources.items(), 2):
            if diverge(one[1], other[1], _ROUNDED_DEG):
                continue
            fix_s = self._gaps.same_fix_s if one[1].fix and one[1].fix == other[1].fix else 0.0
            gaps_s = [max(fix_s, in_trail_s(*kinds)) for kinds in ((one[0], other[0]), (other[0], one[0]))]
            if any(gaps_s):
                exclude(a, b, *gaps_s)

    def _in_trail_s(self, leading: _CourseKind, following: _CourseKind) -> float:
        pairs = ((a[0], b[-1]) for a in self._uses[leading] for b in self._uses[following])
        return max(self._gaps.in_trail_s(*pair) or 0.0 for pair in pairs)
