"""Merges a worker's improvements into the current plan, which may have changed in the meantime."""

from collections.abc import Mapping, Sequence

from taxigui.planning.core.track import Track, cost_within_windows
from taxigui.planning.core.traffic import Tracks, Traffic
from taxigui.planning.stands import ahead_of, behind


def take(plan: Tracks, seen: Mapping[int, Track], changes: Sequence[Track]) -> float:
    """Adopt a worker's gain on the tracks that it has `seen`: all of it, unless other changes interfere."""
    ours = plan.tracks
    if any(ours[track.job.index] is not seen[track.job.index] for track in changes) or any(
        map(_unseen(plan, seen, changes).in_the_way, changes)
    ):
        return merge(plan, {**seen, **{track.job.index: track for track in changes}})
    gain = sum(ours[track.job.index].score - track.score for track in changes)
    for track in changes:
        plan.put(track)
    return gain


def merge(plan: Tracks, theirs: Mapping[int, Track]) -> float:
    """Adopt each group of their tracks that is safe beside the rest of ours, and cheaper; return the gain.

    Their tracks are safe among themselves, so one of theirs needs only those that replace its conflicts.
    """
    ours = plan.tracks
    different = {job: track for job, track in theirs.items() if track is not ours[job]}
    unseen = _unseen(plan, theirs, list(different.values()))
    needs = {job: unseen.in_the_way(track) for job, track in different.items()}
    gains = {job: ours[job].score - track.score for job, track in different.items()}
    adopted = worth_adopting(needs, gains)
    for job in adopted:
        plan.put(theirs[job])
    return sum(gains[job] for job in adopted)


def worth_adopting(needs: Mapping[int, list[int]], gains: Mapping[int, float]) -> list[int]:
    """Return the flights whose changes gain as a group with all the other changes that they need.

    A change fails if it needs a flight that has no change.
    """
    left, adopted = dict(gains), []
    groups = {frozenset(_closure(job, needs)) for job in gains}
    for group in sorted(map(sorted, groups), key=lambda group: (len(group), group)):
        if all(job in gains for job in group) and sum(left.get(job, 0.0) for job in group) > 1e-6:
            adopted += [job for job in group if left.pop(job, None) is not None]
    return adopted


def adopt_if_cheaper(traffic: Tracks, tracks: Sequence[Track]) -> None:
    """Adopt the whole plan if it meets the windows at less cost than the current one."""
    layout = traffic.layout
    if tracks and cost_within_windows(layout, tracks) < cost_within_windows(layout, traffic.tracks.values()):
        for track in tracks:
            traffic.put(track)


def _unseen(plan: Tracks, seen: Mapping[int, Track], changes: Sequence[Track]) -> Traffic:
    """Return the tracks that the changes could meet, and were not planned beside."""
    since = min((track.start for track in changes), default=0.0) - plan.layout.longest_gap_s
    until = max((track.end for track in changes), default=0.0) + plan.layout.longest_gap_s
    at_stands = {other for track in changes for other in (*ahead_of(track.job), *behind(track.job))}
    near = (t for t in plan.tracks.values() if (t.end > since and t.start < until) or t.job in at_stands)
    return Traffic(plan.layout, (track for track in near if seen.get(track.job.index) is not track))


def _closure(job: int, needs: Mapping[int, list[int]]) -> set[int]:
    found, pending = {job}, [job]
    while pending:
        fresh = [other for other in needs.get(pending.pop(), ()) if other not in found]
        found.update(fresh)
        pending += fresh
    return found
