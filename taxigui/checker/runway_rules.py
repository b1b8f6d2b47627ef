"""Checks wake, runway occupancy and crossing (rules 7 to 9) in the classic profile."""

import math
from collections import defaultdict
from collections.abc import Iterator

from taxigui.checker.overlaps import overlapping
from taxigui.checker.runway_use import ProtectedPassage, RunwayUse, occupancies, passages
from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Network, Plan, Scenario

_OPPOSED_S, _HEAD_ON_S = 120, 300


def wake(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    network = scenario.network
    close = _close_parallels(network)
    for is_departure in (True, False):
        uses = [
            (movement.end_s if is_departure else movement.start_s, flight)
            for movement in plan.movements
            if (flight := scenario.flight[movement.flight]).is_departure == is_departure
        ]
        if not uses:
            continue
        table = scenario.rules.wake_table(uses[0][1])
        times = [seconds for row in table.values() for seconds in row.values()]
        spacing, longest = min(times), max(times)
        uses.sort(key=lambda use: use[0])
        for index, (first, leader) in enumerate(uses):
            for later in range(index + 1, len(uses)):
                second, follower = uses[later]
                if second - first >= longest:
                    break
                needed = table[leader.wake_class][follower.wake_class]
                either_leads = second - first <= TOLERANCE_S
                if either_leads:
                    needed = min(needed, table[follower.wake_class][leader.wake_class])
                a, b = (network.runway_of[flight.runway].id for flight in (leader, follower))
                applies = a == b or (needed > spacing and frozenset((a, b)) in close)
                if applies and second - first < needed - TOLERANCE_S:
                    cause = (
                        f"{follower.id} follows {leader.id} by {second - first:.2f} s; {needed:g} s is needed"
                    )
                    place = f"runway {a}" if a == b else f"the close parallel runways {a} and {b}"
                    yield Violation(7, (leader.id, follower.id), place, second, cause)


def _close_parallels(network: Network) -> set[frozenset[str]]:
    bearing = {}
    for runway in network.runways:
        (x, y), (to_x, to_y) = runway.centerline
        bearing[runway.id] = math.atan2(to_y - y, to_x - x)
    return {
        frozenset((runway.id, other))
        for runway in network.runways
        for other in runway.conflicts_with
        if abs(math.remainder(bearing[runway.id] - bearing[other], math.pi)) < math.radians(15)
    }


def occupancy(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    conflicts = {frozenset((r.id, other)) for r in scenario.network.runways for other in r.conflicts_with}
    for a, b in _at_once(occupancies(scenario, plan)):
        if a.runway == b.runway or frozenset((a.runway, b.runway)) in conflicts:
            place = f"runway {a.runway}" if a.runway == b.runway else f"runways {a.runway} and {b.runway}"
            cause = f"their occupancies overlap by {min(a.end_s, b.end_s) - b.start_s:.2f} s"
            yield Violation(8, (a.flight, b.flight), place, b.start_s, cause)


def change_of_direction(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    """Check the gap between rolls in opposite directions, on a day whose flow changes (part of rule 8)."""
    if not scenario.conditions.changes_flow:
        return
    network, close = scenario.network, _close_parallels(scenario.network)
    flights = [scenario.flight[movement.flight] for movement in plan.movements]
    times = [m.end_s if f.is_departure else m.start_s for f, m in zip(flights, plan.movements, strict=True)]
    way = {end: complex(*network.course(end)[1]) - complex(*network.course(end)[0]) for end in network.end}
    for i, j in overlapping(times, [time + _HEAD_ON_S for time in times]):
        leader, follower = flights[i], flights[j]
        runways = frozenset(network.runway_of[flight.runway].id for flight in (leader, follower))
        needed = _HEAD_ON_S if leader.is_departure and not follower.is_departure else _OPPOSED_S
        is_opposed = (way[leader.runway] / way[follower.runway]).real < 0 and (
            len(runways) == 1 or runways in close
        )
        if is_opposed and times[j] - times[i] < needed - TOLERANCE_S:
            cause = f"the second follows by {times[j] - times[i]:.2f} s; opposite ways need {needed} s"
            yield Violation(
                8, (leader.id, follower.id), f"runway {leader.runway} and {follower.runway}", times[j], cause
            )


def crossing(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    uses: dict[str, list[RunwayUse]] = defaultdict(list)
    for use in [*occupancies(scenario, plan), *passages(scenario, plan)]:
        uses[use.runway].append(use)
    for runway, here in uses.items():
        for a, b in _at_once(here):
            inside, holder = (a, b) if isinstance(a, ProtectedPassage) else (b, a)
            if (
                not isinstance(inside, ProtectedPassage)
                or isinstance(holder, ProtectedPassage)
                or a.flight == b.flight
            ):
                continue
            taking_off = scenario.flight[holder.flight].is_departure
            if taking_off and inside.at_runway and scenario.flight[inside.flight].is_departure:
                continue
            event = "take-off" if taking_off else "landing"
            cause = f"{inside.flight} is in the protected area during the {event} of {holder.flight}"
            place = f"runway {runway}, from node {inside.node}"
            yield Violation(9, (inside.flight, holder.flight), place, b.start_s, cause)


def _at_once(uses: list[RunwayUse]) -> Iterator[tuple[RunwayUse, RunwayUse]]:
    for i, j in overlapping([use.start_s for use in uses], [use.end_s for use in uses]):
        yield uses[i], uses[j]
