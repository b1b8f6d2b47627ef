"""An earlier plan's movements as tracks, and the part of them that has already happened."""

import math
from dataclasses import dataclass
from itertools import pairwise

from taxigui.model import Movement, Plan
from taxigui.planning.core.layout import Job
from taxigui.planning.core.track import Track
from taxigui.planning.problem import Problem

_ROUNDING_S = 0.0015


@dataclass(frozen=True)
class Past:
    """Nothing before `now` may change. `plan` has the movements that had begun by then.

    The flights in `undone` had begun too, but edits have made their past impossible, so they are free.
    """

    now: float
    plan: Plan
    undone: frozenset[str]


def track_of(problem: Problem, job: Job, movement: Movement, until: float = math.inf) -> Track | None:
    """The links that the movement had entered by a time, or None if they are not permitted any more."""
    layout, flight = problem.layout, problem.scenario.flights[job.index]
    arcs, arc_between, allowed = problem.routes.arcs, problem.routes.arc_between, job.first_arcs
    places, times = [], [movement.start_s]
    for k, pair in enumerate(pairwise(movement.nodes)):
        leave, arrive = movement.leave_s[k], movement.arrive_s[k + 1]
        if k and leave >= until:
            break
        arc = layout.places[arc_between[pair]] if pair in arc_between else None
        if arc is None or arc not in allowed or not problem.routes.may_take(flight, arcs[arc.index]):
            return None
        if not arc.least_s - 0.01 <= arrive - leave <= arc.most_s + 0.01:
            return None
        # A plan's times are rounded, which would make every link look slow, or too fast.
        times.append(times[-1] if abs(leave - times[-1]) < _ROUNDING_S else leave)
        times.append(
            times[-1] + arc.least_s if abs(arrive - times[-1] - arc.least_s) < _ROUNDING_S else arrive
        )
        places += [layout.places[arc.source], arc]
        allowed = arc.successors
    if not places:
        return None
    return Track(layout, job, [*places, layout.places[places[-1].target]], [*times, times[-1]])


def has_begun(job: Job, movement: Movement, now: float) -> bool:
    """A landing begins when it touches down."""
    return movement.start_s + job.stream.opens_s < now


def problem_with_past(problem: Problem, past: Past | None) -> Problem:
    """Bind a new problem's flights to what has happened."""
    if past is not None:
        problem.layout.now = past.now
        for job, flight in zip(problem.layout.jobs, problem.scenario.flights, strict=True):
            if flight.id in past.undone:
                continue
            movement = past.plan.movement.get(flight.id)
            if track := movement and track_of(problem, job, movement, past.now):
                job.past_arcs, job.past_times = track.places[1::2], track.times
            else:
                job.earliest = max(job.earliest, past.now - job.stream.opens_s)
    return problem
