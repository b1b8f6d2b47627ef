"""Divides each runway's time between the separations that the rules require and time spent waiting."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from taxigui.assignment.paths import Use
from taxigui.checker.runway_use import crossings
from taxigui.model import Flight, Plan, Scenario
from taxigui.separation import RunwayGaps

RUNWAY, CROSSING, TAXIWAY, IDLE = CAUSES = ("runway", "crossing", "taxiway", "idle")
_LONGEST_GAP_S = 400


class Served(NamedTuple):
    """Records one flight's use of a runway.

    It began its roll or touched down at `time_s`, and could have at `free_s` with no traffic. One that
    `has_queued` waited last for the runway itself, and not on its way there.
    """

    flight: Flight
    time_s: float
    free_s: float
    has_queued: bool
    delay_s: float


def losses(
    scenario: Scenario, plan: Plan, served: Sequence[Served], from_s: float, until_s: float
) -> dict[Use, Counter[str]]:
    """Divide each runway end's time by cause. The flights must be in order of time."""
    crossed, gap_s = defaultdict(list), _gaps(scenario, plan)
    for crossing in sorted(crossings(scenario, plan), key=lambda crossing: crossing.start_s):
        crossed[crossing.runway].append(crossing.start_s)
    spent, last_s, times = defaultdict[Use, Counter[str]](Counter), dict[Use, float](), list[float]()
    for number, (flight, time_s, free_s, has_queued, _) in enumerate(served):
        use = flight.kind, flight.runway
        before_s, last_s[use] = last_s.get(use), time_s
        ahead = served[bisect_left(times, time_s - _LONGEST_GAP_S) : number]
        times.append(time_s)
        if before_s is None or not from_s <= time_s <= until_s:
            continue
        spaced_s = max((each.time_s + gap_s(each.flight, flight) for each in ahead), default=before_s)
        starts = crossed[scenario.network.runway_of[flight.runway].id]
        is_crossed = bisect_left(starts, max(before_s, free_s)) < bisect_left(starts, time_s)
        rest = CROSSING if is_crossed else RUNWAY if has_queued else TAXIWAY
        for cause, end_s in ((RUNWAY, spaced_s), (IDLE, free_s), (rest, time_s)):
            end_s = min(time_s, max(before_s, end_s))
            spent[use][cause] += round(end_s - before_s)
            before_s = end_s
    return spent


def _gaps(scenario: Scenario, plan: Plan) -> Callable[[Flight, Flight], float]:
    """Return a function for the least time between two uses of runways, which is 0 if independent."""
    rules, runway_of = scenario.rules.buffered(), scenario.network.runway_of

    def classic_s(leader: Flight, follower: Flight) -> float:
        one, other = runway_of[leader.runway], runway_of[follower.runway]
        if one is not other and other.id not in one.conflicts_with:
            return 0.0
        # A take-off holds the runway from its time on, and a landing up to its time.
        held_s = rules.occupancy_s(leader) * leader.is_departure
        held_s += rules.occupancy_s(follower) * follower.is_arrival
        if leader.kind != follower.kind:
            return held_s
        return max(held_s, rules.wake_table(follower)[leader.wake_class][follower.wake_class])

    if not rules.is_realistic:
        return classic_s
    gaps = RunwayGaps(scenario)
    uses = {flight.id: gaps.use(flight, plan.movement[flight.id].nodes) for flight in scenario.flights}

    def realistic_s(leader: Flight, follower: Flight) -> float:
        gap_s = gaps.gap_s(uses[leader.id], uses[follower.id])
        margin_s = rules.realistic.spacing_margin_s if follower.is_arrival else rules.realistic.reaction_s
        return gap_s + margin_s if gap_s else 0.0

    return realistic_s
