"""The aircraft that a plan implies at its stands."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from taxigui.analysis.overnight import overnight_stays
from taxigui.gui.state.tracks import DrawnPose, Phase
from taxigui.model import Flight, Plan, Scenario
from taxigui.model.airframes import airframe
from taxigui.model.visits import visits
from taxigui.motion.kinetics import kinetics

_CLEARING_S = 90.0  # a stand is shown empty for so long before another aircraft arrives, or after it leaves


class ShownStay(NamedTuple):
    """`flight` brings the aircraft or takes it away. A turnaround is two stays, `shown_as` its departure."""

    start_s: float
    end_s: float
    flight: Flight
    shown_as: Flight
    leaves: bool

    @property
    def stand(self) -> str:
        return self.flight.stand if self.leaves else self.flight.last_stand


def stays(scenario: Scenario, plan: Plan, ready: Mapping[str, float]) -> list[ShownStay]:
    """Return the spans in which aircraft are shown parked.

    Where stands count as always free, two aircraft may want one. Each then gives way to the other.

    A simulated departure is there from when it is `ready`, or as soon after as its stand is empty.
    """
    by_stand = defaultdict(list)
    for stay in _wanted(scenario, plan):
        by_stand[stay.stand].append(stay)
    if ready:
        by_stand.update({stand: list(_once_ready(wanted, ready)) for stand, wanted in by_stand.items()})
    if scenario.rules.stand_occupancy:
        return [stay for wanted in by_stand.values() for stay in wanted]
    return [stay for wanted in by_stand.values() for stay in _taking_turns(wanted)]


def parked_pose(scenario: Scenario, plan: Plan, stay: ShownStay) -> DrawnPose:
    flight, network, rules = stay.flight, scenario.network, scenario.rules
    nodes = plan.movement[flight.id].nodes[:: 1 if stay.leaves else -1]
    stand, lane = network.node[nodes[0]], network.node[nodes[:2][-1]]
    heading = math.atan2(stand.x - lane.x, stand.y - lane.y)
    if stay.leaves and rules.is_realistic and nodes[:2] not in kinetics(network, rules).ground.pushes:
        heading += math.pi  # it will drive out
    return DrawnPose(stay.shown_as, stand.x, stand.y, heading, Phase.PARKED, 1, airframe(flight, rules), True)


def _wanted(scenario: Scenario, plan: Plan) -> Iterator[ShownStay]:
    ground_s, nights = scenario.rules.min_ground_s, overnight_stays(scenario, plan)
    from_s = {(night.flight, night.stand): night.start_s for night in nights}
    until_s = {(night.flight, night.stand): night.end_s for night in nights}
    for visit in visits(flight for flight in scenario.flights if flight.id in plan.movement):
        first, last = visit.arrival, visit.departure
        in_s = plan.movement[first.id].end_s if first else math.inf
        off_s = plan.movement[last.id].start_s if last else -math.inf
        if first and last and first.last_stand == last.stand and in_s <= off_s:
            yield ShownStay(in_s, (in_s + off_s) / 2, first, last, False)
            yield ShownStay((in_s + off_s) / 2, off_s, last, last, True)
            continue
        if first:
            yield ShownStay(
                in_s, until_s.get((first.id, first.last_stand), in_s + ground_s), first, first, False
            )
        if last:
            yield ShownStay(from_s.get((last.id, last.stand), off_s - ground_s), off_s, last, last, True)


def _once_ready(wanted: list[ShownStay], ready: Mapping[str, float]) -> Iterator[ShownStay]:
    empty_s = -math.inf
    for stay in sorted(wanted, key=lambda stay: stay.end_s):
        since_s = max(ready[stay.flight.id], empty_s) if stay.leaves else math.inf
        yield stay._replace(start_s=min(stay.start_s, since_s))
        empty_s = stay.end_s


def _taking_turns(wanted: list[ShownStay]) -> Iterator[ShownStay]:
    def moves_s(stay: ShownStay) -> float:
        return stay.end_s if stay.leaves else stay.start_s

    ordered = sorted(wanted, key=moves_s)
    for before, stay, after in zip([None, *ordered], ordered, [*ordered[1:], None], strict=False):
        start_s, end_s = stay.start_s, stay.end_s
        if other := before if stay.leaves else after:
            limit_s = (moves_s(stay) + moves_s(other)) / 2
            if other.leaves == stay.leaves:
                limit_s = moves_s(other) + (_CLEARING_S if other is before else -_CLEARING_S)
            start_s, end_s = (
                (max(start_s, limit_s), end_s) if other is before else (start_s, min(end_s, limit_s))
            )
        yield stay._replace(start_s=start_s, end_s=end_s)
