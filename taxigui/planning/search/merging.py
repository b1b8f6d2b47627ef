"""Taking what is better from a plan that a worker made while the plan in hand moved on."""

from collections.abc import Mapping, Sequence

from taxigui.planning.core.track import Track, cost_within_windows
from taxigui.planning.core.traffic import Traffic


def merge(traffic: Traffic, theirs: Mapping[int, Track]) -> float:
    """Adopt each group of their tracks that is safe beside the rest of ours, and cheaper. Returns the gain.

    Their tracks are safe among themselves, so one of theirs needs only those that replace its conflicts.
    """
    ours = traffic.tracks
    different = {job: track for job, track in theirs.items() if track is not ours[job]}
    needs = {
        job: [other for other in traffic.in_the_way(track) if theirs.get(other) is not ours[other]]
        for job, track in different.items()
    }
    gains = {job: ours[job].score - track.score for job, track in different.items()}
    adopted = worth_adopting(needs, gains)
    for job in adopted:
        traffic.put(theirs[job])
    return sum(gains[job] for job in adopted)


def worth_adopting(needs: Mapping[int, list[int]], gains: Mapping[int, float]) -> list[int]:
    """Changes that gain as a group with all that they need. One that needs a flight with no change fails."""
    left, adopted = dict(gains), []
    groups = {frozenset(_closure(job, needs)) for job in gains}
    for group in sorted(map(sorted, groups), key=lambda group: (len(group), group)):
        if all(job in gains for job in group) and sum(left.get(job, 0.0) for job in group) > 1e-6:
            adopted += [job for job in group if left.pop(job, None) is not None]
    return adopted


def adopt_if_cheaper(traffic: Traffic, tracks: Sequence[Track]) -> None:
    """Take a whole plan, or leave it."""
    layout = traffic.layout
    if tracks and cost_within_windows(layout, tracks) < cost_within_windows(layout, traffic.tracks.values()):
        for track in tracks:
            traffic.put(track)


def _closure(job: int, needs: Mapping[int, list[int]]) -> set[int]:
    found, pending = {job}, [job]
    while pending:
        fresh = [other for other in needs.get(pending.pop(), ()) if other not in found]
        found.update(fresh)
        pending += fresh
    return found
