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
from taxigui.planning.running.improving import is_timely
from taxigui.planning.running.pool import Task
from taxigui.planning.running.run import PlannerRun
from taxigui.planning.search.second_plan import second_plan

_TIME_SHARE = 0.7
# The start in turn paces itself to end by then, which leaves time to check it.
_IN_TURN_SHARE = 0.75
_WORTH_HOLDING_S, _PASSES = 20.0, 2


def start_in_turn(run: PlannerRun) -> Task:
    """Have a worker build the start in runway order now, on a core that the first plan leaves idle."""
    seconds, now = run.budget.remaining_s, time.monotonic()
    return run.pool.submit(_plan_in_turn, now + _IN_TURN_SHARE * seconds, now + seconds, seconds=seconds)


def best_start(run: PlannerRun, first: Tracks, may_space: bool, in_turn: Task | None = None) -> Tracks:
    """Return the best of the first plan and the other starts. `in_turn` is from `start_in_turn`."""
    budget, starts, spacing = run.budget, [first], None
    if in_turn:
        if not is_timely(first):  # it is so much better that its check may end after the time limit
            budget.reserved_s = 0.0
        starts += _built(run, in_turn)
        may_space = may_space and not any(map(is_timely, starts))
    if may_space and budget.work_left > 0 and not budget.over() and any(shared_runways(first.layout.jobs)):
        effort = budget.effort(_TIME_SHARE * budget.remaining_s)
        spacing = run.pool.submit(spaced_plan, effort, seconds=effort.seconds)
    aim_s = budget.effort(_IN_TURN_SHARE * budget.remaining_s).seconds
    if not in_turn and (second := second_plan(run.problem, first, budget.over, None, aim_s)):
        starts.append(second)
    return min([*starts, *(_built(run, spacing) if spacing else ())], key=Tracks.score)


def _built(run: PlannerRun, task: Task) -> list[Tracks]:
    """Wait for a worker's start, and return it if there is one."""
    layout = run.problem.layout
    if not run.pool.wait(task):
        run.pool.cancel()
    return [Tracks(layout, (unpack(layout, entry) for entry in task.value))] if task.value else []


def _plan_in_turn(problem: Problem, aim: float, deadline: float) -> list[Packed]:
    """Build the start in runway order, in a worker, with landings that CBC has spaced for the take-offs.

    The two times are by the monotonic clock, which all processes share, so loading the problem counts too.
    """
    plan = None
    with suppress(InputError):  # a flight with no route is for the first plan to report
        aims = landing_times(problem)
        plan = second_plan(problem, None, lambda: time.monotonic() > deadline, aims, aim - time.monotonic())
    return [track.pack() for track in plan.tracks.values()] if plan else []


def spaced_plan(problem: Problem, effort: Effort) -> list[Packed]:
    """Build the spaced start, in a worker; return no tracks if it is not finished in time.

    CBC spaces the landings, take-offs fill the gaps, and queues are moved back to the stands.
    """
    deadline, traffic = time.monotonic() + effort.seconds, Traffic(problem.layout)
    with suppress(InputError):  # going later, a flight may find its way closed for good
        tracks = runway_order_tracks(problem, landing_times(problem))
        for track in takewhile(lambda _: time.monotonic() < deadline, tracks):
            traffic.set_aside(track)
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
        traffic.focus(job, track.score / job.weight)
        request = problem.request(traffic.remove(job.index).job)
        request.cost_limit, request.may_be_late = track.score / job.weight - 1, False
        traffic.add(Search(traffic, request).run() or track)
