"""Derives a classic plan's precedence constraints: who goes before whom, and by what least gap.

A delay can be of any length, so flights hours apart are in order too. Each follows only the nearest flights
ahead of it, and those follow the rest, which keeps the number of gaps in step with the size of the plan.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from taxigui.checker.stand_use import stand_uses
from taxigui.model import Plan
from taxigui.planning.core.geometry import lag
from taxigui.planning.core.layout import MARGIN_S, Layout, Near, Place, Resource
from taxigui.planning.core.track import Track
from taxigui.planning.problem import Problem

# A flight and the index of one of its track's times, the same for one that comes after, and the least gap.
Order = tuple[int, int, int, int, float]
_ROUNDING_S = 0.005


class _PlaceUse(NamedTuple):
    """Records a flight's time at one place. Uses sort by their middles, so two that touch stay in order."""

    middle: float
    flight: int
    at: int
    until: int
    enter: float = 0.0
    least_s: float = 0.0
    before_s: float = 0.0
    after_s: float = 0.0


def least_times(layout: Layout, track: Track) -> list[float]:
    """Return the least time that a replayed flight may spend at each place of its route.

    Separation by distance holds only at the planned speed or below, so such a link keeps its planned time.
    """
    return [
        leave - enter
        if at & 1 and layout.distance_m > 0 and leave - enter > place.least_s + _ROUNDING_S
        else place.least_s
        for at, (place, (enter, leave)) in enumerate(zip(track.places, pairwise(track.times), strict=True))
    ]


def orders(problem: Problem, plan: Plan, tracks: Sequence[Track]) -> Iterator[Order]:
    layout = problem.layout
    stays: dict[Resource, list[_PlaceUse]] = defaultdict(list)
    for track in tracks:
        flight, times = track.job.index, track.times
        for at, (place, least_s) in enumerate(zip(track.places, least_times(layout, track), strict=True)):
            stays[place].append(
                _PlaceUse((times[at] + times[at + 1]) / 2, flight, at, at + 1, times[at], least_s)
            )
        for use in track.runway_uses(layout):
            middle = (times[use.first] - use.before_s + times[use.last] + use.after_s) / 2
            stay = _PlaceUse(middle, flight, use.first, use.last, before_s=use.before_s, after_s=use.after_s)
            stays[use.resource].append(stay)
    for here in stays.values():
        here.sort()
    for resource, here in stays.items():
        for other in (layout.resources[index] for index in resource.gap_s):
            yield from _excluded(resource, here, other, stays.get(other, []))
        if isinstance(resource, Place) and resource.source != resource.target:
            for a, b in () if resource.passing else pairwise(here):
                yield a.flight, a.at, b.flight, b.at, 0.0
                yield a.flight, a.until, b.flight, b.until, 0.0
            # An aircraft that stands is at the end of an arc, so the arcs cover the nodes too.
            for near in layout.near(resource) if layout.distance_m > 0 else ():
                if near.place.source != near.place.target and near.place in stays:
                    yield from _distance(layout, resource, here, near, stays[near.place])
    if problem.scenario.rules.stand_occupancy:
        yield from _stands(problem, plan, tracks)


def _excluded(
    resource: Resource, here: list[_PlaceUse], other: Resource, there: list[_PlaceUse]
) -> Iterator[Order]:
    """Order each use of the other resource after the uses of this one that come before it."""
    gap = resource.gap_s[other.index]
    lead_s = (gap - other.gap_s[resource.index]) / 2  # at this lead, either order has the same slack
    if _is_queue(other) and not _is_queue(resource):
        pairs = ((a, b) for a in here for b in islice(_beside(there, a, lead_s, 1), 1))
    else:
        most = 1 if _is_queue(resource) else None
        pairs = ((a, b) for b in there for a in islice(_beside(here, b, -lead_s, -1), most))
    return ((a.flight, a.until, b.flight, b.at, a.after_s + gap + b.before_s) for a, b in pairs)


def _is_queue(resource: Resource) -> bool:
    """Tell whether a resource's uses keep their order, so that only the nearest needs a constraint."""
    return resource.index in resource.gap_s or (isinstance(resource, Place) and not resource.passing)


def _distance(
    layout: Layout, own: Place, here: list[_PlaceUse], near: Near, there: list[_PlaceUse]
) -> Iterator[Order]:
    other, entries = near.place, [a.enter for a in there]
    for b in here:
        for index in range(bisect_left(entries, b.enter + b.least_s + _ROUNDING_S) - 1, -1, -1):
            a = there[index]
            if a.flight == b.flight:
                continue
            a_first, b_first = near.ahead_s, near.behind_s
            if a.least_s > other.least_s or b.least_s > own.least_s:
                a_first = lag(other.segment, a.least_s, own.segment, b.least_s, layout.distance_m)
                b_first = lag(own.segment, b.least_s, other.segment, a.least_s, layout.distance_m)
            if b.enter - a.enter - a_first >= a.enter - b.enter - b_first:
                yield a.flight, a.at + 1, b.flight, b.at, a_first - a.least_s + MARGIN_S
                if a.least_s <= other.least_s:  # nobody ahead of it asks for a longer gap
                    break


def _beside(row: list[_PlaceUse], stay: _PlaceUse, shift_s: float, step: int) -> Iterator[_PlaceUse]:
    """Yield the other flights before (-1) or after (1) the shifted stay, the nearest first."""
    index = bisect_left(row, (stay.middle + shift_s, stay.flight))
    side = range(index, len(row)) if step > 0 else range(index - 1, -1, -1)
    return (row[k] for k in side if row[k].flight != stay.flight)


def _stands(problem: Problem, plan: Plan, tracks: Sequence[Track]) -> Iterator[Order]:
    track = dict(zip(problem.scenario.flight, tracks, strict=True))

    def there(name: str, stand: str) -> tuple[int, int]:
        """Return the flight's index, and the index of its time at this stand."""
        flight = problem.scenario.flight[name]
        return track[name].job.index, len(
            track[name].places
        ) if flight.is_arrival or flight.stand != stand else 0

    uses = sorted(stand_uses(problem.scenario, plan), key=lambda use: (use.stand, use.start_s + use.end_s))
    for use in uses:
        for first, second in pairwise(use.flights):
            yield *there(first, use.stand), *there(second, use.stand), problem.scenario.rules.min_ground_s
    for before, after in pairwise(uses):
        if before.stand == after.stand:
            (a, a_at), (b, b_at) = (
                there(before.flights[-1], before.stand),
                there(after.flights[0], after.stand),
            )
            yield (
                a,
                a_at,
                b,
                b_at,
                before.end_s - tracks[a].times[a_at] + tracks[b].times[b_at] - after.start_s,
            )
