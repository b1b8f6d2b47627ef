"""The runway plan: which runway each departure takes, and the order of take-offs, which CBC finds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from operator import attrgetter

from taxigui.operations.controls.queues import QueuePlace, as_served, at_stand, time_in_order
from taxigui.operations.picture import Picture
from taxigui.planning.mip.program import Program, is_clear, is_set

# A change of runway must save this much, besides twice the extra taxi time.
_RUNWAY_CHANGE_S, _PER_TAXI_S = 75.0, 2.0
_MOST_CHANGES = 3
# CBC orders so many at once. Nobody moves more than so many places, and each pass must save this much.
_WINDOW, _MOST_PLACES, _PASSING_S = 7, 2, 6.0
# A limit of work and not of time, so that a seed always gives the same day.
_MOST_NODES = 60
_SOME_WAIT_S = 15.0


def with_runways(picture: Picture, turns: list[QueuePlace], free: Sequence[QueuePlace]) -> list[QueuePlace]:
    """Balance the runways by local search: move the `free`, one at a time, while that saves enough."""
    free = list(free)
    for _ in range(_MOST_CHANGES):
        least, best = _total_s(picture, turns) - _RUNWAY_CHANGE_S, None
        for old, moved in list(_moves(picture, free)):
            trial = sorted((moved if place is old else place for place in turns), key=attrgetter("turn_s"))
            cost = _total_s(picture, trial) + _PER_TAXI_S * max(0.0, moved.taxi_s - old.taxi_s)
            if cost < least:
                least, best = cost, (old, trial)
        if best is None:
            break
        free.remove(best[0])
        turns = best[1]
    return turns


def _moves(picture: Picture, free: Sequence[QueuePlace]) -> Iterator[tuple[QueuePlace, QueuePlace]]:
    for old in free:
        for end in picture.other_runways(old.flight) if old.wait_s > _SOME_WAIT_S else ():
            moved = at_stand(picture, old.flight, old.soonest_s - old.taxi_s, old.turn_s - old.taxi_s, end)
            if moved and moved.taxi_s - old.taxi_s < old.wait_s + _RUNWAY_CHANGE_S:
                yield old, moved


def _total_s(picture: Picture, turns: Sequence[QueuePlace]) -> float:
    return sum(place.time_s for place in as_served(picture, turns))


def in_best_order(picture: Picture, order: list[QueuePlace]) -> list[QueuePlace]:
    """Reorder the next departures that are still at their stands, for each set of dependent runways."""
    for group in _groups(picture, order):
        time_in_order(picture, order)
        first = next((k for k, place in enumerate(group) if not place.is_out), len(group))
        window = group[max(0, first - 2) :][:_WINDOW]
        if len(window) > 1 and any(place.wait_s > _SOME_WAIT_S for place in window):
            behind = sum(place.wait_s > 0 for place in group[group.index(window[-1]) + 1 :])
            better = iter(_solved(picture, order[: order.index(window[0])], window, behind))
            order = [next(better) if place in window else place for place in order]
    time_in_order(picture, order)
    return order


def _groups(picture: Picture, order: list[QueuePlace]) -> list[list[QueuePlace]]:
    sets: list[set[str]] = []
    for end in sorted({place.use.end for place in order}):
        joined = [ends for ends in sets if any(picture.gaps.may_depend(end, other) for other in ends)]
        sets = [*(ends for ends in sets if ends not in joined), {end}.union(*joined)]
    return [[place for place in order if place.use.end in ends] for ends in sets]


def _solved(
    picture: Picture, ahead: list[QueuePlace], window: list[QueuePlace], behind: int
) -> list[QueuePlace]:
    """Order a window of take-offs for the least sum of times, by constrained position shifting in CBC.

    Those `behind` wait for the last, so its time counts once for each.
    """
    origin_s, program = picture.now_s, Program()
    last_s = max(place.time_s for place in window) - origin_s
    latest_s, times = last_s + 60, []
    for place in window:
        time_in_order(picture, [*ahead[-2 * _WINDOW :], alone := replace(place)], len(ahead[-2 * _WINDOW :]))
        times.append(program.variable(alone.time_s - origin_s, latest_s, "roll", 1.0))
    end = program.variable(0.0, latest_s, "end", float(behind))
    for time in times:
        program.precede(time, 0.0, end)
    for (i, one), (j, other) in combinations(enumerate(window), 2):
        forward_s, backward_s = _gap_s(picture, one, other), _gap_s(picture, other, one)
        if forward_s is None and backward_s is None:
            continue
        if j - i > _MOST_PLACES or (one.is_out and other.is_out) or one.turn_s + 600 < other.turn_s:
            program.precede(times[i], forward_s or 0.0, times[j])
            continue
        passes = program.binary("passes")
        program.cost[passes] = _PASSING_S
        program.precede(times[i], forward_s or 0.0, times[j], [is_clear(passes)])
        program.precede(times[j], backward_s or 0.0, times[i], [is_set(passes)])
    if not program.binaries:
        return window
    as_it_is = sum(place.time_s - origin_s for place in window) + behind * last_s
    values = program.solve(nodes=_MOST_NODES, cutoff=as_it_is - 1, quick=True).values
    if values is None:
        return window
    return [window[k] for k in sorted(range(len(window)), key=lambda k: round(values[times[k]], 3))]


def _gap_s(picture: Picture, leader: QueuePlace, follower: QueuePlace) -> float | None:
    gap_s = picture.gap_s(leader.use, follower.use)
    return None if gap_s is None else gap_s + picture.lost_s(follower.use.end)
