"""Finds how long each overnight aircraft of a plan stands on its stand, and which are towed to make room."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from taxigui.assignment.stays import overnight_visits
from taxigui.checker.stand_use import stand_uses
from taxigui.messages import listed
from taxigui.model import Plan, Scenario
from taxigui.model.airframes import airframe

# A tow is over this long before the room is wanted, or begins this long after.
_TOW_S = 300.0


class OvernightStay(NamedTuple):
    """The whole time that an overnight aircraft is on its stand. One end is infinite, unless it is towed."""

    flight: str
    stand: str
    start_s: float
    end_s: float

    @property
    def is_towed(self) -> bool:
        return math.isfinite(self.end_s - self.start_s)


def overnight_stays(scenario: Scenario, plan: Plan) -> list[OvernightStay]:
    """List the overnight aircraft of a plan with stand occupancy.

    Each is on its stand all night, but for the time in which another parks or taxis within its wingspan.
    """
    rules, flight_of = scenario.rules, scenario.flight
    planned = [flight for flight in scenario.flights if flight.id in plan.movement]
    if not (rules.stand_occupancy and (nights := overnight_visits(planned, rules))):
        return []
    keys = {(visit.flights[0].id, bool(visit.arrival)) for visit in nights}
    uses, needs = stand_uses(scenario, plan), _RoomNeeded(scenario, plan)
    found = []
    for use in (use for use in uses if (use.flights[0], use.has_arrival) in keys):
        name = use.flights[0]
        from_s, until_s = needs.near(use.stand, name, airframe(flight_of[name], rules).wingspan_m)
        if use.has_arrival:
            end_s = from_s[until_s > use.end_s].min(initial=math.inf) - _TOW_S
            found.append(OvernightStay(name, use.stand, use.start_s, max(use.end_s, float(end_s))))
        else:
            start_s = until_s[from_s < use.start_s].max(initial=-math.inf) + _TOW_S
            found.append(OvernightStay(name, use.stand, min(use.start_s, float(start_s)), use.end_s))
    return found


def overnight_notices(scenario: Scenario, plan: Plan) -> Iterator[str]:
    """Name the overnight aircraft that the plan needs towed."""
    stays = overnight_stays(scenario, plan)
    if towed := [f"{stay.flight} at {stay.stand}" for stay in stays if stay.is_towed]:
        yield (
            f"Of the {len(stays):,} aircraft that are parked when the schedule begins or ends, "
            f"{len(towed):,} must be towed to make room: {listed(towed, most=4)}. "
            "Those tows are not in the plan."
        )


class _RoomNeeded:
    """Holds every link that a flight takes and every stand that one parks on, with the times."""

    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self._point = point = {node.id: complex(node.x, node.y) for node in scenario.network.nodes}
        self._number = number = {name: k for k, name in enumerate(plan.movement)}
        rows = [
            (point[a], point[b], from_s, until_s, number[m.flight])
            for m in plan.movements
            for a, b, from_s, until_s in zip(m.nodes, m.nodes[1:], m.arrive_s, m.leave_s[1:], strict=False)
        ]
        rows += (
            (point[use.stand], point[use.stand], use.start_s, use.end_s, number[use.flights[0]])
            for use in stand_uses(scenario, plan)
        )
        self._starts, ends, self._from_s, self._until_s, self._owners = map(np.array, zip(*rows, strict=True))
        self._ways = ends - self._starts
        spans_m = np.array([airframe(scenario.flight[name], scenario.rules).wingspan_m for name in number])
        self._spans_m, self._middles = spans_m[self._owners], self._starts + self._ways / 2
        self._reach_m = (np.abs(self._ways) + self._spans_m) / 2

    def near(self, stand: str, name: str, span_m: float) -> tuple[np.ndarray, np.ndarray]:
        """Return from when and until when other flights are within this wingspan of a stand."""
        point = self._point[stand]
        rows = np.flatnonzero(np.abs(self._middles - point) <= self._reach_m + span_m / 2)
        starts, ways = self._starts[rows], self._ways[rows]
        shares = np.clip(((point - starts) * ways.conj()).real / np.maximum(np.abs(ways) ** 2, 1e-9), 0, 1)
        is_near = np.abs(starts + shares * ways - point) <= (self._spans_m[rows] + span_m) / 2
        rows = rows[is_near & (self._owners[rows] != self._number[name])]
        return self._from_s[rows], self._until_s[rows]
