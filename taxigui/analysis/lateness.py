"""Which limit a late flight misses, and by how much."""

from typing import NamedTuple

from taxigui.checker import TOLERANCE_S
from taxigui.model import Movement, Rules, Scenario
from taxigui.motion.kinetics import taxi_span


class Miss(NamedTuple):
    """As in "it takes off 20 s after its slot closes"."""

    by_s: float
    verb: str
    limit: str


def worst_miss(scenario: Scenario, movement: Movement) -> Miss | None:
    """Return the worst miss of the flight's window, slot or fairness cap, or None if it has none."""
    flight = scenario.flight[movement.flight]
    finish_by = scenario.end_window(flight)[1]
    late_s = taxi_span(scenario, movement)[0] - scenario.rules.window(flight)[1]
    if max(late_s, movement.end_s - finish_by) <= TOLERANCE_S:
        return None
    is_cap = finish_by == scenario.finish_by.get(flight.id)
    words = ("finishes", "the fairness cap allows") if is_cap else ("takes off", "its slot closes")
    starts = "lands" if flight.is_arrival else "leaves its stand"
    return max(Miss(late_s, starts, "its latest time"), Miss(movement.end_s - finish_by, *words))


def wider_gaps(rules: Rules, serving: tuple[float, float]) -> str:
    names, now = ("a longest hold (gap1)", "an arrival shift (gap2)"), (rules.gap1_s, rules.gap2_s)
    gaps = zip(names, now, serving, strict=True)
    wider = " and ".join(f"{name} of {gap:g} s (now {was:g} s)" for name, was, gap in gaps if gap > was)
    return f"All would be on time with {wider}."
