"""Rules 7 to 9: wake, occupancy and crossing."""

from collections import defaultdict
from collections.abc import Iterator

from taxigui.checker.overlaps import overlapping
from taxigui.checker.runway_use import Passage, RunwayUse, occupancies, passages
from taxigui.checker.violation import TOLERANCE_S, Violation
from taxigui.model import Flight, Plan, Scenario


def wake(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    streams: dict[tuple[str, str], list[tuple[float, Flight]]] = defaultdict(list)
    for movement in plan.movements:
        flight = scenario.flight[movement.flight]
        time = movement.end_s if flight.is_departure else movement.start_s
        streams[scenario.network.runway_of[flight.runway].id, flight.kind].append((time, flight))
    for (runway, _), stream in streams.items():
        table = scenario.rules.wake_table(stream[0][1])
        stream.sort(key=lambda entry: entry[0])
        for index, (first, leader) in enumerate(stream):
            behind = table[leader.wake_class]
            for later in range(index + 1, len(stream)):
                second, follower = stream[later]
                if second - first >= max(behind.values()):
                    break
                needed = behind[follower.wake_class]
                either_leads = second - first <= TOLERANCE_S
                if either_leads:
                    needed = min(needed, table[follower.wake_class][leader.wake_class])
                if second - first < needed - TOLERANCE_S:
                    cause = (
                        f"{follower.id} follows {leader.id} by {second - first:.2f} s; {needed:g} s is needed"
                    )
                    yield Violation(7, (leader.id, follower.id), f"runway {runway}", second, cause)


def occupancy(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    conflicts = {frozenset((r.id, other)) for r in scenario.network.runways for other in r.conflicts_with}
    for a, b in _at_once(occupancies(scenario, plan)):
        if a.runway == b.runway or frozenset((a.runway, b.runway)) in conflicts:
            place = f"runway {a.runway}" if a.runway == b.runway else f"runways {a.runway} and {b.runway}"
            cause = f"their occupancies overlap by {min(a.end_s, b.end_s) - b.start_s:.2f} s"
            yield Violation(8, (a.flight, b.flight), place, b.start_s, cause)


def crossing(scenario: Scenario, plan: Plan) -> Iterator[Violation]:
    uses: dict[str, list[RunwayUse]] = defaultdict(list)
    for use in [*occupancies(scenario, plan), *passages(scenario, plan)]:
        uses[use.runway].append(use)
    for runway, here in uses.items():
        for a, b in _at_once(here):
            inside, holder = (a, b) if isinstance(a, Passage) else (b, a)
            if not isinstance(inside, Passage) or isinstance(holder, Passage) or a.flight == b.flight:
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
