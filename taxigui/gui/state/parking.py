"""The aircraft that a plan implies at its stands."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from taxigui.checker.stand_use import stand_uses
from taxigui.gui.state.tracks import Phase, Pose
from taxigui.model import Flight, Plan, Scenario
from taxigui.model.airframes import airframe
from taxigui.motion.kinetics import kinetics

_CLEARING_S = 90.0  # a stand is shown empty for so long before another aircraft arrives, or after it leaves


class Stay(NamedTuple):
    """`flight` brings the aircraft or takes it away. A turnaround is two stays, `shown_as` its departure."""

    start_s: float
    end_s: float
    flight: Flight
    shown_as: Flight


def stays(scenario: Scenario, plan: Plan) -> list[Stay]:
    """Where stands count as always free, two aircraft may want one. Each then gives way to the other."""
    by_stand = defaultdict(list)
    for stay in _wanted(scenario, plan):
        by_stand[stay.flight.stand].append(stay)
    if scenario.rules.stand_occupancy:
        return [stay for wanted in by_stand.values() for stay in wanted]
    return [stay for wanted in by_stand.values() for stay in _taking_turns(wanted)]


def parked_pose(scenario: Scenario, plan: Plan, stay: Stay) -> Pose:
    flight, network, rules = stay.flight, scenario.network, scenario.rules
    nodes = plan.movement[flight.id].nodes[:: 1 if flight.is_departure else -1]
    stand, lane = network.node[nodes[0]], network.node[nodes[:2][-1]]
    heading = math.atan2(stand.x - lane.x, stand.y - lane.y)
    if flight.is_departure and rules.is_realistic and nodes[:2] not in kinetics(network, rules).ground.pushes:
        heading += math.pi  # it will drive out
    return Pose(stay.shown_as, stand.x, stand.y, heading, Phase.PARKED, 1, airframe(flight, rules), True)


def _wanted(scenario: Scenario, plan: Plan) -> Iterator[Stay]:
    ground_s = scenario.rules.min_ground_s
    for use in stand_uses(scenario, plan):
        first, last = scenario.flight[use.flights[0]], scenario.flight[use.flights[-1]]
        if first is last:
            yield Stay(use.start_s, use.end_s, first, first)
        elif first.stand == last.stand and use.start_s <= use.end_s:
            middle_s = (use.start_s + use.end_s) / 2
            yield Stay(use.start_s, middle_s, first, last)
            yield Stay(middle_s, use.end_s, last, last)
        else:
            yield Stay(use.start_s, use.start_s + ground_s, first, first)
            yield Stay(use.end_s - ground_s, use.end_s, last, last)


def _taking_turns(wanted: list[Stay]) -> Iterator[Stay]:
    def moves_s(stay: Stay) -> float:
        return stay.end_s if stay.flight.is_departure else stay.start_s

    ordered = sorted(wanted, key=moves_s)
    for before, stay, after in zip([None, *ordered], ordered, [*ordered[1:], None], strict=False):
        start_s, end_s = stay.start_s, stay.end_s
        if other := before if stay.flight.is_departure else after:
            limit_s = (moves_s(stay) + moves_s(other)) / 2
            if other.flight.kind == stay.flight.kind:
                limit_s = moves_s(other) + (_CLEARING_S if other is before else -_CLEARING_S)
            start_s, end_s = (
                (max(start_s, limit_s), end_s) if other is before else (start_s, min(end_s, limit_s))
            )
        yield stay._replace(start_s=start_s, end_s=end_s)
