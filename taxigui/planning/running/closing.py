"""Closing up a realistic plan, in parts that are too far apart in time to meet."""

import math
from collections.abc import Iterator

from taxigui.planning.closing.closing_up import close_up
from taxigui.planning.core.track import Track, unpack
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.running.run import Run
from taxigui.planning.stands import ahead_of, behind

_PART_FLIGHTS = 90
_CHECKS = 5
_SECONDS, _SECONDS_A_FLIGHT, _MOST_SHARE = 1.0, 0.01, 0.25


def is_time_to_close(run: Run) -> bool:
    """It takes about as long as a few checks, which tell how quick the machine is."""
    work_s = max(_SECONDS_A_FLIGHT * len(run.problem.layout.jobs), _CHECKS * run.budget.reserved_s)
    needed_s = _SECONDS + work_s / run.pool.size
    return run.budget.remaining_s < min(needed_s, _MOST_SHARE * run.budget.time_limit)


def closed_up(run: Run, traffic: Traffic) -> list[Track]:
    """The most delayed parts go first, and those that are not done in time stay as they are."""
    tracks, gap_s, tasks = dict(traffic.tracks), traffic.layout.longest_gap_s, []
    parts = sorted(_parts(traffic), key=lambda part: -sum(tracks[job].excess for job in part[0]))
    for free, (since, until) in parts:
        packed = [track.pack() for track in traffic.around(since - gap_s, until + gap_s).values()]
        tasks.append(run.pool.submit(close_up, packed, free, (since, until)))
    for task in tasks:
        run.pool.wait(task)
        for entry in task.value or ():
            if entry != tracks[entry[0]].pack():  # a track that is kept need not be checked again
                tracks[entry[0]] = unpack(traffic.layout, entry)
    closed = list(tracks.values())
    return list(traffic.tracks.values()) if run.checked(closed)[1] else closed


def _parts(traffic: Traffic) -> Iterator[tuple[list[int], tuple[float, float]]]:
    """The flights that may move, and the span that they stay in. Each cut pins as little delay as it can."""
    tracks = sorted(traffic.tracks.values(), key=lambda track: track.start)
    gap_s = traffic.layout.longest_gap_s

    def pinned(cut: float) -> float:
        under_way = (t for t in tracks if min(t.start, t.job.time) < cut and t.end > cut - gap_s)
        return sum(track.excess + 1 for track in under_way)

    since, first = -math.inf, 0
    while first < len(tracks):
        ranks = range(first + _PART_FLIGHTS // 2, min(len(tracks), first + 3 * _PART_FLIGHTS // 2))
        is_last = len(tracks) - first < 3 * _PART_FLIGHTS // 2
        last = len(tracks) if is_last else min(ranks, key=lambda rank: pinned(tracks[rank].start))
        cut = math.inf if is_last else tracks[last].start
        inside = {track.job for track in tracks[first:last] if track.end <= cut - gap_s}
        # One that is next to it at its stand could otherwise be moved by another task.
        free = [job.index for job in inside if inside.issuperset((*ahead_of(job), *behind(job)))]
        if free:
            yield sorted(free), (since, cut - gap_s)
        since, first = cut, last
