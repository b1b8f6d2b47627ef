"""First come, first served (thesis, V.I.3): the baseline."""

from collections.abc import Iterator

from taxigui.planning.core.layout import FOREVER, Guide, Job
from taxigui.planning.core.router import Request
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.problem import Problem
from taxigui.planning.running.run import Draft, Run
from taxigui.planning.stands import in_order

# So dear that a flight starts late only when it cannot start safely on time.
_HOLD_COST = 1000.0


def fcfs(run: Run) -> Iterator[Draft]:
    yield Draft(list(fcfs_tracks(run.problem)), run.runway_bound)


def fcfs_tracks(problem: Problem) -> Iterator[Track]:
    """Each flight takes its quickest route, and its runway in the order of reaching it unimpeded."""
    traffic = Traffic(problem.layout)
    last_use: dict[int, float] = {}
    for job in in_order(problem.layout.jobs, lambda job: job.runway_time, bring_forward=False):
        request = on_time(job, usual_route(problem, job))
        request.runway_from = last_use.get(job.stream.runway, -FOREVER)
        track = problem.route(traffic, request)
        traffic.add(track)
        last_use[job.stream.runway] = track.runway_time
        yield track


def usual_route(problem: Problem, job: Job) -> Guide:
    """A guide that knows only the flight's unimpeded route."""
    guide = problem.guide(job)
    usual = Guide([FOREVER] * len(guide.to_go), guide.last_arcs, guide.line_up)
    usual.charge_to_go = guide.charge_to_go
    for arc in problem.alone(job).places[1::2]:
        usual.to_go[arc.number] = guide.to_go[arc.number]
    return usual


def on_time(job: Job, guide: Guide) -> Request:
    """To start at its time, or in time for its slot, and as soon after that as is safe."""
    request = Request(job, guide, _HOLD_COST)
    request.earliest = request.time = max(job.time, min(job.latest, job.end_from - job.unimpeded_s))
    request.latest = request.end_by = FOREVER
    return request
