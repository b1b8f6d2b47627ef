"""Implements first come, first served (thesis, V.I.3), the classic profile's baseline."""

from collections.abc import Iterator

from taxigui.planning.core.layout import FOREVER, Job
from taxigui.planning.core.router import Search
from taxigui.planning.core.sweep import Request
from taxigui.planning.core.track import Track
from taxigui.planning.core.traffic import Traffic
from taxigui.planning.problem import Problem
from taxigui.planning.running.run import Draft, PlannerRun
from taxigui.planning.stands import by_runway_time

# So dear that a flight starts late only when it cannot start safely on time.
_HOLD_COST = 1000.0


def fcfs(run: PlannerRun) -> Iterator[Draft]:
    yield Draft(list(fcfs_tracks(run.problem)), run.runway_bound)


def fcfs_tracks(problem: Problem) -> Iterator[Track]:
    """Plan each flight on its quickest route, using each runway in the order of reaching it unimpeded."""
    traffic = Traffic(problem.layout)
    last_use: dict[int, float] = {}
    for job in by_runway_time(problem.layout.jobs):
        request = on_time(problem, job)
        request.runway_from = -FOREVER if job.is_towed else last_use.get(job.stream.runway, -FOREVER)
        track = by_usual_route(problem, traffic, request)
        traffic.add(track)
        last_use[job.stream.runway] = track.runway_time
        yield track


def on_time(problem: Problem, job: Job) -> Request:
    """Return a request to start on time, or in time for the flight's slot, or as soon after as is safe."""
    request = Request(job, problem.guide(job), _HOLD_COST)
    wanted = max(job.earliest, min(job.latest, max(job.time, job.end_from - job.unimpeded_s)))
    request.earliest = request.time = wanted
    request.latest = request.end_by = FOREVER
    return request


def by_usual_route(problem: Problem, traffic: Traffic, request: Request) -> Track:
    """Plan the flight among the traffic, on the route that it would take with the airport to itself.

    Any route is allowed if it needs whichever de-icing pad is free, or if its usual route is shut to it or
    meets a closure.
    """
    if not request.job.pads:
        request.route = {arc.number for arc in problem.alone(request.job).places[1::2]}
        track, request.route = Search(traffic, request).run(), None
        if track and not any(
            track.start < until and since < track.end
            for place in track.places
            for since, until in problem.layout.closed.get(place.index, ())
        ):
            return track
    return problem.route(traffic, request)
