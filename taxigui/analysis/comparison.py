"""How two plans differ, flight by flight."""

from collections.abc import Mapping
from dataclasses import dataclass

from taxigui.analysis.slack import NOTICEABLE_S, timeline
from taxigui.model import Movement, Plan

Spans = Mapping[str, tuple[float, float]]


@dataclass(frozen=True)
class Difference:
    """`before` or `after` is None where only one plan has the flight. Times are after less before."""

    flight: str
    before: Movement | None
    after: Movement | None
    start_s: float = 0.0
    end_s: float = 0.0
    taxi_s: float = 0.0
    changes: tuple[str, ...] = ()  # of "added", "removed", "stand", "runway", "route", "times"


def compare(
    before: Plan, after: Plan, spans_before: Spans | None = None, spans_after: Spans | None = None
) -> list[Difference]:
    """The flights that differ: added and removed ones first, then by how far their times moved.

    The spans are each flight's `taxi_span`, where that is more than its rows.
    """
    both = ((f, before.movement.get(f), after.movement.get(f)) for f in before.movement | after.movement)
    spans = spans_before or {}, spans_after or {}
    found = [difference for pair in both if (difference := _difference(*pair, *spans)).changes]
    return sorted(found, key=lambda d: (bool(d.before and d.after), -max(abs(d.start_s), abs(d.end_s))))


def _difference(
    flight: str, a: Movement | None, b: Movement | None, a_spans: Spans, b_spans: Spans
) -> Difference:
    if a is None or b is None:
        return Difference(flight, a, b, changes=("added" if a is None else "removed",))
    if a == b:
        return Difference(flight, a, b)
    was, now = a_spans.get(flight, (a.start_s, a.end_s)), b_spans.get(flight, (b.start_s, b.end_s))
    start, end = now[0] - was[0], now[1] - was[1]
    same_route = a.nodes == b.nodes
    moves = [y - x for x, y in zip(timeline(a), timeline(b), strict=True)] if same_route else [start, end]
    differs = {
        "stand": a.stand != b.stand,
        "runway": a.runway != b.runway,
        "route": not same_route,
        "times": max(map(abs, moves)) >= NOTICEABLE_S,
    }
    return Difference(flight, a, b, start, end, end - start, tuple(key for key in differs if differs[key]))
