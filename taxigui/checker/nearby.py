"""Finds the movements that are near enough in time to some others to break a rule together with them."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from itertools import accumulate

from taxigui.model import Movement, Scenario

# Longer than the gap between opposite directions, and than two rolls.
_FIXED_REACH_S = 600.0
_SLOWEST_APPROACH_MPS = 10.0


def near(scenario: Scenario, movements: Sequence[Movement], some: Sequence[Movement]) -> list[Movement]:
    """Return the movements that could break a rule together with one of `some`, except at a stand."""
    reach_s = _reach_s(scenario)
    spans = sorted((min(*m.arrive_s, *m.leave_s), max(*m.arrive_s, *m.leave_s)) for m in some)
    starts, latest_ends = [start for start, _ in spans], list(accumulate((end for _, end in spans), max))
    names = {movement.flight for movement in some}
    return [
        m
        for m in movements
        if m.flight in names
        or (
            (count := bisect_left(starts, m.end_s + reach_s)) and m.start_s < latest_ends[count - 1] + reach_s
        )
    ]


def _reach_s(scenario: Scenario) -> float:
    rules = scenario.rules
    tables = (rules.departure_wake_s, rules.arrival_wake_s)
    gaps = [rules.separation_s, *(gap for table in tables for row in table.values() for gap in row.values())]
    if rules.is_realistic:
        gaps += [rules.realistic.same_fix_s, rules.realistic.final_approach_m / _SLOWEST_APPROACH_MPS]
    else:
        held = (rules.takeoff_occupancy_s, rules.landing_occupancy_s)
        gaps.append(
            sum(max(each.values(), default=0) if isinstance(each, Mapping) else each for each in held)
        )
    return _FIXED_REACH_S + max(gaps)
