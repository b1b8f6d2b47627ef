"""Who goes before whom in a plan, as least gaps between its times.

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
from taxigui.planning.core.layout import MARGIN_S, Layout, Near, Place
from taxigui.planning.core.track import Track
from taxigui.planning.problem import Problem

# A flight and the index of one of its track's times, the same for one that comes after, and the least gap.
Order = tuple[int, int, int, int, float]
_ROUNDING_S = 0.005


class _Stay(NamedTuple):
    """Stays sort by their middles, which puts them in order even where two touch."""

    middle: float
    flight: int
    at: int
    enter: float = 0.0
    least_s: float = 0.0


def least_times(layout: Layout, track: Track) -> list[float]:
    """For each place. Distances are worked out for the planned speed, and hold only at that or below."""
    return [
        leave - enter
        if at & 1 and layout.distance_m > 0 and leave - enter > place.least_s + _ROUNDING_S
        else place.least_s
        for at, (place, (enter, leave)) in enumerate(zip(track.places, pairwise(track.times), strict=True))
    ]


def orders(problem: Problem, plan: Plan, tracks: Sequence[Track]) -> Iterator[Order]:
    layout = problem.layout
    stays: dict[Place, list[_Stay]] = defaultdict(list)
    for track in tracks:
        for at, (place, least_s) in enumerate(zip(track.places, least_times(layout, track), strict=True)):
            enter, leave = track.times[at : at + 2]
            stays[place].append(_Stay((enter + leave) / 2, track.job.index, at, enter, least_s))
    for here in stays.values():
        here.sort()
    for place, here in stays.items():
        if place.source == place.target:
            yield from ((a.flight, a.at + 1, b.flight, b.at, layout.separation_s) for a, b in pairwise(here))
            continue
        yield from _link(
            place, here, stays.get(layout.places[place.reverse], []) if place.reverse >= 0 else []
        )
        # An aircraft that stands is at the end of an arc, so the arcs cover the nodes too.
        for near in layout.near(place) if layout.distance_m > 0 else ():
            if near.place.source != near.place.target and near.place in stays:
                yield from _distance(layout, place, here, near, stays[near.place])
    yield from _runways(layout, tracks)
    if problem.scenario.rules.stand_occupancy:
        yield from _stands(problem, plan, tracks)


def _link(place: Place, here: list[_Stay], oncoming: list[_Stay]) -> Iterator[Order]:
    """The orders at its nodes imply these, unless a separation of 0 leaves those tied."""
    for a, b in () if place.passing else pairwise(here):
        yield a.flight, a.at, b.flight, b.at, 0.0
        yield a.flight, a.at + 1, b.flight, b.at + 1, 0.0
    for b in here:
        ahead = bisect_left(oncoming, b)
        for a in oncoming[0 if place.passing else max(0, ahead - 1) : ahead]:
            yield a.flight, a.at + 1, b.flight, b.at, 0.0


def _distance(
    layout: Layout, own: Place, here: list[_Stay], near: Near, there: list[_Stay]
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


def _runways(layout: Layout, tracks: Sequence[Track]) -> Iterator[Order]:
    uses: dict[int, list[_Stay]] = defaultdict(list)
    for track in tracks:
        stream = track.job.stream
        middle = track.runway_time + (stream.opens_s + stream.closes_s) / 2
        uses[stream.index].append(
            _Stay(middle, track.job.index, len(track.places) if stream.departure else 0)
        )
    for row in uses.values():
        row.sort()
    for stream in layout.streams:
        row = uses[stream.index]
        for follower, gap in stream.gap_s.items():
            for b in uses[follower]:
                yield from ((a.flight, a.at, b.flight, b.at, gap) for a in _beside(row, b, -1))
    for track in tracks:
        flight, line_up = track.job.index, track.line_up_from()
        for runway, first, last in track.passages():
            passage = _Stay((track.times[first] + track.times[last + 1]) / 2, flight, first)
            lining_up = first >= line_up and runway == track.job.stream.runway
            for stream in layout.streams:
                if stream.runway == runway and not (lining_up and stream.departure):
                    for a in _beside(uses[stream.index], passage, -1):
                        yield a.flight, a.at, flight, first, stream.closes_s
                    for b in _beside(uses[stream.index], passage, 1):
                        yield flight, last + 1, b.flight, b.at, -stream.opens_s


def _beside(row: list[_Stay], stay: _Stay, step: int) -> Iterator[_Stay]:
    """The nearest other flight before (-1) or after (1) the stay, if there is one."""
    index = bisect_left(row, stay)
    side = range(index, len(row)) if step > 0 else range(index - 1, -1, -1)
    return islice((row[k] for k in side if row[k].flight != stay.flight), 1)


def _stands(problem: Problem, plan: Plan, tracks: Sequence[Track]) -> Iterator[Order]:
    track = dict(zip(problem.scenario.flight, tracks, strict=True))

    def order(first: str, second: str, gap: float) -> Order:
        a, b = ((t.job.index, 0 if t.job.departure else len(t.places)) for t in (track[first], track[second]))
        return *a, *b, gap

    uses = sorted(stand_uses(problem.scenario, plan), key=lambda use: (use.stand, use.start_s + use.end_s))
    for use in uses:
        yield from (order(*pair, problem.scenario.rules.min_ground_s) for pair in pairwise(use.flights))
    for before, after in pairwise(uses):
        if before.stand == after.stand:
            leaves, comes = before.flights[-1], after.flights[0]
            gap = before.end_s - track[leaves].stand_time + track[comes].stand_time - after.start_s
            yield order(leaves, comes, gap)
