"""Builds other starting plans for a congested day, on which the first plan leaves many flights late.

From that plan, the search would gain little.
"""

import time
from contextlib import suppress
from itertools import takewhile

from taxigui.errors import InputError
from taxigui.planning.budget import Effort
from taxigui.planning.core.router import Search
from taxigui.planning.core.track import Packed, Track, unpack
from taxigui.planning.core.traffic import Tracks, Traffic
from taxigui.planning.methods.runway_order import runway_order_tracks
from taxigui.planning.mip.spacing import landing_times, shared_runways
from taxigui.planning.problem import Problem
from taxigui.planning.running.run import PlannerRun
from taxigui.planning.search.second_plan import second_plan

_TIME_SHARE = 0.7
_WORTH_HOLDING_S, _PASSES = 20.0, 2


def best_start(run: PlannerRun, first: Tracks, may_space: bool) -> Tracks:
    layout, budget, task = run.problem.layout, run.budget, None
    if may_space and budget.work_left > 0 and not budget.over() and any(shared_runways(layout.jobs)):
        effort = budget.effort(_TIME_SHARE * budget.remaining_s)
        task = run.pool.submit(spaced_plan, effort, seconds=effort.seconds)
    starts = [first, second_plan(run.problem, first, budget.over)]
    if task and run.pool.wait(task) and task.value:
        starts.append(Tracks(layout, (unpack(layout, entry) for entry in task.value)))
    return min(filter(None, starts), key=Tracks.score)


def spaced_plan(problem: Problem, effort: Effort) -> list[Packed]:
    """Build the spaced start, in a worker; return no tracks if it is not finished in time.

    CBC spaces the landings, take-offs fill the gaps, and queues are moved back to the stands.
    """
    deadline, traffic = time.monotonic() + effort.seconds, Traffic(problem.layout)
    with suppress(InputError):  # going later, a flight may find its way closed for good
        tracks = runway_order_tracks(problem, landing_times(problem))
        for track in takewhile(lambda _: time.monotonic() < deadline, tracks):
            traffic.add(track)
    if len(traffic.tracks) < len(problem.layout.jobs):
        return []
    for _ in range(_PASSES):
        # The last in a queue goes first, since nobody can start later while others wait close behind it.
        for track in sorted(traffic.tracks.values(), key=lambda track: -track.runway_time):
            if time.monotonic() < deadline:
                _hold_at_stand(problem, traffic, track)
    return [track.pack() for track in traffic.tracks.values()]


def _hold_at_stand(problem: Problem, traffic: Traffic, track: Track) -> None:
    job = track.job
    if job.departure and not track.late and track.end - track.start > job.unimpeded_s + _WORTH_HOLDING_S:
        request = problem.request(traffic.remove(job.index).job)
        request.cost_limit, request.may_be_late = track.score / job.weight - 1, False
        traffic.add(Search(traffic, request).run() or track)
