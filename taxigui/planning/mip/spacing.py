"""Chooses landing times by linear programming, so that take-offs fit between the landings.

Landings at their own times leave gaps that are too short for a take-off, or longer than one needs. To make
one more fit, a whole row of them must move, which a search that moves a few flights at a time does not find.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median_high
from typing import NamedTuple

from taxigui.planning.core.layout import Job, Resource
from taxigui.planning.mip.program import Program
from taxigui.planning.problem import Problem

_SAMPLES = 9  # of the take-offs, for the gaps that a usual one needs
_IN_HAND_S = 0.5
# So many departures can wait on the taxiways. Any more that are overdue start late.
_QUEUE_FLIGHTS = 12
_LATE_RATE = 100.0
_LONGEST_STEP_S = 300.0

_Uses = list[tuple[Resource, float, float]]  # from when and to when, counted from its roll or its landing


class _Gap(NamedTuple):
    """The time needed between two landings: with no take-off, with one, and for each further one."""

    empty_s: float
    first_s: float
    further_s: float
    last_roll_s: float  # before the second landing

    def needs_s(self, take_offs: int) -> float:
        return self.first_s + (take_offs - 1) * self.further_s if take_offs else self.empty_s


def landing_times(problem: Problem) -> dict[Job, float]:
    """Return new times for the landings that share a runway with take-offs, or depend on their runway."""
    times: dict[Job, float] = {}
    for landings, take_offs in shared_runways(problem.layout.jobs):
        gaps = _gaps(problem, landings, take_offs)
        planned, counts = _solve(problem, landings, take_offs, gaps, None)
        if planned:
            planned, _ = _solve(problem, landings, take_offs, gaps, _whole(landings, gaps, planned, counts))
            times.update(zip(landings, planned, strict=False))
    return times


def shared_runways(jobs: Sequence[Job]) -> Iterator[tuple[list[Job], list[Job]]]:
    """Yield the landings and take-offs that compete for each take-off runway, the busiest first.

    A landing goes only with the busiest runway that it affects.
    """
    by_runway: dict[int, list[Job]] = {}
    for job in sorted(jobs, key=lambda job: job.runway_time):
        by_runway.setdefault(job.stream.runway if job.departure else -1, []).append(job)
    others = by_runway.pop(-1, [])
    for take_offs in sorted(by_runway.values(), key=len, reverse=True):
        excluded = {index for stream in {job.stream for job in take_offs} for index in stream.gap_s}
        if len(landings := [job for job in others if job.stream.index in excluded]) > 1:
            yield landings, take_offs
            others = [job for job in others if job.stream.index not in excluded]


def _gaps(problem: Problem, landings: Sequence[Job], take_offs: Sequence[Job]) -> list[_Gap]:
    usual = [_uses(problem, job) for job in take_offs[:: math.ceil(len(take_offs) / _SAMPLES)]]
    further_s = max(1.0, median_high(_lag_s(one, other) for one in usual for other in usual))
    gaps = []
    for one, other in pairwise(_uses(problem, job) for job in landings):
        empty_s, last_roll_s = _lag_s(one, other), median_high(_lag_s(uses, other) for uses in usual)
        first_s = max(empty_s, median_high(_lag_s(one, uses) for uses in usual) + last_roll_s)
        gaps.append(_Gap(empty_s, first_s, further_s, last_roll_s))
    return gaps


def _uses(problem: Problem, job: Job) -> _Uses:
    """Return the flight's uses of runways at the runway end of its unimpeded route.

    Before any other use, it can wait.
    """
    track = problem.alone(job)
    last = len(track.places) - 1
    return [
        (
            use.resource,
            track.times[use.first] - use.before_s - track.runway_time,
            track.times[use.last] + use.after_s - track.runway_time,
        )
        for use in track.runway_uses(problem.layout)
        if (use.last >= last if job.departure else use.first <= 1) and use.resource is not job.fix
    ]


def _lag_s(leader: _Uses, follower: _Uses) -> float:
    lags = (
        until + own.gap_s[other.index] - since + _IN_HAND_S
        for own, _, until in leader
        for other, since, _ in follower
        if other.index in own.gap_s
    )
    return max([0.0, *lags])


def _solve(
    problem: Problem,
    landings: Sequence[Job],
    take_offs: Sequence[Job],
    gaps: Sequence[_Gap],
    counts: Sequence[int] | None,
) -> tuple[list[float], list[float]]:
    """Solve the LP; return the landing times, and how many flights have taken off by each.

    If `counts` gives the take-offs in each gap, only the times are found.
    """
    program, rate = Program(), max(0.01, problem.layout.hold_cost)
    moves, gone = [], list[tuple[int, int]]()
    for job in landings:
        moves.append(move := program.variable(job.earliest - job.time, 1e6))
        program.charge_distance(move, 0.0, rate * job.weight)
        _charge_beyond(program, move, job.latest - job.time - _IN_HAND_S, _LATE_RATE)
    ready = [job.runway_time for job in take_offs]
    overdue = sorted(job.runway_time + job.latest - job.time for job in take_offs)
    for k, gap in enumerate(gaps):
        apart_s, by_s = landings[k + 1].time - landings[k].time, landings[k + 1].time - gap.last_roll_s
        lag = {moves[k + 1]: 1.0, moves[k]: -1.0}
        if counts is not None:
            program.at_least(lag, gap.needs_s(counts[k]) - apart_s)
            continue
        first, further = program.variable(0, 1), program.variable(0, len(ready))
        program.at_least(
            lag | {first: -min(gap.further_s, gap.first_s - gap.empty_s), further: -gap.further_s},
            gap.empty_s - apart_s,
        )
        step_s = min(
            _LONGEST_STEP_S, max(gap.empty_s, landings[min(k + 2, len(gaps))].time - landings[k + 1].time)
        )
        count = bisect_right(ready, by_s)
        waiting = program.variable(0, count, "waiting", rate * step_s)
        if gone:
            before, was_waiting = gone[-1]
            program.at_least({waiting: 1.0, was_waiting: -1.0, first: 1.0, further: 1.0}, count - before)
        holding = count - bisect_right(overdue, by_s)
        _charge_beyond(program, waiting, holding, max(0.0, 1 - rate) * step_s)
        _charge_beyond(program, waiting, holding + _QUEUE_FLIGHTS, _LATE_RATE * step_s)
        gone.append((count, waiting))
    if not (values := program.solve().values):
        return [], []
    times = [job.time + values[move] for job, move in zip(landings, moves, strict=True)]
    return times, [count - values[waiting] for count, waiting in gone]


def _charge_beyond(program: Program, variable: int, limit: float, rate: float) -> None:
    beyond = program.variable(0, program.high[variable] - limit, "beyond", rate)
    program.at_most({variable: 1.0, beyond: -1.0}, limit)


def _whole(
    landings: Sequence[Job], gaps: Sequence[_Gap], times: Sequence[float], gone: Sequence[float]
) -> list[int]:
    """Round the LP's take-offs to a whole number for each gap.

    They stay as near to `gone` as they can, without making a landing later than it had to be.
    """
    latest = [max(job.latest - _IN_HAND_S, time) for job, time in zip(landings, times, strict=True)]
    for k in reversed(range(len(gaps))):
        latest[k] = min(latest[k], latest[k + 1] - gaps[k].empty_s)
    counts, time, done = [], landings[0].earliest, round(gone[0])
    for k, gap in enumerate(gaps):
        count = max(0, round(gone[k]) - done)
        while count and time + gap.needs_s(count) > latest[k + 1] + 1e-6:
            count -= 1
        time, done = max(landings[k + 1].earliest, time + gap.needs_s(count)), done + count
        counts.append(count)
    return counts
