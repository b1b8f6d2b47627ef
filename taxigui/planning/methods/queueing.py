"""A start for a congested day. Single crossings waste a runway, and the search is slow to gather them."""

from taxigui.planning.core.router import Search
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.methods.controller import controller_tracks
from taxigui.planning.running.run import Run

_MANY_LATE = 0.03
_WORTH_HOLDING_S, _PASSES = 20.0, 2


def queued_if_better(run: Run, traffic: Traffic) -> Traffic | None:
    """The controller's order, with its queues moved back to the stands."""
    tracks = traffic.tracks.values()
    if not run.problem.scenario.rules.is_realistic or sum(t.late for t in tracks) <= _MANY_LATE * len(tracks):
        return None
    queued = Traffic(traffic.layout)
    for track in controller_tracks(run.problem, lands_early=True):
        if run.budget.over():
            return None
        queued.add(track)
    for _ in range(_PASSES):
        _hold_at_stands(run, queued)
    return queued if queued.score() < traffic.score() else None


def _hold_at_stands(run: Run, traffic: Traffic) -> None:
    """The last in a queue goes first, since nobody can start later while others wait close behind it."""
    for track in sorted(traffic.tracks.values(), key=lambda track: -track.runway_time):
        job = track.job
        if run.budget.over():
            return
        if job.departure and not track.late and track.end - track.start > job.unimpeded_s + _WORTH_HOLDING_S:
            request = run.problem.request(traffic.remove(job.index).job)
            request.cost_limit, request.may_be_late = track.score / job.weight - 1, False
            traffic.add(Search(traffic, request).run() or track)
