"""Turns an earlier plan's movements into tracks, and fixes the part that has already happened."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise

from taxigui.model import Movement, Plan
from taxigui.motion.kinetics import taxi_span
from taxigui.motion.paths import ROUNDING_M
from taxigui.planning.core.layout import Job, Place
from taxigui.planning.core.track import Track
from taxigui.planning.problem import Problem
from taxigui.routes import RealisticRoutes

_ROUNDING_S = 0.0015


@dataclass(frozen=True)
class Past:
    """The part of a plan that has happened by `now`, and so may not change.

    `plan` has the movements that had begun by then.

    The flights in `undone` had begun too, but edits have made their past impossible, so they are free.
    """

    now: float
    plan: Plan
    undone: frozenset[str]


def route_of(problem: Problem, job: Job, movement: Movement, until: float = math.inf) -> list[Place]:
    """Return the nodes and arcs that the movement had entered by a time, or none if no longer permitted."""
    flight, arcs, allowed = problem.scenario.flights[job.index], [], job.first_arcs
    for step in pairwise(movement.nodes[: 1 + _links_begun(problem, movement, until)]):
        arc = problem.arc(job, step)
        if (
            arc is None
            or arc not in allowed
            or not problem.routes.may_take(flight, problem.routes.arcs[arc.number])
        ):
            return []
        arcs.append(arc)
        allowed = arc.successors
    return problem.places_along(arcs) if arcs else []


def _links_begun(problem: Problem, movement: Movement, until: float) -> int:
    count, nodes = len(movement.nodes) - 1, movement.nodes
    if not isinstance(problem.routes, RealisticRoutes):
        return bisect_left(movement.leave_s, until, 1, count)
    # A realistic aircraft has also begun the links that it is already turning, or being pushed, towards.
    ground, begun = problem.routes.ground, bisect_left(movement.arrive_s, until, 1, count)
    if begun == count or not all(step in ground.length_m for step in pairwise(nodes)):
        return begun
    left, reached = movement.leave_s[begun - 1], movement.arrive_s[begun]
    to_go_m = ground.length_m[nodes[begun - 1], nodes[begun]] * min(
        1, (reached - until) / max(reached - left, 1e-3)
    )
    while begun < count and (to_go_m < ROUNDING_M / 2 or (nodes[begun - 1], nodes[begun]) in ground.pushes):
        to_go_m += ground.length_m[nodes[begun], nodes[begun + 1]]
        begun += 1
    return begun


def times_of(job: Job, movement: Movement, places: list[Place]) -> list[float]:
    """Convert a movement's times into those of a track.

    In a track, a landing begins at touchdown, and a wait may be short of its node.
    """
    times = [float(time) for pair in zip(movement.arrive_s, movement.leave_s, strict=True) for time in pair]
    for position in range(1, len(places), 2):
        if places[position].holds:
            times[position + 1] = times[position + 2]
    if job.starts:
        times[0] = times[1] = times[0] - job.starts[places[1].number].roll_s
    return [*times[: len(places)], times[len(places) - 1]]


def track_of(problem: Problem, job: Job, movement: Movement, until: float = math.inf) -> Track | None:
    """Return the track of the links that the movement had entered by a time.

    Return None if they are not permitted any more.
    """
    places = route_of(problem, job, movement, until)
    return track_along(problem, job, movement, places) if places else None


def track_along(problem: Problem, job: Job, movement: Movement, places: list[Place]) -> Track | None:
    """Return the movement's track over a route known to be permitted, or None if its times do not fit."""
    rows = Track(problem.layout, job, places, times_of(job, movement, places))
    times = [rows.start]
    for position in range(1, len(places), 2):
        arc, least_s, (leave, arrive) = (
            places[position],
            rows.least_s(position),
            rows.times[position : position + 2],
        )
        if not least_s - 0.01 <= arrive - leave <= arc.most_s + least_s - arc.least_s + 0.01:
            return None
        # A plan's times are rounded, which would make every link look slow, or too fast.
        times.append(times[-1] if abs(leave - times[-1]) < _ROUNDING_S else leave)
        times.append(times[-1] + least_s if abs(arrive - times[-1] - least_s) < _ROUNDING_S else arrive)
    return Track(problem.layout, job, places, [*times, times[-1]])


def start_of(problem: Problem, movement: Movement) -> float:
    return taxi_span(problem.scenario, movement)[0]


def has_begun(problem: Problem, job: Job, movement: Movement, now: float) -> bool:
    """Return whether the movement has begun by now. A landing begins when it takes the runway."""
    return start_of(problem, movement) + job.stream.opens_s < now


def settled_until(problem: Problem, now: float) -> float:
    """Return the time up to which a plan must stay fixed for its motion up to now to stay the same.

    Realistic motion is a moving average, so it depends on the plan a little beyond now.
    """
    return now + problem.routes.ground.window_s / 2 if isinstance(problem.routes, RealisticRoutes) else now


def problem_with_past(problem: Problem, past: Past | None) -> Problem:
    """Constrain a new problem's flights, in place, to what has already happened."""
    if past is not None:
        problem.layout.now = until = settled_until(problem, past.now)
        for job, flight in zip(problem.layout.jobs, problem.scenario.flights, strict=True):
            if flight.id in past.undone:
                continue
            movement = past.plan.movement.get(flight.id)
            if track := movement and track_of(problem, job, movement, until):
                job.past_arcs, job.past_times = track.places[1::2], track.times
            else:
                job.earliest = max(job.earliest, past.now - job.stream.opens_s)
    return problem
