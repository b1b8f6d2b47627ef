"""Estimates how the realistic profile's runways hold each other up, and the runway lengths needed."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from taxigui.messages import counted, listed
from taxigui.model import DEPARTURE, Flight, Network, Rules, Scenario
from taxigui.model.airframes import airframe
from taxigui.model.wake import usual_class
from taxigui.motion import rolls
from taxigui.separation import RunwayGaps, RunwayMoment

# From touchdown until a narrow-body is out of the protected area. The planner works out each one's own.
_VACATED_S = 50
_TURN_OFF_MPS = 8


def course_notices(flights: Iterable[Flight], rules: Rules) -> Iterator[str]:
    """Yield a notice that says which share of take-offs is assumed to diverge."""
    take_offs = [flight for flight in flights if flight.is_departure]
    unknown = sum(not flight.fix and flight.bearing_deg is None for flight in take_offs)
    if unknown and len(take_offs) > 1 and DEPARTURE in rules.wake_distances:
        count = int(rules.realistic.assumed_courses)
        yield (
            f"No fix or destination gives the course of {counted(unknown, 'departure')}. "
            f"Each is assumed to take one of {counted(count, 'course')} (the rule assumed_courses), "
            f"so that {1 - 1 / count:.0%} of pairs diverge."
        )


class Spacing:
    """Estimates the gaps between flights on the runways before their routes are known."""

    def __init__(self, network: Network, rules: Rules) -> None:
        self._rules, self._node, self._elevation_m = rules, network.node, network.elevation_m
        self._gaps = RunwayGaps(Scenario(network, (), rules))
        self._strip, self.lie = self._gaps.runways.strip, self._gaps.runways.lie
        self._uses: dict[tuple[object, ...], RunwayMoment | None] = {}

    def gap_s(self, leader: Flight, follower: Flight) -> float:
        """Return the least time from the leader's roll or touchdown to the follower's, or 0 if none."""
        if not self._gaps.may_depend(leader.runway, follower.runway):
            return 0.0
        one, other = self._use(leader), self._use(follower)
        if one is None or other is None:
            return 0.0
        return max(self._gaps.gap_s(one, other) or 0.0, _VACATED_S * self._gaps.are_one_runway(one, other))

    def _use(self, flight: Flight) -> RunwayMoment | None:
        """Return the flight's runway use: from the full length, or to the first exit that it can make."""
        key = flight.runway, flight.kind, flight.wake_class, airframe(flight, self._rules).code
        if key not in self._uses:
            self._uses[key] = min(self._gaps.uses(flight).values(), key=lambda use: use.to_m, default=None)
        return self._uses[key]

    def busiest_share(self, flow: Mapping[str, Sequence[str]], per_hour: Mapping[str, int]) -> float:
        """Return the share of the hour that the busiest runway is needed for, with flights well spread."""
        streams = [self._usual(kind, end) for kind, ends in flow.items() for end in ends]
        takes_s = np.array([[self.gap_s(a, b) + self.gap_s(b, a) for b in streams] for a in streams]) / 2
        counts = np.zeros(len(streams))
        for _, kind in sorted((n / count, kind) for kind, count in per_hour.items() for n in range(count)):
            if own := [index for index, stream in enumerate(streams) if stream.kind == kind]:
                counts[own[int((takes_s[own] @ counts).argmin())]] += 1
        return float((takes_s @ counts)[counts > 0].max(initial=0)) / 3600

    def lies_between(self, end: str, flight: Flight) -> bool:
        """Return whether that end's runway lies between the flight's own runway and its stand."""
        own, other = self._strip[flight.runway], self._strip[end]
        near, far = map(other.locate, (own.point(own.length_m / 2), complex(*self._node[flight.stand].point)))
        if own.runway is other.runway or near.imag * far.imag >= 0:
            return False
        return 0 < (near + (far - near) * near.imag / (near - far).imag).real < other.length_m

    def shortfall_m(self, flight: Flight) -> float:
        """Return how much longer the flight's runway would have to be for its type at full weight."""
        aircraft, strip = airframe(flight, self._rules), self._strip[flight.runway]
        if flight.is_departure:
            return max(0.0, rolls.take_off_length_m(aircraft, self._elevation_m) - strip.length_m)
        braking_m = rolls.braking_m(aircraft, _TURN_OFF_MPS, self._rules.realistic.landing_braking_mps2)
        return max(0.0, strip.touchdown_m + braking_m - strip.length_m)

    def length_notices(self, flights: Iterable[Flight]) -> Iterator[str]:
        short = [
            f"{flight.id} ({airframe(flight, self._rules).code} on {flight.runway}, {lacking_m:,.0f} m short)"
            for flight in flights
            if (lacking_m := self.shortfall_m(flight)) >= 1
        ]
        if short:
            yield (
                f"The runway is shorter than the type needs at full weight for {listed(short, most=4)}. "
                "Each is taken to be light enough, and its roll is scaled to fit where it must be."
            )

    def _usual(self, kind: str, end: str) -> Flight:
        table = self._rules.departure_wake_s if kind == DEPARTURE else self._rules.arrival_wake_s
        return Flight("-", kind, usual_class(table), "", end, 0)
